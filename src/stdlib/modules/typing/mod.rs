//! `typing`. Annotations are never evaluated, so most of their names need only exist.

mod aliases;
mod marker;

use super::LibraryModule;
use crate::model;
use crate::runtime::{Args, Gc, Module, Native, Outcome, Value, Vm, throw};
use marker::{Kind, Marker};

/// The aliases of classes in `collections.abc`, but for `AbstractSet`.
const ABSTRACT_CLASSES: &str = "AsyncGenerator AsyncIterable AsyncIterator Awaitable ByteString Callable Collection \
    Container Coroutine Generator Hashable ItemsView Iterable Iterator KeysView Mapping MappingView MutableMapping \
    MutableSequence MutableSet Reversible Sequence Sized ValuesView";

const TYPING_ONLY: &str = "AbstractSet Annotated Any AnyStr AsyncContextManager BinaryIO ChainMap ClassVar Concatenate \
    ContextManager Counter DefaultDict Deque Dict Final ForwardRef FrozenSet Generic IO List Literal LiteralString \
    Match Never NoReturn NotRequired Optional OrderedDict Pattern Required Self Set TextIO Tuple Type TypeAlias \
    TypeGuard TypedDict Union Unpack";

pub static TYPING: LibraryModule = LibraryModule {
    functions: &[
        Native::function("cast", 0, 2, |vm, args| {
            let [_, value] = model::parse_args(vm, "cast", args, ["typ", "val"], 2)?;
            Ok(value.unwrap_or(Value::NONE))
        })
        .with_keywords()
        .isolated(),
        Native::function("assert_type", 2, 2, first),
        Native::function("final", 1, 1, first),
        Native::function("no_type_check", 1, 1, first),
        Native::function("overload", 1, 1, first),
        Native::function("assert_never", 1, 1, |vm, args| {
            throw!(vm, AssertionError, "Expected code to be unreachable, but got: {}", model::repr(vm, args[0])?)
        }),
        Native::function("TypeVar", 1, Native::ANY_NUMBER, variable).with_keywords(),
        Native::function("ParamSpec", 1, 1, variable).with_keywords(),
        Native::function("TypeVarTuple", 1, 1, variable),
        Native::function("NewType", 2, 2, |vm, args| named(vm, args[0], Kind::NewType)),
    ],
    classes: &[&super::collections::named_tuple::NAMED_TUPLE],
    setup: Some(set_up_typing),
    ..LibraryModule::named("typing")
};

fn set_up_typing(vm: &mut Vm, module: Gc<Module>) -> Outcome<()> {
    for name in ABSTRACT_CLASSES.split(' ').chain(TYPING_ONLY.split(' ')) {
        let marker = Marker { name: vm.intern(name), kind: Kind::Typing };
        let marker = vm.new_object(marker);
        module.define(vm, name, marker);
    }
    let text = vm.builtin("str").unwrap_or(Value::NONE);
    module.define(vm, "Text", text);
    module.define(vm, "TYPE_CHECKING", Value::FALSE);
    Ok(())
}

fn first(_: &mut Vm, args: Args) -> Outcome<Value> {
    Ok(args[0])
}

fn variable(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let is_set = |option| args.keyword(option).is_some_and(|value| value.is(Value::TRUE));
    let variance = [("covariant", '+'), ("contravariant", '-')].into_iter().find(|&(option, _)| is_set(option));
    named(vm, args[0], Kind::Variable(variance.map_or('~', |(_, sign)| sign)))
}

fn named(vm: &mut Vm, name: Value, kind: Kind) -> Outcome<Value> {
    let name = model::str(vm, name).map(|name| vm.intern(&name))?;
    Ok(vm.new_object(Marker { name, kind }))
}
