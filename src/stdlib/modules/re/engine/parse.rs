//! Turns a pattern into a tree, with CPython's messages and positions for its faults.

use rustc_hash::FxHashMap;

use super::class::{Category, Set};
use super::escape::{self, Numbered};
use super::folding::Folding;
use super::reader::Token::{Escaped, Plain};
use super::reader::{Reader, Token};
use super::tree::{Anchor, Count, Greed, Kind, Node, Tree, UNBOUNDED, Width};
use super::{Error, MAX_DEPTH, flag};
use crate::model::quote;

const UNEXPECTED_END: &str = "unexpected end of pattern";
const OPEN_GROUP: &str = "cannot refer to an open group";

pub fn parse(pattern: &[u8], is_str: bool, flags: u32, warnings: &mut Vec<String>) -> Result<Tree, Error> {
    let mut parser = Parser {
        reader: Reader::new(pattern, is_str)?,
        flags,
        depth: 0,
        groups: vec![None],
        names: FxHashMap::default(),
        first_group_behind: None,
        conditions: Vec::new(),
        warnings,
    };
    let root = parser.choice()?;
    let Parser { reader, flags, groups, names, conditions, .. } = parser;
    let flags = complete_flags(flags, is_str).map_err(Error::Flags)?;
    if reader.peek().is_some() {
        return reader.fail("unbalanced parenthesis", reader.at);
    } else if let Some(&(group, position)) = conditions.iter().find(|condition| condition.0 as usize >= groups.len()) {
        return reader.fail(format!("invalid group reference {group}"), position);
    }
    let mut names: Vec<_> = names.into_iter().collect();
    names.sort_unstable_by_key(|named| named.1);
    Ok(Tree { root, is_str, flags, group_count: groups.len(), names })
}

fn complete_flags(flags: u32, is_str: bool) -> Result<u32, &'static str> {
    let has = |wanted| flags & wanted == wanted;
    match is_str {
        true if has(flag::LOCALE) => Err("cannot use LOCALE flag with a str pattern"),
        true if has(flag::ASCII | flag::UNICODE) => Err("ASCII and UNICODE flags are incompatible"),
        true if !has(flag::ASCII) => Ok(flags | flag::UNICODE),
        false if has(flag::UNICODE) => Err("cannot use UNICODE flag with a bytes pattern"),
        false if has(flag::ASCII | flag::LOCALE) => Err("ASCII and LOCALE flags are incompatible"),
        _ => Ok(flags),
    }
}

fn flag_of(token: Token) -> Option<u32> {
    Some(match token {
        Plain('a') => flag::ASCII,
        Plain('i') => flag::IGNORECASE,
        Plain('L') => flag::LOCALE,
        Plain('m') => flag::MULTILINE,
        Plain('s') => flag::DOTALL,
        Plain('t') => flag::TEMPLATE,
        Plain('u') => flag::UNICODE,
        Plain('x') => flag::VERBOSE,
        _ => return None,
    })
}

enum Member {
    Code(u32),
    Category(Category),
}

struct Parser<'a> {
    reader: Reader,
    /// Those in force here.
    flags: u32,
    depth: usize,
    /// The width of each group, once it is closed.
    groups: Vec<Option<Width>>,
    names: FxHashMap<String, u32>,
    /// Inside a look-behind, the number that the first group in it gets.
    first_group_behind: Option<usize>,
    /// The groups that conditionals name, which may come later, and where.
    conditions: Vec<(u32, usize)>,
    warnings: &'a mut Vec<String>,
}

impl Parser<'_> {
    fn has(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }

    fn is_unicode(&self) -> bool {
        self.reader.is_str && !self.has(flag::ASCII)
    }

    fn folding(&self) -> Folding {
        match (self.has(flag::IGNORECASE), self.is_unicode()) {
            (false, _) => Folding::Exact,
            (true, false) => Folding::Ascii,
            (true, true) => Folding::Unicode,
        }
    }

    fn node(&self, kind: Kind) -> Node {
        Node::new(kind, &self.groups)
    }

    fn choice(&mut self) -> Result<Node, Error> {
        let first = self.sequence(self.depth == 0)?;
        if self.reader.peek() != Some(Plain('|')) {
            return Ok(first);
        }
        let mut branches = vec![first];
        while self.reader.eat('|')? {
            branches.push(self.sequence(false)?);
        }
        Ok(self.node(Kind::Choice(branches)))
    }

    fn sequence(&mut self, starts_pattern: bool) -> Result<Node, Error> {
        let mut items: Vec<Node> = Vec::new();
        while let Some(token) = self.reader.peek().filter(|token| !matches!(token, Plain('|' | ')'))) {
            let start = self.reader.at;
            self.reader.take()?;
            let kind = match token {
                Plain(' ' | '\t'..='\r') if self.has(flag::VERBOSE) => continue,
                Plain('#') if self.has(flag::VERBOSE) => {
                    while self.reader.take()?.is_some_and(|token| token != Plain('\n')) {}
                    continue;
                }
                Plain('(') => match self.group(start, starts_pattern && items.is_empty())? {
                    Some(kind) => kind,
                    None => continue,
                },
                Plain(sign @ ('*' | '+' | '?' | '{')) => match self.bounds(sign)? {
                    Some(bounds) => self.repeat(items.pop(), bounds, start)?,
                    None => Kind::Literal('{'),
                },
                _ => self.atom(token, start)?,
            };
            items.push(self.node(kind));
        }
        Ok(self.node(Kind::Sequence(items)))
    }

    fn atom(&mut self, token: Token, start: usize) -> Result<Kind, Error> {
        Ok(match token {
            Plain('[') => Kind::Set(self.set(start)?.into()),
            Plain('.') if self.has(flag::DOTALL) => Kind::Set(Set::empty(Folding::Exact).negated().into()),
            Plain('.') => Kind::Set(Set::of('\n'.into(), Folding::Exact).negated().into()),
            Plain('^') => Kind::Anchor(if self.has(flag::MULTILINE) { Anchor::LineStart } else { Anchor::Start }),
            Plain('$') => Kind::Anchor(if self.has(flag::MULTILINE) { Anchor::LineEnd } else { Anchor::LastLineEnd }),
            Escaped('A') => Kind::Anchor(Anchor::Start),
            Escaped('Z') => Kind::Anchor(Anchor::End),
            Escaped(letter @ ('b' | 'B')) => {
                Kind::Anchor(Anchor::Boundary { is_unicode: self.is_unicode(), is_wanted: letter == 'b' })
            }
            Escaped(digit @ '0'..='9') => match self.reader.numbered(digit)? {
                Numbered::Code(code) => self.literal(code),
                Numbered::Group(group) if group as usize >= self.groups.len() => {
                    return self.reader.fail(format!("invalid group reference {group}"), start + 1);
                }
                Numbered::Group(group) => self.reference(group, start)?,
            },
            _ => match self.member(token)? {
                Member::Code(code) => self.literal(code),
                Member::Category(category) => {
                    Kind::Set(Set { categories: vec![category], ..Set::empty(Folding::Exact) }.into())
                }
            },
        })
    }

    fn literal(&self, code: u32) -> Kind {
        let folding = self.folding();
        let is_alone = |character| folding == Folding::Exact || folding.family(character).all(|it| it == character);
        match char::from_u32(code) {
            Some(character) if is_alone(character) => Kind::Literal(character),
            _ => Kind::Set(Set::of(code, folding).into()),
        }
    }

    /// The counts of a repeat, or `None` for a brace that stands for itself.
    fn bounds(&mut self, sign: char) -> Result<Option<(u32, u32)>, Error> {
        match sign {
            '*' => return Ok(Some((0, UNBOUNDED))),
            '+' => return Ok(Some((1, UNBOUNDED))),
            '?' => return Ok(Some((0, 1))),
            _ => {}
        }
        let inside = self.reader.at;
        let min = escape::number(&self.reader.digits(10, usize::MAX)?);
        let max = if self.reader.eat(',')? { escape::number(&self.reader.digits(10, usize::MAX)?) } else { min };
        if self.reader.at == inside || !self.reader.eat('}')? {
            self.reader.at = inside;
            return Ok(None);
        } else if [min, max].contains(&Some(UNBOUNDED)) {
            return Err(Error::HugeCount);
        }
        let (min, max) = (min.unwrap_or(0), max.unwrap_or(UNBOUNDED));
        if min > max { self.reader.fail("min repeat greater than max repeat", inside) } else { Ok(Some((min, max))) }
    }

    fn repeat(&mut self, body: Option<Node>, (min, max): (u32, u32), start: usize) -> Result<Kind, Error> {
        let body = match body {
            None | Some(Node { kind: Kind::Anchor(_), .. }) => return self.reader.fail("nothing to repeat", start),
            Some(Node { kind: Kind::Repeat(..), .. }) => return self.reader.fail("multiple repeat", start),
            Some(body) => body,
        };
        let greed = match () {
            () if self.reader.eat('?')? => Greed::Lazy,
            () if self.reader.eat('+')? => Greed::Possessive,
            () => Greed::Greedy,
        };
        Ok(Kind::Repeat(Count { min, max, greed }, body.into()))
    }

    fn member(&mut self, token: Token) -> Result<Member, Error> {
        match token {
            Plain(character) => Ok(Member::Code(character.into())),
            Escaped(letter @ ('d' | 'D' | 's' | 'S' | 'w' | 'W')) => {
                Ok(Member::Category(Category { letter, is_unicode: self.is_unicode() }))
            }
            Escaped(letter) => self.reader.escaped_code(letter).map(Member::Code),
        }
    }

    fn warn(&mut self, meaning: &str, position: usize) {
        self.warnings.push(format!("Possible {meaning} at position {position}"));
    }

    fn set(&mut self, start: usize) -> Result<Set, Error> {
        const UNTERMINATED: &str = "unterminated character set";
        if self.reader.peek() == Some(Plain('[')) {
            self.warn("nested set", self.reader.at);
        }
        let mut set = Set { is_negated: self.reader.eat('^')?, ..Set::empty(self.folding()) };
        let add = |set: &mut Set, member| match member {
            Member::Code(code) => set.ranges.push((code, code)),
            Member::Category(category) if set.categories.contains(&category) => {}
            Member::Category(category) => set.categories.push(category),
        };
        let inside = self.reader.at;
        loop {
            let at = self.reader.at;
            let token = self.reader.expect(UNTERMINATED, start)?;
            match token {
                _ if at == inside => {}
                Plain(']') => return Ok(set),
                _ if self.reader.peek() != Some(token) => {}
                Plain('-') => self.warn("set difference", at),
                Plain('&') => self.warn("set intersection", at),
                Plain('~') => self.warn("set symmetric difference", at),
                Plain('|') => self.warn("set union", at),
                _ => {}
            }
            let first = self.member(token)?;
            if !self.reader.eat('-')? {
                add(&mut set, first);
                continue;
            }
            let end = self.reader.expect(UNTERMINATED, start)?;
            if end == Plain(']') {
                add(&mut set, first);
                add(&mut set, Member::Code('-'.into()));
                return Ok(set);
            } else if end == Plain('-') {
                self.warn("set difference", self.reader.at - 2);
            }
            match (first, self.member(end)?) {
                (Member::Code(first), Member::Code(last)) if first <= last => set.ranges.push((first, last)),
                _ => {
                    let position = self.reader.at - token.width() - 1 - end.width();
                    return self.reader.fail(format!("bad character range {token}-{end}"), position);
                }
            }
        }
    }

    /// What follows an opening parenthesis. A comment or global flags give nothing.
    fn group(&mut self, start: usize, starts_pattern: bool) -> Result<Option<Kind>, Error> {
        if !self.reader.eat('?')? {
            return self.capture(start).map(Some);
        }
        let token = self.reader.expect(UNEXPECTED_END, self.reader.at)?;
        Ok(Some(match token {
            Plain(':') => Kind::Sequence(vec![self.body(start)?]),
            Plain('>') => Kind::Atomic(self.body(start)?.into()),
            Plain('=' | '!') => {
                Kind::Look { is_behind: false, is_negative: token == Plain('!'), body: self.body(start)?.into() }
            }
            Plain('<') => self.look_behind(start)?,
            Plain('P') => self.named(start)?,
            Plain('(') => self.conditional(start)?,
            Plain('#') => {
                while self.reader.expect("missing ), unterminated comment", start)? != Plain(')') {}
                return Ok(None);
            }
            _ if token == Plain('-') || flag_of(token).is_some() => return self.flagged(token, start, starts_pattern),
            _ => return self.unknown_extension(start),
        }))
    }

    fn unknown_extension<T>(&self, start: usize) -> Result<T, Error> {
        self.reader.fail(format!("unknown extension {}", self.reader.since(start + 1)), start + 1)
    }

    /// Parses the inside of a group, and its closing parenthesis.
    fn enclosed<T>(&mut self, start: usize, inside: fn(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        if self.depth == MAX_DEPTH {
            return Err(Error::TooDeep);
        }
        self.depth += 1;
        let parsed = inside(self)?;
        self.depth -= 1;
        if self.reader.eat(')')? { Ok(parsed) } else { self.reader.fail("missing ), unterminated subpattern", start) }
    }

    fn body(&mut self, start: usize) -> Result<Node, Error> {
        self.enclosed(start, Self::choice)
    }

    fn capture(&mut self, start: usize) -> Result<Kind, Error> {
        let group = self.groups.len();
        self.groups.push(None);
        let body = self.body(start)?;
        self.groups[group] = Some(body.width);
        Ok(Kind::Group(group as u32, body.into()))
    }

    fn look_behind(&mut self, start: usize) -> Result<Kind, Error> {
        let Plain(sign @ ('=' | '!')) = self.reader.expect(UNEXPECTED_END, self.reader.at)? else {
            return self.unknown_extension(start);
        };
        let outer = self.first_group_behind;
        self.first_group_behind = outer.or(Some(self.groups.len()));
        let body = self.body(start)?.into();
        self.first_group_behind = outer;
        Ok(Kind::Look { is_behind: true, is_negative: sign == '!', body })
    }

    /// What follows `(?P`.
    fn named(&mut self, start: usize) -> Result<Kind, Error> {
        let token = self.reader.expect(UNEXPECTED_END, self.reader.at)?;
        let position = self.reader.at;
        if token == Plain('=') {
            let name = self.reader.name(')', "group name")?;
            return self.reference(self.group_named(&name, position)?, position);
        } else if token != Plain('<') {
            return self.unknown_extension(start);
        }
        let (name, group) = (self.reader.name('>', "group name")?, self.groups.len() as u32);
        self.reader.check_group_name(&name, position)?;
        if let Some(earlier) = self.names.insert(name.clone(), group) {
            let message = format!("redefinition of group name {} as group {group}; was group {earlier}", quote(&name));
            return self.reader.fail(message, position);
        }
        self.capture(start)
    }

    fn group_named(&self, name: &str, position: usize) -> Result<u32, Error> {
        self.reader.check_group_name(name, position)?;
        match self.names.get(name) {
            Some(&group) => Ok(group),
            None => self.reader.fail(format!("unknown group name {}", quote(name)), position),
        }
    }

    fn is_closed(&self, group: u32) -> bool {
        self.groups.get(group as usize).is_some_and(Option::is_some)
    }

    fn reference(&self, group: u32, position: usize) -> Result<Kind, Error> {
        if !self.is_closed(group) {
            return self.reader.fail(OPEN_GROUP, position);
        }
        self.check_use_behind(group).map(|()| Kind::Reference(group, self.folding()))
    }

    fn check_use_behind(&self, group: u32) -> Result<(), Error> {
        match self.first_group_behind {
            Some(_) if !self.is_closed(group) => self.reader.fail(OPEN_GROUP, self.reader.at),
            Some(first) if group as usize >= first => {
                self.reader.fail("cannot refer to group defined in the same lookbehind subpattern", self.reader.at)
            }
            _ => Ok(()),
        }
    }

    fn conditional(&mut self, start: usize) -> Result<Kind, Error> {
        let position = self.reader.at;
        let name = self.reader.name(')', "group name")?;
        let group = match escape::number(&name) {
            Some(0) => return self.reader.fail("bad group number", position),
            Some(u32::MAX) => return self.reader.fail(format!("invalid group reference {name}"), position),
            Some(group) => group,
            None => self.group_named(&name, position)?,
        };
        self.conditions.push((group, position));
        self.check_use_behind(group)?;
        let branches = self.enclosed(start, |parser| {
            let yes = parser.sequence(false)?;
            parser.reader.eat('|')?;
            let no = parser.sequence(false)?;
            if parser.reader.peek() == Some(Plain('|')) {
                return parser.reader.fail("conditional backref with more than two branches", parser.reader.at);
            }
            Ok(Box::new([yes, no]))
        })?;
        Ok(Kind::Conditional(group, branches))
    }

    /// A group that starts with flags, of which `token` is the first.
    fn flagged(&mut self, token: Token, start: usize, starts_pattern: bool) -> Result<Option<Kind>, Error> {
        let (added, end) = self.added_flags(token)?;
        if end == Plain(')') {
            if !starts_pattern {
                return self.reader.fail("global flags not at the start of the expression", start);
            }
            self.flags |= added;
            return Ok(None);
        } else if added & flag::TEMPLATE != 0 {
            return self.bad_flags("cannot turn on global flag", self.reader.at - 1);
        }
        let removed = if end == Plain('-') { self.removed_flags()? } else { 0 };
        if removed & flag::TEMPLATE != 0 {
            return self.bad_flags("cannot turn off global flag", self.reader.at - 1);
        } else if added & removed != 0 {
            return self.bad_flags("flag turned on and off", self.reader.at - 1);
        }
        let (outer, replaced) = (self.flags, if added & flag::ALPHABETS == 0 { 0 } else { flag::ALPHABETS });
        self.flags = (outer & !replaced | added) & !removed;
        let body = self.body(start)?;
        self.flags = outer;
        Ok(Some(Kind::Sequence(vec![body])))
    }

    fn bad_flags<T>(&self, reason: &str, position: usize) -> Result<T, Error> {
        self.reader.fail(format!("bad inline flags: {reason}"), position)
    }

    /// The next token, which must be a flag or one of `ends`.
    fn flag_or(&mut self, ends: &str, complaint: &str) -> Result<Token, Error> {
        let at = self.reader.at;
        match self.reader.expect(complaint, at)? {
            token if flag_of(token).is_some() => Ok(token),
            Plain(end) if ends.contains(end) => Ok(Plain(end)),
            Plain(letter) if letter.is_alphabetic() => self.reader.fail("unknown flag", at),
            _ => self.reader.fail(complaint, at),
        }
    }

    /// Also gives the token after them.
    fn added_flags(&mut self, mut token: Token) -> Result<(u32, Token), Error> {
        let mut added = 0;
        while let Some(flag) = flag_of(token) {
            added |= flag;
            let reason = match flag {
                flag::LOCALE if self.reader.is_str => "cannot use 'L' flag with a str pattern",
                flag::UNICODE if !self.reader.is_str => "cannot use 'u' flag with a bytes pattern",
                _ if (added & flag::ALPHABETS).count_ones() > 1 => "flags 'a', 'u' and 'L' are incompatible",
                _ => {
                    token = self.flag_or("-:)", "missing -, : or )")?;
                    continue;
                }
            };
            return self.bad_flags(reason, self.reader.at);
        }
        Ok((added, token))
    }

    fn removed_flags(&mut self) -> Result<u32, Error> {
        let (mut removed, mut token) = (0, self.flag_or("", "missing flag")?);
        while let Some(flag) = flag_of(token) {
            if flag & flag::ALPHABETS != 0 {
                return self.bad_flags("cannot turn off flags 'a', 'u' and 'L'", self.reader.at);
            }
            removed |= flag;
            token = self.flag_or(":", "missing :")?;
        }
        Ok(removed)
    }
}
