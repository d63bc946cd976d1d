//! The page that `--html` writes, made from the objects that `--json` prints.
//!
//! Invariant: the page has no script and loads nothing, and every string in it has been through [`escape`].

mod charts;
mod source;

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use hotloop::Dialect;
use serde_json::Value;

use super::console::duration;
use super::status::{FAILURE, Problem, USAGE};

/// What is known of one script.
pub struct Section {
    pub explanation: Value,
    pub comparison: Option<Value>,
}

/// It is opened before the script runs, so that a bad path costs no wait.
pub struct Page {
    path: PathBuf,
    file: File,
}

impl Page {
    pub fn create(path: &Path) -> Result<Self, Problem> {
        let name = path.display();
        if Dialect::detect(path, "").is_some() {
            return Err(Problem::new(USAGE, format!("--html takes the page to write, and {name} looks like a script")));
        }
        let file = File::create(path).map_err(|error| Problem::new(USAGE, format!("cannot write {name}: {error}")))?;
        Ok(Self { path: path.to_owned(), file })
    }

    pub fn write(mut self, sections: &[Section]) -> Result<(), Problem> {
        let names: Vec<_> = sections.iter().map(Section::name).collect();
        let page = format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{} - hotloop</title>\n<style>\n{}</style>\n<main>\n{}</main>\n</html>\n",
            names.join(", "),
            include_str!("style.css"),
            sections.iter().map(Section::render).collect::<String>(),
        );
        let written = self.file.write_all(page.as_bytes());
        written.map_err(|error| Problem::new(FAILURE, format!("cannot write {}: {error}", self.path.display())))
    }
}

impl Section {
    fn name(&self) -> String {
        text(&self.comparison.as_ref().unwrap_or(&self.explanation)["file"])
    }

    fn render(&self) -> String {
        let report = &self.explanation;
        let mut parts = vec![format!("<h1>{}</h1>", self.name())];
        parts.extend(self.comparison.as_ref().map(charts::race));
        if let Some(seconds) = report["seconds"].as_f64() {
            let ending = match report["exit_status"].as_i64() {
                Some(0) | None => String::new(),
                Some(status) => format!(" It ended with status {status}."),
            };
            let (time, samples) = (duration(seconds), &report["samples"]);
            parts
                .push(format!("<h2>Where the time went</h2><p>It ran for {time}, with {samples} samples.{ending}</p>"));
            parts.extend([charts::split(report), source::regions(report), charts::timeline(report)]);
            parts.extend(members(&report["sources"]).map(|(file, source)| source::heat_map(report, file, source)));
        }
        format!("<section>\n{}\n</section>\n", parts.join("\n"))
    }
}

fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('"', "&quot;").replace('\0', "\u{fffd}")
}

fn text(value: &Value) -> String {
    escape(value.as_str().unwrap_or_default())
}

/// Text in which backquotes mark code.
fn prose(value: &Value) -> String {
    let marked = |(index, part)| if index % 2 == 1 { format!("<code>{part}</code>") } else { String::from(part) };
    text(value).split('`').enumerate().map(marked).collect()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or(0.0)
}

fn items(value: &Value) -> impl Iterator<Item = &Value> + Clone {
    value.as_array().into_iter().flatten()
}

fn members(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}
