//! Issuing a warning: finding the line to blame, and remembering where there is nothing more to say. The filters and
//! the display are in `python/warnings.py`.
//!
//! Invariant: a warning is blamed on the script's own code. Frames of the embedded library are passed over.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::import::library_member;
use super::modules::LibraryModule;
use crate::model::{self, Special};
use crate::runtime::alerts::Alerts;
use crate::runtime::code::call_stack::ActiveCall;
use crate::runtime::{Args, Class, Exc, Extension, Gc, Native, Outcome, Tracer, Value, Vm, throw};
use crate::syntax::Source;

/// The record of what is quiet lies outside the memory limit, so it has at most this many messages, of this many bytes.
const MAX_QUIET: usize = 1024;
const MAX_QUIET_LENGTH: usize = 512;

pub static MODULE: LibraryModule = LibraryModule {
    functions: &[
        Native::function("warn", 0, 4, warn_from_script).with_keywords(),
        Native::function("_filters_mutated", 0, 0, |vm, _| {
            let state = vm.extension::<Warnings>();
            state.version.set(state.version.get() + 1);
            state.forget();
            vm.extension::<Alerts>().filters_changed();
            Ok(Value::NONE)
        }),
        Native::function("_filters_version", 0, 0, |vm, _| Ok(vm.extension::<Warnings>().version.get().into())),
        Native::function("_source_line", 2, 2, source_line),
    ],
    ..LibraryModule::named("warnings")
};

type Origin = (Option<ActiveCall>, Gc<Class>);

#[derive(Default)]
struct Warnings {
    /// Counts the changes to the filters.
    version: Cell<i64>,
    /// The messages that would have no effect until the next such change.
    quiet: RefCell<FxHashMap<Origin, FxHashSet<Box<str>>>>,
    quiet_count: Cell<usize>,
    /// The files that have been blamed, by the names that they were given.
    sources: RefCell<FxHashMap<String, Arc<Source>>>,
}

impl Extension for Warnings {
    fn trace(&self, tracer: &mut Tracer) {
        for &(call, category) in self.quiet.borrow().keys() {
            tracer.objects(call.map(|call| call.code));
            tracer.object(category);
        }
    }
}

impl Warnings {
    fn forget(&self) {
        self.quiet.borrow_mut().clear();
        self.quiet_count.set(0);
    }

    fn remember(&self, origin: Origin, text: &str) {
        if self.quiet_count.get() == MAX_QUIET {
            self.forget();
        }
        self.quiet_count.set(self.quiet_count.get() + 1);
        self.quiet.borrow_mut().entry(origin).or_default().insert(text.into());
    }
}

/// Issues a warning at the script's current line. It may run script code, so it is not for an isolated native.
pub fn warn(vm: &mut Vm, category: Exc, message: &str) -> Outcome<()> {
    let category = model::exception_class(vm, category);
    warn_as(vm, category, message).map(drop)
}

/// As [`warn`], for any subclass of `Warning`. It gives whether the same again would have no effect, until the filters change.
pub fn warn_as(vm: &mut Vm, category: Gc<Class>, message: &str) -> Outcome<bool> {
    let origin = (blamed_call(vm, 1), category);
    unless_quiet(vm, origin, message)
}

/// The library's own warnings go to whichever line called it, whatever their level.
fn blamed_call(vm: &Vm, mut level: i64) -> Option<ActiveCall> {
    let mut is_innermost = true;
    vm.find_call(|call| {
        let is_library = call.code.proto.source.is_library();
        if std::mem::take(&mut is_innermost) && is_library {
            level = 1;
        }
        !is_library && {
            level = level.saturating_sub(1);
            level <= 0
        }
    })
}

fn unless_quiet(vm: &mut Vm, origin: Origin, text: &str) -> Outcome<bool> {
    let state = vm.extension::<Warnings>();
    if state.quiet.borrow().get(&origin).is_some_and(|messages| messages.contains(text)) {
        return Ok(true);
    }
    let (version, message) = (state.version.get(), vm.checked_str(text)?);
    let is_quiet = issue(vm, origin, message, Value::NONE)? && state.version.get() == version;
    if is_quiet && text.len() <= MAX_QUIET_LENGTH {
        state.remember(origin, text);
    }
    Ok(is_quiet)
}

/// Gives whether the same again would have no effect.
fn issue(vm: &mut Vm, (call, category): Origin, message: Value, source: Value) -> Outcome<bool> {
    let (file, line, module) = match call {
        Some(call) => {
            let (file, name) = (file_name(vm, call), vm.special(Special::Name));
            let state = vm.extension::<Warnings>();
            state.sources.borrow_mut().insert(file.clone(), call.code.proto.source.clone());
            let module = call.code.module.lookup(name).filter(|name| name.as_str().is_some());
            (vm.str_value(&file), call.code.proto.line_at(call.pc), module.unwrap_or(call.code.module.name.into()))
        }
        None => (vm.str_value("sys"), 1, vm.str_value("sys")),
    };
    let function = library_member(vm, MODULE.name, "_warn_at")?;
    let is_quiet = vm.call(function, &[message, category.into(), file, i64::from(line).into(), module, source])?;
    model::truth(vm, is_quiet)
}

fn file_name(vm: &mut Vm, call: ActiveCall) -> String {
    let file = call.code.module.lookup(vm.special(Special::File));
    file.as_ref().and_then(|file| file.text()).unwrap_or(call.code.proto.source.name()).to_owned()
}

fn warn_from_script(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let names = ["message", "category", "stacklevel", "source"];
    let [message, category, level, source] = model::parse_args(vm, "warn", args, names, 1)?;
    let (message, source) = (message.unwrap_or(Value::NONE), source.unwrap_or(Value::NONE));
    let level = level.map_or(Ok(1), |level| model::as_index(vm, level))?;
    let (own, warning) = (model::class_of(vm, message), model::exception_class(vm, Exc::Warning));
    let category = match category.filter(|category| !category.is_none()) {
        _ if own.is_subclass_of(warning) => own,
        None => model::exception_class(vm, Exc::UserWarning),
        Some(given) => match given.as_class().filter(|class| class.is_subclass_of(warning)) {
            Some(class) => class,
            None => throw!(vm, TypeError, "category must be a Warning subclass, not '{}'", model::type_name(vm, given)),
        },
    };
    let origin = (blamed_call(vm, level), category);
    match message.text().filter(|_| source.is_none()) {
        Some(text) => unless_quiet(vm, origin, text)?,
        None => issue(vm, origin, message, source)?,
    };
    Ok(Value::NONE)
}

/// A line of a file that has been blamed or is running, or else nothing.
fn source_line(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let line = args[1].as_int().and_then(|line| u32::try_from(line).ok()).filter(|&line| line > 0);
    let (Some(file), Some(line)) = (args.values[0].text(), line) else { return Ok(vm.str_value("")) };
    let (known, attribute) =
        (vm.extension::<Warnings>().sources.borrow().get(file).cloned(), vm.special(Special::File));
    let is_in_file = |call: ActiveCall| call.code.module.lookup(attribute).is_some_and(|own| own.text() == Some(file));
    let source = known.or_else(|| Some(vm.find_call(is_in_file)?.code.proto.source.clone()));
    vm.checked_str(source.as_ref().map_or("", |source| source.line(line)))
}
