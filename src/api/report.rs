//! Lays an error out for a person: its place, the source line, the call chain, and the errors that led to it.

use std::iter::{once, successors};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::error::Link;
use super::{Call, Error, Location};

/// The longest cycle of calls that is recognised as a recursion.
const MAX_CYCLE: usize = 8;
/// A cycle is spelled out unless it goes round this often.
const MIN_TURNS: usize = 4;
/// How many lines of a long call chain are kept at each end.
const CHAIN_END: usize = 15;
const MAX_OTHERS: usize = 20;

impl Error {
    /// The text that the command line prints for this error, without a final newline.
    ///
    /// ```
    /// let error = hotloop::Engine::new().run("print(total)").unwrap_err();
    /// assert_eq!(
    ///     error.report(),
    ///     "error: NameError: name 'total' is not defined\n --> <script>:1:7\n  |\n1 | print(total)\n  |       ^^^^^",
    /// );
    /// ```
    pub fn report(&self) -> String {
        self.render(&Renderer::plain())
    }

    /// As [`report`](Self::report), with a terminal's colour codes.
    ///
    /// ```
    /// let error = hotloop::Engine::new().run("1 / 0").unwrap_err();
    /// assert!(error.colored_report().starts_with('\x1b'));
    /// ```
    pub fn colored_report(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let others = &self.0.others;
        let errors = once(self).chain(others.iter().take(MAX_OTHERS)).map(|error| (Level::ERROR, error));
        let earlier = successors(self.0.earlier.as_ref(), |(_, error)| error.0.earlier.as_ref());
        let earlier = earlier.map(|(link, error)| match link {
            Link::CausedBy => (Level::NOTE.with_name("caused by"), error),
            Link::WhileHandling => (Level::NOTE.with_name("while handling"), error),
        });
        let mut parts: Vec<_> =
            errors.chain(earlier).map(|(level, error)| renderer.render(&[error.group(level)])).collect();
        if others.len() > MAX_OTHERS {
            parts.push(format!("... and {} more", others.len() - MAX_OTHERS));
        }
        parts.join("\n\n")
    }

    fn group<'a>(&'a self, level: Level<'a>) -> Group<'a> {
        let chain = (self.call_chain().len() > 1).then(|| chain_lines(self.call_chain()).join("\n"));
        Group::with_title(level.primary_title(self.headline()))
            .elements(self.location().map(snippet))
            .elements(chain.map(|chain| Level::NOTE.with_name("call chain").message(chain)))
            .elements(self.0.help.as_deref().map(|help| Level::HELP.message(help)))
    }
}

/// The first line of the place, underlined.
fn snippet(location: &Location) -> Snippet<'_, annotate_snippets::Annotation<'_>> {
    let line = location.source_line();
    let start = line.char_indices().nth(location.column() as usize - 1).map_or(line.len(), |(offset, _)| offset);
    let end = line.floor_char_boundary(start + location.span.range().len());
    Snippet::source(line)
        .path(location.file())
        .line_start(location.line() as usize)
        .annotation(AnnotationKind::Primary.span(start..end))
}

/// A line for each call, with recursion folded and the middle of a long chain left out.
fn chain_lines(mut calls: &[Call]) -> Vec<String> {
    let mut runs = Vec::new();
    while !calls.is_empty() {
        let (length, turns) = leading_cycle(calls);
        runs.push((&calls[..length], turns));
        calls = &calls[length * turns..];
    }
    if runs.len() <= 2 * CHAIN_END + 1 {
        return runs.iter().flat_map(run_lines).collect();
    }
    let (inner, rest) = runs.split_at(CHAIN_END);
    let (middle, outer) = rest.split_at(rest.len() - CHAIN_END);
    let omitted: usize = middle.iter().map(|(cycle, turns)| cycle.len() * turns).sum();
    let gap = format!("... {omitted} more calls");
    inner.iter().flat_map(run_lines).chain([gap]).chain(outer.iter().flat_map(run_lines)).collect()
}

/// The length of the cycle that the chain starts with, and how often it goes round. A lone call is a cycle of one turn.
fn leading_cycle(calls: &[Call]) -> (usize, usize) {
    let turns = |length| calls.chunks_exact(length).take_while(|&turn| turn == &calls[..length]).count();
    (1..=MAX_CYCLE).map(|length| (length, turns(length))).find(|&(_, turns)| turns >= MIN_TURNS).unwrap_or((1, 1))
}

fn run_lines(&(cycle, turns): &(&[Call], usize)) -> impl Iterator<Item = String> {
    let repeats = (turns > 1).then(|| match cycle.len() {
        1 => format!("... the call above, {} more times", turns - 1),
        length => format!("... the {length} calls above, {} more times", turns - 1),
    });
    cycle.iter().map(|call| format!("{} at {}", call.function(), call.location())).chain(repeats)
}
