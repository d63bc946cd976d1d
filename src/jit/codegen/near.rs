//! Executable memory within reach of the engine's own code. On x86-64, a call or a return across gigabytes takes several
//! cycles longer, and compiled code calls the runtime often.

use std::hash::{BuildHasher, RandomState};
use std::io;
use std::ops::Range;
use std::sync::LazyLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use cranelift_jit::{BranchProtection, JITMemoryKind, JITMemoryProvider};
use cranelift_module::{ModuleError, ModuleResult};

const PAGE: usize = 4096;
/// So that a function usually shares one mapping with the filler before it and its entrance.
const ROOM_TO_SPARE: usize = 32 << 10;
/// How far from the engine's code to ask for memory. The system gives other memory if this is taken.
const WINDOW: Range<usize> = 256 << 20..1280 << 20;

/// Where in the window the next mapping goes. It starts at random.
static NEXT: LazyLock<AtomicUsize> = LazyLock::new(|| (RandomState::new().hash_one(0) as usize / PAGE * PAGE).into());

/// The pages of one module, which holds only code and is finalized once.
#[derive(Default)]
pub struct NearMemory {
    mappings: Vec<Range<usize>>,
    /// The end of what is used of the last mapping.
    used: usize,
}

impl JITMemoryProvider for NearMemory {
    fn allocate(&mut self, size: usize, align: u64, _: JITMemoryKind) -> io::Result<*mut u8> {
        let mut start = self.used.next_multiple_of(align as usize);
        if self.mappings.last().is_none_or(|last| start + size > last.end) {
            let length = (size + ROOM_TO_SPARE).next_multiple_of(PAGE);
            let anchor = <Self as JITMemoryProvider>::allocate as *const () as usize / PAGE * PAGE;
            let hint = anchor + WINDOW.start + NEXT.fetch_add(length, Relaxed) % WINDOW.len();
            let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
            // SAFETY: a mapping that is not fixed replaces nothing.
            let mapping = unsafe { libc::mmap(hint as _, length, access, kind, -1, 0) };
            if mapping == libc::MAP_FAILED {
                return Err(io::Error::last_os_error());
            }
            start = mapping as usize;
            self.mappings.push(start..start + length);
        }
        self.used = start + size;
        Ok(start as *mut u8)
    }

    unsafe fn free_memory(&mut self) {
        for mapping in self.mappings.drain(..) {
            // SAFETY: the mapping is ours, and the caller promises that its code is never run again.
            unsafe { libc::munmap(mapping.start as _, mapping.len()) };
        }
    }

    fn finalize(&mut self, _: BranchProtection) -> ModuleResult<()> {
        // SAFETY: the mapping is ours, and nothing writes to it any more.
        let protect = |mapping: &Range<usize>| unsafe {
            libc::mprotect(mapping.start as _, mapping.len(), libc::PROT_READ | libc::PROT_EXEC) == 0
        };
        if self.mappings.iter().all(protect) {
            Ok(())
        } else {
            Err(ModuleError::Allocation { err: io::Error::last_os_error() })
        }
    }
}
