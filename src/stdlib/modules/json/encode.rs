//! Writes values as JSON.

use std::fmt::Write;

use super::{flag, setting};
use crate::model::{self, Ancestors, number};
use crate::runtime::{Args, Dict, Gc, Outcome, Tag, Value, View, Vm, throw};
use crate::stdlib::text::{append, str_argument};

/// `_encode(encoder, value)`
pub fn encode(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let coder = args[0];
    let mut text = |name| setting(vm, coder, name).and_then(|value| str_argument(vm, value, name)).map(String::from);
    let (item_separator, key_separator) = (text("item_separator")?, text("key_separator")?);
    let indent = setting(vm, coder, "indent")?;
    let mut encoder = Encoder {
        coder,
        item_separator,
        key_separator,
        indent: match indent.view() {
            View::None => None,
            View::Str(text) => Some(text.as_str().into()),
            _ => {
                let width = model::as_index(vm, indent)?.max(0) as usize;
                vm.reserve_str(width).map(|()| Some(" ".repeat(width)))?
            }
        },
        skips_keys: flag(vm, coder, "skipkeys")?,
        is_ascii: flag(vm, coder, "ensure_ascii")?,
        allows_nan: flag(vm, coder, "allow_nan")?,
        sorts_keys: flag(vm, coder, "sort_keys")?,
        open: flag(vm, coder, "check_circular")?.then(Ancestors::default),
        level: 0,
        out: String::new(),
    };
    encoder.value(vm, args[1])?;
    vm.checked_str(&encoder.out)
}

struct Encoder {
    coder: Value,
    item_separator: String,
    key_separator: String,
    indent: Option<String>,
    skips_keys: bool,
    is_ascii: bool,
    allows_nan: bool,
    sorts_keys: bool,
    /// The containers that are being written, if cycles are checked for.
    open: Option<Ancestors>,
    level: usize,
    out: String,
}

fn is_scalar(value: Value) -> bool {
    matches!(value.tag(), Tag::None | Tag::Bool | Tag::Int | Tag::BigInt | Tag::Float)
}

impl Encoder {
    fn value(&mut self, vm: &mut Vm, value: Value) -> Outcome<()> {
        if let Some(string) = value.as_str() {
            return self.string(vm, string.as_str());
        } else if is_scalar(value) {
            return self.scalar(vm, value);
        }
        if self.open.as_mut().is_some_and(|open| !open.enter(value)) {
            throw!(vm, ValueError, "Circular reference detected");
        }
        vm.recurse(" while encoding a JSON object", |vm| match value.view() {
            View::List(list) => self.container(vm, ['[', ']'], list.iter(), Self::value),
            View::Tuple(tuple) => self.container(vm, ['[', ']'], tuple.items().iter().copied(), Self::value),
            View::Dict(dict) => self.object(vm, dict),
            _ if let Some(dict) = model::namespace_as_dict(vm, value)? => self.object(vm, dict),
            _ => model::call_method(vm, self.coder, "default", &[value])
                .and_then(|substitute| self.value(vm, substitute)),
        })?;
        self.open.iter_mut().for_each(|open| open.leave(value));
        Ok(())
    }

    fn scalar(&mut self, vm: &mut Vm, value: Value) -> Outcome<()> {
        let word = match value.view() {
            View::None => "null",
            View::Bool(true) => "true",
            View::Bool(false) => "false",
            View::Float(float) if !float.is_finite() && !self.allows_nan => {
                let shown =
                    if self.indent.is_some() { format!(": {}", model::repr(vm, value)?) } else { String::new() };
                throw!(vm, ValueError, "Out of range float values are not JSON compliant{shown}")
            }
            View::Float(float) if float.is_nan() => "NaN",
            View::Float(f64::INFINITY) => "Infinity",
            View::Float(f64::NEG_INFINITY) => "-Infinity",
            _ => return number::write_repr(vm, &mut self.out, value).unwrap_or(Ok(())),
        };
        append(vm, &mut self.out, word)
    }

    fn string(&mut self, vm: &mut Vm, mut text: &str) -> Outcome<()> {
        self.out.push('"');
        let is_special = |byte| matches!(byte, ..b' ' | b'"' | b'\\') || (byte > b'~' && self.is_ascii);
        while let Some(offset) = text.bytes().position(is_special) {
            append(vm, &mut self.out, &text[..offset])?;
            let mut rest = text[offset..].chars();
            match rest.next().unwrap_or_default() {
                '\x08' => self.out.push_str("\\b"),
                '\x0c' => self.out.push_str("\\f"),
                short @ ('"' | '\\' | '\n' | '\r' | '\t') => self.out.extend(short.escape_default()),
                other => other.encode_utf16(&mut [0; 2]).iter().for_each(|unit| _ = write!(self.out, "\\u{unit:04x}")),
            }
            text = rest.as_str();
        }
        append(vm, &mut self.out, text)?;
        append(vm, &mut self.out, "\"")
    }

    fn object(&mut self, vm: &mut Vm, dict: Gc<Dict>) -> Outcome<()> {
        if !self.sorts_keys {
            return self.members(vm, dict.iter());
        }
        let pairs = vm.empty_list();
        for (key, value) in dict.iter() {
            let pair = vm.new_tuple(&[key, value]);
            pairs.push(vm, pair.into())?;
        }
        model::call_method(vm, pairs.into(), "sort", &[])?;
        self.members(vm, pairs.iter().filter_map(Value::as_tuple).map(|pair| (pair.items()[0], pair.items()[1])))
    }

    fn members(&mut self, vm: &mut Vm, pairs: impl Iterator<Item = (Value, Value)>) -> Outcome<()> {
        let skips_keys = self.skips_keys;
        let kept = pairs.filter(|&(key, _)| !skips_keys || key.tag() == Tag::Str || is_scalar(key));
        self.container(vm, ['{', '}'], kept, |encoder, vm, (key, value)| {
            if let Some(string) = key.as_str() {
                encoder.string(vm, string.as_str())?;
            } else if is_scalar(key) {
                encoder.out.push('"');
                encoder.scalar(vm, key)?;
                encoder.out.push('"');
            } else {
                throw!(vm, TypeError, "keys must be str, int, float, bool or None, not {}", model::type_name(vm, key));
            }
            append(vm, &mut encoder.out, &encoder.key_separator)?;
            encoder.value(vm, value)
        })
    }

    fn container<T>(
        &mut self,
        vm: &mut Vm,
        [opening, closing]: [char; 2],
        items: impl Iterator<Item = T>,
        write: impl Fn(&mut Self, &mut Vm, T) -> Outcome<()>,
    ) -> Outcome<()> {
        self.out.push(opening);
        self.level += 1;
        let mut is_empty = true;
        for item in items {
            vm.safepoint()?;
            if !std::mem::take(&mut is_empty) {
                append(vm, &mut self.out, &self.item_separator)?;
            }
            self.new_line(vm)?;
            write(self, vm, item)?;
        }
        self.level -= 1;
        if !is_empty {
            self.new_line(vm)?;
        }
        append(vm, &mut self.out, closing.encode_utf8(&mut [0]))
    }

    fn new_line(&mut self, vm: &mut Vm) -> Outcome<()> {
        let Some(indent) = &self.indent else { return Ok(()) };
        self.out.push('\n');
        (0..self.level).try_for_each(|_| append(vm, &mut self.out, indent))
    }
}
