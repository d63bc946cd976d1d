//! Passages and their content, as functions for the player to call.
//!
//! A choice or a set of alternatives is known to the player by its offset in the source.

use rustc_hash::FxHashSet;

use super::Lowerer;
use super::tree::{self, NodeKind, Order};
use crate::dialects::common::{emit, with_stack};
use crate::dialects::whisker::parse::START;
use crate::dialects::whisker::player::{SPECIAL_TARGETS, no_such_passage};
use crate::dialects::whisker::text::from_unicode;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, Stmt, StmtKind, TargetKind};
use crate::syntax::operators::CompareKind;

struct StoryLowerer<'s, 'a> {
    code: &'s mut Lowerer<'a>,
    passages: FxHashSet<&'s str>,
}

fn string(text: &str, span: Span) -> Expr {
    Expr::str(from_unicode(text), span)
}

fn procedure(name: &str, body: Vec<Stmt>, span: Span) -> Expr {
    emit::lenient_function(name.into(), Vec::new(), body, span)
}

fn leave(span: Span) -> Stmt {
    Stmt::new(StmtKind::Return(Expr::none(span)), span)
}

/// Writes the line that has been built, and leaves the passage if its code has asked to go elsewhere.
fn end_line(span: Span) -> Stmt {
    emit::when(Expr::call_builtin("%end_line", Vec::new(), span), vec![leave(span)])
}

impl Lowerer<'_> {
    pub fn story(&mut self, story: &tree::Story) -> Vec<Stmt> {
        let passages = story.passages.iter().map(|passage| &*passage.name.name).collect();
        let (mut lowerer, span) = (StoryLowerer { code: self, passages }, Span::default());
        let set_up = lowerer.set_up(story);
        let start = match &story.start {
            Some(start) => lowerer.destination(start),
            None if lowerer.passages.contains(START) => string(START, span),
            None => string(&story.passages[0].name.name, span),
        };
        let passages = story.passages.iter().map(|passage| lowerer.passage(passage)).collect();
        vec![emit::perform("%play", vec![set_up, start, emit::list(passages, span)], span)]
    }
}

impl StoryLowerer<'_, '_> {
    fn set_up(&mut self, story: &tree::Story) -> Expr {
        let mut body = Vec::new();
        for (variable, value) in &story.vars {
            body.push(Stmt::assign(TargetKind::Global(variable.name.clone()), self.code.expr(value), variable.span));
        }
        body.extend(story.scripts.iter().map(|script| Stmt::expr(self.code.expr(script))));
        procedure("<header>", body, Span::default())
    }

    /// A tuple of its name, its body, its `@onExit` and its `@fallback`.
    fn passage(&mut self, passage: &tree::Passage) -> Expr {
        let tree::Identifier { ref name, span } = passage.name;
        let mut body: Vec<_> =
            passage.on_enter.iter().flat_map(|code| [self.run(code, span), end_line(span)]).collect();
        body.extend(self.content(&passage.content));
        let on_exit = passage.on_exit.iter().map(|code| self.run(code, span)).collect();
        let fallback = passage.fallback.as_ref().map_or(Expr::none(span), |target| self.destination(target));
        emit::tuple(
            vec![string(name, span), procedure(name, body, span), procedure("@onExit", on_exit, span), fallback],
            span,
        )
    }

    /// A name, or for a passage that is missing a function that fails at the place that names it.
    fn destination(&self, tree::Identifier { name, span }: &tree::Identifier) -> Expr {
        if self.passages.contains(&**name) || SPECIAL_TARGETS.contains(&&**name) {
            return string(name, *span);
        }
        procedure("->", vec![Stmt::expr(emit::fail(no_such_passage(name), *span))], *span)
    }

    fn run(&mut self, code: &[tree::Stmt], span: Span) -> Stmt {
        Stmt::expr(self.code.block_of_code(code, false, span))
    }

    fn content(&mut self, content: &[tree::Node]) -> Vec<Stmt> {
        content.iter().map(|node| with_stack(|| self.node(node))).collect()
    }

    fn node(&mut self, node: &tree::Node) -> Stmt {
        let span = node.span;
        let add = |value| emit::perform("%add_to_line", vec![value], span);
        match &node.kind {
            NodeKind::Text => add(string(&self.code.text[span.range()], span)),
            NodeKind::Escape(character) => add(string(&character.to_string(), span)),
            NodeKind::ShowScript(script) => add(self.code.expr(script)),
            NodeKind::Show(value) => {
                let spelling = Expr::str(&self.code.text[span.range()], span);
                emit::perform("%show", vec![self.code.expr(value), spelling], span)
            }
            NodeKind::Run(code) => self.run(code, span),
            NodeKind::If(arms, otherwise) => {
                let arms = arms.iter().map(|(test, body)| (self.code.condition(test), self.content(body))).collect();
                let otherwise = self.content(otherwise);
                self.code.first_that_holds(arms, otherwise, span)
            }
            NodeKind::Alternatives(order, options) => self.alternatives(*order, options, span),
            NodeKind::Choice(choice) => self.choice(choice, span),
            NodeKind::Goto(target) => {
                emit::scoped(vec![emit::perform("%go", vec![self.destination(target)], span), leave(span)], span)
            }
            NodeKind::EndOfLine => end_line(span),
            NodeKind::BlankLine => emit::perform("%blank_line", Vec::new(), span),
        }
    }

    fn alternatives(&mut self, order: Order, options: &[tree::Content], span: Span) -> Stmt {
        let chooser = match order {
            Order::StayOnLast => "%next_or_last",
            Order::Cycle => "%next_in_cycle",
            Order::Once => "%next_once",
            Order::Random => "%next_at_random",
        };
        let (mut body, int) = (Vec::new(), |value: usize| Expr::int(value as i64, span));
        let chosen = Expr::call_builtin(chooser, vec![int(span.start as usize), int(options.len())], span);
        let chosen = self.code.hold(&mut body, chosen);
        for (position, option) in options.iter().enumerate() {
            body.push(emit::when(
                emit::compare(CompareKind::Eq, chosen.clone(), int(position), span),
                self.content(option),
            ));
        }
        emit::scoped(body, span)
    }

    fn choice(&mut self, choice: &tree::Choice, span: Span) -> Stmt {
        let identity = if choice.is_sticky { Expr::none(span) } else { Expr::int(span.start.into(), span) };
        let mut skips =
            vec![(emit::condition(Expr::call_builtin("%was_picked", vec![identity.clone()], span)), Vec::new())];
        for test in &choice.conditions {
            let fails = ExprKind::Not(self.code.truth(), Box::new(self.code.expr(test)));
            skips.push((emit::condition(Expr::new(fails, test.span)), Vec::new()));
        }
        let mut offer = self.content(&choice.label);
        let action = procedure("<action>", vec![self.run(&choice.action, span)], span);
        offer.push(emit::perform("%offer", vec![identity, action, self.destination(&choice.target)], span));
        self.code.first_that_holds(skips, offer, span)
    }
}
