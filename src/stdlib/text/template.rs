//! `str.format` and `str.format_map`: replacement fields in braces.

use super::case::string;
use super::{append, unicode};
use crate::model;
use crate::runtime::{Args, Native, Outcome, Value, Vm, throw};

pub static METHODS: &[Native] = &[
    Native::method("format", 0, Native::ANY_NUMBER, |vm, args| fill(vm, args, None)).with_keywords().isolated(),
    Native::method("format_map", 1, 1, |vm, args| fill(vm, args, Some(args[1]))),
];

fn fill(vm: &mut Vm, args: Args, mapping: Option<Value>) -> Outcome<Value> {
    let template = string(vm, args)?;
    vm.reserve_scratch(template.len())?;
    let mut out = String::with_capacity(template.len() + 16);
    Filler { args, mapping, numbering: Numbering::Undecided }.fill(vm, template, &mut out, 0)?;
    vm.checked_str(&out)
}

#[derive(Clone, Copy)]
enum Numbering {
    Undecided,
    Manual,
    /// The number of the next field.
    Automatic(usize),
}

struct Filler<'a> {
    /// The template is the first.
    args: Args<'a>,
    mapping: Option<Value>,
    numbering: Numbering,
}

/// `{name!conversion:spec}`
struct Field<'a> {
    name: &'a str,
    conversion: Option<char>,
    spec: &'a str,
}

/// Splits the text that follows an opening brace into a field and the rest.
fn parse_field(text: &str) -> Result<(Field<'_>, &str), &'static str> {
    let mut is_in_index = false;
    let name_end = text.bytes().position(|byte| {
        is_in_index = if is_in_index { byte != b']' } else { byte == b'[' };
        !is_in_index && matches!(byte, b'{' | b'}' | b':' | b'!')
    });
    let (name, mut rest) = text.split_at(name_end.ok_or("expected '}' before end of string")?);
    if rest.starts_with('{') {
        return Err("unexpected '{' in field name");
    }
    let mut conversion = None;
    if let Some(after) = rest.strip_prefix('!') {
        let mut characters = after.chars();
        conversion = Some(characters.next().ok_or("end of string while looking for conversion specifier")?);
        rest = characters.as_str();
        if rest.starts_with(|next| !matches!(next, ':' | '}')) {
            return Err("expected ':' after conversion specifier");
        }
    }
    let (rest, mut depth) = (rest.strip_prefix(':').unwrap_or(rest), 1);
    let spec_end = rest.bytes().position(|byte| {
        depth += i64::from(byte == b'{') - i64::from(byte == b'}');
        depth == 0
    });
    let spec_end = spec_end.ok_or("unmatched '{' in format spec")?;
    Ok((Field { name, conversion, spec: &rest[..spec_end] }, &rest[spec_end + 1..]))
}

/// The number that `text` spells, if it is all digits.
fn as_position(vm: &mut Vm, text: &str) -> Outcome<Option<i64>> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(None);
    }
    match text.parse() {
        Ok(position) => Ok(Some(position)),
        Err(_) => throw!(vm, ValueError, "Too many decimal digits in format string"),
    }
}

/// Splits off a name, which runs to the next attribute or index.
fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(['.', '[']).unwrap_or(text.len()))
}

impl Filler<'_> {
    fn fill(&mut self, vm: &mut Vm, mut template: &str, out: &mut String, depth: u8) -> Outcome<()> {
        if depth > 1 {
            throw!(vm, ValueError, "Max string recursion exceeded");
        }
        while let Some(offset) = template.bytes().position(|byte| matches!(byte, b'{' | b'}')) {
            append(vm, out, &template[..offset])?;
            let (brace, rest) = template[offset..].split_at(1);
            if let Some(after_double) = rest.strip_prefix(brace) {
                out.push_str(brace);
                template = after_double;
            } else if brace == "}" || rest.is_empty() {
                throw!(vm, ValueError, "Single '{brace}' encountered in format string");
            } else {
                let field;
                (field, template) = match parse_field(rest) {
                    Ok(parsed) => parsed,
                    Err(problem) => throw!(vm, ValueError, "{problem}"),
                };
                self.render(vm, &field, out, depth)?;
            }
        }
        append(vm, out, template)
    }

    fn render(&mut self, vm: &mut Vm, field: &Field, out: &mut String, depth: u8) -> Outcome<()> {
        let mut value = self.resolve(vm, field.name)?;
        if let Some(conversion) = field.conversion {
            let text = match conversion {
                's' => model::str(vm, value)?,
                'r' => model::repr(vm, value)?,
                'a' => unicode::escape_non_ascii(&model::repr(vm, value)?),
                '!'..='~' => throw!(vm, ValueError, "Unknown conversion specifier {conversion}"),
                _ => throw!(vm, ValueError, "Unknown conversion specifier \\x{:x}", u32::from(conversion)),
            };
            value = vm.checked_str(&text)?;
        }
        let (mut spec, mut expanded) = (field.spec, String::new());
        if spec.contains('{') {
            self.fill(vm, spec, &mut expanded, depth + 1)?;
            spec = &expanded;
        }
        if let (Some(string), "") = (value.as_str(), spec) {
            return append(vm, out, string.as_str());
        }
        let text = model::format(vm, value, spec)?;
        append(vm, out, &text)
    }

    /// Finds an argument and follows the attributes and indices after its name.
    fn resolve(&mut self, vm: &mut Vm, name: &str) -> Outcome<Value> {
        let (first, mut path) = split_name(name);
        let mut value = self.argument(vm, first)?;
        while !path.is_empty() {
            let (is_attribute, step) = if let Some(rest) = path.strip_prefix('.') {
                (true, Some(split_name(rest)))
            } else if let Some(rest) = path.strip_prefix('[') {
                (false, rest.split_once(']'))
            } else {
                throw!(vm, ValueError, "Only '.' or '[' may follow ']' in format field specifier");
            };
            let Some((step, rest)) = step else { throw!(vm, ValueError, "Missing ']' in format string") };
            if step.is_empty() {
                throw!(vm, ValueError, "Empty attribute in format string");
            }
            value = if is_attribute {
                let name = vm.intern(step);
                model::get_attr(vm, value, name)?
            } else {
                let index = as_position(vm, step)?.map_or_else(|| vm.str_value(step), Value::int);
                model::get_index(vm, value, index)?
            };
            path = rest;
        }
        Ok(value)
    }

    fn argument(&mut self, vm: &mut Vm, name: &str) -> Outcome<Value> {
        let position;
        (position, self.numbering) = match (as_position(vm, name)?, self.numbering) {
            (None, _) if !name.is_empty() => return self.named(vm, name),
            (None, Numbering::Undecided) => (0, Numbering::Automatic(1)),
            (None, Numbering::Automatic(next)) => (next, Numbering::Automatic(next + 1)),
            (None, Numbering::Manual) => {
                throw!(vm, ValueError, "cannot switch from manual field specification to automatic field numbering")
            }
            (Some(_), Numbering::Automatic(_)) => {
                throw!(vm, ValueError, "cannot switch from automatic field numbering to manual field specification")
            }
            (Some(position), _) => (position as usize, Numbering::Manual),
        };
        match self.args[1..].get(position) {
            _ if self.mapping.is_some() => throw!(vm, ValueError, "Format string contains positional fields"),
            Some(&value) => Ok(value),
            None => throw!(vm, IndexError, "Replacement index {position} out of range for positional args tuple"),
        }
    }

    fn named(&self, vm: &mut Vm, name: &str) -> Outcome<Value> {
        if let Some(value) = self.args.keyword(name) {
            return Ok(value);
        }
        let key = vm.str_value(name);
        match self.mapping {
            Some(mapping) => model::get_index(vm, mapping, key),
            None => Err(model::throw_key_error(vm, key)),
        }
    }
}
