//! The syntax tree of a Whisker story and its code. A node's span is where its errors point.

use crate::dialects::common::Depth;
pub use crate::dialects::common::Identifier;
use crate::syntax::Span;
use crate::syntax::ast::{Literal, Name};
use crate::syntax::operators::CompareKind;

#[derive(Default)]
pub struct Story {
    pub start: Option<Identifier>,
    pub vars: Vec<(Identifier, Expr)>,
    /// The `{{ }}` blocks before the first passage.
    pub scripts: Vec<Expr>,
    /// Never empty.
    pub passages: Vec<Passage>,
}

pub struct Passage {
    pub name: Identifier,
    pub on_enter: Vec<Vec<Stmt>>,
    pub on_exit: Vec<Vec<Stmt>>,
    pub fallback: Option<Identifier>,
    pub content: Content,
}

/// Text and tags as one stream, in which the ends of lines are nodes too, since a conditional may span them.
pub type Content = Vec<Node>;

pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
}

pub enum NodeKind {
    /// The source text of its span.
    Text,
    /// Unlike text, it is never trimmed from an option.
    Escape(char),
    /// `$name` or `${e}`.
    Show(Expr),
    /// `{{ script }}`, which shows nothing for `nil`.
    ShowScript(Expr),
    Run(Vec<Stmt>),
    If(Vec<(Expr, Content)>, Content),
    Alternatives(Order, Vec<Content>),
    Choice(Box<Choice>),
    Goto(Identifier),
    EndOfLine,
    BlankLine,
}

/// How alternatives take turns.
#[derive(Clone, Copy)]
pub enum Order {
    StayOnLast,
    Cycle,
    Once,
    Random,
}

pub struct Choice {
    pub is_sticky: bool,
    pub conditions: Vec<Expr>,
    pub label: Content,
    pub action: Vec<Stmt>,
    pub target: Identifier,
}

#[derive(Clone, Copy)]
pub enum Prefix {
    Not,
    Negate,
    Length,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Power,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
    Add,
    Subtract,
    Join,
    Compare(CompareKind),
    And,
    Or,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub depth: Depth,
}

pub enum ExprKind {
    /// A string is in the form that `text` describes.
    Literal(Literal),
    Name(Name),
    /// `$name`.
    StoryVariable(Name),
    Unary(Prefix, Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Index(Box<Expr>, Box<Expr>),
    Field(Box<Expr>, Name),
    Call(Box<Expr>, Vec<Expr>),
    MethodCall(Box<Expr>, Name, Vec<Expr>),
    /// Parentheses around a call, which keep only its first result, or around a variable, which is then no target.
    Parenthesized(Box<Expr>),
    Table(Vec<Entry>),
    Function(Name, Function),
    /// `{{ script }}`.
    Script(Vec<Stmt>),
}

pub struct Entry {
    pub key: Option<Expr>,
    pub value: Expr,
}

pub struct Function {
    pub params: Vec<Identifier>,
    pub body: Vec<Stmt>,
}

pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
    pub depth: Depth,
}

pub enum StmtKind {
    Empty,
    Expr(Expr),
    Assign(Vec<Expr>, Vec<Expr>),
    /// `+=` or `-=`.
    Update(Expr, (Operator, Span), Expr),
    Local(Vec<Identifier>, Vec<Expr>),
    LocalFunction(Identifier, Function),
    Do(Vec<Stmt>),
    If(Vec<(Expr, Vec<Stmt>)>, Vec<Stmt>),
    While(Expr, Vec<Stmt>),
    Repeat(Vec<Stmt>, Expr),
    Count(Box<Count>),
    /// `for names in values`.
    Each(Vec<Identifier>, Vec<Expr>, Vec<Stmt>),
    Break,
    Return(Vec<Expr>),
}

/// `for name = first, last, step`.
pub struct Count {
    pub name: Identifier,
    pub first: Expr,
    pub last: Expr,
    pub step: Option<Expr>,
    pub body: Vec<Stmt>,
}

impl Expr {
    pub fn leaf(kind: ExprKind, span: Span) -> Self {
        Self { kind, span, depth: Depth::default() }
    }

    pub fn literal(literal: Literal, span: Span) -> Self {
        Self::leaf(ExprKind::Literal(literal), span)
    }

    pub fn is_call(&self) -> bool {
        matches!(self.kind, ExprKind::Call(..) | ExprKind::MethodCall(..))
    }

    pub fn is_target(&self) -> bool {
        matches!(self.kind, ExprKind::Name(_) | ExprKind::StoryVariable(_) | ExprKind::Index(..) | ExprKind::Field(..))
    }
}

/// The expression, if `code` is one and nothing more.
pub fn as_expression(code: &[Stmt]) -> Option<&Expr> {
    if let [Stmt { kind: StmtKind::Expr(only), .. }] = code { Some(only) } else { None }
}
