//! N-dimensional arrays, whose items lie outside the heap.
//!
//! Invariant: the handle is replaced only by a method that takes `&mut Vm`, and a reference to it borrows the VM.

use std::cell::{Cell, UnsafeCell};

use hotloop_array::{Array, DType, Element, Memory, Scalar, with_element};

use crate::runtime::heap::offsets;
use crate::runtime::{Exc, Gc, Outcome, Tracer, Value, Vm};

#[repr(C)]
pub struct NdArray {
    array: UnsafeCell<Array>,
    /// What owns the memory, or `None` if this does.
    base: Value,
    /// The memory that it has viewed before. Compiled code may still be reading a row of it.
    retired: Cell<Option<Box<Retired>>>,
}

#[derive(Default)]
struct Retired(Vec<Memory>);

offsets!(NdArray { ARRAY_OFFSET: array, BASE_OFFSET: base });

impl Gc<NdArray> {
    #[inline(always)]
    fn handle(&self) -> &Array {
        // SAFETY: no method of this file calls `replace` while it holds the result.
        unsafe { &*self.array.get() }
    }

    #[inline(always)]
    pub fn borrow(self, _vm: &Vm) -> &Array {
        // SAFETY: the VM is borrowed, so the handle is neither replaced nor collected.
        unsafe { &*self.array.get() }
    }

    /// Another handle to the same items.
    #[inline]
    pub fn array(self) -> Array {
        self.handle().clone()
    }

    pub fn replace(self, _vm: &mut Vm, array: Array) {
        // SAFETY: any reference to the handle borrows the VM.
        let old = unsafe { self.array.get().replace(array) };
        if old.owner() != self.handle().owner() {
            let mut retired = self.retired.take().unwrap_or_default();
            retired.0.push(old.owner().clone());
            self.retired.set(Some(retired));
        }
    }

    #[inline]
    pub fn base(self) -> Value {
        self.base
    }

    /// The length of the first axis, if it has one.
    #[inline]
    pub fn first_len(self) -> Option<usize> {
        self.handle().shape().first().copied()
    }

    /// An array for a view of this one's memory.
    #[inline]
    pub fn derive(self, vm: &mut Vm, view: Array) -> Value {
        vm.new_ndarray(view, if self.base.as_ndarray().is_some() { self.base } else { self.into() })
    }

    /// The offset in bytes of what some leading indices select, if they are integers within their axes.
    #[inline(always)]
    fn locate(self, indices: &[Value]) -> Option<isize> {
        let array = self.handle();
        let axes = array.shape().get(..indices.len())?.iter().zip(array.strides());
        indices.iter().zip(axes).try_fold(0isize, |offset, (index, (&len, &stride))| {
            let index = index.as_int().or_else(|| index.as_typed_int())?;
            let position = if index < 0 { index + len as i64 } else { index };
            // Only the strides of an empty array can overflow, and no item of one is reached.
            ((position as usize) < len).then(|| offset.wrapping_add((position as isize).wrapping_mul(stride)))
        })
    }

    /// The item or the view that an integer or a tuple of them selects. `None` for any other subscript, or an error.
    #[inline]
    pub fn select(self, vm: &mut Vm, index: Value) -> Option<Value> {
        let indices = index.tuple_items().unwrap_or(std::slice::from_ref(&index));
        let (offset, array, used) = (self.locate(indices)?, self.handle(), indices.len());
        if used < array.rank() {
            let view = array.as_strided(offset, array.dtype(), &array.shape()[used..], &array.strides()[used..]);
            return Some(self.derive(vm, view.ok()?));
        }
        let at = array.readable().ok()?.wrapping_offset(offset);
        // SAFETY: every index is within its axis, so this is an item, of the array's dtype.
        Some(unsafe {
            match array.dtype() {
                DType::Float64 => Value::float64(f64::read(at)),
                DType::Int64 => Value::int64(i64::read(at)),
                dtype => vm.scalar_value(with_element!(dtype, T => Scalar::new(T::read(at)))),
            }
        })
    }

    /// Stores one item that needs no conversion that could fail. `None` if it has done nothing.
    #[inline]
    pub fn try_store(self, index: Value, value: Value) -> Option<()> {
        let (indices, array) = (index.tuple_items().unwrap_or(std::slice::from_ref(&index)), self.handle());
        let offset = self.locate(indices).filter(|_| indices.len() == array.rank())?;
        let at = array.writeable().ok()?.wrapping_offset(offset);
        let int = || value.as_int().or_else(|| value.as_typed_int());
        // SAFETY: every index is within its axis, so this is an item, and what is written has the array's dtype.
        unsafe {
            match array.dtype() {
                DType::Float64 => value.as_any_float64()?.write(at),
                DType::Int64 => value.as_any_int64()?.write(at),
                DType::Int32 => i32::try_from(int()?).ok()?.write(at),
                DType::UInt8 => u8::try_from(int()?).ok()?.write(at),
                DType::Int8 => i8::try_from(int()?).ok()?.write(at),
                DType::Bool if let Some(bool) = value.as_bool() => bool.write(at),
                dtype => with_element!(dtype, T => value.as_scalar()?.get::<T>()?.write(at)),
            }
        }
        Some(())
    }

    /// A step of an iteration along the first axis.
    pub(in crate::runtime) fn row(self, vm: &mut Vm, position: usize) -> Outcome<Option<Value>> {
        if self.first_len().is_none_or(|len| position >= len) {
            return Ok(None);
        }
        if let Err(error) = self.handle().readable() {
            return Err(vm.throw(Exc::ValueError, error.message()));
        }
        Ok(self.select(vm, Value::int(position as i64)))
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.value(self.base);
    }
}

impl Vm {
    #[inline]
    pub fn new_ndarray(&mut self, array: Array, base: Value) -> Value {
        self.heap.alloc(NdArray { array: array.into(), base, retired: Cell::new(None) }).into()
    }
}
