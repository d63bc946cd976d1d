//! Which characters are the same when case is ignored.

use crate::stdlib::text::unicode::is_assigned;

/// Letters that are neither the usual small form of their family nor its capital, each with that small form.
const VARIANTS: [(char, char); 35] = [
    ('\u{B5}', 'μ'),
    ('\u{130}', 'i'),
    ('\u{131}', 'i'),
    ('\u{17F}', 's'),
    ('\u{1C5}', '\u{1C6}'),
    ('\u{1C8}', '\u{1C9}'),
    ('\u{1CB}', '\u{1CC}'),
    ('\u{1F2}', '\u{1F3}'),
    ('\u{345}', 'ι'),
    ('\u{3C2}', 'σ'),
    ('\u{3D0}', 'β'),
    ('\u{3D1}', 'θ'),
    ('\u{3D5}', 'φ'),
    ('\u{3D6}', 'π'),
    ('\u{3F0}', 'κ'),
    ('\u{3F1}', 'ρ'),
    ('\u{3F4}', 'θ'),
    ('\u{3F5}', 'ε'),
    ('\u{1C80}', 'в'),
    ('\u{1C81}', 'д'),
    ('\u{1C82}', 'о'),
    ('\u{1C83}', 'с'),
    ('\u{1C84}', 'т'),
    ('\u{1C85}', 'т'),
    ('\u{1C86}', 'ъ'),
    ('\u{1C87}', '\u{463}'),
    ('\u{1C88}', '\u{A64B}'),
    ('\u{1E9B}', '\u{1E61}'),
    ('\u{1E9E}', 'ß'),
    ('\u{1FBE}', 'ι'),
    ('\u{1FD3}', '\u{390}'),
    ('\u{1FE3}', '\u{3B0}'),
    ('\u{2126}', 'ω'),
    ('\u{212A}', 'k'),
    ('\u{212B}', 'å'),
];
/// The two ligatures of "st", which have no capital.
const LIGATURES: (char, char) = ('\u{FB05}', '\u{FB06}');

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Folding {
    Exact,
    Ascii,
    Unicode,
}

impl Folding {
    /// What a back-reference compares.
    pub fn lower(self, character: char) -> char {
        match self {
            Self::Exact => character,
            Self::Unicode if !character.is_ascii() => known(character, character.to_lowercase().next()),
            _ => character.to_ascii_lowercase(),
        }
    }

    /// Every character that is the same as this one, which is among them. Some may come twice.
    pub fn family(self, character: char) -> impl Iterator<Item = char> {
        let variants = if self == Self::Unicode { &VARIANTS[..] } else { &[] };
        let variants = variants.iter().chain((self == Self::Unicode).then_some(&LIGATURES));
        let small =
            variants.clone().find(|pair| pair.0 == character).map_or_else(|| self.lower(character), |pair| pair.1);
        let capital = match self {
            Self::Exact => small,
            Self::Ascii => small.to_ascii_uppercase(),
            Self::Unicode => upper(small),
        };
        [small, capital].into_iter().chain(variants.filter(move |pair| pair.1 == small).map(|pair| pair.0))
    }
}

fn upper(small: char) -> char {
    let mapped = match small {
        // Greek letters with an iota subscript have a capital that is one character, besides the usual one of two.
        '\u{1F80}'..='\u{1FAF}' => char::from_u32(u32::from(small) | 8),
        '\u{1FB3}' | '\u{1FC3}' | '\u{1FF3}' => char::from_u32(u32::from(small) + 9),
        _ => Some(small.to_uppercase()).filter(|upper| upper.len() == 1).and_then(|mut upper| upper.next()),
    };
    known(small, mapped)
}

/// The mapping, unless it is newer than Python's tables.
fn known(character: char, mapped: Option<char>) -> char {
    mapped.filter(|&mapped| is_assigned(mapped) && is_assigned(character)).unwrap_or(character)
}
