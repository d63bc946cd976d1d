//! The prompt's own commands, which start with a colon.

use std::io;
use std::time::Instant;

use hotloop::{Engine, EngineBuilder, Script, tooling};

use super::{Session, Step, interruptible_echo};
use crate::cli::arguments::{Jit, Options};
use crate::cli::console::{self, duration, significant};
use crate::cli::explain;
use crate::cli::status::{Problem, SUCCESS, report};

#[derive(Clone, Copy)]
pub enum Command {
    /// No command: the entry is code.
    Evaluate,
    Time,
    Compare,
    Explain,
    Help,
    Quit,
    Unknown,
}

/// Each command's name, what follows it, and its help.
pub const COMMANDS: [(Command, &str, &str, &str); 5] = [
    (Command::Time, ":time", "CODE", "Run CODE and show how long it took"),
    (Command::Compare, ":compare", "CODE", "Time CODE with and without the JIT, each after replaying this session"),
    (Command::Explain, ":explain", "CODE", "Show where the time of CODE goes and why, after replaying this session"),
    (Command::Help, ":help", "", "Show this help"),
    (Command::Quit, ":quit", "", "Leave, as does Ctrl-D"),
];

const KEYS: &str = "A blank line ends an indented block. Tab completes names, Up and Ctrl-R search the history,
and Ctrl-C stops the code that is running.";

impl Command {
    /// The command of an entry, and its code.
    pub fn split(entry: &str) -> (Self, &str) {
        let (word, code) = entry.trim_start().split_once(char::is_whitespace).unwrap_or((entry, ""));
        match COMMANDS.iter().find(|&&(_, name, ..)| name == word) {
            Some(&(command, ..)) => (command, code.trim_start_matches(' ')),
            None if word.starts_with(':') => (Self::Unknown, entry),
            None => (Self::Evaluate, entry),
        }
    }
}

/// What an entry did in an engine of its own.
struct Trial {
    seconds: f64,
    compile_seconds: f64,
    output: String,
}

impl Session<'_> {
    pub(super) fn obey(&mut self, command: Command, script: &Script) -> Result<Step, Problem> {
        match command {
            Command::Evaluate => self.evaluate(script)?,
            Command::Time => self.time(script)?,
            Command::Compare => self.compare(script)?,
            Command::Explain => self.explain(script)?,
            Command::Help => console::print(&help())?,
            Command::Quit => return Ok(Step::Exit(SUCCESS)),
            // In some dialects, code can start with a colon.
            Command::Unknown => match self.evaluate(script) {
                Err(Problem::Engine(error)) if error.kind() == hotloop::ErrorKind::Syntax => {
                    console::note("There is no such command. Type :help for the list.");
                }
                result => result?,
            },
        }
        Ok(Step::Next)
    }

    fn time(&mut self, script: &Script) -> Result<(), Problem> {
        let (start, before) = (Instant::now(), self.engine.borrow().statistics().compile_time);
        self.evaluate(script)?;
        let compiling = self.engine.borrow().statistics().compile_time - before;
        console::print(&format!("time: {}\n", with_compiling(start.elapsed().as_secs_f64(), compiling.as_secs_f64())))
    }

    fn compare(&self, script: &Script) -> Result<(), Problem> {
        let jit = self.trial(script, if self.options.jit == Jit::Off { Jit::Auto } else { self.options.jit })?;
        let interpreter = self.trial(script, Jit::Off)?;
        let outputs = if jit.output == interpreter.output { "the outputs match" } else { "the outputs differ" };
        console::print(&format!(
            "{}interpreter: {}\nJIT:         {}\nspeed-up:    {}x; {outputs}\n",
            jit.output,
            duration(interpreter.seconds),
            with_compiling(jit.seconds, jit.compile_seconds),
            significant(interpreter.seconds / jit.seconds),
        ))
    }

    fn explain(&self, script: &Script) -> Result<(), Problem> {
        let mut engine = self.replay(tooling::keep_journal(self.options.builder(self.dialect)?))?;
        let (result, findings) = explain::profile(&mut engine, |engine| interruptible_echo(engine, script));
        console::print(&engine.take_output())?;
        match result {
            Err(error) if error.kind() == hotloop::ErrorKind::Syntax => return Err(error.into()),
            Err(error) => _ = report(&error),
            Ok(value) => console::print(&value.map(|value| value + "\n").unwrap_or_default())?,
        }
        console::print(&explain::text::render(script.name(), &findings))
    }

    /// A new engine that has been through the session's entries.
    fn replay(&self, builder: EngineBuilder) -> Result<Engine, Problem> {
        let mut engine = builder.capture_output().stderr(io::sink()).build();
        for earlier in &self.accepted {
            interruptible_echo(&mut engine, earlier)?;
            engine.take_output();
        }
        Ok(engine)
    }

    fn trial(&self, script: &Script, jit: Jit) -> Result<Trial, Problem> {
        let mut engine = self.replay(Options { jit, ..self.options.clone() }.builder(self.dialect)?)?;
        let (start, before) = (Instant::now(), engine.statistics().compile_time);
        let value = interruptible_echo(&mut engine, script)?;
        let seconds = start.elapsed().as_secs_f64();
        let output = engine.take_output() + &value.map(|value| value + "\n").unwrap_or_default();
        Ok(Trial { seconds, compile_seconds: (engine.statistics().compile_time - before).as_secs_f64(), output })
    }
}

fn with_compiling(seconds: f64, compile_seconds: f64) -> String {
    if compile_seconds == 0.0 {
        return duration(seconds);
    }
    format!("{}, of which {} compiling", duration(seconds), duration(compile_seconds))
}

fn help() -> String {
    let lines = COMMANDS.map(|(_, name, operand, help)| format!("{:<15}{help}\n", format!("{name} {operand}")));
    format!("{}\n{KEYS}\n", lines.concat())
}
