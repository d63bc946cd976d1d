//! Leaving the fields of some columns to the caller's own functions.

use crate::error::error;
use crate::shape::wrap_index;
use crate::{Context, DType, Result, Scalar};

#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub text: &'a str,
    pub line: usize,
    pub column: usize,
}

/// A context that also has the functions of `converters`.
pub trait Converters {
    fn context(&mut self) -> &mut dyn Context;

    /// `which` is a place in the options' `converters`. `None` says that the field is no number.
    fn convert(&mut self, which: usize, field: Field, dtype: DType) -> Result<Option<Scalar>>;
}

/// For options without converters.
pub struct Plain<'a>(pub &'a mut dyn Context);

impl Converters for Plain<'_> {
    fn context(&mut self) -> &mut dyn Context {
        self.0
    }

    fn convert(&mut self, _: usize, _: Field, _: DType) -> Result<Option<Scalar>> {
        Ok(None)
    }
}

/// The converter of each of `width` columns of the result. A key of `None` stands for all of them. Any other is one of
/// `usecols`, or without those a column.
pub fn assign(keys: &[Option<isize>], usecols: Option<&[isize]>, width: usize) -> Result<Vec<Option<usize>>> {
    let mut assigned = vec![None; if keys.is_empty() { 0 } else { width }];
    for (which, &key) in keys.iter().enumerate() {
        let place = match (key, usecols) {
            (None, _) => {
                assigned.fill(Some(which));
                None
            }
            (Some(key), Some(usecols)) => usecols.iter().position(|&column| column == key),
            (Some(key), None) => Some(wrap_index(key, width).ok_or_else(|| {
                error!(
                    Value,
                    "converter specified for column {key}, which is invalid for the number of fields {width}."
                )
            })?),
        };
        place.into_iter().for_each(|place| assigned[place] = Some(which));
    }
    Ok(assigned)
}
