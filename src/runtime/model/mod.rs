//! The standard object model, which is Python's: what each operation means for each type, special methods included.
#![allow(unused_variables)]

pub mod format;
pub mod number;

use super::{Args, Class, Function, Gc, Native, Outcome, Pending, Raised, Symbol, Tag, Value, VariableScope, Vm};
use crate::syntax::operators::{BinaryOp, CompareKind, UnaryOp};

/// The base of every class.
pub static OBJECT: super::BuiltinType =
    super::BuiltinType { name: "object", base: None, constructor: None, methods: &[] };

/// Whether the class has a property or the like that takes precedence over an instance's own attribute. While it has
/// none, the engine reads and (once `set_attr` has allowed it for a shape) writes the field directly.
pub fn overrides_field(class: Gc<Class>, name: Symbol) -> bool {
    class.lookup(name).is_some_and(|value| matches!(value.tag(), Tag::Object | Tag::Native))
}

/// The getter, if `value` is a `property`. The JIT inlines it.
pub fn property_getter(value: Value) -> Option<Value> {
    todo!()
}
/// The function inside, if `value` is a `staticmethod`.
pub fn static_method(value: Value) -> Option<Value> {
    todo!()
}
/// The function inside, if `value` is a `classmethod`.
pub fn class_method(value: Value) -> Option<Value> {
    todo!()
}

pub fn class_of(vm: &mut Vm, value: Value) -> Gc<Class> {
    todo!()
}
pub fn type_name(vm: &mut Vm, value: Value) -> &'static str {
    todo!()
}
pub fn str(vm: &mut Vm, value: Value) -> Outcome<String> {
    todo!()
}
pub fn repr(vm: &mut Vm, value: Value) -> Outcome<String> {
    todo!()
}
/// `format(value, spec)`.
pub fn format(vm: &mut Vm, value: Value, spec: &str) -> Outcome<String> {
    todo!()
}
/// Agrees with `keys::plain_hash` wherever that has an answer.
pub fn hash(vm: &mut Vm, value: Value) -> Outcome<i64> {
    todo!()
}
pub fn len(vm: &mut Vm, value: Value) -> Outcome<usize> {
    todo!()
}
pub fn truth(vm: &mut Vm, value: Value) -> Outcome<bool> {
    todo!()
}
/// `a is b or a == b`, as containers compare their items.
pub fn same_or_equal(vm: &mut Vm, a: Value, b: Value) -> Outcome<bool> {
    todo!()
}

pub fn unary(vm: &mut Vm, op: UnaryOp, operand: Value) -> Outcome<Value> {
    todo!()
}
/// Any operands; `operators::binary` has usually tried the machine numbers already.
pub fn binary(vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Outcome<Value> {
    todo!()
}
/// The names of an operator's special methods: plain, reflected, in place.
pub fn binary_method_names(op: BinaryOp) -> [&'static str; 3] {
    todo!()
}
/// Finishes `binary` after the first special method that it would try, which is the left operand's, has returned
/// `NotImplemented`. The JIT inlines that method.
pub fn binary_after_refusal(vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Outcome<Value> {
    todo!()
}
/// Every kind but `Is` and `IsNot`.
pub fn compare(vm: &mut Vm, kind: CompareKind, lhs: Value, rhs: Value) -> Outcome<Value> {
    todo!()
}
/// As `binary_after_refusal`, for the six rich comparisons.
pub fn compare_after_refusal(vm: &mut Vm, kind: CompareKind, lhs: Value, rhs: Value) -> Outcome<Value> {
    todo!()
}

pub fn get_index(vm: &mut Vm, object: Value, index: Value) -> Outcome<Value> {
    todo!()
}
pub fn set_index(vm: &mut Vm, object: Value, index: Value, value: Value) -> Outcome<()> {
    todo!()
}
pub fn del_index(vm: &mut Vm, object: Value, index: Value) -> Outcome<()> {
    todo!()
}
/// For a list, tuple, array or string with integer or `None` bounds, it reaches no safepoint and makes no slice object.
pub fn get_slice(vm: &mut Vm, object: Value, start: Value, stop: Value, step: Value) -> Outcome<Value> {
    todo!()
}

pub fn get_attr(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<Value> {
    todo!()
}
pub fn set_attr(vm: &mut Vm, object: Value, name: Symbol, value: Value) -> Outcome<()> {
    todo!()
}
pub fn del_attr(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<()> {
    todo!()
}
/// The callee and the receiver, as `Op::LoadMethod` describes.
pub fn load_method(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<(Value, Value)> {
    todo!()
}
pub fn load_super_method(vm: &mut Vm, class: Value, object: Value, name: Symbol) -> Outcome<(Value, Value)> {
    todo!()
}

/// Calls a class or an instance.
pub fn call_other(vm: &mut Vm, callee: Value, args: Args) -> Outcome<Value> {
    todo!()
}
/// The error for an `__init__` that returned `result`, which is not `None`.
pub fn init_returned(vm: &mut Vm, result: Value) -> Raised {
    todo!()
}
/// Fills every one of `params`, which start unset. It reaches no safepoint.
pub fn bind_arguments(vm: &mut Vm, function: Gc<Function>, args: Args, params: &mut [Value]) -> Outcome<()> {
    todo!()
}
pub fn wrong_native_arguments(vm: &mut Vm, native: &'static Native, args: Args) -> Raised {
    todo!()
}
pub fn unset_variable(vm: &mut Vm, name: &str, scope: VariableScope) -> Raised {
    todo!()
}

pub fn is_iterable(vm: &mut Vm, value: Value) -> bool {
    todo!()
}
/// For a value that `Cursor::over` does not know: a generator, an `Iter`, or an object that has a next item.
pub fn iterator_of(vm: &mut Vm, value: Value) -> Outcome<Value> {
    todo!()
}
/// Calls `__next__`, turning `StopIteration` into `None`.
pub fn next_of(vm: &mut Vm, iterator: Value) -> Outcome<Option<Value>> {
    todo!()
}

/// The exception object of a catchable error. It remembers the trace, and gets `vm.handling` as its context.
pub fn exception_object(vm: &mut Vm, pending: Pending) -> Value {
    todo!()
}
/// Makes an exception object the pending error, with the trace that it remembers.
pub fn raise(vm: &mut Vm, exception: Value) -> Raised {
    todo!()
}
/// Whether the pending error is an instance of `kind`.
pub fn pending_is(vm: &mut Vm, raised: &Raised, kind: super::Exc) -> bool {
    todo!()
}
