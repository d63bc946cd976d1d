//! Comparisons as a table for a person, with notes on the outputs under it.

use std::iter::once;

use super::verdict::{Comparison, Difference, Series, Verdict, mean_speedup};
use crate::cli::console::{Palette, duration, significant};

const BAR_WIDTH: usize = 30;
/// How much of a differing line is shown, and how much of that comes before the difference.
const EXCERPT_CHARS: usize = 100;
const LEAD_CHARS: usize = 40;

pub fn render(comparisons: &[Comparison]) -> String {
    let palette = Palette::stdout();
    let rows = match comparisons {
        [comparison] => contender_rows(comparison),
        _ => file_rows(comparisons),
    };
    let mut lines = align(&rows);
    lines[0] = palette.strong(&lines[0]);
    lines.push(String::new());
    if let [comparison] = comparisons {
        lines.push(summary(comparison));
    }
    let notes: Vec<_> = comparisons.iter().flat_map(|comparison| notes(comparison, palette)).collect();
    lines.extend(if notes.is_empty() { vec![palette.good("The outputs match.")] } else { notes });
    lines.join("\n") + "\n"
}

/// For one file: a row for each contender.
fn contender_rows(comparison: &Comparison) -> Vec<Vec<String>> {
    let slowest = comparison.series.iter().map(Series::time).fold(0.0, f64::max);
    let rows = comparison.series.iter().map(|series| {
        let spread = series.spread().map_or_else(|| "-".to_owned(), |spread| format!("±{:.0}%", spread * 100.0));
        let speedup = times(comparison.speedup(series));
        vec![series.name.clone(), duration(series.time()), spread, speedup, bar(series.time() / slowest)]
    });
    once([&comparison.file, "time", "spread", "speed-up", ""].map(str::to_owned).into()).chain(rows).collect()
}

/// For several: a row for each file, and the means.
fn file_rows(comparisons: &[Comparison]) -> Vec<Vec<String>> {
    let mut heading: Vec<_> = ["", "interpreter", "JIT", "compiling", "speed-up"].map(str::to_owned).into();
    let jit_mean = mean_speedup(comparisons, 1);
    let mut means = vec!["geometric mean".to_owned(), String::new(), String::new(), String::new(), times(jit_mean)];
    for (index, other) in comparisons[0].series.iter().enumerate().skip(2) {
        heading.extend([other.name.clone(), "JIT's lead".to_owned()]);
        means.extend([String::new(), times(jit_mean / mean_speedup(comparisons, index))]);
    }
    let best = comparisons.iter().map(|comparison| comparison.speedup(comparison.jit())).fold(0.0, f64::max);
    let rows = comparisons.iter().map(|comparison| {
        let jit = comparison.jit();
        let durations = [comparison.interpreter().time(), jit.time(), jit.compile_time()].map(duration);
        let others =
            comparison.others().iter().flat_map(|other| [duration(other.time()), times(other.time() / jit.time())]);
        let speedup = comparison.speedup(jit);
        once(comparison.file.clone())
            .chain(durations)
            .chain([times(speedup)])
            .chain(others)
            .chain([bar(speedup / best)])
            .collect()
    });
    heading.push(String::new());
    means.push(String::new());
    once(heading).chain(rows).chain([means]).collect()
}

/// The first column and the last, which holds the bars, are set to the left.
fn align(rows: &[Vec<String>]) -> Vec<String> {
    let last = rows[0].len() - 1;
    let cell = |(column, text): (usize, &String)| {
        let width = rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        if column == 0 || column == last { format!("{text:<width$}") } else { format!("{text:>width$}") }
    };
    rows.iter()
        .map(|row| row.iter().enumerate().map(cell).collect::<Vec<_>>().join("   ").trim_end().to_owned())
        .collect()
}

fn times(ratio: f64) -> String {
    format!("{}x", significant(ratio))
}

fn bar(share: f64) -> String {
    let eighths = ((share * (BAR_WIDTH * 8) as f64).round() as usize).max(1);
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}

fn summary(comparison: &Comparison) -> String {
    let jit = comparison.jit();
    let basis = match jit.seconds.len() {
        1 => "Whole-process times from one run.".to_owned(),
        runs => format!("Whole-process times, the median of {runs} runs."),
    };
    match jit.first.statistics["compilations"].as_u64() {
        Some(0) | None => format!("{basis} Nothing was hot enough to compile."),
        Some(_) => format!("{basis} The JIT spent {} compiling.", duration(jit.compile_time())),
    }
}

/// All that is amiss with one file's outputs.
fn notes(comparison: &Comparison, palette: Palette) -> Vec<String> {
    let (file, verdict) = (&comparison.file, comparison.verdict());
    let mut notes = match &verdict {
        Verdict::Match if comparison.interpreter().first.has_failed() => {
            vec![format!("{file} fails, in the same way in both modes.")]
        }
        Verdict::Match => Vec::new(),
        Verdict::CutShort => vec![format!("{file} reached a limit, so its times and outputs cannot be compared.")],
        Verdict::NotRepeatable(difference) => {
            let headline = format!("{file} is not repeatable: its output depends on the clock, on chance or the like.");
            vec![headline, describe(difference, ["one run", "another"])]
        }
        Verdict::Disagree(difference) => {
            let headline = format!("{file}: the interpreter and the JIT disagree. That is a bug in hotloop.");
            vec![palette.bad(&headline), describe(difference, ["interpreter", "JIT"])]
        }
    };
    for other in comparison.others().iter().filter(|_| matches!(verdict, Verdict::Match)) {
        if let Some(difference) = comparison.difference_from(other) {
            notes.push(palette.bad(&format!("{file}: the modes match, but {} differs from them.", other.name)));
            notes.push(describe(&difference, ["hotloop", &other.name]));
            let complaint = String::from_utf8_lossy(&other.first.stderr);
            notes.extend(
                complaint.lines().last().filter(|_| other.first.has_failed()).map(|last| format!("  It says: {last}")),
            );
        }
    }
    notes
}

fn describe(Difference { part, line, texts }: &Difference, names: [&str; 2]) -> String {
    let [a, b] = texts.each_ref().map(|text| text.as_deref().unwrap_or(""));
    let skipped = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count().saturating_sub(LEAD_CHARS);
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let [a, b] = [0, 1].map(|side| {
        let text = texts[side].as_ref().map_or_else(
            || "(ends before this line)".to_owned(),
            |text| {
                let excerpt: String = text.chars().skip(skipped).take(EXCERPT_CHARS).collect();
                let lead = if skipped > 0 { "..." } else { "" };
                if line.is_some() { format!("{lead}{excerpt:?}") } else { excerpt }
            },
        );
        format!("    {:<width$}  {text}", names[side])
    });
    let place = line.map_or_else(|| format!("in {part}"), |line| format!("at line {line} of {part}"));
    format!("  The first difference is {place}:\n{a}\n{b}")
}
