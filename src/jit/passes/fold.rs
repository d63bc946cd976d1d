//! What can be said of one instruction by looking at its arguments. The builder and `simplify` both use it.
//!
//! Invariant: a float rule holds for every value, negative zero, infinities and NaNs included.

use crate::jit::ir::field::Field;
use crate::jit::ir::memory::Effects;
use crate::jit::ir::repr::Repr;
use crate::jit::ir::{Cond, FloatOp, Graph, Inst, IntOp, Opcode, Val};
use crate::runtime::{Tag, TypeSet, Value, View, numeric};
use crate::syntax::operators::Width;

pub enum Folded {
    Unchanged,
    /// The instruction was changed in place, and may fold further.
    Rewritten,
    Value(Val),
    /// A guard without a value that cannot fail.
    Passes,
    /// Nothing after it can run.
    Fails,
}

/// Folds an instruction until it changes no more. The outcome is never `Rewritten`.
pub fn settle(graph: &mut Graph, inst: &mut Inst) -> Folded {
    loop {
        inst.set_type(graph.infer(inst));
        match fold(graph, inst) {
            Folded::Rewritten => {}
            other => return other,
        }
    }
}

fn constant(graph: &mut Graph, value: impl Into<Value>) -> Folded {
    Folded::Value(graph.constant(value))
}

fn rewrite(inst: &mut Inst, op: Opcode, args: &[Val]) -> Folded {
    (inst.op, inst.args) = (op, args.into());
    Folded::Rewritten
}

fn rewrite_with(graph: &mut Graph, inst: &mut Inst, op: Opcode, first: Val, second: impl Into<Value>) -> Folded {
    let second = graph.constant(second);
    rewrite(inst, op, &[first, second])
}

fn fold(graph: &mut Graph, inst: &mut Inst) -> Folded {
    let Some(&first) = inst.args.first() else { return Folded::Unchanged };
    let (known, ty) = (graph.as_constant(first), graph[first].ty);
    match (inst.op, known.map(Value::view)) {
        (Opcode::Int(op) | Opcode::Checked(op) | Opcode::Fits(op), _) => arithmetic(graph, inst, op),
        (Opcode::Wrap(Width::I64 | Width::U64 | Width::Unbounded), _) => Folded::Value(first),
        (Opcode::Wrap(width), Some(View::Int(int))) => constant(graph, numeric::wrap(int, width)),
        (Opcode::Float(op), _) => float_arithmetic(graph, inst, op),
        (Opcode::IntToFloat, Some(View::Int(int))) => constant(graph, int as f64),
        (Opcode::FloatFromBits, _) => match graph.made_by(first, Opcode::Payload) {
            Some(&[float]) if graph[float].ty == TypeSet::FLOAT => Folded::Value(float),
            _ => Folded::Unchanged,
        },
        (Opcode::IsFinite, Some(View::Float(float))) => constant(graph, float.is_finite()),
        (Opcode::Retag(tag), _) if ty == tag.into() => Folded::Value(first),
        (Opcode::Retag(tag), _) if let Some(number) = known.and_then(|known| known.retagged(tag)) => {
            constant(graph, number)
        }
        (Opcode::Retag(_) | Opcode::Payload, _) if matches!(graph[first].op, Opcode::Retag(_)) => {
            rewrite(inst, inst.op, &graph[first].args)
        }
        (Opcode::Retag(Tag::Int), _) => rewrite(inst, Opcode::Payload, &[first]),
        (Opcode::Payload, _) if let Some(int) = known.and_then(|known| known.retagged(Tag::Int)) => {
            constant(graph, int)
        }
        (Opcode::IntCompare(cond) | Opcode::FloatCompare(cond), _) => comparison(graph, inst, cond),
        (Opcode::Not, Some(View::Bool(known))) => constant(graph, !known),
        (Opcode::Not, _) => match graph[first].op {
            Opcode::Not => Folded::Value(graph[first].args[0]),
            Opcode::IntCompare(cond) => rewrite(inst, Opcode::IntCompare(cond.opposite()), &graph[first].args),
            _ => Folded::Unchanged,
        },
        (Opcode::Select, Some(View::Bool(known))) => Folded::Value(inst.args[if known { 1 } else { 2 }]),
        (Opcode::Select, _) if inst.args[1] == inst.args[2] => Folded::Value(inst.args[1]),
        (Opcode::Payload, _) if graph[first].repr == Repr::I64 => Folded::Value(first),
        (Opcode::Offset, _) if graph.as_int(inst.args[1]) == Some(0) => Folded::Value(first),

        (Opcode::Payload, _) if ty == Tag::None.into() => constant(graph, 0),
        (Opcode::Identical, _) => identity(graph, inst),
        (Opcode::HasType(types), _) if ty.is_within(types) || !ty.overlaps(types) => {
            constant(graph, ty.overlaps(types))
        }
        (Opcode::Narrow(types) | Opcode::GuardType(types), _) if !ty.overlaps(types) => Folded::Fails,
        (Opcode::Narrow(types) | Opcode::GuardType(types), _) if ty.is_within(types) => Folded::Value(first),
        (Opcode::Anchor, _) if known.is_some() || matches!(graph[first].op, Opcode::Alloc(_)) => Folded::Value(first),
        (Opcode::Guard, Some(View::Bool(holds))) => {
            if holds {
                Folded::Passes
            } else {
                Folded::Fails
            }
        }
        (Opcode::Load(field), _) => load(graph, inst, field),
        (Opcode::Store(field), _) => match inst.args.get(2).and_then(|&index| at_constant_index(graph, field, index)) {
            Some(field) => rewrite(inst, Opcode::Store(field), &[first, inst.args[1]]),
            None => Folded::Unchanged,
        },
        _ => Folded::Unchanged,
    }
}

/// The result and whether it wrapped; `None` for operands that a guard would have turned away.
pub fn evaluate(op: IntOp, a: i64, b: i64) -> Option<(i64, bool)> {
    let shift = || u32::try_from(b).ok().filter(|&count| count < 64);
    let exact = match op {
        IntOp::Add | IntOp::ExactAdd => return Some(a.overflowing_add(b)),
        IntOp::Sub => return Some(a.overflowing_sub(b)),
        IntOp::Mul => return Some(a.overflowing_mul(b)),
        IntOp::MulHigh => ((i128::from(a) * i128::from(b)) >> 64) as i64,
        IntOp::And => a & b,
        IntOp::Or => a | b,
        IntOp::Xor => a ^ b,
        IntOp::Shl => a << shift()?,
        IntOp::Shr => a >> shift()?,
        IntOp::UnsignedShr => (a as u64 >> shift()?) as i64,
        IntOp::FloorDiv => numeric::floor_div(a, b)?,
        IntOp::FloorMod => numeric::floor_mod(a, b)?,
        IntOp::TruncDiv | IntOp::PositiveDiv => a.checked_div(b)?,
        IntOp::TruncMod | IntOp::PositiveMod => a.checked_rem(b)?,
        IntOp::UnsignedDiv => (a as u64).checked_div(b as u64)? as i64,
        IntOp::UnsignedMod => (a as u64).checked_rem(b as u64)? as i64,
        IntOp::Min => a.min(b),
        IntOp::Max => a.max(b),
    };
    Some((exact, false))
}

fn arithmetic(graph: &mut Graph, inst: &mut Inst, op: IntOp) -> Folded {
    let (a, b) = (inst.args[0], inst.args[1]);
    let with = |op| match inst.op {
        Opcode::Checked(_) => Opcode::Checked(op),
        Opcode::Fits(_) => Opcode::Fits(op),
        _ => Opcode::Int(op),
    };
    let known = match (graph.as_int(a), graph.as_int(b)) {
        (Some(a), Some(b)) => {
            return match (evaluate(op, a, b), inst.op) {
                (None, _) => Folded::Unchanged,
                (Some((_, wrapped)), Opcode::Fits(_)) => constant(graph, !wrapped),
                (Some((_, true)), Opcode::Checked(_)) => Folded::Fails,
                (Some((result, _)), _) => constant(graph, result),
            };
        }
        _ if a == b && inst.op == Opcode::Int(IntOp::Sub) => return constant(graph, 0),
        (Some(_), None) if op.commutes() => return rewrite(inst, inst.op, &[b, a]),
        (_, Some(0)) if matches!(inst.op, Opcode::Fits(_)) => return constant(graph, true),
        (_, Some(known)) if !matches!(inst.op, Opcode::Fits(_)) => known,
        _ => return Folded::Unchanged,
    };
    let is_power_of_two = known > 0 && known.count_ones() == 1;
    use IntOp::*;
    match (op, known) {
        (Add | ExactAdd | Sub | Or | Xor | Shl | Shr | UnsignedShr, 0) | (Mul, 1) | (And, -1) => Folded::Value(a),
        (Mul | And, 0) => Folded::Value(b),
        (Sub, _) if known != i64::MIN => rewrite_with(graph, inst, with(Add), a, -known),
        (Mul, _) if is_power_of_two && inst.op == Opcode::Int(Mul) => {
            rewrite_with(graph, inst, with(Shl), a, i64::from(known.trailing_zeros()))
        }
        (FloorDiv | PositiveDiv, _) if is_power_of_two => {
            rewrite_with(graph, inst, with(Shr), a, i64::from(known.trailing_zeros()))
        }
        (FloorMod | PositiveMod | UnsignedMod, _) if is_power_of_two => {
            rewrite_with(graph, inst, with(And), a, known - 1)
        }
        _ => Folded::Unchanged,
    }
}

fn float_arithmetic(graph: &mut Graph, inst: &mut Inst, op: FloatOp) -> Folded {
    let known = |index: usize| graph.as_constant(*inst.args.get(index)?)?.as_float();
    let result = match (op, known(0), known(1)) {
        (FloatOp::Add, Some(a), Some(b)) => numeric::float_add(a, b),
        (FloatOp::Sub, Some(a), Some(b)) => a - b,
        (FloatOp::Mul, Some(a), Some(b)) => numeric::float_mul(a, b),
        (FloatOp::Div, Some(a), Some(b)) => a / b,
        (FloatOp::Neg, Some(a), _) => -a,
        (FloatOp::Abs, Some(a), _) => a.abs(),
        (FloatOp::Sqrt, Some(a), _) => a.sqrt(),
        (FloatOp::Mul, Some(2.0), _) => return rewrite(inst, Opcode::Float(FloatOp::Add), &[inst.args[1]; 2]),
        (FloatOp::Mul, _, Some(2.0)) => return rewrite(inst, Opcode::Float(FloatOp::Add), &[inst.args[0]; 2]),
        // The reciprocal of a power of two is exact.
        (FloatOp::Div, _, Some(b)) if b.to_bits() << 12 == 0 && b.is_normal() && b.recip().is_normal() => {
            return rewrite_with(graph, inst, Opcode::Float(FloatOp::Mul), inst.args[0], b.recip());
        }
        _ => return Folded::Unchanged,
    };
    constant(graph, result)
}

fn comparison(graph: &mut Graph, inst: &mut Inst, cond: Cond) -> Folded {
    let (a, b) = (inst.args[0], inst.args[1]);
    let order = match (graph.as_constant(a).map(Value::view), graph.as_constant(b).map(Value::view)) {
        (Some(View::Int(a)), Some(View::Int(b))) if cond.swapped().is_none() => Some((a as u64).cmp(&(b as u64))),
        (Some(View::Int(a)), Some(View::Int(b))) => Some(a.cmp(&b)),
        (Some(View::Float(a)), Some(View::Float(b))) => a.partial_cmp(&b),
        _ if a == b && graph[a].ty == TypeSet::INT => Some(std::cmp::Ordering::Equal),
        (Some(View::Int(_)), None) if let Some(swapped) = cond.swapped() => {
            return rewrite(inst, Opcode::IntCompare(swapped), &[b, a]);
        }
        (None, Some(View::Float(0.0))) if let Some(&[int]) = graph.made_by(a, Opcode::IntToFloat) => {
            return rewrite_with(graph, inst, Opcode::IntCompare(cond), int, 0);
        }
        (None, Some(View::Int(0))) if matches!(cond, Cond::Eq | Cond::Ne) => {
            return match graph.made_by(a, Opcode::Payload) {
                Some(&[flag]) if graph[flag].ty == TypeSet::BOOL && cond == Cond::Ne => Folded::Value(flag),
                Some(&[flag]) if graph[flag].ty == TypeSet::BOOL => rewrite(inst, Opcode::Not, &[flag]),
                _ => Folded::Unchanged,
            };
        }
        _ => return Folded::Unchanged,
    };
    let holds = order.map_or(cond == Cond::Ne, |order| match cond {
        Cond::Eq => order.is_eq(),
        Cond::Ne => order.is_ne(),
        Cond::Lt | Cond::Below => order.is_lt(),
        Cond::Le => order.is_le(),
        Cond::Gt => order.is_gt(),
        Cond::Ge | Cond::NotBelow => order.is_ge(),
    });
    constant(graph, holds)
}

fn identity(graph: &mut Graph, inst: &mut Inst) -> Folded {
    let (a, b) = (inst.args[0], inst.args[1]);
    let is_distinct = |value: Val| matches!(graph[value].op, Opcode::Const(_) | Opcode::Alloc(_));
    let none = TypeSet::of(Tag::None);
    if a == b || !graph[a].ty.overlaps(graph[b].ty) || (is_distinct(a) && is_distinct(b)) {
        constant(graph, a == b)
    } else if let Some(other) =
        [(a, b), (b, a)].into_iter().find_map(|(this, other)| (graph[this].ty == none).then_some(other))
    {
        rewrite(inst, Opcode::HasType(none), &[other])
    } else {
        Folded::Unchanged
    }
}

fn at_constant_index(graph: &Graph, field: Field, index: Val) -> Option<Field> {
    let index = graph.as_int(index).filter(|index| (0..1 << 20).contains(index))?;
    (field != Field::CHARACTER).then(|| field.nth(index as i32))
}

fn load(graph: &mut Graph, inst: &mut Inst, field: Field) -> Folded {
    let object = inst.args[0];
    if let Some(&index) = inst.args.get(1) {
        return at_constant_index(graph, field, index)
            .map_or(Folded::Unchanged, |field| rewrite(inst, Opcode::Load(field), &[object]));
    }
    if field.class != Effects::NONE {
        return Folded::Unchanged;
    }
    match graph[object].op {
        Opcode::Alloc(layout) => {
            let layout = &graph.layouts[layout as usize];
            match (layout.header_field(field), layout.position(field).map(|position| graph[object].args[position])) {
                (Some(known), _) => constant(graph, known),
                (_, Some(value)) if graph[value].ty.is_within(field.ty) => Folded::Value(value),
                _ => Folded::Unchanged,
            }
        }
        Opcode::Load(Field::CHARACTER) if field == Field::STR_LEN || field == Field::STR_BYTES => constant(graph, 1),
        Opcode::Const(known) => match (known.0.view(), field) {
            (View::Function(function), Field::CODE) => Folded::Value(graph.address(function.code.address())),
            _ => match read_constant(known.0, field).filter(|value| field.ty.contains(value.tag())) {
                Some(value) => constant(graph, value),
                None => Folded::Unchanged,
            },
        },
        _ => Folded::Unchanged,
    }
}

/// A field that never changes, of an object that exists already.
fn read_constant(object: Value, field: Field) -> Option<Value> {
    let position = |first: Field| {
        let index = (field.offset - first.offset) / first.access.size();
        (field.kind == first.kind).then_some(index as usize)
    };
    Some(match (object.view(), field) {
        (_, Field::VARIANT) => i64::from(object.header()?.variant()).into(),
        (_, Field::FLAVOR) => i64::from(object.header()?.flavor()).into(),
        (View::Str(text), Field::STR_LEN) => i64::from(text.char_len).into(),
        (View::Str(text), Field::STR_BYTES) => i64::from(text.byte_len).into(),
        (View::Complex128(number), Field::REAL) => number.re.into(),
        (View::Complex128(number), Field::IMAGINARY) => number.im.into(),
        (View::Complex(number), Field::REAL) => number.re.into(),
        (View::Complex(number), Field::IMAGINARY) => number.im.into(),
        (View::Hybrid(hybrid), Field::SEQUENCE) => hybrid.sequence.into(),
        (View::Tuple(tuple), Field::TUPLE_LEN) => (tuple.len() as i64).into(),
        (View::Tuple(tuple), _) => *tuple.items().get(position(Field::PART)?)?,
        (View::Range(range), _) => *[range.start, range.stop, range.step].get(position(Field::PART)?)?,
        (View::Method(method), _) => *[method.function, method.receiver].get(position(Field::PART)?)?,
        (View::Function(function), _) => *function.operands().get(position(Field::OPERAND)?)?,
        _ => return None,
    })
}
