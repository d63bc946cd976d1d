//! The VM as the kernels see it, and their errors as exceptions.

use std::rc::Rc;

use hotloop_array::{Account, Conditions, Context, Error, ErrorKind, Result, Warning};

use super::errstate;
use crate::model;
use crate::runtime::{Class, Exc, Gc, Outcome, Raised, Vm, throw};
use crate::stdlib::import::library_member;
use crate::stdlib::warnings::warn_as;

impl Context for Vm {
    #[inline]
    fn grant(&mut self, bytes: usize) -> Result<Option<Rc<dyn Account>>> {
        self.reserve_external(bytes).map(Some).map_err(|raised| refused(self, raised, bytes))
    }

    fn poll(&mut self) -> Result<()> {
        self.check_interrupt().map_err(stopped)
    }

    fn conditions(&mut self, met: Conditions, operation: &str) -> Result<()> {
        errstate::report(self, met, operation).map_err(stopped)
    }

    fn warn(&mut self, category: Warning, message: &str) -> Result<()> {
        let class = match category {
            Warning::Runtime => model::exception_class(self, Exc::RuntimeWarning),
            Warning::User => model::exception_class(self, Exc::UserWarning),
            Warning::Deprecation => model::exception_class(self, Exc::DeprecationWarning),
            Warning::Complex => own_exception(self, "ComplexWarning").map_err(stopped)?,
        };
        warn_as(self, class, message).map(drop).map_err(stopped)
    }
}

#[cold]
fn refused(vm: &mut Vm, raised: Raised, bytes: usize) -> Error {
    const UNITS: [&str; 7] = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
    if !model::pending_is(vm, &raised, Exc::MemoryError) {
        return stopped(raised);
    }
    vm.take_pending(raised);
    let unit = bytes.max(1).ilog2() / 10;
    let size = bytes as f64 / (1u64 << (10 * unit)) as f64;
    let places = 2usize.saturating_sub(size.log10() as usize);
    Error::new(ErrorKind::Memory, format!("Unable to allocate {size:.places$} {} for an array", UNITS[unit as usize]))
}

/// One of NumPy's own classes of exception or warning.
fn own_exception(vm: &mut Vm, name: &str) -> Outcome<Gc<Class>> {
    let module = if name == "LinAlgError" { "numpy.linalg" } else { "numpy.exceptions" };
    match library_member(vm, module, name)?.as_class() {
        Some(class) => Ok(class),
        None => throw!(vm, TypeError, "{module}.{name} is no longer a class"),
    }
}

/// Ends a kernel's work on behalf of the pending error.
#[cold]
pub fn stopped(_proof: Raised) -> Error {
    Error::new(ErrorKind::Stopped, "")
}

pub trait OrRaise<T> {
    /// Makes a kernel's error the pending one.
    fn or_raise(self, vm: &mut Vm) -> Outcome<T>;
}

impl<T> OrRaise<T> for Result<T> {
    #[inline]
    fn or_raise(self, vm: &mut Vm) -> Outcome<T> {
        self.map_err(|error| raise(vm, &error))
    }
}

#[cold]
fn raise(vm: &mut Vm, error: &Error) -> Raised {
    let kind = match error.kind() {
        ErrorKind::Value => Exc::ValueError,
        ErrorKind::Type if error.message().starts_with("Cannot cast ufunc") => {
            return raise_own(vm, "UFuncTypeError", error.message());
        }
        ErrorKind::Type => Exc::TypeError,
        ErrorKind::Index => Exc::IndexError,
        ErrorKind::Overflow => Exc::OverflowError,
        ErrorKind::Memory => Exc::MemoryError,
        ErrorKind::FloatingPoint => Exc::FloatingPointError,
        ErrorKind::Eof => Exc::EOFError,
        ErrorKind::Os => Exc::OSError,
        ErrorKind::Axis => return raise_own(vm, "AxisError", error.message()),
        ErrorKind::LinAlg => return raise_own(vm, "LinAlgError", error.message()),
        ErrorKind::Unsupported => return vm.unsupported(format!("this use of NumPy: {error}")),
        ErrorKind::Stopped => return Raised::already_pending(vm),
    };
    vm.throw(kind, error.message())
}

#[cold]
pub(super) fn raise_own(vm: &mut Vm, class: &str, message: &str) -> Raised {
    let exception = own_exception(vm, class).and_then(|class| {
        let message = vm.str_value(message);
        let exception = vm.call(class.into(), &[message])?;
        model::make_exception(vm, exception, None)
    });
    exception.map_or_else(|raised| raised, |exception| model::raise(vm, exception))
}
