//! `os`, `os.path` and `pathlib`: enough to find, read and write data files. Paths follow the POSIX rules.

use std::fs;
use std::io;
use std::path::PathBuf;

use super::LibraryModule;
use crate::model;
use crate::runtime::{Args, Exc, GcRef, Native, Outcome, Value, Vm};
use crate::stdlib::io::{path_of, with_file_system};

pub static OS: LibraryModule = LibraryModule {
    functions: &[
        Native::function("fspath", 1, 1, |vm, args| path_of(vm, args[0]).map(|path| vm.str_value(&path))),
        Native::function("getcwd", 0, 0, |vm, _| {
            with_file_system(vm, ".", std::env::current_dir).map(|path| path_value(vm, path))
        }),
        Native::function("listdir", 0, 1, list_directory),
        Native::function("mkdir", 1, 2, |vm, args| change(vm, args, fs::create_dir)),
        Native::function("rmdir", 1, 1, |vm, args| change(vm, args, fs::remove_dir)),
        Native::function("remove", 1, 1, |vm, args| change(vm, args, fs::remove_file)),
        Native::function("unlink", 1, 1, |vm, args| change(vm, args, fs::remove_file)),
        Native::function("rename", 2, 2, rename),
        Native::function("replace", 2, 2, rename),
    ],
    source: Some(include_str!("os.py")),
    ..LibraryModule::named("os")
};

pub static PATH: LibraryModule = LibraryModule {
    functions: &[
        Native::function("exists", 1, 1, |vm, args| test(vm, args, |path| fs::metadata(path).is_ok())),
        Native::function("isfile", 1, 1, |vm, args| test(vm, args, std::path::Path::is_file)),
        Native::function("isdir", 1, 1, |vm, args| test(vm, args, std::path::Path::is_dir)),
        Native::function("islink", 1, 1, |vm, args| test(vm, args, std::path::Path::is_symlink)),
        Native::function("getsize", 1, 1, |vm, args| Ok(Value::int(on_path(vm, args[0], fs::metadata)?.len() as i64))),
        Native::function("_link_target", 1, 1, |vm, args| {
            on_path(vm, args[0], fs::read_link).map(|path| path_value(vm, path))
        }),
    ],
    source: Some(include_str!("path.py")),
    ..LibraryModule::named("os.path")
};

pub static PATHLIB: LibraryModule =
    LibraryModule { source: Some(include_str!("pathlib.py")), ..LibraryModule::named("pathlib") };

fn path_value(vm: &mut Vm, path: PathBuf) -> Value {
    vm.str_value(&path.to_string_lossy())
}

fn on_path<T>(vm: &mut Vm, path: Value, operation: impl Fn(GcRef<str>) -> io::Result<T>) -> Outcome<T> {
    let path = path_of(vm, path)?;
    with_file_system(vm, &path, || operation(path))
}

fn change(vm: &mut Vm, args: Args, operation: fn(GcRef<str>) -> io::Result<()>) -> Outcome<Value> {
    on_path(vm, args[0], operation).map(|()| Value::NONE)
}

fn test(vm: &mut Vm, args: Args, holds: fn(&std::path::Path) -> bool) -> Outcome<Value> {
    match on_path(vm, args[0], |path| Ok(holds(path.as_ref()))) {
        // No file has a name that the system cannot be asked about.
        Err(raised) if model::pending_is(vm, &raised, Exc::ValueError) => {
            vm.take_pending(raised);
            Ok(Value::FALSE)
        }
        result => result.map(Value::bool),
    }
}

fn rename(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let target = path_of(vm, args[1])?;
    on_path(vm, args[0], |source| fs::rename(source, target)).map(|()| Value::NONE)
}

fn list_directory(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let path = args.first().copied().unwrap_or_else(|| vm.str_value("."));
    let entries = on_path(vm, path, |path| fs::read_dir(path)?.collect::<io::Result<Vec<_>>>())?;
    let names: Vec<_> = entries.iter().map(|entry| path_value(vm, entry.file_name().into())).collect();
    Ok(vm.new_list(&names)?.into())
}
