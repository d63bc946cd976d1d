//! Moves guards, loads and computations whose inputs never change out of loops.
//!
//! Invariant: a moved guard takes the state of the loop's entry, so when it fails the interpreter repeats no side effect
//! and skips none. If the loop might never have reached it, its failure counts against the loop, not its opcode.

use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::loops::LoopInfo;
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
    LoopInfo::for_each(graph, hoist)
}

pub fn remove_markers(graph: &mut Graph) {
    for block in (0..graph.block_count() as u32).map(Block) {
        let mut insts = std::mem::take(&mut graph[block].insts);
        insts.retain(|&value| !matches!(graph[value].op, Opcode::LoopEntry(_)));
        graph[block].insts = insts;
    }
}

fn hoist(graph: &mut Graph, cfg: &Cfg, mut info: LoopInfo) -> bool {
    let Some(entry) = info.entry else { return false };
    let mut moved: Vec<Val> = Vec::new();
    for block in info.blocks.clone() {
        let likelihood = match cfg.dominates(block, info.latch) {
            _ if block == info.header => Likelihood::Certain,
            true => Likelihood::UnlessTheLoopEnds,
            false => Likelihood::Sometimes,
        };
        let mut insts = std::mem::take(&mut graph[block].insts);
        insts.retain(|&value| {
            let inst = &mut graph[value];
            let is_invariant = inst.op.is_deterministic()
                && !inst.op.reads().overlaps(info.writes)
                && !inst.args.iter().chain(&inst.after).any(|&input| info.defines(input));
            let is_costly = matches!(inst.op, Opcode::Call(_)) && likelihood == Likelihood::Sometimes;
            if !is_invariant || is_costly || !inst.exit.as_mut().is_none_or(|exit| retarget(exit, entry, likelihood)) {
                return true;
            }
            info.note_moved_out(value);
            moved.push(value);
            false
        });
        graph[block].insts = insts;
    }
    graph[info.preheader].insts.extend(&moved);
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
        (Reason::Bounds | Reason::Domain | Reason::Overflow | Reason::Condition | Reason::Key, _) | (_, 2) => {
            Likelihood::UnlessTheLoopEnds
        }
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
