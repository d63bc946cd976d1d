//! The Chinese, Japanese and Korean encodings in which a byte's meaning does not depend on earlier characters.

use super::encoding::Flaw;
use super::table::{Extension, Table, code_of, put_code};
use super::tables::simplified_chinese::FOUR_BYTE_SPANS;

pub const ILLEGAL: &str = "illegal multibyte sequence";

const ACCENTED_PAIRS: [(u32, &str); 4] =
    [(0x8862, "Ê\u{304}"), (0x8864, "Ê\u{30C}"), (0x88A3, "ê\u{304}"), (0x88A5, "ê\u{30C}")];

/// The lowest value of each byte of a four-byte sequence, and how many values it has.
const FOUR_BYTE_DIGITS: [(u8, u32); 4] = [(0x81, 126), (b'0', 10), (0x81, 126), (b'0', 10)];

/// It starts a spelt syllable, and stands for a missing last letter.
const FILLER: u32 = 0xA4D4;
const FIRST_SYLLABLE: u32 = 0xAC00;
/// Unicode has a syllable for each choice of one letter from each of these, in order.
const SYLLABLE_LETTERS: [&str; 3] = [
    "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ",
    "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ",
    "\u{3164}ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ",
];

pub fn incomplete(bytes: &[u8]) -> Flaw {
    Flaw::cut_short(bytes, "incomplete multibyte sequence")
}

pub fn take(table: &Table, bytes: &[u8], out: &mut String) -> Result<usize, Flaw> {
    let extension = table.layout.extension;
    let length = match (extension, bytes) {
        _ if !table.layout.leads.iter().any(|leads| leads.contains(&bytes[0])) => 1,
        (Some(Extension::ThreeBytes), [0x8F, ..]) => 3,
        (Some(Extension::FourBytes), [_, b'0'..=b'9', ..]) => 4,
        (Some(Extension::SpeltSyllables), _) if bytes.get(..2).map(code_of) == Some(FILLER) => 8,
        _ => 2,
    };
    let sequence = bytes.get(..length).ok_or_else(|| incomplete(bytes))?;
    let character = match length {
        4 => four_byte_character(sequence),
        8 => spelt_syllable(table, &sequence[2..]),
        _ => table.character(code_of(sequence)),
    };
    match character {
        Some(character) => out.push(character),
        None => {
            let pair = accented_pairs(table).iter().find(|&&(code, _)| code == code_of(sequence));
            out.push_str(pair.ok_or(Flaw::invalid(1, ILLEGAL))?.1);
        }
    }
    Ok(length)
}

/// `character` is the first of `text`. Gives the length of the text that it has encoded.
pub fn put(table: &Table, character: char, text: &str, out: &mut Vec<u8>) -> Option<usize> {
    if let Some(&(code, pair)) = accented_pairs(table).iter().find(|(_, pair)| text.starts_with(pair)) {
        put_code(out, code);
        return Some(pair.len());
    }
    match (table.code(character), table.layout.extension) {
        (Some(code), _) => put_code(out, code),
        (None, Some(Extension::FourBytes)) => out.extend(four_byte_sequence(character)?),
        (None, Some(Extension::SpeltSyllables)) => {
            spelling(table, character)?.into_iter().for_each(|code| put_code(out, code));
        }
        (None, _) => return None,
    }
    Some(character.len_utf8())
}

fn accented_pairs(table: &Table) -> &'static [(u32, &'static str)] {
    if table.layout.extension == Some(Extension::AccentedPairs) { &ACCENTED_PAIRS } else { &[] }
}

fn four_byte_character(sequence: &[u8]) -> Option<char> {
    let number = sequence.iter().zip(FOUR_BYTE_DIGITS).try_fold(0, |number, (byte, (lowest, count))| {
        let digit = u32::from(byte.checked_sub(lowest)?);
        (digit < count).then_some(number * count + digit)
    })?;
    let &(first, point, count) = FOUR_BYTE_SPANS[..FOUR_BYTE_SPANS.partition_point(|span| span.0 <= number)].last()?;
    char::from_u32(point + number - first).filter(|_| number - first < count)
}

fn four_byte_sequence(character: char) -> Option<[u8; 4]> {
    let wanted = u32::from(character);
    let &(first, point, count) = FOUR_BYTE_SPANS[..FOUR_BYTE_SPANS.partition_point(|span| span.1 <= wanted)].last()?;
    let (mut number, mut sequence) = (first + wanted - point, [0; 4]);
    for (byte, (lowest, count)) in sequence.iter_mut().zip(FOUR_BYTE_DIGITS).rev() {
        (*byte, number) = (lowest + (number % count) as u8, number / count);
    }
    (wanted - point < count).then_some(sequence)
}

fn spelt_syllable(table: &Table, letters: &[u8]) -> Option<char> {
    let number = letters.chunks(2).zip(SYLLABLE_LETTERS).try_fold(0, |number, (letter, choices)| {
        let digit = choices.chars().position(|choice| table.code(choice) == Some(code_of(letter)))?;
        Some(number * choices.chars().count() + digit)
    })?;
    char::from_u32(FIRST_SYLLABLE + number as u32)
}

fn spelling(table: &Table, syllable: char) -> Option<[u32; 4]> {
    let (mut number, mut codes) = (u32::from(syllable).checked_sub(FIRST_SYLLABLE)? as usize, [FILLER; 4]);
    for (code, choices) in codes[1..].iter_mut().zip(SYLLABLE_LETTERS).rev() {
        let count = choices.chars().count();
        (*code, number) = (table.code(choices.chars().nth(number % count)?)?, number / count);
    }
    (number == 0).then_some(codes)
}
