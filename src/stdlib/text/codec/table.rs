//! Tables between characters and *codes*: sequences of up to three bytes, read as big-endian numbers.
//!
//! Invariant: a table is static text until it is first used, so it costs nothing at start-up.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

/// In a run, this stands for a code that means nothing.
const UNDEFINED: char = '\u{FFFE}';

pub struct Table {
    pub name: &'static str,
    pub layout: Layout,
    characters: OnceLock<Box<Characters>>,
    codes: OnceLock<FxHashMap<char, u32>>,
}

pub struct Layout {
    /// The runs say how the table differs from this one, or else from ASCII.
    pub base: Option<&'static Table>,
    /// Whether ASCII text encodes and decodes as itself.
    pub keeps_ascii: bool,
    /// The bytes that start a longer sequence.
    pub leads: &'static [RangeInclusive<u8>],
    pub extension: Option<Extension>,
    /// A code, and the characters of the consecutive codes that start with it.
    pub runs: &'static [(u32, &'static str)],
    /// The characters that do not encode as the lowest code that decodes to them.
    pub spellings: &'static [(char, u32)],
}

/// What a multi-byte encoding has besides sequences of two bytes for one character.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extension {
    /// EUC-JP's supplementary set.
    ThreeBytes,
    /// GB 18030's sequences for all the rest of Unicode.
    FourBytes,
    /// EUC-KR spells a rare syllable letter by letter.
    SpeltSyllables,
    /// Big5-HKSCS has codes for a letter with a combining accent.
    AccentedPairs,
}

impl Layout {
    pub const ASCII: Self =
        Self { base: None, keeps_ascii: true, leads: &[], extension: None, runs: &[], spellings: &[] };
}

struct Characters {
    of_byte: [Option<char>; 256],
    of_sequence: FxHashMap<u32, char>,
}

impl Characters {
    fn fill(&mut self, layout: &Layout) {
        layout.base.into_iter().for_each(|base| self.fill(&base.layout));
        for (code, character) in layout.runs.iter().flat_map(|&(first, run)| (first..).zip(run.chars())) {
            match (self.of_byte.get_mut(code as usize), character) {
                (Some(slot), _) => *slot = Some(character).filter(|_| character != UNDEFINED),
                (None, UNDEFINED) => _ = self.of_sequence.remove(&code),
                (None, _) => _ = self.of_sequence.insert(code, character),
            }
        }
    }
}

impl Table {
    pub const fn new(name: &'static str, layout: Layout) -> Self {
        Self { name, layout, characters: OnceLock::new(), codes: OnceLock::new() }
    }

    #[inline]
    fn characters(&self) -> &Characters {
        self.characters.get_or_init(|| {
            let of_byte = std::array::from_fn(|byte| Some(char::from(byte as u8)).filter(char::is_ascii));
            let mut characters = Box::new(Characters { of_byte, of_sequence: FxHashMap::default() });
            characters.fill(&self.layout);
            characters
        })
    }

    #[inline]
    pub fn character(&self, code: u32) -> Option<char> {
        let Characters { of_byte, of_sequence } = self.characters();
        of_byte.get(code as usize).copied().unwrap_or_else(|| of_sequence.get(&code).copied())
    }

    #[inline]
    pub fn code(&self, character: char) -> Option<u32> {
        if character.is_ascii() && self.layout.keeps_ascii {
            return Some(character.into());
        }
        self.codes.get_or_init(|| self.invert()).get(&character).copied()
    }

    fn invert(&self) -> FxHashMap<char, u32> {
        let Characters { of_byte, of_sequence } = self.characters();
        let bytes = (0..).zip(of_byte).filter_map(|(code, &character)| Some((code, character?)));
        let mut codes = FxHashMap::default();
        for (code, character) in bytes.chain(of_sequence.iter().map(|(&code, &character)| (code, character))) {
            codes.entry(character).and_modify(|lowest| *lowest = code.min(*lowest)).or_insert(code);
        }
        codes.extend(self.layout.spellings.iter().copied());
        codes
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Table {}

pub fn code_of(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte))
}

pub fn put_code(out: &mut Vec<u8>, code: u32) {
    out.extend_from_slice(&code.to_be_bytes()[(code | 1).leading_zeros() as usize / 8..]);
}
