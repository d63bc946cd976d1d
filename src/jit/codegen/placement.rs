//! Where a function's machine code goes. Cranelift aligns no loops, and a short one that straddles two cache lines can
//! take twice as long, so the whole function is moved to where its innermost loops fit best.

use std::error::Error;

use cranelift_codegen::CompiledCode;
use cranelift_codegen::ir::Function;
use cranelift_jit::JITModule;
use cranelift_module::{FuncId, Module, ModuleReloc};

const LINE: u32 = 64;
/// Vector constants lie within the code, and need this much.
const ALIGNMENT: u32 = 16;
/// Placement matters little to longer loops. The way back from a cold block, which is no loop, is usually longer too.
const MAX_LOOP: u32 = 4 * LINE;

pub fn define(
    module: &mut JITModule,
    id: FuncId,
    function: &Function,
    code: &CompiledCode,
) -> Result<(), Box<dyn Error>> {
    let shift = best_shift(&innermost_loops(code));
    if shift > 0 {
        // The module puts each function right after the one before.
        let filler = module.declare_anonymous_function(&function.signature)?;
        module.define_function_bytes(filler, LINE.into(), &vec![0; shift as usize], &[])?;
    }
    let relocations = code.buffer.relocs().iter().map(|found| ModuleReloc::from_mach_reloc(found, function, id));
    let alignment = if shift > 0 { ALIGNMENT } else { LINE };
    Ok(module.define_function_bytes(id, alignment.into(), code.code_buffer(), &relocations.collect::<Vec<_>>())?)
}

/// The offsets of the first and the last byte of each.
fn innermost_loops(code: &CompiledCode) -> Vec<(u32, u32)> {
    let last_byte = |block: u32| Some(code.bb_starts.get(code.bb_starts.partition_point(|&start| start <= block))? - 1);
    let back_edges = code.bb_edges.iter().filter(|(from, to)| to <= from);
    let spans = back_edges.filter_map(|&(from, to)| Some((to, last_byte(from)?)));
    let loops: Vec<_> = spans.filter(|(first, last)| last - first < MAX_LOOP).collect();
    let encloses = |outer: (u32, u32), inner: (u32, u32)| outer != inner && outer.0 <= inner.0 && inner.1 <= outer.1;
    loops.iter().copied().filter(|&outer| !loops.iter().any(|&inner| encloses(outer, inner))).collect()
}

/// Another line costs a short loop more than a long one.
fn best_shift(loops: &[(u32, u32)]) -> u32 {
    let cost = |shift: u32, &(first, last): &(u32, u32)| {
        ((last + shift) / LINE - (first + shift) / LINE) * MAX_LOOP / (1 + last - first)
    };
    let shifts = (0..LINE).step_by(ALIGNMENT as usize);
    shifts.min_by_key(|&shift| loops.iter().map(|found| cost(shift, found)).sum::<u32>()).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::best_shift;

    #[test]
    fn a_short_loop_is_moved_off_a_boundary() {
        assert_eq!(best_shift(&[(10, 30)]), 0);
        assert_eq!(best_shift(&[(50, 70)]), 16);
        assert_eq!(best_shift(&[(40, 70)]), 32);
    }
}
