//! `sub`, `subn` and `expand`.

use super::engine::{self, Goal, Piece};
use super::found::Match;
use super::scan::{Scan, between, limit, with_matcher};
use super::{Compiled, new_text, refuse, text_argument};
use crate::model;
use crate::runtime::{Exc, Outcome, Raised, Value, Vm};
use crate::stdlib::text::Text;

/// The most that parsing takes for each byte of a template.
const PARSING_FACTOR: usize = 32;

struct Template {
    source: Text,
    pieces: Vec<Piece>,
}

impl Template {
    fn new(vm: &mut Vm, pattern: Compiled, source: Option<Value>) -> Outcome<Self> {
        let source = text_argument(vm, source)?;
        if !source.bytes.contains(&b'\\') {
            vm.reserve_scratch(source.bytes.len())?;
            return Ok(Self { source, pieces: vec![Piece::Text(source.bytes.to_vec())] });
        }
        vm.reserve(source.bytes.len().saturating_mul(PARSING_FACTOR))?;
        let pieces = engine::parse_template(&source.bytes, source.is_str(), &pattern.inner.program);
        Ok(Self { source, pieces: pieces.map_err(|error| refuse(vm, error, source.value))? })
    }

    fn fill(&self, vm: &mut Vm, out: &mut Output, text: Text, span: impl Fn(usize) -> (usize, usize)) -> Outcome<()> {
        self.pieces.iter().try_for_each(|piece| match *piece {
            Piece::Text(ref bytes) if bytes.is_empty() || self.source.is_str() == out.is_str => out.push(vm, bytes),
            Piece::Text(_) => Err(out.mismatch(vm, self.source.value)),
            Piece::Group(group) => {
                let (start, end) = span(group);
                out.push(vm, between(&text.bytes, start, end))
            }
        })
    }
}

struct Output {
    bytes: Vec<u8>,
    is_str: bool,
    /// How many pieces it has, which an error mentions.
    count: usize,
}

impl Output {
    fn like(text: Text) -> Self {
        Self { bytes: Vec::new(), is_str: text.is_str(), count: 0 }
    }

    #[inline]
    fn push(&mut self, vm: &mut Vm, bytes: &[u8]) -> Outcome<()> {
        if self.bytes.len() + bytes.len() > self.bytes.capacity() {
            vm.reserve_copies(self.bytes.len() + bytes.len(), 3)?;
            vm.check_interrupt()?;
        }
        self.bytes.extend_from_slice(bytes);
        self.count += usize::from(!bytes.is_empty());
        Ok(())
    }

    /// Adds what a replacing function gave.
    fn push_value(&mut self, vm: &mut Vm, value: Value) -> Outcome<()> {
        match Text::of(value) {
            Some(text) if text.is_str() == self.is_str => self.push(vm, &text.bytes),
            _ if value.is_none() => Ok(()),
            _ => Err(self.mismatch(vm, value)),
        }
    }

    #[cold]
    fn mismatch(&self, vm: &mut Vm, value: Value) -> Raised {
        let (wanted, found) =
            (if self.is_str { "str instance" } else { "a bytes-like object" }, model::type_name(vm, value));
        vm.throw(Exc::TypeError, format!("sequence item {}: expected {wanted}, {found} found", self.count))
    }
}

/// The new text, and the number of replacements.
pub fn substitute(
    vm: &mut Vm,
    pattern: Compiled,
    replacement: Option<Value>,
    string: Option<Value>,
    most: Option<Value>,
) -> Outcome<[Value; 2]> {
    let function = replacement.filter(|&it| it.as_str().is_none() && model::is_callable(vm, it));
    let template = function.is_none().then(|| Template::new(vm, pattern, replacement)).transpose()?;
    let (most, mut scan) = (limit(vm, most)?, Scan::new(vm, pattern, string)?);
    let (mut out, mut count, mut rest) = (Output::like(scan.text()), 0, 0);
    with_matcher(vm, |vm, matcher| {
        while count < most && scan.advance(vm, matcher, Goal::Search)? {
            let (text, spans) = (scan.text(), matcher.spans());
            out.push(vm, between(&text.bytes, rest, spans[0]))?;
            if let Some(template) = &template {
                template.fill(vm, &mut out, text, |group| (spans[2 * group], spans[2 * group + 1]))?;
            } else if let Some(function) = function {
                let found = scan.found(vm, matcher);
                let result = vm.call(function, &[found])?;
                out.push_value(vm, result)?;
            }
            (count, rest) = (count + 1, spans[1]);
            vm.safepoint()?;
        }
        let text = scan.text();
        if count == 0 && text.is_str() {
            return Ok([text.value, Value::int(0)]);
        }
        out.push(vm, between(&text.bytes, rest, text.bytes.len()))?;
        Ok([new_text(vm, out.is_str, &out.bytes)?, Value::int(count as i64)])
    })
}

pub fn expand(vm: &mut Vm, found: &Match, template: Option<Value>) -> Outcome<Value> {
    let (template, text) = (Template::new(vm, found.scan.pattern, template)?, found.scan.text());
    let mut out = Output::like(text);
    template.fill(vm, &mut out, text, |group| found.span(group))?;
    new_text(vm, out.is_str, &out.bytes)
}
