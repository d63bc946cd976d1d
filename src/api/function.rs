//! Typed handles on script functions, and the slots that keep those functions alive.

use std::cell::RefCell;
use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

use super::{Arguments, Engine, Error, ErrorKind, FromScript};
use crate::runtime::{Extension, Tracer, Value};

/// The values that the host holds in one VM.
#[derive(Default)]
pub struct Handles {
    slots: RefCell<Vec<Value>>,
    free: RefCell<Vec<usize>>,
}

impl Extension for Handles {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.values(&self.slots.borrow());
    }
}

impl Handles {
    pub fn keep(&self, value: Value) -> usize {
        let mut slots = self.slots.borrow_mut();
        let slot = self.free.borrow_mut().pop().unwrap_or_else(|| {
            slots.push(Value::NONE);
            slots.len() - 1
        });
        slots[slot] = value;
        slot
    }

    fn release(&self, slot: usize) {
        self.slots.borrow_mut()[slot] = Value::NONE;
        self.free.borrow_mut().push(slot);
    }
}

/// A script function that takes the tuple of arguments `A` and gives an `R`. The types are checked at each call.
///
/// It stays the same function even if the script gives its name to something else.
///
/// ```
/// use hotloop::{Engine, Function};
///
/// let mut engine = Engine::new();
/// engine.run("def lerp(a, b, t): return a + (b - a) * t")?;
/// let lerp: Function<(f64, f64, f64), f64> = engine.function("lerp")?;
/// assert_eq!(lerp.call(&mut engine, (10.0, 20.0, 0.25))?, 12.5);
/// # Ok::<(), hotloop::Error>(())
/// ```
pub struct Function<A, R> {
    handles: Rc<Handles>,
    slot: usize,
    signature: PhantomData<fn(A) -> R>,
}

impl<A: Arguments, R: FromScript> Function<A, R> {
    pub(super) fn new(handles: &Rc<Handles>, callee: Value) -> Self {
        Self { handles: handles.clone(), slot: handles.keep(callee), signature: PhantomData }
    }

    /// Calls it in the engine that it came from. Any other engine is an error.
    #[inline]
    pub fn call(&self, engine: &mut Engine, arguments: A) -> Result<R, Error> {
        if !Rc::ptr_eq(&self.handles, &engine.handles) {
            return Err(Error::new(ErrorKind::Host, "the function belongs to another engine"));
        }
        let callee = self.handles.slots.borrow()[self.slot];
        engine.call_value(callee, arguments)
    }
}

impl<A, R> Drop for Function<A, R> {
    fn drop(&mut self) {
        self.handles.release(self.slot);
    }
}

impl<A, R> fmt::Debug for Function<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Function").finish_non_exhaustive()
    }
}
