//! Formulas: one expression over floats, compiled once and evaluated on any thread.
//!
//! Invariant: the interpreter defines every result and error. Machine code answers only where it is sure to agree.

mod builder;
mod function;
mod interpreter;

use std::fmt;

use super::{Error, ErrorKind};
use crate::jit::formula::NativeFormula;
pub use builder::FormulaBuilder;
pub use function::FormulaFn;
use interpreter::Definition;

/// A numeric expression, compiled to machine code. It is `Send + Sync`, and frees its code when it is dropped.
///
/// Its results are the interpreter's to the bit, and so are its errors. A boolean result is `1.0` or `0.0`.
///
/// ```
/// let wave = hotloop::Formula::compile("a * sin(x)^2 + 1", &["a", "x"])?;
/// let y: f64 = wave.eval(&[2.0, 0.5])?;
///
/// let (amplitudes, angles, mut out) = (vec![2.0, 3.0], vec![0.5, 0.0], vec![0.0; 2]);
/// wave.eval_columns(&[&amplitudes, &angles], &mut out)?;
/// assert_eq!(out, [y, 1.0]);
/// # Ok::<(), hotloop::Error>(())
/// ```
pub struct Formula {
    /// It calls the host functions that `definition` keeps alive.
    native: Option<NativeFormula>,
    definition: Definition,
    is_used: Vec<bool>,
    is_complete: bool,
}

impl Formula {
    /// Compiles a Zing expression. Rows give their values in the order of `variables`.
    ///
    /// ```
    /// use hotloop::Formula;
    ///
    /// assert_eq!(Formula::compile("x > 0 ? x : 0", &["x"])?.eval(&[-3.0])?, 0.0);
    /// assert_eq!(Formula::compile("x + y", &["x"]).unwrap_err().to_string(), "<formula>:1:5: unknown name 'y'");
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn compile(text: &str, variables: &[&str]) -> Result<Self, Error> {
        Self::builder().compile(text, variables)
    }

    /// Starts setting up a formula with another dialect or with host functions. [`FormulaBuilder`] has an example.
    pub fn builder() -> FormulaBuilder {
        FormulaBuilder::default()
    }

    /// The value for one row, which has a number for each variable.
    ///
    /// ```
    /// let area = hotloop::Formula::compile("w * h", &["w", "h"])?;
    /// assert_eq!(area.eval(&[3.0, 4.0])?, 12.0);
    /// assert!(area.eval(&[3.0]).is_err());
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    #[inline]
    pub fn eval(&self, row: &[f64]) -> Result<f64, Error> {
        match self.native.as_ref().and_then(|native| native.row(row)) {
            Some(result) => Ok(result),
            None => self.interpret(row),
        }
    }

    /// Fills `out` with the value for each row. There is a column for each variable, as long as `out`.
    ///
    /// It stops at the first row that fails, whose index is the error's [`row`](Error::row). From there on, `out` holds
    /// nothing useful.
    ///
    /// ```
    /// let ratio = hotloop::Formula::builder().dialect(hotloop::Dialect::Python).compile("a / b", &["a", "b"])?;
    /// let mut out = [0.0; 3];
    /// let error = ratio.eval_columns(&[&[1.0, 2.0, 3.0], &[4.0, 0.0, 1.0]], &mut out).unwrap_err();
    /// assert_eq!((error.exception(), error.row(), out[0]), (Some("ZeroDivisionError"), Some(1), 0.25));
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn eval_columns(&self, columns: &[&[f64]], out: &mut [f64]) -> Result<(), Error> {
        self.check_count("columns", columns.len())?;
        if let Some((name, column)) = self.variables().zip(columns).find(|(_, column)| column.len() != out.len()) {
            let message =
                format!("the column for '{name}' has length {}, but the output has {}", column.len(), out.len());
            return Err(Error::new(ErrorKind::Host, message));
        }
        let interpret = |index: usize| {
            self.definition.interpret(columns.iter().map(|column| column[index])).map_err(|mut error| {
                error.0.row = Some(index);
                error
            })
        };
        match &self.native {
            Some(native) => native.columns(columns, out, interpret),
            None => (0..).zip(out).try_for_each(|(index, slot)| interpret(index).map(|result| *slot = result)),
        }
    }

    /// Its variables, in the order that rows and columns give them. [`FormulaBuilder::infer`] has an example.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> {
        self.definition.variables.iter().map(String::as_str)
    }

    /// Those of its variables that it reads.
    ///
    /// ```
    /// let formula = hotloop::Formula::compile("z - x", &["x", "y", "z"])?;
    /// assert!(formula.used_variables().eq(["x", "z"]));
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn used_variables(&self) -> impl Iterator<Item = &str> {
        self.variables().zip(&self.is_used).filter_map(|(name, &is_used)| is_used.then_some(name))
    }

    /// Whether all of it runs as machine code. If not, it is slower but gives the same results.
    ///
    /// ```
    /// let cents = hotloop::Formula::builder().dialect(hotloop::Dialect::Python).compile("round(x, 2)", &["x"])?;
    /// assert!(!cents.is_compiled());
    /// assert_eq!(cents.eval(&[2.675])?, 2.67);
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn is_compiled(&self) -> bool {
        self.native.is_some() && self.is_complete
    }

    #[cold]
    fn interpret(&self, row: &[f64]) -> Result<f64, Error> {
        self.check_count("values", row.len())?;
        self.definition.interpret(row.iter().copied())
    }

    fn check_count(&self, what: &str, given: usize) -> Result<(), Error> {
        let wanted = self.variables().len();
        if given == wanted {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Host, format!("wrong number of {what}: the formula takes {wanted}, not {given}")))
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Definition { source, variables, .. } = &self.definition;
        f.debug_struct("Formula").field("text", &source.text()).field("variables", variables).finish_non_exhaustive()
    }
}
