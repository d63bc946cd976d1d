//! Python's scoping rules: which variable a name means at each point of the file.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::bindings::{Bindings, Role};
use super::statements::Loop;
use super::{Lowerer, emit, py};
use crate::dialects::python::walk::Part;
use crate::dialects::python::{ORIGINAL, REDEFINED_BUILTINS};
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, Literal, Local, Name, Stmt, StmtKind, TargetKind};
use crate::syntax::operators::{CompareKind, Rules};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScopeKind {
    Module,
    Function,
    Class(ClassScope),
    /// With the name of its kind, for messages.
    Comprehension(&'static str),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ClassScope {
    /// `__class__`, the only variable of a class that its methods see.
    pub class: Local,
    /// Holds the mapping that has the body's own variables.
    pub namespace: Local,
    /// With bases or keywords, a metaclass may have put any name in that mapping.
    pub has_header: bool,
}

#[derive(Clone, Copy)]
enum Binding {
    Own(Local),
    /// In the namespace of a class.
    Field,
    Nonlocal(Local),
    Global,
}

pub struct Scope {
    pub kind: ScopeKind,
    bindings: FxHashMap<Name, Binding>,
    /// The scope's own variables: the parameters, then the rest in order of first appearance.
    pub locals: Vec<Local>,
    /// The scope's part of a qualified name, and whether such names start with it.
    title: (Name, bool),
    /// The name of the innermost class, which marks its private names.
    class_name: Option<Name>,
    /// The first positional parameter, which `super()` uses.
    pub receiver: Option<Local>,
    pub loops: Vec<Loop>,
    /// Inside an `except` block, holds the exception that was being handled before the outermost one.
    pub outer_exception: Option<Local>,
    pub is_generator: bool,
    /// Whether a method of this class names `__class__` or `super`.
    pub is_class_used: Cell<bool>,
    /// The annotated fields of a class, with the places of their annotations.
    pub annotations: Vec<(Name, Span)>,
}

enum Variable {
    Local(Local),
    /// Of a class body, whose namespace is in this local. While that lacks it, the name means the module's variable.
    Field(Local, Name),
    Global(Name),
}

impl Lowerer<'_> {
    pub fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("the module's scope is never left")
    }

    pub fn enter_module(&mut self, body: &[py::Stmt]) {
        self.enter(ScopeKind::Module, "".into(), &py::Parameters::default(), Part::Block(body));
    }

    /// Enters a scope and gives a local to each name that it binds.
    pub fn enter(&mut self, kind: ScopeKind, name: Name, parameters: &py::Parameters, body: Part) {
        let Bindings { entries, problems, .. } = Bindings::of(parameters, body);
        self.problems.extend(problems);
        self.push_scope(kind, name);
        for (name, role) in entries {
            let name = self.mangle(&name);
            let binding = match role {
                Role::Used => continue,
                Role::Nonlocal(span) => self.nonlocal(&name, span),
                Role::Global => Binding::Global,
                _ if kind == ScopeKind::Module => Binding::Global,
                _ if matches!(kind, ScopeKind::Class(_)) => Binding::Field,
                Role::Parameter => Binding::Own(self.add_local(&name)),
                Role::Assigned if self.scope().bindings.contains_key(&name) => continue,
                Role::Assigned => Binding::Own(self.add_local(&name)),
            };
            self.scope().bindings.insert(name, binding);
        }
        let scope = self.scope();
        scope.receiver = scope.locals.first().copied().filter(|_| parameters.signature.positional > 0);
    }

    pub fn enter_comprehension(&mut self, comprehension: &py::Comprehension) {
        let name = match comprehension.output {
            py::Output::List(_) => "<listcomp>",
            py::Output::Set(_) => "<setcomp>",
            py::Output::Dict(..) => "<dictcomp>",
            py::Output::Generator(_) => "<genexpr>",
        };
        self.push_scope(ScopeKind::Comprehension(comprehension.output.description()), name.into());
        comprehension.each_variable(&mut |name| {
            let name = self.mangle(name);
            if !self.scope().bindings.contains_key(&name) {
                let local = self.add_local(&name);
                self.scope().bindings.insert(name, Binding::Own(local));
            }
        });
    }

    pub fn leave(&mut self) -> Scope {
        self.scopes.pop().expect("a scope was entered")
    }

    fn push_scope(&mut self, kind: ScopeKind, name: Name) {
        let outer = self.scopes.last();
        let is_global = outer.is_some_and(|outer| matches!(outer.bindings.get(&name), Some(Binding::Global)));
        let class_name = match kind {
            ScopeKind::Class(_) => Some(name.trim_start_matches('_').into()).filter(|name: &Name| !name.is_empty()),
            _ => outer.and_then(|outer| outer.class_name.clone()),
        };
        self.scopes.push(Scope {
            kind,
            bindings: FxHashMap::default(),
            locals: Vec::new(),
            title: (name, is_global || self.scopes.len() == 1),
            class_name,
            receiver: None,
            loops: Vec::new(),
            outer_exception: None,
            is_generator: false,
            is_class_used: Cell::new(false),
            annotations: Vec::new(),
        });
    }

    fn add_local(&mut self, name: &Name) -> Local {
        let local = self.names.local(name.clone());
        self.scope().locals.push(local);
        local
    }

    fn nonlocal(&mut self, name: &Name, span: Span) -> Binding {
        let problem = match self.resolve_mangled(name.clone()) {
            Variable::Local(local) => return Binding::Nonlocal(local),
            _ if self.scopes.len() == 1 => "nonlocal declaration not allowed at module level".to_owned(),
            _ => format!("no binding for nonlocal '{name}' found"),
        };
        self.error(problem, span);
        Binding::Global
    }

    /// The qualified name of the current scope, such as `Body.advance` or `main.<locals>.step`.
    pub fn qualified_name(&self) -> Name {
        let root = self.scopes.iter().rposition(|scope| scope.title.1).unwrap_or_default();
        let mut name = self.scopes[root].title.0.to_string();
        for pair in self.scopes[root..].windows(2) {
            name += if pair[0].kind == ScopeKind::Function { ".<locals>." } else { "." };
            name += &pair[1].title.0;
        }
        name.into()
    }

    /// Inside `class C`, `__x` is spelled `_C__x`.
    pub fn mangle(&self, name: &Name) -> Name {
        match self.scopes.last().and_then(|scope| scope.class_name.as_ref()) {
            Some(class) if name.starts_with("__") && !name.ends_with("__") => format!("_{class}{name}").into(),
            _ => name.clone(),
        }
    }

    fn resolve(&self, name: &Name) -> Variable {
        self.resolve_mangled(self.mangle(name))
    }

    fn resolve_mangled(&self, name: Name) -> Variable {
        for (distance, scope) in self.scopes.iter().rev().enumerate() {
            match (scope.kind, scope.bindings.get(&name)) {
                (ScopeKind::Class(own), _) if distance > 0 && &*name == "__class__" => {
                    scope.is_class_used.set(true);
                    return Variable::Local(own.class);
                }
                (ScopeKind::Class(_), _) if distance > 0 => {}
                (ScopeKind::Class(own), Some(Binding::Field)) => return Variable::Field(own.namespace, name),
                (_, Some(&(Binding::Own(local) | Binding::Nonlocal(local)))) => return Variable::Local(local),
                (_, Some(Binding::Global)) => break,
                (_, None | Some(Binding::Field)) => {}
            }
        }
        Variable::Global(name)
    }

    /// Whether `name` is a variable of the running function, or of a comprehension within it.
    pub fn is_own_local(&self, name: &Name) -> bool {
        let name = self.mangle(name);
        let is_own = |scope: &Scope| matches!(scope.bindings.get(&name), Some(Binding::Own(_)));
        let deciding =
            self.scopes.iter().rfind(|scope| is_own(scope) || !matches!(scope.kind, ScopeKind::Comprehension(_)));
        deciding.is_some_and(is_own)
    }

    /// The name of the built-in that `value` reads, unless the file or the host gives that name another meaning.
    pub fn builtin_name<'e>(&self, value: &'e py::Expr) -> Option<&'e str> {
        let name = value.as_name()?;
        (matches!(self.resolve(name), Variable::Global(_)) && !self.is_module_variable(name)).then_some(name)
    }

    fn is_module_variable(&self, name: &str) -> bool {
        self.scopes[0].bindings.contains_key(name)
            || self.notes.declared_global.contains(name)
            || (self.is_defined)(name)
    }

    fn needs_original(&self, name: &str) -> bool {
        self.source.is_library() && REDEFINED_BUILTINS.contains(&name)
    }

    /// The built-in as this source's language defines it.
    pub fn builtin(&self, name: &str, span: Span) -> Expr {
        let prefix = if self.needs_original(name) { ORIGINAL } else { "" };
        emit::builtin(&format!("{prefix}{name}"), span)
    }

    pub fn load(&mut self, name: &Name, span: Span) -> Expr {
        let (outer, mangled) = (self.load_outside_class(name, span), self.mangle(name));
        let scope = self.scope();
        let ScopeKind::Class(ClassScope { namespace, has_header, .. }) = scope.kind else { return outer };
        match scope.bindings.get(&mangled) {
            Some(Binding::Field) => {}
            None if has_header || name.starts_with("__") => {}
            _ => return outer,
        }
        let (mut body, namespace) = (Vec::new(), Expr::local(namespace, span));
        let found = Expr::call_builtin("%field", vec![namespace.clone(), Expr::str(mangled, span)], span);
        let found = self.saved(found, &mut body);
        let is_absent = emit::compare(CompareKind::Is, found.clone(), namespace, span);
        Expr::block(body, emit::choice(is_absent, outer, found, span), span)
    }

    fn load_outside_class(&self, name: &Name, span: Span) -> Expr {
        let global = |name| Expr::new(ExprKind::Global(name), span);
        match self.resolve(name) {
            Variable::Local(local) => Expr::local(local, span),
            Variable::Field(_, name) => global(name),
            Variable::Global(name) if &*name == "__debug__" => emit::boolean(true, span),
            Variable::Global(name) if self.needs_original(&name) && !self.is_module_variable(&name) => {
                self.builtin(&name, span)
            }
            Variable::Global(name) => global(name),
        }
    }

    pub fn variable(&mut self, name: &Name, span: Span) -> TargetKind {
        if &**name == "__debug__" {
            self.error("cannot assign to __debug__", span);
        }
        match self.resolve(name) {
            Variable::Local(local) => TargetKind::Local(local),
            Variable::Field(namespace, name) => TargetKind::Index(
                Rules::Standard,
                Box::new(Expr::local(namespace, span)),
                Box::new(Expr::str(name, span)),
            ),
            Variable::Global(name) => TargetKind::Global(name),
        }
    }

    pub fn store(&mut self, py::Identifier { name, span }: &py::Identifier, value: Expr) -> Stmt {
        Stmt::assign(self.variable(name, *span), value, *span)
    }

    /// Unsets a variable. Unless `is_required`, it may be unset already.
    pub fn unbind(&mut self, name: &Name, is_required: bool, span: Span) -> Vec<Stmt> {
        match self.resolve(name) {
            Variable::Field(namespace, name) => {
                let values =
                    vec![Expr::local(namespace, span), Expr::str(name, span), emit::boolean(is_required, span)];
                vec![emit::perform("%delete_field", values, span)]
            }
            Variable::Local(local) => {
                let check = is_required.then(|| Stmt::expr(Expr::local(local, span)));
                check.into_iter().chain([emit::set(local, Expr::literal(Literal::Unset, span))]).collect()
            }
            Variable::Global(name) => {
                let filler =
                    (!is_required).then(|| Stmt::assign(TargetKind::Global(name.clone()), Expr::none(span), span));
                filler.into_iter().chain([Stmt::new(StmtKind::DeleteGlobal(name), span)]).collect()
            }
        }
    }

    /// Refuses a `:=` that would not reach a variable of the enclosing function or module.
    pub fn check_named_target(&mut self, py::Identifier { name, span }: &py::Identifier) {
        let mangled = self.mangle(name);
        for (distance, scope) in self.scopes.iter().rev().enumerate() {
            let problem = match scope.kind {
                ScopeKind::Comprehension(_) if scope.bindings.contains_key(&mangled) => {
                    format!("assignment expression cannot rebind comprehension iteration variable '{name}'")
                }
                ScopeKind::Comprehension(_) => continue,
                ScopeKind::Class(_) if distance > 0 => {
                    "assignment expression within a comprehension cannot be used in a class body".to_owned()
                }
                _ => return,
            };
            self.error(problem, *span);
            return;
        }
    }

    /// The arguments that `super()` stands for: the enclosing class and the method's first parameter.
    pub fn implicit_super_arguments(&self) -> Option<[Local; 2]> {
        let Variable::Local(class) = self.resolve_mangled("__class__".into()) else { return None };
        let method = self.scopes.iter().rfind(|scope| !matches!(scope.kind, ScopeKind::Comprehension(_)))?;
        Some([class, method.receiver?])
    }
}
