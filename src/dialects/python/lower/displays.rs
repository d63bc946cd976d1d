//! List, tuple, set and dict displays.

use super::{Lowerer, emit, py};
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, Name, Stmt, TargetKind};

/// A longer dict display is built in parts, so that it needs only so many registers.
const MAX_ENTRIES_PER_CALL: usize = 64;

/// From this size, CPython fills a set of constants from a frozen one, which affects the order of iteration.
const MIN_COPIED_SET: usize = 3;

impl Lowerer<'_> {
    pub fn list(&mut self, items: &[py::Expr], span: Span) -> Expr {
        let (plain, rest) = split_at_star(items);
        let start = emit::list(self.exprs(plain), span);
        self.extended(start, rest, emit::append, |list, items| emit::perform("%extend", vec![list, items], span))
    }

    pub fn tuple(&mut self, items: &[py::Expr], span: Span) -> Expr {
        if items.iter().any(py::Expr::is_starred) {
            return Expr::call_builtin("tuple", vec![self.list(items, span)], span);
        }
        emit::tuple(self.exprs(items), span)
    }

    pub fn set(&mut self, items: &[py::Expr], span: Span) -> Expr {
        let (plain, rest) = split_at_star(items);
        let mut members = emit::tuple(self.exprs(plain), span);
        if rest.is_empty() && plain.len() >= MIN_COPIED_SET && emit::as_literal(&members).is_some() {
            members = self.constant_set(members);
        }
        let method = |name| move |set, item| Stmt::expr(emit::call_method(set, name, vec![item], span));
        self.extended(Expr::call_builtin("set", vec![members], span), rest, method("add"), method("update"))
    }

    pub fn dict(&mut self, items: &[py::DictItem], span: Span) -> Expr {
        let is_pair = |item: &py::DictItem| matches!(item, py::DictItem::Pair(..));
        let runs = items.chunk_by(|first, second| is_pair(first) && is_pair(second));
        let mut parts = runs.flat_map(|run| run.chunks(MAX_ENTRIES_PER_CALL)).peekable();
        let start = self.entries(parts.next_if(|part| is_pair(&part[0])).unwrap_or_default(), span);
        if parts.peek().is_none() {
            return start;
        }
        let mut body = Vec::new();
        let dict = self.saved(start, &mut body);
        body.extend(parts.map(|part| emit::perform("%merge", vec![dict.clone(), self.entries(part, span)], span)));
        Expr::block(body, dict, span)
    }

    /// The mapping for a run of pairs, or for a single `**mapping`.
    fn entries(&mut self, items: &[py::DictItem], span: Span) -> Expr {
        let mut values = Vec::with_capacity(items.len() * 2);
        for item in items {
            match item {
                py::DictItem::Pair(key, value) => values.extend([self.expr(key), self.expr(value)]),
                py::DictItem::Spread(mapping) => return self.expr(mapping),
            }
        }
        Expr::call_builtin("%dict", values, span)
    }

    /// Lowers what is only iterated over or searched, so that a display of constants need not be built each time.
    pub fn iterable(&mut self, value: &py::Expr) -> Expr {
        match &*value.kind {
            py::ExprKind::List(items) => match self.list(items, value.span) {
                Expr { kind: ExprKind::List(items), span } => emit::tuple(items, span),
                built => built,
            },
            py::ExprKind::Set(items) if !items.iter().any(py::Expr::is_starred) => {
                let members = self.tuple(items, value.span);
                match emit::as_literal(&members) {
                    Some(_) => self.constant_set(members),
                    None => Expr::call_builtin("set", vec![members], value.span),
                }
            }
            _ => self.expr(value),
        }
    }

    /// A frozen set of the constant tuple `members`, made once and kept in a variable that no script can name.
    fn constant_set(&mut self, members: Expr) -> Expr {
        let span = members.span;
        *self.hidden_globals += 1;
        let name: Name = format!("_constant set {}", self.hidden_globals).into();
        // CPython builds the set twice, the second time in the order of the first.
        let build = |items, name| Expr::call_builtin(name, vec![items], span);
        let set = ["frozenset", "tuple", "frozenset"].into_iter().fold(members, build);
        self.prologue.push(Stmt::assign(TargetKind::Global(name.clone()), set, span));
        Expr::new(ExprKind::Global(name), span)
    }

    /// Adds `items`, the part of a display from its first `*iterable`, to the collection `start`.
    fn extended(
        &mut self,
        start: Expr,
        items: &[py::Expr],
        add: impl Fn(Expr, Expr) -> Stmt,
        add_all: impl Fn(Expr, Expr) -> Stmt,
    ) -> Expr {
        if items.is_empty() {
            return start;
        }
        let (span, mut body) = (start.span, Vec::new());
        let collection = self.saved(start, &mut body);
        body.extend(items.iter().map(|item| match &*item.kind {
            py::ExprKind::Starred(iterable) => add_all(collection.clone(), self.expr(iterable)),
            _ => add(collection.clone(), self.expr(item)),
        }));
        Expr::block(body, collection, span)
    }
}

fn split_at_star(items: &[py::Expr]) -> (&[py::Expr], &[py::Expr]) {
    items.split_at(items.iter().position(py::Expr::is_starred).unwrap_or(items.len()))
}
