//! Which loop serves a call.

use super::{Loop, Ufunc};
use crate::error::{bail, error};
use crate::{Casting, DType, Kind, Result, Type, result_type};

impl Ufunc {
    pub fn is_comparison(self) -> bool {
        use Ufunc::*;
        matches!(self, Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual)
    }

    /// Whether it looks only at the truth of its operands, whatever their dtypes.
    pub fn is_logical(self) -> bool {
        matches!(self, Ufunc::LogicalAnd | Ufunc::LogicalOr | Ufunc::LogicalXor | Ufunc::LogicalNot)
    }

    /// The loop for these operands, with outputs of `dtype` if that is given.
    pub fn resolve(self, operands: &[Type], dtype: Option<DType>, casting: Casting) -> Result<&'static Loop> {
        let name = self.name();
        if operands.len() != self.inputs() {
            bail!(Type, "{name}() takes {} operands but {} were given", self.inputs(), operands.len());
        }
        let common = result_type(operands.iter().copied()).expect("a ufunc has an input");
        if dtype.unwrap_or(common) == DType::Bool {
            self.refuse_bools()?;
        }
        let mut given = [common; 2];
        for (input, &operand) in operands.iter().enumerate() {
            given[input] = match operand {
                _ if self.is_logical() => DType::Bool,
                _ if self == Ufunc::Divide && !common.is_inexact() && dtype.is_none() => DType::Float64,
                Type::Strong(dtype) => dtype,
                // The exponent of `ldexp` has a type of its own, which says nothing of the other's.
                Type::Weak(DType::Int64) if self == Ufunc::Ldexp && input == 1 => DType::Int32,
                Type::Weak(DType::Int64)
                    if self == Ufunc::Ldexp && matches!(operands[1], Type::Strong(it) if it.is_integer()) =>
                {
                    DType::Float16
                }
                Type::Weak(dtype) if self == Ufunc::Ldexp => dtype,
                Type::Weak(_) => common,
            };
        }
        let candidates = || self.loops().iter().filter(|it| dtype.is_none_or(|dtype| it.outputs()[0] == dtype));
        let holds = |it: &&Loop| it.inputs().iter().zip(given).all(|(&to, from)| from.can_cast(to, Casting::Safe));
        let uniform = |it: &&Loop| dtype.is_some_and(|dtype| it.inputs().iter().all(|&input| input == dtype));
        let chosen = match (candidates().find(holds).or_else(|| candidates().find(uniform)), dtype) {
            (Some(chosen), _) => chosen,
            (None, Some(_)) => {
                bail!(Type, "No loop matching the specified signature and casting was found for ufunc {name}")
            }
            (None, None) => bail!(
                Type,
                "ufunc '{name}' not supported for the input types, and the inputs could not be safely coerced to any \
                 supported types according to the casting rule ''safe''"
            ),
        };
        for (input, (&operand, &to)) in operands.iter().zip(chosen.inputs()).enumerate() {
            let from = if matches!(operand, Type::Weak(_)) && operand.beside(to) == to { to } else { operand.dtype() };
            if !self.is_logical() && !from.can_cast(to, casting) {
                let which = if operands.len() == 1 { "input".into() } else { format!("input {input}") };
                return Err(self.cast_error(&which, from, to, casting));
            }
        }
        Ok(chosen)
    }

    /// These would otherwise take bools for `int8`.
    fn refuse_bools(self) -> Result<()> {
        match self {
            Ufunc::Subtract => bail!(
                Type,
                "numpy boolean subtract, the `-` operator, is not supported, use the bitwise_xor, the `^` operator, or \
                 the logical_xor function instead."
            ),
            Ufunc::Negative => bail!(
                Type,
                "The numpy boolean negative, the `-` operator, is not supported, use the `~` operator or the \
                 logical_not function instead."
            ),
            Ufunc::Positive | Ufunc::Sign | Ufunc::Gcd | Ufunc::Lcm => {
                bail!(Type, "ufunc '{}' did not contain a loop for bool", self.name())
            }
            _ => Ok(()),
        }
    }

    pub(super) fn cast_error(self, which: &str, from: DType, to: DType, casting: Casting) -> crate::Error {
        let (name, rule) = (self.name(), casting.name());
        error!(
            Type,
            "Cannot cast ufunc '{name}' {which} from dtype('{from}') to dtype('{to}') with casting rule '{rule}'"
        )
    }

    /// The loop that `reduce` or `accumulate` uses on `items`. Its output is its own first input.
    pub fn resolve_reduction(self, items: DType, dtype: Option<DType>, out: Option<DType>) -> Result<&'static Loop> {
        if self.inputs() != 2 || self.outputs() != 1 {
            bail!(Value, "only a function of two operands and one result can reduce, and {} is not one", self.name());
        }
        let widens = matches!(self, Ufunc::Add | Ufunc::Multiply) && out.is_none();
        let dtype = dtype.or(match items.kind() {
            Kind::Bool | Kind::Signed if widens => Some(DType::Int64),
            Kind::Unsigned if widens => Some(DType::UInt64),
            _ => None,
        });
        let operands = [dtype.or(out).unwrap_or(items), dtype.unwrap_or(items)].map(Type::Strong);
        let chosen = self.resolve(&operands, dtype, Casting::Unsafe)?;
        if chosen.inputs()[0] != chosen.outputs()[0] {
            bail!(Type, "No loop matching the specified signature and casting was found for ufunc {}", self.name());
        }
        Ok(chosen)
    }
}
