//! Takes a branch whose outcome never changes out of a small loop, by making a copy of the loop for each outcome. A loop
//! that has been given several functions, or lists of several types, then runs as if it had only ever met one.
//!
//! Invariant: all that the loop's header dominates is copied with it, so no use of a value is left behind. `simplify` then
//! removes the branch from both copies.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::jit::ir::cfg::{Cfg, Loop};
use crate::jit::ir::loops::LoopInfo;
use crate::jit::ir::{Block, Edge, Graph, Opcode, Terminator, Val};

/// The most instructions that one run copies.
const MAX_COPIED: usize = 200;

pub fn run(graph: &mut Graph) -> bool {
    let mut budget = MAX_COPIED;
    let cfg = Cfg::of(graph);
    let headers: Vec<Block> =
        cfg.loops().into_iter().filter_map(|found| Some(fixed_condition(graph, &cfg, found)?.0.header)).collect();
    headers.into_iter().fold(false, |changed, header| unswitch(graph, header, &mut budget).is_some() | changed)
}

/// A test in an innermost loop that every turn makes, and that is computed before the loop.
fn fixed_condition(graph: &Graph, cfg: &Cfg, found: Loop) -> Option<(LoopInfo, Val)> {
    let info = found.is_innermost(cfg).then(|| LoopInfo::of(graph, cfg, found))?;
    let stays = |edge: &Edge| info.blocks.contains(&edge.to) && !graph[edge.to].is_cold;
    let condition = info.every_turn(cfg).find_map(|block| match &graph[block].end {
        Terminator::Branch(condition, edges) if edges.iter().all(stays) && !info.defines(*condition) => {
            Some(*condition)
        }
        _ => None,
    })?;
    Some((info, condition))
}

fn unswitch(graph: &mut Graph, header: Block, budget: &mut usize) -> Option<()> {
    let cfg = Cfg::of(graph);
    let (found, condition) = fixed_condition(graph, &cfg, cfg.loop_at(header)?)?;
    let mut region: Vec<Block> = cfg.order.iter().copied().filter(|&block| cfg.dominates(header, block)).collect();
    *budget = budget.checked_sub(region.iter().map(|&block| graph[block].insts.len()).sum())?;
    keep_one_back_edge(graph, &cfg, &region);

    // Each copy needs a block of its own before it, for what can then be hoisted.
    let entrance = graph.new_block();
    let marker =
        graph[found.preheader].insts.iter().rposition(|&value| matches!(graph[value].op, Opcode::LoopEntry(_)));
    graph[entrance].insts = marker.map(|index| graph[found.preheader].insts.remove(index)).into_iter().collect();
    graph[entrance].end = std::mem::take(&mut graph[found.preheader].end);
    region.insert(0, entrance);
    let other = copy(graph, &region);
    graph[found.preheader].end = Terminator::Branch(condition, [Edge::to(entrance), Edge::to(other)]);
    Some(())
}

/// Where the region goes back to the header of a loop around it, it goes by way of a new block, which its copy can share.
fn keep_one_back_edge(graph: &mut Graph, cfg: &Cfg, region: &[Block]) {
    let inside: FxHashSet<Block> = region.iter().copied().collect();
    for &block in region {
        for index in 0..graph[block].end.edges().len() {
            let outer = graph[block].end.edges()[index].to;
            if !inside.contains(&outer) && cfg.is_back_edge(block, outer) {
                let latch = graph.new_block();
                let args = graph[outer]
                    .params
                    .clone()
                    .into_iter()
                    .map(|param| graph.add_param(latch, graph[param].full_type()))
                    .collect();
                graph[latch].end = Terminator::Jump(Edge { to: outer, args });
                graph[block].end.edges_mut()[index].to = latch;
            }
        }
    }
}

/// Gives the copy of the first block. Definitions come before their uses in `region`.
fn copy(graph: &mut Graph, region: &[Block]) -> Block {
    let blocks: FxHashMap<Block, Block> = region.iter().map(|&block| (block, graph.new_block())).collect();
    let mut values: FxHashMap<Val, Val> = FxHashMap::default();
    for block in region {
        let mut data = graph[*block].clone();
        for value in data.params.iter_mut().chain(&mut data.insts) {
            let mut inst = graph[*value].clone();
            inst.inputs_mut().for_each(|input| *input = *values.get(input).unwrap_or(input));
            *value = *values.entry(*value).or_insert(graph.add(inst));
        }
        data.end.each_input(|input| *input = *values.get(input).unwrap_or(input));
        data.end.edges_mut().iter_mut().for_each(|edge| edge.to = *blocks.get(&edge.to).unwrap_or(&edge.to));
        graph[blocks[block]] = data;
    }
    blocks[&region[0]]
}
