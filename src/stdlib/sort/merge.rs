//! An adaptive, stable merge sort: natural runs, binary insertion, the powersort merge order and galloping.
//!
//! Invariants:
//! - It asks the same questions in the same order as CPython 3.11, so an inconsistent order (a NaN, a faulty `__lt__`)
//!   gives the same arrangement, and a failing comparison names the same operands.
//! - Whatever the answers are, and even after an error, the slice holds a permutation of what it held.

use std::ops::Range;

/// A shorter slice is one run, and is sorted by insertion alone.
const MAX_MIN_RUN: usize = 64;
/// Galloping pays once one run supplies this many items in a row.
const GALLOP_STREAK: usize = 7;

pub fn sort<T: Copy, E>(items: &mut [T], less: impl FnMut(T, T) -> Result<bool, E>) -> Result<(), E> {
    Sorter { less, spare: Vec::new(), patience: GALLOP_STREAK }.sort(items)
}

struct Sorter<T, Less> {
    less: Less,
    /// A copy of the two runs that are being merged.
    spare: Vec<T>,
    /// The streak that starts galloping. It falls while galloping pays and rises when it does not.
    patience: usize,
}

struct Run {
    range: Range<usize>,
    /// The depth, in a perfectly balanced merge tree, of the boundary that follows the run.
    power: u32,
}

impl<T: Copy, E, Less: FnMut(T, T) -> Result<bool, E>> Sorter<T, Less> {
    fn sort(&mut self, items: &mut [T]) -> Result<(), E> {
        let (len, mut runs, mut start) = (items.len(), Vec::<Run>::new(), 0);
        let min_run = min_run(len);
        while start < len {
            let range = start..start + self.make_run(&mut items[start..], min_run)?;
            if range.len() == len {
                break;
            }
            if let Some(last) = runs.last() {
                let power = boundary_power(&last.range, &range, len);
                while let Some(first) = runs.len().checked_sub(2).filter(|&first| runs[first].power > power) {
                    self.merge_at(items, &mut runs, first)?;
                }
                runs.last_mut().expect("merging leaves a run").power = power;
            }
            start = range.end;
            runs.push(Run { range, power: 0 });
        }
        while let Some(first) = runs.len().checked_sub(2) {
            let prefers_earlier = first > 0 && runs[first - 1].range.len() < runs[first + 1].range.len();
            self.merge_at(items, &mut runs, first - usize::from(prefers_earlier))?;
        }
        Ok(())
    }

    /// Sorts a prefix of at least `wanted` items, if there are that many, and returns its length.
    fn make_run(&mut self, items: &mut [T], wanted: usize) -> Result<usize, E> {
        let [first, second, ..] = *items else { return Ok(items.len()) };
        let (descends, mut len) = ((self.less)(second, first)?, 2);
        while len < items.len() && (self.less)(items[len], items[len - 1])? == descends {
            len += 1;
        }
        // The descent is strict, so reversing it keeps equal items in order.
        if descends {
            items[..len].reverse();
        }
        while len < wanted.min(items.len()) {
            let next = items[len];
            let place = bisect(0..len, |index| Ok(!(self.less)(next, items[index])?))?;
            items.copy_within(place..len, place + 1);
            items[place] = next;
            len += 1;
        }
        Ok(len)
    }

    fn merge_at(&mut self, items: &mut [T], runs: &mut Vec<Run>, first: usize) -> Result<(), E> {
        let (left, right) = (runs[first].range.clone(), runs.remove(first + 1).range);
        runs[first].range.end = right.end;

        // The start of the left run and the end of the right one may be in place already.
        let (left_last, right_first) = (items[left.end - 1], items[right.start]);
        let start = left.start + gallop(&items[left], false, |item| Ok(!(self.less)(right_first, item)?))?;
        if start == right.start {
            return Ok(());
        }
        let right_len = gallop(&items[right.clone()], true, |item| (self.less)(item, left_last))?;
        if right_len == 0 {
            return Ok(());
        }

        let out = &mut items[start..right.start + right_len];
        let mut spare = std::mem::take(&mut self.spare);
        spare.clear();
        spare.extend_from_slice(out);
        let (left, right) = spare.split_at(right.start - start);
        let mut merge = Merge { runs: [left, right], out, backwards: left.len() > right.len() };
        let result = self.interleave(&mut merge);
        merge.finish();
        self.spare = spare;
        result
    }

    fn interleave(&mut self, merge: &mut Merge<T>) -> Result<(), E> {
        let (leading, trailing) = (merge.leading(), 1 - merge.leading());
        if !merge.take(leading, 1) {
            return Ok(());
        }
        loop {
            let (mut winner, mut streak) = (leading, 0);
            while streak < self.patience {
                let side = if (self.less)(merge.peek(RIGHT), merge.peek(LEFT))? { leading } else { trailing };
                (winner, streak) = (side, if side == winner { streak + 1 } else { 1 });
                if !merge.take(side, 1) {
                    return Ok(());
                }
            }
            self.patience += 1;
            let mut pays = true;
            while std::mem::take(&mut pays) {
                self.patience = (self.patience - 1).max(1);
                for side in [LEFT, RIGHT] {
                    let count = self.streak_of(merge, side)?;
                    pays |= count >= GALLOP_STREAK;
                    if !(merge.take(side, count) && merge.take(1 - side, 1)) {
                        return Ok(());
                    }
                }
            }
            self.patience += 1;
        }
    }

    /// How many items of one run come out before the next item of the other.
    fn streak_of(&mut self, merge: &Merge<T>, side: usize) -> Result<usize, E> {
        let (run, rival) = (merge.runs[side], merge.peek(1 - side));
        let before = gallop(run, merge.backwards, |item| match side {
            LEFT => Ok(!(self.less)(rival, item)?),
            _ => (self.less)(item, rival),
        })?;
        Ok(if merge.backwards { run.len() - before } else { before })
    }
}

const LEFT: usize = 0;
const RIGHT: usize = 1;

/// What remains of two runs, and the room that they will fill. It is filled from the end where the shorter run lay.
struct Merge<'a, T> {
    runs: [&'a [T]; 2],
    out: &'a mut [T],
    backwards: bool,
}

impl<T: Copy> Merge<'_, T> {
    /// The run that is known to supply the first item to come out. The other supplies the last.
    fn leading(&self) -> usize {
        if self.backwards { LEFT } else { RIGHT }
    }

    #[inline(always)]
    fn peek(&self, side: usize) -> T {
        let run = self.runs[side];
        run[if self.backwards { run.len() - 1 } else { 0 }]
    }

    /// Moves items out, and returns whether the order of the rest is still open.
    #[inline(always)]
    fn take(&mut self, side: usize, count: usize) -> bool {
        let (run, out) = (self.runs[side], std::mem::take(&mut self.out));
        let (taken, filled);
        if self.backwards {
            (self.runs[side], taken) = run.split_at(run.len() - count);
            (self.out, filled) = out.split_at_mut(out.len() - count);
        } else {
            (taken, self.runs[side]) = run.split_at(count);
            (filled, self.out) = out.split_at_mut(count);
        }
        filled.copy_from_slice(taken);
        !self.runs[self.leading()].is_empty() && self.runs[1 - self.leading()].len() > 1
    }

    fn finish(mut self) {
        for side in [self.leading(), 1 - self.leading()] {
            self.take(side, self.runs[side].len());
        }
    }
}

/// A run length that divides `len` into a power of two of runs, or slightly fewer.
fn min_run(len: usize) -> usize {
    let excess_bits = (len / MAX_MIN_RUN).checked_ilog2().map_or(0, |log| log + 1);
    len.div_ceil(1 << excess_bits)
}

/// The first binary place at which the midpoints of two neighbouring runs differ, as fractions of `len`.
fn boundary_power(left: &Range<usize>, right: &Range<usize>, len: usize) -> u32 {
    let midpoint = |run: &Range<usize>| ((((run.start + run.end) as u128) << 63) / len as u128) as u64;
    (midpoint(left) ^ midpoint(right)).leading_zeros()
}

/// The first index in `range` that is not before the place sought.
#[inline]
pub fn bisect<E>(mut range: Range<usize>, mut is_before: impl FnMut(usize) -> Result<bool, E>) -> Result<usize, E> {
    while !range.is_empty() {
        let middle = range.start + range.len() / 2;
        range = if is_before(middle)? { middle + 1..range.end } else { range.start..middle };
    }
    Ok(range.start)
}

/// How many items are before the place sought, found with strides that double from one end.
fn gallop<T: Copy, E>(run: &[T], from_end: bool, mut is_before: impl FnMut(T) -> Result<bool, E>) -> Result<usize, E> {
    let len = run.len();
    let (mut passed, mut distance) = (0, 0);
    while distance < len && is_before(run[if from_end { len - 1 - distance } else { distance }])? != from_end {
        (passed, distance) = (distance + 1, distance * 2 + 1);
    }
    let distance = distance.min(len);
    bisect(if from_end { len - distance..len - passed } else { passed..distance }, |index| is_before(run[index]))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::sort;

    /// Ascending stretches of varied lengths, so that galloping has its turn.
    fn stretches() -> impl Strategy<Value = Vec<(u16, usize)>> {
        let keys = |stretches: Vec<(u16, u16)>| stretches.into_iter().flat_map(|(start, len)| start..start + len);
        prop::collection::vec((0..300u16, 1..60u16), 0..30).prop_map(move |spec| keys(spec).zip(0..).collect())
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn agrees_with_a_stable_sort(mut items in stretches()) {
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            prop_assert_eq!(sort(&mut items, |a, b| Ok::<_, ()>(a.0 < b.0)), Ok(()));
            prop_assert_eq!(items, expected);
        }

        #[test]
        fn loses_nothing_to_arbitrary_answers_or_an_error(
            mut items in stretches(),
            answers in prop::collection::vec(any::<bool>(), 1..50),
            limit in 0..8000usize,
        ) {
            let (before, mut answers) = (items.clone(), answers.into_iter().cycle().take(limit));
            let _ = sort(&mut items, |_, _| answers.next().ok_or(()));
            items.sort_by_key(|item| item.1);
            prop_assert_eq!(items, before);
        }
    }
}
