//! Counts in an integer where a loop counts in a float and uses it as an index, as languages without integers do.
//!
//! Invariant: guards show that the start and the step are whole and that the counter stays far below 2^53, so the float
//! sums would have been exact, and converting the integer gives the very same floats.

use super::Replacements;
use crate::jit::ir::cfg::{Cfg, Loop};
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Block, Cond, Exit, FloatOp, Graph, Inst, IntOp, Opcode, Val};
use crate::runtime::TypeSet;
use crate::syntax::operators::Width;

/// Twice this fits an instruction's immediate operand.
const LIMIT: i64 = (1 << 30) - 1;
const TO_INT: Opcode = Opcode::FloatToInt(Width::I64);

pub fn run(graph: &mut Graph) -> bool {
    let (cfg, mut replaced) = (Cfg::of(graph), Replacements::new());
    for found in &cfg.loops() {
        for index in 0..graph[found.header].params.len() {
            narrow(graph, found, index, &mut replaced);
        }
    }
    replaced.apply(graph)
}

fn narrow(graph: &mut Graph, found: &Loop, index: usize, replaced: &mut Replacements) -> Option<()> {
    let counter = Some(graph[found.header].params[index]).filter(|&param| graph[param].ty == TypeSet::FLOAT)?;
    let argument = |from: Block| Some(graph[from].end.edges().iter().find(|edge| edge.to == found.header)?.args[index]);
    let (first, next) = (argument(found.preheader)?, argument(found.latch)?);
    let &[base, step] = graph.made_by(next, Opcode::Float(FloatOp::Add))? else { return None };
    let body: Vec<Val> =
        found.blocks.iter().flat_map(|&block| graph[block].params.iter().chain(&graph[block].insts)).copied().collect();
    let indices: Vec<Val> =
        body.iter().copied().filter(|&value| graph.made_by(value, TO_INT) == Some(&[counter])).collect();
    let marked = |block: Block, op: Opcode| graph[block].insts.iter().copied().rfind(|&value| graph[value].op == op);
    let (marker, poll) = (marked(found.preheader, Opcode::LoopEntry)?, marked(found.header, Opcode::Poll)?);
    let mut entry = graph[marker].exit?;
    let back_edge = entry.cause.place;
    if base != counter || body.contains(&step) || indices.is_empty() || back_edge.feedback().hoisting_failures.get() > 0
    {
        return None;
    }
    (entry.cause.reason, entry.cause.speculated_in) = (Reason::Domain, Some(back_edge));

    let mut setup = Vec::new();
    let [first, step] = [first, step].map(|float| {
        let int = emit(graph, &mut setup, TO_INT, &[float]);
        let restored = emit(graph, &mut setup, Opcode::IntToFloat, &[int]);
        // Identity, unlike equality, tells the zeros apart.
        let is_whole = emit(graph, &mut setup, Opcode::Identical, &[restored, float]);
        guard(graph, &mut setup, is_whole, entry);
        require_modest(graph, &mut setup, int, entry);
        int
    });
    graph[found.preheader].insts.extend(setup);

    let (int, mut top, mut check) = (graph.add_param(found.header, TypeSet::INT), Vec::new(), Vec::new());
    let following = emit(graph, &mut top, Opcode::Int(IntOp::Add), &[int, step]);
    let float = emit(graph, &mut top, Opcode::IntToFloat, &[int]);
    graph[next] = Inst { op: Opcode::IntToFloat, args: [following][..].into(), ..graph[next].clone() };
    graph.pass_argument(found.preheader, found.header, first);
    graph.pass_argument(found.latch, found.header, following);
    // The poll's state is that of the top of a turn. Up to there, a counter that has just passed the limit is still exact.
    require_modest(graph, &mut check, int, Exit { state: graph[poll].exit?.state, ..entry });
    let insts = &mut graph[found.header].insts;
    let after_poll = insts.iter().position(|&value| value == poll)? + 1;
    insts.splice(after_poll..after_poll, check);
    insts.splice(0..0, top);
    replaced.insert(counter, float);
    indices.into_iter().for_each(|index| replaced.insert(index, int));
    Some(())
}

fn emit(graph: &mut Graph, out: &mut Vec<Val>, op: Opcode, args: &[Val]) -> Val {
    let value = graph.add(Inst::new(op, args, op.result_type().unwrap_or_default()));
    out.push(value);
    value
}

fn guard(graph: &mut Graph, out: &mut Vec<Val>, condition: Val, exit: Exit) {
    let guard = emit(graph, out, Opcode::Guard, &[condition]);
    graph[guard].exit = Some(exit);
}

fn require_modest(graph: &mut Graph, out: &mut Vec<Val>, int: Val, exit: Exit) {
    let (half, span) = (graph.constant(LIMIT), graph.constant(2 * LIMIT));
    let shifted = emit(graph, out, Opcode::Int(IntOp::Add), &[int, half]);
    let is_modest = emit(graph, out, Opcode::IntCompare(Cond::Below), &[shifted, span]);
    guard(graph, out, is_modest, exit);
}
