//! Which calls may change which variables' collections in place.
//!
//! Invariant: it goes by names alone and counts all procs as one, so it errs only toward "may", which costs a copy.

use rustc_hash::{FxHashMap, FxHashSet};

use super::prelude;
use super::tree::*;
use crate::dialects::common::{BlockScopes, with_stack};
use crate::syntax::ast::Name;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Callee {
    /// Whatever a call of this name reaches.
    Named(Name),
    AnyProc,
}

impl Callee {
    pub fn of(callee: &Expr) -> Self {
        callee.as_variable().map_or(Self::AnyProc, |name| Self::Named(name.clone()))
    }
}

#[derive(Default)]
pub struct Effects {
    /// The names that `var` declares.
    pub vars: Vec<Name>,
    callers: FxHashMap<Callee, FxHashSet<Callee>>,
    /// For each name, the functions that update such a variable that is not their own.
    updaters: FxHashMap<Name, Vec<Callee>>,
    /// The same with all their callers, worked out on demand.
    disturbers: FxHashMap<Name, FxHashSet<Callee>>,
}

impl Effects {
    pub fn of(program: &[Stmt]) -> Self {
        let mut survey = Survey { found: Self::default(), function: None, depth: 0, owners: BlockScopes::default() };
        for name in prelude::CALLING_PROCS {
            survey.found.note_call(Callee::Named(Name::from(*name)), Callee::AnyProc);
        }
        survey.block(program);
        survey.found
    }

    /// Whether calling `callee` may update `variable` in place.
    pub fn disturbs(&mut self, callee: &Callee, variable: &Name) -> bool {
        let Some(updaters) = self.updaters.get(variable) else { return false };
        let disturbers = self.disturbers.entry(variable.clone()).or_insert_with(|| {
            let (mut reached, mut pending) = (FxHashSet::default(), updaters.iter().collect::<Vec<_>>());
            while let Some(function) = pending.pop() {
                if reached.insert(function.clone()) {
                    pending.extend(self.callers.get(function).into_iter().flatten());
                }
            }
            reached
        });
        disturbers.contains(callee)
    }

    fn note_call(&mut self, caller: Callee, callee: Callee) {
        self.callers.entry(callee).or_default().insert(caller);
    }
}

struct Survey {
    found: Effects,
    function: Option<Callee>,
    /// How many functions enclose the walk.
    depth: usize,
    /// The `depth` at which each name is declared.
    owners: BlockScopes<usize>,
}

impl Survey {
    fn block(&mut self, body: &[Stmt]) {
        self.owners.open();
        body.iter().for_each(|stmt| with_stack(|| self.statement(stmt)));
        self.owners.close();
    }

    fn statement(&mut self, stmt: &Stmt) {
        let (head, body) = stmt.parts();
        head.inspect(|head| self.expr(head));
        match &stmt.kind {
            StmtKind::Declare(Declarer::Var, target, _) => {
                self.found.vars.push(target.name.clone());
                self.may_hold_proc(&target.name);
            }
            StmtKind::Declare(_, target, _) => self.declare(&target.name),
            StmtKind::Func(Identifier { name, .. }, function) => {
                self.found.note_call(Callee::Named("call".into()), Callee::Named(name.clone()));
                self.function(Callee::Named(name.clone()), function);
            }
            _ => self.block(body),
        }
    }

    fn function(&mut self, identity: Callee, function: &Function) {
        let outer = self.function.replace(identity);
        self.depth += 1;
        self.owners.open();
        function.params.iter().for_each(|param| self.declare(&param.name));
        self.block(&function.body);
        self.owners.close();
        self.depth -= 1;
        self.function = outer;
    }

    fn declare(&mut self, name: &Name) {
        self.owners.declare(name.clone(), self.depth);
        self.may_hold_proc(name);
    }

    fn may_hold_proc(&mut self, name: &Name) {
        self.found.note_call(Callee::Named(name.clone()), Callee::AnyProc);
    }

    fn expr(&mut self, expr: &Expr) {
        match (&expr.kind, &self.function) {
            (ExprKind::Call(callee, _), Some(caller)) => self.found.note_call(caller.clone(), Callee::of(callee)),
            (ExprKind::NamedProc(name), _) => self.found.note_call(Callee::AnyProc, Callee::Named(name.clone())),
            (ExprKind::Proc(function), _) => self.function(Callee::AnyProc, function),
            (ExprKind::Assign(name, _), _) => self.may_hold_proc(name),
            _ => {}
        }
        if let (Some(name), Some(function)) = (expr.updated_variable(), &self.function)
            && self.owners.lookup(name) != Some(&self.depth)
        {
            self.found.updaters.entry(name.clone()).or_default().push(function.clone());
        }
        with_stack(|| expr.operands().into_iter().for_each(|operand| self.expr(operand)));
    }
}
