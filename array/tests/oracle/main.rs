//! Replays seeded operations whose results NumPy recorded. tools/array_cases/generate.py makes them, and says how to
//! try more.

mod families;
mod values;

use std::collections::BTreeSet;

use hotloop_array::{Conditions, Context, Result, Warning};

use families::Outcome;
use values::Arguments;

/// Collects warnings, in the generator's short form.
struct Listener {
    underflow: bool,
    heard: BTreeSet<String>,
}

impl Context for Listener {
    fn conditions(&mut self, met: Conditions, operation: &str) -> Result<()> {
        let heeded = met.descriptions().filter(|&words| self.underflow || words != "underflow");
        self.heard.extend(heeded.map(|words| format!("{words}@{operation}")));
        Ok(())
    }

    fn warn(&mut self, _: Warning, message: &str) -> Result<()> {
        self.heard.extend(message.split(" to ").next().map(String::from));
        Ok(())
    }
}

fn replay(call: &str, expected: &str) -> String {
    let mut words = call.split(' ');
    let (family, arguments) = (words.next().unwrap(), Arguments::read(words));
    let mut listener = Listener { underflow: family == "conditions", heard: BTreeSet::new() };
    let result = match families::run(&mut listener, family, &arguments) {
        Err(error) => return format!("!{:?}", error.kind()),
        Ok(Outcome::Text(text)) => text.replace('\n', "\\n"),
        Ok(Outcome::Arrays(arrays)) => {
            arrays.iter().map(|array| arguments.describe(array, expected).unwrap()).collect::<Vec<_>>().join(" ")
        }
    };
    let warnings = listener.heard.into_iter().filter(|_| arguments.word("warnings").is_none());
    [result].into_iter().chain(warnings).collect::<Vec<_>>().join(" | ")
}

#[test]
fn results_are_numpys() {
    let cases = match std::env::var_os("HOTLOOP_ARRAY_CASES") {
        Some(path) => std::fs::read_to_string(path).expect("HOTLOOP_ARRAY_CASES names a text file"),
        None => include_str!("cases.txt").into(),
    };
    let (total, mut failures) = (cases.lines().count(), 0);
    for line in cases.lines() {
        let (call, expected) = line.split_once('\t').expect("a call and its result");
        let found = std::panic::catch_unwind(|| replay(call, expected)).unwrap_or_else(|_| "a panic".into());
        if found != expected {
            println!("{call}\n  NumPy: {expected}\n  ours:  {found}");
            failures += 1;
        }
    }
    assert!(total > 0 && failures == 0, "{failures} of {total} cases differ");
}
