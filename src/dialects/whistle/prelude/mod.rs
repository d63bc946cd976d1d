//! Whistle at run time: its built-ins, and what the engine leaves to its rules.
//!
//! Invariant: the checker rules out operands of the wrong type, but the host can still supply them, so each is an error
//! here and never a panic.

mod boundary;
mod operators;
mod text;

use crate::dialects::common::prelude::{
    bind_exactly, filled_list, find_hidden, out_of_range, tuple_as_list, wrong_native_count,
};
use crate::runtime::{
    Args, Exc, FloatFunction, Function, Gc, Intrinsic, Language, Native, Outcome, Raised, Stop, Tag, Value,
    VariableScope, Vm, throw,
};
use crate::syntax::operators::{BinaryOp, CompareOp, Rules, UnaryOp};

/// Marks a comparison of `u64` arrays, or an index that is a `u64`.
pub const UNSIGNED: Rules = Rules::Custom(1);

static FUNCTIONS: &[Native] = &[
    Native::function("print", 1, 1, |vm, args| print(vm, args[0], "")).isolated(),
    Native::function("println", 1, 1, |vm, args| print(vm, args[0], "\n")).isolated(),
    Native::function("str", 1, 1, |vm, args| text::of(vm, args[0]).and_then(|text| vm.checked_str(&text))).isolated(),
    Native::function("proc_exit", 1, 1, exit),
    Native::function("array", 2, 2, new_array).isolated(),
    Native::function("sqrt", 1, 1, |vm, args| Ok(number(vm, args[0])?.sqrt().into()))
        .isolated()
        .intrinsic(Intrinsic::IeeeMath(FloatFunction::Sqrt)),
    Native::function("floor", 1, 1, |vm, args| Ok(number(vm, args[0])?.floor().into()))
        .isolated()
        .intrinsic(Intrinsic::IeeeMath(FloatFunction::Floor)),
    Native::function("abs", 1, 1, abs).isolated().intrinsic(Intrinsic::Abs),
    Native::function("export", 2, 2, boundary::export).isolated(),
    Native::function("import", 4, 4, boundary::import).isolated(),
];

fn ill_typed(vm: &mut Vm) -> Raised {
    vm.throw(Exc::TypeError, "a value from the host has the wrong type for this operation")
}

fn number(vm: &mut Vm, value: Value) -> Outcome<f64> {
    value.as_number().ok_or_else(|| ill_typed(vm))
}

fn print(vm: &mut Vm, value: Value, ending: &str) -> Outcome<Value> {
    let text = text::of(vm, value)? + ending;
    vm.write_out(text).and(Ok(Value::NONE))
}

fn exit(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let status = number(vm, args[0])? as i32;
    Err(vm.stop(Stop::Exit(status)))
}

fn new_array(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let count = boundary::integer(args[0]).ok_or_else(|| ill_typed(vm))?;
    if count > i32::MAX.into() {
        throw!(vm, ValueError, "an array cannot have {count} items, since its length is an i32");
    }
    filled_list(vm, count, args[1])
}

fn abs(vm: &mut Vm, args: Args) -> Outcome<Value> {
    args[0].as_int().map_or_else(|| Ok(number(vm, args[0])?.abs().into()), |int| Ok(int.wrapping_abs().into()))
}

fn bad_index(vm: &mut Vm, variant: u8, array: Value, index: Value) -> Raised {
    let Some((array, index)) = array.as_list().zip(index.as_int()) else { return ill_typed(vm) };
    let index = if Rules::Custom(variant) == UNSIGNED { (index as u64).into() } else { index.into() };
    out_of_range(vm, index, array.len(), "element")
}

pub struct Whistle;

impl Language for Whistle {
    fn builtin(&self, _: &mut Vm, name: &str) -> Option<Value> {
        find_hidden(&[FUNCTIONS], name)
    }

    fn display(&self, vm: &mut Vm, value: Value) -> Outcome<String> {
        text::of(vm, value)
    }

    fn adopt(&self, vm: &mut Vm, value: Value) -> Outcome<Value> {
        tuple_as_list(vm, value)
    }

    fn unset_variable(&self, vm: &mut Vm, name: &str, _: VariableScope) -> Raised {
        vm.throw(Exc::NameError, format!("'{name}' is read before its declaration has run"))
    }

    fn call_other(&self, vm: &mut Vm, _: Value, _: Args) -> Outcome<Value> {
        throw!(vm, TypeError, "this is not a function")
    }

    fn bind_arguments(&self, vm: &mut Vm, function: Gc<Function>, args: Args, params: &mut [Value]) -> Outcome<()> {
        bind_exactly(vm, function, args, params)
    }

    fn wrong_native_arguments(&self, vm: &mut Vm, native: &'static Native, args: Args) -> Raised {
        wrong_native_count(vm, native, args)
    }

    fn unary(&self, vm: &mut Vm, _: UnaryOp, _: Value) -> Outcome<Value> {
        Err(ill_typed(vm))
    }

    fn binary(&self, vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Outcome<Value> {
        operators::arithmetic(vm, op, lhs, rhs)
    }

    fn compare(&self, vm: &mut Vm, op: CompareOp, lhs: Value, rhs: Value) -> Outcome<Value> {
        operators::compare(vm, op, lhs, rhs)
    }

    fn get_index(&self, vm: &mut Vm, variant: u8, array: Value, index: Value) -> Outcome<Value> {
        Err(bad_index(vm, variant, array, index))
    }

    fn set_index(&self, vm: &mut Vm, variant: u8, array: Value, index: Value, _: Value) -> Outcome<()> {
        Err(bad_index(vm, variant, array, index))
    }

    fn type_names(&self) -> &'static [(Tag, &'static str)] {
        &[(Tag::Int, "integer"), (Tag::List, "array")]
    }
}
