//! Reads lines: with editing, history and completion from a terminal, and plainly from anything else.

use std::cell::RefCell;
use std::env;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::path::PathBuf;
use std::rc::Rc;

use hotloop::{Engine, tooling};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context};

use super::commands::COMMANDS;
use crate::cli::status::{FAILURE, Problem};
use crate::cli::stdin::Stdin;

const HISTORY_SIZE: usize = 1000;
const INDENT: &str = "    ";

pub enum Line {
    Text(String),
    Cancelled,
    End,
}

pub enum Editor {
    Terminal { editor: Box<rustyline::Editor<Names, DefaultHistory>>, history: Option<PathBuf> },
    Plain(BufReader<Stdin>),
}

impl Editor {
    pub fn new(engine: &Rc<RefCell<Engine>>) -> Result<Self, Problem> {
        if !io::stdin().is_terminal() {
            return Ok(Self::Plain(BufReader::with_capacity(1, Stdin)));
        }
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_SIZE);
        let mut editor =
            config.and_then(|config| rustyline::Editor::with_config(config.build())).map_err(unreadable)?;
        editor.set_helper(Some(Names(engine.clone())));
        let history = history_path(engine.borrow().dialect().name());
        // The prompt works as well without a history, so failing to load or save one is not worth a complaint.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        Ok(Self::Terminal { editor: Box::new(editor), history })
    }

    pub fn is_interactive(&self) -> bool {
        matches!(self, Self::Terminal { .. })
    }

    pub fn read(&mut self, prompt: &str) -> Result<Line, Problem> {
        match self {
            Self::Terminal { editor, .. } => match editor.readline(prompt) {
                Ok(line) => Ok(Line::Text(line)),
                Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
                Err(ReadlineError::Eof) => Ok(Line::End),
                Err(error) => Err(unreadable(error)),
            },
            Self::Plain(stdin) => {
                let line = stdin.lines().next().transpose().map_err(unreadable)?;
                Ok(line.map_or(Line::End, Line::Text))
            }
        }
    }

    pub fn remember(&mut self, entry: &str) {
        if let Self::Terminal { editor, history } = self {
            let _ = editor.add_history_entry(entry);
            let _ = history.as_ref().map(|path| editor.append_history(path));
        }
    }
}

fn unreadable(error: impl std::fmt::Display) -> Problem {
    Problem::new(FAILURE, format!("cannot read standard input: {error}"))
}

fn history_path(dialect: &str) -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let directory = state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("hotloop");
    std::fs::create_dir_all(&directory).ok()?;
    Some(directory.join(format!("{dialect}.history")))
}

/// Completes commands, and names such as `total` and `math.sqrt`. At the start of a line it indents.
pub struct Names(Rc<RefCell<Engine>>);

impl rustyline::completion::Completer for Names {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..cursor];
        if before.trim().is_empty() {
            return Ok((cursor, vec![INDENT.to_owned()]));
        }
        if before.starts_with(':') && !before.contains(' ') {
            let names = COMMANDS.iter().map(|&(_, name, ..)| name.to_owned());
            return Ok((0, names.filter(|name| name.starts_with(before)).collect()));
        }
        let word = &before[before.trim_end_matches(|c: char| c.is_alphanumeric() || "_.".contains(c)).len()..];
        let mut path: Vec<_> = word.split('.').collect();
        let prefix = path.pop().unwrap_or("");
        let mut names = tooling::names_in(&mut self.0.borrow_mut(), &path);
        names.retain(|name| name.starts_with(prefix) && name.starts_with('_') == prefix.starts_with('_'));
        names.sort_unstable();
        names.dedup();
        Ok((cursor - prefix.len(), names))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Names {}

impl rustyline::validate::Validator for Names {}

impl rustyline::Helper for Names {}
