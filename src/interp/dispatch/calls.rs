//! The fast paths of calls and returns. A call between script functions pushes a frame and stays in the dispatch loop.

use std::cell::Cell;
use std::mem::MaybeUninit;

use super::{At, Mode, Pause};
use crate::interp::Registers;
use crate::interp::calls::{as_native, record_arguments};
use crate::interp::entry::offer_call;
use crate::runtime::activity::Phase;
use crate::runtime::code::{Code, Operands, Seen, Site, Target};
use crate::runtime::frame::Frame;
use crate::runtime::{Args, Function, Gc, Generator, GeneratorState, Native, Outcome, Value, Vm};

/// Natives with more arguments than this are called by the general routine.
const MAX_NATIVE_ARGS: usize = 4;

impl<M: Mode> At<M> {
    #[inline(always)]
    fn callee(self) -> Value {
        operands!(self: Call { callee });
        self.read(callee)
    }

    #[inline(always)]
    fn deliver(self, result: Value) -> Pause {
        operands!(self: Call { dst });
        self.produce(dst, result)
    }

    #[inline(always)]
    fn receiver<const METHOD: bool>(self) -> Option<Value> {
        operands!(self: Call { receiver });
        METHOD.then(|| self.read(receiver)).filter(|receiver| !receiver.is_unset())
    }

    #[inline(always)]
    fn argument_count<const METHOD: bool>(self) -> usize {
        operands!(self: Call { count });
        usize::from(count) + usize::from(self.receiver::<METHOD>().is_some())
    }

    /// Returns the place after the last.
    ///
    /// # Safety
    /// `out` must have room for the arguments.
    #[inline(always)]
    unsafe fn copy_arguments<const METHOD: bool>(self, mut out: *mut Value) -> *mut Value {
        operands!(self: Call { count, args });
        // SAFETY: a call lists its arguments, and the caller provides the room.
        unsafe {
            if let Some(receiver) = self.receiver::<METHOD>() {
                Value::write_in_halves(out, receiver);
                out = out.add(1);
            }
            for &reg in std::slice::from_raw_parts(args, count.into()) {
                Value::write_in_halves(out, self.regs().get(reg));
                out = out.add(1);
            }
        }
        out
    }

    #[inline(always)]
    pub(super) fn call<const METHOD: bool>(self) -> Pause {
        let callee = self.callee();
        if let Some(function) = callee.as_function() {
            return self.call_function::<METHOD>(function);
        }
        // The general routine records each new callee.
        let is_known = |&native: &&Native| {
            !M::PROFILES || self.feedback().last_native.get() == std::ptr::from_ref(native) as usize
        };
        match as_native(callee).filter(|_| self.argument_count::<METHOD>() <= MAX_NATIVE_ARGS).filter(is_known) {
            Some(native) => match call_native::<M, METHOD>(self.site, self.frame, self.vm, native) {
                Ok(result) => self.deliver(result),
                Err(raised) => self.throw(raised),
            },
            None => self.general(),
        }
    }

    #[inline(always)]
    fn call_function<const METHOD: bool>(self, function: Gc<Function>) -> Pause {
        let (vm, code, count) = (self.vm(), function.code, self.argument_count::<METHOD>());
        let (called, size) = (vm.frames.top as *mut Frame, Frame::size(code.register_count));
        let has_room = vm.frames.top + size <= vm.frames.end && vm.depth < vm.depth_limit;
        if count != code.direct_arity as usize || !has_room || vm.signals.needs_attention() {
            return self.general();
        }
        // SAFETY: there is room for the frame, whose first registers are its parameters and then its constants.
        unsafe {
            let mut out = self.copy_arguments::<METHOD>(called.add(1).cast());
            vm.depth += 1;
            if M::PROFILES {
                operands!(self: Call { last_callee });
                if last_callee != Some(code) {
                    record_callee(self.code(), self.site, code);
                }
                let params = Registers::of(called).first(count);
                if let Some(result) = offer_call(vm, function, params, |vm| self.call_out(vm)) {
                    vm.depth -= 1;
                    return match result {
                        Ok(result) => self.deliver(result),
                        Err(raised) => self.throw(raised),
                    };
                }
            }
            for &constant in &code.preloaded {
                Value::write_in_halves(out, constant);
                out = out.add(1);
            }
            (&raw mut (*called).function).write(function);
            (&raw mut (*called).caller).write(Cell::new(self.frame));
        }
        self.frame().site.set(self.site);
        vm.frames.top += size;
        Self { frame: called, ..self }.go_to(code.sites.as_ptr())
    }

    #[inline(always)]
    pub(super) fn leave(self) -> Pause {
        operands!(self: Read { src });
        let (result, caller) = (self.read(src), self.frame().caller.get());
        if caller.is_null() {
            return Pause::Done(self.place(src));
        }
        self.vm().depth -= 1;
        self.vm().frames.top = self.frame as usize;
        // SAFETY: the caller is live, and stored the site of its call.
        let call = Self { frame: caller, site: unsafe { (*caller).site.get() }, ..self };
        call.record_result(result);
        operands!(call: Call { dst });
        call.write(dst, result);
        call.go_warily_to(call.site.wrapping_add(1))
    }

    #[inline(always)]
    pub(super) fn suspend(self) -> Pause {
        operands!(self: Read { src });
        self.frame().site.set(self.site.wrapping_add(1));
        // SAFETY: only a generator yields, and its frame lies within it.
        unsafe { Gc::<Generator>::from_address(self.frame as usize - Generator::FRAME_OFFSET) }
            .state
            .set(GeneratorState::Suspended);
        Pause::Done(self.place(src))
    }
}

#[cold]
#[inline(never)]
fn record_callee(caller: &Code, site: *const Site, callee: Gc<Code>) {
    let pc = caller.pc_of(site) as usize;
    let (site, mut operands) = (&caller.sites[pc], caller.sites[pc].operands.get());
    if let Operands::Call { last_callee, .. } = &mut operands {
        *last_callee = Some(callee);
    }
    site.operands.set(operands);
    site.saw(Seen::CALLED);
    caller.feedback[pc].add_target(Target::Code(callee));
}

/// Out of line, since its arguments lie on the stack.
#[inline(never)]
fn call_native<M: Mode, const METHOD: bool>(
    site: *const Site,
    frame: *const Frame,
    vm: *mut Vm,
    native: &'static Native,
) -> Outcome<Value> {
    let at = At::<M> { site, frame, vm, mode: std::marker::PhantomData };
    let mut args = MaybeUninit::<[Value; MAX_NATIVE_ARGS]>::uninit();
    // SAFETY: the one caller has checked the count, and these many are then initialised.
    let args = unsafe {
        at.copy_arguments::<METHOD>(args.as_mut_ptr().cast());
        std::slice::from_raw_parts(args.as_ptr().cast(), at.argument_count::<METHOD>())
    };
    if M::PROFILES {
        at.publish(Phase::Runtime);
        record_arguments(&at, Some(at.feedback()), at.callee(), args);
    }
    at.call_out(at.vm());
    at.vm().call_native(native, Args::positional(args))
}
