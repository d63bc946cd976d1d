//! Pieces of lexical syntax that several languages spell the same way.

use crate::syntax::{Diagnostic, Span};

/// The offset at which a lexer starts: past a `#!` first line, if there is one.
pub fn start_of_code(text: &str) -> usize {
    if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 }
}

/// How much of `rest` belongs to the comment that `/*` opened at `opening`.
pub fn skip_block_comment(rest: &str, opening: Span) -> Result<usize, Diagnostic> {
    let end = rest.find("*/").ok_or_else(|| Diagnostic::incomplete("this comment is never closed", opening))?;
    Ok(end + "*/".len())
}

/// What the quoted literal at `span` stands for. `escapes` pairs each character that may follow a backslash with its
/// meaning.
pub fn unquote(text: &str, span: Span, escapes: &[(char, char)]) -> Result<String, Diagnostic> {
    let start = span.start as usize + 1;
    let mut characters = text[start..span.end as usize - 1].char_indices();
    let mut content = String::new();
    while let Some((at, character)) = characters.next() {
        if character != '\\' {
            content.push(character);
            continue;
        }
        let letter = characters.next().map_or('\\', |(_, letter)| letter);
        let Some(&(_, meaning)) = escapes.iter().find(|&&(known, _)| known == letter) else {
            let known: Vec<_> = escapes.iter().map(|(known, _)| format!("\\{known}")).collect();
            let place = Span::new(start + at, start + characters.offset());
            return Err(Diagnostic::syntax(format!("unknown escape '\\{letter}'"), place)
                .with_help(format!("the escapes are {}", known.join(" "))));
        };
        content.push(meaning);
    }
    Ok(content)
}
