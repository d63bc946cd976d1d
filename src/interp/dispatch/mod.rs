//! Dispatch. Each routine is a small function that ends by calling the next one, which an optimising build turns into a
//! jump. The interpreter's state then stays in three registers, and each routine has its own branch to predict.
//!
//! Hazards:
//! - Registers are read without bounds or initialisation checks; the bytecode verifier stands in for them.
//! - A fast path either finishes its opcode or changes nothing and leaves it to the general routine.
//! - `frame.site` is stale while a fast path runs. It is stored before anything that may look at it.
//! - A destination may be one of the operands, so a routine reads all of them before it writes.
//! - A routine that lets the address of a local escape cannot end in a jump, so such work goes in a function of its own.
//!   The compiler promises no jumps at all, so back edges, calls, returns and the general routine look at the stack,
//!   and return to the loop in [`run`] if it is low.

/// Binds some of the operands of a routine's site, which are of that kind. Each is loaded where this stands.
macro_rules! operands {
    ($at:ident: $kind:ident { $($field:ident),* }) => {
        let $crate::runtime::code::Operands::$kind { $($field,)* .. } = *$at.operands() else { $at.wrong_operands() };
    };
}

mod calls;
mod data;
mod flow;
mod numbers;
mod typed;

use std::marker::PhantomData;

use super::entry::Reentry;
use super::routine::Routine;
use super::{Registers, general};
use crate::runtime::activity::{Activity, Phase};
use crate::runtime::code::{Code, Feedback, Operands, Seen, Site, Slot};
use crate::runtime::frame::Frame;
use crate::runtime::{Outcome, Raised, TypeSet, Value, Vm};

/// Which copy of the routines runs.
pub trait Mode: Sized {
    /// It records feedback, and offers hot code to the JIT.
    const PROFILES: bool;
    /// It publishes each opcode as the VM's activity.
    const IS_WATCHED: bool = false;
    const ROUTINES: &[Threaded; Routine::COUNT] = &routines::<Self>();
}

pub struct Plain;
pub struct Profiling;
pub struct Watched;

impl Mode for Plain {
    const PROFILES: bool = false;
}

impl Mode for Profiling {
    const PROFILES: bool = true;
}

impl Mode for Watched {
    const PROFILES: bool = true;
    const IS_WATCHED: bool = true;
}

type Threaded = unsafe fn(*const Site, *const Frame, *mut Vm) -> Pause;

/// Why the routines have returned to the loop.
#[derive(Clone, Copy)]
pub enum Pause {
    /// This frame is to go on at its site.
    At(*const Frame),
    /// The first frame has returned or yielded the value in this register.
    Done(*const Value),
    /// An error has left the first frame.
    Failed,
}

macro_rules! routines {
    ($($routine:ident => $body:expr,)*) => {
        const fn routines<M: Mode>() -> [Threaded; Routine::COUNT] {
            let mut table: [Threaded; Routine::COUNT] = [run_general::<M>; Routine::COUNT];
            $(
                table[Routine::$routine as usize] = |site, frame, vm| {
                    let at = At::<M> { site, frame, vm, mode: PhantomData };
                    at.publish(Phase::Interpreter);
                    $body(at)
                };
            )*
            table
        }
    };
}

routines! {
    Move => At::copy,
    LoadConst => At::load_const,
    CheckSet => At::check_set,
    LoadGlobal => At::load_global,
    StoreGlobal => At::store_global,
    LoadCaptured => At::load_captured,
    LoadCell => At::load_cell,
    StoreCell => At::store_cell,
    Add => At::add,
    Sub => At::sub,
    Mul => At::mul,
    Div => At::div,
    FloorDiv => At::floor_div,
    FloorMod => At::floor_mod,
    And => At::and,
    Or => At::or,
    Xor => At::xor,
    Shl => At::shl,
    Shr => At::shr,
    Binary => At::any_binary,
    Unary => At::unary,
    HasKind => At::has_kind,
    Jump => At::jump,
    JumpIfTrue => At::jump_if_true,
    JumpIfBool => At::jump_if_bool,
    JumpIfLt => At::jump_if_lt,
    JumpIfLe => At::jump_if_le,
    JumpIfGt => At::jump_if_gt,
    JumpIfGe => At::jump_if_ge,
    JumpIfEq => At::jump_if_eq,
    JumpIfIs => At::jump_if_is,
    NewTuple => At::new_tuple,
    Unpack => At::unpack,
    Append => At::append,
    GetIndex => At::get_index,
    SetIndex => At::set_index,
    GetField => At::get_field,
    SetField => At::set_field::<false>,
    AddField => At::set_field::<true>,
    ReplaceField => At::replace_field,
    GetMember => At::get_member,
    LoadMember => At::load_member,
    LoadMethod => At::load_method,
    LoadNativeMethod => At::load_native_method,
    Call => At::call::<false>,
    CallMethod => At::call::<true>,
    Return => At::leave,
    Yield => At::suspend,
    IterFirst => At::iterate::<false>,
    IterAgain => At::iterate::<true>,
    IterPair => At::iterate_pair,
}

/// Runs `entry`, and the frames that it calls, until it returns or yields.
#[inline]
pub fn run<M: Mode>(vm: &mut Vm, entry: &Frame, reentry: Reentry) -> Outcome<Value> {
    // SAFETY: each pause names the running frame, whose site is one of its own, or a register that is still intact.
    unsafe {
        let mut pause = reentry.map_or_else(|raised| unwind(vm, entry, raised), |()| Pause::At(entry));
        loop {
            pause = match pause {
                Pause::At(frame) => {
                    let site = (*frame).site.get();
                    M::ROUTINES.get_unchecked(usize::from((*site).routine.get()))(site, frame, vm)
                }
                Pause::Done(result) => return Ok(*result),
                Pause::Failed => return Err(Raised::already_pending(vm)),
            }
        }
    }
}

/// An opcode that is about to run. Making one asserts that `frame` is the running frame, `site` one of its function's,
/// and the site's operands those that `routine.rs` or `attributes.rs` laid out for the routine that is given it.
struct At<M> {
    site: *const Site,
    frame: *const Frame,
    vm: *mut Vm,
    mode: PhantomData<M>,
}

impl<M> Clone for At<M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for At<M> {}

impl<M> std::ops::Deref for At<M> {
    type Target = Site;

    #[inline(always)]
    fn deref(&self) -> &Site {
        // SAFETY: the running function keeps its sites alive.
        unsafe { &*self.site }
    }
}

impl<M: Mode> At<M> {
    #[inline(always)]
    fn vm<'a>(self) -> &'a mut Vm {
        // SAFETY: `run` has lent the VM to the routines, each of which uses it for one thing at a time.
        unsafe { &mut *self.vm }
    }

    #[inline(always)]
    fn frame<'a>(self) -> &'a Frame {
        // SAFETY: it is the running frame.
        unsafe { &*self.frame }
    }

    #[inline(always)]
    fn code<'a>(self) -> &'a Code {
        // SAFETY: the running frame keeps its function's code alive.
        unsafe { self.frame().function.code.get_unbound() }
    }

    #[inline(always)]
    fn feedback<'a>(self) -> &'a Feedback {
        // SAFETY: there is one for each site.
        unsafe { self.code().feedback.get_unchecked(self.code().pc_of(self.site) as usize) }
    }

    #[inline(always)]
    fn regs(self) -> Registers {
        // SAFETY: a frame is followed by its registers.
        unsafe { Registers::of(self.frame) }
    }

    #[inline(always)]
    fn place(self, slot: Slot) -> *mut Value {
        (self.frame as usize + slot.offset()) as *mut Value
    }

    #[inline(always)]
    fn read(self, slot: Slot) -> Value {
        // SAFETY: the slot is that of a register which the verifier has seen written.
        unsafe { *self.place(slot) }
    }

    #[inline(always)]
    fn write(self, slot: Slot, value: Value) {
        // SAFETY: the slot is that of a register.
        unsafe { Value::write_in_halves(self.place(slot), value) }
    }

    /// For `operands!`, which copies out what it needs at once.
    #[inline(always)]
    fn operands<'a>(self) -> &'a Operands {
        // SAFETY: the running function keeps its sites alive, and nothing runs while the reference is in use.
        unsafe { &*(*self.site).operands.as_ptr() }
    }

    #[inline(always)]
    fn wrong_operands(self) -> ! {
        debug_assert!(false, "routine {} has the wrong kind of operands", self.routine.get());
        // SAFETY: making an `At` asserts that they are the ones that its routine reads.
        unsafe { std::hint::unreachable_unchecked() }
    }

    #[inline(always)]
    fn publish(self, phase: Phase) {
        if M::IS_WATCHED {
            self.vm().signals.activity.set(Activity::new(phase, self.site));
        }
    }

    /// Comes before whatever may run script code, which may ask for the calls that are active.
    #[inline(always)]
    fn call_out(self, vm: &mut Vm) {
        self.frame().site.set(self.site);
        // SAFETY: it is the running frame, and each of its callers stored its site as it made the call.
        unsafe { vm.calling_from(self.frame) }
    }

    #[inline(always)]
    fn record(self, seen: Seen) {
        if M::PROFILES {
            self.saw(seen);
        }
    }

    #[inline(always)]
    fn record_result(self, value: Value) {
        if M::PROFILES {
            TypeSet::record(&self.results, value);
        }
    }

    #[inline(always)]
    fn record_part(self, index: usize, value: Value) {
        if M::PROFILES {
            self.feedback().add_part(index, value);
        }
    }

    #[inline(always)]
    fn pause_at(self, site: *const Site) -> Pause {
        self.frame().site.set(site);
        Pause::At(self.frame)
    }

    /// As `go_to`, but by way of the loop in [`run`] if the native stack may be low.
    #[inline(always)]
    fn go_warily_to(self, site: *const Site) -> Pause {
        if self.vm().signals.needs_attention() {
            std::hint::cold_path();
            return self.pause_at(site);
        }
        self.go_to(site)
    }

    #[inline(always)]
    fn go_to(self, site: *const Site) -> Pause {
        if !cfg!(threaded_dispatch) {
            return self.pause_at(site);
        }
        // SAFETY: callers pass a site of the running frame, and its routine is a `Routine`.
        unsafe { M::ROUTINES.get_unchecked(usize::from((*site).routine.get()))(site, self.frame, self.vm) }
    }

    #[inline(always)]
    fn next(self) -> Pause {
        self.go_to(self.site.wrapping_add(1))
    }

    /// Finishes an opcode with its result.
    #[inline(always)]
    fn set(self, dst: Slot, value: impl Into<Value>) -> Pause {
        self.write(dst, value.into());
        self.next()
    }

    /// As `set`, for a value whose type the JIT cannot work out.
    #[inline(always)]
    fn produce(self, dst: Slot, value: Value) -> Pause {
        self.record_result(value);
        self.set(dst, value)
    }

    #[inline(always)]
    fn general(self) -> Pause {
        std::hint::cold_path();
        // SAFETY: the general routine serves any site.
        unsafe { run_general::<M>(self.site, self.frame, self.vm) }
    }

    #[inline(always)]
    fn throw(self, raised: Raised) -> Pause {
        self.frame().site.set(self.site);
        // SAFETY: it is the running frame.
        unsafe { unwind(self.vm(), self.frame, raised) }
    }
}

/// # Safety
/// As for making an [`At`].
#[inline(never)]
unsafe fn run_general<M: Mode>(site: *const Site, frame: *const Frame, vm: *mut Vm) -> Pause {
    let at = At::<M> { site, frame, vm, mode: PhantomData };
    at.publish(Phase::Runtime);
    at.call_out(at.vm());
    match general::step(at.vm(), at.code(), at.code().pc_of(site), at.regs(), M::PROFILES) {
        Ok(true) if at.target() <= site => at.jump_back(),
        Ok(jumps) => at.go_warily_to(if jumps { at.target() } else { site.wrapping_add(1) }),
        Err(raised) => at.throw(raised),
    }
}

/// Pops frames until one has a handler for the opcode at its site, and pauses there. Fails if the error leaves the frame
/// that `run` was given.
///
/// # Safety
/// `frame` must be the running frame.
#[cold]
#[inline(never)]
unsafe fn unwind(vm: &mut Vm, mut frame: *const Frame, raised: Raised) -> Pause {
    loop {
        // SAFETY: the running frame and its callers are live.
        let current = unsafe { &*frame };
        let code = current.function.code;
        let pc = code.pc_of(current.site.get());
        let pending = vm.pending(&raised);
        pending.pass_through(code, pc);
        if let Some(handler) = pending.handler(&code.proto, pc) {
            current.site.set(&code.sites[handler as usize]);
            return Pause::At(frame);
        }
        if current.caller.get().is_null() {
            return Pause::Failed;
        }
        vm.depth -= 1;
        vm.frames.top = frame as usize;
        frame = current.caller.get();
    }
}
