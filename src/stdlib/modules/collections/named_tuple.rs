//! Named tuples: `collections.namedtuple` and `typing.NamedTuple`.
//!
//! Each class has a [`Layout`] as its `__new__`, which makes real tuples that carry the class, and a property for each
//! field. The methods that all of them share are those of their common base.

use std::cell::RefCell;

use smallvec::SmallVec;

use crate::model;
use crate::model::{Special, TupleField};
use crate::runtime::{
    Args, BuiltinType, Class, Extension, Foreign, Gc, Native, Outcome, Tracer, Tuple, Value, Vm, throw,
};
use crate::stdlib::types::tuple::{TUPLE, collect_tuple};

pub static NAMED_TUPLE: BuiltinType = BuiltinType {
    name: "NamedTuple",
    base: Some(&TUPLE),
    constructor: Some(&Native::function("NamedTuple", 1, 2, from_typed_fields).with_keywords()),
    methods: &[&[
        Native::class_method("__init_subclass__", 0, 0, from_class_statement),
        Native::class_method("_make", 1, 1, make),
        Native::method("_replace", 0, 0, replace).with_keywords(),
        Native::method("_asdict", 0, 0, as_dict),
        Native::method("__repr__", 0, 0, repr),
    ]],
};

static REFUSE_ASSIGNMENT: Native =
    Native::function("__set__", 2, 2, |vm, _| throw!(vm, AttributeError, "can't set attribute"));

const KEYWORDS: &str = "False None True and as assert async await break class continue def del elif else except \
    finally for from global if import in is lambda nonlocal not or pass raise return try while with yield";

#[derive(Clone, Copy)]
struct Layout {
    class: Gc<Class>,
    fields: Gc<Tuple>,
    /// Of the last fields.
    defaults: Gc<Tuple>,
}

impl Foreign for Layout {
    fn builtin_type(&self) -> &'static BuiltinType {
        static TYPE: BuiltinType = BuiltinType {
            name: "builtin_function_or_method",
            base: Some(&model::OBJECT),
            constructor: None,
            methods: &[],
        };
        &TYPE
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.values(&[self.class.into(), self.fields.into(), self.defaults.into()]);
    }

    fn call(&self, vm: &mut Vm, args: Args) -> Option<Outcome<Value>> {
        Some(self.instantiate(vm, args))
    }

    fn tuple_fields(&self) -> Option<(Gc<Class>, Gc<Tuple>)> {
        Some((self.class, self.fields))
    }
}

impl Layout {
    fn of(vm: &mut Vm, class: Option<Gc<Class>>, receiver: Value) -> Outcome<(Gc<Class>, Self)> {
        let name = vm.special(Special::New);
        // A subclass may have a `__new__` of its own.
        let layout_of = |class: Gc<Class>| class.resolution_order().find_map(|it| it.own(name)?.downcast().copied());
        let found = class.and_then(|class| Some((class, layout_of(class)?)));
        found.ok_or_else(|| model::wrong_receiver(vm, NAMED_TUPLE.name, receiver))
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.fields.items().iter().filter_map(Value::text)
    }

    #[inline]
    fn instantiate(&self, vm: &mut Vm, args: Args) -> Outcome<Value> {
        let Some(class) = args.first().and_then(|class| class.as_class()).filter(|sub| sub.is_subclass_of(self.class))
        else {
            throw!(vm, TypeError, "{0}.__new__(X): X is not a subtype of {0}", self.class.name());
        };
        if args.keywords.is_empty() && args.len() == self.fields.len() + 1 {
            return Ok(instance_of(vm, class, &args[1..]));
        }
        match self.bind(args) {
            Ok(items) => Ok(instance_of(vm, class, &items)),
            Err(problem) => throw!(vm, TypeError, "{}.__new__() {problem}", self.class.name()),
        }
    }

    fn bind(&self, args: Args) -> Result<SmallVec<[Value; 8]>, String> {
        let (count, required) = (self.fields.len(), self.fields.len() - self.defaults.len());
        let mut items = SmallVec::<[Value; 8]>::from_slice(&args[1..]);
        items.resize(count, Value::UNSET);
        for (keyword, value) in args.named() {
            match self.names().position(|name| name == keyword) {
                Some(index) if items[index].is_unset() => items[index] = value,
                Some(_) => return Err(format!("got multiple values for argument '{keyword}'")),
                None => return Err(format!("got an unexpected keyword argument '{keyword}'")),
            }
        }
        if args.len() > count + 1 {
            let least = if required < count { format!("from {} to ", required + 1) } else { String::new() };
            return Err(format!("takes {least}{} positional arguments but {} were given", count + 1, args.len()));
        }
        let optional = items[required..].iter_mut().zip(self.defaults.items());
        optional.filter(|(item, _)| item.is_unset()).for_each(|(item, &default)| *item = default);
        let missing: Vec<_> =
            self.names().zip(&items).filter(|(_, item)| item.is_unset()).map(|(name, _)| name).collect();
        if missing.is_empty() { Ok(items) } else { Err(model::describe_missing("positional", &missing)) }
    }

    fn install(self, vm: &mut Vm) -> Outcome<()> {
        let property = vm.builtin_class(&model::PROPERTY).into();
        let defaults = vm.new_dict();
        for (&name, &default) in self.fields.items().iter().rev().zip(self.defaults.items().iter().rev()).rev() {
            defaults.insert(vm, name, default)?;
        }
        let members = [
            (Special::New.name(), vm.new_object(self)),
            ("_fields", self.fields.into()),
            ("__match_args__", self.fields.into()),
            ("_field_defaults", defaults.into()),
        ];
        let define = |vm: &mut Vm, name: &str, value| {
            let name = vm.intern(name);
            self.class.define(vm, name, value);
        };
        members.into_iter().for_each(|(name, value)| define(vm, name, value));
        for (index, name) in self.names().enumerate() {
            let getter = vm.new_object(TupleField(index));
            let field = vm.call(property, &[getter, Value::from(&REFUSE_ASSIGNMENT)])?;
            define(vm, name, field);
        }
        Ok(())
    }
}

#[inline]
fn instance_of(vm: &mut Vm, class: Gc<Class>, items: &[Value]) -> Value {
    let tuple = vm.new_named_tuple(class, items).into();
    model::wrap(vm, class, tuple)
}

fn new_class(vm: &mut Vm, name: &str, fields: &[impl AsRef<str>], defaults: Gc<Tuple>) -> Outcome<Gc<Class>> {
    let (base, symbol) = (vm.builtin_class(&NAMED_TUPLE), vm.intern(name));
    let class = vm.new_class(symbol, vec![base], base.resolution_order().collect(), None);
    let listed = fields.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(", ");
    let doc = format!("{name}({listed}{})", if fields.len() == 1 { "," } else { "" });
    for (special, text) in [(Special::Module, "__main__"), (Special::Doc, &doc)] {
        let (key, text) = (vm.special(special), vm.str_value(text));
        class.define(vm, key, text);
    }
    let names: Vec<_> = fields.iter().map(|field| vm.intern(field.as_ref())).collect();
    Layout { class, fields: vm.tuple_from(names.len(), |index| names[index].into()), defaults }.install(vm)?;
    Ok(class)
}

#[derive(Default)]
struct LibraryClasses(RefCell<Vec<Gc<Class>>>);

impl Extension for LibraryClasses {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.objects(self.0.borrow().iter().copied());
    }
}

/// The class of the records that some library function gives, made on first use.
pub fn library_class(vm: &mut Vm, name: &str, fields: &[&str]) -> Outcome<Gc<Class>> {
    let classes = vm.extension::<LibraryClasses>();
    if let Some(&class) = classes.0.borrow().iter().find(|class| class.name().as_str() == name) {
        return Ok(class);
    }
    let defaults = vm.new_tuple(&[]);
    new_class(vm, name, fields, defaults).inspect(|&class| classes.0.borrow_mut().push(class))
}

fn name_problem(name: &str) -> Option<&'static str> {
    let mut characters = name.chars();
    let starts_well = characters.next().is_some_and(|first| first == '_' || unicode_ident::is_xid_start(first));
    if !starts_well || !characters.all(unicode_ident::is_xid_continue) {
        return Some("Type names and field names must be valid identifiers");
    }
    KEYWORDS.split(' ').any(|keyword| keyword == name).then_some("Type names and field names cannot be a keyword")
}

fn field_problem(name: &str, earlier: &[String]) -> Option<&'static str> {
    name_problem(name)
        .or(name.starts_with('_').then_some("Field names cannot start with an underscore"))
        .or(earlier.iter().any(|other| other == name).then_some("Encountered duplicate field name"))
}

pub fn namedtuple(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let parameters = ["typename", "field_names", "rename", "defaults", "module"];
    let given = model::parse_args(vm, "namedtuple", args, parameters, 2)?;
    let [name, fields, rename, defaults, _] = given.map(|given| given.unwrap_or(Value::NONE));
    let (name, renames) = (model::str(vm, name)?, model::truth(vm, rename)?);
    let mut fields: Vec<String> = match fields.unwrapped().as_str() {
        Some(text) => text.as_str().replace(',', " ").split_whitespace().map(str::to_owned).collect(),
        None => vm.collect_list(fields)?.iter().map(|field| model::str(vm, field)).collect::<Outcome<_>>()?,
    };
    if let Some(problem) = name_problem(&name) {
        throw!(vm, ValueError, "{problem}: {}", model::quote(&name));
    }
    for index in 0..fields.len() {
        vm.check_interrupt()?;
        match field_problem(&fields[index], &fields[..index]) {
            Some(_) if renames => fields[index] = format!("_{index}"),
            Some(problem) => throw!(vm, ValueError, "{problem}: {}", model::quote(&fields[index])),
            None => {}
        }
    }
    let defaults = if defaults.is_none() { vm.new_tuple(&[]) } else { collect_tuple(vm, defaults)? };
    if defaults.len() > fields.len() {
        throw!(vm, TypeError, "Got more default values than field names");
    }
    new_class(vm, &name, &fields, defaults).map(Value::from)
}

/// `NamedTuple("Point", [("x", int), ("y", int)])`, or the same with keywords.
fn from_typed_fields(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let types = vm.new_dict();
    crate::stdlib::types::dict::fill(vm, types, args, 1)?;
    namedtuple(vm, Args::positional(&[args[0], types.into()]))
}

/// The fields are the annotated names, and their defaults are what the class body assigned to them.
fn from_class_statement(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let base = vm.builtin_class(&NAMED_TUPLE);
    let Some(class) = args[0].as_class().filter(|class| class.bases.contains(&base)) else { return Ok(Value::NONE) };
    let members = vm.root(class.members());
    let own = |name: &str| members.iter().find(|(member, _)| member.as_str() == name).map(|&(_, value)| value);
    let annotations = own("__annotations__").unwrap_or_else(|| vm.new_dict().into());
    let (fields, mut defaults, mut optional) = (collect_tuple(vm, annotations)?, vm.rooted_vec(), Vec::new());
    for name in fields.items().iter().filter_map(Value::text) {
        if let Some(problem) = field_problem(name, &[]) {
            throw!(vm, ValueError, "{problem}: {}", model::quote(name));
        } else if let Some(default) = own(name) {
            defaults.push(default);
            optional.push(name);
        } else if !optional.is_empty() {
            let (plural, names) = (if optional.len() > 1 { "s" } else { "" }, optional.join(", "));
            throw!(vm, TypeError, "Non-default namedtuple field {name} cannot follow default field{plural} {names}");
        }
    }
    Layout { class, fields, defaults: vm.new_tuple(&defaults) }.install(vm)?;
    Ok(Value::NONE)
}

fn make(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (class, layout) = Layout::of(vm, args[0].as_class(), args[0])?;
    let items = collect_tuple(vm, args[1])?;
    if items.len() != layout.fields.len() {
        throw!(vm, TypeError, "Expected {} arguments, got {}", layout.fields.len(), items.len());
    }
    Ok(instance_of(vm, class, items.items()))
}

fn receiver<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<(Gc<Class>, Layout, &'a [Value])> {
    let tuple = args[0].as_tuple();
    let (class, layout) = Layout::of(vm, tuple.and_then(|tuple| tuple.class()), args[0])?;
    Ok((class, layout, args.values[0].tuple_items().unwrap_or_default()))
}

fn replace(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (class, layout, items) = receiver(vm, args)?;
    let unknown = args.named().filter(|&(keyword, _)| layout.names().all(|name| name != keyword));
    let unknown: Vec<_> = unknown.map(|(keyword, _)| model::quote(keyword)).collect();
    if !unknown.is_empty() {
        throw!(vm, ValueError, "Got unexpected field names: [{}]", unknown.join(", "));
    }
    let items: SmallVec<[Value; 8]> =
        layout.names().zip(items).map(|(name, &item)| args.keyword(name).unwrap_or(item)).collect();
    Ok(vm.new_named_tuple(class, &items).into())
}

fn as_dict(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ((_, layout, items), dict) = (receiver(vm, args)?, vm.new_dict());
    layout.fields.items().iter().zip(items).try_for_each(|(&name, &item)| dict.insert(vm, name, item))?;
    Ok(dict.into())
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (class, layout, items) = receiver(vm, args)?;
    let fields: Vec<_> = vm.recurse(" while getting the repr of an object", |vm| {
        layout.names().zip(items).map(|(name, &item)| Ok(format!("{name}={}", model::repr(vm, item)?))).collect()
    })?;
    vm.reserve_scratch(4 * fields.iter().map(String::len).sum::<usize>())?;
    vm.checked_str(&format!("{}({})", class.name(), fields.join(", ")))
}
