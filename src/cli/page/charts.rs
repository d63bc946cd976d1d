//! The page's charts. They are plain boxes with widths, so they follow the theme and the window.

use serde_json::Value;

use super::{escape, items, members, number, prose, text};
use crate::cli::console::{duration, percent, significant};

/// One labelled bar for each row, on a common scale.
fn bars(rows: &[(String, &str, f64, String)]) -> String {
    let longest = rows.iter().map(|&(_, _, value, _)| value).fold(f64::MIN_POSITIVE, f64::max);
    let row = |(label, class, value, caption): &(String, &str, f64, String)| {
        let width = 100.0 * value / longest;
        format!(
            "<span>{label}</span><div><i class=\"{class}\" style=\"width:{width:.2}%\"></i></div><span>{caption}</span>"
        )
    };
    format!("<div class=\"bars\">{}</div>", rows.iter().map(row).collect::<String>())
}

/// The interpreter against the JIT, and against any others.
pub fn race(comparison: &Value) -> String {
    let baseline = number(&comparison["interpreter_seconds"]);
    let row = |label, class, seconds| {
        (label, class, seconds, format!("{} <small>{}x</small>", duration(seconds), significant(baseline / seconds)))
    };
    let mut rows = vec![
        row("interpreter".to_owned(), "interpreter", baseline),
        row("JIT".to_owned(), "compiled", number(&comparison["jit_seconds"])),
    ];
    rows.extend(items(&comparison["against"]).map(|it| row(text(&it["command"]), "other", number(&it["seconds"]))));
    let verdict = match comparison["verdict"].as_str() {
        Some("match") => "The two modes' outputs match.",
        Some("not_repeatable") => "The script's output changes from run to run.",
        Some("limit_reached") => "A limit was reached, so the times cannot be compared.",
        _ => "The two modes' outputs differ.",
    };
    format!("<h2>Interpreter against JIT</h2><p>Whole-process times. {verdict}</p>{}", bars(&rows))
}

pub fn split(report: &Value) -> String {
    let whole = number(&report["seconds"]);
    let phases: Vec<_> = members(&report["split"]).map(|(name, seconds)| (escape(name), number(seconds))).collect();
    let rows = phases.iter().map(|(name, seconds)| {
        (
            name.clone(),
            name.as_str(),
            *seconds,
            format!("{} <small>{}</small>", percent(seconds / whole), duration(*seconds)),
        )
    });
    bars(&rows.collect::<Vec<_>>())
}

pub fn timeline(report: &Value) -> String {
    let (whole, events) = (number(&report["seconds"]), items(&report["events"]));
    if events.clone().next().is_none() {
        return "<h2>Timeline</h2><p>Nothing was compiled.</p>".to_owned();
    }
    let lane = |kind: &str| {
        let marks = events.clone().filter(|event| event["kind"] == kind).map(|event| {
            let (left, title) = (100.0 * number(&event["seconds"]) / whole, text(&event["text"]));
            format!("<b class=\"{kind}\" style=\"left:{left:.2}%\" title=\"{title}\"></b>")
        });
        format!("<span>{kind}s</span><div class=\"lane\">{}</div>", marks.collect::<String>())
    };
    let lanes = lane("compilation") + &lane("fallback");
    let axis = [0.0, 0.25, 0.5, 0.75, 1.0].map(|part| format!("<small>{}</small>", duration(part * whole))).concat();
    let rows = events.clone().map(|event| {
        let (time, kind, what) = (duration(number(&event["seconds"])), text(&event["kind"]), prose(&event["text"]));
        format!(
            "<tr><td class=\"number\">{time}<td>{kind}<td class=\"number\">line {}<td>{what}",
            number(&event["line"])
        )
    });
    format!(
        "<h2>Timeline</h2><div class=\"timeline\">{lanes}<span></span><div class=\"axis\">{axis}</div></div>\
         <details><summary>List the events</summary><table>{}</table></details>",
        rows.collect::<String>()
    )
}
