//! What the front ends share: tokens, limits on nesting, scopes, AST shorthand, and errors that any language can have.

mod characters;
pub mod emit;
mod interrupt;
mod literals;
mod loops;
pub mod natives;
mod nesting;
mod parse_error;
pub mod prelude;
mod scopes;
mod tokens;
pub mod wording;

pub use characters::unexpected_character;
pub use interrupt::{charge_tokens, within_limits};
pub use literals::{skip_block_comment, start_of_code, unquote};
pub use loops::Loops;
pub use nesting::{Depth, MAX_BRACKETS, with_stack};
pub use parse_error::parse_error;
pub use scopes::BlockScopes;
pub use tokens::{Brackets, Identifier, Token, for_parser};
