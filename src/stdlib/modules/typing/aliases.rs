//! The classes that some names of `typing` stand for. Their modules are loaded only when such a name is used as a class.

use crate::runtime::{Outcome, Value, Vm};
use crate::stdlib::import::library_member;

/// The built-in type that a name is an alias of.
pub fn builtin_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "List" => "list",
        "Dict" => "dict",
        "Tuple" => "tuple",
        "Set" => "set",
        "FrozenSet" => "frozenset",
        "Type" => "type",
        _ => return None,
    })
}

pub fn class_for(vm: &mut Vm, name: &str) -> Outcome<Option<Value>> {
    let (module, member) = match name {
        "Deque" => ("collections", "deque"),
        "DefaultDict" => ("collections", "defaultdict"),
        "OrderedDict" | "Counter" | "ChainMap" => ("collections", name),
        "ContextManager" => ("contextlib", "AbstractContextManager"),
        "AbstractSet" => ("collections.abc", "Set"),
        _ if super::ABSTRACT_CLASSES.split(' ').any(|other| other == name) => ("collections.abc", name),
        _ => return Ok(builtin_name(name).and_then(|name| vm.builtin(name))),
    };
    library_member(vm, module, member).map(Some)
}
