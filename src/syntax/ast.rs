//! The tree that every dialect lowers to.
//!
//! It is a small core language: names are already resolved, operators are explicit, and sugar (comprehensions, `with`,
//! `continue`, augmented assignment) is spelled out with blocks, labels and temporaries. What only one language needs is
//! a call to one of its hidden built-ins.
//!
//! Invariant: subexpressions are evaluated in the order of their fields, and a node's span is where its errors point.

use std::rc::Rc;

use dashu_int::IBig;

use super::Span;
use super::operators::{BinaryOp, CompareOp, Conversion, Kind, Rules, Truth, UnaryOp};

pub type Name = Rc<str>;

/// A variable, unique within its program. It belongs to the function that has it as a parameter or declares it; a use
/// from a nested function captures it by reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Local(pub u32);

/// Names a [`StmtKind::Labeled`] block; unique within its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

/// Hands out the variables and labels of one program.
#[derive(Debug, Default)]
pub struct Names {
    locals: Vec<Name>,
    labels: u32,
}

impl Names {
    pub fn local(&mut self, name: impl Into<Name>) -> Local {
        self.locals.push(name.into());
        Local(self.locals.len() as u32 - 1)
    }

    /// A variable that the script cannot name.
    pub fn temporary(&mut self) -> Local {
        self.local("")
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub fn name(&self, local: Local) -> &Name {
        &self.locals[local.0 as usize]
    }

    pub fn local_count(&self) -> usize {
        self.locals.len()
    }
}

/// One source file. Its body runs as a function without parameters, and may return the value of a snippet.
#[derive(Debug)]
pub struct Program {
    pub body: Vec<Stmt>,
    pub names: Names,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// Assigning this unsets a variable.
    Unset,
    None,
    Bool(bool),
    Int(i64),
    /// Never fits an `i64`.
    BigInt(Rc<IBig>),
    Float(f64),
    Imaginary(f64),
    Str(Name),
    Bytes(Rc<[u8]>),
    Tuple(Rc<[Literal]>),
    /// One of the running language's built-ins, whatever the script has bound to that name. Hidden ones start with `%`.
    Builtin(Name),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal(Literal),
    /// Reading an unset variable is an error.
    Local(Local),
    /// A variable of the module, or else a built-in.
    Global(Name),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    Compare(CompareOp, Box<Expr>, Box<Expr>),
    Convert(Conversion, Box<Expr>),
    HasKind(Kind, Box<Expr>),
    Not(Truth, Box<Expr>),
    /// The left value if it is false, else the right.
    And(Truth, Box<Expr>, Box<Expr>),
    /// The left value if it is true, else the right.
    Or(Truth, Box<Expr>, Box<Expr>),
    If(Box<Condition>, Box<Expr>, Box<Expr>),
    List(Vec<Expr>),
    Tuple(Vec<Expr>),
    /// The engine handles a list or tuple with an integer in `0..len`, and any key of a table.
    Index(Rules, Box<Expr>, Box<Expr>),
    /// `object[start:stop:step]` under the standard rules; absent bounds are `None`.
    Slice(Box<[Expr; 4]>),
    /// The engine handles an attribute that an instance has, and a table's string key.
    Attribute(Rules, Box<Expr>, Name),
    Call(Callee, Args),
    Function(Rc<Function>),
    /// Suspends a generator. The expression's own value is what it is then sent, or `None`.
    Yield(Box<Expr>),
    /// As `Yield`, on behalf of the iterator of the innermost `for`, which gets whatever is sent or thrown. Its value is `None`.
    Relay(Box<Expr>),
    /// Runs the statements, then gives the value, which sees their declarations.
    Block(Vec<Stmt>, Box<Expr>),
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub truth: Truth,
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub enum Callee {
    Value(Box<Expr>),
    /// `object.name` under the standard rules, without making a bound method.
    Method(Box<Expr>, Name),
    /// `super(class, receiver).name`.
    Super {
        class: Box<Expr>,
        receiver: Box<Expr>,
        name: Name,
    },
}

/// The last `keywords.len()` values are passed by keyword.
#[derive(Clone, Debug, Default)]
pub struct Args {
    pub values: Vec<Expr>,
    pub keywords: Vec<Name>,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    Expr(Expr),
    /// Makes a fresh, unset variable that lasts to the end of the enclosing statement list.
    Declare(Local),
    /// Evaluates the value, then the parts of the target.
    Assign(Target, Expr),
    /// Adds the second value to the first, which must be a list.
    Append(Expr, Expr),
    /// Removes a variable of the module; an error if there is none.
    DeleteGlobal(Name),
    If(Condition, Vec<Stmt>, Vec<Stmt>),
    /// Without a condition, it runs until an `Exit`.
    While(Option<Condition>, Vec<Stmt>),
    /// Iterates under the standard rules.
    For(Target, Expr, Vec<Stmt>),
    /// A block that `Exit` leaves. Around a loop it serves `break`; around a loop's body, `continue`.
    Labeled(Label, Vec<Stmt>),
    Exit(Label),
    Return(Expr),
    /// Throws an exception object, adding this place to its call chain.
    Raise(Expr),
    /// Throws a caught exception on, without adding this place to its call chain.
    Reraise(Expr),
    /// Runs `handler` if `body` throws, with the exception stored in `caught`, which must already be declared.
    Try {
        body: Vec<Stmt>,
        caught: Local,
        handler: Vec<Stmt>,
        /// It also runs when an unsupported feature stops the script. However it ends, that stop goes on.
        sees_stops: bool,
    },
    /// Runs `cleanup` however `body` ends, except when the script is stopped.
    Finally {
        body: Vec<Stmt>,
        cleanup: Vec<Stmt>,
        /// As for `Try`.
        sees_stops: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Target {
    pub kind: TargetKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TargetKind {
    Local(Local),
    Global(Name),
    Attribute(Rules, Box<Expr>, Name),
    Index(Rules, Box<Expr>, Box<Expr>),
    /// Takes an iterable apart. The target at index `star` gets a list of what the others leave.
    Unpack {
        targets: Vec<Target>,
        star: Option<usize>,
    },
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    /// With the enclosing classes and functions, as in `Body.advance`.
    pub qualified_name: Name,
    /// Positional parameters, then keyword-only ones, then `*args`, then `**kwargs`.
    pub params: Vec<Param>,
    pub signature: Signature,
    pub is_generator: bool,
    pub doc: Option<Name>,
    /// Falling off the end returns `None`.
    pub body: Vec<Stmt>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Param {
    pub local: Local,
    /// Evaluated in the enclosing function, when the function value is made.
    pub default: Option<Expr>,
}

/// How arguments are matched to parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    /// Includes the positional-only parameters.
    pub positional: u32,
    pub positional_only: u32,
    pub keyword_only: u32,
    pub has_varargs: bool,
    pub has_kwargs: bool,
    /// Missing arguments are `None` and extra ones are dropped.
    pub lenient: bool,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        Self { kind, span }
    }

    pub fn literal(literal: Literal, span: Span) -> Self {
        Self::new(ExprKind::Literal(literal), span)
    }

    pub fn none(span: Span) -> Self {
        Self::literal(Literal::None, span)
    }

    pub fn int(value: i64, span: Span) -> Self {
        Self::literal(Literal::Int(value), span)
    }

    pub fn str(text: impl Into<Name>, span: Span) -> Self {
        Self::literal(Literal::Str(text.into()), span)
    }

    pub fn local(local: Local, span: Span) -> Self {
        Self::new(ExprKind::Local(local), span)
    }

    pub fn binary(op: BinaryOp, lhs: Expr, rhs: Expr, span: Span) -> Self {
        Self::new(ExprKind::Binary(op, Box::new(lhs), Box::new(rhs)), span)
    }

    pub fn compare(op: CompareOp, lhs: Expr, rhs: Expr, span: Span) -> Self {
        Self::new(ExprKind::Compare(op, Box::new(lhs), Box::new(rhs)), span)
    }

    pub fn call(callee: Expr, values: Vec<Expr>, span: Span) -> Self {
        Self::new(ExprKind::Call(Callee::Value(Box::new(callee)), Args { values, keywords: Vec::new() }), span)
    }

    pub fn call_builtin(name: &str, values: Vec<Expr>, span: Span) -> Self {
        Self::call(Self::literal(Literal::Builtin(name.into()), span), values, span)
    }

    pub fn block(body: Vec<Stmt>, value: Expr, span: Span) -> Self {
        Self::new(ExprKind::Block(body, Box::new(value)), span)
    }
}

impl Stmt {
    pub fn new(kind: StmtKind, span: Span) -> Self {
        Self { kind, span }
    }

    pub fn expr(value: Expr) -> Self {
        let span = value.span;
        Self::new(StmtKind::Expr(value), span)
    }

    pub fn declare(local: Local, span: Span) -> Self {
        Self::new(StmtKind::Declare(local), span)
    }

    pub fn assign(target: TargetKind, value: Expr, span: Span) -> Self {
        Self::new(StmtKind::Assign(Target { kind: target, span }, value), span)
    }

    /// Declares a variable and gives it its first value.
    pub fn define(local: Local, value: Expr) -> [Self; 2] {
        let span = value.span;
        [Self::declare(local, span), Self::assign(TargetKind::Local(local), value, span)]
    }
}
