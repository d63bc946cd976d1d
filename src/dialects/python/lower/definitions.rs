//! `def`, `lambda` and `class`.

use std::rc::Rc;

use super::scopes::ScopeKind;
use super::{Lowerer, emit, py};
use crate::dialects::python::walk::Part;
use crate::syntax::ast::*;
use crate::syntax::{Diagnostic, Span};

/// Special methods that a script's class may not define. The object model calls some only in the ways that the library's own
/// classes need, and the rest not at all, so accepting one would silently change what a script does.
const UNSUPPORTED_METHODS: [&str; 11] = [
    "__new__",
    "__del__",
    "__getattr__",
    "__getattribute__",
    "__setattr__",
    "__delattr__",
    "__get__",
    "__set__",
    "__delete__",
    "__set_name__",
    "__init_subclass__",
];

impl Lowerer<'_> {
    pub fn definition(&mut self, definition: &py::Definition, span: Span) -> Stmt {
        let py::Definition { decorators, name, header, body } = definition;
        let decorators = self.exprs(decorators);
        let value = match header {
            py::Header::Function(parameters) => self.function(name.name.clone(), parameters, Part::Block(body), span),
            py::Header::Class { bases } => self.class(&name.name, bases, body, span),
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

    /// Runs the body in line, on variables of its own, then calls `%class(name, qualified_name, bases, namespace)`.
    fn class(&mut self, name: &Name, bases: &[py::Expr], block: &[py::Stmt], span: Span) -> Expr {
        let text = |text: &str| Expr::str(text, span);
        let class = self.names.local("__class__");
        let mut body = vec![Stmt::declare(class, span)];
        let bases = self.tuple(bases, span);
        let bases = self.saved(bases, &mut body);

        self.refuse_unsupported_methods(block);
        self.enter(ScopeKind::Class(class), name.clone(), &py::Parameters::default(), Part::Block(block));
        let qualified_name = self.qualified_name();
        let statements = self.block(block);
        let scope = self.leave();
        body.extend(scope.locals.iter().map(|&local| Stmt::declare(local, span)).chain(statements));

        let module = Expr::new(ExprKind::Global("__name__".into()), span);
        let mut entries = vec![text("__module__"), module, text("__doc__"), emit::doc(block, span)];
        if !scope.annotations.is_empty() {
            let fields = scope
                .annotations
                .iter()
                .flat_map(|(field, place)| [text(field), text(&self.source.text()[place.range()])]);
            entries.extend([text("__annotations__"), Expr::call_builtin("%dict", fields.collect(), span)]);
        }
        let namespace = self.saved(Expr::call_builtin("%dict", entries, span), &mut body);
        body.extend(scope.locals.iter().map(|&local| {
            let add = emit::set_index(namespace.clone(), text(self.names.name(local)), Expr::local(local, span), span);
            emit::branch(emit::is_unset(local, span), vec![], vec![add])
        }));
        body.push(emit::set(
            class,
            Expr::call_builtin("%class", vec![text(name), text(&qualified_name), bases, namespace], span),
        ));
        Expr::block(body, Expr::local(class, span), span)
    }

    fn refuse_unsupported_methods(&mut self, block: &[py::Stmt]) {
        for statement in block {
            statement.each_part(&mut |part| match part {
                Part::Binding(name, span) if UNSUPPORTED_METHODS.contains(&&**name) && !self.source.is_library() => {
                    self.problems.push(Diagnostic::unsupported(&format!("classes that define {name}"), span));
                }
                Part::Block(nested) => self.refuse_unsupported_methods(nested),
                _ => {}
            });
        }
    }
}
