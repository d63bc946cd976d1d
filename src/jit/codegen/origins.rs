//! Tying machine code to the opcodes that it came from. Instructions have origins only while a journal is kept, so
//! otherwise none of this emits anything.

use cranelift_codegen::CompiledCode;
use cranelift_codegen::ir::{InstBuilder, SourceLoc};

use super::lower::Lowering;
use super::values::trusted;
use crate::jit::ir::Val;
use crate::runtime::activity::{Activity, Phase};

impl Lowering<'_, '_> {
    /// Labels the machine instructions that follow as those of `value`.
    pub fn note_origin(&mut self, value: Val) {
        if let Some(origin) = self.graph[value].origin {
            self.origin = Some(origin);
            self.builder.set_srcloc(SourceLoc::new(value.0));
        }
    }

    /// Tells the profiler which opcode is about to call the runtime.
    pub fn publish_origin(&mut self) {
        if let Some(origin) = self.origin {
            let activity = self.word(Activity::new(Phase::Runtime, origin.site()).0);
            let address = self.word(self.vm.signals.activity.address());
            self.builder.ins().store(trusted(), activity, address, 0);
        }
    }
}

/// The offset at which each labelled run of machine instructions starts, in order.
pub fn labels(compiled: &CompiledCode) -> Vec<(u32, Val)> {
    let runs = compiled.buffer.get_srclocs_sorted().iter().filter(|run| !run.loc.is_default());
    runs.map(|run| (run.start, Val(run.loc.bits()))).collect()
}
