//! Python's run-time behaviour.

use crate::runtime::{Language, Outcome, Value, Vm, model};

pub struct Python;

impl Language for Python {
    fn builtin(&self, _vm: &mut Vm, _name: &str) -> Option<Value> {
        None
    }

    fn display(&self, vm: &mut Vm, value: Value) -> Outcome<String> {
        model::str(vm, value)
    }
}
