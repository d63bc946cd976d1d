//! Counts in integers where a loop steps a float and uses it as an index, as a language with only floats must.
//!
//! Invariant: the start and the step are whole, the step leads toward the limit, and all three are far below 2^53. So every
//! sum is exact, and the float is always the integer's value.

use super::Replacements;
use super::preheader::Preheader;
use crate::jit::ir::loops::{Count, LoopInfo, Sum};
use crate::jit::ir::repr::Repr;
use crate::jit::ir::state::{Cause, Reason};
use crate::jit::ir::{Cond, FloatOp, Graph, IntOp, Opcode, Val};
use crate::runtime::TypeSet;
use crate::syntax::operators::Width;

const LARGEST: f64 = (1u64 << 40) as f64;
const TO_INT: Opcode = Opcode::FloatToInt(Width::I64);

/// `index` is the counter plus `offset`, truncated, and `is_whole` tests that this lost nothing.
struct Key {
    index: Val,
    is_whole: Val,
    offset: i64,
}

pub fn run(graph: &mut Graph) -> bool {
    let mut replacements = Replacements::new();
    LoopInfo::for_each(graph, |graph, _, info| convert(graph, &info, &mut replacements).is_some());
    replacements.apply(graph)
}

fn convert(graph: &mut Graph, info: &LoopInfo, replacements: &mut Replacements) -> Option<()> {
    let count =
        info.count.filter(|count| count.counter.sum == Sum::Float && graph[count.counter.first].repr == Repr::F64)?;
    let float = count.counter.param;
    let keys: Vec<_> = info.values(graph).filter_map(|value| key_tested_by(graph, float, value)).collect();
    let counter = (!keys.is_empty()).then(|| shadow(graph, info, count))??;
    // An integer too large to convert exactly is far from the counter either way.
    for test in info.values(graph).collect::<Vec<_>>() {
        if let Some(&[left, right]) = graph.made_by(test, Opcode::FloatCompare(Cond::Eq))
            && let Some(&[int]) = graph.made_by(right, Opcode::IntToFloat).filter(|_| left == float)
        {
            graph[test] = graph.inst(Opcode::IntCompare(Cond::Eq), &[counter, int]);
        }
    }
    for Key { index, is_whole, offset } in keys {
        let offset = graph.constant(offset);
        graph[index] = graph.inst(Opcode::Int(IntOp::Add), &[counter, offset]);
        replacements.insert(is_whole, graph.constant(true));
    }
    Some(())
}

fn key_tested_by(graph: &Graph, counter: Val, is_whole: Val) -> Option<Key> {
    let &[restored, key] = graph.made_by(is_whole, Opcode::FloatCompare(Cond::Eq))? else { return None };
    let index = graph.made_by(restored, Opcode::IntToFloat)?[0];
    let offset = match (graph[key].op, &graph[key].args[..]) {
        _ if key == counter => 0,
        (Opcode::Float(op @ (FloatOp::Add | FloatOp::Sub)), &[base, offset]) if base == counter => {
            small_whole_number(graph, offset)? * if op == FloatOp::Add { 1 } else { -1 }
        }
        _ => return None,
    };
    (graph.made_by(index, TO_INT)? == [key]).then_some(Key { index, is_whole, offset })
}

/// Gives the loop an integer counter, which then decides when it ends.
fn shadow(graph: &mut Graph, info: &LoopInfo, count: Count) -> Option<Val> {
    let cause = Cause { reason: Reason::Domain, ..info.entry_for_guesses()?.cause };
    let ahead = &mut Preheader::new(info.preheader, None);
    let [first, step] = [count.counter.first, count.counter.step].map(|float| exact(graph, ahead, float));
    let (toward, rounding, beyond) = match count.cond {
        Cond::Lt => (Cond::Lt, FloatOp::Ceil, 0),
        Cond::Le => (Cond::Lt, FloatOp::Floor, 1),
        Cond::Gt => (Cond::Gt, FloatOp::Floor, 0),
        _ => (Cond::Gt, FloatOp::Ceil, -1),
    };
    let zero = graph.constant(0);
    ahead.require_that(graph, Opcode::IntCompare(toward), &[zero, step]);
    let rounded = ahead.compute(graph, Opcode::Float(rounding), &[count.limit]);
    let last = truncated(graph, ahead, rounded);
    let stop = ahead.int_with(graph, IntOp::Add, last, beyond);
    ahead.guard(graph, info, cause)?;

    let counter = graph.add_param(info.header, TypeSet::INT);
    let next = graph.add(graph.inst(Opcode::Int(IntOp::ExactAdd), &[counter, step]));
    graph[info.header].insts.insert(0, next);
    graph.pass_argument(info.preheader, info.header, first);
    graph.pass_argument(info.latch, info.header, next);
    graph[count.counter.next] = graph.inst(Opcode::IntToFloat, &[next]);
    graph[count.test] = graph.inst(Opcode::IntCompare(toward), &[next, stop]);
    Some(counter)
}

fn small_whole_number(graph: &Graph, value: Val) -> Option<i64> {
    let float = graph.as_constant(value)?.as_float()?;
    (float.fract() == 0.0 && float.abs() < LARGEST).then_some(float as i64)
}

fn truncated(graph: &mut Graph, ahead: &mut Preheader, float: Val) -> Val {
    let (size, largest) = (ahead.compute(graph, Opcode::Float(FloatOp::Abs), &[float]), graph.constant(LARGEST));
    ahead.require_that(graph, Opcode::FloatCompare(Cond::Lt), &[size, largest]);
    ahead.compute(graph, TO_INT, &[float])
}

fn exact(graph: &mut Graph, ahead: &mut Preheader, float: Val) -> Val {
    if let Some(int) = small_whole_number(graph, float) {
        return graph.constant(int);
    }
    let int = truncated(graph, ahead, float);
    let restored = ahead.compute(graph, Opcode::IntToFloat, &[int]);
    ahead.require_that(graph, Opcode::FloatCompare(Cond::Eq), &[restored, float]);
    int
}
