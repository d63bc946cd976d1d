//! What the runs of one script add up to.

use super::process::Run;

/// The runs of one contender.
pub struct Series {
    pub name: String,
    pub seconds: Vec<f64>,
    compile_seconds: Vec<f64>,
    pub first: Run,
    /// Where a later run first departed from the first one.
    wavering: Option<Difference>,
}

pub struct Comparison {
    pub file: String,
    /// The interpreter, the JIT, then the others.
    pub series: Vec<Series>,
}

pub enum Verdict {
    Match,
    /// The script's output changes from run to run by itself, so a difference between the modes proves nothing.
    NotRepeatable(Difference),
    Disagree(Difference),
    /// A limit stopped at least one mode.
    CutShort,
}

/// The first thing in which two runs differ.
#[derive(Clone)]
pub struct Difference {
    pub part: &'static str,
    pub line: Option<usize>,
    /// `None` past the end of a stream.
    pub texts: [Option<String>; 2],
}

impl Series {
    pub fn new(name: &str) -> Self {
        let (seconds, compile_seconds) = (Vec::new(), Vec::new());
        Self { name: name.to_owned(), seconds, compile_seconds, first: Run::default(), wavering: None }
    }

    pub fn add(&mut self, run: Run) {
        self.seconds.push(run.seconds);
        self.compile_seconds.push(run.statistics["compile_seconds"].as_f64().unwrap_or(0.0));
        if self.seconds.len() == 1 {
            self.first = run;
        } else if self.wavering.is_none() {
            self.wavering = difference(&self.first, &run);
        }
    }

    pub fn time(&self) -> f64 {
        median(&self.seconds)
    }

    pub fn compile_time(&self) -> f64 {
        median(&self.compile_seconds)
    }

    /// Half the distance between the fastest run and the slowest, as a share of the median.
    pub fn spread(&self) -> Option<f64> {
        let fastest = self.seconds.iter().copied().fold(f64::INFINITY, f64::min);
        let slowest = self.seconds.iter().copied().fold(0.0, f64::max);
        (self.seconds.len() > 1).then(|| (slowest - fastest) / 2.0 / self.time())
    }
}

impl Comparison {
    pub fn interpreter(&self) -> &Series {
        &self.series[0]
    }

    pub fn jit(&self) -> &Series {
        &self.series[1]
    }

    pub fn others(&self) -> &[Series] {
        &self.series[2..]
    }

    /// How many times as fast as the interpreter a contender is.
    pub fn speedup(&self, series: &Series) -> f64 {
        self.interpreter().time() / series.time()
    }

    pub fn verdict(&self) -> Verdict {
        let (interpreter, jit) = (self.interpreter(), self.jit());
        if interpreter.first.reached_limit() || jit.first.reached_limit() {
            return Verdict::CutShort;
        }
        // A clock can show the same rounded time in every run of one mode, and another in the other.
        let saw_clock = interpreter.first.statistics["read_clock"] == true;
        match (&interpreter.wavering, difference(&interpreter.first, &jit.first).or_else(|| jit.wavering.clone())) {
            (Some(wavering), _) => Verdict::NotRepeatable(wavering.clone()),
            (None, Some(difference)) if saw_clock => Verdict::NotRepeatable(difference),
            (None, Some(difference)) => Verdict::Disagree(difference),
            (None, None) => Verdict::Match,
        }
    }

    /// Other implementations word their errors differently, so standard error is left out.
    pub fn difference_from(&self, other: &Series) -> Option<Difference> {
        let (ours, theirs) = (&self.jit().first, &other.first);
        status_difference(ours, theirs).or_else(|| stream_difference("standard output", &ours.stdout, &theirs.stdout))
    }
}

/// The geometric mean of a contender's speed-ups.
pub fn mean_speedup(comparisons: &[Comparison], contender: usize) -> f64 {
    let logs = comparisons.iter().map(|comparison| comparison.speedup(&comparison.series[contender]).ln());
    (logs.sum::<f64>() / comparisons.len() as f64).exp()
}

fn median(numbers: &[f64]) -> f64 {
    let mut sorted = numbers.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() - 1) / 2].midpoint(sorted[sorted.len() / 2])
}

fn difference(a: &Run, b: &Run) -> Option<Difference> {
    stream_difference("standard output", &a.stdout, &b.stdout)
        .or_else(|| stream_difference("standard error", &a.stderr, &b.stderr))
        .or_else(|| status_difference(a, b))
}

fn status_difference(a: &Run, b: &Run) -> Option<Difference> {
    let text =
        |run: &Run| Some(run.status.map_or_else(|| "killed by a signal".to_owned(), |status| status.to_string()));
    (a.status != b.status).then(|| Difference { part: "the exit status", line: None, texts: [text(a), text(b)] })
}

fn stream_difference(part: &'static str, a: &[u8], b: &[u8]) -> Option<Difference> {
    let mut streams = [a, b].map(|stream| stream.split_inclusive(|&byte| byte == b'\n'));
    let pairs = (1..).map(|line| (line, streams.each_mut().map(Iterator::next)));
    let (line, lines) = pairs.take_while(|(_, lines)| *lines != [None; 2]).find(|(_, [a, b])| a != b)?;
    let texts = lines.map(|text| text.map(|text| String::from_utf8_lossy(text).into_owned()));
    Some(Difference { part, line: Some(line), texts })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn verdict(interpreter: &[&str], jit: &[&str]) -> Verdict {
        let series = [interpreter, jit].map(|outputs| {
            let mut series = Series::new("");
            outputs.iter().for_each(|&output| series.add(Run { stdout: output.into(), ..Run::default() }));
            series
        });
        Comparison { file: String::new(), series: series.into() }.verdict()
    }

    #[test]
    fn steady_modes_that_differ_disagree() {
        let Verdict::Disagree(difference) = verdict(&["a\nb\n"; 3], &["a\n"; 3]) else { panic!() };
        assert_eq!((difference.line, difference.texts), (Some(2), [Some("b\n".to_owned()), None]));
    }

    #[test]
    fn a_wavering_interpreter_blames_the_script() {
        assert!(matches!(verdict(&["1", "2"], &["3", "3"]), Verdict::NotRepeatable(_)));
    }

    #[test]
    fn a_clock_explains_a_steady_difference() {
        let series = ["0.4 s", "0.0 s"].map(|output| {
            let mut series = Series::new("");
            series.add(Run { stdout: output.into(), statistics: json!({ "read_clock": true }), ..Run::default() });
            series
        });
        assert!(matches!(
            Comparison { file: String::new(), series: series.into() }.verdict(),
            Verdict::NotRepeatable(_)
        ));
    }

    #[test]
    fn a_wavering_jit_is_not_excused() {
        assert!(matches!(verdict(&["1", "1"], &["1", "2"]), Verdict::Disagree(_)));
    }
}
