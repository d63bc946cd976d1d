//! Removes the safepoint from a loop that walks along a list and does little else.
//!
//! Invariant: such a loop ends after at most as many turns as the list has items, and makes no garbage to speak of, so
//! whatever is waiting for a safepoint waits about as long as it took to fill the list.

use super::preheader::is_length;
use crate::jit::ir::cfg::{Cfg, Loop};
use crate::jit::ir::loops::{LoopInfo, Stride};
use crate::jit::ir::memory::Effects;
use crate::jit::ir::{Cond, Graph, Opcode, Terminator, Val};

const MAX_BODY: usize = 64;

pub fn run(graph: &mut Graph) -> bool {
    LoopInfo::for_each(graph, |graph, cfg, info| {
        if is_light(graph, cfg, &info) && is_bounded(graph, cfg, &info) {
            let mut insts = std::mem::take(&mut graph[info.header].insts);
            insts.retain(|&value| graph[value].op != Opcode::Poll);
            graph[info.header].insts = insts;
        }
        false
    })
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

/// Whether every turn checks an index, which never stands still, against a length that never changes.
fn is_bounded(graph: &Graph, cfg: &Cfg, info: &LoopInfo) -> bool {
    // An axis of an ndarray may be of any length, unless its items lie side by side.
    let takes_room = |index: Val, len: Val| {
        let is_access = |value: Val| matches!(graph[value].op, Opcode::Load(_) | Opcode::Store(_));
        let uses_index = |value: Val| graph[value].args.len() > 1 && graph[value].args.last() == Some(&index);
        graph[len].op.reads() != Effects::LAYOUTS
            || info.values(graph).any(|value| is_access(value) && uses_index(value))
    };
    let bounds_index = |test: Val| match graph.made_by(test, Opcode::IntCompare(Cond::Below)) {
        Some(&[index, len]) => {
            info.stride(graph, index).is_some_and(Stride::is_never_zero)
                && !info.defines(len)
                && is_length(graph, len)
                && takes_room(index, len)
        }
        _ => false,
    };
    info.every_turn(cfg).any(|block| {
        let guards = graph[block].insts.iter().filter_map(|&value| Some(graph.made_by(value, Opcode::Guard)?[0]));
        let stays_if = match &graph[block].end {
            Terminator::Branch(test, [_, no]) if !info.blocks.contains(&no.to) => Some(*test),
            _ => None,
        };
        guards.chain(stays_if).any(bounds_index)
    })
}
