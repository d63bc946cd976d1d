//! `loadtxt`: every row is complete, and every field is a number.

use super::advice::Scene;
use super::converters::{self, Converters, Field, Plain};
use super::fields::{Fields, Syntax};
use super::{Table, numbers, quoted};
use crate::error::{bail, error};
use crate::shape::wrap_index;
use crate::{Array, Context, DType, Result, Warning};

/// The keywords, under NumPy's names and with its defaults.
#[derive(Clone, Debug)]
pub struct LoadtxtOptions {
    pub dtype: DType,
    pub comments: Vec<String>,
    pub delimiter: Option<String>,
    /// The keys of the dict, or one `None` for a function that converts every column.
    pub converters: Vec<Option<isize>>,
    pub skiprows: usize,
    pub usecols: Option<Vec<isize>>,
    pub ndmin: usize,
    pub max_rows: Option<usize>,
    pub quotechar: Option<String>,
}

impl Default for LoadtxtOptions {
    fn default() -> Self {
        Self {
            dtype: DType::Float64,
            comments: vec!["#".into()],
            delimiter: None,
            converters: Vec::new(),
            skiprows: 0,
            usecols: None,
            ndmin: 0,
            max_rows: None,
            quotechar: None,
        }
    }
}

impl LoadtxtOptions {
    fn syntax(&self) -> Result<Syntax> {
        let single = |text: &String| {
            text.parse::<char>().map_err(|_| {
                let text = quoted(text);
                error!(
                    Type,
                    "Text reading control character must be a single unicode character or None; but got: {text}"
                )
            })
        };
        if self.comments.iter().any(String::is_empty) {
            bail!(Value, "comments cannot be an empty string. Use comments=None to disable comments.");
        }
        let comment = if let [comment] = &self.comments[..] { comment.parse().ok() } else { None };
        if comment.is_none() && !self.comments.is_empty() && self.quotechar.is_some() {
            bail!(Value, "quotechar needs comments to be a single character or None");
        } else if self.delimiter.as_ref().is_some_and(|delimiter| self.comments.contains(delimiter)) {
            bail!(Type, "The values for control characters 'comment' and 'delimiter' are incompatible");
        }
        let delimiter = self.delimiter.as_ref().map(single).transpose()?;
        let quote = self.quotechar.as_ref().map(single).transpose()?;
        let controls = [("comment", comment), ("quotechar", quote), ("delimiter", delimiter)];
        for (index, (name, character)) in controls.into_iter().enumerate() {
            let Some(character) = character else { continue };
            if matches!(character, '\r' | '\n') {
                bail!(Type, "control character '{name}' cannot be a newline (`\\r` or `\\n`).");
            }
            let twin = controls[index + 1..].iter().find(|other| other.1 == Some(character)).map(|other| other.0);
            if let Some(other) = twin.or((delimiter.is_none() && super::is_space(character)).then_some("delimiter")) {
                bail!(Type, "The values for control characters '{name}' and '{other}' are incompatible");
            }
        }
        Ok(Syntax { delimiter, comment, quote })
    }
}

pub struct Loadtxt {
    options: LoadtxtOptions,
    syntax: Syntax,
    fields: Fields,
    table: Table,
    lines: usize,
    /// The line on which the latest row began.
    row_line: usize,
    rows: usize,
    /// The line of the first row, and the number of its fields.
    first_row: Option<(usize, usize)>,
    /// That of each column of the result, unless there are none.
    converters: Vec<Option<usize>>,
    has_warned: bool,
}

impl Loadtxt {
    pub fn new(options: LoadtxtOptions) -> Result<Self> {
        let (table, syntax) = (Table::new(options.dtype, options.ndmin)?, options.syntax()?);
        let fields = Fields::default();
        Ok(Self {
            options,
            syntax,
            fields,
            table,
            lines: 0,
            row_line: 0,
            rows: 0,
            first_row: None,
            converters: Vec::new(),
            has_warned: false,
        })
    }

    pub fn wants_more(&self) -> bool {
        self.lines < self.options.skiprows || self.options.max_rows != Some(self.rows)
    }

    /// Takes the next line, with or without its ending. After an error the reader is of no further use.
    pub fn push(&mut self, cx: &mut dyn Context, line: &str) -> Result<()> {
        self.push_through(&mut Plain(cx), line)
    }

    /// As `push`, for options that have converters.
    pub fn push_through(&mut self, cx: &mut dyn Converters, mut line: &str) -> Result<()> {
        self.table.pace.advance(cx.context(), 1)?;
        self.lines += 1;
        if self.lines <= self.options.skiprows {
            return Ok(());
        }
        if self.syntax.comment.is_none() {
            for comment in &self.options.comments {
                line = line.split_once(comment).map_or(line, |(before, _)| before);
            }
        }
        if !self.fields.is_open() {
            self.row_line = self.lines;
        }
        if self.fields.split(line, self.syntax).is_err() {
            bail!(
                Value,
                "line {} has a line break inside it. Split the lines, or open the file with universal newlines.",
                self.lines
            );
        }
        if self.fields.is_open() { Ok(()) } else { self.take_row(cx, line) }
    }

    fn take_row(&mut self, cx: &mut dyn Converters, text: &str) -> Result<()> {
        let (line, count, dtype) = (self.row_line, self.fields.len(), self.options.dtype);
        if count == 0 {
            return match self.options.max_rows {
                Some(rows) if !std::mem::replace(&mut self.has_warned, true) => cx.context().warn(
                    Warning::User,
                    &format!("Input line {line} contained no data and will not be counted towards `max_rows={rows}`."),
                ),
                _ => Ok(()),
            };
        }
        let (first_line, expected) = *self.first_row.get_or_insert((line, count));
        let scene = || Scene {
            text,
            fields: self.fields.iter().collect(),
            delimiter: self.options.delimiter.as_deref(),
            line,
            rows_before: self.rows,
            is_loadtxt: true,
        };
        let usecols = self.options.usecols.as_deref();
        if usecols.is_none() && count != expected {
            let advice = scene().on_width(first_line, expected);
            bail!(Value, "the number of columns changed from {expected} to {count} at line {line}. {advice}");
        }
        let width = usecols.map_or(count, <[_]>::len);
        if self.rows == 0 {
            self.converters = converters::assign(&self.options.converters, usecols, width)?;
        }
        for place in 0..width {
            let wanted = usecols.map_or(place as isize, |usecols| usecols[place]);
            let Some(index) = wrap_index(wanted, count) else {
                let advice = scene().on_absent_column(first_line, expected);
                bail!(Value, "invalid column index {wanted} at line {line} with {count} columns. {advice}");
            };
            let text = self.fields.get(index);
            let item = match self.converters.get(place) {
                Some(&Some(which)) => cx.convert(which, Field { text, line, column: index + 1 }, dtype)?,
                _ => numbers::strict(text, dtype),
            };
            self.table.push(cx.context(), item.ok_or_else(|| scene().unreadable(index, dtype))?)?;
        }
        self.rows += 1;
        Ok(())
    }

    /// `source` names the input, for the warning that it was empty.
    pub fn finish(self, cx: &mut dyn Context, source: &str) -> Result<Array> {
        self.finish_through(&mut Plain(cx), source)
    }

    /// As `finish`, for options that have converters.
    pub fn finish_through(mut self, cx: &mut dyn Converters, source: &str) -> Result<Array> {
        if self.fields.is_open() {
            self.fields.close(self.syntax);
            self.take_row(cx, "")?;
        }
        let cx = cx.context();
        let columns = self.options.usecols.as_ref().map_or(self.first_row.map_or(1, |first| first.1), Vec::len);
        let array = self.table.finish(cx, self.rows, columns)?;
        if array.shape().first() == Some(&0) {
            cx.warn(Warning::User, &format!("loadtxt: input contained no data: \"{source}\""))?;
        }
        Ok(array)
    }
}
