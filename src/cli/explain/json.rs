//! A report as one JSON object.

use hotloop::tooling::{Event, Line, Note, Region, Report};
use serde_json::{Map, Value, json};

use super::phase_name;

pub fn describe(file: &str, status: i32, report: &Report) -> Value {
    let split = report.split.iter().map(|&(phase, seconds)| (phase_name(phase).to_owned(), json!(seconds)));
    json!({
        "file": file,
        "exit_status": status,
        "seconds": report.seconds,
        "samples": report.samples,
        "split": split.collect::<Map<_, _>>(),
        "regions": report.regions.iter().map(region).collect::<Value>(),
        "events": report.events.iter().map(event).collect::<Value>(),
        "sources": report.files,
    })
}

fn region(region: &Region) -> Value {
    let notes = |of: fn(&Line) -> &[Note]| {
        region.lines.iter().flat_map(|line| of(line).iter().map(|it| note(line.number, it))).collect::<Value>()
    };
    json!({
        "name": region.name,
        "kind": if region.is_loop { "loop" } else { "function" },
        "file": region.file,
        "line": region.line,
        "share": region.share,
        "tier": if region.reason.is_none() { "compiled" } else { "interpreted" },
        "reason": region.reason,
        "deopts": notes(|line| &line.fallbacks),
        "cliffs": notes(|line| &line.cliffs),
        "lines": region.lines.iter().map(line).collect::<Value>(),
    })
}

fn line(line: &Line) -> Value {
    json!({
        "line": line.number,
        "share": line.share,
        "mostly": line.phase.map(phase_name),
        "types": line.types.iter().map(|(name, types)| (name.clone(), json!(types))).collect::<Map<_, _>>(),
        "inlined": line.inlined,
    })
}

fn note(line: u32, note: &Note) -> Value {
    json!({ "line": line, "kind": note.kind, "count": note.count, "reason": note.reason, "advice": note.advice })
}

fn event(event: &Event) -> Value {
    let kind = if event.is_compilation { "compilation" } else { "fallback" };
    json!({ "seconds": event.seconds, "kind": kind, "line": event.line, "text": event.text })
}
