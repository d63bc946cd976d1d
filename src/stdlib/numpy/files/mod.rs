//! `numpy._formats`: reads and writes arrays through a script's file objects. `python/numpy/_files.py` and
//! `_text_files.py` open the paths, so the sandbox's rules for files hold here too.

mod binary;
mod port;
mod text;

use super::{call_python, method};
use crate::runtime::Native;
use crate::stdlib::modules::LibraryModule;

pub static MODULE: LibraryModule = LibraryModule {
    functions: &[
        Native::function("load", 1, 1, binary::load),
        Native::function("load_member", 3, 3, binary::load_member),
        Native::function("save", 2, 2, binary::save),
        Native::function("save_archive", 3, 3, binary::save_archive),
        Native::function("read_items", 3, 3, binary::read_items),
        Native::function("write_items", 2, 2, binary::write_items),
        Native::function("pack", 2, 2, binary::pack),
        Native::function("unpack", 2, 2, binary::unpack),
        Native::function("loadtxt", 13, 13, text::loadtxt),
        Native::function("genfromtxt", 18, 18, text::genfromtxt),
        Native::function("read_separated", 4, 4, text::read_separated),
    ],
    ..LibraryModule::named("numpy._formats")
};

pub const METHODS: &[Native] = &[method("tofile", |vm, args| call_python(vm, "numpy._files", "_tofile", args))];
