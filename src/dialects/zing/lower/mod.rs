//! Zing tree to shared AST.
//!
//! Invariant: Zing checks names and types as it runs, so a mistake that is already plain here, such as assigning to a
//! `let`, becomes code that fails when it is reached. Only a misplaced keyword or a clash of declarations stops the start.

mod calls;
mod elements;
mod expressions;
mod names;
mod statements;
mod types;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{self as zing, Item};
use crate::dialects::Purpose;
use crate::dialects::common::{BlockScopes, Loops, emit};
use crate::syntax::ast::{Expr, ExprKind, Local, Name, Names, Program, Stmt, StmtKind, TargetKind};
use crate::syntax::operators::Rules;
use crate::syntax::{Diagnostic, Span};
use elements::Layout;
use names::Variable;

const RULES: Rules = Rules::Custom(0);

/// What the outermost level has declared, in this source and in earlier ones.
#[derive(Clone, Default)]
pub struct Declarations {
    variables: FxHashMap<Name, Variable>,
    /// The global that holds each function.
    functions: FxHashMap<Name, Name>,
    elements: FxHashMap<Name, Rc<Layout>>,
    /// For each property's name, the latest element type to add it.
    owners: FxHashMap<Name, Rc<Layout>>,
}

pub struct Lowered {
    pub program: Program,
    pub declared: Declarations,
    pub latent_errors: Vec<Diagnostic>,
}

struct Lowerer<'a> {
    declared: Declarations,
    is_defined: &'a dyn Fn(&str) -> bool,
    names: Names,
    scopes: BlockScopes<Variable>,
    loops: Loops,
    function: Option<&'a zing::Function>,
    /// The element being built.
    this: Option<Local>,
    /// What runs before the first statement: it makes the functions, and the built-in elements that are used.
    prologue: Vec<Stmt>,
    /// The hidden globals that this source sets.
    provided: FxHashSet<Name>,
    errors: Vec<Diagnostic>,
    latent_errors: Vec<Diagnostic>,
}

pub fn lower(
    items: &[Item],
    declared: Declarations,
    purpose: Purpose,
    is_defined: &dyn Fn(&str) -> bool,
) -> Result<Lowered, Vec<Diagnostic>> {
    let mut lowerer = Lowerer {
        declared,
        is_defined,
        names: Names::default(),
        scopes: BlockScopes::default(),
        loops: Loops::default(),
        function: None,
        this: None,
        prologue: Vec::new(),
        provided: FxHashSet::default(),
        errors: Vec::new(),
        latent_errors: Vec::new(),
    };
    let statements = lowerer.outermost_level(items, purpose);
    let Lowerer { declared, names, prologue: mut body, mut errors, latent_errors, .. } = lowerer;
    if !errors.is_empty() {
        errors.sort_by_key(|error| error.span.start);
        return Err(errors);
    }
    body.extend(statements);
    Ok(Lowered { program: Program { body, names }, declared, latent_errors })
}

impl<'a> Lowerer<'a> {
    /// Functions and defaults are lowered last, since they see every outermost variable.
    fn outermost_level(&mut self, items: &'a [Item], purpose: Purpose) -> Vec<Stmt> {
        let functions = items.iter().filter_map(|item| if let Item::Function(it) = item { Some(it) } else { None });
        let mut seen = FxHashSet::default();
        for zing::Function { name, .. } in functions.clone() {
            if !seen.insert(&name.name) {
                self.refuse(format!("function '{}' is declared twice", name.name), name.span);
            }
            self.declare_function(&name.name);
        }
        let (mut out, mut elements) = (Vec::new(), Vec::new());
        for (number, item) in (1..).zip(items) {
            match item {
                Item::Statement(zing::Stmt::Expr(value)) if purpose == Purpose::Snippet && number == items.len() => {
                    out.push(Stmt::new(StmtKind::Return(self.expr(value)), value.span));
                }
                Item::Statement(stmt) => self.statement(stmt, &mut out),
                Item::Element(element) => match self.declare_element(element, &mut out) {
                    Ok(layout) => elements.push((element, layout)),
                    Err(error) => out.push(Stmt::expr(self.fail(error.message, error.span))),
                },
                Item::Function(_) => {}
            }
        }
        functions.for_each(|function| self.define_function(function));
        elements.into_iter().for_each(|(element, layout)| self.define_defaults(element, &layout));
        out
    }

    fn define_function(&mut self, function: &'a zing::Function) {
        let zing::Identifier { name, span } = &function.name;
        self.function = Some(function);
        self.scopes.open();
        let mut body = Vec::new();
        let params = function.params.iter().map(|param| self.parameter(param, name, &mut body)).collect();
        body.extend(self.block(&function.body));
        body.extend(self.absent_return(function));
        self.scopes.close();
        self.function = None;
        self.hoist(self.declared.functions[name].clone(), name, params, body, *span);
    }

    /// Makes a function before the first statement runs, and stores it in `global`.
    fn hoist(&mut self, global: Name, name: &Name, params: Vec<Local>, body: Vec<Stmt>, span: Span) {
        let function = ExprKind::Function(Rc::new(emit::plain_function(name.clone(), params, body, span)));
        self.prologue.push(Stmt::assign(TargetKind::Global(global), Expr::new(function, span), span));
    }

    /// Stops the program from starting.
    fn refuse(&mut self, message: impl Into<String>, span: Span) {
        self.errors.push(Diagnostic::syntax(message, span));
    }

    /// Code that fails when it is reached.
    fn fail(&mut self, message: String, span: Span) -> Expr {
        self.latent_errors.push(Diagnostic::syntax(&message, span));
        emit::fail(message, span)
    }

    /// `build` gets a read of `value`, which it may copy.
    fn with_value(&mut self, value: Expr, build: impl FnOnce(&mut Self, Expr) -> Expr) -> Expr {
        let (mut setup, span) = (Vec::new(), value.span);
        let held = emit::hold(&mut self.names, &mut setup, value);
        Expr::block(setup, build(self, held), span)
    }
}
