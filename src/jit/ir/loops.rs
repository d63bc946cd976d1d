//! What is known of a loop: its place in the nest, its induction variables, its count, the values that move by a fixed
//! stride, and what it reads and writes. Every pass that works on loops takes its facts from here.
//!
//! Invariant: a value that is made after the analysis counts as lying outside the loop.

use std::ops::Deref;

use super::cfg::{Cfg, Loop};
use super::memory::Effects;
use super::{Block, Cond, Exit, FloatOp, Graph, IntOp, Opcode, Terminator, Val};

/// How many operations may lie between a value with a stride and the induction variables.
const MAX_AFFINE_DEPTH: u32 = 8;

pub struct LoopInfo {
    shape: Loop,
    is_inside: Vec<bool>,
    /// The exit that resumes at the top of the loop, and how often a guard has been wrong to use it.
    pub entry: Option<(Exit, u8)>,
    pub loads: Vec<Val>,
    pub writers: Vec<Val>,
    pub writes: Effects,
    /// Those whose step never changes.
    pub inductions: Vec<Induction>,
    pub count: Option<Count>,
}

/// A parameter that starts at `first`, and on each later turn is `next`, its sum with `step`.
#[derive(Clone, Copy)]
pub struct Induction {
    pub param: Val,
    pub first: Val,
    pub next: Val,
    pub step: Val,
    pub sum: Sum,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sum {
    /// Of integers. It never wraps round, or it exits if it would.
    Exact,
    Wrapping,
    Float,
}

/// The loop takes another turn only if `test` finds that `counter.next cond limit`. The limit never changes.
#[derive(Clone, Copy)]
pub struct Count {
    pub counter: Induction,
    pub test: Val,
    pub cond: Cond,
    pub limit: Val,
}

/// What an integer gains from each turn to the next, modulo 2^64.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stride {
    Known(i64),
    /// The same on every turn, and not zero.
    Moving,
    /// The same on every turn.
    Steady,
}

impl Deref for LoopInfo {
    type Target = Loop;

    fn deref(&self) -> &Loop {
        &self.shape
    }
}

impl LoopInfo {
    pub fn of(graph: &Graph, cfg: &Cfg, shape: Loop) -> Self {
        let mut is_inside = vec![false; graph.value_count()];
        let (mut loads, mut writers, mut writes) = (Vec::new(), Vec::new(), Effects::NONE);
        for value in shape.values(graph) {
            let (op, written) = (&graph[value].op, graph[value].op.writes());
            is_inside[value.index()] = true;
            loads.extend(matches!(op, Opcode::Load(_)).then_some(value));
            writers.extend((written != Effects::NONE).then_some(value));
            writes = writes | written;
        }
        let entry = graph[shape.preheader].insts.iter().rev().find_map(|&value| match graph[value].op {
            Opcode::LoopEntry(failures) => Some((graph[value].exit?, failures)),
            _ => None,
        });
        let inductions = (0..graph[shape.header].params.len())
            .filter_map(|index| Induction::of(graph, cfg, shape.header, index))
            .filter(|induction| !is_inside[induction.step.index()])
            .collect();
        let mut info = Self { shape, is_inside, entry, loads, writers, writes, inductions, count: None };
        info.count = info.find_count(graph, cfg);
        info
    }

    /// Analyses each loop as its turn comes, inner ones first, and returns whether `change` did for any of them. A change to an
    /// edge is not seen by the loops that are still to come.
    pub fn for_each(graph: &mut Graph, mut change: impl FnMut(&mut Graph, &Cfg, Self) -> bool) -> bool {
        let cfg = Cfg::of(graph);
        cfg.loops().into_iter().fold(false, |changed, shape| {
            let info = Self::of(graph, &cfg, shape);
            change(graph, &cfg, info) | changed
        })
    }

    fn find_count(&self, graph: &Graph, cfg: &Cfg) -> Option<Count> {
        let (&[tester], Terminator::Jump(_)) = (cfg.predecessors(self.latch), &graph[self.latch].end) else {
            return None;
        };
        let Terminator::Branch(condition, edges) = &graph[tester].end else { return None };
        let (test, cond) = match (graph[*condition].op, edges[0].to == self.latch) {
            (Opcode::IntCompare(cond) | Opcode::FloatCompare(cond), true) => (*condition, cond),
            (Opcode::IntCompare(cond), false) => (*condition, cond.opposite()),
            (Opcode::Not, false) => {
                let test = graph[*condition].args[0];
                let Opcode::FloatCompare(cond) = graph[test].op else { return None };
                (test, cond)
            }
            _ => return None,
        };
        let &[next, limit] = &graph[test].args[..] else { return None };
        let counter = *self.inductions.iter().find(|induction| induction.next == next)?;
        let is_counted = matches!(cond, Cond::Lt | Cond::Le | Cond::Gt | Cond::Ge) && !self.defines(limit);
        is_counted.then_some(Count { counter, test, cond, limit })
    }

    /// The loop that most closely encloses this one.
    pub fn outer(&self, graph: &Graph, cfg: &Cfg) -> Option<Self> {
        Some(Self::of(graph, cfg, cfg.loop_around(self.preheader)?))
    }

    pub fn defines(&self, value: Val) -> bool {
        self.is_inside.get(value.index()) == Some(&true)
    }

    pub fn note_moved_out(&mut self, value: Val) {
        self.is_inside[value.index()] = false;
    }

    /// The exit for a check that is made before the loop on a guess, unless such a guess has been wrong here.
    pub fn entry_for_guesses(&self) -> Option<Exit> {
        self.entry.filter(|&(_, failures)| failures == 0).map(|(exit, _)| exit)
    }

    /// The blocks that each whole turn runs.
    pub fn every_turn<'a>(&'a self, cfg: &'a Cfg) -> impl Iterator<Item = Block> + 'a {
        self.blocks.iter().copied().filter(|&block| cfg.dominates(block, self.latch))
    }

    /// Guards aside.
    pub fn has_one_way_out(&self, graph: &Graph) -> bool {
        let edges = self.blocks.iter().flat_map(|&block| graph[block].end.edges());
        edges.filter(|edge| !self.blocks.contains(&edge.to)).count() == 1
    }

    pub fn induction(&self, param: Val) -> Option<&Induction> {
        self.inductions.iter().find(|induction| induction.param == param)
    }

    /// The count and its step, if it goes toward its limit by a constant integer.
    pub fn int_count(&self, graph: &Graph) -> Option<(Count, i64)> {
        let count = self.count?;
        let step = graph.as_int(count.counter.step).filter(|&step| step != 0 && step != i64::MIN)?;
        ((step > 0) == matches!(count.cond, Cond::Lt | Cond::Le)).then_some((count, step))
    }

    /// For an affine integer: a sum of induction variables and of values that never change, times more such values.
    pub fn stride(&self, graph: &Graph, value: Val) -> Option<Stride> {
        self.stride_within(graph, value, MAX_AFFINE_DEPTH)
    }

    fn stride_within(&self, graph: &Graph, value: Val, depth: u32) -> Option<Stride> {
        use Stride::{Known, Moving, Steady};
        if !self.defines(value) {
            return Some(Known(0));
        }
        if let Some(induction) = self.induction(value).filter(|induction| induction.sum != Sum::Float) {
            return Some(
                graph.as_int(induction.step).map_or(if induction.always_moves(graph) { Moving } else { Steady }, Known),
            );
        }
        let (Opcode::Int(op) | Opcode::Checked(op), &[a, b]) = (graph[value].op, &graph[value].args[..]) else {
            return None;
        };
        let of = |operand| self.stride_within(graph, operand, depth.checked_sub(1)?);
        Some(match (op, of(a)?, of(b)?, graph.as_int(b)) {
            (IntOp::Add | IntOp::ExactAdd, Known(a), Known(b), _) => Known(a.wrapping_add(b)),
            (IntOp::Sub, Known(a), Known(b), _) => Known(a.wrapping_sub(b)),
            (IntOp::Add | IntOp::ExactAdd | IntOp::Sub, Known(0), other, _)
            | (IntOp::Add | IntOp::ExactAdd | IntOp::Sub, other, Known(0), _) => other,
            (IntOp::Add | IntOp::ExactAdd | IntOp::Sub, ..) => Steady,
            (IntOp::Mul, Known(a), _, Some(factor)) => Known(a.wrapping_mul(factor)),
            (IntOp::Shl, Known(a), _, Some(count @ 0..64)) => Known(a << count),
            (IntOp::Mul, Known(0), Known(0), _) => Known(0),
            (IntOp::Mul, Known(0), ..) | (IntOp::Mul, _, Known(0), _) | (IntOp::Shl, _, _, Some(0..64)) => Steady,
            _ => return None,
        })
    }

    /// Whether an affine value is worked out only from values that are `accepted`.
    pub fn rests_on(&self, graph: &Graph, value: Val, accepted: &impl Fn(Val) -> bool) -> bool {
        match self.induction(value) {
            Some(induction) => accepted(induction.first) && accepted(induction.step),
            None if self.defines(value) => graph[value].args.iter().all(|&arg| self.rests_on(graph, arg, accepted)),
            None => accepted(value),
        }
    }
}

impl Induction {
    /// For parameter number `index` of a loop's header. Whether the step changes is not looked at.
    pub fn of(graph: &Graph, cfg: &Cfg, header: Block, index: usize) -> Option<Self> {
        let &[preheader, latch] = cfg.predecessors(header) else { return None };
        let argument = |from: Block| graph[from].end.edges().iter().find(|edge| edge.to == header)?.args.get(index);
        let (param, first, next) = (graph[header].params[index], *argument(preheader)?, *argument(latch)?);
        let sum = match graph[next].op {
            Opcode::Int(IntOp::ExactAdd) | Opcode::Checked(IntOp::Add) => Sum::Exact,
            Opcode::Int(IntOp::Add) => Sum::Wrapping,
            Opcode::Float(FloatOp::Add) => Sum::Float,
            _ => return None,
        };
        let step = match graph[next].args[..] {
            [base, step] | [step, base] if base == param => step,
            _ => return None,
        };
        Some(Self { param, first, next, step, sum })
    }

    /// Whether an integer's step is never zero. That of a cursor is not, and only a cursor steps by an `ExactAdd`.
    pub fn always_moves(&self, graph: &Graph) -> bool {
        graph.as_int(self.step).map_or(graph[self.next].op == Opcode::Int(IntOp::ExactAdd), |step| step != 0)
    }
}

impl Stride {
    pub fn is_never_zero(self) -> bool {
        !matches!(self, Self::Known(0) | Self::Steady)
    }
}
