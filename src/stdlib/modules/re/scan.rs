//! Going through a text from one match to the next.
//!
//! Invariant: places are offsets in bytes until a script asks for one. Characters are then counted from the previous
//! match, so a whole scan is linear.

use std::cell::Cell;

use super::engine::{Goal, Host, Matcher, Request, Subject, UNSET};
use super::found::Match;
use super::{Compiled, State, new_text};
use crate::model::{self, slots};
use crate::runtime::{Args, BuiltinType, Foreign, Native, Outcome, Raised, Tracer, Value, Vm, throw};
use crate::stdlib::text::Text;

impl Host for Vm {
    type Stop = Raised;

    fn poll(&mut self) -> Outcome<()> {
        self.check_interrupt()
    }

    fn allow(&mut self, bytes: usize) -> Outcome<()> {
        self.reserve(bytes)
    }
}

/// A place in a text, both in bytes and in characters.
#[derive(Clone, Copy, Default)]
pub struct Landmark {
    offset: usize,
    index: usize,
}

impl Landmark {
    pub fn index_of(self, text: Text, offset: usize) -> usize {
        if offset >= self.offset {
            self.index + text.count(self.offset..offset)
        } else {
            self.index - text.count(offset..self.offset)
        }
    }
}

#[derive(Clone, Copy)]
pub struct Scan {
    pub pattern: Compiled,
    /// As the script gave it.
    pub string: Value,
    /// `pos` and `endpos`.
    pub bounds: (usize, usize),
    /// Where the text ends, in bytes.
    end: usize,
    /// Where the next match may start.
    next: usize,
    follows_empty_match: bool,
    pub landmark: Landmark,
}

impl Scan {
    pub fn new(vm: &mut Vm, pattern: Compiled, string: Option<Value>) -> Outcome<Self> {
        let string = string.unwrap_or(Value::NONE);
        let text = match Text::of(string) {
            Some(text) if text.is_str() == pattern.inner.program.is_str => text,
            Some(text) if text.is_str() => throw!(vm, TypeError, "cannot use a bytes pattern on a string-like object"),
            Some(_) => throw!(vm, TypeError, "cannot use a string pattern on a bytes-like object"),
            None if string.unwrapped().as_array().is_some() => {
                return Err(vm.unsupported("matching a pattern against an array"));
            }
            None => {
                throw!(vm, TypeError, "expected string or bytes-like object, got '{}'", model::type_name(vm, string))
            }
        };
        let (bounds, end) = ((0, text.len()), text.bytes.len());
        Ok(Self { pattern, string, bounds, end, next: 0, follows_empty_match: false, landmark: Landmark::default() })
    }

    /// Keeps to the characters from `start` up to `end`.
    pub fn within(mut self, vm: &mut Vm, start: Option<i64>, end: Option<i64>) -> Self {
        let (text, len) = (self.text(), self.bounds.1);
        let clamp = |index: i64| usize::try_from(index).unwrap_or(0).min(len);
        if let Some(index) = end.map(clamp).filter(|&index| index < len) {
            (self.bounds.1, self.end) = (index, end_offset(vm, text, index));
        }
        if let Some(index) = start.map(clamp) {
            (self.bounds.0, self.next) = (index, text.offset_of(vm, index));
            self.landmark = Landmark { offset: self.next, index };
        }
        self
    }

    /// It is fetched for each use, since a script may resize a `bytearray` between two.
    #[inline]
    pub fn text(&self) -> Text {
        Text::of(self.string).expect("a scan is made only of a text")
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        tracer.values(&[self.pattern.value, self.string]);
    }

    /// Finds the next match, which `matcher` then describes.
    pub fn advance(&mut self, vm: &mut Vm, matcher: &mut Matcher, goal: Goal) -> Outcome<bool> {
        let text = self.text();
        let subject =
            Subject { bytes: &text.bytes[..self.end.min(text.bytes.len())], is_wide: text.len() != text.bytes.len() };
        let request = Request { goal, start: self.next, must_advance: self.follows_empty_match };
        let is_found = matcher.find(&self.pattern.inner.program, subject, request, vm)?;
        (self.next, self.follows_empty_match) = match *matcher.spans() {
            [start, end, ..] if is_found => (end, start == end),
            _ => (usize::MAX, false),
        };
        Ok(is_found)
    }

    /// The object for the match that has just been found.
    pub fn found(&mut self, vm: &mut Vm, matcher: &Matcher) -> Value {
        let (spans, offset) = (matcher.spans(), matcher.spans()[0]);
        self.landmark = Landmark { offset, index: self.landmark.index_of(self.text(), offset) };
        let spans = vm.tuple_from(spans.len(), |index| Value::int(spans[index] as i64));
        vm.new_object(Match { scan: *self, spans, last_group: matcher.last_group() })
    }

    /// The text between two offsets, or `default` if they are unset.
    #[inline]
    pub fn slice(&self, vm: &mut Vm, start: usize, end: usize, default: Value) -> Outcome<Value> {
        let text = self.text();
        match (start, end) {
            (UNSET, _) | (_, UNSET) => Ok(default),
            (0, _) if end == text.bytes.len() && text.is_str() => Ok(text.value),
            _ => new_text(vm, text.is_str(), between(&text.bytes, start, end)),
        }
    }

    fn step(&mut self, vm: &mut Vm, goal: Goal) -> Outcome<Option<Value>> {
        with_matcher(vm, |vm, matcher| Ok(self.advance(vm, matcher, goal)?.then(|| self.found(vm, matcher))))
    }

    pub fn first(mut self, vm: &mut Vm, goal: Goal) -> Outcome<Value> {
        Ok(self.step(vm, goal)?.unwrap_or(Value::NONE))
    }

    /// `findall`
    pub fn all(mut self, vm: &mut Vm) -> Outcome<Value> {
        let (items, empty) = (vm.empty_list(), new_text(vm, self.text().is_str(), &[])?);
        with_matcher(vm, |vm, matcher| {
            while self.advance(vm, matcher, Goal::Search)? {
                let item = match *matcher.spans() {
                    [start, end] | [_, _, start, end] => self.slice(vm, start, end, empty)?,
                    ref spans => tuple_of(vm, spans.len() / 2 - 1, |vm, index| {
                        self.slice(vm, spans[2 * index + 2], spans[2 * index + 3], empty)
                    })?,
                };
                items.push(vm, item)?;
                vm.safepoint()?;
            }
            Ok(items.into())
        })
    }

    pub fn split(mut self, vm: &mut Vm, most: Option<Value>) -> Outcome<Value> {
        let (most, pieces, mut rest) = (limit(vm, most)?, vm.empty_list(), 0);
        with_matcher(vm, |vm, matcher| {
            for _ in 0..most {
                if !self.advance(vm, matcher, Goal::Search)? {
                    break;
                }
                let (spans, _) = matcher.spans().as_chunks::<2>();
                for &[start, end] in [[rest, spans[0][0]]].iter().chain(&spans[1..]) {
                    let piece = self.slice(vm, start, end, Value::NONE)?;
                    pieces.push(vm, piece)?;
                }
                rest = spans[0][1];
                vm.safepoint()?;
            }
            let piece = self.slice(vm, rest, self.end, Value::NONE)?;
            pieces.push(vm, piece).map(|()| pieces.into())
        })
    }

    pub fn iterator(self, vm: &mut Vm) -> Value {
        vm.new_object(Scanner { scan: Cell::new(self), is_iterator: true })
    }

    pub fn scanner(self, vm: &mut Vm) -> Value {
        vm.new_object(Scanner { scan: Cell::new(self), is_iterator: false })
    }
}

fn end_offset(vm: &mut Vm, text: Text, index: usize) -> usize {
    let Some(string) = text.value.as_str().filter(|string| !string.is_ascii()) else { return index };
    let state = vm.extension::<State>();
    let known = state.last_end.get().filter(|known| known.0 == string && known.1 == index);
    let offset = known.map_or_else(|| vm.byte_offset(string, index), |known| known.2);
    state.last_end.set(Some((string, index, offset)));
    offset
}

/// As much as there is of the bytes between two offsets, which may be unset.
#[inline]
pub fn between(bytes: &[u8], start: usize, end: usize) -> &[u8] {
    bytes.get(start..end.min(bytes.len())).unwrap_or_default()
}

/// How many matches `count` or `maxsplit` allows.
pub fn limit(vm: &mut Vm, most: Option<Value>) -> Outcome<usize> {
    Ok(match most.map_or(Ok(0), |most| model::as_index(vm, most))? {
        0 => usize::MAX,
        most => usize::try_from(most).unwrap_or(0),
    })
}

pub fn tuple_of(vm: &mut Vm, len: usize, mut item: impl FnMut(&mut Vm, usize) -> Outcome<Value>) -> Outcome<Value> {
    Ok(vm.try_tuple_from(len, |vm, index| item(vm, index).map(Some))?.map_or(Value::NONE, Value::from))
}

pub fn with_matcher<T>(vm: &mut Vm, body: impl FnOnce(&mut Vm, &mut Matcher) -> T) -> T {
    let state = vm.extension::<State>();
    let mut matcher = state.matcher.take().unwrap_or_default();
    let result = body(vm, &mut matcher);
    state.matcher.set(Some(matcher));
    result
}

static ITERATOR: BuiltinType = BuiltinType {
    name: "callable_iterator",
    base: Some(&model::OBJECT),
    constructor: None,
    methods: &[slots::ITERATOR],
};

static SCANNER: BuiltinType = BuiltinType {
    name: "_sre.SRE_Scanner",
    base: Some(&model::OBJECT),
    constructor: None,
    methods: &[&[
        Native::method("match", 0, 0, |vm, args| {
            Ok(receiver(vm, args)?.step(vm, Goal::Prefix)?.unwrap_or(Value::NONE))
        }),
        Native::method("search", 0, 0, |vm, args| {
            Ok(receiver(vm, args)?.step(vm, Goal::Search)?.unwrap_or(Value::NONE))
        }),
        Native::getter("pattern", |vm, args| Ok(receiver(vm, args)?.scan.get().pattern.value)),
    ]],
};

/// What `finditer` or `scanner` gives.
struct Scanner {
    scan: Cell<Scan>,
    is_iterator: bool,
}

fn receiver<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<&'a Scanner> {
    args.values[0].downcast().ok_or_else(|| model::wrong_receiver(vm, SCANNER.name, args[0]))
}

impl Scanner {
    fn step(&self, vm: &mut Vm, goal: Goal) -> Outcome<Option<Value>> {
        let mut scan = self.scan.get();
        scan.step(vm, goal).inspect(|_| self.scan.set(scan))
    }
}

impl Foreign for Scanner {
    fn builtin_type(&self) -> &'static BuiltinType {
        if self.is_iterator { &ITERATOR } else { &SCANNER }
    }

    fn trace(&self, tracer: &mut Tracer) {
        self.scan.get().trace(tracer);
    }

    fn next(&self, vm: &mut Vm) -> Option<Outcome<Option<Value>>> {
        self.is_iterator.then(|| self.step(vm, Goal::Search))
    }
}
