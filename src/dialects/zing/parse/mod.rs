//! Text to Zing tree: the grammar's helpers, and advice on the syntax errors that people often make.

mod lexer;

use lalrpop_util::{ParseError, lalrpop_mod};

use super::prelude::Color;
use super::tree::{Assignment, Expr, ExprKind, Identifier, Item, Operator, Stmt, Target};
use crate::dialects::common::{self, for_parser, parse_error, unquote};
use crate::syntax::Diagnostic;
use crate::syntax::ast::Literal;
use crate::syntax::operators::{BinaryKind, UnaryKind};
use lexer::TokenKind;

lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic, unused)]
    grammar,
    "/zing.rs"
);

type Token = common::Token<TokenKind>;
type Built<T> = Result<T, Diagnostic>;

pub fn parse(text: &str) -> Built<Vec<Item>> {
    let mut tokens = Vec::new();
    let stopped = lexer::tokenize(text, &mut tokens).err();
    grammar::FileParser::new().parse(&Builder { text }, for_parser(tokens, stopped)).map_err(|failure| {
        let help = match &failure {
            ParseError::UnrecognizedToken { token: (_, token, _), expected } => advice(token.kind, expected),
            _ => None,
        };
        let error = parse_error(failure, text);
        Diagnostic { help: help.map(String::from).or(error.help), ..error }
    })
}

fn advice(found: TokenKind, expected: &[String]) -> Option<&'static str> {
    let expects = |terminal: &str| expected.iter().any(|known| known.trim_matches('"') == terminal);
    let follows_operand = !expects("Int") && !expects("Name");
    Some(match found {
        TokenKind::Infix(Operator::Compare(_)) if follows_operand => "comparisons do not chain; join them with &&",
        TokenKind::Infix(Operator::ClosedRange | Operator::OpenRange) if follows_operand => "ranges do not chain",
        TokenKind::Infix(Operator::Arithmetic(BinaryKind::Mul)) if !expects("while") => "a power is written with ^",
        TokenKind::Assign | TokenKind::Update(_) if follows_operand => "an assignment is a statement and has no value",
        TokenKind::Func | TokenKind::Element if expects("while") => "it can be declared only at the outermost level",
        TokenKind::OpenBrace if expects("else") => "in the head of a statement, an element literal needs parentheses",
        TokenKind::End if expects("Opening_brace") => "the '{' goes on the same line as the head of its statement",
        _ => return None,
    })
}

struct Builder<'text> {
    text: &'text str,
}

impl Builder<'_> {
    fn int(&self, token: Token) -> Built<Literal> {
        let too_large = |_| Diagnostic::syntax(format!("an Int cannot exceed {}", i64::MAX), token.span);
        token.spelling(self.text).parse().map(Literal::Int).map_err(too_large)
    }

    fn float(&self, token: Token) -> Literal {
        Literal::Float(token.spelling(self.text).parse().expect("the lexer has checked its form"))
    }

    fn string(&self, token: Token) -> Built<Literal> {
        let content = unquote(self.text, token.span, &[('n', '\n'), ('t', '\t'), ('"', '"'), ('\\', '\\')])?;
        Ok(Literal::Str(content.into()))
    }

    fn color(&self, token: Token) -> Built<Literal> {
        let spelling = token.spelling(self.text);
        Color::parse(&spelling[1..]).map(Color::literal).ok_or_else(|| {
            let names = Color::NAMED.map(|(name, _)| name).join(", #");
            Diagnostic::syntax(format!("unknown color '{spelling}'"), token.span)
                .with_help(format!("a color is #rrggbb, #rgb or one of #{names}"))
        })
    }

    fn prefix(&self, op: Token, operand: Expr) -> Built<Expr> {
        let kind = match (op.spelling(self.text), &operand.kind) {
            ("-", ExprKind::Literal(Literal::Int(int))) => ExprKind::Literal(Literal::Int(-int)),
            ("-", ExprKind::Literal(Literal::Float(float))) => ExprKind::Literal(Literal::Float(-float)),
            ("-", _) => ExprKind::Sign(UnaryKind::Neg, Box::new(operand)),
            ("+", _) => ExprKind::Sign(UnaryKind::Pos, Box::new(operand)),
            _ => ExprKind::Not(Box::new(operand)),
        };
        Expr::new(kind, op.span)
    }

    fn binary(&self, lhs: Expr, op: Token, rhs: Expr) -> Built<Expr> {
        let TokenKind::Infix(operator) = op.kind else { unreachable!("the grammar passes only infix operators") };
        Expr::new(ExprKind::Binary(operator, Box::new([lhs, rhs])), op.span)
    }

    fn call(&self, callee: Expr, open: Token, args: Vec<Expr>) -> Built<Expr> {
        match callee.kind {
            ExprKind::Variable(name) => Expr::new(ExprKind::Call(name, args), callee.span),
            ExprKind::Property(receiver, name) => Expr::new(ExprKind::Method(receiver, name, args), callee.span),
            _ => Err(Diagnostic::syntax("only a function's name can be called", open.span)),
        }
    }

    fn assignment(&self, target: Expr, op: Token, value: Expr) -> Built<Stmt> {
        let span = target.span;
        let target = match target.kind {
            ExprKind::Variable(name) => Target::Variable(Identifier { name, span }),
            ExprKind::Property(object, name) => Target::Property(*object, Identifier { name, span }),
            ExprKind::Index(parts) => Target::Index(parts, span),
            _ => return Err(Diagnostic::syntax("only a variable, a property or an item can be assigned", op.span)),
        };
        let update = if let TokenKind::Update(kind) = op.kind { Some(kind) } else { None };
        Ok(Stmt::Assign(Assignment { target, update, operator: op.span, value }))
    }

    /// `property: value` at the outermost level.
    fn root_property(&self, property: Identifier, value: Expr) -> Built<Stmt> {
        let (root, operator) = (Expr::new(ExprKind::Variable("root".into()), property.span)?, property.span);
        Ok(Stmt::Assign(Assignment { target: Target::Property(root, property), update: None, operator, value }))
    }
}
