//! Words a parse failure as CPython would, judging by the tokens around it.

use lalrpop_util::ParseError;

use super::Failure;
use super::lexer::{Lexed, line_number};
use super::token::{Token, TokenKind};
use crate::dialects::common::parse_error;
use crate::syntax::{Diagnostic, DiagnosticKind, Span};

pub fn explain(failure: Failure, lexed: &Lexed, text: &str) -> Diagnostic {
    let (found, expected) = match &failure {
        ParseError::UnrecognizedToken { token: (_, token, _), expected } => (Some(*token), expected),
        ParseError::UnrecognizedEof { expected, .. } => (None, expected),
        _ => return parse_error(failure, text),
    };
    if let (Some(open), Some(found), Some(error)) = (lexed.unclosed, found, &lexed.error)
        && text.get(open.to(found.span).range()).is_some_and(|between| between.contains('\n'))
    {
        return Diagnostic::syntax(&error.message, open);
    }
    let is_found = |token: &Token| found.is_some_and(|found| (found.kind, found.span) == (token.kind, token.span));
    let (before, after) = lexed.tokens.split_at(lexed.tokens.iter().position(is_found).unwrap_or(lexed.tokens.len()));
    // A stray bracket or quote further along the line is the likelier cause.
    if let (Some(error), None) = (&lexed.error, lexed.unclosed)
        && after.iter().all(|token| !matches!(token.kind, TokenKind::Newline | TokenKind::Indent))
    {
        return Diagnostic { kind: DiagnosticKind::Syntax, ..error.clone() };
    }
    let context = Context { text, line: last_line(before), found: found.map(|token| token.kind), expected };
    if let Some(error) = context.field_cut_short() {
        return error;
    }
    let message = context.message();
    match found {
        Some(token) if token.kind != TokenKind::Dedent || (token.span.start as usize) < text.len() => {
            Diagnostic::syntax(message, token.span)
        }
        _ => {
            let end = text.trim_end().len();
            Diagnostic::incomplete(message, Span::new(end, end))
        }
    }
}

/// The last logical line of `tokens`, finished or not.
fn last_line(tokens: &[Token]) -> &[Token] {
    let is_layout = |token: &Token| matches!(token.kind, TokenKind::Newline | TokenKind::Indent | TokenKind::Dedent);
    let end = tokens.iter().rposition(|token| !is_layout(token)).map_or(0, |last| last + 1);
    let start = tokens[..end].iter().rposition(is_layout).map_or(0, |layout| layout + 1);
    &tokens[start..end]
}

struct Context<'a> {
    text: &'a str,
    line: &'a [Token],
    found: Option<TokenKind>,
    expected: &'a [String],
}

impl Context<'_> {
    /// In `f"{d["key"]}"`, which Python 3.12 accepts, the second quote ends the string.
    fn field_cut_short(&self) -> Option<Diagnostic> {
        let last = self.line.last().filter(|last| last.kind == TokenKind::String)?;
        let (prefix, body) = self.text[last.span.range()].split_once(['"', '\''])?;
        if !prefix.contains(['f', 'F']) || body.matches('{').count() <= body.matches('}').count() {
            return None;
        }
        let message = match body.chars().nth_back(1) {
            Some(bracket @ ('(' | '[')) => format!("f-string: unmatched '{bracket}'"),
            _ => "f-string: expecting '}'".into(),
        };
        Some(Diagnostic::syntax(message, last.span).with_help("inside the braces, use the other kind of quote"))
    }

    fn message(&self) -> String {
        use TokenKind::*;
        if self.found == Some(Indent) {
            return "unexpected indent".into();
        }
        let Some(first) = self.line.first() else { return "invalid syntax".into() };
        let keyword = &self.text[first.span.range()];
        if self.expects("INDENT") {
            let header = match first.kind {
                Def => "function definition".into(),
                Class => "class definition".into(),
                _ => format!("'{keyword}' statement"),
            };
            let line = line_number(self.text, first.span.start as usize);
            return format!("expected an indented block after {header} on line {line}");
        }
        let starts_operand = matches!(self.found, Some(Name | Number | String | True | False | None | OpenBrace));
        if starts_operand && self.line.len() == 1 && matches!(keyword, "print" | "exec") {
            return format!("Missing parentheses in call to '{keyword}'. Did you mean {keyword}(...)?");
        }
        let is_in_brackets = self.count(TokenKind::opens_bracket) > self.count(TokenKind::closes_bracket);
        let is_header =
            matches!(first.kind, If | Elif | Else | While | For | Def | Class | Try | Except | Finally | With | Case);
        let lacks_colon = is_header && self.expects("\":\"") && !self.expects("NEWLINE");
        let message = match self.found {
            _ if self.expects("\"finally\"") && !self.expects("NAME") => "expected 'except' or 'finally' block",
            Some(Newline) if lacks_colon => "expected ':'",
            _ if self.expected == ["\":\""] => "expected ':'",
            _ if self.expected == ["\"(\""] => "expected '('",
            Some(Assign) if is_in_brackets || matches!(first.kind, If | Elif | While) => {
                "invalid syntax. Maybe you meant '==' or ':=' instead of '='?"
            }
            _ if starts_operand && is_in_brackets && self.expects("\"+\"") => {
                "invalid syntax. Perhaps you forgot a comma?"
            }
            _ if self.expects("\"else\"") && self.expects("\"or\"") => "expected 'else' after 'if' expression",
            Some(Newline) if first.kind == From && self.line.last().is_some_and(|last| last.kind == Comma) => {
                "trailing comma not allowed without surrounding parentheses"
            }
            _ => "invalid syntax",
        };
        message.into()
    }

    fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|expected| expected == terminal)
    }

    fn count(&self, test: fn(TokenKind) -> bool) -> usize {
        self.line.iter().filter(|token| test(token.kind)).count()
    }
}
