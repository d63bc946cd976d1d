//! The static checker: declarations and statements.
//!
//! Invariant: when it succeeds, every name resolves, every `break` has its loop, every literal fits, and every expression
//! holds its settled type. Lowering relies on all that and cannot fail.

mod expressions;
mod inference;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtins::Builtin;
use super::tree::{Block, Declaration, Expr, ExprKind, Function, Header, Identifier, Item, Stmt, functions};
use super::types::{Scalar, Type};
use crate::dialects::common::{BlockScopes, with_stack};
use crate::syntax::ast::Name;
use crate::syntax::{Diagnostic, Span};
use inference::{Inference, Term};

type Checked<T> = Result<T, Diagnostic>;

/// What the top level has declared, in this source and in earlier ones. A later source may declare a name again, but only
/// with the same type, since code that was checked against the first may still run.
#[derive(Clone, Default)]
pub struct Declarations {
    pub globals: FxHashMap<Name, Variable<Type>>,
    pub functions: FxHashMap<Name, Signature>,
}

#[derive(Clone, Copy)]
pub struct Variable<T> {
    of_type: T,
    is_mutable: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Signature {
    params: Vec<Type>,
    result: Type,
    pub is_extern: bool,
}

/// Checks one function, or all the top-level code.
struct Checker<'a> {
    declared: &'a Declarations,
    is_defined: &'a dyn Fn(&str) -> bool,
    /// `None` at the top level.
    function: Option<&'a Header>,
    types: Inference,
    scopes: BlockScopes<Variable<Term>>,
    loop_depth: usize,
    unsettled: Vec<(&'a Expr, Term)>,
    /// The operands of `-` and `abs`, each with the name and place of its operation.
    must_be_signed: Vec<(Term, &'static str, Span)>,
}

/// A failure has the first error of the top level, or else the first of each function.
pub fn check(
    items: &[Item],
    mut declared: Declarations,
    is_defined: &dyn Fn(&str) -> bool,
) -> Result<Declarations, Vec<Diagnostic>> {
    declare_functions(items, &mut declared).map_err(|error| vec![error])?;
    let globals = Checker::new(&declared, is_defined, None).top_level(items).map_err(|error| vec![error])?;
    declared.globals.extend(globals);
    let check = |function: &Function| Checker::new(&declared, is_defined, Some(&function.header)).body(function).err();
    let errors: Vec<_> = functions(items).filter_map(check).collect();
    if errors.is_empty() { Ok(declared) } else { Err(errors) }
}

fn declare_functions(items: &[Item], declared: &mut Declarations) -> Checked<()> {
    let mut seen = FxHashSet::default();
    for item in items {
        let (headers, is_extern) = match item {
            Item::Function(function) => (std::slice::from_ref(&function.header), false),
            Item::Extern(headers) => (&headers[..], true),
            Item::Statement(_) => continue,
        };
        for Header { name: Identifier { name, span }, params, result } in headers {
            if is_extern && Builtin::named(name).is_some() {
                continue;
            }
            if !seen.insert(name) {
                return Err(Diagnostic::syntax(format!("function '{name}' is declared twice"), *span));
            }
            let signature =
                Signature { params: params.iter().map(|param| param.1).collect(), result: *result, is_extern };
            if declared.functions.insert(name.clone(), signature.clone()).is_some_and(|earlier| earlier != signature) {
                return Err(Diagnostic::syntax(
                    format!("function '{name}' is already declared with other types"),
                    *span,
                ));
            }
        }
    }
    Ok(())
}

impl<'a> Checker<'a> {
    fn new(declared: &'a Declarations, is_defined: &'a dyn Fn(&str) -> bool, function: Option<&'a Header>) -> Self {
        Self {
            declared,
            is_defined,
            function,
            types: Inference::default(),
            scopes: BlockScopes::default(),
            loop_depth: 0,
            unsettled: Vec::new(),
            must_be_signed: Vec::new(),
        }
    }

    /// Gives the globals.
    fn top_level(mut self, items: &'a [Item]) -> Checked<Vec<(Name, Variable<Type>)>> {
        let mut globals = Vec::new();
        for item in items {
            let Item::Statement(stmt) = item else { continue };
            self.statement(stmt)?;
            if let Stmt::Declare(declaration) = stmt {
                globals.push(declaration);
            }
        }
        self.settle()?;
        let typed = |it: &Declaration| Variable { of_type: it.value.settled.get(), is_mutable: it.is_mutable };
        Ok(globals.into_iter().map(|declaration| (declaration.name.name.clone(), typed(declaration))).collect())
    }

    fn body(mut self, function: &'a Function) -> Checked<()> {
        for (name, written) in &function.header.params {
            self.declare(name, Variable { of_type: (*written).into(), is_mutable: true })?;
        }
        self.block(&function.body)?;
        self.settle()
    }

    /// Gives each expression its final type, and makes the checks that had to wait for it.
    fn settle(&self) -> Checked<()> {
        for &(expr, term) in &self.unsettled {
            let settled = self.types.settle(term);
            expr.settled.set(settled);
            if matches!(expr.kind, ExprKind::Number(number) if number.as_type(settled.scalar).is_none()) {
                return Err(Diagnostic::syntax(format!("this number does not fit {settled}"), expr.span));
            }
        }
        for &(term, operation, span) in &self.must_be_signed {
            let settled = self.types.settle(term);
            if settled.scalar.is_unsigned() {
                return Err(Diagnostic::syntax(format!("{operation} needs a signed number, not {settled}"), span));
            }
        }
        Ok(())
    }

    fn declare(&mut self, name: &Identifier, variable: Variable<Term>) -> Checked<()> {
        if self.scopes.is_declared_here(&name.name) {
            return Err(Diagnostic::syntax(format!("'{}' is already declared in this block", name.name), name.span));
        }
        self.scopes.declare(name.name.clone(), variable);
        Ok(())
    }

    fn block(&mut self, block: &'a Block) -> Checked<()> {
        self.scopes.open();
        with_stack(|| block.body.iter().try_for_each(|stmt| self.statement(stmt)))?;
        self.scopes.close();
        Ok(())
    }

    fn statement(&mut self, stmt: &'a Stmt) -> Checked<()> {
        match stmt {
            Stmt::Expr(value) => self.expr(value).map(drop),
            Stmt::Declare(declaration) => self.declaration(declaration),
            Stmt::If(arms, otherwise) => {
                for (test, body) in arms {
                    self.condition(test)?;
                    self.block(body)?;
                }
                otherwise.iter().try_for_each(|body| self.block(body))
            }
            Stmt::While(test, body) => {
                self.condition(test)?;
                self.loop_depth += 1;
                self.block(body)?;
                self.loop_depth -= 1;
                Ok(())
            }
            Stmt::Block(block) => self.block(block),
            Stmt::Break(_) | Stmt::Continue(_) if self.loop_depth > 0 => Ok(()),
            Stmt::Break(span) => Err(Diagnostic::syntax("'break' is outside any loop", *span)),
            Stmt::Continue(span) => Err(Diagnostic::syntax("'continue' is outside any loop", *span)),
            Stmt::Return(span, value) => {
                let header =
                    self.function.ok_or_else(|| Diagnostic::syntax("'return' is outside any function", *span))?;
                let given = value.as_ref().map_or(Ok(Scalar::None.into()), |value| self.expr(value))?;
                self.expect(given, header.result.into(), format_args!("the result of '{}'", header.name.name), *span)
            }
        }
    }

    fn declaration(&mut self, Declaration { is_mutable, name, written, value }: &'a Declaration) -> Checked<()> {
        let of_type = self.expr(value)?;
        let is_global = self.function.is_none() && self.scopes.is_outermost();
        if let Some(written) = *written {
            self.expect(of_type, written.into(), format_args!("'{}'", name.name), name.span)?;
        }
        self.types.prefer_integer(of_type);
        if let Some(earlier) = self.declared.globals.get(&name.name).filter(|_| is_global) {
            self.expect(
                of_type,
                earlier.of_type.into(),
                format_args!("'{}', as declared before,", name.name),
                name.span,
            )?;
        }
        self.declare(name, Variable { of_type, is_mutable: *is_mutable })
    }
}
