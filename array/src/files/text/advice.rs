//! Finds the likely cause when a line cannot be read, and the keyword that would cure it.

use super::numbers::is_integer;
use super::{is_space, quoted, trim};
use crate::error::error;
use crate::{DType, Error};

const DECIMAL_COMMAS: &str = "replace its decimal commas with points";

/// A line that has been refused.
pub struct Scene<'a> {
    pub text: &'a str,
    pub fields: Vec<&'a str>,
    pub delimiter: Option<&'a str>,
    pub line: usize,
    pub rows_before: usize,
    pub is_loadtxt: bool,
}

fn is_number(text: &str) -> bool {
    trim(text).parse::<f64>().is_ok()
}

fn marks_missing(field: &str) -> bool {
    let marks = ["", "-", "--", "?", ".", "na", "n/a", "n.a.", "null", "none", "missing"];
    marks.iter().any(|mark| trim(field).eq_ignore_ascii_case(mark))
}

/// `1,5`, or `1.234,5`.
fn has_decimal_comma(text: &str) -> bool {
    let has_digits_after = |(whole, fraction): (&str, &str)| {
        let is_grouped = whole.split('.').skip(1).all(|group| group.len() == 3);
        is_grouped && is_number(&format!("{}.{fraction}", whole.replace('.', ""))) && !trim(fraction).is_empty()
    };
    text.split_once(',').is_some_and(has_digits_after)
}

impl Scene<'_> {
    #[cold]
    pub fn unreadable(&self, index: usize, dtype: DType) -> Error {
        let (field, line, column) = (self.fields[index], self.line, index + 1);
        let advice = (self.on_encoding().or_else(|| self.on_blank()).or_else(|| self.on_comment()))
            .or_else(|| self.on_header(index))
            .or_else(|| self.on_delimiter(field))
            .unwrap_or_else(|| self.on_field(index, dtype));
        error!(Value, "could not convert string {} to {dtype} at line {line}, column {column}. {advice}", quoted(field))
    }

    /// For a row whose width is not that of the first.
    pub fn on_width(&self, first_line: usize, expected: usize) -> String {
        self.on_whole_line().unwrap_or_else(|| {
            let count = self.fields.len();
            if self.has_no_numbers() {
                self.on_words()
            } else if self.rows_before == 1 && count > expected && expected <= 2 {
                format!("If line {first_line} is a title or a count, pass {}={first_line}.", self.skip_keyword())
            } else if count > expected && self.fields[expected..].iter().all(|field| trim(field).is_empty()) {
                format!("The line ends with a delimiter: pass usecols=range({expected}).")
            } else if count > expected {
                let commas = if self.delimiter == Some(",") { " A number may have a comma in it." } else { "" };
                format!("It has more fields than line {first_line}.{commas} Pass usecols to read only some columns.")
            } else {
                format!("It has fewer fields than line {first_line}: a value is missing, or the line is cut short.")
            }
        })
    }

    /// For a row that lacks one of `usecols`.
    pub fn on_absent_column(&self, first_line: usize, expected: usize) -> String {
        match self.rows_before {
            0 => self.on_whole_line().unwrap_or_else(|| match self.has_no_numbers() {
                true => self.on_words(),
                false => "usecols counts from 0.".into(),
            }),
            _ => self.on_width(first_line, expected),
        }
    }

    fn on_whole_line(&self) -> Option<String> {
        (self.on_encoding().or_else(|| self.on_blank()).or_else(|| self.on_comment())).or_else(|| {
            self.fields.iter().filter(|_| !self.has_only_words()).find_map(|field| self.on_delimiter(field))
        })
    }

    fn skip_keyword(&self) -> &'static str {
        if self.is_loadtxt { "skiprows" } else { "skip_header" }
    }

    fn has_no_numbers(&self) -> bool {
        !self.fields.iter().any(|field| is_number(field))
    }

    /// As in a row of units.
    fn has_only_symbols(&self) -> bool {
        self.rows_before == 0 && !self.text.contains(char::is_numeric)
    }

    /// Whether it is all words, however it might be split.
    fn has_only_words(&self) -> bool {
        let starts_number =
            |piece: &str| piece.trim_start_matches(['-', '+', '.', '"', '\'']).starts_with(char::is_numeric);
        self.text.contains(char::is_alphabetic) && !self.text.split([',', ';', '\t', '|', ' ']).any(starts_number)
    }

    fn on_encoding(&self) -> Option<String> {
        let advice = if self.text.contains('\0') {
            "The text has NUL characters, so it may be UTF-16: pass encoding='utf-16'."
        } else if !self.text.starts_with('\u{feff}') && !self.text.starts_with("ï»¿") {
            return None;
        } else if self.line == 1 {
            "The file starts with a byte-order mark: pass encoding='utf-8-sig'."
        } else {
            "The line starts with a byte-order mark, as happens when files are joined: remove it."
        };
        Some(advice.into())
    }

    fn on_blank(&self) -> Option<String> {
        let advice = match &self.fields[..] {
            [only] if trim(only) == "\x1a" => "It is the end-of-file mark of DOS: remove it.",
            fields if !fields.iter().all(|field| trim(field).is_empty()) => return None,
            [_] => "With a delimiter, a line of spaces or an indented comment counts as a row: remove the spaces.",
            _ if self.rows_before == 0 => {
                let (skip, line) = (self.skip_keyword(), self.line);
                return Some(format!("The row is empty but for its delimiters: pass {skip}={line}."));
            }
            _ => "The row is empty but for its delimiters, as spreadsheets save blank rows: remove it.",
        };
        Some(advice.into())
    }

    fn on_comment(&self) -> Option<String> {
        let start = trim(self.fields.first()?);
        if let Some(delimiter) = trim(self.text).strip_prefix("sep=") {
            let (skip, delimiter) = (self.skip_keyword(), quoted(delimiter));
            return Some(format!("The line names the delimiter: pass {skip}={} and delimiter={delimiter}.", self.line));
        }
        let mark = ["#", "%", "//", "!", "@"].into_iter().find(|&mark| start.starts_with(mark))?;
        Some(format!("The line looks like a comment: pass comments='{mark}'."))
    }

    fn on_header(&self, index: usize) -> Option<String> {
        if self.fields.iter().all(|field| marks_missing(field)) {
            return None;
        }
        let is_word = trim(self.fields[index]).starts_with(char::is_alphabetic);
        let is_title = (is_word || self.fields.len() > 1 && self.has_only_symbols())
            && self.has_no_numbers()
            && self.fields.iter().all(|field| self.on_delimiter(field).is_none());
        (self.has_only_words() || is_title).then(|| self.on_words())
    }

    fn on_words(&self) -> String {
        if self.rows_before > 0 {
            let rows = self.rows_before;
            return format!("The line looks like a footer or a second header: pass max_rows={rows} to stop before it.");
        }
        let (skip, line) = (self.skip_keyword(), self.line);
        let unsplit =
            [";", "\t", ","].into_iter().find(|&mark| self.fields.len() == 1 && self.fields[0].contains(mark));
        let delimiter = unsplit.map(|mark| format!(" and delimiter={}", quoted(mark))).unwrap_or_default();
        format!("The line looks like a header: pass {skip}={line}{delimiter}.")
    }

    fn on_delimiter(&self, field: &str) -> Option<String> {
        let field = trim(field);
        if is_number(field) {
            return None;
        }
        for (mark, name) in [(";", "semicolons"), ("\t", "tabs"), ("|", "bars")] {
            if field.contains(mark) && self.delimiter != Some(mark) {
                let also = self.text.split(mark).any(has_decimal_comma).then(|| format!(", and {DECIMAL_COMMAS}"));
                let also = also.unwrap_or_default();
                return Some(format!("The file seems to be split by {name}: pass delimiter={}{also}.", quoted(mark)));
            }
        }
        let is_split_by_commas = self.delimiter.is_none() && field.contains(',');
        let advice = if has_decimal_comma(field) && (self.fields.len() > 1 || self.delimiter.is_some()) {
            format!(
                "The file seems to have commas in its numbers: {DECIMAL_COMMAS}, or remove them if they group digits."
            )
        } else if is_split_by_commas && has_decimal_comma(field) {
            format!("If the file is split by commas, pass delimiter=','. Otherwise {DECIMAL_COMMAS}.")
        } else if field.contains(',') && self.fields.len() == 1 || is_split_by_commas {
            "The file seems to be split by commas: pass delimiter=','.".into()
        } else if self.fields.len() == 1 && field.split(is_space).filter(|piece| is_number(piece)).count() > 1 {
            "The file seems to be split by spaces: leave out the delimiter.".into()
        } else {
            return None;
        };
        Some(advice)
    }

    fn on_field(&self, index: usize, dtype: DType) -> String {
        let field = trim(self.fields[index]);
        let mends = |from: &[char], to| is_number(&field.replace(from, to));
        let missing = match self.is_loadtxt {
            true => "The value is missing: genfromtxt can fill it in.",
            false => "If it marks a missing value, add it to missing_values.",
        };
        let unit = field.trim_start_matches(|character: char| character.is_ascii_digit() || "+-.".contains(character));
        let advice = match field.to_ascii_lowercase().as_str() {
            _ if ["#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!"].iter().any(|mark| self.text.contains(mark)) => {
                "The line has a spreadsheet's error, such as #N/A: replace that with nan."
            }
            "" if self.delimiter == Some(" ") => "Each space starts a new field: leave out the delimiter.",
            "" if index + 1 == self.fields.len() && self.rows_before == 0 => {
                return format!("The line ends with a delimiter: pass usecols=range({index}).");
            }
            _ if marks_missing(field) => missing,
            "true" | "false" => "genfromtxt reads these words, with dtype=bool.",
            _ if field.starts_with(['"', '\'']) && self.is_loadtxt && !field.contains(',') => {
                let quote = if field.starts_with('"') { "'\"'" } else { "\"'\"" };
                return format!("The field is in quotes: pass quotechar={quote}, with no space before the quote.");
            }
            _ if field.starts_with(['"', '\'']) => "The field is in quotes, which loadtxt reads when given quotechar.",
            _ if dtype.is_integer() && is_integer(field) => "It does not fit: pass a wider dtype.",
            _ if is_number(field) => "It is not written as that dtype: read it as float, then use astype.",
            _ if mends(&['−', '–'], "-") => "Its minus sign is a typographic one: replace it with '-'.",
            _ if mends(&['d', 'D'], "e") => "It has Fortran's D for an exponent: replace that with E.",
            _ if mends(&[',', '\'', '’', '_', ' ', '\u{a0}', '\u{202f}'], "") => {
                "Its digits are grouped: remove the separators."
            }
            _ if field.contains(|digit: char| digit.is_numeric() && !digit.is_ascii()) => {
                "Its digits are not ASCII ones."
            }
            _ if is_number(field.trim_start_matches('(').trim_end_matches([')', '-'])) => {
                "It looks like a negative number as accounts show it: put a minus sign first."
            }
            _ if field.ends_with(['j', ')']) && !dtype.is_complex() => "If it is a complex number, pass dtype=complex.",
            _ if field.starts_with(char::is_numeric) && field.contains(['-', '/', ':']) => {
                "It looks like a date or a time: pass usecols to leave the column out."
            }
            _ if mends(&['$', '€', '£', '%'], "") || is_number(&field[..field.len() - unit.len()]) => {
                "It has a unit or a symbol beside the number: remove that."
            }
            _ if index == 0 && self.rows_before > 0 => {
                return format!(
                    "If the line is a total or a footer, pass max_rows={} to stop before it.",
                    self.rows_before
                );
            }
            _ if index == 0 && !self.fields[1..].iter().all(|other| is_number(other)) => {
                let (skip, line) = (self.skip_keyword(), self.line);
                return format!("If the line is a title, pass {skip}={line}. If the column holds text, pass usecols.");
            }
            _ => "If the column holds text, pass usecols to leave it out.",
        };
        advice.into()
    }
}
