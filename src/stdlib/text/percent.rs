//! The `%` operator of strings and bytes. Bytes are formatted as the Latin-1 text that they spell.

use super::{Text, append, ascii, bytes_of};
use crate::model::format::{self, Align, Sign, Spec};
use crate::model::number::{self, digits, float};
use crate::model::{self, Special};
use crate::runtime::{Args, GcRef, Native, Outcome, Tag, Value, Vm, throw};

pub static METHODS: &[Native] = &[Native::method("__mod__", 1, 1, interpolate).isolated()];

fn interpolate(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let text = Text::receiver(vm, args[0])?;
    let operand = args[1].payload().filter(|payload| payload.as_tuple().is_some()).unwrap_or(args[1]);
    let is_mapping = !matches!(operand.tag(), Tag::Tuple | Tag::Str | Tag::Int | Tag::Float)
        && text.companion(operand).is_none()
        && model::find_special(vm, operand, Special::GetItem).is_some();
    let (unused, single) = operand.tuple_items().map_or((&[][..], Some(operand)), |items| (items, None));
    // Bytes take up to two each in the template, and again in the result.
    vm.reserve_scratch(text.bytes.len() * if text.is_str() { 1 } else { 6 })?;
    let template = text.value.text().map_or_else(|| latin_1(&text.bytes).into(), Into::into);
    let template: std::borrow::Cow<str> = template;
    let mut formatter = Formatter {
        template: &template,
        offset: 0,
        out: String::with_capacity(template.len() + 16),
        is_str: text.is_str(),
        unused,
        single,
        mapping: is_mapping.then_some(operand),
    };
    formatter.run(vm)?;
    if text.is_str() {
        return vm.checked_str(&formatter.out);
    }
    vm.reserve_scratch(3 * formatter.out.len())?;
    text.make(vm, &formatter.out.chars().map(|character| character as u8).collect::<Vec<_>>())
}

fn latin_1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

struct Formatter<'a> {
    template: &'a str,
    offset: usize,
    out: String,
    is_str: bool,
    /// What is left of a tuple of arguments.
    unused: &'a [Value],
    /// The argument that is not a tuple, or the one that a key has selected, until it is used.
    single: Option<Value>,
    mapping: Option<Value>,
}

impl Formatter<'_> {
    fn run(&mut self, vm: &mut Vm) -> Outcome<()> {
        while let Some(length) = self.template.as_bytes()[self.offset..].iter().position(|&byte| byte == b'%') {
            append(vm, &mut self.out, &self.template[self.offset..][..length])?;
            self.offset += length + 1;
            if self.skip(b'%') {
                self.out.push('%');
                continue;
            }
            let spec = self.spec(vm)?;
            let value = self.argument(vm)?;
            self.convert(vm, value, spec)?;
        }
        if self.mapping.is_none() && (self.single.is_some() || !self.unused.is_empty()) {
            let kind = if self.is_str { "string" } else { "bytes" };
            throw!(vm, TypeError, "not all arguments converted during {kind} formatting");
        }
        append(vm, &mut self.out, &self.template[self.offset..])
    }

    fn peek(&self) -> Option<u8> {
        self.template.as_bytes().get(self.offset).copied()
    }

    fn skip(&mut self, wanted: u8) -> bool {
        let is_next = self.peek() == Some(wanted);
        self.offset += usize::from(is_next);
        is_next
    }

    fn argument(&mut self, vm: &mut Vm) -> Outcome<Value> {
        match self.single.take().or_else(|| self.unused.split_off_first().copied()) {
            Some(value) => Ok(value),
            None => throw!(vm, TypeError, "not enough arguments for format string"),
        }
    }

    /// Reads `[(key)][flags][width][.precision][length]kind`.
    fn spec(&mut self, vm: &mut Vm) -> Outcome<Spec> {
        if self.skip(b'(') {
            self.select_by_key(vm)?;
        }
        let mut spec = Spec::default();
        loop {
            match self.peek() {
                Some(b'-') => spec.align = Some(Align::Left),
                Some(b'+') => spec.sign = Some(Sign::Plus),
                Some(b' ') => spec.sign = spec.sign.or(Some(Sign::Space)),
                Some(b'#') => spec.alternate = true,
                Some(b'0') => spec.zero_pad = true,
                _ => break,
            }
            self.offset += 1;
        }
        let width = self.number(vm, "width", i64::MAX)?;
        spec.width = width.unsigned_abs() as usize;
        if width < 0 || spec.align.is_some() {
            (spec.align, spec.zero_pad) = (Some(Align::Left), false);
        }
        if self.skip(b'.') {
            spec.precision = Some(self.number(vm, "precision", i32::MAX.into())?.max(0) as usize);
        }
        _ = self.skip(b'h') || self.skip(b'l') || self.skip(b'L');
        let Some(kind) = self.template[self.offset..].chars().next() else {
            throw!(vm, ValueError, "incomplete format");
        };
        self.offset += kind.len_utf8();
        Ok(Spec { kind: Some(kind), ..spec })
    }

    fn select_by_key(&mut self, vm: &mut Vm) -> Outcome<()> {
        let Some(mapping) = self.mapping else { throw!(vm, TypeError, "format requires a mapping") };
        let (rest, mut depth) = (&self.template[self.offset..], 1);
        let length = rest.bytes().position(|byte| {
            depth += i64::from(byte == b'(') - i64::from(byte == b')');
            depth == 0
        });
        let Some(name) = length.map(|length| &rest[..length]) else { throw!(vm, ValueError, "incomplete format key") };
        self.offset += name.len() + 1;
        let key = match self.is_str {
            true => vm.str_value(name),
            false => vm.bytes_value(&name.chars().map(|character| character as u8).collect::<Vec<_>>())?,
        };
        self.single = Some(model::get_index(vm, mapping, key)?);
        Ok(())
    }

    /// A width or a precision: digits, or `*` for the next argument.
    fn number(&mut self, vm: &mut Vm, what: &str, most: i64) -> Outcome<i64> {
        if self.skip(b'*') {
            let value = self.argument(vm)?;
            return if number::is_int(value.unwrapped()) {
                model::as_index(vm, value)
            } else {
                throw!(vm, TypeError, "* wants int")
            };
        }
        let mut number = 0;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            number = number * 10 + i128::from(digit - b'0');
            if number > most.into() {
                throw!(vm, ValueError, "{what} too big");
            }
            self.offset += 1;
        }
        Ok(number as i64)
    }

    fn convert(&mut self, vm: &mut Vm, value: Value, spec: Spec) -> Outcome<()> {
        let text = match (spec.kind.unwrap_or_default(), self.is_str) {
            (kind @ ('d' | 'i' | 'u' | 'o' | 'x' | 'X'), _) => return self.integer(vm, value, kind, spec),
            ('e' | 'E' | 'f' | 'F' | 'g' | 'G', _) => {
                let float = number::real(vm, value)?;
                return format::write_float(vm, &mut self.out, float, &spec);
            }
            ('c', _) => {
                let character = self.character(vm, value)?;
                return self.text(vm, character.encode_utf8(&mut [0; 4]), Spec { precision: None, ..spec });
            }
            ('s', true) => match value.as_str() {
                Some(string) => return self.text(vm, string.as_str(), spec),
                None => model::str(vm, value)?,
            },
            ('s' | 'b', false) => {
                let bytes = bytes_for(vm, value)?;
                vm.reserve_scratch(3 * bytes.len()).map(|()| latin_1(&bytes))?
            }
            ('r', true) => model::repr(vm, value)?,
            ('r' | 'a', _) => ascii(vm, value)?,
            (kind, _) => {
                let shown = if matches!(kind, '\x1f'..='~') { kind } else { '?' };
                let (code, index) = (u32::from(kind), self.template[..self.offset].chars().count() - 1);
                throw!(vm, ValueError, "unsupported format character '{shown}' ({code:#x}) at index {index}");
            }
        };
        self.text(vm, &text, spec)
    }

    fn text(&mut self, vm: &mut Vm, text: &str, Spec { width, precision, align, .. }: Spec) -> Outcome<()> {
        if width == 0 && precision.is_none() {
            return append(vm, &mut self.out, text);
        }
        let spec = Spec { width, precision, align: align.or(Some(Align::Right)), ..Spec::default() };
        format::write_str(vm, &mut self.out, text, &spec)
    }

    fn integer(&mut self, vm: &mut Vm, value: Value, kind: char, spec: Spec) -> Outcome<()> {
        let is_decimal = matches!(kind, 'd' | 'i' | 'u');
        if let (Some(int), true, 0, None, None) = (value.as_int(), is_decimal, spec.width, spec.precision, spec.sign) {
            digits::write_int(&mut self.out, int);
            return Ok(());
        }
        // An array has `__index__` whatever its dtype, and refuses it for floats.
        let index = if is_decimal && value.as_ndarray().is_some() { None } else { model::try_integer(vm, value)? };
        let integer = match (index, value.as_float()) {
            (None, Some(float)) if is_decimal => Some(float::truncate(vm, float)?),
            (None, None) if is_decimal => model::call_special(vm, value, Special::Int, &[])?,
            (integer, _) => integer,
        };
        let Some(integer) = integer.as_ref().and_then(Value::to_big) else {
            let wanted = if is_decimal { "a real number" } else { "an integer" };
            throw!(vm, TypeError, "%{kind} format: {wanted} is required, not {}", model::type_name(vm, value));
        };
        format::write_int(vm, &mut self.out, &integer, &Spec { kind: (!is_decimal).then_some(kind), ..spec })
    }

    fn character(&self, vm: &mut Vm, value: Value) -> Outcome<char> {
        if let Some(text) = Text::of(value).filter(|text| text.len() == 1 && text.is_str() == self.is_str) {
            return Ok(text.wide().and_then(|wide| wide.chars().next()).unwrap_or(text.bytes[0].into()));
        }
        match (model::try_integer(vm, value)?.map(Value::as_int), self.is_str) {
            (Some(Some(code @ 0..0x11_0000)), true) | (Some(Some(code @ 0..256)), false) => {
                super::character(vm, code as u32)
            }
            (Some(_), true) => throw!(vm, OverflowError, "%c arg not in range(0x110000)"),
            (Some(_), false) => throw!(vm, OverflowError, "%c arg not in range(256)"),
            (None, true) => throw!(vm, TypeError, "%c requires int or char"),
            (None, false) => throw!(vm, TypeError, "%c requires an integer in range(256) or a single byte"),
        }
    }
}

fn bytes_for(vm: &mut Vm, value: Value) -> Outcome<GcRef<[u8]>> {
    let converted =
        if value.tag() == Tag::Instance { model::call_special(vm, value, Special::Bytes, &[])? } else { None };
    bytes_of(converted.unwrap_or(value)).map_or_else(
        || {
            let found = model::type_name(vm, value);
            throw!(
                vm,
                TypeError,
                "%b requires a bytes-like object, or an object that implements __bytes__, not '{found}'"
            )
        },
        Ok,
    )
}
