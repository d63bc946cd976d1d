//! Encodings, one character at a time. They know no VM, so they serve source files too.

use super::iso2022::Shift;
use super::multi_byte;
use super::table::Table;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Ascii,
    Latin1,
    SingleByte(&'static Table),
    MultiByte(&'static Table),
    /// The only one with a state, which `take` and `put` change.
    Iso2022Jp(Shift),
    /// UTF-16 or UTF-32, with units of this many bytes.
    Units {
        size: usize,
        is_big_endian: bool,
    },
}

/// Bytes that are not a character.
#[derive(Clone, Copy)]
pub struct Flaw {
    pub length: usize,
    pub reason: &'static str,
    /// Whether they reach the end of the data, and more of it could mend them.
    is_cut_short: bool,
}

impl Flaw {
    pub(super) fn invalid(length: usize, reason: &'static str) -> Self {
        Self { length, reason, is_cut_short: false }
    }

    pub(super) fn cut_short(bytes: &[u8], reason: &'static str) -> Self {
        Self { length: bytes.len(), reason, is_cut_short: true }
    }
}

impl Encoding {
    /// Whether text with these bytes is the same in UTF-8.
    #[inline]
    pub fn keeps(self, bytes: &[u8]) -> bool {
        match self {
            Self::Utf8 => true,
            Self::Ascii | Self::Latin1 => bytes.is_ascii(),
            Self::SingleByte(table) | Self::MultiByte(table) => table.layout.keeps_ascii && bytes.is_ascii(),
            Self::Iso2022Jp(_) | Self::Units { .. } => false,
        }
    }

    /// Whether the bytes `\n` and `\r` always mean those characters. It is not so in UTF-16, UTF-32 and EBCDIC.
    pub fn has_ascii_line_endings(self) -> bool {
        match self {
            Self::SingleByte(table) => table.character(b'\n'.into()) == Some('\n'),
            other => !matches!(other, Self::Units { .. }),
        }
    }

    /// What Python's errors call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Ascii => "ascii",
            Self::Latin1 => "latin-1",
            Self::SingleByte(_) => "charmap",
            Self::MultiByte(table) => table.name,
            Self::Iso2022Jp(_) => "iso2022_jp",
            Self::Units { size: 2, is_big_endian: false } => "utf-16-le",
            Self::Units { size: 2, is_big_endian: true } => "utf-16-be",
            Self::Units { is_big_endian: false, .. } => "utf-32-le",
            Self::Units { is_big_endian: true, .. } => "utf-32-be",
        }
    }

    /// Why it lacks a character.
    pub(super) fn limitation(self) -> &'static str {
        match self {
            Self::Ascii => "ordinal not in range(128)",
            Self::Latin1 => "ordinal not in range(256)",
            Self::SingleByte(_) => "character maps to <undefined>",
            _ => multi_byte::ILLEGAL,
        }
    }

    /// Decodes the first sequence of `bytes`, which are not empty, and gives its length.
    #[inline]
    pub fn take(&mut self, bytes: &[u8], out: &mut String) -> Result<usize, Flaw> {
        let one_byte = |character: Option<char>, reason| Ok((1, character.ok_or(Flaw::invalid(1, reason))?));
        let (length, character) = match self {
            Self::Utf8 => take_utf8(bytes),
            Self::Ascii => one_byte(Some(char::from(bytes[0])).filter(char::is_ascii), self.limitation()),
            Self::Latin1 => Ok((1, bytes[0].into())),
            Self::SingleByte(table) => one_byte(table.character(bytes[0].into()), self.limitation()),
            Self::MultiByte(table) => return multi_byte::take(table, bytes, out),
            Self::Iso2022Jp(shift) => return shift.take(bytes, out),
            &mut Self::Units { size, is_big_endian } => take_units(bytes, size, is_big_endian),
        }?;
        out.push(character);
        Ok(length)
    }

    /// Whether `bytes` are only the start of a character, so that a reader of one character needs another byte.
    pub fn is_cut_short(mut self, bytes: &[u8]) -> bool {
        bytes.is_empty() || self.take(bytes, &mut String::new()).is_err_and(|flaw| flaw.is_cut_short)
    }

    /// Whether `bytes` start with what would be a surrogate code point, if those were characters.
    pub(super) fn starts_with_surrogate(self, bytes: &[u8]) -> bool {
        match self {
            Self::Utf8 => matches!(bytes, [0xED, 0xA0..0xC0, 0x80..0xC0, ..]),
            Self::Units { size, is_big_endian } => {
                matches!(units(bytes, size, is_big_endian).next(), Some(0xD800..0xE000))
            }
            _ => false,
        }
    }

    /// Encodes the first character of `text`, with any that shares its code, and gives their length. It gives `None` if
    /// the encoding lacks the character, or there is none.
    #[inline]
    pub(super) fn put(&mut self, text: &str, out: &mut Vec<u8>) -> Option<usize> {
        let character = text.chars().next()?;
        match self {
            Self::Utf8 => out.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            Self::Ascii => out.push(u8::try_from(character).ok().filter(u8::is_ascii)?),
            Self::Latin1 => out.push(u8::try_from(character).ok()?),
            Self::SingleByte(table) => out.push(table.code(character)? as u8),
            Self::MultiByte(table) => return multi_byte::put(table, character, text, out),
            Self::Iso2022Jp(shift) => shift.put(character, out)?,
            &mut Self::Units { size, is_big_endian } => put_units(character, size, is_big_endian, out),
        }
        Some(character.len_utf8())
    }

    /// Ends the encoded text.
    pub(super) fn finish(&mut self, out: &mut Vec<u8>) {
        if let Self::Iso2022Jp(shift) = self {
            shift.finish(out);
        }
    }
}

fn take_utf8(bytes: &[u8]) -> Result<(usize, char), Flaw> {
    let chunk = bytes[..bytes.len().min(4)].utf8_chunks().next().expect("there is at least one byte");
    let length = chunk.invalid().len();
    match chunk.valid().chars().next() {
        Some(character) => Ok((character.len_utf8(), character)),
        None if !(0xC2..=0xF4).contains(&bytes[0]) => Err(Flaw::invalid(length, "invalid start byte")),
        None if length == bytes.len() => Err(Flaw::cut_short(bytes, "unexpected end of data")),
        None => Err(Flaw::invalid(length, "invalid continuation byte")),
    }
}

fn units(bytes: &[u8], size: usize, is_big_endian: bool) -> impl Iterator<Item = u32> {
    let shift_in = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    bytes.chunks_exact(size).map(move |unit| match is_big_endian {
        true => unit.iter().fold(0, shift_in),
        false => unit.iter().rfold(0, shift_in),
    })
}

fn take_units(bytes: &[u8], size: usize, is_big_endian: bool) -> Result<(usize, char), Flaw> {
    let mut units = units(bytes, size, is_big_endian);
    let first = units.next().ok_or(Flaw::cut_short(bytes, "truncated data"))?;
    let (length, code, problem) = match (size, first, units.next()) {
        (2, 0xD800..0xDC00, None) => return Err(Flaw::cut_short(bytes, "unexpected end of data")),
        (2, 0xD800..0xDC00, Some(low @ 0xDC00..0xE000)) => (4, 0x10000 + ((first - 0xD800) << 10) + low - 0xDC00, ""),
        (2, 0xD800..0xDC00, _) => (2, first, "illegal UTF-16 surrogate"),
        (2, ..) => (2, first, "illegal encoding"),
        (_, ..0x110000, _) => (4, first, "code point in surrogate code point range(0xd800, 0xe000)"),
        _ => (4, first, "code point not in range(0x110000)"),
    };
    Ok((length, char::from_u32(code).ok_or(Flaw::invalid(length, problem))?))
}

fn put_units(character: char, size: usize, is_big_endian: bool, out: &mut Vec<u8>) {
    let mut put_unit = |unit: u32| {
        let bytes = unit.to_le_bytes().into_iter().take(size);
        if is_big_endian { out.extend(bytes.rev()) } else { out.extend(bytes) }
    };
    match size {
        2 => character.encode_utf16(&mut [0; 2]).iter().for_each(|&unit| put_unit(unit.into())),
        _ => put_unit(character.into()),
    }
}
