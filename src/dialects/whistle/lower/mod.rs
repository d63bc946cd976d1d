//! Checked Whistle tree to shared AST: functions, statements and the program's entry.
//!
//! Invariant: a function lives in a hidden global. The global of its own name holds a door for the host, which checks and
//! converts what passes through, so typed code only ever meets values of its types.

mod expressions;
mod numbers;

use std::rc::Rc;

use super::check::Declarations;
use super::tree::{self as whistle, Header, Item, functions};
use super::types::{Scalar, Type};
use crate::dialects::Purpose;
use crate::dialects::common::emit::{self, Branch};
use crate::dialects::common::{BlockScopes, Loops, with_stack};
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, Local, Name, Names, Program, Stmt, StmtKind, TargetKind};

struct Lowerer<'a> {
    declared: &'a Declarations,
    names: Names,
    /// The outermost scope stays empty, since its variables are globals.
    locals: BlockScopes<Local>,
    loops: Loops,
    is_in_function: bool,
}

pub fn lower(items: &[Item], declared: &Declarations, purpose: Purpose) -> Program {
    let (names, locals, loops) = Default::default();
    let mut lowerer = Lowerer { declared, names, locals, loops, is_in_function: true };
    let mut body = Vec::new();
    functions(items).for_each(|function| lowerer.function(function, &mut body));
    lowerer.is_in_function = false;
    for (number, item) in (1..).zip(items) {
        match item {
            Item::Statement(whistle::Stmt::Expr(value)) if purpose == Purpose::Snippet && number == items.len() => {
                body.push(returning(lowerer.exported(value)));
            }
            Item::Statement(stmt) => lowerer.statement(stmt, &mut body),
            Item::Function(_) | Item::Extern(_) => {}
        }
    }
    if let Some(whistle::Identifier { name, span }) = entry(items).filter(|_| purpose == Purpose::Script) {
        body.push(Stmt::expr(call(name, Vec::new(), *span)));
    }
    Program { body, names: lowerer.names }
}

/// The function that runs after the top level.
fn entry(items: &[Item]) -> Option<&whistle::Identifier> {
    let candidates = || functions(items).filter(|function| function.header.params.is_empty());
    let acts = |item: &Item| matches!(item, Item::Statement(stmt) if !matches!(stmt, whistle::Stmt::Declare(_)));
    let main = candidates().find(|function| &*function.header.name.name == "main");
    let exported = || candidates().find(|function| function.is_exported).filter(|_| !items.iter().any(acts));
    main.or_else(exported).map(|function| &function.header.name)
}

fn function_global(name: &str) -> Name {
    format!("{name} (function)").into()
}

fn call(function: &str, args: Vec<Expr>, span: Span) -> Expr {
    Expr::call(emit::global(function_global(function), span), args, span)
}

fn returning(value: Expr) -> Stmt {
    let span = value.span;
    Stmt::new(StmtKind::Return(value), span)
}

/// `value` in the form that is printed and that the host sees.
fn export(value: Expr, scalar: Scalar) -> Expr {
    let span = value.span;
    match scalar {
        Scalar::U64 | Scalar::F32 | Scalar::Char => {
            Expr::call_builtin("%export", vec![value, Expr::str(scalar.name(), span)], span)
        }
        _ => value,
    }
}

/// A value from the host, checked and converted. `origin` says where it comes from.
fn import(value: Expr, wanted: Type, origin: String) -> Expr {
    let span = value.span;
    match wanted.scalar {
        Scalar::Host => value,
        scalar => {
            let details =
                [Expr::str(scalar.name(), span), Expr::int(wanted.rank as i64, span), Expr::str(origin, span)];
            Expr::call_builtin("%import", std::iter::once(value).chain(details).collect(), span)
        }
    }
}

impl Lowerer<'_> {
    fn function(&mut self, whistle::Function { header, body: block, .. }: &whistle::Function, out: &mut Vec<Stmt>) {
        let whistle::Identifier { name, span } = &header.name;
        let mut define = |global, params, body| {
            let function = ExprKind::Function(Rc::new(emit::plain_function(name.clone(), params, body, *span)));
            out.push(Stmt::assign(TargetKind::Global(global), Expr::new(function, *span), *span));
        };
        self.locals.open();
        let params = header.params.iter().map(|(param, _)| self.declare(&param.name)).collect();
        let mut body = self.block(block);
        self.locals.close();
        if header.result != Scalar::None.into() {
            let message = format!("'{name}' has reached its end without returning {}", header.result);
            body.push(Stmt::expr(emit::fail(message, block.end)));
        }
        define(function_global(name), params, body);
        if !self.declared.globals.contains_key(name) {
            let (params, body) = self.door(header);
            define(name.clone(), params, body);
        }
    }

    /// The parameters and body of the function that the host calls.
    fn door(&mut self, Header { name, params, result }: &Header) -> (Vec<Local>, Vec<Stmt>) {
        let pass_on = |(param, wanted): &(whistle::Identifier, Type)| {
            let local = self.names.local(param.name.clone());
            let origin = format!("parameter '{}' of '{}'", param.name, name.name);
            (local, import(Expr::local(local, param.span), *wanted, origin))
        };
        let (locals, args) = params.iter().map(pass_on).unzip();
        (locals, vec![returning(export(call(&name.name, args, name.span), result.scalar))])
    }

    fn declare(&mut self, name: &Name) -> Local {
        let local = self.names.local(name.clone());
        self.locals.declare(name.clone(), local);
        local
    }

    fn block(&mut self, block: &whistle::Block) -> Vec<Stmt> {
        let mut out = Vec::new();
        self.locals.open();
        with_stack(|| block.body.iter().for_each(|stmt| self.statement(stmt, &mut out)));
        self.locals.close();
        out
    }

    fn statement(&mut self, stmt: &whistle::Stmt, out: &mut Vec<Stmt>) {
        match stmt {
            whistle::Stmt::Expr(value) => out.push(Stmt::expr(self.expr(value))),
            whistle::Stmt::Declare(whistle::Declaration { name, value, .. }) => {
                let value = self.expr(value);
                if self.locals.is_outermost() {
                    out.push(Stmt::assign(TargetKind::Global(name.name.clone()), value, name.span));
                } else {
                    out.extend(Stmt::define(self.declare(&name.name), value));
                }
            }
            whistle::Stmt::If(arms, otherwise) => {
                let branch = |(test, body): &_| Branch {
                    setup: Vec::new(),
                    test: emit::condition(self.expr(test)),
                    body: self.block(body),
                };
                let branches = arms.iter().map(branch).collect();
                let otherwise = otherwise.as_ref().map(|body| self.block(body)).unwrap_or_default();
                out.push(emit::if_chain(&mut self.names, branches, otherwise, arms[0].0.span));
            }
            whistle::Stmt::While(test, body) => {
                let (span, test) = (test.span, emit::condition(self.expr(test)));
                self.loops.begin();
                let body = self.block(body);
                out.push(self.loops.finish(body, span, |body| Stmt::new(StmtKind::While(Some(test), body), span)));
            }
            whistle::Stmt::Block(block) => out.push(emit::scoped(self.block(block), block.end)),
            whistle::Stmt::Break(span) => out.extend(self.loops.break_out(&mut self.names, *span)),
            whistle::Stmt::Continue(span) => out.extend(self.loops.next_pass(&mut self.names, *span)),
            whistle::Stmt::Return(span, value) => {
                let value = value.as_ref().map_or(Expr::none(*span), |value| self.expr(value));
                out.push(Stmt::new(StmtKind::Return(value), *span));
            }
        }
    }
}
