//! A script's text and places within it.

use std::sync::OnceLock;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// Decoded script text whose lines all end in `\n`.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    is_library: bool,
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() };
        Self { name: name.into(), text, is_library: false, line_starts: OnceLock::new() }
    }

    /// Text that ships inside hotloop. Errors name the user's call into it rather than its own lines.
    pub fn library(name: impl Into<String>, text: &str) -> Self {
        Self { is_library: true, ..Self::new(name, text) }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_library(&self) -> bool {
        self.is_library
    }

    pub fn position(&self, offset: u32) -> Position {
        let offset = self.text.floor_char_boundary(offset as usize);
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| start as usize <= offset);
        let column = self.text[starts[line - 1] as usize..offset].chars().count() + 1;
        Position { line: line as u32, column: column as u32 }
    }

    /// The text of a line without its ending; empty past the end of the file.
    pub fn line(&self, line: u32) -> &str {
        let Some(&start) = self.line_starts().get(line as usize - 1) else { return "" };
        self.text[start as usize..].split('\n').next().unwrap_or("")
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect()
        })
    }
}
