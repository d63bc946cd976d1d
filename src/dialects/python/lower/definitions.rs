//! `def`, `lambda` and `class`.

use std::rc::Rc;

use super::scopes::{ClassScope, ScopeKind};
use super::{Lowerer, emit, py};
use crate::dialects::python::walk::Part;
use crate::syntax::ast::*;
use crate::syntax::{Diagnostic, Span};

impl Lowerer<'_> {
    pub fn definition(&mut self, definition: &py::Definition, span: Span) -> Stmt {
        let py::Definition { decorators, name, header, body } = definition;
        let decorators = self.exprs(decorators);
        let value = match header {
            py::Header::Function(parameters) => self.function(name.name.clone(), parameters, Part::Block(body), span),
            py::Header::Class { bases, keywords } => self.class(&name.name, bases, keywords, body, span),
        };
        let decorated = decorators.into_iter().rfold(value, |value, decorator| {
            let span = decorator.span;
            Expr::call(decorator, vec![value], span)
        });
        self.store(name, decorated)
    }

    pub fn lambda(&mut self, parameters: &py::Parameters, body: &py::Expr, span: Span) -> Expr {
        self.function("<lambda>".into(), parameters, Part::Value(body), span)
    }

    fn function(&mut self, name: Name, parameters: &py::Parameters, code: Part, span: Span) -> Expr {
        let defaults: Vec<_> =
            parameters.list.iter().map(|(_, default)| default.as_ref().map(|default| self.expr(default))).collect();
        self.enter(ScopeKind::Function, name.clone(), parameters, code);
        let qualified_name = self.qualified_name();
        let (doc, statements) = match code {
            Part::Block(block) => (py::docstring(block).cloned(), self.block(block)),
            Part::Value(value) => (None, vec![Stmt::new(StmtKind::Return(self.expr(value)), value.span)]),
            Part::Binding(..) => unreachable!("a body is a block or an expression"),
        };
        let scope = self.leave();
        let mut locals = scope.locals.into_iter();
        let params = defaults.into_iter().zip(&mut locals).map(|(default, local)| Param { local, default }).collect();
        let body = locals.map(|local| Stmt::declare(local, span)).chain(statements).collect();
        let (signature, is_generator) = (parameters.signature, scope.is_generator);
        let function = Function { name, qualified_name, params, signature, is_generator, doc, body, span };
        Expr::new(ExprKind::Function(Rc::new(function)), span)
    }

    /// `%prepare(name, bases..., keywords)` gives a header that starts with the namespace. The body fills that, in line, and
    /// `%class(header)` gives the class.
    fn class(
        &mut self,
        name: &Name,
        bases: &[py::Expr],
        keywords: &[(Option<Name>, py::Expr)],
        block: &[py::Stmt],
        span: Span,
    ) -> Expr {
        let text = |text: &str| Expr::str(text, span);
        let class = self.names.local("__class__");
        let mut body = vec![Stmt::declare(class, span)];
        let mut values = vec![text(name), self.tuple(bases, span)];
        if !keywords.is_empty() {
            let mut gathering = vec![emit::builtin("dict", span), emit::tuple(Vec::new(), span)];
            gathering.extend(self.keyword_mappings(keywords, span));
            values.push(Expr::call_builtin("%apply", gathering, span));
        }
        let header = self.saved(Expr::call_builtin("%prepare", values, span), &mut body);
        let first = emit::index(header.clone(), Expr::literal(Literal::Int(0), span), span);
        let namespace = self.temporary(first, &mut body);
        let entry = |key: &str, value| emit::set_index(Expr::local(namespace, span), text(key), value, span);

        self.refuse_finalizer(block);
        let kind = ScopeKind::Class(ClassScope { class, namespace, has_header: bases.len() + keywords.len() > 0 });
        self.enter(kind, name.clone(), &py::Parameters::default(), Part::Block(block));
        let qualified_name = self.qualified_name();
        let statements = self.block(block);
        let scope = self.leave();

        body.extend([
            entry("__module__", emit::global("__name__", span)),
            entry("__qualname__", text(&qualified_name)),
        ]);
        if !scope.annotations.is_empty() {
            let fields = scope
                .annotations
                .iter()
                .flat_map(|(field, place)| [text(field), text(&self.source.text()[place.range()])]);
            body.push(entry("__annotations__", Expr::call_builtin("%dict", fields.collect(), span)));
        }
        body.extend(py::docstring(block).map(|doc| entry("__doc__", text(doc))));
        body.extend(statements);
        let made = Expr::call_builtin("%class", vec![header], span);
        if !scope.is_class_used.get() {
            return Expr::block(body, made, span);
        }
        // The methods may run before the metaclass returns, so it is given the means to set their variable.
        let param = self.names.local("cls");
        let fill = vec![emit::set(class, Expr::local(param, span))];
        let fill = emit::plain_function("<class cell>".into(), vec![param], fill, span);
        body.push(entry("__classcell__", Expr::new(ExprKind::Function(Rc::new(fill)), span)));
        Expr::block(body, made, span)
    }

    /// Nothing would call it, so accepting it would silently change what a script does.
    fn refuse_finalizer(&mut self, block: &[py::Stmt]) {
        for statement in block {
            statement.each_part(&mut |part| match part {
                Part::Binding(name, span) if &**name == "__del__" => {
                    self.problems.push(Diagnostic::unsupported("classes that define __del__", span));
                }
                Part::Block(nested) => self.refuse_finalizer(nested),
                _ => {}
            });
        }
    }
}
