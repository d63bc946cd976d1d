//! Changing the case of a text, and testing the classes of its characters.

use super::unicode::{self, Case};
use super::{Scratch, Text};
use crate::model;
use crate::runtime::{Args, Native, NativeFn, Outcome, Value, Vm};

/// The most bytes that one character becomes in another case.
const LONGEST_MAPPING: usize = 12;

const fn method(name: &'static str, call: NativeFn) -> Native {
    Native::method(name, 0, 0, call).isolated()
}

pub static METHODS: &[Native] = &[
    method("lower", |vm, args| recase(vm, args, |_| Some(Case::Lower))),
    method("upper", |vm, args| recase(vm, args, |_| Some(Case::Upper))),
    method("swapcase", |vm, args| {
        recase(vm, args, |case| match case? {
            Case::Lower => Some(Case::Upper),
            Case::Upper => Some(Case::Lower),
            Case::Title => None,
        })
    }),
    method("capitalize", |vm, args| {
        let mut next = Case::Title;
        recase(vm, args, |_| Some(std::mem::replace(&mut next, Case::Lower)))
    }),
    method("title", |vm, args| {
        let mut next = Case::Title;
        recase(vm, args, |case| Some(std::mem::replace(&mut next, case.map_or(Case::Title, |_| Case::Lower))))
    }),
    method("islower", |vm, args| cases_fit(vm, args, |case, _| case == Case::Lower)),
    method("isupper", |vm, args| cases_fit(vm, args, |case, _| case == Case::Upper)),
    method("istitle", |vm, args| cases_fit(vm, args, |case, is_in_word| (case == Case::Lower) == is_in_word)),
    method("isalpha", |vm, args| consists_of(vm, args, u8::is_ascii_alphabetic, unicode::is_alpha)),
    method("isdigit", |vm, args| consists_of(vm, args, u8::is_ascii_digit, unicode::is_digit)),
    method("isalnum", |vm, args| {
        consists_of(vm, args, u8::is_ascii_alphanumeric, |wide| unicode::is_alpha(wide) || unicode::is_numeric(wide))
    }),
    method("isspace", |vm, args| {
        let text = Text::receiver(vm, args[0])?;
        let end = text.bytes.len();
        Ok((end > 0 && text.scan(0..end, |character| !text.is_space(character)) == end).into())
    }),
    method("isascii", |vm, args| Ok(Text::receiver(vm, args[0])?.bytes.is_ascii().into())),
];

/// Those that bytes lack.
pub static STR_METHODS: &[Native] = &[
    method("casefold", casefold),
    method("isdecimal", |vm, args| consists_of(vm, args, u8::is_ascii_digit, unicode::is_decimal)),
    method("isnumeric", |vm, args| consists_of(vm, args, u8::is_ascii_digit, unicode::is_numeric)),
    method("isidentifier", |vm, args| Ok(unicode::is_identifier(string(vm, args)?).into())),
    method("isprintable", |vm, args| {
        let text = string(vm, args)?;
        Ok(all_characters(vm, text, model::is_printable)?.into())
    }),
];

/// The receiver of a method that only strings have.
pub fn string<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<&'a str> {
    args.values[0].text().ok_or_else(|| model::wrong_receiver(vm, "str", args[0]))
}

#[inline(always)]
fn ascii_case(byte: u8) -> Option<Case> {
    byte.is_ascii_alphabetic().then_some(if byte.is_ascii_lowercase() { Case::Lower } else { Case::Upper })
}

/// `choose` is told the case of each character in turn, and names the one that it is to have.
#[inline(always)]
fn recase(vm: &mut Vm, args: Args, mut choose: impl FnMut(Option<Case>) -> Option<Case>) -> Outcome<Value> {
    let text = Text::receiver(vm, args[0])?;
    let Some(wide) = text.wide() else {
        vm.reserve_scratch(text.bytes.len())?;
        let mut out = Scratch::from_slice(&text.bytes);
        for byte in &mut out {
            match choose(ascii_case(*byte)) {
                Some(Case::Lower) => byte.make_ascii_lowercase(),
                Some(_) => byte.make_ascii_uppercase(),
                None => {}
            }
        }
        return text.make(vm, &out);
    };
    vm.reserve_scratch(wide.len())?;
    let mut out = String::with_capacity(wide.len());
    for (offset, character) in wide.char_indices() {
        vm.check_interrupt()?;
        vm.grow_text(&mut out, LONGEST_MAPPING)?;
        match choose(unicode::case_of(character)) {
            Some(case) => unicode::push_in_case(&mut out, wide, offset, character, case),
            None => out.push(character),
        }
    }
    vm.checked_str(&out)
}

fn casefold(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let text = Text::receiver(vm, args[0])?;
    let Some(wide) = text.wide() else { return recase(vm, args, |_| Some(Case::Lower)) };
    vm.reserve_scratch(wide.len())?;
    let mut out = String::with_capacity(wide.len());
    for character in wide.chars() {
        vm.check_interrupt()?;
        vm.grow_text(&mut out, LONGEST_MAPPING)?;
        unicode::push_folded(&mut out, character);
    }
    vm.checked_str(&out)
}

#[inline(always)]
fn all_characters(vm: &mut Vm, text: &str, mut test: impl FnMut(char) -> bool) -> Outcome<bool> {
    for character in text.chars() {
        vm.check_interrupt()?;
        if !test(character) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether there are cased characters and each `fits`, given its case and whether it follows another.
#[inline(always)]
fn cases_fit(vm: &mut Vm, args: Args, fits: impl Fn(Case, bool) -> bool) -> Outcome<Value> {
    let text = Text::receiver(vm, args[0])?;
    let (mut has_case, mut is_in_word) = (false, false);
    let mut admits = |case: Option<Case>| {
        has_case |= case.is_some();
        let was_in_word = std::mem::replace(&mut is_in_word, case.is_some());
        case.is_none_or(|case| fits(case, was_in_word))
    };
    let all_fit = match text.wide() {
        Some(wide) => all_characters(vm, wide, |character| admits(unicode::case_of(character)))?,
        None => text.bytes.iter().copied().map(ascii_case).all(&mut admits),
    };
    Ok((all_fit && has_case).into())
}

#[inline(always)]
fn consists_of(vm: &mut Vm, args: Args, ascii: impl Fn(&u8) -> bool, any: fn(char) -> bool) -> Outcome<Value> {
    let text = Text::receiver(vm, args[0])?;
    Ok(match text.wide() {
        Some(wide) => all_characters(vm, wide, any)?.into(),
        None => (!text.bytes.is_empty() && text.bytes.iter().all(ascii)).into(),
    })
}
