//! Conditions and conditionals.
//!
//! Invariant: no instruction but a call can trap or be seen to run, so a conditional without calls computes both sides and
//! selects one. That keeps the loop over columns in one block, which is what the vectoriser needs.

use std::collections::BTreeMap;
use std::mem;

use super::numbers::Number;
use super::walk::{Term, Translator, Walked};
use crate::jit::ir::{Block, Edge, Opcode, Terminator, Val};
use crate::runtime::{TypeSet, Value};
use crate::syntax::Diagnostic;
use crate::syntax::ast::Local;

/// One side of a conditional, and the state that it ends in.
struct Side {
    first: Block,
    last: Block,
    term: Term,
    locals: BTreeMap<Local, Term>,
    is_sound: Val,
}

/// How the values of two sides become one.
#[derive(Clone, Copy)]
enum Join {
    Select(Val),
    /// As parameters of the current block, which these lead to.
    Edges([Block; 2]),
}

impl Translator<'_> {
    pub fn known(&self, condition: Val) -> Option<bool> {
        self.graph.as_constant(condition).and_then(Value::as_bool)
    }

    pub fn not(&mut self, condition: Val) -> Val {
        self.emit(Opcode::Not, &[condition])
    }

    pub fn and(&mut self, a: Val, b: Val) -> Val {
        match self.known(b) {
            Some(holds) => [b, a][usize::from(holds)],
            None => self.emit(Opcode::Select, &[a, b, a]),
        }
    }

    pub fn or(&mut self, a: Val, b: Val) -> Val {
        match self.known(b) {
            Some(holds) => [a, b][usize::from(holds)],
            None => self.emit(Opcode::Select, &[a, a, b]),
        }
    }

    pub fn implies(&mut self, a: Val, b: Val) -> Val {
        let fails = self.not(a);
        self.or(fails, b)
    }

    /// A vector has no boolean constants, so choosing one becomes logic.
    pub fn select(&mut self, condition: Val, yes: Val, no: Val) -> Val {
        match (self.known(yes), self.known(no)) {
            _ if yes == no => yes,
            (Some(true), _) => self.or(condition, no),
            (_, Some(false)) => self.and(condition, yes),
            (_, Some(true)) => self.implies(condition, yes),
            (Some(false), _) => {
                let fails = self.not(condition);
                self.and(fails, no)
            }
            (None, None) => self.emit(Opcode::Select, &[condition, yes, no]),
        }
    }

    pub fn select_number(&mut self, condition: Val, yes: Number, no: Number) -> Number {
        self.join_numbers(Join::Select(condition), yes, no)
    }

    pub fn choose(
        &mut self,
        condition: Val,
        then: impl FnOnce(&mut Self) -> Walked,
        otherwise: impl FnOnce(&mut Self) -> Walked,
    ) -> Walked {
        if let Some(holds) = self.known(condition) {
            return if holds { then(self) } else { otherwise(self) };
        }
        let calls = self.calls;
        let (yes, no) = (self.side(then)?, self.side(otherwise)?);
        let join = if self.calls == calls {
            for side in [&yes, &no] {
                let insts = mem::take(&mut self.graph[side.first].insts);
                self.graph[self.block].insts.extend(insts);
            }
            Join::Select(condition)
        } else {
            self.graph[self.block].end = Terminator::Branch(condition, [Edge::to(yes.first), Edge::to(no.first)]);
            self.block = self.graph.new_block();
            for side in [&yes, &no] {
                self.graph[side.last].end = Terminator::Jump(Edge::to(self.block));
            }
            Join::Edges([yes.last, no.last])
        };
        self.is_sound = self.join(join, yes.is_sound, no.is_sound);
        self.locals.clear();
        for &local in yes.locals.keys().chain(no.locals.keys().filter(|local| !yes.locals.contains_key(local))) {
            let [a, b] = [&yes, &no].map(|side| side.locals.get(&local).copied().unwrap_or(Term::Missing));
            let term = self.join_terms(join, a, b);
            self.locals.insert(local, term);
        }
        Ok(self.join_terms(join, yes.term, no.term))
    }

    fn side(&mut self, build: impl FnOnce(&mut Self) -> Walked) -> Result<Side, Diagnostic> {
        let (first, locals, is_sound) = (self.graph.new_block(), self.locals.clone(), self.is_sound);
        let before = mem::replace(&mut self.block, first);
        let term = build(self)?;
        Ok(Side {
            first,
            last: mem::replace(&mut self.block, before),
            term,
            locals: mem::replace(&mut self.locals, locals),
            is_sound: mem::replace(&mut self.is_sound, is_sound),
        })
    }

    fn join(&mut self, join: Join, yes: Val, no: Val) -> Val {
        match join {
            Join::Select(condition) => self.select(condition, yes, no),
            Join::Edges(_) if yes == no && self.graph.as_constant(yes).is_some() => yes,
            Join::Edges(sides) => {
                let param = self.graph.add_param(self.block, self.graph[yes].ty);
                for (side, value) in sides.into_iter().zip([yes, no]) {
                    self.graph.pass_argument(side, self.block, value);
                }
                param
            }
        }
    }

    fn join_numbers(&mut self, join: Join, yes: Number, no: Number) -> Number {
        Number {
            value: self.join(join, yes.value, no.value),
            is_nonzero: self.join(join, yes.is_nonzero, no.is_nonzero),
            is_int: self.join(join, yes.is_int, no.is_int),
            is_bool: self.join(join, yes.is_bool, no.is_bool),
            bound: yes.bound.max(no.bound),
        }
    }

    fn join_terms(&mut self, join: Join, yes: Term, no: Term) -> Term {
        match (yes, no) {
            (Term::Number(yes), Term::Number(no)) => Term::Number(self.join_numbers(join, yes, no)),
            (Term::Number(yes), Term::Missing) => {
                let no = self.stand_in(yes);
                Term::Number(self.join_numbers(join, yes, no))
            }
            (Term::Missing, Term::Number(no)) => {
                let yes = self.stand_in(no);
                Term::Number(self.join_numbers(join, yes, no))
            }
            (Term::Known(a), Term::Known(b)) if a.is(b) => yes,
            (Term::Import(a), Term::Import(b)) if a == b => yes,
            (Term::Missing, other) | (other, Term::Missing) => other,
            _ => self.defer(),
        }
    }

    /// Constants for the side that has no value, which leave as much as possible known about the one that has.
    fn stand_in(&mut self, other: Number) -> Number {
        let [value, is_nonzero, is_int, is_bool] =
            [other.value, other.is_nonzero, other.is_int, other.is_bool].map(|part| match self.graph[part].op {
                Opcode::Const(_) => part,
                _ if self.graph[part].ty == TypeSet::FLOAT => self.graph.constant(0.0),
                _ => self.graph.constant(false),
            });
        Number { value, is_nonzero, is_int, is_bool, ..other }
    }
}
