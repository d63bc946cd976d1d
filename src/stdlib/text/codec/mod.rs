//! Converting between strings and bytes: Python's codecs and their error handlers.

mod encoding;
mod iso2022;
mod multi_byte;
pub mod registry;
mod table;
mod tables;

use std::borrow::Cow;
use std::ops::Range;

pub use encoding::{Encoding, Flaw};
use registry::Entry;

use super::{str_argument, unicode};
use crate::model;
use crate::runtime::{Exc, Outcome, Raised, Value, Vm, throw};

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

#[derive(Clone)]
pub struct Codec {
    pub encoding: Encoding,
    /// Whether encoded text starts with a byte order mark.
    pub has_mark: bool,
    /// The name of the error handler.
    pub errors: Cow<'static, str>,
}

impl Codec {
    pub const UTF_8: Self = Self { encoding: Encoding::Utf8, has_mark: false, errors: Cow::Borrowed("strict") };

    /// From the optional `encoding` and `errors` arguments of `function`.
    pub fn from_arguments(vm: &mut Vm, function: &str, name: Option<Value>, errors: Option<Value>) -> Outcome<Self> {
        let mut text = |value: Value, parameter| match value.unwrapped().as_str() {
            Some(string) if string.as_str().contains('\0') => throw!(vm, ValueError, "embedded null character"),
            Some(string) => Ok(string.text()),
            None => str_argument(vm, value, &format!("{function}() argument '{parameter}'")),
        };
        let name = name.map(|name| text(name, "encoding")).transpose()?;
        let errors = errors.map_or(Ok(Self::UTF_8.errors), |errors| Ok(text(errors, "errors")?.to_string().into()))?;
        let name = name.as_deref().unwrap_or("utf-8");
        let entry = match name {
            "utf-8" | "utf8" => Some(Entry::Plain(Encoding::Utf8)),
            "ascii" => Some(Entry::Plain(Encoding::Ascii)),
            _ => registry::lookup(name),
        };
        match entry {
            Some(Entry::Plain(encoding)) => Ok(Self { encoding, has_mark: false, errors }),
            Some(Entry::Marked(encoding)) => Ok(Self { encoding, has_mark: true, errors }),
            Some(Entry::Unsupported) => Err(vm.unsupported(format!("the encoding '{name}'"))),
            Some(Entry::NotText) => {
                let instead = match function {
                    "decode" | "str" => "decode",
                    "open" | "reconfigure" => "open",
                    _ => "encode",
                };
                throw!(
                    vm,
                    LookupError,
                    "'{name}' is not a text encoding; use codecs.{instead}() to handle arbitrary codecs"
                )
            }
            None => throw!(vm, LookupError, "unknown encoding: {name}"),
        }
    }

    pub fn encode<'a>(&self, vm: &mut Vm, text: &'a str) -> Outcome<Cow<'a, [u8]>> {
        if !self.has_mark && self.encoding.keeps(text.as_bytes()) {
            return Ok(text.as_bytes().into());
        }
        vm.reserve(text.len())?;
        let (mut encoding, mut out, mut offset) = (self.encoding, Vec::with_capacity(text.len()), 0);
        if self.has_mark {
            encoding.put(BYTE_ORDER_MARK, &mut out);
        }
        while let Some(character) = text[offset..].chars().next() {
            offset += match encoding.put(&text[offset..], &mut out) {
                Some(length) => length,
                None => {
                    let Some(substitute) = self.substitute(vm, character)? else {
                        return self.fail_to_encode(vm, text, offset);
                    };
                    // A substitute is ASCII, and made of characters that every encoding has.
                    (0..substitute.len()).for_each(|at| _ = encoding.put(&substitute[at..], &mut out));
                    character.len_utf8()
                }
            };
            out.reserve(next_room(vm, out.len(), out.capacity())?);
        }
        encoding.finish(&mut out);
        Ok(out.into())
    }

    /// What stands for a character that the encoding lacks, unless that is an error.
    fn substitute(&self, vm: &mut Vm, character: char) -> Outcome<Option<Cow<'static, str>>> {
        Ok(Some(match &*self.errors {
            "ignore" => "".into(),
            "replace" => "?".into(),
            "xmlcharrefreplace" => format!("&#{};", u32::from(character)).into(),
            "namereplace" if let Some(name) = unicode::name(character) => format!("\\N{{{name}}}").into(),
            "namereplace" | "backslashreplace" => escape(character).into(),
            // No string has the surrogates that these would pass.
            "strict" | "surrogateescape" | "surrogatepass" => return Ok(None),
            name => throw!(vm, LookupError, "unknown error handler name '{name}'"),
        }))
    }

    #[cold]
    fn fail_to_encode<T>(&self, vm: &mut Vm, text: &str, offset: usize) -> Outcome<T> {
        let (mut encoding, rest) = (self.encoding, &text[offset..]);
        let is_lacking = |&(at, _): &(usize, char)| encoding.put(&rest[at..], &mut Vec::new()).is_none();
        let count = match self.encoding {
            Encoding::MultiByte(_) | Encoding::Iso2022Jp(_) => 1,
            _ => rest.char_indices().take_while(is_lacking).count(),
        };
        let (start, first) = (text[..offset].chars().count(), escape(rest.chars().next().unwrap_or_default()));
        let object = vm.checked_str(text)?;
        fail(
            vm,
            self.encoding,
            object,
            start..start + count,
            &format!("character '{first}'"),
            self.encoding.limitation(),
        )
    }

    pub fn decode<'a>(&self, vm: &mut Vm, bytes: &'a [u8]) -> Outcome<Cow<'a, str>> {
        let (mut encoding, start) = self.after_mark(bytes);
        // Python counts the positions in an error from after the mark, but only for UTF-8.
        let (bytes, mut offset) = if encoding == Encoding::Utf8 { (&bytes[start..], 0) } else { (bytes, start) };
        if encoding.keeps(bytes)
            && let Ok(text) = std::str::from_utf8(bytes)
        {
            return Ok(text.into());
        }
        vm.reserve(bytes.len())?;
        let mut out = String::with_capacity(bytes.len());
        while offset < bytes.len() {
            offset += match encoding.take(&bytes[offset..], &mut out) {
                Ok(length) => length,
                Err(flaw) => self.mend(vm, encoding, bytes, offset, flaw, &mut out).map(|()| flaw.length)?,
            };
            out.reserve(next_room(vm, out.len(), out.capacity())?);
        }
        Ok(out.into())
    }

    /// Appends what stands for the flaw at `offset`, unless it is an error.
    pub fn mend(
        &self,
        vm: &mut Vm,
        encoding: Encoding,
        bytes: &[u8],
        offset: usize,
        flaw: Flaw,
        out: &mut String,
    ) -> Outcome<()> {
        let span = offset..offset + flaw.length;
        match &*self.errors {
            "ignore" => {}
            "replace" => out.push(char::REPLACEMENT_CHARACTER),
            "backslashreplace" => bytes[span].iter().for_each(|&byte| unicode::push_escape(out, byte.into())),
            "surrogateescape" if !bytes[offset].is_ascii() => return Err(self.lone_surrogates(vm)),
            "surrogatepass" if encoding.starts_with_surrogate(&bytes[offset..]) => {
                return Err(self.lone_surrogates(vm));
            }
            "strict" | "surrogateescape" | "surrogatepass" => {
                let (object, first) = (vm.bytes_value(bytes)?, format!("byte {:#04x}", bytes[offset]));
                return fail(vm, encoding, object, span, &first, flaw.reason);
            }
            "xmlcharrefreplace" | "namereplace" => {
                throw!(vm, TypeError, "don't know how to handle UnicodeDecodeError in error callback")
            }
            name => throw!(vm, LookupError, "unknown error handler name '{name}'"),
        }
        Ok(())
    }

    fn lone_surrogates(&self, vm: &mut Vm) -> Raised {
        vm.unsupported(format!("lone surrogates in strings, which the error handler '{}' would make here", self.errors))
    }

    /// The encoding that a byte order mark chooses, and where the text starts.
    pub fn after_mark(&self, bytes: &[u8]) -> (Encoding, usize) {
        let swapped = match self.encoding {
            Encoding::Units { size, is_big_endian } => Encoding::Units { size, is_big_endian: !is_big_endian },
            other => other,
        };
        let candidates = if self.has_mark && !bytes.is_empty() { &[self.encoding, swapped][..] } else { &[] };
        let marked = candidates.iter().copied().find_map(|mut encoding| {
            let mut first = String::new();
            let length = encoding.take(bytes, &mut first).ok()?;
            (first == BYTE_ORDER_MARK).then_some((encoding, length))
        });
        marked.unwrap_or((self.encoding, 0))
    }
}

/// For each step of a conversion: checks the limits, and gives the room that its result is to have for the next.
#[inline]
fn next_room(vm: &mut Vm, len: usize, capacity: usize) -> Outcome<usize> {
    const LONGEST_STEP: usize = 512;
    vm.check_interrupt()?;
    if len < LONGEST_STEP || capacity - len >= LONGEST_STEP {
        return Ok(0);
    }
    vm.reserve(2 * capacity).map(|()| LONGEST_STEP)
}

fn escape(character: char) -> String {
    let mut escape = String::new();
    unicode::push_escape(&mut escape, character);
    escape
}

/// Throws the error for a span of a string or of bytes. `first` describes the span's first item.
#[cold]
fn fail<T>(
    vm: &mut Vm,
    encoding: Encoding,
    object: Value,
    span: Range<usize>,
    first: &str,
    reason: &str,
) -> Outcome<T> {
    let (kind, verb, items) = match object.as_str() {
        Some(_) => (Exc::UnicodeEncodeError, "encode", "characters"),
        None => (Exc::UnicodeDecodeError, "decode", "bytes"),
    };
    let (name, Range { start, end }) = (encoding.name(), span);
    let culprit = match end - start {
        1 => format!("{first} in position {start}"),
        _ => format!("{items} in position {start}-{}", end - 1),
    };
    let message = vm.str_value(&format!("'{name}' codec can't {verb} {culprit}: {reason}"));
    let class = model::exception_class(vm, kind);
    let error = vm.call(class.into(), &[message]).and_then(|error| model::make_exception(vm, error, None))?;
    let attributes = [
        ("encoding", vm.str_value(name)),
        ("object", object),
        ("start", Value::int(start as i64)),
        ("end", Value::int(end as i64)),
        ("reason", vm.str_value(reason)),
    ];
    for (attribute, value) in attributes {
        let attribute = vm.intern(attribute);
        model::set_attr(vm, error, attribute, value)?;
    }
    Err(model::raise(vm, error))
}
