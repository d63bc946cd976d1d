//! Sending values and exceptions into generators.
//!
//! Iterating over a generator pays nothing for these. A value is written straight into the register that its `yield` names,
//! and a `yield from` is an ordinary loop, whose iterator is found in the suspended frame.

use std::cell::Cell;

use super::special::Special;
use super::{OBJECT, call_method, call_special, exception_object, get_attr, pending_is, raise, slots, throwing};
use super::{throw_with, try_get_attr, type_name, wrong_receiver};
use crate::bytecode::Reg;
use crate::runtime::iteration::{Cursor, IterKind};
use crate::runtime::{
    Args, BuiltinType, Exc, Foreign, Gc, Generator, GeneratorState, Native, Outcome, Raised, Tag, Tracer, Value, Vm,
    throw,
};

/// The next item, or `None` at the end.
type Step = Outcome<Option<Value>>;

pub(super) static METHODS: &[Native] = &[
    Native::method("send", 1, 1, |vm, args| {
        let generator = receiver(vm, args)?;
        send(vm, generator, args[1])?.ok_or_else(|| stop(vm, generator))
    }),
    Native::method("throw", 1, 3, |vm, args| {
        let (generator, exception) = (receiver(vm, args)?, exception_to_throw(vm, args)?);
        throw(vm, generator, exception)?.ok_or_else(|| stop(vm, generator))
    }),
    Native::method("close", 0, 0, |vm, args| receiver(vm, args).and_then(|it| close(vm, it)).map(|()| Value::NONE)),
    Native::getter("gi_running", |vm, args| Ok((receiver(vm, args)?.state.get() == GeneratorState::Running).into())),
    Native::getter("gi_suspended", |vm, args| Ok(receiver(vm, args)?.pause().is_some().into())),
    Native::getter("gi_yieldfrom", |vm, args| {
        let generator = receiver(vm, args)?;
        Ok(generator
            .pause()
            .and_then(|pause| pause.delegate)
            .map_or(Value::NONE, |reg| delegate_in(vm, generator, reg)))
    }),
];

fn receiver(vm: &mut Vm, args: Args) -> Outcome<Gc<Generator>> {
    args[0].as_generator().ok_or_else(|| wrong_receiver(vm, "generator", args[0]))
}

/// Only the first `StopIteration` of a generator carries what it returned.
#[cold]
pub(super) fn stop(vm: &mut Vm, generator: Gc<Generator>) -> Raised {
    match generator.replace_result(Value::NONE) {
        result if result.is_none() => vm.throw(Exc::StopIteration, ""),
        result => throw_with(vm, Exc::StopIteration, &[result]),
    }
}

fn exception_to_throw(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (kind, value) = (args[1], args.get(2).copied().filter(|value| !value.is_none()));
    let exception = match value {
        Some(_) if super::is_exception(vm, kind) => {
            throw!(vm, TypeError, "instance exception may not have a separate value")
        }
        Some(value) if kind.as_class().is_some() => match super::is_instance(vm, value, kind)? {
            true => value,
            false => vm.call(kind, value.tuple_items().unwrap_or(&[value]))?,
        },
        _ => kind,
    };
    match throwing::instantiate(vm, exception)? {
        Some(exception) => Ok(exception.into()),
        None => {
            let found = type_name(vm, kind);
            throw!(vm, TypeError, "exceptions must be classes or instances deriving from BaseException, not {found}")
        }
    }
}

#[inline]
fn send(vm: &mut Vm, generator: Gc<Generator>, value: Value) -> Step {
    if !value.is_none() && generator.state.get() == GeneratorState::Suspended {
        let Some(pause) = generator.pause() else {
            throw!(vm, TypeError, "can't send non-None value to a just-started generator");
        };
        if let Some(reg) = pause.delegate {
            return relay(vm, generator, reg, |vm, delegate| match delegate.as_generator() {
                Some(inner) => send(vm, inner, value),
                None => call_method(vm, delegate, "send", &[value]).map(Some),
            });
        }
        pause.received.into_iter().for_each(|reg| generator.set_register(reg, value));
    }
    (vm.executor.resume)(vm, generator)
}

fn throw(vm: &mut Vm, generator: Gc<Generator>, exception: Value) -> Step {
    let Some(pause) = generator.pause() else {
        return abandon(vm, generator).and_then(|()| Err(raise(vm, exception)));
    };
    if let Some(reg) = pause.delegate {
        let (delegate, name, class) =
            (delegate_in(vm, generator, reg), vm.intern("throw"), super::class_of(vm, exception));
        if super::exceptions::is_kind(vm, class, Exc::GeneratorExit) {
            if let Err(raised) = while_running(vm, generator, |vm| close_delegate(vm, delegate)) {
                return (vm.executor.throw)(vm, generator, raised);
            }
        } else if let Some(inner) = delegate.as_generator() {
            return relay(vm, generator, reg, |vm, _| throw(vm, inner, exception));
        } else if let Some(method) = while_running(vm, generator, |vm| try_get_attr(vm, delegate, name))? {
            return relay(vm, generator, reg, |vm, _| vm.call(method, &[exception]).map(Some));
        }
    }
    let raised = raise(vm, exception);
    (vm.executor.throw)(vm, generator, raised)
}

/// For a generator that has nothing to run on its way out.
fn abandon(vm: &mut Vm, generator: Gc<Generator>) -> Outcome<()> {
    if generator.abandon() { Ok(()) } else { throw!(vm, ValueError, "generator already executing") }
}

fn close(vm: &mut Vm, generator: Gc<Generator>) -> Outcome<()> {
    if generator.pause().is_none_or(|pause| !pause.is_guarded && pause.delegate.is_none()) {
        return abandon(vm, generator);
    }
    let class = super::exception_class(vm, Exc::GeneratorExit);
    let exit = super::exceptions::allocate(vm, class, &[]);
    match throw(vm, generator, exit.into()) {
        Ok(Some(_)) => throw!(vm, RuntimeError, "generator ignored GeneratorExit"),
        Ok(None) => _ = generator.replace_result(Value::NONE),
        Err(raised) if pending_is(vm, &raised, Exc::GeneratorExit) => _ = vm.take_pending(raised),
        Err(raised) => return Err(raised),
    }
    Ok(())
}

fn close_delegate(vm: &mut Vm, delegate: Value) -> Outcome<()> {
    let name = vm.intern("close");
    match delegate.as_generator() {
        Some(inner) => close(vm, inner),
        None => try_get_attr(vm, delegate, name)?.map_or(Ok(()), |method| vm.call(method, &[]).map(drop)),
    }
}

fn while_running<T>(vm: &mut Vm, generator: Gc<Generator>, body: impl FnOnce(&mut Vm) -> Outcome<T>) -> Outcome<T> {
    generator.occupy(|| vm.recurse("", body))
}

/// The iterator of a `yield from`, whose loop keeps its source in that register.
fn delegate_in(vm: &mut Vm, generator: Gc<Generator>, reg: Reg) -> Value {
    let source = generator.register(reg);
    match source.tag() {
        Tag::Object => source.downcast::<Delegate>().map_or(source, |delegate| delegate.iterator),
        Tag::Generator | Tag::Iter | Tag::Instance => source,
        _ => vm.new_iter(IterKind::Plain, Value::NONE, &[Cursor::over_iterator(source)]),
    }
}

/// Lets the delegate answer. The generator itself goes on only once that has ended or failed.
fn relay(vm: &mut Vm, generator: Gc<Generator>, reg: Reg, forward: impl FnOnce(&mut Vm, Value) -> Step) -> Step {
    let (source, delegate) = (generator.register(reg), delegate_in(vm, generator, reg));
    let step = while_running(vm, generator, |vm| match forward(vm, delegate) {
        Err(raised) if delegate.as_generator().is_none() => {
            let result = result_of(vm, raised)?;
            source.downcast::<Delegate>().into_iter().for_each(|delegate| delegate.result.set(result));
            generator.set_register(reg, Value::NONE);
            Ok(None)
        }
        step => step,
    });
    match step {
        Ok(None) => (vm.executor.resume)(vm, generator),
        Err(raised) => (vm.executor.throw)(vm, generator, raised),
        item => item,
    }
}

/// The value of a `StopIteration`. Any other error goes on.
fn result_of(vm: &mut Vm, raised: Raised) -> Outcome<Value> {
    if !pending_is(vm, &raised, Exc::StopIteration) {
        return Err(raised);
    }
    let (pending, name) = (vm.take_pending(raised), vm.intern("value"));
    let exception = exception_object(vm, pending);
    get_attr(vm, exception, name)
}

/// A script's own iterator in a `yield from` whose value is used. A loop would drop what its `StopIteration` carries.
struct Delegate {
    iterator: Value,
    result: Cell<Value>,
}

impl Foreign for Delegate {
    fn builtin_type(&self) -> &'static BuiltinType {
        static TYPE: BuiltinType =
            BuiltinType { name: "iterator", base: Some(&OBJECT), constructor: None, methods: &[slots::ITERATOR] };
        &TYPE
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.values(&[self.iterator, self.result.get()]);
    }

    fn next(&self, vm: &mut Vm) -> Option<Step> {
        let item = call_special(vm, self.iterator, Special::Next, &[]);
        Some(item.or_else(|raised| result_of(vm, raised).map(|result| self.result.set(result)).map(|()| None)))
    }
}

/// What `yield from` loops over in place of an iterator, so that [`delegate_result`] has an answer afterwards.
pub fn delegate_to(vm: &mut Vm, iterator: Value) -> Value {
    match iterator.tag() {
        Tag::Instance => vm.new_object(Delegate { iterator, result: Cell::new(Value::NONE) }),
        _ => iterator,
    }
}

pub fn delegate_result(delegate: Value) -> Value {
    match delegate.as_generator() {
        Some(generator) => generator.replace_result(Value::NONE),
        None => delegate.downcast::<Delegate>().map_or(Value::NONE, |delegate| delegate.result.get()),
    }
}
