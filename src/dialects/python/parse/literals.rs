//! The values of number, string and bytes literals.

use std::ops::Range;
use std::rc::Rc;

use dashu_int::IBig;

use super::builder::{Builder, Parsed, refuse};
use super::fstring::Pieces;
use super::lexer::opening_quote;
use super::token::Token;
use crate::dialects::python::tree::{Expr, ExprKind};
use crate::syntax::ast::Literal;
use crate::syntax::{Diagnostic, Span};

/// CPython's limit, which guards against the cost of converting from decimal.
const MAX_DECIMAL_DIGITS: usize = 4300;

/// One string token, taken apart.
pub struct Quoted {
    /// What stands between the quotes.
    pub body: Range<usize>,
    pub is_raw: bool,
    is_bytes: bool,
    is_formatted: bool,
}

impl Quoted {
    fn new(text: &str, span: Span) -> Self {
        let token = &text[span.range()];
        let quoted = token.trim_start_matches(|character: char| character.is_ascii_alphabetic());
        let prefix = &token[..token.len() - quoted.len()];
        let quote = opening_quote(quoted).len();
        Self {
            body: span.start as usize + prefix.len() + quote..span.end as usize - quote,
            is_raw: prefix.contains(['r', 'R']),
            is_bytes: prefix.contains(['b', 'B']),
            is_formatted: prefix.contains(['f', 'F']),
        }
    }
}

pub fn integer_literal(value: IBig) -> Literal {
    i64::try_from(&value).map_or_else(|_| Literal::BigInt(Rc::new(value)), Literal::Int)
}

impl Builder<'_> {
    pub fn number(&self, token: Token) -> Parsed<Expr> {
        let text = self.text[token.span.range()].replace('_', "").to_ascii_lowercase();
        let float = |digits: &str| digits.parse().expect("the lexer matched a float");
        let integer =
            |digits, radix| integer_literal(IBig::from_str_radix(digits, radix).expect("the lexer matched digits"));
        let literal = match text.split_at_checked(2) {
            Some(("0x", digits)) => integer(digits, 16),
            Some(("0o", digits)) => integer(digits, 8),
            Some(("0b", digits)) => integer(digits, 2),
            _ if text.ends_with('j') => Literal::Imaginary(float(&text[..text.len() - 1])),
            _ if text.contains(['.', 'e']) => Literal::Float(float(&text)),
            _ if text.starts_with('0') && text.bytes().any(|digit| digit != b'0') => {
                let message =
                    "leading zeros in decimal integer literals are not permitted; use an 0o prefix for octal integers";
                return refuse(message, token.span);
            }
            _ if text.len() > MAX_DECIMAL_DIGITS => {
                let message = format!(
                    "Exceeds the limit ({MAX_DECIMAL_DIGITS} digits) for integer string conversion: value has {} digits",
                    text.len()
                );
                return refuse(message, token.span);
            }
            _ => integer(&text, 10),
        };
        Ok(Expr::leaf(ExprKind::Literal(literal), token.span))
    }

    /// Joins adjacent string tokens.
    pub fn strings(&mut self, tokens: &[Token]) -> Parsed<Expr> {
        let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
        let is_bytes = Quoted::new(self.text, tokens[0].span).is_bytes;
        let mut is_formatted = false;
        let mut pieces = Pieces::new(span);
        for token in tokens {
            let quoted = Quoted::new(self.text, token.span);
            if quoted.is_bytes != is_bytes {
                return refuse("cannot mix bytes and nonbytes literals", span);
            } else if is_bytes && !self.text[quoted.body.clone()].is_ascii() {
                return refuse("bytes can only contain ASCII literal characters", token.span);
            } else if quoted.is_formatted {
                is_formatted = true;
                self.formatted(&quoted, &mut pieces)?;
            } else {
                self.unescape(quoted.body.clone(), &quoted, &mut pieces.text)?;
            }
        }
        if is_formatted {
            return self.interpolation(pieces);
        }
        let literal = if is_bytes {
            Literal::Bytes(pieces.text.chars().map(|character| character as u8).collect())
        } else {
            Literal::Str(pieces.text.into())
        };
        Ok(Expr::leaf(ExprKind::Literal(literal), span))
    }

    /// Appends what `range`, a part of `quoted`, stands for. A byte becomes the character with the same number.
    pub fn unescape(&mut self, range: Range<usize>, quoted: &Quoted, out: &mut String) -> Parsed<()> {
        let mut rest = &self.text[range.clone()];
        while !quoted.is_raw
            && let Some((plain, escape)) = rest.split_once('\\')
        {
            out.push_str(plain);
            let start = range.end - escape.len() - 1;
            let (length, code) = decode_escape(escape, quoted.is_bytes)
                .map_err(|problem| Diagnostic::syntax(problem, Span::new(start, start + 2)))?;
            match code.map(char::from_u32) {
                Some(Some(character)) => out.push(character),
                Some(None) => _ = self.unsupported("lone surrogates in strings", Span::new(start, start + 1 + length)),
                None => {}
            }
            rest = &escape[length..];
        }
        out.push_str(rest);
        Ok(())
    }
}

/// Reads the text after a backslash. Gives the number of bytes taken and the code point, if they stand for one.
fn decode_escape(escape: &str, is_bytes: bool) -> Result<(usize, Option<u32>), String> {
    let unicode_error = |problem: &str| format!("(unicode error) 'unicodeescape' codec can't decode bytes: {problem}");
    let hexadecimal = |digits: usize| {
        let field = escape.get(1..=digits).filter(|field| field.bytes().all(|digit| digit.is_ascii_hexdigit()));
        match field.and_then(|field| u32::from_str_radix(field, 16).ok()) {
            Some(code) if code <= char::MAX as u32 => Ok((digits + 1, Some(code))),
            Some(_) => Err(unicode_error("illegal Unicode character")),
            None if is_bytes => Err("(value error) invalid \\x escape".to_owned()),
            None => Err(unicode_error(&format!("truncated \\{}{} escape", &escape[..1], "X".repeat(digits)))),
        }
    };
    let character = match escape.bytes().next() {
        Some(b'\n') => return Ok((1, None)),
        Some(b'0'..=b'7') => {
            let digits = escape.bytes().take(3).take_while(|digit| (b'0'..=b'7').contains(digit));
            let (length, code) =
                digits.fold((0, 0), |(length, code), digit| (length + 1, code * 8 + u32::from(digit - b'0')));
            return Ok((length, Some(code)));
        }
        Some(b'x') => return hexadecimal(2),
        Some(b'u') if !is_bytes => return hexadecimal(4),
        Some(b'U') if !is_bytes => return hexadecimal(8),
        Some(b'N') if !is_bytes => {
            let braced = escape.strip_prefix("N{").and_then(|rest| rest.split_once('}'));
            let (name, _) = braced.ok_or_else(|| unicode_error("malformed \\N character escape"))?;
            let character =
                unicode_names2::character(name).ok_or_else(|| unicode_error("unknown Unicode character name"))?;
            return Ok((name.len() + "N{}".len(), Some(character.into())));
        }
        Some(same @ (b'\\' | b'\'' | b'"')) => same,
        Some(b'a') => 0x07,
        Some(b'b') => 0x08,
        Some(b'f') => 0x0c,
        Some(b'n') => b'\n',
        Some(b'r') => b'\r',
        Some(b't') => b'\t',
        Some(b'v') => 0x0b,
        _ => return Ok((0, Some(b'\\'.into()))),
    };
    Ok((1, Some(character.into())))
}
