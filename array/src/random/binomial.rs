//! Binomial variates: inversion for a mean up to 30, and BTPE (Kachitvichyanukul and Schmeiser, 1988) above it.

use super::{Bits, Stream};

/// What can be worked out from the parameters alone, so that a fill does it once.
pub struct Binomial {
    trials: i64,
    /// The methods want a chance of at most a half, so above that they count the failures.
    counts_failures: bool,
    method: Method,
}

enum Method {
    Zero,
    Inversion(Inversion),
    Rejection(Envelope),
}

impl Binomial {
    pub fn new(stream: Stream, trials: i64, chance: f64) -> Self {
        let counts_failures = chance > 0.5;
        let p = if counts_failures { 1.0 - chance } else { chance };
        let method = if stream == Stream::Modern && (trials == 0 || chance == 0.0) {
            Method::Zero
        } else if p * trials as f64 > 30.0 {
            Method::Rejection(Envelope::new(trials, p))
        } else {
            Method::Inversion(Inversion::new(stream, trials, p))
        };
        Self { trials, counts_failures, method }
    }

    #[inline]
    pub fn draw(&self, bits: &impl Bits) -> i64 {
        let count = match &self.method {
            Method::Zero => 0,
            Method::Inversion(inversion) => inversion.draw(bits, self.trials),
            Method::Rejection(envelope) => envelope.draw(bits, self.trials),
        };
        if self.counts_failures { self.trials - count } else { count }
    }
}

struct Inversion {
    p: f64,
    chance_of_none: f64,
    /// A search that passes this count has been misled by rounding, and starts again.
    limit: i64,
}

impl Inversion {
    fn new(stream: Stream, trials: i64, p: f64) -> Self {
        let (n, q) = (trials as f64, 1.0 - p);
        let log_q = match stream {
            Stream::Legacy => q.ln(),
            Stream::Modern => (-p).ln_1p(),
        };
        let limit = n.min(n * p + 10.0 * (n * p * q + 1.0).sqrt()) as i64;
        Self { p, chance_of_none: (n * log_q).exp(), limit }
    }

    fn draw(&self, bits: &impl Bits, trials: i64) -> i64 {
        let q = 1.0 - self.p;
        loop {
            let (mut rest, mut mass) = (bits.next_f64(), self.chance_of_none);
            for count in 0..=self.limit.max(0) {
                if rest > mass {
                    rest -= mass;
                    mass = (trials - count) as f64 * self.p * mass / ((count + 1) as f64 * q);
                } else {
                    return count;
                }
            }
        }
    }
}

/// A triangle about the mode, a parallelogram on each of its sides, and two exponential tails.
struct Envelope {
    p: f64,
    variance: f64,
    mode: i64,
    left: f64,
    right: f64,
    parallelogram_height: f64,
    left_rate: f64,
    right_rate: f64,
    /// The running total of the four areas. The triangle's is also its half width.
    areas: [f64; 4],
}

impl Envelope {
    fn new(trials: i64, p: f64) -> Self {
        let (n, q) = (trials as f64, 1.0 - p);
        let (peak, variance) = (n * p + p, n * p * q);
        let mode = peak.floor();
        let radius = (2.195 * variance.sqrt() - 4.6 * q).floor() + 0.5;
        let (left, right) = (mode + 0.5 - radius, mode + 0.5 + radius);
        let height = 0.134 + 20.5 / (15.3 + mode);
        let rate = |slope: f64| slope * (1.0 + slope / 2.0);
        let (left_rate, right_rate) = (rate((peak - left) / (peak - left * p)), rate((right - peak) / (right * q)));
        let middle = radius * (1.0 + 2.0 * height);
        let with_left_tail = middle + height / left_rate;
        let areas = [radius, middle, with_left_tail, with_left_tail + height / right_rate];
        Self { p, variance, mode: mode as i64, left, right, parallelogram_height: height, left_rate, right_rate, areas }
    }

    fn draw(&self, bits: &impl Bits, trials: i64) -> i64 {
        let [radius, middle, with_left_tail, whole] = self.areas;
        let mode = self.mode as f64;
        loop {
            let (across, up) = (bits.next_f64() * whole, bits.next_f64());
            let (place, height) = if across <= radius {
                return (mode + 0.5 - radius * up + across).floor() as i64;
            } else if across <= middle {
                let place = self.left + (across - radius) / self.parallelogram_height;
                let height = up * self.parallelogram_height + 1.0 - (mode - place + 0.5).abs() / radius;
                if height > 1.0 {
                    continue;
                }
                (place, height)
            } else if across <= with_left_tail {
                (self.left + up.ln() / self.left_rate, up * (across - middle) * self.left_rate)
            } else {
                (self.right - up.ln() / self.right_rate, up * (across - with_left_tail) * self.right_rate)
            };
            let count = place.floor() as i64;
            if place.is_finite() && (0..=trials).contains(&count) && self.is_under_mass(trials, count, height) {
                return count;
            }
        }
    }

    /// Whether `height` is at most the chance of `count`, relative to that of the mode.
    fn is_under_mass(&self, trials: i64, count: i64, height: f64) -> bool {
        let &Self { p, variance, mode, .. } = self;
        let (q, distance) = (1.0 - p, (count - mode).abs());
        let k = distance as f64;
        if distance <= 20 || k >= variance / 2.0 - 1.0 {
            let odds = p / q;
            let scaled_odds = odds * (trials as u64 + 1) as f64;
            let ratio = |step: i64| scaled_odds / step as f64 - odds;
            let above = (mode + 1..=count).fold(1.0, |mass, step| mass * ratio(step));
            return height <= (count + 1..=mode).fold(above, |mass, step| mass / ratio(step));
        }

        let slack = k / variance * ((k * (k / 3.0 + 0.625) + 1.0 / 6.0) / variance + 0.5);
        // The square wraps as NumPy's does, which shows from about 10**18 trials.
        let estimate = (-distance).wrapping_mul(distance) as f64 / (2.0 * variance);
        let log_height = height.ln();
        if log_height < estimate - slack || log_height > estimate + slack {
            return log_height < estimate - slack;
        }

        let (n, m, y) = (trials as f64, mode as f64, count as f64);
        let (hits, mode_hits, misses, mode_misses) = (y + 1.0, m + 1.0, n - y + 1.0, n + 1.0 - m);
        let log_mass = (m + 0.5) * (mode_hits / hits).ln()
            + ((trials - mode) as f64 + 0.5) * (mode_misses / misses).ln()
            + (count - mode) as f64 * (misses * p / (hits * q)).ln();
        let corrections = [mode_hits, mode_misses, hits, misses].map(stirling_correction);
        // A height below zero has no logarithm, and is accepted.
        log_height.is_nan() || log_height <= corrections.iter().fold(log_mass, |sum, term| sum + term)
    }
}

/// The series has 13860. The stream depends on NumPy's 13680.
fn stirling_correction(x: f64) -> f64 {
    let square = x * x;
    (13680.0 - (462.0 - (132.0 - (99.0 - 140.0 / square) / square) / square) / square) / x / 166_320.0
}
