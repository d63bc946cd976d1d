//! Reading the text that is being matched.
//!
//! Invariant: in UTF-8, every place that goes in or comes out lies between characters.

use super::class::{Class, is_word};
use super::compile::{Run, Start};
use super::folding::Folding;
use super::tree::{Anchor, UNBOUNDED};

#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub bytes: &'a [u8],
    /// Whether it is UTF-8 that may be more than ASCII.
    pub is_wide: bool,
}

impl Subject<'_> {
    /// The character at a place that is not the end, and the place after it.
    #[inline]
    fn decode(self, at: usize) -> (char, usize) {
        let lead = self.bytes[at];
        if lead < 128 || !self.is_wide {
            return (lead.into(), at + 1);
        }
        let len = lead.leading_ones() as usize;
        let tail = self.bytes[at + 1..at + len].iter();
        let code = tail.fold(u32::from(lead & 0x7F >> len), |code, &byte| code << 6 | u32::from(byte & 0x3F));
        (char::from_u32(code).unwrap_or_default(), at + len)
    }

    #[inline]
    pub fn after(self, at: usize) -> usize {
        at + if self.is_wide { (self.bytes[at].leading_ones() as usize).max(1) } else { 1 }
    }

    #[inline]
    pub fn before(self, mut at: usize) -> usize {
        at -= 1;
        while self.is_wide && self.bytes[at] & 0xC0 == 0x80 {
            at -= 1;
        }
        at
    }

    pub fn back(self, at: usize, count: usize) -> Option<usize> {
        let latest = at.checked_sub(count)?;
        if self.is_wide { (0..count).try_fold(at, |at, _| (at > 0).then(|| self.before(at))) } else { Some(latest) }
    }

    /// The place after a member of the class.
    #[inline(always)]
    pub fn member(self, class: &Class, at: usize) -> Option<usize> {
        let byte = *self.bytes.get(at)?;
        if class.bytes[usize::from(byte)] {
            return Some(at + 1);
        } else if byte < 128 || !self.is_wide {
            return None;
        }
        let (character, next) = self.decode(at);
        class.contains(character).then_some(next)
    }

    /// The place after as many members as there are, up to `most`, and how many more there could have been.
    #[inline(always)]
    pub fn members(self, class: &Class, mut at: usize, mut most: usize) -> (usize, usize) {
        loop {
            let rest = &self.bytes[at..];
            let rest = &rest[..rest.len().min(most)];
            let narrow = rest.iter().position(|&byte| !class.bytes[usize::from(byte)]).unwrap_or(rest.len());
            (at, most) = (at + narrow, most - narrow);
            match (self.is_wide && most > 0).then(|| self.member(class, at)).flatten() {
                Some(next) => (at, most) = (next, most - 1),
                None => return (at, most),
            }
        }
    }

    /// The place after the optional part of a run, at its longest.
    #[inline(always)]
    pub fn extent(self, class: &Class, run: &Run, at: usize) -> usize {
        match run.stop {
            _ if run.count.max != UNBOUNDED => self.members(class, at, (run.count.max - run.count.min) as usize).0,
            Some(stop) => memchr::memchr(stop, &self.bytes[at..]).map_or(self.bytes.len(), |offset| at + offset),
            None => self.members(class, at, usize::MAX).0,
        }
    }

    #[inline]
    pub fn is_at(self, anchor: Anchor, at: usize) -> bool {
        match anchor {
            Anchor::Start => at == 0,
            Anchor::LineStart => at == 0 || self.bytes[at - 1] == b'\n',
            Anchor::End => at == self.bytes.len(),
            Anchor::LastLineEnd => matches!(self.bytes[at..], [] | [b'\n']),
            Anchor::LineEnd => matches!(self.bytes[at..], [] | [b'\n', ..]),
            Anchor::Boundary { is_unicode, is_wanted } => {
                let ends_word = at > 0 && is_word(self.decode(self.before(at)).0, is_unicode);
                let starts_word = at < self.bytes.len() && is_word(self.decode(at).0, is_unicode);
                !self.bytes.is_empty() && (ends_word != starts_word) == is_wanted
            }
        }
    }

    /// The place after another copy of the text from `start` to `end`.
    pub fn copy(self, (mut start, end): (usize, usize), folding: Folding, mut at: usize) -> Option<usize> {
        if folding == Folding::Exact {
            return self.bytes[at..].starts_with(&self.bytes[start..end]).then_some(at + end - start);
        }
        while start < end {
            let (wanted, found) = (self.decode(start), (at < self.bytes.len()).then(|| self.decode(at))?);
            if folding.lower(wanted.0) != folding.lower(found.0) {
                return None;
            }
            (start, at) = (wanted.1, found.1);
        }
        Some(at)
    }

    /// The first place from `at` on where a match could start.
    #[inline]
    pub fn candidate(self, start: &Start, at: usize) -> Option<usize> {
        let rest = &self.bytes[at..];
        let offset = match start {
            Start::Anywhere => Some(0),
            Start::OfText => (at == 0).then_some(0),
            Start::OfLine if self.is_at(Anchor::LineStart, at) => Some(0),
            Start::OfLine => memchr::memchr(b'\n', rest).map(|offset| offset + 1),
            Start::Prefix(finder) => finder.find(rest),
            &Start::Few([first, second, third]) => memchr::memchr3(first, second, third, rest),
            Start::Among(bytes) => rest.iter().position(|&byte| bytes[usize::from(byte)]),
        };
        offset.map(|offset| at + offset)
    }
}
