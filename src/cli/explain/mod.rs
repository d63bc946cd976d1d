//! `hotloop explain`: runs a script under a sampling profiler, then reports where its time went and why.

mod json;
pub mod text;
mod timer;

use std::mem::ManuallyDrop;

use hotloop::Engine;
use hotloop::tooling::{self, Phase, Report};

use super::arguments::{ExplainRequest, Options};
use super::last_resort::Watchdog;
use super::page::{Page, Section};
use super::status::{Outcome, SUCCESS, report};
use super::{console, setup, signals, stdout};

pub fn explain(options: &Options, request: &ExplainRequest) -> Outcome {
    let script = setup::read_script(&request.script[0])?;
    let page = request.html.as_deref().map(Page::create).transpose()?;
    let argv = request.script.iter().map(|word| word.to_string_lossy());
    let builder = tooling::keep_journal(options.connected_builder(options.dialect_of(&script))?.argv(argv));
    if request.json {
        stdout::divert();
    }
    // The process is about to end, which frees the heap much faster.
    let mut engine = ManuallyDrop::new(builder.build());
    signals::aim_at(&mut engine);
    let watchdog = options.timeout.map(|timeout| Watchdog::start(timeout, None));
    let (result, findings) = profile(&mut engine, |engine| engine.run_script(&script));
    drop(watchdog);
    let status = result.map_or_else(|error| report(&error), |()| SUCCESS);

    let object = json::describe(script.name(), status, &findings);
    console::print(&if request.json { format!("{object:#}\n") } else { text::render(script.name(), &findings) })?;
    page.map(|page| page.write(&[Section { explanation: object, comparison: None }])).transpose()?;
    Ok(status)
}

/// The engine must keep a journal.
pub fn profile<T>(engine: &mut Engine, run: impl FnOnce(&mut Engine) -> T) -> (T, Report) {
    let timer = tooling::start_profile(engine).map(timer::start);
    let result = run(engine);
    drop(timer);
    (result, tooling::explain(engine).expect("the engine keeps a journal"))
}

fn phase_name(phase: Phase) -> &'static str {
    match phase {
        Phase::Parser => "parser",
        Phase::Interpreter => "interpreter",
        Phase::Compiled => "compiled",
        Phase::Runtime => "runtime",
        Phase::Compiler => "compiler",
        Phase::Collector => "collector",
    }
}
