//! Turns a failure of a LALRPOP parser into a diagnostic.

use lalrpop_util::ParseError;

use crate::syntax::{Diagnostic, Span};

/// Past this many, a list of what could have come next no longer helps.
const MAX_LISTED: usize = 4;
const MAX_QUOTED_CHARS: usize = 30;

/// Describes `error`, whose locations are byte offsets into `text`. Running out of input is `Incomplete`.
pub fn parse_error<Token>(error: ParseError<usize, Token, Diagnostic>, text: &str) -> Diagnostic {
    match error {
        ParseError::User { error } => error,
        ParseError::UnrecognizedEof { location, expected } => {
            Diagnostic::incomplete(unexpected("end of input", &expected), Span::new(location, location))
        }
        ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
            Diagnostic::syntax(unexpected(&quote(&text[start..end]), &expected), Span::new(start, end))
        }
        ParseError::ExtraToken { token: (start, _, end) } => {
            Diagnostic::syntax(unexpected(&quote(&text[start..end]), &[]), Span::new(start, end))
        }
        ParseError::InvalidToken { location } => Diagnostic::syntax("invalid token", Span::new(location, location)),
    }
}

fn quote(token: &str) -> String {
    let first_line = token.lines().next().unwrap_or("");
    if first_line.trim().is_empty() {
        return "end of line".into();
    }
    format!("'{}'", first_line.chars().take(MAX_QUOTED_CHARS).collect::<String>())
}

/// `expected` holds terminals as the grammar spells them: `"("` in quotes, or a bare class such as `Name`.
fn unexpected(found: &str, expected: &[String]) -> String {
    let choices: Vec<String> = expected
        .iter()
        .map(|terminal| match terminal.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(literal) => format!("'{literal}'"),
            None => terminal.to_lowercase().replace('_', " "),
        })
        .collect();
    match choices.as_slice() {
        [only] => format!("unexpected {found}; expected {only}"),
        [rest @ .., last] if choices.len() <= MAX_LISTED => {
            format!("unexpected {found}; expected {} or {last}", rest.join(", "))
        }
        _ => format!("unexpected {found}"),
    }
}
