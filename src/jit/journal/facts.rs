//! What the optimised IR of a unit shows about each opcode in it.

use rustc_hash::FxHashMap;

use super::terms::result_types;
use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::state::Place;
use crate::jit::ir::{Graph, Opcode};
use crate::runtime::TypeSet;

#[derive(Clone, Copy)]
pub struct Facts {
    /// The feedback that the opcode was compiled from.
    pub operands: [TypeSet; 2],
    pub results: TypeSet,
    /// How many loops are around its innermost copy. A peeled first turn says little about the loop's speed.
    pub loop_depth: u32,
    /// That copy asks whether a number is an integer or a float.
    pub tests_number_type: bool,
}

pub fn gather(graph: &Graph) -> FxHashMap<Place, Facts> {
    let (cfg, mut depths) = (Cfg::of(graph), vec![0; graph.block_count()]);
    cfg.loops().iter().flat_map(|found| &found.blocks).for_each(|block| depths[block.index()] += 1);
    let mut all = FxHashMap::default();
    for &block in &cfg.order {
        let loop_depth = depths[block.index()];
        for inst in graph[block].insts.iter().map(|&value| &graph[value]) {
            let Some(place) = inst.origin else { continue };
            let (operands, results) = (place.seen_operands(), result_types(place));
            let fresh = Facts { operands, results, loop_depth, tests_number_type: false };
            let facts = all.entry(place).or_insert(fresh);
            if facts.loop_depth < loop_depth {
                *facts = fresh;
            }
            facts.tests_number_type |= facts.loop_depth == loop_depth
                && matches!(inst.op, Opcode::HasType(_))
                && TypeSet::NUMBER.is_within(graph[inst.args[0]].ty);
        }
    }
    all
}
