//! The socket for the standard rules: what an operation under `Rules::Standard` does in the cases that the core has no
//! answer for, and what a [`Language`](super::Language) does where it says nothing else.
//!
//! Invariant: the core tries its own cases first, so none of these is called to find a plain key, to step through a
//! built-in collection, or for machine numbers.

use super::{Args, ErrorReport, Function, Gc, Native, Outcome, Pending, Raised, Symbol, Value, VariableScope, Vm};
use crate::syntax::operators::{BinaryOp, CompareKind, UnaryOp};

/// Each VM holds a copy, so a call costs one load.
#[derive(Clone, Copy)]
pub struct StandardRules {
    pub unary: fn(&mut Vm, UnaryOp, Value) -> Outcome<Value>,
    pub binary: fn(&mut Vm, BinaryOp, Value, Value) -> Outcome<Value>,
    pub compare: fn(&mut Vm, CompareKind, Value, Value) -> Outcome<Value>,
    pub truth: fn(&mut Vm, Value) -> Outcome<bool>,

    pub get_index: fn(&mut Vm, Value, Value) -> Outcome<Value>,
    pub set_index: fn(&mut Vm, Value, Value, Value) -> Outcome<()>,
    pub get_attr: fn(&mut Vm, Value, Symbol) -> Outcome<Value>,
    pub set_attr: fn(&mut Vm, Value, Symbol, Value) -> Outcome<()>,

    /// These two serve the keys that are not plain.
    pub hash: fn(&mut Vm, Value) -> Outcome<i64>,
    pub same_or_equal: fn(&mut Vm, Value, Value) -> Outcome<bool>,

    pub iterator_of: fn(&mut Vm, Value) -> Outcome<Value>,
    pub next_of: fn(&mut Vm, Value) -> Outcome<Option<Value>>,
    /// Refuses a value that cannot be unpacked, whatever the number of parts.
    pub check_unpackable: fn(&mut Vm, Value) -> Outcome<()>,

    /// The name of the method that a plain class passes its new instances to.
    pub initializer: &'static str,
    pub call_other: fn(&mut Vm, Value, Args) -> Outcome<Value>,
    /// Calls a built-in method on an instance, which may stand for a value of the method's own type.
    pub call_on_instance: fn(&mut Vm, &'static Native, Args) -> Outcome<Value>,

    pub bind_arguments: fn(&mut Vm, Gc<Function>, Args, &mut [Value]) -> Outcome<()>,
    pub wrong_native_arguments: fn(&mut Vm, &'static Native, Args) -> Raised,
    pub unset_variable: fn(&mut Vm, &str, VariableScope) -> Raised,
    pub describe_error: fn(&mut Vm, Pending) -> Outcome<Vec<ErrorReport>>,
}
