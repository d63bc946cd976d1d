//! Which classes `isinstance` counts as an `Iterable`, a `Sequence` and so on.

use super::marker::{Kind, Marker};
use crate::model;
use crate::runtime::{Class, Gc, Outcome, Vm, throw};

const SEQUENCES: &str = "list tuple str range bytes bytearray collections.deque array.array";

/// What makes a class a member.
enum Test {
    Methods(&'static str),
    /// It derives from one of these built-in types.
    Types(&'static str),
    Hashable,
    Reversible,
}

/// The built-in type that a name of `typing` is an alias of.
pub fn concrete_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "List" => "list",
        "Dict" => "dict",
        "Tuple" => "tuple",
        "Set" => "set",
        "FrozenSet" => "frozenset",
        "Type" => "type",
        "Deque" => "collections.deque",
        "DefaultDict" => "collections.defaultdict",
        "OrderedDict" => "collections.OrderedDict",
        "Counter" => "collections.Counter",
        _ => return None,
    })
}

fn test(name: &str) -> Option<Test> {
    Some(match name {
        "Hashable" => Test::Hashable,
        "Reversible" => Test::Reversible,
        "Callable" => Test::Methods("__call__"),
        "Container" => Test::Methods("__contains__"),
        "Sized" => Test::Methods("__len__"),
        "Iterable" => Test::Methods("__iter__"),
        "Iterator" => Test::Methods("__iter__ __next__"),
        "Collection" => Test::Methods("__len__ __iter__ __contains__"),
        "Generator" => Test::Methods("__iter__ __next__ send throw close"),
        "ContextManager" => Test::Methods("__enter__ __exit__"),
        "Awaitable" | "Coroutine" => Test::Methods("__await__"),
        "AsyncIterable" | "AsyncIterator" | "AsyncGenerator" => Test::Methods("__aiter__"),
        "SupportsAbs" => Test::Methods("__abs__"),
        "SupportsBytes" => Test::Methods("__bytes__"),
        "SupportsComplex" => Test::Methods("__complex__"),
        "SupportsFloat" => Test::Methods("__float__"),
        "SupportsIndex" => Test::Methods("__index__"),
        "SupportsInt" => Test::Methods("__int__"),
        "SupportsRound" => Test::Methods("__round__"),
        "Sequence" => Test::Types(SEQUENCES),
        "MutableSequence" => Test::Types("list bytearray collections.deque array.array"),
        "ByteString" => Test::Types("bytes bytearray"),
        "Mapping" | "MutableMapping" => Test::Types("dict attribute_dict collections.ChainMap"),
        "Set" | "AbstractSet" => Test::Types("set frozenset dict_keys dict_items"),
        "MutableSet" => Test::Types("set"),
        "KeysView" => Test::Types("dict_keys"),
        "ValuesView" => Test::Types("dict_values"),
        "ItemsView" => Test::Types("dict_items"),
        "MappingView" => Test::Types("dict_keys dict_values dict_items"),
        _ => return None,
    })
}

/// Whether a class that names this as a base would inherit nothing that hotloop lacks.
pub fn brings_no_methods(name: &str) -> bool {
    matches!(name, "Generic" | "Protocol" | "TypedDict" | "Any")
        || !matches!(name, "Generator" | "ContextManager") && !matches!(test(name), None | Some(Test::Types(_)))
}

pub fn includes(vm: &mut Vm, marker: Marker, class: Gc<Class>) -> Outcome<bool> {
    let name = marker.name.as_str();
    let test = match marker.kind {
        Kind::Checkable(protocol) => return follows(vm, class, protocol),
        Kind::Typing => concrete_type(name).map(Test::Types).or_else(|| test(name)),
        Kind::Abstract => test(name),
        Kind::Variable(_) | Kind::NewType => None,
    };
    Ok(match test {
        Some(Test::Methods(names)) => names.split(' ').all(|name| has_method(vm, class, name)),
        Some(Test::Types(names)) => derives(vm, class, names),
        Some(Test::Hashable) => model::is_hashable(vm, class),
        Some(Test::Reversible) => {
            derives(vm, class, SEQUENCES) || has_method(vm, class, "__reversed__") && has_method(vm, class, "__iter__")
        }
        None => throw!(vm, TypeError, "typing.{name} cannot be used with isinstance()"),
    })
}

fn has_method(vm: &mut Vm, class: Gc<Class>, name: &str) -> bool {
    class.lookup(vm.intern(name)).is_some_and(|method| !method.is_none())
}

fn derives(vm: &mut Vm, class: Gc<Class>, names: &str) -> bool {
    class.resolution_order().any(|class| {
        let own = model::full_name(vm, class);
        names.split(' ').any(|name| name == own)
    })
}

fn follows(vm: &mut Vm, class: Gc<Class>, protocol: Gc<Class>) -> Outcome<bool> {
    let members = protocol.resolution_order().flat_map(Gc::<Class>::members);
    let mut follows = true;
    for (name, member) in members {
        if name.as_str() == "__annotations__" && !class.is_subclass_of(protocol) {
            return Err(vm.unsupported("isinstance() with a protocol that declares attributes"));
        }
        if member.as_function().is_some() || member.as_object().is_some() {
            follows &= has_method(vm, class, name.as_str());
        }
    }
    Ok(follows)
}
