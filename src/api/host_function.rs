//! Rust closures as script functions.
//!
//! Invariant: a closure's panic is caught right around it, so it never unwinds through the interpreter or compiled code.

use std::any::Any;
use std::cell::RefCell;
use std::fmt::Display;
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::convert::{adopt, for_each_arity};
use super::failure::stop_with;
use super::{Error, ErrorKind, FromScript, ToScript};
use crate::runtime::{Args, BuiltinType, Cause, Exc, Foreign, Outcome, Raised, Tag, UnboxedCall, Value, Vm, throw};

/// A closure that [`Engine::register_fn`](crate::Engine::register_fn) accepts: one with up to eight [`FromScript`]
/// parameters, whose types make the tuple `A`, and a [`HostResult`]. It may keep state.
///
/// ```
/// let mut engine = hotloop::Engine::new();
/// let mut last = 0;
/// engine.register_fn("ticket", move || {
///     last += 1;
///     last
/// });
/// assert_eq!(engine.eval::<Vec<i32>>("[ticket(), ticket()]")?, [1, 2]);
/// # Ok::<(), hotloop::Error>(())
/// ```
pub trait HostFn<A>: Sized + 'static {
    #[doc(hidden)]
    fn into_value(self, vm: &mut Vm, name: &str) -> Value;
}

/// What a host function may return: a [`ToScript`] value, or a `Result` of one with any error that can be displayed.
///
/// ```
/// let mut engine = hotloop::Engine::new();
/// engine.register_fn("checked_sqrt", |x: f64| if x < 0.0 { Err("negative") } else { Ok(x.sqrt()) });
/// engine.run("try:\n    checked_sqrt(-1)\nexcept RuntimeError as error:\n    why = str(error)")?;
/// assert_eq!(engine.get::<String>("why")?, "negative");
/// # Ok::<(), hotloop::Error>(())
/// ```
pub trait HostResult {
    #[doc(hidden)]
    const TAG: Option<Tag>;

    #[doc(hidden)]
    fn into_outcome(self, vm: &mut Vm) -> Outcome<Value>;
}

impl<T: ToScript> HostResult for T {
    const TAG: Option<Tag> = T::TAG;

    #[inline]
    fn into_outcome(self, vm: &mut Vm) -> Outcome<Value> {
        self.to_script(vm)
    }
}

impl<T: ToScript, E: Display> HostResult for Result<T, E> {
    const TAG: Option<Tag> = T::TAG;

    #[inline]
    fn into_outcome(self, vm: &mut Vm) -> Outcome<Value> {
        self.map_err(|error| vm.throw(Exc::RuntimeError, error.to_string()))?.to_script(vm)
    }
}

/// A closure with the conversions of its parameters, whose types make the tuple `A`.
trait Signature<A>: 'static {
    const PARAMS: &[Option<Tag>];
    const RESULT: Option<Tag>;

    fn invoke(&mut self, vm: &mut Vm, name: &str, argument: impl Fn(usize) -> Value) -> Outcome<Value>;
}

macro_rules! signature {
    ($count:literal: $($param:ident $index:tt)*) => {
        impl<Func, R: HostResult, $($param: FromScript + 'static),*> Signature<($($param,)*)> for Func
        where
            Func: FnMut($($param),*) -> R + 'static,
        {
            const PARAMS: &[Option<Tag>] = &[$($param::TAG),*];
            const RESULT: Option<Tag> = R::TAG;

            #[inline(always)]
            fn invoke(&mut self, vm: &mut Vm, _name: &str, _argument: impl Fn(usize) -> Value) -> Outcome<Value> {
                self($(
                    $param::from_script(vm, _argument($index)).map_err(|raised| blame(vm, raised, _name, $index))?
                ),*).into_outcome(vm)
            }
        }

        impl<Func, R: HostResult, $($param: FromScript + 'static),*> HostFn<($($param,)*)> for Func
        where
            Func: FnMut($($param),*) -> R + 'static,
        {
            fn into_value(self, vm: &mut Vm, name: &str) -> Value {
                HostFunction::<Self, ($($param,)*)>::allocate(vm, name, self)
            }
        }
    };
}

signature!(0:);
for_each_arity!(signature);

/// Says which argument could not be converted.
#[cold]
fn blame(vm: &mut Vm, raised: Raised, name: &str, index: usize) -> Raised {
    if let Cause::Error { message, .. } = &mut vm.pending(&raised).cause {
        *message = format!("argument {} of {name}(): {message}", index + 1);
    }
    raised
}

static HOST_FUNCTION: BuiltinType = BuiltinType { name: "host_function", base: None, constructor: None, methods: &[] };

struct HostFunction<F, A> {
    name: Box<str>,
    /// Boxed, since the heap cannot give it any alignment that it may want.
    closure: RefCell<Box<F>>,
    /// The tag of the result, if it is a scalar that the dialect takes as it is.
    unboxed_result: Option<Tag>,
    params: PhantomData<fn(A)>,
}

impl<F: Signature<A>, A: 'static> HostFunction<F, A> {
    fn allocate(vm: &mut Vm, name: &str, closure: F) -> Value {
        let unboxed_result = F::RESULT.filter(|&tag| is_adopted_unchanged(vm, tag));
        let closure = RefCell::new(Box::new(closure));
        vm.new_object(Self { name: name.into(), closure, unboxed_result, params: PhantomData })
    }

    #[inline(always)]
    fn invoke(&self, vm: &mut Vm, argument: impl Fn(usize) -> Value) -> Outcome<Value> {
        let mut closure = self.closure.borrow_mut();
        catch_unwind(AssertUnwindSafe(|| closure.invoke(vm, &self.name, argument)))
            .unwrap_or_else(|payload| Err(stop_with(vm, panic_error(&self.name, &*payload))))
    }

    fn call_boxed(&self, vm: &mut Vm, args: Args) -> Outcome<Value> {
        let (name, wanted, given) = (&self.name, F::PARAMS.len(), args.len());
        if !args.keywords.is_empty() {
            throw!(vm, TypeError, "{name}() takes no keyword arguments");
        }
        if given != wanted {
            throw!(
                vm,
                TypeError,
                "{name}() takes {wanted} argument{} ({given} given)",
                if wanted == 1 { "" } else { "s" }
            );
        }
        self.invoke(vm, |index| args[index])
    }

    /// The entry that [`UnboxedCall`] describes. The tags are constants here, so the conversions fold away.
    extern "C" fn call_unboxed(&self, vm: &mut Vm, slots: &mut [u64; UnboxedCall::SLOTS]) -> bool {
        let result = self.invoke(vm, |index| scalar(F::PARAMS[index], slots[index]));
        result.map(|value| slots[0] = value.bits()).is_ok()
    }
}

impl<F: Signature<A>, A: 'static> Foreign for HostFunction<F, A> {
    fn builtin_type(&self) -> &'static BuiltinType {
        &HOST_FUNCTION
    }

    fn call(&self, vm: &mut Vm, args: Args) -> Option<Outcome<Value>> {
        Some(self.call_boxed(vm, args))
    }

    fn unboxed_call(&self) -> Option<UnboxedCall> {
        Some(UnboxedCall {
            params: F::PARAMS.iter().copied().collect::<Option<_>>()?,
            result: self.unboxed_result?,
            entry: Self::call_unboxed as *const u8,
            context: std::ptr::from_ref(self).cast(),
        })
    }
}

#[inline(always)]
fn scalar(tag: Option<Tag>, bits: u64) -> Value {
    match tag {
        Some(Tag::Float) => Value::float(f64::from_bits(bits)),
        Some(Tag::Int) => Value::int(bits as i64),
        Some(Tag::Bool) => Value::bool(bits != 0),
        _ => Value::NONE,
    }
}

fn is_adopted_unchanged(vm: &mut Vm, tag: Tag) -> bool {
    let adopted = adopt(vm, scalar(Some(tag), 0)).map_err(|raised| vm.take_pending(raised));
    adopted.is_ok_and(|value| value.tag() == tag)
}

#[cold]
pub(super) fn panic_error(name: &str, payload: &(dyn Any + Send)) -> Error {
    let text = payload.downcast_ref::<&str>().copied().or_else(|| payload.downcast_ref::<String>().map(String::as_str));
    let message = format!("the host function {name}() panicked: {}", text.unwrap_or("no message"));
    Error::new(ErrorKind::Host, message)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::api::Engine;

    fn call_unboxed(engine: &mut Engine, name: &str, arguments: &[u64]) -> Option<u64> {
        let call = engine.lookup(name).unwrap().as_object().unwrap().inner().unboxed_call().unwrap();
        let mut slots = [0; UnboxedCall::SLOTS];
        slots[..arguments.len()].copy_from_slice(arguments);
        // SAFETY: `UnboxedCall` gives the entry this signature.
        let entry: extern "C" fn(*const u8, &mut Vm, *mut u64) -> bool = unsafe { std::mem::transmute(call.entry) };
        entry(call.context, &mut engine.vm, slots.as_mut_ptr()).then_some(slots[0])
    }

    #[test]
    fn numeric_closures_have_an_unboxed_entry() {
        let mut engine = Engine::new();
        engine.register_fn("scale", |x: f64, n: u8| x * f64::from(n)).register_fn("boom", || -> i64 { panic!() });
        assert_eq!(call_unboxed(&mut engine, "scale", &[1.5f64.to_bits(), 4]), Some(6f64.to_bits()));
        assert_eq!(call_unboxed(&mut engine, "scale", &[1.5f64.to_bits(), 256]), None);
        assert_eq!(call_unboxed(&mut engine, "boom", &[]), None);
    }

    #[test]
    fn other_closures_have_none() {
        let mut engine = Engine::new();
        engine.register_fn("length", |text: String| text.len() as i64).register_fn("huge", || u64::MAX);
        for name in ["length", "huge"] {
            assert!(engine.lookup(name).unwrap().as_object().unwrap().inner().unboxed_call().is_none());
        }
    }
}
