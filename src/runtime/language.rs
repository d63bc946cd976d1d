//! The socket that a dialect plugs its run-time behaviour into.
//!
//! The operator hooks receive only operations with custom rules, and of those only the cases that the engine leaves
//! alone, as `syntax::operators` describes. Each defaults to the standard rules.

use super::{
    Args, BuiltinType, Cause, Exc, Function, Gc, HybridRules, Module, Native, Outcome, Pending, Raised, Symbol, Tag,
    TraceEntry, Value, Vm,
};
use crate::syntax::operators::{BinaryOp, CompareOp, UnaryOp};

#[derive(Clone, Copy)]
pub enum VariableScope {
    Local,
    /// A local of an enclosing function.
    Captured,
    Global(Gc<Module>),
}

/// One error of an uncaught chain.
pub struct ErrorReport {
    /// What the language calls this kind of error, if it shows that.
    pub class: Option<String>,
    pub message: String,
    /// The collector does not see it: use it before the next safepoint.
    pub trace: Vec<TraceEntry>,
    pub help: Option<String>,
    /// Whether this caused the error before it, rather than being handled when that was thrown.
    pub is_cause: bool,
}

pub trait Language: Sync {
    /// What a global stands for while the script has not defined it. It is asked once for each name, and also serves
    /// `Literal::Builtin`. It must not run script code.
    fn builtin(&self, vm: &mut Vm, name: &str) -> Option<Value>;

    /// The built-ins that the prompt completes.
    fn builtin_names(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// The text that `print` shows.
    fn display(&self, vm: &mut Vm, value: Value) -> Outcome<String>;

    /// The text that `eval` and the prompt show.
    fn echo(&self, vm: &mut Vm, value: Value) -> Outcome<String> {
        self.display(vm, value)
    }

    /// Puts a value that the host has just made in the form that the dialect uses. Its parts have been through here.
    fn adopt(&self, _vm: &mut Vm, value: Value) -> Outcome<Value> {
        Ok(value)
    }

    /// The methods of a value that is neither an instance nor a foreign object.
    fn builtin_type(&self, _value: Value) -> Option<&'static BuiltinType> {
        None
    }

    /// What reports on speed call the types that Python has other names for.
    fn type_names(&self) -> &'static [(Tag, &'static str)] {
        &[]
    }

    /// What a call chain calls the code outside any function.
    fn top_level_name(&self) -> &'static str {
        "<top level>"
    }

    /// An error that the script could have caught and did not, and then those that led to it.
    fn report_error(&self, vm: &mut Vm, pending: Pending) -> Outcome<Vec<ErrorReport>> {
        let Pending { cause: Cause::Error { kind, message }, trace, help } = pending else {
            let reports = (vm.standard.describe_error)(vm, pending)?;
            return Ok(reports.into_iter().map(|report| ErrorReport { class: None, ..report }).collect());
        };
        if let Err(raised) = vm.reserve_report(message.len()) {
            vm.pending(&raised).trace = trace;
            return Err(raised);
        }
        let message = if kind == Exc::KeyboardInterrupt { "interrupted".into() } else { message };
        Ok(vec![ErrorReport { class: None, message, trace, help, is_cause: false }])
    }

    /// The error for passing the language's depth limit. `doing` is empty, or a phrase such as " in comparison".
    fn too_deep(&self, vm: &mut Vm, doing: &str) -> Raised {
        let message = format!("out of stack space{doing} (the limit is {} levels)", vm.depth_limit);
        vm.throw(Exc::RecursionError, message)
    }

    /// The error for an allocation that the system refuses.
    fn out_of_memory(&self, vm: &mut Vm) -> Raised {
        vm.throw(Exc::MemoryError, "out of memory")
    }

    /// Whether a plain dict's string keys are also its attributes, and a named tuple's fields also its keys.
    fn mixes_keys_and_attributes(&self) -> bool {
        false
    }

    /// For a language that makes hybrids. It is asked once.
    fn hybrid_rules(&self) -> Option<&'static HybridRules> {
        None
    }

    /// How many calls may be active at once, until the host or the script changes it.
    fn depth_limit(&self) -> usize {
        200_000
    }

    fn unset_variable(&self, vm: &mut Vm, name: &str, scope: VariableScope) -> Raised {
        (vm.standard.unset_variable)(vm, name, scope)
    }

    /// Calls a value that is not a function, a bound method or a callable foreign object.
    fn call_other(&self, vm: &mut Vm, callee: Value, args: Args) -> Outcome<Value> {
        (vm.standard.call_other)(vm, callee, args)
    }

    /// Matches arguments to the parameters of a function that is not lenient, when they are not simply one for each.
    fn bind_arguments(&self, vm: &mut Vm, function: Gc<Function>, args: Args, params: &mut [Value]) -> Outcome<()> {
        (vm.standard.bind_arguments)(vm, function, args, params)
    }

    fn wrong_native_arguments(&self, vm: &mut Vm, native: &'static Native, args: Args) -> Raised {
        (vm.standard.wrong_native_arguments)(vm, native, args)
    }

    fn unary(&self, vm: &mut Vm, op: UnaryOp, operand: Value) -> Outcome<Value> {
        (vm.standard.unary)(vm, op, operand)
    }

    fn binary(&self, vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Outcome<Value> {
        (vm.standard.binary)(vm, op, lhs, rhs)
    }

    /// Must give a boolean.
    fn compare(&self, vm: &mut Vm, op: CompareOp, lhs: Value, rhs: Value) -> Outcome<Value> {
        (vm.standard.compare)(vm, op.kind, lhs, rhs)
    }

    /// For a value other than a boolean or `None`, under `Truth::Custom`.
    fn truth(&self, vm: &mut Vm, value: Value) -> Outcome<bool> {
        (vm.standard.truth)(vm, value)
    }

    fn get_index(&self, vm: &mut Vm, _variant: u8, object: Value, index: Value) -> Outcome<Value> {
        (vm.standard.get_index)(vm, object, index)
    }

    fn set_index(&self, vm: &mut Vm, _variant: u8, object: Value, index: Value, value: Value) -> Outcome<()> {
        (vm.standard.set_index)(vm, object, index, value)
    }

    fn get_attr(&self, vm: &mut Vm, _variant: u8, object: Value, name: Symbol) -> Outcome<Value> {
        (vm.standard.get_attr)(vm, object, name)
    }

    /// The engine replaces an instance's attribute itself only by a value of the type that it already holds, and never
    /// replaces one instance by another, so a dialect can check typed properties here.
    fn set_attr(&self, vm: &mut Vm, _variant: u8, object: Value, name: Symbol, value: Value) -> Outcome<()> {
        (vm.standard.set_attr)(vm, object, name, value)
    }
}
