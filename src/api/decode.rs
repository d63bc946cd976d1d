//! Turns the bytes of a script into text.
//!
//! Invariant: nothing is guessed. A byte-order mark decides, then a declaration, and otherwise the bytes must be UTF-8.

use std::borrow::Cow;
use std::sync::Arc;

use super::Error;
use crate::stdlib::text::codec::Encoding;
use crate::stdlib::text::codec::registry::{self, Entry};
use crate::syntax::{Diagnostic, DiagnosticKind, Source, Span};

const SAVE_AS_UTF8: &str = "save the file as UTF-8";
const COMMENT_OPENERS: [&str; 4] = ["#", "//", "/*", "--"];

const MARKS: [(&[u8], Encoding, &str); 3] = [
    (b"\xef\xbb\xbf", Encoding::Utf8, "UTF-8"),
    (b"\xff\xfe", Encoding::Units { size: 2, is_big_endian: false }, "UTF-16LE"),
    (b"\xfe\xff", Encoding::Units { size: 2, is_big_endian: true }, "UTF-16BE"),
];

/// Text that could not be decoded: a rough rendering of it, and the offset in that of the trouble.
struct Fault<'a> {
    text: Cow<'a, str>,
    offset: usize,
    kind: DiagnosticKind,
    message: String,
    help: &'static str,
}

pub fn decode<'a>(name: &str, bytes: &'a [u8]) -> Result<Cow<'a, str>, Error> {
    decode_bytes(bytes).and_then(reject_nul).map_err(|Fault { text, offset, kind, message, help }| {
        // A source changes its line endings, so the offset is measured again.
        let offset = Source::new("", &text[..offset]).text().len();
        let diagnostic = Diagnostic { kind, ..Diagnostic::syntax(message, Span::new(offset, offset)).with_help(help) };
        Error::from_diagnostic(diagnostic, &Arc::new(Source::new(name, &text)))
    })
}

fn decode_bytes(bytes: &[u8]) -> Result<Cow<'_, str>, Fault<'_>> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        let message = "the file is in UTF-32, which hotloop does not support".to_owned();
        return Err(Fault { text: "".into(), offset: 0, kind: DiagnosticKind::Syntax, message, help: SAVE_AS_UTF8 });
    }
    if let Some((mark, encoding, name)) = MARKS.into_iter().find(|(mark, ..)| bytes.starts_with(mark)) {
        return decode_as(encoding, name, &bytes[mark.len()..], SAVE_AS_UTF8);
    }
    let Some((label, offset)) = declaration(bytes) else {
        let help = "save the file as UTF-8, or name its encoding in a comment on the first line: `coding: cp1252`";
        return decode_as(Encoding::Utf8, "UTF-8", bytes, help);
    };
    let help = "save the file in the encoding that it declares, or correct the declaration";
    let (kind, message) = match registry::lookup_declared(&label) {
        Some(Entry::Plain(encoding) | Entry::Marked(encoding)) => match encoding {
            // The declaration was legible as ASCII, so one of UTF-16 is left over from before the file was converted.
            Encoding::Utf8 | Encoding::Units { size: 2, .. } => return decode_as(Encoding::Utf8, "UTF-8", bytes, help),
            _ if encoding.has_ascii_line_endings() => return decode_as(encoding, &label, bytes, help),
            _ => (DiagnosticKind::Syntax, format!("the file is not in {label}, as this line is in ASCII")),
        },
        Some(Entry::Unsupported) => {
            (DiagnosticKind::Unsupported, format!("hotloop does not support the encoding '{label}'"))
        }
        Some(Entry::NotText) => (DiagnosticKind::Syntax, format!("'{label}' is not a text encoding")),
        None => (DiagnosticKind::Syntax, format!("unknown encoding '{label}'")),
    };
    let (text, offset) = (String::from_utf8_lossy(bytes), String::from_utf8_lossy(&bytes[..offset]).len());
    Err(Fault { text, offset, kind, message, help: "save the file as UTF-8, and remove the declaration" })
}

fn decode_as<'a>(
    mut encoding: Encoding,
    name: &str,
    bytes: &'a [u8],
    help: &'static str,
) -> Result<Cow<'a, str>, Fault<'a>> {
    if encoding.keeps(bytes)
        && let Ok(text) = std::str::from_utf8(bytes)
    {
        return Ok(text.into());
    }
    let (mut text, mut rest, mut first_flaw) = (String::with_capacity(bytes.len()), bytes, None);
    while let Some(&byte) = rest.first() {
        let length = encoding.take(rest, &mut text).unwrap_or_else(|flaw| {
            first_flaw.get_or_insert((text.len(), byte));
            text.push(char::REPLACEMENT_CHARACTER);
            flaw.length
        });
        rest = &rest[length..];
    }
    let Some((offset, byte)) = first_flaw else { return Ok(text.into()) };
    let message = match encoding {
        Encoding::Units { .. } => format!("the text here is not valid {name}"),
        _ => format!("the byte 0x{byte:02X} is not valid {name}"),
    };
    // Null bytes say more about what the file is.
    Err(Fault { text: reject_nul(text.into())?, offset, kind: DiagnosticKind::Syntax, message, help })
}

fn reject_nul(text: Cow<'_, str>) -> Result<Cow<'_, str>, Fault<'_>> {
    let Some(offset) = text.find('\0') else { return Ok(text) };
    let message = "the file has a null byte, so it is not text, or it is UTF-16 without a byte-order mark".to_owned();
    Err(Fault { text, offset, kind: DiagnosticKind::Syntax, message, help: SAVE_AS_UTF8 })
}

/// The encoding that `coding: NAME` gives in a comment on the first two lines, and the offset of the name.
fn declaration(bytes: &[u8]) -> Option<(String, usize)> {
    let mut start = 0;
    for _ in 0..2 {
        let line = bytes.get(start..)?.split(|byte| b"\r\n".contains(byte)).next()?;
        let code = line.trim_ascii_start();
        if !code.is_empty() && !COMMENT_OPENERS.iter().any(|opener| code.starts_with(opener.as_bytes())) {
            return None;
        }
        for (at, _) in line.windows(7).enumerate().filter(|(_, word)| matches!(*word, b"coding:" | b"coding=")) {
            let rest = line[at + 7..].trim_ascii_start();
            let label = rest.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(byte));
            let label: String = label.map(|&byte| char::from(byte)).collect();
            if !label.is_empty() {
                return Some((label, start + line.len() - rest.len()));
            }
        }
        start += line.len();
        start += if bytes[start..].starts_with(b"\r\n") { 2 } else { 1 };
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn last_line(bytes: &[u8]) -> String {
        decode("a.py", bytes).unwrap().rsplit(['\n', '\r']).next().unwrap().to_owned()
    }

    fn failure(bytes: &[u8]) -> String {
        decode("a.py", bytes).unwrap_err().to_string()
    }

    #[test]
    fn a_byte_order_mark_decides() {
        assert_eq!(last_line(b"\xef\xbb\xbf# coding: latin-1\n\xc3\xa9"), "é");
        assert_eq!(last_line(b"\xff\xfex\0\xe9\0"), "xé");
        assert_eq!(last_line(b"\xfe\xff\0x\0\xe9"), "xé");
    }

    #[test]
    fn a_declaration_decides() {
        assert_eq!(last_line(b"# -*- coding: latin_1 -*-\n\xe9\x80"), "é\u{80}");
        assert_eq!(last_line(b"#!/bin/x\r\n# vim: fileencoding=cp1252\r\n\x80"), "€");
        assert_eq!(last_line(b"\r// coding: Shift_JIS\r\x82\xa0"), "あ");
        assert_eq!(last_line(b"# coding: mac_roman\n\x8e"), "é");
        assert_eq!(last_line(b"# coding: iso8859_15\n\xa4"), "€");
    }

    #[test]
    fn a_declaration_may_use_a_name_that_python_lacks() {
        assert_eq!(last_line(b"# coding: x-mac-roman\n\x8e"), "é");
        assert_eq!(last_line(b"# coding: windows-31j\n\x87\x40"), "①");
        assert_eq!(last_line(b"# coding: KOI8-RU\n\xae\xa4"), "ўє");
        assert_eq!(last_line(b"# coding: cp-1252\n\x80"), "€");
        assert_eq!(last_line("# coding: utf-16\né".as_bytes()), "é");
    }

    #[test]
    fn a_declaration_counts_only_in_a_leading_comment() {
        assert_eq!(last_line("coding=other\né".as_bytes()), "é");
        assert_eq!(last_line("x = 1\n# coding: latin-1\né".as_bytes()), "é");
        assert_eq!(last_line("#\n#\n# coding: latin-1\né".as_bytes()), "é");
    }

    #[test]
    fn failures_name_the_cause_and_the_place() {
        assert_eq!(failure(b"x = 1\r\n\r\ny = 'caf\xe9'"), "a.py:3:9: the byte 0xE9 is not valid UTF-8");
        assert_eq!(failure(b"# coding: klingon\n"), "a.py:1:11: unknown encoding 'klingon'");
        assert_eq!(failure(b"# coding: johab\n"), "a.py:1:11: hotloop does not support the encoding 'johab'");
        assert_eq!(failure(b"# coding: hex\n"), "a.py:1:11: 'hex' is not a text encoding");
        assert_eq!(failure(b"# coding: cp500\n"), "a.py:1:11: the file is not in cp500, as this line is in ASCII");
        assert_eq!(failure(b"# coding: cp1252\n'\x80\x81'"), "a.py:2:3: the byte 0x81 is not valid cp1252");
        assert_eq!(failure(b"\xff\xfex\0\n\0\0\xd8"), "a.py:2:1: the text here is not valid UTF-16LE");
        assert!(failure(b"x\0=\0y\0").starts_with("a.py:1:2: the file has a null byte"));
        assert!(failure(b"\xff\xfe\0\0x\0\0\0").contains("UTF-32"));
    }
}
