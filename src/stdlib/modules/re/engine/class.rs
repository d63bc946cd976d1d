//! Sets of characters.

use unicode_general_category::{GeneralCategory, get_general_category};

use super::folding::Folding;
use crate::stdlib::text::unicode;

/// `\d`, `\s`, `\w` or one of their opposites.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Category {
    pub letter: char,
    pub is_unicode: bool,
}

impl Category {
    fn contains(self, character: char) -> bool {
        let is_in = match self.letter.to_ascii_lowercase() {
            'w' => is_word(character, self.is_unicode),
            'd' if self.is_unicode => unicode::is_decimal(character),
            'd' => character.is_ascii_digit(),
            _ if self.is_unicode => unicode::is_space(character),
            _ => matches!(character, ' ' | '\t'..='\r'),
        };
        is_in == self.letter.is_ascii_lowercase()
    }
}

#[inline]
pub fn is_word(character: char, is_unicode: bool) -> bool {
    use GeneralCategory::*;
    if character.is_ascii() {
        return character.is_ascii_alphanumeric() || character == '_';
    }
    is_unicode
        && matches!(
            get_general_category(character),
            UppercaseLetter
                | LowercaseLetter
                | TitlecaseLetter
                | ModifierLetter
                | OtherLetter
                | DecimalNumber
                | LetterNumber
                | OtherNumber
        )
}

/// A set as a pattern spells it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Set {
    /// Of code points, with both ends. They may be surrogates, which no text has.
    pub ranges: Vec<(u32, u32)>,
    pub categories: Vec<Category>,
    pub is_negated: bool,
    pub folding: Folding,
}

impl Set {
    pub fn empty(folding: Folding) -> Self {
        Self { ranges: Vec::new(), categories: Vec::new(), is_negated: false, folding }
    }

    pub fn of(code: u32, folding: Folding) -> Self {
        Self { ranges: vec![(code, code)], ..Self::empty(folding) }
    }

    pub fn negated(self) -> Self {
        Self { is_negated: true, ..self }
    }

    /// Sorts the ranges, and joins those that touch.
    fn tidy(&mut self) {
        self.ranges.sort_unstable();
        self.ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        self.ranges.shrink_to_fit();
    }
}

/// A set that is ready for matching.
pub struct Class {
    /// The bytes that are members in themselves. In UTF-8, only ASCII is.
    pub bytes: [bool; 256],
    set: Set,
}

impl Class {
    /// The other cases of the members are added now if `budget`, in characters, allows. Otherwise each test looks for them.
    pub fn new(mut set: Set, is_str: bool, budget: &mut usize) -> Self {
        set.tidy();
        let size: usize = set.ranges.iter().map(|&(first, last)| (last - first) as usize + 1).sum();
        if set.folding != Folding::Exact && size <= *budget {
            *budget -= size;
            let members = set.ranges.iter().flat_map(|&(first, last)| first..=last).filter_map(char::from_u32);
            let others: Vec<_> = members.flat_map(|member| set.folding.family(member)).map(u32::from).collect();
            set.ranges.extend(others.into_iter().map(|code| (code, code)));
            set.folding = Folding::Exact;
            set.tidy();
        }
        let mut class = Self { bytes: [false; 256], set };
        for byte in 0..=if is_str { 127 } else { u8::MAX } {
            class.bytes[usize::from(byte)] = class.contains(byte.into());
        }
        class
    }

    pub fn contains(&self, character: char) -> bool {
        let Set { ranges, categories, is_negated, folding } = &self.set;
        let is_listed = |character: char| {
            let index = ranges.partition_point(|range| range.1 < character.into());
            ranges.get(index).is_some_and(|range| range.0 <= character.into())
        };
        let is_in = is_listed(character)
            || categories.iter().any(|category| category.contains(character))
            || *folding != Folding::Exact && folding.family(character).any(is_listed);
        is_in != *is_negated
    }

    /// Whether it may have members beyond ASCII.
    pub fn may_be_wide(&self) -> bool {
        let Set { ranges, categories, is_negated, folding } = &self.set;
        *is_negated
            || *folding == Folding::Unicode
            || ranges.last().is_some_and(|range| range.1 > 127)
            || categories.iter().any(|category| category.is_unicode || category.letter.is_ascii_uppercase())
    }

    /// The one character that it lacks, if that is all and is ASCII.
    pub fn sole_exception(&self) -> Option<u8> {
        let Set { ranges, categories, is_negated: true, folding: Folding::Exact } = &self.set else { return None };
        match ranges[..] {
            [(first @ ..128, last)] if first == last && categories.is_empty() => Some(first as u8),
            _ => None,
        }
    }

    pub fn size(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.set.ranges[..])
    }
}
