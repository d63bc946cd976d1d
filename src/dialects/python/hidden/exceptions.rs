//! `raise`, `except` and `with`.

use crate::runtime::{Args, Class, Gc, Native, Outcome, Value, Vm, model, throw};

pub static FUNCTIONS: &[Native] = &[
    Native::function("%exception", 1, 2, exception),
    Native::function("%catches", 2, 2, catches),
    Native::function("%swap_handled", 1, 1, |vm, args| Ok(std::mem::replace(&mut vm.handling, args[0]))).isolated(),
    Native::function("%handled", 0, 0, handled).isolated(),
    // The exception that a `finally` block sees: the one on its way out, if there is one.
    Native::function("%pending", 1, 1, |vm, args| Ok(if args[0].is_none() { vm.handling } else { args[0] })).isolated(),
    Native::function("%context_manager", 1, 1, context_manager),
];

fn is_exception_class(vm: &mut Vm, class: Gc<Class>) -> bool {
    vm.builtin("BaseException").and_then(Value::as_class).is_some_and(|base| class.is_subclass_of(base))
}

/// An exception itself, or a new instance of an exception class; `None` for any other value.
fn instantiate(vm: &mut Vm, value: Value) -> Outcome<Option<Value>> {
    let class = value.as_class().unwrap_or_else(|| model::class_of(vm, value));
    if !is_exception_class(vm, class) {
        return Ok(None);
    }
    Ok(Some(if value.as_class().is_some() { vm.call(value, &[])? } else { value }))
}

/// `%exception(value)` or `%exception(value, cause)` gives the object that `raise` throws.
fn exception(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Some(exception) = instantiate(vm, args[0])? else {
        throw!(vm, TypeError, "exceptions must derive from BaseException");
    };
    if let Some(&cause) = args.get(1) {
        let Some(cause) = instantiate(vm, cause)?.or(cause.is_none().then_some(cause)) else {
            throw!(vm, TypeError, "exception causes must derive from BaseException");
        };
        let name = vm.intern("__cause__");
        model::set_attr(vm, exception, name, cause)?;
    }
    Ok(exception)
}

/// `%catches(class_or_tuple, exception)`
fn catches(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let thrown = model::class_of(vm, args[1]);
    let mut is_caught = false;
    for candidate in args[0].as_tuple().map_or(&args[..1], |tuple| tuple.items()) {
        match candidate.as_class() {
            Some(class) if is_exception_class(vm, class) => is_caught |= thrown.is_subclass_of(class),
            _ => throw!(vm, TypeError, "catching classes that do not inherit from BaseException is not allowed"),
        }
    }
    Ok(is_caught.into())
}

/// The exception for a bare `raise`.
fn handled(vm: &mut Vm, _: Args) -> Outcome<Value> {
    if vm.handling.is_none() {
        throw!(vm, RuntimeError, "No active exception to reraise");
    }
    Ok(vm.handling)
}

/// Gives its argument back, if `with` can use it.
fn context_manager(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let class = model::class_of(vm, args[0]);
    for (method, detail) in [("__enter__", ""), ("__exit__", " (missed __exit__ method)")] {
        if class.lookup(vm.intern(method)).is_none() {
            let name = model::type_name(vm, args[0]);
            throw!(vm, TypeError, "'{name}' object does not support the context manager protocol{detail}");
        }
    }
    Ok(args[0])
}
