//! A function's constants, and the choice of those that get a register of their own.
//!
//! Invariant: two constants are merged only if they have the same type and the same bits.

use std::cmp::Reverse;
use std::hash::{Hash, Hasher};
use std::mem;

use rustc_hash::FxHashMap;

use super::tree::descend;
use crate::bytecode::ConstId;
use crate::syntax::ast::Literal;

/// Each preloaded constant costs a copy on every call, and saves a `LoadConst` at every use.
const MAX_PRELOADED_FOR_LOOPS: usize = 32;
const MAX_PRELOADED_OTHERS: usize = 6;

/// A literal that compares by identity: 0, 0.0, -0.0 and `False` differ, and a NaN equals itself.
struct Exact(Literal);

impl PartialEq for Exact {
    fn eq(&self, other: &Self) -> bool {
        use Literal::{Float, Imaginary, Tuple};
        match (&self.0, &other.0) {
            (Float(a), Float(b)) | (Imaginary(a), Imaginary(b)) => a.to_bits() == b.to_bits(),
            (Tuple(a), Tuple(b)) => descend(|| a.iter().cloned().map(Exact).eq(b.iter().cloned().map(Exact))),
            (a, b) => a == b,
        }
    }
}

impl Eq for Exact {}

impl Hash for Exact {
    fn hash<H: Hasher>(&self, state: &mut H) {
        mem::discriminant(&self.0).hash(state);
        match &self.0 {
            Literal::Unset | Literal::None => {}
            Literal::Bool(value) => value.hash(state),
            Literal::Int(value) => value.hash(state),
            Literal::BigInt(value) => value.hash(state),
            Literal::Float(value) | Literal::Imaginary(value) => value.to_bits().hash(state),
            Literal::Str(text) | Literal::Builtin(text) => text.hash(state),
            Literal::Bytes(bytes) => bytes.hash(state),
            Literal::Tuple(items) => descend(|| items.iter().for_each(|item| Exact(item.clone()).hash(state))),
        }
    }
}

/// How a constant is used as an operand. The greater gains more from a register.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Demand {
    loop_depth: u32,
    uses: u32,
}

#[derive(Default)]
pub struct Constants {
    literals: Vec<Literal>,
    demand: Vec<Demand>,
    ids: FxHashMap<Exact, ConstId>,
}

impl Constants {
    pub fn intern(&mut self, literal: &Literal) -> ConstId {
        *self.ids.entry(Exact(literal.clone())).or_insert_with(|| {
            self.literals.push(literal.clone());
            self.demand.push(Demand::default());
            ConstId(self.literals.len() as u32 - 1)
        })
    }

    pub fn note_operand(&mut self, constant: ConstId, loop_depth: u32) {
        let demand = &mut self.demand[constant.0 as usize];
        *demand = Demand { loop_depth: demand.loop_depth.max(loop_depth), uses: demand.uses + 1 };
    }

    pub fn worth_preloading(&self) -> Vec<ConstId> {
        let mut ranked: Vec<_> = (0..self.literals.len()).filter(|&index| self.demand[index].uses > 0).collect();
        ranked.sort_by_key(|&index| Reverse(self.demand[index]));
        let (in_loops, others) = ranked.split_at(ranked.partition_point(|&index| self.demand[index].loop_depth > 0));
        let is_scalar = |&&index: &&usize| {
            matches!(self.literals[index], Literal::None | Literal::Bool(_) | Literal::Int(_) | Literal::Float(_))
        };
        let others = others.iter().filter(is_scalar).take(MAX_PRELOADED_OTHERS);
        in_loops.iter().take(MAX_PRELOADED_FOR_LOOPS).chain(others).map(|&index| ConstId(index as u32)).collect()
    }

    pub fn into_literals(self) -> Vec<Literal> {
        self.literals
    }
}
