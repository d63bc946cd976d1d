//! Propagates types and constants, shares repeated computations and guards, and tidies the control flow.
//!
//! Invariant: an instruction that depended on a removed guard takes on whatever made that guard needless.

use rustc_hash::FxHashMap;

use super::fold::{Folded, settle};
use super::{Replacements, params};
use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::memory::Effects;
use crate::jit::ir::repr::Type;
use crate::jit::ir::{Args, Block, Graph, Inst, Opcode, Terminator, Val};
use crate::runtime::Value;

/// Without `shares`, it does only what the code generator relies on: folding, and removing what cannot run.
pub fn run(graph: &mut Graph, shares: bool) {
    loop {
        let cfg = Cfg::of(graph);
        infer_types(graph, &cfg);
        let mut walk =
            Walk { cfg: &cfg, shares, replaced: Replacements::new(), seen: FxHashMap::default(), cut: false };
        cfg.dominator_preorder().into_iter().for_each(|block| walk.block(graph, block));
        let Walk { replaced, cut, .. } = walk;
        replaced.apply(graph);
        let cfg = if cut { Cfg::of(graph) } else { cfg };
        let changed = params::remove_redundant(graph, &cfg) || (shares && params::derive_counters(graph, &cfg));
        let is_settled = !cut && !changed && !has_stale_types(graph, &cfg);
        merge_blocks(graph, &cfg);
        if is_settled {
            return;
        }
    }
}

fn param_type(graph: &Graph, cfg: &Cfg, block: Block, index: usize) -> Type {
    params::incoming(graph, cfg, block, index).fold(Type::NEVER, |all, value| all.join(graph[value].full_type()))
}

/// Starts from nothing and widens, so that a loop parameter is as narrow as the values that really reach it.
fn infer_types(graph: &mut Graph, cfg: &Cfg) {
    let is_derived = |op| matches!(op, Opcode::Select | Opcode::Narrow(_) | Opcode::GuardType(_) | Opcode::Anchor);
    let mut derived = Vec::new();
    for &block in &cfg.order {
        let params = graph[block].params.iter().enumerate().filter(|_| block != Graph::ENTRY);
        derived.extend(params.map(|(index, &param)| (param, Some((block, index)))));
        derived.extend(
            graph[block].insts.iter().filter(|&&value| is_derived(graph[value].op)).map(|&value| (value, None)),
        );
    }
    derived.iter().for_each(|&(value, _)| graph[value].set_type(Type::NEVER));
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &(value, param) in &derived {
            let new =
                param.map_or_else(|| graph.infer(&graph[value]), |(block, index)| param_type(graph, cfg, block, index));
            changed |= graph[value].full_type() != new;
            graph[value].set_type(new);
        }
    }
}

/// Whether folding has narrowed what reaches some parameter.
fn has_stale_types(graph: &Graph, cfg: &Cfg) -> bool {
    cfg.order[1..].iter().any(|&block| {
        let mut params = graph[block].params.iter().enumerate();
        params.any(|(index, &param)| graph[param].full_type() != param_type(graph, cfg, block, index))
    })
}

struct Walk<'a> {
    cfg: &'a Cfg,
    shares: bool,
    replaced: Replacements,
    /// The latest instruction of each form, and its block.
    seen: FxHashMap<(Opcode, Args), (Val, Block)>,
    /// Whether an edge was removed.
    cut: bool,
}

impl Walk<'_> {
    fn find(&self, op: Opcode, args: &[Val], block: Block) -> Option<Val> {
        let &(value, home) = self.seen.get(&(op, args.into())).filter(|_| self.shares)?;
        self.cfg.dominates(home, block).then_some(value)
    }

    fn block(&mut self, graph: &mut Graph, block: Block) {
        let mut kept = Vec::with_capacity(graph[block].insts.len());
        self.learn_branch(graph, block);
        for value in std::mem::take(&mut graph[block].insts) {
            self.replaced.update(graph, value);
            match self.inst(graph, block, value) {
                Folded::Unchanged | Folded::Rewritten => kept.push(value),
                Folded::Value(other) => self.replaced.insert(value, other),
                // A constant stands for "no check at all".
                Folded::Passes => {
                    self.replaced.insert(value, graph[value].after.unwrap_or_else(|| graph.constant(true)))
                }
                Folded::Fails => {
                    graph[block].end = graph[value].exit.map_or(Terminator::Unreachable, Terminator::Exit);
                    graph[block].is_cold = true;
                    self.cut = true;
                    break;
                }
            }
        }
        graph[block].insts = kept;
        graph[block].end.each_input(|input| *input = self.replaced.resolve(*input));
        if let Terminator::Branch(condition, edges) = &graph[block].end {
            let known = graph.as_constant(*condition).and_then(Value::as_bool);
            if let Some(holds) = known.or_else(|| self.known_outcome(graph, *condition, block).map(|(holds, _)| holds))
            {
                graph[block].end = Terminator::Jump(edges[usize::from(!holds)].clone());
                self.cut = true;
            }
        }
    }

    /// In a block that only one side of a branch leads to, the outcome is known. It is filed as a guard or its negation.
    fn learn_branch(&mut self, graph: &mut Graph, block: Block) {
        let &[from] = self.cfg.predecessors(block) else { return };
        let Terminator::Branch(condition, edges) = &graph[from].end else { return };
        let (condition, holds) = (*condition, edges[0].to == block);
        if !graph[block].insts.first().is_some_and(|&first| graph[first].op == Opcode::Pin) {
            let pin = graph.add(graph.inst(Opcode::Pin, &[]));
            graph[block].insts.insert(0, pin);
        }
        let op = if holds { Opcode::Guard } else { Opcode::Pin };
        self.seen.insert((op, [condition][..].into()), (graph[block].insts[0], block));
    }

    /// The outcome of a test, and the guard or pin that settles it.
    fn known_outcome(&self, graph: &Graph, condition: Val, block: Block) -> Option<(bool, Val)> {
        let direct = |condition: Val| {
            let holds = self.find(Opcode::Guard, &[condition], block).map(|proof| (true, proof));
            holds.or_else(|| self.find(Opcode::Pin, &[condition], block).map(|proof| (false, proof)))
        };
        let inst = &graph[condition];
        direct(condition).or_else(|| match inst.op {
            Opcode::HasType(types) => self.find(Opcode::Narrow(types), &inst.args, block).map(|proof| (true, proof)),
            Opcode::IntCompare(cond) => {
                let opposite = self.find(Opcode::IntCompare(cond.opposite()), &inst.args, block)?;
                direct(opposite).map(|(holds, proof)| (!holds, proof))
            }
            _ => None,
        })
    }

    fn inst(&mut self, graph: &mut Graph, block: Block, value: Val) -> Folded {
        let mut inst = graph[value].clone();
        inst.after = inst.after.filter(|&after| graph.as_constant(after).is_none());
        let folded = settle(graph, &mut inst);
        let (op, args) = (inst.op, inst.args.clone());
        graph[value] = inst;
        if !matches!(folded, Folded::Unchanged) || !op.is_deterministic() || op.reads() != Effects::NONE {
            return folded;
        }
        if op == Opcode::Guard
            && let Some((holds, proof)) = self.known_outcome(graph, args[0], block)
        {
            return if holds {
                join_checks(graph, value, proof).map_or(Folded::Unchanged, Folded::Value)
            } else {
                Folded::Fails
            };
        }
        let form = if let Opcode::GuardType(types) = op { Opcode::Narrow(types) } else { op };
        if let Some(earlier) = self.find(form, &args, block).filter(|_| op != Opcode::Anchor) {
            return Folded::Value(earlier);
        }
        self.seen.insert((form, args), (value, block));
        Folded::Unchanged
    }
}

/// The one value that stands for both `proof` and whatever `guard` came after; or `None`, having turned `guard` into one.
pub fn join_checks(graph: &mut Graph, guard: Val, proof: Val) -> Option<Val> {
    let after = graph[guard].after;
    if graph.as_constant(proof).is_some() {
        return after.or(Some(proof));
    }
    if after.is_none() || after == Some(proof) || after == graph[proof].after {
        return Some(proof);
    }
    graph[guard] = Inst { after, ..graph.inst(Opcode::Anchor, &[proof]) };
    None
}

/// Joins each block that has one successor to it, if that successor has no other way in.
/// Such a successor has no parameters left.
fn merge_blocks(graph: &mut Graph, cfg: &Cfg) {
    for &block in &cfg.order {
        while let Terminator::Jump(edge) = graph[block].end.clone()
            && cfg.predecessors(edge.to).len() == 1
        {
            let next = std::mem::take(&mut graph[edge.to]);
            graph[block].insts.extend(next.insts);
            graph[block].end = next.end;
            graph[block].is_cold |= next.is_cold;
        }
    }
}
