//! `re.Pattern`.

use std::fmt::Write;
use std::rc::Rc;

use hotloop_array::Account;

use super::engine::{self, Goal, Program, flag};
use super::scan::Scan;
use super::{Compiled, refuse, substitute};
use crate::model::{self, hints};
use crate::runtime::{Args, BuiltinType, Dict, Exc, Foreign, Gc, Native, Outcome, Tracer, Value, Vm, throw};
use crate::stdlib::text::Text;
use crate::stdlib::types::mapping_proxy;
use crate::stdlib::warnings;

/// The most that compiling takes for each byte of a pattern.
const COMPILING_FACTOR: usize = 256;
/// A `repr` shows this many characters of that of the source.
const SHOWN: usize = 200;
const FLAG_NAMES: [(u32, &str); 6] = [
    (flag::IGNORECASE, "IGNORECASE"),
    (flag::LOCALE, "LOCALE"),
    (flag::MULTILINE, "MULTILINE"),
    (flag::DOTALL, "DOTALL"),
    (flag::VERBOSE, "VERBOSE"),
    (flag::ASCII, "ASCII"),
];

pub static PATTERN: BuiltinType = BuiltinType {
    name: "re.Pattern",
    base: Some(&model::OBJECT),
    constructor: None,
    methods: &[&[
        Native::method("search", 0, 3, |vm, args| scanning(vm, "search", args)?.first(vm, Goal::Search))
            .with_keywords(),
        Native::method("match", 0, 3, |vm, args| scanning(vm, "match", args)?.first(vm, Goal::Prefix)).with_keywords(),
        Native::method("fullmatch", 0, 3, |vm, args| scanning(vm, "fullmatch", args)?.first(vm, Goal::Whole))
            .with_keywords(),
        Native::method("findall", 0, 3, |vm, args| scanning(vm, "findall", args)?.all(vm)).with_keywords(),
        Native::method("finditer", 0, 3, |vm, args| Ok(scanning(vm, "finditer", args)?.iterator(vm))).with_keywords(),
        Native::method("scanner", 0, 3, |vm, args| Ok(scanning(vm, "scanner", args)?.scanner(vm))).with_keywords(),
        Native::method("split", 0, 2, |vm, args| {
            let pattern = receiver(vm, args)?;
            let [string, most] = model::parse_args(vm, "split", args.after_first(), ["string", "maxsplit"], 1)?;
            Scan::new(vm, pattern, string)?.split(vm, most)
        })
        .with_keywords(),
        Native::method("sub", 0, 3, |vm, args| Ok(substituted(vm, "sub", args)?[0])).with_keywords(),
        Native::method("subn", 0, 3, |vm, args| substituted(vm, "subn", args).map(|pair| vm.new_tuple(&pair).into()))
            .with_keywords(),
        Native::getter("pattern", |vm, args| Ok(receiver(vm, args)?.inner.source)),
        Native::getter("flags", |vm, args| {
            Ok(Value::int(receiver(vm, args)?.inner.program.flags.cast_signed().into()))
        }),
        Native::getter("groups", |vm, args| Ok(Value::int(receiver(vm, args)?.inner.program.group_count as i64 - 1))),
        Native::getter("groupindex", |vm, args| {
            let names = receiver(vm, args)?.inner.names;
            Ok(if names.is_empty() { vm.new_dict().into() } else { mapping_proxy::new(vm, names.into()) })
        }),
        Native::method("__repr__", 0, 0, repr),
        Native::method("__eq__", 1, 1, |vm, args| {
            let own = receiver(vm, args)?.inner;
            Ok(Compiled::of(args[1]).map_or(Value::NOT_IMPLEMENTED, |other| own.equals(&other.inner).into()))
        }),
        Native::method("__hash__", 0, 0, |vm, args| {
            let pattern = receiver(vm, args)?.inner;
            Ok(Value::int(model::hash(vm, pattern.source)? ^ i64::from(pattern.program.flags)))
        }),
        Native::method("__copy__", 0, 0, |_, args| Ok(args[0])),
        Native::method("__deepcopy__", 1, 1, |_, args| Ok(args[0])),
        Native::class_method("__class_getitem__", 1, 1, hints::parameterize),
    ]],
};

pub struct Pattern {
    source: Value,
    /// The number of each named group.
    pub names: Gc<Dict>,
    pub program: Program,
    /// Where the program counts towards the memory limit.
    account: Rc<dyn Account>,
}

impl Foreign for Pattern {
    fn builtin_type(&self) -> &'static BuiltinType {
        &PATTERN
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.values(&[self.source, self.names.into()]);
    }
}

impl Drop for Pattern {
    fn drop(&mut self) {
        self.account.release(self.program.size());
    }
}

impl Pattern {
    pub fn compile(vm: &mut Vm, source: Text, flags: i64) -> Outcome<Value> {
        let Ok(flags) = i32::try_from(flags) else {
            throw!(vm, OverflowError, "Python int too large to convert to C int")
        };
        vm.reserve(source.bytes.len().saturating_mul(COMPILING_FACTOR))?;
        let mut doubts = Vec::new();
        let program = engine::compile(&source.bytes, source.is_str(), flags.cast_unsigned(), &mut doubts);
        doubts.iter().try_for_each(|doubt| warnings::warn(vm, Exc::FutureWarning, doubt))?;
        let program = program.map_err(|error| refuse(vm, error, source.value))?;
        if program.flags & (flag::DEBUG | flag::TEMPLATE) != 0 {
            return Err(vm.unsupported("the flags re.DEBUG and re.TEMPLATE"));
        }
        let names = vm.new_dict();
        for (name, group) in &program.names {
            let name = vm.str_value(name);
            names.insert(vm, name, Value::int((*group).into()))?;
        }
        let account = vm.reserve_external(program.size())?;
        Ok(vm.new_object(Self { source: source.value, names, program, account }))
    }

    fn equals(&self, other: &Self) -> bool {
        let sources = Text::of(self.source).zip(Text::of(other.source));
        (self.program.is_str, self.program.flags) == (other.program.is_str, other.program.flags)
            && sources.is_some_and(|(own, other)| *own.bytes == *other.bytes)
    }
}

fn receiver(vm: &mut Vm, args: Args) -> Outcome<Compiled> {
    Compiled::of(args[0]).ok_or_else(|| model::wrong_receiver(vm, PATTERN.name, args[0]))
}

fn scanning(vm: &mut Vm, method: &str, args: Args) -> Outcome<Scan> {
    let pattern = receiver(vm, args)?;
    let [string, start, end] = model::parse_args(vm, method, args.after_first(), ["string", "pos", "endpos"], 1)?;
    let mut index = |bound: Option<Value>| bound.map(|bound| model::as_index(vm, bound)).transpose();
    let (start, end) = (index(start)?, index(end)?);
    Ok(Scan::new(vm, pattern, string)?.within(vm, start, end))
}

fn substituted(vm: &mut Vm, method: &str, args: Args) -> Outcome<[Value; 2]> {
    let pattern = receiver(vm, args)?;
    let [replacement, string, most] =
        model::parse_args(vm, method, args.after_first(), ["repl", "string", "count"], 2)?;
    substitute::substitute(vm, pattern, replacement, string, most)
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let pattern = receiver(vm, args)?.inner;
    let source: String = model::repr(vm, pattern.source)?.chars().take(SHOWN).collect();
    let (mut text, mut flags, mut separator) =
        (format!("re.compile({source}"), pattern.program.flags & !flag::UNICODE, ", ");
    for (flag, name) in FLAG_NAMES {
        if flags & flag != 0 {
            _ = write!(text, "{separator}re.{name}");
            (flags, separator) = (flags & !flag, "|");
        }
    }
    if flags != 0 {
        _ = write!(text, "{separator}{flags:#x}");
    }
    Ok(vm.str_value(&(text + ")")))
}
