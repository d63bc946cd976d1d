//! Zing at run time: its values, its built-ins, and what the engine leaves to its rules.

mod builtins;
mod elements;
mod maths;
mod operators;
mod text;
mod values;

use crate::dialects::common::prelude::{bind_exactly, find_hidden, tuple_as_list, wrong_native_count};
use crate::model;
use crate::runtime::{
    Args, Exc, Function, Gc, Language, Native, Outcome, Raised, Symbol, Tag, Value, VariableScope, Vm, throw,
};
use crate::syntax::operators::{BinaryOp, CompareOp, UnaryOp};
pub use elements::field_name;
pub use operators::AS_EXPONENT;
use values::type_name;
pub use values::{Color, VALUE_TYPES, is_value_type};

/// Whether a program can call a built-in of this name.
pub fn has_function(name: &str) -> bool {
    builtins::FUNCTIONS.iter().chain(maths::FUNCTIONS).any(|function| function.name == name)
}

pub struct Zing;

impl Language for Zing {
    fn builtin(&self, _: &mut Vm, name: &str) -> Option<Value> {
        find_hidden(&[builtins::FUNCTIONS, maths::FUNCTIONS, builtins::HIDDEN, elements::HIDDEN], name)
    }

    fn display(&self, vm: &mut Vm, value: Value) -> Outcome<String> {
        let mut text = String::new();
        text::write(vm, &mut text, value)?;
        Ok(text)
    }

    fn adopt(&self, vm: &mut Vm, value: Value) -> Outcome<Value> {
        match value.tag() {
            Tag::BigInt => throw!(vm, OverflowError, "this integer does not fit an Int"),
            Tag::Dict => throw!(vm, TypeError, "Zing has no type for a map"),
            _ => tuple_as_list(vm, value),
        }
    }

    fn unset_variable(&self, vm: &mut Vm, name: &str, _: VariableScope) -> Raised {
        let message = match name.split_once(' ') {
            Some((name, _)) => format!("'{name}' is used before its declaration has run"),
            None => format!("'{name}' is unknown, or its declaration has not run yet"),
        };
        vm.throw(Exc::NameError, message)
    }

    fn call_other(&self, vm: &mut Vm, callee: Value, args: Args) -> Outcome<Value> {
        if callee.tag() != Tag::Class {
            throw!(vm, TypeError, "a value of type {} is not a function", type_name(callee));
        }
        model::call_other(vm, callee, args)
    }

    fn bind_arguments(&self, vm: &mut Vm, function: Gc<Function>, args: Args, params: &mut [Value]) -> Outcome<()> {
        bind_exactly(vm, function, args, params)
    }

    fn wrong_native_arguments(&self, vm: &mut Vm, native: &'static Native, args: Args) -> Raised {
        wrong_native_count(vm, native, args)
    }

    fn unary(&self, vm: &mut Vm, op: UnaryOp, operand: Value) -> Outcome<Value> {
        operators::sign(vm, op.kind, operand)
    }

    fn binary(&self, vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Outcome<Value> {
        operators::arithmetic(vm, op, lhs, rhs)
    }

    fn compare(&self, vm: &mut Vm, op: CompareOp, lhs: Value, rhs: Value) -> Outcome<Value> {
        operators::compare(vm, op.kind, lhs, rhs).map(Value::bool)
    }

    fn truth(&self, vm: &mut Vm, value: Value) -> Outcome<bool> {
        if value.tag() != Tag::Instance {
            throw!(vm, TypeError, "a condition must be a Bool, an element or null, not {}", type_name(value));
        }
        Ok(true)
    }

    fn get_index(&self, vm: &mut Vm, _: u8, object: Value, index: Value) -> Outcome<Value> {
        let character = object.as_str().zip(index.as_int()).and_then(|(text, at)| vm.char_at(text, at as usize));
        character.map(|character| vm.char_value(character)).ok_or_else(|| operators::bad_index(vm, object, index))
    }

    fn set_index(&self, vm: &mut Vm, _: u8, object: Value, index: Value, _: Value) -> Outcome<()> {
        if object.tag() == Tag::Str {
            throw!(vm, TypeError, "a String cannot be changed");
        }
        Err(operators::bad_index(vm, object, index))
    }

    fn get_attr(&self, vm: &mut Vm, _: u8, object: Value, name: Symbol) -> Outcome<Value> {
        Err(elements::unreadable(vm, object, name))
    }

    fn set_attr(&self, vm: &mut Vm, _: u8, object: Value, name: Symbol, value: Value) -> Outcome<()> {
        elements::set_property(vm, object, name, value)
    }

    fn type_names(&self) -> &'static [(Tag, &'static str)] {
        &[
            (Tag::None, "Null"),
            (Tag::Bool, "Bool"),
            (Tag::Int, "Int"),
            (Tag::Float, "Float"),
            (Tag::Str, "String"),
            (Tag::List, "Array"),
        ]
    }
}
