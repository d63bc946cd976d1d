//! The modes that a seed's program runs in, and how long it warms up before its surprises.
//!
//! Compiling is most of the cost, and stress multiplies it. So three programs in four warm up, are compiled by plain
//! `auto`, and run in one of the two modes for testing. The fourth is short, and runs in both under stress.

use hotloop::JitMode;

use crate::run::Mode;

/// Enough turns for `auto` to compile a loop or a function of a dozen opcodes on the script's thread.
const WARM_UP: u32 = 24_000;
/// The compiler's own thread starts only after some milliseconds, and needs a few more.
const BACKGROUND_WARM_UP: u32 = 200_000;

pub struct Plan {
    /// Those after the interpreter.
    pub modes: Vec<Mode>,
    pub warm_up: u32,
}

impl Plan {
    pub fn of(seed: u64, has_every_mode: bool) -> Self {
        let in_background = seed % 64 == 7;
        let long = if in_background { BACKGROUND_WARM_UP } else { WARM_UP };
        let (eager, early, warm_up) = match seed % 8 {
            1 => (Some("deopt,gc"), Some("early,gc"), 0),
            3 => (Some(""), Some("early,deopt"), 0),
            _ if has_every_mode => (Some(""), Some("early"), long),
            0 | 2 | 4 => (Some(""), None, long),
            _ => (None, Some("early"), long),
        };
        let for_testing = |jit, stress: Option<_>| Some(Mode::Hotloop { jit, stress: stress?, in_background: false });
        let auto = Mode::Hotloop { jit: JitMode::Auto, stress: "", in_background };
        let modes = [for_testing(JitMode::Eager, eager), for_testing(JitMode::Auto, early), Some(auto)];
        Self { modes: modes.into_iter().flatten().collect(), warm_up }
    }
}
