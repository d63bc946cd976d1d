//! The `json` module. Its interface is written in Python, over an encoder and a decoder in Rust.

mod chunks;
mod decode;
mod encode;

use super::LibraryModule;
use crate::runtime::Native;

pub static MODULE: LibraryModule =
    LibraryModule { source: Some(include_str!("json.py")), ..LibraryModule::named("json") };

pub static ENCODER: LibraryModule = LibraryModule {
    functions: &[
        Native::function("_encode", 3, 3, encode::encode),
        Native::function("_chunks", 3, 3, chunks::new),
        Native::function("encode_basestring", 1, 1, |vm, args| encode::quote(vm, args[0], false)),
        Native::function("encode_basestring_ascii", 1, 1, |vm, args| encode::quote(vm, args[0], true)),
    ],
    source: Some(include_str!("encoder.py")),
    ..LibraryModule::named("json.encoder")
};

pub static DECODER: LibraryModule = LibraryModule {
    functions: &[Native::function("_decode", 9, 9, decode::decode)],
    source: Some(include_str!("decoder.py")),
    ..LibraryModule::named("json.decoder")
};
