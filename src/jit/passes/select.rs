//! Replaces a branch round a few integer operations by doing them anyway and selecting the result. A branch that depends
//! on the data is often mispredicted, which costs far more than they do.
//!
//! Invariant: an operation is moved only if it cannot trap and does not rely on the branch. If it can exit, its state is
//! from before the branch, so the interpreter takes the branch again.

use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::{Block, Edge, Graph, Inst, Opcode, Terminator, Val};
use crate::runtime::TypeSet;

/// Of both sides together, the selections included.
const MAX_OPERATIONS: usize = 5;

/// One side of a branch.
struct Side {
    operations: Vec<Val>,
    store: Option<Val>,
    onward: Edge,
}

pub fn run(graph: &mut Graph) -> bool {
    let cfg = Cfg::of(graph);
    let in_loops: Vec<Block> = cfg.loops().into_iter().flat_map(|found| found.blocks).collect();
    in_loops.into_iter().fold(false, |changed, block| flatten(graph, &cfg, block).is_some() | changed)
}

fn side(graph: &Graph, cfg: &Cfg, block: Block) -> Option<Side> {
    let data = &graph[block];
    let (Terminator::Jump(onward), [_], false) = (&data.end, cfg.predecessors(block), data.is_cold) else {
        return None;
    };
    let mut operations: Vec<Val> = data.insts.iter().copied().filter(|&value| graph[value].op != Opcode::Pin).collect();
    let store = operations.pop_if(|&mut last| matches!(graph[last].op, Opcode::Store(_)));
    let is_harmless = |&value: &Val| match graph[value].op {
        Opcode::Int(op) => !op.divides(),
        op => matches!(op, Opcode::Checked(_) | Opcode::Wrap(_)),
    } && graph[value].after.is_none();
    (data.params.is_empty() && operations.iter().all(is_harmless)).then(|| Side {
        operations,
        store,
        onward: onward.clone(),
    })
}

fn flatten(graph: &mut Graph, cfg: &Cfg, block: Block) -> Option<()> {
    let Terminator::Branch(condition, edges) = &graph[block].end else { return None };
    let (condition, yes, no) = (*condition, side(graph, cfg, edges[0].to)?, side(graph, cfg, edges[1].to)?);
    let mut pairs: Vec<(Val, Val)> = yes.onward.args.iter().copied().zip(no.onward.args.iter().copied()).collect();
    match (yes.store, no.store) {
        (Some(a), Some(b)) if is_same_place(&graph[a], &graph[b]) => pairs.push((graph[a].args[1], graph[b].args[1])),
        (None, None) => {}
        _ => return None,
    }
    let mut choices: Vec<(Val, Val)> = pairs.iter().copied().filter(|(a, b)| a != b).collect();
    choices.sort_unstable();
    choices.dedup();
    // Cranelift selects a float by branching.
    let is_word = |&(a, b): &(Val, Val)| matches!(graph[a].ty | graph[b].ty, TypeSet::INT | TypeSet::BOOL);
    let count = yes.operations.len() + no.operations.len() + choices.len();
    (yes.onward.to == no.onward.to && count <= MAX_OPERATIONS && choices.iter().all(is_word)).then_some(())?;

    graph[block].insts.extend(yes.operations.iter().chain(&no.operations));
    let origin = graph[condition].origin;
    let select = |(a, b): (Val, Val)| {
        let inst = Inst { origin, ..graph.inst(Opcode::Select, &[condition, a, b]) };
        if a == b { a } else { graph.append(block, inst) }
    };
    let mut args: Vec<Val> = pairs.into_iter().map(select).collect();
    if let Some(store) = yes.store {
        (graph[store].args[1], graph[store].after) = (args.pop().expect("its value was added last"), None);
        graph[block].insts.push(store);
    }
    for edge in std::mem::replace(&mut graph[block].end, Terminator::Jump(Edge { args, ..yes.onward })).edges() {
        graph[edge.to] = Default::default();
    }
    Some(())
}

fn is_same_place(a: &Inst, b: &Inst) -> bool {
    a.op == b.op && a.args[0] == b.args[0] && a.args[2..] == b.args[2..]
}
