//! Between errors in flight and exception objects: throwing, catching, chaining and reporting.
//!
//! Invariant: the places that an error has passed are either in its `Pending` or in its object's `__traceback__`, and
//! move between the two, so catching and rethrowing copies nothing.

use std::cell::{Cell, RefCell};

use super::exceptions::{allocate, exception_class, field, is_exception, is_kind, set_field};
use super::special::Special;
use super::tracebacks::Traceback;
use super::{class_of, classes, display};
use crate::runtime::{
    Cause, ErrorReport, Exc, Gc, GcRef, Instance, Outcome, Pending, Raised, Rooted, Value, Vm, throw,
};

pub(super) fn traceback(vm: &mut Vm, exception: Value) -> Option<GcRef<Traceback>> {
    field(vm, exception.as_instance()?, Special::Traceback)?.as_object()?.contents()
}

fn new_exception(vm: &mut Vm, kind: Exc, args: &[Value]) -> Value {
    let class = exception_class(vm, kind);
    let exception = allocate(vm, class, args);
    set_context(vm, exception);
    exception.into()
}

/// Records the exception being handled as this one's context, without closing a cycle.
fn set_context(vm: &mut Vm, exception: Gc<Instance>) {
    let Some(handled) = vm.handling.as_instance().filter(|&handled| handled != exception) else { return };
    // Only an exception that has been caught before can be part of a chain. Scripts can forge cycles, hence the bound.
    let mut link = Some(handled).filter(|_| traceback(vm, exception.into()).is_some());
    for _ in 0..vm.depth_limit {
        let Some(current) = link else { break };
        link = field(vm, current, Special::Context).and_then(Value::as_instance);
        if link == Some(exception) {
            set_field(vm, current, Special::Context, Value::NONE);
            break;
        }
    }
    set_field(vm, exception, Special::Context, handled.into());
}

/// The exception object of a catchable error. It remembers the trace, and gets `vm.handling` as its context.
pub fn exception_object(vm: &mut Vm, pending: Pending) -> Value {
    let Pending { cause, mut trace, help } = pending;
    let exception = match cause {
        Cause::Object(exception) => exception,
        Cause::Error { kind, message } if message.is_empty() => new_exception(vm, kind, &[]),
        Cause::Error { kind, message } => {
            let message = vm.str_value(&message);
            new_exception(vm, kind, &[message])
        }
        Cause::Stop(_) => unreachable!("a stop cannot be caught"),
    };
    // An object that is raised again and again keeps only its first journeys.
    if trace.len() / 2 > vm.depth_limit {
        trace.truncate(vm.depth_limit);
    }
    if let Some(known) = traceback(vm, exception) {
        known.trace.replace(trace);
        known.help.set(help);
    } else if let Some(instance) = exception.as_instance().filter(|_| is_exception(vm, exception)) {
        let traceback = vm.new_object(Traceback { trace: RefCell::new(trace), help: Cell::new(help) });
        set_field(vm, instance, Special::Traceback, traceback);
    }
    exception
}

/// Makes an exception object the pending error, with the trace that it remembers.
pub fn raise(vm: &mut Vm, exception: Value) -> Raised {
    let (trace, help) =
        traceback(vm, exception).map(|known| (known.trace.take(), known.help.take())).unwrap_or_default();
    vm.rethrow(Pending { cause: Cause::Object(exception), trace, help })
}

/// Throws an exception whose arguments are not just a message.
pub fn throw_with(vm: &mut Vm, kind: Exc, args: &[Value]) -> Raised {
    let exception = new_exception(vm, kind, args);
    raise(vm, exception)
}

pub fn throw_key_error(vm: &mut Vm, key: Value) -> Raised {
    throw_with(vm, Exc::KeyError, &[key])
}

pub fn throw_os_error(vm: &mut Vm, error: &std::io::Error, path: Option<&str>) -> Raised {
    let text = error.to_string();
    let Some(number) = error.raw_os_error() else { return vm.throw(Exc::OSError, text) };
    let reason = vm.str_value(text.split(" (os error").next().unwrap_or_default());
    let args = [i64::from(number).into(), reason, path.map_or(Value::NONE, |path| vm.str_value(path))];
    let class = exception_class(vm, Exc::OSError).into();
    match vm.call(class, &args).and_then(|exception| make_exception(vm, exception, None)) {
        Ok(exception) => raise(vm, exception),
        Err(raised) => raised,
    }
}

/// An exception itself, or a new instance of an exception class; `None` for any other value.
pub(super) fn instantiate(vm: &mut Vm, value: Value) -> Outcome<Option<Gc<Instance>>> {
    let is_class = value.as_class().is_some_and(|class| is_kind(vm, class, Exc::BaseException));
    let exception = if is_class { vm.call(value, &[])? } else { value };
    Ok(exception.as_instance().filter(|_| is_exception(vm, exception)))
}

/// The object that `raise value from cause` throws.
pub fn make_exception(vm: &mut Vm, value: Value, cause: Option<Value>) -> Outcome<Value> {
    let Some(exception) = instantiate(vm, value)? else {
        throw!(vm, TypeError, "exceptions must derive from BaseException");
    };
    if let Some(cause) = cause {
        let Some(cause) = instantiate(vm, cause)?.map(Value::from).or(cause.is_none().then_some(cause)) else {
            throw!(vm, TypeError, "exception causes must derive from BaseException");
        };
        set_field(vm, exception, Special::Cause, cause);
    }
    set_context(vm, exception);
    Ok(exception.into())
}

/// Whether `except wanted:` catches the exception.
pub fn catches(vm: &mut Vm, wanted: Value, exception: Value) -> Outcome<bool> {
    let thrown = class_of(vm, exception);
    let mut is_caught = false;
    for candidate in wanted.tuple_items().unwrap_or(&[wanted]) {
        match candidate.as_class() {
            Some(class) if is_kind(vm, class, Exc::BaseException) => is_caught |= thrown.is_subclass_of(class),
            _ => throw!(vm, TypeError, "catching classes that do not inherit from BaseException is not allowed"),
        }
    }
    Ok(is_caught)
}

fn cause_is(vm: &Vm, cause: &Cause, wanted: Exc) -> bool {
    match *cause {
        Cause::Error { kind, .. } => std::iter::successors(Some(kind), |kind| kind.base()).any(|kind| kind == wanted),
        Cause::Object(exception) => {
            exception.as_instance().is_some_and(|instance| is_kind(vm, instance.class(), wanted))
        }
        Cause::Stop(_) => false,
    }
}

/// Whether the pending error is an instance of `kind`.
pub fn pending_is(vm: &mut Vm, _raised: &Raised, kind: Exc) -> bool {
    vm.pending.as_ref().is_some_and(|pending| cause_is(vm, &pending.cause, kind))
}

/// A `StopIteration` that escapes a generator must not pass for its end.
#[cold]
pub fn leaked_from_generator(vm: &mut Vm, raised: Raised) -> Raised {
    if !pending_is(vm, &raised, Exc::StopIteration) {
        return raised;
    }
    caused_by(vm, raised, Exc::RuntimeError, "generator raised StopIteration".into())
}

/// Replaces the pending error, unless it is a stop, by one that has it as its cause.
pub(super) fn caused_by(vm: &mut Vm, raised: Raised, kind: Exc, message: String) -> Raised {
    if !vm.pending(&raised).is_catchable() {
        return raised;
    }
    let pending = vm.take_pending(raised);
    let (trace, cause) = (vm.root(pending.trace.clone()), exception_object(vm, pending));
    let error = Cause::Error { kind, message };
    let error = exception_object(vm, Pending::new(error));
    let raised = make_exception(vm, error, Some(cause)).map_or_else(|raised| raised, |error| raise(vm, error));
    vm.pending(&raised).trace = trace.into_inner();
    raised
}

/// The `code` of the error, if it is a `SystemExit`. It fails only if a property of that name is stopped.
pub fn exit_code(vm: &mut Vm, pending: &Pending) -> Option<Outcome<Value>> {
    match &pending.cause {
        cause if !cause_is(vm, cause, Exc::SystemExit) => None,
        Cause::Error { message, .. } if !message.is_empty() => Some(Ok(vm.str_value(message))),
        &Cause::Object(exception) => {
            let name = vm.intern("code");
            Some(super::get_attr(vm, exception, name).or_else(|raised| ignoring(vm, raised, Value::NONE)))
        }
        _ => Some(Ok(Value::NONE)),
    }
}

/// A stop is never ignored.
fn ignoring<T>(vm: &mut Vm, raised: Raised, fallback: T) -> Outcome<T> {
    if !vm.pending(&raised).is_catchable() {
        return Err(raised);
    }
    vm.take_pending(raised);
    Ok(fallback)
}

/// A catchable error, and then those that led to it. It fails only if a `__str__` is stopped, or for want of memory.
pub fn describe_error(vm: &mut Vm, mut pending: Pending) -> Outcome<Vec<ErrorReport>> {
    const LONGEST_CHAIN: usize = 16;
    // Any other value that is thrown has nowhere to keep a trace.
    let is_plain_value = matches!(pending.cause, Cause::Object(thrown) if !is_exception(vm, thrown));
    let plain_trace = is_plain_value.then(|| vm.root(std::mem::take(&mut pending.trace)));
    // On the native stack, so that the collector sees the chain while `__str__` runs.
    let mut chain = [(Value::NONE, false); LONGEST_CHAIN];
    chain[0].0 = exception_object(vm, pending);
    let mut len = 1;
    while len < LONGEST_CHAIN
        && let Some(link) = origin(vm, chain[len - 1].0)
        && !chain.iter().any(|(seen, _)| seen.is(link.0))
    {
        chain[len] = link;
        len += 1;
    }
    let mut reports = vm.rooted_vec();
    for &(exception, is_cause) in &chain[..len] {
        reports.push(report(vm, exception, is_cause)?);
        if let Err(raised) = vm.reserve_report(reports.iter().map(|report| report.message.len()).sum()) {
            let trace = plain_trace
                .map(Rooted::into_inner)
                .or_else(|| traceback(vm, chain[0].0).map(|known| known.trace.take()));
            vm.pending(&raised).trace = trace.unwrap_or_default();
            return Err(raised);
        }
    }
    let mut reports = reports.into_inner();
    for (report, &(exception, _)) in reports.iter_mut().zip(&chain) {
        if let Some(known) = traceback(vm, exception) {
            (report.trace, report.help) = (known.trace.take(), known.help.take());
        }
        report.help = misspelt_local(report).or(report.help.take());
    }
    if let Some(trace) = plain_trace {
        reports[0].trace = trace.into_inner();
    }
    Ok(reports)
}

/// Advice for an undefined global that resembles a local. Only the trace knows which function that was in.
fn misspelt_local(report: &ErrorReport) -> Option<String> {
    let name = report.message.strip_prefix("name '")?.strip_suffix("' is not defined")?;
    let proto = &report.trace.first()?.code.proto;
    let locals = proto.param_names.iter().chain(proto.variables.iter().map(|(local, ..)| local));
    super::spelling::advice(name, locals.map(|local| &**local))
}

/// The exception's cause or else its context, and whether it is the cause.
fn origin(vm: &mut Vm, exception: Value) -> Option<(Value, bool)> {
    let instance = exception.as_instance()?;
    let cause = field(vm, instance, Special::Cause).map(|cause| (cause, true));
    cause.or_else(|| Some((field(vm, instance, Special::Context)?, false))).filter(|&(link, _)| is_exception(vm, link))
}

pub(super) fn text_of(vm: &mut Vm, exception: Value) -> Outcome<String> {
    display::str(vm, exception).or_else(|raised| ignoring(vm, raised, "<exception str() failed>".into()))
}

fn report(vm: &mut Vm, exception: Value, is_cause: bool) -> Outcome<ErrorReport> {
    let class = class_of(vm, exception);
    let class = Some(classes::full_name(vm, class).trim_start_matches("__main__.").into());
    let mut message = text_of(vm, exception)?;
    super::exception_groups::list_members(vm, exception, 0, &mut message)?;
    Ok(ErrorReport { class, message, trace: Vec::new(), help: None, is_cause })
}
