//! `operator`: the operators as functions, and the objects that fetch items and attributes.

use super::LibraryModule;
use crate::model;
use crate::runtime::iteration::Cursor;
use crate::runtime::{
    Args, BuiltinType, Foreign, Gc, Intrinsic, Native, Outcome, Tracer, Tuple, Value, Vm, operators, throw,
};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind, CompareOp, Rules, UnaryKind, UnaryOp, Width};

macro_rules! functions {
    (
        binary: $($plain:literal $in_place:literal $binary:ident),*;
        compare: $($comparison:literal $compare:ident),*;
        unary: $($prefix:literal $unary:ident),*;
        $($other:expr,)*
    ) => { &[
        $(
            Native::function($plain, 2, 2, |vm, args| binary(vm, BinaryKind::$binary, false, args))
                .isolated()
                .intrinsic(Intrinsic::Operator(BinaryKind::$binary)),
            Native::function($in_place, 2, 2, |vm, args| binary(vm, BinaryKind::$binary, true, args)).isolated(),
        )*
        $(Native::function($comparison, 2, 2, |vm, args| {
            operators::compare(vm, CompareOp::standard(CompareKind::$compare), args[0], args[1])
        }).isolated(),)*
        $(Native::function($prefix, 1, 1, |vm, args| {
            let op = UnaryOp { kind: UnaryKind::$unary, width: Width::Unbounded, rules: Rules::Standard };
            operators::unary(vm, op, args[0])
        }).isolated(),)*
        $($other,)*
    ] };
}

pub static OPERATOR: LibraryModule = LibraryModule {
    functions: functions! {
        binary: "add" "iadd" Add, "sub" "isub" Sub, "mul" "imul" Mul, "truediv" "itruediv" Div,
            "floordiv" "ifloordiv" FloorDiv, "mod" "imod" FloorMod, "pow" "ipow" Pow, "lshift" "ilshift" Shl,
            "rshift" "irshift" Shr, "and_" "iand" And, "or_" "ior" Or, "xor" "ixor" Xor, "matmul" "imatmul" MatMul;
        compare: "lt" Lt, "le" Le, "eq" Eq, "ne" Ne, "ge" Ge, "gt" Gt, "is_" Is, "is_not" IsNot;
        unary: "neg" Neg, "pos" Pos, "invert" Invert, "inv" Invert;
        Native::function("truth", 1, 1, |vm, args| model::truth(vm, args[0]).map(Value::bool)).isolated(),
        Native::function("not_", 1, 1, |vm, args| Ok((!model::truth(vm, args[0])?).into())).isolated(),
        Native::function("index", 1, 1, |vm, args| model::as_integer(vm, args[0])).isolated(),
        Native::function("concat", 2, 2, |vm, args| concatenate(vm, false, args)),
        Native::function("iconcat", 2, 2, |vm, args| concatenate(vm, true, args)),
        Native::function("contains", 2, 2, |vm, args| model::contains(vm, args[0], args[1]).map(Value::bool)),
        Native::function("countOf", 2, 2, count_of),
        Native::function("indexOf", 2, 2, index_of),
        Native::function("getitem", 2, 2, |vm, args| model::get_index(vm, args[0], args[1])),
        Native::function("setitem", 3, 3, |vm, args| model::set_index(vm, args[0], args[1], args[2]).map(|()| Value::NONE)),
        Native::function("delitem", 2, 2, |vm, args| model::del_index(vm, args[0], args[1]).map(|()| Value::NONE)),
        Native::function("call", 1, Native::ANY_NUMBER, |vm, args| vm.call_with(args[0], args.after_first())).with_keywords(),
    },
    classes: &[&ITEM_GETTER, &ATTRIBUTE_GETTER, &METHOD_CALLER],
    setup: Some(|vm, module| {
        let abs = vm.builtin("abs").unwrap_or(Value::NONE);
        module.define(vm, "abs", abs);
        for &(name, function) in
            vm.root(module.members()).iter().filter(|(name, _)| !name.as_str().starts_with(['_', '%']))
        {
            if function.as_native().is_some() {
                module.define(vm, &format!("__{}__", name.as_str().trim_end_matches('_')), function);
            }
        }
        Ok(())
    }),
    ..LibraryModule::named("operator")
};

#[inline(always)]
fn binary(vm: &mut Vm, kind: BinaryKind, in_place: bool, args: Args) -> Outcome<Value> {
    operators::binary(vm, BinaryOp { in_place, ..BinaryOp::standard(kind) }, args[0], args[1])
}

fn concatenate(vm: &mut Vm, in_place: bool, args: Args) -> Outcome<Value> {
    if model::find_special(vm, args[0], model::Special::GetItem).is_none() {
        throw!(vm, TypeError, "'{}' object can't be concatenated", model::type_name(vm, args[0]));
    }
    binary(vm, BinaryKind::Add, in_place, args)
}

fn count_of(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (cursor, mut count) = (Cursor::over(vm, args[0])?, 0);
    while let Some(item) = cursor.next(vm)? {
        count += i64::from(model::same_or_equal(vm, item, args[1])?);
    }
    Ok(count.into())
}

fn index_of(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (cursor, mut index) = (Cursor::over(vm, args[0])?, 0);
    while let Some(item) = cursor.next(vm)? {
        if model::same_or_equal(vm, item, args[1])? {
            return Ok(index.into());
        }
        index += 1;
    }
    throw!(vm, ValueError, "sequence.index(x): x not in sequence")
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fetches {
    Items,
    Attributes,
    /// The first argument names the method, and the rest are passed to it.
    Call,
}

/// An `itemgetter`, an `attrgetter` or a `methodcaller`, with the arguments that it was made from.
struct Getter {
    fetches: Fetches,
    values: Gc<Tuple>,
    keywords: Gc<Tuple>,
}

macro_rules! getter_type {
    ($name:literal, $fetches:ident) => {
        BuiltinType {
            name: concat!("operator.", $name),
            base: Some(&model::OBJECT),
            constructor: Some(
                &Native::function($name, 1, Native::ANY_NUMBER, |vm, args| new_getter(vm, Fetches::$fetches, args))
                    .with_keywords(),
            ),
            methods: &[GETTER_METHODS],
        }
    };
}

static ITEM_GETTER: BuiltinType = getter_type!("itemgetter", Items);
static ATTRIBUTE_GETTER: BuiltinType = getter_type!("attrgetter", Attributes);
static METHOD_CALLER: BuiltinType = getter_type!("methodcaller", Call);

static GETTER_METHODS: &[Native] = &[
    Native::method("__call__", 1, 1, |vm, args| receiver(vm, args)?.fetch(vm, args[1])),
    Native::method("__repr__", 0, 0, |vm, args| {
        let made_from = receiver(vm, args)?.arguments();
        let named = made_from.named().map(|(name, value)| (format!("{name}="), value));
        let all = made_from.iter().map(|&value| (String::new(), value)).chain(named);
        let parts = all.map(|(prefix, value)| Ok(prefix + &model::repr(vm, value)?)).collect::<Outcome<Vec<_>>>()?;
        let text = format!("{}({})", model::type_name(vm, args[0]), parts.join(", "));
        Ok(vm.str_value(&text))
    }),
];

fn receiver<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<&'a Getter> {
    args.values[0].downcast().ok_or_else(|| model::wrong_receiver(vm, ITEM_GETTER.name, args[0]))
}

fn new_getter(vm: &mut Vm, fetches: Fetches, args: Args) -> Outcome<Value> {
    let getter = Getter { fetches, values: vm.new_tuple(args.values), keywords: vm.new_tuple(args.keywords) };
    match fetches {
        Fetches::Call if args[0].unwrapped().as_str().is_none() => {
            throw!(vm, TypeError, "method name must be a string")
        }
        Fetches::Attributes if args.iter().any(|name| name.unwrapped().as_str().is_none()) => {
            throw!(vm, TypeError, "attribute name must be a string")
        }
        Fetches::Items | Fetches::Attributes if !args.keywords.is_empty() => {
            throw!(vm, TypeError, "{}() takes no keyword arguments", getter.short_name())
        }
        _ => Ok(vm.new_object(getter)),
    }
}

impl Getter {
    fn short_name(&self) -> &'static str {
        self.builtin_type().name.trim_start_matches("operator.")
    }

    fn arguments(&self) -> Args<'_> {
        Args { values: self.values.items(), keywords: self.keywords.items() }
    }

    fn fetch(&self, vm: &mut Vm, object: Value) -> Outcome<Value> {
        match (self.fetches, self.values.items()) {
            (Fetches::Call, all) => {
                let name = model::name_argument(vm, all[0])?;
                let method = model::get_attr(vm, object, name)?;
                vm.call_with(method, self.arguments().after_first())
            }
            (_, &[only]) => self.fetch_one(vm, object, only),
            (_, several) => {
                let found = vm.empty_list();
                for &key in several {
                    let item = self.fetch_one(vm, object, key)?;
                    found.push(vm, item)?;
                }
                Ok(vm.tuple_from(several.len(), |index| found.item(index).unwrap_or(Value::NONE)).into())
            }
        }
    }

    #[inline]
    fn fetch_one(&self, vm: &mut Vm, object: Value, key: Value) -> Outcome<Value> {
        let Some(path) = key.unwrapped().as_str().filter(|_| self.fetches == Fetches::Attributes) else {
            return operators::get_index(vm, Rules::Standard, object, key);
        };
        if !path.as_str().contains('.') {
            let name = vm.symbol(path);
            return model::get_attr(vm, object, name);
        }
        path.as_str().split('.').try_fold(object, |holder, name| {
            let name = vm.intern(name);
            model::get_attr(vm, holder, name)
        })
    }
}

impl Foreign for Getter {
    fn builtin_type(&self) -> &'static BuiltinType {
        match self.fetches {
            Fetches::Items => &ITEM_GETTER,
            Fetches::Attributes => &ATTRIBUTE_GETTER,
            Fetches::Call => &METHOD_CALLER,
        }
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.objects([self.values, self.keywords]);
    }

    fn call(&self, vm: &mut Vm, args: Args) -> Option<Outcome<Value>> {
        (args.values.len() == 1 && args.keywords.is_empty()).then(|| self.fetch(vm, args[0]))
    }
}
