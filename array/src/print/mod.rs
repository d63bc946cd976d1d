//! `str` and `repr`, to the character.

mod column;
mod digits;
mod float;
mod layout;
mod scalar;

pub use float::{FloatFormat, Trim};

/// `floatmode`: how many digits follow the point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FloatMode {
    /// Always the precision.
    Fixed,
    /// The fewest that identify the value.
    Unique,
    /// The fewest, up to the precision.
    #[default]
    MaxPrec,
    /// As many as the longest item has under `MaxPrec`.
    MaxPrecEqual,
}

/// `sign`: what stands before a number that is not negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sign {
    #[default]
    Nothing,
    Plus,
    Space,
}

/// What `set_printoptions` sets.
#[derive(Clone, Debug, PartialEq)]
pub struct PrintOptions {
    pub precision: usize,
    /// An array with more items than this is summarised.
    pub threshold: usize,
    pub edge_items: usize,
    pub line_width: usize,
    /// Whether small numbers stay in positional notation.
    pub suppress: bool,
    pub nan: String,
    pub infinity: String,
    pub sign: Sign,
    pub float_mode: FloatMode,
}

impl Default for PrintOptions {
    fn default() -> Self {
        PrintOptions {
            precision: 8,
            threshold: 1000,
            edge_items: 3,
            line_width: 75,
            suppress: false,
            nan: "nan".into(),
            infinity: "inf".into(),
            sign: Sign::Nothing,
            float_mode: FloatMode::MaxPrec,
        }
    }
}
