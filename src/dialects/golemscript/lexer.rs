//! Text to tokens.
//!
//! The lexer settles all that depends on position: which newlines count, whether `{` opens an object, and whether a
//! word is a key.

use logos::Logos;

use crate::dialects::common::{Brackets, Token, unexpected_character};
use crate::syntax::{Diagnostic, Span};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\f]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
pub enum TokenKind {
    #[regex("[A-Za-z_][A-Za-z0-9_?]*")]
    Name,
    #[regex("[0-9]+")]
    Integer,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    String,
    #[regex("([A-Za-z_][A-Za-z0-9_?]*)?:[A-Za-z_][A-Za-z0-9_?/]*")]
    Resource,
    #[token("\n")]
    Newline,
    OpenObject,
    #[token("let")]
    Let,
    #[token("var")]
    Var,
    #[token("const")]
    Const,
    #[token("func")]
    Func,
    #[token("return")]
    Return,
    #[token("if")]
    If,
    #[token("while")]
    While,
    #[token("loop")]
    Loop,
    #[token("break")]
    Break,
    #[token("next")]
    Next,
    #[token("end")]
    End,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("undefined")]
    Undefined,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBlock,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(".")]
    Dot,
    #[token("->")]
    Arrow,
    #[token("!")]
    Bang,
    #[token("**")]
    Power,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("<=")]
    LessOrEqual,
    #[token(">=")]
    GreaterOrEqual,
    #[token("<=>")]
    ThreeWay,
    #[token("==")]
    Equal,
    #[token("!=")]
    NotEqual,
    #[token("&&")]
    #[token("and")]
    And,
    #[token("||")]
    #[token("or")]
    Or,
    #[token("=")]
    Assign,
    #[token("+=")]
    PlusAssign,
    #[token("-=")]
    MinusAssign,
    #[token("*=")]
    StarAssign,
    #[token("/=")]
    SlashAssign,
    #[token("%=")]
    PercentAssign,
}

use TokenKind as T;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    /// `(` or `[`.
    Group,
    /// The `(` after `->`.
    Parameters,
    Object,
    Block,
}

/// What the previous token leaves the lexer expecting.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expecting {
    Operand,
    /// The right side of a binary operator, which may be on the next line.
    RightOperand,
    /// The operand of a prefix `-`, which may be 2147483648.
    Negated,
    Operator,
    /// A block or an expression.
    ProcBody,
    /// A word, even a keyword, that is followed by a colon.
    Key,
    KeyColon,
    /// A word, even a keyword, after a dot.
    Member,
}

struct Lexer<'text> {
    text: &'text str,
    at: usize,
    tokens: Vec<Token<TokenKind>>,
    brackets: Brackets<Bracket>,
    expecting: Expecting,
}

/// The tokens up to the first error, and that error.
pub fn tokenize(text: &str) -> (Vec<Token<TokenKind>>, Option<Diagnostic>) {
    let mut lexer =
        Lexer { text, at: 0, tokens: Vec::new(), brackets: Brackets::default(), expecting: Expecting::Operand };
    let error = lexer.run().err();
    (lexer.tokens, error)
}

impl Lexer<'_> {
    fn run(&mut self) -> Result<(), Diagnostic> {
        while let Some(token) = self.scan()? {
            self.at = token.span.end as usize;
            let is_in_expression = self.brackets.innermost().is_some_and(|&bracket| bracket != Bracket::Block);
            if token.kind == T::Newline && (is_in_expression || self.expecting == Expecting::RightOperand) {
                continue;
            }
            if token.kind == T::Integer {
                self.check_integer(token.span)?;
            }
            self.expecting = self.follow(token)?;
            self.tokens.push(token);
        }
        Ok(())
    }

    fn scan(&self) -> Result<Option<Token<TokenKind>>, Diagnostic> {
        let mut scanner = TokenKind::lexer(&self.text[self.at..]);
        let Some(kind) = scanner.next() else { return Ok(None) };
        let (start, text) = (self.at + scanner.span().start, scanner.slice());
        let Ok(kind) = kind else { return Err(self.invalid_token(start)) };
        let is_word = text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
        let (kind, len) = match (self.expecting, kind) {
            (Expecting::Key | Expecting::Member, _) if is_word => (T::Name, text.find(':').unwrap_or(text.len())),
            (Expecting::KeyColon, _) if text.starts_with(':') => (T::Colon, 1),
            (Expecting::Operator | Expecting::ProcBody, _) => (kind, text.len()),
            (_, T::OpenBlock) => (T::OpenObject, 1),
            _ => (kind, text.len()),
        };
        Ok(Some(Token { kind, span: Span::new(start, start + len) }))
    }

    fn follow(&mut self, Token { kind, span }: Token<TokenKind>) -> Result<Expecting, Diagnostic> {
        let mut open = |bracket, next| self.brackets.open(bracket, span).map(|()| next);
        Ok(match kind {
            T::OpenParen if self.tokens.last().is_some_and(|last| last.kind == T::Arrow) => {
                open(Bracket::Parameters, Expecting::Operand)?
            }
            T::OpenParen | T::OpenBracket => open(Bracket::Group, Expecting::Operand)?,
            T::OpenObject => open(Bracket::Object, Expecting::Key)?,
            T::OpenBlock => open(Bracket::Block, Expecting::Operand)?,
            T::CloseParen | T::CloseBracket | T::CloseBrace => match self.brackets.close() {
                Some(Bracket::Parameters) => Expecting::ProcBody,
                _ => Expecting::Operator,
            },
            T::Comma if self.brackets.innermost() == Some(&Bracket::Object) => Expecting::Key,
            T::Name if self.expecting == Expecting::Key => Expecting::KeyColon,
            T::Name | T::Integer | T::String | T::Resource | T::True | T::False | T::Undefined => Expecting::Operator,
            T::Dot => Expecting::Member,
            T::Minus if self.expecting != Expecting::Operator => Expecting::Negated,
            T::Newline | T::Comma | T::Colon | T::Arrow | T::Bang => Expecting::Operand,
            T::Let | T::Var | T::Const | T::Func | T::Return | T::If | T::While | T::Loop => Expecting::Operand,
            T::Break | T::Next | T::End => Expecting::Operand,
            _ => Expecting::RightOperand,
        })
    }

    fn check_integer(&self, span: Span) -> Result<(), Diagnostic> {
        let limit = i32::MAX as u32 + u32::from(self.expecting == Expecting::Negated);
        match self.text[span.range()].parse::<u32>() {
            Ok(value) if value <= limit => Ok(()),
            _ => Err(Diagnostic::syntax("this integer does not fit in 32 bits", span)
                .with_help("integers run from -2147483648 to 2147483647")),
        }
    }

    fn invalid_token(&self, start: usize) -> Diagnostic {
        let span = Span::new(start, start + 1);
        match self.text[start..].chars().next().unwrap_or_default() {
            '"' | '\'' => Diagnostic::syntax("this string is not closed on its line", span),
            ';' => Diagnostic::syntax("unexpected ';'", span).with_help("put each statement on a line of its own"),
            other => unexpected_character(other, start),
        }
    }
}
