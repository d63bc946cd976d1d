//! One piece of code to tokens. It also finds where the piece ends, which the prose around it cannot tell.

use logos::Logos;

use super::token::TokenKind as T;
use crate::dialects::common::{Brackets, Token, unexpected_character};
use crate::syntax::{Diagnostic, Span};

/// What a piece of code runs up to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Until {
    /// A `}` or a `:`.
    EndOfTag,
    /// An unmatched `]` on the same line.
    Bracket,
    EndOfLine,
    /// The end of the `{{ script }}` that it starts with.
    EndOfScript,
    /// The end of a snippet, which is all script.
    EndOfText,
}

pub struct Lexed {
    pub tokens: Vec<Token<T>>,
    /// The offset of what ended the code, or the error that came first.
    pub end: Result<usize, Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Plain,
    Parameters,
    Table,
}

/// What the previous token ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    NoOperand,
    /// An operand that cannot be called, such as a number.
    Value,
    Callable,
}

struct Lexer<'text> {
    text: &'text str,
    at: usize,
    until: Until,
    /// Where the `{{` that is open stands.
    script_start: Option<usize>,
    tokens: Vec<Token<T>>,
    brackets: Brackets<Bracket>,
    after: After,
    awaits_parameters: bool,
}

pub fn tokenize(text: &str, at: usize, until: Until) -> Lexed {
    let (tokens, brackets, after) = (Vec::new(), Brackets::default(), After::NoOperand);
    let mut lexer = Lexer { text, at, until, script_start: None, tokens, brackets, after, awaits_parameters: false };
    let end = lexer.run();
    Lexed { tokens: lexer.tokens, end }
}

/// A non-breaking space, say, which is text rather than a blank.
pub fn is_special_space(character: char) -> bool {
    character.is_whitespace() && !character.is_ascii()
}

pub fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\x0c')
}

pub fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// The end of the `/* */` or `//` comment that starts at `at`, if one does.
pub fn story_comment(text: &str, at: usize) -> Result<Option<usize>, Diagnostic> {
    let rest = &text[at..];
    if rest.starts_with("/*") {
        return block_comment(text, Span::new(at, at + 2), "*/").map(Some);
    }
    let is_comment = rest.starts_with("//") && text[..at].chars().next_back().is_none_or(|c| is_blank(c) || c == '\n');
    Ok(is_comment.then(|| end_of_line(text, at)))
}

pub fn end_of_line(text: &str, at: usize) -> usize {
    text[at..].find('\n').map_or(text.len(), |length| at + length)
}

fn block_comment(text: &str, opener: Span, closer: &str) -> Result<usize, Diagnostic> {
    let start = opener.end as usize;
    let length =
        text[start..].find(closer).ok_or_else(|| Diagnostic::incomplete("this comment is never closed", opener))?;
    Ok(start + length + closer.len())
}

pub fn never_closed(opener: &str, at: usize) -> Diagnostic {
    Diagnostic::syntax(format!("this '{opener}' is never closed"), Span::new(at, at + opener.len()))
}

impl Lexer<'_> {
    fn is_in_script(&self) -> bool {
        self.script_start.is_some() || self.until == Until::EndOfText
    }

    fn run(&mut self) -> Result<usize, Diagnostic> {
        loop {
            if self.until == Until::EndOfScript && !self.tokens.is_empty() && self.script_start.is_none() {
                return Ok(self.at);
            }
            self.skip_space()?;
            if self.is_at_end() {
                return self.script_start.map_or(Ok(self.at), |start| Err(never_closed("{{", start)));
            }
            let token = self.scan()?;
            self.check_is_allowed(token)?;
            self.follow(token)?;
            self.at = token.span.end as usize;
            self.tokens.push(token);
        }
    }

    fn skip_space(&mut self) -> Result<(), Diagnostic> {
        let spans_lines = self.is_in_script() || self.until == Until::EndOfTag;
        loop {
            let rest = self.text[self.at..].trim_start_matches(|c| is_blank(c) || spans_lines && c == '\n');
            self.at = self.text.len() - rest.len();
            self.at = match self.is_in_script() {
                true if rest.starts_with("--[[") => block_comment(self.text, Span::new(self.at, self.at + 4), "]]")?,
                true if rest.starts_with("--") => end_of_line(self.text, self.at),
                false if let Some(end) = story_comment(self.text, self.at)? => end,
                _ => return Ok(()),
            };
        }
    }

    fn is_at_end(&self) -> bool {
        match self.text[self.at..].chars().next() {
            None | Some('\n') => true,
            _ if self.is_in_script() => false,
            Some('}' | ':') => self.until == Until::EndOfTag,
            Some(']') => self.until == Until::Bracket && self.brackets.innermost().is_none(),
            _ => false,
        }
    }

    fn scan(&self) -> Result<Token<T>, Diagnostic> {
        let rest = &self.text[self.at..];
        let mut scanner = T::lexer(rest);
        let Some(Ok(kind)) = scanner.next() else { return Err(self.invalid_token()) };
        let (kind, length) = match kind {
            T::OpenBrace if rest.starts_with("{{") && !self.is_in_script() => (T::OpenScript, 2),
            T::CloseBrace
                if rest.starts_with("}}")
                    && self.script_start.is_some()
                    && self.brackets.innermost() != Some(&Bracket::Table) =>
            {
                (T::CloseScript, 2)
            }
            T::Minus if self.after == After::NoOperand => (T::Negate, 1),
            T::OpenParen if self.after != After::Callable && !self.awaits_parameters => (T::OpenGroup, 1),
            T::Number if scanner.remainder().starts_with(is_name_character) => {
                return Err(Diagnostic::syntax(
                    "malformed number",
                    Span::new(self.at, self.at + scanner.span().end + 1),
                ));
            }
            _ => (kind, scanner.span().end),
        };
        Ok(Token { kind, span: Span::new(self.at, self.at + length) })
    }

    fn check_is_allowed(&self, Token { kind, span }: Token<T>) -> Result<(), Diagnostic> {
        let symbol = &self.text[span.range()];
        let feature = match kind {
            T::Foreign => return Err(foreign_operator(symbol, span)),
            _ if self.is_in_script() => return Ok(()),
            T::Caret | T::DoubleSlash | T::Function => &format!("'{symbol}'"),
            T::OpenBrace => "a table constructor",
            T::Colon => "a call with ':'",
            _ => return Ok(()),
        };
        Err(script_only(feature, span))
    }

    fn follow(&mut self, Token { kind, span }: Token<T>) -> Result<(), Diagnostic> {
        self.after = After::NoOperand;
        match kind {
            T::OpenParen if std::mem::take(&mut self.awaits_parameters) => {
                self.brackets.open(Bracket::Parameters, span)?
            }
            T::OpenParen | T::OpenGroup | T::OpenBracket => self.brackets.open(Bracket::Plain, span)?,
            T::OpenBrace => self.brackets.open(Bracket::Table, span)?,
            T::OpenScript => {
                self.script_start = Some(self.at);
                self.brackets.open(Bracket::Plain, span)?;
            }
            T::CloseParen | T::CloseBracket | T::CloseBrace | T::CloseScript => {
                self.script_start.take_if(|_| kind == T::CloseScript);
                self.after = match self.brackets.close() {
                    Some(Bracket::Parameters) => After::NoOperand,
                    Some(Bracket::Table) => After::Value,
                    _ => After::Callable,
                };
            }
            T::Function => self.awaits_parameters = true,
            T::Name | T::StoryVariable => self.after = After::Callable,
            T::Number | T::String | T::True | T::False | T::Nil | T::End => self.after = After::Value,
            _ => {}
        }
        Ok(())
    }

    fn invalid_token(&self) -> Diagnostic {
        let span = Span::new(self.at, self.at + 1);
        match self.text[self.at..].chars().next().unwrap_or_default() {
            '"' | '\'' => Diagnostic::syntax("this string is not closed on its line", span),
            '$' => Diagnostic::syntax("a '$' in code must be followed by a name", span),
            other => unexpected_character(other, self.at),
        }
    }
}

pub fn script_only(feature: &str, span: Span) -> Diagnostic {
    Diagnostic::syntax(format!("{feature} is allowed only in script"), span).with_help("put it inside '{{ }}'")
}

fn foreign_operator(symbol: &str, span: Span) -> Diagnostic {
    let instead = match symbol {
        "!" => "'not'".into(),
        "!=" => "'~='".into(),
        "&&" => "'and'".into(),
        "||" => "'or'".into(),
        "**" => "'^', in script".into(),
        "*=" | "/=" | "%=" => format!("'x = x {} value'", &symbol[..1]),
        "..." => return Diagnostic::unsupported("varargs in Whisker", span),
        _ => return Diagnostic::unsupported("bitwise operators in Whisker", span),
    };
    Diagnostic::syntax(format!("Whisker has no '{symbol}' operator"), span).with_help(format!("write {instead}"))
}
