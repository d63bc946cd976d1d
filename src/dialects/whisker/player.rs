//! Plays a story: moves between passages, lays out the text of each turn, and asks for choices.
//!
//! Invariant: the state is never borrowed while script code runs, since that code calls back in.

use std::cell::RefCell;
use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::text::{show, to_bytes, to_unicode};
use crate::dialects::common::natives::{globals, push_text, random_between};
use crate::dialects::common::prelude::text_of;
use crate::runtime::heap::Traced;
use crate::runtime::{Args, Extension, Gc, Native, Outcome, Str, Symbol, Tracer, Value, Variable, Vm, throw};

pub const SPECIAL_TARGETS: [&str; 3] = ["END", "BACK", "RESTART"];

/// What lowered passages call.
pub static HIDDEN: &[Native] = &[
    Native::function("play", 3, 3, play),
    Native::function("add_to_line", 1, 1, |vm, args| add_to_line(vm, args[0])),
    Native::function("show", 2, 2, |vm, args| {
        if args[0].is_none() {
            throw!(vm, ValueError, "cannot show {}, which is nil", text_of(&args[1]));
        }
        add_to_line(vm, args[0])
    }),
    Native::function("end_line", 0, 0, end_line),
    Native::function("blank_line", 0, 0, |vm, _| change(vm, |state| state.turn.owes_empty_line = true)),
    Native::function("go", 1, 1, |vm, args| change(vm, |state| state.progress.requested = Some(args[0]))),
    Native::function("was_picked", 1, 1, |vm, args| {
        Ok(with_state(vm, |state| args[0].as_int().is_some_and(|choice| state.progress.picked.contains(&choice)))
            .into())
    }),
    Native::function("offer", 3, 3, |vm, args| {
        change(vm, |state| {
            let label = mem::take(&mut state.line).trim_ascii().to_owned();
            state.progress.choices.push(Choice { label, identity: args[0].as_int(), action: args[1], target: args[2] });
        })
    }),
    Native::function("next_or_last", 2, 2, |vm, args| alternative(vm, args, |turn, count| turn.min(count - 1))),
    Native::function("next_in_cycle", 2, 2, |vm, args| alternative(vm, args, |turn, count| turn % count)),
    Native::function("next_once", 2, 2, |vm, args| alternative(vm, args, |turn, _| turn)),
    Native::function("next_at_random", 2, 2, |vm, args| {
        Ok(random_between(vm, 0, args[1].as_int().unwrap_or(1) - 1).into())
    }),
];

#[derive(Clone, Copy)]
struct Passage {
    name: Gc<Str>,
    body: Value,
    on_exit: Value,
    /// A destination, or `None`.
    fallback: Value,
}

struct Choice {
    label: String,
    /// Only a choice that vanishes has one.
    identity: Option<i64>,
    action: Value,
    target: Value,
}

impl Traced for Choice {
    fn mark(&self, tracer: &mut Tracer) {
        tracer.values(&[self.action, self.target]);
    }
}

/// All that `RESTART` forgets, apart from variables and the history.
#[derive(Default)]
struct Progress {
    current: Option<usize>,
    visits: FxHashMap<usize, u64>,
    picked: FxHashSet<i64>,
    /// How often each set of alternatives has been reached.
    alternations: FxHashMap<i64, i64>,
    choices: Vec<Choice>,
    /// Where to go when the running line or action ends.
    requested: Option<Value>,
}

#[derive(Default)]
struct Turn {
    has_written: bool,
    owes_empty_line: bool,
}

#[derive(Default)]
struct State {
    passages: Vec<Passage>,
    positions: FxHashMap<String, usize>,
    progress: Progress,
    turn: Turn,
    /// The line or label that is being built.
    line: String,
    /// The variables whose names start with `_`, among the first `variables_seen` of the module, which keeps them alive.
    temporaries: Vec<Gc<Variable>>,
    variables_seen: usize,
}

#[derive(Default)]
struct Player(RefCell<State>);

impl Extension for Player {
    fn trace(&self, tracer: &mut Tracer) {
        let State { passages, progress, .. } = &*self.0.borrow();
        passages.iter().for_each(|it| tracer.values(&[it.name.into(), it.body, it.on_exit, it.fallback]));
        progress.choices.mark(tracer);
        tracer.values(progress.requested.as_slice());
    }
}

fn with_state<T>(vm: &mut Vm, access: impl FnOnce(&mut State) -> T) -> T {
    access(&mut vm.extension::<Player>().0.borrow_mut())
}

fn change(vm: &mut Vm, access: impl FnOnce(&mut State)) -> Outcome<Value> {
    with_state(vm, access);
    Ok(Value::NONE)
}

pub fn no_such_passage(name: &str) -> String {
    format!("there is no passage '{name}'")
}

pub fn has_passage(vm: &mut Vm, name: &str) -> bool {
    with_state(vm, |state| state.positions.contains_key(name))
}

pub fn current_passage(vm: &mut Vm) -> Option<Gc<Str>> {
    with_state(vm, |state| state.progress.current.map(|current| state.passages[current].name))
}

pub fn visits(vm: &mut Vm, name: &str) -> u64 {
    with_state(vm, |state| state.positions.get(name).and_then(|at| state.progress.visits.get(at)).copied().unwrap_or(0))
}

pub fn request(vm: &mut Vm, name: Gc<Str>) -> Outcome<Value> {
    if !has_passage(vm, name.as_str()) && !SPECIAL_TARGETS.contains(&name.as_str()) {
        throw!(vm, LookupError, "{}", no_such_passage(&to_unicode(name.as_str())));
    }
    change(vm, |state| state.progress.requested = Some(name.into()))
}

/// Writes one line of the turn.
pub fn write_line(vm: &mut Vm, line: &str) -> Outcome<()> {
    let Turn { has_written, owes_empty_line } =
        with_state(vm, |state| mem::replace(&mut state.turn, Turn { has_written: true, owes_empty_line: false }));
    if has_written && owes_empty_line {
        vm.write_out("\n")?;
    }
    vm.write_out(to_bytes(line))?;
    vm.write_out("\n")
}

fn add_to_line(vm: &mut Vm, value: Value) -> Outcome<Value> {
    if !value.is_none() {
        let (text, player) = (show(vm, &value)?, vm.extension::<Player>());
        push_text(vm, &mut player.0.borrow_mut().line, &text)?;
    }
    Ok(Value::NONE)
}

/// Gives whether the passage is to be left.
fn end_line(vm: &mut Vm, _: Args) -> Outcome<Value> {
    let (line, is_leaving) = with_state(vm, |state| (mem::take(&mut state.line), state.progress.requested.is_some()));
    match line.trim_end_matches([' ', '\t', '\x0c']) {
        "" => {}
        line => write_line(vm, line)?,
    }
    Ok(is_leaving.into())
}

/// Takes the identity of a set of alternatives and their number. `choose` gets how often it was reached before.
fn alternative(vm: &mut Vm, args: Args, choose: fn(i64, i64) -> i64) -> Outcome<Value> {
    let [identity, count] = [args[0], args[1]].map(|number| number.as_int().unwrap_or(1));
    let turns = with_state(vm, |state| {
        *state.progress.alternations.entry(identity).and_modify(|turns| *turns += 1).or_default()
    });
    Ok(choose(turns, count).into())
}

/// Takes the function that runs the header, the first destination, and a list of passages.
fn play(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let passage = |parts: Value| match *parts.as_tuple()?.items() {
        [name, body, on_exit, fallback] => Some(Passage { name: name.as_str()?, body, on_exit, fallback }),
        _ => None,
    };
    let passages: Vec<_> = args[2].as_list().into_iter().flat_map(|list| list.iter()).filter_map(passage).collect();
    let positions = passages.iter().enumerate().map(|(at, passage)| (passage.name.as_str().to_owned(), at)).collect();
    with_state(vm, |state| *state = State { passages, positions, ..State::default() });

    // What the host has defined outlasts a restart.
    let given = FxHashMap::from_iter(globals(vm).members());
    let given = vm.root(given);
    while play_once(vm, args[0], args[1])? {
        with_state(vm, |state| state.progress = Progress::default());
        reset_variables(vm, &given);
    }
    Ok(Value::NONE)
}

fn reset_variables(vm: &mut Vm, given: &FxHashMap<Symbol, Value>) {
    for variable in globals(vm).variables_from(0) {
        reset(variable, given.get(&variable.name).copied().unwrap_or(Value::NONE));
    }
}

fn clear_temporaries(vm: &mut Vm) {
    let module = globals(vm);
    with_state(vm, |state| {
        let unseen = module.variables_from(state.variables_seen);
        state.variables_seen += unseen.len();
        state.temporaries.extend(unseen.into_iter().filter(|variable| variable.name.as_str().starts_with('_')));
        state.temporaries.iter().for_each(|&variable| reset(variable, Value::NONE));
    });
}

fn reset(variable: Gc<Variable>, initial: Value) {
    if variable.defined().is_some_and(|value| !value.is(initial)) {
        variable.store(initial);
    }
}

/// Returns whether the story is to start again.
fn play_once(vm: &mut Vm, set_up: Value, start: Value) -> Outcome<bool> {
    let history = vm.empty_list();
    let mut destination = run_before_going(vm, set_up, start)?;
    loop {
        let Some(name) = destination.as_str() else { return vm.call(destination, &[]).map(|_| false) };
        let (current, named) =
            with_state(vm, |state| (state.progress.current, state.positions.get(name.as_str()).copied()));
        let next = match name.as_str() {
            "END" => None,
            "RESTART" => return vm.safepoint().map(|()| true),
            "BACK" => history.pop().and_then(Value::as_int).map(|at| at as usize).or(current),
            _ => {
                current.map_or(Ok(()), |left| history.push(vm, Value::int(left as i64)))?;
                named
            }
        };
        let Some(next) = next else { return Ok(false) };
        let Some(onward) = visit(vm, next)? else { return Ok(false) };
        destination = onward;
    }
}

/// Gives `destination`, unless `code` asks for another.
fn run_before_going(vm: &mut Vm, code: Value, destination: Value) -> Outcome<Value> {
    vm.call(code, &[])?;
    Ok(with_state(vm, |state| state.progress.requested.take()).unwrap_or(destination))
}

/// Plays one passage, and gives the next destination if there is one.
fn visit(vm: &mut Vm, position: usize) -> Outcome<Option<Value>> {
    vm.safepoint()?;
    clear_temporaries(vm);
    let passage = with_state(vm, |state| {
        state.progress.current = Some(position);
        *state.progress.visits.entry(position).or_default() += 1;
        state.passages[position]
    });
    vm.call(passage.body, &[])?;
    let (requested, choices) =
        with_state(vm, |state| (state.progress.requested.take(), mem::take(&mut state.progress.choices)));
    let choices = vm.root(choices);
    let destination = match requested {
        Some(requested) => requested,
        None if choices.is_empty() && passage.fallback.is_none() => return Ok(None),
        None if choices.is_empty() => passage.fallback,
        None => {
            let Some(&Choice { identity, action, target, .. }) = ask(vm, &choices)? else { return Ok(None) };
            with_state(vm, |state| state.progress.picked.extend(identity));
            run_before_going(vm, action, target)?
        }
    };
    run_before_going(vm, passage.on_exit, destination).map(Some)
}

/// Ends the turn with a menu. There is no pick at the end of the input.
fn ask<'a>(vm: &mut Vm, choices: &'a [Choice]) -> Outcome<Option<&'a Choice>> {
    if with_state(vm, |state| mem::take(&mut state.turn)).has_written {
        vm.write_out("\n")?;
    }
    for (number, choice) in (1..).zip(choices) {
        vm.write_out(to_bytes(&format!("{number}. {}\n", choice.label)))?;
    }
    loop {
        vm.check_interrupt()?;
        let is_terminal = vm.host.stdin_is_terminal;
        vm.write_out(if is_terminal { "> " } else { "" })?;
        let Some(line) = vm.read_line()? else { return Ok(None) };
        let line = line.trim();
        if !is_terminal {
            vm.write_out(format!("> {line}\n"))?;
        }
        let number = line.parse::<usize>().ok().filter(|_| !line.starts_with('+'));
        match number.and_then(|number| choices.get(number.checked_sub(1)?)) {
            Some(choice) => return vm.write_out("\n").map(|()| Some(choice)),
            None => vm.write_out(format!("Choose 1-{}.\n", choices.len()))?,
        }
    }
}
