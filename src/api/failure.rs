//! Turns the error that a VM holds into an [`Error`], which holds nothing of the VM.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::error::Link;
use super::{Call, Error, ErrorKind, Location};
use crate::model;
use crate::runtime::{Cause, Exc, Outcome, Pending, Raised, Stop, TraceEntry, Value, Vm};
use crate::syntax::Span;

/// A pending error and which side it came from, or else what is wrong with the source.
pub enum Failure {
    Script(Raised),
    Conversion(Raised),
    Source(Error),
}

impl From<Raised> for Failure {
    fn from(raised: Raised) -> Self {
        Self::Script(raised)
    }
}

/// Ends the script with an error of the host's, which gains the script's call chain on the way out.
pub fn stop_with(vm: &mut Vm, error: Error) -> Raised {
    vm.stop(Stop::Host(Box::new(error)))
}

/// As [`stop_with`], for an import that failed. The script's clean-ups run.
pub fn stop_importing(vm: &mut Vm, error: Error) -> Raised {
    vm.stop(Stop::Unloadable(error.to_string(), Box::new(error)))
}

#[cold]
pub fn into_error(vm: &mut Vm, failure: Failure, timeout: Option<Duration>) -> Error {
    let is_conversion = matches!(failure, Failure::Conversion(_));
    let raised = match failure {
        Failure::Script(raised) | Failure::Conversion(raised) => raised,
        Failure::Source(error) => return error,
    };
    let is_ctrl_c = model::pending_is(vm, &raised, Exc::KeyboardInterrupt);
    let is_conversion = is_conversion && !is_ctrl_c && !model::pending_is(vm, &raised, Exc::MemoryError);
    // A runaway recursion may have left no other memory for the report.
    vm.frames.trim();
    let kind = if is_ctrl_c { ErrorKind::Interrupted } else { ErrorKind::Runtime };
    let error = match vm.take_pending(raised) {
        Pending { cause: Cause::Stop(stop), trace, help, .. } => {
            Ok(placed(vm, stopped(vm, stop, timeout), &trace, help))
        }
        Pending { cause: Cause::Error { message, .. }, .. } if is_conversion => {
            Ok(Error::new(ErrorKind::Conversion, message))
        }
        pending => {
            let pending = vm.root(pending);
            match model::exit_code(vm, &pending) {
                Some(code) => code.and_then(|code| exit_status(vm, code)).map(exit),
                None => Ok(uncaught(vm, kind, pending.into_inner())
                    .unwrap_or_else(|raised| into_error(vm, raised.into(), timeout))),
            }
        }
    };
    vm.abandon_handlers();
    if error.as_ref().is_ok_and(|error| error.kind() == ErrorKind::MemoryLimit) {
        vm.collect();
    }
    error.unwrap_or_else(|raised| {
        if !vm.pending(&raised).is_catchable() {
            return into_error(vm, raised.into(), timeout);
        }
        // The script exited with a complaint that cannot be shown.
        vm.take_pending(raised);
        exit(1)
    })
}

fn stopped(vm: &Vm, stop: Stop, timeout: Option<Duration>) -> Error {
    let (kind, message) = match stop {
        Stop::Timeout => (
            ErrorKind::Timeout,
            format!("the time limit of {} s was reached", timeout.unwrap_or_default().as_secs_f64()),
        ),
        Stop::OutputFailed(error) if error.kind() != io::ErrorKind::OutOfMemory => {
            (ErrorKind::Output, format!("cannot write the script's output: {error}"))
        }
        Stop::MemoryLimit | Stop::OutputFailed(_) => {
            let reached = |limit| format!("the memory limit of {} was reached", size_in_words(limit));
            (ErrorKind::MemoryLimit, vm.heap.limit().map_or_else(|| "out of memory".to_owned(), reached))
        }
        Stop::DepthLimit => {
            (ErrorKind::DepthLimit, format!("the limit of {} active calls was reached", vm.depth_limit))
        }
        Stop::Interrupted => (ErrorKind::Interrupted, "interrupted".to_owned()),
        Stop::Exit(status) => return exit(status),
        Stop::Unsupported(_) => (ErrorKind::Unsupported, stop.message_for_cleanups().unwrap_or_default()),
        Stop::Host(error) | Stop::Unloadable(_, error) => {
            return *error.downcast().expect("only this module stops for the host");
        }
    };
    Error::new(kind, message)
}

fn exit(status: i32) -> Error {
    Error::new(ErrorKind::Exit(status), format!("the script exited with status {status}"))
}

fn size_in_words(bytes: usize) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    let (shift, unit) = units.into_iter().find(|&(shift, _)| bytes.trailing_zeros() >= shift).unwrap_or((0, "bytes"));
    format!("{} {unit}", bytes >> shift)
}

/// Any code but a number or `None` is a complaint, which is printed.
fn exit_status(vm: &mut Vm, code: Value) -> Outcome<i32> {
    Ok(match code.as_int_or_bool() {
        Some(status) => status as i32,
        None if code.is_none() => 0,
        None => {
            let complaint = model::str(vm, code)?;
            vm.write_err(complaint + "\n")?;
            1
        }
    })
}

/// An exception, with the chain of those that led to it.
fn uncaught(vm: &mut Vm, kind: ErrorKind, pending: Pending) -> Outcome<Error> {
    let chain = vm.language.report_error(vm, pending)?.into_iter().rfold(None, |earlier, report| {
        let mut error = placed(vm, Error::new(ErrorKind::Runtime, report.message), &report.trace, report.help);
        (error.0.exception, error.0.earlier) = (report.class, earlier);
        Some((if report.is_cause { Link::CausedBy } else { Link::WhileHandling }, error))
    });
    let (_, mut error) = chain.expect("the chain starts with the error itself");
    error.0.kind = kind;
    Ok(error)
}

/// Adds the call chain, whose innermost call is the error's place unless it has one already.
fn placed(vm: &Vm, mut error: Error, trace: &[TraceEntry], help: Option<String>) -> Error {
    let top_level = vm.language.top_level_name();
    let own = error.0.location.take().map(|location| Call { function: top_level.into(), location });
    let mut names = FxHashMap::<usize, Arc<str>>::default();
    // A call that a front end has made up, such as the one that plays a story, has no text to point at.
    let is_written = |&(depth, entry): &(usize, &TraceEntry)| {
        let proto = &entry.code.proto;
        !proto.source.is_library() && (depth == 0 || proto.spans[entry.pc as usize] != Span::default())
    };
    let calls = trace.iter().enumerate().filter(is_written).map(|(_, &TraceEntry { code, pc, .. })| {
        let proto = &code.proto;
        let name = if proto.is_top_level { top_level } else { &proto.name };
        let function = names.entry(code.address()).or_insert_with(|| name.into()).clone();
        Call { function, location: Location { source: proto.source.clone(), span: proto.spans[pc as usize] } }
    });
    // The innermost calls are kept, as many as the machine has room for.
    let (mut chain, mut room) = (Vec::new(), trace.len() + 1);
    while chain.try_reserve_exact(room).is_err() {
        room /= 2;
    }
    chain.extend(own.into_iter().chain(calls).take(room));
    error.0.call_chain = chain;
    error.0.location = error.0.call_chain.first().map(|call| call.location.clone());
    error.0.help = error.0.help.take().or(help);
    error
}
