//! The gamma function and its logarithm, by the Lanczos approximation that CPython prefers to the platform's.
//!
//! Both give NaN at a pole, which `math` reports as a domain error.

use std::f64::consts::PI;

/// Lanczos's parameter and the two polynomials of his sum, lowest power first, for 13 terms and 53 bits.
const G: f64 = 6.024_680_040_776_73;
const NUMERATOR: [f64; 13] = [
    23531376880.41076,
    42919803642.6491,
    35711959237.35567,
    17921034426.03721,
    6039542586.352028,
    1439720407.3117216,
    248874557.86205417,
    31426415.585400194,
    2876370.6289353725,
    186056.26539522348,
    8071.672002365816,
    210.82427775157936,
    2.5066282746310002,
];
const DENOMINATOR: [f64; 13] = [
    0.0,
    39916800.0,
    120543840.0,
    150917976.0,
    105258076.0,
    45995730.0,
    13339535.0,
    2637558.0,
    357423.0,
    32670.0,
    1925.0,
    66.0,
    1.0,
];

/// Below this, the function is `1 / x` to the last bit.
const TINY: f64 = 1e-20;
/// Up to here, the factorials are exact floats.
const LAST_EXACT: f64 = 23.0;

fn lanczos_sum(x: f64) -> f64 {
    // For a large argument, Horner's rule in `1 / x` avoids overflow.
    let evaluate = |polynomial: [f64; 13]| {
        if x < 5.0 {
            polynomial.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient)
        } else {
            polynomial.iter().fold(0.0, |sum, coefficient| sum / x + coefficient)
        }
    };
    evaluate(NUMERATOR) / evaluate(DENOMINATOR)
}

/// `sin(pi * x)` for a positive `x`, reduced exactly to the nearest quarter turn.
fn sin_pi(x: f64) -> f64 {
    let turn = x % 2.0;
    match (2.0 * turn).round() as u8 {
        0 => (PI * turn).sin(),
        1 => (PI * (turn - 0.5)).cos(),
        2 => (PI * (1.0 - turn)).sin(),
        3 => -(PI * (turn - 1.5)).cos(),
        _ => (PI * (turn - 2.0)).sin(),
    }
}

pub extern "C" fn gamma(x: f64) -> f64 {
    let (size, is_whole) = (x.abs(), x == x.floor());
    if x.is_nan() || is_whole && x <= 0.0 {
        return f64::NAN;
    }
    if is_whole && x <= LAST_EXACT {
        return (1..x as u8).map(f64::from).product();
    }
    if size < TINY {
        return 1.0 / x;
    }
    if size > 200.0 {
        return if x < 0.0 { 0.0f64.copysign(-sin_pi(size)) } else { f64::INFINITY };
    }
    // The rounding error of `base` would be magnified by the power, so it is measured and corrected for.
    let base = size + (G - 0.5);
    let error = if size > G - 0.5 { base - size - (G - 0.5) } else { base - (G - 0.5) - size };
    let correction = error * G / base;
    // A large power is applied in two halves, since it would overflow by itself.
    let powers = if size < 140.0 { [base.powf(size - 0.5), 1.0] } else { [base.powf(size / 2.0 - 0.25); 2] };
    if x < 0.0 {
        let scale = -PI / sin_pi(size) / size * base.exp() / lanczos_sum(size);
        (scale - correction * scale) / powers[0] / powers[1]
    } else {
        let scale = lanczos_sum(size) / base.exp();
        (scale + correction * scale) * powers[0] * powers[1]
    }
}

pub extern "C" fn log_gamma(x: f64) -> f64 {
    const LOG_PI: f64 = 1.144_729_885_849_400_2;
    let size = x.abs();
    if !x.is_finite() {
        return size;
    }
    if x == x.floor() && x <= 2.0 {
        return if x <= 0.0 { f64::NAN } else { 0.0 };
    }
    if size < TINY {
        return -size.ln();
    }
    let of_size = lanczos_sum(size).ln() - G + (size - 0.5) * ((size + G - 0.5).ln() - 1.0);
    if x < 0.0 { LOG_PI - sin_pi(size).abs().ln() - size.ln() - of_size } else { of_size }
}
