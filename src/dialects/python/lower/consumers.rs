//! Built-ins that use up a generator expression, a `map` or a `filter`, such as `sum`. They become loops in the enclosing
//! function, behind a test that each name still means its built-in.

use super::comprehensions::Items;
use super::{Lowerer, emit, py};
use crate::syntax::Span;
use crate::syntax::ast::*;
use crate::syntax::operators::{BinaryKind, CompareKind};

#[derive(Clone, Copy)]
enum Consumer<'a> {
    /// Its separator is a literal.
    Join(&'a py::Expr),
    Sum(Option<&'a py::Expr>),
    /// `min` or `max`, and the default.
    Extreme(&'a str, Option<&'a py::Expr>),
    /// `any` looks for a true item, and `all` for a false one.
    Search(bool),
    List,
    Set,
    /// It is simply given a list of the items.
    OfList(&'a str),
}

impl Lowerer<'_> {
    /// Lowers `call` without an iterator object, if that is possible.
    pub fn consuming_call(&mut self, call: &py::Call, span: Span) -> Option<Expr> {
        let consumer = self.consumer(call)?;
        match &*call.positional[0].kind {
            py::ExprKind::Comprehension(generator @ py::Comprehension { output: py::Output::Generator(item), .. }) => {
                let items = Items::Generated(generator, item);
                if let Consumer::Join(_) = consumer {
                    return Some(self.consume(consumer, call, items, span));
                }
                self.inlines_generators.then_some(())?;
                let inlined = self.consume(consumer, call, items, span);
                // Only another module or the host can have rebound the name. A closure here would slow the inlined loop.
                let fallback = self
                    .plain_call(call, span, |this| Expr::call_builtin("iter", vec![this.list_of(items, span)], span));
                Some(emit::choice(self.is_builtin(&call.callee, span), inlined, fallback, span))
            }
            py::ExprKind::Call(_)
                if self.inlines_generators && call.positional[1..].iter().all(|arg| self.is_inert(arg)) =>
            {
                let mut body = Vec::new();
                let mapping = self.mapping(&call.positional[0], &mut body)?;
                let inlined = self.consume(consumer, call, Items::Mapped(&mapping), span);
                let fallback = self.plain_call(call, span, |_| mapping.plain_call());
                let applies = match consumer {
                    Consumer::Join(_) => mapping.applies(),
                    _ => emit::both(self.is_builtin(&call.callee, span), mapping.applies()),
                };
                Some(Expr::block(body, emit::choice(applies, inlined, fallback, span), span))
            }
            _ => None,
        }
    }

    fn consumer<'a>(&self, call: &'a py::Call) -> Option<Consumer<'a>> {
        let (_, others) = call.positional.split_first()?;
        if let (py::ExprKind::Attribute(separator, method), [], []) = (&*call.callee.kind, others, &call.keywords[..]) {
            return (&**method == "join" && separator.as_str().is_some()).then_some(Consumer::Join(separator));
        }
        let name = self.builtin_name(&call.callee)?;
        call.keywords.iter().all(|(_, value)| self.is_inert(value)).then_some(())?;
        Some(match (name, others, call.keywords.as_slice()) {
            ("sum", [] | [_], []) => Consumer::Sum(others.first()),
            ("min" | "max", [], []) => Consumer::Extreme(name, None),
            ("min" | "max", [], [(Some(keyword), default)]) if &**keyword == "default" => {
                Consumer::Extreme(name, Some(default))
            }
            ("any" | "all", [], []) => Consumer::Search(name == "any"),
            ("list", [], []) => Consumer::List,
            ("set", [], []) => Consumer::Set,
            ("tuple", [], []) | ("sorted", [], _) => Consumer::OfList(name),
            _ => return None,
        })
    }

    /// Other arguments should be evaluated before the items. With these, nobody can tell.
    fn is_inert(&self, value: &py::Expr) -> bool {
        match &*value.kind {
            py::ExprKind::Name(name) => {
                !self.notes.volatile.contains(name) && !self.notes.declared_global.contains(name)
            }
            py::ExprKind::Lambda(parameters, _) => parameters.defaults().next().is_none(),
            py::ExprKind::Unary(_, operand) => matches!(*operand.kind, py::ExprKind::Literal(_)),
            kind => matches!(kind, py::ExprKind::Literal(_)),
        }
    }

    fn is_builtin(&mut self, callee: &py::Expr, span: Span) -> Expr {
        let name = self.builtin_name(callee).expect("it names a consumer");
        emit::compare(CompareKind::Is, self.expr(callee), self.builtin(name, span), span)
    }

    /// `call` as it was written, but for its first argument.
    fn plain_call(&mut self, call: &py::Call, span: Span, first: impl FnOnce(&mut Self) -> Expr) -> Expr {
        self.inlines_generators = false;
        let mut values = vec![first(self)];
        values.extend(self.exprs(&call.positional[1..]));
        let plain = ExprKind::Call(self.callee(&call.callee), self.arguments(values, call));
        self.inlines_generators = true;
        Expr::new(plain, span)
    }

    fn consume(&mut self, consumer: Consumer, call: &py::Call, items: Items, span: Span) -> Expr {
        match consumer {
            Consumer::Join(separator) => {
                emit::call_method(self.expr(separator), "join", vec![self.list_of(items, span)], span)
            }
            Consumer::Sum(start) => self.sum(items, start, span),
            Consumer::Extreme(name, default) => self.extreme(name, items, default, span),
            Consumer::Search(wanted) => self.search(items, wanted, span),
            Consumer::List => self.list_of(items, span),
            Consumer::Set => self.set_of(items, span),
            Consumer::OfList(name) => {
                let list = vec![self.list_of(items, span)];
                let callee = Callee::Value(Box::new(emit::builtin(name, span)));
                Expr::new(ExprKind::Call(callee, self.arguments(list, call)), span)
            }
        }
    }

    fn sum(&mut self, items: Items, start: Option<&py::Expr>, span: Span) -> Expr {
        let mut body = Vec::new();
        let mut source = self.source_of(items);
        let mut start = start.map_or(Expr::int(0, span), |start| self.expr(start));
        if !matches!(emit::as_literal(&start), Some(Literal::Int(_) | Literal::Float(_))) {
            source = self.saved(source, &mut body);
            // Summing nothing gives the start back, unless it is of a type that `sum` refuses.
            start = Expr::call(self.builtin("sum", span), vec![emit::tuple(vec![], span), start], span);
        }
        let total = self.temporary(start, &mut body);
        body.extend(self.for_each(items, source, |this, item| {
            vec![emit::set(total, Expr::binary(this.binary_op(BinaryKind::Add), Expr::local(total, span), item, span))]
        }));
        Expr::block(body, Expr::local(total, span), span)
    }

    fn extreme(&mut self, name: &str, items: Items, default: Option<&py::Expr>, span: Span) -> Expr {
        let mut body = Vec::new();
        let contest = self.start_contest(name, None, span, &mut body);
        let source = self.source_of(items);
        body.extend(self.for_each(items, source, |this, item| this.enter_contest(&contest, item)));
        let default = default.map(|default| self.expr(default));
        Expr::block(body, contest.winner(default), span)
    }

    /// The result is `wanted` as soon as an item has that truth.
    fn search(&mut self, items: Items, wanted: bool, span: Span) -> Expr {
        let mut body = Vec::new();
        let result = self.temporary(emit::boolean(!wanted, span), &mut body);
        let done = self.names.label();
        let source = self.source_of(items);
        let search = self.for_each(items, source, |_, item| {
            let found = vec![emit::set(result, emit::boolean(wanted, span)), emit::exit(done, span)];
            vec![emit::when(if wanted { item } else { emit::not(item) }, found)]
        });
        body.push(emit::labeled(done, search, span));
        Expr::block(body, Expr::local(result, span), span)
    }
}
