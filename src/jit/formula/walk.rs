//! The walk over a formula's tree.
//!
//! Invariant: while `is_sound` holds, every term is what the interpreter would have computed for the row.

use std::collections::BTreeMap;

use super::numbers::Number;
use super::{DEFERRED, Request};
use crate::jit::ir::{Block, Graph, Opcode, Val};
use crate::jit::passes::fold::{Folded, settle};
use crate::runtime::numeric::is_exact_float;
use crate::runtime::{TypeSet, Value, View, Vm};
use crate::syntax::ast::{Callee, Expr, ExprKind, Literal, Local, Stmt, StmtKind, Target, TargetKind};
use crate::syntax::operators::{Kind, Truth};
use crate::syntax::{Diagnostic, Span};

/// What an expression stands for.
#[derive(Clone, Copy)]
pub enum Term {
    Number(Number),
    /// A built-in function, a module or `None`.
    Known(Value),
    /// The index of a host function.
    Import(usize),
    /// Nothing: a row that gets here is deferred, or never looks.
    Missing,
}

pub type Walked = Result<Term, Diagnostic>;

pub struct Translator<'a> {
    pub vm: &'a mut Vm,
    pub request: &'a Request<'a>,
    pub graph: Graph,
    pub block: Block,
    inputs: Vec<Number>,
    /// The front end's temporaries.
    pub locals: BTreeMap<Local, Term>,
    /// A boolean: the row has met no case that is the interpreter's to settle.
    pub is_sound: Val,
    pub is_used: Vec<bool>,
    pub is_complete: bool,
    pub calls_host: bool,
    /// How many instructions so far are calls, which are worth branching around.
    pub calls: usize,
}

impl<'a> Translator<'a> {
    pub fn new(vm: &'a mut Vm, request: &'a Request<'a>) -> Self {
        let mut graph = Graph::default();
        let (block, is_sound) = (graph.new_block(), graph.constant(true));
        let (inputs, locals, calls_host, calls) = Default::default();
        let is_used = vec![false; request.variables.len()];
        Self { vm, request, graph, block, inputs, locals, is_sound, is_used, is_complete: true, calls_host, calls }
    }

    /// Adds an instruction, unless it folds away.
    pub fn emit(&mut self, op: Opcode, args: &[Val]) -> Val {
        let mut inst = self.graph.inst(op, args);
        match settle(&mut self.graph, &mut inst) {
            Folded::Value(value) => value,
            _ => self.graph.append(self.block, inst),
        }
    }

    /// Defers the rows in which `condition` fails.
    pub fn require(&mut self, condition: Val) {
        self.is_complete &= self.known(condition) != Some(false);
        self.is_sound = self.and(self.is_sound, condition);
    }

    /// Defers every row that gets here.
    pub fn defer(&mut self) -> Term {
        let never = self.graph.constant(false);
        self.require(never);
        Term::Missing
    }

    /// The formula's value, as a float.
    pub fn result(&mut self, inputs: Vec<Val>) -> Result<Val, Diagnostic> {
        self.inputs = inputs.into_iter().map(|input| self.adopt(input)).collect();
        let body = &self.request.program.body;
        let Some((Stmt { kind: StmtKind::Return(value), .. }, setup)) = body.split_last() else {
            let span = body.last().map_or_else(Span::default, |last| last.span);
            return Err(Diagnostic::syntax("a formula must be an expression", span));
        };
        // A statement without a place is the front end's own, and prepares for scripts.
        setup.iter().filter(|stmt| stmt.span != Span::default()).try_for_each(|stmt| self.statement(stmt))?;
        let (term, deferred) = (self.expr(value)?, self.graph.constant(f64::from_bits(DEFERRED)));
        let value = self.number(term).map_or(deferred, |number| number.value);
        Ok(self.emit(Opcode::Select, &[self.is_sound, value, deferred]))
    }

    pub fn number(&mut self, term: Term) -> Option<Number> {
        if let Term::Number(number) = term {
            return Some(number);
        }
        self.defer();
        None
    }

    /// Applies an operation to operands that must all be numbers. It gives `None` for a case without machine code.
    fn operate<const N: usize>(
        &mut self,
        operands: [&Expr; N],
        operation: impl FnOnce(&mut Self, [Number; N]) -> Option<Number>,
    ) -> Walked {
        let terms = operands.into_iter().map(|operand| self.expr(operand)).collect::<Result<Vec<_>, _>>()?;
        let numbers = terms.into_iter().map(|term| self.number(term)).collect::<Option<Vec<_>>>();
        let result = numbers.and_then(|numbers| operation(self, numbers.try_into().ok()?));
        Ok(result.map_or_else(|| self.defer(), Term::Number))
    }

    pub fn expr(&mut self, expr: &Expr) -> Walked {
        stacker::maybe_grow(128 << 10, 1 << 20, || match &expr.kind {
            ExprKind::Literal(literal) => Ok(self.literal(literal)),
            ExprKind::Local(local) => Ok(self.locals.get(local).copied().unwrap_or_else(|| self.defer())),
            ExprKind::Global(name) => self.global(name, expr.span),
            ExprKind::Attribute(_, module, name) => self.member(module, name, expr.span),
            ExprKind::Unary(op, operand) => self.operate([operand], |this, [operand]| this.unary(*op, operand)),
            ExprKind::Binary(op, lhs, rhs) => self.operate([lhs, rhs], |this, [a, b]| this.binary(*op, a, b)),
            ExprKind::Compare(op, lhs, rhs) => self.operate([lhs, rhs], |this, [a, b]| this.compare(*op, a, b)),
            ExprKind::Convert(to, operand) => {
                self.operate([operand], |this, [operand]| Some(this.convert(*to, operand)))
            }
            ExprKind::HasKind(kind, operand) => {
                let operand = self.expr(operand)?;
                let holds = self.has_kind(*kind, operand);
                Ok(Term::Number(self.boolean(holds)))
            }
            ExprKind::Not(truth, operand) => {
                let (_, holds) = self.test(*truth, operand)?;
                let fails = self.not(holds);
                Ok(Term::Number(self.boolean(fails)))
            }
            ExprKind::And(truth, lhs, rhs) => {
                let (lhs, holds) = self.test(*truth, lhs)?;
                self.choose(holds, |this| this.expr(rhs), |_| Ok(lhs))
            }
            ExprKind::Or(truth, lhs, rhs) => {
                let (lhs, holds) = self.test(*truth, lhs)?;
                self.choose(holds, |_| Ok(lhs), |this| this.expr(rhs))
            }
            ExprKind::If(condition, then, otherwise) => {
                let (_, holds) = self.test(condition.truth, &condition.value)?;
                self.choose(holds, |this| this.expr(then), |this| this.expr(otherwise))
            }
            ExprKind::Call(callee, args) if args.keywords.is_empty() => {
                let callee = match callee {
                    Callee::Value(callee) => self.expr(callee)?,
                    Callee::Method(module, name) => self.member(module, name, expr.span)?,
                    Callee::Super { .. } => return Err(not_numeric(expr.span)),
                };
                let args = args.values.iter().map(|arg| self.expr(arg)).collect::<Result<Vec<_>, _>>()?;
                self.call(callee, &args, expr.span)
            }
            ExprKind::Block(body, value) => self.statements(body).and_then(|_| self.expr(value)),
            _ => Err(not_numeric(expr.span)),
        })
    }

    fn statements(&mut self, body: &[Stmt]) -> Walked {
        body.iter().try_for_each(|stmt| self.statement(stmt)).map(|()| Term::Missing)
    }

    fn statement(&mut self, stmt: &Stmt) -> Result<(), Diagnostic> {
        match &stmt.kind {
            StmtKind::Expr(value) => drop(self.expr(value)?),
            StmtKind::Declare(local) => drop(self.locals.remove(local)),
            StmtKind::Assign(Target { kind: TargetKind::Local(local), .. }, value) => {
                let value = self.expr(value)?;
                self.locals.insert(*local, value);
            }
            StmtKind::If(condition, then, otherwise) => {
                let (_, holds) = self.test(condition.truth, &condition.value)?;
                self.choose(holds, |this| this.statements(then), |this| this.statements(otherwise))?;
            }
            _ => return Err(not_numeric(stmt.span)),
        }
        Ok(())
    }

    fn literal(&mut self, literal: &Literal) -> Term {
        let value = match *literal {
            Literal::None => Some(Value::NONE),
            Literal::Bool(bool) => Some(bool.into()),
            Literal::Int(int) => Some(int.into()),
            Literal::Float(float) => Some(float.into()),
            Literal::Builtin(ref name) => self.vm.builtin(name),
            _ => None,
        };
        match value {
            Some(value) => self.constant(value),
            None => self.defer(),
        }
    }

    fn constant(&mut self, value: Value) -> Term {
        Term::Number(match value.view() {
            View::Bool(bool) => {
                let holds = self.graph.constant(bool);
                self.boolean(holds)
            }
            View::Int(int) if is_exact_float(int) => {
                let value = self.graph.constant(int as f64);
                self.integer(value, (int as f64).abs())
            }
            View::Int(_) => return self.defer(),
            View::Float(float) => {
                let value = self.graph.constant(float);
                self.float(value)
            }
            _ => return Term::Known(value),
        })
    }

    fn global(&mut self, name: &str, span: Span) -> Walked {
        let Request { variables, imports, module, .. } = *self.request;
        if let Some(index) = variables.iter().position(|variable| variable == name) {
            self.is_used[index] = true;
            return Ok(Term::Number(self.inputs[index]));
        }
        if let Some(index) = imports.iter().position(|import| import.name == name) {
            return Ok(Term::Import(index));
        }
        let value = module.lookup(self.vm.intern(name)).or_else(|| self.vm.builtin(name));
        self.found(value, name, span)
    }

    fn member(&mut self, module: &Expr, name: &str, span: Span) -> Walked {
        let Term::Known(module) = self.expr(module)? else { return Err(not_numeric(span)) };
        let value = module.as_module().ok_or_else(|| not_numeric(span))?.lookup(self.vm.intern(name));
        self.found(value, name, span)
    }

    fn found(&mut self, value: Option<Value>, name: &str, span: Span) -> Walked {
        let value = value.filter(|value| !value.is_none());
        Ok(self.constant(value.ok_or_else(|| Diagnostic::syntax(format!("unknown name '{name}'"), span))?))
    }

    fn has_kind(&mut self, kind: Kind, term: Term) -> Val {
        match (term, kind) {
            (Term::Number(number), Kind::Bool) => number.is_bool,
            (Term::Number(number), Kind::Int) => number.is_int,
            (Term::Number(number), Kind::Float) => {
                let is_whole = self.or(number.is_int, number.is_bool);
                self.not(is_whole)
            }
            (Term::Known(value), _) => self.graph.constant(TypeSet::of_kind(kind).contains(value.tag())),
            _ => self.graph.constant(false),
        }
    }

    /// The value of a condition, and whether it holds.
    fn test(&mut self, truth: Truth, condition: &Expr) -> Result<(Term, Val), Diagnostic> {
        let term = self.expr(condition)?;
        let holds = match (self.number(term), truth) {
            // Both sides are still walked, for their names and mistakes.
            (None, _) => self.graph.append(self.block, self.graph.inst(Opcode::Not, &[self.is_sound])),
            (Some(number), Truth::Standard) => number.is_nonzero,
            (Some(number), Truth::Presence) => self.implies(number.is_bool, number.is_nonzero),
            (Some(number), Truth::Custom) => {
                self.require(number.is_bool);
                number.is_nonzero
            }
        };
        Ok((term, holds))
    }
}

pub fn not_numeric(span: Span) -> Diagnostic {
    Diagnostic::unsupported("anything but numbers, operators, conditions and calls in a formula", span)
}
