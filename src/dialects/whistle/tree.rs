//! A Whistle program as it is written.
//!
//! Invariant: an expression's span is that of its operator or name, where its errors point.

use std::cell::Cell;

use super::types::{Scalar, Type};
use crate::dialects::common::Depth;
pub use crate::dialects::common::Identifier;
use crate::syntax::ast::{Literal, Name};
use crate::syntax::operators::{BinaryKind, CompareKind};
use crate::syntax::{Diagnostic, Span};

/// What may stand at the top level.
pub enum Item {
    Statement(Stmt),
    Function(Function),
    Extern(Vec<Header>),
}

pub struct Function {
    pub is_exported: bool,
    pub header: Header,
    pub body: Block,
}

pub fn functions(items: &[Item]) -> impl Iterator<Item = &Function> {
    items.iter().filter_map(|item| if let Item::Function(function) = item { Some(function) } else { None })
}

pub struct Header {
    pub name: Identifier,
    pub params: Vec<(Identifier, Type)>,
    pub result: Type,
}

pub struct Block {
    pub body: Vec<Stmt>,
    /// The closing brace.
    pub end: Span,
}

pub enum Stmt {
    Expr(Expr),
    Declare(Declaration),
    If(Vec<(Expr, Block)>, Option<Block>),
    While(Expr, Block),
    Block(Block),
    Break(Span),
    Continue(Span),
    Return(Span, Option<Expr>),
}

pub struct Declaration {
    pub is_mutable: bool,
    pub name: Identifier,
    pub written: Option<Type>,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `Div` stands for `/` on any type.
    Arithmetic(BinaryKind),
    Compare(CompareKind),
    And,
    Or,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefix {
    Negate,
    Not,
    Invert,
}

/// A number literal, in each form that it may settle to.
#[derive(Clone, Copy)]
pub struct Number {
    /// `None` for a float literal. It saturates, far beyond every integer type.
    pub integer: Option<i128>,
    pub single: f32,
    pub double: f64,
}

impl Number {
    /// `None` if it does not fit.
    pub fn as_type(self, scalar: Scalar) -> Option<Literal> {
        let float = if scalar == Scalar::F32 { self.single.into() } else { self.double };
        match self.integer {
            Some(integer) if !scalar.is_float() => scalar.holds(integer).then_some(Literal::Int(integer as i64)),
            _ => float.is_finite().then_some(Literal::Float(float)),
        }
    }
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// Set by the checker.
    pub settled: Cell<Type>,
    depth: Depth,
}

pub enum ExprKind {
    Number(Number),
    Constant(Literal, Scalar),
    Variable(Name),
    Array(Vec<Expr>),
    Prefix(Prefix, Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// The condition comes first.
    Choice(Box<[Expr; 3]>),
    /// The operator of `+=` and its like, then the target, which is a variable or an element, and the value.
    Assign(Option<Operator>, Box<[Expr; 2]>),
    Index(Box<[Expr; 2]>),
    Call(Name, Vec<Expr>),
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Result<Self, Diagnostic> {
        let parts: &[Expr] = match &kind {
            ExprKind::Number(_) | ExprKind::Constant(..) | ExprKind::Variable(_) => &[],
            ExprKind::Prefix(_, part) => std::slice::from_ref(part),
            ExprKind::Binary(_, parts) | ExprKind::Assign(_, parts) | ExprKind::Index(parts) => &**parts,
            ExprKind::Choice(parts) => &**parts,
            ExprKind::Array(parts) | ExprKind::Call(_, parts) => parts,
        };
        let depth = Depth::above(parts.iter().map(|part| part.depth), span)?;
        Ok(Self { kind, span, settled: Cell::new(Scalar::None.into()), depth })
    }

    pub fn scalar(&self) -> Scalar {
        self.settled.get().scalar
    }
}
