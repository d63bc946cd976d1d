//! Element types and element literals.
//!
//! Invariant: an element type is a plain class whose initialiser runs its base's defaults and then its own. Which
//! properties it has is known here, so creating an element needs only the engine's ordinary stores.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::types::Slot;
use super::{Lowerer, RULES};
use crate::dialects::common::emit::{self, choice, has_kind};
use crate::dialects::zing::prelude::{Color, field_name, is_value_type};
use crate::dialects::zing::tree::{self as zing, Entry, Identifier};
use crate::syntax::ast::{Expr, ExprKind, Literal, Local, Name, Stmt, TargetKind};
use crate::syntax::operators::{Kind, Rules, Truth};
use crate::syntax::{Diagnostic, Span};

/// Each element type lists all its ancestors, so a limit keeps their total size in proportion to the source.
const MAX_ANCESTORS: usize = 200;

pub struct Layout {
    name: Name,
    base: Option<Rc<Layout>>,
    /// The properties that it adds, with their types.
    properties: FxHashMap<Name, Option<Name>>,
}

impl Layout {
    fn lineage(&self) -> impl Iterator<Item = &Layout> {
        std::iter::successors(Some(self), |layout| layout.base.as_deref())
    }

    fn property(&self, name: &str) -> Option<&Option<Name>> {
        self.lineage().find_map(|layout| layout.properties.get(name))
    }

    fn lacks(&self, property: &str) -> String {
        format!("{} has no property '{property}'", self.name)
    }

    fn class_global(&self) -> Name {
        format!("{} (element)", self.name).into()
    }

    fn defaults_global(&self) -> Name {
        format!("{} (defaults)", self.name).into()
    }

    /// The statement that makes the class.
    fn definition(&self, span: Span) -> Stmt {
        let properties = self.properties.iter().flat_map(|(name, type_name)| {
            [Literal::Str(field_name(name)), type_name.clone().map_or(Literal::None, Literal::Str)]
        });
        let args = vec![
            Expr::str(self.name.clone(), span),
            self.base.as_ref().map_or(Expr::none(span), |base| emit::global(base.class_global(), span)),
            emit::global(self.defaults_global(), span),
            Expr::literal(Literal::Tuple(properties.collect()), span),
        ];
        Stmt::assign(TargetKind::Global(self.class_global()), Expr::call_builtin("%element", args, span), span)
    }

    fn run_base_defaults(&self, this: Local, span: Span) -> Vec<Stmt> {
        let base = self.base.iter().filter(|base| base.base.is_some());
        let run = |base: &Rc<Layout>| {
            Expr::call(emit::global(base.defaults_global(), span), vec![Expr::local(this, span)], span)
        };
        base.map(run).map(Stmt::expr).collect()
    }
}

/// The name, the type and the default.
type BuiltInProperty = (&'static str, &'static str, Literal);

/// The base and the properties of a built-in element type.
fn built_in(name: &str) -> Option<(Option<&'static str>, Vec<BuiltInProperty>)> {
    let float = |name, default| (name, "Float", Literal::Float(default));
    let color = |rgb| ("color", "Color", Color(rgb).literal());
    Some(match name {
        "Element" => (None, Vec::new()),
        "Item" => {
            let extent = ["x", "y", "width", "height"].map(|name| float(name, 0.0));
            (
                Some("Element"),
                [&extent[..], &[float("opacity", 1.0), ("visible", "Bool", Literal::Bool(true))]].concat(),
            )
        }
        "Rectangle" => (Some("Item"), vec![color(0xffffff), float("radius", 0.0)]),
        "Text" => (Some("Item"), vec![("text", "String", Literal::Str("".into())), color(0x000000)]),
        _ => return None,
    })
}

fn store(this: Local, property: &str, value: Expr, span: Span) -> Stmt {
    let target = TargetKind::Attribute(Rules::Standard, Box::new(Expr::local(this, span)), field_name(property));
    Stmt::assign(target, value, span)
}

impl Lowerer<'_> {
    /// Whether this source sets the hidden global, or an earlier one has.
    fn is_provided(&self, global: &str) -> bool {
        self.provided.contains(global) || (self.is_defined)(global)
    }

    /// Finds an element type. A built-in one is added to the program when it is first named.
    fn layout(&mut self, name: &str, span: Span) -> Result<Rc<Layout>, Diagnostic> {
        if let Some(layout) = self.declared.elements.get(name).filter(|known| self.is_provided(&known.class_global())) {
            return Ok(layout.clone());
        }
        let Some((base, properties)) = built_in(name) else {
            let problem = if is_value_type(name) { "is not an element type" } else { "is not a declared type" };
            return Err(Diagnostic::syntax(format!("'{name}' {problem}"), span));
        };
        let base = base.map(|base| self.layout(base, span)).transpose()?;
        let layout = self.register(Layout {
            name: name.into(),
            base,
            properties: properties.iter().map(|&(name, type_name, _)| (name.into(), Some(type_name.into()))).collect(),
        });
        let this = self.names.local("this");
        let mut body = layout.run_base_defaults(this, span);
        body.extend(properties.into_iter().map(|(name, _, value)| store(this, name, Expr::literal(value, span), span)));
        self.hoist(layout.defaults_global(), &layout.name, vec![this], body, span);
        self.prologue.push(layout.definition(span));
        Ok(layout)
    }

    fn register(&mut self, layout: Layout) -> Rc<Layout> {
        let layout = Rc::new(layout);
        self.provided.insert(layout.class_global());
        self.declared.elements.insert(layout.name.clone(), layout.clone());
        self.declared.owners.extend(layout.properties.keys().map(|property| (property.clone(), layout.clone())));
        layout
    }

    pub(super) fn class(&mut self, name: &str, span: Span) -> Expr {
        match self.layout(name, span) {
            Ok(layout) => emit::global(layout.class_global(), span),
            Err(error) => self.fail(error.message, span),
        }
    }

    pub(super) fn root(&mut self, span: Span) -> Expr {
        let global: Name = "root (built in)".into();
        if !self.is_provided(&global) {
            let item = Expr::call(self.class("Item", span), Vec::new(), span);
            self.prologue.push(Stmt::assign(TargetKind::Global(global.clone()), item, span));
            self.provided.insert(global.clone());
        }
        emit::global(global, span)
    }

    pub(super) fn declare_element(
        &mut self,
        element: &zing::Element,
        out: &mut Vec<Stmt>,
    ) -> Result<Rc<Layout>, Diagnostic> {
        let Identifier { name, span } = &element.name;
        if is_value_type(name) || self.layout(name, *span).is_ok() {
            return Err(Diagnostic::syntax(format!("there is already a type '{name}'"), *span));
        }
        let base = match &element.base {
            Some(base) => self.layout(&base.name, base.span)?,
            None => self.layout("Element", *span)?,
        };
        if base.lineage().count() > MAX_ANCESTORS {
            return Err(Diagnostic::syntax(
                format!("'{name}' has too many bases (the limit is {MAX_ANCESTORS})"),
                *span,
            ));
        }
        let mut layout = Layout { name: name.clone(), base: Some(base), properties: FxHashMap::default() };
        for zing::Member { declared, entry: Entry { property, .. } } in &element.members {
            let problem = match (declared, layout.property(&property.name)) {
                (None, Some(_)) => continue,
                (None, None) => layout.lacks(&property.name),
                (Some(_), Some(_)) => format!("{name} already has a property '{}'", property.name),
                (Some(declared), None) => {
                    let written = declared.type_name();
                    if let Some(other) = written.filter(|it| !is_value_type(&it.name) && it.name != *name) {
                        self.layout(&other.name, other.span)?;
                    }
                    layout.properties.insert(property.name.clone(), written.map(|it| it.name.clone()));
                    continue;
                }
            };
            return Err(Diagnostic::syntax(problem, property.span));
        }
        out.push(layout.definition(*span));
        Ok(self.register(layout))
    }

    pub(super) fn define_defaults(&mut self, element: &zing::Element, layout: &Layout) {
        let (this, span) = (self.names.local("this"), element.name.span);
        let mut body = layout.run_base_defaults(this, span);
        self.entries(this, layout, element.members.iter().map(|member| &member.entry), &mut body);
        self.hoist(layout.defaults_global(), &layout.name, vec![this], body, span);
    }

    pub(super) fn element_literal(&mut self, name: &str, entries: &[Entry], span: Span) -> Expr {
        let layout = match self.layout(name, span) {
            Ok(layout) => layout,
            Err(error) => return self.fail(error.message, span),
        };
        let this = self.names.local("this");
        let mut body = Vec::from(Stmt::define(this, Expr::call(self.class(name, span), Vec::new(), span)));
        self.entries(this, &layout, entries.iter(), &mut body);
        Expr::block(body, Expr::local(this, span), span)
    }

    fn entries<'e>(
        &mut self,
        this: Local,
        layout: &Layout,
        entries: impl Iterator<Item = &'e Entry>,
        out: &mut Vec<Stmt>,
    ) {
        let outer = self.this.replace(this);
        for Entry { property: property @ Identifier { name, span }, value } in entries {
            let value = self.expr(value);
            let value = match layout.property(name) {
                Some(type_name) => self.for_property(value, property, type_name.as_ref()),
                None => Expr::block(vec![Stmt::expr(value)], self.fail(layout.lacks(name), *span), *span),
            };
            out.push(store(this, name, value, *span));
        }
        self.this = outer;
    }

    /// The engine asks the rules whenever a property's kind changes, as when an Int is stored as a Float or a link is set.
    /// So where the object turns out to be of the type that the property's name suggests, the check is made here instead.
    pub(super) fn store_property(&mut self, object: Expr, property: &Identifier, value: Expr, out: &mut Vec<Stmt>) {
        let (name, span) = (&property.name, property.span);
        let store = |rules, value| {
            Stmt::assign(TargetKind::Attribute(rules, Box::new(object.clone()), field_name(name)), value, span)
        };
        let Some(owner) = self.declared.owners.get(name).cloned() else { return out.push(store(RULES, value)) };
        let value = emit::hold(&mut self.names, out, value);
        let (type_name, needs_rules) = match &owner.properties[name] {
            Some(type_name) if &**type_name == "Float" => (Some(type_name), has_kind(Kind::Int, value.clone())),
            Some(type_name) if is_value_type(type_name) => return out.push(store(RULES, value)),
            other => (other.as_ref(), emit::has_either_kind([Kind::Instance, Kind::None], &value)),
        };
        let class = emit::global(owner.class_global(), span);
        let guards = [
            emit::not(has_kind(Kind::Unset, class.clone())),
            has_kind(Kind::Instance, object.clone()),
            Expr::call_builtin("%is_a", vec![object.clone(), class], span),
        ];
        let both = |a, b| Expr::new(ExprKind::And(Truth::Standard, Box::new(a), Box::new(b)), span);
        let checked = self.for_property(value.clone(), property, type_name);
        let test = guards.into_iter().fold(needs_rules, both);
        out.push(emit::branch(test, vec![store(Rules::Standard, checked)], vec![store(RULES, value)]));
    }

    fn for_property(&mut self, value: Expr, property: &Identifier, type_name: Option<&Name>) -> Expr {
        let Some(type_name) = type_name else { return value };
        self.conform(value, &Slot::new(type_name, format!("property '{}'", property.name), property.span))
    }

    pub(super) fn cast(&mut self, value: Expr, type_name: &Identifier, span: Span) -> Expr {
        let mut setup = Vec::new();
        let value = emit::hold(&mut self.names, &mut setup, value);
        let class = self.class(&type_name.name, type_name.span);
        let class = emit::hold(&mut self.names, &mut setup, class);
        let derives = Expr::call_builtin("%is_a", vec![value.clone(), class], span);
        let as_element = choice(derives, value.clone(), Expr::none(span), span);
        let refusal = Expr::call_builtin("%bad_cast", vec![value.clone()], span);
        let as_other = choice(has_kind(Kind::None, value.clone()), Expr::none(span), refusal, span);
        Expr::block(setup, choice(has_kind(Kind::Instance, value), as_element, as_other, span), span)
    }
}
