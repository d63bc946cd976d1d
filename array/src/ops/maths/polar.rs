//! The angle and the length of a vector, and the other inverse circular functions.

use super::Attempt;
use super::pair::{Pair, ROUNDER, at_most, flipped, fma, polynomial};
use super::tables::{ARC_LOWS, ARCS, ASIN, ATAN, PI, SIXTH};

/// Between these, squares and ratios keep the low parts of their pairs.
const SMALL: f64 = 1e-135;
const LARGE: f64 = 1e135;

/// The lesser and the greater magnitude, and whether they are ordinary.
#[inline(always)]
fn sides(x: f64, y: f64) -> (f64, f64, bool) {
    let (x, y) = (x.abs(), y.abs());
    let (short, long) = (at_most(x, y), if y > x { y } else { x });
    (short, long, (x < LARGE) & (y < LARGE) & (long > SMALL))
}

/// `atan(short / long)`, as the angle of the nearest slope in sixteenths and what remains after turning back by it.
#[inline(always)]
fn octant_angle(short: f64, long: f64) -> Pair {
    let sixteenths = at_most(short / long, 15.0 / 16.0) + ROUNDER / 16.0;
    let (slope, index) = (sixteenths - ROUNDER / 16.0, sixteenths.to_bits() as usize % 16);
    let r = Pair::exactly(fma(-slope, long, short)).over(Pair::product_plus(slope, short, long));
    let square = r.high * r.high;
    let rest = fma(square * r.high, polynomial(square, &ATAN), r.low);
    Pair { high: ARCS[index], low: ARC_LOWS[index] }.plus_lesser(Pair { low: rest, ..r })
}

/// `half_turns * pi + times * angle`, where the first term is zero or the larger, and both products are exact.
#[inline(always)]
fn turned(half_turns: f64, times: f64, angle: Pair) -> f64 {
    let high = fma(times, angle.high, half_turns * PI.high);
    let low = fma(half_turns, PI.low, fma(times, angle.high, fma(half_turns, PI.high, -high)));
    high + fma(times, angle.low, low)
}

#[inline(always)]
pub fn atan(x: f64) -> Attempt {
    let (short, long, ordinary) = sides(x, 1.0);
    let steep = x.abs() > 1.0;
    let angle = turned(if steep { 0.5 } else { 0.0 }, (1.0f64).copysign(1.0 - x.abs()), octant_angle(short, long));
    (angle.copysign(x), ordinary)
}

#[inline(always)]
pub fn atan2(y: f64, x: f64) -> Attempt {
    let (short, long, ordinary) = sides(x, y);
    // A steep angle is measured from the vertical, and any other from the nearer horizontal.
    let (side, flat) = (1f64.copysign(x), 1f64.copysign(x.abs() - y.abs()));
    let half_turns = fma(-0.25 * side, 1.0 + flat, 0.5);
    let angle = turned(half_turns, flipped(side, flat.to_bits()), octant_angle(short, long));
    (angle.copysign(y), ordinary & ((short > SMALL) | (short == 0.0)))
}

#[inline(always)]
pub fn hypot(x: f64, y: f64) -> Attempt {
    let (short, long, ordinary) = sides(x, y);
    (Pair::product(long, long).plus_lesser(Pair::product(short, short)).sqrt().rounded(), ordinary)
}

/// `asin(x)` up to a half, and `acos(x) / 2` beyond, which is `asin(sqrt((1 - x) / 2))`. Also gives 1 or 0 for which.
#[inline(always)]
fn small_arcsine(x: f64) -> (Pair, f64) {
    let near = 0.5 + 0.5f64.copysign(0.5 - x);
    let square = at_most(x * x, fma(x, -0.5, 0.5));
    let root = Pair::exactly(square).sqrt();
    let (r, r_low, square_low) =
        (at_most(x, fma(near, 1.0, root.high)), root.low - near * root.low, fma(x, x, -square));
    let cube = Pair::product(r, square);
    let cube_low = fma(near * r, square_low, cube.low);
    let factor = Pair::product_plus(square, polynomial(square, &ASIN), SIXTH.high).nudged(SIXTH.low);
    let sum = Pair::product_plus(cube.high, factor.high, r);
    // The last term has a rough slope of the arcsine.
    let low = fma(cube.high, factor.low, fma(cube_low, factor.high, r_low * fma(square, 0.6, 1.0)));
    (sum.nudged(low), near)
}

#[inline(always)]
pub fn asin(x: f64) -> Attempt {
    let (angle, near) = small_arcsine(x.abs());
    (turned(fma(near, -0.5, 0.5), fma(near, 3.0, -2.0), angle).copysign(x), x.abs() <= 1.0)
}

#[inline(always)]
pub fn acos(x: f64) -> Attempt {
    let ((angle, near), side) = (small_arcsine(x.abs()), 1f64.copysign(x));
    (turned(fma(0.5 * side, near - 1.0, 0.5), side * fma(near, -3.0, 2.0), angle), x.abs() <= 1.0)
}
