//! Removes instructions and parameters whose values nothing needs. Guards stay: what follows them relies on them.

use super::params;
use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::{Block, Graph, Val};

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    let mut param_home: Vec<Option<(Block, usize)>> = vec![None; graph.value_count()];
    let mut pending: Vec<Val> = Vec::new();
    for &block in &cfg.order {
        let data = &graph[block];
        data.params.iter().enumerate().for_each(|(index, param)| param_home[param.index()] = Some((block, index)));
        pending.extend(
            data.insts.iter().filter(|&&value| graph[value].exit.is_some() || graph[value].op.is_irreversible()),
        );
        pending.extend(data.end.operand());
    }
    let mut is_live = vec![false; graph.value_count()];
    while let Some(value) = pending.pop() {
        if !std::mem::replace(&mut is_live[value.index()], true) {
            match param_home[value.index()] {
                Some((block, index)) => pending.extend(params::incoming(graph, &cfg, block, index)),
                None => pending.extend(graph[value].inputs()),
            }
        }
    }
    for &block in &cfg.order {
        graph[block].insts.retain(|value| is_live[value.index()]);
        if block != Graph::ENTRY {
            params::retain(graph, &cfg, block, |param| is_live[param.index()]);
        }
    }
}
