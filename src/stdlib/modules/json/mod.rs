//! The `json` module. Its interface is written in Python, over an encoder and a decoder in Rust.

mod decode;
mod encode;

use super::LibraryModule;
use crate::model;
use crate::runtime::{Native, Outcome, Value, Vm};

pub static MODULE: LibraryModule = LibraryModule {
    functions: &[Native::function("_encode", 2, 2, encode::encode)],
    source: Some(include_str!("json.py")),
    ..LibraryModule::named("json")
};

pub static DECODER: LibraryModule = LibraryModule {
    functions: &[Native::function("_decode", 4, 4, decode::decode)],
    source: Some(include_str!("decoder.py")),
    ..LibraryModule::named("json.decoder")
};

/// An attribute of a `JSONEncoder` or a `JSONDecoder`.
fn setting(vm: &mut Vm, coder: Value, name: &str) -> Outcome<Value> {
    let name = vm.intern(name);
    model::get_attr(vm, coder, name)
}

fn flag(vm: &mut Vm, coder: Value, name: &str) -> Outcome<bool> {
    setting(vm, coder, name).and_then(|value| model::truth(vm, value))
}
