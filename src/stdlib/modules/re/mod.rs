//! The `re` module. `engine/` parses and matches, and the files beside this one bind it to scripts. The flags and the
//! error class are in Python, and load when they are first named.

mod engine;
mod found;
mod pattern;
mod scan;
mod substitute;

use std::cell::Cell;

use engine::{Error, Goal, Matcher};
use pattern::Pattern;

use super::LibraryModule;
use crate::model;
use crate::runtime::{Args, Dict, Exc, Extension, Gc, GcRef, Native, Outcome, Raised, Str, Tracer, Value, Vm, throw};
use crate::stdlib::import::library_member;
use crate::stdlib::text::Text;

/// How many compiled patterns are remembered.
const CACHE_SIZE: usize = 512;

pub static MODULE: LibraryModule = LibraryModule {
    functions: &[
        Native::function("compile", 0, 2, |vm, args| {
            let [source, flags] = model::parse_args(vm, "compile", args, ["pattern", "flags"], 1)?;
            compiled(vm, source, flags).map(|pattern| pattern.value)
        })
        .with_keywords(),
        Native::function("search", 0, 3, |vm, args| scanning(vm, "search", args)?.first(vm, Goal::Search))
            .with_keywords(),
        Native::function("match", 0, 3, |vm, args| scanning(vm, "match", args)?.first(vm, Goal::Prefix))
            .with_keywords(),
        Native::function("fullmatch", 0, 3, |vm, args| scanning(vm, "fullmatch", args)?.first(vm, Goal::Whole))
            .with_keywords(),
        Native::function("findall", 0, 3, |vm, args| scanning(vm, "findall", args)?.all(vm)).with_keywords(),
        Native::function("finditer", 0, 3, |vm, args| Ok(scanning(vm, "finditer", args)?.iterator(vm))).with_keywords(),
        Native::function("split", 0, 4, |vm, args| {
            let names = ["pattern", "string", "maxsplit", "flags"];
            let [source, string, most, flags] = model::parse_args(vm, "split", args, names, 2)?;
            let pattern = compiled(vm, source, flags)?;
            scan::Scan::new(vm, pattern, string)?.split(vm, most)
        })
        .with_keywords(),
        Native::function("sub", 0, 5, |vm, args| Ok(substitute(vm, "sub", args)?[0])).with_keywords(),
        Native::function("subn", 0, 5, |vm, args| substitute(vm, "subn", args).map(|pair| vm.new_tuple(&pair).into()))
            .with_keywords(),
        Native::function("escape", 0, 1, escape).with_keywords(),
        Native::function("purge", 0, 0, |vm, _| {
            vm.extension::<State>().cache.set(None);
            Ok(Value::NONE)
        }),
    ],
    classes: &[&pattern::PATTERN, &found::MATCH],
    ..LibraryModule::named("re")
};

#[derive(Default)]
struct State {
    /// Patterns by their source, or by that and their flags if they have any.
    cache: Cell<Option<Gc<Dict>>>,
    /// Whoever matches takes it, and puts it back.
    matcher: Cell<Option<Box<Matcher>>>,
    /// The last `endpos`: a string, an index in it, and the offset of that. The VM remembers one place, which `pos` needs.
    last_end: Cell<Option<(Gc<Str>, usize, usize)>>,
}

impl Extension for State {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.objects(self.cache.get());
        tracer.objects(self.last_end.get().map(|(string, ..)| string));
    }
}

/// A pattern, both as scripts see it and as Rust does.
#[derive(Clone, Copy)]
struct Compiled {
    value: Value,
    inner: GcRef<Pattern>,
}

impl Compiled {
    fn of(value: Value) -> Option<Self> {
        Some(Self { value, inner: value.as_object()?.contents()? })
    }
}

fn compiled(vm: &mut Vm, source: Option<Value>, flags: Option<Value>) -> Outcome<Compiled> {
    let (source, flags) = (source.unwrap_or(Value::NONE), flags.map_or(Ok(0), |flags| model::as_index(vm, flags))?);
    match Compiled::of(source) {
        Some(_) if flags != 0 => throw!(vm, ValueError, "cannot process flags argument with a compiled pattern"),
        Some(pattern) => return Ok(pattern),
        None => {}
    }
    let state = vm.extension::<State>();
    let cache = state.cache.get().unwrap_or_else(|| vm.new_dict());
    state.cache.set(Some(cache));
    let Some(text) = Text::of(source) else {
        model::hash(vm, source)?;
        throw!(vm, TypeError, "first argument must be string or compiled pattern");
    };
    let key = if flags == 0 { text.value } else { vm.new_tuple(&[text.value, Value::int(flags)]).into() };
    if let Some(pattern) = cache.lookup(vm, key)?.and_then(Compiled::of) {
        return Ok(pattern);
    }
    let value = Pattern::compile(vm, text, flags)?;
    if cache.len() >= CACHE_SIZE {
        cache.pop_end(vm, false);
    }
    cache.insert(vm, key, value)?;
    Ok(Compiled::of(value).expect("it was made as a pattern"))
}

fn scanning(vm: &mut Vm, function: &str, args: Args) -> Outcome<scan::Scan> {
    let [source, string, flags] = model::parse_args(vm, function, args, ["pattern", "string", "flags"], 2)?;
    let pattern = compiled(vm, source, flags)?;
    scan::Scan::new(vm, pattern, string)
}

fn substitute(vm: &mut Vm, function: &str, args: Args) -> Outcome<[Value; 2]> {
    let names = ["pattern", "repl", "string", "count", "flags"];
    let [source, replacement, string, most, flags] = model::parse_args(vm, function, args, names, 3)?;
    let pattern = compiled(vm, source, flags)?;
    substitute::substitute(vm, pattern, replacement, string, most)
}

fn escape(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [source] = model::parse_args(vm, "escape", args, ["pattern"], 1)?;
    let text = text_argument(vm, source)?;
    vm.reserve_copies(text.bytes.len(), 4)?;
    let mut escaped = Vec::with_capacity(text.bytes.len());
    for &byte in text.bytes.iter() {
        if b"\t\n\x0b\x0c\r #$&()*+-.?[\\]^{|}~".contains(&byte) {
            escaped.push(b'\\');
        }
        escaped.push(byte);
    }
    new_text(vm, text.is_str(), &escaped)
}

/// A template, or a text to be escaped.
fn text_argument(vm: &mut Vm, value: Option<Value>) -> Outcome<Text> {
    let value = value.unwrap_or(Value::NONE);
    match Text::of(value) {
        Some(text) => Ok(text),
        None => {
            throw!(vm, TypeError, "decoding to str: need a bytes-like object, {} found", model::type_name(vm, value))
        }
    }
}

#[inline]
fn new_text(vm: &mut Vm, is_str: bool, bytes: &[u8]) -> Outcome<Value> {
    if is_str {
        vm.reserve_str_copies(bytes.len(), 1).map(|()| vm.str_from_utf8(bytes).into())
    } else {
        vm.bytes_value(bytes)
    }
}

/// Throws what CPython does for a fault in `source`, which is a pattern or a template.
#[cold]
fn refuse(vm: &mut Vm, error: Error, source: Value) -> Raised {
    let (message, position) = match error {
        Error::Syntax(message, position) => (message, position),
        Error::Flags(message) => return vm.throw(Exc::ValueError, message),
        Error::UnknownGroup(name) => {
            return vm.throw(Exc::IndexError, format!("unknown group name {}", model::quote(&name)));
        }
        Error::HugeCount => return vm.throw(Exc::OverflowError, "the repetition number is too large"),
        Error::TooDeep => return vm.too_deep(""),
    };
    let exception = library_member(vm, "re", "error").and_then(|class| {
        let message = vm.checked_str(&message)?;
        let exception = match position {
            Some(position) => vm.call(class, &[message, source, Value::int(position as i64)]),
            None => vm.call(class, &[message]),
        }?;
        model::make_exception(vm, exception, None)
    });
    exception.map_or_else(|raised| raised, |exception| model::raise(vm, exception))
}
