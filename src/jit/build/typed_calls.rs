//! Calls on typed scalars: ufuncs, the scalar types themselves, and the built-ins that take numbers.

use hotloop_array::{DType, Kind, Ufunc};

use super::typed::{Chosen, INDEX, PLAIN_NUMBER, can_convert, dtype_of, every_choice, is_pythons, mixtures, ufunc_of};
use super::{Builder, Flow};
use crate::interp::as_native;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Cond, IntOp, Opcode, Val};
use crate::runtime::{Args, Intrinsic, Native, Tag, TypeSet, Value};

impl Builder<'_> {
    /// Builds the call of `known` with a case for each mixture of types. `None` if it has nothing to do with typed scalars.
    pub(super) fn typed_call(&mut self, known: Value, callee: Val, args: &[Val]) -> Option<Flow> {
        let likely = self.likely_args(args);
        if let Some(ufunc) = known.as_object().and_then(|object| object.inner().ufunc()) {
            (args.len() == ufunc.inputs()).then_some(())?;
            let (cases, is_open) = self.loops_for(ufunc, &likely, |_| true);
            return Some(self.cases(cases, is_open, |this, (mixture, chosen)| {
                this.require_value(callee, known, Reason::Callee)?;
                this.apply_loop(chosen, &mixture, args, false)
            }));
        }
        let native =
            as_native(known).filter(|native| native.accepts(Args::positional(&vec![Value::NONE; args.len()])))?;
        let intrinsic = native.intrinsic?;
        let shows_types = match intrinsic {
            Intrinsic::Scalar(DType::UInt64)
                if let [big] = *args
                    && let Some(word) = self.as_unsigned_word(big) =>
            {
                return Some(self.speculate(|this| {
                    this.require_value(callee, known, Reason::Callee).and_then(|()| this.finish(word))
                }));
            }
            Intrinsic::Scalar(_) => true,
            _ if !likely.iter().any(|types| types.overlaps(TypeSet::TYPED)) => return None,
            Intrinsic::Abs | Intrinsic::Operator(_) | Intrinsic::DivMod | Intrinsic::Item | Intrinsic::Conjugate => {
                true
            }
            Intrinsic::Min { .. } | Intrinsic::Max { .. } => false,
            // With places, it rounds in NumPy's way and keeps the type.
            Intrinsic::Round if args.len() > 1 => return None,
            _ => as_plain_number(intrinsic, Tag::Float64).or(as_plain_number(intrinsic, Tag::Int64)).map(|_| false)?,
        };
        let (choices, numbers) = (every_choice(&likely)?, PLAIN_NUMBER | TypeSet::TYPED);
        let plan = |tags: &[Tag]| TypeSet::all_of(tags).is_within(numbers).then(|| shows_types.then(|| tags.to_vec()));
        let is_open = choices.iter().any(|tags| plan(tags).is_none());
        Some(self.cases(mixtures(&choices, plan), is_open, |this, (mixture, _)| {
            this.require_value(callee, known, Reason::Callee)?;
            let args = args.iter().zip(&mixture).map(|(&arg, &types)| this.operand(arg, types));
            let args = args.collect::<Flow<Vec<_>>>()?;
            if this.typed_intrinsic(native, intrinsic, &args)? { Ok(()) } else { this.call_native(native, &args) }
        }))
    }

    /// Gives whether it has finished the opcode. The type of each argument is one set of a mixture.
    fn typed_intrinsic(&mut self, native: &'static Native, intrinsic: Intrinsic, args: &[Val]) -> Flow<bool> {
        let types: Vec<TypeSet> = args.iter().map(|&arg| self.ty(arg)).collect();
        let tags: Vec<Tag> = types.iter().filter_map(|types| types.tags().last()).collect();
        let result = match (intrinsic, args) {
            (Intrinsic::Scalar(dtype), &[number]) if can_convert(tags[0], dtype) => {
                let parts = self.convert_number(number, types[0], dtype, false)?;
                Some(self.typed_number(dtype, parts))
            }
            _ if is_pythons(&tags) => None,
            (Intrinsic::Abs | Intrinsic::Operator(_) | Intrinsic::DivMod, _) => {
                let ufunc = match intrinsic {
                    Intrinsic::Operator(kind) => ufunc_of(kind),
                    Intrinsic::Abs => Some(Ufunc::Absolute),
                    _ => Some(Ufunc::Divmod),
                };
                let Some(chosen) = ufunc.and_then(|ufunc| Chosen::of(ufunc, &tags)) else { return Ok(false) };
                return self.apply_loop(chosen, &types, args, true).map(|()| true);
            }
            (Intrinsic::Item, &[number]) if tags[0] != Tag::Float16 => Some(self.plain_item(number, tags[0])?),
            (Intrinsic::Conjugate, &[number]) => match Chosen::of(Ufunc::Conjugate, &tags) {
                Some(chosen) if tags[0].dtype().is_some_and(DType::is_complex) => {
                    return self.apply_loop(chosen, &types, args, false).map(|()| true);
                }
                _ => Some(number),
            },
            (Intrinsic::Min { promotes: false }, [_, _, ..]) => self.typed_extreme(false, args)?,
            (Intrinsic::Max { promotes: false }, [_, _, ..]) => self.typed_extreme(true, args)?,
            _ => {
                let plain: Option<Vec<DType>> = tags.iter().map(|&tag| as_plain_number(intrinsic, tag)).collect();
                let Some(plain) = plain else { return Ok(false) };
                let mut numbers = Vec::new();
                for ((&arg, &types), dtype) in args.iter().zip(&types).zip(plain) {
                    numbers.push(self.convert_number(arg, types, dtype, true)?[0]);
                }
                return self.call_native(native, &numbers).map(|()| true);
            }
        };
        result.map_or(Ok(false), |result| self.finish(result).map(|()| true))
    }

    fn plain_item(&mut self, number: Val, tag: Tag) -> Flow<Val> {
        let plain = match tag.dtype().map(DType::kind) {
            Some(Kind::Bool) => DType::Bool,
            Some(Kind::Float) => DType::Float64,
            Some(Kind::Complex) => DType::Complex128,
            _ => DType::Int64,
        };
        let [re, im] = self.convert_number(number, tag.into(), plain, true)?;
        Ok(if plain.is_complex() { self.complex(re, im) } else { re })
    }

    /// `min` or `max`, where one type holds every argument as it is when compared with any other.
    fn typed_extreme(&mut self, is_max: bool, args: &[Val]) -> Flow<Option<Val>> {
        let all = args.iter().fold(TypeSet::EMPTY, |all, &arg| all | self.ty(arg));
        let words = INDEX - Tag::UInt64.into();
        let is_exact_single = |&arg: &Val| {
            let constant = self.graph.as_constant(arg).and_then(Value::as_number);
            self.ty(arg) == Tag::Float32.into() || constant.is_some_and(|number| f64::from(number as f32) == number)
        };
        let common = match all {
            _ if all.is_within(words) => DType::Int64,
            _ if all.is_within(words | TypeSet::DOUBLE) => DType::Float64,
            _ if args.iter().all(is_exact_single) => DType::Float32,
            _ if all == Tag::UInt64.into() => DType::UInt64,
            _ => return Ok(None),
        };
        let mut sizes = Vec::new();
        for &arg in args {
            sizes.push(match common {
                DType::Float64 => self.float_of(arg, true)?,
                _ => self.convert_number(arg, self.ty(arg), common, false)?[0],
            });
        }
        let mut best = (args[0], sizes[0]);
        for (&number, &size) in args.iter().zip(&sizes).skip(1) {
            let (less, more) = if is_max { (best.1, size) } else { (size, best.1) };
            let wins = self.test(if common == DType::UInt64 { Cond::Below } else { Cond::Lt }, less, more);
            let size = match common {
                DType::Int64 => self.int(if is_max { IntOp::Max } else { IntOp::Min }, best.1, size),
                _ => self.pure(Opcode::Select, &[wins, size, best.1]),
            };
            let number = match all.single() {
                Some(tag) => self.retag(tag, size),
                None => self.pure(Opcode::Select, &[wins, number, best.0]),
            };
            best = (number, size);
        }
        Ok(Some(best.0))
    }
}

/// The dtype of the plain number that a built-in treats just as it does this one.
fn as_plain_number(intrinsic: Intrinsic, tag: Tag) -> Option<DType> {
    use Intrinsic::*;
    let dtype = dtype_of(tag.into()).filter(|&dtype| dtype != DType::Float16 && !dtype.is_complex())?;
    Some(match (intrinsic, dtype.kind()) {
        (Bool, _) => DType::Bool,
        (Float | Math(_) | IeeeMath(_) | OfFloats | Complex, _)
        | (IsNan | IsInfinite | IsFinite, _)
        | (Int { parses: true } | Round | Floor | Ceil, Kind::Float) => DType::Float64,
        (Int { parses: true }, _) => DType::Int64,
        (Round | Range | Isqrt | Gcd | Chr | OfIntegers, Kind::Signed | Kind::Unsigned) => DType::Int64,
        _ => return None,
    })
}
