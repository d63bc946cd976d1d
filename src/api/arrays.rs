//! Arrays that cross between the host and a script without a copy.
//!
//! Invariant: memory is lent only while [`Loans`] is open, which is while the arguments of a call are converted, and it is
//! revoked before that call returns or unwinds. The host sees a script's items only while it borrows the engine.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

use hotloop_array::{Array, DType, Loan, Order};

use super::convert::mismatch;
use super::function::Handles;
use super::{Engine, FromScript, ToScript};
use crate::runtime::{Extension, Outcome, Value, Vm, throw};
use crate::stdlib::numpy::{OrRaise, wrap};

/// The Rust type of an array's items: `bool`, an integer of up to 64 bits, `f32` or `f64`; or, for a complex number, two
/// floats in an array. The trait cannot be implemented outside hotloop.
pub trait ArrayItem: sealed::Item {}

mod sealed {
    /// It has the layout of the dtype.
    pub trait Item: Copy + 'static {
        const DTYPE: super::DType;
    }
}

macro_rules! items {
    ($($type:ty: $dtype:ident),*) => {$(
        impl ArrayItem for $type {}
        impl sealed::Item for $type { const DTYPE: DType = DType::$dtype; }
    )*};
}

items!(bool: Bool, i8: Int8, u8: UInt8, i16: Int16, u16: UInt16, i32: Int32, u32: UInt32, i64: Int64, u64: UInt64);
items!(f32: Float32, f64: Float64, [f32; 2]: Complex64, [f64; 2]: Complex128);

/// A slice that a script sees as a NumPy array for the length of one call.
///
/// It can only be an argument of a call. If the script keeps the array or a view of it, using that later raises an error.
///
/// ```
/// use hotloop::{Engine, LentArray};
///
/// let mut engine = Engine::new();
/// engine.run("def scale(grid, factors): grid *= factors")?;
/// let mut grid = [1.0, 2.0, 3.0, 4.0];
/// engine.call::<()>("scale", (LentArray::writable(&mut grid).with_shape(&[2, 2]), LentArray::new(&[10, 100])))?;
/// assert_eq!(grid, [10.0, 200.0, 30.0, 400.0]);
/// # Ok::<(), hotloop::Error>(())
/// ```
pub struct LentArray<'a, T> {
    items: *mut [T],
    is_writable: bool,
    shape: Vec<usize>,
    borrow: PhantomData<&'a mut [T]>,
}

impl<'a, T: ArrayItem> LentArray<'a, T> {
    /// One axis, which the script can only read.
    pub fn new(items: &'a [T]) -> Self {
        let shape = vec![items.len()];
        Self { items: std::ptr::from_ref(items).cast_mut(), is_writable: false, shape, borrow: PhantomData }
    }

    /// One axis, which the script can read and write.
    pub fn writable(items: &'a mut [T]) -> Self {
        Self { shape: vec![items.len()], items, is_writable: true, borrow: PhantomData }
    }

    /// The same items along these axes, in C order. The call fails if their number does not match.
    #[must_use]
    pub fn with_shape(self, shape: &[usize]) -> Self {
        Self { shape: shape.to_vec(), ..self }
    }
}

impl<T: ArrayItem> ToScript for LentArray<'_, T> {
    const LENDS: bool = true;

    fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
        let (loans, len) = (vm.extension::<Loans>(), self.items.len());
        if !loans.is_open.get() {
            throw!(vm, TypeError, "an array can be lent only as an argument of a call");
        }
        // SAFETY: `self` is part of the arguments of a call, so its borrow outlasts the call, which drops the loan.
        let loan =
            unsafe { Loan::new(self.items.cast(), len, T::DTYPE, self.is_writable, &self.shape) }.or_raise(vm)?;
        let array = loan.array();
        loans.lent.borrow_mut().push(loan);
        Ok(wrap(vm, array))
    }
}

impl<T> fmt::Debug for LentArray<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LentArray").field("shape", &self.shape).field("is_writable", &self.is_writable).finish()
    }
}

/// What the host has lent for the call under way.
#[derive(Default)]
struct Loans {
    is_open: Cell<bool>,
    lent: RefCell<Vec<Loan>>,
}

impl Extension for Loans {}

/// One call's permission to lend. Dropping it ends the loans.
pub(super) struct Lending(Rc<Loans>);

impl Lending {
    pub fn begin(vm: &mut Vm) -> Self {
        let loans = vm.extension::<Loans>();
        loans.is_open.set(true);
        Self(loans)
    }

    /// What a host function returns is not borrowed for the whole call.
    pub fn lend_no_more(&self) {
        self.0.is_open.set(false);
    }
}

impl Drop for Lending {
    fn drop(&mut self) {
        self.lend_no_more();
        self.0.lent.take();
    }
}

/// A script's NumPy array, which the host reads in place. Its dtype must be that of `T`.
///
/// It shares the script's memory, so it shows later changes, and it can be given back to the same engine. Only an array
/// that is not in C order, or that views lent memory, is copied.
///
/// ```
/// use hotloop::{Engine, ScriptArray};
///
/// let mut engine = Engine::new();
/// let table: ScriptArray<f64> = engine.eval("import numpy as np; np.arange(6.0).reshape(2, 3)")?;
/// assert_eq!(table.shape(), [2, 3]);
/// assert_eq!(table.items(&engine)[4], 4.0);
/// # Ok::<(), hotloop::Error>(())
/// ```
#[derive(Clone)]
pub struct ScriptArray<T> {
    array: Array,
    /// Tells its engine from others.
    handles: Rc<Handles>,
    item: PhantomData<T>,
}

impl<T: ArrayItem> ScriptArray<T> {
    /// The length of each axis.
    pub fn shape(&self) -> &[usize] {
        self.array.shape()
    }

    /// The items in C order. Borrowing the engine keeps scripts from changing them.
    ///
    /// # Panics
    /// If it came from another engine.
    pub fn items<'a>(&'a self, engine: &'a Engine) -> &'a [T] {
        assert!(Rc::ptr_eq(&self.handles, &engine.handles), "the array belongs to another engine");
        let (Ok(start), len @ 1..) = (self.array.readable(), self.array.size()) else { return &[] };
        // SAFETY: `from_script` saw to it that the items are ours, dense and aligned. Only scripts of this engine can
        // change them, so a byte that is no `bool` has been in no slice since it was stored.
        unsafe {
            self.array.normalise_bools();
            std::slice::from_raw_parts(start.cast(), len)
        }
    }
}

impl<T: ArrayItem> FromScript for ScriptArray<T> {
    fn from_script(vm: &mut Vm, value: Value) -> Outcome<Self> {
        let mut array = value.as_ndarray().ok_or_else(|| mismatch(vm, "an array", value))?.array();
        if array.dtype() != T::DTYPE {
            throw!(vm, TypeError, "expected an array of {}, found one of {}", T::DTYPE.name(), array.dtype().name());
        }
        let is_aligned = array.readable().or_raise(vm)?.cast::<T>().is_aligned();
        if !is_aligned || !array.is_c_contiguous() || array.owner().keeper().is_some() {
            array = array.copy(vm, Order::C).or_raise(vm)?;
        }
        Ok(Self { array, handles: vm.extension::<Handles>(), item: PhantomData })
    }
}

impl<T: ArrayItem> ToScript for ScriptArray<T> {
    fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
        if !Rc::ptr_eq(&self.handles, &vm.extension::<Handles>()) {
            throw!(vm, ValueError, "the array belongs to another engine");
        }
        Ok(wrap(vm, self.array.clone()))
    }
}

impl<T> fmt::Debug for ScriptArray<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ScriptArray").field("shape", &self.array.shape()).finish_non_exhaustive()
    }
}
