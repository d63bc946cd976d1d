//! Machine code for formulas, which outlives the VM and the back end that made it.
//!
//! Invariant: their graphs are lowered without a unit, and have no exits, polls or allocations.

use std::mem::transmute;

use super::{Backend, Pages, lower};
use crate::jit::call_stack::CallTable;
use crate::jit::ir::Graph;

/// What any compiled function returns.
#[repr(C)]
pub struct Returned {
    _tag: u64,
    pub bits: u64,
}

type RowFn = unsafe extern "C" fn(depth: usize, row: *const f64) -> Returned;
type ColumnsFn = unsafe extern "C" fn(
    depth: usize,
    columns: *const *const f64,
    out: *mut f64,
    start: usize,
    stop: usize,
) -> Returned;

pub struct FormulaCode {
    pub row: RowFn,
    pub columns: ColumnsFn,
    _pages: Pages,
}

// SAFETY: the pages never change once they are finished, and their module is touched again only to free them.
unsafe impl Send for FormulaCode {}
// SAFETY: as for `Send`, and the code keeps all its state on the stack.
unsafe impl Sync for FormulaCode {}

impl Backend {
    pub fn compile_formula(&self, row: &Graph, columns: &Graph) -> Result<FormulaCode, String> {
        let mut assembly = self.assembly();
        let mut define = |graph: &Graph| {
            let params: Vec<_> = graph[Graph::ENTRY].params.iter().map(|&param| graph[param].ty).collect();
            assembly.define(self.unit_signature(&params), |builder, _| {
                lower::lower(builder, self, graph, None, &CallTable::default()).expect("only exits can be too large");
            })
        };
        let functions = [define(row)?, define(columns)?];
        let [row, columns] = assembly.finish(functions)?;
        // SAFETY: each takes the depth and then the words that are its graph's parameters, as these types say.
        let (row, columns) = unsafe { (transmute::<usize, RowFn>(row), transmute::<usize, ColumnsFn>(columns)) };
        Ok(FormulaCode { row, columns, _pages: assembly.pages })
    }
}
