//! Script objects that are implemented by ordinary Rust types.

use std::any::Any;
use std::ptr::NonNull;

use crate::runtime::heap::HEADER_SIZE;
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, BuiltinType, Class, Gc, GcRef, Outcome, Tag, Tracer, Tuple, Value, Vm};

/// A type whose behaviour comes from the methods of its [`BuiltinType`], special methods included.
///
/// Its destructor must not touch other script objects, which may be gone already.
pub trait Foreign: Any {
    /// The same throughout the object's life.
    fn builtin_type(&self) -> &'static BuiltinType;

    /// Marks every script value that the object holds.
    fn trace(&self, _tracer: &mut Tracer) {}

    /// For an iterator, its next item; `None` for any other object.
    fn next(&self, _vm: &mut Vm) -> Option<Outcome<Option<Value>>> {
        None
    }

    /// For a view of a built-in collection, a cursor over that collection, which compiled code can follow inline.
    fn cursor(&self) -> Option<Cursor> {
        None
    }

    /// For a callable object, the result of calling it; `None` for any other object.
    fn call(&self, _vm: &mut Vm, _args: Args) -> Option<Outcome<Value>> {
        None
    }

    /// For a callable object that takes and gives only scalars, the way in for compiled code.
    fn unboxed_call(&self) -> Option<UnboxedCall> {
        None
    }

    /// For a ufunc, which one. A call of it on scalars, with no keywords, does nothing but run its loop.
    fn ufunc(&self) -> Option<hotloop_array::Ufunc> {
        None
    }

    /// For the `__new__` of a named tuple, the class that it belongs to and the names of its fields. With a value for each
    /// and any subclass, it does nothing but make the tuple.
    fn tuple_fields(&self) -> Option<(Gc<Class>, Gc<Tuple>)> {
        None
    }

    /// For a collection, what its `__len__` gives. It spares the search for that method.
    fn known_len(&self) -> Option<usize> {
        None
    }

    /// For a sequence, what its `__getitem__` gives for an index that is in range.
    fn known_item(&self, _index: i64) -> Option<Value> {
        None
    }

    /// Whether, as the attribute of a class, it takes the instance as its first argument, as a function does.
    fn binds_as_method(&self) -> bool {
        false
    }
}

/// A call that does what [`Foreign::call`] does for arguments with the tags in `params`. It reaches no safepoint and
/// changes no script object or variable. It is good for as long as its object lives.
pub struct UnboxedCall {
    pub params: Vec<Tag>,
    pub result: Tag,
    /// An `extern "C" fn(context, &mut Vm, &mut [u64; SLOTS]) -> bool`. The slots hold the payloads of the arguments.
    /// Afterwards the first holds that of the result, or `false` says that an error is pending.
    pub entry: *const u8,
    pub context: *const u8,
}

impl UnboxedCall {
    pub const SLOTS: usize = 8;
}

/// The Rust value follows in the same cell, so a reference to it keeps the object alive.
#[repr(C)]
pub struct Object {
    pub builtin_type: &'static BuiltinType,
    inner: Option<NonNull<dyn Foreign>>,
}

impl Drop for Object {
    fn drop(&mut self) {
        if let Some(inner) = self.inner {
            // SAFETY: the value lives in this object's tail and is dropped nowhere else.
            unsafe { inner.drop_in_place() };
        }
    }
}

impl Gc<Object> {
    pub fn inner(&self) -> &dyn Foreign {
        // SAFETY: `new_object` points this at the value in the tail before anyone else sees the object.
        unsafe { self.inner.unwrap_unchecked().as_ref() }
    }

    pub fn downcast<T: Foreign>(&self) -> Option<&T> {
        (self.inner() as &dyn Any).downcast_ref()
    }

    /// As `downcast`, for a result that outlives `self`.
    pub fn contents<T: Foreign>(self) -> Option<GcRef<T>> {
        // SAFETY: the value lies in the object's tail.
        self.downcast().map(|inner| unsafe { GcRef::new(inner) })
    }

    pub fn trace(self, tracer: &mut Tracer) {
        self.inner().trace(tracer);
    }
}

impl Vm {
    pub fn new_object<T: Foreign>(&mut self, value: T) -> Value {
        const { assert!(align_of::<T>() <= HEADER_SIZE) };
        let object = self
            .heap
            .alloc_unfinalized(Object { builtin_type: value.builtin_type(), inner: None }, size_of::<T>().max(1));
        // SAFETY: the tail has room for a `T`, and nobody else has seen the object yet.
        unsafe {
            object.tail::<T>().write(value);
            (*((object.address() + HEADER_SIZE) as *mut Object)).inner =
                NonNull::new(object.tail::<T>() as *mut dyn Foreign);
        }
        if std::mem::needs_drop::<T>() {
            self.heap.finalize_later(object, 0);
        }
        object.into()
    }
}
