//! Counts in integers where a loop steps a float and uses it as an index, as a language with only floats must.
//!
//! Invariant: the start and the step are whole, the step leads toward the limit, and all three are far below 2^53. So every
//! sum is exact, and the float is always the integer's value.

use super::Replacements;
use super::hoist::entry_of;
use crate::jit::ir::cfg::{Cfg, Loop};
use crate::jit::ir::state::{Cause, Reason};
use crate::jit::ir::{Block, Cond, Exit, FloatOp, Graph, Inst, IntOp, Opcode, Terminator, Val};
use crate::runtime::TypeSet;
use crate::syntax::operators::Width;

const LARGEST: f64 = (1u64 << 40) as f64;
const TO_INT: Opcode = Opcode::FloatToInt(Width::I64);

/// `counter` starts at `first`, and the loop goes on while `test` compares `next`, its sum with `step`, to `limit`.
struct FloatCount {
    counter: Val,
    first: Val,
    step: Val,
    next: Val,
    test: Val,
    cond: Cond,
    limit: Val,
}

/// `index` is the counter plus `offset`, truncated, and `is_whole` tests that this lost nothing.
struct Key {
    index: Val,
    is_whole: Val,
    offset: i64,
}

pub fn run(graph: &mut Graph) -> bool {
    let (cfg, mut replacements) = (Cfg::of(graph), Replacements::new());
    for found in &cfg.loops() {
        let (Some((entry, 0)), Some(count)) = (entry_of(graph, found), FloatCount::of(graph, &cfg, found)) else {
            continue;
        };
        let keys: Vec<_> = found.values(graph).filter_map(|value| count.key_tested_by(graph, value)).collect();
        if keys.is_empty() {
            continue;
        }
        let counter = count.shadow(graph, found, entry);
        // An integer too large to convert exactly is far from the counter either way.
        for test in found.values(graph).collect::<Vec<_>>() {
            if let Some(&[float, other]) = graph.made_by(test, Opcode::FloatCompare(Cond::Eq))
                && let Some(&[int]) = graph.made_by(other, Opcode::IntToFloat).filter(|_| float == count.counter)
            {
                graph[test] = graph.inst(Opcode::IntCompare(Cond::Eq), &[counter, int]);
            }
        }
        for Key { index, is_whole, offset } in keys {
            let offset = graph.constant(offset);
            graph[index] = graph.inst(Opcode::Int(IntOp::Add), &[counter, offset]);
            replacements.insert(is_whole, graph.constant(true));
        }
    }
    replacements.apply(graph)
}

impl FloatCount {
    fn of(graph: &Graph, cfg: &Cfg, found: &Loop) -> Option<Self> {
        let (&[tester], Terminator::Jump(back)) = (cfg.predecessors(found.latch), &graph[found.latch].end) else {
            return None;
        };
        let Terminator::Branch(condition, edges) = &graph[tester].end else { return None };
        let test = if edges[0].to == found.latch { *condition } else { graph.made_by(*condition, Opcode::Not)?[0] };
        let (Opcode::FloatCompare(cond), &[next, limit]) = (graph[test].op, &graph[test].args[..]) else { return None };
        let &[counter, step] = graph.made_by(next, Opcode::Float(FloatOp::Add))? else { return None };
        let index = graph[found.header].params.iter().position(|&param| param == counter)?;
        let first = graph[found.preheader].end.edges()[0].args[index];
        let is_counted = back.args[index] == next
            && matches!(cond, Cond::Lt | Cond::Le | Cond::Gt | Cond::Ge)
            && graph[first].ty == TypeSet::FLOAT
            && !found.defines(graph, step)
            && !found.defines(graph, limit);
        is_counted.then_some(Self { counter, first, step, next, test, cond, limit })
    }

    fn key_tested_by(&self, graph: &Graph, is_whole: Val) -> Option<Key> {
        let &[restored, key] = graph.made_by(is_whole, Opcode::FloatCompare(Cond::Eq))? else { return None };
        let index = graph.made_by(restored, Opcode::IntToFloat)?[0];
        let offset = match (graph[key].op, &graph[key].args[..]) {
            _ if key == self.counter => 0,
            (Opcode::Float(op @ (FloatOp::Add | FloatOp::Sub)), &[base, offset]) if base == self.counter => {
                small_whole_number(graph, offset)? * if op == FloatOp::Add { 1 } else { -1 }
            }
            _ => return None,
        };
        (graph.made_by(index, TO_INT)? == [key]).then_some(Key { index, is_whole, offset })
    }

    /// Gives the loop an integer counter, which then decides when it ends.
    fn shadow(&self, graph: &mut Graph, found: &Loop, entry: Exit) -> Val {
        let cause = Cause { reason: Reason::Domain, speculated_in: Some(entry.cause.place), ..entry.cause };
        let mut ahead = Preheader { graph, block: found.preheader, exit: Exit { cause, ..entry } };
        let (first, step) = (ahead.exact(self.first), ahead.exact(self.step));
        let (toward, rounding, beyond) = match self.cond {
            Cond::Lt => (Cond::Lt, FloatOp::Ceil, 0),
            Cond::Le => (Cond::Lt, FloatOp::Floor, 1),
            Cond::Gt => (Cond::Gt, FloatOp::Floor, 0),
            _ => (Cond::Gt, FloatOp::Ceil, -1),
        };
        let (zero, beyond) = (ahead.graph.constant(0), ahead.graph.constant(beyond));
        ahead.require(Opcode::IntCompare(toward), &[zero, step]);
        let rounded = ahead.compute(Opcode::Float(rounding), &[self.limit]);
        let last = ahead.truncated(rounded);
        let stop = ahead.compute(Opcode::Int(IntOp::Add), &[last, beyond]);

        let counter = graph.add_param(found.header, TypeSet::INT);
        let next = graph.add(graph.inst(Opcode::Int(IntOp::ExactAdd), &[counter, step]));
        graph[found.header].insts.insert(0, next);
        graph.pass_argument(found.preheader, found.header, first);
        graph.pass_argument(found.latch, found.header, next);
        graph[self.next] = graph.inst(Opcode::IntToFloat, &[next]);
        graph[self.test] = graph.inst(Opcode::IntCompare(toward), &[next, stop]);
        counter
    }
}

fn small_whole_number(graph: &Graph, value: Val) -> Option<i64> {
    let float = graph.as_constant(value)?.as_float()?;
    (float.fract() == 0.0 && float.abs() < LARGEST).then_some(float as i64)
}

struct Preheader<'a> {
    graph: &'a mut Graph,
    block: Block,
    exit: Exit,
}

impl Preheader<'_> {
    fn compute(&mut self, op: Opcode, args: &[Val]) -> Val {
        self.graph.append(self.block, self.graph.inst(op, args))
    }

    fn require(&mut self, op: Opcode, args: &[Val]) {
        let holds = self.compute(op, args);
        let guard = Inst { exit: Some(self.exit), ..self.graph.inst(Opcode::Guard, &[holds]) };
        self.graph.append(self.block, guard);
    }

    fn truncated(&mut self, float: Val) -> Val {
        let (size, largest) = (self.compute(Opcode::Float(FloatOp::Abs), &[float]), self.graph.constant(LARGEST));
        self.require(Opcode::FloatCompare(Cond::Lt), &[size, largest]);
        self.compute(TO_INT, &[float])
    }

    fn exact(&mut self, float: Val) -> Val {
        if let Some(int) = small_whole_number(self.graph, float) {
            return self.graph.constant(int);
        }
        let int = self.truncated(float);
        let restored = self.compute(Opcode::IntToFloat, &[int]);
        self.require(Opcode::FloatCompare(Cond::Eq), &[restored, float]);
        int
    }
}
