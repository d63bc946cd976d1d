//! The `csv` module.

use super::Check;

pub const CHECKS: &[Check] = &[("tables", |oracle| oracle.compare("csv_tables.py"))];
