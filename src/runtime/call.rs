//! Calling any value from Rust.

use super::{Args, Native, Outcome, Role, Tag, Value, View, Vm};

/// Argument lists up to this long are built on the native stack, where the collector sees them.
const INLINE_ARGS: usize = 8;

impl Vm {
    /// A safepoint. The caller keeps `args` alive: they lie on the native stack, or in a script tuple or list.
    #[inline]
    pub fn call(&mut self, callee: Value, args: &[Value]) -> Outcome<Value> {
        match callee.as_function() {
            Some(function) => (self.executor.call)(self, function, args),
            None => self.call_other(callee, args, &[]),
        }
    }

    #[inline]
    pub fn call_with(&mut self, callee: Value, Args { values, keywords }: Args) -> Outcome<Value> {
        if keywords.is_empty() { self.call(callee, values) } else { self.call_other(callee, values, keywords) }
    }

    #[inline(never)]
    fn call_other(&mut self, callee: Value, values: &[Value], keywords: &[Value]) -> Outcome<Value> {
        let args = Args { values, keywords };
        match callee.view() {
            View::Function(function) => (self.executor.call_with_keywords)(self, function, values, keywords),
            View::Native(native) => self.with_stack(|vm| vm.call_native(native, Args { values, keywords })),
            View::Method(method) => self.call_bound(method.function, method.receiver, args),
            _ => self.with_stack(|vm| match callee.as_object().and_then(|object| object.inner().call(vm, args)) {
                Some(result) => result,
                None => vm.language.call_other(vm, callee, args),
            }),
        }
    }

    /// Calls with `receiver` put before the arguments.
    #[inline]
    pub fn call_bound(&mut self, callee: Value, receiver: Value, args: Args) -> Outcome<Value> {
        let values = std::iter::once(receiver).chain(args.values.iter().copied());
        self.with_rooted(values, |vm, values| vm.call_with(callee, Args { values, keywords: args.keywords }))
    }

    #[inline(always)]
    pub fn call_native(&mut self, native: &'static Native, args: Args) -> Outcome<Value> {
        if !native.accepts(args) {
            Err(self.language.wrong_native_arguments(self, native, args))
        } else if native.role != Role::Function && args.values.first().is_some_and(|it| it.tag() == Tag::Instance) {
            (self.standard.call_on_instance)(self, native, args)
        } else {
            (native.call)(self, args)
        }
    }

    /// Gathers values into a slice that the collector can see for as long as `body` runs.
    #[inline(always)]
    pub fn with_rooted<T>(
        &mut self,
        mut values: impl Iterator<Item = Value>,
        body: impl FnOnce(&mut Vm, &[Value]) -> T,
    ) -> T {
        let (mut inline, mut count) = ([Value::UNSET; INLINE_ARGS], 0);
        for (place, value) in inline.iter_mut().zip(&mut values) {
            // SAFETY: it is a reference.
            unsafe { Value::write_in_halves(place, value) };
            count += 1;
        }
        let more = (count == INLINE_ARGS).then(|| values.next()).flatten();
        let root = more.map(|next| self.new_tuple(&inline.into_iter().chain([next]).chain(values).collect::<Vec<_>>()));
        let result = body(self, root.as_ref().map_or(&inline[..count], |tuple| tuple.items()));
        std::hint::black_box(root);
        result
    }
}
