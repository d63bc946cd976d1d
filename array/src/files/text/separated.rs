//! A run of numbers with a separator between them: `fromstring` and `fromfile`, given `sep`.

use super::{Table, is_space, numbers, quoted, trim};
use crate::error::bail;
use crate::{Array, Context, DType, Result};

/// Up to `count` items, and the number of bytes that they took. Any whitespace may surround a separator.
pub fn read_separated(
    cx: &mut dyn Context,
    text: &str,
    separator: &str,
    dtype: DType,
    count: Option<usize>,
) -> Result<(Array, usize)> {
    let (mark, mut table, mut len) = (trim(separator), Table::new(dtype, 1)?, 0);
    let mut rest = text.trim_start_matches(is_space);
    while !rest.is_empty() && count != Some(len) {
        let is_end =
            |&(at, character): &(usize, char)| is_space(character) || !mark.is_empty() && rest[at..].starts_with(mark);
        let (field, after) = rest.split_at(rest.char_indices().find(is_end).map_or(rest.len(), |(at, _)| at));
        let item = match dtype {
            DType::Bool => field.parse().ok().map(|value: f64| (value != 0.0).into()),
            // Unlike `loadtxt`, these wrap.
            _ if dtype.is_integer() => numbers::strict(field, DType::of(dtype.kind(), 8).unwrap_or(dtype))
                .map(|wide| wide.cast_quietly(dtype).0),
            _ => numbers::strict(field, dtype),
        };
        let Some(item) = item else { return unmatched(text, rest, &format!("a number for {dtype}")) };
        table.push(cx, item)?;
        len += 1;
        rest = after.trim_start_matches(is_space);
        match rest.strip_prefix(mark) {
            Some(after) => rest = after.trim_start_matches(is_space),
            None if rest.is_empty() || count == Some(len) => {}
            None => return unmatched(text, rest, &format!("the separator {}", quoted(separator))),
        }
    }
    Ok((table.finish(cx, len, 1)?, text.len() - rest.len()))
}

fn unmatched<T>(text: &str, rest: &str, wanted: &str) -> Result<T> {
    let line = 1 + text[..text.len() - rest.len()].matches('\n').count();
    bail!(
        Value,
        "string or file could not be read to its end due to unmatched data: expected {wanted} at line {line}, before {}",
        quoted(rest.lines().next().unwrap_or(rest))
    )
}
