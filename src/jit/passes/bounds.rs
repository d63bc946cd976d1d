//! Checks the first and the last index of a counted loop before it starts, in place of every index on the way.
//!
//! Invariant: the indices of the turns lie between those two, so if they are in order and below a fixed length, all are.
//! The new guards take the state of the loop's entry, and their failure counts against the loop.

use super::count::Count;
use super::hoist::entry_of;
use crate::jit::ir::cfg::{Cfg, Loop};
use crate::jit::ir::state::Cause;
use crate::jit::ir::{Cond, Exit, Graph, Inst, IntOp, Opcode, Val};

pub fn run(graph: &mut Graph) -> bool {
    let cfg = Cfg::of(graph);
    cfg.loops().iter().fold(false, |changed, found| check_ahead(graph, &cfg, found).is_some() | changed)
}

fn check_ahead(graph: &mut Graph, cfg: &Cfg, found: &Loop) -> Option<()> {
    let (entry, 0) = entry_of(graph, found)? else { return None };
    let count = Count::of(graph, cfg, found)?;
    let every_turn = found.blocks.iter().filter(|&&block| cfg.dominates(block, found.latch));
    let guards: Vec<Val> = every_turn.flat_map(|&block| graph[block].insts.clone()).collect();
    let mut changed = None;
    for guard in guards {
        let Some((offset, len)) = bound_of(graph, found, &count, guard) else { continue };
        let cause = Cause { speculated_in: Some(entry.cause.place), ..graph[guard].exit?.cause };
        let back = graph.constant(-count.step);
        let origin = graph[guard].origin;
        let mut emit =
            |op, args: &[Val], exit| graph.append(found.preheader, Inst { exit, origin, ..graph.inst(op, args) });
        let last = emit(Opcode::Int(IntOp::Add), &[count.stop, back], None);
        let ahead = if count.step > 0 { Cond::Lt } else { Cond::Gt };
        let has_begun = emit(Opcode::IntCompare(ahead), &[count.first, count.stop], None);
        emit(Opcode::Guard, &[has_begun], Some(Exit { state: entry.state, cause }));
        let ends = if count.step > 0 { [count.first, last] } else { [last, count.first] };
        let [lowest, highest] = ends.map(|end| emit(Opcode::Int(IntOp::Add), &[end, offset], None));
        // The order shows that the indices do not wrap round on their way from one end to the other.
        for (cond, bound) in [(Cond::Below, len), (Cond::NotBelow, lowest)] {
            let holds = emit(Opcode::IntCompare(cond), &[highest, bound], None);
            emit(Opcode::Guard, &[holds], Some(Exit { state: entry.state, cause }));
        }
        graph[guard] = Inst { after: graph[guard].after, ..graph.inst(Opcode::Pin, &[]) };
        changed = Some(());
    }
    changed
}

/// The offset and the length, if `guard` checks that the counter plus something fixed is an index.
fn bound_of(graph: &mut Graph, found: &Loop, count: &Count, guard: Val) -> Option<(Val, Val)> {
    let &[index, len] = graph.made_by(graph.made_by(guard, Opcode::Guard)?[0], Opcode::IntCompare(Cond::Below))? else {
        return None;
    };
    let offset = match (graph[index].op, &graph[index].args[..]) {
        _ if index == count.counter => graph.constant(0),
        (Opcode::Int(IntOp::Add | IntOp::ExactAdd) | Opcode::Checked(IntOp::Add), &[a, b])
            if a == count.counter || b == count.counter =>
        {
            if a == count.counter {
                b
            } else {
                a
            }
        }
        _ => return None,
    };
    let is_length = matches!(graph[len].op, Opcode::Load(field) if field.kind.is_length());
    (is_length && !found.defines(graph, len) && !found.defines(graph, offset)).then_some((offset, len))
}
