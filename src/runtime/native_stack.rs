//! The machine stack: growing it on demand, and showing it to the collector.
//!
//! Invariant: script code runs only inside [`Vm::enter`], and moves to a new stack segment only through
//! [`Vm::with_stack`], so every frame that may hold a value lies in a range recorded here.

use std::hint::black_box;
use std::ops::Range;

use super::watch::{Change, DepthLimitWatchers};
use super::{Outcome, Raised, Stop, Vm};

/// What native code and one compiled frame may use between two checks.
const RED_ZONE: usize = 192 << 10;
const SEGMENT_SIZE: usize = 16 << 20;

#[derive(Default)]
pub struct NativeStack {
    /// The highest address of the current segment's frames, or zero while no script runs.
    base: usize,
    pub limit: usize,
    /// The frames of the segments below.
    suspended: Vec<Range<usize>>,
}

impl NativeStack {
    /// The size of the segments that a deep recursion has filled.
    pub fn deep_bytes(&self) -> usize {
        self.suspended.iter().map(Range::len).sum()
    }

    /// Every word of the machine's registers and stack, and of the `other` ranges of memory.
    #[inline(never)]
    pub fn words(&self, other: Vec<Range<usize>>) -> Vec<usize> {
        let registers = callee_saved_registers();
        let current = black_box(&registers).as_ptr() as usize..self.base;
        let ranges = other.into_iter().chain(self.suspended.iter().cloned()).chain([current]);
        let addresses = ranges.flat_map(|range| range.step_by(size_of::<usize>()));
        // SAFETY: each range is mapped and aligned. The read is volatile since some words were never written.
        addresses
            .map(|address| unsafe { (address as *const usize).read_volatile() })
            .filter(|&word| word >> 16 != 0)
            .collect()
    }
}

#[inline(always)]
fn stack_pointer() -> usize {
    let marker = std::mem::MaybeUninit::<usize>::uninit();
    black_box(marker.as_ptr()) as usize
}

#[inline(always)]
pub fn stack_register() -> Option<usize> {
    #[allow(unused_mut, unused_assignments)]
    let mut stack = 0usize;
    // SAFETY: each variant only reads the stack pointer.
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!("mov {}, rsp", out(reg) stack, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!("mov {}, sp", out(reg) stack, options(nomem, nostack, preserves_flags));
    }
    cfg!(any(target_arch = "x86_64", target_arch = "aarch64")).then_some(stack)
}

/// The registers in which a caller may be keeping a pointer.
#[inline(always)]
fn callee_saved_registers() -> [usize; 64] {
    let mut saved = [0usize; 64];
    // SAFETY: each variant only stores registers into `saved`, which is large enough.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!(
            "mov [rax], rbx", "mov [rax + 8], rbp", "mov [rax + 16], r12", "mov [rax + 24], r13",
            "mov [rax + 32], r14", "mov [rax + 40], r15", "mov [rax + 48], rsi", "mov [rax + 56], rdi",
            in("rax") saved.as_mut_ptr(), options(nostack, preserves_flags),
        );
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!(
            "stp x19, x20, [x0]", "stp x21, x22, [x0, 16]", "stp x23, x24, [x0, 32]", "stp x25, x26, [x0, 48]",
            "stp x27, x28, [x0, 64]", "str x29, [x0, 80]",
            in("x0") saved.as_mut_ptr(), options(nostack, preserves_flags),
        );
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        {
            unsafe extern "C" {
                fn _setjmp(buffer: *mut usize) -> i32;
            }
            _setjmp(saved.as_mut_ptr());
        }
    }
    saved
}

/// Room for a segment, and as much again for dealing with the error when the next is refused.
const SEGMENT_WITH_HEADROOM: usize = 2 * SEGMENT_SIZE + RED_ZONE;

/// `stacker` panics if it cannot map a segment. An allocator cannot tell, since it may answer from what it has mapped.
#[cfg(unix)]
fn has_room_for_segment() -> bool {
    let (access, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
    // SAFETY: the mapping is fresh, and is removed without being used.
    unsafe {
        let start = libc::mmap(std::ptr::null_mut(), SEGMENT_WITH_HEADROOM, access, flags, -1, 0);
        start != libc::MAP_FAILED && libc::munmap(start, SEGMENT_WITH_HEADROOM) == 0
    }
}

#[cfg(not(unix))]
fn has_room_for_segment() -> bool {
    black_box(&mut Vec::<u8>::new()).try_reserve_exact(SEGMENT_WITH_HEADROOM).is_ok()
}

/// Keeps the body's frames below the caller's.
#[inline(never)]
fn in_own_frame<T>(vm: &mut Vm, body: impl FnOnce(&mut Vm) -> T) -> T {
    black_box(body(vm))
}

impl Vm {
    /// The host's way in. Only values that are held inside `body` are safe from the collector.
    #[inline]
    pub fn enter<T>(&mut self, body: impl FnOnce(&mut Vm) -> T) -> T {
        if self.native_stack.base != 0 {
            return body(self);
        }
        self.start_segment();
        self.native_stack.base = stack_pointer();
        let result = in_own_frame(self, body);
        self.native_stack.base = 0;
        result
    }

    #[inline(always)]
    fn start_segment(&mut self) {
        // The page is rounded so that repeated entries find the same limit and can skip the atomic store.
        let end = stack_pointer().saturating_sub(stacker::remaining_stack().unwrap_or(0));
        let limit = (end + RED_ZONE) & !0xfff;
        if limit != self.native_stack.limit {
            self.set_stack_limit(limit);
        }
    }

    fn set_stack_limit(&mut self, limit: usize) {
        self.native_stack.limit = limit;
        self.signals.set_stack_limit(limit);
    }

    /// Runs `body` with the red zone to spare, on a new segment if need be.
    #[inline(always)]
    pub fn with_stack<T>(&mut self, body: impl FnOnce(&mut Vm) -> Outcome<T>) -> Outcome<T> {
        let marker = std::mem::MaybeUninit::<u8>::uninit();
        if marker.as_ptr() as usize > self.native_stack.limit { body(self) } else { self.on_new_segment(body) }
    }

    #[cold]
    #[inline(never)]
    fn on_new_segment<T>(&mut self, body: impl FnOnce(&mut Vm) -> Outcome<T>) -> Outcome<T> {
        self.reserve_stack(self.native_stack.suspended.len() * SEGMENT_SIZE)?;
        if !has_room_for_segment() {
            return Err(self.out_of_memory());
        }
        let registers = callee_saved_registers();
        let NativeStack { base, limit, .. } = self.native_stack;
        // The margin takes in the rest of this frame, where `body` and what it captured may lie.
        self.native_stack.suspended.push(black_box(&registers).as_ptr() as usize - 1024..base);
        let result = stacker::grow(SEGMENT_SIZE, || {
            self.start_segment();
            self.native_stack.base = stack_pointer();
            in_own_frame(self, body)
        });
        self.native_stack.suspended.pop();
        self.native_stack.base = base;
        self.set_stack_limit(limit);
        black_box(&registers);
        result
    }

    /// Runs one level of a recursion over script data, such as printing nested lists. `doing` ends the error message,
    /// as in " in comparison".
    #[inline]
    pub fn recurse<T>(&mut self, doing: &str, body: impl FnOnce(&mut Vm) -> Outcome<T>) -> Outcome<T> {
        if self.depth >= self.depth_limit {
            return Err(self.too_deep(doing));
        }
        self.depth += 1;
        let result = self.with_stack(body);
        self.depth -= 1;
        result
    }

    /// Changes how many calls may be active at once, within the host's limit.
    pub fn set_depth_limit(&mut self, limit: usize) {
        let limit = limit.min(self.host.max_depth.unwrap_or(usize::MAX));
        if limit < std::mem::replace(&mut self.depth_limit, limit) {
            self.extension::<DepthLimitWatchers>().0.notify(Change::DepthLimit);
        }
    }

    #[cold]
    pub fn too_deep(&mut self, doing: &str) -> Raised {
        if self.host.max_depth.is_some_and(|limit| self.depth_limit >= limit) {
            return self.stop(Stop::DepthLimit);
        }
        self.language.too_deep(self, doing)
    }
}
