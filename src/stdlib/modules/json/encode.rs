//! Writes values as JSON, in one piece or in the chunks that CPython's `iterencode` gives.
//!
//! Invariant: a step that fails, or runs script code, does so before it completes any chunk. So a script that takes
//! chunks has had all the earlier ones by then.

use std::fmt::Write;

use smallvec::SmallVec;

use crate::model::{self, Ancestors, number};
use crate::runtime::{Args, Gc, List, Outcome, Str, Tag, Tracer, Value, View, Vm, throw};
use crate::stdlib::text::append;

const KEPT_CAPACITY: usize = 1024;

/// `_encode(encoder, value, indent)`
pub fn encode(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let mut encoder = Encoder::new(vm, args, false)?;
    while encoder.step(vm)? {}
    vm.checked_str(&encoder.out)
}

pub fn quote(vm: &mut Vm, value: Value, is_ascii: bool) -> Outcome<Value> {
    let Some(text) = value.as_str() else {
        throw!(vm, TypeError, "first argument must be a string, not {}", model::type_name(vm, value));
    };
    let mut out = String::new();
    write_string(vm, &mut out, text.as_str(), is_ascii)?;
    vm.checked_str(&out)
}

pub struct Encoder {
    coder: Value,
    item_separator: Gc<Str>,
    key_separator: Gc<Str>,
    indent: Option<Gc<Str>>,
    skips_keys: bool,
    is_ascii: bool,
    allows_nan: bool,
    sorts_keys: bool,
    is_chunked: bool,
    /// The value to write next, before going on with the innermost frame.
    pending: Option<Value>,
    frames: Vec<Frame>,
    /// For each frame, its *owner*, the value that it writes, and then its *source*, which gives the items.
    held: Gc<List>,
    /// The owners of the frames, if cycles are checked for.
    open: Option<Ancestors>,
    level: usize,
    out: String,
    /// Where the chunks in `out` end, and how many of them have been taken.
    cuts: SmallVec<[usize; 4]>,
    taken: usize,
}

/// A value that is being written.
#[derive(Clone, Copy)]
struct Frame {
    kind: Kind,
    position: usize,
    has_items: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Array,
    /// The source is a dict that had this length.
    Object(usize),
    /// The source is a dict until the first item is wanted, and then a list of pairs.
    SortedObject,
    /// What `default` gave is written in its place.
    Substituted,
}

fn is_scalar(value: Value) -> bool {
    matches!(value.tag(), Tag::None | Tag::Bool | Tag::Int | Tag::BigInt | Tag::Float | Tag::Float64 | Tag::Str)
}

fn setting(vm: &mut Vm, coder: Value, name: &str) -> Outcome<Value> {
    let name = vm.intern(name);
    model::get_attr(vm, coder, name)
}

fn separator(vm: &mut Vm, coder: Value, name: &str) -> Outcome<Gc<Str>> {
    let value = setting(vm, coder, name)?;
    let Some(text) = value.as_str() else {
        throw!(vm, TypeError, "{name} must be str, not {}", model::type_name(vm, value));
    };
    Ok(text)
}

impl Encoder {
    /// From a `JSONEncoder`, the value, and a string to indent by or `None`.
    pub fn new(vm: &mut Vm, args: Args, is_chunked: bool) -> Outcome<Self> {
        let coder = args[0];
        let flag = |vm: &mut Vm, name| setting(vm, coder, name).and_then(|value| model::truth(vm, value));
        Ok(Self {
            coder,
            item_separator: separator(vm, coder, "item_separator")?,
            key_separator: separator(vm, coder, "key_separator")?,
            indent: args[2].as_str(),
            skips_keys: flag(vm, "skipkeys")?,
            is_ascii: flag(vm, "ensure_ascii")?,
            allows_nan: flag(vm, "allow_nan")?,
            sorts_keys: flag(vm, "sort_keys")?,
            is_chunked,
            pending: Some(args[1]),
            frames: Vec::new(),
            open: flag(vm, "check_circular")?.then(Ancestors::default),
            held: vm.empty_list(),
            level: 0,
            out: String::new(),
            cuts: SmallVec::new(),
            taken: 0,
        })
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        tracer.values(&[self.coder, self.held.into(), self.pending.unwrap_or(Value::NONE)]);
        tracer.objects([self.item_separator, self.key_separator].into_iter().chain(self.indent));
    }

    pub fn next_chunk(&mut self, vm: &mut Vm) -> Outcome<Option<Value>> {
        if self.taken == self.cuts.len() {
            // The collector does not count this buffer, so a long one is not kept.
            self.out.clear();
            self.out.shrink_to(KEPT_CAPACITY);
            self.cuts.clear();
            self.taken = 0;
        }
        while self.cuts.is_empty() {
            if !self.step(vm)? {
                return Ok(None);
            }
        }
        let start = self.taken.checked_sub(1).map_or(0, |previous| self.cuts[previous]);
        self.taken += 1;
        vm.checked_str(&self.out[start..self.cuts[self.taken - 1]]).map(Some)
    }

    /// Whether CPython would use its encoder in C, which differs in two details from the one in Python.
    fn is_like_c(&self) -> bool {
        !self.is_chunked && self.indent.is_none()
    }

    /// Returns whether there was anything left to do.
    fn step(&mut self, vm: &mut Vm) -> Outcome<bool> {
        vm.safepoint()?;
        match (self.pending.take(), self.frames.last().map(|frame| frame.kind)) {
            (Some(value), _) => self.begin(vm, value)?,
            (None, Some(Kind::Array)) => self.next_item(vm)?,
            (None, Some(Kind::Object(_) | Kind::SortedObject)) => self.next_member(vm)?,
            (None, Some(Kind::Substituted)) => self.leave(),
            (None, None) => return Ok(false),
        }
        Ok(true)
    }

    fn begin(&mut self, vm: &mut Vm, value: Value) -> Outcome<()> {
        let value = value.unwrapped();
        let dict = match value.view() {
            _ if is_scalar(value) => return self.scalar(vm, value).map(|()| self.cut()),
            View::List(list) if list.is_empty() => return self.chunk(vm, "[]"),
            View::Tuple(tuple) if tuple.items().is_empty() => return self.chunk(vm, "[]"),
            View::List(_) | View::Tuple(_) => {
                self.enter(vm, value, Kind::Array, value)?;
                return self.open_bracket(vm, "[");
            }
            View::Dict(dict) => dict,
            _ if let Some(dict) = crate::stdlib::types::attribute_dict::as_dict(vm, value)? => dict,
            _ => {
                self.enter(vm, value, Kind::Substituted, value)?;
                self.pending = Some(model::call_method(vm, self.coder, "default", &[value])?);
                return Ok(());
            }
        };
        if dict.is_empty() {
            return self.chunk(vm, "{}");
        }
        self.enter(
            vm,
            value,
            if self.sorts_keys { Kind::SortedObject } else { Kind::Object(dict.len()) },
            dict.into(),
        )?;
        self.open_bracket(vm, "{")?;
        self.cut();
        self.line_chunk(vm)
    }

    fn enter(&mut self, vm: &mut Vm, owner: Value, kind: Kind, source: Value) -> Outcome<()> {
        if self.open.as_mut().is_some_and(|open| !open.enter(owner)) {
            throw!(vm, ValueError, "Circular reference detected");
        }
        if vm.depth + self.frames.len() >= vm.depth_limit {
            return Err(vm.too_deep(" while encoding a JSON object"));
        }
        if self.frames.len() == self.frames.capacity() {
            vm.reserve(2 * size_of_val(&self.frames[..]))?;
        }
        self.held.push(vm, owner)?;
        self.held.push(vm, source)?;
        self.frames.push(Frame { kind, position: 0, has_items: false });
        Ok(())
    }

    fn leave(&mut self) {
        self.frames.pop();
        self.held.pop();
        if let (Some(owner), Some(open)) = (self.held.pop(), &mut self.open) {
            open.leave(owner);
        }
    }

    fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("items are asked for only inside a container")
    }

    fn source(&self) -> Value {
        self.held.item(self.held.len() - 1).expect("each frame has a source")
    }

    fn next_in_sequence(&mut self) -> Option<Value> {
        let (source, position) = (self.source(), self.frame().position);
        self.frame().position += 1;
        match source.as_list() {
            Some(list) => list.item(position),
            None => source.tuple_items()?.get(position).copied(),
        }
    }

    fn next_item(&mut self, vm: &mut Vm) -> Outcome<()> {
        let Some(item) = self.next_in_sequence() else { return self.close_bracket(vm, "]") };
        if std::mem::replace(&mut self.frame().has_items, true) {
            append(vm, &mut self.out, self.item_separator.as_str())?;
        }
        self.new_line(vm)?;
        if is_scalar(item) {
            self.scalar(vm, item)?;
        } else {
            self.pending = Some(item);
        }
        self.cut();
        Ok(())
    }

    fn next_member(&mut self, vm: &mut Vm) -> Outcome<()> {
        let Some((key, value)) = self.next_pair(vm)? else { return self.close_bracket(vm, "}") };
        let key = key.payload().filter(|&payload| is_scalar(payload)).unwrap_or(key);
        if !is_scalar(key) {
            if self.skips_keys {
                return Ok(());
            }
            throw!(vm, TypeError, "keys must be str, int, float, bool or None, not {}", model::type_name(vm, key));
        }
        // Only a key that is not a string can fail, so it is made before the separator is complete.
        let mut word = String::new();
        let name = match key.text() {
            Some(name) => name,
            None => self.write_word(vm, &mut word, key).map(|()| &word)?,
        };
        if std::mem::replace(&mut self.frame().has_items, true) {
            append(vm, &mut self.out, self.item_separator.as_str())?;
            self.new_line(vm)?;
            self.cut();
        }
        write_string(vm, &mut self.out, name, self.is_ascii)?;
        self.cut();
        self.pending = Some(value);
        append(vm, &mut self.out, self.key_separator.as_str()).map(|()| self.cut())
    }

    fn next_pair(&mut self, vm: &mut Vm) -> Outcome<Option<(Value, Value)>> {
        let Frame { kind, position, .. } = *self.frame();
        match (kind, self.source().as_dict()) {
            (Kind::Object(len), Some(dict)) => {
                if dict.len() != len && !self.is_like_c() {
                    throw!(vm, RuntimeError, "dictionary changed size during iteration");
                }
                let Some((entry, after)) = dict.entry_from(position) else { return Ok(None) };
                self.frame().position = after;
                return Ok(Some(entry));
            }
            (_, Some(dict)) => {
                let pairs = vm.empty_list();
                for (key, value) in dict.iter() {
                    let pair = vm.new_tuple(&[key, value]);
                    pairs.push(vm, pair.into())?;
                }
                model::call_method(vm, pairs.into(), "sort", &[])?;
                self.held.set(vm, self.held.len() - 1, pairs.into())?;
            }
            (_, None) => {}
        }
        Ok(self.next_in_sequence().and_then(Value::as_tuple).map(|pair| (pair.items()[0], pair.items()[1])))
    }

    fn scalar(&mut self, vm: &mut Vm, value: Value) -> Outcome<()> {
        if let Some(text) = value.as_str() {
            return write_string(vm, &mut self.out, text.as_str(), self.is_ascii);
        }
        let mut out = std::mem::take(&mut self.out);
        self.write_word(vm, &mut out, value).map(|()| self.out = out)
    }

    /// For a scalar other than a string.
    fn write_word(&self, vm: &mut Vm, out: &mut String, value: Value) -> Outcome<()> {
        let value = value.as_plain_float();
        let word = match value.view() {
            View::None => "null",
            View::Bool(true) => "true",
            View::Bool(false) => "false",
            View::Float(float) if !float.is_finite() && !self.allows_nan => {
                let shown = if self.is_like_c() { String::new() } else { format!(": {}", model::repr(vm, value)?) };
                throw!(vm, ValueError, "Out of range float values are not JSON compliant{shown}")
            }
            View::Float(float) if float.is_nan() => "NaN",
            View::Float(f64::INFINITY) => "Infinity",
            View::Float(f64::NEG_INFINITY) => "-Infinity",
            _ => {
                make_room(vm, out)?;
                return number::write_repr(vm, out, value).unwrap_or(Ok(()));
            }
        };
        append(vm, out, word)
    }

    fn open_bracket(&mut self, vm: &mut Vm, bracket: &str) -> Outcome<()> {
        self.level += 1;
        append(vm, &mut self.out, bracket)
    }

    fn close_bracket(&mut self, vm: &mut Vm, bracket: &str) -> Outcome<()> {
        self.leave();
        self.level -= 1;
        self.line_chunk(vm)?;
        self.chunk(vm, bracket)
    }

    fn new_line(&mut self, vm: &mut Vm) -> Outcome<()> {
        let Some(indent) = self.indent else { return Ok(()) };
        append(vm, &mut self.out, "\n")?;
        (0..self.level).try_for_each(|_| append(vm, &mut self.out, indent.as_str()))
    }

    fn line_chunk(&mut self, vm: &mut Vm) -> Outcome<()> {
        if self.indent.is_some() { self.new_line(vm).map(|()| self.cut()) } else { Ok(()) }
    }

    /// Ends the current chunk with `text`.
    fn chunk(&mut self, vm: &mut Vm, text: &str) -> Outcome<()> {
        append(vm, &mut self.out, text).map(|()| self.cut())
    }

    fn cut(&mut self) {
        if self.is_chunked {
            self.cuts.push(self.out.len());
        }
    }
}

fn write_string(vm: &mut Vm, out: &mut String, mut text: &str, is_ascii: bool) -> Outcome<()> {
    append(vm, out, "\"")?;
    let is_special = |byte| matches!(byte, ..b' ' | b'"' | b'\\') || (byte > b'~' && is_ascii);
    while let Some(offset) = text.bytes().position(is_special) {
        append(vm, out, &text[..offset])?;
        make_room(vm, out)?;
        let mut rest = text[offset..].chars();
        match rest.next().unwrap_or_default() {
            '\x08' => out.push_str("\\b"),
            '\x0c' => out.push_str("\\f"),
            short @ ('"' | '\\' | '\n' | '\r' | '\t') => out.extend(short.escape_default()),
            other => other.encode_utf16(&mut [0; 2]).iter().for_each(|unit| _ = write!(out, "\\u{unit:04x}")),
        }
        text = rest.as_str();
    }
    append(vm, out, text)?;
    append(vm, out, "\"")
}

/// Checks the limits before an escape or a number that may make `out` grow.
#[inline]
fn make_room(vm: &mut Vm, out: &mut String) -> Outcome<()> {
    const LONGEST_FLOAT: usize = 24;
    if out.capacity() - out.len() < LONGEST_FLOAT {
        vm.reserve_str(out.len() + LONGEST_FLOAT)?;
        vm.check_interrupt()?;
        out.reserve(LONGEST_FLOAT);
    }
    Ok(())
}
