//! Makes a check once before a counted loop starts, in place of on every turn, where the turns' outcomes can be foreseen.
//! Checks whose operands never change have left already, by `hoist`.
//!
//! Invariant: the new guards take the state of the loop's entry, and their failure counts against the loop.

mod rows;

use super::preheader::{Preheader, is_length};
use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::loops::{LoopInfo, Stride};
use crate::jit::ir::{Cond, Graph, Inst, Opcode, Val};

pub fn run(graph: &mut Graph) -> bool {
    LoopInfo::for_each(graph, |graph, cfg, info| {
        let is_foreseeable = info.entry_for_guesses().is_some() && info.int_count(graph).is_some();
        is_foreseeable && check_ahead(graph, cfg, &info)
    })
}

fn check_ahead(graph: &mut Graph, cfg: &Cfg, info: &LoopInfo) -> bool {
    let insts: Vec<Val> = info.every_turn(cfg).flat_map(|block| graph[block].insts.clone()).collect();
    let (mut ahead, runs_to_its_end) = (Preheader::new(info.preheader, None), info.has_one_way_out(graph));
    let (mut nest, mut changed) = (runs_to_its_end.then(|| rows::Nest::around(graph, cfg, info)).flatten(), false);
    for &guard in &insts {
        let (Some(&[test]), Some(exit)) = (graph.made_by(guard, Opcode::Guard), graph[guard].exit) else { continue };
        ahead.origin = graph[guard].origin;
        let is_good_bet = runs_to_its_end || walks_a_collection(graph, info, test);
        if is_good_bet && ahead.require_throughout(graph, info, test).is_some() {
            if ahead.guard(graph, info, exit.cause).is_some() {
                remove_guard(graph, guard);
            }
            changed = true;
        } else if let Some(nest) = &mut nest {
            changed |= nest.check_ahead(graph, info, &insts, guard).is_some();
        }
    }
    changed
}

/// A loop that may end early often does so before a check would fail, but seldom has a count that overruns what it walks.
fn walks_a_collection(graph: &Graph, info: &LoopInfo, test: Val) -> bool {
    graph.made_by(test, Opcode::IntCompare(Cond::Below)).is_some_and(|args| {
        is_length(graph, args[1]) && matches!(info.stride(graph, args[0]), Some(Stride::Known(1 | -1)))
    })
}

/// What relied on the guard stays below its place.
fn remove_guard(graph: &mut Graph, guard: Val) {
    graph[guard] = Inst { after: graph[guard].after, ..graph.inst(Opcode::Pin, &[]) };
}
