//! The ranges that parameters must lie in.

use super::poisson::LARGEST_MEAN;
use crate::error::error;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Any,
    /// Refuses -0.0, and lets NaN through.
    NotNegative,
    /// Lets NaN through.
    Positive,
    Chance,
    PositiveChance,
    PoissonMean,
}

impl Rule {
    /// NumPy words some errors differently for an item `of_array`.
    #[inline]
    pub fn check(self, name: &str, value: f64, of_array: bool) -> Result<()> {
        let holds = match self {
            Rule::Any => true,
            Rule::NotNegative => value.is_sign_positive() || value.is_nan(),
            Rule::Positive => value > 0.0 || value.is_nan(),
            Rule::Chance => (0.0..=1.0).contains(&value),
            Rule::PositiveChance => value > 0.0 && value <= 1.0,
            Rule::PoissonMean => (0.0..=LARGEST_MEAN).contains(&value),
        };
        if holds { Ok(()) } else { Err(self.broken(name, value, of_array)) }
    }

    #[cold]
    fn broken(self, name: &str, value: f64, of_array: bool) -> Error {
        let nan = if of_array { "contains NaNs" } else { "is NaN" };
        match self {
            Rule::Any | Rule::NotNegative => error!(Value, "{name} < 0"),
            Rule::Positive => error!(Value, "{name} <= 0"),
            Rule::Chance => error!(Value, "{name} < 0, {name} > 1 or {name} {nan}"),
            Rule::PositiveChance => error!(Value, "{name} <= 0, {name} > 1 or {name} contains NaNs"),
            Rule::PoissonMean if value > 0.0 || of_array && value.is_nan() => error!(Value, "{name} value too large"),
            Rule::PoissonMean => error!(Value, "{name} < 0 or {name} {nan}"),
        }
    }
}
