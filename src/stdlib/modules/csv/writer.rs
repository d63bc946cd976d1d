//! Turns rows into lines, each of which is written in one call.

use super::dialect::{Dialect, Quoting, Stops};
use super::{dialect_after_first, error};
use crate::model::{self, Special, number};
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, BuiltinType, Exc, Foreign, Native, Outcome, Tracer, Value, Vm, throw};
use crate::stdlib::text::append;

static WRITER: BuiltinType = BuiltinType {
    name: "_csv.writer",
    base: Some(&model::OBJECT),
    constructor: None,
    methods: &[&[
        Native::method("writerow", 1, 1, |vm, args| receiver(vm, args)?.write_row(vm, args[1])),
        Native::method("writerows", 1, 1, write_rows),
        Native::getter("dialect", |vm, args| Ok(receiver(vm, args)?.dialect)),
    ]],
};

/// Enough for most lines, so that they are built without growing.
const LINE_CAPACITY: usize = 256;

struct Writer {
    /// The file's method.
    write: Value,
    dialect: Value,
    stops: Stops,
}

impl Foreign for Writer {
    fn builtin_type(&self) -> &'static BuiltinType {
        &WRITER
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.values(&[self.write, self.dialect]);
    }
}

pub fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let name = vm.intern("write");
    let Some(write) = model::try_get_attr(vm, args[0], name)?.filter(|&write| model::is_callable(vm, write)) else {
        throw!(vm, TypeError, "argument 1 must have a \"write\" method");
    };
    let dialect = dialect_after_first(vm, args)?;
    let stops = Stops::at(special_characters(Dialect::of(vm, &dialect)?));
    Ok(vm.new_object(Writer { write, dialect, stops }))
}

fn receiver<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<&'a Writer> {
    args.values[0].downcast().ok_or_else(|| model::wrong_receiver(vm, WRITER.name, args[0]))
}

fn special_characters(dialect: &Dialect) -> impl Iterator<Item = char> {
    [dialect.delimiter]
        .into_iter()
        .chain(dialect.quote)
        .chain(dialect.escape)
        .chain(dialect.terminator.as_str().chars())
}

fn write_rows(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (writer, rows) = (receiver(vm, args)?, Cursor::over(vm, args[1])?);
    while let Some(row) = rows.next(vm)? {
        writer.write_row(vm, row)?;
    }
    Ok(Value::NONE)
}

fn is_number(vm: &mut Vm, value: Value) -> bool {
    let conversions = [Special::Index, Special::Int, Special::Float];
    let converts = |conversion| model::find_special(vm, value, conversion).is_some();
    number::rank(value).is_some() || (value.as_str().is_none() && conversions.into_iter().any(converts))
}

impl Writer {
    fn write_row(&self, vm: &mut Vm, row: Value) -> Outcome<Value> {
        let fields = match Cursor::over(vm, row) {
            Err(raised) if model::pending_is(vm, &raised, Exc::TypeError) => {
                vm.take_pending(raised);
                let kind = model::type_name(vm, row);
                return Err(error(vm, &format!("iterable expected, not {kind}")));
            }
            fields => fields?,
        };
        let (dialect, mut line) = (Dialect::of(vm, &self.dialect)?, String::with_capacity(LINE_CAPACITY));
        let (mut has_fields, mut scratch) = (false, String::new());
        while let Some(field) = fields.next(vm)? {
            if std::mem::replace(&mut has_fields, true) {
                append(vm, &mut line, dialect.delimiter.encode_utf8(&mut [0; 4]))?;
            }
            let is_quoted =
                dialect.quoting == Quoting::All || (dialect.quoting == Quoting::NonNumeric && !is_number(vm, field));
            let text = text_of(vm, &field, &mut scratch)?;
            self.add_field(vm, dialect, &mut line, text, is_quoted)?;
        }
        // A lone empty field would read back as a row of none.
        if has_fields && line.is_empty() {
            if dialect.quoting == Quoting::None {
                return Err(error(vm, "single empty field record must be quoted"));
            }
            self.add_field(vm, dialect, &mut line, "", true)?;
        }
        append(vm, &mut line, dialect.terminator.as_str())?;
        let line = vm.checked_str(&line)?;
        vm.recurse(" while calling a Python object", |vm| vm.call(self.write, &[line]))
    }

    fn add_field(
        &self,
        vm: &mut Vm,
        dialect: &Dialect,
        line: &mut String,
        mut rest: &str,
        mut is_quoted: bool,
    ) -> Outcome<()> {
        let start = line.len();
        loop {
            let (plain, after) = self.stops.split(rest);
            append(vm, line, plain)?;
            let mut characters = after.chars();
            let Some(character) = characters.next() else { break };
            vm.check_interrupt()?;

            let prefix = match special_characters(dialect).any(|special| special == character) {
                true => protect(vm, dialect, character, &mut is_quoted)?,
                false => None,
            };
            for character in prefix.into_iter().chain([character]) {
                append(vm, line, character.encode_utf8(&mut [0; 4]))?;
            }
            rest = characters.as_str();
        }
        if let Some(quote) = dialect.quote.filter(|_| is_quoted) {
            append(vm, line, quote.encode_utf8(&mut [0; 4]))?;
            line.insert(start, quote);
        }
        Ok(())
    }
}

/// What must come before a special character. It may ask for the field to be quoted too, or instead.
fn protect(vm: &mut Vm, dialect: &Dialect, character: char, is_quoted: &mut bool) -> Outcome<Option<char>> {
    let is_quote = Some(character) == dialect.quote;
    let needs_escape = if is_quote { !dialect.doubles_quotes } else { Some(character) == dialect.escape };
    if needs_escape || dialect.quoting == Quoting::None {
        return dialect.escape.map(Some).ok_or_else(|| error(vm, "need to escape, but no escapechar set"));
    }
    *is_quoted = true;
    Ok(is_quote.then_some(character))
}

fn text_of<'a>(vm: &mut Vm, field: &'a Value, scratch: &'a mut String) -> Outcome<&'a str> {
    if let Some(text) = field.text() {
        return Ok(text);
    }
    scratch.clear();
    match number::write_repr(vm, scratch, *field) {
        Some(written) => written?,
        None if field.is_none() => {}
        None => *scratch = model::str(vm, *field)?,
    }
    Ok(scratch)
}
