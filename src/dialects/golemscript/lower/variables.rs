//! Blocks, and what a variable's name means in them.
//!
//! A variable exists from the moment that its declaration or first assignment runs, which the text does not always
//! settle. A name therefore stands for a row of candidates, innermost first, and means the first that is set.
//!
//! Invariant: a row ends at the first candidate that is sure to be set, so most are one variable and no test.

use rustc_hash::FxHashMap;

use super::{Lowerer, tree};
use crate::dialects::Purpose;
use crate::dialects::common::emit;
use crate::syntax::ast::{Expr, Local, Name, Stmt, TargetKind};
use crate::syntax::operators::Kind;
use crate::syntax::{Diagnostic, Span};

#[derive(Default)]
pub struct Block<'a> {
    function_depth: usize,
    variables: FxHashMap<Name, Variable>,
    pub funcs: FxHashMap<Name, Func<'a>>,
}

pub struct Func<'a> {
    pub place: Place,
    /// Its statement, until the function has been made.
    pub pending: Option<&'a tree::Stmt>,
}

#[derive(Clone, PartialEq)]
pub enum Place {
    Local(Local),
    Global(Name),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Presence {
    NotYet,
    Maybe,
    Declared,
    /// By the host or an earlier snippet, so it may be declared afresh.
    Inherited,
}

#[derive(Clone)]
struct Variable {
    place: Place,
    presence: Presence,
    is_const: bool,
    /// It is captured, or updated in place.
    needs_own_value: bool,
}

impl Place {
    pub fn read(&self, span: Span) -> Expr {
        match self {
            Self::Local(local) => Expr::local(*local, span),
            Self::Global(name) => emit::global(name.clone(), span),
        }
    }

    pub fn write(&self, value: Expr, span: Span) -> Stmt {
        let target = match self {
            Self::Local(local) => TargetKind::Local(*local),
            Self::Global(name) => TargetKind::Global(name.clone()),
        };
        Stmt::assign(target, value, span)
    }

    fn is_unset(&self, span: Span) -> Expr {
        emit::has_kind(Kind::Unset, self.read(span))
    }
}

impl Variable {
    fn new(place: Place, presence: Presence) -> Self {
        Self { place, presence, is_const: false, needs_own_value: false }
    }

    fn is_sure(&self) -> bool {
        matches!(self.presence, Presence::Declared | Presence::Inherited)
    }

    /// Gives up knowing that it is not yet set.
    fn expect_anywhere(&mut self) {
        if self.presence == Presence::NotYet {
            self.presence = Presence::Maybe;
        }
    }

    fn assign(&self, name: &Name, value: Expr, span: Span) -> Stmt {
        if !self.is_const {
            return self.place.write(value, span);
        }
        let failure = emit::fail(format!("cannot change the constant '{name}'"), span);
        Stmt::expr(Expr::block(vec![Stmt::expr(value)], failure, span))
    }
}

pub fn declared_twice(name: &str) -> String {
    format!("'{name}' is already declared in this scope")
}

impl<'a> Lowerer<'a> {
    pub(super) fn open_block(&mut self) {
        self.blocks.push(Block { function_depth: self.function_depth, ..Block::default() });
    }

    pub(super) fn current_block(&mut self) -> &mut Block<'a> {
        self.blocks.last_mut().expect("the program is a block")
    }

    /// A place in the current block for something called `name`. A local's declaration goes to `out`.
    pub(super) fn new_place(&mut self, name: Name, out: &mut Vec<Stmt>) -> Place {
        if self.blocks.len() == 1 {
            return Place::Global(name);
        }
        let local = self.names.local(name);
        out.push(Stmt::declare(local, Span::default()));
        Place::Local(local)
    }

    /// Makes room for every variable that `body` may declare in the current block.
    pub(super) fn reserve_variables(&mut self, body: &[tree::Stmt], out: &mut Vec<Stmt>) {
        if self.blocks.len() == 1 {
            for name in std::mem::take(&mut self.effects.vars) {
                self.reserve(&name, out).expect_anywhere();
            }
        }
        for stmt in body {
            for name in stmt.parts().0.into_iter().flat_map(assigned_names) {
                if !self.candidates(name).last().is_some_and(Variable::is_sure) {
                    self.reserve(name, out);
                }
            }
            if let tree::StmtKind::Declare(declarer @ (tree::Declarer::Let | tree::Declarer::Const), target, _) =
                &stmt.kind
            {
                let variable = self.reserve(&target.name, out);
                variable.is_const |= *declarer == tree::Declarer::Const && !variable.is_sure();
            }
        }
    }

    fn reserve(&mut self, name: &Name, out: &mut Vec<Stmt>) -> &mut Variable {
        let known = self.current_block().variables.get(name).cloned();
        let known = known.or_else(|| self.inherited(name).filter(|_| self.blocks.len() == 1));
        let variable = known.unwrap_or_else(|| Variable::new(self.new_place(name.clone(), out), Presence::NotYet));
        self.current_block().variables.entry(name.clone()).or_insert(variable)
    }

    fn inherited(&self, name: &Name) -> Option<Variable> {
        let is_const = self.earlier.constants.contains(name);
        (self.is_defined)(name)
            .then(|| Variable { is_const, ..Variable::new(Place::Global(name.clone()), Presence::Inherited) })
    }

    /// A loop's condition sees, from its second pass on, the variables that it declares itself.
    pub(super) fn anticipate_assignments(&mut self, condition: &tree::Expr) {
        for name in assigned_names(condition) {
            self.current_block().variables.entry(name.clone()).and_modify(Variable::expect_anywhere);
        }
    }

    pub(super) fn declare_parameter(&mut self, param: &tree::Identifier) -> Local {
        let local = self.names.local(param.name.clone());
        let variable = Variable::new(Place::Local(local), Presence::Declared);
        if self.current_block().variables.insert(param.name.clone(), variable).is_some() {
            self.errors.push(Diagnostic::syntax(declared_twice(&param.name), param.span));
        }
        local
    }

    /// Whether a variable of the current block is captured or updated in place.
    pub(super) fn needs_own_value(&mut self, name: &Name) -> bool {
        self.current_block().variables.get(name).is_some_and(|variable| variable.needs_own_value)
    }

    /// The variables that `name` may mean here, innermost first.
    fn candidates(&mut self, name: &Name) -> Vec<Variable> {
        let mut row = Vec::new();
        for block in self.blocks.iter_mut().rev() {
            let Some(variable) = block.variables.get_mut(name) else { continue };
            // A function may be called after the blocks around it have run further.
            let is_captured = block.function_depth < self.function_depth;
            variable.needs_own_value |= is_captured;
            if is_captured || variable.presence != Presence::NotYet {
                row.push(variable.clone());
            }
            if variable.is_sure() {
                return row;
            }
        }
        if !self.blocks[0].variables.contains_key(name) {
            row.extend(self.inherited(name));
        }
        row
    }

    /// As `candidates`, with a global that only the host or a later snippet could define.
    fn candidates_with_future(&mut self, name: &Name) -> Vec<Variable> {
        let mut row = self.candidates(name);
        if row.last().is_none_or(|last| !last.is_sure() && matches!(last.place, Place::Local(_))) {
            row.push(Variable::new(Place::Global(name.clone()), Presence::Maybe));
        }
        row
    }

    pub(super) fn is_variable(&mut self, name: &Name) -> bool {
        !self.candidates(name).is_empty()
    }

    /// Whether the variable's collection may be updated in place, which it is then taken to be.
    pub(super) fn allow_update(&mut self, name: &Name) -> bool {
        let innermost = self.blocks.iter_mut().rev().filter_map(|block| block.variables.get_mut(name));
        innermost.for_each(|variable| variable.needs_own_value = true);
        !self.candidates(name).iter().any(|variable| variable.is_const)
    }

    /// The names of the variables and functions that are visible here and not global, in order.
    pub(super) fn local_names(&self) -> Vec<Name> {
        let names = self.blocks[1..].iter().flat_map(|block| block.variables.keys().chain(block.funcs.keys()));
        names.cloned().collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    pub(super) fn read(&mut self, name: &Name, span: Span) -> Expr {
        self.candidates_with_future(name).iter().rev().fold(Expr::none(span), |outer, variable| {
            let value = variable.place.read(span);
            if variable.is_sure() { value } else { emit::choice(variable.place.is_unset(span), outer, value, span) }
        })
    }

    /// Stores to the variable that `name` means, or to `otherwise` if there is none.
    fn store_or(
        &mut self,
        row: &[Variable],
        name: &Name,
        value: Expr,
        span: Span,
        otherwise: Option<Place>,
    ) -> Vec<Stmt> {
        match (row, &otherwise) {
            ([only], _) if only.is_sure() => return vec![only.assign(name, value, span)],
            ([], Some(place)) => return vec![place.write(value, span)],
            _ => {}
        }
        let mut out = Vec::new();
        let value = emit::hold(&mut self.names, &mut out, value);
        let last = Vec::from_iter(otherwise.map(|place| place.write(value.clone(), span)));
        out.extend(row.iter().rev().fold(last, |outer, variable| {
            let store = vec![variable.assign(name, value.clone(), span)];
            if variable.is_sure() { store } else { vec![emit::branch(variable.place.is_unset(span), outer, store)] }
        }));
        out
    }

    /// Stores to a variable that has just been found to hold a value.
    pub(super) fn replace(&mut self, name: &Name, value: Expr, span: Span) -> Vec<Stmt> {
        let row = self.candidates_with_future(name);
        self.store_or(&row, name, value, span, None)
    }

    /// `name = value`, which declares a variable in the current block if none is visible.
    pub(super) fn assign(&mut self, name: &Name, value: Expr, span: Span) -> Vec<Stmt> {
        let outlives_snippet = self.purpose == Purpose::Snippet && self.function_depth > 0;
        let row = if outlives_snippet { self.candidates_with_future(name) } else { self.candidates(name) };
        let is_unconditional = !self.may_be_skipped;
        let needs_own = !row.last().is_some_and(Variable::is_sure);
        let own = self.current_block().variables.get_mut(name).filter(|_| needs_own).map(|own| {
            let is_the_only_choice = row.iter().all(|variable| variable.place == own.place);
            own.presence = if is_the_only_choice && is_unconditional { Presence::Declared } else { Presence::Maybe };
            own.place.clone()
        });
        self.store_or(&row, name, value, span, own)
    }

    pub(super) fn declare(&mut self, declarer: tree::Declarer, target: &tree::Identifier, value: Expr) -> Vec<Stmt> {
        let tree::Identifier { ref name, span } = *target;
        let innermost = self.blocks.len() - 1;
        let block = if declarer == tree::Declarer::Var { 0 } else { innermost };
        let variable = self.blocks[block].variables.get_mut(name).expect("its block has made room for it");
        let (place, presence) = (variable.place.clone(), variable.presence);
        if block == innermost {
            (variable.presence, variable.is_const) = (Presence::Declared, declarer == tree::Declarer::Const);
        }
        let mut out = Vec::new();
        match presence {
            Presence::NotYet => return vec![place.write(value, span)],
            Presence::Inherited if block == innermost => return vec![place.write(value, span)],
            Presence::Declared if block == innermost => {
                self.errors.push(Diagnostic::syntax(declared_twice(name), span))
            }
            _ => {
                let value = emit::hold(&mut self.names, &mut out, value);
                let message =
                    if block == 0 { format!("the global '{name}' is already declared") } else { declared_twice(name) };
                let failure = vec![Stmt::expr(emit::fail(message, span))];
                out.push(emit::branch(place.is_unset(span), vec![place.write(value, span)], failure));
            }
        }
        out
    }
}

fn assigned_names(expr: &tree::Expr) -> Vec<&Name> {
    let mut names = Vec::new();
    expr.each_effect(&mut |part| {
        if let tree::ExprKind::Assign(name, _) = &part.kind {
            names.push(name);
        }
    });
    names
}
