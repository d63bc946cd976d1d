//! Scriptling's run-time behaviour, which is Python's wherever it does not say otherwise.

use super::{builtins, operators};
use crate::dialects::python::Python;
use crate::runtime::{BuiltinType, ErrorReport, Language, Outcome, Pending, Raised, Value, VariableScope, Vm, throw};
use crate::syntax::operators::{BinaryOp, UnaryOp};

pub struct Scriptling;

impl Language for Scriptling {
    fn builtin(&self, vm: &mut Vm, name: &str) -> Option<Value> {
        let own = builtins::FUNCTIONS.iter().find(|function| function.name == name);
        own.map(Value::from).or_else(|| Python.builtin(vm, name))
    }

    fn builtin_names(&self) -> Vec<&'static str> {
        builtins::FUNCTIONS.iter().map(|function| function.name).chain(Python.builtin_names()).collect()
    }

    fn adopt(&self, vm: &mut Vm, value: Value) -> Outcome<Value> {
        if value.as_big_int().is_some() {
            throw!(vm, OverflowError, "the integer does not fit in 64 bits");
        }
        Ok(value)
    }

    fn unary(&self, vm: &mut Vm, op: UnaryOp, operand: Value) -> Outcome<Value> {
        operators::unary(vm, op, operand)
    }

    fn binary(&self, vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Outcome<Value> {
        operators::binary(vm, op.kind, lhs, rhs)
    }

    fn mixes_keys_and_attributes(&self) -> bool {
        true
    }

    fn display(&self, vm: &mut Vm, value: Value) -> Outcome<String> {
        Python.display(vm, value)
    }

    fn echo(&self, vm: &mut Vm, value: Value) -> Outcome<String> {
        Python.echo(vm, value)
    }

    fn builtin_type(&self, value: Value) -> Option<&'static BuiltinType> {
        Python.builtin_type(value)
    }

    fn top_level_name(&self) -> &'static str {
        Python.top_level_name()
    }

    fn report_error(&self, vm: &mut Vm, pending: Pending) -> Outcome<Vec<ErrorReport>> {
        Python.report_error(vm, pending)
    }

    fn too_deep(&self, vm: &mut Vm, doing: &str) -> Raised {
        Python.too_deep(vm, doing)
    }

    fn out_of_memory(&self, vm: &mut Vm) -> Raised {
        Python.out_of_memory(vm)
    }

    fn depth_limit(&self) -> usize {
        Python.depth_limit()
    }

    fn unset_variable(&self, vm: &mut Vm, name: &str, scope: VariableScope) -> Raised {
        Python.unset_variable(vm, name, scope)
    }
}
