//! Translating a turn's instructions into those of a chunk.

use super::{CHUNK, LANES, Memory, Vectorizer};
use crate::jit::ir::cfg::Loop;
use crate::jit::ir::field::{Access, Field};
use crate::jit::ir::memory::Effects;
use crate::jit::ir::{Cond, FloatOp, Inst, IntOp, Opcode, Val, VectorOp};
use crate::jit::passes::count::Count;

/// What a division or a root costs, in other instructions.
const SLOW_OPERATION: u32 = 8;

impl Vectorizer<'_> {
    fn operand(&mut self, value: Val) -> Option<[Val; 2]> {
        if !self.vectors.contains_key(&value) {
            self.is_number(value).then_some(())?;
            let halves = match self.inside.contains(&value) {
                true => self.pack(value)?,
                false => [self.emit(self.setup, Opcode::Vector(VectorOp::Splat), &[value]); 2],
            };
            self.vectors.insert(value, halves);
        }
        self.vectors.get(&value).copied()
    }

    fn is_in_lanes(&self, value: Val) -> bool {
        self.inside.contains(&value) && !self.offsets.contains_key(&value) && !self.scalars.contains_key(&value)
    }

    fn lanewise(&mut self, op: VectorOp, args: &[[Val; 2]]) -> [Val; 2] {
        [0, 1].map(|half| self.vector(op, &args.iter().map(|arg| arg[half]).collect::<Vec<_>>()))
    }

    /// Notes `value` if it is the counter plus something fixed.
    fn translate_index(&mut self, value: Val, op: IntOp, a: Val, b: Val) -> Option<()> {
        let (moving, fixed) = if self.inside.contains(&b) && op != IntOp::Sub { (b, a) } else { (a, b) };
        let offset = *self.offsets.get(&moving).filter(|_| !self.inside.contains(&fixed))?;
        self.require_modest(fixed);
        let offset = self.before(if op == IntOp::Sub { op } else { IntOp::Add }, offset, fixed);
        self.offsets.insert(value, offset);
        Some(())
    }

    pub(super) fn translate(&mut self, found: &Loop, value: Val) -> Option<()> {
        let Inst { op, args, origin, .. } = self.graph[value].clone();
        self.place = origin.or(self.place);
        let vector_op = match (op, &args[..]) {
            (Opcode::Snapshot(_) | Opcode::Virtual(_) | Opcode::Pin, _) => return Some(()),
            // A loop over a list ends soon enough without one.
            (Opcode::Poll, _) if found.values(self.graph).any(|value| is_indexed(&self.graph[value])) => {
                return Some(());
            }
            (Opcode::Poll, _) => return self.poll(found, value),
            (Opcode::Store(field), &[variable, _]) if field.class.overlaps(Effects::NAMED) => {
                return (!self.inside.contains(&variable)).then(|| self.variable_stores.push(value));
            }
            _ if args.iter().any(|arg| self.carried.contains(arg)) => return self.defer(value),
            (Opcode::Anchor, _) if self.graph[value].ty.is_empty() => return Some(()),
            (Opcode::IntCompare(Cond::Below), &[index, _]) if self.offsets.contains_key(&index) => return Some(()),
            (Opcode::Guard, &[condition]) => return self.translate_guard(condition),
            (
                Opcode::Int(op @ (IntOp::Add | IntOp::ExactAdd | IntOp::Sub))
                | Opcode::Checked(op @ (IntOp::Add | IntOp::Sub)),
                &[a, b],
            ) if self.translate_index(value, op, a, b).is_some() => return Some(()),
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
                    self.stores.push(Inst { origin: self.place, ..store });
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
            (Opcode::Select, _) if self.graph[value].ty.single().is_some() => VectorOp::Select,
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

    fn translate_guard(&mut self, condition: Val) -> Option<()> {
        if !self.inside.contains(&condition) {
            self.conditions.push(condition);
            return Some(());
        }
        if let Some(&[index, len]) = self.graph.made_by(condition, Opcode::IntCompare(Cond::Below))
            && !self.inside.contains(&len)
        {
            let (offset, Count { first, stop, step, .. }) = (*self.offsets.get(&index)?, self.count);
            let last = self.before_with(IntOp::Add, stop, -step);
            for end in [first, last] {
                let index = self.before(IntOp::Add, end, offset);
                self.require(Cond::Below, index, len);
            }
            self.require_modest(len);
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
            *self.offsets.get(&index).filter(|_| field.access == Access::Word && !self.inside.contains(&buffer))?;
        let (size, step) = (i64::from(field.access.size()), self.count.step);
        let bytes = self.before_with(IntOp::Mul, offset, size);
        let origin = self.emit(self.setup, Opcode::Offset, &[buffer, bytes]);
        for earlier in 0..self.accesses.len() {
            let Memory { origin: other, is_store: other_is_store } = self.accesses[earlier];
            // How many bytes ahead of the load the store works.
            let (stored, loaded) = if is_store { (origin, other) } else { (other, origin) };
            let (ahead, behind) = if step > 0 { (stored, loaded) } else { (loaded, stored) };
            let [ahead, behind] = [ahead, behind].map(|address| self.emit(self.setup, Opcode::Payload, &[address]));
            let lead = self.before(IntOp::Sub, ahead, behind);
            match (other_is_store, is_store) {
                (false, false) => {}
                (false, true) => self.require_window(Cond::NotBelow, lead, size, (CHUNK - 1) * size),
                (true, false) => self.require_window(Cond::NotBelow, lead, 0, CHUNK * size),
                (true, true) => self.require_window(Cond::NotBelow, lead, (1 - CHUNK) * size, (2 * CHUNK - 1) * size),
            }
        }
        self.accesses.push(Memory { origin, is_store });
        let lowest = if step > 0 { 0 } else { 1 - CHUNK };
        Some([0, LANES].map(|lane| (field.nth((lowest + lane) as i32), origin)))
    }
}

fn is_indexed(inst: &Inst) -> bool {
    matches!((inst.op, inst.args.len()), (Opcode::Load(_), 2) | (Opcode::Store(_), 3))
}
