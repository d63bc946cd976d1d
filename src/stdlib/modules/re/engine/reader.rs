//! Splits a pattern or a template into characters, each of which may have a backslash before it.

use std::fmt;

use super::Error;
use crate::model::quote;
use crate::stdlib::text::unicode;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token {
    Plain(char),
    Escaped(char),
}

impl Token {
    pub fn width(self) -> usize {
        if let Self::Plain(_) = self { 1 } else { 2 }
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(character) => write!(f, "{character}"),
            Self::Escaped(character) => write!(f, "\\{character}"),
        }
    }
}

pub struct Reader {
    characters: Vec<char>,
    pub at: usize,
    pub is_str: bool,
}

impl Reader {
    pub fn new(text: &[u8], is_str: bool) -> Result<Self, Error> {
        let characters = if is_str {
            String::from_utf8_lossy(text).chars().collect()
        } else {
            text.iter().map(|&byte| byte.into()).collect()
        };
        let mut reader = Self { characters, at: 0, is_str };
        reader.advance(0).map(|()| reader)
    }

    /// A backslash that ends the text is reported as soon as it is next, ahead of any fault in what was just read.
    fn advance(&mut self, count: usize) -> Result<(), Error> {
        self.at += count;
        if self.characters[self.at..] == ['\\'] { self.fail("bad escape (end of pattern)", self.at) } else { Ok(()) }
    }

    pub fn peek(&self) -> Option<Token> {
        match self.characters[self.at..] {
            ['\\', character, ..] => Some(Token::Escaped(character)),
            [character, ..] => Some(Token::Plain(character)),
            [] => None,
        }
    }

    pub fn take(&mut self) -> Result<Option<Token>, Error> {
        let token = self.peek();
        self.advance(token.map_or(0, Token::width)).map(|()| token)
    }

    /// The next token. At the end, it fails with `complaint` about `position`.
    pub fn expect(&mut self, complaint: &str, position: usize) -> Result<Token, Error> {
        self.take()?.map_or_else(|| self.fail(complaint, position), Ok)
    }

    pub fn eat(&mut self, wanted: char) -> Result<bool, Error> {
        let is_next = self.peek() == Some(Token::Plain(wanted));
        self.advance(is_next.into()).map(|()| is_next)
    }

    /// Reads up to `most` digits, and gives them.
    pub fn digits(&mut self, radix: u32, most: usize) -> Result<String, Error> {
        let digits: String = self.characters[self.at..].iter().take(most).take_while(|it| it.is_digit(radix)).collect();
        self.advance(digits.len()).map(|()| digits)
    }

    /// Reads a name and the character that ends it.
    pub fn name(&mut self, end: char, described: &str) -> Result<String, Error> {
        let start = self.at;
        loop {
            let at = self.at;
            match self.take()? {
                Some(token) if token != Token::Plain(end) => {}
                _ if at == start => return self.fail(format!("missing {described}"), start),
                Some(_) => return Ok(self.characters[start..at].iter().collect()),
                None => return self.fail(format!("missing {end}, unterminated name"), start),
            }
        }
    }

    pub fn check_group_name(&self, name: &str, position: usize) -> Result<(), Error> {
        if unicode::is_identifier(name) && (self.is_str || name.is_ascii()) {
            return Ok(());
        }
        self.fail(format!("bad character in group name {}", quote(name)), position)
    }

    /// The text from `start` up to here.
    pub fn since(&self, start: usize) -> String {
        self.characters[start..self.at].iter().collect()
    }

    pub fn fail<T>(&self, message: impl Into<String>, position: usize) -> Result<T, Error> {
        let message = message.into();
        Err(Error::Syntax(if self.is_str { message } else { unicode::escape_non_ascii(&message) }, Some(position)))
    }
}
