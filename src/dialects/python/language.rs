//! Python's run-time behaviour: the standard object model, with the standard library's built-ins.

use super::{ORIGINAL, hidden};
use crate::model;
use crate::runtime::{BuiltinType, ErrorReport, Exc, Language, Outcome, Pending, Raised, Value, VariableScope, Vm};
use crate::stdlib::{builtins, numpy, types, unsupported};

pub struct Python;

impl Language for Python {
    fn builtin(&self, vm: &mut Vm, name: &str) -> Option<Value> {
        let name = name.strip_prefix(ORIGINAL).unwrap_or(name);
        if name.starts_with('%') { hidden::lookup(name) } else { builtins::lookup(vm, name) }
    }

    fn builtin_names(&self) -> Vec<&'static str> {
        builtins::names().collect()
    }

    fn display(&self, vm: &mut Vm, value: Value) -> Outcome<String> {
        model::str(vm, value)
    }

    fn echo(&self, vm: &mut Vm, value: Value) -> Outcome<String> {
        model::repr(vm, value)
    }

    fn builtin_type(&self, value: Value) -> Option<&'static BuiltinType> {
        types::type_of(value)
    }

    fn top_level_name(&self) -> &'static str {
        "<module>"
    }

    fn report_error(&self, vm: &mut Vm, pending: Pending) -> Outcome<Vec<ErrorReport>> {
        model::describe_error(vm, pending)
    }

    fn too_deep(&self, vm: &mut Vm, doing: &str) -> Raised {
        vm.throw(Exc::RecursionError, format!("maximum recursion depth exceeded{doing}"))
    }

    fn out_of_memory(&self, vm: &mut Vm) -> Raised {
        vm.throw(Exc::MemoryError, "")
    }

    fn depth_limit(&self) -> usize {
        1000
    }

    fn unset_variable(&self, vm: &mut Vm, name: &str, scope: VariableScope) -> Raised {
        match scope {
            VariableScope::Global(_) if unsupported::is_builtin(name) => {
                vm.unsupported(format!("the built-in '{name}'"))
            }
            VariableScope::Global(module) if numpy::has("numpy", name) && numpy::is_starred_into(vm, module) => {
                vm.unsupported(format!("numpy.{name}"))
            }
            VariableScope::Global(_) => {
                let raised = model::unset_variable(vm, name, scope);
                model::suggest(vm, raised, name, builtins::names())
            }
            _ => model::unset_variable(vm, name, scope),
        }
    }
}
