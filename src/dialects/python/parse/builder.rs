//! The grammar's actions: they make nodes, and refuse what the grammar lets through but the language does not.
//!
//! Invariant: every expression with children is made by [`Builder::node`], which enforces the limit on depth.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::token::Token;
use super::{Failure, Notes};
use crate::dialects::common::Depth;
use crate::dialects::python::Ladder;
use crate::dialects::python::tree::*;
use crate::syntax::ast::Name;
use crate::syntax::operators::{BinaryKind, CompareKind};
use crate::syntax::{Diagnostic, Span};

pub type Parsed<T> = Result<T, Failure>;

pub struct Builder<'text> {
    pub text: &'text str,
    pub ladder: Ladder,
    pub notes: Notes,
}

/// One or more items between commas.
pub struct Commas<T> {
    pub items: Vec<T>,
    pub has_comma: bool,
}

pub enum Argument {
    Positional(Expr),
    Keyword(Expr, Expr),
    Spread(Expr),
}

pub enum Parameter {
    Named(Identifier, Option<Expr>),
    Slash(Span),
    Star(Span, Option<Identifier>),
    DoubleStar(Identifier),
}

pub enum BraceItem {
    Set(Expr),
    Dict(DictItem),
}

pub enum MappingItem {
    Pair(Expr, Pattern),
    Rest(Identifier),
}

pub fn refuse<T>(message: impl Into<String>, span: Span) -> Parsed<T> {
    Err(Diagnostic::syntax(message, span).into())
}

/// Adds a level for each of `count` items that are written in a row but run one inside another.
fn deepen(depth: Depth, count: usize, span: Span) -> Parsed<Depth> {
    Ok((0..count).try_fold(depth, |depth, _| Depth::above([depth], span))?)
}

impl Builder<'_> {
    pub fn node(&self, kind: ExprKind, span: Span) -> Parsed<Expr> {
        let mut deepest = Depth::default();
        kind.each_child(&mut |child| deepest = deepest.max(child.depth));
        let levels = match &kind {
            ExprKind::Comparison(_, links) => links.len(),
            ExprKind::Comprehension(comprehension) => comprehension.clauses.len(),
            _ => 1,
        };
        Ok(Expr { depth: deepen(deepest, levels, span)?, ..Expr::leaf(kind, span) })
    }

    /// Notes the feature and lets parsing go on, so that all such features are reported together.
    pub fn unsupported(&mut self, feature: &str, span: Span) -> Span {
        self.notes.unsupported.push(Diagnostic::unsupported(feature, span));
        span
    }

    pub fn identifier(&self, token: Token) -> Identifier {
        let text = &self.text[token.span.range()];
        let name = if text.is_ascii() { text.into() } else { text.nfkc().collect::<String>().into() };
        Identifier { name, span: token.span }
    }

    pub fn ordering_operator(&self, token: Token) -> CompareKind {
        match &self.text[token.span.range()] {
            "<" => CompareKind::Lt,
            "<=" => CompareKind::Le,
            ">" => CompareKind::Gt,
            _ => CompareKind::Ge,
        }
    }

    pub fn augmented_operator(&self, token: Token) -> BinaryKind {
        match &self.text[token.span.range()] {
            "+=" => BinaryKind::Add,
            "-=" => BinaryKind::Sub,
            "*=" => BinaryKind::Mul,
            "/=" => BinaryKind::Div,
            "//=" => BinaryKind::FloorDiv,
            "%=" => BinaryKind::FloorMod,
            "**=" => BinaryKind::Pow,
            "<<=" => BinaryKind::Shl,
            ">>=" => BinaryKind::Shr,
            "&=" => BinaryKind::And,
            "|=" => BinaryKind::Or,
            "^=" => BinaryKind::Xor,
            _ => BinaryKind::MatMul,
        }
    }

    pub fn prefixed(&self, prefix: Token, operand: Expr, kind: impl FnOnce(Expr) -> ExprKind) -> Parsed<Expr> {
        let span = prefix.span.to(operand.outer);
        self.node(kind(operand), span)
    }

    pub fn infix(&self, lhs: Expr, rhs: Expr, kind: impl FnOnce(Expr, Expr) -> ExprKind) -> Parsed<Expr> {
        let span = lhs.outer.to(rhs.outer);
        self.node(kind(lhs, rhs), span)
    }

    pub fn binary(&self, lhs: Expr, op: BinaryKind, rhs: Expr) -> Parsed<Expr> {
        self.infix(lhs, rhs, |lhs, rhs| ExprKind::Binary(op, lhs, rhs))
    }

    pub fn comparison(&self, first: Expr, links: Vec<(CompareKind, Expr)>) -> Parsed<Expr> {
        let span = first.outer.to(links[links.len() - 1].1.outer);
        self.node(ExprKind::Comparison(first, links), span)
    }

    pub fn conditional(&self, then: Expr, test: Expr, otherwise: Expr) -> Parsed<Expr> {
        self.infix(then, otherwise, |then, otherwise| ExprKind::Conditional { test, then, otherwise })
    }

    pub fn named(&mut self, target: Expr, value: Expr) -> Parsed<Expr> {
        let Some(name) = target.as_name().cloned() else {
            return refuse(format!("cannot use assignment expressions with {}", target.description()), target.span);
        };
        self.notes.volatile.insert(name.clone());
        let span = target.outer.to(value.outer);
        self.node(ExprKind::Named(Identifier { name, span: target.span }, value), span)
    }

    pub fn lambda(&self, keyword: Span, list: Vec<Parameter>, body: Expr) -> Parsed<Expr> {
        let span = keyword.to(body.outer);
        self.node(ExprKind::Lambda(parameters(list)?, body), span)
    }

    pub fn tuple_or_single(&self, Commas { mut items, has_comma }: Commas<Expr>) -> Parsed<Expr> {
        if !has_comma {
            return Ok(items.remove(0));
        }
        let span = items[0].outer.to(items[items.len() - 1].outer);
        self.node(ExprKind::Tuple(items), span)
    }

    pub fn parenthesised(&self, inner: Expr, outer: Span) -> Parsed<Expr> {
        if inner.is_starred() {
            return refuse("cannot use starred expression here", inner.span);
        }
        Ok(Expr { outer, ..inner })
    }

    pub fn attribute(&self, object: Expr, name: Identifier) -> Parsed<Expr> {
        // In a chain of methods over several lines, an error should point at the line of the link that failed.
        let starts_line = self.text[object.outer.end as usize..name.span.start as usize].contains('\n');
        let span = if starts_line { name.span } else { object.outer.to(name.span) };
        self.node(ExprKind::Attribute(object, name.name), span)
    }

    pub fn subscript(&self, object: Expr, mut index: Commas<Expr>, close: Span) -> Parsed<Expr> {
        index.has_comma |= index.items[0].is_starred();
        let span = object.outer.to(close);
        self.node(ExprKind::Subscript(object, self.tuple_or_single(index)?), span)
    }

    pub fn call(&self, callee: Expr, (list, close): (Vec<Argument>, Token)) -> Parsed<Expr> {
        let span = callee.outer.to(close.span);
        let (positional, keywords) = arguments(list)?;
        self.node(ExprKind::Call(Call { callee, positional, keywords }), span)
    }

    pub fn braces(&self, items: Vec<BraceItem>, span: Span) -> Parsed<Expr> {
        let (mut members, mut entries) = (Vec::new(), Vec::new());
        for item in items {
            match item {
                BraceItem::Set(key) if !entries.is_empty() => {
                    return refuse("':' expected after dictionary key", key.span);
                }
                BraceItem::Set(member) => members.push(member),
                BraceItem::Dict(DictItem::Pair(first, _) | DictItem::Spread(first)) if !members.is_empty() => {
                    return refuse("invalid syntax", first.span);
                }
                BraceItem::Dict(entry) => entries.push(entry),
            }
        }
        self.node(if members.is_empty() { ExprKind::Dict(entries) } else { ExprKind::Set(members) }, span)
    }

    pub fn comprehension(&self, output: Output, clauses: Vec<Clause>, span: Span) -> Parsed<Expr> {
        if let Output::List(item) | Output::Set(item) | Output::Generator(item) = &output
            && item.is_starred()
        {
            return refuse("iterable unpacking cannot be used in comprehension", item.span);
        }
        self.node(ExprKind::Comprehension(Comprehension { output, clauses }), span)
    }

    pub fn brace_comprehension(&self, item: BraceItem, clauses: Vec<Clause>, span: Span) -> Parsed<Expr> {
        let output = match item {
            BraceItem::Set(member) => Output::Set(member),
            BraceItem::Dict(DictItem::Pair(key, value)) => Output::Dict(key, value),
            BraceItem::Dict(DictItem::Spread(mapping)) => {
                return refuse("dict unpacking cannot be used in dict comprehension", mapping.span);
            }
        };
        self.comprehension(output, clauses, span)
    }

    pub fn generator(&self, item: Expr, clauses: Vec<Clause>) -> Parsed<Expr> {
        let (Clause::For(_, last) | Clause::If(last)) = &clauses[clauses.len() - 1];
        let span = item.outer.to(last.outer);
        self.comprehension(Output::Generator(item), clauses, span)
    }

    pub fn global(&mut self, keyword: Span, names: Vec<Identifier>) -> Stmt {
        self.notes.declared_global.extend(names.iter().map(|name| name.name.clone()));
        Stmt::at(keyword, StmtKind::Global(names))
    }

    pub fn nonlocal(&mut self, keyword: Span, names: Vec<Identifier>) -> Stmt {
        self.notes.volatile.extend(names.iter().map(|name| name.name.clone()));
        Stmt::at(keyword, StmtKind::Nonlocal(names))
    }

    pub fn with(&self, keyword: Span, items: Vec<WithItem>, body: Block) -> Parsed<Stmt> {
        const MAX_ITEMS: usize = 20;
        if items.len() > MAX_ITEMS {
            return refuse("too many statically nested blocks", keyword);
        }
        Ok(Stmt::at(keyword, StmtKind::With(items, body)))
    }

    pub fn handler(&self, keyword: Token, class: Expr, name: Option<Identifier>, body: Block) -> Parsed<Handler> {
        if matches!(&*class.kind, ExprKind::Tuple(items) if !items.is_empty()) && !class.is_parenthesised() {
            return refuse("multiple exception types must be parenthesized", class.span);
        }
        Ok(Handler {
            class: Some(class),
            name,
            body,
            span: keyword.span,
            is_starred: keyword.kind == super::token::TokenKind::ExceptStar,
        })
    }

    pub fn function(&self, keyword: Span, name: Identifier, list: Vec<Parameter>, body: Block) -> Parsed<Stmt> {
        Ok(definition(keyword, name, Header::Function(parameters(list)?), body))
    }

    pub fn class(
        &self,
        keyword: Span,
        name: Identifier,
        header: Option<(Vec<Argument>, Token)>,
        body: Block,
    ) -> Parsed<Stmt> {
        let (bases, keywords) = arguments(header.map(|(list, _)| list).unwrap_or_default())?;
        Ok(definition(keyword, name, Header::Class { bases, keywords }, body))
    }

    pub fn decorated(&self, decorators: Vec<Expr>, mut statement: Stmt) -> Parsed<Stmt> {
        deepen(Depth::default(), decorators.len(), statement.span)?;
        if let StmtKind::Define(definition) = &mut statement.kind {
            definition.decorators = decorators;
        }
        Ok(statement)
    }

    pub fn named_pattern(&self, inner: Pattern, name: Identifier) -> Parsed<Pattern> {
        if &*name.name == "_" {
            return refuse("cannot use '_' as a target", name.span);
        }
        Ok(Pattern { span: inner.span.to(name.span), kind: PatternKind::Named(Box::new(inner), name) })
    }

    pub fn mapping_pattern(&self, span: Span, items: Vec<MappingItem>) -> Parsed<Pattern> {
        let (mut keys, mut values, mut rest) = (Vec::new(), Vec::new(), None::<Identifier>);
        for item in items {
            match (item, &rest) {
                (_, Some(rest)) => return refuse("invalid syntax", rest.span),
                (MappingItem::Pair(key, _), _) if key.as_name().is_some() => return refuse("invalid syntax", key.span),
                (MappingItem::Pair(key, value), _) => {
                    keys.push(key);
                    values.push(value);
                }
                (MappingItem::Rest(name), _) => rest = Some(name),
            }
        }
        Ok(Pattern { kind: PatternKind::Mapping { keys, values, rest }, span })
    }

    pub fn class_pattern(
        &self,
        class: Expr,
        items: Vec<(Option<Identifier>, Pattern)>,
        close: Span,
    ) -> Parsed<Pattern> {
        let (mut arguments, mut keywords, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        for (keyword, pattern) in items {
            match keyword {
                Some(Identifier { name, span }) if !seen.insert(name.clone()) => {
                    return refuse(format!("attribute name repeated in class pattern: {name}"), span);
                }
                Some(keyword) => keywords.push(keyword.name),
                None if keywords.is_empty() => {}
                None => return refuse("positional patterns follow keyword patterns", pattern.span),
            }
            arguments.push(pattern);
        }
        Ok(Pattern { span: class.span.to(close), kind: PatternKind::Class { class, arguments, keywords } })
    }
}

fn definition(keyword: Span, name: Identifier, header: Header, body: Block) -> Stmt {
    let span = keyword.to(name.span);
    Stmt::at(span, StmtKind::Define(Box::new(Definition { decorators: Vec::new(), name, header, body })))
}

type Keywords = Vec<(Option<Name>, Expr)>;

fn arguments(list: Vec<Argument>) -> Parsed<(Vec<Expr>, Keywords)> {
    let is_sole = list.len() == 1;
    let (mut positional, mut keywords) = (Vec::new(), Keywords::new());
    let (mut seen, mut after_spread) = (FxHashSet::default(), false);
    for argument in list {
        match argument {
            Argument::Positional(value) => {
                let is_generator =
                    matches!(*value.kind, ExprKind::Comprehension(Comprehension { output: Output::Generator(_), .. }));
                let problem = match (value.is_starred(), after_spread) {
                    (true, true) => "iterable argument unpacking follows keyword argument unpacking",
                    (false, true) => "positional argument follows keyword argument unpacking",
                    (false, false) if !keywords.is_empty() => "positional argument follows keyword argument",
                    _ if is_generator && !is_sole && !value.is_parenthesised() => {
                        "Generator expression must be parenthesized"
                    }
                    _ => {
                        positional.push(value);
                        continue;
                    }
                };
                return refuse(problem, value.span);
            }
            Argument::Keyword(keyword, value) => match keyword.as_name() {
                Some(name) if seen.insert(name.clone()) => keywords.push((Some(name.clone()), value)),
                Some(name) => return refuse(format!("keyword argument repeated: {name}"), keyword.span),
                None => return refuse("expression cannot contain assignment, perhaps you meant \"==\"?", keyword.span),
            },
            Argument::Spread(mapping) => {
                after_spread = true;
                keywords.push((None, mapping));
            }
        }
    }
    Ok((positional, keywords))
}

fn parameters(written: Vec<Parameter>) -> Parsed<Parameters> {
    let Parameters { mut list, mut signature } = Parameters::default();
    let (mut star, mut varargs, mut kwargs) = (None, None, None::<Identifier>);
    for parameter in written {
        if let Some(kwargs) = &kwargs {
            return refuse("arguments cannot follow var-keyword argument", kwargs.span);
        }
        match parameter {
            Parameter::Named(name, default) => {
                if star.is_some() {
                    signature.keyword_only += 1;
                } else if default.is_none() && list.last().is_some_and(|(_, default)| default.is_some()) {
                    return refuse("non-default argument follows default argument", name.span);
                } else {
                    signature.positional += 1;
                }
                list.push((name, default));
            }
            Parameter::Slash(span) if star.is_some() => return refuse("/ must be ahead of *", span),
            Parameter::Slash(span) if signature.positional_only > 0 => return refuse("/ may appear only once", span),
            Parameter::Slash(span) if list.is_empty() => return refuse("at least one argument must precede /", span),
            Parameter::Slash(_) => signature.positional_only = signature.positional,
            Parameter::Star(span, _) if star.is_some() => return refuse("* argument may appear only once", span),
            Parameter::Star(span, name) => (star, varargs) = (Some(span), name),
            Parameter::DoubleStar(name) => kwargs = Some(name),
        }
    }
    if let (Some(span), None, 0) = (star, &varargs, signature.keyword_only) {
        return refuse("named arguments must follow bare *", span);
    }
    (signature.has_varargs, signature.has_kwargs) = (varargs.is_some(), kwargs.is_some());
    list.extend(varargs.into_iter().chain(kwargs).map(|name| (name, None)));

    let mut seen = FxHashSet::default();
    if let Some((repeated, _)) = list.iter().find(|(name, _)| !seen.insert(name.name.clone())) {
        return refuse(format!("duplicate argument '{}' in function definition", repeated.name), repeated.span);
    }
    Ok(Parameters { list, signature })
}
