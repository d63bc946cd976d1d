//! The settings of a new formula, and its compilation.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::function::HostFunction;
use super::interpreter::{Definition, Interpreter};
use super::{Formula, FormulaFn};
use crate::api::{Error, ErrorKind, JitMode};
use crate::dialects::Dialect;
use crate::jit::formula::{self, Request, Translation};

/// Sets up a [`Formula`]. One builder can compile any number of them.
///
/// ```
/// use hotloop::{Dialect, Formula};
///
/// let python = Formula::builder().dialect(Dialect::Python).function("tax", |net: f64| net * 0.25);
/// let gross = python.compile("net + tax(net) if net > 10 else net", &["net"])?;
/// assert_eq!(gross.eval(&[100.0])?, 125.0);
/// # Ok::<(), hotloop::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct FormulaBuilder {
    dialect: Dialect,
    jit: JitMode,
    functions: Vec<Arc<HostFunction>>,
}

impl Default for FormulaBuilder {
    fn default() -> Self {
        Self { dialect: Dialect::Zing, jit: JitMode::Auto, functions: Vec::new() }
    }
}

impl FormulaBuilder {
    /// Whose operators and built-ins to use, in place of Zing's. In Python and Scriptling, `math` and all its members are
    /// imported.
    ///
    /// ```
    /// let python = hotloop::Formula::builder().dialect(hotloop::Dialect::Python);
    /// assert_eq!(python.compile("sqrt(x) // 2 + math.cos(0)", &["x"])?.eval(&[25.0])?, 3.0);
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    /// With [`JitMode::Off`] the formula is interpreted. In any other mode it is compiled at once.
    ///
    /// ```
    /// assert!(!hotloop::Formula::builder().jit(hotloop::JitMode::Off).compile("1 + 2", &[])?.is_compiled());
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn jit(self, jit: JitMode) -> Self {
        Self { jit, ..self }
    }

    /// Lets formulas call a Rust closure, which replaces any earlier one of that name. [`FormulaFn`] has an example.
    pub fn function<A>(mut self, name: &str, function: impl FormulaFn<A>) -> Self {
        self.functions.retain(|earlier| earlier.name != name);
        self.functions.push(Arc::new(function.into_function(name)));
        self
    }

    /// As [`Formula::compile`], with these settings.
    pub fn compile(&self, text: &str, variables: &[&str]) -> Result<Formula, Error> {
        let definition = self.define(text, variables)?;
        // The graph may refer to constants on the interpreter's heap.
        let (_interpreter, translation) = translate(&definition)?;
        let (is_used, is_complete) = (translation.is_used.clone(), translation.is_complete);
        let native = (self.jit != JitMode::Off).then(|| translation.compile()).flatten();
        Ok(Formula { native, definition, is_used, is_complete })
    }

    /// Compiles a formula whose variables are all the names in it that mean nothing else, in the order of the text.
    ///
    /// ```
    /// let formula = hotloop::Formula::builder().infer("pi * radius^2 * max(height, 0)")?;
    /// assert!(formula.variables().eq(["radius", "height"]));
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn infer(&self, text: &str) -> Result<Formula, Error> {
        let mut found: Vec<(u32, &str)> = Vec::new();
        loop {
            let variables: Vec<_> = found.iter().map(|&(_, name)| name).collect();
            let Err(error) = translate(&self.define(text, &variables)?) else { return self.compile(text, &variables) };
            // Each dialect words it differently, but all point at the name that they do not know.
            let span = error.location().map(|location| location.span);
            let culprit = span.and_then(|span| Some((span.start, text.get(span.start as usize..span.end as usize)?)));
            found.push(culprit.filter(|(_, name)| is_identifier(name) && !variables.contains(name)).ok_or(error)?);
            found.sort_unstable();
        }
    }

    fn define(&self, text: &str, variables: &[&str]) -> Result<Definition, Error> {
        let mut seen = FxHashSet::default();
        for name in variables.iter().copied().chain(self.functions.iter().map(|function| &*function.name)) {
            let problem = match (is_identifier(name), seen.insert(name)) {
                (false, _) => "is not a name",
                (_, false) => "is given twice",
                _ => continue,
            };
            return Err(Error::new(ErrorKind::Host, format!("'{name}' {problem}")));
        }
        Ok(Definition::new(self.dialect, text, variables, self.functions.clone()))
    }
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first))
        && name.chars().all(unicode_ident::is_xid_continue)
}

fn translate(definition: &Definition) -> Result<(Interpreter, Translation), Error> {
    let Definition { source, variables, functions, .. } = definition;
    let (mut interpreter, program) = Interpreter::new(definition)?;
    let imports: Vec<_> = functions.iter().map(|function| function.import()).collect();
    let (module, has_floats) = (interpreter.engine.main, interpreter.has_floats);
    let request = Request { program: &program, variables, imports: &imports, module, has_floats };
    let translation = interpreter.engine.enter(|vm| Ok(formula::translate(vm, &request)))?;
    Ok((interpreter, translation.map_err(|diagnostic| Error::from_diagnostic(diagnostic, source))?))
}

impl fmt::Debug for FormulaBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FormulaBuilder").field("dialect", &self.dialect).field("jit", &self.jit).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_and_conditionals_run_in_vectors() {
        for (dialect, text) in [
            (Dialect::Zing, "x > 0 && !(y > x) ? sqrt(x) * 2 : max(0, y) / 3"),
            (Dialect::Python, "(x if 0 < x < y else 0) * 2 + 1 / y"),
            (Dialect::Scriptling, "x * y if x > y else -1"),
            (Dialect::Whisker, "x > y and x - y or math.abs(y)"),
            (Dialect::Whistle, "x * 2 + y"),
        ] {
            let definition = Formula::builder().dialect(dialect).define(text, &["x", "y"]).unwrap();
            let listing = translate(&definition).unwrap().1.optimized_columns();
            assert!(listing.contains("vector_store"), "{text}\n{listing}");
        }
    }
}
