//! Recognising a loop that counts by ones.

use crate::jit::ir::cfg::{Cfg, Loop};
use crate::jit::ir::{Cond, Graph, IntOp, Opcode, Terminator, Val};

/// `counter` starts at `first`, and after each turn goes on by `step` if that leaves it short of `stop`.
#[derive(Clone, Copy)]
pub struct Count {
    pub counter: Val,
    pub first: Val,
    pub stop: Val,
    pub step: i64,
}

impl Count {
    pub fn of(graph: &Graph, cfg: &Cfg, found: &Loop) -> Option<Self> {
        let (&[tester], Terminator::Jump(back)) = (cfg.predecessors(found.latch), &graph[found.latch].end) else {
            return None;
        };
        let Terminator::Branch(test, edges) = &graph[tester].end else { return None };
        let (Opcode::IntCompare(cond), &[next, stop]) = (graph[*test].op, &graph[*test].args[..]) else { return None };
        let (Opcode::Int(IntOp::Add | IntOp::ExactAdd), &[counter, step]) = (graph[next].op, &graph[next].args[..])
        else {
            return None;
        };
        let (step, goes_on) = (graph.as_int(step)?, if edges[0].to == found.latch { cond } else { cond.opposite() });
        let index = graph[found.header].params.iter().position(|&param| param == counter)?;
        let is_counted = back.args[index] == next && matches!((step, goes_on), (1, Cond::Lt) | (-1, Cond::Gt));
        let first = graph[found.preheader].end.edges()[0].args[index];
        (is_counted && !found.defines(graph, stop)).then_some(Self { counter, first, stop, step })
    }
}
