//! Working out, before a loop starts, what its turns will come to, and gathering the conditions under which that is right.
//!
//! Invariant: nothing that is computed here can trap, so all of it may run before any condition has been tested.

use rustc_hash::FxHashMap;

use super::fold::{Folded, settle};
use crate::jit::ir::loops::{Induction, LoopInfo, Stride, Sum};
use crate::jit::ir::repr::Repr;
use crate::jit::ir::state::{Cause, Place};
use crate::jit::ir::{Args, Block, Cond, Exit, Graph, Inst, IntOp, Opcode, Val};

pub struct Preheader {
    pub block: Block,
    /// What the next instructions are charged to.
    pub origin: Option<Place>,
    made: FxHashMap<(Opcode, Args), Val>,
    conditions: Vec<Val>,
}

/// The last turn of a counted loop that runs to its end.
struct LastTurn {
    counter: Val,
    /// How many came before it, as an unsigned number.
    number: Val,
}

impl Preheader {
    pub fn new(block: Block, origin: Option<Place>) -> Self {
        Self { block, origin, made: FxHashMap::default(), conditions: Vec::new() }
    }

    pub fn compute(&mut self, graph: &mut Graph, op: Opcode, args: &[Val]) -> Val {
        let mut inst = Inst { origin: self.origin, ..graph.inst(op, args) };
        match settle(graph, &mut inst) {
            Folded::Value(value) => value,
            _ => *self.made.entry((inst.op, inst.args.clone())).or_insert_with(|| graph.append(self.block, inst)),
        }
    }

    pub fn int(&mut self, graph: &mut Graph, op: IntOp, a: Val, b: Val) -> Val {
        self.compute(graph, Opcode::Int(op), &[a, b])
    }

    pub fn int_with(&mut self, graph: &mut Graph, op: IntOp, a: Val, b: i64) -> Val {
        let b = graph.constant(b);
        self.int(graph, op, a, b)
    }

    pub fn require(&mut self, graph: &mut Graph, holds: Val) {
        if holds != graph.constant(true) && !self.conditions.contains(&holds) {
            self.conditions.push(holds);
        }
    }

    pub fn require_that(&mut self, graph: &mut Graph, op: Opcode, args: &[Val]) {
        let holds = self.compute(graph, op, args);
        self.require(graph, holds);
    }

    /// The conditions so far, or `None` if one of them cannot hold.
    pub fn take_conditions(&mut self, graph: &Graph) -> Option<Vec<Val>> {
        let conditions = std::mem::take(&mut self.conditions);
        conditions.iter().all(|&holds| graph.as_constant(holds).is_none()).then_some(conditions)
    }

    /// Makes the conditions so far into guards at the loop's entry, whose failure counts against the loop.
    pub fn guard(&mut self, graph: &mut Graph, info: &LoopInfo, cause: Cause) -> Option<()> {
        let (conditions, entry) = (self.take_conditions(graph)?, info.entry_for_guesses()?);
        let exit = Some(Exit { state: entry.state, cause: Cause { speculated_in: Some(entry.cause.place), ..cause } });
        for holds in conditions {
            graph.append(info.preheader, Inst { exit, origin: self.origin, ..graph.inst(Opcode::Guard, &[holds]) });
        }
        Some(())
    }

    /// What an affine value is, modulo 2^64, when each induction variable is what `variable` makes of it.
    pub fn evaluate(
        &mut self,
        graph: &mut Graph,
        info: &LoopInfo,
        value: Val,
        variable: &dyn Fn(&mut Self, &mut Graph, &Induction) -> Val,
    ) -> Val {
        if let Some(induction) = info.induction(value) {
            return variable(self, graph, induction);
        }
        match (graph[value].op, &graph[value].args[..]) {
            (Opcode::Int(op) | Opcode::Checked(op), &[a, b]) if info.defines(value) => {
                let [a, b] = [a, b].map(|operand| self.evaluate(graph, info, operand, variable));
                self.int(graph, if op == IntOp::ExactAdd { IntOp::Add } else { op }, a, b)
            }
            _ => value,
        }
    }

    fn last_turn(&mut self, graph: &mut Graph, info: &LoopInfo) -> Option<LastTurn> {
        let (count, step) = info.int_count(graph)?;
        let Induction { first, sum, .. } = count.counter;
        // The first turn is taken in any case.
        self.require_that(graph, Opcode::IntCompare(count.cond), &[first, count.limit]);
        let is_inclusive = matches!(count.cond, Cond::Le | Cond::Ge);
        let furthest = self.int_with(graph, IntOp::Add, count.limit, if is_inclusive { 0 } else { -step.signum() });
        if sum == Sum::Wrapping && (is_inclusive || step.abs() > 1) {
            self.require_that(graph, Opcode::Fits(IntOp::Add), &[furthest, count.counter.step]);
        }
        let [low, high] = if step > 0 { [first, furthest] } else { [furthest, first] };
        let span = self.int(graph, IntOp::Sub, high, low);
        if step.abs() == 1 {
            return Some(LastTurn { counter: furthest, number: span });
        }
        self.require_natural(graph, span);
        let number = self.int_with(graph, IntOp::PositiveDiv, span, step.abs());
        let distance = self.int_with(graph, IntOp::Mul, number, step);
        Some(LastTurn { counter: self.int(graph, IntOp::Add, first, distance), number })
    }

    fn require_natural(&mut self, graph: &mut Graph, value: Val) {
        let zero = graph.constant(0);
        self.require_that(graph, Opcode::IntCompare(Cond::Ge), &[value, zero]);
    }

    /// The least and the greatest that a value is which moves by one on each turn. They are required to be in that `order`,
    /// `Ge` or `NotBelow`, which shows that it does not wrap round on its way from one to the other.
    pub fn extremes(&mut self, graph: &mut Graph, info: &LoopInfo, value: Val, order: Cond) -> Option<[Val; 2]> {
        let Stride::Known(stride @ (1 | -1)) = info.stride(graph, value)? else { return None };
        let (last, counter) = (self.last_turn(graph, info)?, info.count?.counter.param);
        let at_first = self.evaluate(graph, info, value, &|_, _, induction| induction.first);
        let at_last = self.evaluate(graph, info, value, &|this, graph, induction| {
            if induction.param == counter {
                return last.counter;
            }
            let distance = this.int(graph, IntOp::Mul, last.number, induction.step);
            this.int(graph, IntOp::Add, induction.first, distance)
        });
        let [lowest, highest] = if stride > 0 { [at_first, at_last] } else { [at_last, at_first] };
        self.require_that(graph, Opcode::IntCompare(order), &[highest, lowest]);
        Some([lowest, highest])
    }

    /// What any affine value is on the first turn and on the last. It is required not to wrap round in between.
    fn ends(&mut self, graph: &mut Graph, info: &LoopInfo, value: Val) -> Option<[Val; 2]> {
        let (stride, last) = (info.stride(graph, value)?, self.last_turn(graph, info)?);
        let at_first = self.evaluate(graph, info, value, &|_, _, induction| induction.first);
        if stride == Stride::Known(0) {
            return Some([at_first; 2]);
        }
        let stride = if let Stride::Known(known) = stride {
            graph.constant(known)
        } else {
            let second = |this: &mut Self, graph: &mut Graph, induction: &Induction| {
                this.int(graph, IntOp::Add, induction.first, induction.step)
            };
            let at_second = self.evaluate(graph, info, value, &second);
            self.int(graph, IntOp::Sub, at_second, at_first)
        };
        self.require_natural(graph, last.number);
        self.require_that(graph, Opcode::Fits(IntOp::Mul), &[last.number, stride]);
        let distance = self.int(graph, IntOp::Mul, last.number, stride);
        self.require_that(graph, Opcode::Fits(IntOp::Add), &[at_first, distance]);
        Some([at_first, self.int(graph, IntOp::Add, at_first, distance)])
    }

    /// Requires a test to hold on every turn, if it keeps an affine value to one side of a fixed one, or within a length.
    /// Then it holds between any two turns on which it does. If it gives `None`, it has required nothing.
    pub fn require_throughout(&mut self, graph: &mut Graph, info: &LoopInfo, test: Val) -> Option<()> {
        let (Opcode::IntCompare(cond), &[a, b]) = (graph[test].op, &graph[test].args[..]) else { return None };
        let (moving, cond, fixed) = if info.defines(b) { (b, cond.swapped()?, a) } else { (a, cond, b) };
        let is_convex = matches!(cond, Cond::Lt | Cond::Le | Cond::Gt | Cond::Ge | Cond::Below);
        (is_convex && info.defines(moving) && !info.defines(fixed) && graph[moving].repr == Repr::I64).then_some(())?;
        let order = if cond == Cond::Below { Cond::NotBelow } else { Cond::Ge };
        let tested = match self.extremes(graph, info, moving, order) {
            Some([lowest, highest]) => [if matches!(cond, Cond::Gt | Cond::Ge) { lowest } else { highest }; 2],
            None if cond == Cond::Below && !is_length(graph, fixed) => return None,
            None => self.ends(graph, info, moving)?,
        };
        tested.into_iter().for_each(|end| self.require_that(graph, Opcode::IntCompare(cond), &[end, fixed]));
        Some(())
    }
}

pub fn is_length(graph: &Graph, value: Val) -> bool {
    matches!(graph[value].op, Opcode::Load(field) if field.kind.is_length())
}
