//! What a dialect's programs did and cost, and whether that was enough to test the JIT.

use std::time::Duration;

use hotloop::JitMode;

use crate::run::{Mode, Run};

/// A share says little about fewer programs than this.
const ENOUGH_TO_JUDGE: u64 = 100;

#[derive(Default)]
pub struct Tally {
    off: Counts,
    eager: Counts,
    early: Counts,
    auto: Counts,
}

/// How many programs did each thing in one mode.
#[derive(Default)]
struct Counts {
    run: u64,
    succeeded: u64,
    too_costly: u64,
    compiled: u64,
    /// A guard failed or an assumption broke, and not through stress.
    surprised: u64,
    time: Duration,
}

impl Tally {
    pub fn add(&mut self, mode: Mode, run: &Run) {
        let Mode::Hotloop { jit, stress, .. } = mode else { return };
        let counts = match (jit, stress) {
            (JitMode::Off, _) => &mut self.off,
            (JitMode::Eager, _) => &mut self.eager,
            (_, "") => &mut self.auto,
            _ => &mut self.early,
        };
        counts.run += 1;
        counts.succeeded += u64::from(run.has_succeeded());
        counts.too_costly += u64::from(run.is_too_costly());
        counts.compiled += u64::from(run.has_compiled);
        counts.surprised += u64::from(run.was_surprised && !stress.contains("deopt"));
        counts.time += run.time;
    }

    pub fn print(&self, dialect: &str) {
        let Counts { run: generated, succeeded, too_costly, time, .. } = self.off;
        let mean = |time: Duration, count: u64| time.as_secs_f64() * 1000.0 / count.max(1) as f64;
        let cost = mean(time + self.jit_modes().iter().map(|(_, counts)| counts.time).sum(), generated);
        let mut text = format!(
            "{generated} {dialect} programs: {succeeded} ended without an error, {too_costly} were too costly to \
             compare, {cost:.1} ms of CPU time each"
        );
        for (name, &Counts { run, compiled, surprised, time, .. }) in self.jit_modes() {
            let cost = mean(time, run);
            text += &format!("\n  {name}: {compiled} of {run} compiled, {surprised} then surprised, {cost:.1} ms each");
        }
        println!("{text}");
    }

    /// A mode in which under half of the programs reached compiled code.
    pub fn undertested_mode(&self) -> Option<&'static str> {
        let found = self.jit_modes().into_iter().find(|(_, counts)| 2 * counts.compiled < counts.run);
        found.filter(|_| self.off.run >= ENOUGH_TO_JUDGE).map(|(name, _)| name)
    }

    fn jit_modes(&self) -> [(&'static str, &Counts); 3] {
        [("eager", &self.eager), ("early", &self.early), ("auto", &self.auto)]
    }
}
