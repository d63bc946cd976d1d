//! Removing block parameters that say nothing new.

use super::Replacements;
use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::loops::{Induction, Sum};
use crate::jit::ir::{Block, Graph, IntOp, Opcode, Val};
use crate::runtime::TypeSet;

/// The arguments that reach a block's parameter number `index`.
pub fn incoming<'a>(graph: &'a Graph, cfg: &'a Cfg, block: Block, index: usize) -> impl Iterator<Item = Val> + 'a {
    let edges = cfg.predecessors(block).iter().flat_map(move |&from| graph[from].end.edges());
    edges.filter(move |edge| edge.to == block).map(move |edge| edge.args[index])
}

/// Keeps the parameters of `block` for which `keep` holds, and their arguments.
pub fn retain(graph: &mut Graph, cfg: &Cfg, block: Block, keep: impl Fn(Val) -> bool) {
    let kept: Vec<bool> = graph[block].params.iter().map(|&param| keep(param)).collect();
    if !kept.contains(&false) {
        return;
    }
    let filter = |values: &mut Vec<Val>| {
        let mut flags = kept.iter();
        values.retain(|_| flags.next() == Some(&true));
    };
    filter(&mut graph[block].params);
    for &from in cfg.predecessors(block) {
        let edges = graph[from].end.edges_mut().iter_mut();
        edges.filter(|edge| edge.to == block && edge.args.len() == kept.len()).for_each(|edge| filter(&mut edge.args));
    }
}

fn replace(graph: &mut Graph, cfg: &Cfg, replaced: &Replacements) -> bool {
    cfg.order[1..].iter().for_each(|&block| retain(graph, cfg, block, |param| replaced.resolve(param) == param));
    replaced.apply(graph)
}

/// A parameter that only ever gets one value, or itself, is that value.
pub fn remove_redundant(graph: &mut Graph, cfg: &Cfg) -> bool {
    let mut replaced = Replacements::new();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &block in &cfg.order[1..] {
            for (index, &param) in graph[block].params.iter().enumerate() {
                let mut others =
                    incoming(graph, cfg, block, index).map(|arg| replaced.resolve(arg)).filter(|&arg| arg != param);
                let only = others.next().filter(|&first| others.all(|other| other == first));
                drop(others);
                if let Some(only) = only.filter(|_| replaced.resolve(param) == param) {
                    replaced.insert(param, only);
                    changed = true;
                }
            }
        }
    }
    replace(graph, cfg, &replaced)
}

/// A loop over a range carries both its variable and the next number. The second is the first plus the step,
/// and other counters often move in step with it.
pub fn derive_counters(graph: &mut Graph, cfg: &Cfg) -> bool {
    let mut replaced = Replacements::new();
    for &header in cfg.order.iter().filter(|&&block| cfg.is_loop_header(block)) {
        let params = graph[header].params.clone();
        let args: Vec<Vec<Val>> =
            (0..params.len()).map(|index| incoming(graph, cfg, header, index).collect()).collect();
        let exact = |index| Induction::of(graph, cfg, header, index).filter(|induction| induction.sum == Sum::Exact);
        let inductions: Vec<_> = (0..params.len()).map(exact).collect();
        if let Some((param, other, lead)) = find_parallel(graph, &params, &args, &inductions) {
            let lead = graph.constant(lead);
            let sum = graph.add(graph.inst(Opcode::Int(IntOp::ExactAdd), &[other, lead]));
            graph[header].insts.insert(0, sum);
            replaced.insert(param, sum);
            continue;
        }
        for (next_args, induction) in args.iter().zip(inductions) {
            let Some(Induction { param: next, step, .. }) = induction.filter(|found| found.always_moves(graph)) else {
                continue;
            };
            let starts_one_step_behind =
                |first: Val| match (graph.as_int(first), graph.as_int(step), graph.as_int(next_args[0])) {
                    (Some(first), Some(step), Some(second)) => first.checked_add(step) == Some(second),
                    _ => as_sum(graph, next_args[0]) == Some((first, step)),
                };
            let follower =
                params.iter().zip(&args).find(|(_, args)| args[1] == next && starts_one_step_behind(args[0]));
            if let Some((&current, _)) = follower {
                let sum = graph.add(graph.inst(Opcode::Int(IntOp::ExactAdd), &[current, step]));
                graph[header].insts.insert(0, sum);
                replaced.insert(next, sum);
                break;
            }
        }
    }
    replace(graph, cfg, &replaced)
}

/// An integer parameter that is always another plus a constant: both get the same values, or count in step.
fn find_parallel(
    graph: &Graph,
    params: &[Val],
    args: &[Vec<Val>],
    inductions: &[Option<Induction>],
) -> Option<(Val, Val, i64)> {
    let step = |index: usize| inductions[index].map(|induction| induction.step);
    let ints = || (0..params.len()).filter(|&index| graph[params[index]].ty == TypeSet::INT);
    ints()
        .flat_map(|later| ints().take_while(move |&earlier| earlier < later).map(move |earlier| (later, earlier)))
        .find_map(|(later, earlier)| {
            let moves_alike = step(later).is_some() && step(later) == step(earlier);
            let lead = match (graph.as_int(args[later][0]), graph.as_int(args[earlier][0])) {
                _ if args[later] == args[earlier] => 0,
                (Some(first), Some(other)) if moves_alike => first.checked_sub(other)?,
                (Some(first), Some(other)) => {
                    let (base, lead) = as_sum(graph, args[later][1])?;
                    graph
                        .as_int(lead)
                        .filter(|&lead| base == args[earlier][1] && first.checked_sub(other) == Some(lead))?
                }
                _ => return None,
            };
            Some((params[later], params[earlier], lead))
        })
}

/// The operands of an addition that cannot have wrapped.
fn as_sum(graph: &Graph, value: Val) -> Option<(Val, Val)> {
    let inst = &graph[value];
    matches!(inst.op, Opcode::Int(IntOp::ExactAdd) | Opcode::Checked(IntOp::Add)).then(|| (inst.args[0], inst.args[1]))
}
