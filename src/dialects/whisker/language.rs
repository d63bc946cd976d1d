//! The cases of Whisker's operators that the engine leaves to the language.

use super::text::{self, describe};
use super::{prelude, table};
use crate::runtime::{
    Args, Exc, HybridRules, Language, Native, Outcome, Raised, Symbol, Tag, Value, View, Vm, numeric, operators, throw,
};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind, CompareOp, Rules, UnaryOp};

pub const SCRIPT: Rules = Rules::Custom(0);
pub const STORY: Rules = Rules::Custom(1);
/// The division within `//`.
pub const FLOORED: Rules = Rules::Custom(2);
/// Indexing the results of a call, of which any that is missing is `nil`.
pub const RESULTS: Rules = Rules::Custom(3);

#[derive(Clone, Copy)]
pub struct Whisker;

impl Language for Whisker {
    /// A story variable may share its name with a built-in, so those start with `%` here. An unset one is `nil`.
    fn builtin(&self, vm: &mut Vm, name: &str) -> Option<Value> {
        if name.starts_with('%') { prelude::lookup(vm, name) } else { Some(Value::NONE) }
    }

    fn builtin_names(&self) -> Vec<&'static str> {
        prelude::names()
    }

    fn display(&self, vm: &mut Vm, value: Value) -> Outcome<String> {
        let values = value.tuple_items().unwrap_or(std::slice::from_ref(&value));
        Ok(text::to_unicode(&prelude::tab_separated(vm, values)?))
    }

    fn adopt(&self, vm: &mut Vm, value: Value) -> Outcome<Value> {
        Ok(match value.view() {
            View::Int(int) => Value::float(int as f64),
            View::BigInt(big) => Value::float(big.0.to_f64().value()),
            View::Str(string) if !string.is_ascii() => {
                vm.reserve_str(2 * string.as_str().len())?;
                vm.str_value(&text::from_unicode(string.as_str()))
            }
            View::List(list) => prelude::sequence(vm, list.iter())?,
            View::Tuple(tuple) => prelude::sequence(vm, tuple.items().iter().copied())?,
            View::Dict(dict) => {
                let table = vm.new_hybrid().into();
                dict.iter().try_for_each(|(key, item)| operators::set_index(vm, SCRIPT, table, key, item))?;
                table
            }
            _ => value,
        })
    }

    fn hybrid_rules(&self) -> Option<&'static HybridRules> {
        Some(&table::RULES)
    }

    fn call_other(&self, vm: &mut Vm, callee: Value, _: Args) -> Outcome<Value> {
        throw!(vm, TypeError, "only a function can be called, not {}", describe(callee))
    }

    fn wrong_native_arguments(&self, vm: &mut Vm, native: &'static Native, args: Args) -> Raised {
        vm.throw(Exc::TypeError, format!("argument {} of '{}' is missing", args.len() + 1, native.name))
    }

    fn unary(&self, vm: &mut Vm, _: UnaryOp, operand: Value) -> Outcome<Value> {
        throw!(vm, TypeError, "cannot apply '-' to {}", describe(operand))
    }

    fn binary(&self, vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Outcome<Value> {
        if lhs.as_float().is_some() && rhs.as_float().is_some() {
            throw!(vm, ZeroDivisionError, "division by zero");
        }
        let symbol = match op.kind {
            _ if op.rules == FLOORED => "//",
            BinaryKind::Add => "+",
            BinaryKind::Sub => "-",
            BinaryKind::Mul => "*",
            BinaryKind::Div => "/",
            BinaryKind::Pow => "^",
            _ => "%",
        };
        Err(wrong_operands(vm, symbol, lhs, rhs))
    }

    fn compare(&self, vm: &mut Vm, op: CompareOp, lhs: Value, rhs: Value) -> Outcome<Value> {
        let is_equality = matches!(op.kind, CompareKind::Eq | CompareKind::Ne);
        let may_be_equated =
            op.rules != STORY || lhs.is_none() || rhs.is_none() || text::type_name(lhs) == text::type_name(rhs);
        let ordering = match (lhs.view(), rhs.view()) {
            (View::Str(a), View::Str(b)) => Some(a.as_str().cmp(b.as_str())),
            (View::Bool(a), View::Bool(b)) => Some(a.cmp(&b)),
            _ if is_equality && may_be_equated => lhs.is(rhs).then_some(std::cmp::Ordering::Equal),
            _ => {
                let symbol = match op.kind {
                    CompareKind::Eq => "==",
                    CompareKind::Ne => "~=",
                    CompareKind::Lt => "<",
                    CompareKind::Le => "<=",
                    CompareKind::Gt => ">",
                    _ => ">=",
                };
                return Err(wrong_operands(vm, symbol, lhs, rhs));
            }
        };
        Ok((numeric::satisfies(op.kind, ordering) == Some(true)).into())
    }

    /// The truth of story code.
    fn truth(&self, _: &mut Vm, value: Value) -> Outcome<bool> {
        Ok(match value.view() {
            View::Float(number) => number != 0.0,
            View::Str(text) => !text.is_empty(),
            View::Hybrid(table) => !(table.sequence.is_empty() && table.rest.is_empty()),
            _ => true,
        })
    }

    fn get_index(&self, vm: &mut Vm, variant: u8, object: Value, _: Value) -> Outcome<Value> {
        if Rules::Custom(variant) != RESULTS {
            throw!(vm, TypeError, "only a table can be indexed, not {}", describe(object));
        }
        Ok(Value::NONE)
    }

    fn set_index(&self, vm: &mut Vm, variant: u8, object: Value, key: Value, _: Value) -> Outcome<()> {
        self.get_index(vm, variant, object, key).map(drop)
    }

    fn get_attr(&self, vm: &mut Vm, _: u8, object: Value, name: Symbol) -> Outcome<Value> {
        throw!(vm, TypeError, "cannot read the field '{name}' of {}", describe(object))
    }

    fn set_attr(&self, vm: &mut Vm, _: u8, object: Value, name: Symbol, _: Value) -> Outcome<()> {
        throw!(vm, TypeError, "cannot set the field '{name}' of {}", describe(object))
    }

    fn type_names(&self) -> &'static [(Tag, &'static str)] {
        &[
            (Tag::None, "nil"),
            (Tag::Bool, "boolean"),
            (Tag::Float, "number"),
            (Tag::Str, "string"),
            (Tag::List, "table"),
            (Tag::Hybrid, "table"),
        ]
    }
}

pub fn wrong_operands(vm: &mut Vm, symbol: &str, lhs: Value, rhs: Value) -> Raised {
    vm.throw(Exc::TypeError, format!("cannot apply '{symbol}' to {} and {}", describe(lhs), describe(rhs)))
}
