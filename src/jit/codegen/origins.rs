//! Tying machine code to the opcodes that it came from. Instructions have origins only while a journal is kept, so
//! otherwise none of this emits anything.

use std::iter::successors;

use cranelift_codegen::CompiledCode;
use cranelift_codegen::ir::{InstBuilder, Opcode, RelSourceLoc, SourceLoc};

use super::lower::Lowering;
use super::values::trusted;
use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::{Block, Graph, Val};
use crate::runtime::activity::{Activity, Phase};

impl Lowering<'_, '_> {
    /// Labels the machine instructions that follow as those of `value`.
    pub fn note_origin(&mut self, value: Val) {
        if let Some(origin) = self.graph[value].origin {
            self.origin = Some(origin);
            self.builder.set_srcloc(SourceLoc::new(value.0));
        }
    }

    /// A block goes on under the label of the code that leads to it, not of whichever block was lowered last.
    pub fn inherit_origin(&mut self, cfg: &Cfg, block: Block) {
        if !self.backend.options.keeps_journal {
            return;
        }
        let graph = self.graph;
        let above = successors(Some(block), |&below| (below != Graph::ENTRY).then(|| cfg.dominator(below))).skip(1);
        let mut earlier = above.flat_map(|above| graph[above].insts.iter().rev());
        if let Some(&value) = earlier.find(|&&value| graph[value].origin.is_some()) {
            self.note_origin(value);
        }
    }

    /// Cranelift merges equal constants and remakes them at each use, where the first one's label would mislead.
    pub fn unlabel_constants(&mut self) {
        let function = &mut self.builder.func.stencil;
        for (inst, label) in function.srclocs.iter_mut() {
            if matches!(function.dfg.insts[inst].opcode(), Opcode::Iconst | Opcode::F64const) {
                *label = RelSourceLoc::default();
            }
        }
    }

    /// Tells the profiler which opcode is about to call the runtime.
    pub fn publish_origin(&mut self) {
        if let Some(origin) = self.origin {
            let activity = self.word(Activity::new(Phase::Runtime, origin.site()).0);
            let address = self.word(self.backend.addresses.activity);
            self.builder.ins().store(trusted(), activity, address, 0);
        }
    }
}

/// The offset at which each labelled run of machine instructions starts, in order.
pub fn labels(compiled: &CompiledCode) -> Vec<(u32, Val)> {
    let runs = compiled.buffer.get_srclocs_sorted().iter().filter(|run| !run.loc.is_default());
    runs.map(|run| (run.start, Val(run.loc.bits()))).collect()
}
