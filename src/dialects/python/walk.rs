//! Lists the direct parts of a node of the Python tree, for passes that care about few kinds of node.

use super::tree::*;
use crate::syntax::Span;
use crate::syntax::ast::Name;

#[derive(Clone, Copy)]
pub enum Part<'a> {
    /// An expression that is evaluated.
    Value(&'a Expr),
    /// A variable that is assigned or deleted.
    Binding(&'a Name, Span),
    Block(&'a [Stmt]),
}

impl Stmt {
    /// Visits what runs in the statement's own scope, which leaves out the body of a definition.
    pub fn each_part(&self, visit: &mut dyn FnMut(Part)) {
        let mut values = |first: Option<&Expr>, second: Option<&Expr>| {
            first.into_iter().chain(second).for_each(|value| visit(Part::Value(value)));
        };
        match &self.kind {
            StmtKind::Pass | StmtKind::Break | StmtKind::Continue | StmtKind::Reraise => {}
            StmtKind::Global(_) | StmtKind::Nonlocal(_) | StmtKind::ImportFrom(_, None) => {}
            StmtKind::Expr(value) => values(Some(value), None),
            StmtKind::Return(value) => values(value.as_ref(), None),
            StmtKind::Raise(first, second) | StmtKind::Assert(first, second) => values(Some(first), second.as_ref()),
            StmtKind::Assign(targets, value) => {
                values(Some(value), None);
                targets.iter().for_each(|target| target.each_target_part(visit));
            }
            StmtKind::Augmented(target, _, value) => {
                values(Some(value), None);
                target.each_target_part(visit);
            }
            StmtKind::Annotated { target, value, .. } => {
                values(value.as_ref(), None);
                target.each_target_part(visit);
            }
            StmtKind::Delete(target) => target.each_target_part(visit),
            StmtKind::Import(aliases) | StmtKind::ImportFrom(_, Some(aliases)) => {
                aliases.iter().for_each(|alias| visit(alias.variable().as_part()));
            }
            StmtKind::If(branches, otherwise) => {
                branches.iter().for_each(|branch| branch.each_part(visit));
                visit(Part::Block(otherwise));
            }
            StmtKind::While(branch, otherwise) => {
                branch.each_part(visit);
                visit(Part::Block(otherwise));
            }
            StmtKind::For { target, iterable, body, otherwise } => {
                target.each_target_part(visit);
                [Part::Value(iterable), Part::Block(body), Part::Block(otherwise)].into_iter().for_each(visit);
            }
            StmtKind::Try(parts) => {
                visit(Part::Block(&parts.body));
                for handler in &parts.handlers {
                    handler.class.iter().for_each(|class| visit(Part::Value(class)));
                    handler.name.iter().for_each(|name| visit(name.as_part()));
                    visit(Part::Block(&handler.body));
                }
                visit(Part::Block(&parts.otherwise));
                visit(Part::Block(&parts.cleanup));
            }
            StmtKind::With(items, body) => {
                for item in items {
                    visit(Part::Value(&item.manager));
                    item.target.iter().for_each(|target| target.each_target_part(visit));
                }
                visit(Part::Block(body));
            }
            StmtKind::Match(subject, cases) => {
                values(Some(subject), None);
                for case in cases {
                    case.pattern.each_part(visit);
                    case.guard.iter().for_each(|guard| visit(Part::Value(guard)));
                    visit(Part::Block(&case.body));
                }
            }
            StmtKind::Define(definition) => {
                definition.decorators.iter().for_each(|decorator| visit(Part::Value(decorator)));
                match &definition.header {
                    Header::Function(parameters) => parameters.defaults().for_each(|value| visit(Part::Value(value))),
                    Header::Class { bases, keywords } => {
                        bases
                            .iter()
                            .chain(keywords.iter().map(|(_, value)| value))
                            .for_each(|value| visit(Part::Value(value)));
                    }
                }
                visit(definition.name.as_part());
            }
        }
    }
}

impl Identifier {
    fn as_part(&self) -> Part<'_> {
        Part::Binding(&self.name, self.span)
    }
}

impl Branch {
    fn each_part(&self, visit: &mut dyn FnMut(Part)) {
        visit(Part::Value(&self.test));
        visit(Part::Block(&self.body));
    }
}

impl Parameters {
    pub fn defaults(&self) -> impl Iterator<Item = &Expr> {
        self.list.iter().filter_map(|(_, default)| default.as_ref())
    }
}

impl Pattern {
    /// Visits the parts of nested patterns too. Brackets limit their depth.
    pub fn each_part(&self, visit: &mut dyn FnMut(Part)) {
        match &self.kind {
            PatternKind::Wildcard => {}
            PatternKind::Value(value) => visit(Part::Value(value)),
            PatternKind::Named(inner, name) => {
                inner.each_part(visit);
                visit(name.as_part());
            }
            PatternKind::Star(name) => name.iter().for_each(|name| visit(name.as_part())),
            PatternKind::Alternatives(items) | PatternKind::Sequence(items) => {
                items.iter().for_each(|item| item.each_part(visit));
            }
            PatternKind::Mapping { keys, values, rest } => {
                keys.iter().for_each(|key| visit(Part::Value(key)));
                values.iter().for_each(|value| value.each_part(visit));
                rest.iter().for_each(|name| visit(name.as_part()));
            }
            PatternKind::Class { class, arguments, .. } => {
                visit(Part::Value(class));
                arguments.iter().for_each(|argument| argument.each_part(visit));
            }
        }
    }
}

impl Expr {
    /// Visits the parts of an expression that is assigned to, nested ones too.
    pub fn each_target_part(&self, visit: &mut dyn FnMut(Part)) {
        match &*self.kind {
            ExprKind::Name(name) => visit(Part::Binding(name, self.span)),
            ExprKind::List(items) | ExprKind::Tuple(items) => {
                items.iter().for_each(|item| item.each_target_part(visit))
            }
            ExprKind::Starred(inner) => inner.each_target_part(visit),
            _ => visit(Part::Value(self)),
        }
    }
}

impl ExprKind {
    /// Visits every subexpression, including those of a lambda or comprehension, which run in another scope.
    pub fn each_child(&self, visit: &mut dyn FnMut(&Expr)) {
        match self {
            Self::Literal(_) | Self::Name(_) | Self::Yield(None) => {}
            Self::Unary(_, only)
            | Self::Not(only)
            | Self::Named(_, only)
            | Self::Starred(only)
            | Self::Attribute(only, _)
            | Self::Yield(Some(only))
            | Self::YieldFrom(only) => visit(only),
            Self::Binary(_, lhs, rhs) | Self::And(lhs, rhs) | Self::Or(lhs, rhs) | Self::Subscript(lhs, rhs) => {
                [lhs, rhs].into_iter().for_each(visit);
            }
            Self::Interpolation(items) | Self::List(items) | Self::Tuple(items) | Self::Set(items) => {
                items.iter().for_each(visit);
            }
            Self::Field { value, spec, .. } => [value].into_iter().chain(spec).for_each(visit),
            Self::Comparison(first, links) => {
                [first].into_iter().chain(links.iter().map(|link| &link.1)).for_each(visit)
            }
            Self::Conditional { test, then, otherwise } => [test, then, otherwise].into_iter().for_each(visit),
            Self::Lambda(parameters, body) => parameters.defaults().chain([body]).for_each(visit),
            Self::Slice(bounds) => bounds.iter().flatten().for_each(visit),
            Self::Call(Call { callee, positional, keywords }) => {
                [callee].into_iter().chain(positional).chain(keywords.iter().map(|keyword| &keyword.1)).for_each(visit);
            }
            Self::Dict(items) => {
                for item in items {
                    match item {
                        DictItem::Pair(key, value) => [key, value].into_iter().for_each(&mut *visit),
                        DictItem::Spread(mapping) => visit(mapping),
                    }
                }
            }
            Self::Comprehension(Comprehension { output, clauses }) => {
                for clause in clauses {
                    match clause {
                        Clause::For(target, iterable) => [iterable, target].into_iter().for_each(&mut *visit),
                        Clause::If(test) => visit(test),
                    }
                }
                match output {
                    Output::List(item) | Output::Set(item) | Output::Generator(item) => visit(item),
                    Output::Dict(key, value) => [key, value].into_iter().for_each(visit),
                }
            }
        }
    }
}

impl Comprehension {
    /// Visits the variables that its `for` clauses assign.
    pub fn each_variable(&self, visit: &mut dyn FnMut(&Name)) {
        for clause in &self.clauses {
            let Clause::For(target, _) = clause else { continue };
            target.each_target_part(&mut |part| {
                if let Part::Binding(name, _) = part {
                    visit(name);
                }
            });
        }
    }
}
