//! Taking a text apart, and joining parts together.

use std::ops::Range;

use super::search::{each_match, find, rfind};
use super::{Text, limit, scratch, unicode};
use crate::model;
use crate::runtime::{Args, Gc, GcRef, List, Native, Outcome, Value, View, Vm, throw};

pub static METHODS: &[Native] = &[
    Native::method("split", 0, 2, split).with_keywords().isolated(),
    Native::method("rsplit", 0, 2, rsplit).with_keywords().isolated(),
    Native::method("splitlines", 0, 1, splitlines).with_keywords().isolated(),
    Native::method("partition", 1, 1, |vm, args| partition(vm, args, false)).isolated(),
    Native::method("rpartition", 1, 1, |vm, args| partition(vm, args, true)).isolated(),
    Native::method("join", 1, 1, join),
];

#[inline]
fn push_part(vm: &mut Vm, parts: Gc<List>, text: Text, range: Range<usize>) -> Outcome<()> {
    vm.check_interrupt()?;
    let part = text.part(vm, range)?;
    parts.push(vm, part)
}

fn separator(vm: &mut Vm, text: Text, value: Value, complaint: &str) -> Outcome<GcRef<[u8]>> {
    match text.operand(vm, value, complaint)?.bytes {
        separator if separator.is_empty() => throw!(vm, ValueError, "empty separator"),
        separator => Ok(separator),
    }
}

/// `None` stands for white space.
type Separator = Option<GcRef<[u8]>>;

/// The text, the separator, and the most splits to make.
#[inline]
fn split_arguments(vm: &mut Vm, name: &str, args: Args) -> Outcome<(Text, Separator, usize)> {
    let [_, given, most] = model::parse_args(vm, name, args, ["", "sep", "maxsplit"], 1)?;
    let (most, text) = (limit(vm, most)?, Text::receiver(vm, args[0])?);
    let given = given.filter(|given| !given.is_none());
    Ok((text, given.map(|given| separator(vm, text, given, "must be str or None, not")).transpose()?, most))
}

fn split(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (text, separator, most) = split_arguments(vm, "split", args)?;
    let (parts, end, mut start) = (vm.empty_list(), text.bytes.len(), 0);
    if let Some(separator) = separator {
        each_match(&text.bytes, &separator, most, |offset| {
            push_part(vm, parts, text, std::mem::replace(&mut start, offset + separator.len())..offset)
        })?;
        push_part(vm, parts, text, start..end)?;
        return Ok(parts.into());
    }
    loop {
        start = text.scan(start..end, |character| !text.is_space(character));
        if start == end {
            return Ok(parts.into());
        }
        let stop = if parts.len() == most { end } else { text.scan(start..end, |character| text.is_space(character)) };
        push_part(vm, parts, text, start..stop)?;
        start = stop;
    }
}

fn rsplit(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (text, separator, most) = split_arguments(vm, "rsplit", args)?;
    let (parts, mut end) = (vm.empty_list(), text.bytes.len());
    if let Some(separator) = separator {
        while parts.len() < most
            && let Some(offset) = rfind(&text.bytes[..end], &separator)
        {
            push_part(vm, parts, text, offset + separator.len()..end)?;
            end = offset;
        }
        push_part(vm, parts, text, 0..end)?;
    } else {
        while let stop @ 1.. = text.scan_back(0..end, |character| !text.is_space(character)) {
            end = if parts.len() == most { 0 } else { text.scan_back(0..stop, |character| text.is_space(character)) };
            push_part(vm, parts, text, end..stop)?;
        }
    }
    parts.reverse();
    Ok(parts.into())
}

fn splitlines(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [_, keeps_ends] = model::parse_args(vm, "splitlines", args, ["", "keepends"], 1)?;
    let keeps_ends = keeps_ends.map_or(Ok(0), |flag| model::as_index(vm, flag))? != 0;
    let text = Text::receiver(vm, args[0])?;
    let breaks = |character| matches!(character, '\n' | '\r') || (unicode::is_line_break(character) && text.is_str());
    let (lines, end, mut start) = (vm.empty_list(), text.bytes.len(), 0);
    while start < end {
        let stop = text.scan(start..end, breaks);
        let next = if text.bytes[stop..].starts_with(b"\r\n") { stop + 2 } else { text.step(stop).min(end) };
        push_part(vm, lines, text, start..if keeps_ends { next } else { stop })?;
        start = next;
    }
    Ok(lines.into())
}

fn partition(vm: &mut Vm, args: Args, is_reversed: bool) -> Outcome<Value> {
    let text = Text::receiver(vm, args[0])?;
    let (separator, end) = (separator(vm, text, args[1], "must be str, not")?, text.bytes.len());
    let found = if is_reversed { rfind(&text.bytes, &separator) } else { find(&text.bytes, &separator) };
    let missing = if is_reversed { (0, 0) } else { (end, end) };
    let (start, stop) = found.map_or(missing, |offset| (offset, offset + separator.len()));
    let parts = [text.part(vm, 0..start)?, text.part(vm, start..stop)?, text.part(vm, stop..end)?];
    Ok(vm.new_tuple(&parts).into())
}

fn join(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let list = match args[1].view() {
        View::Tuple(tuple) => return join_all(vm, args[0], tuple.items().iter().copied()),
        View::List(list) => list,
        _ if model::is_iterable(vm, args[1]) => vm.collect_list(args[1])?,
        _ => throw!(vm, TypeError, "can only join an iterable"),
    };
    join_all(vm, args[0], list.iter())
}

fn join_all(vm: &mut Vm, receiver: Value, items: impl Iterator<Item = Value> + Clone) -> Outcome<Value> {
    let glue = Text::receiver(vm, receiver)?;
    let mut size = 0;
    for (index, item) in items.clone().enumerate() {
        let Some(part) = glue.companion(item) else {
            let wanted = if glue.is_str() { "str instance" } else { "a bytes-like object" };
            throw!(vm, TypeError, "sequence item {index}: expected {wanted}, {} found", model::type_name(vm, item));
        };
        size += part.bytes.len() + glue.bytes.len();
    }
    let mut out = scratch(vm, size)?;
    out.resize(size, 0);
    let mut rest = &mut out[..];
    let mut put = |bytes: &[u8]| {
        let place = rest.split_off_mut(..bytes.len()).expect("the parts have been measured");
        // Most parts and separators are this short, and a call to copy them would cost more than the copy.
        match *bytes {
            [] => {}
            [byte] => place[0] = byte,
            _ => place.copy_from_slice(bytes),
        }
    };
    for part in items.filter_map(Text::of) {
        put(&part.bytes);
        put(&glue.bytes);
    }
    glue.make(vm, &out[..size.saturating_sub(glue.bytes.len())])
}
