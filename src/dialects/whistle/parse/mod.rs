//! Text to Whistle tree.

mod errors;
mod lexer;

use lalrpop_util::lalrpop_mod;

use super::tree::{Expr, ExprKind, Item, Number, Prefix};
use super::types::{Scalar, Type};
use crate::dialects::common::{self, for_parser, unquote};
use crate::syntax::Diagnostic;
use crate::syntax::ast::Literal;
use lexer::TokenKind;

lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic, unused)]
    grammar,
    "/whistle.rs"
);

type Token = common::Token<TokenKind>;
type Built<T> = Result<T, Diagnostic>;

const ESCAPES: &[(char, char)] =
    &[('"', '"'), ('\'', '\''), ('\\', '\\'), ('n', '\n'), ('r', '\r'), ('t', '\t'), ('0', '\0')];

pub fn parse(text: &str) -> Built<Vec<Item>> {
    let mut tokens = Vec::new();
    let mut stopped = lexer::tokenize(text, &mut tokens).err();
    if let Some((position, error)) = errors::foreign_declaration(&tokens, text) {
        tokens.truncate(position);
        stopped = Some(error);
    }
    grammar::FileParser::new()
        .parse(&Builder { text }, for_parser(tokens.clone(), stopped))
        .map_err(|failure| errors::explain(failure, &tokens, text))
}

struct Builder<'text> {
    text: &'text str,
}

impl Builder<'_> {
    fn type_name(&self, token: Token) -> Built<Type> {
        let name = token.spelling(self.text);
        let unknown = || Diagnostic::syntax(format!("unknown type '{name}'"), token.span);
        Scalar::named(name).map(Type::from).ok_or_else(unknown)
    }

    fn number(&self, token: Token) -> Built<Expr> {
        let spelling = token.spelling(self.text);
        let invalid = || Diagnostic::syntax(format!("invalid number '{spelling}'"), token.span);
        Expr::new(ExprKind::Number(read_number(spelling).ok_or_else(invalid)?), token.span)
    }

    fn string(&self, token: Token) -> Built<Expr> {
        let content = unquote(self.text, token.span, ESCAPES)?;
        Expr::new(ExprKind::Constant(Literal::Str(content.into()), Scalar::Str), token.span)
    }

    fn character(&self, token: Token) -> Built<Expr> {
        let character: char = unquote(self.text, token.span, ESCAPES)?.parse().map_err(|_| {
            Diagnostic::syntax("a char is exactly one code point", token.span)
                .with_help("a str is written in double quotes")
        })?;
        Expr::new(ExprKind::Constant(Literal::Int(character as i64), Scalar::Char), token.span)
    }

    /// `start` is where the operand's first token is, which may be a parenthesis.
    fn prefix(&self, op: Token, start: usize, operand: Expr) -> Built<Expr> {
        let prefix = match (op.kind, &operand.kind) {
            (TokenKind::Minus, &ExprKind::Number(Number { integer, single, double }))
                if self.text.as_bytes()[start].is_ascii_digit() =>
            {
                let negated = Number { integer: integer.map(|integer| -integer), single: -single, double: -double };
                return Expr::new(ExprKind::Number(negated), op.span.to(operand.span));
            }
            (TokenKind::Minus, _) => Prefix::Negate,
            (TokenKind::Bang, _) => Prefix::Not,
            _ => Prefix::Invert,
        };
        Expr::new(ExprKind::Prefix(prefix, Box::new(operand)), op.span)
    }

    fn binary(&self, lhs: Expr, op: Token, rhs: Expr) -> Built<Expr> {
        let TokenKind::Infix(operator) = op.kind else { unreachable!("the grammar passes only infix operators") };
        Expr::new(ExprKind::Binary(operator, Box::new([lhs, rhs])), op.span)
    }

    fn assignment(&self, target: Expr, op: Token, value: Expr) -> Built<Expr> {
        if !matches!(target.kind, ExprKind::Variable(_) | ExprKind::Index(_)) {
            let message =
                format!("the left side of '{}' must be a variable or an array element", op.spelling(self.text));
            let help = matches!(target.kind, ExprKind::Assign(..))
                .then(|| "the assignment before it binds tighter; add parentheses".to_owned());
            return Err(Diagnostic { help, ..Diagnostic::syntax(message, op.span) });
        }
        let update = if let TokenKind::Update(operator) = op.kind { Some(operator) } else { None };
        Expr::new(ExprKind::Assign(update, Box::new([target, value])), op.span)
    }
}

fn read_number(spelling: &str) -> Option<Number> {
    let (radix, digits) = match spelling.as_bytes() {
        [b'0', b'b' | b'B', ..] => (2, &spelling[2..]),
        [b'0', b'o' | b'O', ..] => (8, &spelling[2..]),
        [b'0', b'x' | b'X', ..] => (16, &spelling[2..]),
        _ => (10, spelling),
    };
    let is_integer = !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
    let exact = i128::from_str_radix(digits, radix).ok();
    let integer = is_integer.then(|| exact.unwrap_or(i128::MAX));
    match radix {
        10 => Some(Number { integer, single: digits.parse().ok()?, double: digits.parse().ok()? }),
        _ => exact.map(|exact| Number { integer, single: exact as f32, double: exact as f64 }),
    }
}
