//! The cases of GolemScript's operators that the engine leaves to the language.

use super::prelude::{self, sharing};
use super::values::{self, Resource, describe};
use crate::dialects::common::prelude::{tuple_as_list, wrong_native_count};
use crate::runtime::{Args, Language, Native, Outcome, Raised, Tag, Value, View, Vm, numeric, throw};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind, CompareOp, Rules, UnaryOp};

/// The rules of the two comparisons that make up `<=>`.
pub const THREE_WAY: Rules = Rules::Custom(1);

#[derive(Clone, Copy)]
pub struct GolemScript;

impl Language for GolemScript {
    /// Variables have names of their own, so even the visible built-ins start with `%` here.
    fn builtin(&self, vm: &mut Vm, name: &str) -> Option<Value> {
        prelude::lookup(vm, name)
    }

    fn builtin_names(&self) -> Vec<&'static str> {
        prelude::names()
    }

    fn display(&self, vm: &mut Vm, value: Value) -> Outcome<String> {
        values::text(vm, value)
    }

    fn adopt(&self, vm: &mut Vm, value: Value) -> Outcome<Value> {
        match value.view() {
            View::Int(int) if i32::try_from(int).is_ok() => Ok(value),
            View::Int(_) | View::BigInt(_) => throw!(vm, OverflowError, "the integer does not fit in 32 bits"),
            View::Float(_) => throw!(vm, TypeError, "GolemScript has no floating-point numbers"),
            View::Dict(dict) if dict.iter().any(|(key, _)| key.tag() != Tag::Str) => {
                throw!(vm, TypeError, "the keys of an object must be strings")
            }
            _ => tuple_as_list(vm, value),
        }
    }

    fn call_other(&self, vm: &mut Vm, callee: Value, _: Args) -> Outcome<Value> {
        throw!(vm, TypeError, "only a proc can be called, not {}", describe(callee))
    }

    fn wrong_native_arguments(&self, vm: &mut Vm, native: &'static Native, args: Args) -> Raised {
        wrong_native_count(vm, native, args)
    }

    fn unary(&self, vm: &mut Vm, _: UnaryOp, operand: Value) -> Outcome<Value> {
        throw!(vm, TypeError, "cannot apply '-' to {}", describe(operand))
    }

    fn binary(&self, vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Outcome<Value> {
        Ok(match (op.kind, lhs.view(), rhs.view()) {
            (kind, View::Int(a), View::Int(b)) => Value::int(unusual_integers(vm, kind, a as i32, b as i32)?.into()),
            (BinaryKind::Add, View::Str(a), View::Str(b)) => vm.concat(a, b)?.into(),
            (BinaryKind::Add, View::List(a), View::List(b)) => sharing::joined(vm, a, b)?.into(),
            (BinaryKind::Add, View::Dict(a), View::Dict(b)) => {
                let merged = a.copy(vm)?;
                b.iter().try_for_each(|(key, value)| merged.insert(vm, key, value))?;
                merged.into()
            }
            (BinaryKind::Shl, View::List(array), _) => sharing::appended(vm, array, rhs)?.into(),
            (BinaryKind::Shr, _, View::List(array)) => {
                let longer = vm.new_list(&[sharing::share(lhs)])?;
                longer.extend_from(vm, array, 0..array.len())?;
                longer.into()
            }
            (kind, ..) => {
                throw!(vm, TypeError, "cannot apply '{}' to {} and {}", symbol(kind), describe(lhs), describe(rhs))
            }
        })
    }

    fn compare(&self, vm: &mut Vm, op: CompareOp, lhs: Value, rhs: Value) -> Outcome<Value> {
        let symbol = match op.kind {
            CompareKind::Eq => return Ok(values::equal(vm, lhs, rhs)?.into()),
            CompareKind::Ne => return Ok((!values::equal(vm, lhs, rhs)?).into()),
            _ if op.rules == THREE_WAY => "<=>",
            CompareKind::Lt => "<",
            CompareKind::Le => "<=",
            CompareKind::Gt => ">",
            _ => ">=",
        };
        let ordering = values::size(vm, lhs, symbol)?.cmp(&values::size(vm, rhs, symbol)?);
        Ok((numeric::satisfies(op.kind, Some(ordering)) == Some(true)).into())
    }

    fn get_index(&self, vm: &mut Vm, _: u8, object: Value, index: Value) -> Outcome<Value> {
        let found = match (object.view(), index.view()) {
            (View::List(array), View::Int(index)) => values::position(index, array.len()).and_then(|at| array.item(at)),
            (View::Str(text), View::Int(index)) => values::position(index, text.len())
                .and_then(|at| vm.char_at(text, at))
                .map(|found| vm.char_value(found)),
            (View::Dict(object), View::Str(_)) => object.lookup(vm, index)?,
            (_, View::Str(key)) => object.downcast::<Resource>().and_then(|resource| match key.as_str() {
                "namespace" => Some(resource.namespace.into()),
                "id" => Some(resource.id.into()),
                _ => None,
            }),
            _ => None,
        };
        Ok(found.unwrap_or(Value::NONE))
    }

    /// Only `a = set(a, index, value)` stores by index, and only to an array that is not shared.
    fn set_index(&self, vm: &mut Vm, _: u8, array: Value, index: Value, value: Value) -> Outcome<()> {
        sharing::set_in_place(vm, Args::positional(&[array, index, value])).map(drop)
    }

    fn type_names(&self) -> &'static [(Tag, &'static str)] {
        &[
            (Tag::None, "undefined"),
            (Tag::Bool, "boolean"),
            (Tag::Int, "integer"),
            (Tag::Str, "string"),
            (Tag::List, "array"),
            (Tag::Dict, "object"),
            (Tag::Function, "proc"),
        ]
    }
}

fn unusual_integers(vm: &mut Vm, kind: BinaryKind, a: i32, b: i32) -> Outcome<i32> {
    Ok(match kind {
        BinaryKind::FloorDiv | BinaryKind::FloorMod if b == 0 => throw!(vm, ZeroDivisionError, "division by zero"),
        BinaryKind::Pow if b < 0 => throw!(vm, ValueError, "the exponent of '**' is negative ({b})"),
        BinaryKind::Shl | BinaryKind::Shr if b < 0 => {
            throw!(vm, ValueError, "the shift count of '{}' is negative ({b})", symbol(kind))
        }
        BinaryKind::Pow => a.wrapping_pow(b as u32),
        BinaryKind::Shl => a.unbounded_shl(b as u32),
        BinaryKind::Shr => a.unbounded_shr(b as u32),
        // What remains is the least integer divided by -1.
        BinaryKind::FloorDiv => a.wrapping_div(b),
        _ => a.wrapping_rem(b),
    })
}

fn symbol(kind: BinaryKind) -> &'static str {
    match kind {
        BinaryKind::Add => "+",
        BinaryKind::Sub => "-",
        BinaryKind::Mul => "*",
        BinaryKind::FloorDiv => "/",
        BinaryKind::FloorMod => "%",
        BinaryKind::Shl => "<<",
        BinaryKind::Shr => ">>",
        _ => "**",
    }
}
