//! What the front ends share: limits on nesting, and the wording of errors that any language can have.

mod characters;
mod nesting;
mod parse_error;
mod tokens;
pub mod wording;

pub use characters::unexpected_character;
pub use nesting::{Depth, MAX_BRACKETS, with_stack};
pub use parse_error::parse_error;
pub use tokens::{Brackets, Token, for_parser};
