//! Lists what a file needs from outside itself, so that missing modules and built-ins can be reported without running it.
//!
//! Invariant: no false alarms. Scopes are ignored, so a name that the file binds in more than one way is left out.

use std::iter::once;

use rustc_hash::FxHashMap;

use super::Flavour;
use super::parse::parse;
use super::tree::*;
use super::walk::Part;
use crate::dialects::common::with_stack;
use crate::stdlib::numpy::Written;
use crate::syntax::ast::{Literal, Name};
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
    /// `from module import member`, or `module.member` after an import. What is called a module may turn out to be none.
    Member {
        module: Name,
        member: Name,
    },
    /// `from module import *`
    Everything(Name),
    /// A name that is read but bound nowhere: a built-in, a mistake, or something that `import *` brings.
    Builtin(Name),
    /// An argument of a module's function: the first, or one with a keyword.
    Argument {
        function: Name,
        keyword: Option<Name>,
        value: Written,
    },
}

/// The dependencies in the order of the text; none if it does not parse.
pub fn survey(source: &Source, flavour: Flavour) -> Vec<Dependency> {
    let Ok(module) = parse(source.text(), flavour.ladder) else { return Vec::new() };
    let mut survey = Survey::default();
    survey.part(Part::Block(&module.body));
    let Survey { bindings, mut found, reads, .. } = survey;
    let uses_arrays = found.iter().any(|found| matches!(&found.need, Need::Module(name) if &**name == "numpy"));
    for Read { path, arguments, span, is_guarded } in reads {
        let owner = |length: usize| -> Option<Name> {
            let module = bindings.get(path.first()?)?.as_deref()?;
            Some(once(module).chain(path[1..length].iter().map(|name| &**name)).collect::<Vec<_>>().join(".").into())
        };
        let need = match &path[..] {
            _ if let Some(arguments) = arguments => {
                let is_cast = uses_arrays && path.last().is_some_and(|name| &**name == "astype");
                let Some(function) = owner(path.len()).or(is_cast.then(|| "numpy.ndarray.astype".into())) else {
                    continue;
                };
                for (keyword, value, span) in arguments {
                    let value = match value {
                        Argument::Name(name) if !bindings.contains_key(&name) => Written::Word((*name).into()),
                        // A variable may well hold the default.
                        Argument::Name(_) => continue,
                        Argument::Written(value) => value,
                    };
                    let need = Need::Argument { function: function.clone(), keyword, value };
                    found.push(Dependency { need, span, is_guarded });
                }
                continue;
            }
            [name] if !name.is_empty() && !bindings.contains_key(name) => Need::Builtin(name.clone()),
            [_, .., member] if let Some(module) = owner(path.len() - 1) => {
                Need::Member { module, member: member.clone() }
            }
            _ => continue,
        };
        found.push(Dependency { need, span, is_guarded });
    }
    found.sort_by_key(|dependency| dependency.span.start);
    found
}

/// `name` or `name.attribute...`, or a call of one. The first name is empty if something else stands there.
struct Read {
    path: Vec<Name>,
    arguments: Option<Vec<(Option<Name>, Argument, Span)>>,
    span: Span,
    is_guarded: bool,
}

enum Argument {
    Name(Name),
    Written(Written),
}

/// Only as much of a path as can lead through a library's modules.
fn path(value: &Expr, most: usize) -> Vec<Name> {
    match &*value.kind {
        ExprKind::Name(name) => vec![name.clone()],
        ExprKind::Attribute(object, name) if most > 1 => [path(object, most - 1), vec![name.clone()]].concat(),
        _ => vec!["".into()],
    }
}

/// Nothing for `None` and `False`, which ask for no feature.
fn argument(value: &Expr) -> Option<Argument> {
    let is_string = |item: &Expr| matches!(&*item.kind, ExprKind::Literal(Literal::Str(_)));
    let is_record = |item: &Expr| matches!(&*item.kind, ExprKind::Tuple(_));
    Some(Argument::Written(match &*value.kind {
        ExprKind::Literal(Literal::None | Literal::Bool(false)) => return None,
        ExprKind::Name(name) => return Some(Argument::Name(name.clone())),
        ExprKind::Literal(Literal::Str(text)) => Written::Word((**text).into()),
        ExprKind::List(items) | ExprKind::Tuple(items) if items.iter().any(is_string) => Written::Strings,
        ExprKind::List(items) if items.iter().any(is_record) => Written::Records,
        _ => Written::Other,
    }))
}

#[derive(Default)]
struct Survey {
    /// Each name that the file binds, with the module or the module's member that it stands for if it is never anything else.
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
                for alias @ Alias { name: member, .. } in members.iter().flatten() {
                    self.bind(&alias.variable().name, Some(&format!("{}.{}", module.name, member.name).into()));
                    self.need(Need::Member { module: module.name.clone(), member: member.name.clone() }, member.span);
                }
                return;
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
        const LONGEST_PATH: usize = 5;
        let read = |callee: &Expr, arguments| Read {
            path: path(callee, LONGEST_PATH),
            arguments,
            span: value.span,
            is_guarded: self.is_guarded,
        };
        match &*value.kind {
            ExprKind::Name(_) | ExprKind::Attribute(..) => self.reads.push(read(value, None)),
            ExprKind::Call(call) => {
                // With a dtype, strings are read as numbers.
                let has_dtype =
                    call.positional.len() > 1 || call.keywords.iter().any(|(name, _)| name.as_deref() == Some("dtype"));
                let first = call.positional.first().filter(|_| !has_dtype).map(|first| (None, first));
                let named =
                    call.keywords.iter().filter(|(name, _)| name.is_some()).map(|(name, value)| (name.clone(), value));
                let arguments = first
                    .into_iter()
                    .chain(named)
                    .filter_map(|(name, value)| Some((name, argument(value)?, value.span)));
                self.reads.push(read(&call.callee, Some(arguments.collect())));
            }
            ExprKind::Named(target, _) => self.bind(&target.name, None),
            ExprKind::Lambda(parameters, _) => self.bind_parameters(parameters),
            ExprKind::Comprehension(comprehension) => comprehension.each_variable(&mut |name| self.bind(name, None)),
            _ => {}
        }
        value.kind.each_child(&mut |child| self.part(Part::Value(child)));
    }
}
