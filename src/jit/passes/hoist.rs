//! Moves guards, loads and computations whose inputs never change out of loops.
//!
//! Invariant: a moved guard takes the state of the loop's entry, so when it fails the interpreter repeats no side effect
//! and skips none. If the loop might never have reached it, its failure counts against the loop, not its opcode.

use crate::jit::ir::cfg::{Cfg, Loop};
use crate::jit::ir::memory::Effects;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Block, Exit, Graph, Opcode, Val};

/// How sure it is that a block runs once its loop is entered.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likelihood {
    Sometimes,
    UnlessTheLoopEnds,
    Certain,
}

pub fn run(graph: &mut Graph) -> bool {
    let cfg = Cfg::of(graph);
    cfg.loops().iter().fold(false, |changed, found| hoist(graph, &cfg, found) | changed)
}

pub fn remove_markers(graph: &mut Graph) {
    for block in (0..graph.block_count() as u32).map(Block) {
        let mut insts = std::mem::take(&mut graph[block].insts);
        insts.retain(|&value| !matches!(graph[value].op, Opcode::LoopEntry(_)));
        graph[block].insts = insts;
    }
}

/// The exit that resumes at the top of the loop, and how often a guard has been wrong to use it.
pub fn entry_of(graph: &Graph, found: &Loop) -> Option<(Exit, u8)> {
    graph[found.preheader].insts.iter().rev().find_map(|&value| match graph[value].op {
        Opcode::LoopEntry(failures) => Some((graph[value].exit?, failures)),
        _ => None,
    })
}

fn hoist(graph: &mut Graph, cfg: &Cfg, found: &Loop) -> bool {
    let Some(entry) = entry_of(graph, found) else { return false };
    let mut is_inside = vec![false; graph.value_count()];
    let mut writes = Effects::NONE;
    for value in found.values(graph) {
        is_inside[value.index()] = true;
        writes = writes | graph[value].op.writes();
    }
    let mut moved: Vec<Val> = Vec::new();
    for &block in &found.blocks {
        let likelihood = match cfg.dominates(block, found.latch) {
            _ if block == found.header => Likelihood::Certain,
            true => Likelihood::UnlessTheLoopEnds,
            false => Likelihood::Sometimes,
        };
        let mut insts = std::mem::take(&mut graph[block].insts);
        insts.retain(|&value| {
            let inst = &mut graph[value];
            let is_invariant = inst.op.is_deterministic()
                && !inst.op.reads().overlaps(writes)
                && !inst.args.iter().chain(&inst.after).any(|input| is_inside[input.index()]);
            let is_costly = matches!(inst.op, Opcode::Call(_)) && likelihood == Likelihood::Sometimes;
            if !is_invariant || is_costly || !inst.exit.as_mut().is_none_or(|exit| retarget(exit, entry, likelihood)) {
                return true;
            }
            is_inside[value.index()] = false;
            moved.push(value);
            false
        });
        graph[block].insts = insts;
    }
    graph[found.preheader].insts.extend(&moved);
    !moved.is_empty()
}

/// Points a guard's exit at the loop's entry, if it is a good bet that the guard passes there.
fn retarget(exit: &mut Exit, (entry, failures): (Exit, u8), likelihood: Likelihood) -> bool {
    let back_edge = entry.cause.place;
    let needed = match (exit.cause.reason, failures) {
        // It never fails needlessly, and the loads that are moved rely on it.
        (Reason::Assumption, _) => Likelihood::Sometimes,
        (_, 3..) => Likelihood::Certain,
        // A condition around an operation is often there to keep its operands in range.
        (Reason::Bounds | Reason::Domain | Reason::Overflow | Reason::Key, _) | (_, 2) => Likelihood::UnlessTheLoopEnds,
        _ => Likelihood::Sometimes,
    };
    if likelihood < needed {
        return false;
    }
    exit.state = entry.state;
    if likelihood != Likelihood::Certain {
        exit.cause.speculated_in = Some(back_edge);
    }
    true
}
