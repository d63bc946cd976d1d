//! Finds the names that one scope binds or declares, without looking into the scopes nested in it.

use rustc_hash::FxHashMap;

use super::py::{self, ExprKind, StmtKind};
use crate::dialects::common::with_stack;
use crate::dialects::python::walk::Part;
use crate::syntax::ast::Name;
use crate::syntax::{Diagnostic, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Only read, so far.
    Used,
    Parameter,
    Assigned,
    Global,
    Nonlocal(Span),
}

#[derive(Default)]
pub struct Bindings {
    /// In order of first appearance.
    pub entries: Vec<(Name, Role)>,
    pub problems: Vec<Diagnostic>,
    positions: FxHashMap<Name, usize>,
}

impl Bindings {
    pub fn of(parameters: &py::Parameters, body: Part) -> Self {
        let mut bindings = Self::default();
        for (parameter, _) in &parameters.list {
            *bindings.role(&parameter.name) = Role::Parameter;
        }
        bindings.part(body);
        bindings
    }

    fn role(&mut self, name: &Name) -> &mut Role {
        let position = *self.positions.entry(name.clone()).or_insert_with(|| {
            self.entries.push((name.clone(), Role::Used));
            self.entries.len() - 1
        });
        &mut self.entries[position].1
    }

    fn part(&mut self, part: Part) {
        match part {
            Part::Value(value) => self.expression(value, false),
            Part::Binding(name, _) => self.bind(name),
            Part::Block(block) => with_stack(|| block.iter().for_each(|statement| self.statement(statement))),
        }
    }

    fn bind(&mut self, name: &Name) {
        let role = self.role(name);
        if *role == Role::Used {
            *role = Role::Assigned;
        }
    }

    fn statement(&mut self, statement: &py::Stmt) {
        match &statement.kind {
            StmtKind::Global(names) => names.iter().for_each(|name| self.declare(name, Role::Global, "global")),
            StmtKind::Nonlocal(names) => {
                names.iter().for_each(|name| self.declare(name, Role::Nonlocal(name.span), "nonlocal"))
            }
            _ => statement.each_part(&mut |part| self.part(part)),
        }
    }

    fn declare(&mut self, py::Identifier { name, span }: &py::Identifier, role: Role, keyword: &str) {
        let is_new = !self.positions.contains_key(name);
        let problem = match (std::mem::replace(self.role(name), role), role) {
            _ if is_new => return,
            (Role::Global, Role::Global) | (Role::Nonlocal(_), Role::Nonlocal(_)) => return,
            (Role::Global | Role::Nonlocal(_), _) => "nonlocal and global".to_owned(),
            (Role::Parameter, _) => format!("parameter and {keyword}"),
            (Role::Used, _) => format!("used prior to {keyword} declaration"),
            (Role::Assigned, _) => format!("assigned to before {keyword} declaration"),
        };
        self.problems.push(Diagnostic::syntax(format!("name '{name}' is {problem}"), *span));
    }

    /// Inside a comprehension, only `:=` touches this scope.
    fn expression(&mut self, value: &py::Expr, in_comprehension: bool) {
        with_stack(|| match &*value.kind {
            ExprKind::Name(name) if !in_comprehension => _ = self.role(name),
            ExprKind::Named(target, value) => {
                self.expression(value, in_comprehension);
                self.bind(&target.name);
            }
            ExprKind::Lambda(parameters, _) => {
                parameters.defaults().for_each(|default| self.expression(default, in_comprehension));
            }
            kind => {
                let in_comprehension = in_comprehension || matches!(kind, ExprKind::Comprehension(_));
                kind.each_child(&mut |child| self.expression(child, in_comprehension));
            }
        });
    }
}
