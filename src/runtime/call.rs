//! Calling any value from Rust.

use smallvec::SmallVec;

use super::{Args, Native, Outcome, Value, View, Vm};

/// Argument lists up to this long are built on the native stack, where the collector sees them.
const INLINE_ARGS: usize = 8;

impl Vm {
    /// A safepoint. The caller keeps `args` alive: they lie on the native stack, or in a script tuple or list.
    #[inline]
    pub fn call(&mut self, callee: Value, args: &[Value]) -> Outcome<Value> {
        self.call_with(callee, Args::positional(args))
    }

    pub fn call_with(&mut self, callee: Value, args: Args) -> Outcome<Value> {
        match callee.view() {
            View::Function(function) => (self.executor.call)(self, function, args),
            View::Native(native) => self.with_stack(|vm| vm.call_native(native, args)),
            View::Method(method) => self.call_bound(method.function, method.receiver, args),
            _ => self.with_stack(|vm| match callee.as_object().and_then(|object| object.inner().call(vm, args)) {
                Some(result) => result,
                None => vm.language.call_other(vm, callee, args),
            }),
        }
    }

    /// Calls with `receiver` put before the arguments.
    pub fn call_bound(&mut self, callee: Value, receiver: Value, args: Args) -> Outcome<Value> {
        let values = std::iter::once(receiver).chain(args.values.iter().copied());
        self.with_rooted(values, |vm, values| vm.call_with(callee, Args { values, keywords: args.keywords }))
    }

    #[inline(always)]
    pub fn call_native(&mut self, native: &'static Native, args: Args) -> Outcome<Value> {
        if native.accepts(args) {
            (native.call)(self, args)
        } else {
            Err(self.language.wrong_native_arguments(self, native, args))
        }
    }

    /// Gathers values into a slice that the collector can see for as long as `body` runs.
    #[inline(always)]
    pub fn with_rooted<T>(
        &mut self,
        values: impl Iterator<Item = Value>,
        body: impl FnOnce(&mut Vm, &[Value]) -> T,
    ) -> T {
        let values: SmallVec<[Value; INLINE_ARGS]> = values.collect();
        let root = values.spilled().then(|| self.new_tuple(&values));
        let result = body(self, &values);
        std::hint::black_box(root);
        result
    }
}
