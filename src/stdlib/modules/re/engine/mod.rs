//! Python's regular expressions: a pattern is parsed to a tree, compiled to a program, and run by backtracking.
//!
//! Invariant: nothing here knows the VM. A text is a slice of bytes, which is UTF-8 or has a character in each byte, and
//! a place in it is an offset in bytes.

mod class;
mod compile;
mod escape;
mod folding;
mod matcher;
mod parse;
mod reader;
mod subject;
mod template;
mod tree;

pub use compile::Program;
pub use matcher::{Goal, Host, Matcher, Request, UNSET};
pub use subject::Subject;
pub use template::{Piece, parse_template};

pub mod flag {
    pub const TEMPLATE: u32 = 1;
    pub const IGNORECASE: u32 = 2;
    pub const LOCALE: u32 = 4;
    pub const MULTILINE: u32 = 8;
    pub const DOTALL: u32 = 16;
    pub const UNICODE: u32 = 32;
    pub const VERBOSE: u32 = 64;
    pub const DEBUG: u32 = 128;
    pub const ASCII: u32 = 256;
    /// Those that say what a letter is. They exclude each other.
    pub const ALPHABETS: u32 = ASCII | LOCALE | UNICODE;
}

/// How deeply groups may nest. It bounds every recursion over a tree.
const MAX_DEPTH: usize = 500;
/// The native stack that one level of nesting may take, in a build that is not optimised.
const STACK_PER_LEVEL: usize = 16 << 10;

#[derive(Debug)]
pub enum Error {
    /// A message, and a position in characters.
    Syntax(String, Option<usize>),
    Flags(&'static str),
    /// In a template.
    UnknownGroup(String),
    HugeCount,
    TooDeep,
}

/// `warnings` gets a message for each piece of syntax whose meaning a later Python may change.
pub fn compile(pattern: &[u8], is_str: bool, flags: u32, warnings: &mut Vec<String>) -> Result<Program, Error> {
    let levels = memchr::memchr_iter(b'(', pattern).take(MAX_DEPTH).count();
    let stack = (levels + 2) * STACK_PER_LEVEL;
    stacker::maybe_grow(stack, 2 * stack, || compile::compile(parse::parse(pattern, is_str, flags, warnings)?))
}
