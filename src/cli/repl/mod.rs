//! `hotloop repl`: gathers lines into entries, and runs each in one engine.

mod commands;
mod editor;

use std::cell::RefCell;
use std::io::BufReader;
use std::rc::Rc;

use hotloop::{Dialect, Engine, Error, ErrorKind, Script, tooling};

use super::arguments::Options;
use super::status::{Outcome, Problem, SUCCESS, report};
use super::stdin::Stdin;
use super::{console, signals};
use commands::Command;
use editor::{Editor, Line};

struct Session<'a> {
    options: &'a Options,
    dialect: Dialect,
    /// The editor looks into it for completions.
    engine: Rc<RefCell<Engine>>,
    /// The entries that have succeeded, for `:compare` and `:explain` to replay.
    accepted: Vec<Script>,
    entry_count: usize,
}

/// What to do after an attempt at an entry.
enum Step {
    Next,
    /// The entry is unfinished. The error is for when there are no more lines.
    Continue(Error),
    Exit(i32),
}

pub fn repl(options: &Options) -> Outcome {
    let dialect = options.dialect.unwrap_or_default();
    // Scripts share the input with the prompt, so they must not read ahead.
    let engine = options.connected_builder(dialect)?.stdin(BufReader::with_capacity(1, Stdin)).build();
    let engine = Rc::new(RefCell::new(engine));
    let mut editor = Editor::new(&engine)?;
    let mut session = Session { options, dialect, engine, accepted: Vec::new(), entry_count: 0 };
    if editor.is_interactive() {
        let version = env!("CARGO_PKG_VERSION");
        console::print(&format!("hotloop {version} ({}). Type :help for help, Ctrl-D to leave.\n", dialect.name()))?;
    }
    loop {
        if let Some(status) = session.read_and_run(&mut editor)? {
            return Ok(status);
        }
    }
}

impl Session<'_> {
    /// Deals with one entry. Gives the exit status once the session is over.
    fn read_and_run(&mut self, editor: &mut Editor) -> Result<Option<i32>, Problem> {
        let mut entry = String::new();
        self.entry_count += 1;
        loop {
            let is_first_line = entry.is_empty();
            let is_last_line = match editor.read(if is_first_line { ">>> " } else { "... " })? {
                Line::Cancelled => return Ok(None),
                Line::End if is_first_line => return Ok(Some(SUCCESS)),
                Line::End => true,
                Line::Text(line) if is_first_line && line.trim().is_empty() => continue,
                Line::Text(line) => {
                    entry += &line;
                    entry.push('\n');
                    if !is_first_line && !line.trim().is_empty() && has_indented_block(&entry) {
                        continue;
                    }
                    false
                }
            };
            let status = match self.attempt(&entry)? {
                Step::Continue(_) if !is_last_line => continue,
                Step::Continue(error) => {
                    report(&error);
                    None
                }
                Step::Next => None,
                Step::Exit(status) => Some(status),
            };
            editor.remember(entry.trim_end());
            return Ok(status);
        }
    }

    fn attempt(&mut self, entry: &str) -> Result<Step, Problem> {
        let (command, code) = Command::split(entry);
        let script = Script::new(format!("<input {}>", self.entry_count), code.strip_suffix('\n').unwrap_or(code));
        match self.obey(command, &script) {
            Ok(step) => Ok(step),
            Err(Problem::Engine(error)) if error.is_incomplete() => Ok(Step::Continue(error)),
            Err(Problem::Engine(error)) if error.kind() != ErrorKind::Output => {
                let status = report(&error);
                Ok(if matches!(error.kind(), ErrorKind::Exit(_)) { Step::Exit(status) } else { Step::Next })
            }
            Err(problem) => Err(problem),
        }
    }

    /// Runs an entry in the session's engine, and prints its value.
    fn evaluate(&mut self, script: &Script) -> Result<(), Problem> {
        let value = interruptible_echo(&mut self.engine.borrow_mut(), script)?;
        self.accepted.push(script.clone());
        value.map_or(Ok(()), |value| console::print(&(value + "\n")))
    }
}

fn interruptible_echo(engine: &mut Engine, script: &Script) -> Result<Option<String>, Error> {
    tooling::forget_ctrl_c(&engine.interrupt_handle());
    signals::aim_at(engine);
    tooling::echo(engine, script)
}

/// A block that has no closing bracket or keyword can always go on, so only a blank line ends it.
fn has_indented_block(entry: &str) -> bool {
    let (mut brackets, mut quote, mut last) = (0, None, ' ');
    let mut characters = entry.chars().peekable();
    while let Some(character) = characters.next() {
        match (quote, character) {
            (Some(_), '\\') => _ = characters.next(),
            (Some(opening), _) => quote = quote.filter(|_| character != opening),
            (None, '"' | '\'') => (quote, last) = (Some(character), character),
            (None, '#') => while characters.next_if(|&next| next != '\n').is_some() {},
            (None, '\n') if last == ':' && brackets == 0 => return true,
            (None, ' ' | '\t') => {}
            (None, _) => {
                brackets += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
                last = character;
            }
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::has_indented_block;

    #[test]
    fn only_a_colon_that_ends_a_logical_line_opens_a_block() {
        for entry in ["if c == '(':\n", "def f(a,\n b):  # it's short\n", "@cache\ndef f(s='\\''):\n"] {
            assert!(has_indented_block(entry), "{entry}");
        }
        for entry in ["d = {1:\n 2}\n", "s = \"\"\"note:\n\"\"\"\n", "x = 1 # why:\n", "if x: y\n"] {
            assert!(!has_indented_block(entry), "{entry}");
        }
    }
}
