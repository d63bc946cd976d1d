//! The elementary functions, in a form that gives the same bits on one number and on a vector of any width.
//!
//! Invariant: a function's main path has no branch. It uses IEEE arithmetic, fused multiply-adds, operations on bits,
//! selects, and tables of at most 32 numbers, which AVX-512 can hold in registers. It also says whether its arguments
//! were ordinary, and those that were not go to libm one at a time. Scripts print these bits: tuning may change how
//! the steps are run, but no step and no constant.
//!
//! Errors are under 0.6 ULP, so results nearly always equal those of a libm that rounds well. `sinh`, `tanh`,
//! `log10`, `cbrt` and the inverse hyperbolic functions are not here: glibc's can be more than 1 ULP from the rounded
//! true value, so a better one would stray too far from what NumPy prints.

mod circular;
mod exponential;
pub mod libm;
mod logarithm;
mod pair;
mod polar;
mod single;
mod tables;
#[cfg(test)]
mod tests;

use exponential::{is_simple_power, simple_power};

/// A main path's result, and whether the arguments were ordinary. If not, the result means nothing.
type Attempt = (f64, bool);

/// A function of two numbers. One of a single number ignores `y`.
pub trait Function {
    fn attempt(x: f64, y: f64) -> Attempt;

    fn rare(x: f64, y: f64) -> f64;

    /// Whether there is a result that is cheaper and more exact than the main path's, and so overrides it.
    #[inline(always)]
    fn has_shortcut(_x: f64, _y: f64) -> bool {
        false
    }

    fn shortcut(_x: f64, _y: f64) -> f64 {
        unreachable!("the function has no shortcut")
    }
}

macro_rules! functions {
    ($($name:ident($x:ident $(, $y:ident)?) = $module:ident::$function:ident $(, unless $test:path => $shortcut:path)?;)*) => {$(
        pub struct $name;

        impl Function for $name {
            #[inline(always)]
            fn attempt($x: f64, _second: f64) -> Attempt { $(let $y = _second;)? $module::$function($x $(, $y)?) }

            fn rare($x: f64, _second: f64) -> f64 { $(let $y = _second;)? libm::$function($x $(, $y)?) }

            $(
                #[inline(always)]
                fn has_shortcut(x: f64, y: f64) -> bool { $test(x, y) }

                #[inline(always)]
                fn shortcut(x: f64, y: f64) -> f64 { $shortcut(x, y) }
            )?
        }
    )*};
}

functions! {
    Exp(x) = exponential::exp;
    Exp2(x) = exponential::exp2;
    Expm1(x) = exponential::expm1;
    Cosh(x) = exponential::cosh;
    Pow(x, y) = exponential::pow, unless is_simple_power => simple_power;
    Log(x) = logarithm::log;
    Log2(x) = logarithm::log2;
    Log1p(x) = logarithm::log1p;
    Sin(x) = circular::sin;
    Cos(x) = circular::cos;
    Tan(x) = circular::tan;
    Asin(x) = polar::asin;
    Acos(x) = polar::acos;
    Atan(x) = polar::atan;
    Atan2(y, x) = polar::atan2;
    Hypot(x, y) = polar::hypot;
    SingleExp(x) = single::exp;
    SingleExp2(x) = single::exp2;
    SingleTanh(x) = single::tanh;
    SinglePow(x, y) = single::pow, unless is_simple_power => simple_power;
    SingleLog(x) = single::log;
    SingleLog2(x) = single::log2;
    SingleLog10(x) = single::log10;
    SingleSin(x) = single::sin;
    SingleCos(x) = single::cos;
}

#[inline(always)]
fn evaluate<F: Function>(x: f64, y: f64) -> f64 {
    if F::has_shortcut(x, y) {
        return F::shortcut(x, y);
    }
    let (result, ordinary) = F::attempt(x, y);
    if ordinary {
        result
    } else {
        std::hint::cold_path();
        F::rare(x, y)
    }
}

/// The loop that vectorises. It leaves a NaN wherever the main path does not serve, and says whether it always did.
#[inline(always)]
fn attempt_all<F: Function>(xs: &[f64], ys: &[f64], results: &mut [f64]) -> bool {
    let mut missed = 0;
    for ((result, &x), &y) in results.iter_mut().zip(xs).zip(ys) {
        let (value, ordinary) = F::attempt(x, y);
        let nan = u64::from(!ordinary | F::has_shortcut(x, y)).wrapping_neg();
        *result = f64::from_bits(value.to_bits() | nan);
        missed |= nan;
    }
    missed == 0
}

/// Compiles the entry points for one instruction set.
macro_rules! entries {
    ($(#[$features:meta])?) => {
        use super::{Function, attempt_all, evaluate};

        $(#[$features])?
        pub extern "C" fn unary<F: Function>(x: f64) -> f64 { evaluate::<F>(x, x) }

        $(#[$features])?
        #[inline(never)]
        pub extern "C" fn binary<F: Function>(x: f64, y: f64) -> f64 { evaluate::<F>(x, y) }

        $(#[$features])?
        pub fn block<F: Function>(xs: &[f64], ys: &[f64], results: &mut [f64]) {
            // An exponent is mostly the same throughout.
            let skip = xs.first().zip(ys.first()).is_some_and(|(&x, &y)| F::has_shortcut(x, y));
            if skip || !attempt_all::<F>(xs, ys, results) {
                for ((result, &x), &y) in results.iter_mut().zip(xs).zip(ys) {
                    if F::has_shortcut(x, y) {
                        *result = F::shortcut(x, y);
                    } else if skip || result.is_nan() {
                        *result = binary::<F>(x, y);
                    }
                }
            }
        }
    };
}

/// On x86-64 this calls `fma` for each fused step, which is slow but gives the same bits.
mod portable {
    entries!();
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    entries!(#[target_feature(enable = "avx2,fma")]);
}

/// Fills `results` from as many first and second arguments.
pub type Block = fn(xs: &[f64], ys: &[f64], results: &mut [f64]);

macro_rules! choosers {
    ($($entry:ident: $unchecked:ty, $type:ty;)*) => {$(
        /// The best form of the function that this processor can run.
        #[inline]
        pub fn $entry<F: Function>() -> $type {
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
                // SAFETY: the features are all that the function asks of its caller, and the processor has them.
                return unsafe { std::mem::transmute::<$unchecked, $type>(avx2::$entry::<F>) };
            }
            portable::$entry::<F>
        }
    )*};
}

choosers! {
    unary: unsafe extern "C" fn(f64) -> f64, extern "C" fn(f64) -> f64;
    binary: unsafe extern "C" fn(f64, f64) -> f64, extern "C" fn(f64, f64) -> f64;
    block: unsafe fn(&[f64], &[f64], &mut [f64]), Block;
}
