//! Built-ins that make and take apart strings.

use super::Arguments;
use crate::dialects::common::natives::{lenient_native, push_text};
use crate::dialects::golemscript::values::write_text;
use crate::runtime::{Native, Outcome, Value, Vm};

pub static FUNCTIONS: &[Native] = &[
    lenient_native!("join", join),
    lenient_native!("split", split).isolated(),
    lenient_native!("repeat", repeat).isolated(),
    lenient_native!("upper", |vm, args| changed(vm, args, str::to_ascii_uppercase)).isolated(),
    lenient_native!("lower", |vm, args| changed(vm, args, str::to_ascii_lowercase)).isolated(),
    lenient_native!("trim", |vm, args| changed(vm, args, str::trim)).isolated(),
    lenient_native!("ltrim", |vm, args| changed(vm, args, str::trim_start)).isolated(),
    lenient_native!("rtrim", |vm, args| changed(vm, args, str::trim_end)).isolated(),
    lenient_native!("prefix?", |vm, args| Ok(args.text(vm, 0)?.starts_with(args.text(vm, 1)?).into())).isolated(),
    lenient_native!("suffix?", |vm, args| Ok(args.text(vm, 0)?.ends_with(args.text(vm, 1)?).into())).isolated(),
    lenient_native!("replace", replace).isolated(),
    lenient_native!("squeeze", squeeze).isolated(),
    lenient_native!("lpad", |vm, args| padded(vm, args, |text, padding| [padding, text].concat())).isolated(),
    lenient_native!("rpad", |vm, args| padded(vm, args, |text, padding| [text, padding].concat())).isolated(),
];

fn changed<'text, T: AsRef<str>>(
    vm: &mut Vm,
    args: Arguments<'text>,
    change: impl Fn(&'text str) -> T,
) -> Outcome<Value> {
    let text = args.text(vm, 0)?;
    vm.reserve_scratch(2 * text.len())?;
    Ok(vm.str_value(change(text).as_ref()))
}

fn join(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (array, separator) = (args.array(vm, 0)?, args.optional(vm, 1, Arguments::text)?.unwrap_or(""));
    let mut out = String::new();
    for (position, item) in array.iter().enumerate() {
        push_text(vm, &mut out, if position == 0 { "" } else { separator })?;
        write_text(vm, &mut out, item)?;
    }
    vm.checked_str(&out)
}

fn split(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (text, separator, parts) = (args.text(vm, 0)?, args.text(vm, 1)?, vm.empty_list());
    // An empty separator also matches at both ends, and the parts beyond those are no characters.
    for part in text.split(separator).filter(|part| !(separator.is_empty() && part.is_empty())) {
        vm.check_interrupt()?;
        let part = vm.checked_str(part)?;
        parts.push(vm, part)?;
    }
    Ok(parts.into())
}

fn repeat(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (text, count) = (args.text(vm, 0)?, args.integer(vm, 1)?.max(0) as usize);
    vm.reserve_str(text.len().saturating_mul(count))?;
    Ok(vm.str_value(&text.repeat(count)))
}

fn replace(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (text, old, new) = (args.text(vm, 0)?, args.text(vm, 1)?, args.text(vm, 2)?);
    let limit = usize::try_from(args.optional(vm, 3, Arguments::integer)?.unwrap_or(-1)).unwrap_or(usize::MAX);
    let count = text.matches(old).take(limit).count();
    vm.reserve_str(text.len().saturating_add(new.len().saturating_mul(count)))?;
    Ok(vm.str_value(&text.replacen(old, new, count)))
}

fn squeeze(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (text, only) = (args.text(vm, 0)?, args.optional(vm, 1, Arguments::text)?);
    let only = only.map(|only| only.chars().collect::<std::collections::BTreeSet<_>>());
    vm.reserve_scratch(3 * text.len())?;
    let mut out = String::new();
    for character in text.chars() {
        if !out.ends_with(character) || only.as_ref().is_some_and(|only| !only.contains(&character)) {
            out.push(character);
        }
    }
    Ok(vm.str_value(&out))
}

fn padded(vm: &mut Vm, args: Arguments, attach: fn(&str, &str) -> String) -> Outcome<Value> {
    let (text, size) = (args.string(vm, 0)?, args.integer(vm, 1)?.max(0) as usize);
    let (pad, missing) = (args.optional(vm, 2, Arguments::text)?.unwrap_or(" "), size.saturating_sub(text.len()));
    let pad_len = pad.chars().count().max(1);
    vm.reserve_str(text.as_str().len() + missing.div_ceil(pad_len) * pad.len())?;
    let mut padding = pad.repeat(missing / pad_len);
    padding.extend(pad.chars().take(missing % pad_len));
    vm.checked_str(&attach(text.as_str(), &padding))
}
