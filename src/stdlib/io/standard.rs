//! The standard streams, whose failures a Python script can catch.

use std::cell::Cell;
use std::io::{self, ErrorKind};

use crate::model;
use crate::runtime::{Cause, Exc, Extension, Gc, Outcome, Pending, Raised, Stop, Tracer, Value, Variable, Vm};

/// The hidden attribute of an exception that came from an output stream. It holds the system's own words.
const OUTPUT_FAILURE: &str = "%output_failure";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standard {
    Input,
    Output,
    Error,
}

impl Standard {
    pub const ALL: [Self; 3] = [Self::Input, Self::Output, Self::Error];

    pub fn name(self) -> &'static str {
        ["stdin", "stdout", "stderr"][self as usize]
    }

    /// The value of this variable of `sys`, or nothing while no script has imported that module.
    #[inline]
    pub fn current(self, vm: &mut Vm) -> Option<Value> {
        Some(vm.extension::<Redirections>().0.get()?[self as usize].value.get())
    }
}

/// The variables of `sys` through which a script can replace the standard streams.
#[derive(Default)]
pub struct Redirections(pub Cell<Option<[Gc<Variable>; 3]>>);

impl Extension for Redirections {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.objects(self.0.get().into_iter().flatten());
    }
}

/// Whether standard input can be read without waiting.
#[derive(Default)]
struct HasInput(Cell<bool>);

impl Extension for HasInput {}

/// Shows `take` the input that has arrived, which is empty at the end, and consumes as many bytes as it says.
pub(super) fn read_in(vm: &mut Vm, take: impl FnOnce(&[u8]) -> usize) -> Outcome<()> {
    let has_input = vm.extension::<HasInput>();
    if !has_input.0.get() {
        super::before_waiting(vm)?;
    }
    while let Some(stdin) = &mut vm.host.stdin {
        match stdin.fill_buf() {
            Ok(arrived) => {
                let taken = take(arrived);
                has_input.0.set(taken < arrived.len());
                stdin.consume(taken);
                return Ok(());
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => vm.check_interrupt()?,
            Err(error) => return Err(model::throw_os_error(vm, &error, None)),
        }
    }
    take(&[]);
    Ok(())
}

#[inline]
pub fn write_out(vm: &mut Vm, bytes: &[u8]) -> Outcome<()> {
    vm.write_out(bytes).map_err(|raised| make_catchable(vm, raised))
}

pub(super) fn write_err(vm: &mut Vm, bytes: &[u8]) -> Outcome<()> {
    vm.write_err(bytes).map_err(|raised| make_catchable(vm, raised))
}

pub fn flush_out(vm: &mut Vm) -> Outcome<()> {
    vm.flush_out().map_err(|raised| make_catchable(vm, raised))
}

/// Undoes [`make_catchable`] for the pending error, which the script has not caught after all.
#[cold]
pub fn restore_output_failure(vm: &mut Vm) {
    let name = vm.intern(OUTPUT_FAILURE);
    if let Some(pending) = &mut vm.pending
        && let Cause::Object(exception) = pending.cause
        && let Some(words) = exception.as_instance().and_then(|exception| exception.attribute(name)?.as_str())
    {
        pending.cause = Cause::Stop(Stop::OutputFailed(io::Error::other(words.as_str().to_owned())));
    }
}

/// Turns a failure of output into an `OSError`. Running out of room for captured output is a limit, and stays one.
#[cold]
fn make_catchable(vm: &mut Vm, raised: Raised) -> Raised {
    let error = match vm.take_pending(raised) {
        Pending { cause: Cause::Stop(Stop::OutputFailed(error)), .. } if error.kind() != ErrorKind::OutOfMemory => {
            error
        }
        other => return vm.rethrow(other),
    };
    let raised = throw(vm, &error);
    if let Cause::Object(exception) = vm.pending(&raised).cause
        && let Some(exception) = exception.as_instance()
    {
        let (name, words) = (vm.intern(OUTPUT_FAILURE), vm.str_value(&error.to_string()));
        exception.set_attribute(vm, name, words);
    }
    raised
}

/// A host's own writer may fail without an error number.
fn throw(vm: &mut Vm, error: &io::Error) -> Raised {
    if error.raw_os_error().is_some() {
        return model::throw_os_error(vm, error, None);
    }
    let kind = if error.kind() == ErrorKind::BrokenPipe { Exc::BrokenPipeError } else { Exc::OSError };
    let message = vm.str_value(&error.to_string());
    model::throw_with(vm, kind, &[message])
}
