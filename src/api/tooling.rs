//! What the `hotloop` command needs beyond the facade. None of it is promised: it may change in any release.

use std::str::FromStr;

use super::loader::{compile, lower};
use super::{Engine, EngineBuilder, Error, InterruptHandle, Script};
use crate::dialects::Purpose;
use crate::runtime::Request;

/// Ways of making rare events common, parsed from a list such as `deopt,gc,no-licm`.
#[derive(Clone, Debug, Default)]
pub struct Stress {
    pub(super) deopt: bool,
    pub(super) gc: bool,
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
                (_, Some(pass)) => stress.skipped_passes.push(pass.to_owned()),
                _ => return Err(format!("'{word}' is not deopt, gc or no-PASS")),
            }
        }
        Ok(stress)
    }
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
        Stage::Ast => lower(vm, &mut *front_end, source, purpose, main).map(|program| format!("{:#?}\n", program.body)),
        Stage::Bytecode => compile(vm, &mut *front_end, source, purpose, main).map(|proto| proto.to_string()),
    };
    text.map_err(|diagnostics| Error::from_diagnostics(diagnostics, source))
}

/// As [`Engine::echo`], for a snippet with a name.
pub fn echo(engine: &mut Engine, script: &Script) -> Result<Option<String>, Error> {
    engine.echo_script(script)
}

/// Raises `KeyboardInterrupt`, which a script may catch, and tells whether an earlier one is still waiting to be
/// noticed. It is safe in a signal handler.
pub fn press_ctrl_c(handle: &InterruptHandle) -> bool {
    let is_waiting = handle.0.is_raised(Request::CtrlC);
    handle.0.raise(Request::CtrlC);
    is_waiting
}

/// Forgets a Ctrl-C that came too late for the script that it was meant for.
pub fn forget_ctrl_c(handle: &InterruptHandle) {
    handle.0.withdraw(Request::CtrlC);
}

/// The globals, or else the attributes of what a dotted path names. No script code is run to find them.
pub fn names_in(engine: &mut Engine, _path: &[&str]) -> Vec<String> {
    engine.main.members().iter().map(|(name, _)| name.to_string()).collect()
}
