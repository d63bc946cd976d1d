//! What the `hotloop` command needs beyond the facade. None of it is promised: it may change in any release.

use std::fs::File;
use std::str::FromStr;
use std::sync::Arc;

use super::loader::{compile, lower};
use super::{Engine, EngineBuilder, Error, InterruptHandle, Script};
use crate::dialects::Purpose;
pub use crate::jit::Listing;
use crate::jit::PASS_NAMES;
pub use crate::jit::journal::{Event, Line, Note, Region, Report, Sampler};
use crate::model;
pub use crate::runtime::activity::Phase;
use crate::runtime::host::Backlog;
pub use crate::runtime::host::{Rescue, Turn};
use crate::runtime::{Gc, Request, Symbol, Value, Vm};

/// Ways of making rare events common, parsed from a list such as `deopt,gc,no-hoist`.
#[derive(Clone, Debug, Default)]
pub struct Stress {
    pub(super) deopt: bool,
    pub(super) gc: bool,
    pub(super) early: bool,
    pub(super) skipped_passes: Vec<String>,
}

impl FromStr for Stress {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let mut stress = Self::default();
        for word in list.split(',').map(str::trim).filter(|word| !word.is_empty()) {
            match (word, word.strip_prefix("no-")) {
                ("deopt", _) => stress.deopt = true,
                ("gc", _) => stress.gc = true,
                ("early", _) => stress.early = true,
                (_, Some(pass)) if PASS_NAMES.contains(&pass) => stress.skipped_passes.push(pass.to_owned()),
                (_, Some(pass)) => return Err(format!("'{pass}' is not one of the passes: {}", PASS_NAMES.join(", "))),
                _ => return Err(format!("'{word}' is not deopt, gc, early or no-PASS")),
            }
        }
        Ok(stress)
    }
}

/// What the JIT records beyond its statistics, and where it works.
#[derive(Default)]
pub(super) struct Probes {
    pub listing: Option<Listing>,
    pub keeps_journal: bool,
    pub perf_map: Option<Arc<File>>,
    pub in_background: bool,
}

/// A form that a script takes before it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// The tree that all dialects share.
    Ast,
    /// The register bytecode.
    Bytecode,
}

/// Puts an engine under stress.
pub fn stress(mut builder: EngineBuilder, stress: Stress) -> EngineBuilder {
    builder.stress = stress;
    builder
}

/// Makes an engine keep a listing of everything that it compiles.
pub fn keep_listings(mut builder: EngineBuilder, listing: Listing) -> EngineBuilder {
    builder.probes.listing = Some(listing);
    builder
}

/// Makes an engine name its machine code in a file, as `perf` expects.
pub fn write_perf_map(mut builder: EngineBuilder, file: File) -> EngineBuilder {
    builder.probes.perf_map = Some(Arc::new(file));
    builder
}

/// Makes an engine in `auto` mode compile on another thread, unless it keeps listings or a journal.
pub fn compile_in_background(mut builder: EngineBuilder) -> EngineBuilder {
    builder.probes.in_background = true;
    builder
}

/// Makes an engine record what it needs to explain itself.
pub fn keep_journal(mut builder: EngineBuilder) -> EngineBuilder {
    builder.probes.keeps_journal = true;
    builder
}

/// Starts the period that [`explain`] reports on, if the engine keeps a journal. The caller is to take the samples.
pub fn start_profile(engine: &Engine) -> Option<Arc<Sampler>> {
    Some(engine.compiler.journal()?.start(&engine.vm, engine.statistics().compile_time))
}

/// Where the time since [`start_profile`] went, and why.
pub fn explain(engine: &Engine) -> Option<Report> {
    Some(engine.compiler.journal()?.report(&engine.vm, engine.statistics().compile_time))
}

/// The listings of what has been compiled since the last call.
pub fn take_listings(engine: &Engine) -> Vec<String> {
    engine.compiler.take_listings()
}

/// Lets scripts see the machine's time zone.
pub fn allow_time_zone(mut builder: EngineBuilder) -> EngineBuilder {
    builder.may_read_zone = true;
    builder
}

/// Tells scripts whether a person is typing their input.
pub fn interactive(mut builder: EngineBuilder, is_terminal: bool) -> EngineBuilder {
    builder.stdin_is_terminal = is_terminal;
    builder
}

/// A program, or else a snippet, as text at that stage.
pub fn dump(engine: &mut Engine, script: &Script, is_snippet: bool, stage: Stage) -> Result<String, Error> {
    let mut front_end = (engine.dialect().definition().front_end)();
    let purpose = if is_snippet { Purpose::Snippet } else { Purpose::Script };
    let (vm, source, main) = (&mut *engine.vm, &script.source, engine.main);
    let text = match stage {
        Stage::Ast => lower(vm, &mut *front_end, source, purpose, main).map(|program| program.to_string()),
        Stage::Bytecode => compile(vm, &mut *front_end, source, purpose, main).map(|proto| proto.to_string()),
    };
    text.map_err(|diagnostics| Error::from_diagnostics(diagnostics, source))
}

/// As [`Engine::echo`], for a snippet with a name.
pub fn echo(engine: &mut Engine, script: &Script) -> Result<Option<String>, Error> {
    engine.echo_script(script)
}

/// Whether a script has read a clock.
pub fn has_read_clock(engine: &Engine) -> bool {
    engine.vm.host.has_read_clock
}

/// Raises `KeyboardInterrupt`, which a script may catch, and tells whether an earlier one is still waiting to be
/// noticed. It is safe in a signal handler.
pub fn press_ctrl_c(handle: &InterruptHandle) -> bool {
    let is_waiting = is_ctrl_c_waiting(handle);
    handle.0.raise(Request::CtrlC);
    is_waiting
}

/// Whether the script has yet to notice a Ctrl-C.
pub fn is_ctrl_c_waiting(handle: &InterruptHandle) -> bool {
    handle.0.is_raised(Request::CtrlC)
}

/// A way to save what an engine's scripts have written to their files, if the process has to end on the spot.
pub fn rescue(engine: &mut Engine) -> Rescue {
    engine.vm.extension::<Backlog>().rescue()
}

/// Forgets a Ctrl-C that came too late for the script that it was meant for.
pub fn forget_ctrl_c(handle: &InterruptHandle) {
    handle.0.withdraw(Request::CtrlC);
}

/// The globals, or else the attributes of what a dotted path names. No script code is run to find them.
pub fn names_in(engine: &mut Engine, path: &[&str]) -> Vec<String> {
    let (builtins, main) = (engine.vm.language.builtin_names(), engine.main);
    let Some((first, rest)) = path.split_first() else {
        let globals = main.members().into_iter().map(|(name, _)| name.text());
        return globals
            .chain(builtins.into_iter().map(Into::into))
            .filter(|name| is_name(name))
            .map(String::from)
            .collect();
    };
    let Ok(start) = engine.lookup(first) else { return Vec::new() };
    let vm = &mut *engine.vm;
    let owner = rest.iter().try_fold(start, |owner, &wanted| {
        attributes(vm, owner).into_iter().find(|(name, _)| name.as_str() == wanted).map(|(_, value)| value)
    });
    let names = owner.into_iter().flat_map(|owner| attributes(vm, owner)).map(|(name, _)| name.to_string());
    names.filter(|name| is_name(name)).collect()
}

fn attributes(vm: &mut Vm, owner: Value) -> Vec<(Symbol, Value)> {
    let has_class =
        owner.as_instance().is_some() || owner.as_object().is_some() || vm.language.builtin_type(owner).is_some();
    let class = owner.as_class().or_else(|| has_class.then(|| model::class_of(vm, owner)));
    let inherited = class.into_iter().flat_map(Gc::resolution_order).flat_map(|class| class.members());
    model::own_attributes(vm, owner).into_iter().chain(inherited).collect()
}

/// Front ends hide their own variables behind names that cannot be typed.
fn is_name(name: &str) -> bool {
    !name.contains(['%', ' '])
}
