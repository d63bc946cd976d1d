//! Takes f-strings apart, by the rules of Python 3.11: the string is lexed first and its fields are found afterwards.

use super::builder::{Builder, Parsed, refuse};
use super::lexer::{Layout, opening_quote};
use super::literals::Quoted;
use crate::dialects::python::tree::{Expr, ExprKind, StmtKind};
use crate::syntax::ast::Literal;
use crate::syntax::{Diagnostic, Span};

/// A field may have fields in its format specification, but those may not.
const MAX_FIELD_NESTING: usize = 2;

/// The parts of a string so far.
pub struct Pieces {
    finished: Vec<Expr>,
    /// Plain text that follows the finished parts.
    pub text: String,
    span: Span,
}

impl Pieces {
    pub fn new(span: Span) -> Self {
        Self { finished: Vec::new(), text: String::new(), span }
    }

    fn finish_text(&mut self) {
        if !self.text.is_empty() {
            let text = Literal::Str(std::mem::take(&mut self.text).into());
            self.finished.push(Expr::leaf(ExprKind::Literal(text), self.span));
        }
    }
}

impl Builder<'_> {
    pub fn formatted(&mut self, quoted: &Quoted, pieces: &mut Pieces) -> Parsed<()> {
        self.template(quoted, quoted.body.start, 0, pieces).map(drop)
    }

    pub fn interpolation(&self, mut pieces: Pieces) -> Parsed<Expr> {
        pieces.finish_text();
        self.node(ExprKind::Interpolation(pieces.finished), pieces.span)
    }

    /// Reads text and fields from `start` to the end of the string or, within a field, to its `}`. Gives that offset.
    fn template(&mut self, quoted: &Quoted, mut start: usize, nesting: usize, pieces: &mut Pieces) -> Parsed<usize> {
        let text = &self.text.as_bytes()[..quoted.body.end];
        let mut at = start;
        loop {
            match text[at..] {
                [b'\\', b'N', b'{', ..] if !quoted.is_raw => {
                    at += text[at..].iter().position(|&byte| byte == b'}').map_or(text.len() - at, |close| close + 1);
                }
                [b'\\', b'\\', ..] => at += 2,
                [b'{', b'{', ..] | [b'}', b'}', ..] if nesting == 0 => {
                    self.unescape(start..at + 1, quoted, &mut pieces.text)?;
                    at += 2;
                    start = at;
                }
                [b'{', ..] => {
                    self.unescape(start..at, quoted, &mut pieces.text)?;
                    at = self.field(quoted, at, nesting, pieces)?;
                    start = at;
                }
                [b'}', ..] if nesting == 0 => return refuse("f-string: single '}' is not allowed", byte_at(at)),
                [] | [b'}', ..] => return self.unescape(start..at, quoted, &mut pieces.text).map(|()| at),
                _ => at += 1,
            }
        }
    }

    /// Reads the field whose `{` is at `open`, and gives the offset after its `}`.
    fn field(&mut self, quoted: &Quoted, open: usize, nesting: usize, pieces: &mut Pieces) -> Parsed<usize> {
        if nesting == MAX_FIELD_NESTING {
            return refuse("f-string: expressions nested too deeply", byte_at(open));
        }
        let text = &self.text[..quoted.body.end];
        let mut at = expression_end(text, open)?;
        let value = self.field_expression(open, at)?;

        let shows_source = text[at..].starts_with('=');
        if shows_source {
            at = text.len() - text[at + 1..].trim_ascii_start().len();
            pieces.text.push_str(&text[open + 1..at]);
        }
        let mut conversion = None;
        if text[at..].starts_with('!') {
            conversion = Some(match text.as_bytes().get(at + 1) {
                Some(b'r') => "repr",
                Some(b's') => "str",
                Some(b'a') => "ascii",
                Some(_) => {
                    return refuse("f-string: invalid conversion character: expected 's', 'r', or 'a'", byte_at(at));
                }
                None => return refuse("f-string: expecting '}'", byte_at(open)),
            });
            at += 2;
        }
        let mut spec = None;
        if text[at..].starts_with(':') {
            let mut spec_pieces = Pieces::new(byte_at(at));
            at = self.template(quoted, at + 1, nesting + 1, &mut spec_pieces)?;
            spec = Some(self.interpolation(spec_pieces)?);
        } else if shows_source {
            conversion = conversion.or(Some("repr"));
        }
        if !text[at..].starts_with('}') {
            return refuse("f-string: expecting '}'", byte_at(open));
        }
        pieces.finish_text();
        pieces.finished.push(self.node(ExprKind::Field { value, conversion, spec }, Span::new(open, at + 1))?);
        Ok(at + 1)
    }

    fn field_expression(&mut self, open: usize, end: usize) -> Parsed<Expr> {
        if self.text[open + 1..end].trim_ascii().is_empty() {
            return refuse("f-string: empty expression not allowed", Span::new(open, end + 1));
        }
        let mut statements = self.parse(open + 1..end, Layout::Field).map_err(|error| Diagnostic {
            help: error.help,
            ..Diagnostic::syntax(format!("f-string: {}", error.message), error.span)
        })?;
        match statements.pop().map(|statement| statement.kind) {
            Some(StmtKind::Expr(value)) => Ok(value),
            _ => unreachable!("balanced tokens in parentheses are one expression"),
        }
    }
}

fn byte_at(offset: usize) -> Span {
    Span::new(offset, offset + 1)
}

/// The offset of the `=`, `!`, `:` or `}` that ends the expression of the field at `open`.
fn expression_end(text: &str, open: usize) -> Parsed<usize> {
    let bytes = text.as_bytes();
    let mut depth = 0_usize;
    let mut quote: Option<&[u8]> = None;
    let mut at = open + 1;
    loop {
        let rest = &bytes[at..];
        match (rest, quote) {
            ([], Some(_)) => return refuse("f-string: unterminated string", byte_at(open)),
            ([], None) => return refuse("f-string: expecting '}'", byte_at(open)),
            ([b'\\', ..], _) => return refuse("f-string expression part cannot include a backslash", byte_at(at)),
            (_, Some(closing)) if rest.starts_with(closing) => (at, quote) = (at + closing.len() - 1, None),
            (_, Some(_)) => {}
            ([b'\'' | b'"', ..], _) => {
                let opening = opening_quote(&text[at..]).as_bytes();
                (at, quote) = (at + opening.len() - 1, Some(opening));
            }
            ([b'#', ..], _) => return refuse("f-string expression part cannot include '#'", byte_at(at)),
            ([b'!' | b'=' | b'<' | b'>', b'=', ..], _) => at += 1,
            ([b'!' | b'=' | b':' | b'}', ..], _) if depth == 0 => return Ok(at),
            ([b'(' | b'[' | b'{', ..], _) => depth += 1,
            ([b')' | b']' | b'}', ..], _) => depth = depth.saturating_sub(1),
            _ => {}
        }
        at += 1;
    }
}
