//! The `json` module.

use super::Check;

pub const CHECKS: &[Check] = &[
    ("documents", |oracle| oracle.compare("json_documents.py")),
    ("values", |oracle| oracle.compare("json_values.py")),
];
