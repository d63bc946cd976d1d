//! What happens when an operation meets a floating-point condition: `seterr`, `geterr` and `seterrcall`.

use std::cell::Cell;

use hotloop_array::Conditions;

use super::{bind, function, given};
use crate::model::{self, Special};
use crate::runtime::alerts::Alerts;
use crate::runtime::{Args, Exc, Extension, Native, Outcome, Tracer, Value, Vm, throw};
use crate::stdlib::warnings::warn_as;

pub static FUNCTIONS: &[Native] = &[
    function("seterr", seterr),
    Native::function("geterr", 0, 0, |vm, _| geterr(vm)),
    Native::function("seterrcall", 1, 1, seterrcall),
    Native::function("geterrcall", 0, 0, |vm, _| Ok(vm.extension::<State>().handler.get())),
];

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Ignore,
    Warn,
    Raise,
    Call,
    Print,
    Log,
}

const MODES: [(&str, Mode); 6] = [
    ("ignore", Mode::Ignore),
    ("warn", Mode::Warn),
    ("raise", Mode::Raise),
    ("call", Mode::Call),
    ("print", Mode::Print),
    ("log", Mode::Log),
];

const CONDITIONS: [(&str, Conditions); 4] = [
    ("divide", Conditions::DIVIDE),
    ("over", Conditions::OVERFLOW),
    ("under", Conditions::UNDERFLOW),
    ("invalid", Conditions::INVALID),
];

struct State {
    /// One for each of the [`CONDITIONS`].
    modes: Cell<[Mode; 4]>,
    handler: Cell<Value>,
}

impl Default for State {
    fn default() -> Self {
        Self { modes: [Mode::Warn, Mode::Warn, Mode::Ignore, Mode::Warn].into(), handler: Value::NONE.into() }
    }
}

impl State {
    fn conditions_in(&self, wanted: Mode) -> Conditions {
        let chosen = CONDITIONS.into_iter().zip(self.modes.get()).filter(|&(_, mode)| mode == wanted);
        chosen.fold(Conditions::NONE, |all, ((_, condition), _)| all | condition)
    }
}

impl Extension for State {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.handler.get());
    }
}

pub(super) fn report(vm: &mut Vm, met: Conditions, operation: &str) -> Outcome<()> {
    let (state, alerts) = (vm.extension::<State>(), vm.extension::<Alerts>());
    let (setting, mut silenced) = (alerts.setting(), state.conditions_in(Mode::Ignore));
    for ((_, condition), mode) in CONDITIONS.into_iter().zip(state.modes.get()) {
        let Some(words) = condition.descriptions().find(|_| met.has(condition) && mode != Mode::Ignore) else {
            continue;
        };
        let (message, handler) = (format!("{words} encountered in {operation}"), state.handler.get());
        match mode {
            Mode::Ignore | Mode::Warn => {
                let category = model::exception_class(vm, Exc::RuntimeWarning);
                // That an operand's cast has warned says nothing of the operation itself, whose message is another.
                if warn_as(vm, category, &message)? && operation != "cast" {
                    silenced |= condition;
                }
            }
            Mode::Raise => throw!(vm, FloatingPointError, "{message}"),
            Mode::Print => vm.write_err(format!("Warning: {message}\n"))?,
            Mode::Call | Mode::Log if handler.is_none() => {
                throw!(vm, NameError, "python callback specified for {words} (in {operation}) but no function found.")
            }
            Mode::Call => {
                let args = [vm.str_value(words), Value::int(met.bits().into())];
                vm.call(handler, &args)?;
            }
            Mode::Log => {
                let line = vm.str_value(&format!("Warning: {message}\n"));
                model::call_method(vm, handler, "write", &[line])?;
            }
        }
    }
    alerts.set_silenced(if alerts.setting() == setting { silenced } else { Conditions::NONE });
    Ok(())
}

fn geterr(vm: &mut Vm) -> Outcome<Value> {
    let settings = vm.new_dict();
    for ((name, _), mode) in CONDITIONS.into_iter().zip(vm.extension::<State>().modes.get()) {
        let (name, mode) = (vm.str_value(name), vm.str_value(MODES[mode as usize].0));
        settings.insert(vm, name, mode)?;
    }
    Ok(settings.into())
}

fn seterr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([], [all, each @ ..]) = bind(vm, "seterr", args, [], ["all", "divide", "over", "under", "invalid"])?;
    let (old, state) = (geterr(vm)?, vm.extension::<State>());
    let mut modes = state.modes.get();
    for (mode, wanted) in modes.iter_mut().zip(each) {
        let Some(wanted) = given(wanted).or(given(all)) else { continue };
        match MODES.iter().find(|(name, _)| wanted.text() == Some(name)) {
            Some(found) => *mode = found.1,
            None => throw!(vm, ValueError, "invalid error mode {}", model::repr(vm, wanted)?),
        }
    }
    state.modes.set(modes);
    vm.extension::<Alerts>().set_modes(state.conditions_in(Mode::Ignore), state.conditions_in(Mode::Warn));
    Ok(old)
}

fn seterrcall(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (handler, write) = (args[0], vm.intern("write"));
    let is_callable = handler.is_none() || model::find_special(vm, handler, Special::Call).is_some();
    if !is_callable && model::try_get_attr(vm, handler, write)?.is_none() {
        throw!(vm, TypeError, "python object must be callable or have a callable write method");
    }
    Ok(vm.extension::<State>().handler.replace(handler))
}
