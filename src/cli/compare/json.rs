//! Comparisons as one JSON object.

use serde_json::{Value, json};

use super::verdict::{Comparison, Difference, Verdict, mean_speedup};

/// Several files give the same top-level figures as one: the times are totals, and the speed-up a geometric mean.
pub fn render(comparisons: &[Comparison]) -> String {
    let mut files: Vec<_> = comparisons.iter().map(file).collect();
    let total = |key| files.iter().filter_map(|file| file[key].as_f64()).sum::<f64>();
    let object = match files.len() {
        1 => files.remove(0),
        _ => json!({
            "interpreter_seconds": total("interpreter_seconds"),
            "jit_seconds": total("jit_seconds"),
            "compile_seconds": total("compile_seconds"),
            "speedup": mean_speedup(comparisons, 1),
            "outputs_match": files.iter().all(|file| file["outputs_match"] == true),
            "files": files,
        }),
    };
    format!("{object:#}\n")
}

pub fn file(comparison: &Comparison) -> Value {
    let (interpreter, jit) = (comparison.interpreter(), comparison.jit());
    let (verdict, first_difference) = match comparison.verdict() {
        Verdict::Match => ("match", None),
        Verdict::NotRepeatable(found) => ("not_repeatable", Some(found)),
        Verdict::Disagree(found) => ("disagree", Some(found)),
        Verdict::CutShort => ("limit_reached", None),
    };
    let against = comparison.others().iter().map(|other| {
        let found = comparison.difference_from(other);
        json!({
            "command": other.name,
            "seconds": other.time(),
            "spread": other.spread(),
            "jit_speedup": other.time() / jit.time(),
            "outputs_match": found.is_none(),
            "first_difference": found.map(difference),
        })
    });
    json!({
        "file": comparison.file,
        "interpreter_seconds": interpreter.time(),
        "jit_seconds": jit.time(),
        "compile_seconds": jit.compile_time(),
        "speedup": comparison.speedup(jit),
        "outputs_match": verdict == "match",
        "verdict": verdict,
        "first_difference": first_difference.map(difference),
        "exit_status": interpreter.first.status,
        "runs": interpreter.seconds.len(),
        "interpreter_spread": interpreter.spread(),
        "jit_spread": jit.spread(),
        "against": against.collect::<Vec<_>>(),
    })
}

fn difference(difference: Difference) -> Value {
    json!({ "in": difference.part, "line": difference.line, "texts": difference.texts })
}
