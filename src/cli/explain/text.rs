//! A report as annotated source, for a terminal.

use hotloop::tooling::{Line, Region, Report};

use super::phase_name;
use crate::cli::console::{Palette, duration, how_often, percent};

/// A line with less of the time than this is shown only if it has a note.
const SHOWN_SHARE: f64 = 0.005;
/// Types and inlined calls are shown from this share on.
const DETAILED_SHARE: f64 = 0.03;
const MAX_SOURCE_CHARS: usize = 110;
/// With fewer samples, shares can be out by more than five points.
const ENOUGH_SAMPLES: usize = 100;

pub fn render(name: &str, report: &Report) -> String {
    let palette = Palette::stdout();
    let mut out = vec![String::new(), palette.strong(&format!("{name} ran for {}", duration(report.seconds)))];
    let mut split = report.split;
    split.sort_by(|a, b| b.1.total_cmp(&a.1));
    let shares = split.map(|(phase, seconds)| format!("{} {}", phase_name(phase), percent(seconds / report.seconds)));
    out.push(shares.join(", "));

    let (shown, hidden): (Vec<_>, Vec<_>) =
        report.regions.iter().partition(|it| it.share >= SHOWN_SHARE || has_notes(it));
    for region in shown {
        out.extend([String::new(), palette.strong(&heading(region, name))]);
        let lines = region.lines.iter().filter(|line| line.share >= SHOWN_SHARE || has_note(line));
        out.extend(lines.flat_map(|line| annotated(line, palette)));
    }

    let mut remarks = Vec::new();
    if report.regions.is_empty() {
        remarks.push("Nothing ran for long enough to be hot.".to_owned());
    } else if report.samples < ENOUGH_SAMPLES {
        remarks.push(format!("The shares are rough: they rest on {} samples.", report.samples));
    }
    if !hidden.is_empty() {
        let names: Vec<_> = hidden.iter().map(|region| title(region, name)).collect();
        remarks.push(format!("Also hot, but with almost none of the time: {}.", names.join("; ")));
    }
    out.extend(remarks.into_iter().flat_map(|remark| [String::new(), remark]));
    out.join("\n") + "\n"
}

fn has_note(line: &Line) -> bool {
    !line.fallbacks.is_empty() || !line.cliffs.is_empty()
}

fn has_notes(region: &Region) -> bool {
    region.lines.iter().any(has_note)
}

fn title(region: &Region, main_file: &str) -> String {
    let place = if region.file == main_file { String::new() } else { format!(" of {}", region.file) };
    format!("{}{}, line {}{place}", if region.is_loop { "loop in " } else { "" }, region.name, region.line)
}

fn heading(region: &Region, main_file: &str) -> String {
    let tier = region.reason.as_ref().map_or_else(|| "compiled".to_owned(), |why| format!("interpreted because {why}"));
    format!("{}: {} of the time, {tier}", title(region, main_file), percent(region.share))
}

fn annotated(line: &Line, palette: Palette) -> Vec<String> {
    let source = line.text.trim_end().replace('\t', "    ");
    let printable = source.chars().map(|char| if char.is_control() { char::REPLACEMENT_CHARACTER } else { char });
    let source: String = printable.take(MAX_SOURCE_CHARS).collect();
    let indent = " ".repeat(source.len() - source.trim_start_matches(' ').len());
    let (share, phase) = line.phase.map_or((String::new(), ""), |phase| (percent(line.share), phase_name(phase)));

    let mut remarks = Vec::new();
    if line.share >= DETAILED_SHARE {
        let types: Vec<_> = line.types.iter().map(|(name, types)| format!("{name}: {types}")).collect();
        remarks.extend((!types.is_empty()).then(|| palette.faint(&format!("types: {}", types.join("; ")))));
    }
    remarks.extend((!line.inlined.is_empty()).then(|| palette.faint(&format!("inlined: {}", line.inlined.join(", ")))));
    let notes = || line.fallbacks.iter().chain(&line.cliffs);
    for note in notes() {
        let label = note.count.map_or_else(|| "slow:".to_owned(), |count| format!("fell back {}:", how_often(count)));
        remarks.push(format!("{} {}", palette.bad(&label), note.reason));
    }
    for advice in notes().filter_map(|note| note.advice.as_ref()).map(|it| format!("{} {it}", palette.good("try:"))) {
        if !remarks.contains(&advice) {
            remarks.push(advice);
        }
    }
    let margin = format!("{share:>6} {phase:<11} {:>4} |", line.number);
    let remarks = remarks.iter().map(|remark| format!("{:>width$} {indent}  {remark}", ":", width = margin.len()));
    std::iter::once(format!("{margin} {source}")).chain(remarks).collect()
}
