//! The `csv` module. Its readers, writers and dialects are here, and the classes that scripts derive from are in Python.

mod dialect;
mod reader;
mod writer;

use std::cell::Cell;

use dialect::Dialect;

use super::LibraryModule;
use crate::model;
use crate::runtime::{Args, Dict, Exc, Extension, Gc, Module, Native, Outcome, Raised, Tag, Tracer, Value, Vm, throw};

const DEFAULT_FIELD_LIMIT: i64 = 128 << 10;

pub static MODULE: LibraryModule = LibraryModule {
    functions: &[
        Native::function("reader", 1, Native::ANY_NUMBER, reader::new).with_keywords(),
        Native::function("writer", 1, Native::ANY_NUMBER, writer::new).with_keywords(),
        Native::function("register_dialect", 1, Native::ANY_NUMBER, register_dialect).with_keywords(),
        Native::function("unregister_dialect", 0, 1, unregister_dialect).with_keywords(),
        Native::function("get_dialect", 0, 1, get_dialect).with_keywords(),
        Native::function("list_dialects", 0, 0, |vm, _| {
            let names = shared(vm).dialects.into();
            vm.collect_list(names).map(Value::from)
        }),
        Native::function("field_size_limit", 0, 1, field_size_limit).with_keywords(),
    ],
    setup: Some(setup),
    source: Some(include_str!("csv.py")),
    ..LibraryModule::named("csv")
};

#[derive(Clone, Copy)]
struct Shared {
    error_class: Value,
    /// By name.
    dialects: Gc<Dict>,
    /// In characters.
    field_limit: i64,
}

#[derive(Default)]
struct State(Cell<Option<Shared>>);

impl Extension for State {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.get().into_iter().for_each(|shared| tracer.values(&[shared.error_class, shared.dialects.into()]));
    }
}

fn shared(vm: &mut Vm) -> Shared {
    vm.extension::<State>().0.get().expect("the module is set up before any of its functions can be called")
}

fn setup(vm: &mut Vm, module: Gc<Module>) -> Outcome<()> {
    let (namespace, key, owner) = (vm.new_dict(), vm.str_value("__module__"), vm.str_value("_csv"));
    namespace.insert(vm, key, owner)?;
    let base = model::exception_class(vm, Exc::Exception).into();
    let error_class = model::create_class(vm, "Error", "Error", &[base], namespace)?;
    let shared = Shared { error_class, dialects: vm.new_dict(), field_limit: DEFAULT_FIELD_LIMIT };
    vm.extension::<State>().0.set(Some(shared));
    module.define(vm, "Error", error_class);
    let checked_dialect = vm.builtin_class(&dialect::DIALECT);
    module.define(vm, "_Dialect", checked_dialect.into());
    Ok(())
}

/// Throws `csv.Error`.
#[cold]
fn error(vm: &mut Vm, message: &str) -> Raised {
    let (class, message) = (shared(vm).error_class, vm.str_value(message));
    let exception = vm.call(class, &[message]).and_then(|exception| model::make_exception(vm, exception, None));
    exception.map_or_else(|raised| raised, |exception| model::raise(vm, exception))
}

/// The dialect of a function that takes one argument of its own, and then those of a dialect.
fn dialect_after_first(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if args.len() > 2 {
        throw!(vm, TypeError, " expected at most 2 arguments, got {}", args.len());
    }
    Dialect::construct(vm, args.after_first())
}

fn register_dialect(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if args[0].tag() != Tag::Str {
        throw!(vm, TypeError, "dialect name must be a string");
    }
    let dialect = dialect_after_first(vm, args)?;
    shared(vm).dialects.insert(vm, args[0], dialect).map(|()| Value::NONE)
}

fn unregister_dialect(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [name] = model::parse_args(vm, "unregister_dialect", args, ["name"], 1)?;
    let removed = shared(vm).dialects.remove(vm, name.unwrap_or(Value::NONE))?;
    removed.map(|_| Value::NONE).ok_or_else(|| error(vm, "unknown dialect"))
}

fn get_dialect(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [name] = model::parse_args(vm, "get_dialect", args, ["name"], 1)?;
    registered(vm, name.unwrap_or(Value::NONE))
}

fn registered(vm: &mut Vm, name: Value) -> Outcome<Value> {
    shared(vm).dialects.lookup(vm, name)?.ok_or_else(|| error(vm, "unknown dialect"))
}

fn field_size_limit(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([wanted], before) = (model::parse_args(vm, "field_size_limit", args, ["new_limit"], 0)?, shared(vm));
    match wanted.map(|wanted| (wanted.tag(), wanted.as_int())) {
        None => {}
        Some((Tag::Int, Some(field_limit))) => vm.extension::<State>().0.set(Some(Shared { field_limit, ..before })),
        Some((Tag::BigInt, _)) => throw!(vm, OverflowError, "Python int too large to convert to C long"),
        Some(_) => throw!(vm, TypeError, "limit must be an integer"),
    }
    Ok(Value::int(before.field_limit))
}
