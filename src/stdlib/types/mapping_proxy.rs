//! `types.MappingProxyType`: a view of any mapping that only reads it.

use crate::model::{self, Special, hints};
use crate::runtime::{Args, BuiltinType, Foreign, Native, Outcome, Tag, Tracer, Value, Vm, operators, throw};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind};

struct MappingProxy(Value);

impl Foreign for MappingProxy {
    fn builtin_type(&self) -> &'static BuiltinType {
        &MAPPING_PROXY
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.0);
    }
}

/// A method whose body has the mapping at hand. That may be another proxy, to any depth.
macro_rules! forward {
    ($name:literal, $least:literal, $most:literal, |$vm:ident, $mapping:ident, $args:ident| $body:expr) => {
        Native::method($name, $least, $most, |vm, $args| {
            let $mapping = mapping(vm, $args)?;
            vm.recurse("", |$vm| $body)
        })
    };
    ($name:literal, $least:literal, $most:literal) => {
        forward!($name, $least, $most, |vm, mapping, args| model::call_method(vm, mapping, $name, &args[1..]))
    };
}

pub static MAPPING_PROXY: BuiltinType = BuiltinType {
    name: "mappingproxy",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("mappingproxy", 0, 1, construct).with_keywords()),
    methods: &[&[
        forward!("get", 1, 2),
        forward!("keys", 0, 0),
        forward!("values", 0, 0),
        forward!("items", 0, 0),
        forward!("copy", 0, 0),
        forward!("__reversed__", 0, 0),
        forward!("__getitem__", 1, 1, |vm, mapping, args| model::get_index(vm, mapping, args[1])),
        forward!("__contains__", 1, 1, |vm, mapping, args| model::contains(vm, mapping, args[1]).map(Value::bool)),
        forward!("__len__", 0, 0, |vm, mapping, args| model::len(vm, mapping).map(|len| Value::int(len as i64))),
        forward!("__iter__", 0, 0, |vm, mapping, args| super::iterator::iterator(vm, mapping)),
        forward!("__eq__", 1, 1, |vm, mapping, args| model::compare(vm, CompareKind::Eq, mapping, args[1])),
        forward!("__or__", 1, 1, |vm, mapping, args| union(vm, mapping, args[1])),
        forward!("__ror__", 1, 1, |vm, mapping, args| union(vm, args[1], mapping)),
        forward!("__str__", 0, 0, |vm, mapping, args| model::str(vm, mapping).map(|text| vm.str_value(&text))),
        forward!("__repr__", 0, 0, |vm, mapping, args| {
            model::repr(vm, mapping).map(|text| vm.str_value(&format!("mappingproxy({text})")))
        }),
        Native::method("__ior__", 1, 1, |vm, _| {
            throw!(vm, TypeError, "'|=' is not supported by mappingproxy; use '|' instead")
        }),
        Native::class_method("__class_getitem__", 1, 1, hints::parameterize),
    ]],
};

pub fn new(vm: &mut Vm, mapping: Value) -> Value {
    vm.new_object(MappingProxy(mapping))
}

fn construct(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [mapping] = model::parse_args(vm, "mappingproxy", args, ["mapping"], 1)?.map(|it| it.unwrap_or(Value::NONE));
    let is_sequence = matches!(mapping.unwrapped().tag(), Tag::List | Tag::Tuple);
    if is_sequence || model::find_special(vm, mapping, Special::GetItem).is_none() {
        throw!(vm, TypeError, "mappingproxy() argument must be a mapping, not {}", model::type_name(vm, mapping));
    }
    Ok(new(vm, mapping))
}

fn mapping(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let proxy = args[0].downcast::<MappingProxy>();
    proxy.map(|proxy| proxy.0).ok_or_else(|| model::wrong_receiver(vm, MAPPING_PROXY.name, args[0]))
}

fn union(vm: &mut Vm, lhs: Value, rhs: Value) -> Outcome<Value> {
    operators::binary(vm, BinaryOp::standard(BinaryKind::Or), lhs, rhs)
}
