//! The checked, unchangeable settings of a reader or a writer.

use crate::model;
use crate::runtime::{Args, BuiltinType, Foreign, Gc, Native, Outcome, Str, Tag, Tracer, Value, Vm, throw};

/// In the order of the constructor's parameters.
const PARAMETERS: [&str; 9] = [
    "dialect",
    "delimiter",
    "doublequote",
    "escapechar",
    "lineterminator",
    "quotechar",
    "quoting",
    "skipinitialspace",
    "strict",
];

pub static DIALECT: BuiltinType = BuiltinType {
    name: "_csv.Dialect",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("Dialect", 0, PARAMETERS.len(), Dialect::construct).with_keywords()),
    methods: &[&[
        Native::getter("delimiter", |vm, args| character_value(vm, args, |dialect| Some(dialect.delimiter))),
        Native::getter("quotechar", |vm, args| character_value(vm, args, |dialect| dialect.quote)),
        Native::getter("escapechar", |vm, args| character_value(vm, args, |dialect| dialect.escape)),
        Native::getter("lineterminator", |vm, args| Ok(Dialect::of(vm, &args[0])?.terminator.into())),
        Native::getter("quoting", |vm, args| Ok(Value::int(Dialect::of(vm, &args[0])?.quoting as i64))),
        Native::getter("doublequote", |vm, args| Ok(Dialect::of(vm, &args[0])?.doubles_quotes.into())),
        Native::getter("skipinitialspace", |vm, args| Ok(Dialect::of(vm, &args[0])?.skips_spaces.into())),
        Native::getter("strict", |vm, args| Ok(Dialect::of(vm, &args[0])?.is_strict.into())),
    ]],
};

/// In the order of the `QUOTE_` constants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    Minimal,
    All,
    NonNumeric,
    None,
}

pub struct Dialect {
    pub delimiter: char,
    /// There is one, unless `quoting` is `None`.
    pub quote: Option<char>,
    pub escape: Option<char>,
    pub terminator: Gc<Str>,
    pub quoting: Quoting,
    pub doubles_quotes: bool,
    pub skips_spaces: bool,
    pub is_strict: bool,
}

impl Foreign for Dialect {
    fn builtin_type(&self) -> &'static BuiltinType {
        &DIALECT
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.terminator.into());
    }
}

impl Dialect {
    pub fn of<'a>(vm: &mut Vm, value: &'a Value) -> Outcome<&'a Self> {
        value.downcast().ok_or_else(|| model::wrong_receiver(vm, DIALECT.name, *value))
    }

    /// From a name or any object with the settings as attributes, and the settings that differ from it.
    pub fn construct(vm: &mut Vm, args: Args) -> Outcome<Value> {
        if let Some((name, _)) = args.named().find(|(name, _)| !PARAMETERS.contains(name)) {
            throw!(vm, TypeError, "'{name}' is an invalid keyword argument for this function");
        }
        let [base, mut settings @ ..] = model::parse_args(vm, "Dialect", args, PARAMETERS, 0)?;
        if let Some(base) = base {
            let base = if base.tag() == Tag::Str { super::registered(vm, base)? } else { base };
            if base.downcast::<Self>().is_some() && settings.iter().all(Option::is_none) {
                return Ok(base);
            }
            for (setting, name) in settings.iter_mut().zip(&PARAMETERS[1..]).filter(|(setting, _)| setting.is_none()) {
                let name = vm.intern(name);
                *setting = model::try_get_attr(vm, base, name)?;
            }
        }
        Self::from_settings(vm, settings).map(|dialect| vm.new_object(dialect))
    }

    fn from_settings(vm: &mut Vm, settings: [Option<Value>; 8]) -> Outcome<Self> {
        let [delimiter, doubles_quotes, escape, terminator, quote, quoting, skips_spaces, is_strict] = settings;
        let delimiter = delimiter.map_or(Ok(','), |value| character(vm, "delimiter", value, "string"))?;
        let doubles_quotes = doubles_quotes.map_or(Ok(true), |value| model::truth(vm, value))?;
        let escape = escape.map_or(Ok(None), |value| optional_character(vm, "escapechar", value))?;
        let terminator = terminator.unwrap_or_else(|| vm.str_value("\r\n"));
        if !matches!(terminator.tag(), Tag::Str | Tag::None) {
            throw!(vm, TypeError, "\"lineterminator\" must be a string");
        }
        let quote = quote.map_or(Ok(Some('"')), |value| optional_character(vm, "quotechar", value))?;
        let usual = if quote.is_some() { Quoting::Minimal } else { Quoting::None };
        let quoting = quoting.map_or(Ok(usual), |value| quoting_style(vm, value))?;
        let skips_spaces = skips_spaces.map_or(Ok(false), |value| model::truth(vm, value))?;
        let is_strict = is_strict.map_or(Ok(false), |value| model::truth(vm, value))?;
        if quote.is_none() && quoting != Quoting::None {
            throw!(vm, TypeError, "quotechar must be set if quoting enabled");
        }
        let Some(terminator) = terminator.as_str() else { throw!(vm, TypeError, "lineterminator must be set") };
        Ok(Self { delimiter, quote, escape, terminator, quoting, doubles_quotes, skips_spaces, is_strict })
    }
}

fn character(vm: &mut Vm, name: &str, value: Value, wanted: &str) -> Outcome<char> {
    match value.as_str().map(|text| text.as_str().parse()) {
        Some(Ok(character)) => Ok(character),
        Some(Err(_)) => throw!(vm, TypeError, "\"{name}\" must be a 1-character string"),
        None => throw!(vm, TypeError, "\"{name}\" must be {wanted}, not {}", model::type_name(vm, value)),
    }
}

fn optional_character(vm: &mut Vm, name: &str, value: Value) -> Outcome<Option<char>> {
    (!value.is_none()).then(|| character(vm, name, value, "string or None")).transpose()
}

fn quoting_style(vm: &mut Vm, value: Value) -> Outcome<Quoting> {
    if !matches!(value.tag(), Tag::Int | Tag::BigInt) {
        throw!(vm, TypeError, "\"quoting\" must be an integer");
    }
    match value.as_int().and_then(|number| i32::try_from(number).ok()) {
        Some(number @ 0..4) => {
            Ok([Quoting::Minimal, Quoting::All, Quoting::NonNumeric, Quoting::None][number as usize])
        }
        Some(_) => throw!(vm, TypeError, "bad \"quoting\" value"),
        None => throw!(vm, OverflowError, "Python int too large to convert to C int"),
    }
}

fn character_value(vm: &mut Vm, args: Args, setting: fn(&Dialect) -> Option<char>) -> Outcome<Value> {
    Ok(setting(Dialect::of(vm, &args[0])?).map_or(Value::NONE, |character| vm.char_value(character)))
}

/// A quick way past text that has none of a few characters. It knows only their first bytes, so it may stop at others too.
pub struct Stops([bool; 256]);

impl Stops {
    pub fn at(characters: impl IntoIterator<Item = char>) -> Self {
        let mut stops = [false; 256];
        for character in characters {
            stops[usize::from(character.encode_utf8(&mut [0; 4]).as_bytes()[0])] = true;
        }
        Self(stops)
    }

    /// Splits the text before the first stop.
    #[inline]
    pub fn split<'a>(&self, text: &'a str) -> (&'a str, &'a str) {
        text.split_at(text.bytes().position(|byte| self.0[usize::from(byte)]).unwrap_or(text.len()))
    }
}
