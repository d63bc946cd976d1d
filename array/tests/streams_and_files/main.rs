//! Random streams and files, against what NumPy 2.4.6 gave.
//!
//! `tools/random_streams.py` and `tools/array_files.py` record the cases, and run these tests on much larger sets.

mod binary;
mod files;
mod random;
mod streams;
mod text;

use std::path::PathBuf;

use hotloop_array::{Array, Context, DType, Error, ErrorKind, F16, Number, Result, Unlimited};

/// Where a tool has put a larger set of cases.
fn tool_folder() -> Option<PathBuf> {
    std::env::var_os("HOTLOOP_NUMPY_CASES").map(PathBuf::from)
}

/// Puts each line of a recording to `answer`, and lists those on which it differs.
fn replay(name: &str, mut answer: impl FnMut(&str) -> String) {
    let recorded = || [env!("CARGO_MANIFEST_DIR"), "tests", "streams_and_files", "recorded"].iter().collect();
    let text = std::fs::read_to_string(tool_folder().unwrap_or_else(recorded).join(name)).unwrap();
    assert!(text.lines().count() > 100);
    let differences = text.lines().filter_map(|line| {
        let (case, expected) = line.split_once(" => ").unwrap();
        let found = answer(case);
        (found != expected).then(|| format!("{case:.300}\n  NumPy: {expected}\n  ours:  {found}\n"))
    });
    let differences: Vec<_> = differences.collect();
    assert!(
        differences.is_empty(),
        "{} differ:\n{}",
        differences.len(),
        differences[..differences.len().min(40)].concat()
    );
}

/// The dtype, the shape and a checksum of the bytes, in which every NaN is the same.
fn digest(array: &Array) -> String {
    let mut checksum = crc32fast::Hasher::new();
    let real = array.dtype().real();
    let mut add = |item: hotloop_array::Scalar| {
        for part in item.bytes().chunks(real.size()) {
            let number = hotloop_array::Scalar::from_bytes(real, part).unwrap().to_number();
            match real {
                _ if !matches!(number, Number::Float(value) if value.is_nan()) => checksum.update(part),
                DType::Float16 => checksum.update(&F16::from_f64(0.75).0.to_ne_bytes()),
                DType::Float32 => checksum.update(&0.75f32.to_ne_bytes()),
                _ => checksum.update(&0.75f64.to_ne_bytes()),
            }
        }
        Ok(())
    };
    array.for_each_scalar(&mut Unlimited, &mut add).unwrap();
    let shape: Vec<_> = array.shape().iter().map(usize::to_string).collect();
    let shape = if shape.is_empty() { "()".into() } else { shape.join("x") };
    format!("{}:{shape}:{:08x}", array.dtype(), checksum.finalize())
}

fn number(word: &str) -> Number {
    match word {
        "True" | "False" => Number::Bool(word == "True"),
        _ => word.parse().map_or_else(|_| Number::Float(word.parse().unwrap()), Number::Int),
    }
}

fn array_of(dtype: DType, shape: &[usize], numbers: impl Iterator<Item = Number>) -> Array {
    let fill = |_: &mut dyn Context, bytes: &mut [u8]| {
        for (item, number) in bytes.chunks_mut(dtype.size()).zip(numbers) {
            item.copy_from_slice(number.to_scalar(&mut Unlimited, dtype)?.bytes());
        }
        Ok(())
    };
    Array::build_bytes(&mut Unlimited, dtype, shape, hotloop_array::Order::C, fill).unwrap()
}

/// Counts what an operation asks of its context, and can stop it at the first poll.
#[derive(Default)]
struct Watcher {
    stops: bool,
    granted: usize,
    warnings: Vec<String>,
}

impl Context for Watcher {
    fn grant(&mut self, bytes: usize) -> Result<Option<std::rc::Rc<dyn hotloop_array::Account>>> {
        self.granted = self.granted.saturating_add(bytes);
        Ok(None)
    }

    fn poll(&mut self) -> Result<()> {
        if self.stops { Err(Error::new(ErrorKind::Stopped, "stopped")) } else { Ok(()) }
    }

    fn warn(&mut self, _: hotloop_array::Warning, message: &str) -> Result<()> {
        self.warnings.push(message.into());
        Ok(())
    }
}

/// Makes a few random edits, which favour the `interesting` pieces.
fn mutate(rng: &mut fastrand::Rng, original: &[u8], interesting: &[&str]) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.usize(..4));
        match rng.u8(..10) {
            0 => bytes.truncate(start),
            1..=4 => bytes[start..end].fill_with(|| [0, 0xff, rng.u8(..)][rng.usize(..3)]),
            _ => drop(bytes.splice(start..end, rng.choice(interesting).unwrap().bytes())),
        }
    }
    bytes
}
