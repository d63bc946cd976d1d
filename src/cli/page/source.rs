//! The page's table of hot regions, and its source as a heat map with the notes in place.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{escape, items, members, number, prose, text};
use crate::cli::console::{how_often, percent};

pub fn regions(report: &Value) -> String {
    let row = |region: &Value| {
        let lead = if region["kind"] == "loop" { "loop in " } else { "" };
        let [name, file, tier] = ["name", "file", "tier"].map(|key| text(&region[key]));
        let why = if region["reason"].is_null() { String::new() } else { format!(": {}", text(&region["reason"])) };
        let (share, line) = (percent(number(&region["share"])), number(&region["line"]));
        format!("<tr><td class=\"number\">{share}<td>{lead}<code>{name}</code><td>{file}:{line}<td>{tier}{why}")
    };
    match items(&report["regions"]).map(row).collect::<String>() {
        rows if rows.is_empty() => "<p>Nothing ran for long enough to be hot.</p>".to_owned(),
        rows => format!("<h2>Hot functions and loops</h2><table>{rows}</table>"),
    }
}

/// What the regions say about one line. A loop and its function can share one.
#[derive(Default)]
struct Annotation {
    share: f64,
    phase: String,
    details: Vec<String>,
    notes: Vec<String>,
}

fn annotations(report: &Value, file: &str) -> BTreeMap<usize, Annotation> {
    let mut all = BTreeMap::<_, Annotation>::new();
    for region in items(&report["regions"]).filter(|region| region["file"] == file) {
        for line in items(&region["lines"]) {
            let (own, share) = (all.entry(number(&line["line"]) as usize).or_default(), number(&line["share"]));
            if share > own.share {
                own.phase = text(&line["mostly"]);
            }
            own.share += share;
            own.details
                .extend(members(&line["types"]).map(|(name, types)| format!("{}: {}", escape(name), text(types))));
            own.details.extend(items(&line["inlined"]).map(|callee| format!("inlined {}", text(callee))));
        }
        for note in items(&region["deopts"]).chain(items(&region["cliffs"])) {
            let label =
                note["count"].as_u64().map_or_else(|| "Slow".to_owned(), |it| format!("Fell back {}", how_often(it)));
            let html =
                format!("<p><b>{label}:</b> {}. <em>{}</em></p>", prose(&note["reason"]), prose(&note["advice"]));
            all.entry(number(&note["line"]) as usize).or_default().notes.push(html);
        }
    }
    all
}

pub fn heat_map(report: &Value, file: &str, source: &Value) -> String {
    let (annotations, blank) = (annotations(report, file), Annotation::default());
    let hottest = annotations.values().map(|line| line.share).fold(f64::MIN_POSITIVE, f64::max);
    let row = |(number, code)| {
        let Annotation { share, phase, details, notes } = annotations.get(&number).unwrap_or(&blank);
        let (heat, code, details) = ((share / hottest).sqrt(), escape(code), details.join("; "));
        let share = if *share > 0.0 { percent(*share) } else { String::new() };
        let notes = notes.iter().map(|note| format!("<tr class=\"note\"><td colspan=\"3\"><td colspan=\"2\">{note}"));
        format!(
            "<tr style=\"--heat:{heat:.2}\"><td class=\"number\">{share}<td><small>{phase}</small>\
             <td class=\"number\"><small>{number}</small><td class=\"code\">{code}<td><small>{details}</small>{}\n",
            notes.collect::<String>()
        )
    };
    let rows: String = (1..).zip(source.as_str().unwrap_or_default().lines()).map(row).collect();
    format!("<h2>Source of {}</h2><div class=\"source\"><table>\n{rows}</table></div>", escape(file))
}
