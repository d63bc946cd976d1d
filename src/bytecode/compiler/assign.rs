//! Assignment: single targets, unpacking, and `a, b = x, y` without the tuple.
//!
//! Invariant: a variable is written ahead of its turn only where no expression and no handler could tell.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expr::Dest;
use super::variables::Place;
use super::{Compiler, tree};
use crate::bytecode::{Op, Reg};
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, Literal, Local, Target, TargetKind};

/// A value that is ready to be stored.
#[derive(Clone, Copy)]
pub enum Ready<'a> {
    In(Reg),
    Literal(&'a Literal),
}

/// Reports each variable that `expr` reads. Returns false if it has statements or closures, which may do more.
fn list_reads(expr: &Expr, report: &mut impl FnMut(Local)) -> bool {
    match expr.kind {
        ExprKind::Local(local) => {
            report(local);
            true
        }
        ExprKind::Block(..) | ExprKind::Function(_) => false,
        _ => tree::descend(|| tree::subexpressions(expr).into_iter().all(|part| list_reads(part, report))),
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn assign(&mut self, target: &'a Target, value: &'a Expr) {
        if let Some(reg) = self.target_register(target) {
            return self.evaluate(value, Dest::Variable(reg));
        }
        let stores = match tree::parallel_assignment(target, value) {
            Some((targets, values)) if targets.iter().all(tree::is_variable) => {
                return self.assign_variables(targets, values, target.span);
            }
            Some((targets, values)) => targets.iter().zip(values.iter().map(|value| self.prepare(value))).collect(),
            None => vec![(target, self.prepare(value))],
        };
        self.store_all(stores);
    }

    /// The registers in which one opcode should put the values of `targets`, and the stores that then remain.
    pub(super) fn receivers(&mut self, targets: &'a [Target]) -> (Box<[Reg]>, Vec<(&'a Target, Ready<'a>)>) {
        let (mut taken, mut stores) = (FxHashSet::default(), Vec::new());
        let mut only_variables_so_far = true;
        let regs = targets.iter().map(|target| {
            only_variables_so_far &= tree::is_variable(target);
            self.target_register(target).filter(|&reg| only_variables_so_far && taken.insert(reg)).unwrap_or_else(
                || {
                    let reg = self.register();
                    stores.push((target, Ready::In(reg)));
                    reg
                },
            )
        });
        (regs.collect(), stores)
    }

    pub(super) fn store_all(&mut self, stores: impl IntoIterator<Item = (&'a Target, Ready<'a>)>) {
        for (target, value) in stores {
            self.releasing(|this| this.store(target, value));
        }
    }

    /// The register that an opcode can write to assign `local`.
    pub(super) fn own_register(&self, local: Local) -> Option<Reg> {
        let Place::Register(reg) = self.place(local) else { return None };
        Some(reg)
    }

    fn target_register(&self, target: &Target) -> Option<Reg> {
        let TargetKind::Local(local) = target.kind else { return None };
        self.own_register(local)
    }

    fn prepare(&mut self, value: &'a Expr) -> Ready<'a> {
        match &value.kind {
            ExprKind::Literal(literal) => Ready::Literal(literal),
            _ => Ready::In(self.operand(value)),
        }
    }

    fn store(&mut self, target: &'a Target, value: Ready<'a>) {
        let span = target.span;
        let src = match (value, &target.kind) {
            (Ready::In(src), _) => src,
            (Ready::Literal(Literal::Tuple(items)), TargetKind::Unpack { targets, star: None })
                if items.len() == targets.len() =>
            {
                return self.store_all(targets.iter().zip(items.iter().map(Ready::Literal)));
            }
            (Ready::Literal(literal), _) => match self.target_register(target) {
                Some(dst) => return self.load_constant(dst, literal, span),
                None => self.constant(literal, span),
            },
        };
        let op = match &target.kind {
            TargetKind::Local(local) => return self.write(*local, src, span),
            TargetKind::Global(name) => Op::StoreGlobal { global: self.global(name), src },
            TargetKind::Attribute(rules, object, name) => {
                Op::SetAttr { object: self.operand(object), name: self.name(name), src, rules: *rules }
            }
            TargetKind::Index(rules, object, index) => {
                Op::SetIndex { object: self.operand(object), index: self.operand(index), src, rules: *rules }
            }
            TargetKind::Unpack { targets, star } => {
                let (dsts, stores) = self.receivers(targets);
                self.asm.emit(Op::Unpack { dsts, src, star: star.map(|index| index as u32) }, span);
                return self.store_all(stores);
            }
        };
        self.asm.emit(op, span);
    }

    /// A parallel assignment to variables. A value goes straight to its register once the old content is dead; the
    /// others are moved at the end.
    fn assign_variables(&mut self, targets: &'a [Target], values: &'a [Expr], span: Span) {
        let mut last_read = FxHashMap::default();
        // Nothing may be written before the last value that could observe any variable.
        let mut last_observer = 0;
        for (index, value) in values.iter().enumerate() {
            let is_plain = list_reads(value, &mut |local| last_read.extend(self.own_register(local).zip(Some(index))));
            if !is_plain || self.asm.handler.is_some() && self.may_throw(value) {
                last_observer = index;
            }
        }
        let regs: Vec<_> = targets.iter().map(|target| self.target_register(target)).collect();
        let last_write: FxHashMap<_, _> =
            regs.iter().zip(0..).filter_map(|(reg, index)| reg.zip(Some(index))).collect();

        let mut awaited = FxHashSet::default();
        let (mut to_memory, mut moves, mut literals) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (target, value)) in targets.iter().zip(values).enumerate() {
            let is_dead = |reg| {
                index >= last_observer && last_read.get(&reg).is_none_or(|&at| at <= index) && !awaited.contains(&reg)
            };
            match regs[index] {
                Some(reg) if last_write[&reg] != index => self.discard(value),
                Some(reg) if is_dead(reg) => self.evaluate(value, Dest::Variable(reg)),
                reg => {
                    let ready = self.prepare(value);
                    match (reg, ready) {
                        (None, _) => to_memory.push((target, ready)),
                        (Some(dst), Ready::In(src)) => moves.push((dst, src)),
                        (Some(_), Ready::Literal(_)) => literals.push((target, ready)),
                    }
                    if let Ready::In(src) = ready {
                        awaited.insert(src);
                    }
                }
            }
        }
        self.store_all(to_memory);
        self.move_all(&moves, span);
        self.store_all(literals);
    }

    fn may_throw(&self, value: &Expr) -> bool {
        match value.kind {
            ExprKind::Literal(_) => false,
            ExprKind::Local(local) => self.unit.resolution.needs_check(value, local),
            _ => true,
        }
    }

    /// Makes all the `(dst, src)` moves as if at once, with one extra move for each cycle.
    fn move_all(&mut self, moves: &[(Reg, Reg)], span: Span) {
        let mut sources: FxHashMap<_, _> = moves.iter().copied().filter(|(dst, src)| dst != src).collect();
        let mut readers = FxHashMap::<Reg, u32>::default();
        sources.values().for_each(|&src| *readers.entry(src).or_default() += 1);
        for &(mut dst, _) in moves {
            while readers.get(&dst).is_none_or(|&count| count == 0)
                && let Some(src) = sources.remove(&dst)
            {
                self.asm.copy(dst, src, span);
                readers.entry(src).and_modify(|count| *count -= 1);
                dst = src;
            }
        }
        for &(start, _) in moves {
            if sources.contains_key(&start) {
                let saved = self.releasing(Self::register);
                self.asm.copy(saved, start, span);
                let mut dst = start;
                while let Some(src) = sources.remove(&dst) {
                    self.asm.copy(dst, if src == start { saved } else { src }, span);
                    dst = src;
                }
            }
        }
    }
}
