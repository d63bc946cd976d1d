//! Comprehensions and generator expressions.
//!
//! A comprehension becomes a loop in the enclosing function.

use std::rc::Rc;

use super::mappings::Mapping;
use super::{Lowerer, emit, py};
use crate::syntax::Span;
use crate::syntax::ast::*;

/// What an inlined loop goes through.
#[derive(Clone, Copy)]
pub enum Items<'a> {
    Generated(&'a py::Comprehension, &'a py::Expr),
    Mapped(&'a Mapping),
}

impl Lowerer<'_> {
    pub fn comprehension(&mut self, comprehension: &py::Comprehension, span: Span) -> Expr {
        match &comprehension.output {
            py::Output::List(item) => self.list_of(Items::Generated(comprehension, item), span),
            py::Output::Set(item) => self.set_of(Items::Generated(comprehension, item), span),
            py::Output::Generator(item) => self.generator(comprehension, item, span),
            py::Output::Dict(key, value) => {
                let empty = Expr::call_builtin("%dict", vec![], span);
                self.collect(Items::Generated(comprehension, key), empty, |this, dict, lowered| {
                    let mut body = Vec::new();
                    let key = if this.is_stable(key, &lowered) { lowered } else { this.saved(lowered, &mut body) };
                    body.push(emit::set_index(dict, key, this.expr(value), span));
                    body
                })
            }
        }
    }

    pub fn list_of(&mut self, items: Items, span: Span) -> Expr {
        self.collect(items, emit::list(vec![], span), |_, list, item| vec![emit::append(list, item)])
    }

    pub fn set_of(&mut self, items: Items, span: Span) -> Expr {
        self.collect(items, Expr::call_builtin("set", vec![], span), |_, set, item| {
            let span = item.span;
            vec![Stmt::expr(emit::call_method(set, "add", vec![item], span))]
        })
    }

    fn collect(&mut self, items: Items, empty: Expr, add: impl FnOnce(&mut Self, Expr, Expr) -> Vec<Stmt>) -> Expr {
        let (span, mut body) = (empty.span, Vec::new());
        let collection = self.saved(empty, &mut body);
        let source = self.source_of(items);
        body.extend(self.for_each(items, source, |this, item| add(this, collection.clone(), item)));
        Expr::block(body, collection, span)
    }

    /// The iterable of the outermost loop.
    pub fn source_of(&mut self, items: Items) -> Expr {
        match items {
            Items::Generated(comprehension, _) => self.iterable(comprehension.first_iterable()),
            Items::Mapped(mapping) => mapping.source(),
        }
    }

    /// The loops around `body`, which is given an expression that it must evaluate once.
    pub fn for_each(
        &mut self,
        items: Items,
        source: Expr,
        body: impl FnOnce(&mut Self, Expr) -> Vec<Stmt>,
    ) -> Vec<Stmt> {
        match items {
            Items::Generated(comprehension, item) => self.clauses(comprehension, source, |this| {
                let item = this.expr(item);
                body(this, item)
            }),
            Items::Mapped(mapping) => self.mapping_loop(mapping, source, body),
        }
    }

    /// The variables, loops and tests of a comprehension around `innermost`, which is lowered in its scope.
    fn clauses(
        &mut self,
        comprehension: &py::Comprehension,
        first_iterable: Expr,
        innermost: impl FnOnce(&mut Self) -> Vec<Stmt>,
    ) -> Vec<Stmt> {
        self.enter_comprehension(comprehension);
        let span = first_iterable.span;
        let mut first_iterable = Some(first_iterable);
        let mut body = innermost(self);
        for (position, clause) in comprehension.clauses.iter().enumerate().rev() {
            body = vec![match clause {
                py::Clause::If(test) => emit::when(self.expr(test), body),
                py::Clause::For(target, iterable) => {
                    let items = first_iterable.take_if(|_| position == 0).unwrap_or_else(|| self.iterable(iterable));
                    Stmt::new(StmtKind::For(self.target(target), items, body), iterable.span)
                }
            }];
        }
        self.leave().locals.into_iter().map(|local| Stmt::declare(local, span)).chain(body).collect()
    }

    fn generator(&mut self, comprehension: &py::Comprehension, item: &py::Expr, span: Span) -> Expr {
        let iterable = comprehension.first_iterable();
        let mut argument = self.iterable(iterable);
        // Starting the iteration now reports a value that is not iterable now. A range cannot be one, and is quicker.
        if !matches!(&*iterable.kind, py::ExprKind::Call(call) if self.builtin_name(&call.callee) == Some("range")) {
            argument = Expr::call_builtin("iter", vec![argument], iterable.span);
        }
        let parameter = self.names.local(".0");
        let mut qualified_name = Name::default();
        let body = self.clauses(comprehension, Expr::local(parameter, iterable.span), |this| {
            qualified_name = this.qualified_name();
            vec![Stmt::expr(Expr::new(ExprKind::Yield(Box::new(this.expr(item))), item.span))]
        });
        let function = Function {
            name: "<genexpr>".into(),
            qualified_name,
            params: vec![Param { local: parameter, default: None }],
            signature: Signature { positional: 1, ..Signature::default() },
            is_generator: true,
            doc: None,
            body,
            span,
        };
        Expr::call(Expr::new(ExprKind::Function(Rc::new(function)), span), vec![argument], span)
    }
}
