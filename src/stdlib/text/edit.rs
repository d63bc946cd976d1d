//! Trimming and padding a text.

use rustc_hash::FxHashSet;

use super::{Text, argument_type, scratch};
use crate::model;
use crate::runtime::{Args, GcRef, Native, Outcome, Value, Vm, throw};

/// More characters to strip than this are put in a set.
const MAX_SEARCHED: usize = 128;

pub static METHODS: &[Native] = &[
    Native::method("strip", 0, 1, |vm, args| strip(vm, args, "strip", [true, true])).isolated(),
    Native::method("lstrip", 0, 1, |vm, args| strip(vm, args, "lstrip", [true, false])).isolated(),
    Native::method("rstrip", 0, 1, |vm, args| strip(vm, args, "rstrip", [false, true])).isolated(),
    Native::method("removeprefix", 1, 1, remove_prefix).isolated(),
    Native::method("removesuffix", 1, 1, remove_suffix).isolated(),
    Native::method("ljust", 1, 2, |vm, args| justify(vm, args, "ljust", |_, _| 0)).isolated(),
    Native::method("rjust", 1, 2, |vm, args| justify(vm, args, "rjust", |gap, _| gap)).isolated(),
    // An odd gap puts its extra character on the left only when the width is odd too.
    Native::method("center", 1, 2, |vm, args| justify(vm, args, "center", |gap, width| gap / 2 + (gap & width & 1)))
        .isolated(),
    Native::method("zfill", 1, 1, zfill).isolated(),
    Native::method("expandtabs", 0, 1, expand_tabs).with_keywords().isolated(),
];

#[inline(always)]
fn strip(vm: &mut Vm, args: Args, name: &str, sides: [bool; 2]) -> Outcome<Value> {
    let text = Text::receiver(vm, args[0])?;
    let Some(&given) = args.get(1).filter(|given| !given.is_none()) else {
        return trim(vm, text, sides, |character| !text.is_space(character));
    };
    if text.is_str() && given.unwrapped().as_str().is_none() {
        throw!(vm, TypeError, "{name} arg must be None or str");
    }
    let unwanted = text.operand(vm, given, "")?;
    let end = unwanted.bytes.len();
    if end > MAX_SEARCHED {
        let mut set = FxHashSet::default();
        match unwanted.wide() {
            Some(wide) => wide.chars().for_each(|character| _ = set.insert(character)),
            None => unwanted.bytes.iter().for_each(|&byte| _ = set.insert(byte.into())),
        }
        return trim(vm, text, sides, |character| !set.contains(&character));
    }
    trim(vm, text, sides, |character| unwanted.scan(0..end, |other| other == character) == end)
}

#[inline]
fn trim(vm: &mut Vm, text: Text, [left, right]: [bool; 2], is_kept: impl Fn(char) -> bool) -> Outcome<Value> {
    let end = text.bytes.len();
    let start = if left { text.scan(0..end, &is_kept) } else { 0 };
    text.part(vm, start..if right { text.scan_back(start..end, &is_kept) } else { end })
}

fn remove_prefix(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let text = Text::receiver(vm, args[0])?;
    let prefix = text.operand(vm, args[1], "removeprefix() argument must be str, not")?.bytes;
    text.part(vm, if text.bytes.starts_with(&prefix) { prefix.len() } else { 0 }..text.bytes.len())
}

fn remove_suffix(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let text = Text::receiver(vm, args[0])?;
    let suffix = text.operand(vm, args[1], "removesuffix() argument must be str, not")?.bytes;
    text.part(vm, 0..text.bytes.strip_suffix(&*suffix).unwrap_or(&text.bytes).len())
}

fn width(vm: &mut Vm, value: Value) -> Outcome<usize> {
    Ok(model::as_index(vm, value)?.max(0) as usize)
}

fn fill_character(vm: &mut Vm, text: Text, name: &str, value: Value) -> Outcome<GcRef<[u8]>> {
    match text.companion(value) {
        Some(fill) if fill.len() == 1 => Ok(fill.bytes),
        _ if !text.is_str() => {
            let found = argument_type(vm, value);
            throw!(vm, TypeError, "{name}() argument 2 must be a byte string of length 1, not {found}")
        }
        Some(_) => throw!(vm, TypeError, "The fill character must be exactly one character long"),
        None => {
            throw!(vm, TypeError, "The fill character must be a unicode character, not {}", model::type_name(vm, value))
        }
    }
}

/// `left_share` says how much of a gap goes on the left, given the gap and the width.
fn justify(vm: &mut Vm, args: Args, name: &str, left_share: fn(usize, usize) -> usize) -> Outcome<Value> {
    let (width, text) = (width(vm, args[1])?, Text::receiver(vm, args[0])?);
    let fill = args.get(2).map_or(Ok(b" "[..].into()), |&fill| fill_character(vm, text, name, fill))?;
    let (gap, fill) = (width.saturating_sub(text.len()), &*fill);
    let left = left_share(gap, width);
    let mut out = scratch(vm, gap.saturating_mul(fill.len()).saturating_add(text.bytes.len()))?;
    out.extend(fill.iter().copied().cycle().take(left * fill.len()));
    out.extend_from_slice(&text.bytes);
    out.extend(fill.iter().copied().cycle().take((gap - left) * fill.len()));
    text.make(vm, &out)
}

fn zfill(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (width, text) = (width(vm, args[1])?, Text::receiver(vm, args[0])?);
    let gap = width.saturating_sub(text.len());
    let (sign, digits) = text.bytes.split_at(matches!(*text.bytes, [b'+' | b'-', ..]).into());
    let mut out = scratch(vm, gap + text.bytes.len())?;
    out.extend_from_slice(sign);
    out.resize(sign.len() + gap, b'0');
    out.extend_from_slice(digits);
    text.make(vm, &out)
}

fn expand_tabs(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [_, size] = model::parse_args(vm, "expandtabs", args, ["", "tabsize"], 1)?;
    let (size, text) = (size.map_or(Ok(8), |size| width(vm, size))?, Text::receiver(vm, args[0])?);
    let (mut out, mut column) = (scratch(vm, text.bytes.len())?, 0);
    for &byte in &*text.bytes {
        if byte == b'\t' {
            let length = out.len() + if size == 0 { 0 } else { size - column % size };
            if length + text.bytes.len() > out.capacity() {
                vm.reserve_str(length + text.bytes.len())?;
                out.reserve(length + text.bytes.len() - out.len());
            }
            out.resize(length, b' ');
        } else {
            out.push(byte);
        }
        let continues_character = text.is_str() && byte & 0xC0 == 0x80;
        column = if matches!(byte, b'\t' | b'\n' | b'\r') { 0 } else { column + usize::from(!continues_character) };
    }
    text.make(vm, &out)
}
