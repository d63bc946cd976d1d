//! Character classes and case mappings, as of Unicode 14, which is the version that Python 3.11 has.
//!
//! Rust's own tables are newer, so each answer taken from them is kept only if it involves no later character.

use std::fmt::Write;

use unicode_general_category::GeneralCategory::*;
use unicode_general_category::get_general_category as category;

/// Digits that are not part of a decimal system: superscripts, circled digits and the like.
const OTHER_DIGITS: [(u32, u32); 20] = [
    (0xB2, 0xB3),
    (0xB9, 0xB9),
    (0x1369, 0x1371),
    (0x19DA, 0x19DA),
    (0x2070, 0x2070),
    (0x2074, 0x2079),
    (0x2080, 0x2089),
    (0x2460, 0x2468),
    (0x2474, 0x247C),
    (0x2488, 0x2490),
    (0x24EA, 0x24EA),
    (0x24F5, 0x24FD),
    (0x24FF, 0x24FF),
    (0x2776, 0x277E),
    (0x2780, 0x2788),
    (0x278A, 0x2792),
    (0x10A40, 0x10A43),
    (0x10E60, 0x10E68),
    (0x11052, 0x1105A),
    (0x1F100, 0x1F10A),
];

const NUMERIC_IDEOGRAPHS: &str = "㐅㒃㠪㭍一七万三九二五亖亿什仟仨伍佰億兆兩八六十千卄卅卌叁参參叄四壱壹幺廾廿弌弍弎弐拾捌柒漆玖百肆萬貮貳贰\
    阡陆陌陸零\u{F96B}\u{F973}\u{F978}\u{F9B2}\u{F9D1}\u{F9D3}\u{F9FD}\u{20001}\u{20064}\u{200E2}\u{20121}\u{2092A}\
    \u{20983}\u{2098C}\u{2099C}\u{20AEA}\u{20AFD}\u{20B19}\u{22390}\u{22998}\u{23B1B}\u{2626D}\u{2F890}";

pub fn is_assigned(character: char) -> bool {
    category(character) != Unassigned
}

pub fn name(character: char) -> Option<impl std::fmt::Display> {
    unicode_names2::name(character).filter(|_| is_assigned(character))
}

#[inline]
pub fn is_space(character: char) -> bool {
    matches!(character, '\x1c'..='\x1f') || character.is_whitespace()
}

#[inline]
pub fn is_line_break(character: char) -> bool {
    matches!(character, '\n'..='\r' | '\x1c'..='\x1e' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub fn is_alpha(character: char) -> bool {
    matches!(category(character), UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter)
}

pub fn is_decimal(character: char) -> bool {
    category(character) == DecimalNumber
}

pub fn is_digit(character: char) -> bool {
    is_decimal(character) || OTHER_DIGITS.iter().any(|&(first, last)| (first..=last).contains(&character.into()))
}

pub fn is_numeric(character: char) -> bool {
    matches!(category(character), DecimalNumber | LetterNumber | OtherNumber) || NUMERIC_IDEOGRAPHS.contains(character)
}

pub fn is_identifier(text: &str) -> bool {
    let continues = |character| {
        let is_later_addition = matches!(character, '\u{200C}' | '\u{200D}' | '\u{30FB}' | '\u{FF65}');
        unicode_ident::is_xid_continue(character) && is_assigned(character) && !is_later_addition
    };
    text.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first)) && text.chars().all(continues)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Lower,
    Upper,
    Title,
}

pub fn case_of(character: char) -> Option<Case> {
    match category(character) {
        LowercaseLetter => Some(Case::Lower),
        TitlecaseLetter => Some(Case::Title),
        Unassigned => None,
        _ if matches!(character, '\u{10FC}' | '\u{A7F2}'..='\u{A7F4}' | '\u{AB69}') => None,
        _ if character.is_lowercase() => Some(Case::Lower),
        _ => character.is_uppercase().then_some(Case::Upper),
    }
}

fn push_mapping(out: &mut String, character: char, mapped: impl Iterator<Item = char> + Clone) {
    if character.is_ascii() || (is_assigned(character) && mapped.clone().all(is_assigned)) {
        out.extend(mapped);
    } else {
        out.push(character);
    }
}

/// Appends the character that starts at `offset`, in the given case.
pub fn push_in_case(out: &mut String, text: &str, offset: usize, character: char, case: Case) {
    match case {
        Case::Lower if character == 'Σ' && ends_word(text, offset) => out.push('ς'),
        Case::Lower => push_mapping(out, character, character.to_lowercase()),
        Case::Upper => push_mapping(out, character, character.to_uppercase()),
        Case::Title => push_title(out, character),
    }
}

/// Whether the capital sigma at `offset` follows a cased letter and precedes none.
fn ends_word(text: &str, offset: usize) -> bool {
    let counts = |&character: &char| {
        !matches!(category(character), NonspacingMark | EnclosingMark | Format | ModifierLetter | ModifierSymbol)
            && !"'.:·\u{387}\u{55F}\u{5F4}‘’․‧︓﹒﹕＇．：".contains(character)
    };
    text[..offset].chars().rfind(counts).and_then(case_of).is_some()
        && text[offset..].chars().skip(1).find(counts).and_then(case_of).is_none()
}

fn push_title(out: &mut String, character: char) {
    let code = u32::from(character);
    let single = match code {
        // Latin digraphs come in threes: upper, title, lower.
        0x1C4..=0x1CC => code - (code - 0x1C4) % 3 + 1,
        0x1F1..=0x1F3 => 0x1F2,
        // Georgian has capitals, but does not start words with them.
        0x10D0..=0x10FF => code,
        // Greek letters keep their iota subscript.
        0x1F80..=0x1FAF => code | 8,
        0x1FB3 | 0x1FC3 | 0x1FF3 | 0x1FBC | 0x1FCC | 0x1FFC => code & !0xF | 0xC,
        0x1FB2 | 0x1FB4 | 0x1FB7 | 0x1FC2 | 0x1FC4 | 0x1FC7 | 0x1FF2 | 0x1FF4 | 0x1FF7 => {
            return out.extend(character.to_uppercase().map(|part| if part == 'Ι' { '\u{345}' } else { part }));
        }
        0x149 => return out.extend(character.to_uppercase()),
        _ => {
            let upper = character.to_uppercase();
            return push_mapping(
                out,
                character,
                upper.clone().take(1).chain(upper.skip(1).flat_map(char::to_lowercase)),
            );
        }
    };
    out.extend(char::from_u32(single));
}

pub fn push_folded(out: &mut String, character: char) {
    match character {
        'ı' => out.push(character),
        'ẞ' => out.push_str("ss"),
        // Cherokee folds to its capitals.
        '\u{13A0}'..='\u{13FD}' | '\u{AB70}'..='\u{ABBF}' => out.extend(character.to_uppercase()),
        _ => push_mapping(out, character, character.to_uppercase().flat_map(char::to_lowercase)),
    }
}

/// Appends the numeric escape that a string literal would use.
pub fn push_escape(out: &mut String, character: char) {
    _ = match u32::from(character) {
        code @ ..=0xFF => write!(out, "\\x{code:02x}"),
        code @ ..=0xFFFF => write!(out, "\\u{code:04x}"),
        code => write!(out, "\\U{code:08x}"),
    };
}

/// What `ascii` makes of a `repr`.
pub fn escape_non_ascii(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_ascii() { out.push(character) } else { push_escape(&mut out, character) }
    }
    out
}
