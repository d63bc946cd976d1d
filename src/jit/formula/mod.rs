//! Formulas: one numeric expression, compiled straight from the shared AST, since its types need no profile.
//!
//! Invariant: the machine code has no exits and refers to no VM, so any thread may run it. For a row that it cannot finish,
//! such as one that divides by zero in Python, it gives [`DEFERRED`] and leaves the answer to the interpreter.

mod choice;
mod functions;
mod numbers;
mod walk;

use std::ops::Range;

use super::codegen::{Backend, FormulaCode};
use super::ir::field::Field;
use super::ir::repr::Type;
use super::ir::{Cond, Edge, Graph, IntOp, Opcode, Terminator, Val};
use super::{Options, passes};
use crate::runtime::{Gc, Module, TypeSet, Vm};
use crate::syntax::Diagnostic;
use crate::syntax::ast::Program;
use walk::Translator;

/// The bits of a NaN that no operation makes. Should one be passed in, the interpreter still gives the right answer.
pub const DEFERRED: u64 = 0x7ffc_0de5_defe_44ed;

/// How many rows are computed before looking for deferred ones, so that they are still in the cache.
const BATCH_ROWS: usize = 1024;
const COMPILER_STACK: usize = 1 << 20;

/// A function of the host's.
pub struct Import<'a> {
    pub name: &'a str,
    pub arity: usize,
    /// An `extern "C" fn(context, f64...) -> f64` that does not unwind. It gives [`DEFERRED`] if it fails.
    pub entry: *const (),
    pub context: *const (),
}

/// A formula, and what its names mean.
pub struct Request<'a> {
    pub program: &'a Program,
    pub variables: &'a [String],
    pub imports: &'a [Import<'a>],
    /// Holds every other name.
    pub module: Gc<Module>,
    /// Otherwise the dialect has only integers, and the host's numbers must be whole.
    pub has_floats: bool,
}

/// A formula as IR.
pub struct Translation {
    row: Graph,
    columns: Graph,
    deferral: Deferral,
    /// For each variable, whether the formula reads it.
    pub is_used: Vec<bool>,
    /// Whether every operation in it has machine code.
    pub is_complete: bool,
}

/// What the loop over columns does about rows that it cannot finish.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Deferral {
    /// There are none.
    Impossible,
    /// It carries on, which lets it work in vectors.
    Marks,
    /// It returns, so that no host function is called after a failure.
    Stops,
}

pub fn translate(vm: &mut Vm, request: &Request) -> Result<Translation, Diagnostic> {
    let mut row = Translator::new(vm, request);
    row.build_row()?;
    let Translator { graph: row, is_used, is_complete, .. } = row;
    let mut columns = Translator::new(vm, request);
    let deferral = columns.build_columns()?;
    Ok(Translation { row, columns: columns.graph, deferral, is_used, is_complete })
}

impl Translator<'_> {
    /// `fn(row) -> f64`
    fn build_row(&mut self) -> Result<(), Diagnostic> {
        let row = self.graph.add_param(Graph::ENTRY, Type::ADDRESS);
        let indices = 0..self.request.variables.len();
        let load = |index| self.emit(Opcode::Load(Field::INPUT.nth(index as i32)), &[row]);
        let inputs = indices.map(load).collect();
        let result = self.result(inputs)?;
        self.graph[self.block].end = Terminator::Return(result);
        Ok(())
    }

    /// `fn(columns, out, start, stop)`, for at least one row.
    fn build_columns(&mut self) -> Result<Deferral, Diagnostic> {
        let [columns, out] = [(); 2].map(|()| self.graph.add_param(Graph::ENTRY, Type::ADDRESS));
        let [start, stop] = [(); 2].map(|()| self.graph.add_param(Graph::ENTRY, TypeSet::INT));
        let indices = 0..self.request.variables.len();
        let load = |index| self.emit(Opcode::Load(Field::COLUMN.nth(index as i32)), &[columns]);
        let columns: Vec<Val> = indices.map(load).collect();
        let [header, latch, done] = [(); 3].map(|()| self.graph.new_block());
        let index = self.graph.add_param(header, TypeSet::INT);
        self.graph[Graph::ENTRY].end = Terminator::Jump(Edge { to: header, args: vec![start] });

        self.block = header;
        let inputs =
            columns.into_iter().map(|column| self.emit(Opcode::Load(Field::INPUT), &[column, index])).collect();
        let result = self.result(inputs)?;
        self.emit(Opcode::Store(Field::OUTPUT), &[out, result, index]);
        let one = self.graph.constant(1);
        let next = self.emit(Opcode::Int(IntOp::Add), &[index, one]);
        let has_more = self.emit(Opcode::IntCompare(Cond::Lt), &[next, stop]);
        let (deferral, goes_on) = match self.known(self.is_sound) {
            Some(true) => (Deferral::Impossible, has_more),
            _ if self.calls_host => (Deferral::Stops, self.and(self.is_sound, has_more)),
            _ => (Deferral::Marks, has_more),
        };
        self.graph[self.block].end = Terminator::Branch(goes_on, [Edge::to(latch), Edge::to(done)]);
        self.graph[latch].end = Terminator::Jump(Edge { to: header, args: vec![next] });
        self.graph[done].end = Terminator::Return(one);
        Ok(deferral)
    }
}

impl Translation {
    /// `None` where this machine cannot run compiled code. The imports must outlive the result.
    pub fn compile(mut self) -> Option<NativeFormula> {
        let options = Options { verifies: cfg!(debug_assertions), ..Options::default() };
        let code = stacker::maybe_grow(COMPILER_STACK, 4 * COMPILER_STACK, || {
            let backend = Backend::for_formulas(&options)?;
            for graph in [&mut self.row, &mut self.columns] {
                passes::optimize(graph, |_| false, options.verifies);
            }
            backend.compile_formula(&self.row, &self.columns)
        });
        Some(NativeFormula { code: code.ok()?, arity: self.is_used.len(), deferral: self.deferral })
    }
}

/// A formula's machine code, which is freed when this is dropped.
pub struct NativeFormula {
    code: FormulaCode,
    arity: usize,
    deferral: Deferral,
}

impl NativeFormula {
    /// `None` if the row is deferred, or is of the wrong length.
    #[inline]
    pub fn row(&self, row: &[f64]) -> Option<f64> {
        // SAFETY: the code reads `arity` floats, and `self` keeps its pages mapped.
        let bits = (row.len() == self.arity).then(|| unsafe { (self.code.row)(0, row.as_ptr()) }.bits)?;
        (bits != DEFERRED).then_some(f64::from_bits(bits))
    }

    /// Fills `out`, asking `interpret` for each deferred row in order. Every column must be as long as `out`.
    pub fn columns<E>(
        &self,
        columns: &[&[f64]],
        out: &mut [f64],
        mut interpret: impl FnMut(usize) -> Result<f64, E>,
    ) -> Result<(), E> {
        assert!(columns.len() == self.arity && columns.iter().all(|column| column.len() == out.len()));
        let starts: smallvec::SmallVec<[_; 8]> = columns.iter().map(|column| column.as_ptr()).collect();
        let run = |out: &mut [f64], rows: Range<usize>| {
            // SAFETY: the code reads `arity` columns and writes `out`, only in `rows`. That range is not empty and ends
            // within `out`, and so within each column.
            unsafe { (self.code.columns)(0, starts.as_ptr(), out.as_mut_ptr(), rows.start, rows.end) };
        };
        let batch = if self.deferral == Deferral::Impossible { out.len() } else { BATCH_ROWS };
        let is_deferred = |result: &f64| result.to_bits() == DEFERRED;
        let mut start = 0;
        while start < out.len() {
            let rows = start..out.len().min(start + batch);
            run(out, rows.clone());
            start = rows.end;
            // Without an early way out, this first search runs in vectors.
            let has_nan = |results: &[f64]| results.iter().fold(false, |found, result| found | result.is_nan());
            if self.deferral == Deferral::Impossible || !has_nan(&out[rows.clone()]) {
                continue;
            }
            for row in rows {
                if is_deferred(&out[row]) {
                    out[row] = interpret(row)?;
                    if self.deferral == Deferral::Stops {
                        start = row + 1;
                        break;
                    }
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
impl Translation {
    pub fn optimized_columns(mut self) -> String {
        passes::optimize(&mut self.columns, |_| false, true);
        self.columns.to_string()
    }
}
