//! Expressions, compiled for their value or for their effect alone.
//!
//! Invariant: a variable that receives a value is written last on every path, after all that may read it or throw.

use super::variables::Place;
use super::{Compiler, tree};
use crate::bytecode::{Op, Reg};
use crate::syntax::Span;
use crate::syntax::ast::{Args, Callee, Expr, ExprKind, Literal, Stmt};
use crate::syntax::operators::Kind;

/// Longer list and tuple literals are built item by item, which keeps frames small.
const MAX_ITEMS_IN_REGISTERS: usize = 64;

/// The register that receives a value.
#[derive(Clone, Copy)]
pub enum Dest {
    /// Its old content matters until the new one is complete.
    Variable(Reg),
    /// It may hold anything along the way.
    Scratch(Reg),
}

impl Dest {
    pub fn reg(self) -> Reg {
        let (Dest::Variable(reg) | Dest::Scratch(reg)) = self;
        reg
    }
}

impl<'a> Compiler<'a> {
    /// A register that holds the value of `expr` until the operation that it is an input of. The caller releases
    /// whatever registers this takes.
    pub(super) fn operand(&mut self, expr: &'a Expr) -> Reg {
        match expr.kind {
            _ if !self.is_live() => Reg(0),
            ExprKind::Literal(ref literal) => self.constant(literal, expr.span),
            ExprKind::Local(local) if !self.unit.resolution.is_overwritten(expr) => self.read(expr, local, None),
            ExprKind::Block(ref body, ref value) => self.in_scope(body, |this| match value.kind {
                // An alias equals its source only until the end of its block.
                ExprKind::Local(local) if matches!(this.place(local), Place::Alias(_)) => this.temporary(value),
                _ => this.operand(value),
            }),
            _ => self.temporary(expr),
        }
    }

    /// Evaluates `expr` into a new register.
    pub(super) fn temporary(&mut self, expr: &'a Expr) -> Reg {
        let reg = self.register();
        self.evaluate(expr, Dest::Scratch(reg));
        reg
    }

    pub(super) fn evaluate(&mut self, expr: &'a Expr, dest: Dest) {
        if !self.is_live() {
            return;
        }
        let (dst, span) = (dest.reg(), expr.span);
        self.releasing(|this| match &expr.kind {
            ExprKind::Literal(literal) => this.load_constant(dst, literal, span),
            ExprKind::Local(local) => {
                // A failed check leaves `dst` spoilt, which only a handler could notice.
                let may_spoil = matches!(dest, Dest::Scratch(_)) || this.asm.handler.is_none();
                let src = this.read(expr, *local, may_spoil.then_some(dst));
                this.asm.copy(dst, src, span);
            }
            ExprKind::And(truth, lhs, rhs) | ExprKind::Or(truth, lhs, rhs) => {
                let end = this.asm.anchor();
                this.short_circuit(lhs, *truth, matches!(expr.kind, ExprKind::Or(..)), dest, end);
                this.evaluate(rhs, dest);
                this.asm.bind(end);
            }
            ExprKind::If(condition, then, otherwise) => {
                this.choose(condition, |this| this.evaluate(then, dest), |this| this.evaluate(otherwise, dest));
            }
            ExprKind::Block(body, value) => this.in_scope(body, |this| this.evaluate(value, dest)),
            ExprKind::Yield(value) => {
                let (src, received) = (this.operand(value), this.register());
                this.load_constant(received, &Literal::None, span);
                this.suspend(Op::Yield { src, received: Some(received), delegate: None }, span);
                this.asm.copy(dst, received, span);
            }
            ExprKind::Relay(_) => {
                this.discard(expr);
                this.load_constant(dst, &Literal::None, span);
            }
            _ => {
                // The inputs may use a scratch destination too, so `a + b + c + ...` needs only one register.
                if matches!(dest, Dest::Scratch(_)) && dst.0 + 1 == this.next_register {
                    this.next_register = dst.0;
                }
                this.operation(expr, dst);
            }
        });
    }

    /// Evaluates `expr` for its effects.
    pub(super) fn discard(&mut self, expr: &'a Expr) {
        self.releasing(|this| match &expr.kind {
            ExprKind::Literal(_) => {}
            ExprKind::And(truth, lhs, rhs) | ExprKind::Or(truth, lhs, rhs) => {
                let end = this.asm.anchor();
                this.branch(lhs, *truth, matches!(expr.kind, ExprKind::Or(..)), end);
                this.discard(rhs);
                this.asm.bind(end);
            }
            ExprKind::If(condition, then, otherwise) => {
                this.choose(condition, |this| this.discard(then), |this| this.discard(otherwise));
            }
            ExprKind::Block(body, value) => this.in_scope(body, |this| this.discard(value)),
            ExprKind::Yield(value) | ExprKind::Relay(value) => {
                let src = this.operand(value);
                let delegate = this.iteration.filter(|_| matches!(expr.kind, ExprKind::Relay(_))).map(|state| state.0);
                this.suspend(Op::Yield { src, received: None, delegate }, expr.span);
            }
            _ => drop(this.operand(expr)),
        });
    }

    fn suspend(&mut self, op: Op, span: crate::syntax::Span) {
        // Nobody need ever resume the generator.
        self.resume_stops(0);
        self.asm.emit(op, span);
    }

    /// Runs `body`, then `finish` while its variables are still in scope.
    pub(super) fn in_scope<R>(&mut self, body: &'a [Stmt], finish: impl FnOnce(&mut Self) -> R) -> R {
        let depth = self.scopes.depth();
        self.statements(body);
        let result = tree::descend(|| finish(self));
        self.close_scope(depth);
        result
    }

    fn operands(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Box<[Reg]> {
        exprs.into_iter().map(|expr| self.operand(expr)).collect()
    }

    /// Emits an expression that evaluates its inputs and then writes `dst` with a single opcode.
    fn operation(&mut self, expr: &'a Expr, dst: Reg) {
        let span = expr.span;
        let op = match &expr.kind {
            ExprKind::Global(name) => Op::LoadGlobal { dst, global: self.global(name) },
            ExprKind::Unary(op, src) => Op::Unary { dst, src: self.operand(src), op: *op },
            ExprKind::Binary(op, lhs, rhs) => {
                Op::Binary { dst, lhs: self.operand(lhs), rhs: self.operand(rhs), op: *op }
            }
            ExprKind::Compare(op, lhs, rhs) => {
                Op::Compare { dst, lhs: self.operand(lhs), rhs: self.operand(rhs), op: *op }
            }
            ExprKind::Convert(conversion, src) => Op::Convert { dst, src: self.operand(src), conversion: *conversion },
            ExprKind::HasKind(kind, src) => self.has_kind(*kind, src, dst),
            ExprKind::Not(truth, src) => Op::Not { dst, src: self.operand(src), truth: *truth },
            ExprKind::List(items) if items.len() > MAX_ITEMS_IN_REGISTERS => {
                let list = self.long_list(items, span);
                return self.asm.copy(dst, list, span);
            }
            ExprKind::Tuple(items) if items.len() > MAX_ITEMS_IN_REGISTERS => {
                Op::ListToTuple { dst, src: self.long_list(items, span) }
            }
            ExprKind::List(items) => Op::NewList { dst, items: self.operands(items) },
            ExprKind::Tuple(items) => Op::NewTuple { dst, items: self.operands(items) },
            ExprKind::Index(rules, object, index) => {
                Op::GetIndex { dst, object: self.operand(object), index: self.operand(index), rules: *rules }
            }
            ExprKind::Slice(parts) => {
                let [object, start, stop, step] = parts.each_ref().map(|part| self.operand(part));
                Op::GetSlice { dst, object, start, stop, step }
            }
            ExprKind::Attribute(rules, object, name) => {
                Op::GetAttr { dst, object: self.operand(object), name: self.name(name), rules: *rules }
            }
            ExprKind::Call(callee, args) => self.call(callee, args, dst, span),
            ExprKind::Function(function) => {
                let defaults = self.operands(tree::subexpressions(expr));
                let captures = self.unit.resolution.captures(function).iter();
                let operands = captures.map(|capture| self.storage(capture.local, None, span)).chain(defaults);
                Op::MakeFunction { dst, operands: operands.collect(), child: self.child(function) }
            }
            ExprKind::Literal(_)
            | ExprKind::Local(_)
            | ExprKind::And(..)
            | ExprKind::Or(..)
            | ExprKind::If(..)
            | ExprKind::Yield(_)
            | ExprKind::Relay(_)
            | ExprKind::Block(..) => unreachable!("`evaluate` handles what is not one operation"),
        };
        self.asm.emit(op, span);
    }

    fn has_kind(&mut self, kind: Kind, value: &'a Expr, dst: Reg) -> Op {
        let src = match (kind, &value.kind) {
            (Kind::Unset, ExprKind::Global(name)) => return Op::GlobalIsUnset { dst, global: self.global(name) },
            (Kind::Unset, ExprKind::Local(local)) => self.read_unchecked(*local, None, value.span),
            _ => self.operand(value),
        };
        Op::HasKind { dst, src, kind }
    }

    fn long_list(&mut self, items: &'a [Expr], span: Span) -> Reg {
        let list = self.register();
        self.asm.emit(Op::NewList { dst: list, items: Box::default() }, span);
        for item in items {
            let src = self.releasing(|this| this.operand(item));
            self.asm.emit(Op::Append { list, src }, span);
        }
        list
    }

    fn call(&mut self, callee: &'a Callee, args: &'a Args, dst: Reg, span: Span) -> Op {
        let (callee, receiver) = match callee {
            Callee::Value(value) => (self.operand(value), None),
            Callee::Method(object, name) => {
                let object = self.releasing(|this| this.operand(object));
                let (callee, receiver, name) = (self.register(), self.register(), self.name(name));
                self.asm.emit(Op::LoadMethod { callee, receiver, object, name }, span);
                (callee, Some(receiver))
            }
            Callee::Super { class, receiver, name } => {
                let (class, object) = self.releasing(|this| (this.operand(class), this.operand(receiver)));
                let (callee, receiver, name) = (self.register(), self.register(), self.name(name));
                self.asm.emit(Op::LoadSuperMethod { callee, receiver, class, object, name }, span);
                (callee, Some(receiver))
            }
        };
        let keywords = (!args.keywords.is_empty())
            .then(|| self.constants.intern(&Literal::Tuple(args.keywords.iter().cloned().map(Literal::Str).collect())));
        Op::Call { dst, callee, receiver, args: self.operands(&args.values), keywords }
    }
}
