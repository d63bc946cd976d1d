//! The optimiser. Cranelift knows nothing of guards or objects and does little with loops, so that work is done here.
//!
//! Invariant: the graph verifies after every pass, and any of them can be skipped without changing a result.

mod dead_code;
mod escape;
mod finite_checks;
mod float_counters;
pub mod fold;
mod forward;
mod hoist;
mod params;
mod polls;
mod precheck;
mod preheader;
mod ranges;
mod select;
mod simplify;
mod sink_steps;
mod unswitch;
mod vectorize;

use super::ir::verify::verify;
use super::ir::{Block, Graph, Val};

/// Returns whether it may have changed the graph, whose types `simplify` then brings up to date.
type Pass = fn(&mut Graph) -> bool;

const PIPELINE: &[(&str, Pass)] = &[
    ("forward", forward::run),
    ("escape", escape::run),
    ("escape", escape::run),
    ("hoist", hoist::run),
    ("unswitch", unswitch::run),
    ("hoist", hoist::run),
    ("unswitch", unswitch::run),
    ("hoist", hoist::run),
    ("forward", forward::run),
    ("float_counters", float_counters::run),
    ("ranges", ranges::run),
    ("select", select::run),
    ("finite_checks", finite_checks::thin),
    ("polls", polls::run),
    ("precheck", precheck::run),
    ("finite_checks", finite_checks::gather),
];

/// The names that `HOTLOOP_STRESS=no-NAME` takes.
pub const NAMES: &[&str] = &[
    "inline",
    "simplify",
    "forward",
    "escape",
    "hoist",
    "unswitch",
    "float_counters",
    "ranges",
    "select",
    "finite_checks",
    "polls",
    "precheck",
    "vectorize",
    "sink_steps",
];

pub fn optimize(graph: &mut Graph, skips: impl Fn(&str) -> bool, verifies: bool) {
    let check = |graph: &Graph, stage: &str| {
        if verifies && let Err(problem) = verify(graph) {
            panic!("bad IR after {stage}: {problem}\n{graph:#}");
        }
    };
    check(graph, "building");
    let tidy = |graph: &mut Graph, stage: &str| {
        simplify::run(graph, !skips("simplify"));
        dead_code::run(graph);
        check(graph, stage);
    };
    tidy(graph, "simplify");
    for &(name, pass) in PIPELINE.iter().filter(|(name, _)| !skips(name)) {
        if pass(graph) {
            tidy(graph, name);
        }
    }
    hoist::remove_markers(graph);
    if !skips("vectorize") {
        vectorize::run(graph);
    }
    if !skips("sink_steps") {
        sink_steps::run(graph);
    }
    dead_code::run(graph);
    check(graph, "vectorize and sink_steps");
}

/// Values that have been replaced by others.
struct Replacements(Vec<Option<Val>>);

impl Replacements {
    fn new() -> Self {
        Self(Vec::new())
    }

    fn insert(&mut self, old: Val, new: Val) {
        if self.0.len() <= old.index() {
            self.0.resize(old.index() + 1, None);
        }
        self.0[old.index()] = Some(new);
    }

    fn resolve(&self, mut value: Val) -> Val {
        while let Some(&Some(next)) = self.0.get(value.index()) {
            value = next;
        }
        value
    }

    fn update(&self, graph: &mut Graph, value: Val) {
        graph[value].inputs_mut().for_each(|input| *input = self.resolve(*input));
    }

    /// Rewrites every use, and returns whether there was anything to replace.
    fn apply(&self, graph: &mut Graph) -> bool {
        for block in (0..graph.block_count() as u32).map(Block).filter(|_| !self.0.is_empty()) {
            (0..graph[block].insts.len()).for_each(|index| self.update(graph, graph[block].insts[index]));
            graph[block].end.each_input(|input| *input = self.resolve(*input));
        }
        !self.0.is_empty()
    }
}
