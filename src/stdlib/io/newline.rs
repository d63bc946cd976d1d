//! The conventions for line endings. They apply to text, wherever it is kept.

use std::borrow::Cow;

use crate::runtime::{Outcome, Value, Vm, throw};
use crate::stdlib::text::argument_type;

/// In the order in which a file's `newlines` lists them.
pub const ENDINGS: [&str; 3] = ["\r", "\n", "\r\n"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Newline {
    /// Any ending closes a line, and reads as `\n`.
    Translated,
    /// Any ending closes a line, and is left as it is.
    Any,
    /// Only this closes a line, and `\n` is written as it.
    Exactly(&'static str),
}

impl Newline {
    /// From the `newline` argument of `function`.
    pub fn from_argument(vm: &mut Vm, function: &str, argument: Value) -> Outcome<Self> {
        match argument.text() {
            Some("") => Ok(Self::Any),
            Some(text) => match ENDINGS.into_iter().find(|&ending| ending == text) {
                Some(ending) => Ok(Self::Exactly(ending)),
                None => throw!(vm, ValueError, "illegal newline value: {text}"),
            },
            None if argument.is_none() => Ok(Self::Translated),
            None => {
                let given = argument_type(vm, argument);
                throw!(vm, TypeError, "{function}() argument 'newline' must be str or None, not {given}")
            }
        }
    }

    /// If so, a `\r` at the end of what has arrived may be only half of an ending.
    pub fn is_universal(self) -> bool {
        !matches!(self, Self::Exactly(_))
    }

    /// The length of the first whole line of `text`, whose first `searched` bytes are known to hold none.
    #[inline]
    pub fn line_length(self, text: &[u8], searched: usize) -> Option<usize> {
        let rest = &text[searched..];
        match self {
            Self::Exactly("\r\n") => {
                memchr::memchr_iter(b'\n', rest).map(|at| searched + at + 1).find(|&end| text[..end].ends_with(b"\r\n"))
            }
            Self::Exactly(ending) => Some(searched + memchr::memchr(ending.as_bytes()[0], rest)? + 1),
            _ => {
                let at = memchr::memchr2(b'\n', b'\r', rest)?;
                Some(searched + at + if rest[at..].starts_with(b"\r\n") { 2 } else { 1 })
            }
        }
    }

    /// The longest start of `text` that reads as `most` characters or fewer: its length in bytes, and in those characters.
    pub fn measure(self, text: &str, most: usize) -> (usize, usize) {
        let (bytes, joins_pairs) = (text.as_bytes(), self == Self::Translated);
        let start = &bytes[..most.min(bytes.len())];
        if start.is_ascii() && !(joins_pairs && start.contains(&b'\r')) {
            return (start.len(), start.len());
        }
        let (mut length, mut count) = (0, 0);
        while count < most && length < bytes.len() {
            length += match bytes[length..] {
                [b'\r', b'\n', ..] if joins_pairs => 2,
                _ => bytes[length].leading_ones().max(1) as usize,
            };
            count += 1;
        }
        (length, count)
    }

    #[inline]
    pub fn as_read(self, text: &str) -> Cow<'_, str> {
        if self != Self::Translated || !text.contains('\r') {
            return text.into();
        }
        let (mut pieces, mut out) = (text.split('\r'), String::with_capacity(text.len()));
        out.extend(pieces.next());
        pieces.for_each(|piece| out.extend(["\n", piece.strip_prefix('\n').unwrap_or(piece)]));
        out.into()
    }

    /// What `\n` is written as, if not as itself.
    pub fn written_ending(self) -> Option<&'static str> {
        match self {
            Self::Exactly(ending) if ending != "\n" => Some(ending),
            _ => None,
        }
    }
}

/// Which of the [`ENDINGS`] have been met.
#[derive(Clone, Copy, Default)]
pub struct EndingsSeen([bool; 3]);

impl EndingsSeen {
    pub fn look_through(&mut self, text: &[u8]) {
        let mut pairs = 0;
        for at in memchr::memchr_iter(b'\r', text) {
            let is_pair = text.get(at + 1) == Some(&b'\n');
            pairs += usize::from(is_pair);
            self.0[if is_pair { 2 } else { 0 }] = true;
        }
        self.0[1] = self.0[1] || memchr::memchr_iter(b'\n', text).count() > pairs;
    }

    /// A file's `newlines`.
    pub fn to_value(self, vm: &mut Vm) -> Value {
        let seen = ENDINGS.into_iter().zip(self.0).filter_map(|(ending, is_seen)| is_seen.then_some(ending));
        match seen.map(|ending| vm.str_value(ending)).collect::<Vec<_>>()[..] {
            [] => Value::NONE,
            [only] => only,
            ref several => vm.new_tuple(several).into(),
        }
    }
}
