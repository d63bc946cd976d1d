//! The distributions whose draws are vectors. These lie along a last axis, after `size`.

use super::binomial::Binomial;
use super::fill::{Values, for_each_pair, read_trials, result_shape, to_real};
use super::rule::Rule;
use super::{Sampler, Stream};
use crate::error::bail;
use crate::{Array, Context, Element, Operand, Pace, Result, Scratch};

/// Kahan's sum.
pub(super) fn compensated_sum(terms: &[f64]) -> f64 {
    let Some((&first, rest)) = terms.split_first() else { return 0.0 };
    let add = |(sum, excess): (f64, f64), term: &f64| {
        let corrected = term - excess;
        (sum + corrected, sum + corrected - sum - corrected)
    };
    rest.iter().fold((first, 0.0), add).0
}

fn build_rows<T: Element>(
    cx: &mut dyn Context,
    size: &[usize],
    len: usize,
    mut draw: impl FnMut(&mut dyn Context, &mut Pace, &mut [T]) -> Result<()>,
) -> Result<Array> {
    let mut pace = Pace::default();
    Array::build(cx, &[size, &[len]].concat(), |cx, items| {
        items.chunks_exact_mut(len.max(1)).try_for_each(|row| draw(cx, &mut pace, row))
    })
}

pub fn dirichlet<S: Sampler>(cx: &mut dyn Context, sampler: &S, alpha: &Array, size: &[usize]) -> Result<Array> {
    match alpha.rank() {
        0 => bail!(Type, "alpha must be a sequence"),
        1 => {}
        rank => bail!(Value, "alpha must have 1 dimension, not {rank}"),
    }
    let alpha = Values::read(cx, Operand::Array(alpha), to_real)?.items;
    if alpha.iter().any(|&shape| S::STREAM.pick(shape <= 0.0, shape < 0.0)) {
        bail!(Value, "alpha {} 0", S::STREAM.pick("<=", "<"));
    }
    if S::STREAM == Stream::Modern && alpha.iter().all(|&shape| shape < 0.1) {
        return break_sticks(cx, sampler, &alpha, size);
    }
    build_rows(cx, size, alpha.len(), |cx, pace, row| {
        let mut total = 0.0;
        for (part, &shape) in row.iter_mut().zip(&*alpha) {
            *part = sampler.standard_gamma(shape);
            total += *part;
            pace.advance(cx, 1)?;
        }
        row.iter_mut().for_each(|part: &mut f64| *part *= 1.0 / total);
        Ok(())
    })
}

/// Gamma variates of small shapes can all underflow, so each part takes a beta-distributed share of what is left.
fn break_sticks(cx: &mut dyn Context, sampler: &impl Sampler, alpha: &[f64], size: &[usize]) -> Result<Array> {
    let mut tails = Scratch::new(cx, alpha.len() + 1, 0.0)?;
    (0..alpha.len()).rev().for_each(|index| tails[index] = tails[index + 1] + alpha[index]);
    build_rows(cx, size, alpha.len(), |cx, pace, row| {
        let (mut left, last) = (f64::from(tails[0] > 0.0), row.len() - 1);
        for index in (0..last).take_while(|&index| tails[index] > 0.0) {
            let share = sampler.beta(alpha[index], tails[index + 1]);
            row[index] = left * share;
            left *= 1.0 - share;
            pace.advance(cx, 1)?;
        }
        row[last] = left;
        pace.advance(cx, 1)
    })
}

/// A `Generator` broadcasts `trials` with all but the last axis of `chances`.
pub fn multinomial<S: Sampler>(
    cx: &mut dyn Context,
    sampler: &S,
    trials: Operand,
    chances: &Array,
    size: Option<&[usize]>,
) -> Result<Array> {
    let (&len, outer) = match (S::STREAM, chances.shape().split_last()) {
        (Stream::Legacy, None) => bail!(Type, "pvals must be a 1-d sequence"),
        (Stream::Legacy, Some((_, [_, ..]))) => bail!(Value, "pvals must have 1 dimension, not {}", chances.rank()),
        (Stream::Modern, None | Some((0, _))) => {
            bail!(Value, "pvals must have at least 1 dimension and the last dimension of pvals must be greater than 0.")
        }
        (_, Some(split)) => split,
    };
    let chances = Values::read(cx, Operand::Array(chances), to_real)?.items;
    chances.iter().try_for_each(|&chance| Rule::Chance.check("pvals", chance, true))?;
    if chances.chunks(len.max(1)).any(|row| compensated_sum(&row[..len - 1]) > 1.0 + 1e-12) {
        bail!(Value, "sum(pvals[{}:-1]) > 1.0", if outer.is_empty() { "" } else { "...," });
    }
    let trials = read_trials(cx, trials)?;
    if S::STREAM == Stream::Legacy && !trials.shape.is_empty() {
        bail!(Type, "an integer is required");
    }
    let shapes = [&trials.shape[..], outer];
    let shape = result_shape(size, shapes)?;
    Array::build(cx, &[&shape[..], &[len]].concat(), |cx, items: &mut [i64]| {
        if len == 0 {
            return Ok(());
        }
        let (mut rows, mut pace) = (items.chunks_exact_mut(len), Pace::default());
        for_each_pair(cx, &shape, shapes, &mut |cx, which_trials, which_chances| {
            let row = rows.next().expect("there is a row for each place");
            let (mut trials_left, mut chance_left) = (trials.items[which_trials], 1.0);
            for (count, chance) in row[..len - 1].iter_mut().zip(&chances[which_chances * len..]) {
                // The legacy multinomial was never frozen, and uses the modern binomial.
                *count = Binomial::new(Stream::Modern, trials_left, chance / chance_left).draw(sampler.bits());
                trials_left -= *count;
                chance_left -= chance;
                pace.advance(cx, 1)?;
            }
            row[len - 1] = trials_left;
            Ok(())
        })
    })
}

/// Each draw is `mean + factor @ normals`. `factorise` is given the covariance, once its shape is known to be right,
/// and returns a factor for which `factor @ factor.T` is that. The method and the check that it exists are its
/// business.
pub fn multivariate_normal(
    cx: &mut dyn Context,
    sampler: &impl Sampler,
    mean: &Array,
    covariance: &Array,
    size: &[usize],
    factorise: &dyn Fn(&mut dyn Context, &Array) -> Result<Array>,
) -> Result<Array> {
    let len = match (mean.shape(), covariance.shape()) {
        _ if mean.dtype().is_complex() || covariance.dtype().is_complex() => {
            bail!(Type, "mean and cov must not be complex")
        }
        ([] | [_, _, ..], _) => bail!(Value, "mean must be 1 dimensional"),
        (&[len], &[rows, columns]) if rows == columns && rows == len => len,
        (_, [rows, columns]) if rows == columns => bail!(Value, "mean and cov must have same length"),
        _ => bail!(Value, "cov must be 2 dimensional and square"),
    };
    let factor = factorise(cx, covariance)?;
    assert_eq!(factor.shape(), covariance.shape(), "a factor has the shape of its matrix");
    let factor = Values::read(cx, Operand::Array(&factor), to_real)?.items;
    let (mean, mut normals) = (Values::read(cx, Operand::Array(mean), to_real)?.items, Scratch::new(cx, len, 0.0)?);
    build_rows(cx, size, len, |cx, pace, row| {
        normals.fill_with(|| sampler.standard_normal());
        for ((item, weights), centre) in row.iter_mut().zip(factor.chunks_exact(len)).zip(&*mean) {
            *item = weights.iter().zip(&*normals).map(|(weight, normal)| weight * normal).sum::<f64>() + centre;
            pace.advance(cx, len)?;
        }
        Ok(())
    })
}
