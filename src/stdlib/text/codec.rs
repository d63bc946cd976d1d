//! Converting between strings and bytes.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::WINDOWS_1252;

use super::{str_argument, unicode};
use crate::model;
use crate::runtime::{Exc, Outcome, Value, Vm, throw};

/// The bytes that Windows-1252 leaves without a meaning.
const UNDEFINED_IN_1252: [u8; 5] = [0x81, 0x8D, 0x8F, 0x90, 0x9D];
const BYTE_ORDER_MARK: char = '\u{FEFF}';
/// How the names of Python's other codecs start.
const OTHER_CODECS: [&str; 11] =
    ["cp", "iso", "mac", "utf", "euc", "unicode", "rawunicode", "idna", "punycode", "latin", "shift"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Ascii,
    Latin1,
    Windows1252,
    /// UTF-16 or UTF-32, with units of this many bytes.
    Units {
        size: usize,
        is_big_endian: bool,
    },
}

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
        let mut text = |value: Value, parameter| match value.as_str() {
            Some(string) => Ok(string.as_str()),
            None => str_argument(vm, value, &format!("{function}() argument '{parameter}'")),
        };
        let name = name.map(|name| text(name, "encoding")).transpose()?;
        let errors = errors.map_or(Ok(Self::UTF_8.errors), |errors| Ok(text(errors, "errors")?.to_owned().into()))?;
        let Some(name) = name.filter(|&name| name != "utf-8") else { return Ok(Self { errors, ..Self::UTF_8 }) };
        let plain: String = name.to_ascii_lowercase().chars().filter(char::is_ascii_alphanumeric).collect();
        let encoding = match plain.as_str() {
            "utf8" | "u8" | "utf" | "utf8sig" => Encoding::Utf8,
            "ascii" | "usascii" | "646" => Encoding::Ascii,
            "latin1" | "latin" | "l1" | "iso88591" | "8859" => Encoding::Latin1,
            "cp1252" | "windows1252" => Encoding::Windows1252,
            "utf16" | "utf16le" | "utf16be" => Encoding::Units { size: 2, is_big_endian: plain.ends_with("be") },
            "utf32" | "utf32le" | "utf32be" => Encoding::Units { size: 4, is_big_endian: plain.ends_with("be") },
            _ if OTHER_CODECS.iter().any(|start| plain.starts_with(start))
                || encoding_rs::Encoding::for_label(name.as_bytes()).is_some() =>
            {
                return Err(vm.unsupported(format!("the encoding '{name}'")));
            }
            _ => throw!(vm, LookupError, "unknown encoding: {name}"),
        };
        Ok(Self { encoding, has_mark: matches!(plain.as_str(), "utf8sig" | "utf16" | "utf32"), errors })
    }

    pub fn encode<'a>(&self, vm: &mut Vm, text: &'a str) -> Outcome<Cow<'a, [u8]>> {
        if !self.has_mark && self.encoding.keeps(text.as_bytes()) {
            return Ok(text.as_bytes().into());
        }
        vm.reserve(text.len() * 4)?;
        let mut out = Vec::with_capacity(text.len());
        if self.has_mark {
            self.encoding.put(&mut out, BYTE_ORDER_MARK);
        }
        for (index, character) in text.chars().enumerate() {
            if !self.encoding.put(&mut out, character) {
                out.extend(self.substitute_character(vm, character, text, index)?.bytes());
            }
        }
        Ok(out.into())
    }

    /// What stands for a character that the encoding lacks. It is number `index` of `text`.
    fn substitute_character(&self, vm: &mut Vm, character: char, text: &str, index: usize) -> Outcome<String> {
        let mut escape = String::new();
        unicode::push_escape(&mut escape, character);
        match &*self.errors {
            "ignore" => return Ok(String::new()),
            "replace" => return Ok("?".into()),
            "backslashreplace" => return Ok(escape),
            "xmlcharrefreplace" => return Ok(format!("&#{};", u32::from(character))),
            "surrogateescape" | "surrogatepass" => {}
            _ => self.require_strict(vm)?,
        }
        let count = text.chars().skip(index).take_while(|&next| !self.encoding.put(&mut Vec::new(), next)).count();
        let (object, span) = (vm.str_value(text), index..index + count);
        self.encoding.fail(vm, object, span, &format!("character '{escape}'"), self.encoding.limitation())
    }

    pub fn decode<'a>(&self, vm: &mut Vm, bytes: &'a [u8]) -> Outcome<Cow<'a, str>> {
        let (encoding, mut offset) = self.after_mark(bytes);
        if encoding.keeps(bytes)
            && let Ok(text) = std::str::from_utf8(&bytes[offset..])
        {
            return Ok(text.into());
        }
        vm.reserve(bytes.len() * 4)?;
        let mut out = String::with_capacity(bytes.len());
        while offset < bytes.len() {
            let (length, decoded) = encoding.take(&bytes[offset..]);
            let culprit = &bytes[offset..offset + length];
            match (decoded, &*self.errors) {
                (Ok(character), _) => out.push(character),
                (_, "ignore") => {}
                (_, "replace") => out.push(char::REPLACEMENT_CHARACTER),
                (_, "backslashreplace") => culprit.iter().for_each(|&byte| unicode::push_escape(&mut out, byte.into())),
                (Err(reason), _) => {
                    self.require_strict(vm)?;
                    let (object, first) = (vm.bytes_value(bytes)?, format!("byte {:#04x}", culprit[0]));
                    return encoding.fail(vm, object, offset..offset + length, &first, reason);
                }
            }
            offset += length;
        }
        Ok(out.into())
    }

    /// The encoding that a byte order mark chooses, and where the text starts.
    fn after_mark(&self, bytes: &[u8]) -> (Encoding, usize) {
        let swapped = match self.encoding {
            Encoding::Units { size, .. } => Encoding::Units { size, is_big_endian: true },
            other => other,
        };
        let candidates = if self.has_mark && !bytes.is_empty() { &[self.encoding, swapped][..] } else { &[] };
        let marked = candidates.iter().find_map(|&encoding| match encoding.take(bytes) {
            (length, Ok(BYTE_ORDER_MARK)) => Some((encoding, length)),
            _ => None,
        });
        marked.unwrap_or((self.encoding, 0))
    }

    fn require_strict(&self, vm: &mut Vm) -> Outcome<()> {
        match &*self.errors {
            "strict" => Ok(()),
            name @ ("surrogateescape" | "surrogatepass" | "namereplace") => {
                Err(vm.unsupported(format!("the error handler '{name}'")))
            }
            "xmlcharrefreplace" => {
                throw!(vm, TypeError, "don't know how to handle UnicodeDecodeError in error callback")
            }
            name => throw!(vm, LookupError, "unknown error handler name '{name}'"),
        }
    }
}

impl Encoding {
    /// Whether text with these bytes is the same in UTF-8.
    fn keeps(self, bytes: &[u8]) -> bool {
        self == Self::Utf8 || (!matches!(self, Self::Units { .. }) && bytes.is_ascii())
    }

    fn name(self) -> String {
        match self {
            Self::Utf8 => "utf-8".into(),
            Self::Ascii => "ascii".into(),
            Self::Latin1 => "latin-1".into(),
            Self::Windows1252 => "charmap".into(),
            Self::Units { size, is_big_endian } => {
                format!("utf-{}-{}e", size * 8, if is_big_endian { 'b' } else { 'l' })
            }
        }
    }

    /// Throws the error for a span of a string or of bytes. `first` describes the span's first item.
    #[cold]
    fn fail<T>(self, vm: &mut Vm, object: Value, span: Range<usize>, first: &str, reason: &str) -> Outcome<T> {
        let (kind, verb, items) = match object.as_str() {
            Some(_) => (Exc::UnicodeEncodeError, "encode", "characters"),
            None => (Exc::UnicodeDecodeError, "decode", "bytes"),
        };
        let (name, Range { start, end }) = (self.name(), span);
        let culprit = match end - start {
            1 => format!("{first} in position {start}"),
            _ => format!("{items} in position {start}-{}", end - 1),
        };
        let message = vm.str_value(&format!("'{name}' codec can't {verb} {culprit}: {reason}"));
        let class = model::exception_class(vm, kind);
        let error = vm.call(class.into(), &[message]).and_then(|error| model::make_exception(vm, error, None))?;
        let attributes = [
            ("encoding", vm.str_value(&name)),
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

    /// Why a one-byte encoding fails.
    fn limitation(self) -> &'static str {
        match self {
            Self::Ascii => "ordinal not in range(128)",
            Self::Latin1 => "ordinal not in range(256)",
            _ => "character maps to <undefined>",
        }
    }

    /// Appends the character, if the encoding has it.
    fn put(self, out: &mut Vec<u8>, character: char) -> bool {
        let byte = match self {
            Self::Utf8 => {
                out.extend(character.encode_utf8(&mut [0; 4]).bytes());
                return true;
            }
            Self::Units { size, is_big_endian } => {
                let mut put_unit = |unit: u32| {
                    let bytes = unit.to_le_bytes().into_iter().take(size);
                    if is_big_endian { out.extend(bytes.rev()) } else { out.extend(bytes) }
                };
                match size {
                    2 => character.encode_utf16(&mut [0; 2]).iter().for_each(|&unit| put_unit(unit.into())),
                    _ => put_unit(character.into()),
                }
                return true;
            }
            Self::Ascii => u8::try_from(character).ok().filter(u8::is_ascii),
            Self::Latin1 => u8::try_from(character).ok(),
            Self::Windows1252 => match *WINDOWS_1252.encode(character.encode_utf8(&mut [0; 4])).0 {
                [byte] if !UNDEFINED_IN_1252.contains(&byte) => Some(byte),
                _ => None,
            },
        };
        out.extend(byte);
        byte.is_some()
    }

    /// How many of `bytes`, which are not empty, belong together, and their character or what is wrong with them.
    fn take(self, bytes: &[u8]) -> (usize, Result<char, &'static str>) {
        let character = match self {
            Self::Utf8 => return take_utf8(bytes),
            Self::Units { size, is_big_endian } => return take_units(bytes, size, is_big_endian),
            Self::Ascii => Some(char::from(bytes[0])).filter(char::is_ascii),
            Self::Latin1 => Some(bytes[0].into()),
            Self::Windows1252 if UNDEFINED_IN_1252.contains(&bytes[0]) => None,
            Self::Windows1252 => WINDOWS_1252.decode_without_bom_handling(&bytes[..1]).0.chars().next(),
        };
        (1, character.ok_or(self.limitation()))
    }
}

fn take_utf8(bytes: &[u8]) -> (usize, Result<char, &'static str>) {
    let chunk = bytes[..bytes.len().min(4)].utf8_chunks().next().expect("there is at least one byte");
    let length = chunk.invalid().len();
    match chunk.valid().chars().next() {
        Some(character) => (character.len_utf8(), Ok(character)),
        None if !(0xC2..=0xF4).contains(&bytes[0]) => (length, Err("invalid start byte")),
        None if length == bytes.len() => (length, Err("unexpected end of data")),
        None => (length, Err("invalid continuation byte")),
    }
}

fn take_units(bytes: &[u8], size: usize, is_big_endian: bool) -> (usize, Result<char, &'static str>) {
    let shift_in = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    let mut units = bytes.chunks_exact(size).map(|unit| match is_big_endian {
        true => unit.iter().fold(0, shift_in),
        false => unit.iter().rfold(0, shift_in),
    });
    let Some(first) = units.next() else { return (bytes.len(), Err("truncated data")) };
    let (length, code, problem) = match (size, first, units.next()) {
        (2, 0xD800..0xDC00, None) => (bytes.len(), first, "unexpected end of data"),
        (2, 0xD800..0xDC00, Some(low @ 0xDC00..0xE000)) => (4, 0x10000 + ((first - 0xD800) << 10) + low - 0xDC00, ""),
        (2, 0xD800..0xDC00, _) => (2, first, "illegal UTF-16 surrogate"),
        (2, ..) => (2, first, "illegal encoding"),
        (_, ..0x110000, _) => (4, first, "code point in surrogate code point range(0xd800, 0xe000)"),
        _ => (4, first, "code point not in range(0x110000)"),
    };
    (length, char::from_u32(code).ok_or(problem))
}
