//! Turns the error that a VM holds into an [`Error`], which holds nothing of the VM.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::{Call, Error, ErrorKind, Location};
use crate::runtime::{Cause, Exc, Pending, Raised, Stop, TraceEntry, Vm};

/// A pending error, and which side it came from.
pub enum Failure {
    Script(Raised),
    Conversion(Raised),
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

#[cold]
pub fn into_error(vm: &mut Vm, failure: Failure, timeout: Option<Duration>) -> Error {
    let is_conversion = matches!(failure, Failure::Conversion(_));
    let (Failure::Script(raised) | Failure::Conversion(raised)) = failure;
    let pending = vm.take_pending(raised);
    vm.handling = crate::runtime::Value::NONE;
    match pending.cause {
        Cause::Stop(stop) => placed(stopped(vm, stop, timeout), &pending.trace, pending.help),
        Cause::Error { message, .. } if is_conversion => Error::new(ErrorKind::Conversion, message),
        _ => uncaught(vm, pending),
    }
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
            let limit = vm.heap.limit().map_or_else(|| "the machine".to_owned(), size_in_words);
            (ErrorKind::MemoryLimit, format!("the memory limit of {limit} was reached"))
        }
        Stop::DepthLimit => {
            (ErrorKind::DepthLimit, format!("the limit of {} active calls was reached", vm.depth_limit))
        }
        Stop::Interrupted => (ErrorKind::Interrupted, "interrupted".to_owned()),
        Stop::Exit(status) => return exit(status),
        Stop::Unsupported(feature) => (ErrorKind::Unsupported, format!("hotloop does not support {feature}")),
        Stop::Host(error) => return *error.downcast().expect("only `stop_with` stops for the host"),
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

fn uncaught(vm: &mut Vm, pending: Pending) -> Error {
    let (class, message) = match pending.cause {
        Cause::Error { kind, message } => (kind.name(), message),
        _ => (Exc::Exception.name(), String::new()),
    };
    let mut error = Error::new(ErrorKind::Runtime, message);
    error.0.exception = vm.language.names_exceptions().then(|| class.to_owned());
    placed(error, &pending.trace, pending.help)
}

/// Adds the call chain, whose innermost call is the error's place unless it has one already.
fn placed(mut error: Error, trace: &[TraceEntry], help: Option<String>) -> Error {
    let own = error.0.location.take().map(|location| Call { function: "<module>".into(), location });
    let mut names = FxHashMap::<usize, Arc<str>>::default();
    let calls = trace.iter().filter(|entry| !entry.code.proto.source.is_library()).map(|&TraceEntry { code, pc }| {
        let proto = &code.proto;
        let function = names.entry(code.address()).or_insert_with(|| Arc::from(&*proto.name)).clone();
        Call { function, location: Location { source: proto.source.clone(), span: proto.spans[pc as usize] } }
    });
    error.0.call_chain = own.into_iter().chain(calls).collect();
    error.0.location = error.0.call_chain.first().map(|call| call.location.clone());
    error.0.help = error.0.help.take().or(help);
    error
}
