//! Turns the bytes of a script into text.
//!
//! Invariant: nothing is guessed. A byte-order mark decides, then a declaration, and otherwise the bytes must be UTF-8.

use std::borrow::Cow;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8};

use super::Error;
use crate::syntax::{Diagnostic, Source, Span};

const SAVE_AS_UTF8: &str = "save the file as UTF-8";
const COMMENT_OPENERS: [&str; 4] = ["#", "//", "/*", "--"];

/// Names that Python knows and the Encoding Standard does not, without their hyphens and underscores.
const ALIASES: [(&str, &str); 14] = [
    ("utf8sig", "utf-8"),
    ("cp65001", "utf-8"),
    ("cp874", "windows-874"),
    ("cp932", "shift_jis"),
    ("shiftjis", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("macroman", "macintosh"),
    ("maccyrillic", "x-mac-cyrillic"),
    ("latin7", "iso-8859-13"),
    ("latin8", "iso-8859-14"),
    ("latin9", "iso-8859-15"),
    ("latin10", "iso-8859-16"),
];

/// Text that could not be decoded: a rough rendering of it, and the offset in that of the trouble.
struct Fault<'a> {
    text: Cow<'a, str>,
    offset: usize,
    message: String,
    help: &'static str,
}

pub fn decode<'a>(name: &str, bytes: &'a [u8]) -> Result<Cow<'a, str>, Error> {
    decode_bytes(bytes).and_then(reject_nul).map_err(|Fault { text, offset, message, help }| {
        // A source changes its line endings, so the offset is measured again.
        let offset = Source::new("", &text[..offset]).text().len();
        let diagnostic = Diagnostic::syntax(message, Span::new(offset, offset)).with_help(help);
        Error::from_diagnostic(diagnostic, &Arc::new(Source::new(name, &text)))
    })
}

fn decode_bytes(bytes: &[u8]) -> Result<Cow<'_, str>, Fault<'_>> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        let message = "the file is in UTF-32, which hotloop does not support".to_owned();
        return Err(Fault { text: "".into(), offset: 0, message, help: SAVE_AS_UTF8 });
    }
    if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        return decode_as(encoding, &bytes[mark..], SAVE_AS_UTF8);
    }
    let Some((label, offset)) = declaration(bytes) else {
        let help = "save the file as UTF-8, or name its encoding in a comment on the first line: `coding: cp1252`";
        return decode_as(UTF_8, bytes, help);
    };
    let bare = label.to_ascii_lowercase().replace(['-', '_'], "");
    // The Encoding Standard reads these as windows-1252, which differs from 0x80 to 0x9F.
    if ["latin", "latin1", "l1", "iso88591", "isolatin1"].contains(&bare.as_str()) {
        return Ok(encoding_rs::mem::decode_latin1(bytes));
    }
    let alias = ALIASES.iter().find(|&&(name, _)| name == bare).map(|&(_, label)| label);
    let labels = [alias.unwrap_or(&label), &label.replace('_', "-"), &bare];
    match labels.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes())) {
        Some(_) if bare.ends_with("ascii") => decode_as(UTF_8, bytes, SAVE_AS_UTF8),
        // The declaration was legible as ASCII, so one of UTF-16 is left over from before the file was converted.
        Some(encoding) => {
            decode_as(encoding.output_encoding(), bytes, "save the file in the encoding that it declares")
        }
        None => Err(Fault {
            text: String::from_utf8_lossy(bytes),
            offset: String::from_utf8_lossy(&bytes[..offset]).len(),
            message: format!("unknown encoding '{label}'"),
            help: "save the file as UTF-8, and remove the declaration",
        }),
    }
}

fn decode_as<'a>(encoding: &'static Encoding, bytes: &'a [u8], help: &'static str) -> Result<Cow<'a, str>, Fault<'a>> {
    let (text, is_malformed) = encoding.decode_without_bom_handling(bytes);
    if !is_malformed {
        return Ok(text);
    }
    // Null bytes say more about what the file is.
    let text = reject_nul(text)?;
    let mut valid = String::with_capacity(text.len() + 4);
    let _ = encoding.new_decoder_without_bom_handling().decode_to_string_without_replacement(bytes, &mut valid, true);
    let message = match bytes.get(valid.len()).filter(|_| encoding == UTF_8) {
        Some(byte) => format!("the byte 0x{byte:02X} is not valid UTF-8"),
        None => format!("the text here is not valid {}", encoding.name()),
    };
    Err(Fault { text, offset: valid.len(), message, help })
}

fn reject_nul(text: Cow<'_, str>) -> Result<Cow<'_, str>, Fault<'_>> {
    let Some(offset) = text.find('\0') else { return Ok(text) };
    let message = "the file has a null byte, so it is not text, or it is UTF-16 without a byte-order mark".to_owned();
    Err(Fault { text, offset, message, help: SAVE_AS_UTF8 })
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
        if let Some(at) = line.windows(7).position(|word| word == b"coding:" || word == b"coding=") {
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
    fn a_declaration_counts_only_in_a_leading_comment() {
        assert_eq!(last_line("coding=other\né".as_bytes()), "é");
        assert_eq!(last_line("x = 1\n# coding: latin-1\né".as_bytes()), "é");
        assert_eq!(last_line("#\n#\n# coding: latin-1\né".as_bytes()), "é");
    }

    #[test]
    fn failures_name_the_cause_and_the_place() {
        assert_eq!(failure(b"x = 1\r\n\r\ny = 'caf\xe9'"), "a.py:3:9: the byte 0xE9 is not valid UTF-8");
        assert_eq!(failure(b"# coding: klingon\n"), "a.py:1:11: unknown encoding 'klingon'");
        assert_eq!(failure(b"\xff\xfex\0\n\0\0\xd8"), "a.py:2:1: the text here is not valid UTF-16LE");
        assert!(failure(b"x\0=\0y\0").starts_with("a.py:1:2: the file has a null byte"));
        assert!(failure(b"\xff\xfe\0\0x\0\0\0").contains("UTF-32"));
    }
}
