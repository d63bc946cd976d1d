//! `repr`, `str` and `format`.

use std::fmt::Write;

use unicode_general_category::{GeneralCategory, get_general_category};

use super::special::{Special, call_special, invoke, overridden};
use super::types::subclass_of;
use super::{class_of, number, type_name};
use crate::runtime::{Marker, Outcome, Tag, Value, View, Vm, throw};

const IN_REPR: &str = " while getting the repr of an object";
/// Enough for any number but a big integer, and the punctuation after it.
const SHORT_TEXT: usize = 64;

pub fn str(vm: &mut Vm, value: Value) -> Outcome<String> {
    if let Some(text) = value.as_str() {
        return copy(vm, text.as_str());
    }
    if !matches!(value.tag(), Tag::Instance | Tag::Object | Tag::Array)
        && !value.tag().has_dtype()
        && subclass_of(value).is_none()
    {
        return repr(vm, value);
    }
    let class = class_of(vm, value);
    let method = overridden(vm, class, Special::Str).or_else(|| overridden(vm, class, Special::Repr));
    let Some(method) = method else { return repr(vm, value) };
    let text = vm.recurse(" while getting the str of an object", |vm| invoke(vm, method, value, &[]))?;
    returned_text(vm, &text.unwrapped(), "__str__").and_then(|text| copy(vm, text))
}

fn copy(vm: &mut Vm, text: &str) -> Outcome<String> {
    vm.reserve_scratch(text.len())?;
    with_room_to_use(vm, text.into())
}

/// Callers put the text in a longer one, and that in a string, which they need not check.
fn with_room_to_use(vm: &mut Vm, text: String) -> Outcome<String> {
    vm.reserve_scratch(3 * text.len()).map(|()| text)
}

pub fn repr(vm: &mut Vm, value: Value) -> Outcome<String> {
    number::repr(vm, value).unwrap_or_else(|| {
        let mut out = String::new();
        write_repr(vm, &mut out, value).and_then(|()| with_room_to_use(vm, out))
    })
}

/// `format(value, spec)`.
pub fn format(vm: &mut Vm, value: Value, spec: &str) -> Outcome<String> {
    if let Some(text) = super::format::builtin(vm, value, spec) {
        return text;
    }
    if spec.is_empty()
        && !matches!(value.tag(), Tag::Instance | Tag::Object)
        && !value.tag().has_dtype()
        && subclass_of(value).is_none()
    {
        return str(vm, value);
    }
    let spec = vm.str_value(spec);
    let text = call_special(vm, value, Special::Format, &[spec])?.map_or(Value::NONE, Value::unwrapped);
    match text.as_str() {
        Some(text) => copy(vm, text.as_str()),
        None => throw!(vm, TypeError, "__format__ must return a str, not {}", type_name(vm, text)),
    }
}

fn returned_text<'a>(vm: &mut Vm, text: &'a Value, method: &str) -> Outcome<&'a str> {
    match text.text() {
        Some(text) => Ok(text),
        None => throw!(vm, TypeError, "{method} returned non-string (type {})", type_name(vm, *text)),
    }
}

fn write_repr(vm: &mut Vm, out: &mut String, value: Value) -> Outcome<()> {
    vm.grow_text(out, SHORT_TEXT)?;
    if subclass_of(value).is_some() || !write_builtin(vm, out, value)? {
        let text = vm.recurse(IN_REPR, |vm| call_special(vm, value, Special::Repr, &[]))?;
        match text.map(Value::unwrapped) {
            Some(text) => {
                let text = returned_text(vm, &text, "__repr__")?;
                vm.grow_text(out, text.len() + SHORT_TEXT)?;
                out.push_str(text);
            }
            None => _ = write!(out, "<{} object>", type_name(vm, value)),
        }
    }
    vm.check_interrupt()
}

/// Returns whether the value is of a type that is written here rather than by its `__repr__`.
pub(super) fn write_builtin(vm: &mut Vm, out: &mut String, value: Value) -> Outcome<bool> {
    match value.view() {
        View::None => out.push_str("None"),
        View::Marker(Marker::NotImplemented) => out.push_str("NotImplemented"),
        View::Marker(Marker::Ellipsis) => out.push_str("Ellipsis"),
        View::Str(text) => write_quoted(vm, out, text.as_str())?,
        View::List(list) => write_items(vm, out, value, ["[", "]"], list.iter(), write_repr)?,
        View::Tuple(tuple) => {
            let brackets = ["(", if tuple.len() == 1 { ",)" } else { ")" }];
            write_items(vm, out, value, brackets, tuple.items().iter().copied(), write_repr)?;
        }
        View::Dict(dict) => write_items(vm, out, value, ["{", "}"], dict.iter(), |vm, out, (key, value)| {
            write_repr(vm, out, key)?;
            out.push_str(": ");
            write_repr(vm, out, value)
        })?,
        View::Range(range) => {
            let parts = [range.start, range.stop].into_iter().chain(Some(range.step).filter(|step| !step.is(1.into())));
            write_items(vm, out, value, ["range(", ")"], parts, write_repr)?;
        }
        _ => return Ok(number::write_repr(vm, out, value).transpose()?.is_some()),
    }
    Ok(true)
}

fn write_items<Item>(
    vm: &mut Vm,
    out: &mut String,
    container: Value,
    [open, close]: [&str; 2],
    items: impl Iterator<Item = Item>,
    write: impl Fn(&mut Vm, &mut String, Item) -> Outcome<()>,
) -> Outcome<()> {
    out.push_str(open);
    let written = unless_printing(vm, container, |vm| {
        items.enumerate().try_for_each(|(index, item)| {
            out.push_str(if index == 0 { "" } else { ", " });
            write(vm, out, item)
        })
    })?;
    vm.grow_text(out, SHORT_TEXT)?;
    out.extend(if written.is_some() { ["", close] } else { ["...", close.trim_start_matches(',')] });
    Ok(())
}

/// Runs `body`, or gives `None` if the container has been met within itself.
fn unless_printing<T>(vm: &mut Vm, container: Value, body: impl FnOnce(&mut Vm) -> Outcome<T>) -> Outcome<Option<T>> {
    let state = vm.extension::<super::State>();
    if !state.printing.borrow_mut().enter(container) {
        return Ok(None);
    }
    let result = vm.recurse(IN_REPR, body);
    state.printing.borrow_mut().leave(container);
    result.map(Some)
}

/// The text of a container, or `placeholder` where it turns up within itself.
pub fn guard_cycle(
    vm: &mut Vm,
    container: Value,
    placeholder: &str,
    describe: impl FnOnce(&mut Vm) -> Outcome<String>,
) -> Outcome<String> {
    Ok(unless_printing(vm, container, describe)?.unwrap_or_else(|| placeholder.into()))
}

/// Whether `repr` shows the character as it is.
pub fn is_printable(character: char) -> bool {
    use GeneralCategory::*;
    if character.is_ascii() {
        return !character.is_ascii_control();
    }
    !matches!(
        get_general_category(character),
        Control | Format | Surrogate | PrivateUse | Unassigned | LineSeparator | ParagraphSeparator | SpaceSeparator
    )
}

/// The `repr` of a string.
pub fn quote(text: &str) -> String {
    let (mut out, mark) = (String::with_capacity(text.len() + 2), quotation_mark(text));
    out.push(mark);
    write_escaped(&mut out, text, mark);
    out.push(mark);
    out
}

/// As [`quote`], within the limits.
fn write_quoted(vm: &mut Vm, out: &mut String, mut text: &str) -> Outcome<()> {
    const PIECE: usize = 16 << 10;
    const LONGEST_ESCAPE_PER_BYTE: usize = 4;
    let mark = quotation_mark(text);
    out.push(mark);
    while !text.is_empty() {
        let piece;
        (piece, text) = text.split_at(text.floor_char_boundary(PIECE));
        vm.check_interrupt()?;
        vm.grow_text(out, piece.len() * LONGEST_ESCAPE_PER_BYTE + SHORT_TEXT)?;
        write_escaped(out, piece, mark);
    }
    out.push(mark);
    Ok(())
}

fn quotation_mark(text: &str) -> char {
    if text.contains('\'') && !text.contains('"') { '"' } else { '\'' }
}

fn write_escaped(out: &mut String, text: &str, mark: char) {
    for character in text.chars() {
        match (character, u32::from(character)) {
            ('\n', _) => out.push_str("\\n"),
            ('\r', _) => out.push_str("\\r"),
            ('\t', _) => out.push_str("\\t"),
            _ if character == mark || character == '\\' => out.extend(['\\', character]),
            _ if is_printable(character) => out.push(character),
            (_, code @ ..0x100) => _ = write!(out, "\\x{code:02x}"),
            (_, code @ ..0x10000) => _ = write!(out, "\\u{code:04x}"),
            (_, code) => _ = write!(out, "\\U{code:08x}"),
        }
    }
}
