//! The one thing that the stand-in for Numba cannot do in Python: noticing an integer that Numba would have wrapped.

use crate::runtime::code::call_stack::ActiveCall;
use crate::runtime::code::overflow::OverflowWatch;
use crate::runtime::{Args, Native, Outcome, Value, Vm};
use crate::stdlib::modules::LibraryModule;

pub static MODULE: LibraryModule =
    LibraryModule { functions: &[Native::function("_watch_overflow", 1, 1, watch)], ..LibraryModule::named("numba") };

/// Tells whether the value is a function.
fn watch(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Some(function) = args[0].as_function() else { return Ok(false.into()) };
    vm.extension::<OverflowWatch>().add(vm, function.code, tell).map(|()| true.into())
}

/// It bypasses `warnings`, whose filters could make a script fail that Numba runs.
fn tell(vm: &mut Vm, ActiveCall { code, pc }: ActiveCall) -> Outcome<()> {
    let (proto, line) = (&code.proto, code.proto.line_at(pc));
    vm.write_err(format!(
        "{}:{line}: warning: an integer in {}() has passed 64 bits. Numba would wrap it, and hotloop keeps it exact, so \
         results may differ; np.int64 and np.uint64 wrap in both.\n  {}\n",
        proto.source.name(),
        proto.qualified_name,
        proto.source.line(line).trim()
    ))
}
