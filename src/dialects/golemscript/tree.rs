//! The syntax tree of GolemScript. A node's span is where its errors point.

use smallvec::{SmallVec, smallvec};

pub use crate::dialects::common::Identifier;
use crate::dialects::common::{Depth, with_stack};
use crate::syntax::Span;
use crate::syntax::ast::{Literal, Name};
use crate::syntax::operators::CompareKind;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Power,
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    Compare(CompareKind),
    ThreeWay,
    And,
    Or,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub depth: Depth,
    /// Evaluating it may change a variable.
    pub has_effects: bool,
}

pub enum ExprKind {
    Literal(Literal),
    Resource {
        namespace: Name,
        id: Name,
    },
    Variable(Name),
    Array(Vec<Expr>),
    Object(Vec<(Identifier, Expr)>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// `x op= v` is spelled out as `x = x op v`.
    Assign(Name, Box<Expr>),
    Index(Box<Expr>, Box<Expr>),
    Call(Box<Expr>, Vec<Expr>),
    NamedProc(Name),
    Proc(Function),
}

pub struct Function {
    pub params: Vec<Identifier>,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declarer {
    Let,
    Const,
    Var,
}

pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
    pub depth: Depth,
}

pub enum StmtKind {
    Expr(Expr),
    Declare(Declarer, Identifier, Expr),
    If(Expr, Vec<Stmt>),
    While(Expr, Vec<Stmt>),
    Loop(Expr, Vec<Stmt>),
    Func(Identifier, Function),
    Return(Option<Expr>),
    Break,
    Next,
}

impl Expr {
    pub fn leaf(kind: ExprKind, span: Span) -> Self {
        Self { kind, span, depth: Depth::default(), has_effects: false }
    }

    pub fn literal(literal: Literal, span: Span) -> Self {
        Self::leaf(ExprKind::Literal(literal), span)
    }

    pub fn variable(Identifier { name, span }: Identifier) -> Self {
        Self::leaf(ExprKind::Variable(name), span)
    }

    pub fn key(Identifier { name, span }: Identifier) -> Self {
        Self::literal(Literal::Str(name), span)
    }

    pub fn as_variable(&self) -> Option<&Name> {
        if let ExprKind::Variable(name) = &self.kind { Some(name) } else { None }
    }

    /// The function that this calls by name, and the arguments.
    pub fn as_named_call(&self) -> Option<(&Name, &[Expr])> {
        let ExprKind::Call(callee, args) = &self.kind else { return None };
        Some((callee.as_variable()?, args))
    }

    /// The variable that this stores to, or does if it holds an array.
    pub fn stored_variable(&self) -> Option<&Name> {
        match &self.kind {
            ExprKind::Assign(name, _) => Some(name),
            ExprKind::Binary(Operator::ShiftLeft, array, _) | ExprKind::Binary(Operator::ShiftRight, _, array) => {
                array.as_variable()
            }
            _ => None,
        }
    }

    /// The variable whose array or object this may change in place: `a << v`, `a = set(a, i, v)`, `a = delete(a, i)`.
    pub fn updated_variable(&self) -> Option<&Name> {
        match &self.kind {
            ExprKind::Binary(Operator::ShiftLeft, array, _) => array.as_variable(),
            ExprKind::Assign(name, value) => match value.as_named_call()? {
                (function, [first, _, _]) if &**function == "set" => first.as_variable(),
                (function, [first, _]) if &**function == "delete" => first.as_variable(),
                _ => None,
            }
            .filter(|&first| first == name),
            _ => None,
        }
    }

    /// The operands, in order. The body of a proc is not among them.
    pub fn operands(&self) -> SmallVec<[&Expr; 4]> {
        use ExprKind::*;
        match &self.kind {
            Literal(_) | Resource { .. } | Variable(_) | NamedProc(_) | Proc(_) => smallvec![],
            Negate(value) | Not(value) | Assign(_, value) => smallvec![&**value],
            Binary(_, left, right) | Index(left, right) => smallvec![&**left, &**right],
            Array(items) => items.iter().collect(),
            Object(entries) => entries.iter().map(|(_, value)| value).collect(),
            Call(callee, args) => std::iter::once(&**callee).chain(args).collect(),
        }
    }

    /// Visits this and its operands, outermost first, leaving out those that have no effects.
    pub fn each_effect<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        if self.has_effects {
            visit(self);
            with_stack(|| self.operands().into_iter().for_each(|operand| operand.each_effect(visit)));
        }
    }

    fn each_function_name<'a>(&'a self, visit: &mut impl FnMut(&'a Name)) {
        match &self.kind {
            ExprKind::NamedProc(name) => visit(name),
            ExprKind::Call(callee, _) => callee.as_variable().into_iter().for_each(&mut *visit),
            ExprKind::Proc(function) => function.body.iter().for_each(|stmt| stmt.each_function_name(visit)),
            _ => {}
        }
        with_stack(|| self.operands().into_iter().for_each(|operand| operand.each_function_name(visit)));
    }
}

impl Stmt {
    /// The expression that it evaluates in its own block, and the block below it.
    pub fn parts(&self) -> (Option<&Expr>, &[Stmt]) {
        use StmtKind::*;
        match &self.kind {
            Expr(value) | Declare(_, _, value) => (Some(value), &[]),
            If(head, body) | While(head, body) | Loop(head, body) => (Some(head), body),
            Func(_, function) => (None, &function.body),
            Return(value) => (value.as_ref(), &[]),
            Break | Next => (None, &[]),
        }
    }

    /// Visits each name that is called or made a proc anywhere inside.
    pub fn each_function_name<'a>(&'a self, visit: &mut impl FnMut(&'a Name)) {
        let (head, body) = self.parts();
        with_stack(|| {
            head.into_iter().for_each(|head| head.each_function_name(visit));
            body.iter().for_each(|stmt| stmt.each_function_name(visit));
        });
    }
}
