//! Lists what a file needs from outside itself, so that missing modules and built-ins can be reported without running it.
//!
//! Invariant: no false alarms. Scopes are ignored, so a name that the file binds in more than one way is left out.

use rustc_hash::FxHashMap;

use super::Flavour;
use super::parse::parse;
use super::tree::*;
use super::walk::Part;
use crate::dialects::common::with_stack;
use crate::syntax::ast::Name;
use crate::syntax::{Source, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dependency {
    pub need: Need,
    pub span: Span,
    /// It stands in the body of a `try` with handlers, so the script may cope without it.
    pub is_guarded: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Need {
    Module(Name),
    /// `from module import member`, or `module.member` after an import.
    Member {
        module: Name,
        member: Name,
    },
    /// `from module import *`
    Everything(Name),
    /// A name that is read but bound nowhere: a built-in, a mistake, or something that `import *` brings.
    Builtin(Name),
}

/// The dependencies in the order of the text; none if it does not parse.
pub fn survey(source: &Source, flavour: Flavour) -> Vec<Dependency> {
    let Ok(module) = parse(source.text(), flavour.ladder) else { return Vec::new() };
    let mut survey = Survey::default();
    survey.part(Part::Block(&module.body));
    let Survey { bindings, mut found, reads, .. } = survey;
    found.extend(reads.into_iter().filter_map(|Read { name, attribute, span, is_guarded }| {
        let need = match (bindings.get(&name), attribute) {
            (None, None) => Need::Builtin(name),
            (Some(Some(module)), Some(member)) => Need::Member { module: module.clone(), member },
            _ => return None,
        };
        Some(Dependency { need, span, is_guarded })
    }));
    found.sort_by_key(|dependency| dependency.span.start);
    found
}

/// `name` or `name.attribute`.
struct Read {
    name: Name,
    attribute: Option<Name>,
    span: Span,
    is_guarded: bool,
}

#[derive(Default)]
struct Survey {
    /// Each name that the file binds, with the module that it stands for if it is never anything else.
    bindings: FxHashMap<Name, Option<Name>>,
    found: Vec<Dependency>,
    reads: Vec<Read>,
    is_guarded: bool,
}

impl Survey {
    fn part(&mut self, part: Part) {
        with_stack(|| match part {
            Part::Value(value) => self.expression(value),
            Part::Binding(name, _) => self.bind(name, None),
            Part::Block(block) => block.iter().for_each(|statement| self.statement(statement)),
        });
    }

    fn bind(&mut self, name: &Name, module: Option<&Name>) {
        let known = self.bindings.entry(name.clone()).or_insert_with(|| module.cloned());
        known.take_if(|known| Some(&*known) != module);
    }

    fn bind_parameters(&mut self, parameters: &Parameters) {
        parameters.list.iter().for_each(|(parameter, _)| self.bind(&parameter.name, None));
    }

    fn need(&mut self, need: Need, span: Span) {
        self.found.push(Dependency { need, span, is_guarded: self.is_guarded });
    }

    fn statement(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Import(aliases) => {
                for alias in aliases {
                    let variable = alias.variable().name;
                    self.bind(&variable, Some(if alias.rename.is_some() { &alias.name.name } else { &variable }));
                    self.need(Need::Module(alias.name.name.clone()), alias.name.span);
                }
                return;
            }
            StmtKind::ImportFrom(module, members) if &*module.name != "__future__" => {
                self.need(Need::Module(module.name.clone()), module.span);
                if members.is_none() {
                    self.need(Need::Everything(module.name.clone()), module.span);
                }
                for Alias { name: member, .. } in members.iter().flatten() {
                    self.need(Need::Member { module: module.name.clone(), member: member.name.clone() }, member.span);
                }
            }
            StmtKind::Define(definition) => {
                if let Header::Function(parameters) = &definition.header {
                    self.bind_parameters(parameters);
                }
                self.part(Part::Block(&definition.body));
            }
            _ => {}
        }
        // The first part of a `try` is its body.
        let mut guards_next = matches!(&statement.kind, StmtKind::Try(parts) if !parts.handlers.is_empty());
        let was_guarded = self.is_guarded;
        statement.each_part(&mut |part| {
            self.is_guarded |= std::mem::take(&mut guards_next);
            self.part(part);
            self.is_guarded = was_guarded;
        });
    }

    fn expression(&mut self, value: &Expr) {
        let read = |name: &Name, attribute| Read {
            name: name.clone(),
            attribute,
            span: value.span,
            is_guarded: self.is_guarded,
        };
        match &*value.kind {
            ExprKind::Name(name) => self.reads.push(read(name, None)),
            ExprKind::Attribute(object, attribute) => {
                self.reads.extend(object.as_name().map(|name| read(name, Some(attribute.clone()))));
            }
            ExprKind::Named(target, _) => self.bind(&target.name, None),
            ExprKind::Lambda(parameters, _) => self.bind_parameters(parameters),
            ExprKind::Comprehension(comprehension) => comprehension.each_variable(&mut |name| self.bind(name, None)),
            _ => {}
        }
        value.kind.each_child(&mut |child| self.part(Part::Value(child)));
    }
}
