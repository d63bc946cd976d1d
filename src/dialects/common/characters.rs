//! Errors for characters that no token starts with. Most come from pasting code out of a web page or a word processor.

use crate::syntax::{Diagnostic, Span};

/// The error for `character` at byte `offset`, with its likely cause.
pub fn unexpected_character(character: char, offset: usize) -> Diagnostic {
    let code = character as u32;
    let is_invisible = character.is_control() || character.is_whitespace() || is_zero_width(character);
    let message = if is_invisible {
        format!("invalid non-printable character U+{code:04X}")
    } else {
        format!("invalid character '{character}' (U+{code:04X})")
    };
    Diagnostic {
        help: advice(character),
        ..Diagnostic::syntax(message, Span::new(offset, offset + character.len_utf8()))
    }
}

fn is_zero_width(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}')
}

fn advice(character: char) -> Option<String> {
    let (what, plain) = match character {
        '\0' => return Some("this is a null byte; is the file binary, or UTF-16 without a byte-order mark?".into()),
        '\u{fffd}' => return Some("this marks text that was damaged by a change of encoding".into()),
        _ if is_zero_width(character) => return Some("this is an invisible formatting character; delete it".into()),
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a non-breaking space", "an ordinary space".into()),
        _ if character.is_whitespace() => ("a special kind of space", "an ordinary space".into()),
        '“' | '”' | '„' | '«' | '»' => ("a curly quote", "a straight one: \"".into()),
        '‘' | '’' | '‚' | '´' => ("a curly quote", "a straight one: '".into()),
        '‐'..='―' | '−' => ("a typographic dash", "a minus sign: -".into()),
        '×' | '·' | '∗' => ("a multiplication sign", "*".into()),
        '÷' => ("a division sign", "/".into()),
        '≤' => ("a mathematical symbol", "<=".into()),
        '≥' => ("a mathematical symbol", ">=".into()),
        '！'..='～' => ("a full-width character", char::from_u32(character as u32 - 0xfee0)?.to_string()),
        _ if character.is_alphabetic() => return Some("spell the name with ASCII letters, digits and '_'".into()),
        _ => return None,
    };
    Some(format!("this is {what}; replace it with {plain}"))
}
