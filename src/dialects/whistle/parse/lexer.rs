//! Text to tokens, marking those that continue an expression where they could also start a statement.

use logos::Logos;

use super::Token;
use crate::dialects::common::{Brackets, skip_block_comment, start_of_code, unexpected_character};
use crate::dialects::whistle::tree::Operator::{self, And, Arithmetic, Compare, Or};
use crate::syntax::operators::{BinaryKind, CompareKind};
use crate::syntax::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(skip r"[ \t\n\x0c]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
pub enum TokenKind {
    /// Takes in every character beyond ASCII; they are checked afterwards, which keeps this automaton small.
    #[regex(r"[A-Za-z_\u{80}-\u{10ffff}][A-Za-z0-9_\u{80}-\u{10ffff}]*")]
    Name,
    #[regex("[iuf](32|64)|bool|char|str|int|number|float", priority = 10)]
    TypeName,
    /// Takes in any letters that follow, so that `0b12` and `3px` are errors rather than two statements.
    #[regex(r"[0-9]+(\.[0-9]+)?([eE][+-][0-9])?[A-Za-z0-9_]*")]
    Number,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    String,
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    Char,
    #[token("/*")]
    OpenComment,
    /// A word or a mark that only features outside this dialect use.
    #[regex(r"import|from|as|for|in|match|type|struct|\.|\|>|=>|#\(", priority = 10)]
    Reserved,
    InfixIf,
    InfixParen,
    InfixBracket,
    #[token("fn")]
    Fn,
    #[token("var")]
    Var,
    #[token("val")]
    Val,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("while")]
    While,
    #[token("break")]
    Break,
    #[token("continue")]
    Continue,
    #[token("return")]
    Return,
    #[token("export")]
    Export,
    #[token("inline")]
    Inline,
    #[token("extern")]
    Extern,
    #[token("builtin")]
    Builtin,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("none")]
    None,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token("@")]
    At,
    #[token("-")]
    Minus,
    #[token("!")]
    Bang,
    #[token("~")]
    Tilde,
    #[token("=")]
    Assign,
    #[token("**=", |_| Arithmetic(BinaryKind::Pow))]
    #[token("*=", |_| Arithmetic(BinaryKind::Mul))]
    #[token("/=", |_| Arithmetic(BinaryKind::Div))]
    #[token("%=", |_| Arithmetic(BinaryKind::TruncMod))]
    #[token("+=", |_| Arithmetic(BinaryKind::Add))]
    #[token("-=", |_| Arithmetic(BinaryKind::Sub))]
    #[token("<<=", |_| Arithmetic(BinaryKind::Shl))]
    #[token(">>=", |_| Arithmetic(BinaryKind::Shr))]
    #[token("&=", |_| Arithmetic(BinaryKind::And))]
    #[token("^=", |_| Arithmetic(BinaryKind::Xor))]
    #[token("|=", |_| Arithmetic(BinaryKind::Or))]
    #[token("&&=", |_| And)]
    #[token("||=", |_| Or)]
    Update(Operator),
    #[token("**", |_| Arithmetic(BinaryKind::Pow))]
    #[token("*", |_| Arithmetic(BinaryKind::Mul))]
    #[token("/", |_| Arithmetic(BinaryKind::Div))]
    #[token("%", |_| Arithmetic(BinaryKind::TruncMod))]
    #[token("+", |_| Arithmetic(BinaryKind::Add))]
    #[token("<<", |_| Arithmetic(BinaryKind::Shl))]
    #[token(">>", |_| Arithmetic(BinaryKind::Shr))]
    #[token("&", |_| Arithmetic(BinaryKind::And))]
    #[token("^", |_| Arithmetic(BinaryKind::Xor))]
    #[token("|", |_| Arithmetic(BinaryKind::Or))]
    #[token("&&", |_| And)]
    #[token("||", |_| Or)]
    #[token("==", |_| Compare(CompareKind::Eq))]
    #[token("!=", |_| Compare(CompareKind::Ne))]
    #[token("<", |_| Compare(CompareKind::Lt))]
    #[token("<=", |_| Compare(CompareKind::Le))]
    #[token(">", |_| Compare(CompareKind::Gt))]
    #[token(">=", |_| Compare(CompareKind::Ge))]
    Infix(Operator),
}

impl TokenKind {
    fn ends_operand(self) -> bool {
        use TokenKind::*;
        matches!(self, Name | TypeName | Number | String | Char | True | False | None | CloseParen | CloseBracket)
    }
}

/// Adds tokens up to the end of the text or the first error.
pub fn tokenize(text: &str, tokens: &mut Vec<Token>) -> Result<(), Diagnostic> {
    use TokenKind as T;
    let mut lexer = TokenKind::lexer(text);
    lexer.bump(start_of_code(text));
    let mut brackets = Brackets::default();
    while let Some(kind) = lexer.next() {
        let (start, span) = (lexer.span().start, Span::new(lexer.span().start, lexer.span().end));
        let kind = kind.map_err(|()| no_token(text, start))?;
        let operand = tokens.last().filter(|last| last.kind.ends_operand());
        let is_enclosed = matches!(brackets.innermost(), Some(T::OpenParen | T::OpenBracket));
        let continues =
            || operand.is_some_and(|last| is_enclosed || !text[last.span.end as usize..start].contains('\n'));
        let role = match kind {
            T::Minus if operand.is_some() => T::Infix(Arithmetic(BinaryKind::Sub)),
            T::If if continues() => T::InfixIf,
            T::OpenParen if continues() => T::InfixParen,
            T::OpenBracket if continues() => T::InfixBracket,
            _ => kind,
        };
        match kind {
            T::OpenComment => {
                lexer.bump(skip_block_comment(lexer.remainder(), span)?);
                continue;
            }
            T::Name => check_name(lexer.slice(), start)?,
            T::OpenParen | T::OpenBracket | T::OpenBrace => brackets.open(kind, span)?,
            T::CloseParen | T::CloseBracket | T::CloseBrace => drop(brackets.close()),
            _ => {}
        }
        tokens.push(Token { kind: role, span });
    }
    Ok(())
}

fn check_name(name: &str, start: usize) -> Result<(), Diagnostic> {
    let is_allowed = |at, character: char| {
        character == '_' || character.is_alphabetic() || at > 0 && unicode_ident::is_xid_continue(character)
    };
    match name.char_indices().find(|&(at, character)| !is_allowed(at, character)) {
        Some((at, character)) => Err(unexpected_character(character, start + at)),
        None => Ok(()),
    }
}

fn no_token(text: &str, offset: usize) -> Diagnostic {
    let character = text[offset..].chars().next().unwrap_or_default();
    let error = unexpected_character(character, offset);
    match character {
        '"' | '\'' => Diagnostic::syntax("this quote is not closed on its line", error.span),
        '?' => error.with_help("a conditional is written 'a if c else b'"),
        _ => error,
    }
}
