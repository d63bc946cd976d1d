//! Printing that never panics, in colour only on a terminal and never under `NO_COLOR`.

use std::env;
use std::io::{self, IsTerminal, Write};

use clap::builder::styling::{AnsiColor, Style};

use super::status::{FAILURE, Problem};
use super::stream::Stream;

pub fn print(text: &str) -> Result<(), Problem> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush());
    written.map_err(|error| Problem::new(FAILURE, format!("cannot write the output: {error}")))
}

/// A line on standard error. If that fails, there is nowhere left to say so.
pub fn note(text: &str) {
    Stream::Error.write_last_words(format!("{text}\n").as_bytes());
}

/// Three significant digits, in a unit that suits.
pub fn duration(seconds: f64) -> String {
    match seconds {
        0.0 => "0 ms".to_owned(),
        ..0.0009995 => format!("{} µs", significant(seconds * 1e6)),
        ..0.9995 => format!("{} ms", significant(seconds * 1e3)),
        _ => format!("{} s", significant(seconds)),
    }
}

pub fn significant(number: f64) -> String {
    let places = usize::from(number < 99.95) + usize::from(number < 9.995);
    format!("{number:.places$}")
}

pub fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

pub fn how_often(count: u64) -> String {
    if count == 1 { "once".to_owned() } else { format!("{count} times") }
}

#[derive(Clone, Copy)]
pub struct Palette {
    pub is_colored: bool,
}

impl Palette {
    pub fn stdout() -> Self {
        Self::of(&io::stdout())
    }

    pub fn stderr() -> Self {
        Self::of(&io::stderr())
    }

    fn of(stream: &impl IsTerminal) -> Self {
        let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || env::var_os("TERM").is_some_and(|name| name == "dumb");
        Self { is_colored: stream.is_terminal() && !is_refused }
    }

    pub fn strong(self, text: &str) -> String {
        self.paint(Style::new().bold(), text)
    }

    pub fn faint(self, text: &str) -> String {
        self.paint(Style::new().dimmed(), text)
    }

    pub fn good(self, text: &str) -> String {
        self.paint(AnsiColor::Green.on_default(), text)
    }

    pub fn bad(self, text: &str) -> String {
        self.paint(AnsiColor::BrightRed.on_default().bold(), text)
    }

    fn paint(self, style: Style, text: &str) -> String {
        if self.is_colored { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }
}
