//! Splits lines into fields for `loadtxt`, minding quotes and comments.

use super::is_space;

#[derive(Clone, Copy)]
pub struct Syntax {
    /// `None` stands for any run of whitespace.
    pub delimiter: Option<char>,
    pub comment: Option<char>,
    pub quote: Option<char>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    BeforeField,
    Plain,
    Quoted,
    /// Just after a quote inside quotes, which ends them unless it is doubled.
    AfterQuote,
}

/// The fields of one row.
#[derive(Default)]
pub struct Fields {
    text: String,
    ends: Vec<usize>,
    state: State,
    starts_quoted: bool,
}

/// There is more text after the end of the line.
pub struct StrayNewline;

impl Fields {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, index: usize) -> &str {
        &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Whether the row goes on in the next line.
    pub fn is_open(&self) -> bool {
        self.state == State::Quoted
    }

    /// Starts a new row, or continues an open one.
    pub fn split(&mut self, line: &str, syntax: Syntax) -> Result<(), StrayNewline> {
        if !self.is_open() {
            self.text.clear();
            self.ends.clear();
            self.starts_quoted = false;
        }
        for (index, character) in line.char_indices() {
            let is = |special: Option<char>| special == Some(character);
            self.state = match self.state {
                State::Quoted if is(syntax.quote) => State::AfterQuote,
                State::BeforeField if is(syntax.quote) => {
                    self.starts_quoted |= self.ends.is_empty();
                    State::Quoted
                }
                state if state == State::Quoted || state == State::AfterQuote && is(syntax.quote) => {
                    self.text.push(character);
                    State::Quoted
                }
                _ if matches!(character, '\r' | '\n') => match &line[index + 1..] {
                    "" | "\n" => break,
                    _ => return Err(StrayNewline),
                },
                State::BeforeField if syntax.delimiter.is_none() && is_space(character) => State::BeforeField,
                _ if syntax.delimiter.map_or_else(|| is_space(character), |delimiter| delimiter == character) => {
                    self.ends.push(self.text.len());
                    State::BeforeField
                }
                _ if is(syntax.comment) => break,
                _ => {
                    self.text.push(character);
                    State::Plain
                }
            };
        }
        if !self.is_open() {
            self.close(syntax);
        }
        Ok(())
    }

    pub fn close(&mut self, syntax: Syntax) {
        self.state = State::BeforeField;
        let is_empty = self.text.len() == self.ends.last().copied().unwrap_or(0);
        let follows_delimiter = syntax.delimiter.is_some() && !self.ends.is_empty();
        // NumPy keeps an empty last field if the *first* one is in quotes.
        if !is_empty || follows_delimiter || self.starts_quoted {
            self.ends.push(self.text.len());
        }
    }
}
