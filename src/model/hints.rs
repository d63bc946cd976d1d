//! Types used as hints at run time: `list[int]` and `int | None`.

use super::special::{Special, call_special, member};
use super::{OBJECT, attributes::Found, class_of, classes, display, find_special, same_or_equal, wrong_receiver};
use crate::runtime::{Args, BuiltinType, Class, Foreign, Gc, Native, Outcome, Tracer, Tuple, Value, Vm, throw};

/// `origin[arguments]`
pub struct Alias {
    origin: Value,
    arguments: Gc<Tuple>,
    /// Set for `typing`'s spellings of a union.
    members: Option<Gc<Tuple>>,
}

/// `a | b`, without repeats or nested unions.
struct Union(Gc<Tuple>);

impl Foreign for Alias {
    fn builtin_type(&self) -> &'static BuiltinType {
        &ALIAS
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.values(&[self.origin, self.arguments.into()]);
        tracer.objects(self.members);
    }
}

impl Foreign for Union {
    fn builtin_type(&self) -> &'static BuiltinType {
        &UNION
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.object(self.0);
    }
}

/// Makes a type generic, as its `__class_getitem__`.
pub static PARAMETERIZE: Native = Native::class_method("__class_getitem__", 1, 1, parameterize);

pub static UNION_OPERATORS: [Native; 2] = [
    Native::method("__or__", 1, 1, |vm, args| union(vm, [args[0], args[1]])),
    Native::method("__ror__", 1, 1, |vm, args| union(vm, [args[1], args[0]])),
];

static SHARED: &[Native] = &[
    Native::getter("__args__", |vm, args| Ok(parts(vm, args[0])?.1.into())),
    Native::method("__getitem__", 1, 1, parameterize),
    Native::method("__repr__", 0, 0, |vm, args| describe(vm, args[0]).map(|text| vm.str_value(&text))),
    Native::method("__hash__", 0, 0, |vm, args| Ok((parts(vm, args[0])?.1.len() as i64).into())),
    Native::method("__eq__", 1, 1, equals),
];

static ALIAS: BuiltinType = BuiltinType {
    name: "types.GenericAlias",
    base: Some(&OBJECT),
    constructor: Some(&Native::function("GenericAlias", 2, 2, parameterize)),
    methods: &[
        SHARED,
        &UNION_OPERATORS,
        &[
            Native::getter("__origin__", |vm, args| Ok(parts(vm, args[0])?.0)),
            Native::method("__mro_entries__", 1, 1, |vm, args| {
                let origin = parts(vm, args[0])?.0;
                let entries = vm.recurse("", |vm| call_special(vm, origin, Special::MroEntries, &[args[1]]))?;
                Ok(entries.unwrap_or_else(|| vm.new_tuple(&[origin]).into()))
            }),
            Native::method("__getattr__", 1, 1, |vm, args| {
                let (origin, name) = (parts(vm, args[0])?.0, super::name_argument(vm, args[1])?);
                vm.recurse("", |vm| super::get_attr(vm, origin, name))
            }),
            Native::method("__call__", 0, Native::ANY_NUMBER, |vm, args| {
                let origin = parts(vm, args[0])?.0;
                vm.call_with(origin, args.after_first())
            })
            .with_keywords(),
        ],
    ],
};

static UNION: BuiltinType = BuiltinType {
    name: "types.UnionType",
    base: Some(&OBJECT),
    constructor: None,
    methods: &[SHARED, &UNION_OPERATORS],
};

/// The origin, which is `None` for a union, and the arguments.
fn parts(vm: &mut Vm, hint: Value) -> Outcome<(Value, Gc<Tuple>)> {
    let alias = hint.downcast::<Alias>().map(|alias| (alias.origin, alias.arguments));
    alias
        .or(union_members(hint).map(|members| (Value::NONE, members)))
        .ok_or_else(|| wrong_receiver(vm, ALIAS.name, hint))
}

pub(super) fn union_members(value: Value) -> Option<Gc<Tuple>> {
    value.downcast::<Union>().map(|union| union.0).or_else(|| value.downcast::<Alias>()?.members)
}

/// What was subscripted, if the value is an alias.
pub fn origin(value: Value) -> Option<Value> {
    value.downcast::<Alias>().map(|alias| alias.origin)
}

/// `args[0][args[1]]`
pub fn parameterize(vm: &mut Vm, args: Args) -> Outcome<Value> {
    Ok(new_alias(vm, args, None))
}

/// As `parameterize`, for an alias that `isinstance` takes as any of `members`.
pub fn parameterize_union(vm: &mut Vm, args: Args, members: &[Value]) -> Value {
    let none = class_of(vm, Value::NONE).into();
    let members = vm.tuple_from(members.len(), |index| if members[index].is_none() { none } else { members[index] });
    new_alias(vm, args, Some(members))
}

fn new_alias(vm: &mut Vm, args: Args, members: Option<Gc<Tuple>>) -> Value {
    let arguments = args[1].as_tuple().unwrap_or_else(|| vm.new_tuple(&args[1..]));
    vm.new_object(Alias { origin: args[0], arguments, members })
}

/// `class[index]`
pub(super) fn subscript_class(vm: &mut Vm, class: Gc<Class>, index: Value) -> Outcome<Value> {
    if let Some(method) = member(vm, class, Special::ClassGetItem) {
        return Found::through(vm, method, Value::UNSET, class)?.call(vm, Args::positional(&[index]));
    }
    let is_generic = class.resolution_order().filter_map(|class| class.builtin).any(|builtin| {
        matches!(builtin.name, "list" | "tuple" | "dict" | "set" | "frozenset" | "type" | "enumerate")
            || builtin.name.starts_with("collections.")
    });
    if !is_generic {
        throw!(vm, TypeError, "type '{}' is not subscriptable", class.name());
    }
    parameterize(vm, Args::positional(&[class.into(), index]))
}

fn union(vm: &mut Vm, operands: [Value; 2]) -> Outcome<Value> {
    let members = vm.empty_list();
    for operand in operands {
        let operand = if operand.is_none() { class_of(vm, operand).into() } else { operand };
        let joins =
            find_special(vm, operand, Special::Or).is_some_and(|method| method.is((&UNION_OPERATORS[0]).into()));
        if !joins {
            return Ok(Value::NOT_IMPLEMENTED);
        }
        for &member in union_members(operand).as_ref().map_or(&[operand][..], |members| members.items()) {
            if super::find_item(vm, members, member, 0..members.len())?.is_none() {
                members.push(vm, member)?;
            }
        }
    }
    Ok(match members.iter().collect::<Vec<_>>()[..] {
        [only] => only,
        ref all => {
            let members = vm.new_tuple(all);
            vm.new_object(Union(members))
        }
    })
}

fn equals(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if class_of(vm, args[0]) != class_of(vm, args[1]) {
        return Ok(Value::NOT_IMPLEMENTED);
    }
    let ((origin, own), (other_origin, other)) = (parts(vm, args[0])?, parts(vm, args[1])?);
    if !origin.is_none() {
        return Ok((origin.is(other_origin) && same_or_equal(vm, own.into(), other.into())?).into());
    }
    for &member in own.items() {
        if !super::contains(vm, other.into(), member)? {
            return Ok(Value::FALSE);
        }
    }
    Ok((own.len() == other.len()).into())
}

fn describe(vm: &mut Vm, hint: Value) -> Outcome<String> {
    let (origin, arguments) = parts(vm, hint)?;
    let name = |vm: &mut Vm, part: Value| match part.as_class() {
        Some(class) if class == class_of(vm, Value::NONE) => Ok("None".into()),
        Some(class) => Ok(classes::full_name(vm, class)),
        None if part.is(Value::ELLIPSIS) => Ok("...".into()),
        None => display::repr(vm, part),
    };
    let names = arguments.items().iter().map(|&part| name(vm, part)).collect::<Outcome<Vec<String>>>()?;
    Ok(match origin.is_none() {
        true => names.join(" | "),
        false if names.is_empty() => format!("{}[()]", name(vm, origin)?),
        false => format!("{}[{}]", name(vm, origin)?, names.join(", ")),
    })
}
