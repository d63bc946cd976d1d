//! Python as it is written, before names are resolved and sugar is spelled out.
//!
//! Invariant: lists that can be long in real programs (`elif` branches, handlers, cases) are flat, so a statement is
//! no deeper than its indentation.

use crate::dialects::common::Depth;
use crate::syntax::Span;
use crate::syntax::ast::{Literal, Name, Signature};
use crate::syntax::operators::{BinaryKind, CompareKind, UnaryKind};

pub type Block = Vec<Stmt>;

#[derive(Clone)]
pub struct Identifier {
    pub name: Name,
    pub span: Span,
}

/// The span of a compound statement covers only its start.
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

pub enum StmtKind {
    Expr(Expr),
    Assign(Vec<Expr>, Expr),
    Augmented(Expr, BinaryKind, Expr),
    Annotated {
        target: Expr,
        annotation: Span,
        value: Option<Expr>,
    },
    Delete(Expr),
    Pass,
    Break,
    Continue,
    Return(Option<Expr>),
    /// The exception and its cause.
    Raise(Expr, Option<Expr>),
    Reraise,
    Assert(Expr, Option<Expr>),
    Global(Vec<Identifier>),
    Nonlocal(Vec<Identifier>),
    Import(Vec<Alias>),
    /// Without a list of members, it imports `*`.
    ImportFrom(Identifier, Option<Vec<Alias>>),
    If(Vec<Branch>, Block),
    While(Branch, Block),
    For {
        target: Expr,
        iterable: Expr,
        body: Block,
        otherwise: Block,
    },
    Try(Box<Try>),
    With(Vec<WithItem>, Block),
    Match(Expr, Vec<Case>),
    Define(Box<Definition>),
}

pub struct Branch {
    pub test: Expr,
    pub body: Block,
}

pub struct Alias {
    pub name: Identifier,
    pub rename: Option<Identifier>,
}

pub struct Try {
    pub body: Block,
    pub handlers: Vec<Handler>,
    pub otherwise: Block,
    pub cleanup: Block,
}

pub struct Handler {
    pub class: Option<Expr>,
    pub name: Option<Identifier>,
    pub body: Block,
    pub span: Span,
    /// `except*`
    pub is_starred: bool,
}

pub struct WithItem {
    pub manager: Expr,
    pub target: Option<Expr>,
}

/// A `def` or a `class`.
pub struct Definition {
    pub decorators: Vec<Expr>,
    pub name: Identifier,
    pub header: Header,
    pub body: Block,
}

pub enum Header {
    Function(Parameters),
    /// A keyword without a name is `**mapping`.
    Class {
        bases: Vec<Expr>,
        keywords: Vec<(Option<Name>, Expr)>,
    },
}

/// In the order of [`crate::syntax::ast::Function::params`], each with its default.
#[derive(Default)]
pub struct Parameters {
    pub list: Vec<(Identifier, Option<Expr>)>,
    pub signature: Signature,
}

pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Block,
}

pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

pub enum PatternKind {
    Wildcard,
    Value(Expr),
    /// A bare name is a wildcard with a name.
    Named(Box<Pattern>, Identifier),
    Star(Option<Identifier>),
    Alternatives(Vec<Pattern>),
    Sequence(Vec<Pattern>),
    Mapping {
        keys: Vec<Expr>,
        values: Vec<Pattern>,
        rest: Option<Identifier>,
    },
    /// The last `keywords.len()` arguments match attributes of those names.
    Class {
        class: Expr,
        arguments: Vec<Pattern>,
        keywords: Vec<Name>,
    },
}

pub struct Expr {
    pub kind: Box<ExprKind>,
    pub span: Span,
    /// The span with any parentheses around the expression.
    pub outer: Span,
    pub depth: Depth,
}

pub enum ExprKind {
    Literal(Literal),
    Name(Name),
    /// An f-string: string literals and fields, to be joined.
    Interpolation(Vec<Expr>),
    /// `conversion` names the built-in that `!r`, `!s` or `!a` stands for.
    Field {
        value: Expr,
        conversion: Option<&'static str>,
        spec: Option<Expr>,
    },
    Unary(UnaryKind, Expr),
    Binary(BinaryKind, Expr, Expr),
    Comparison(Expr, Vec<(CompareKind, Expr)>),
    Not(Expr),
    And(Expr, Expr),
    Or(Expr, Expr),
    Conditional {
        test: Expr,
        then: Expr,
        otherwise: Expr,
    },
    Named(Identifier, Expr),
    Lambda(Parameters, Expr),
    List(Vec<Expr>),
    Tuple(Vec<Expr>),
    Set(Vec<Expr>),
    Dict(Vec<DictItem>),
    Comprehension(Comprehension),
    Starred(Expr),
    Attribute(Expr, Name),
    Subscript(Expr, Expr),
    Slice([Option<Expr>; 3]),
    Call(Call),
    Yield(Option<Expr>),
    YieldFrom(Expr),
}

pub enum DictItem {
    Pair(Expr, Expr),
    Spread(Expr),
}

/// The first clause is a `for`.
pub struct Comprehension {
    pub output: Output,
    pub clauses: Vec<Clause>,
}

pub enum Output {
    List(Expr),
    Set(Expr),
    Dict(Expr, Expr),
    Generator(Expr),
}

pub enum Clause {
    For(Expr, Expr),
    If(Expr),
}

pub struct Call {
    pub callee: Expr,
    pub positional: Vec<Expr>,
    /// One without a name is `**mapping`.
    pub keywords: Vec<(Option<Name>, Expr)>,
}

impl Identifier {
    pub fn dotted(parts: &[Identifier]) -> Self {
        let names: Vec<&str> = parts.iter().map(|part| &*part.name).collect();
        Self { name: names.join(".").into(), span: parts[0].span.to(parts[parts.len() - 1].span) }
    }

    pub fn unless_wildcard(self) -> Option<Self> {
        (&*self.name != "_").then_some(self)
    }
}

impl Alias {
    /// The variable that the import assigns: `os` for `import os.path`.
    pub fn variable(&self) -> Identifier {
        match (&self.rename, self.name.name.split_once('.')) {
            (Some(rename), _) => rename.clone(),
            (None, Some((package, _))) => Identifier { name: package.into(), span: self.name.span },
            (None, None) => self.name.clone(),
        }
    }
}

impl Stmt {
    pub fn at(span: Span, kind: StmtKind) -> Self {
        Self { kind, span }
    }

    /// `first = rest[0] = rest[1] ...`
    pub fn assignment(first: Expr, mut rest: Vec<Expr>) -> Self {
        let value = rest.pop().expect("the grammar requires a value");
        let span = first.outer.to(value.outer);
        rest.insert(0, first);
        Self::at(span, StmtKind::Assign(rest, value))
    }
}

impl Pattern {
    /// Patterns in parentheses, or after `case`.
    pub fn group(items: Vec<Pattern>, has_comma: bool) -> Self {
        if has_comma { Self::spanning(items, PatternKind::Sequence) } else { Self::any_of(items) }
    }

    pub fn any_of(mut items: Vec<Pattern>) -> Self {
        if items.len() == 1 { items.remove(0) } else { Self::spanning(items, PatternKind::Alternatives) }
    }

    /// A bare name captures; anything else is compared with the subject.
    pub fn from_value(value: Expr) -> Self {
        let span = value.span;
        let ExprKind::Name(name) = &*value.kind else { return Self { kind: PatternKind::Value(value), span } };
        let wildcard = Self { kind: PatternKind::Wildcard, span };
        match (Identifier { name: name.clone(), span }).unless_wildcard() {
            Some(name) => Self { kind: PatternKind::Named(Box::new(wildcard), name), span },
            None => wildcard,
        }
    }

    fn spanning(items: Vec<Pattern>, kind: fn(Vec<Pattern>) -> PatternKind) -> Self {
        Self { span: items[0].span.to(items[items.len() - 1].span), kind: kind(items) }
    }
}

impl Expr {
    pub fn leaf(kind: ExprKind, span: Span) -> Self {
        Self { kind: Box::new(kind), span, outer: span, depth: Depth::default() }
    }

    pub fn is_parenthesised(&self) -> bool {
        self.outer != self.span
    }

    pub fn is_starred(&self) -> bool {
        matches!(*self.kind, ExprKind::Starred(_))
    }

    pub fn as_name(&self) -> Option<&Name> {
        if let ExprKind::Name(name) = &*self.kind { Some(name) } else { None }
    }

    pub fn as_str(&self) -> Option<&Name> {
        if let ExprKind::Literal(Literal::Str(text)) = &*self.kind { Some(text) } else { None }
    }

    /// What CPython calls this kind of expression when it cannot be assigned to.
    pub fn description(&self) -> &'static str {
        match &*self.kind {
            ExprKind::Literal(Literal::None) => "None",
            ExprKind::Literal(Literal::Bool(true)) => "True",
            ExprKind::Literal(Literal::Bool(false)) => "False",
            ExprKind::Literal(Literal::Builtin(_)) => "ellipsis",
            ExprKind::Literal(_) => "literal",
            ExprKind::Interpolation(_) => "f-string expression",
            ExprKind::Comparison(..) => "comparison",
            ExprKind::Conditional { .. } => "conditional expression",
            ExprKind::Named(..) => "named expression",
            ExprKind::Lambda(..) => "lambda",
            ExprKind::List(_) => "list",
            ExprKind::Tuple(_) => "tuple",
            ExprKind::Set(_) => "set display",
            ExprKind::Dict(_) => "dict literal",
            ExprKind::Comprehension(comprehension) => comprehension.output.description(),
            ExprKind::Starred(_) => "starred",
            ExprKind::Attribute(..) => "attribute",
            ExprKind::Subscript(..) => "subscript",
            ExprKind::Call(_) => "function call",
            ExprKind::Yield(_) | ExprKind::YieldFrom(_) => "yield expression",
            _ => "expression",
        }
    }
}

impl Output {
    pub fn description(&self) -> &'static str {
        match self {
            Self::List(_) => "list comprehension",
            Self::Set(_) => "set comprehension",
            Self::Dict(..) => "dict comprehension",
            Self::Generator(_) => "generator expression",
        }
    }
}

impl Comprehension {
    /// The one part that is evaluated in the enclosing scope.
    pub fn first_iterable(&self) -> &Expr {
        let (Clause::For(_, iterable) | Clause::If(iterable)) = &self.clauses[0];
        iterable
    }
}

impl Call {
    pub fn has_spread(&self) -> bool {
        self.positional.iter().any(Expr::is_starred) || self.keywords.iter().any(|(name, _)| name.is_none())
    }
}

/// The docstring that `body` starts with.
pub fn docstring(body: &[Stmt]) -> Option<&Name> {
    if let StmtKind::Expr(value) = &body.first()?.kind { value.as_str() } else { None }
}
