//! ISO-2022-JP, in which escape sequences choose the character set of the bytes that follow.

use super::encoding::Flaw;
use super::multi_byte::{ILLEGAL, incomplete};
use super::table::{code_of, put_code};
use super::tables::japanese::EUC_JP;

const ESCAPE: u8 = 0x1B;
const LONGEST_ESCAPE: usize = 16;
/// EUC-JP has the same two-byte set, with these bits on.
const HIGH_BITS: u32 = 0x8080;
/// Where the Roman set differs from ASCII.
const ROMAN: [(u8, char); 2] = [(b'\\', '¥'), (b'~', '‾')];

/// What the bytes so far have chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shift {
    set: Set,
    /// An escape sequence of another kind, such as a terminal's, passes through as Latin-1.
    is_in_foreign_escape: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Set {
    Ascii,
    Roman,
    TwoByte,
}

fn ends_escape(byte: u8) -> bool {
    matches!(byte, b'@'..=b'Z')
}

impl Shift {
    pub const START: Self = Self { set: Set::Ascii, is_in_foreign_escape: false };

    pub fn take(&mut self, bytes: &[u8], out: &mut String) -> Result<usize, Flaw> {
        let (length, character) = match (bytes, self.set) {
            (&[byte, ..], _) if self.is_in_foreign_escape => {
                self.is_in_foreign_escape = !ends_escape(byte);
                (1, Some(byte.into()))
            }
            ([ESCAPE], _) => return Err(incomplete(bytes)),
            ([ESCAPE, b'(' | b')' | b'$' | b'.' | b'&', ..], _) => return self.take_escape(bytes),
            (&[byte @ ..b' ', ..], _) | (&[byte @ ..0x80, ..], Set::Ascii) => {
                self.is_in_foreign_escape = byte == ESCAPE;
                (1, Some(byte.into()))
            }
            (&[byte @ ..0x80, ..], Set::Roman) => {
                (1, Some(ROMAN.iter().find(|pair| pair.0 == byte).map_or(byte.into(), |pair| pair.1)))
            }
            ([..0x80], Set::TwoByte) => return Err(incomplete(bytes)),
            ([..0x80, ..0x80, ..], Set::TwoByte) => (2, EUC_JP.character(code_of(&bytes[..2]) | HIGH_BITS)),
            ([..0x80, ..], Set::TwoByte) => (2, None),
            _ => (1, None),
        };
        out.push(character.ok_or(Flaw::invalid(length, ILLEGAL))?);
        Ok(length)
    }

    fn take_escape(&mut self, bytes: &[u8]) -> Result<usize, Flaw> {
        let Some(last) = bytes.iter().take(LONGEST_ESCAPE).position(|&byte| ends_escape(byte)) else {
            return Err(if bytes.len() < LONGEST_ESCAPE { incomplete(bytes) } else { Flaw::invalid(1, ILLEGAL) });
        };
        self.set = match &bytes[1..=last] {
            b"(B" => Set::Ascii,
            b"(J" => Set::Roman,
            b"$B" | b"$@" | b"$(B" | b"$(@" => Set::TwoByte,
            // These choose an alternative set, to which this encoding never shifts.
            b")B" | b")J" | b"$)B" | b"$)@" => self.set,
            _ => return Err(Flaw::invalid(last + 1, ILLEGAL)),
        };
        Ok(last + 1)
    }

    pub fn put(&mut self, character: char, out: &mut Vec<u8>) -> Option<()> {
        let (set, code) = match ROMAN.iter().find(|pair| pair.1 == character) {
            Some(&(byte, _)) => (Set::Roman, byte.into()),
            None if character.is_ascii() => (Set::Ascii, character.into()),
            None => (Set::TwoByte, EUC_JP.code(character).filter(|code| (0xA1A1..=0xFEFE).contains(code))? ^ HIGH_BITS),
        };
        self.choose(set, out);
        put_code(out, code);
        Some(())
    }

    pub fn finish(&mut self, out: &mut Vec<u8>) {
        self.choose(Set::Ascii, out);
    }

    fn choose(&mut self, set: Set, out: &mut Vec<u8>) {
        if std::mem::replace(&mut self.set, set) != set {
            out.extend(match set {
                Set::Ascii => b"\x1b(B",
                Set::Roman => b"\x1b(J",
                Set::TwoByte => b"\x1b$B",
            });
        }
    }
}
