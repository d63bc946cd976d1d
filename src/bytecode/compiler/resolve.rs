//! Scope resolution and definite assignment: one walk that decides where variables live and which reads need care.
//!
//! Invariant: a fact about a variable or a node holds for all its occurrences in the tree. A variable that is ever
//! unset is checked at every read; all others only go from unassigned to assigned, so loops need no fixed point.

use std::{mem, ptr};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::scopes::Scopes;
use super::tree::{self, descend};
use crate::syntax::ast::{
    Condition, Expr, ExprKind, Function, Label, Local, Param, Program, Stmt, StmtKind, Target, TargetKind,
};
use crate::syntax::operators::Kind;
use crate::syntax::{Diagnostic, Span};

#[derive(Clone, Copy, Default)]
pub struct Variable {
    is_captured: bool,
    /// It may be assigned twice, or after a closure over it is made.
    changes: bool,
    may_be_unset_again: bool,
    /// It is defined as a copy of a variable that is assigned while it is in scope.
    source_changes: bool,
    /// It may be read before its first assignment, so it must start out as `Unset`.
    pub is_read_early: bool,
    /// How many assignments the walk has passed.
    version: u32,
}

impl Variable {
    pub fn lives_in_cell(self) -> bool {
        self.is_captured && (self.changes || self.may_be_unset_again)
    }

    /// Whether a variable defined as a literal or another variable equals it for as long as it is in scope.
    pub fn equals_its_definition(self) -> bool {
        !(self.changes || self.may_be_unset_again || self.source_changes || self.is_read_early)
    }
}

/// A variable of an outer function.
#[derive(Clone, Copy)]
pub struct Capture {
    pub local: Local,
    pub is_used_in_loop: bool,
    first_use: Span,
}

/// What the walk found. Nodes are known by their address.
#[derive(Default)]
pub struct Resolution {
    variables: Vec<Variable>,
    captures: FxHashMap<*const Function, Vec<Capture>>,
    early_reads: FxHashSet<*const Expr>,
    overwritten_reads: FxHashSet<*const Expr>,
    conditions_with_loops: FxHashSet<*const Condition>,
}

impl Resolution {
    pub fn of(program: &Program) -> Result<Self, Diagnostic> {
        let mut found = Self { variables: vec![Variable::default(); program.names.local_count()], ..Self::default() };
        let mut error = None;
        let undeclared = Resolver::walk_function(&mut found, &mut error, &[], &program.body);
        if let Some(capture) = undeclared.first() {
            let message = format!("variable '{}' is used outside its scope", program.names.name(capture.local));
            return Err(Diagnostic::syntax(message, capture.first_use));
        }
        error.map_or(Ok(found), Err)
    }

    pub fn variable(&self, local: Local) -> Variable {
        self.variables[local.0 as usize]
    }

    pub fn captures(&self, function: &Function) -> &[Capture] {
        self.captures.get(&ptr::from_ref(function)).map_or(&[], Vec::as_slice)
    }

    /// Whether `read`, a use of `local`, may find it unset.
    pub fn needs_check(&self, read: &Expr, local: Local) -> bool {
        let variable = self.variable(local);
        variable.lives_in_cell() || variable.may_be_unset_again || self.early_reads.contains(&ptr::from_ref(read))
    }

    /// Whether the variable may be assigned between `read` and the operation that uses its value.
    pub fn is_overwritten(&self, read: &Expr) -> bool {
        self.overwritten_reads.contains(&ptr::from_ref(read))
    }

    pub fn holds_loop(&self, condition: &Condition) -> bool {
        self.conditions_with_loops.contains(&ptr::from_ref(condition))
    }
}

/// A set of variables, each known by its position among those in scope.
#[derive(Clone, Default)]
struct Slots(SmallVec<[u64; 2]>);

impl Slots {
    fn insert(&mut self, slot: usize) {
        self.0.resize(self.0.len().max(slot / 64 + 1), 0);
        self.0[slot / 64] |= 1 << (slot % 64);
    }

    /// Returns whether `slot` was present.
    fn remove(&mut self, slot: usize) -> bool {
        let bit = 1 << (slot % 64);
        self.0.get_mut(slot / 64).is_some_and(|word| mem::replace(word, *word & !bit) & bit != 0)
    }

    fn unite(&mut self, other: &Slots) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    fn intersect(&mut self, other: &Slots) {
        self.0.truncate(other.0.len());
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= other);
    }
}

struct Binding {
    slot: usize,
    loop_depth: u32,
    has_assignment: bool,
    /// The variable that this one is defined as a copy of.
    source: Option<Read>,
}

/// A read of a variable whose value is still waiting to be used.
#[derive(Clone, Copy)]
struct Read {
    node: *const Expr,
    local: Local,
    version: u32,
}

/// The walk over one function.
struct Resolver<'a> {
    found: &'a mut Resolution,
    error: &'a mut Option<Diagnostic>,
    scopes: Scopes<Binding>,
    /// The variables that some path to this point has not assigned. No path leads to unreachable code, so it has none.
    unassigned: Slots,
    /// The enclosing labels, each with what is unassigned at its exits.
    labels: Vec<(Label, Slots)>,
    captures: Vec<Capture>,
    capture_indices: FxHashMap<Local, usize>,
    loop_depth: u32,
    loops_seen: u32,
}

impl<'a> Resolver<'a> {
    /// Returns the variables that the function uses without declaring them.
    fn walk_function(
        found: &'a mut Resolution,
        error: &'a mut Option<Diagnostic>,
        params: &[Param],
        body: &[Stmt],
    ) -> Vec<Capture> {
        let mut resolver = Self {
            found,
            error,
            scopes: Scopes::new(),
            unassigned: Slots::default(),
            labels: Vec::new(),
            captures: Vec::new(),
            capture_indices: FxHashMap::default(),
            loop_depth: 0,
            loops_seen: 0,
        };
        for param in params {
            resolver.declare(param.local, None);
            resolver.assign(param.local, param.default.as_ref(), Span::default());
        }
        resolver.block(body);
        resolver.captures
    }

    fn variable(&mut self, local: Local) -> &mut Variable {
        &mut self.found.variables[local.0 as usize]
    }

    fn declare(&mut self, local: Local, definition: Option<&Expr>) {
        let slot = self.scopes.depth();
        let source = definition.and_then(|value| self.as_read(value));
        self.scopes.bind(local, Binding { slot, loop_depth: self.loop_depth, has_assignment: false, source });
        self.unassigned.insert(slot);
    }

    fn assign(&mut self, local: Local, value: Option<&Expr>, span: Span) {
        let is_the_only_one = match self.scopes.get_mut(local) {
            Some(binding) => {
                self.unassigned.remove(binding.slot);
                !mem::replace(&mut binding.has_assignment, true) && binding.loop_depth == self.loop_depth
            }
            None => {
                self.capture(local, span);
                false
            }
        };
        let variable = self.variable(local);
        variable.version += 1;
        variable.changes |= !is_the_only_one;
        variable.may_be_unset_again |= value.is_some_and(tree::may_be_unset);
    }

    /// Notes a use of `local`, and returns whether it may come before the first assignment. After a `checked` use the
    /// variable is known to be set.
    fn mention(&mut self, local: Local, checked: bool, span: Span) -> bool {
        let Some(&Binding { slot, .. }) = self.scopes.get(local) else {
            self.capture(local, span);
            return false;
        };
        let is_early = self.unassigned.remove(slot);
        if is_early && !checked {
            self.unassigned.insert(slot);
        }
        self.variable(local).is_read_early |= is_early;
        is_early
    }

    fn capture(&mut self, local: Local, first_use: Span) {
        self.variable(local).is_captured = true;
        let index = *self.capture_indices.entry(local).or_insert_with(|| {
            self.captures.push(Capture { local, is_used_in_loop: false, first_use });
            self.captures.len() - 1
        });
        self.captures[index].is_used_in_loop |= self.loop_depth > 0;
    }

    fn as_read(&self, expr: &Expr) -> Option<Read> {
        let ExprKind::Local(local) = expr.kind else { return None };
        Some(Read { node: expr, local, version: self.found.variable(local).version })
    }

    fn is_stale(&self, read: Read) -> bool {
        self.found.variable(read.local).version != read.version
    }

    /// Marks the point where the value of `read` is used.
    fn consume(&mut self, read: Option<Read>) {
        if let Some(read) = read.filter(|&read| self.is_stale(read)) {
            self.found.overwritten_reads.insert(read.node);
        }
    }

    fn scoped<R>(&mut self, body: &[Stmt], finish: impl FnOnce(&mut Self) -> R) -> R {
        let depth = self.scopes.depth();
        for (index, stmt) in body.iter().enumerate() {
            descend(|| self.statement(stmt, &body[index..]));
        }
        let result = finish(self);
        for (local, binding) in self.scopes.unwind(depth) {
            self.variable(local).source_changes |= binding.source.is_some_and(|source| self.is_stale(source));
        }
        result
    }

    fn block(&mut self, body: &[Stmt]) {
        self.scoped(body, |_| ());
    }

    /// Walks code that may not run, and returns what is unassigned at its end if it does.
    fn perhaps(&mut self, walk: impl FnOnce(&mut Self)) -> Slots {
        let before = self.unassigned.clone();
        walk(self);
        mem::replace(&mut self.unassigned, before)
    }

    fn either(&mut self, first: impl FnOnce(&mut Self), second: impl FnOnce(&mut Self)) {
        let after_first = self.perhaps(first);
        second(self);
        self.unassigned.unite(&after_first);
    }

    fn repeatedly(&mut self, walk: impl FnOnce(&mut Self)) {
        self.loops_seen += 1;
        self.loop_depth += 1;
        walk(self);
        self.loop_depth -= 1;
    }

    /// `rest` is the statement list from `stmt` on.
    fn statement(&mut self, stmt: &Stmt, rest: &[Stmt]) {
        match &stmt.kind {
            StmtKind::Expr(value) => self.operands([value]),
            StmtKind::Declare(local) => self.declare(*local, tree::definition(rest).map(|(_, value)| value)),
            StmtKind::Assign(target, value) => self.assignment(target, value),
            StmtKind::Append(list, item) => self.operands([list, item]),
            StmtKind::DeleteGlobal(_) => {}
            StmtKind::If(condition, then, otherwise) => {
                self.expr(&condition.value);
                self.either(|this| this.block(then), |this| this.block(otherwise));
            }
            StmtKind::While(condition, body) => self.repeatedly(|this| this.while_loop(condition.as_ref(), body)),
            StmtKind::For(target, iterable, body) => {
                self.expr(iterable);
                self.perhaps(|this| {
                    this.repeatedly(|this| {
                        this.target(target, None, None);
                        this.block(body);
                    });
                });
            }
            StmtKind::Labeled(label, body) => {
                self.labels.push((*label, Slots::default()));
                self.block(body);
                let (_, at_exits) = self.labels.pop().expect("pushed above");
                self.unassigned.unite(&at_exits);
            }
            StmtKind::Exit(label) => match self.labels.iter_mut().rfind(|(enclosing, _)| enclosing == label) {
                Some((_, at_exits)) => at_exits.unite(&mem::take(&mut self.unassigned)),
                None => *self.error = Some(Diagnostic::syntax("this jump is outside the block it leaves", stmt.span)),
            },
            StmtKind::Return(value) | StmtKind::Raise(value) | StmtKind::Reraise(value) => {
                self.expr(value);
                self.unassigned = Slots::default();
            }
            // A handler or a cleanup may start before the body has assigned anything.
            StmtKind::Try { body, caught, handler, .. } => self.either(
                |this| this.block(body),
                |this| {
                    this.assign(*caught, None, stmt.span);
                    this.block(handler);
                },
            ),
            StmtKind::Finally { body, cleanup, .. } => {
                let after_body = self.perhaps(|this| this.block(body));
                self.block(cleanup);
                self.unassigned.intersect(&after_body);
            }
        }
    }

    fn while_loop(&mut self, condition: Option<&Condition>, body: &[Stmt]) {
        if let Some(condition) = condition {
            let loops_before = self.loops_seen;
            self.expr(&condition.value);
            if self.loops_seen != loops_before {
                self.found.conditions_with_loops.insert(condition);
            }
        }
        self.perhaps(|this| this.block(body));
        if condition.is_none_or(|condition| tree::constant_truth(&condition.value, condition.truth) == Some(true)) {
            self.unassigned = Slots::default();
        }
    }

    fn assignment(&mut self, target: &Target, value: &Expr) {
        let Some((targets, values)) = tree::parallel_assignment(target, value) else {
            let read = self.expr(value);
            return self.target(target, Some(value), read);
        };
        let mut reads: Vec<_> = values.iter().map(|value| self.expr(value)).collect();
        // Variables alone are all assigned at once, so no store overwrites what another needs.
        if targets.iter().all(tree::is_variable) {
            reads.iter_mut().for_each(|read| self.consume(read.take()));
        }
        for ((target, value), read) in targets.iter().zip(values).zip(reads) {
            self.target(target, Some(value), read);
        }
    }

    fn target(&mut self, target: &Target, value: Option<&Expr>, read: Option<Read>) {
        match &target.kind {
            TargetKind::Attribute(_, object, _) => self.operands([&**object]),
            TargetKind::Index(_, object, index) => self.operands([&**object, &**index]),
            _ => {}
        }
        self.consume(read);
        match &target.kind {
            TargetKind::Local(local) => self.assign(*local, value, target.span),
            TargetKind::Unpack { targets, .. } => {
                targets.iter().for_each(|target| descend(|| self.target(target, None, None)));
            }
            _ => {}
        }
    }

    /// Walks the inputs of one operation.
    fn operands<'e>(&mut self, operands: impl IntoIterator<Item = &'e Expr>) {
        let reads: SmallVec<[_; 4]> = operands.into_iter().map(|operand| self.expr(operand)).collect();
        reads.into_iter().for_each(|read| self.consume(read));
    }

    /// Returns the read that gives `expr` its value, if there is one.
    fn expr(&mut self, expr: &Expr) -> Option<Read> {
        descend(|| {
            match &expr.kind {
                ExprKind::Local(local) => {
                    if self.mention(*local, true, expr.span) {
                        self.found.early_reads.insert(expr);
                    }
                }
                ExprKind::HasKind(Kind::Unset, operand) if let ExprKind::Local(local) = operand.kind => {
                    self.mention(local, false, operand.span);
                }
                ExprKind::And(_, lhs, rhs) | ExprKind::Or(_, lhs, rhs) => {
                    self.expr(lhs);
                    self.perhaps(|this| this.operands([&**rhs]));
                }
                ExprKind::If(condition, then, otherwise) => {
                    self.expr(&condition.value);
                    self.either(|this| this.operands([&**then]), |this| this.operands([&**otherwise]));
                }
                ExprKind::Block(body, value) => return self.scoped(body, |this| this.expr(value)),
                ExprKind::Function(function) => {
                    self.operands(tree::subexpressions(expr));
                    self.closure(function);
                }
                _ => self.operands(tree::subexpressions(expr)),
            }
            self.as_read(expr)
        })
    }

    fn closure(&mut self, function: &Function) {
        let captures = match self.found.captures.remove(&ptr::from_ref(function)) {
            Some(known) => known,
            None => Resolver::walk_function(self.found, self.error, &function.params, &function.body),
        };
        for capture in &captures {
            self.variable(capture.local).changes |= self.mention(capture.local, false, capture.first_use);
        }
        self.found.captures.insert(function, captures);
    }
}
