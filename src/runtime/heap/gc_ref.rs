//! Pointers to the text or the items inside an object.

use std::fmt;
use std::ops::Deref;
use std::path::Path;
use std::ptr::NonNull;

/// What a function returns in place of a reference into the heap, which would need an owner to borrow from. Like a
/// [`super::Gc`], it keeps its object alive while it is on the native stack. It may also point at a static.
pub struct GcRef<T: ?Sized>(NonNull<T>);

impl<T: ?Sized> GcRef<T> {
    /// # Safety
    /// `part` must lie within a heap object, and keep its type for as long as that lives.
    #[inline(always)]
    pub(in crate::runtime) unsafe fn new(part: &T) -> Self {
        Self(part.into())
    }

    /// A part of it, such as a substring.
    #[inline(always)]
    pub fn map<Part: ?Sized>(self, part: impl FnOnce(&T) -> &Part) -> GcRef<Part> {
        GcRef(part(&self).into())
    }

    #[inline(always)]
    pub fn filter_map<Part: ?Sized>(self, part: impl FnOnce(&T) -> Option<&Part>) -> Option<GcRef<Part>> {
        part(&self).map(|part| GcRef(part.into()))
    }
}

impl<T: ?Sized> From<&'static T> for GcRef<T> {
    #[inline(always)]
    fn from(constant: &'static T) -> Self {
        Self(constant.into())
    }
}

impl<T: ?Sized> Deref for GcRef<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: it points at a static, or into an object that the scan of the stack finds by it.
        unsafe { self.0.as_ref() }
    }
}

impl AsRef<Path> for GcRef<str> {
    fn as_ref(&self) -> &Path {
        Path::new(&**self)
    }
}

impl<T: ?Sized> Clone for GcRef<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for GcRef<T> {}

impl<T: ?Sized + 'static> Default for GcRef<T>
where
    &'static T: Default,
{
    #[inline(always)]
    fn default() -> Self {
        <&T>::default().into()
    }
}

impl<T: ?Sized + fmt::Display> fmt::Display for GcRef<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

impl PartialEq<&str> for GcRef<str> {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        **self == **other
    }
}

impl From<GcRef<str>> for String {
    fn from(text: GcRef<str>) -> Self {
        (*text).into()
    }
}
