//! `choice`, with and without replacement and weights.

use super::fill::{Target, Values, to_real};
use super::integers::Bounded;
use super::shuffle::{count_up, shuffle_slice};
use super::vectors::compensated_sum;
use super::{Sampler, Stream};
use crate::error::bail;
use crate::shape::checked_size;
use crate::{Array, Context, DType, Operand, Order, Pace, Result, Scratch};

/// A call of `choice`.
#[derive(Clone, Copy, Debug)]
pub struct Choice<'a> {
    /// How many there are to choose from. A negative `a` counts as none.
    pub population: usize,
    /// Whether `a` was a sequence, not an integer. Only an error shows it.
    pub of_sequence: bool,
    pub replace: bool,
    /// `p`
    pub weights: Option<&'a Array>,
    /// `Generator`'s keyword, which is true by default.
    pub shuffle: bool,
}

impl Choice<'_> {
    /// The places of the chosen items, for `take`.
    pub fn indices<S: Sampler>(self, cx: &mut dyn Context, sampler: &S, shape: &[usize]) -> Result<Array> {
        let (stream, population, count) = (S::STREAM, self.population, checked_size(shape, DType::Int64)?);
        if population == 0 && count > 0 {
            let problem = match self.of_sequence {
                true => stream.pick("'a' cannot be empty", "a cannot be empty"),
                false => stream.pick("a must be greater than 0", "a must be a positive integer"),
            };
            bail!(Value, "{problem} unless no samples are taken");
        }
        let Ok(last) = i64::try_from(population.saturating_sub(1)) else {
            bail!(Value, "high is out of bounds for int64");
        };
        let weights = self.weights.map(|weights| read_weights(cx, stream, weights, population)).transpose()?;
        if self.replace {
            let array = Array::zeros(cx, DType::Int64, shape, Order::C)?;
            let target = Target::new(&array)?;
            match weights {
                Some(mut weights) => {
                    accumulate(&mut weights);
                    target.fill(cx, || search(&weights, sampler.random()) as i64)?;
                }
                None => target.fill(cx, || sampler.integer(0, last))?,
            }
            return Ok(array);
        }
        if count > population {
            let keyword = stream.pick("'replace=False'", "replace is False");
            bail!(Value, "Cannot take a larger sample than population when {keyword}");
        }
        Array::build(cx, shape, |cx, chosen| match weights {
            Some(mut weights) => distinct_by_weight(cx, sampler, &mut weights, chosen),
            None if stream == Stream::Legacy => {
                let mut all = Scratch::new(cx, population, 0)?;
                count_up(cx, &mut all)?;
                shuffle_slice(cx, sampler, &mut all)?;
                chosen.copy_from_slice(&all[..count]);
                Ok(())
            }
            None if population > 10_000 && count > population / if self.shuffle { 50 } else { 20 } => {
                let mut all = Scratch::new(cx, population, 0)?;
                count_up(cx, &mut all)?;
                shuffle_tail(cx, sampler, &mut all, count)?;
                chosen.copy_from_slice(&all[population - count..]);
                Ok(())
            }
            None => {
                distinct_by_floyd(cx, sampler, population, chosen)?;
                shuffle_tail(cx, sampler, chosen, if self.shuffle { count } else { 0 })
            }
        })
    }
}

fn read_weights(cx: &mut dyn Context, stream: Stream, weights: &Array, population: usize) -> Result<Scratch<f64>> {
    let (quote, probabilities) = stream.pick(("'", "probabilities"), ("", "Probabilities"));
    match *weights.shape() {
        [] => bail!(Type, "{quote}p{quote} must be a sequence"),
        [len] if len == population => {}
        [_] => bail!(Value, "{quote}a{quote} and {quote}p{quote} must have same size"),
        _ => bail!(Value, "{quote}p{quote} must be 1-dimensional"),
    }
    // The square root of the dtype's epsilon.
    let tolerance = match weights.dtype() {
        DType::Float16 => 1.0 / 32.0,
        DType::Float32 => f32::EPSILON.sqrt().into(),
        _ => f64::EPSILON.sqrt(),
    };
    let weights = Values::read(cx, Operand::Array(weights), to_real)?.items;
    let total = compensated_sum(&weights);
    if total.is_nan() {
        bail!(Value, "{probabilities} contain NaN");
    } else if weights.iter().any(|&weight| weight < 0.0) {
        bail!(Value, "{probabilities} are not non-negative");
    } else if (total - 1.0).abs() > tolerance {
        let more = stream.pick("", ". See Notes section of docstring for more information.");
        bail!(Value, "{probabilities} do not sum to 1{more}");
    }
    Ok(weights)
}

/// Turns weights into running totals that end at exactly one.
fn accumulate(weights: &mut [f64]) {
    let mut total = 0.0;
    for weight in weights.iter_mut() {
        total += *weight;
        *weight = total;
    }
    weights.iter_mut().for_each(|running| *running /= total);
}

#[inline]
fn search(totals: &[f64], uniform: f64) -> usize {
    totals.partition_point(|&total| total <= uniform)
}

/// Each round draws once for every place that is left, and then takes the chosen out of the running.
fn distinct_by_weight(
    cx: &mut dyn Context,
    sampler: &impl Sampler,
    weights: &mut [f64],
    chosen: &mut [i64],
) -> Result<()> {
    if weights.iter().filter(|&&weight| weight > 0.0).count() < chosen.len() {
        bail!(Value, "Fewer non-zero entries in p than size");
    }
    let (mut totals, mut found, mut pace) = (Scratch::new(cx, weights.len(), 0.0)?, 0, Pace::default());
    while found < chosen.len() {
        totals.copy_from_slice(weights);
        accumulate(&mut totals);
        pace.advance(cx, totals.len())?;
        let draws = chosen.len() - found;
        for _ in 0..draws {
            let index = search(&totals, sampler.random());
            if std::mem::take(&mut weights[index]) > 0.0 {
                chosen[found] = index as i64;
                found += 1;
            }
            pace.advance(cx, 1)?;
        }
    }
    Ok(())
}

/// Floyd's sampling, whose time and memory do not depend on the population.
fn distinct_by_floyd(
    cx: &mut dyn Context,
    sampler: &impl Sampler,
    population: usize,
    chosen: &mut [i64],
) -> Result<()> {
    const FREE: i64 = -1;
    // An open-addressed set in memory that the context counts. The draws are uniform, so they are their own hashes.
    let mut slots = Scratch::new(cx, (2 * chosen.len()).next_power_of_two(), FREE)?;
    let (mask, mut pace) = (slots.len() - 1, Pace::default());
    let mut insert = |value: i64| {
        let mut slot = value as usize & mask;
        while slots[slot] != FREE && slots[slot] != value {
            slot = (slot + 1) & mask;
        }
        std::mem::replace(&mut slots[slot], value) == FREE
    };
    let first = population - chosen.len();
    chosen.iter_mut().zip(first..population).try_for_each(|(place, newest)| {
        *place = sampler.integer(0, newest as i64);
        if !insert(*place) {
            *place = newest as i64;
            insert(*place);
        }
        pace.advance(cx, 1)
    })
}

/// Makes the last `count` items a random sample of all. Unlike `shuffle`, it draws by Lemire's method.
fn shuffle_tail(cx: &mut dyn Context, sampler: &impl Sampler, items: &mut [i64], count: usize) -> Result<()> {
    let (mut bounded, mut pace) = (Bounded::new(sampler.bits(), Stream::Modern), Pace::default());
    (items.len() - count..items.len()).rev().try_for_each(|place| {
        items.swap(place, bounded.draw(64, place as u64) as usize);
        pace.advance(cx, 1)
    })
}
