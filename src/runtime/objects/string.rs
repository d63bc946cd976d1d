//! Immutable UTF-8 strings, and interned names.
//!
//! Invariant: there is one object for each string of one ASCII character, so those compare by address.

use std::borrow::Borrow;
use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use rustc_hash::{FxHashSet, FxHasher};

use crate::runtime::heap::{Buffer, HEADER_SIZE, Heap, offsets};
use crate::runtime::{Exc, Gc, GcRef, Outcome, Tracer, Value, Vm};

/// From this length on, a concatenation leaves its text where a later one can extend it.
const SHARING_THRESHOLD: usize = 96;
/// The header variant of a string whose text is a prefix of a [`SharedText`].
const SHARED: u8 = 1;

#[repr(C)]
pub struct Str {
    pub byte_len: u32,
    pub char_len: u32,
    data: *const u8,
}

offsets!(Str { DATA_OFFSET: data });

/// The start of a buffer that several strings share. `s += t` appends in place when `s` ends where the text does,
/// which makes building a string linear without reference counts.
#[repr(C)]
struct SharedText {
    capacity: u32,
    used: Cell<u32>,
}

/// An interned string: equal names are the same object.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Symbol(Gc<Str>);

impl Symbol {
    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    pub fn text(self) -> GcRef<str> {
        self.0.text()
    }

    pub fn string(self) -> Gc<Str> {
        self.0
    }
}

impl From<Symbol> for Value {
    fn from(symbol: Symbol) -> Self {
        symbol.0.into()
    }
}

impl std::fmt::Display for Symbol {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.as_str())
    }
}

impl Gc<Str> {
    #[inline]
    pub fn as_str(&self) -> &str {
        // SAFETY: every constructor copies `byte_len` bytes of valid UTF-8, which never change.
        unsafe { std::str::from_utf8_unchecked(std::slice::from_raw_parts(self.data, self.byte_len as usize)) }
    }

    /// As `as_str`, for a result that outlives `self`.
    #[inline]
    pub fn text(self) -> GcRef<str> {
        // SAFETY: the text lies in the string's tail or in a buffer, and never changes.
        unsafe { GcRef::new(self.as_str()) }
    }

    /// The number of characters.
    #[inline]
    pub fn len(self) -> usize {
        self.char_len as usize
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.byte_len == 0
    }

    #[inline]
    pub fn is_ascii(self) -> bool {
        self.byte_len == self.char_len
    }

    /// A bound on the size of `count` of its characters.
    #[inline]
    pub fn most_bytes_in(self, count: usize) -> usize {
        if self.is_ascii() { count } else { (4 * count).min(self.byte_len as usize) }
    }

    #[inline]
    pub fn equals(self, other: Self) -> bool {
        self == other || self.as_str() == other.as_str()
    }

    /// The same in every run, so that the order of a set of strings does not differ between JIT modes.
    #[inline]
    pub fn hash_code(self) -> u32 {
        let cached = &self.header().aux;
        if cached.get() == 0 && !self.is_empty() {
            let mut hasher = FxHasher::default();
            hasher.write(self.as_str().as_bytes());
            cached.set((hasher.finish() as u32).max(1));
        }
        cached.get()
    }

    /// The symbol, if this is its string.
    #[inline]
    pub fn as_symbol(self) -> Option<Symbol> {
        (self.header().flavor.get() != 0).then_some(Symbol(self))
    }

    fn shared_text(&self) -> Option<&SharedText> {
        // SAFETY: the text of a shared string directly follows its `SharedText`.
        (self.header().variant.get() == SHARED).then(|| unsafe { &*self.data.cast::<SharedText>().sub(1) })
    }

    pub fn trace(self, tracer: &mut Tracer) {
        if let Some(shared) = self.shared_text() {
            // SAFETY: a `SharedText` is the start of a buffer's bytes.
            tracer.object(unsafe { Gc::<Buffer>::from_address(std::ptr::from_ref(shared) as usize - HEADER_SIZE) });
        }
    }
}

/// A symbol that is found by its text.
#[derive(PartialEq, Eq)]
struct Interned(Symbol);

impl Hash for Interned {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.as_str().hash(state);
    }
}

impl Borrow<str> for Interned {
    fn borrow(&self) -> &str {
        self.0.as_str()
    }
}

/// The strings that one VM keeps for good.
pub struct Strings {
    pub ascii: [Gc<Str>; 128],
    empty: Gc<Str>,
    /// See `StandardRules::initializer`.
    pub initializer: Symbol,
    symbols: FxHashSet<Interned>,
    /// The last character found in a non-ASCII string: (string, index, byte offset). It makes scanning one linear.
    last_found: Cell<(Gc<Str>, usize, usize)>,
}

impl Strings {
    pub fn new(heap: &mut Heap, initializer: &str) -> Self {
        let ascii = std::array::from_fn(|code| allocate(heap, &[char::from(code as u8).encode_utf8(&mut [0])], 1));
        let empty = allocate(heap, &[], 0);
        let initializer = Symbol(allocate(heap, &[initializer], initializer.chars().count()));
        initializer.0.header().flavor.set(1);
        let symbols = FxHashSet::from_iter([Interned(initializer)]);
        Self { ascii, empty, initializer, symbols, last_found: Cell::new((empty, 0, 0)) }
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        tracer.objects(self.ascii);
        tracer.objects([self.empty, self.last_found.get().0]);
        tracer.objects(self.symbols.iter().map(|interned| interned.0.string()));
    }
}

#[inline]
fn allocate(heap: &mut Heap, parts: &[&str], char_len: usize) -> Gc<Str> {
    let size: usize = parts.iter().map(|part| part.len()).sum();
    let byte_len = u32::try_from(size).expect("long strings are checked by `reserve_str`");
    let string = heap.alloc_with_tail(Str { byte_len, char_len: char_len as u32, data: std::ptr::null() }, size);
    // SAFETY: the tail has room for the parts, and nobody else has seen the object yet.
    unsafe {
        copy_parts(parts, string.tail());
        (*((string.address() + HEADER_SIZE) as *mut Str)).data = string.tail();
    }
    string
}

/// # Safety
/// `out` must have room for all the parts and overlap none.
#[inline]
unsafe fn copy_parts(parts: &[&str], mut out: *mut u8) {
    for part in parts {
        // SAFETY: the caller provides the room.
        unsafe {
            out.copy_from_nonoverlapping(part.as_ptr(), part.len());
            out = out.add(part.len());
        }
    }
}

impl Vm {
    /// Text whose length a script chooses goes through [`Vm::reserve_str`] before it is built.
    #[inline]
    pub fn new_str(&mut self, text: &str) -> Gc<Str> {
        match text.as_bytes() {
            [] => self.strings.empty,
            &[byte] => self.strings.ascii[byte as usize & 127],
            _ => allocate(&mut self.heap, &[text], if text.is_ascii() { text.len() } else { text.chars().count() }),
        }
    }

    #[inline]
    pub fn str_value(&mut self, text: &str) -> Value {
        self.new_str(text).into()
    }

    /// As `str_value`, for text of any length.
    #[inline]
    pub fn checked_str(&mut self, text: &str) -> Outcome<Value> {
        self.reserve_str_copies(text.len(), 1).map(|()| self.str_value(text))
    }

    /// `bytes` must be whole characters, such as a piece of another string.
    #[inline]
    pub fn str_from_utf8(&mut self, bytes: &[u8]) -> Gc<Str> {
        if bytes.len() > 1 && bytes.is_ascii() {
            // SAFETY: ASCII is valid UTF-8.
            return allocate(&mut self.heap, &[unsafe { std::str::from_utf8_unchecked(bytes) }], bytes.len());
        }
        match *bytes {
            [byte @ ..128] => self.strings.ascii[usize::from(byte)],
            _ => self.new_str(std::str::from_utf8(bytes).expect("the caller splits text between characters")),
        }
    }

    #[inline]
    pub fn char_value(&mut self, character: char) -> Value {
        self.str_value(character.encode_utf8(&mut [0; 4]))
    }

    /// Fails if a string of `bytes` bytes cannot be made by way of a `String`, which may be twice as large.
    #[inline]
    pub fn reserve_str(&mut self, bytes: usize) -> Outcome<()> {
        self.reserve_str_copies(bytes, 3)
    }

    /// As [`Vm::reserve_str`], where making the string takes `copies` times its size.
    #[inline]
    pub fn reserve_str_copies(&mut self, bytes: usize, copies: usize) -> Outcome<()> {
        self.reserve_copies(bytes, copies)?;
        if bytes > u32::MAX as usize {
            Err(self.throw(Exc::MemoryError, "a string cannot exceed 4 GiB"))
        } else {
            Ok(())
        }
    }

    pub fn intern(&mut self, text: &str) -> Symbol {
        if let Some(&Interned(symbol)) = self.strings.symbols.get(text) {
            return symbol;
        }
        let string = self.new_str(text);
        string.header().flavor.set(1);
        self.strings.symbols.insert(Interned(Symbol(string)));
        Symbol(string)
    }

    #[inline]
    pub fn symbol(&mut self, string: Gc<Str>) -> Symbol {
        string.as_symbol().unwrap_or_else(|| self.intern(string.as_str()))
    }

    pub fn concat(&mut self, left: Gc<Str>, right: Gc<Str>) -> Outcome<Gc<Str>> {
        if left.is_empty() || right.is_empty() {
            return Ok(if left.is_empty() { right } else { left });
        }
        let (head, tail) = (left.as_str(), right.as_str());
        let (size, char_len) = (head.len() + tail.len(), left.len() + right.len());
        if size < SHARING_THRESHOLD {
            return Ok(allocate(&mut self.heap, &[head, tail], char_len));
        }
        let extensible = left.shared_text().filter(|shared| shared.used.get() == left.byte_len);
        let data = match extensible {
            Some(shared) if size <= shared.capacity as usize => {
                shared.used.set(size as u32);
                // SAFETY: the buffer has the capacity, and no string covers the bytes past `used`.
                unsafe { copy_parts(&[tail], left.data.add(head.len()).cast_mut()) };
                left.data
            }
            _ => {
                self.reserve_str_copies(size, 1)?;
                let capacity = if extensible.is_some() { (size + size / 2).min(u32::MAX as usize) } else { size };
                let shared = self.new_buffer(size_of::<SharedText>() + capacity)?.tail::<SharedText>();
                // SAFETY: the fresh buffer has room for a `SharedText` and `size` bytes.
                unsafe {
                    shared.write(SharedText { capacity: capacity as u32, used: Cell::new(size as u32) });
                    copy_parts(&[head, tail], shared.add(1).cast());
                    shared.add(1).cast()
                }
            }
        };
        let joined = self.heap.alloc(Str { byte_len: size as u32, char_len: char_len as u32, data });
        joined.header().variant.set(SHARED);
        Ok(joined)
    }

    /// `range` counts characters, and must lie within the string.
    #[inline]
    pub fn substring(&mut self, string: Gc<Str>, range: Range<usize>) -> Gc<Str> {
        if range.len() == string.len() {
            return string;
        }
        let text = &string.as_str()[self.byte_offset(string, range.start)..self.byte_offset(string, range.end)];
        if text.len() < 2 { self.new_str(text) } else { allocate(&mut self.heap, &[text], range.len()) }
    }

    /// Where character number `index` starts; the length in bytes if `index` is the length or more.
    #[inline]
    pub fn byte_offset(&self, string: Gc<Str>, index: usize) -> usize {
        let text = string.as_str();
        if string.is_ascii() || index >= string.len() {
            return if index < string.len() { index } else { text.len() };
        }
        let (last, last_index, last_offset) = self.strings.last_found.get();
        let starts =
            [(0, 0), (string.len(), text.len()), if last == string { (last_index, last_offset) } else { (0, 0) }];
        let (from, at) = starts.into_iter().min_by_key(|(from, _)| from.abs_diff(index)).unwrap_or_default();
        let offset = if index >= from {
            at + text[at..].chars().take(index - from).map(char::len_utf8).sum::<usize>()
        } else {
            at - text[..at].chars().rev().take(from - index).map(char::len_utf8).sum::<usize>()
        };
        self.strings.last_found.set((string, index, offset));
        offset
    }

    #[inline]
    pub fn char_at(&self, string: Gc<Str>, index: usize) -> Option<char> {
        string.as_str()[self.byte_offset(string, index)..].chars().next()
    }
}
