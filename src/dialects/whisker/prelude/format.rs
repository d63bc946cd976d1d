//! `string.format`, which follows C's `printf`.

use super::Arguments;
use crate::dialects::common::natives::push_text;
use crate::dialects::whisker::text;
use crate::model::format::{Align, Sign, Spec, write_float, write_int, write_str};
use crate::runtime::{Outcome, Value, Vm, throw};

pub(super) fn format(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let template = args.string(vm, 0)?;
    let (mut out, mut rest, mut used) = (String::new(), template.as_str(), 0);
    while let Some((plain, directive)) = rest.split_once('%') {
        push_text(vm, &mut out, plain)?;
        let spec;
        (spec, rest) = parse_directive(directive);
        let mut field = String::new();
        match spec.kind {
            Some('%') => field.push('%'),
            Some('d' | 'i' | 'x' | 'X' | 'e' | 'f' | 'g' | 's') => {
                used += 1;
                write_argument(vm, &mut field, args, used, spec)?;
            }
            _ => {
                let spelling = text::to_unicode(&directive[..directive.len() - rest.len()]);
                throw!(vm, ValueError, "'string.format' has no conversion '%{spelling}'");
            }
        }
        push_text(vm, &mut out, &field)?;
    }
    push_text(vm, &mut out, rest)?;
    vm.checked_str(&out)
}

/// Reads what follows a `%`, and gives the text after it too.
fn parse_directive(directive: &str) -> (Spec, &str) {
    fn count(text: &str) -> (usize, &str) {
        let rest = text.trim_start_matches(|digit: char| digit.is_ascii_digit());
        let digits = &text[..text.len() - rest.len()];
        (if digits.is_empty() { 0 } else { digits.parse().unwrap_or(usize::MAX).min(i32::MAX as usize) }, rest)
    }
    let after_flags = directive.trim_start_matches(['-', '+', ' ', '#', '0']);
    let has = |flag| directive[..directive.len() - after_flags.len()].contains(flag);
    let (width, rest) = count(after_flags);
    let (precision, rest) =
        rest.strip_prefix('.').map(count).map_or((None, rest), |(places, rest)| (Some(places), rest));
    let mut rest = rest.chars();
    let spec = Spec {
        align: has('-').then_some(Align::Left),
        sign: has('+').then_some(Sign::Plus).or(has(' ').then_some(Sign::Space)),
        alternate: has('#'),
        zero_pad: has('0') && !has('-'),
        width,
        precision,
        kind: rest.next(),
        ..Spec::default()
    };
    (spec, rest.as_str())
}

fn write_argument(vm: &mut Vm, out: &mut String, args: Arguments, index: usize, spec: Spec) -> Outcome<()> {
    if index >= args.values.len() {
        throw!(vm, TypeError, "argument {} of 'string.format' is missing", index + 1);
    }
    if spec.kind == Some('s') {
        let value = args.get(index);
        let (text, align) = (text::show(vm, &value)?, spec.align.or(Some(Align::Right)));
        return write_str(
            vm,
            out,
            &text,
            &Spec { align, width: spec.width, precision: spec.precision, ..Spec::default() },
        );
    }
    let number = args.number(vm, index)?;
    if let Some('e' | 'f' | 'g') = spec.kind {
        return write_float(vm, out, number, &Spec { zero_pad: spec.zero_pad && number.is_finite(), ..spec });
    }
    let whole = number as i64;
    if whole as f64 != number || whole == i64::MAX {
        let found = text::show(vm, &number.into())?.into_owned();
        throw!(vm, ValueError, "argument {} of 'string.format' must be a whole number, not {found}", index + 1);
    }
    let spec = Spec { zero_pad: spec.zero_pad && spec.precision.is_none(), ..spec };
    match spec.kind {
        Some('x' | 'X') => write_int(
            vm,
            out,
            &(whole as u64).into(),
            &Spec { sign: None, alternate: spec.alternate && whole != 0, ..spec },
        ),
        _ => write_int(vm, out, &whole.into(), &Spec { kind: None, ..spec }),
    }
}
