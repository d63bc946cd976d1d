//! Moves the step of a loop's counter from the top of the loop to where it is first needed. The counter and its next value
//! then share a register, and the back edge needs no copy.
//!
//! Invariant: a snapshot from before that point gets the sum in a form that is computed only if its exit is taken.

use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::loops::LoopInfo;
use crate::jit::ir::{Block, Graph, Inst, IntOp, Opcode, Val};

pub fn run(graph: &mut Graph) {
    LoopInfo::for_each(graph, |graph, cfg, info| {
        let is_step = |&&value: &&Val| {
            graph.made_by(value, Opcode::Int(IntOp::ExactAdd)).is_some_and(|args| info.induction(args[0]).is_some())
        };
        for step in graph[info.header].insts.iter().filter(is_step).copied().collect::<Vec<_>>() {
            sink(graph, cfg, &info, step);
        }
        false
    });
}

fn is_state(inst: &Inst) -> bool {
    matches!(inst.op, Opcode::Snapshot(_) | Opcode::Virtual(_))
}

fn sink(graph: &mut Graph, cfg: &Cfg, info: &LoopInfo, step: Val) -> Option<()> {
    let needs_it = |&value: &Val| !is_state(&graph[value]) && graph[value].inputs().any(|input| input == step);
    let uses_it = |&&block: &&Block| {
        graph[block].insts.iter().any(needs_it) || graph[block].end.inputs().any(|input| input == step)
    };
    let home = cfg.order.iter().filter(uses_it).copied().reduce(|a, b| cfg.common_dominator(a, b))?;
    (cfg.loop_around(home)?.header == info.header).then_some(())?;
    let position = graph[home].insts.iter().position(needs_it).unwrap_or(graph[home].insts.len());

    let deferred = graph.add(graph.inst(Opcode::VirtualSum, &graph[step].args));
    for &block in &cfg.order {
        let earlier = match block == home {
            true => position,
            false if cfg.dominates(home, block) => 0,
            false => graph[block].insts.len(),
        };
        for index in 0..earlier {
            let value = graph[block].insts[index];
            graph[value].args.iter_mut().filter(|arg| **arg == step).for_each(|arg| *arg = deferred);
            if value == step {
                graph[block].insts[index] = deferred;
            }
        }
    }
    graph[home].insts.insert(position, step);
    Some(())
}
