//! Tables of numbers in text: [`Loadtxt`] and [`Genfromtxt`].
//!
//! The caller decodes the text and pushes it in line by line, for as long as the reader wants more. So lines can come
//! from a file, a list or a generator alike, and no more of them are used up than in NumPy. Errors count lines from 1,
//! as an editor does, and columns from 1.

mod advice;
mod converters;
mod fields;
mod genfromtxt;
mod loadtxt;
mod numbers;
mod separated;

pub use converters::{Converters, Field};
pub use genfromtxt::{Columns, Genfromtxt, GenfromtxtOptions, Separator};
pub use loadtxt::{Loadtxt, LoadtxtOptions};
pub use separated::read_separated;

use super::spool::Spool;
use crate::error::bail;
use crate::{Array, Context, DType, Order, Pace, Result, Scalar};

/// `str.isspace`
fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\x1c'..='\x1f')
}

fn trim(text: &str) -> &str {
    text.trim_matches(is_space)
}

/// The start of a field, in quotes, with what is invisible spelled out.
fn quoted(field: &str) -> String {
    const LONGEST: usize = 60;
    let shown = field.chars().take(LONGEST).map(|character| match character {
        '"' => character.to_string(),
        _ => character.escape_debug().to_string(),
    });
    format!("'{}{}'", shown.collect::<String>(), if field.chars().nth(LONGEST).is_some() { "..." } else { "" })
}

/// The items read so far.
struct Table {
    dtype: DType,
    ndmin: usize,
    items: Spool,
    pace: Pace,
}

impl Table {
    fn new(dtype: DType, ndmin: usize) -> Result<Self> {
        if ndmin > 2 {
            bail!(Value, "Illegal value of ndmin keyword: {ndmin}");
        }
        Ok(Self { dtype, ndmin, items: Spool::default(), pace: Pace::default() })
    }

    #[inline]
    fn push(&mut self, cx: &mut dyn Context, item: Scalar) -> Result<()> {
        self.items.extend(cx, self.dtype.size())?.copy_from_slice(item.bytes());
        self.pace.advance(cx, 1)
    }

    /// The first `rows`, less the axes of length one that `ndmin` does not keep.
    fn finish(self, cx: &mut dyn Context, rows: usize, columns: usize) -> Result<Array> {
        let mut shape = vec![rows, columns];
        if self.ndmin < 2 {
            shape.retain(|&len| len != 1);
            shape.resize(shape.len().max(self.ndmin), 1);
        }
        Array::build_bytes(cx, self.dtype, &shape, Order::C, |cx, bytes| self.items.drain_into(cx, bytes))
    }
}
