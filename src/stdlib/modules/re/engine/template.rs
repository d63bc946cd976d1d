//! The replacement texts of `sub` and `expand`.

use super::escape::{self, Numbered};
use super::reader::{Reader, Token};
use super::{Error, Program};

pub enum Piece {
    Text(Vec<u8>),
    Group(usize),
}

pub fn parse_template(template: &[u8], is_str: bool, program: &Program) -> Result<Vec<Piece>, Error> {
    let (mut reader, mut pieces, mut text) = (Reader::new(template, is_str)?, Vec::new(), Vec::new());
    let push = |text: &mut Vec<u8>, character: char| match is_str {
        true => text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        false => text.push(character as u8),
    };
    while let Some(token) = reader.take()? {
        let start = reader.at - token.width();
        let item = match token {
            Token::Plain(character) => Numbered::Code(character.into()),
            Token::Escaped('g') => Numbered::Group(bracketed_group(&mut reader, program)?),
            Token::Escaped(digit @ '0'..='9') => reader.numbered(digit)?,
            Token::Escaped(other) => match escape::control(other) {
                Some(control) => Numbered::Code(control.into()),
                None if other.is_ascii_alphabetic() => return reader.fail(format!("bad escape {token}"), start),
                None => {
                    text.push(b'\\');
                    Numbered::Code(other.into())
                }
            },
        };
        match item {
            Numbered::Code(code) => push(&mut text, char::from_u32(code).unwrap_or_default()),
            Numbered::Group(group) if group as usize >= program.group_count => {
                return reader.fail(format!("invalid group reference {group}"), start + 1);
            }
            Numbered::Group(group) => {
                pieces.extend((!text.is_empty()).then(|| Piece::Text(std::mem::take(&mut text))));
                pieces.push(Piece::Group(group as usize));
            }
        }
    }
    pieces.extend((!text.is_empty()).then_some(Piece::Text(text)));
    Ok(pieces)
}

/// What follows `\g`.
fn bracketed_group(reader: &mut Reader, program: &Program) -> Result<u32, Error> {
    if !reader.eat('<')? {
        return reader.fail("missing <", reader.at);
    }
    let start = reader.at;
    let name = reader.name('>', "group name")?;
    match escape::number(&name) {
        Some(group) if (group as usize) < program.group_count => Ok(group),
        Some(_) => reader.fail(format!("invalid group reference {}", name.trim_start_matches('0')), start),
        None => {
            reader.check_group_name(&name, start)?;
            program.names.iter().find(|named| named.0 == name).map(|named| named.1).ok_or(Error::UnknownGroup(name))
        }
    }
}
