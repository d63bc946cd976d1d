//! Turns lines into records.
//!
//! Invariant: nothing of a record outlives the call that reads it, so a reader may be used again after an error, or from
//! inside the iterator that gives it lines.

use std::cell::Cell;

use super::dialect::{Dialect, Quoting, Stops};
use super::{dialect_after_first, error, shared};
use crate::model::{self, number::parse, slots};
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, BuiltinType, Foreign, Gc, List, Native, Outcome, Tracer, Value, Vm, throw};
use crate::stdlib::text::append;

static READER: BuiltinType = BuiltinType {
    name: "_csv.reader",
    base: Some(&model::OBJECT),
    constructor: None,
    methods: &[
        slots::ITERATOR,
        &[
            Native::getter("dialect", |vm, args| Ok(receiver(vm, args)?.dialect)),
            Native::getter("line_num", |vm, args| Ok(Value::int(receiver(vm, args)?.line_count.get()))),
        ],
    ],
};

struct Reader {
    lines: Cursor,
    dialect: Value,
    line_count: Cell<i64>,
    unquoted_stops: Stops,
    quoted_stops: Stops,
}

pub fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let lines = Cursor::over_iterator(model::iterator_of(vm, args[0])?);
    let dialect = dialect_after_first(vm, args)?;
    let &Dialect { delimiter, quote, escape, .. } = Dialect::of(vm, &dialect)?;
    let unquoted_stops = Stops::at([delimiter, '\r', '\n'].into_iter().chain(escape));
    let quoted_stops = Stops::at(quote.into_iter().chain(escape));
    Ok(vm.new_object(Reader { lines, dialect, line_count: Cell::new(0), unquoted_stops, quoted_stops }))
}

fn receiver<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<&'a Reader> {
    args.values[0].downcast().ok_or_else(|| model::wrong_receiver(vm, READER.name, args[0]))
}

impl Foreign for Reader {
    fn builtin_type(&self) -> &'static BuiltinType {
        &READER
    }

    fn trace(&self, tracer: &mut Tracer) {
        self.lines.trace(tracer);
        tracer.value(self.dialect);
    }

    fn next(&self, vm: &mut Vm) -> Option<Outcome<Option<Value>>> {
        Some(self.read_record(vm))
    }
}

impl Reader {
    fn read_record(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let dialect = Dialect::of(vm, &self.dialect)?;
        let mut record = Record { dialect, fields: vm.empty_list(), place: Place::Start, field: Field::default() };
        while let Some(line) = self.lines.next(vm)? {
            let Some(line) = line.unwrapped().as_str() else {
                let kind = model::type_name(vm, line);
                let advice = "the file should be opened in text mode";
                return Err(error(vm, &format!("iterator should return strings, not {kind} ({advice})")));
            };
            self.line_count.set(self.line_count.get() + 1);
            record.field.limit = shared(vm).field_limit;
            record.read_line(vm, self, line.as_str())?;
            if record.place == Place::Start {
                return Ok(Some(record.fields.into()));
            }
        }
        if record.field.text.is_empty() && record.place != Place::Quoted {
            return Ok(None);
        } else if dialect.is_strict {
            return Err(error(vm, "unexpected end of data"));
        }
        record.end_field(vm).map(|()| Some(record.fields.into()))
    }
}

/// Where in a record the next character is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Start,
    FieldStart,
    Unquoted,
    /// In an unquoted field that has had an escaped line break, so the end of a line does not end it.
    Continued,
    Quoted,
    /// After a quote in a quoted field, which either closes it or is the first of two.
    AfterQuote,
    AfterEscape,
    AfterQuotedEscape,
    /// In the line break after the last field.
    End,
}

struct Record<'a> {
    dialect: &'a Dialect,
    fields: Gc<List>,
    place: Place,
    field: Field,
}

impl Record<'_> {
    fn read_line(&mut self, vm: &mut Vm, reader: &Reader, mut rest: &str) -> Outcome<()> {
        loop {
            vm.safepoint()?;
            let (plain, after) = match self.place {
                Place::Unquoted | Place::Continued => reader.unquoted_stops.split(rest),
                Place::Quoted => reader.quoted_stops.split(rest),
                _ => ("", rest),
            };
            self.field.add(vm, plain)?;
            let mut characters = after.chars();
            let Some(character) = characters.next() else { return self.end_line(vm) };
            self.place = self.step(vm, character)?;
            rest = characters.as_str();
        }
    }

    /// Deals with one character, and gives the place after it. Settings may share a character, so the order matters.
    #[inline]
    fn step(&mut self, vm: &mut Vm, character: char) -> Outcome<Place> {
        use Place::*;
        let &Dialect { delimiter, quote, escape, quoting, doubles_quotes, skips_spaces, is_strict, .. } = self.dialect;
        let is_quote = Some(character) == quote && quoting != Quoting::None;
        let (is_escape, is_break) = (Some(character) == escape, matches!(character, '\r' | '\n'));
        let place_if_kept = match self.place {
            Start | End if is_break => return Ok(End),
            End => {
                let advice = "do you need to open the file in universal-newline mode?";
                return Err(error(vm, &format!("new-line character seen in unquoted field - {advice}")));
            }
            FieldStart | Unquoted | Continued if is_break => return self.end_field(vm).map(|()| End),
            Start | FieldStart if is_quote => return Ok(Quoted),
            Start | FieldStart | Unquoted | Continued if is_escape => return Ok(AfterEscape),
            Start | FieldStart if character == ' ' && skips_spaces => return Ok(FieldStart),
            AfterQuote if is_quote => Quoted,
            Start | FieldStart | Unquoted | Continued | AfterQuote if character == delimiter => {
                return self.end_field(vm).map(|()| FieldStart);
            }
            Start | FieldStart => {
                self.field.is_number = quoting == Quoting::NonNumeric;
                Unquoted
            }
            Quoted if is_escape => return Ok(AfterQuotedEscape),
            Quoted if is_quote => return Ok(if doubles_quotes { AfterQuote } else { Unquoted }),
            AfterQuote if is_break => return self.end_field(vm).map(|()| End),
            AfterQuote if is_strict => {
                return Err(error(vm, &format!("'{delimiter}' expected after '{}'", quote.unwrap_or_default())));
            }
            AfterEscape if is_break => Continued,
            AfterQuote | AfterEscape => Unquoted,
            AfterQuotedEscape => Quoted,
            Unquoted | Continued | Quoted => self.place,
        };
        self.field.add(vm, character.encode_utf8(&mut [0; 4])).map(|()| place_if_kept)
    }

    fn end_line(&mut self, vm: &mut Vm) -> Outcome<()> {
        use Place::*;
        self.place = match self.place {
            Start | End => Start,
            FieldStart | Unquoted | AfterQuote => self.end_field(vm).map(|()| Start)?,
            AfterEscape => self.field.add(vm, "\n").map(|()| Unquoted)?,
            AfterQuotedEscape => self.field.add(vm, "\n").map(|()| Quoted)?,
            Continued | Quoted => self.place,
        };
        Ok(())
    }

    fn end_field(&mut self, vm: &mut Vm) -> Outcome<()> {
        let value = self.field.take(vm)?;
        self.fields.push(vm, value)
    }
}

#[derive(Default)]
struct Field {
    text: String,
    is_number: bool,
    /// In characters.
    limit: i64,
    /// How many bytes of the text have had their characters counted, and that count.
    counted: (usize, usize),
}

impl Field {
    #[inline]
    fn add(&mut self, vm: &mut Vm, text: &str) -> Outcome<()> {
        if text.is_empty() {
            return Ok(());
        }
        append(vm, &mut self.text, text)?;
        if self.text.len() as i64 > self.limit { self.check_limit(vm) } else { Ok(()) }
    }

    #[cold]
    fn check_limit(&mut self, vm: &mut Vm) -> Outcome<()> {
        self.counted = (self.text.len(), self.counted.1 + self.text[self.counted.0..].chars().count());
        if self.counted.1 as i64 > self.limit {
            return Err(error(vm, &format!("field larger than field limit ({})", self.limit)));
        }
        Ok(())
    }

    fn take(&mut self, vm: &mut Vm) -> Outcome<Value> {
        let value = match std::mem::take(&mut self.is_number).then(|| parse::float(&parse::normalize(&self.text))) {
            None => vm.checked_str(&self.text)?,
            Some(Some(number)) => number.into(),
            Some(None) => throw!(vm, ValueError, "could not convert string to float: {}", model::quote(&self.text)),
        };
        self.text.clear();
        self.counted = (0, 0);
        Ok(value)
    }
}
