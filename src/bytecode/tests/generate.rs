//! Random programs that mix every kind of scoping and control flow. They use few variables, so hazards are common.
//!
//! Invariant: a program ends, because each turn of a `While` reads the global `fuel`.

use std::rc::Rc;

use crate::syntax::Span;
use crate::syntax::ast::*;
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind, CompareOp, Kind, Rules, Truth};

const SPAN: Span = Span { start: 0, end: 0 };

pub fn program(seed: u64) -> Program {
    let mut generator = Generator { state: seed, makes_closures: seed.is_multiple_of(3), ..Generator::default() };
    let body = generator.top_level(1 + seed as u32 % 4);
    Program { body, names: generator.names }
}

#[derive(Default)]
struct Generator {
    state: u64,
    /// Closures put most variables in cells, so only some programs have them.
    makes_closures: bool,
    names: Names,
    locals: Vec<Local>,
    labels: Vec<Label>,
}

fn stmt(kind: StmtKind) -> Stmt {
    Stmt::new(kind, SPAN)
}

fn expr(kind: ExprKind) -> Expr {
    Expr::new(kind, SPAN)
}

fn show(value: Expr) -> Stmt {
    Stmt::assign(TargetKind::Global("shown".into()), value, SPAN)
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn several<T>(&mut self, count: usize, make: impl Fn(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| make(self)).collect()
    }

    fn new_local(&mut self) -> Local {
        let local = self.names.local(format!("v{}", self.names.local_count()));
        self.locals.push(local);
        local
    }

    fn local(&mut self) -> Local {
        let age = self.below(self.locals.len().min(5));
        self.locals[self.locals.len() - 1 - age]
    }

    fn truth(&mut self) -> Truth {
        if self.below(5) == 0 { Truth::Presence } else { Truth::Standard }
    }

    fn condition(&mut self, depth: u32) -> Condition {
        Condition { truth: self.truth(), value: self.expr(depth) }
    }

    /// Sets three variables, then again and again runs code that may throw and shows what became of them.
    fn top_level(&mut self, depth: u32) -> Vec<Stmt> {
        let caught = self.new_local();
        let shown = self.several(3, Self::new_local);
        let mut program = vec![Stmt::declare(caught, SPAN)];
        program.extend(shown.iter().zip(1..).flat_map(|(&local, n)| Stmt::define(local, Expr::int(n, SPAN))));
        for _ in 0..4 {
            let body = self.block(depth);
            let is_guarded = self.below(5) > 0;
            program.extend(if is_guarded {
                vec![stmt(StmtKind::Try { body, caught, handler: Vec::new(), sees_stops: false })]
            } else {
                body
            });
            program.extend(shown.iter().map(|&local| show(Expr::local(local, SPAN))));
        }
        program
    }

    fn block(&mut self, depth: u32) -> Vec<Stmt> {
        self.scoped(depth, |_| ()).0
    }

    fn scoped<T>(&mut self, depth: u32, finish: impl FnOnce(&mut Self) -> T) -> (Vec<Stmt>, T) {
        let outer = self.locals.len();
        let mut body = Vec::new();
        for _ in 0..self.below(5) {
            match self.below(16) {
                0 => body.push(Stmt::declare(self.new_local(), SPAN)),
                1..=3 => {
                    let value = self.expr(depth);
                    body.extend(Stmt::define(self.new_local(), value));
                }
                4 if depth < 2 => body.extend_from_within(..),
                _ => body.push(self.statement(depth)),
            }
        }
        let result = finish(self);
        self.locals.truncate(outer);
        (body, result)
    }

    fn labeled(&mut self, make: impl FnOnce(&mut Self, Label) -> Vec<Stmt>) -> StmtKind {
        let label = self.names.label();
        self.labels.push(label);
        let body = make(self, label);
        self.labels.pop();
        StmtKind::Labeled(label, body)
    }

    fn statement(&mut self, depth: u32) -> Stmt {
        let inner = depth.saturating_sub(1);
        stmt(match self.below(if depth == 0 { 12 } else { 26 }) {
            0..=2 => StmtKind::Assign(self.target(inner), self.expr(depth)),
            3..=5 => {
                let count = self.below(5);
                let kind = TargetKind::Unpack { targets: self.several(count, |g| g.target(inner)), star: None };
                let values = self.several(count, |g| g.expr(depth.min(1)));
                StmtKind::Assign(Target { kind, span: SPAN }, expr(ExprKind::Tuple(values)))
            }
            6 | 7 => return show(self.expr(depth)),
            8 => StmtKind::Expr(self.expr(depth)),
            9 | 10 if !self.labels.is_empty() => {
                let index = self.below(self.labels.len());
                StmtKind::Exit(self.labels[index])
            }
            9..=11 => match self.below(8) {
                0 => return Stmt::assign(TargetKind::Local(self.local()), Expr::literal(Literal::Unset, SPAN), SPAN),
                1 | 2 => StmtKind::Return(self.expr(inner)),
                3 => StmtKind::Raise(self.expr(inner)),
                _ => StmtKind::Expr(Expr::call(Expr::local(self.local(), SPAN), Vec::new(), SPAN)),
            },
            12..=15 => StmtKind::If(self.condition(inner), self.block(inner), self.block(inner)),
            16..=18 => self.labeled(|g, label| {
                let condition = (g.below(3) > 0).then(|| g.condition(inner));
                let fuel = Condition { truth: Truth::Standard, value: expr(ExprKind::Global("fuel".into())) };
                let mut body = vec![stmt(g.labeled(|g, _| g.block(inner)))];
                body.insert(g.below(2), stmt(StmtKind::If(fuel, Vec::new(), vec![stmt(StmtKind::Exit(label))])));
                vec![stmt(StmtKind::While(condition, body))]
            }),
            19 | 20 => {
                let items = expr(ExprKind::Tuple(self.several(2, |g| g.pair(0))));
                StmtKind::For(self.target(inner), items, self.block(inner))
            }
            21 => self.labeled(|g, _| g.block(inner)),
            22 | 23 => StmtKind::Try {
                body: self.block(inner),
                caught: self.local(),
                handler: self.block(inner),
                sees_stops: self.below(2) == 0,
            },
            _ => StmtKind::Finally {
                body: self.block(inner),
                cleanup: self.block(inner),
                sees_stops: self.below(2) == 0,
            },
        })
    }

    fn target(&mut self, depth: u32) -> Target {
        let kind = match self.below(12) {
            0 => TargetKind::Global("shown".into()),
            1 => TargetKind::Index(Rules::Standard, self.boxed(depth), self.boxed(depth)),
            2 => TargetKind::Unpack { targets: self.several(2, |g| g.target(depth)), star: None },
            _ => TargetKind::Local(self.local()),
        };
        Target { kind, span: SPAN }
    }

    fn pair(&mut self, depth: u32) -> Expr {
        expr(ExprKind::Tuple(self.several(2, |g| g.expr(depth))))
    }

    fn boxed(&mut self, depth: u32) -> Box<Expr> {
        Box::new(self.expr(depth))
    }

    fn expr(&mut self, depth: u32) -> Expr {
        let inner = depth.saturating_sub(1);
        expr(match self.below(if depth == 0 { 8 } else { 24 }) {
            0..=4 => ExprKind::Local(self.local()),
            5 => ExprKind::Literal(Literal::Int(self.below(12) as i64)),
            6 => ExprKind::Literal(Literal::Bool(self.below(2) == 0)),
            7 => ExprKind::HasKind(Kind::Unset, Box::new(Expr::local(self.local(), SPAN))),
            8..=10 => ExprKind::Binary(BinaryOp::standard(BinaryKind::Sub), self.boxed(inner), self.boxed(inner)),
            11 => ExprKind::Compare(CompareOp::standard(CompareKind::Lt), self.boxed(inner), self.boxed(inner)),
            12 => ExprKind::Not(self.truth(), self.boxed(inner)),
            13 | 14 => ExprKind::And(self.truth(), self.boxed(inner), self.boxed(inner)),
            15 | 16 => ExprKind::Or(self.truth(), self.boxed(inner), self.boxed(inner)),
            17 => ExprKind::If(Box::new(self.condition(inner)), self.boxed(inner), self.boxed(inner)),
            18 => return self.pair(inner),
            19 => {
                let (copy, source) = (self.names.temporary(), Expr::local(self.local(), SPAN));
                return Expr::block(Stmt::define(copy, source).into(), Expr::local(copy, SPAN), SPAN);
            }
            20 => {
                let local = self.local();
                let assignment = Stmt::assign(TargetKind::Local(local), self.expr(inner), SPAN);
                return Expr::block(vec![assignment], Expr::local(local, SPAN), SPAN);
            }
            22 if self.makes_closures => self.function(inner),
            23 if self.makes_closures => {
                return Expr::call(expr(self.function(inner)), self.several(1, |g| g.expr(inner)), SPAN);
            }
            _ => {
                let (body, value) = self.scoped(inner, |g| g.boxed(inner));
                ExprKind::Block(body, value)
            }
        })
    }

    fn function(&mut self, depth: u32) -> ExprKind {
        let default = Some(self.expr(depth));
        let labels = std::mem::take(&mut self.labels);
        let local = self.new_local();
        let (mut body, value) = self.scoped(depth, |g| g.expr(depth));
        body.push(stmt(StmtKind::Return(value)));
        self.locals.pop();
        self.labels = labels;
        ExprKind::Function(Rc::new(Function {
            name: "f".into(),
            qualified_name: "f".into(),
            params: vec![Param { local, default }],
            signature: Signature { positional: 1, ..Signature::default() },
            is_generator: false,
            doc: None,
            body,
            span: SPAN,
        }))
    }
}
