//! Tables in text. The Python part has put the keywords into plain forms, and passes them by position.

use hotloop_array::files::text::{
    self, Columns, Converters, Field, Genfromtxt, GenfromtxtOptions, Loadtxt, LoadtxtOptions, Separator,
};
use hotloop_array::{Context, DType, Result, Scalar};

use crate::model;
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, Outcome, Value, Vm, throw};
use crate::stdlib::numpy::{OrRaise, as_number, stopped, to_array_of, to_isize, to_stored_dtype, wrap};
use crate::stdlib::text::{bytes_of, str_argument};

/// What the readers share: `(lines, their name, the encoding of any that are bytes, the converters' keys, convert)`.
/// `convert(which, text, line, column)` gives a value for an item, or `None` if the field counts as missing.
struct Feed<'a> {
    vm: &'a mut Vm,
    encoding: Value,
    convert: Value,
}

impl Converters for Feed<'_> {
    fn context(&mut self) -> &mut dyn Context {
        self.vm
    }

    fn convert(&mut self, which: usize, field: Field, dtype: DType) -> Result<Option<Scalar>> {
        let (vm, [which, line, column]) =
            (&mut *self.vm, [which, field.line, field.column].map(|it| Value::int(it as i64)));
        let value = vm.checked_str(field.text).and_then(|text| vm.call(self.convert, &[which, text, line, column]));
        match value.map_err(stopped)? {
            value if value.is_none() => Ok(None),
            value => match as_number(value) {
                Some(number) => number.to_scalar(vm, dtype).map(Some),
                None => to_array_of(vm, value, Some(dtype)).map_err(stopped)?.get(&[]).map(Some),
            },
        }
    }
}

impl Feed<'_> {
    /// Pushes lines for as long as `push` says that it wants more.
    fn run(&mut self, lines: Value, mut push: impl FnMut(&mut Self, &str) -> Result<bool>) -> Outcome<()> {
        let cursor = Cursor::over(self.vm, lines)?;
        while let Some(mut line) = cursor.next(self.vm)? {
            if bytes_of(line).is_some() {
                line = model::call_method(self.vm, line, "decode", &[self.encoding])?;
            }
            let Some(text) = line.text() else { throw!(self.vm, TypeError, "non-string returned while reading data") };
            self.vm.reserve_scratch(text.len().saturating_mul(16))?;
            if !push(self, text).or_raise(self.vm)? {
                break;
            }
            self.vm.safepoint()?;
        }
        Ok(())
    }
}

fn to_text(vm: &mut Vm, value: Value) -> Outcome<String> {
    Ok(str_argument(vm, value, "the argument")?.to_string())
}

fn to_count(vm: &mut Vm, value: Value) -> Outcome<usize> {
    Ok(to_isize(vm, value)?.max(0) as usize)
}

fn optional<T>(vm: &mut Vm, value: Value, read: impl Fn(&mut Vm, Value) -> Outcome<T>) -> Outcome<Option<T>> {
    (!value.is_none()).then(|| read(vm, value)).transpose()
}

fn each<T>(vm: &mut Vm, values: Value, read: impl Fn(&mut Vm, Value) -> Outcome<T>) -> Outcome<Vec<T>> {
    vm.collect_list(values)?.iter().map(|value| read(vm, value)).collect()
}

fn converter_keys(vm: &mut Vm, keys: Value) -> Outcome<Vec<Option<isize>>> {
    each(vm, keys, |vm, key| optional(vm, key, to_isize))
}

fn take<const N: usize>(args: Args) -> [Value; N] {
    std::array::from_fn(|index| args[index])
}

pub fn loadtxt(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [lines, name, encoding, keys, convert, dtype, comments, delimiter, skip, usecols, ndmin, max_rows, quote] =
        take(args);
    let options = LoadtxtOptions {
        dtype: to_stored_dtype(vm, dtype)?.0,
        comments: each(vm, comments, to_text)?,
        delimiter: optional(vm, delimiter, to_text)?,
        converters: converter_keys(vm, keys)?,
        skiprows: to_count(vm, skip)?,
        usecols: optional(vm, usecols, |vm, columns| each(vm, columns, to_isize))?,
        ndmin: to_count(vm, ndmin)?,
        max_rows: optional(vm, max_rows, to_count)?,
        quotechar: optional(vm, quote, to_text)?,
    };
    let (name, mut reader) = (to_text(vm, name)?, Loadtxt::new(options).or_raise(vm)?);
    let mut feed = Feed { vm, encoding, convert };
    if reader.wants_more() {
        feed.run(lines, |feed, line| reader.push_through(feed, line).map(|()| reader.wants_more()))?;
    }
    reader.finish_through(&mut feed, &name).or_raise(vm).map(|array| wrap(vm, array))
}

/// From triples of `"all"`, `"place"` or `"key"`, a number, and a value.
fn by_column<T>(vm: &mut Vm, values: Value, read: impl Fn(&mut Vm, Value) -> Outcome<T>) -> Outcome<Vec<(Columns, T)>> {
    each(vm, values, |vm, triple| {
        let Some(&[kind, number, value]) = triple.tuple_items() else { throw!(vm, TypeError, "expected a triple") };
        let columns = match kind.text() {
            Some("place") => Columns::Place(to_count(vm, number)?),
            Some("key") => Columns::Key(to_isize(vm, number)?),
            _ => Columns::All,
        };
        Ok((columns, read(vm, value)?))
    })
}

pub fn genfromtxt(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [lines, name, encoding, keys, convert, dtype, comments, delimiter, header, footer, missing, filling] =
        take(args);
    let [.., usecols, autostrip, loose, invalid_raise, max_rows, ndmin] = take::<18>(args);
    let options = GenfromtxtOptions {
        dtype: to_stored_dtype(vm, dtype)?.0,
        comments: optional(vm, comments, to_text)?,
        delimiter: match (delimiter.text(), delimiter.as_int()) {
            _ if delimiter.is_none() => Separator::Whitespace,
            (Some(text), _) => Separator::Text(text.into()),
            (_, Some(_)) => Separator::Width(to_count(vm, delimiter)?),
            _ => Separator::Widths(each(vm, delimiter, to_count)?),
        },
        skip_header: to_count(vm, header)?,
        skip_footer: to_count(vm, footer)?,
        converters: converter_keys(vm, keys)?,
        missing_values: by_column(vm, missing, to_text)?,
        filling_values: by_column(vm, filling, |vm, value| match as_number(value) {
            Some(number) => Ok(number),
            None => throw!(vm, TypeError, "a filling value must be a number, not {}", model::type_name(vm, value)),
        })?,
        usecols: each(vm, usecols, to_isize)?,
        autostrip: model::truth(vm, autostrip)?,
        loose: model::truth(vm, loose)?,
        invalid_raise: model::truth(vm, invalid_raise)?,
        max_rows: optional(vm, max_rows, to_count)?,
        ndmin: to_count(vm, ndmin)?,
    };
    let (name, mut reader) = (to_text(vm, name)?, Genfromtxt::new(options).or_raise(vm)?);
    Feed { vm, encoding, convert }
        .run(lines, |feed, line| reader.push_through(feed, line).map(|()| reader.wants_more()))?;
    reader.finish(vm, &name).or_raise(vm).map(|array| wrap(vm, array))
}

/// `(text, dtype, count, separator)`: an array, and the number of characters that it took.
pub fn read_separated(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (source, separator) = (str_argument(vm, args[0], "the text")?, to_text(vm, args[3])?);
    let (dtype, count) = (to_stored_dtype(vm, args[1])?.0, usize::try_from(to_isize(vm, args[2])?).ok());
    let (array, used) = text::read_separated(vm, &source, &separator, dtype, count).or_raise(vm)?;
    let parts = [wrap(vm, array), Value::int(source[..used].chars().count() as i64)];
    Ok(vm.new_tuple(&parts).into())
}
