//! What follows a backslash. Each function is given the character after it, which has just been read.

use super::Error;
use super::reader::Reader;
use crate::model::quote;
use crate::stdlib::text::unicode;

pub enum Numbered {
    Code(u32),
    Group(u32),
}

pub fn control(letter: char) -> Option<char> {
    Some(match letter {
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        '\\' => '\\',
        _ => return None,
    })
}

/// The number that decimal digits spell, or the greatest there is.
pub fn number(digits: &str) -> Option<u32> {
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then(|| digits.parse().unwrap_or(u32::MAX))
}

impl Reader {
    /// The code point of an escape that stands for one character.
    pub fn escaped_code(&mut self, letter: char) -> Result<u32, Error> {
        let start = self.at - 2;
        match letter {
            'x' => self.hexadecimal(2, start),
            'u' if self.is_str => self.hexadecimal(4, start),
            'U' if self.is_str => self.hexadecimal(8, start),
            'N' if self.is_str => self.named_character(start),
            '0'..='7' => self.digits(8, 2).and_then(|_| self.octal(start)),
            _ => match control(letter) {
                None if letter.is_ascii_alphanumeric() => self.fail(format!("bad escape \\{letter}"), start),
                control => Ok(control.unwrap_or(letter).into()),
            },
        }
    }

    /// Outside a set, digits are a character if they start with 0 or are three octal ones, and otherwise a group.
    pub fn numbered(&mut self, first: char) -> Result<Numbered, Error> {
        let start = self.at - 2;
        if first == '0' {
            return self.escaped_code(first).map(Numbered::Code);
        }
        let digits = format!("{first}{}", self.digits(10, 1)?);
        if digits.len() == 2 && digits.chars().all(|digit| digit.is_digit(8)) && !self.digits(8, 1)?.is_empty() {
            return self.octal(start).map(Numbered::Code);
        }
        Ok(Numbered::Group(number(&digits).unwrap_or(u32::MAX)))
    }

    fn octal(&self, start: usize) -> Result<u32, Error> {
        let escape = self.since(start);
        match u8::from_str_radix(&escape[1..], 8) {
            Ok(code) => Ok(code.into()),
            Err(_) => self.fail(format!("octal escape value {escape} outside of range 0-0o377"), start),
        }
    }

    fn hexadecimal(&mut self, count: usize, start: usize) -> Result<u32, Error> {
        let digits = self.digits(16, count)?;
        match u32::from_str_radix(&digits, 16) {
            _ if digits.len() < count => self.fail(format!("incomplete escape {}", self.since(start)), start),
            Ok(code) if code <= char::MAX.into() => Ok(code),
            _ => self.fail(format!("bad escape {}", self.since(start)), start),
        }
    }

    fn named_character(&mut self, start: usize) -> Result<u32, Error> {
        if !self.eat('{')? {
            return self.fail("missing {", self.at);
        }
        let name = self.name('}', "character name")?;
        match unicode_names2::character(&name).filter(|&character| unicode::is_assigned(character)) {
            Some(character) => Ok(character.into()),
            None => self.fail(format!("undefined character name {}", quote(&name)), start),
        }
    }
}
