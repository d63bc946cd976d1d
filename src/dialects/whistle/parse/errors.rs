//! Syntax errors, and among them the features of upstream Whistle that this dialect leaves out.

use lalrpop_util::ParseError;

use super::{Token, TokenKind as T};
use crate::dialects::common::parse_error;
use crate::syntax::{Diagnostic, Span};

fn prefix_conditional(span: Span) -> Diagnostic {
    Diagnostic::unsupported("Whistle's prefix conditional 'if c a else b'", span)
        .with_help("write 'a if c else b', or put braces around the branches of an if statement")
}

/// The first `enum Name {` or `fun name(`, with its position. Neither word is reserved, so they could parse as names.
pub fn foreign_declaration(tokens: &[Token], text: &str) -> Option<(usize, Diagnostic)> {
    tokens.array_windows().enumerate().find_map(|(position, [keyword, name, next])| {
        let feature = match (keyword.spelling(text), name.kind, next.kind) {
            ("enum", T::Name, T::OpenBrace) => "'enum' in Whistle",
            ("fun", T::Name, T::InfixParen | T::Colon | T::OpenBrace) => "Whistle's older 'fun' keyword; write 'fn'",
            _ => return None,
        };
        let is_one_line = !text[keyword.span.to(name.span).range()].contains('\n');
        is_one_line.then(|| (position, Diagnostic::unsupported(feature, keyword.span)))
    })
}

pub fn explain(mut failure: ParseError<usize, Token, Diagnostic>, tokens: &[Token], text: &str) -> Diagnostic {
    if let ParseError::UnrecognizedToken { token: (_, found, _), expected } = &failure
        && let Some(error) = specific_error(*found, expected, tokens, text)
    {
        return error;
    }
    if let ParseError::UnrecognizedToken { expected, .. } | ParseError::UnrecognizedEof { expected, .. } = &mut failure
    {
        expected.iter_mut().for_each(|terminal| *terminal = terminal.replace("infix ", ""));
        expected.sort();
        expected.dedup();
    }
    parse_error(failure, text)
}

fn specific_error(found: Token, expected: &[String], tokens: &[Token], text: &str) -> Option<Diagnostic> {
    let expects = |terminal: &str| expected.iter().any(|known| known.trim_matches('"') == terminal);
    let position = tokens.partition_point(|token| token.span.start < found.span.start);
    let near = |offset| tokens.get(position.checked_add_signed(offset)?);
    let spelling = |offset| near(offset).map_or("", |token| token.spelling(text));
    let (wants_operand, wants_only_name) = (expects("Number"), expected == ["Name"]);
    let feature = match (spelling(-1), spelling(0)) {
        (_, word) if wants_only_name && word.starts_with(char::is_alphabetic) => {
            return Some(Diagnostic::syntax(format!("'{word}' is a reserved word and cannot be a name"), found.span));
        }
        (_, word @ ("import" | "struct" | "type" | "match" | "for")) => format!("'{word}' in Whistle"),
        (_, ".") if near(1).is_some_and(|next| next.kind == T::Name) => "'.field' access in Whistle".into(),
        (_, "|>") => "pipes ('|>') in Whistle".into(),
        (_, "#(") => "tips ('#(...)') in Whistle".into(),
        (_, "fn") if near(1).is_some_and(|next| next.kind == T::Name) && expects("while") => {
            return Some(Diagnostic::syntax("a function can be declared only at the top level", found.span));
        }
        (_, "=>") | ("fn", "(") => "lambdas in Whistle".into(),
        (_, "fn" | "|") if wants_operand && !expects("||") => "lambdas in Whistle".into(),
        (_, "<") if matches!(spelling(-2), "fn" | ":") => "generics in Whistle".into(),
        (_, ">") if spelling(-2) == "<" && near(-1)?.kind == T::TypeName => "generics in Whistle".into(),
        (_, "if") if wants_operand => return Some(prefix_conditional(found.span)),
        (_, "(") if found.kind == T::InfixParen && expects("||") => {
            return Some(Diagnostic::syntax("only a function's name can be called", found.span));
        }
        (_, "{") if expects("else") => {
            return Some(Diagnostic::syntax("unexpected '{'; expected 'else'", found.span).with_help(
                "an 'if' after a value on the same line is a conditional; start a new line, or put ';' before it",
            ));
        }
        _ => return unbraced_if(tokens, position).filter(|_| expects("{")).map(prefix_conditional),
    };
    Some(Diagnostic::unsupported(&feature, found.span))
}

/// The `if` before `position`, when its `else` follows with no brace between them.
fn unbraced_if(tokens: &[Token], position: usize) -> Option<Span> {
    let is_landmark = |token: &&Token| matches!(token.kind, T::If | T::Else | T::OpenBrace | T::CloseBrace);
    let (before, after) = tokens.split_at(position);
    let (keyword, next) = (before.iter().rfind(is_landmark)?, after.iter().find(is_landmark)?);
    (keyword.kind == T::If && next.kind == T::Else).then_some(keyword.span)
}
