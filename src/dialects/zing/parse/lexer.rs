//! Text to tokens, without the newlines that end no statement.

use logos::Logos;

use super::Token;
use crate::dialects::common::{Brackets, skip_block_comment, start_of_code, unexpected_character};
use crate::dialects::zing::tree::Operator::{self, And, Arithmetic, ClosedRange, Compare, OpenRange, Or};
use crate::syntax::operators::{BinaryKind, CompareKind};
use crate::syntax::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(skip r"[ \t\x0c]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
pub enum TokenKind {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex("[0-9]+")]
    Int,
    #[regex(r"[0-9]*\.[0-9]+([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+")]
    Float,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    String,
    #[regex("#[A-Za-z0-9_]*")]
    Color,
    #[token("/*")]
    OpenComment,
    #[token("\n")]
    #[token(";")]
    End,
    /// The brace that ends the head of an `if`, `while` or `for`.
    OpenBody,
    #[token("var")]
    Var,
    #[token("let")]
    Let,
    #[token("func")]
    Func,
    #[token("return")]
    Return,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("while")]
    While,
    #[token("for")]
    For,
    #[token("in")]
    In,
    #[token("break")]
    Break,
    #[token("continue")]
    Continue,
    #[token("element")]
    Element,
    #[token("cast")]
    Cast,
    #[token("this")]
    This,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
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
    #[token(".")]
    Dot,
    #[token("?")]
    Question,
    #[token("!")]
    Bang,
    #[token("->")]
    Arrow,
    #[token("=")]
    Assign,
    #[token("+=", |_| BinaryKind::Add)]
    #[token("-=", |_| BinaryKind::Sub)]
    #[token("*=", |_| BinaryKind::Mul)]
    #[token("/=", |_| BinaryKind::Div)]
    #[token("%=", |_| BinaryKind::TruncMod)]
    #[token("^=", |_| BinaryKind::Pow)]
    Update(BinaryKind),
    #[token("+", |_| Arithmetic(BinaryKind::Add))]
    #[token("-", |_| Arithmetic(BinaryKind::Sub))]
    #[token("*", |_| Arithmetic(BinaryKind::Mul))]
    #[token("/", |_| Arithmetic(BinaryKind::Div))]
    #[token("%", |_| Arithmetic(BinaryKind::TruncMod))]
    #[token("^", |_| Arithmetic(BinaryKind::Pow))]
    #[token("==", |_| Compare(CompareKind::Eq))]
    #[token("!=", |_| Compare(CompareKind::Ne))]
    #[token("<", |_| Compare(CompareKind::Lt))]
    #[token("<=", |_| Compare(CompareKind::Le))]
    #[token(">", |_| Compare(CompareKind::Gt))]
    #[token(">=", |_| Compare(CompareKind::Ge))]
    #[token("...", |_| ClosedRange)]
    #[token("..<", |_| OpenRange)]
    #[token("&&", |_| And)]
    #[token("||", |_| Or)]
    Infix(Operator),
}

impl TokenKind {
    fn continues_on_next_line(self) -> bool {
        use TokenKind::*;
        matches!(self, Infix(_) | Cast | Assign | Update(_) | Question | Colon | Comma)
    }
}

/// Adds tokens up to the end of the text or the first error.
pub fn tokenize(text: &str, tokens: &mut Vec<Token>) -> Result<(), Diagnostic> {
    use TokenKind::*;
    let is_newline = |token: &Token| token.spelling(text) == "\n";
    let mut lexer = TokenKind::lexer(text);
    lexer.bump(start_of_code(text));
    let mut brackets = Brackets::default();
    // While in the head of a statement, how many brackets were open at its keyword.
    let mut head = None;
    while let Some(kind) = lexer.next() {
        let span = Span::new(lexer.span().start, lexer.span().end);
        let mut token = Token { kind: kind.map_err(|()| no_token(text, lexer.span().start))?, span };
        match token.kind {
            OpenComment => {
                lexer.bump(skip_block_comment(lexer.remainder(), span)?);
                continue;
            }
            End if is_newline(&token)
                && (matches!(brackets.innermost(), Some(OpenParen | OpenBracket))
                    || tokens.last().is_some_and(|last| last.kind.continues_on_next_line())) =>
            {
                continue;
            }
            Else => while tokens.pop_if(|last| is_newline(last)).is_some() {},
            If | While | For => head = Some(brackets.depth()),
            OpenParen | OpenBracket | OpenBrace => {
                if token.kind == OpenBrace && head.take_if(|depth| *depth == brackets.depth()).is_some() {
                    token.kind = OpenBody;
                }
                brackets.open(token.kind, span)?;
            }
            CloseParen | CloseBracket | CloseBrace => drop(brackets.close()),
            _ => {}
        }
        tokens.push(token);
    }
    Ok(())
}

fn no_token(text: &str, offset: usize) -> Diagnostic {
    let character = text[offset..].chars().next().unwrap_or_default();
    let error = unexpected_character(character, offset);
    match character {
        '"' => Diagnostic::syntax("this string is not closed on its line", error.span),
        '\'' => error.with_help("strings are written in double quotes"),
        '&' | '|' | '~' => error.with_help("Zing has no bitwise operators; the logical ones are &&, || and !"),
        _ => error,
    }
}
