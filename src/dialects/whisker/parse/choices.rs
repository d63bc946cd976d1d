//! A choice's line: `+ {condition} [label] {action} -> Target`.

use super::content::starts_with_assignment;
use super::lexer::{self, Until, is_blank};
use super::{Parsed, Parser};
use crate::dialects::whisker::tree::*;

pub fn is_choice(text: &str) -> bool {
    let Some(rest) = text.strip_prefix(['+', '*']) else { return false };
    // Without a blank, only a target tells a choice from Markdown's emphasis.
    rest.trim_start_matches(is_blank).starts_with(['[', '{'])
        && (rest.starts_with(is_blank) || rest.lines().next().is_some_and(|line| line.contains("->")))
}

impl Parser<'_> {
    /// Stops at the end of the line.
    pub(super) fn choice(&mut self) -> Parsed<Choice> {
        let is_sticky = !self.eat("+") && self.eat("*");
        self.skip_inline_space()?;
        let mut conditions = Vec::from_iter(self.leading_condition()?);
        self.skip_inline_space()?;
        if self.peek() != Some('[') {
            return Err(self.error_here("expected the choice's '[label]'"));
        }
        let label = self.label()?;
        self.skip_inline_space()?;
        let mut action = None;
        while action.is_none() && self.peek() == Some('{') {
            action = self.action_or_condition(&mut conditions)?;
            self.skip_inline_space()?;
        }
        if !self.eat("->") {
            return Err(self.error_here("expected '->' and the choice's target"));
        }
        let target = self.passage_name("'->'")?;
        Ok(Choice { is_sticky, conditions, label, action: action.unwrap_or_default(), target })
    }

    fn leading_condition(&mut self) -> Parsed<Option<Expr>> {
        let start = self.at;
        if self.rest().starts_with("{{") {
            return self.script().map(Some);
        }
        if self.eat("{") {
            return self.expression_to_brace(start).map(Some);
        }
        let lexed = lexer::tokenize(self.text, start + 1, Until::Bracket);
        let after = lexed.end.as_ref().ok().and_then(|&end| self.text[end..].strip_prefix(']'));
        if !after.is_some_and(|after| after.trim_start_matches(is_blank).starts_with('[')) {
            return Ok(None);
        }
        let code = self.code(lexed)?;
        self.eat("]");
        self.expression(code).map(Some)
    }

    /// Reads a tag after the label, and gives it if it is the action.
    fn action_or_condition(&mut self, conditions: &mut Vec<Expr>) -> Parsed<Option<Vec<Stmt>>> {
        let start = self.at;
        if self.rest().starts_with("{{") {
            let script = self.script()?;
            return Ok(Some(vec![Stmt { span: script.span, depth: script.depth, kind: StmtKind::Expr(script) }]));
        }
        self.eat("{");
        self.skip_space()?;
        let (has_do, names_whisker) = (self.eat_word("do"), self.rest().starts_with("whisker."));
        let code = self.statements_to_brace(start)?;
        let starts_with_call =
            matches!(code.first(), Some(Stmt { kind: StmtKind::Expr(first), .. }) if first.is_call());
        if has_do || starts_with_assignment(&code) || names_whisker && starts_with_call {
            return Ok(Some(code));
        }
        conditions.push(self.expression(code)?);
        Ok(None)
    }
}
