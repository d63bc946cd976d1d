//! The `re` module.

use super::Check;

pub const CHECKS: &[Check] = &[
    ("matches", |oracle| oracle.compare("re_matches.py")),
    ("syntax", |oracle| oracle.compare("re_syntax.py")),
    ("alphabet", |oracle| oracle.compare("re_alphabet.py")),
];
