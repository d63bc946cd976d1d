//! Comprehensions and generator expressions.
//!
//! A comprehension becomes a loop in the enclosing function. So does a generator expression that goes straight into a
//! built-in such as `sum`, behind a test that the name still means that built-in.

use std::rc::Rc;

use super::{Lowerer, emit, py};
use crate::syntax::Span;
use crate::syntax::ast::*;
use crate::syntax::operators::{BinaryKind, CompareKind};

/// A call of a built-in on a generator expression.
struct Consumer<'a> {
    name: &'a str,
    call: &'a py::Call,
    generator: &'a py::Comprehension,
    item: &'a py::Expr,
    span: Span,
}

impl Lowerer<'_> {
    pub fn comprehension(&mut self, comprehension: &py::Comprehension, span: Span) -> Expr {
        match &comprehension.output {
            py::Output::List(item) => self.list_of(comprehension, item, span),
            py::Output::Set(item) => self.set_of(comprehension, item, span),
            py::Output::Generator(item) => self.generator(comprehension, item, span),
            py::Output::Dict(key, value) => {
                self.collect(comprehension, Expr::call_builtin("%dict", vec![], span), |this, dict| {
                    let mut body = Vec::new();
                    let key = this.reusable(key, &mut body);
                    body.push(emit::set_index(dict, key, this.expr(value), span));
                    body
                })
            }
        }
    }

    fn list_of(&mut self, comprehension: &py::Comprehension, item: &py::Expr, span: Span) -> Expr {
        self.collect(comprehension, emit::list(vec![], span), |this, list| vec![emit::append(list, this.expr(item))])
    }

    fn set_of(&mut self, comprehension: &py::Comprehension, item: &py::Expr, span: Span) -> Expr {
        self.collect(comprehension, Expr::call_builtin("set", vec![], span), |this, set| {
            vec![Stmt::expr(emit::call_method(set, "add", vec![this.expr(item)], item.span))]
        })
    }

    fn collect(
        &mut self,
        comprehension: &py::Comprehension,
        empty: Expr,
        add: impl FnOnce(&mut Self, Expr) -> Vec<Stmt>,
    ) -> Expr {
        let (span, mut body) = (empty.span, Vec::new());
        let collection = self.saved(empty, &mut body);
        let first = self.iterable(comprehension.first_iterable());
        body.extend(self.clauses(comprehension, first, |this| add(this, collection.clone())));
        Expr::block(body, collection, span)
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

    /// Lowers `call` without a generator, if it passes a generator expression to a built-in that uses it up.
    pub fn inlined_generator_call(&mut self, call: &py::Call, span: Span) -> Option<Expr> {
        let py::ExprKind::Comprehension(generator) = &*call.positional.first()?.kind else { return None };
        let py::Output::Generator(item) = &generator.output else { return None };
        if let (py::ExprKind::Attribute(separator, method), [_], []) =
            (&*call.callee.kind, call.positional.as_slice(), call.keywords.as_slice())
            && &**method == "join"
            && separator.as_str().is_some()
        {
            return Some(emit::call_method(
                self.expr(separator),
                "join",
                vec![self.list_of(generator, item, span)],
                span,
            ));
        }
        let name = self.builtin_name(&call.callee).filter(|_| self.inlines_generators)?;
        let inlined = self.consume(&Consumer { name, call, generator, item, span })?;

        // Only another module or the host can have rebound the name. A closure here would slow the inlined loop.
        self.inlines_generators = false;
        let mut values = vec![Expr::call_builtin("iter", vec![self.list_of(generator, item, span)], span)];
        values.extend(self.exprs(&call.positional[1..]));
        let fallback = ExprKind::Call(Callee::Value(Box::new(self.expr(&call.callee))), self.arguments(values, call));
        self.inlines_generators = true;

        let is_builtin = emit::compare(CompareKind::Is, self.expr(&call.callee), self.builtin(name, span), span);
        Some(emit::choice(is_builtin, inlined, Expr::new(fallback, span), span))
    }

    fn consume(&mut self, consumer: &Consumer) -> Option<Expr> {
        let &Consumer { name, call, generator, item, span } = consumer;
        // Other arguments should be evaluated before the items. With these, nobody can tell.
        let is_inert = |value: &py::Expr| match &*value.kind {
            py::ExprKind::Name(name) => {
                !self.notes.volatile.contains(name) && !self.notes.declared_global.contains(name)
            }
            py::ExprKind::Lambda(parameters, _) => parameters.defaults().next().is_none(),
            py::ExprKind::Unary(_, operand) => matches!(*operand.kind, py::ExprKind::Literal(_)),
            kind => matches!(kind, py::ExprKind::Literal(_)),
        };
        if !call.keywords.iter().all(|(_, value)| is_inert(value)) {
            return None;
        }
        Some(match (name, &call.positional[1..], call.keywords.as_slice()) {
            ("sum", [] | [_], []) => self.sum(consumer),
            ("min" | "max", [], []) => self.extreme(consumer, None),
            ("min" | "max", [], [(Some(keyword), default)]) if &**keyword == "default" => {
                self.extreme(consumer, Some(default))
            }
            ("any" | "all", [], []) => self.search(consumer, name == "any"),
            ("list", [], []) => self.list_of(generator, item, span),
            ("set", [], []) => self.set_of(generator, item, span),
            ("tuple", [], []) | ("sorted", [], _) => {
                let items = vec![self.list_of(generator, item, span)];
                Expr::new(
                    ExprKind::Call(Callee::Value(Box::new(emit::builtin(name, span))), self.arguments(items, call)),
                    span,
                )
            }
            _ => return None,
        })
    }

    fn sum(&mut self, &Consumer { call, generator, item, span, .. }: &Consumer) -> Expr {
        let mut body = Vec::new();
        let mut first = self.iterable(generator.first_iterable());
        let mut start = call.positional.get(1).map_or(Expr::int(0, span), |start| self.expr(start));
        if !matches!(emit::as_literal(&start), Some(Literal::Int(_) | Literal::Float(_))) {
            first = self.saved(first, &mut body);
            // Summing nothing gives the start back, unless it is of a type that `sum` refuses.
            start = Expr::call(self.builtin("sum", span), vec![emit::tuple(vec![], span), start], span);
        }
        let total = self.temporary(start, &mut body);
        body.extend(self.clauses(generator, first, |this| {
            let add = this.binary_op(BinaryKind::Add);
            vec![emit::set(total, Expr::binary(add, Expr::local(total, span), this.expr(item), span))]
        }));
        Expr::block(body, Expr::local(total, span), span)
    }

    fn extreme(
        &mut self,
        &Consumer { name, generator, item, span, .. }: &Consumer,
        default: Option<&py::Expr>,
    ) -> Expr {
        let mut body = Vec::new();
        let contest = self.start_contest(name, None, span, &mut body);
        let first = self.iterable(generator.first_iterable());
        body.extend(self.clauses(generator, first, |this| {
            let item = this.expr(item);
            this.enter_contest(&contest, item)
        }));
        let default = default.map(|default| self.expr(default));
        Expr::block(body, contest.winner(default), span)
    }

    /// `any` and `all`: the result is `wanted` as soon as an item has that truth.
    fn search(&mut self, &Consumer { generator, item, span, .. }: &Consumer, wanted: bool) -> Expr {
        let mut body = Vec::new();
        let result = self.temporary(emit::boolean(!wanted, span), &mut body);
        let done = self.names.label();
        let first = self.iterable(generator.first_iterable());
        let search = self.clauses(generator, first, |this| {
            let item = this.expr(item);
            let found = vec![emit::set(result, emit::boolean(wanted, span)), emit::exit(done, span)];
            vec![emit::when(if wanted { item } else { emit::not(item) }, found)]
        });
        body.push(emit::labeled(done, search, span));
        Expr::block(body, Expr::local(result, span), span)
    }
}
