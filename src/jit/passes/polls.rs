//! Removes the safepoint from a loop that walks along a list and does little else.
//!
//! Invariant: such a loop ends after at most as many turns as the list has items, and makes no garbage to speak of, so
//! whatever is waiting for a safepoint waits about as long as it took to fill the list.

use crate::jit::ir::cfg::{Cfg, Loop};
use crate::jit::ir::{Cond, Graph, IntOp, Opcode, Terminator, Val};

const MAX_BODY: usize = 64;

pub fn run(graph: &mut Graph) -> bool {
    let cfg = Cfg::of(graph);
    for found in &cfg.loops() {
        if is_light(graph, &cfg, found) && is_bounded(graph, &cfg, found) {
            let mut insts = std::mem::take(&mut graph[found.header].insts);
            insts.retain(|&value| graph[value].op != Opcode::Poll);
            graph[found.header].insts = insts;
        }
    }
    false
}

fn is_light(graph: &Graph, cfg: &Cfg, found: &Loop) -> bool {
    let is_heavy = |op: Opcode| match op {
        Opcode::Store(_) | Opcode::Push(_) => false,
        Opcode::Alloc(_) | Opcode::Call(_) => true,
        _ => op.is_irreversible(),
    };
    found.is_innermost(cfg)
        && found.values(graph).count() <= MAX_BODY
        && !found.values(graph).any(|value| is_heavy(graph[value].op))
}

/// Whether every turn checks a counter, which never stands still, against a length that never changes.
fn is_bounded(graph: &Graph, cfg: &Cfg, found: &Loop) -> bool {
    let is_fixed = |value: Val| !found.defines(graph, value);
    let back_edge = graph[found.latch].end.edges().iter().find(|edge| edge.to == found.header);
    let is_counter = |value: Val| {
        let index = graph[found.header].params.iter().position(|&param| param == value);
        index.zip(back_edge).is_some_and(|(index, edge)| {
            let next = &graph[edge.args[index]];
            // Only the steps of cursors, which are never zero, are exact additions.
            let moves =
                |step: Val| graph.as_int(step).map_or(next.op == Opcode::Int(IntOp::ExactAdd), |step| step != 0);
            matches!(next.op, Opcode::Int(IntOp::Add | IntOp::ExactAdd) | Opcode::Checked(IntOp::Add))
                && next.args[0] == value
                && is_fixed(next.args[1])
                && moves(next.args[1])
        })
    };
    let follows_counter = |index: Val| match graph.made_by(index, Opcode::Int(IntOp::ExactAdd)) {
        Some(&[base, offset]) => is_counter(base) && is_fixed(offset),
        _ => is_counter(index),
    };
    let bounds_counter = |test: Val| match graph.made_by(test, Opcode::IntCompare(Cond::Below)) {
        Some(&[index, len]) => {
            follows_counter(index)
                && is_fixed(len)
                && matches!(graph[len].op, Opcode::Load(field) if field.kind.is_length())
        }
        _ => false,
    };
    found.blocks.iter().filter(|&&block| cfg.dominates(block, found.latch)).any(|&block| {
        let guards = graph[block].insts.iter().filter_map(|&value| Some(graph.made_by(value, Opcode::Guard)?[0]));
        let stays_if = match &graph[block].end {
            Terminator::Branch(test, [_, no]) if !found.blocks.contains(&no.to) => Some(*test),
            _ => None,
        };
        guards.chain(stays_if).any(bounds_counter)
    })
}
