//! Requests that running code notices at its next safepoint (a loop's back edge, a call, a step of an iterator), and the
//! limits that are enforced there.

use std::rc::Rc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicU32, AtomicUsize};
use std::time::Instant;

use hotloop_array::Account;

use super::activity::{CurrentActivity, Phase};
use super::heap::Buffer;
use super::{Exc, Gc, Outcome, Raised, Stop, Vm};

/// Below this size, an allocation is simply made and left for the next safepoint to judge.
const CHECKED_ALLOCATION: usize = 64 << 10;
/// An allocator that overcommits would grant any size, and filling it would then take the machine down.
const MAX_ALLOCATION: usize = 64 << 30;
/// The most that a header and padding add to a large object.
const LARGE_OVERHEAD: usize = 8 << 10;
/// What compiling a source or reporting an error may take beyond the memory limit, so that a small limit spoils neither.
const ENGINE_ALLOWANCE: usize = 32 << 20;
/// The least that an active call counts for. Compiled frames can be far smaller, but take as long to unwind.
const MIN_CALL_BYTES: usize = 64;

#[derive(Clone, Copy)]
#[repr(u32)]
pub enum Request {
    Collect = 1,
    Timeout = 2,
    /// Stops the script for good.
    Interrupt = 4,
    /// Throws `KeyboardInterrupt`, which the script may catch.
    CtrlC = 8,
    /// The heap is living on its reserve, so `MemoryError` is due.
    OutOfMemory = 16,
}

/// The part of a VM that other threads and signal handlers may touch.
#[derive(Debug, Default)]
#[repr(C)]
pub struct Signals {
    /// The lowest address that the native stack may reach, or all ones while there is a request. One comparison in a
    /// compiled function's prologue therefore checks both.
    pub guard: AtomicUsize,
    requests: AtomicU32,
    pub activity: CurrentActivity,
}

impl Signals {
    pub fn raise(&self, request: Request) {
        self.requests.fetch_or(request as u32, SeqCst);
        self.guard.store(usize::MAX, SeqCst);
    }

    /// Returns whether the request had been made.
    pub fn withdraw(&self, request: Request) -> bool {
        self.is_raised(request) && self.requests.fetch_and(!(request as u32), SeqCst) & request as u32 != 0
    }

    #[inline(always)]
    pub fn has_request(&self) -> bool {
        self.guard.load(Relaxed) == usize::MAX
    }

    pub fn is_raised(&self, request: Request) -> bool {
        self.requests.load(Relaxed) & request as u32 != 0
    }

    /// Whether [`Vm::check_interrupt`] would fail.
    #[inline(always)]
    pub fn is_interrupted(&self) -> bool {
        self.requests.load(Relaxed) & !(Request::Collect as u32) != 0
    }

    /// Whether there is a request or, as far as can be told without taking an address, the native stack is low.
    #[inline(always)]
    pub fn needs_attention(&self) -> bool {
        super::native_stack::stack_register()
            .map_or_else(|| self.has_request(), |stack| stack <= self.guard.load(Relaxed))
    }

    pub(super) fn set_stack_limit(&self, limit: usize) {
        self.guard.store(limit, SeqCst);
        if self.requests.load(SeqCst) != 0 {
            self.guard.store(usize::MAX, SeqCst);
        }
    }
}

impl Vm {
    /// May collect: see the rooting rule in [`super::heap`].
    #[inline(always)]
    pub fn safepoint(&mut self) -> Outcome<()> {
        if self.signals.has_request() { self.serve_requests() } else { Ok(()) }
    }

    /// For long-running native code. It never collects.
    #[inline]
    pub fn check_interrupt(&mut self) -> Outcome<()> {
        if self.signals.is_interrupted() { self.serve_interrupt() } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn serve_interrupt(&mut self) -> Outcome<()> {
        if self.signals.withdraw(Request::Interrupt) {
            Err(self.stop(Stop::Interrupted))
        } else if self.signals.withdraw(Request::Timeout) {
            Err(self.stop(Stop::Timeout))
        } else if self.signals.withdraw(Request::CtrlC) {
            Err(self.throw(Exc::KeyboardInterrupt, ""))
        } else if self.signals.withdraw(Request::OutOfMemory) {
            Err(self.out_of_memory())
        } else {
            Ok(())
        }
    }

    #[cold]
    #[inline(never)]
    fn serve_requests(&mut self) -> Outcome<()> {
        self.check_interrupt()?;
        if self.signals.is_raised(Request::Collect) {
            // The collector lists the words of the stacks, and has no way to fail.
            self.frames.trim();
            self.reserve_scratch(2 * (self.frames.deep_bytes() + self.native_stack.deep_bytes()))?;
        }
        let collects = self.signals.withdraw(Request::Collect);
        self.signals.set_stack_limit(self.native_stack.limit);
        if collects {
            self.collect();
            if self.heap.limit().is_some_and(|limit| self.heap.live_bytes() > limit) {
                return Err(self.stop(Stop::MemoryLimit));
            }
        }
        Ok(())
    }

    pub fn collect(&mut self) {
        let start = Instant::now();
        let interrupted = self.signals.activity.begin(Phase::Collector);
        self.frames.trim();
        self.lookups.forget();
        let words = self.native_stack.words(self.frames.used());
        let Vm { heap, roots, .. } = self;
        heap.collect(&words, |tracer| roots.trace(tracer));
        self.collector_time += start.elapsed();
        self.signals.activity.set(interrupted);
    }

    /// Fails if `bytes` more would break the memory limit or be refused by the machine. Call it before building
    /// anything whose size a script chooses.
    #[inline]
    pub fn reserve(&mut self, bytes: usize) -> Outcome<()> {
        self.reserve_copies(bytes, 1)
    }

    /// As [`Vm::reserve`], for a result that takes `copies` times its size while it is being made.
    #[inline]
    pub fn reserve_copies(&mut self, bytes: usize, copies: usize) -> Outcome<()> {
        if bytes < CHECKED_ALLOCATION {
            return Ok(());
        }
        self.check_limit(bytes)?;
        self.probe(bytes * copies)
    }

    /// Fails if the machine would refuse `bytes` of working space. Call it before copying a value that may be large.
    #[inline]
    pub fn reserve_scratch(&mut self, bytes: usize) -> Outcome<()> {
        if bytes < CHECKED_ALLOCATION { Ok(()) } else { self.probe(bytes) }
    }

    /// Call it before appending up to `more` bytes to text that a script can make as long as it likes.
    #[inline]
    pub fn grow_text(&mut self, out: &mut String, more: usize) -> Outcome<()> {
        let size = out.len().saturating_add(more);
        if size >= CHECKED_ALLOCATION && size > out.capacity() {
            self.reserve_str(size)?;
            out.reserve(more);
        }
        Ok(())
    }

    /// The most that compiling one source, or reporting one error, may be estimated to take. It does not depend on what
    /// is live, which the JIT can change.
    pub fn engine_budget(&self) -> usize {
        self.heap.limit().map_or(usize::MAX, |limit| limit.saturating_add(ENGINE_ALLOWANCE))
    }

    /// Fails if an error's report, with messages of this many bytes, is too much for the limit or the machine.
    pub fn reserve_report(&mut self, message_bytes: usize) -> Outcome<()> {
        const COPIES: usize = 16;
        let bytes = message_bytes.saturating_mul(COPIES);
        if bytes > self.engine_budget() { Err(self.stop(Stop::MemoryLimit)) } else { self.reserve_scratch(bytes) }
    }

    /// Fails if the machine would refuse that many bytes.
    #[inline(never)]
    pub(super) fn probe(&mut self, bytes: usize) -> Outcome<()> {
        let mut probe = Vec::<u8>::new();
        let is_refused = probe.try_reserve_exact(bytes.saturating_add(LARGE_OVERHEAD)).is_err();
        // An optimiser may remove an allocation that is never used, and take it to have succeeded.
        std::hint::black_box(probe.as_ptr());
        drop(probe);
        if is_refused { Err(self.out_of_memory()) } else { Ok(()) }
    }

    /// Frames are not on the heap, but endless recursion must not escape the memory limit.
    pub(super) fn reserve_stack(&mut self, total_bytes: usize) -> Outcome<()> {
        if self.heap.limit().is_some_and(|limit| total_bytes.max(self.depth * MIN_CALL_BYTES) > limit) {
            Err(self.stop(Stop::MemoryLimit))
        } else {
            Ok(())
        }
    }

    /// Uninitialised bytes on the heap.
    #[inline]
    pub(super) fn new_buffer(&mut self, bytes: usize) -> Outcome<Gc<Buffer>> {
        if bytes >= CHECKED_ALLOCATION {
            self.check_limit(bytes)?;
        }
        self.heap.alloc_buffer(bytes).ok_or_else(|| self.out_of_memory())
    }

    /// Counts `bytes` outside the heap until the account is told that they are freed. For a large block it is a safepoint,
    /// so that the temporaries of one expression do not pile up.
    #[inline]
    pub fn reserve_external(&mut self, bytes: usize) -> Outcome<Rc<dyn Account>> {
        if bytes >= CHECKED_ALLOCATION {
            self.make_way_for(bytes)?;
        }
        Ok(self.heap.add_external(bytes))
    }

    fn make_way_for(&mut self, bytes: usize) -> Outcome<()> {
        if self.heap.is_crowded_by(bytes) {
            self.signals.raise(Request::Collect);
        }
        self.safepoint()?;
        if self.heap.limit().is_some_and(|limit| self.heap.live_bytes().saturating_add(bytes) > limit) {
            return Err(self.stop(Stop::MemoryLimit));
        }
        self.check_limit(bytes)
    }

    fn check_limit(&mut self, bytes: usize) -> Outcome<()> {
        if !self.heap.admits(bytes) {
            return Err(self.stop(Stop::MemoryLimit));
        }
        if bytes < MAX_ALLOCATION { Ok(()) } else { Err(self.out_of_memory()) }
    }

    pub fn out_of_memory(&mut self) -> Raised {
        self.heap.release_reserve();
        self.language.out_of_memory(self)
    }
}
