//! Range analysis: bounds for every integer, from its definition and from the tests that lead to each use. It removes
//! overflow checks, tests that cannot fail, and the sign handling of division.
//!
//! Invariant: what it rewrites is right only where it stands, so nothing may be moved afterwards to where its
//! result would be used without the tests that led to it.

use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::field::{Field, FieldKind};
use crate::jit::ir::{Block, Cond, Graph, Inst, IntOp, Opcode, Terminator, Val};
use crate::runtime::TypeSet;
use crate::syntax::operators::Width;

/// No collection has more items than there are bytes to address.
const MAX_LEN: i128 = 1 << 47;

/// Inclusive bounds. They are wide enough to show that a result would not fit.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Range(i128, i128);

impl Range {
    const FULL: Self = Self(i64::MIN as i128, i64::MAX as i128);
    const EMPTY: Self = Self(i64::MAX as i128, i64::MIN as i128);

    fn is_empty(self) -> bool {
        self.0 > self.1
    }

    fn fits(self) -> bool {
        self.0 >= Self::FULL.0 && self.1 <= Self::FULL.1
    }

    fn union(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self(self.0.min(other.0), self.1.max(other.1)),
        }
    }

    fn intersect(self, other: Self) -> Self {
        Self(self.0.max(other.0), self.1.min(other.1))
    }

    fn spanning(corners: [i128; 4]) -> Self {
        corners.into_iter().fold(Self(corners[0], corners[0]), |all, corner| Self(all.0.min(corner), all.1.max(corner)))
    }

    /// The result as if there were no limit to its size.
    fn apply(op: IntOp, a: Self, b: Self) -> Self {
        let corners =
            |f: fn(i128, i128) -> i128, b: Self| Self::spanning([f(a.0, b.0), f(a.0, b.1), f(a.1, b.0), f(a.1, b.1)]);
        let (divisor, count) = (Self(b.0.max(1), b.1.max(1)), Self(b.0.clamp(0, 63), b.1.clamp(0, 63)));
        let both_positive = a.0 >= 0 && b.0 >= 0;
        match op {
            IntOp::Add | IntOp::ExactAdd => Self(a.0 + b.0, a.1 + b.1),
            IntOp::Sub => Self(a.0 - b.1, a.1 - b.0),
            IntOp::Mul => corners(|a, b| a * b, b),
            IntOp::And if both_positive => Self(0, a.1.min(b.1)),
            IntOp::And if a.0 >= 0 || b.0 >= 0 => Self(0, if a.0 >= 0 { a.1 } else { b.1 }),
            IntOp::Or | IntOp::Xor if both_positive => {
                Self(0, (a.1.max(b.1) as u128 + 1).next_power_of_two() as i128 - 1)
            }
            IntOp::Shl => corners(|a, b| a << b, count),
            IntOp::Shr => corners(|a, b| a >> b, count),
            IntOp::UnsignedShr if a.0 >= 0 => corners(|a, b| a >> b, count),
            IntOp::UnsignedShr => Self(0, i128::from(u64::MAX) >> count.0),
            IntOp::FloorDiv => corners(i128::div_euclid, divisor),
            IntOp::TruncDiv => corners(|a, b| a / b, divisor),
            IntOp::UnsignedDiv if both_positive => corners(|a, b| a / b, divisor),
            IntOp::FloorMod => Self(0, divisor.1 - 1),
            IntOp::UnsignedMod if b.0 >= 0 => Self(0, divisor.1 - 1),
            IntOp::TruncMod => Self(if a.0 >= 0 { 0 } else { 1 - divisor.1 }, divisor.1 - 1),
            IntOp::Min => Self(a.0.min(b.0), a.1.min(b.1)),
            IntOp::Max => Self(a.0.max(b.0), a.1.max(b.1)),
            _ => Self::FULL,
        }
    }

    /// What is left of `self` if `self cond other` holds.
    fn given(self, cond: Cond, other: Self) -> Self {
        self.intersect(match cond {
            Cond::Eq => other,
            Cond::Ne if other.0 == other.1 => {
                Self(self.0 + i128::from(self.0 == other.0), self.1 - i128::from(self.1 == other.0))
            }
            Cond::Lt => Self(self.0, other.1 - 1),
            Cond::Le => Self(self.0, other.1),
            Cond::Gt => Self(other.0 + 1, self.1),
            Cond::Ge => Self(other.0, self.1),
            Cond::Below if other.0 >= 0 => Self(0, other.1 - 1),
            Cond::NotBelow if other.0 >= 0 && self.0 >= 0 => Self(other.0, self.1),
            _ => self,
        })
    }
}

struct Analysis<'a> {
    cfg: &'a Cfg,
    order: Vec<Block>,
    /// At the point that the walk has reached.
    ranges: Vec<Range>,
    /// How to take back each refinement when the walk leaves the block that made it.
    undo: Vec<(Block, Val, Range)>,
    /// For each parameter, its range by way of forward edges in this walk, and of back edges in the one before.
    forward: Vec<Range>,
    backward: Vec<Range>,
    /// What the back edges bring in this walk.
    returning: Vec<Range>,
}

pub fn run(graph: &mut Graph) -> bool {
    let cfg = Cfg::of(graph);
    let empty = vec![Range::EMPTY; graph.value_count()];
    let order = cfg.dominator_preorder();
    let mut analysis = Analysis {
        cfg: &cfg,
        order,
        ranges: empty.clone(),
        undo: Vec::new(),
        forward: empty.clone(),
        backward: empty.clone(),
        returning: empty,
    };
    loop {
        analysis.walk(graph, false);
        if !analysis.widen() {
            break;
        }
    }
    // Widening overshoots, and what the back edges then bring is a tighter bound that still holds.
    for is_last in [false, true] {
        analysis.backward = analysis.returning.clone();
        analysis.walk(graph, is_last);
    }
    true
}

impl Analysis<'_> {
    /// Makes the assumed ranges cover what the back edges brought. Returns whether any did not. Each change takes a bound
    /// to zero or to its limit, so there are at most three for a parameter.
    fn widen(&mut self) -> bool {
        let mut changed = false;
        for ((assumed, &found), &entry) in self.backward.iter_mut().zip(&self.returning).zip(&self.forward) {
            let covered = assumed.union(entry);
            if !found.is_empty() && covered.union(found) != covered {
                let low = if found.0 >= covered.0 {
                    covered.0
                } else if found.0 >= 0 {
                    0
                } else {
                    Range::FULL.0
                };
                *assumed = Range(low, if found.1 <= covered.1 { covered.1 } else { Range::FULL.1 });
                changed = true;
            }
        }
        changed
    }

    fn of(&self, graph: &Graph, value: Val) -> Range {
        match graph.as_int(value) {
            Some(known) => Range(known.into(), known.into()),
            None if graph[value].ty == TypeSet::INT => self.ranges[value.index()],
            None => Range::FULL,
        }
    }

    fn walk(&mut self, graph: &mut Graph, rewrites: bool) {
        self.forward.fill(Range::EMPTY);
        self.returning.fill(Range::EMPTY);
        self.undo.clear();
        for position in 0..self.order.len() {
            let block = self.order[position];
            while let Some((_, value, range)) = self.undo.pop_if(|(home, ..)| !self.cfg.dominates(*home, block)) {
                self.ranges[value.index()] = range;
            }
            for &param in &graph[block].params {
                let incoming = self.forward[param.index()].union(self.backward[param.index()]);
                self.ranges[param.index()] = if block == Graph::ENTRY { Range::FULL } else { incoming };
            }
            if let &[from] = self.cfg.predecessors(block)
                && let Terminator::Branch(condition, edges) = &graph[from].end
            {
                self.assume(graph, block, *condition, edges[0].to == block);
            }
            for index in 0..graph[block].insts.len() {
                let value = graph[block].insts[index];
                self.ranges[value.index()] = self.define(graph, &graph[value]);
                let (op, first) = (graph[value].op, graph[value].args.first().copied());
                if rewrites {
                    self.rewrite(graph, value);
                }
                if let (Opcode::Guard, Some(condition)) = (op, first) {
                    self.assume(graph, block, condition, true);
                }
            }
            if rewrites
                && let Terminator::Branch(condition, _) = graph[block].end
                && let Some(holds) = self.decide(graph, condition)
            {
                let known = graph.constant(holds);
                if let Terminator::Branch(condition, _) = &mut graph[block].end {
                    *condition = known;
                }
            }
            for edge in graph[block].end.edges() {
                for (param, &arg) in graph[edge.to].params.iter().zip(&edge.args) {
                    let range = self.of(graph, arg);
                    let all =
                        if self.cfg.is_back_edge(block, edge.to) { &mut self.returning } else { &mut self.forward };
                    all[param.index()] = all[param.index()].union(range);
                }
            }
        }
    }

    fn define(&self, graph: &Graph, inst: &Inst) -> Range {
        let arg = |index: usize| self.of(graph, inst.args[index]);
        let wrapped = |range: Range, bounds: Range| if range.union(bounds) == bounds { range } else { bounds };
        match inst.op {
            _ if inst.ty != TypeSet::INT => Range::FULL,
            Opcode::Int(_) | Opcode::Checked(_) if arg(0).is_empty() || arg(1).is_empty() => Range::EMPTY,
            Opcode::Checked(op) | Opcode::Int(op @ IntOp::ExactAdd) => {
                Range::apply(op, arg(0), arg(1)).intersect(Range::FULL)
            }
            Opcode::Int(op) => wrapped(Range::apply(op, arg(0), arg(1)), Range::FULL),
            Opcode::Wrap(width) => wrapped(arg(0), bounds(width)),
            Opcode::FloatToInt(width) => bounds(width),
            Opcode::Select => arg(1).union(arg(2)),
            Opcode::Narrow(_) | Opcode::GuardType(_) | Opcode::Anchor => arg(0),
            Opcode::Payload if graph[inst.args[0]].ty == TypeSet::BOOL => Range(0, 1),
            Opcode::Load(Field { access, .. }) if access.size() < 8 => {
                let count = 1 << (8 * access.size());
                if access.is_signed() { Range(-count / 2, count / 2 - 1) } else { Range(0, count - 1) }
            }
            // Along an axis whose stride is zero, items take no room.
            Opcode::Load(Field { kind: FieldKind::Extent, .. }) => Range(0, Range::FULL.1),
            Opcode::Load(field) if field.kind.is_length() => Range(0, MAX_LEN),
            _ => Range::FULL,
        }
    }

    fn assume(&mut self, graph: &Graph, block: Block, condition: Val, holds: bool) {
        let Opcode::IntCompare(cond) = graph[condition].op else { return };
        let (cond, a, b) =
            (if holds { cond } else { cond.opposite() }, graph[condition].args[0], graph[condition].args[1]);
        let (left, right) = (self.of(graph, a), self.of(graph, b));
        self.refine(graph, block, a, left.given(cond, right));
        if let Some(swapped) = cond.swapped() {
            self.refine(graph, block, b, right.given(swapped, left));
        }
    }

    fn refine(&mut self, graph: &Graph, block: Block, value: Val, range: Range) {
        if graph.as_int(value).is_some() {
            return;
        }
        self.undo.push((block, value, std::mem::replace(&mut self.ranges[value.index()], range)));
        // A bound on `x + c` is a bound on `x`, unless getting back from the one to the other could wrap.
        if let Opcode::Int(IntOp::Add | IntOp::ExactAdd) | Opcode::Checked(IntOp::Add) = graph[value].op
            && let Some(offset) = graph.as_int(graph[value].args[1]).map(i128::from)
            && let (base, shifted) = (graph[value].args[0], Range(range.0 - offset, range.1 - offset))
            && shifted.fits()
            && graph.as_int(base).is_none()
        {
            let narrowed = self.ranges[base.index()].intersect(shifted);
            self.undo.push((block, base, std::mem::replace(&mut self.ranges[base.index()], narrowed)));
        }
    }

    /// The outcome of a test, if only one is possible here.
    fn decide(&self, graph: &Graph, condition: Val) -> Option<bool> {
        let inst = &graph[condition];
        let operands = || {
            Some((self.of(graph, inst.args[0]), self.of(graph, inst.args[1])))
                .filter(|(a, b)| !a.is_empty() && !b.is_empty())
        };
        match inst.op {
            Opcode::IntCompare(cond) => {
                let (a, b) = operands()?;
                let is_impossible = |cond| a.given(cond, b).is_empty();
                is_impossible(cond.opposite()).then_some(true).or(is_impossible(cond).then_some(false))
            }
            Opcode::Fits(op) => operands().filter(|&(a, b)| Range::apply(op, a, b).fits()).map(|_| true),
            _ => None,
        }
    }

    fn rewrite(&self, graph: &mut Graph, value: Val) {
        let inst = &graph[value];
        let arg = |index: usize| self.of(graph, inst.args[index]);
        let (op, arg_count) = match inst.op {
            Opcode::Guard
                if self.decide(graph, inst.args[0]) == Some(true) || self.undoes_shift(graph, inst.args[0]) =>
            {
                (Opcode::Pin, 0)
            }
            Opcode::Int(_) | Opcode::Checked(_) if arg(0).is_empty() || arg(1).is_empty() => return,
            Opcode::Checked(op) if Range::apply(op, arg(0), arg(1)).fits() => (Opcode::Int(op), 2),
            Opcode::Int(IntOp::FloorDiv | IntOp::TruncDiv) if arg(0).0 >= 0 => (Opcode::Int(IntOp::PositiveDiv), 2),
            Opcode::Int(IntOp::FloorMod | IntOp::TruncMod) if arg(0).0 >= 0 => (Opcode::Int(IntOp::PositiveMod), 2),
            Opcode::Wrap(width) if arg(0).union(bounds(width)) == bounds(width) => (Opcode::Wrap(Width::I64), 1),
            _ => return,
        };
        let inst = &mut graph[value];
        (inst.op, inst.exit) = (op, None);
        inst.args.truncate(arg_count);
    }

    /// Whether this is the test `(x << n) >> n == x`, for a shift that cannot overflow.
    fn undoes_shift(&self, graph: &Graph, condition: Val) -> bool {
        let shifted = || {
            let &[restored, original] = graph.made_by(condition, Opcode::IntCompare(Cond::Eq))? else { return None };
            let &[shifted, count] = graph.made_by(restored, Opcode::Int(IntOp::Shr))? else { return None };
            let (a, b) = (self.of(graph, original), self.of(graph, count));
            let is_shift = graph.made_by(shifted, Opcode::Int(IntOp::Shl))? == [original, count];
            Some(is_shift && !a.is_empty() && !b.is_empty() && Range::apply(IntOp::Shl, a, b).fits())
        };
        shifted() == Some(true)
    }
}

fn bounds(width: Width) -> Range {
    match width {
        Width::I32 => Range(i32::MIN.into(), i32::MAX.into()),
        Width::U32 => Range(0, u32::MAX.into()),
        _ => Range::FULL,
    }
}
