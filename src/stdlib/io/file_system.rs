//! The way to the file system, which hides that a dropped file stays open until it is collected.
//!
//! CPython closes a file as soon as it is dropped, so scripts count on finding what they wrote to one, and on having its
//! descriptor back.

use std::cell::{Cell, OnceCell};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::rc::Rc;

use super::set_aside::{collect_files, set_some_aside};
use crate::model;
use crate::runtime::host::{Backlog, descriptor_limit, is_out_of_descriptors};
use crate::runtime::{Extension, GcRef, Outcome, Request, Value, Vm, throw};
use crate::stdlib::text::bytes_of;

/// The text of a string or a `Path`.
pub fn path_of(vm: &mut Vm, value: Value) -> Outcome<GcRef<str>> {
    let method = vm.intern("__fspath__");
    let path = match model::class_of(vm, value).lookup(method) {
        Some(method) => vm.call(method, &[value])?,
        None => value,
    };
    match path.unwrapped().as_str() {
        Some(path) => Ok(path.text()),
        None if bytes_of(path).is_some() => Err(vm.unsupported("paths given as bytes")),
        None => throw!(vm, TypeError, "expected str, bytes or os.PathLike object, not {}", model::type_name(vm, path)),
    }
}

/// The one way to the file system. It refuses unless the host has granted files. It may collect.
pub fn with_file_system<T>(vm: &mut Vm, path: &str, mut operation: impl FnMut() -> io::Result<T>) -> Outcome<T> {
    if !vm.host.may_use_files {
        throw!(vm, PermissionError, "this engine may not use files: {}", model::quote(path));
    }
    if path.contains('\0') {
        throw!(vm, ValueError, "embedded null byte");
    }
    flush_files(vm);
    let mut has_collected = false;
    loop {
        match operation() {
            Err(error) if error.kind() == ErrorKind::Interrupted => vm.check_interrupt()?,
            Err(error) if is_out_of_descriptors(&error) && !std::mem::replace(&mut has_collected, true) => {
                collect_files(vm)
            }
            Err(error) if is_out_of_descriptors(&error) && set_some_aside(vm) => {}
            result => return result.map_err(|error| model::throw_os_error(vm, &error, Some(path))),
        }
    }
}

/// For a file that the host is about to open. It fails only for want of a descriptor, and leaves the rest to the host.
pub fn prepare_to_read(vm: &mut Vm, path: &Path) -> Outcome<()> {
    with_file_system(vm, &path.to_string_lossy(), || match std::fs::File::open(path) {
        Err(error) if is_out_of_descriptors(&error) => Err(error),
        _ => Ok(()),
    })
}

pub(super) fn flush_files(vm: &mut Vm) {
    if vm.host.may_use_files {
        vm.extension::<Backlog>().flush_at_once();
    }
}

/// Whoever the script is about to wait for should not have to wait for what it has written already.
pub fn before_waiting(vm: &mut Vm) -> Outcome<()> {
    flush_files(vm);
    vm.show_output()
}

/// Empties the buffers of all files, as the engine returns to its host, and warns of data that was lost unnoticed.
/// `is_urgent` says that the script was told to stop, so that no reader is waited for.
#[inline]
pub fn finish_files(vm: &mut Vm, is_urgent: bool) -> Outcome<()> {
    let Some(backlog) = vm.host.may_use_files.then(|| vm.extension::<Backlog>()).filter(|it| !it.is_settled()) else {
        return Ok(());
    };
    let was_interrupted = backlog.finish(is_urgent).is_err();
    for loss in backlog.take_losses() {
        // The streams stay in order if they can, and a warning that cannot be written is no reason to fail.
        if let Err(error) = vm.host.stdout.flush().or_else(only_if_lasting) {
            vm.host.stdout_failure = Some(error);
        }
        _ = vm.host.stderr.write_all(format!("warning: {loss}\n").as_bytes());
    }
    if was_interrupted { vm.check_interrupt() } else { Ok(()) }
}

fn only_if_lasting(error: io::Error) -> io::Result<()> {
    if error.kind() == ErrorKind::Interrupted { Ok(()) } else { Err(error) }
}

/// The descriptors that an engine holds. Each open file has a reference to this.
#[derive(Default)]
pub(super) struct Descriptors {
    /// The fewest that it has held since it last asked for a collection.
    fewest: Cell<usize>,
    limit: OnceCell<usize>,
}

impl Extension for Descriptors {}

impl Descriptors {
    /// Counts one more, for as long as the result is kept. The host needs descriptors too, and cannot collect when it is
    /// refused one, so files that may have been dropped get only half of those that are left.
    pub fn count_one(vm: &mut Vm) -> Rc<Self> {
        const TOO_FEW_TO_MATTER: usize = 8;
        let this = vm.extension::<Self>();
        let held = Rc::strong_count(&this) - 1;
        let fewest = this.fewest.get().min(held);
        let is_due = held - fewest >= TOO_FEW_TO_MATTER
            && held - fewest >= this.limit.get_or_init(descriptor_limit).saturating_sub(fewest) / 2;
        if is_due {
            vm.signals.raise(Request::Collect);
        }
        this.fewest.set(if is_due { held } else { fewest });
        this
    }
}
