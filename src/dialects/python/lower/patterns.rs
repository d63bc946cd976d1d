//! `match`. A pattern becomes tests that leave a labelled block when one fails.
//!
//! Invariant: captures go to temporaries, and reach the script's variables only once the whole pattern has matched.

use std::collections::BTreeMap;

use super::py::{Identifier, Pattern, PatternKind};
use super::{Lowerer, emit, py};
use crate::dialects::common::with_stack;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, Label, Literal, Local, Name, Stmt, Target, TargetKind};
use crate::syntax::operators::CompareKind;

/// The state of lowering one case's pattern.
struct Attempt<'a> {
    /// The temporary for each name that the case captures.
    captures: &'a mut BTreeMap<Name, Local>,
    /// The names captured on the way to this point.
    bound: Vec<Identifier>,
    on_failure: Label,
    tests: Vec<Stmt>,
}

impl<'a> Attempt<'a> {
    fn new(captures: &'a mut BTreeMap<Name, Local>, on_failure: Label) -> Self {
        Self { captures, bound: Vec::new(), on_failure, tests: Vec::new() }
    }

    fn require(&mut self, test: Expr) {
        let span = test.span;
        self.tests.push(emit::when(emit::not(test), vec![emit::exit(self.on_failure, span)]));
    }
}

impl Lowerer<'_> {
    pub fn match_statement(&mut self, subject: &py::Expr, cases: &[py::Case], span: Span, out: &mut Vec<Stmt>) {
        let subject = self.expr(subject);
        let subject = self.temporary(subject, out);
        let done = self.names.label();
        let attempts = cases.iter().enumerate().map(|(position, case)| {
            if case.guard.is_none() && position + 1 < cases.len() {
                self.refuse_irrefutable(&case.pattern);
            }
            self.case(case, subject, done)
        });
        out.push(emit::labeled(done, attempts.collect(), span));
    }

    fn case(&mut self, py::Case { pattern, guard, body }: &py::Case, subject: Local, done: Label) -> Stmt {
        let span = pattern.span;
        let mut captures = BTreeMap::new();
        let mut attempt = Attempt::new(&mut captures, self.names.label());
        self.pattern(pattern, subject, &mut attempt);

        let mut unassigned = attempt.captures.clone();
        for name in std::mem::take(&mut attempt.bound) {
            let value = match unassigned.remove(&name.name) {
                Some(local) => Expr::local(local, name.span),
                None => self.error(format!("multiple assignments to name '{}' in pattern", name.name), name.span),
            };
            attempt.tests.push(self.store(&name, value));
        }
        if let Some(guard) = guard {
            attempt.require(self.expr(guard));
        }
        let declarations = attempt.captures.values().map(|&local| Stmt::declare(local, span));
        let whole = declarations.chain(attempt.tests).chain(self.block(body)).chain([emit::exit(done, span)]);
        emit::labeled(attempt.on_failure, whole.collect(), span)
    }

    fn pattern(&mut self, pattern: &Pattern, subject: Local, attempt: &mut Attempt) {
        let span = pattern.span;
        let value = Expr::local(subject, span);
        with_stack(|| match &pattern.kind {
            PatternKind::Wildcard => {}
            PatternKind::Value(expected) => {
                let expected = self.pattern_value(expected);
                let is_singleton = matches!(emit::as_literal(&expected), Some(Literal::None | Literal::Bool(_)));
                attempt.require(emit::compare(
                    if is_singleton { CompareKind::Is } else { CompareKind::Eq },
                    value,
                    expected,
                    span,
                ));
            }
            PatternKind::Named(inner, name) => {
                self.pattern(inner, subject, attempt);
                self.capture(name, value, attempt);
            }
            PatternKind::Star(_) => _ = self.error("invalid syntax", span),
            PatternKind::Alternatives(choices) => self.alternatives(choices, subject, span, attempt),
            PatternKind::Sequence(items) => self.sequence(items, value, attempt),
            PatternKind::Mapping { keys, values, rest } => {
                let keys = self.mapping_keys(keys, span);
                let keys = self.saved(keys, &mut attempt.tests);
                self.extract(
                    Expr::call_builtin("%match_mapping", vec![value.clone(), keys.clone()], span),
                    values,
                    attempt,
                );
                if let Some(rest) = rest {
                    self.capture(rest, Expr::call_builtin("%mapping_rest", vec![value, keys], span), attempt);
                }
            }
            PatternKind::Class { class, arguments, keywords } => {
                let positional = Expr::int((arguments.len() - keywords.len()) as i64, span);
                let keywords = emit::tuple(keywords.iter().map(|name| Expr::str(name.clone(), span)).collect(), span);
                let parts =
                    Expr::call_builtin("%match_class", vec![value, self.expr(class), positional, keywords], span);
                self.extract(parts, arguments, attempt);
            }
        });
    }

    fn pattern_value(&mut self, value: &py::Expr) -> Expr {
        let is_imaginary = |part: &py::Expr| matches!(*part.kind, py::ExprKind::Literal(Literal::Imaginary(_)));
        match &*value.kind {
            py::ExprKind::Interpolation(_) => {
                self.error("patterns may only match literals and attribute lookups", value.span)
            }
            py::ExprKind::Binary(_, _, rhs) if !is_imaginary(rhs) => {
                self.error("imaginary number required in complex literal", rhs.span)
            }
            _ => self.expr(value),
        }
    }

    fn mapping_keys(&mut self, keys: &[py::Expr], span: Span) -> Expr {
        emit::tuple(keys.iter().map(|key| self.pattern_value(key)).collect(), span)
    }

    fn capture(&mut self, name: &Identifier, value: Expr, attempt: &mut Attempt) {
        let local = *attempt.captures.entry(name.name.clone()).or_insert_with(|| self.names.temporary());
        attempt.tests.push(emit::set(local, value));
        attempt.bound.push(name.clone());
    }

    fn alternatives(&mut self, choices: &[Pattern], subject: Local, span: Span, attempt: &mut Attempt) {
        let matched = self.names.label();
        let mut tries = Vec::new();
        let mut first_names = None;
        for (position, choice) in choices.iter().enumerate() {
            if position + 1 < choices.len() {
                self.refuse_irrefutable(choice);
            }
            let mut inner = Attempt::new(attempt.captures, self.names.label());
            self.pattern(choice, subject, &mut inner);
            inner.tests.push(emit::exit(matched, span));
            tries.push(emit::labeled(inner.on_failure, inner.tests, span));

            let mut names: Vec<Name> = inner.bound.iter().map(|bound| bound.name.clone()).collect();
            names.sort();
            match &first_names {
                Some(first) if *first != names => {
                    _ = self.error("alternative patterns bind different names", choice.span)
                }
                Some(_) => {}
                None => {
                    first_names = Some(names);
                    attempt.bound.extend(inner.bound);
                }
            }
        }
        tries.push(emit::exit(attempt.on_failure, span));
        attempt.tests.push(emit::labeled(matched, tries, span));
    }

    fn sequence(&mut self, items: &[Pattern], subject: Expr, attempt: &mut Attempt) {
        let span = subject.span;
        let stars = items.iter().filter(|item| is_star(item)).count();
        if stars > 1 {
            self.error("multiple starred names in sequence pattern", span);
        }
        let shape =
            vec![subject.clone(), Expr::int((items.len() - stars) as i64, span), emit::boolean(stars > 0, span)];
        attempt.require(Expr::call_builtin("%match_sequence", shape, span));

        // A `*_` stands for items that need not be copied.
        let Some(star) = items.iter().position(|item| matches!(item.kind, PatternKind::Star(None))) else {
            return self.unpack(subject, items, attempt);
        };
        for (position, item) in items.iter().enumerate().filter(|&(position, _)| position != star) {
            let index = position as i64 - if position > star { items.len() as i64 } else { 0 };
            let local = self.temporary(emit::index(subject.clone(), Expr::int(index, span), span), &mut attempt.tests);
            self.pattern(item, local, attempt);
        }
    }

    /// Matches `items` against `parts`, which gives a list for them or `None` for a failure.
    fn extract(&mut self, parts: Expr, items: &[Pattern], attempt: &mut Attempt) {
        let span = parts.span;
        let parts = self.saved(parts, &mut attempt.tests);
        attempt.require(emit::compare(CompareKind::IsNot, parts.clone(), Expr::none(span), span));
        self.unpack(parts, items, attempt);
    }

    fn unpack(&mut self, sequence: Expr, items: &[Pattern], attempt: &mut Attempt) {
        if items.is_empty() {
            return;
        }
        let span = sequence.span;
        let locals: Vec<Local> = items.iter().map(|_| self.declare_temporary(span, &mut attempt.tests)).collect();
        let targets = locals.iter().map(|&local| Target { kind: TargetKind::Local(local), span }).collect();
        attempt.tests.push(Stmt::assign(
            TargetKind::Unpack { targets, star: items.iter().position(is_star) },
            sequence,
            span,
        ));
        for (item, local) in items.iter().zip(locals) {
            match &item.kind {
                PatternKind::Star(Some(name)) => self.capture(name, Expr::local(local, span), attempt),
                _ => self.pattern(item, local, attempt),
            }
        }
    }

    /// Refuses a pattern that always matches, given that others follow it.
    fn refuse_irrefutable(&mut self, pattern: &Pattern) {
        let culprit = match &pattern.kind {
            PatternKind::Wildcard => "wildcard".to_owned(),
            PatternKind::Named(inner, name) if inner.span == pattern.span => format!("name capture '{}'", name.name),
            PatternKind::Named(inner, _) => return self.refuse_irrefutable(inner),
            PatternKind::Alternatives(choices) => return self.refuse_irrefutable(&choices[choices.len() - 1]),
            _ => return,
        };
        self.error(format!("{culprit} makes remaining patterns unreachable"), pattern.span);
    }
}

fn is_star(pattern: &Pattern) -> bool {
    matches!(pattern.kind, PatternKind::Star(_))
}
