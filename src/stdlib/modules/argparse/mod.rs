//! The `argparse` module, which is written in Python. Its three files share one namespace.

use super::LibraryModule;

const SOURCE: &str = concat!(include_str!("actions.py"), include_str!("help.py"), include_str!("parser.py"));

pub static MODULE: LibraryModule = LibraryModule { source: Some(SOURCE), ..LibraryModule::named("argparse") };
