//! Writes integers, floats and complex numbers as a [`Spec`] says. The locale is always C's.

use std::fmt::Write;
use std::iter::repeat_n;

use dashu_int::IBig;
use dashu_int::ops::{Abs, UnsignedAbs};

use super::{Align, Sign, Spec};
use crate::model::number::digits::{self, Digits};
use crate::model::number::{big, float};
use crate::runtime::{Complex, Outcome, Value, View, Vm, throw};

const FLOAT_KINDS: &str = "eEfFgG%";
/// Enough for all of a float but the digits after its point.
const MAX_WHOLE_LENGTH: usize = 512;
const DEFAULT_PRECISION: usize = 6;

/// `value` is a number of any rank.
pub(super) fn write_number(vm: &mut Vm, out: &mut String, value: Value, spec: &Spec) -> Outcome<()> {
    if let View::Complex(z) = value.view() {
        return write_complex(vm, out, *z, spec);
    }
    let Some(int) = value.to_big().filter(|_| !spec.kind.is_some_and(|kind| FLOAT_KINDS.contains(kind))) else {
        let float = float::from_real(vm, value)?;
        return write_float(vm, out, float, spec);
    };
    spec.check_kind(vm, "dbcnoxX", if value.as_bool().is_some() { "bool" } else { "int" })?;
    if spec.precision.is_some() {
        throw!(vm, ValueError, "Precision not allowed in integer format specifier");
    }
    if spec.no_negative_zero {
        throw!(vm, ValueError, "Negative zero coercion (z) not allowed in integer format specifier");
    }
    write_int(vm, out, &int, spec)
}

/// The kind is one of `b c d n o x X`, or none. A precision is the least number of digits.
pub fn write_int(vm: &mut Vm, out: &mut String, int: &IBig, spec: &Spec) -> Outcome<()> {
    if spec.kind == Some('c') {
        return write_character(vm, out, int, spec);
    }
    let start = out.len();
    write_sign(out, big::is_negative(int), spec);
    let radix = spec.kind.filter(|kind| matches!(kind, 'b' | 'o' | 'x' | 'X'));
    if let Some(letter) = radix.filter(|_| spec.alternate) {
        out.extend(['0', letter]);
    }
    let digits_start = out.len();
    if let Some(letter) = radix {
        vm.grow_text(out, big::bit_length(int) / if letter == 'b' { 1 } else { 3 })?;
        big::reserve_copies_of(vm, int)?;
        let written = match (letter, int.unsigned_abs()) {
            ('b', magnitude) => write!(out, "{magnitude:b}"),
            ('o', magnitude) => write!(out, "{magnitude:o}"),
            ('x', magnitude) => write!(out, "{magnitude:x}"),
            (_, magnitude) => write!(out, "{magnitude:X}"),
        };
        written.expect("a string takes any text");
    } else if let Some(small) = i64::try_from(int).ok().and_then(i64::checked_abs) {
        digits::write_int(out, small);
    } else {
        big::reserve_copies_of(vm, int)?;
        digits::write_big(vm, out, &int.abs())?;
    }
    if let Some(count) = spec.precision {
        let zeros = Spec { width: count, fill: Some('0'), ..Spec::default() };
        zeros.pad_from(vm, out, digits_start, digits_start, Align::Right)?;
    }
    lay_out(vm, out, spec, start, digits_start..out.len(), if radix.is_some() { 4 } else { 3 })
}

fn write_character(vm: &mut Vm, out: &mut String, code: &IBig, spec: &Spec) -> Outcome<()> {
    if spec.sign.is_some() {
        throw!(vm, ValueError, "Sign not allowed with integer format specifier 'c'");
    }
    if spec.alternate {
        throw!(vm, ValueError, "Alternate form (#) not allowed with integer format specifier 'c'");
    }
    match i64::try_from(code) {
        Ok(code @ 0..0x11_0000) => {
            let character = char::from_u32(code as u32).ok_or_else(|| vm.unsupported("lone surrogates in strings"))?;
            spec.pad(vm, out, character.encode_utf8(&mut [0; 4]), Align::Right)
        }
        Ok(_) => throw!(vm, OverflowError, "%c arg not in range(0x110000)"),
        Err(_) => throw!(vm, OverflowError, "Python int too large to convert to C long"),
    }
}

pub fn write_float(vm: &mut Vm, out: &mut String, float: f64, spec: &Spec) -> Outcome<()> {
    spec.check_kind(vm, "feEFgGn%", "float")?;
    write_real(vm, out, float, spec, 1)
}

/// Without a kind, a whole number has `bare_places` zeros after the point.
fn write_real(vm: &mut Vm, out: &mut String, float: f64, spec: &Spec, bare_places: usize) -> Outcome<()> {
    let precision = spec.precision.unwrap_or(DEFAULT_PRECISION);
    if i32::try_from(precision).is_err() {
        throw!(vm, ValueError, "precision too big");
    }
    vm.grow_text(out, precision + MAX_WHOLE_LENGTH)?;
    let float = if spec.kind == Some('%') { float * 100.0 } else { float };
    let layout = float.is_finite().then(|| FloatLayout::choose(float, spec, precision, bare_places));
    let is_zero = layout.as_ref().is_some_and(|layout| layout.digits.is_zero());

    write_numeral(vm, out, digits::shows_minus(float) && !(is_zero && spec.no_negative_zero), spec, |out| {
        let start = out.len();
        match layout {
            Some(layout) => layout.write(out, spec.alternate),
            None => digits::write_float(out, float.abs()),
        }
        match spec.kind {
            Some('E' | 'F' | 'G') => out[start..].make_ascii_uppercase(),
            Some('%') => out.push('%'),
            _ => {}
        }
    })
}

/// Signs, groups and pads the decimal number that `write_magnitude` appends.
pub fn write_numeral(
    vm: &mut Vm,
    out: &mut String,
    is_negative: bool,
    spec: &Spec,
    write_magnitude: impl FnOnce(&mut String),
) -> Outcome<()> {
    let start = out.len();
    write_sign(out, is_negative, spec);
    let digits_start = out.len();
    write_magnitude(out);
    let whole_digits = out[digits_start..].bytes().take_while(u8::is_ascii_digit).count();
    lay_out(vm, out, spec, start, digits_start..digits_start + whole_digits, 3)
}

struct FloatLayout {
    digits: Digits,
    has_exponent: bool,
    /// The least number of digits after the point.
    places: usize,
}

impl FloatLayout {
    fn choose(float: f64, spec: &Spec, precision: usize, bare_places: usize) -> Self {
        let significant = precision.max(1);
        // The exponent at which plain notation ends, the digits to show even if they are zeros, and the least places.
        let shown = if spec.alternate { significant } else { 0 };
        let (digits, plain_end, shown, least_places) = match (spec.kind, spec.precision) {
            (Some('f' | 'F' | '%'), _) => {
                return Self { digits: Digits::fixed(float, precision), has_exponent: false, places: precision };
            }
            (Some('e' | 'E'), _) => {
                return Self {
                    digits: Digits::significant(float, precision + 1),
                    has_exponent: true,
                    places: precision,
                };
            }
            (None, None) => (Digits::shortest(float), 16, 0, bare_places),
            (None, _) => (Digits::significant(float, significant), significant - bare_places, shown, bare_places),
            _ => (Digits::significant(float, significant), significant, shown, 0),
        };
        let has_exponent = !(-4..plain_end as i64).contains(&digits.exponent().into());
        let places = match (has_exponent, shown) {
            (true, _) => shown.saturating_sub(1),
            (false, 0) => least_places,
            (false, _) => (shown - 1).saturating_add_signed(-digits.exponent() as isize),
        };
        Self { digits, has_exponent, places }
    }

    fn write(&self, out: &mut String, needs_point: bool) {
        let start = out.len();
        if self.has_exponent {
            self.digits.write_mantissa(out, self.places);
        } else {
            self.digits.write_plain(out, self.places);
        }
        if needs_point && !out[start..].contains('.') {
            out.push('.');
        }
        if self.has_exponent {
            self.digits.write_exponent(out);
        }
    }
}

fn write_complex(vm: &mut Vm, out: &mut String, z: Complex, spec: &Spec) -> Outcome<()> {
    spec.check_kind(vm, "feEFgGn", "complex")?;
    if spec.fill() == '0' {
        throw!(vm, ValueError, "Zero padding is not allowed in complex format specifier");
    }
    if spec.align == Some(Align::AfterSign) {
        throw!(vm, ValueError, "'=' alignment flag is not allowed in complex format specifier");
    }
    let (start, mut part) = (out.len(), Spec { width: 0, ..*spec });
    let has_brackets = spec.kind.is_none() && !z.is_imaginary();
    out.extend(has_brackets.then_some('('));
    if has_brackets || spec.kind.is_some() {
        write_real(vm, out, z.re, &part, 0)?;
        part.sign = Some(Sign::Plus);
    }
    write_real(vm, out, z.im, &part, 0)?;
    out.push_str(if has_brackets { "j)" } else { "j" });
    spec.pad_from(vm, out, start, start, Align::Right)
}

fn write_sign(out: &mut String, is_negative: bool, spec: &Spec) {
    match spec.sign {
        _ if is_negative => out.push('-'),
        Some(Sign::Plus) => out.push('+'),
        Some(Sign::Space) => out.push(' '),
        Some(Sign::Minus) | None => {}
    }
}

/// Groups the `whole` digits of the number that has been written since `start`, and pads it.
fn lay_out(
    vm: &mut Vm,
    out: &mut String,
    spec: &Spec,
    start: usize,
    whole: std::ops::Range<usize>,
    group: usize,
) -> Outcome<()> {
    let align = spec.align.unwrap_or(if spec.zero_pad { Align::AfterSign } else { Align::Right });
    if let Some(separator) = spec.grouping.filter(|_| !whole.is_empty()) {
        // Zeros that pad the digits are grouped with them, and a separator never comes first.
        let pads_digits = align == Align::AfterSign && spec.fill() == '0';
        let room = if pads_digits { spec.width.saturating_sub(out.len() - start - whole.len()) } else { 0 };
        let most = room.max(2 * whole.len());
        vm.grow_text(out, most)?;
        vm.reserve_scratch(most)?;
        let count = whole.len().max(room - room.saturating_sub(1) / (group + 1));
        let mut grouped = String::with_capacity(count + count / group);
        for (index, digit) in repeat_n('0', count - whole.len()).chain(out[whole.clone()].chars()).enumerate() {
            grouped.extend((index > 0 && (count - index).is_multiple_of(group)).then_some(separator));
            grouped.push(digit);
        }
        out.replace_range(whole.clone(), &grouped);
    }
    spec.pad_from(vm, out, start, whole.start, align)
}
