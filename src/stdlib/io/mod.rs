//! Files and the standard streams.

mod device;
mod file;
mod methods;
mod open;

use std::cell::Cell;
use std::io;

pub use device::flush_files;
pub use file::File;
pub use open::OPEN;

use crate::model;
use crate::runtime::{Extension, Gc, Outcome, Tracer, Value, Variable, Vm, throw};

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

/// The text of a string or a `Path`.
pub fn path_of(vm: &mut Vm, value: Value) -> Outcome<&'static str> {
    let method = vm.intern("__fspath__");
    let path = match model::class_of(vm, value).lookup(method) {
        Some(method) => vm.call(method, &[value])?,
        None => value,
    };
    match path.as_str() {
        Some(path) => Ok(path.as_str()),
        None if super::text::bytes_of(path).is_some() => Err(vm.unsupported("paths given as bytes")),
        None => throw!(vm, TypeError, "expected str, bytes or os.PathLike object, not {}", model::type_name(vm, path)),
    }
}

/// The one way to the file system. It refuses unless the host has granted files.
pub fn with_file_system<T>(vm: &mut Vm, path: &str, operation: impl FnOnce() -> io::Result<T>) -> Outcome<T> {
    if !vm.host.may_use_files {
        throw!(vm, PermissionError, "this engine may not use files: {}", model::quote(path));
    }
    if path.contains('\0') {
        throw!(vm, ValueError, "embedded null byte");
    }
    // CPython closes a file as soon as it is dropped, so scripts count on finding what they wrote to one.
    flush_files(vm);
    operation().map_err(|error| model::throw_os_error(vm, &error, Some(path)))
}
