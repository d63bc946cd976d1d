//! Reads `[[fill]align][sign][z][#][0][width][grouping][.precision][kind]`, and pads text as it says.

use std::iter::repeat_n;

use crate::model::number::parse::decimal_value;
use crate::model::type_name;
use crate::runtime::{Outcome, Value, Vm, throw};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
    Center,
    /// The padding goes between a number's sign and its digits.
    AfterSign,
}

/// What stands before a number that is not negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Minus,
    Plus,
    Space,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Spec {
    pub fill: Option<char>,
    pub align: Option<Align>,
    pub sign: Option<Sign>,
    pub no_negative_zero: bool,
    pub alternate: bool,
    /// Unless they are given, the fill is `0` and a number is aligned after its sign.
    pub zero_pad: bool,
    pub width: usize,
    pub grouping: Option<char>,
    pub precision: Option<usize>,
    pub kind: Option<char>,
}

impl Align {
    fn of(symbol: char) -> Option<Self> {
        match symbol {
            '<' => Some(Self::Left),
            '>' => Some(Self::Right),
            '^' => Some(Self::Center),
            '=' => Some(Self::AfterSign),
            _ => None,
        }
    }
}

impl Sign {
    fn of(symbol: char) -> Option<Self> {
        match symbol {
            '-' => Some(Self::Minus),
            '+' => Some(Self::Plus),
            ' ' => Some(Self::Space),
            _ => None,
        }
    }
}

struct Reader<'a>(std::str::Chars<'a>);

impl Reader<'_> {
    /// Moves past the next character if it has a meaning.
    fn take<T>(&mut self, meaning: impl FnOnce(char) -> Option<T>) -> Option<T> {
        let mut rest = self.0.clone();
        meaning(rest.next()?).inspect(|_| self.0 = rest)
    }

    fn skip(&mut self, wanted: char) -> bool {
        self.take(|found| (found == wanted).then_some(())).is_some()
    }

    fn number(&mut self, vm: &mut Vm) -> Outcome<Option<usize>> {
        let mut number = None::<isize>;
        while let Some(digit) = self.take(decimal_value) {
            number = number.unwrap_or(0).checked_mul(10).and_then(|tens| tens.checked_add(digit.into()));
            if number.is_none() {
                throw!(vm, ValueError, "Too many decimal digits in format string");
            }
        }
        Ok(number.map(isize::unsigned_abs))
    }
}

impl Spec {
    /// `value` is what will be formatted.
    pub fn parse(vm: &mut Vm, text: &str, value: Value) -> Outcome<Self> {
        let (mut spec, mut reader) = (Self::default(), Reader(text.chars()));
        if text.chars().nth(1).and_then(Align::of).is_some() {
            spec.fill = reader.take(Some);
        }
        spec.align = reader.take(Align::of);
        spec.sign = reader.take(Sign::of);
        spec.no_negative_zero = reader.skip('z');
        spec.alternate = reader.skip('#');
        spec.zero_pad = spec.fill.is_none() && reader.skip('0');
        spec.width = reader.number(vm)?.unwrap_or(0);
        spec.grouping = reader.take(|found| matches!(found, ',' | '_').then_some(found));
        if spec.grouping.is_some_and(|separator| reader.skip(if separator == ',' { '_' } else { ',' })) {
            throw!(vm, ValueError, "Cannot specify both ',' and '_'.");
        }
        if reader.skip('.') {
            spec.precision = reader.number(vm)?;
            if spec.precision.is_none() {
                throw!(vm, ValueError, "Format specifier missing precision");
            }
        }
        spec.kind = reader.take(Some);
        if reader.take(Some).is_some() {
            throw!(vm, ValueError, "Invalid format specifier '{text}' for object of type '{}'", type_name(vm, value));
        }
        if let (Some(separator), Some(kind)) = (spec.grouping, spec.kind.or(value.as_str().map(|_| 's')))
            && !("deEfFgG%".contains(kind) || separator == '_' && "boxX".contains(kind))
        {
            throw!(vm, ValueError, "Cannot specify '{separator}' with '{}'.", shown(kind));
        }
        Ok(spec)
    }

    pub(super) fn check_kind(&self, vm: &mut Vm, allowed: &str, type_name: &str) -> Outcome<()> {
        match self.kind.filter(|&kind| !allowed.contains(kind)) {
            Some(kind) => {
                throw!(vm, ValueError, "Unknown format code '{}' for object of type '{type_name}'", shown(kind))
            }
            None => Ok(()),
        }
    }

    pub(super) fn fill(&self) -> char {
        self.fill.unwrap_or(if self.zero_pad { '0' } else { ' ' })
    }

    /// Appends `text`, filled to the width.
    pub fn pad(&self, vm: &mut Vm, out: &mut String, text: &str, default: Align) -> Outcome<()> {
        let start = out.len();
        vm.grow_text(out, text.len())?;
        out.push_str(text);
        self.pad_from(vm, out, start, start, default)
    }

    /// Fills what has been written since `start` to the width. A number's digits begin at `after_sign`.
    pub(super) fn pad_from(
        &self,
        vm: &mut Vm,
        out: &mut String,
        start: usize,
        after_sign: usize,
        default: Align,
    ) -> Outcome<()> {
        let missing = if self.width == 0 { 0 } else { self.width.saturating_sub(out[start..].chars().count()) };
        if missing == 0 {
            return Ok(());
        }
        vm.grow_text(out, missing.saturating_mul(self.fill().len_utf8()).saturating_add(out.len() - start))?;
        let (place, before) = match self.align.unwrap_or(default) {
            Align::Left => (out.len(), 0),
            Align::Right => (start, missing),
            Align::Center => (start, missing / 2),
            Align::AfterSign => (after_sign, missing),
        };
        let end = out.len();
        out.extend(repeat_n(self.fill(), before));
        out.extend_from_within(place..end);
        out.drain(place..end);
        out.extend(repeat_n(self.fill(), missing - before));
        Ok(())
    }
}

fn shown(kind: char) -> String {
    if ('!'..='\x7f').contains(&kind) { kind.into() } else { format!("\\x{:x}", u32::from(kind)) }
}
