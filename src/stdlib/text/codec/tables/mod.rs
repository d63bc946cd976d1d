//! The characters and the names of Python's codecs, as `tools/codec_tables.py` observes them in CPython.

#[rustfmt::skip]
pub mod japanese;
#[rustfmt::skip]
pub mod korean;
#[rustfmt::skip]
pub mod names;
#[rustfmt::skip]
pub mod simplified_chinese;
#[rustfmt::skip]
pub mod single_byte;
#[rustfmt::skip]
pub mod traditional_chinese;
