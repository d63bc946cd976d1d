//! Scriptling's libraries: Python's, less those that reach outside the script, and four that differ.

use crate::model::Special;
use crate::runtime::{Args, Outcome, Value, Vm, throw};
use crate::stdlib::import::{import_module, import_variant};
use crate::stdlib::modules::LibraryModule;

/// Scriptling has its own of these names, which differ from Python's or reach outside.
const REFUSED: &[&str] = &["base64", "binascii", "datetime", "glob", "logging", "os", "pathlib", "re", "scriptling"];

/// Each is built on Python's module of the same name.
static VARIANTS: [LibraryModule; 4] = [
    LibraryModule { source: Some(include_str!("collections.py")), ..LibraryModule::named("collections") },
    LibraryModule { source: Some(include_str!("itertools.py")), ..LibraryModule::named("itertools") },
    LibraryModule { source: Some(include_str!("random.py")), ..LibraryModule::named("random") },
    LibraryModule { source: Some(include_str!("statistics.py")), ..LibraryModule::named("statistics") },
];

/// `%import(dotted_name)`
pub fn import(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let name = args[0].text().unwrap_or("");
    if name.split('.').next().is_some_and(|package| REFUSED.contains(&package)) {
        throw!(vm, ModuleNotFoundError, "hotloop does not support the library '{name}' in Scriptling");
    }
    let module = import_module(vm, name)?;
    let is_sibling = module.lookup(vm.special(Special::File)).is_some();
    match VARIANTS.iter().find(|variant| variant.name == name) {
        Some(variant) if !is_sibling => import_variant(vm, variant).map(Value::from),
        _ => Ok(module.into()),
    }
}
