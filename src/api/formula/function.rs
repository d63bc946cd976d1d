//! Rust closures as the functions of formulas.
//!
//! Invariant: a closure's panic is caught right around it, and waits on its thread until the machine code has returned.

use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::interpreter::HostNumber;
use crate::api::convert::for_each_arity;
use crate::api::host_function::panic_error;
use crate::api::{Engine, Error};
use crate::jit::formula::{DEFERRED, Import};

/// A closure that [`FormulaBuilder::function`](crate::FormulaBuilder::function) accepts: `Fn(f64, ...) -> f64` with up to
/// eight parameters, `Send + Sync`.
///
/// It should give the same result for the same arguments: a row that machine code cannot finish starts again in the
/// interpreter. A panic is an error of the kind [`ErrorKind::Host`](crate::ErrorKind::Host).
///
/// ```
/// let formula = hotloop::Formula::builder().function("clamp", f64::clamp).compile("clamp(x, 0, top)", &["x", "top"])?;
/// assert_eq!(formula.eval(&[7.0, 5.0])?, 5.0);
/// assert_eq!(formula.eval(&[7.0, -5.0]).unwrap_err().kind(), hotloop::ErrorKind::Host);
/// # Ok::<(), hotloop::Error>(())
/// ```
pub trait FormulaFn<A>: Send + Sync + 'static {
    #[doc(hidden)]
    fn into_function(self, name: &str) -> HostFunction;
}

pub struct HostFunction {
    pub(super) name: String,
    pub(super) arity: usize,
    /// The address of the entry that [`Import`] describes, whose context is `callee`.
    entry: usize,
    callee: Arc<dyn Any + Send + Sync>,
    /// The engine holds the closure weakly, since it may outlast the formula.
    pub(super) register: Box<dyn Fn(&mut Engine) + Send + Sync>,
}

impl HostFunction {
    pub(super) fn import(&self) -> Import<'_> {
        Import {
            name: &self.name,
            arity: self.arity,
            entry: self.entry as _,
            context: Arc::as_ptr(&self.callee).cast(),
        }
    }
}

struct Callee<F> {
    name: String,
    closure: F,
}

thread_local! {
    static PANIC: Cell<Option<Error>> = const { Cell::new(None) };
}

/// The panic that made machine code on this thread defer a row, if one did.
pub fn take_panic() -> Option<Error> {
    PANIC.try_with(Cell::take).ok().flatten()
}

#[cold]
fn defer_panic(name: &str, payload: &(dyn Any + Send)) -> f64 {
    // While a thread is ending there is nowhere to keep it, and the interpreter meets the panic again.
    let _ = PANIC.try_with(|panic| panic.set(Some(panic_error(name, payload))));
    f64::from_bits(DEFERRED)
}

macro_rules! float {
    ($param:ident) => {
        f64
    };
}

macro_rules! formula_fn {
    ($count:literal: $($param:ident $index:tt)*) => {
        #[allow(non_snake_case, reason = "the parameters are named after types")]
        impl<Func: Fn($(float!($param)),*) -> f64 + Send + Sync + 'static> FormulaFn<[f64; $count]> for Func {
            fn into_function(self, name: &str) -> HostFunction {
                extern "C" fn entry<Func>(callee: &Callee<Func>, $($param: f64),*) -> f64
                where
                    Func: Fn($(float!($param)),*) -> f64,
                {
                    catch_unwind(AssertUnwindSafe(|| (callee.closure)($($param),*)))
                        .unwrap_or_else(|payload| defer_panic(&callee.name, &*payload))
                }

                let callee = Arc::new(Callee { name: name.to_owned(), closure: self });
                let owner = callee.clone();
                let register = Box::new(move |engine: &mut Engine| {
                    let callee = Arc::downgrade(&owner);
                    engine.register_fn(&owner.name, move |$($param: f64),*| {
                        HostNumber((callee.upgrade().expect("its formula is running").closure)($($param),*))
                    });
                });
                let entry = entry::<Func> as *const () as usize;
                HostFunction { name: name.to_owned(), arity: $count, entry, callee, register }
            }
        }
    };
}

formula_fn!(0:);
for_each_arity!(formula_fn);
