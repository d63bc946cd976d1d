//! Splits text into tokens, and turns its layout into `Newline`, `Indent` and `Dedent`.
//!
//! Invariant: unless there is an error, brackets are balanced, every logical line ends in `Newline`, and every `Indent`
//! has its `Dedent`.

use std::ops::Range;

use logos::Logos;

use super::token::{Token, TokenKind};
use crate::dialects::common::{MAX_BRACKETS, unexpected_character};
use crate::dialects::python::Ladder;
use crate::syntax::{Diagnostic, Span};

const MAX_INDENTS: usize = 100;
const TAB_STOP: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Lines,
    /// The expression in an f-string's field. The characters on either side of it serve as parentheses.
    Field,
}

/// The tokens before the first error.
pub struct Lexed {
    pub tokens: Vec<Token>,
    pub error: Option<Diagnostic>,
    /// The innermost bracket that was open at the end of the text.
    pub unclosed: Option<Span>,
}

pub fn tokenize(text: &str, range: Range<usize>, layout: Layout, ladder: Ladder) -> Lexed {
    let mut lexer = Lexer {
        text,
        tokens: Vec::new(),
        brackets: Vec::new(),
        indents: Vec::new(),
        line_offset: range.start,
        line_token: None,
        opens_match: false,
        unclosed: None,
    };
    let error = lexer.run(range, layout).err();
    if ladder == Ladder::Scriptling {
        tighten(&mut lexer.tokens);
    }
    Lexed { tokens: lexer.tokens, error, unclosed: lexer.unclosed }
}

/// Moves the ordering operators and the prefix `not` to Scriptling's rungs of the precedence ladder.
fn tighten(tokens: &mut [Token]) {
    for index in 0..tokens.len() {
        let follows_is = index > 0 && tokens[index - 1].kind == TokenKind::Is;
        let precedes_in = tokens.get(index + 1).is_some_and(|next| next.kind == TokenKind::In);
        match tokens[index].kind {
            TokenKind::Ordering => tokens[index].kind = TokenKind::TightOrdering,
            TokenKind::Not if !follows_is && !precedes_in => tokens[index].kind = TokenKind::TightNot,
            _ => {}
        }
    }
}

/// Indentation is measured two ways, so that a file whose meaning depends on the width of a tab can be refused.
#[derive(Clone, Copy, Default)]
struct Indentation {
    columns: usize,
    characters: usize,
    /// The block is the body of a `match`, where `case` is a keyword.
    holds_cases: bool,
}

impl Indentation {
    fn of(line: &str) -> Self {
        let mut width = Self::default();
        for byte in line.bytes() {
            (width.columns, width.characters) = match byte {
                b' ' => (width.columns + 1, width.characters + 1),
                b'\t' => ((width.columns + 1).next_multiple_of(TAB_STOP), width.characters + 1),
                b'\x0c' => (0, 0),
                _ => break,
            };
        }
        width
    }
}

struct Lexer<'text> {
    text: &'text str,
    tokens: Vec<Token>,
    brackets: Vec<Span>,
    indents: Vec<Indentation>,
    /// Where the current logical line starts in the text.
    line_offset: usize,
    /// The index of the current logical line's first token, once it has one.
    line_token: Option<usize>,
    /// The previous logical line is the header of a `match`.
    opens_match: bool,
    unclosed: Option<Span>,
}

impl Lexer<'_> {
    fn run(&mut self, range: Range<usize>, layout: Layout) -> Result<(), Diagnostic> {
        let text = &self.text[..range.end];
        if let Some(offset) = text[range.clone()].find('\0') {
            return Err(unexpected_character('\0', range.start + offset));
        }
        if layout == Layout::Field {
            self.line_token = Some(0);
            self.push(TokenKind::OpenParen, Span::new(range.start - 1, range.start));
        }
        let mut scanner = TokenKind::lexer(text);
        scanner.bump(range.start);
        while let Some(kind) = scanner.next() {
            let Range { start, end } = scanner.span();
            match kind.map_err(|()| stray_character(text, start))? {
                TokenKind::Newline if layout == Layout::Field || !self.brackets.is_empty() => {}
                TokenKind::Newline => self.end_line(Span::new(start, end)),
                TokenKind::Backslash => {
                    check_continuation(&text[end..], Span::new(start, end))?;
                    scanner.bump(1);
                }
                TokenKind::String => {
                    let string_end = string_end(text, start, end - 1)?;
                    scanner.bump(string_end - end);
                    self.token(TokenKind::String, Span::new(start, string_end))?;
                }
                kind => self.token(kind, Span::new(start, end))?,
            }
        }
        if let Some(&open) = self.brackets.last() {
            self.unclosed = Some(open);
            return Err(Diagnostic::incomplete(format!("'{}' was never closed", &text[open.range()]), open));
        }
        if layout == Layout::Field {
            self.push(TokenKind::CloseParen, Span::new(range.end, range.end + 1));
        }
        let end = Span::new(range.end, range.end);
        self.end_line(end);
        for _ in 0..self.indents.len() {
            self.push(TokenKind::Dedent, end);
        }
        Ok(())
    }

    fn push(&mut self, kind: TokenKind, span: Span) {
        self.tokens.push(Token { kind, span });
    }

    fn token(&mut self, mut kind: TokenKind, mut span: Span) -> Result<(), Diagnostic> {
        let text = &self.text[span.range()];
        match kind {
            TokenKind::Name => check_name(text, span)?,
            TokenKind::Number => check_number_end(text, &self.text[span.end as usize..], span)?,
            TokenKind::Star => {
                if let Some(except) = self.tokens.pop_if(|last| last.kind == TokenKind::Except) {
                    (kind, span) = (TokenKind::ExceptStar, except.span.to(span));
                }
            }
            _ if kind.opens_bracket() => self.open_bracket(span)?,
            _ if kind.closes_bracket() => self.close_bracket(span)?,
            _ => {}
        }
        if self.line_token.is_none() {
            self.indent(span)?;
            self.line_token = Some(self.tokens.len());
            if text == "case" && self.current_indentation().holds_cases {
                kind = TokenKind::Case;
            }
        }
        self.push(kind, span);
        Ok(())
    }

    fn open_bracket(&mut self, span: Span) -> Result<(), Diagnostic> {
        if self.brackets.len() == MAX_BRACKETS {
            return Err(Diagnostic::syntax("too many nested parentheses", span)
                .with_help(format!("the limit is {MAX_BRACKETS} levels")));
        }
        self.brackets.push(span);
        Ok(())
    }

    fn close_bracket(&mut self, span: Span) -> Result<(), Diagnostic> {
        let closing = &self.text[span.range()];
        let open = self.brackets.pop().ok_or_else(|| Diagnostic::syntax(format!("unmatched '{closing}'"), span))?;
        let opening = &self.text[open.range()];
        if matches!((opening, closing), ("(", ")") | ("[", "]") | ("{", "}")) {
            return Ok(());
        }
        let mut message = format!("closing parenthesis '{closing}' does not match opening parenthesis '{opening}'");
        if self.text[open.to(span).range()].contains('\n') {
            message += &format!(" on line {}", line_number(self.text, open.start as usize));
        }
        Err(Diagnostic::syntax(message, span))
    }

    fn current_indentation(&self) -> Indentation {
        self.indents.last().copied().unwrap_or_default()
    }

    /// Opens or closes blocks before `first`, the first token of a line.
    fn indent(&mut self, first: Span) -> Result<(), Diagnostic> {
        let width = Indentation::of(&self.text[self.line_offset..]);
        let is_consistent = if width.columns > self.current_indentation().columns {
            if self.indents.len() == MAX_INDENTS {
                return Err(Diagnostic::syntax("too many levels of indentation", first)
                    .with_help(format!("the limit is {MAX_INDENTS} levels")));
            }
            let outer = self.current_indentation();
            self.indents.push(Indentation { holds_cases: self.opens_match, ..width });
            self.push(TokenKind::Indent, first);
            width.characters > outer.characters
        } else {
            while self.indents.pop_if(|block| block.columns > width.columns).is_some() {
                self.push(TokenKind::Dedent, first);
            }
            if width.columns != self.current_indentation().columns {
                self.tokens.pop();
                return Err(Diagnostic::syntax("unindent does not match any outer indentation level", first));
            }
            width.characters == self.current_indentation().characters
        };
        if is_consistent {
            return Ok(());
        }
        self.tokens.pop_if(|last| last.kind == TokenKind::Indent);
        Err(Diagnostic::syntax("inconsistent use of tabs and spaces in indentation", first)
            .with_help("indent the whole file with spaces only, or with tabs only"))
    }

    fn end_line(&mut self, newline: Span) {
        self.line_offset = newline.end as usize;
        let Some(first) = self.line_token.take() else { return };
        // No simple statement ends in a colon, so `match` is a keyword exactly when its line does.
        self.opens_match = &self.text[self.tokens[first].span.range()] == "match"
            && self.tokens.last().is_some_and(|last| last.kind == TokenKind::Colon);
        if self.opens_match {
            self.tokens[first].kind = TokenKind::Match;
        }
        self.unwrap_with_items(first + usize::from(self.tokens[first].kind == TokenKind::Async));
        self.push(TokenKind::Newline, newline);
    }

    /// Rewrites `with (a as b, c,):`, whose keyword is token number `keyword`, as `with a as b, c:`.
    fn unwrap_with_items(&mut self, keyword: usize) {
        let kind = |index: usize| self.tokens.get(index).map(|token| token.kind);
        let open = keyword + 1;
        if kind(keyword) != Some(TokenKind::With) || kind(open) != Some(TokenKind::OpenParen) {
            return;
        }
        let (mut depth, mut has_items) = (0, false);
        let Some(length) = self.tokens[open..].iter().position(|token| {
            depth += i32::from(token.kind.opens_bracket()) - i32::from(token.kind.closes_bracket());
            has_items |= depth == 1 && matches!(token.kind, TokenKind::As | TokenKind::Comma);
            depth == 0
        }) else {
            return;
        };
        let close = open + length;
        if has_items && kind(close + 1) == Some(TokenKind::Colon) {
            let items_end = close - usize::from(kind(close - 1) == Some(TokenKind::Comma));
            self.tokens.drain(items_end..=close);
            self.tokens.remove(open);
        }
    }
}

pub fn line_number(text: &str, offset: usize) -> usize {
    text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count() + 1
}

fn stray_character(text: &str, offset: usize) -> Diagnostic {
    let span = Span::new(offset, offset + 1);
    match text[offset..].chars().next().unwrap_or_default() {
        '!' => Diagnostic::syntax("invalid syntax", span).with_help("negation is written 'not'"),
        '$' | '?' | '`' => Diagnostic::syntax("invalid syntax", span),
        other => unexpected_character(other, offset),
    }
}

fn check_continuation(rest: &str, backslash: Span) -> Result<(), Diagnostic> {
    match rest {
        "" | "\n" => Err(Diagnostic::incomplete("unexpected EOF while parsing", backslash)),
        _ if rest.starts_with('\n') => Ok(()),
        _ => Err(Diagnostic::syntax("unexpected character after line continuation character", backslash)),
    }
}

fn check_name(name: &str, span: Span) -> Result<(), Diagnostic> {
    let is_valid = |&(index, character): &(usize, char)| match index {
        _ if character.is_ascii() => true,
        // Joiners have become identifier characters since the Unicode version of Python 3.11.
        _ if matches!(character, '\u{200c}' | '\u{200d}') => false,
        0 => unicode_ident::is_xid_start(character),
        _ => unicode_ident::is_xid_continue(character),
    };
    match name.char_indices().find(|entry| !is_valid(entry)) {
        Some((index, character)) => Err(unexpected_character(character, span.start as usize + index)),
        None => Ok(()),
    }
}

/// A number may run straight into a keyword, as in `1if x else 2`, but not into other letters or digits.
fn check_number_end(number: &str, rest: &str, span: Span) -> Result<(), Diagnostic> {
    let Some(next) = rest.chars().next().filter(|&next| next.is_ascii_alphanumeric() || next == '_') else {
        return Ok(());
    };
    if ["and", "else", "for", "if", "in", "is", "not", "or"].iter().any(|keyword| rest.starts_with(keyword)) {
        return Ok(());
    }
    let marker = if number == "0" { Some(next) } else { number.strip_prefix('0').and_then(|rest| rest.chars().next()) };
    let base = match marker.map(|marker| marker.to_ascii_lowercase()) {
        Some('x') => "hexadecimal",
        Some('o') => "octal",
        Some('b') => "binary",
        _ if number.ends_with(['j', 'J']) => "imaginary",
        _ => "decimal",
    };
    let message = match rest.trim_start_matches(['o', 'O', 'b', 'B']).chars().next() {
        Some(digit @ '0'..='9') if matches!(base, "octal" | "binary") => {
            format!("invalid digit '{digit}' in {base} literal")
        }
        _ => format!("invalid {base} literal"),
    };
    Err(Diagnostic::syntax(message, span))
}

/// The quote or triple quote that `text` starts with.
pub fn opening_quote(text: &str) -> &str {
    &text[..if text.starts_with("'''") || text.starts_with("\"\"\"") { 3 } else { 1 }]
}

/// The end of the string literal whose prefix is at `start` and whose first quote is at `quote_at`.
fn string_end(text: &str, start: usize, quote_at: usize) -> Result<usize, Diagnostic> {
    let quote = opening_quote(&text[quote_at..]).as_bytes();
    let bytes = text.as_bytes();
    let mut at = quote_at + quote.len();
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' => at += 2,
            b'\n' if quote.len() == 1 => break,
            _ if byte == quote[0] && bytes[at..].starts_with(quote) => return Ok(at + quote.len()),
            _ => at += 1,
        }
    }
    let line = line_number(text, at.min(text.len() - 1));
    let span = Span::new(start, quote_at + quote.len());
    let kind = if quote.len() == 3 { "triple-quoted string" } else { "string" };
    let message = format!("unterminated {kind} literal (detected at line {line})");
    let can_continue = quote.len() == 3 || (at >= text.len() && text.ends_with(['\\', '\n']));
    let error = if can_continue { Diagnostic::incomplete(message, span) } else { Diagnostic::syntax(message, span) };
    if text[start..at.min(text.len())].contains(['”', '’']) && !can_continue {
        return Err(error.with_help("a curly quote does not end a string; use a straight one"));
    }
    Err(error)
}
