//! Reads JSON, with the extensions and the error messages of Python's decoder.

use crate::model::{self, number};
use crate::runtime::{Args, Outcome, Value, Vm, throw};
use crate::stdlib::text::character;

/// `_decode(text, index, JSONDecodeError, strict, *hooks)` gives a value and the index after it.
pub fn decode(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Some(string) = args[0].unwrapped().as_str() else {
        throw!(vm, TypeError, "first argument must be a string, not {}", model::type_name(vm, args[0]));
    };
    let Ok(index) = usize::try_from(model::as_index(vm, args[1])?) else {
        throw!(vm, ValueError, "idx cannot be negative");
    };
    let (text, offset) = (string.as_str(), vm.byte_offset(string, index));
    let [object_hook, pairs_hook, float_hook, int_hook, constant_hook] =
        std::array::from_fn(|hook| Some(args[4 + hook]).filter(|hook| !hook.is_none()));
    let mut decoder = Decoder {
        object_hook,
        pairs_hook,
        float_hook,
        int_hook,
        constant_hook,
        is_strict: model::truth(vm, args[3])?,
        error_class: args[2],
        document: args[0],
        text,
        start: (index, offset),
        offset,
    };
    let value = decoder.value(vm)?;
    Ok(vm.new_tuple(&[value, decoder.index_of(decoder.offset)]).into())
}

struct Decoder<'a> {
    object_hook: Option<Value>,
    pairs_hook: Option<Value>,
    float_hook: Option<Value>,
    int_hook: Option<Value>,
    constant_hook: Option<Value>,
    is_strict: bool,
    error_class: Value,
    document: Value,
    text: &'a str,
    /// The index and the byte offset at which decoding began.
    start: (usize, usize),
    offset: usize,
}

impl<'a> Decoder<'a> {
    fn index_of(&self, offset: usize) -> Value {
        Value::int((self.start.0 + self.text[self.start.1..offset].chars().count()) as i64)
    }

    #[cold]
    fn fail<T>(&self, vm: &mut Vm, message: &str, offset: usize) -> Outcome<T> {
        let message = vm.str_value(message);
        let error = vm.call(self.error_class, &[message, self.document, self.index_of(offset)])?;
        Err(model::raise(vm, error))
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.offset..]
    }

    fn skip(&mut self, word: &str) -> bool {
        let is_next = self.rest().starts_with(word.as_bytes());
        self.offset += if is_next { word.len() } else { 0 };
        is_next
    }

    fn skip_while(&mut self, wanted: impl Fn(&u8) -> bool) {
        self.offset += self.rest().iter().take_while(|byte| wanted(byte)).count();
    }

    fn skip_space(&mut self) {
        self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'));
    }

    /// Skips white space, then the mark if it is next.
    fn skip_mark(&mut self, mark: &str) -> bool {
        self.skip_space();
        self.skip(mark)
    }

    fn value(&mut self, vm: &mut Vm) -> Outcome<Value> {
        vm.safepoint()?;
        match self.rest() {
            [b'"', ..] => self.string(vm),
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => self.number(vm),
            [b'[', ..] => vm.recurse(" while decoding a JSON array from a unicode string", |vm| self.array(vm)),
            [b'{', ..] => vm.recurse(" while decoding a JSON object from a unicode string", |vm| self.object(vm)),
            _ => self.word(vm),
        }
    }

    fn word(&mut self, vm: &mut Vm) -> Outcome<Value> {
        const WORDS: [(&str, Value); 6] = [
            ("null", Value::NONE),
            ("true", Value::TRUE),
            ("false", Value::FALSE),
            ("NaN", Value::float(f64::NAN)),
            ("Infinity", Value::float(f64::INFINITY)),
            ("-Infinity", Value::float(f64::NEG_INFINITY)),
        ];
        match (WORDS.into_iter().find(|(word, _)| self.skip(word)), self.constant_hook) {
            (Some((word, value)), Some(hook)) if value.as_float().is_some() => call_on_text(vm, hook, word),
            (Some((_, value)), _) => Ok(value),
            (None, _) => self.fail(vm, "Expecting value", self.offset),
        }
    }

    fn number(&mut self, vm: &mut Vm) -> Outcome<Value> {
        let start = self.offset;
        self.skip("-");
        if !self.skip("0") {
            self.skip_while(u8::is_ascii_digit);
        }
        let whole_end = self.offset;
        if let [b'.', b'0'..=b'9', ..] = self.rest() {
            self.offset += 1;
            self.skip_while(u8::is_ascii_digit);
        }
        if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = self.rest() {
            self.offset += 2;
            self.skip_while(u8::is_ascii_digit);
        }
        let (literal, is_whole) = (&self.text[start..self.offset], self.offset == whole_end);
        let value = match if is_whole { self.int_hook } else { self.float_hook } {
            Some(hook) => return call_on_text(vm, hook, literal),
            None if is_whole => number::parse::int(vm, literal, 10)?,
            None => literal.parse().ok().map(Value::float),
        };
        Ok(value.expect("the literal has been checked"))
    }

    fn string(&mut self, vm: &mut Vm) -> Outcome<Value> {
        let (opening, is_strict, mut unescaped) = (self.offset, self.is_strict, String::new());
        self.offset += 1;
        loop {
            let start = self.offset;
            self.skip_while(|&byte| byte != b'"' && byte != b'\\' && (byte >= b' ' || !is_strict));
            let run = &self.text[start..self.offset];
            if !unescaped.is_empty() || !self.rest().starts_with(b"\"") {
                vm.grow_text(&mut unescaped, run.len() + char::MAX_LEN_UTF8)?;
            }
            let escaped = match *self.rest() {
                [b'"', ..] => {
                    self.offset += 1;
                    return if unescaped.is_empty() { vm.checked_str(run) } else { vm.checked_str(&(unescaped + run)) };
                }
                [] | [b'\\'] => return self.fail(vm, "Unterminated string starting at", opening),
                [b'\\', b'u', ..] => self.unicode_escape(vm)?,
                [b'\\', letter, ..] => {
                    let Some(position) = b"\"\\/bfnrt".iter().position(|&known| known == letter) else {
                        return self.fail(vm, "Invalid \\escape", self.offset);
                    };
                    self.offset += 2;
                    b"\"\\/\x08\x0c\n\r\t"[position].into()
                }
                _ => return self.fail(vm, "Invalid control character at", self.offset),
            };
            unescaped.push_str(run);
            unescaped.push(escaped);
        }
    }

    /// Reads one `\uXXXX`, or the two of a surrogate pair.
    fn unicode_escape(&mut self, vm: &mut Vm) -> Outcome<char> {
        let mut code = self.code_unit(vm)?;
        if (0xD800..0xDC00).contains(&code)
            && self.rest().starts_with(b"\\u")
            && let low @ 0xDC00..0xE000 = self.code_unit(vm)?
        {
            code = 0x10000 + ((code - 0xD800) << 10) + low - 0xDC00;
        }
        character(vm, code)
    }

    fn code_unit(&mut self, vm: &mut Vm) -> Outcome<u32> {
        let digits = self.rest().get(2..6).filter(|_| self.rest().len() > 6);
        let add = |unit: u32, &digit: &u8| Some(unit * 16 + char::from(digit).to_digit(16)?);
        let Some(unit) = digits.and_then(|digits| digits.iter().try_fold(0, add)) else {
            return self.fail(vm, "Invalid \\uXXXX escape", self.offset + 1);
        };
        self.offset += 6;
        Ok(unit)
    }

    /// Reads the items between the opening bracket, which is next, and `closing`.
    fn items(
        &mut self,
        vm: &mut Vm,
        closing: &str,
        mut item: impl FnMut(&mut Self, &mut Vm) -> Outcome<()>,
    ) -> Outcome<()> {
        self.offset += 1;
        if self.skip_mark(closing) {
            return Ok(());
        }
        loop {
            item(self, vm)?;
            if self.skip_mark(closing) {
                return Ok(());
            } else if !self.skip(",") {
                return self.fail(vm, "Expecting ',' delimiter", self.offset);
            }
            self.skip_space();
        }
    }

    fn array(&mut self, vm: &mut Vm) -> Outcome<Value> {
        let list = vm.empty_list();
        self.items(vm, "]", |decoder, vm| decoder.value(vm).and_then(|item| list.push(vm, item)))?;
        Ok(list.into())
    }

    fn object(&mut self, vm: &mut Vm) -> Outcome<Value> {
        if let Some(hook) = self.pairs_hook {
            let pairs = vm.empty_list();
            self.items(vm, "}", |decoder, vm| {
                let pair = decoder.member(vm).map(|pair| vm.new_tuple(&pair))?;
                pairs.push(vm, pair.into())
            })?;
            return vm.call(hook, &[pairs.into()]);
        }
        let dict = vm.new_dict();
        self.items(vm, "}", |decoder, vm| decoder.member(vm).and_then(|[key, value]| dict.insert(vm, key, value)))?;
        self.object_hook.map_or(Ok(dict.into()), |hook| vm.call(hook, &[dict.into()]))
    }

    fn member(&mut self, vm: &mut Vm) -> Outcome<[Value; 2]> {
        if !self.rest().starts_with(b"\"") {
            return self.fail(vm, "Expecting property name enclosed in double quotes", self.offset);
        }
        let key = self.string(vm)?;
        if !self.skip_mark(":") {
            return self.fail(vm, "Expecting ':' delimiter", self.offset);
        }
        self.skip_space();
        Ok([key, self.value(vm)?])
    }
}

fn call_on_text(vm: &mut Vm, hook: Value, text: &str) -> Outcome<Value> {
    let text = vm.str_value(text);
    vm.call(hook, &[text])
}
