//! Sequences of operations on files.

use super::Check;

pub const CHECKS: &[Check] = &[
    ("text", |oracle| oracle.compare("file_text.py")),
    ("bytes", |oracle| oracle.compare("file_bytes.py")),
    ("refusals", |oracle| oracle.compare("file_refusals.py")),
];
