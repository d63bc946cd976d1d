//! Reads the arguments of a case and writes its results. tools/array_cases/values.py is the other half.

use std::collections::HashMap;
use std::str::FromStr;

use hotloop_array::*;

#[rustfmt::skip]
const EDGE_FLOATS: [f64; 23] = [
    0.0, -0.0, 1.0, -1.0, 0.5, -2.5, 2.0, 3.0, f64::INFINITY, f64::NEG_INFINITY, f64::NAN, 65504.0, 3e38, -1e308,
    1e-7, 1e-40, 5e-324, 0.1, 255.9, -129.0, 1e10, 1e19, 1000.0,
];

fn noise(seed: u64, index: u64) -> u64 {
    let z = (index + 1 + (seed << 32)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let z = (z ^ z >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ z >> 31
}

fn items(dtype: DType, flavour: &str, seed: u64, count: u64) -> Result<Array> {
    fn collect<T: Element>(dtype: DType, items: impl Iterator<Item = T>) -> Result<Array> {
        let items: Vec<T> = items.collect();
        Array::from_slice(&mut Unlimited, &[items.len()], &items)?.to_dtype(&mut Unlimited, dtype)
    }
    if dtype.is_complex() {
        return items(dtype.real(), flavour, seed, 2 * count)?.view_as(dtype);
    }
    let draws = (0..count).map(|index| noise(seed, index)).map(|bits| (bits as i64, (bits >> 40) as i64));
    let n: i64 = flavour[1..].parse().unwrap_or(0);
    match (dtype.kind(), &flavour[..1]) {
        (Kind::Bool, _) => collect(dtype, draws.map(|(_, pick)| pick % 3 != 0)),
        (_, "n") => collect(dtype, draws.map(|(_, pick)| pick % n)),
        (_, "s") => collect(dtype, draws.map(|(_, pick)| pick % (2 * n) - n)),
        (Kind::Float, "e") => collect(dtype, draws.map(|(_, pick)| EDGE_FLOATS[pick as usize % EDGE_FLOATS.len()])),
        (Kind::Float, "r") => collect(dtype, draws.map(|(bits, pick)| bits as f64 / (1u128 << (66 - pick % 8)) as f64)),
        (Kind::Float, _) => {
            let scale: f64 = format!("1e{n}").parse().unwrap();
            collect(dtype, draws.map(|(_, pick)| (pick % 2000 - 500) as f64 / 8.0 * scale))
        }
        (_, "e") => {
            let top = 1i64 << (8 * dtype.size() - 1);
            let edges = [0, 1, -1, 2, -2, 3, 7, 8, 64, top, !top, -100];
            collect(dtype, draws.map(|(_, pick)| edges[pick as usize % edges.len()]))
        }
        _ => collect(dtype, draws.map(|(bits, pick)| bits >> (pick % 64))),
    }
}

fn list<T: FromStr>(text: &str) -> Vec<T> {
    text.split(',').filter(|item| !item.is_empty()).map(|item| item.parse().ok().expect("a list item")).collect()
}

fn join<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(",")
}

pub struct Arguments<'a> {
    words: HashMap<&'a str, &'a str>,
    arrays: HashMap<&'a str, Array>,
    pub bases: HashMap<String, Array>,
}

impl<'a> Arguments<'a> {
    pub fn read(words: impl Iterator<Item = &'a str>) -> Arguments<'a> {
        let words: HashMap<_, _> = words.map(|word| word.split_once('=').expect("key=value")).collect();
        let (mut arrays, mut bases) = (HashMap::new(), HashMap::new());
        for (&key, value) in &words {
            let fields: Vec<_> = value.split(':').collect();
            let [dtype, flavour, seed, count, offset, shape, strides, ..] = fields[..] else { continue };
            let dtype = DType::from_name(dtype).unwrap();
            let base = bases
                .entry(fields[..4].join(":"))
                .or_insert_with(|| items(dtype, flavour, seed.parse().unwrap(), count.parse().unwrap()).unwrap());
            let size = dtype.size() as isize;
            let strides: Vec<_> = list::<isize>(strides).iter().map(|stride| stride * size).collect();
            arrays.insert(
                key,
                base.as_strided(offset.parse::<isize>().unwrap() * size, dtype, &list(shape), &strides).unwrap(),
            );
        }
        Arguments { words, arrays, bases }
    }

    pub fn word(&self, key: &str) -> Option<&'a str> {
        self.words.get(key).copied()
    }

    pub fn get<T: FromStr>(&self, key: &str) -> Option<T> {
        self.word(key).map(|word| word.parse().ok().expect("a number"))
    }

    pub fn list<T: FromStr>(&self, key: &str) -> Option<Vec<T>> {
        self.word(key).map(list)
    }

    pub fn array(&self, key: &str) -> Option<&Array> {
        self.arrays.get(key)
    }

    pub fn operand(&self, key: &str) -> Option<Operand<'_>> {
        let word = self.word(key)?;
        Some(match word.strip_prefix("py:") {
            Some("True") => Number::Bool(true).into(),
            Some("2j") => Number::Complex(Complex::new(0.0, 2.0)).into(),
            Some(number) => number.parse().map_or_else(|_| Number::Float(number.parse().unwrap()), Number::Int).into(),
            None if word.ends_with(":scalar") => self.arrays[key].get(&[]).unwrap().into(),
            None => (&self.arrays[key]).into(),
        })
    }

    pub fn subscript(&self) -> Vec<Index<'_>> {
        let part = |key: String| {
            Some(match (self.word(&key)?, self.array(&key)) {
                (_, Some(array)) => Index::Array(array),
                ("None", _) => Index::NewAxis,
                ("...", _) => Index::Ellipsis,
                (word, _) => match word.split('/').map(|bound| bound.parse().ok()).collect::<Vec<_>>()[..] {
                    [start, stop, step] => Index::Slice(Slice { start, stop, step }),
                    _ => Index::Int(word.parse().unwrap()),
                },
            })
        };
        (0..).map_while(|number| part(format!("i{number}"))).collect()
    }

    /// The dtype, shape and layout, then a checksum of the items, or NumPy's own list of them if ours are near enough.
    pub fn describe(&self, array: &Array, expected: &str) -> Result<String> {
        let (cx, dtype) = (&mut Unlimited, array.dtype());
        let mut text = format!("{}{}[{}]", dtype.kind().code(), dtype.size(), join(array.shape()));
        if array.size() > 0 && self.word("layout").is_none() {
            text += &join(array.strides().iter().zip(array.shape()).filter(|(_, len)| **len > 1).map(|it| it.0));
            text += if self.bases.values().any(|base| base.may_overlap(array)) { "v" } else { "" };
        }
        let flat = array.flatten(cx, Order::C)?.view_as(dtype.real())?;
        if let Some(listed) = expected.split(' ').find_map(|word| word.strip_prefix('~')) {
            let ours = flat.to_dtype(cx, DType::Float64)?.to_scratch::<f64>(cx)?;
            let (units, theirs) = listed.split_once(':').unwrap();
            let near = are_near(&ours, &list(theirs), dtype, units.parse().unwrap());
            return Ok(if near { format!("{text} ~{listed}") } else { format!("{text} {:?}", &ours[..]) });
        } else if dtype.is_inexact() {
            let nans = Ufunc::IsNan.apply(cx, &[(&flat).into()])?;
            flat.assign_index(cx, &[Index::Array(&nans)], Number::Float(f64::NAN).into())?;
        }
        let (mut low, mut high) = (1u32, 0u32);
        flat.write_bytes(cx, &mut |bytes| {
            for &byte in bytes {
                low = (low + u32::from(byte)) % 65521;
                high = (high + low) % 65521;
            }
            Ok(())
        })?;
        Ok(format!("{text} #{:x}", high << 16 | low))
    }
}

/// Within so many units in the last place. For a complex number, that is of its magnitude.
fn are_near(ours: &[f64], theirs: &[f64], dtype: DType, units: f64) -> bool {
    let (epsilon, least) = match dtype.real() {
        DType::Float16 => (2f64.powi(-10), 2f64.powi(-24)),
        DType::Float32 => (f32::EPSILON.into(), 2f64.powi(-149)),
        _ => (f64::EPSILON, 5e-324),
    };
    let parts = 1 + usize::from(dtype.is_complex());
    ours.len() == theirs.len()
        && ours.chunks(parts).zip(theirs.chunks(parts)).all(|(ours, theirs)| {
            let magnitude = theirs.iter().filter(|part| part.is_finite()).fold(0f64, |sum, part| sum.hypot(*part));
            let octave = f64::from_bits(magnitude.to_bits() & f64::INFINITY.to_bits());
            let slack = units * (epsilon * if parts == 1 { octave } else { magnitude }).max(least);
            ours.iter().zip(theirs).all(|(a, b)| a == b || a.is_nan() && b.is_nan() || (a - b).abs() <= slack)
        })
}
