//! Whether two arrays have a byte in common.

use crate::shape::extent;
use crate::{Array, Context, Pace, Result};

/// A stride, and the most times that it may be taken.
type Term = (u128, u128);

fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// Whether the terms, largest first, can come to exactly `distance`.
fn reaches(cx: &mut dyn Context, pace: &mut Pace, terms: &[Term], distance: u128) -> Result<bool> {
    let Some((&(stride, most), rest)) = terms.split_first() else { return Ok(distance == 0) };
    pace.advance(cx, 16)?;
    if !distance.is_multiple_of(rest.iter().fold(stride, |divisor, term| gcd(divisor, term.0))) {
        return Ok(false);
    }
    let left_to_rest: u128 = rest.iter().map(|(stride, most)| stride * most).sum();
    for times in distance.saturating_sub(left_to_rest).div_ceil(stride)..=most.min(distance / stride) {
        if reaches(cx, pace, rest, distance - times * stride)? {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Array {
    /// `shares_memory`. Steps up from this array's lowest byte and down from the other's highest must be able to meet.
    pub fn shares_memory(&self, cx: &mut dyn Context, other: &Array) -> Result<bool> {
        if !self.may_overlap(other) {
            return Ok(false);
        }
        let reach = |array: &Array| extent(array.shape(), array.strides(), array.dtype().size()).unwrap_or((0, 0));
        let lowest = self.readable()?.addr().wrapping_add_signed(reach(self).0);
        let highest = other.readable()?.addr().wrapping_add_signed(reach(other).1 - 1);
        let mut terms: Vec<Term> = Vec::new();
        for array in [self, other] {
            let axes = array.strides().iter().zip(array.shape()).map(|(stride, &len)| (stride.unsigned_abs(), len));
            let moving = axes.chain([(1, array.dtype().size())]).filter(|&(stride, len)| stride > 0 && len > 1);
            terms.extend(moving.map(|(stride, len)| (stride as u128, len as u128 - 1)));
        }
        terms.sort_unstable_by(|a, b| b.cmp(a));
        terms.dedup_by(|later, kept| {
            kept.1 += if later.0 == kept.0 { later.1 } else { 0 };
            later.0 == kept.0
        });
        reaches(cx, &mut Pace::default(), &terms, (highest - lowest) as u128)
    }
}
