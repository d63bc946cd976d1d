//! Finding, counting and replacing one text within another.

use std::ops::Range;

use memchr::memmem;

use super::{Scratch, Text, limit, scratch};
use crate::model;
use crate::runtime::{Args, GcRef, Native, NativeFn, Outcome, Value, Vm, throw};

/// A method that takes what to look for and optional bounds. [`Window::of`] counts them, in CPython's words.
const fn windowed(name: &'static str, call: NativeFn) -> Native {
    Native::method(name, 0, Native::ANY_NUMBER, call).isolated()
}

pub static METHODS: &[Native] = &[
    windowed("find", |vm, args| Ok(locate(vm, args, "find", find)?.unwrap_or(-1).into())),
    windowed("rfind", |vm, args| Ok(locate(vm, args, "rfind", rfind)?.unwrap_or(-1).into())),
    windowed("index", |vm, args| index(vm, args, "index", find)),
    windowed("rindex", |vm, args| index(vm, args, "rindex", rfind)),
    windowed("count", count),
    windowed("startswith", |vm, args| has_affix(vm, args, "startswith", <[u8]>::starts_with)),
    windowed("endswith", |vm, args| has_affix(vm, args, "endswith", <[u8]>::ends_with)),
    Native::method("replace", 2, 3, replace).isolated(),
];

#[inline]
pub(super) fn find(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    match *needle {
        [byte] if haystack.len() < 16 => haystack.iter().position(|&other| other == byte),
        [byte] => memchr::memchr(byte, haystack),
        _ => memmem::find(haystack, needle),
    }
}

#[inline]
pub(super) fn rfind(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    if let [byte] = *needle { memchr::memrchr(byte, haystack) } else { memmem::rfind(haystack, needle) }
}

/// Visits the offsets of up to `limit` occurrences of a needle that is not empty, none overlapping the one before.
#[inline]
pub(super) fn each_match(
    haystack: &[u8],
    needle: &[u8],
    limit: usize,
    visit: impl FnMut(usize) -> Outcome<()>,
) -> Outcome<()> {
    match *needle {
        [byte] => memchr::memchr_iter(byte, haystack).take(limit).try_for_each(visit),
        _ => memmem::find_iter(haystack, needle).take(limit).try_for_each(visit),
    }
}

#[inline]
fn count_matches(haystack: &[u8], needle: &[u8]) -> usize {
    match *needle {
        [byte] => memchr::memchr_iter(byte, haystack).count(),
        _ => memmem::find_iter(haystack, needle).count(),
    }
}

/// The part of the receiver that the optional `start` and `end` arguments select.
struct Window {
    text: Text,
    /// The index of its first character.
    first: usize,
    /// `None` if it starts after it ends, so that not even an empty text is found in it.
    range: Option<Range<usize>>,
}

impl Window {
    #[inline(always)]
    fn of(vm: &mut Vm, args: Args, name: &str) -> Outcome<Self> {
        if args.len() != 2 {
            return Self::bounded(vm, args, name);
        }
        let text = Text::receiver(vm, args[0])?;
        Ok(Self { text, first: 0, range: Some(0..text.bytes.len()) })
    }

    fn bounded(vm: &mut Vm, args: Args, name: &str) -> Outcome<Self> {
        match args.len() - 1 {
            0 => throw!(vm, TypeError, "{name}() takes at least 1 argument (0 given)"),
            given @ 4.. => throw!(vm, TypeError, "{name}() takes at most 3 arguments ({given} given)"),
            _ => {}
        }
        let start = model::slice_bound(vm, args[2])?.unwrap_or(0);
        let end = model::slice_bound(vm, args.get(3).copied().unwrap_or(Value::NONE))?.unwrap_or(i64::MAX);
        let text = Text::receiver(vm, args[0])?;
        let resolve = |bound: i64| if bound < 0 { (bound + text.len() as i64).max(0) } else { bound } as usize;
        let (first, end) = (resolve(start), resolve(end).min(text.len()));
        Ok(Self { text, first, range: (first <= end).then(|| text.offset_of(vm, first)..text.offset_of(vm, end)) })
    }

    /// What to look for. In bytes it may be given as a number.
    #[inline(always)]
    fn needle(&self, vm: &mut Vm, value: Value) -> Outcome<GcRef<[u8]>> {
        static EVERY_BYTE: [u8; 256] = {
            let (mut bytes, mut byte) = ([0; 256], 0);
            while byte < 256 {
                bytes[byte] = byte as u8;
                byte += 1;
            }
            bytes
        };
        if self.text.is_str() || self.text.companion(value).is_some() {
            return Ok(self.text.operand(vm, value, "must be str, not")?.bytes);
        }
        let Some(number) = model::try_integer(vm, value)? else {
            let found = model::type_name(vm, value);
            throw!(vm, TypeError, "argument should be integer or bytes-like object, not '{found}'");
        };
        let byte = crate::stdlib::types::bytes::to_byte(vm, number)?;
        Ok(std::slice::from_ref(&EVERY_BYTE[usize::from(byte)]).into())
    }
}

#[inline(always)]
fn locate(vm: &mut Vm, args: Args, name: &str, search: impl Fn(&[u8], &[u8]) -> Option<usize>) -> Outcome<Option<i64>> {
    let window = Window::of(vm, args, name)?;
    let needle = &*window.needle(vm, args[1])?;
    let Window { text, first, range: Some(range) } = window else { return Ok(None) };
    let found = search(&text.bytes[range.clone()], needle);
    Ok(found.map(|offset| (first + text.count(range.start..range.start + offset)) as i64))
}

#[inline(always)]
fn index(vm: &mut Vm, args: Args, name: &str, search: impl Fn(&[u8], &[u8]) -> Option<usize>) -> Outcome<Value> {
    match locate(vm, args, name, search)? {
        Some(index) => Ok(index.into()),
        None if args[0].as_str().is_some() => throw!(vm, ValueError, "substring not found"),
        None => throw!(vm, ValueError, "subsection not found"),
    }
}

fn count(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let window = Window::of(vm, args, "count")?;
    let needle = &*window.needle(vm, args[1])?;
    Ok(Value::int(match window.range {
        None => 0,
        Some(range) if needle.is_empty() => window.text.count(range) + 1,
        Some(range) => count_matches(&window.text.bytes[range], needle),
    } as i64))
}

#[inline(always)]
fn has_affix(vm: &mut Vm, args: Args, name: &str, test: impl Fn(&[u8], &[u8]) -> bool) -> Outcome<Value> {
    let Window { text, range, .. } = Window::of(vm, args, name)?;
    let matches = |affix: Text| range.clone().is_some_and(|range| test(&text.bytes[range], &affix.bytes));
    if let Some(affix) = text.companion(args[1]) {
        return Ok(matches(affix).into());
    }
    let Some(choices) = args[1].unwrapped().as_tuple() else {
        let (wanted, found) = (if text.is_str() { "str" } else { "bytes" }, model::type_name(vm, args[1]));
        throw!(vm, TypeError, "{name} first arg must be {wanted} or a tuple of {wanted}, not {found}");
    };
    for &choice in choices.items() {
        vm.check_interrupt()?;
        let complain = |vm| text.operand(vm, choice, &format!("tuple for {name} must only contain str, not"));
        if matches(text.companion(choice).map_or_else(|| complain(vm), Ok)?) {
            return Ok(Value::TRUE);
        }
    }
    Ok(Value::FALSE)
}

fn replace(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let limit = limit(vm, args.get(3).copied())?;
    let text = Text::receiver(vm, args[0])?;
    let old = &*text.operand(vm, args[1], "replace() argument 1 must be str, not")?.bytes;
    let new = &*text.operand(vm, args[2], "replace() argument 2 must be str, not")?.bytes;
    if let (&[old], &[new], usize::MAX) = (old, new, limit) {
        vm.reserve_scratch(text.bytes.len())?;
        let mut out = Scratch::from_slice(&text.bytes);
        out.iter_mut().for_each(|byte| *byte = if *byte == old { new } else { *byte });
        return text.make(vm, &out);
    }
    let count = limit.min(if old.is_empty() { text.len() + 1 } else { count_matches(&text.bytes, old) });
    if count == 0 {
        return text.part(vm, 0..text.bytes.len());
    }
    let mut out = scratch(vm, (text.bytes.len() - count * old.len()).saturating_add(count.saturating_mul(new.len())))?;
    let mut copied = 0;
    let mut replace_at = |offset: usize| {
        out.extend_from_slice(&text.bytes[copied..offset]);
        out.extend_from_slice(new);
        copied = offset + old.len();
        Ok(())
    };
    if old.is_empty() {
        std::iter::successors(Some(0), |&offset| Some(text.step(offset))).take(count).try_for_each(&mut replace_at)?;
    } else {
        each_match(&text.bytes, old, count, &mut replace_at)?;
    }
    out.extend_from_slice(&text.bytes[copied..]);
    text.make(vm, &out)
}
