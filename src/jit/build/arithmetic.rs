//! Arithmetic, specialised to the operand types. It mirrors `runtime::numeric`: where that gives up, this exits.

use hotloop_array::Ufunc;

use super::typed::{Chosen, Mixture, ufunc_of};
use super::{Builder, Flow};
use crate::bytecode::{Op, Reg};
use crate::jit::helpers::{self, Helper};
use crate::jit::ir::field::Field;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Cond, FloatOp, IntOp, Opcode, Val};
use crate::model::{self, Special};
use crate::runtime::code::Seen;
use crate::runtime::numeric::{MAX_EXACT_INT, bit_count};
use crate::runtime::{Gc, Shape, Tag, TypeSet, Value};
use crate::syntax::operators::{BinaryKind, BinaryOp, Conversion, Rules, UnaryKind, UnaryOp, Width};

const WHOLE: TypeSet = TypeSet::all_of(&[Tag::Bool, Tag::Int]);
const COMPLEX: TypeSet = TypeSet::of(Tag::Complex);
/// A constant power up to this is a chain of multiplications.
const MAX_UNROLLED_POWER: i64 = 8;

/// The types that one case of an operator takes its operands to have.
#[derive(Clone, Copy)]
pub enum Operands {
    Ints(TypeSet, TypeSet),
    /// At least one is a float.
    Floats(TypeSet, TypeSet),
}

impl Builder<'_> {
    /// The types that the site's first two operands have had.
    pub(super) fn seen_operands(&self) -> [TypeSet; 2] {
        self.place().seen_operands()
    }

    /// The types worth a case for a value at a site that has seen `seen`.
    pub(super) fn likely(&self, value: Val, seen: TypeSet) -> TypeSet {
        let known = self.ty(value);
        if known.overlaps(seen) || known.tags().count() > 2 { known & seen } else { known }
    }

    pub(super) fn likely_pair(&self, lhs: Val, rhs: Val) -> (TypeSet, TypeSet) {
        let [left, right] = self.seen_operands();
        (self.likely(lhs, left), self.likely(rhs, right))
    }

    /// The numeric cases that cover these types. Under the standard rules a boolean is an integer.
    pub(super) fn numeric_cases(rules: Rules, left: TypeSet, right: TypeSet) -> Vec<Operands> {
        let whole = if rules == Rules::Standard { WHOLE } else { TypeSet::INT };
        let (left_whole, right_whole) = (left & whole, right & whole);
        let cases = [
            Operands::Floats(left & TypeSet::FLOAT, right & (whole | TypeSet::FLOAT)),
            Operands::Ints(left_whole, right_whole),
            Operands::Floats(left_whole, right & TypeSet::FLOAT),
        ];
        let is_possible = |case: &Operands| {
            let (Operands::Ints(a, b) | Operands::Floats(a, b)) = case;
            !a.is_empty() && !b.is_empty()
        };
        cases.into_iter().filter(is_possible).collect()
    }

    /// What the operator gives for ordinary operands of the types that it has seen.
    pub(super) fn usual_result_types(&self) -> TypeSet {
        let [left, right] = self.seen_operands();
        let divides = matches!(self.place().op(), Op::Binary { op, .. } if op.kind == BinaryKind::Div);
        if divides { TypeSet::FLOAT } else { (left | right) & TypeSet::NUMBER }
    }

    /// A boolean, a double or an integer that fits a signed word, as a float. If `exact`, an integer must not be rounded.
    pub(super) fn float_of(&mut self, number: Val, exact: bool) -> Flow<Val> {
        let doubles = self.ty(number) & TypeSet::DOUBLE;
        if self.ty(number) == doubles {
            return Ok(self.retag(Tag::Float, number));
        }
        let (mut int, is_float) = (self.payload(number), self.pure(Opcode::HasType(doubles), &[number]));
        if exact {
            let zero = self.constant(0);
            int = self.pure(Opcode::Select, &[is_float, zero, int]);
            let shifted = self.int_with(IntOp::Add, int, MAX_EXACT_INT as i64);
            self.require_that(shifted, Cond::Below, 2 * MAX_EXACT_INT as i64 + 1, Reason::Domain)?;
        }
        let converted = self.pure(Opcode::IntToFloat, &[int]);
        if doubles.is_empty() {
            return Ok(converted);
        }
        let bits = self.payload(number);
        let float = self.pure(Opcode::FloatFromBits, &[bits]);
        Ok(self.pure(Opcode::Select, &[is_float, float, converted]))
    }

    pub(super) fn require_finite(&mut self, float: Val) -> Flow {
        let size = self.float(FloatOp::Abs, &[float]);
        self.require_that(size, Cond::Lt, f64::INFINITY, Reason::Domain)
    }

    pub(super) fn binary(&mut self, op: BinaryOp, lhs: Reg, rhs: Reg) -> Flow {
        enum Case {
            Typed(Mixture, Chosen),
            Numbers(Operands),
            Complex,
            Concat(Helper),
            Method(Gc<Shape>),
            Reflected(Gc<Shape>),
        }
        let operands = [self.get(lhs), self.get(rhs)];
        let (lhs, rhs) = self.unwrap_operands(operands, &model::binary_methods(op), &[TypeSet::NUMBER])?;
        let (left, right) = self.likely_pair(lhs, rhs);
        if self.is_wide(op, [(lhs, left), (rhs, right)]) {
            return self.speculate(|this| this.wide_binary(op.kind, lhs, rhs));
        }
        let [(typed_lhs, typed_left), (typed_rhs, typed_right)] = self.typed_pair(lhs, rhs);
        let (typed, lacks_typed) = self.typed_operator_cases(ufunc_of(op.kind), &[typed_left, typed_right]);
        let mut cases: Vec<_> = typed.into_iter().map(|(mixture, chosen)| Case::Typed(mixture, chosen)).collect();
        cases.extend(Self::numeric_cases(op.rules, left, right).into_iter().map(Case::Numbers));
        let mut covered = TypeSet::NUMBER | TypeSet::TYPED;
        if op.rules == Rules::Standard {
            covered = covered | WHOLE;
            if (left | right).contains(Tag::Complex)
                && matches!(op.kind, BinaryKind::Add | BinaryKind::Sub | BinaryKind::Mul | BinaryKind::Div)
            {
                let takes_double = left.contains(Tag::Complex) && right.contains(Tag::Float64);
                let has_plain_pair = !left.is_within(TypeSet::TYPED) && !right.is_within(TypeSet::TYPED);
                cases.extend(
                    (takes_double || has_plain_pair || left.is_empty() || right.is_empty()).then_some(Case::Complex),
                );
                covered = covered | COMPLEX;
            }
            let concat = match left.single().filter(|_| op.kind == BinaryKind::Add && left == right) {
                Some(Tag::Str) => Some(helpers::CONCAT),
                Some(Tag::List) if !op.in_place => Some(helpers::JOIN_LISTS),
                _ => None,
            };
            if let Some(helper) = concat {
                cases.push(Case::Concat(helper));
                covered = covered | left;
            }
            cases.extend(self.seen_shapes(lhs).into_iter().map(Case::Method));
            if left.overlaps(TypeSet::NUMBER) && right.contains(Tag::Instance) {
                cases.extend(self.argument_shapes().into_iter().map(Case::Reflected));
                covered = covered | Tag::Instance.into();
            }
        }
        let is_open = !(left == Tag::Instance.into() || (typed_left | typed_right).is_within(covered))
            || lacks_typed
            || self.place().feedback().has_many_targets.get()
            || self.place().site().results.get().contains(Tag::BigInt);
        self.cases(cases, is_open, |this, case| {
            let result = match case {
                Case::Typed(mixture, chosen) => {
                    return this.apply_loop(chosen, &mixture, &[typed_lhs, typed_rhs], true);
                }
                Case::Numbers(Operands::Ints(left, right)) => {
                    let (a, b) = (this.operand(lhs, left)?, this.operand(rhs, right)?);
                    this.int_binary(op, a, b)?
                }
                Case::Numbers(Operands::Floats(left, right)) => {
                    let (a, b) = (this.operand(lhs, left)?, this.operand(rhs, right)?);
                    let (a, b) = (this.float_of(a, false)?, this.float_of(b, false)?);
                    this.float_binary(op, a, b)?
                }
                Case::Complex => this.complex_binary(op.kind, [(lhs, left), (rhs, right)])?,
                Case::Concat(helper) => {
                    let args = [this.operand(lhs, left)?, this.operand(rhs, right)?];
                    Some(this.try_helper(helper, &args, Reason::Domain)?)
                }
                // The number's own method may take what the instance wraps.
                Case::Reflected(shape) if shape.class.wraps.get().is_some() => {
                    this.require_shape(rhs, shape)?;
                    None
                }
                Case::Reflected(shape) => {
                    let operands = [rhs, this.operand(lhs, left & TypeSet::NUMBER)?];
                    let [_, reflected, _] = model::binary_methods(op);
                    return this.call_operator(shape, &[reflected], &operands, TypeSet::ANY - Tag::Marker.into());
                }
                Case::Method(shape) => {
                    let [plain, _, in_place] = model::binary_methods(op);
                    let names: &[_] = if op.in_place { &[in_place, plain] } else { &[plain] };
                    return this.call_operator(shape, names, &[lhs, rhs], TypeSet::ANY - Tag::Marker.into());
                }
            };
            match result {
                Some(result) => this.finish(result),
                None => this.step(),
            }
        })
    }

    /// `None` if the operation has no expansion.
    pub(super) fn int_binary(&mut self, op: BinaryOp, lhs: Val, rhs: Val) -> Flow<Option<Val>> {
        let (a, b) = (self.payload(lhs), self.payload(rhs));
        let (is_unbounded, is_unsigned) = (op.width == Width::Unbounded, op.width == Width::U64);
        let int_op = match op.kind {
            BinaryKind::Add => IntOp::Add,
            BinaryKind::Sub => IntOp::Sub,
            BinaryKind::Mul => IntOp::Mul,
            BinaryKind::And => IntOp::And,
            BinaryKind::Or => IntOp::Or,
            BinaryKind::Xor => IntOp::Xor,
            BinaryKind::Shl => IntOp::Shl,
            BinaryKind::Shr if is_unsigned => IntOp::UnsignedShr,
            BinaryKind::Shr => IntOp::Shr,
            BinaryKind::FloorDiv | BinaryKind::TruncDiv if is_unsigned => IntOp::UnsignedDiv,
            BinaryKind::FloorMod | BinaryKind::TruncMod if is_unsigned => IntOp::UnsignedMod,
            BinaryKind::FloorDiv => IntOp::FloorDiv,
            BinaryKind::FloorMod => IntOp::FloorMod,
            BinaryKind::TruncDiv => IntOp::TruncDiv,
            BinaryKind::TruncMod => IntOp::TruncMod,
            BinaryKind::Div => {
                if !op.ieee {
                    self.require_that(b, Cond::Ne, 0, Reason::Domain)?;
                }
                let operands = [self.float_of(a, !op.ieee)?, self.float_of(b, !op.ieee)?];
                return Ok(Some(self.float(FloatOp::Div, &operands)));
            }
            BinaryKind::Pow if is_unbounded || op.width == Width::I64 => return self.int_power(a, b).map(Some),
            BinaryKind::Pow | BinaryKind::MatMul => return Ok(None),
        };
        Ok(Some(match int_op {
            IntOp::Add | IntOp::Sub | IntOp::Mul if is_unbounded => self.checked(int_op, a, b)?,
            IntOp::And | IntOp::Or | IntOp::Xor => {
                let result = self.int(int_op, a, b);
                match (self.ty(lhs), self.ty(rhs)) {
                    (TypeSet::BOOL, TypeSet::BOOL) => self.test_with(Cond::Ne, result, 0),
                    (left, right) if (left & right).contains(Tag::Bool) => return Ok(None),
                    _ => result,
                }
            }
            IntOp::Shl | IntOp::Shr | IntOp::UnsignedShr => {
                self.require_that(b, Cond::Below, i64::from(bit_count(op.width)), Reason::Domain)?;
                let result = self.int(int_op, a, b);
                if int_op == IntOp::Shl && is_unbounded {
                    let restored = self.int(IntOp::Shr, result, b);
                    self.require_equal(restored, a, Reason::Overflow)?;
                }
                self.pure(Opcode::Wrap(op.width), &[result])
            }
            _ if int_op.divides() => {
                self.require_that(b, if is_unsigned { Cond::Ne } else { Cond::Gt }, 0, Reason::Domain)?;
                // A test of the sign is off the critical path, which correcting for it is not.
                let is_shift = self.graph.as_int(b).is_some_and(|known| known.count_ones() == 1)
                    && matches!(int_op, IntOp::FloorDiv | IntOp::FloorMod);
                let place = self.place();
                let site = place.site();
                if site.seen.get().has(Seen::INTS)
                    && !site.seen.get().has(Seen::NEGATIVE)
                    && self.place().feedback().failures.get() == 0
                    && !is_shift
                    && !is_unsigned
                {
                    self.require_that(a, Cond::Ge, 0, Reason::Domain)?;
                }
                self.int(int_op, a, b)
            }
            _ => {
                let result = self.int(int_op, a, b);
                self.pure(Opcode::Wrap(op.width), &[result])
            }
        }))
    }

    fn int_power(&mut self, base: Val, exponent: Val) -> Flow<Val> {
        match self.graph.as_int(exponent) {
            Some(count @ 1..=MAX_UNROLLED_POWER) => {
                (1..count).try_fold(base, |power, _| self.checked(IntOp::Mul, power, base))
            }
            _ => self.try_helper(helpers::INT_POWER, &[base, exponent], Reason::Overflow),
        }
    }

    pub(super) fn float_binary(&mut self, op: BinaryOp, a: Val, b: Val) -> Flow<Option<Val>> {
        let divides =
            matches!(op.kind, BinaryKind::Div | BinaryKind::FloorDiv | BinaryKind::FloorMod | BinaryKind::TruncMod);
        if divides && !op.ieee {
            self.require_that(b, Cond::Ne, 0.0, Reason::Domain)?;
        }
        Ok(Some(match op.kind {
            BinaryKind::Add => self.float(FloatOp::Add, &[a, b]),
            BinaryKind::Sub => self.float(FloatOp::Sub, &[a, b]),
            BinaryKind::Mul => self.float(FloatOp::Mul, &[a, b]),
            BinaryKind::Div => self.float(FloatOp::Div, &[a, b]),
            BinaryKind::FloorDiv => self.helper(helpers::FLOOR_DIV, &[a, b]),
            BinaryKind::FloorMod => self.helper(helpers::FLOOR_MOD, &[a, b]),
            BinaryKind::TruncMod => self.helper(helpers::TRUNC_MOD, &[a, b]),
            BinaryKind::Pow => {
                let power = match self.graph.as_constant(b).and_then(Value::as_float) {
                    Some(2.0) => self.float(FloatOp::Square, &[a]),
                    Some(0.5) => self.float(FloatOp::Root, &[a]),
                    _ => self.helper(helpers::POWER, &[a, b]),
                };
                if !op.ieee {
                    self.require_finite(power)?;
                }
                power
            }
            _ => return Ok(None),
        }))
    }

    /// A real operand becomes a complex number first, as in CPython 3.11, which decides the signs of zeros.
    fn complex_binary(&mut self, kind: BinaryKind, operands: [(Val, TypeSet); 2]) -> Flow<Option<Val>> {
        let mut parts = Vec::new();
        for (value, likely) in operands {
            if likely.contains(Tag::Complex) {
                let value = self.operand(value, COMPLEX)?;
                parts.extend([self.load(Field::REAL, value), self.load(Field::IMAGINARY, value)]);
            } else {
                // The first operand is complex if it has a say in the second, and then it takes a `float64` for a float.
                let doubles = if parts.is_empty() { TypeSet::EMPTY } else { likely & TypeSet::DOUBLE };
                let value = self.operand(value, TypeSet::NUMBER | doubles)?;
                parts.extend([self.float_of(value, false)?, self.constant(0.0)]);
            }
        }
        let [a, b, c, d] = parts[..] else { unreachable!("each operand has two parts") };
        let (re, im) = if kind == BinaryKind::Div {
            self.complex_quotient([a, b], [c, d])?
        } else if kind == BinaryKind::Mul {
            let [ac, bd, ad, bc] = [[a, c], [b, d], [a, d], [b, c]].map(|pair| self.float(FloatOp::Mul, &pair));
            (self.float(FloatOp::Sub, &[ac, bd]), self.float(FloatOp::Add, &[ad, bc]))
        } else {
            let op = if kind == BinaryKind::Add { FloatOp::Add } else { FloatOp::Sub };
            (self.float(op, &[a, c]), self.float(op, &[b, d]))
        };
        Ok(Some(self.complex(re, im)))
    }

    /// Smith's method, as `Complex::checked_div`. Its two branches differ only in which parts play which role.
    fn complex_quotient(&mut self, [a, b]: [Val; 2], [c, d]: [Val; 2]) -> Flow<(Val, Val)> {
        let sizes = [c, d].map(|part| self.float(FloatOp::Abs, &[part]));
        let total = self.float(FloatOp::Add, &sizes);
        self.require_that(total, Cond::Gt, 0.0, Reason::Domain)?;
        let is_flat = self.test(Cond::Ge, sizes[0], sizes[1]);
        let [large, small, first, second] =
            [[c, d], [d, c], [a, b], [b, a]].map(|[yes, no]| self.pure(Opcode::Select, &[is_flat, yes, no]));
        let ratio = self.float(FloatOp::Div, &[small, large]);
        let [small, scaled_first, scaled_second] =
            [small, first, second].map(|part| self.float(FloatOp::Mul, &[part, ratio]));
        let (scale, re) =
            (self.float(FloatOp::Add, &[large, small]), self.float(FloatOp::Add, &[first, scaled_second]));
        let [flat, steep] =
            [[second, scaled_first], [scaled_first, second]].map(|pair| self.float(FloatOp::Sub, &pair));
        let im = self.pure(Opcode::Select, &[is_flat, flat, steep]);
        Ok((self.float(FloatOp::Div, &[re, scale]), self.float(FloatOp::Div, &[im, scale])))
    }

    pub(super) fn unary(&mut self, op: UnaryOp, src: Reg) -> Flow {
        let value = self.get(src);
        let likely = self.likely(value, self.seen_operands()[0]);
        if let (&[shape], Rules::Standard, Some(Tag::Instance)) =
            (&self.seen_shapes(value)[..], op.rules, likely.single())
        {
            let name = [Special::Neg, Special::Pos, Special::Invert][op.kind as usize];
            return self.speculate(|this| this.call_operator(shape, &[name], &[value], TypeSet::ANY));
        }
        let covered = if op.kind == UnaryKind::Invert { TypeSet::INT } else { TypeSet::NUMBER };
        let ufunc = [Ufunc::Negative, Ufunc::Positive, Ufunc::Invert][op.kind as usize];
        let covered = (likely & TypeSet::TYPED)
            .tags()
            .filter(|&tag| Chosen::of(ufunc, &[tag]).is_some())
            .fold(covered, |all, tag| all | tag.into());
        self.cases((likely & covered).tags().collect(), !likely.is_within(covered), |this, tag| {
            if let Some(chosen) = tag.dtype().and_then(|_| Chosen::of(ufunc, &[tag])) {
                return this.apply_loop(chosen, &[tag.into()], &[value], true);
            }
            let value = this.operand(value, tag)?;
            let (kind, left) = match op.kind {
                UnaryKind::Pos => return this.finish(value),
                UnaryKind::Neg if tag == Tag::Float => {
                    let negated = this.float(FloatOp::Neg, &[value]);
                    return this.finish(negated);
                }
                UnaryKind::Neg => (BinaryKind::Sub, this.constant(0)),
                UnaryKind::Invert => (BinaryKind::Xor, this.constant(-1)),
            };
            let result = this.int_binary(BinaryOp::custom(kind, op.width), left, value)?.expect("integers have both");
            let result = this.pure(Opcode::Wrap(op.width), &[result]);
            this.finish(result)
        })
    }

    pub(super) fn convert(&mut self, conversion: Conversion, src: Reg) -> Flow {
        let value = self.get(src);
        let likely = self.likely(value, self.seen_operands()[0]);
        let covered = WHOLE | TypeSet::FLOAT;
        self.cases((likely & covered).tags().collect(), !likely.is_within(covered), |this, tag| {
            let value = this.operand(value, tag)?;
            let result = match conversion {
                Conversion::ToFloat => this.float_of(value, false)?,
                Conversion::ToFloat32 => {
                    // An integer that a double cannot hold would be rounded twice.
                    let float = this.float_of(value, true)?;
                    this.float(FloatOp::Single, &[float])
                }
                Conversion::ToInt(width) if tag == Tag::Float => this.pure(Opcode::FloatToInt(width), &[value]),
                Conversion::ToInt(width) => {
                    let int = this.payload(value);
                    this.pure(Opcode::Wrap(width), &[int])
                }
            };
            this.finish(result)
        })
    }
}
