//! Tokens to tree: runs the grammar, and builds the nodes that it asks for.

use lalrpop_util::{ParseError, lalrpop_mod};

use super::lexer::{TokenKind, tokenize};
use super::tree::*;
use crate::dialects::common::{Depth, Token, for_parser, parse_error};
use crate::syntax::ast::Literal;
use crate::syntax::{Diagnostic, Span};

lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic, unused)]
    grammar,
    "/golemscript.rs"
);

type Built<T> = Result<T, ParseError<usize, Token<TokenKind>, Diagnostic>>;

pub fn parse(text: &str) -> Result<Vec<Stmt>, Diagnostic> {
    let (tokens, error) = tokenize(text);
    grammar::StatementsParser::new().parse(&Builder { text }, for_parser(tokens, error)).map_err(|failure| {
        let error = parse_error(failure, text);
        match &text[error.span.range()] {
            "else" => error.with_help("GolemScript has no 'else'; write a second 'if'"),
            _ => error,
        }
    })
}

pub struct Builder<'text> {
    text: &'text str,
}

impl Builder<'_> {
    pub fn identifier(&self, span: Span) -> Identifier {
        Identifier { name: self.text[span.range()].into(), span }
    }

    /// The lexer has checked its size. 2147483648 wraps, and so does its negation.
    pub fn integer(&self, span: Span) -> Expr {
        let value = self.text[span.range()].parse::<u32>().unwrap_or_default() as i32;
        Expr::literal(Literal::Int(value.into()), span)
    }

    pub fn string(&self, span: Span) -> Expr {
        let mut rest = self.text[span.start as usize + 1..span.end as usize - 1].chars();
        let text: String =
            std::iter::from_fn(|| rest.next().and_then(|next| if next == '\\' { rest.next() } else { Some(next) }))
                .collect();
        Expr::literal(Literal::Str(text.into()), span)
    }

    pub fn resource(&self, span: Span) -> Expr {
        let (namespace, id) = self.text[span.range()].split_once(':').unwrap_or_default();
        let namespace = if namespace.is_empty() { "minecraft" } else { namespace };
        Expr::leaf(ExprKind::Resource { namespace: namespace.into(), id: id.into() }, span)
    }

    pub fn expr(&self, kind: ExprKind, span: Span) -> Built<Expr> {
        let node = Expr::leaf(kind, span);
        let operands = node.operands();
        let depth = Depth::above(operands.iter().map(|operand| operand.depth), span)?;
        let has_effects = operands.into_iter().any(|operand| operand.has_effects)
            || matches!(node.kind, ExprKind::Call(..))
            || node.stored_variable().is_some();
        Ok(Expr { depth, has_effects, ..node })
    }

    pub fn index(&self, value: Expr, span: Span, index: Expr) -> Built<Expr> {
        self.expr(ExprKind::Index(Box::new(value), Box::new(index)), span)
    }

    pub fn binary(&self, left: Expr, (operator, span): (Operator, Span), right: Expr) -> Built<Expr> {
        self.expr(ExprKind::Binary(operator, Box::new(left), Box::new(right)), span)
    }

    pub fn assignment(&self, target: Expr, (operator, span): (Option<Operator>, Span), value: Expr) -> Built<Expr> {
        let Some(name) = target.as_variable().cloned() else {
            let error = Diagnostic::syntax("only a variable can be assigned", span);
            return Err(match target.kind {
                ExprKind::Index(..) => error.with_help("to change an item, write 'a = set(a, index, value)'").into(),
                _ => error.into(),
            });
        };
        let value = match operator {
            Some(operator) => self.binary(target, (operator, span), value)?,
            None => value,
        };
        self.expr(ExprKind::Assign(name, Box::new(value)), span)
    }

    pub fn proc(&self, span: Span, params: Vec<Identifier>, body: Vec<Stmt>) -> Built<Expr> {
        let depth = Depth::above(body.iter().map(|stmt| stmt.depth), span)?;
        Ok(Expr { depth, ..Expr::leaf(ExprKind::Proc(Function { params, body }), span) })
    }

    pub fn stmt(&self, span: Span, kind: StmtKind) -> Built<Stmt> {
        let node = Stmt { kind, span, depth: Depth::default() };
        let (head, body) = node.parts();
        let depth = Depth::above(body.iter().map(|stmt| stmt.depth).chain(head.map(|head| head.depth)), span)?;
        Ok(Stmt { depth, ..node })
    }
}
