//! A Zing program as it is written.
//!
//! Invariant: an expression's span is that of its operator or name, where its errors point.

use crate::dialects::common::Depth;
pub use crate::dialects::common::Identifier;
use crate::syntax::ast::{Literal, Name};
use crate::syntax::operators::{BinaryKind, CompareKind, UnaryKind};
use crate::syntax::{Diagnostic, Span};

/// What may stand at the outermost level.
pub enum Item {
    Statement(Stmt),
    Function(Function),
    Element(Element),
}

pub struct Function {
    pub name: Identifier,
    pub params: Vec<Declarator>,
    pub result: Option<Identifier>,
    pub body: Vec<Stmt>,
}

pub struct Element {
    pub name: Identifier,
    pub base: Option<Identifier>,
    pub members: Vec<Member>,
}

pub struct Member {
    /// `None` for a new default of a property that the element already has.
    pub declared: Option<Declared>,
    pub entry: Entry,
}

pub struct Entry {
    pub property: Identifier,
    pub value: Expr,
}

pub struct Declarator {
    pub name: Identifier,
    pub kind: Declared,
}

pub enum Declared {
    Variable,
    Constant,
    Typed(Identifier),
}

impl Declared {
    pub fn type_name(&self) -> Option<&Identifier> {
        if let Declared::Typed(name) = self { Some(name) } else { None }
    }
}

pub enum Stmt {
    Expr(Expr),
    Declare(Declarator, Expr),
    Assign(Assignment),
    If(Vec<Arm>, Vec<Stmt>),
    While(Expr, Vec<Stmt>),
    For(Identifier, Expr, Vec<Stmt>),
    Break(Span),
    Continue(Span),
    Return(Span, Option<Expr>),
}

pub struct Assignment {
    pub target: Target,
    /// The operation of `+=` and its like.
    pub update: Option<BinaryKind>,
    pub operator: Span,
    pub value: Expr,
}

pub enum Target {
    Variable(Identifier),
    Property(Expr, Identifier),
    Index(Box<[Expr; 2]>, Span),
}

pub struct Arm {
    /// The `r` of `if var r = test`.
    pub binding: Option<Identifier>,
    pub test: Expr,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Arithmetic(BinaryKind),
    Compare(CompareKind),
    ClosedRange,
    OpenRange,
    And,
    Or,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    depth: Depth,
}

pub enum ExprKind {
    Literal(Literal),
    Variable(Name),
    This,
    Array(Vec<Expr>),
    Element(Name, Vec<Entry>),
    Sign(UnaryKind, Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    Choice(Box<[Expr; 3]>),
    Cast(Box<Expr>, Identifier),
    Index(Box<[Expr; 2]>),
    Property(Box<Expr>, Name),
    Call(Name, Vec<Expr>),
    Method(Box<Expr>, Name, Vec<Expr>),
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Result<Self, Diagnostic> {
        use ExprKind::*;
        let deepest = |parts: &[Expr]| parts.iter().map(|part| part.depth).max();
        let below = match &kind {
            Literal(_) | Variable(_) | This => None,
            Sign(_, part) | Not(part) | Cast(part, _) | Property(part, _) => Some(part.depth),
            Binary(_, parts) | Index(parts) => deepest(&**parts),
            Choice(parts) => deepest(&**parts),
            Array(parts) | Call(_, parts) => deepest(parts),
            Method(receiver, _, args) => deepest(args).max(Some(receiver.depth)),
            Element(_, entries) => entries.iter().map(|entry| entry.value.depth).max(),
        };
        Ok(Self { kind, span, depth: Depth::above(below, span)? })
    }
}
