//! The algorithms that `str`, `bytes` and `bytearray` share, and the formatting and codecs built on them.
//!
//! Invariant: they work on bytes and byte offsets. A match of valid UTF-8 in valid UTF-8 always falls between
//! characters, so only a string with non-ASCII characters, a *wide* text, ever needs decoding.

pub mod case;
pub mod codec;
pub mod edit;
pub mod percent;
pub mod search;
pub mod split;
pub mod template;
pub mod unicode;

use std::ops::Range;

use smallvec::SmallVec;

use crate::model;
use crate::runtime::{Array, Gc, GcRef, Outcome, Str, Value, View, Vm, throw};

/// A result under construction. Short ones stay on the stack.
type Scratch = SmallVec<[u8; 128]>;

/// A `str`, `bytes` or `bytearray`. That of a `bytearray` goes stale when script code runs.
#[derive(Clone, Copy)]
pub struct Text {
    pub value: Value,
    pub bytes: GcRef<[u8]>,
}

impl Text {
    #[inline(always)]
    pub fn of(value: Value) -> Option<Self> {
        match value.view() {
            View::Str(string) => Some(Self { value, bytes: string.text().map(str::as_bytes) }),
            View::Array(array) if array.type_code() <= Array::BYTE_ARRAY => {
                Some(Self { value, bytes: array.contents()? })
            }
            View::Instance(_) => Self::of_subclass(value),
            _ => None,
        }
    }

    #[cold]
    fn of_subclass(value: Value) -> Option<Self> {
        Self::of(value.payload().filter(|payload| payload.as_instance().is_none())?)
    }

    #[inline(always)]
    fn receiver(vm: &mut Vm, value: Value) -> Outcome<Self> {
        Self::of(value).ok_or_else(|| model::wrong_receiver(vm, "str", value))
    }

    /// `value`, if it can be an argument to this text's methods: a string for a string, and bytes for bytes.
    #[inline(always)]
    fn companion(self, value: Value) -> Option<Self> {
        Self::of(value).filter(|other| other.is_str() == self.is_str())
    }

    /// As `companion`. `complaint` is what a string says of anything else, up to the name of its type.
    #[inline(always)]
    fn operand(self, vm: &mut Vm, value: Value, complaint: &str) -> Outcome<Self> {
        match self.companion(value) {
            Some(other) => Ok(other),
            None if !self.is_str() => throw!(vm, TypeError, "{}", not_bytes_like(vm, value)),
            None if complaint.contains("()") => throw!(vm, TypeError, "{complaint} {}", argument_type(vm, value)),
            None => throw!(vm, TypeError, "{complaint} {}", model::type_name(vm, value)),
        }
    }

    #[inline(always)]
    pub fn is_str(self) -> bool {
        self.value.as_str().is_some()
    }

    #[inline(always)]
    fn wide(&self) -> Option<&str> {
        self.value.as_str().filter(|string| !string.is_ascii()).and(self.value.text())
    }

    /// The number of characters.
    #[inline]
    pub fn len(self) -> usize {
        self.value.as_str().map_or(self.bytes.len(), Gc::<Str>::len)
    }

    /// The number of characters in a range of bytes.
    #[inline]
    pub fn count(self, range: Range<usize>) -> usize {
        self.wide().map_or(range.len(), |wide| wide[range].chars().count())
    }

    #[inline]
    pub fn offset_of(self, vm: &Vm, index: usize) -> usize {
        self.value.as_str().map_or(index.min(self.bytes.len()), |string| vm.byte_offset(string, index))
    }

    /// The end of the character that starts at `offset`.
    #[inline]
    fn step(self, offset: usize) -> usize {
        offset + self.wide().and_then(|wide| wide[offset..].chars().next()).map_or(1, char::len_utf8)
    }

    /// Where the first character that is `wanted` starts, or the end of the range.
    #[inline(always)]
    fn scan(self, range: Range<usize>, wanted: impl Fn(char) -> bool) -> usize {
        let found = match self.wide() {
            Some(wide) => wide[range.clone()].find(wanted),
            None => self.bytes[range.clone()].iter().position(|&byte| wanted(byte.into())),
        };
        found.map_or(range.end, |offset| range.start + offset)
    }

    /// Where the last character that is `wanted` ends, or the start of the range.
    #[inline(always)]
    fn scan_back(self, range: Range<usize>, wanted: impl Fn(char) -> bool) -> usize {
        let length = match self.wide() {
            Some(wide) => wide[range.clone()].trim_end_matches(|character| !wanted(character)).len(),
            None => self.bytes[range.clone()].iter().rposition(|&byte| wanted(byte.into())).map_or(0, |at| at + 1),
        };
        range.start + length
    }

    #[inline(always)]
    fn is_space(self, character: char) -> bool {
        matches!(character, ' ' | '\t'..='\r') || (self.is_str() && unicode::is_space(character))
    }

    /// A new text of the same type.
    #[inline]
    fn make(self, vm: &mut Vm, bytes: &[u8]) -> Outcome<Value> {
        match self.value.as_array() {
            Some(array) => vm.new_bytes(array.type_code(), bytes),
            None => vm.reserve_scratch(bytes.len()).map(|()| vm.str_from_utf8(bytes).into()),
        }
    }

    #[inline]
    fn part(self, vm: &mut Vm, range: Range<usize>) -> Outcome<Value> {
        if range.len() == self.bytes.len() && self.is_str() {
            Ok(self.value)
        } else {
            self.make(vm, &self.bytes[range])
        }
    }
}

/// Room for a result whose size the script has chosen.
#[inline]
fn scratch(vm: &mut Vm, size: usize) -> Outcome<Scratch> {
    vm.reserve_str_copies(size, 1)?;
    Ok(Scratch::with_capacity(size))
}

/// Appends to a string that a script can make as long as it likes.
#[inline]
pub fn append(vm: &mut Vm, out: &mut String, text: &str) -> Outcome<()> {
    if out.len() + text.len() > out.capacity() {
        vm.reserve_str(out.len() + text.len())?;
        vm.check_interrupt()?;
    }
    out.push_str(text);
    Ok(())
}

/// `ascii(value)`.
pub fn ascii(vm: &mut Vm, value: Value) -> Outcome<String> {
    let text = model::repr(vm, value)?;
    // An escape is up to three times as long as its character, and the result doubles as it grows.
    vm.reserve_scratch(9 * text.len()).map(|()| unicode::escape_non_ascii(&text))
}

/// The content of a `bytes` or `bytearray`.
pub fn bytes_of(value: Value) -> Option<GcRef<[u8]>> {
    value.unwrapped().as_array().filter(|array| array.type_code() <= Array::BYTE_ARRAY)?.contents()
}

pub fn bytes_argument(vm: &mut Vm, value: Value) -> Outcome<GcRef<[u8]>> {
    match bytes_of(value) {
        Some(bytes) => Ok(bytes),
        None => throw!(vm, TypeError, "{}", not_bytes_like(vm, value)),
    }
}

/// `described` names the argument, as in `encode() argument 'errors'`.
pub fn str_argument(vm: &mut Vm, value: Value, described: &str) -> Outcome<GcRef<str>> {
    match value.unwrapped().as_str() {
        Some(string) => Ok(string.text()),
        None => throw!(vm, TypeError, "{described} must be str, not {}", argument_type(vm, value)),
    }
}

fn not_bytes_like(vm: &mut Vm, value: Value) -> String {
    format!("a bytes-like object is required, not '{}'", model::type_name(vm, value))
}

/// What a message that names a function's argument calls the type of `value`.
pub fn argument_type(vm: &mut Vm, value: Value) -> GcRef<str> {
    if value.is_none() { "None".into() } else { model::type_name(vm, value) }
}

/// An optional count, of which a negative one means no limit.
pub fn limit(vm: &mut Vm, count: Option<Value>) -> Outcome<usize> {
    count.map_or(Ok(usize::MAX), |count| Ok(usize::try_from(model::as_index(vm, count)?).unwrap_or(usize::MAX)))
}

/// The character of a code point that is in range.
pub fn character(vm: &mut Vm, code: u32) -> Outcome<char> {
    char::from_u32(code).ok_or_else(|| vm.unsupported("lone surrogates in strings"))
}
