//! Text to tree. This file reads the layout of a story: its header, passages and directives.

mod builder;
mod choices;
mod content;
mod lexer;
mod token;

use rustc_hash::FxHashSet;

use super::libraries::LibraryUse;
use super::tree::*;
use crate::dialects::common::{charge_tokens, start_of_code, unexpected_character};
use crate::syntax::{Diagnostic, DiagnosticKind, Span};
pub use builder::Builder;
use lexer::{Until, is_blank, is_name_character, is_special_space};
pub use token::TokenKind;

type Parsed<T> = Result<T, Diagnostic>;

/// The name of the passage where play starts by default, and of the one passage of a file without `::`.
pub const START: &str = "Start";

pub fn parse_story<'text>(text: &'text str, libraries: &'text mut LibraryUse) -> Parsed<Story> {
    // Prose has no tokens, but each line or piece of it costs about as much as this many.
    const TOKENS_PER_PIECE: usize = 4;
    charge_tokens(TOKENS_PER_PIECE * text.matches(['\n', '{', '$', '|']).count())?;
    let at = start_of_code(text);
    let mut parser = Parser { text, at, builder: Builder { text, libraries }, nesting: 0, is_at_line_start: true };
    parser.story().map_err(|error| match error.kind {
        DiagnosticKind::Incomplete => Diagnostic { kind: DiagnosticKind::Syntax, ..error },
        _ => error,
    })
}

/// Script without its `{{ }}`.
pub fn parse_snippet<'text>(text: &'text str, libraries: &'text mut LibraryUse) -> Parsed<Vec<Stmt>> {
    Ok(Builder { text, libraries }.parse(lexer::tokenize(text, start_of_code(text), Until::EndOfText))?.0)
}

struct Parser<'text> {
    text: &'text str,
    at: usize,
    builder: Builder<'text>,
    /// How many conditionals, options and labels are open.
    nesting: usize,
    is_at_line_start: bool,
}

impl<'text> Parser<'text> {
    fn story(&mut self) -> Parsed<Story> {
        let mut story = Story::default();
        let body_start = self.header(&mut story, false)?;
        let mut stray_text = self.at;
        if self.text.lines().any(|line| line.trim_start_matches(is_blank).starts_with("::")) {
            let mut rest = Story { start: story.start.clone(), ..Story::default() };
            self.header(&mut rest, true)?;
            if self.rest().starts_with("::") {
                story.vars.append(&mut rest.vars);
                return Ok(Story { vars: story.vars, passages: self.passages()?, ..rest });
            }
            stray_text = self.at;
        }
        // What looked like the start of a passage, if anything did, may yet be inside a script or a comment.
        self.at = body_start;
        let name = Identifier { name: START.into(), span: Span::new(body_start, body_start) };
        let content = self.passage_content()?;
        if !self.rest().is_empty() {
            self.at = stray_text;
            self.refuse_special_space()?;
            return Err(Diagnostic::syntax("this text is outside any passage", Span::new(stray_text, stray_text))
                .with_help("open a passage with ':: Name' above it"));
        }
        story.passages.push(Passage { name, on_enter: Vec::new(), on_exit: Vec::new(), fallback: None, content });
        Ok(story)
    }

    /// Reads up to the first thing that is not part of a header, and gives the start of the line that holds it.
    fn header(&mut self, story: &mut Story, takes_scripts: bool) -> Parsed<usize> {
        loop {
            let line_start = self.at;
            self.skip_inline_space()?;
            if self.eat("\n") {
                continue;
            } else if takes_scripts && self.rest().starts_with("{{") {
                story.scripts.push(self.script()?);
            } else if self.rest().strip_prefix("@vars").is_some_and(|rest| !rest.starts_with(is_name_character)) {
                self.rest_of_line()?;
                self.vars(story)?;
            } else if let Some(key) = self.key("@") {
                if &*key.name == "start" {
                    story.start = Some(self.passage_name("'@start:'")?);
                } else {
                    self.skip_ignored_value()?;
                }
            } else {
                return Ok(line_start);
            }
        }
    }

    /// Starts and stops at the end of a line.
    fn vars(&mut self, story: &mut Story) -> Parsed<()> {
        loop {
            let previous_end = self.at;
            let is_indented = self.eat("\n") && self.rest().starts_with(is_blank);
            self.skip_inline_space()?;
            if self.rest().starts_with('\n') {
                continue;
            }
            if !is_indented
                || self.rest().is_empty()
                || ["{{", "::", "@"].iter().any(|next| self.rest().starts_with(next))
            {
                self.at = previous_end;
                return Ok(());
            }
            let name = self.key("").ok_or_else(|| {
                let after = self.rest().trim_start_matches(is_name_character).trim_start_matches(is_blank);
                match after.chars().next().filter(|next| !next.is_ascii()) {
                    Some(next) => unexpected_character(next, self.text.len() - after.len()),
                    None => self.error_here("expected 'name: value' under '@vars'"),
                }
            })?;
            let value = self.line_of_code()?;
            let value = self.expression(value)?;
            if !matches!(value.kind, ExprKind::Literal(_)) {
                let message = "a value under '@vars' must be a number, a string, 'true', 'false' or 'nil'";
                return Err(Diagnostic::syntax(message, value.span));
            }
            story.vars.push((name, value));
        }
    }

    fn passages(&mut self) -> Parsed<Vec<Passage>> {
        let (mut passages, mut names) = (Vec::new(), FxHashSet::default());
        while self.eat("::") {
            let name = self.passage_name("'::'")?;
            if !names.insert(name.name.clone()) {
                return Err(Diagnostic::syntax(format!("there is already a passage '{}'", name.name), name.span));
            }
            let mut passage =
                Passage { name, on_enter: Vec::new(), on_exit: Vec::new(), fallback: None, content: Vec::new() };
            self.directives(&mut passage)?;
            passage.content = self.passage_content()?;
            passages.push(passage);
        }
        Ok(passages)
    }

    /// Starts at the end of a line, and stops at the start of one.
    fn directives(&mut self, passage: &mut Passage) -> Parsed<()> {
        while self.eat("\n") {
            let line_start = self.at;
            self.skip_blanks();
            let is_blank_line = self.rest().starts_with('\n');
            self.skip_inline_space()?;
            match self.key("@").as_ref().map(|key| &*key.name) {
                Some("onEnter") => passage.on_enter.push(self.line_of_code()?),
                Some("onExit") => passage.on_exit.push(self.line_of_code()?),
                Some("fallback") => passage.fallback = Some(self.passage_name("'@fallback:'")?),
                Some(_) => self.skip_ignored_value()?,
                None if !is_blank_line && self.rest().starts_with('\n') => {}
                None => {
                    self.at = line_start;
                    break;
                }
            }
        }
        Ok(())
    }

    /// Reads `prefix`, a name and a colon, or else nothing.
    fn key(&mut self, prefix: &str) -> Option<Identifier> {
        let rest = self.rest().strip_prefix(prefix)?;
        let is_key_character = |c| is_name_character(c) || !prefix.is_empty() && matches!(c, '-' | '.');
        let name = &rest[..rest.find(|c| !is_key_character(c))?];
        let after = rest[name.len()..].trim_start_matches(is_blank).strip_prefix(':').filter(|_| starts_name(name))?;
        let span = Span::new(self.at, self.at + prefix.len() + name.len());
        self.at = self.text.len() - after.len();
        Some(Identifier { name: name.into(), span })
    }

    /// A value in quotes is a string literal, in which nothing starts a comment.
    fn skip_ignored_value(&mut self) -> Parsed<()> {
        self.skip_blanks();
        let line = &self.text[self.at..lexer::end_of_line(self.text, self.at)];
        self.at += line.strip_prefix('"').and_then(|quoted| quoted.rfind('"')).map_or(0, |length| length + 2);
        self.rest_of_line().map(drop)
    }

    fn passage_name(&mut self, after: &str) -> Parsed<Identifier> {
        self.skip_inline_space()?;
        self.refuse_special_space()?;
        let name = self.rest_of_line()?;
        if name.name.is_empty() {
            Err(self.error_here(&format!("expected a passage's name after {after}")))
        } else {
            Ok(name)
        }
    }

    /// Trimmed and without comments. It stops before the newline.
    fn rest_of_line(&mut self) -> Parsed<Identifier> {
        self.skip_inline_space()?;
        let (start, mut end, mut name) = (self.at, self.at, String::new());
        while let Some(next) = self.peek().filter(|&next| next != '\n') {
            if !self.skip_comment()? {
                name.push(next);
                self.at += next.len_utf8();
                end = if is_blank(next) { end } else { self.at };
            }
        }
        Ok(Identifier { name: name.trim_end_matches(is_blank).into(), span: Span::new(start, end) })
    }

    fn code(&mut self, lexed: lexer::Lexed) -> Parsed<Vec<Stmt>> {
        let code;
        (code, self.at) = self.builder.parse(lexed)?;
        Ok(code)
    }

    fn line_of_code(&mut self) -> Parsed<Vec<Stmt>> {
        self.code(lexer::tokenize(self.text, self.at, Until::EndOfLine))
    }

    /// The `{{ script }}` that starts here.
    fn script(&mut self) -> Parsed<Expr> {
        let lexed = lexer::tokenize(self.text, self.at, Until::EndOfScript);
        if lexed.end.is_err() && !self.rest().contains("}}") {
            return Err(lexer::never_closed("{{", self.at));
        }
        let code = self.code(lexed)?;
        self.expression(code)
    }

    /// `code`, which has just been read, as the one expression that it must be.
    fn expression(&self, code: Vec<Stmt>) -> Parsed<Expr> {
        let mut code = code.into_iter();
        match (code.next(), code.next()) {
            (Some(Stmt { kind: StmtKind::Expr(only), .. }), None) => Ok(only),
            (Some(Stmt { kind: StmtKind::Expr(_), .. }), Some(extra)) => {
                Err(Diagnostic::syntax("expected an operator or the end of the expression", extra.span))
            }
            (Some(stmt), _) => Err(Diagnostic::syntax("expected an expression, not a statement", stmt.span)),
            (None, _) => Err(self.error_here("expected an expression")),
        }
    }

    fn rest(&self) -> &'text str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn eat(&mut self, expected: &str) -> bool {
        let is_there = self.rest().starts_with(expected);
        self.at += if is_there { expected.len() } else { 0 };
        is_there
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.rest().strip_prefix(word).is_some_and(|rest| !rest.starts_with(is_name_character)) && self.eat(word)
    }

    fn skip_blanks(&mut self) {
        self.at = self.text.len() - self.rest().trim_start_matches(is_blank).len();
    }

    fn skip_comment(&mut self) -> Parsed<bool> {
        Ok(lexer::story_comment(self.text, self.at)?.inspect(|&end| self.at = end).is_some())
    }

    /// Blanks and comments.
    fn skip_inline_space(&mut self) -> Parsed<()> {
        self.skip_blanks();
        while self.skip_comment()? {
            self.skip_blanks();
        }
        Ok(())
    }

    /// Blanks, comments and newlines.
    fn skip_space(&mut self) -> Parsed<()> {
        self.skip_inline_space()?;
        while self.eat("\n") {
            self.skip_inline_space()?;
        }
        Ok(())
    }

    fn refuse_special_space(&self) -> Parsed<()> {
        let space = self.peek().filter(|&next| is_special_space(next));
        space.map_or(Ok(()), |space| Err(unexpected_character(space, self.at)))
    }

    fn error_here(&self, message: &str) -> Diagnostic {
        Diagnostic::syntax(message, Span::new(self.at, self.at))
    }
}

fn starts_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
}
