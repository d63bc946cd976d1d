//! `functools.cmp_to_key`: sort keys that are ordered by a three-way comparison function.

use super::callable;
use crate::model;
use crate::model::slots::comparisons;
use crate::runtime::{Args, BuiltinType, Foreign, Native, Outcome, Tracer, Value, Vm, operators, throw};
use crate::syntax::operators::{CompareKind, CompareOp};

static KEY: BuiltinType = BuiltinType {
    name: "functools.KeyWrapper",
    base: Some(&model::OBJECT),
    constructor: None,
    methods: &[
        callable::CALL,
        comparisons!(compare),
        &[Native::getter("obj", |vm, args| Ok(operand(vm, args[0])?.object.unwrap_or(Value::NONE)))],
    ],
};

/// Without an object it is the key function, and calling it makes a key.
#[derive(Clone, Copy)]
struct Key {
    comparison: Value,
    object: Option<Value>,
}

impl Foreign for Key {
    fn builtin_type(&self) -> &'static BuiltinType {
        &KEY
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.comparison);
        tracer.values(self.object.as_slice());
    }

    fn call(&self, vm: &mut Vm, args: Args) -> Option<Outcome<Value>> {
        Some(model::parse_args(vm, "K", args, ["obj"], 1).map(|[object]| vm.new_object(Key { object, ..*self })))
    }
}

pub fn cmp_to_key(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [comparison] = model::parse_args(vm, "cmp_to_key", args, ["mycmp"], 1)?;
    Ok(vm.new_object(Key { comparison: comparison.unwrap_or(Value::NONE), object: None }))
}

fn operand(vm: &mut Vm, value: Value) -> Outcome<Key> {
    let Some(&key) = value.downcast() else { throw!(vm, TypeError, "other argument must be K instance") };
    Ok(key)
}

fn compare(vm: &mut Vm, args: Args, kind: CompareKind) -> Outcome<Value> {
    let (left, right) = (operand(vm, args[0])?, operand(vm, args[1])?);
    let (Some(a), Some(b)) = (left.object, right.object) else { throw!(vm, AttributeError, "object") };
    let sign = vm.call(left.comparison, &[a, b])?;
    operators::compare(vm, CompareOp::standard(kind), sign, Value::int(0))
}
