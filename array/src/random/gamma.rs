//! Gamma variates of unit scale, and the beta variates that are not a ratio of them.

use super::Bits;

macro_rules! gamma {
    ($name:ident: $float:ty, $next_float:ident) => {
        /// Marsaglia and Tsang's method (2000) above a shape of one, and rejection from a power law below it.
        #[inline]
        pub fn $name(
            bits: &impl Bits,
            shape: $float,
            normal: impl Fn() -> $float,
            exponential: impl Fn() -> $float,
        ) -> $float {
            if shape == 0.0 {
                return 0.0;
            } else if shape == 1.0 {
                return exponential();
            } else if shape < 1.0 {
                loop {
                    let (uniform, allowance) = (bits.$next_float(), exponential());
                    let (base, credit) = if uniform <= 1.0 - shape {
                        (uniform, 0.0)
                    } else {
                        let excess = -((1.0 - uniform) / shape).ln();
                        (1.0 - shape + shape * excess, excess)
                    };
                    let candidate = base.powf(1.0 / shape);
                    if candidate <= allowance + credit {
                        return candidate;
                    }
                }
            }
            let centre = shape - 1.0 / 3.0;
            let spread = 1.0 / (9.0 * centre).sqrt();
            loop {
                let deviate = normal();
                let root = 1.0 + spread * deviate;
                if root <= 0.0 {
                    continue;
                }
                let (cube, square, uniform) = (root * root * root, deviate * deviate, bits.$next_float());
                if uniform < 1.0 - 0.0331 * square * square
                    || uniform.ln() < 0.5 * square + centre * (1.0 - cube + cube.ln())
                {
                    return centre * cube;
                }
            }
        }
    };
}

gamma!(double: f64, next_f64);
gamma!(single: f32, next_f32);

/// An accepted point of Jöhnk's method (1964) for shapes up to one. The beta variate is the first power's share of the
/// two.
pub struct Johnk {
    pub uniforms: [f64; 2],
    pub powers: [f64; 2],
}

impl Johnk {
    pub fn draw(bits: &impl Bits, a: f64, b: f64) -> Self {
        loop {
            let uniforms = [bits.next_f64(), bits.next_f64()];
            let powers = [uniforms[0].powf(1.0 / a), uniforms[1].powf(1.0 / b)];
            if powers[0] + powers[1] <= 1.0 && uniforms != [0.0; 2] {
                return Self { uniforms, powers };
            }
        }
    }

    pub fn share(&self) -> f64 {
        self.powers[0] / (self.powers[0] + self.powers[1])
    }

    /// The logarithms of the powers, for when those underflow.
    pub fn logarithms(&self, a: f64, b: f64) -> (f64, f64) {
        (self.uniforms[0].ln() / a, self.uniforms[1].ln() / b)
    }
}
