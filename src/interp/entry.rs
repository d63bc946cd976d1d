//! The ways into the dispatch loop: a call from Rust, resuming a generator, and taking over from compiled code.

use super::{Registers, dispatch};
use crate::bytecode::Reg;
use crate::model;
use crate::runtime::code::call_stack::Runner;
use crate::runtime::frame::Frame;
use crate::runtime::{
    Args, Executor, Function, Gc, Generator, GeneratorState, Outcome, Raised, TypeSet, Value, Vm, throw,
};

pub const EXECUTOR: Executor = Executor { call, call_with_keywords: bind_and_call, resume, throw };

/// How a frame goes on: at its site, or with the opcode at its site having thrown.
pub type Reentry = Outcome<()>;

/// Interprets `frame` until it returns or yields. Its depth must already be counted.
#[inline]
pub fn continue_frame(vm: &mut Vm, frame: &Frame, reentry: Reentry) -> Outcome<Value> {
    let run = |vm: &mut Vm| {
        if vm.tier().is_none() {
            dispatch::run::<dispatch::Plain>(vm, frame, reentry)
        } else if vm.is_watched {
            let caller = vm.signals.activity.get();
            let result = dispatch::run::<dispatch::Watched>(vm, frame, reentry);
            vm.signals.activity.set(caller);
            result
        } else {
            dispatch::run::<dispatch::Profiling>(vm, frame, reentry)
        }
    };
    vm.with_stack(|vm| vm.activate(Runner::Interpreter, run))
}

/// Runs `body` with a new frame for `function`, of which only the preloaded constants are filled.
#[inline(always)]
pub fn push_frame<T>(
    vm: &mut Vm,
    function: Gc<Function>,
    body: impl FnOnce(&mut Vm, &Frame, Registers) -> Outcome<T>,
) -> Outcome<T> {
    let code = function.code;
    let size = Frame::size(code.register_count);
    vm.with_frame_room(size, |vm| {
        let frame = vm.frames.top as *mut Frame;
        vm.frames.top += size;
        // SAFETY: there is room for the frame and its registers, and it stays until `body` returns.
        let (frame, regs) = unsafe {
            frame.write(Frame::detached(function));
            (&*frame, Registers::of(frame))
        };
        let first = code.param_types.len() as u32;
        (first..).zip(&code.preloaded).for_each(|(reg, &value)| regs.set(Reg(reg), value));
        body(vm, frame, regs)
    })
}

#[inline(never)]
fn call(vm: &mut Vm, function: Gc<Function>, args: &[Value]) -> Outcome<Value> {
    if args.len() == function.code.direct_arity as usize {
        call_with_params(vm, function, args)
    } else {
        bind_and_call(vm, function, args, &[])
    }
}

fn bind_and_call(vm: &mut Vm, function: Gc<Function>, values: &[Value], keywords: &[Value]) -> Outcome<Value> {
    let (code, args) = (function.code, Args { values, keywords });
    if code.proto.is_generator
        && values.len() == code.param_types.len()
        && keywords.is_empty()
        && code.proto.signature.positional as usize == values.len()
    {
        return Ok(vm.new_generator(function, values).into());
    }
    let (mut inline, mut spilled) = ([Value::UNSET; 8], Vec::new());
    let params = inline.get_mut(..code.param_types.len()).unwrap_or_else(|| {
        spilled.resize(code.param_types.len(), Value::UNSET);
        &mut spilled
    });
    if code.proto.signature.lenient {
        params
            .iter_mut()
            .zip(args.iter().chain(std::iter::repeat(&Value::NONE)))
            .for_each(|(param, &arg)| *param = arg);
    } else {
        vm.language.bind_arguments(vm, function, args, params)?;
    }
    if code.proto.is_generator {
        return Ok(vm.new_generator(function, params).into());
    }
    // The parameters are copied before the first safepoint, so they need no rooting.
    call_with_params(vm, function, params)
}

/// Calls a function that is not a generator, with a value for each of its parameters.
#[inline]
pub fn call_with_params(vm: &mut Vm, function: Gc<Function>, params: &[Value]) -> Outcome<Value> {
    if vm.depth >= vm.depth_limit {
        return Err(vm.too_deep(""));
    }
    vm.depth += 1;
    let compiled = if vm.tier().is_some() { offer_call(vm, function, params, |_| ()) } else { None };
    let result = compiled.unwrap_or_else(|| {
        push_frame(vm, function, |vm, frame, regs| {
            (0..).zip(params).for_each(|(reg, &value)| regs.set(Reg(reg), value));
            vm.safepoint()?;
            continue_frame(vm, frame, Ok(()))
        })
    });
    vm.depth -= 1;
    result
}

/// Records the call, and lets the JIT run it once the function is hot, after calling `when_hot`.
#[inline(always)]
pub(super) fn offer_call(
    vm: &mut Vm,
    function: Gc<Function>,
    params: &[Value],
    when_hot: impl FnOnce(&mut Vm),
) -> Option<Outcome<Value>> {
    let code = function.code;
    code.param_types.iter().zip(params).for_each(|(types, &param)| TypeSet::record(types, param));
    code.tick().then(|| when_hot(vm))?;
    vm.ask_tier(|tier, vm| tier.call(vm, function, params))
}

#[inline(never)]
fn resume(vm: &mut Vm, generator: Gc<Generator>) -> Outcome<Option<Value>> {
    match generator.state.get() {
        GeneratorState::Finished => return Ok(None),
        GeneratorState::Running => throw!(vm, ValueError, "generator already executing"),
        GeneratorState::Suspended if vm.depth >= vm.depth_limit => return Err(vm.too_deep("")),
        GeneratorState::Suspended => generator.state.set(GeneratorState::Running),
    }
    vm.depth += 1;
    let is_hot = generator.frame.function.code.tick();
    let compiled = if is_hot { vm.ask_tier(|tier, vm| tier.resume(vm, generator)) } else { None };
    let result = compiled.unwrap_or_else(|| continue_frame(vm, &generator.frame, Ok(())));
    leave_generator(vm, generator, result)
}

fn throw(vm: &mut Vm, generator: Gc<Generator>, raised: Raised) -> Outcome<Option<Value>> {
    assert!(generator.pause().is_some(), "the generator is at a `yield`");
    if vm.depth >= vm.depth_limit {
        return Err(vm.too_deep(""));
    }
    generator.state.set(GeneratorState::Running);
    generator.frame.site.set(generator.frame.site.get().wrapping_sub(1));
    vm.depth += 1;
    let result = continue_frame(vm, &generator.frame, Err(raised));
    leave_generator(vm, generator, result)
}

/// Gives the item that a generator has just yielded, or else notes its end. Its depth is no longer counted.
#[inline(always)]
pub fn leave_generator(vm: &mut Vm, generator: Gc<Generator>, result: Outcome<Value>) -> Outcome<Option<Value>> {
    vm.depth -= 1;
    if generator.state.get() == GeneratorState::Suspended {
        return result.map(Some);
    }
    generator.state.set(GeneratorState::Finished);
    generator.replace_result(result.map_err(|raised| model::leaked_from_generator(vm, raised))?);
    Ok(None)
}
