//! Register bytecode: the opcode table, and the compiler from the shared AST.
//!
//! Invariant: bytecode is plain data. It holds no run-time value and no feedback, and its only backward jumps are the
//! back edges listed in [`Proto::loops`].

mod compiler;
mod disassemble;
mod liveness;
mod op;
mod proto;
#[cfg(test)]
mod tests;
mod verify;

pub use compiler::{compile, compile_within};
pub use liveness::{Liveness, RegSet};
pub use op::{ConstId, GlobalId, IterState, Op, Pc, Reg};
pub use proto::{Handler, Loop, Proto};
