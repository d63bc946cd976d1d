//! The memory that arrays view, and scratch space for kernels.
//!
//! Invariant: until it is revoked, a [`Memory`]'s bytes stay where they are, and they are initialised before any but
//! the kernel that asked for them can see them. No Rust reference points into them while more than one array can reach them.

use std::alloc::Layout;
use std::any::Any;
use std::cell::Cell;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;
use std::rc::Rc;

use crate::error::error;
use crate::pool::{self, Contents};
use crate::{Account, Context, Error, Result};

/// Bytes that the context has granted, until this is dropped.
struct Grant(Option<Rc<dyn Account>>, usize);

impl Grant {
    fn new(cx: &mut dyn Context, bytes: usize) -> Result<Grant> {
        Ok(Grant(cx.grant(bytes)?, bytes))
    }
}

impl Drop for Grant {
    fn drop(&mut self) {
        if let Some(account) = &self.0 {
            account.release(self.1);
        }
    }
}

fn exhausted(bytes: usize) -> Error {
    error!(Memory, "Unable to allocate {bytes} bytes for an array")
}

enum Source {
    /// The bytes follow the header, in the same allocation.
    Ours(#[expect(dead_code, reason = "held for its drop")] Grant),
    Foreign(Box<dyn Any>),
}

#[repr(C, align(16))]
struct Header {
    revoked: Cell<bool>,
    writeable: bool,
    handles: Cell<usize>,
    start: *mut u8,
    len: usize,
    layout: Layout,
    source: Source,
}

/// A counted handle to a block of bytes: the owner of an array's items.
#[repr(transparent)]
pub struct Memory(NonNull<Header>);

impl Memory {
    /// Where compiled code finds the byte that is 1 once the memory is revoked, from the address in a `Memory`.
    pub const REVOKED_OFFSET: usize = std::mem::offset_of!(Header, revoked);

    pub fn zeroed(cx: &mut dyn Context, len: usize) -> Result<Memory> {
        // SAFETY: the bytes are initialised.
        unsafe { Memory::new(cx, len, Contents::Zeros) }
    }

    /// # Safety
    /// Unless they are zeros, the bytes must be written before they are read.
    #[inline]
    pub(crate) unsafe fn new(cx: &mut dyn Context, len: usize, contents: Contents) -> Result<Memory> {
        let size = size_of::<Header>().saturating_add(len);
        // A larger alignment would make the allocator clear every page now, rather than map fresh ones lazily.
        let layout = Layout::from_size_align(size, align_of::<Header>()).map_err(|_| exhausted(len))?;
        let source = Source::Ours(Grant::new(cx, size)?);
        // SAFETY: the layout holds a header, so its size is not zero.
        let (block, layout) = unsafe { pool::allocate(layout, contents) }.ok_or_else(|| exhausted(len))?;
        let start = block.as_ptr().wrapping_add(size_of::<Header>());
        let header = Header { revoked: false.into(), writeable: true, handles: 1.into(), start, len, layout, source };
        // SAFETY: the block is new, and large and aligned enough for a header.
        unsafe { block.cast().write(header) };
        Ok(Memory(block.cast()))
    }

    /// Memory that belongs to someone else. `keeper` is dropped with the last array that views it.
    ///
    /// # Safety
    /// Until then, or until [`Memory::revoke`], the `len` bytes at `start` must be initialised and readable, and
    /// writeable if so declared. Nothing else may use them during an operation, or hold a reference that they break.
    pub unsafe fn foreign(start: *mut u8, len: usize, writeable: bool, keeper: Box<dyn Any>) -> Memory {
        let (layout, source) = (Layout::new::<Header>(), Source::Foreign(keeper));
        let header = Header { revoked: false.into(), writeable, handles: 1.into(), start, len, layout, source };
        Memory(NonNull::from(Box::leak(Box::new(header))))
    }

    /// Makes every later use of the items an error.
    ///
    /// # Safety
    /// Operations check only as they begin, so none may be under way on this memory, as one can be in a [`Context`].
    pub unsafe fn revoke(&self) {
        self.header().revoked.set(true);
    }

    #[inline]
    fn header(&self) -> &Header {
        // SAFETY: this handle is counted, so the header is alive. It is only ever changed through its cells.
        unsafe { self.0.as_ref() }
    }

    #[inline]
    pub fn is_revoked(&self) -> bool {
        self.header().revoked.get()
    }

    pub fn is_writeable(&self) -> bool {
        self.header().writeable
    }

    /// The `keeper` of foreign memory.
    pub fn keeper(&self) -> Option<&dyn Any> {
        match &self.header().source {
            Source::Foreign(keeper) => Some(&**keeper),
            Source::Ours(_) => None,
        }
    }

    /// Whether the bytes are ours and nothing else can reach them.
    pub fn is_unique(&self) -> bool {
        self.header().handles.get() == 1 && self.keeper().is_none()
    }

    pub fn start(&self) -> *mut u8 {
        self.header().start
    }

    pub fn size(&self) -> usize {
        self.header().len
    }
}

impl PartialEq for Memory {
    fn eq(&self, other: &Memory) -> bool {
        self.0 == other.0
    }
}

impl Clone for Memory {
    #[inline]
    fn clone(&self) -> Memory {
        self.header().handles.update(|handles| handles + 1);
        Memory(self.0)
    }
}

impl Drop for Memory {
    #[inline]
    fn drop(&mut self) {
        self.header().handles.update(|handles| handles - 1);
        if self.header().handles.get() == 0 {
            let layout = self.header().layout;
            // SAFETY: this was the last handle, and the global allocator made the block with this layout.
            unsafe {
                self.0.drop_in_place();
                pool::free(self.0.cast(), layout);
            }
        }
    }
}

/// A slice for a kernel's own use, which counts towards the context's limit as arrays do.
pub struct Scratch<T> {
    items: Vec<T>,
    _grant: Grant,
}

impl<T: Clone> Scratch<T> {
    pub fn new(cx: &mut dyn Context, len: usize, fill: T) -> Result<Self> {
        let bytes = len.saturating_mul(size_of::<T>());
        Layout::array::<T>(len).map_err(|_| exhausted(bytes))?;
        let grant = Grant::new(cx, bytes)?;
        let mut items = Vec::new();
        items.try_reserve_exact(len).map_err(|_| exhausted(bytes))?;
        items.resize(len, fill);
        Ok(Scratch { items, _grant: grant })
    }
}

impl<T> Deref for Scratch<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Scratch<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

/// Growing text, which counts towards the context's limit until it is handed over.
#[derive(Default)]
pub(crate) struct Text {
    text: String,
    grants: Vec<Grant>,
}

impl Text {
    pub fn push(&mut self, cx: &mut dyn Context, more: &str) -> Result<()> {
        if self.text.capacity() - self.text.len() < more.len() {
            let extra = (self.text.len() + more.len()).max(128);
            self.grants.push(Grant::new(cx, extra)?);
            self.text.try_reserve_exact(extra).map_err(|_| exhausted(extra))?;
        }
        self.text.push_str(more);
        Ok(())
    }

    pub fn trim_end(&mut self) {
        self.text.truncate(self.text.trim_end().len());
    }

    pub fn into_string(self) -> String {
        self.text
    }
}
