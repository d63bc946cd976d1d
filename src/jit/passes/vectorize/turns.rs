//! The parts of a chunk that are done one turn at a time: integer arithmetic on the counter, and whatever is carried from
//! each turn to the next, such as a sum.

use rustc_hash::FxHashMap;

use super::{CHUNK, LANES, Vectorizer};

use crate::jit::ir::repr::Repr;
use crate::jit::ir::{Block, FloatOp, Inst, IntOp, Opcode, Val, VectorOp};
use crate::jit::passes::finite_checks::stays_infinite;
use crate::runtime::Tag;

/// A value in each turn of a chunk, in the order of the turns.
pub type Turns = [Val; CHUNK as usize];

impl Vectorizer<'_> {
    /// The lanes lie in the order of memory. This maps a turn to its lane, and back.
    pub(super) fn mirror(&self, index: usize) -> usize {
        if self.step > 0 { index } else { CHUNK as usize - 1 - index }
    }

    pub(super) fn turns(&mut self, value: Val) -> Option<Turns> {
        if !self.info.defines(value) {
            return Some([value; _]);
        }
        if let Some(&known) = self.scalars.get(&value) {
            return Some(known);
        }
        let turns = if let Some(&offset) = self.offsets.get(&value) {
            let first = self.emit(self.body, Opcode::Int(IntOp::Add), &[self.position, offset]);
            std::array::from_fn(|turn| {
                let distance = self.graph.constant(turn as i64 * self.step);
                if turn == 0 { first } else { self.emit(self.body, Opcode::Int(IntOp::Add), &[first, distance]) }
            })
        } else if let Some(number) = self.relabelled(value) {
            let op = self.graph[value].op;
            self.turns(number)?.map(|turn| self.emit(self.body, op, &[turn]))
        } else {
            let halves =
                *self.vectors.get(&value).filter(|_| matches!(self.graph.tag(value), Some(Tag::Int | Tag::Float)))?;
            self.overhead += 1;
            std::array::from_fn(|turn| {
                let (half, lane) = (self.mirror(turn) / LANES as usize, self.mirror(turn) % LANES as usize);
                self.vector(VectorOp::Lane(lane as u8), &[halves[half]])
            })
        };
        self.scalars.insert(value, turns);
        Some(turns)
    }

    pub(super) fn pack(&mut self, value: Val) -> Option<[Val; 2]> {
        let turns = self.turns(value)?;
        self.overhead += 1;
        Some(
            [0, LANES as usize]
                .map(|lane| self.vector(VectorOp::Pack, &[lane, lane + 1].map(|lane| turns[self.mirror(lane)]))),
        )
    }

    /// Counters are small enough to be exact as floats, so one conversion serves the whole chunk.
    pub(super) fn convert_index(&mut self, index: Val) -> Option<[Val; 2]> {
        let first = self.turns(index)?[0];
        let first = self.emit(self.body, Opcode::IntToFloat, &[first]);
        let first = self.vector(VectorOp::Splat, &[first]);
        Some([0, LANES as usize].map(|lane| {
            let distances =
                [lane, lane + 1].map(|lane| self.graph.constant((self.mirror(lane) as i64 * self.step) as f64));
            let distances = self.setup.compute(self.graph, Opcode::Vector(VectorOp::Pack), &distances);
            self.vector(VectorOp::Float(FloatOp::Add), &[first, distances])
        }))
    }

    /// Whether an instruction can be done before the chunk's checks have passed.
    fn is_harmless(&self, inst: &Inst) -> bool {
        match inst.op {
            Opcode::Int(op) => !op.divides() || self.graph.as_int(inst.args[1]).is_some_and(|divisor| divisor > 0),
            Opcode::Float(op) => !matches!(op, FloatOp::Square | FloatOp::Root),
            op => matches!(op, Opcode::Wrap(_) | Opcode::IntToFloat | Opcode::Retag(_)),
        }
    }

    /// Does an instruction once for each turn.
    pub(super) fn repeat(&mut self, value: Val) -> Option<()> {
        let inst = self.graph[value].clone();
        self.is_harmless(&inst).then_some(())?;
        let args = inst.args.iter().map(|&arg| self.turns(arg)).collect::<Option<Vec<_>>>()?;
        let turns = std::array::from_fn(|turn| {
            self.emit(self.body, inst.op, &args.iter().map(|arg| arg[turn]).collect::<Vec<_>>())
        });
        self.scalars.insert(value, turns);
        Some(())
    }

    /// Puts off an instruction that depends on the turn before.
    pub(super) fn defer(&mut self, value: Val) -> Option<()> {
        self.is_harmless(&self.graph[value]).then_some(())?;
        self.carried.insert(value);
        self.chain.push(value);
        self.overhead += u32::from(!matches!(self.graph[value].op, Opcode::Retag(_)));
        Some(())
    }

    /// The header's poll, with the state at the start of the chunk.
    pub(super) fn poll(&mut self, poll: Val) -> Option<()> {
        let mut exit = self.graph[poll].exit?;
        let mut state = self.graph[exit.state].clone();
        for arg in &mut state.args {
            *arg = match self.graph[self.info.header].params.iter().position(|param| param == arg) {
                Some(index) => self.graph[self.body].params[index],
                None if self.offsets.contains_key(arg) || !self.info.defines(*arg) => self.turns(*arg)?[0],
                None if let Some(param) = self.relabelled(*arg)
                    && let Some(index) = self.graph[self.info.header].params.iter().position(|&it| it == param) =>
                {
                    self.emit(self.body, self.graph[*arg].op, &[self.graph[self.body].params[index]])
                }
                None => return None,
            };
        }
        exit.state = self.graph.append(self.body, state);
        self.graph.append(self.body, Inst { exit: Some(exit), ..self.graph[poll].clone() });
        Some(())
    }

    /// Does what was put off, turn by turn, and stores the variables as the last turn leaves them. Gives the loop's
    /// parameters for the next chunk.
    pub(super) fn finish_chunk(&mut self, block: Block) -> Option<Vec<Val>> {
        let params = self.graph[self.info.header].params.clone();
        let returning = self.graph[self.info.latch].end.edges()[0].args.clone();
        let (mut current, mut known) = (self.graph[self.body].params.clone(), FxHashMap::default());
        let at = |this: &mut Self, known: &FxHashMap<Val, Val>, value: Val, turn: usize| {
            known.get(&value).copied().or_else(|| Some(this.turns(value)?[turn]))
        };
        // A chain that has to be tested is worked out before the chunk's checks.
        let home = if self.finite_in_chain.is_empty() { block } else { self.body };
        let stays_infinite = |&number: &Val| stays_infinite(self.graph, self.info, number);
        let (tested_last, tested_always): (Vec<Val>, Vec<Val>) =
            self.finite_in_chain.iter().copied().partition(stays_infinite);
        for turn in 0..CHUNK as usize {
            known = params.iter().copied().zip(current).filter(|(param, _)| self.carried.contains(param)).collect();
            for value in self.chain.clone() {
                let mut inst = Inst { after: None, ..self.graph[value].clone() };
                inst.args = inst.args.iter().map(|&arg| at(self, &known, arg, turn)).collect::<Option<_>>()?;
                known.insert(value, self.graph.append(home, inst));
            }
            for &number in tested_always.iter().chain(tested_last.iter().filter(|_| turn == CHUNK as usize - 1)) {
                let number = at(self, &known, number, turn)?;
                let both = self.vector(VectorOp::Splat, &[number]);
                self.finite.push(both);
            }
            current = returning.iter().map(|&value| at(self, &known, value, turn)).collect::<Option<_>>()?;
        }
        for store in self.variable_stores.clone() {
            let mut inst = Inst { after: None, ..self.graph[store].clone() };
            inst.args[1] = at(self, &known, inst.args[1], CHUNK as usize - 1)?;
            self.graph.append(block, inst);
        }
        Some(current)
    }

    pub(super) fn is_number(&self, value: Val) -> bool {
        matches!(self.graph[value].repr, Repr::I64 | Repr::F64)
    }
}
