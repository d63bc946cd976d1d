//! The library functions that bodies call. Each is pure and works in 64 bits: narrower types convert, and round once.

use std::f64::consts::{LN_2, LOG2_E, LOG10_E};

use super::maths::{self, Block};
use crate::{Complex, F16};

type C = Complex<f64>;

/// A routine's machine code, by its signature.
#[derive(Clone, Copy, Debug)]
pub enum Code {
    Real(extern "C" fn(f64) -> f64),
    Real2(extern "C" fn(f64, f64) -> f64),
    Int2(extern "C" fn(u64, u64) -> u64),
    /// Takes the first two arguments, and gives both results.
    Complex(extern "C" fn(C) -> C),
    Complex2(extern "C" fn(C, C) -> C),
}

macro_rules! routines {
    (
        $(ours $own_signature:ident by $entry:ident { $($own:ident),* $(,)? })*
        others $($signature:ident { $($name:ident = $function:path),* $(,)? })*
    ) => {
        /// A function too long or too rare to be worth spelling out in primitives.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Routine { $($($own,)*)* $($($name,)*)* }

        impl Routine {
            #[inline(always)]
            pub fn code(self) -> Code {
                match self {
                    $($(Routine::$own => Code::$own_signature(maths::$entry::<maths::$own>()),)*)*
                    $($(Routine::$name => Code::$signature($function),)*)*
                }
            }

            /// The form that takes many arguments at once, and gives the same bits.
            pub(super) fn block(self) -> Option<Block> {
                match self {
                    $($(Routine::$own => Some(maths::block::<maths::$own>()),)*)*
                    _ => None,
                }
            }
        }
    };
}

routines! {
    ours Real by unary {
        Exp, Exp2, Expm1, Log, Log2, Log1p, Sin, Cos, Tan, Asin, Acos, Atan, Cosh,
        SingleExp, SingleExp2, SingleLog, SingleLog2, SingleLog10, SingleSin, SingleCos, SingleTanh,
    }
    ours Real2 by binary { Pow, Atan2, Hypot, SinglePow }
    others
    Real {
        Cbrt = c::cbrt, Log10 = c::log10, Sinh = c::sinh, Tanh = c::tanh,
        Asinh = c::asinh, Acosh = c::acosh, Atanh = c::atanh,
        Mantissa = mantissa, Exponent = exponent, RoundToHalf = round_to_half,
    }
    Real2 {
        Fmod = c::fmod, Ldexp = ldexp, LogAddExp = log_add_exp, LogAddExp2 = log_add_exp2,
        NextAfter16 = next_after_16, NextAfter32 = next_after_32, NextAfter64 = c::nextafter,
    }
    Int2 { IntPow = int_pow, Gcd = gcd }
    Complex {
        CSqrt = c::csqrt, CExp = c::cexp, CExp2 = cexp2, CExpm1 = cexpm1,
        CLog = c::clog, CLog2 = clog2, CLog10 = clog10, CLog1p = clog1p,
        CSin = c::csin, CCos = c::ccos, CTan = c::ctan, CAsin = c::casin, CAcos = c::cacos, CAtan = c::catan,
        CSinh = c::csinh, CCosh = c::ccosh, CTanh = c::ctanh, CAsinh = c::casinh, CAcosh = c::cacosh,
        CAtanh = c::catanh, CSign = csign,
    }
    Complex2 { CPow = cpow }
}

impl Routine {
    /// What serves when the result will be rounded to `float32`.
    #[inline]
    pub(super) fn for_singles(self) -> Routine {
        match self {
            Routine::Exp => Routine::SingleExp,
            Routine::Exp2 => Routine::SingleExp2,
            Routine::Log => Routine::SingleLog,
            Routine::Log2 => Routine::SingleLog2,
            Routine::Log10 => Routine::SingleLog10,
            Routine::Sin => Routine::SingleSin,
            Routine::Cos => Routine::SingleCos,
            Routine::Tanh => Routine::SingleTanh,
            Routine::Pow => Routine::SinglePow,
            _ => self,
        }
    }
}

/// libm. On x86-64 and AArch64 Unix, C passes a `double complex` as it does a struct of two doubles.
mod c {
    use super::C;
    pub use super::maths::libm::*;

    declare!(csqrt cexp clog csin ccos ctan casin cacos catan csinh ccosh ctanh casinh cacosh catanh: (z: C) -> C);
    declare!(cpow: (z: C, w: C) -> C);
}

extern "C" fn exponent(x: f64) -> f64 {
    if x == 0.0 || !x.is_finite() { 0.0 } else { f64::from(c::ilogb(x) + 1) }
}

extern "C" fn mantissa(x: f64) -> f64 {
    ldexp(x, -exponent(x))
}

extern "C" fn ldexp(x: f64, exponent: f64) -> f64 {
    c::ldexp(x, exponent as i32)
}

extern "C" fn round_to_half(x: f64) -> f64 {
    F16::from_f64(x).to_f32().into()
}

extern "C" fn log_add_exp(x: f64, y: f64) -> f64 {
    // Equal infinities have no difference to take.
    if x == y { x + LN_2 } else { x.max(y) + c::log1p(c::exp(-(x - y).abs())) }
}

extern "C" fn log_add_exp2(x: f64, y: f64) -> f64 {
    if x == y { x + 1.0 } else { x.max(y) + LOG2_E * c::log1p(c::exp2(-(x - y).abs())) }
}

extern "C" fn next_after_32(x: f64, towards: f64) -> f64 {
    c::nextafterf(x as f32, towards as f32).into()
}

extern "C" fn next_after_16(x: f64, towards: f64) -> f64 {
    let F16(bits) = F16::from_f64(x);
    let next = match x.partial_cmp(&towards) {
        None => return f64::NAN,
        Some(order) if order.is_eq() => bits,
        Some(order) if x == 0.0 => u16::from(order.is_gt()) << 15 | 1,
        Some(order) if order.is_lt() == (x > 0.0) => bits + 1,
        Some(_) => bits - 1,
    };
    F16(next).to_f32().into()
}

extern "C" fn int_pow(mut base: u64, mut exponent: u64) -> u64 {
    let mut power = 1u64;
    while exponent != 0 {
        if exponent & 1 != 0 {
            power = power.wrapping_mul(base);
        }
        (base, exponent) = (base.wrapping_mul(base), exponent >> 1);
    }
    power
}

extern "C" fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

fn scaled(z: C, by: f64) -> C {
    C::new(z.re * by, z.im * by)
}

extern "C" fn cexp2(z: C) -> C {
    c::cexp(scaled(z, LN_2))
}

extern "C" fn cexpm1(z: C) -> C {
    let half_sine = c::sin(z.im / 2.0);
    C::new(c::expm1(z.re) * c::cos(z.im) - 2.0 * half_sine * half_sine, c::exp(z.re) * c::sin(z.im))
}

extern "C" fn clog2(z: C) -> C {
    scaled(c::clog(z), LOG2_E)
}

extern "C" fn clog10(z: C) -> C {
    scaled(c::clog(z), LOG10_E)
}

extern "C" fn clog1p(z: C) -> C {
    C::new(c::log(c::hypot(z.re + 1.0, z.im)), c::atan2(z.im, z.re + 1.0))
}

extern "C" fn csign(z: C) -> C {
    match (z.re.is_infinite(), z.im.is_infinite(), c::hypot(z.re, z.im)) {
        (true, true, _) => C::new(f64::NAN, f64::NAN),
        (true, false, _) => C::new(z.re.signum(), 0.0),
        (false, true, _) => C::new(0.0, z.im.signum()),
        (_, _, 0.0) => C::new(0.0, 0.0),
        (_, _, length) => C::new(z.re / length, z.im / length),
    }
}

/// Small whole powers multiply, so that `1j ** 2` is exactly -1.
extern "C" fn cpow(z: C, w: C) -> C {
    let times = |a: C, b: C| C::new(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
    let (zero, one) = (C::new(0.0, 0.0), C::new(1.0, 0.0));
    if w == zero {
        return one;
    } else if z == zero {
        return if w.re > 0.0 { zero } else { C::new(f64::NAN, f64::NAN) };
    } else if w.im != 0.0 || w.re.fract() != 0.0 || w.re.abs() >= 100.0 {
        return c::cpow(z, w);
    }
    match w.re {
        1.0 => return z,
        2.0 => return times(z, z),
        3.0 => return times(z, times(z, z)),
        _ => {}
    }
    let (mut power, mut square, mut rest) = (one, z, w.re.abs() as u32);
    while rest != 0 {
        if rest & 1 != 0 {
            power = times(power, square);
        }
        (square, rest) = (times(square, square), rest >> 1);
    }
    if w.re > 0.0 { power } else { super::kernel::divide_complex(one, power) }
}
