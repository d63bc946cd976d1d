//! `genfromtxt` for one numeric dtype: fields may be missing, and rows may be refused.

use super::advice::Scene;
use super::converters::{self, Converters, Field, Plain};
use super::{Table, is_space, numbers, trim};
use crate::error::{bail, error};
use crate::shape::wrap_index;
use crate::{Array, Context, DType, Error, ErrorKind, Kind, Number, Result, Scalar, Unlimited, Warning};

/// How many rows of the wrong width an error lists.
const LISTED_ROWS: usize = 20;

/// `delimiter`
#[derive(Clone, Debug, Default)]
pub enum Separator {
    #[default]
    Whitespace,
    Text(String),
    /// Every field has this many characters.
    Width(usize),
    Widths(Vec<usize>),
}

/// The columns that a missing or filling value applies to.
#[derive(Clone, Copy, Debug)]
pub enum Columns {
    /// It was given alone.
    All,
    /// Its place in a sequence, which follows the columns of the result.
    Place(usize),
    /// Its key in a dict, which is a column of the file if `usecols` has it.
    Key(isize),
}

/// The keywords, under NumPy's names and with its defaults.
#[derive(Clone, Debug)]
pub struct GenfromtxtOptions {
    pub dtype: DType,
    pub comments: Option<String>,
    pub delimiter: Separator,
    pub skip_header: usize,
    pub skip_footer: usize,
    /// The keys of the dict, or one `None` for a function that converts every column.
    pub converters: Vec<Option<isize>>,

    /// They matter only when `loose` is off: otherwise all that is no number counts as missing.
    pub missing_values: Vec<(Columns, String)>,
    pub filling_values: Vec<(Columns, Number)>,
    /// Empty for all.
    pub usecols: Vec<isize>,
    pub autostrip: bool,
    pub loose: bool,
    pub invalid_raise: bool,
    pub max_rows: Option<usize>,
    pub ndmin: usize,
}

impl Default for GenfromtxtOptions {
    fn default() -> Self {
        Self {
            dtype: DType::Float64,
            comments: Some("#".into()),
            delimiter: Separator::Whitespace,
            skip_header: 0,
            skip_footer: 0,
            converters: Vec::new(),
            missing_values: Vec::new(),
            filling_values: Vec::new(),
            usecols: Vec::new(),
            autostrip: false,
            loose: true,
            invalid_raise: true,
            max_rows: None,
            ndmin: 0,
        }
    }
}

impl GenfromtxtOptions {
    fn split<'a>(&self, line: &'a str) -> Vec<&'a str> {
        let line = self.comments.as_ref().and_then(|mark| line.split_once(mark)).map_or(line, |(before, _)| before);
        let cut = |rest: &mut &'a str, width: usize| {
            let field;
            (field, *rest) = rest.split_at(rest.char_indices().nth(width).map_or(rest.len(), |(index, _)| index));
            field
        };
        let mut fields: Vec<_> = match &self.delimiter {
            Separator::Text(delimiter) if !delimiter.is_empty() => match line.trim_matches([' ', '\r', '\n']) {
                "" => Vec::new(),
                line => line.split(delimiter).collect(),
            },
            &Separator::Width(width @ 1..) => {
                let mut rest = line.trim_matches(['\r', '\n']);
                std::iter::from_fn(|| (!rest.is_empty()).then(|| cut(&mut rest, width))).collect()
            }
            Separator::Widths(_) if line.is_empty() => Vec::new(),
            Separator::Widths(widths) => widths.iter().scan(line, |rest, &width| Some(cut(rest, width))).collect(),
            _ => line.split(is_space).filter(|field| !field.is_empty()).collect(),
        };
        if self.autostrip {
            fields.iter_mut().for_each(|field| *field = trim(field));
        }
        fields
    }
}

/// What the first row settles.
struct Layout {
    line: usize,
    fields: usize,
    /// `usecols`, with negative ones counted from the end of the first row.
    selected: Vec<isize>,
    /// That of each column of the result, unless there are none.
    converters: Vec<Option<usize>>,
}

impl Layout {
    fn new(options: &GenfromtxtOptions, line: usize, fields: usize) -> Result<Self> {
        let selected = options.usecols.iter().map(|&column| column + if column < 0 { fields as isize } else { 0 });
        let layout = Self { line, fields, selected: selected.collect(), converters: Vec::new() };
        let usecols = Some(&layout.selected[..]).filter(|usecols| !usecols.is_empty());
        Ok(Self { converters: converters::assign(&options.converters, usecols, layout.columns())?, ..layout })
    }

    fn columns(&self) -> usize {
        if self.selected.is_empty() { self.fields } else { self.selected.len() }
    }

    fn field_for(&self, place: usize, count: usize) -> Option<usize> {
        self.selected.get(place).map_or((count == self.fields).then_some(place), |&wanted| wrap_index(wanted, count))
    }

    fn includes(&self, columns: Columns, place: usize) -> bool {
        match columns {
            Columns::All => true,
            Columns::Place(own) => own == place,
            Columns::Key(key) => {
                let selected = self.selected.iter().position(|&column| column == key);
                selected.or(wrap_index(key, self.columns())) == Some(place)
            }
        }
    }
}

pub struct Genfromtxt {
    options: GenfromtxtOptions,
    table: Table,
    lines: usize,
    rows: usize,
    layout: Option<Layout>,
    /// The line and the number of fields of each row of the wrong width.
    misfits: Vec<(usize, usize)>,
    advice_on_misfit: String,
    /// The first field that could not be read, and its row. It is no error if that turns out to be in the footer.
    failure: Option<(usize, Error)>,
}

impl Genfromtxt {
    pub fn new(options: GenfromtxtOptions) -> Result<Self> {
        if options.max_rows.is_some() && options.skip_footer > 0 {
            bail!(Value, "The keywords 'skip_footer' and 'max_rows' can not be specified at the same time.");
        } else if options.max_rows == Some(0) {
            bail!(Value, "'max_rows' must be at least 1.");
        } else if options.comments.as_deref() == Some("") {
            bail!(Value, "comments cannot be an empty string. Use comments=None to disable comments.");
        }
        let (table, misfits, advice_on_misfit) = (Table::new(options.dtype, options.ndmin)?, Vec::new(), String::new());
        Ok(Self { options, table, lines: 0, rows: 0, layout: None, misfits, advice_on_misfit, failure: None })
    }

    pub fn wants_more(&self) -> bool {
        self.options.max_rows != Some(self.rows)
    }

    /// Takes the next line, with or without its ending. After an error the reader is of no further use.
    pub fn push(&mut self, cx: &mut dyn Context, text: &str) -> Result<()> {
        self.push_through(&mut Plain(cx), text)
    }

    /// As `push`, for options that have converters.
    pub fn push_through(&mut self, cx: &mut dyn Converters, text: &str) -> Result<()> {
        self.table.pace.advance(cx.context(), 1)?;
        self.lines += 1;
        let (options, line, dtype) = (&self.options, self.lines, self.options.dtype);
        let fields = if line > options.skip_header { options.split(text) } else { Vec::new() };
        let count = fields.len();
        if count == 0 {
            return Ok(());
        }
        let layout = match &mut self.layout {
            Some(layout) => layout,
            none => none.insert(Layout::new(options, line, count)?),
        };
        let delimiter = if let Separator::Text(delimiter) = &options.delimiter { Some(&delimiter[..]) } else { None };
        let scene = Scene { text, fields, delimiter, line, rows_before: self.rows, is_loadtxt: false };
        let indices = (0..layout.columns()).map(|place| layout.field_for(place, count));
        if indices.clone().any(|index| index.is_none()) {
            if self.misfits.is_empty() {
                let advise = if layout.selected.is_empty() { Scene::on_width } else { Scene::on_absent_column };
                self.advice_on_misfit = advise(&scene, layout.line, layout.fields);
            }
            self.misfits.try_reserve(1).map_err(|_| error!(Memory, "too many lines have the wrong width"))?;
            self.misfits.push((line, count));
            return Ok(());
        }
        for (place, index) in indices.flatten().enumerate() {
            let item = match self.failure {
                Some(_) => Ok(Scalar::zero(dtype)),
                None => {
                    let field = Field { text: scene.fields[index], line, column: index + 1 };
                    let read = match layout.converters.get(place) {
                        Some(&Some(which)) => Ok(cx.convert(which, field, dtype)?),
                        _ => numbers::lenient(field.text, dtype),
                    };
                    settle_field(options, &scene, index, read, |columns| layout.includes(columns, place))
                }
            };
            self.table.push(
                cx.context(),
                item.unwrap_or_else(|error| {
                    self.failure = Some((self.rows, error));
                    Scalar::zero(dtype)
                }),
            )?;
        }
        self.rows += 1;
        Ok(())
    }

    /// `source` names the input, for the warning that it was empty.
    pub fn finish(self, cx: &mut dyn Context, source: &str) -> Result<Array> {
        let Some(layout) = &self.layout else {
            cx.warn(Warning::User, &format!("genfromtxt: Empty input file: \"{source}\""))?;
            return self.table.finish(cx, 0, 1);
        };
        // As in NumPy, the footer is counted in rows, but a misfit is placed in it by its line.
        let footer = self.options.skip_footer;
        let body = (self.rows + self.misfits.len()).saturating_sub(footer);
        let in_body = self.misfits.partition_point(|&(line, _)| footer == 0 || line - layout.line < body);
        if in_body > 0 {
            let mut message = String::from("Some errors were detected !");
            for (line, count) in &self.misfits[..in_body.min(LISTED_ROWS)] {
                message += &format!("\n    Line #{line} (got {count} columns instead of {})", layout.columns());
            }
            if in_body > LISTED_ROWS {
                message += &format!("\n    and {} more", in_body - LISTED_ROWS);
            }
            if self.options.invalid_raise {
                bail!(Value, "{message}\n{}", self.advice_on_misfit);
            }
            cx.warn(Warning::User, &message)?;
        }
        let rows = self.rows.saturating_sub(footer.saturating_sub(self.misfits.len() - in_body));
        match self.failure {
            Some((row, error)) if row < rows => Err(error),
            _ => self.table.finish(cx, rows, if rows == 0 { 1 } else { layout.columns() }),
        }
    }
}

/// Fills in a field that was no number, if that is allowed.
fn settle_field(
    options: &GenfromtxtOptions,
    scene: &Scene,
    index: usize,
    read: Result<Option<Scalar>>,
    applies: impl Fn(Columns) -> bool,
) -> Result<Scalar> {
    let (field, dtype) = (scene.fields[index], options.dtype);
    let placed =
        |error: Error| Error::new(error.kind(), format!("{error} at line {}, column {}", scene.line, index + 1));
    if let Some(item) = read.map_err(placed)? {
        return Ok(item);
    }
    let is_marker = |(columns, marker): &(Columns, String)| applies(*columns) && marker == trim(field);
    if !options.loose && !trim(field).is_empty() && !options.missing_values.iter().any(is_marker) {
        return Err(scene.unreadable(index, dtype));
    }
    let given = options.filling_values.iter().rfind(|(columns, _)| applies(*columns)).map(|&(_, value)| value);
    let default = match dtype.kind() {
        Kind::Bool => Number::Bool(false),
        Kind::Signed | Kind::Unsigned => Number::Int(-1),
        Kind::Float | Kind::Complex => Number::Float(f64::NAN),
    };
    given.unwrap_or(default).to_scalar(&mut Unlimited, dtype).map_err(|error| match error.kind() {
        ErrorKind::Overflow if given.is_none() => {
            error!(
                Overflow,
                "{}. Pass filling_values, as {dtype} cannot hold -1.",
                placed(error!(Value, "a value is missing"))
            )
        }
        _ => placed(error),
    })
}
