//! Translating a turn's instructions into those of a chunk.

use super::{CHUNK, LANES, Memory, Vectorizer};
use crate::jit::ir::field::{Access, Field, FieldKind};
use crate::jit::ir::loops::Stride;
use crate::jit::ir::memory::Effects;
use crate::jit::ir::repr::Repr;
use crate::jit::ir::{Cond, FloatOp, Inst, IntOp, Opcode, Val, VectorOp};
use crate::jit::passes::finite_checks::tested_by;

/// What a division or a root costs, in other instructions.
const SLOW_OPERATION: u32 = 8;

impl Vectorizer<'_> {
    fn operand(&mut self, value: Val) -> Option<[Val; 2]> {
        if let Some(number) = self.relabelled(value) {
            return self.operand(number);
        }
        if !self.vectors.contains_key(&value) {
            self.is_number(value).then_some(())?;
            let halves = match self.info.defines(value) {
                true => self.pack(value)?,
                false => [self.setup.compute(self.graph, Opcode::Vector(VectorOp::Splat), &[value]); 2],
            };
            self.vectors.insert(value, halves);
        }
        self.vectors.get(&value).copied()
    }

    /// The number, if `value` is one of the loop's that only gives it another tag.
    pub(super) fn relabelled(&self, value: Val) -> Option<Val> {
        let inst = &self.graph[value];
        let number = *inst.args.first().filter(|_| matches!(inst.op, Opcode::Retag(_)) && self.info.defines(value))?;
        matches!(
            (inst.repr, self.graph[number].repr),
            (Repr::F64, Repr::F64 | Repr::TaggedF64) | (Repr::Payload, Repr::I64)
        )
        .then_some(number)
    }

    fn is_in_lanes(&self, value: Val) -> bool {
        self.info.defines(value) && !self.offsets.contains_key(&value) && !self.scalars.contains_key(&value)
    }

    fn lanewise(&mut self, op: VectorOp, args: &[[Val; 2]]) -> [Val; 2] {
        [0, 1].map(|half| self.vector(op, &args.iter().map(|arg| arg[half]).collect::<Vec<_>>()))
    }

    /// Notes `value` if it is the counter plus something fixed.
    fn translate_index(&mut self, value: Val) -> Option<()> {
        let is_counted = |arg: &Val| !self.info.defines(*arg) || self.offsets.contains_key(arg);
        let follows_counter = self.info.stride(self.graph, value) == Some(Stride::Known(self.step));
        (follows_counter && self.graph[value].args.iter().all(is_counted)).then_some(())?;
        let offset = self.setup.evaluate(self.graph, self.info, value, &|_, graph, _| graph.constant(0));
        self.require_modest(offset);
        self.offsets.insert(value, offset);
        Some(())
    }

    pub(super) fn translate(&mut self, value: Val) -> Option<()> {
        let Inst { op, args, origin, .. } = self.graph[value].clone();
        self.setup.origin = origin.or(self.setup.origin);
        let vector_op = match (op, &args[..]) {
            (Opcode::Snapshot(_) | Opcode::Virtual(_) | Opcode::Pin, _) => return Some(()),
            // A loop over a list ends soon enough without one.
            (Opcode::Poll, _) if self.info.values(self.graph).any(|value| is_indexed(&self.graph[value])) => {
                return Some(());
            }
            (Opcode::Poll, _) => return self.poll(value),
            (Opcode::Store(field), &[variable, _]) if field.class.overlaps(Effects::NAMED) => {
                return (!self.info.defines(variable)).then(|| self.variable_stores.push(value));
            }
            (Opcode::IsFinite, _) => return Some(()),
            (Opcode::Guard, _) if let Some(number) = tested_by(self.graph, value) => {
                return self.require_finite(number);
            }
            _ if args.iter().any(|arg| self.carried.contains(arg)) => return self.defer(value),
            (Opcode::Retag(_), _) if self.relabelled(value).is_some() => return Some(()),
            (Opcode::Anchor, _) if self.graph[value].repr == Repr::Void => return Some(()),
            (Opcode::IntCompare(Cond::Below), &[index, _]) if self.offsets.contains_key(&index) => return Some(()),
            (Opcode::Guard, &[condition]) => return self.translate_guard(condition),
            (Opcode::Int(_) | Opcode::Checked(_), _) if self.translate_index(value).is_some() => return Some(()),
            (Opcode::IntToFloat, &[index]) if self.offsets.contains_key(&index) => {
                let floats = self.convert_index(index)?;
                self.vectors.insert(value, floats);
                return Some(());
            }
            (Opcode::IntToFloat, _) => return self.repeat(value),
            (Opcode::Int(_) | Opcode::Wrap(_), _) if !args.iter().any(|&arg| self.is_in_lanes(arg)) => {
                return self.repeat(value);
            }
            (Opcode::Load(field), &[buffer, index]) => {
                let places = self.access(field, buffer, index, false)?;
                let loaded = places.map(|(field, origin)| self.vector(VectorOp::Load(field), &[origin, self.position]));
                self.vectors.insert(value, loaded);
                return Some(());
            }
            (Opcode::Store(field), &[buffer, stored, index]) => {
                for ((field, origin), stored) in
                    self.access(field, buffer, index, true)?.into_iter().zip(self.operand(stored)?)
                {
                    let store =
                        self.graph.inst(Opcode::Vector(VectorOp::Store(field)), &[origin, stored, self.position]);
                    self.stores.push(Inst { origin: self.setup.origin, ..store });
                }
                return Some(());
            }
            (Opcode::Not, &[condition]) => {
                let fails = self.opposite(condition)?;
                self.vectors.insert(value, fails);
                return Some(());
            }
            (Opcode::Float(op), _) if op.has_vector_form() => VectorOp::Float(op),
            (Opcode::FloatCompare(cond), _) => VectorOp::FloatCompare(cond),
            (Opcode::IntCompare(cond), _) if cond.is_signed() => VectorOp::IntCompare(cond),
            (Opcode::Select, _) if self.graph[value].repr != Repr::Boxed => VectorOp::Select,
            (Opcode::Int(op) | Opcode::Checked(op), _) if op.has_vector_form() => VectorOp::Int(op),
            _ => return None,
        };
        let operands = args.iter().map(|&arg| self.operand(arg)).collect::<Option<Vec<_>>>()?;
        let result = self.lanewise(vector_op, &operands);
        self.gain += match vector_op {
            VectorOp::Float(FloatOp::Div | FloatOp::Sqrt) => SLOW_OPERATION,
            op => matches!(op, VectorOp::Float(_)).into(),
        };
        self.vectors.insert(value, result);
        if let (Opcode::Checked(op), &[a, b]) = (op, &operands[..]) {
            // Overflow shows in the signs: a sum differs from both operands, and a minuend from both the others.
            let (odd_one, others) = if op == IntOp::Add { (result, [a, b]) } else { (a, [b, result]) };
            let differences = others.map(|other| self.lanewise(VectorOp::Int(IntOp::Xor), &[odd_one, other]));
            let overflows = self.lanewise(VectorOp::Int(IntOp::And), &differences);
            self.failures.extend(overflows);
        }
        Some(())
    }

    fn require_finite(&mut self, number: Val) -> Option<()> {
        (self.graph[number].repr == Repr::F64).then_some(())?;
        if self.carried.contains(&number) {
            self.finite_in_chain.push(number);
        } else {
            let halves = self.operand(number)?;
            self.finite.extend(halves);
        }
        Some(())
    }

    /// One test serves the whole chunk: a sum is finite only if its terms are.
    pub(super) fn test_finiteness(&mut self) {
        let terms = std::mem::take(&mut self.finite).into_iter();
        if let Some(sum) = terms.reduce(|a, b| self.vector(VectorOp::Float(FloatOp::Add), &[a, b])) {
            // A product, because the adders are the busier units.
            let zero = self.graph.constant(0.0);
            let zeros = self.setup.compute(self.graph, Opcode::Vector(VectorOp::Splat), &[zero]);
            let zero_or_nan = self.vector(VectorOp::Float(FloatOp::Mul), &[sum, zeros]);
            let fails = self.vector(VectorOp::FloatCompare(Cond::Ne), &[zero_or_nan, zero_or_nan]);
            self.failures.push(fails);
        }
    }

    fn translate_guard(&mut self, condition: Val) -> Option<()> {
        if !self.info.defines(condition) {
            self.setup.require(self.graph, condition);
            return Some(());
        }
        if self.setup.require_throughout(self.graph, self.info, condition).is_some() {
            return Some(());
        }
        let fails = self.opposite(condition)?;
        self.failures.extend(fails);
        Some(())
    }

    fn opposite(&mut self, condition: Val) -> Option<[Val; 2]> {
        let (holds, ones) = (*self.vectors.get(&condition)?, self.graph.constant(-1));
        let ones = self.operand(ones)?;
        Some(self.lanewise(VectorOp::Int(IntOp::Xor), &[holds, ones]))
    }

    /// Where the two vectors of a chunk lie, having required that no earlier access interferes.
    fn access(&mut self, field: Field, buffer: Val, index: Val, is_store: bool) -> Option<[(Field, Val); 2]> {
        let offset =
            *self.offsets.get(&index).filter(|_| field.access == Access::Word && !self.info.defines(buffer))?;
        let (size, step) = (i64::from(field.access.size()), self.step);
        let bytes = self.before_with(IntOp::Mul, offset, size);
        let origin = self.setup.compute(self.graph, Opcode::Offset, &[buffer, bytes]);
        for earlier in 0..self.accesses.len() {
            let Memory { origin: other, is_store: other_is_store } = self.accesses[earlier];
            // How many bytes ahead of the load the store works.
            let (stored, loaded) = if is_store { (origin, other) } else { (other, origin) };
            let (ahead, behind) = if step > 0 { (stored, loaded) } else { (loaded, stored) };
            let [ahead, behind] =
                [ahead, behind].map(|address| self.setup.compute(self.graph, Opcode::Payload, &[address]));
            let lead = self.before(IntOp::Sub, ahead, behind);
            let nearest = match (other_is_store, is_store) {
                (false, false) => continue,
                (false, true) => size,
                (true, false) => 0,
                (true, true) => (1 - CHUNK) * size,
            };
            // The items of two ndarrays may overlap in part.
            let nearest = nearest - if field.kind == FieldKind::Element { size - 1 } else { 0 };
            self.require_window(Cond::NotBelow, lead, nearest, CHUNK * size - nearest);
        }
        self.accesses.push(Memory { origin, is_store });
        let lowest = if step > 0 { 0 } else { 1 - CHUNK };
        Some([0, LANES].map(|lane| (field.nth((lowest + lane) as i32), origin)))
    }
}

fn is_indexed(inst: &Inst) -> bool {
    matches!((inst.op, inst.args.len()), (Opcode::Load(_), 2) | (Opcode::Store(_), 3))
}
