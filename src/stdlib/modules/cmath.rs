//! The `cmath` module.
//!
//! Finite arguments go through Kahan's formulas, rounded as CPython rounds them. Infinities and NaNs go to the
//! platform, since C99 fixes nearly all those results.

use std::f64::consts::{E, FRAC_PI_2, LN_2, LN_10};

use super::LibraryModule;
use super::math::{self, Closeness, domain_error, range_error};
use crate::model::number::{self, libm};
use crate::runtime::{Args, Complex, Gc, Module, Native, Outcome, Value, Vm};

pub static MODULE: LibraryModule =
    LibraryModule { functions: FUNCTIONS, setup: Some(define_constants), ..LibraryModule::named("cmath") };

/// Above this, a sum or a `hypot` could overflow.
const LARGE: f64 = f64::MAX / 4.0;

macro_rules! unary {
    ($name:literal, |$vm:ident, $z:ident| $result:expr) => {
        Native::function($name, 1, 1, |$vm, args| {
            let $z = argument($vm, args[0])?;
            Ok($result)
        })
        .isolated()
    };
    ($name:literal, $function:ident) => {
        unary!($name, |vm, z| $function.at(vm, z)?.to_value(vm))
    };
    // A circular function is its hyperbolic twin, a quarter turn away.
    ($name:literal, turned $function:ident) => {
        unary!($name, |vm, z| {
            let turned = $function.at(vm, times_i(z))?;
            vm.complex_value(turned.im, -turned.re)
        })
    };
}

static FUNCTIONS: &[Native] = &[
    unary!("sqrt", SQRT),
    unary!("exp", EXP),
    unary!("sinh", SINH),
    unary!("cosh", COSH),
    unary!("tanh", TANH),
    unary!("asinh", ASINH),
    unary!("acosh", ACOSH),
    unary!("atanh", ATANH),
    unary!("acos", ACOS),
    unary!("sin", turned SINH),
    unary!("tan", turned TANH),
    unary!("asin", turned ASINH),
    unary!("atan", turned ATANH),
    unary!("cos", |vm, z| COSH.at(vm, times_i(z))?.to_value(vm)),
    unary!("log10", |vm, z| LOG.at(vm, z).map(|log| vm.complex_value(log.re / LN_10, log.im / LN_10))?),
    unary!("phase", |vm, z| match z.im.atan2(z.re) {
        0.0 if z.im != 0.0 && z.is_finite() => return Err(range_error(vm)),
        angle => angle.into(),
    }),
    unary!("polar", |vm, z| {
        let radius = z.magnitude().ok_or_else(|| range_error(vm))?;
        vm.new_tuple(&[radius.into(), z.im.atan2(z.re).into()]).into()
    }),
    unary!("isfinite", |vm, z| z.is_finite().into()),
    unary!("isinf", |vm, z| z.is_infinite().into()),
    unary!("isnan", |vm, z| is_nan(z).into()),
    Native::function("log", 1, 2, log_to_base).isolated(),
    Native::function("rect", 2, 2, rect).isolated(),
    Native::function("isclose", 0, 2, is_close).with_keywords().isolated(),
];

fn define_constants(vm: &mut Vm, module: Gc<Module>) -> Outcome<()> {
    for (name, im) in [("infj", f64::INFINITY), ("nanj", f64::NAN)] {
        let constant = vm.complex_value(0.0, im);
        module.define(vm, name, constant);
    }
    math::define_constants(vm, module)
}

fn argument(vm: &mut Vm, value: Value) -> Outcome<Complex> {
    number::try_complex(vm, value)?.map_or_else(|| number::real(vm, value).map(Complex::real), Ok)
}

fn is_nan(z: Complex) -> bool {
    z.re.is_nan() || z.im.is_nan()
}

fn times_i(z: Complex) -> Complex {
    Complex::new(-z.im, z.re)
}

struct Function {
    /// It is undefined at a pole.
    finite: fn(Complex) -> Complex,
    special: fn(Complex) -> Complex,
}

const UNDEFINED: Complex = Complex::new(f64::NAN, f64::NAN);

const SQRT: Function = Function { finite: sqrt, special: |z| libm::csqrt(z) };
const EXP: Function = Function { finite: |z| growing(z, f64::exp, f64::exp), special: |z| libm::cexp(upward(z)) };
const LOG: Function = Function { finite: log, special: |z| libm::clog(z) };
const SINH: Function = Function { finite: |z| growing(z, f64::sinh, f64::cosh), special: special_sinh };
const COSH: Function = Function { finite: |z| growing(z, f64::cosh, f64::sinh), special: special_cosh };
const TANH: Function = Function { finite: tanh, special: special_tanh };
const ASINH: Function = Function { finite: asinh, special: |z| libm::casinh(z) };
const ACOSH: Function = Function { finite: acosh, special: special_acosh };
const ATANH: Function = Function { finite: atanh, special: |z| libm::catanh(z) };
const ACOS: Function = Function { finite: acos, special: special_acos };

impl Function {
    fn at(&self, vm: &mut Vm, z: Complex) -> Outcome<Complex> {
        let unsigned_nan = |part: f64| if part.is_nan() { f64::NAN } else { part };
        let z = Complex::new(unsigned_nan(z.re), unsigned_nan(z.im));
        let result = if z.is_finite() { (self.finite)(z) } else { (self.special)(z) };
        if result.is_infinite() && z.is_finite() {
            Err(range_error(vm))
        } else if is_nan(result) && !is_nan(z) {
            Err(domain_error(vm))
        } else {
            Ok(result)
        }
    }
}

// Where C99 leaves a sign open, or a later standard has turned a NaN into a number, these make CPython's choice.

/// An infinite angle has no sign.
fn upward(z: Complex) -> Complex {
    Complex::new(z.re, if z.im.is_infinite() { f64::INFINITY } else { z.im })
}

fn special_sinh(z: Complex) -> Complex {
    libm::csinh(if z.im.is_nan() { Complex::new(z.re.abs(), z.im) } else { z })
}

fn special_cosh(z: Complex) -> Complex {
    libm::ccosh(if is_nan(z) { Complex::new(z.re.abs(), z.im.abs()) } else { z })
}

fn special_tanh(z: Complex) -> Complex {
    if z.re == 0.0 { UNDEFINED } else { libm::ctanh(upward(z)) }
}

fn special_acosh(z: Complex) -> Complex {
    if z.re == 0.0 && z.im.is_nan() { UNDEFINED } else { libm::cacosh(z) }
}

fn special_acos(z: Complex) -> Complex {
    if z.re.is_infinite() && z.im.is_nan() { Complex::new(z.im, f64::INFINITY) } else { libm::cacos(z) }
}

fn larger_part(z: Complex) -> f64 {
    z.re.abs().max(z.im.abs())
}

/// The magnitude of `z * 2^exponent`.
fn scaled_magnitude(z: Complex, exponent: i32) -> f64 {
    libm::ldexp(z.re, exponent).hypot(libm::ldexp(z.im, exponent))
}

fn sqrt(z: Complex) -> Complex {
    if z.is_zero() {
        return Complex::new(0.0, z.im);
    }
    // Odd powers of two, so that the root of `(|re| + |z|) / 2` scales back exactly.
    let exponent = if larger_part(z) < f64::MIN_POSITIVE { 53 } else { -3 };
    let sum = libm::ldexp(z.re.abs(), exponent) + scaled_magnitude(z, exponent);
    let major = libm::ldexp(sum.sqrt(), -(exponent + 1) / 2);
    let minor = z.im.abs() / (2.0 * major);
    if z.re >= 0.0 { Complex::new(major, minor.copysign(z.im)) } else { Complex::new(minor, major.copysign(z.im)) }
}

fn log(z: Complex) -> Complex {
    let (major, minor) = (larger_part(z), z.re.abs().min(z.im.abs()));
    let re = match z.re.hypot(z.im) {
        0.0 => return UNDEFINED,
        _ if major > LARGE => scaled_magnitude(z, -1).ln() + LN_2,
        _ if major < f64::MIN_POSITIVE => scaled_magnitude(z, 53).ln() - 53.0 * LN_2,
        0.71..=1.73 => libm::log1p((major - 1.0) * (major + 1.0) + minor * minor) / 2.0,
        magnitude => magnitude.ln(),
    };
    Complex::new(re, z.im.atan2(z.re))
}

/// `of_re(re) * cos(im) + of_im(re) * sin(im) * i`, where a factor of `e` is held back if the functions would overflow.
fn growing(z: Complex, of_re: fn(f64) -> f64, of_im: fn(f64) -> f64) -> Complex {
    let overflows = z.re.abs() > LARGE.ln() && of_re(z.re).abs() > 1.0;
    let (re, factor) = if overflows { (z.re - z.re.signum(), E) } else { (z.re, 1.0) };
    Complex::new(of_re(re) * z.im.cos() * factor, of_im(re) * z.im.sin() * factor)
}

fn tanh(z: Complex) -> Complex {
    if z.re.abs() > LARGE.ln() {
        return Complex::new(z.re.signum(), 4.0 * z.im.sin() * z.im.cos() * (-2.0 * z.re.abs()).exp());
    }
    let (tanh, tan, sech) = (z.re.tanh(), z.im.tan(), 1.0 / z.re.cosh());
    let divisor = 1.0 + (tanh * tan) * (tanh * tan);
    Complex::new(tanh * (1.0 + tan * tan) / divisor, tan / divisor * sech * sech)
}

/// `ln |2z|`, which the inverse functions approach, if `z` is too large for their formulas.
fn far_logarithm(z: Complex) -> Option<f64> {
    (larger_part(z) > LARGE).then(|| scaled_magnitude(z, -1).ln() + 2.0 * LN_2)
}

fn acos(z: Complex) -> Complex {
    if let Some(log) = far_logarithm(z) {
        return Complex::new(z.im.abs().atan2(z.re), -log.copysign(z.im));
    }
    let (a, b) = (sqrt(Complex::new(1.0 - z.re, -z.im)), sqrt(Complex::new(1.0 + z.re, z.im)));
    Complex::new(2.0 * a.re.atan2(b.re), libm::asinh(b.re * a.im - b.im * a.re))
}

fn acosh(z: Complex) -> Complex {
    if let Some(log) = far_logarithm(z) {
        return Complex::new(log, z.im.atan2(z.re));
    }
    let (a, b) = (sqrt(Complex::new(z.re - 1.0, z.im)), sqrt(Complex::new(z.re + 1.0, z.im)));
    Complex::new(libm::asinh(a.re * b.re + a.im * b.im), 2.0 * a.im.atan2(b.re))
}

fn asinh(z: Complex) -> Complex {
    if let Some(log) = far_logarithm(z) {
        return Complex::new(log.copysign(z.re), z.im.atan2(z.re.abs()));
    }
    let (a, b) = (sqrt(Complex::new(1.0 + z.im, -z.re)), sqrt(Complex::new(1.0 - z.im, z.re)));
    Complex::new(libm::asinh(a.re * b.im - b.re * a.im), z.im.atan2(a.re * b.re - a.im * b.im))
}

fn atanh(z: Complex) -> Complex {
    let (gap, height) = (1.0 - z.re, z.im.abs());
    if z.re < 0.0 {
        let mirrored = atanh(Complex::new(-z.re, -z.im));
        Complex::new(-mirrored.re, -mirrored.im)
    } else if larger_part(z) > LARGE.sqrt() {
        let half = scaled_magnitude(z, -1);
        Complex::new(z.re / 4.0 / half / half, FRAC_PI_2.copysign(z.im))
    } else if gap == 0.0 && height == 0.0 {
        UNDEFINED
    } else if gap == 0.0 && height < f64::MIN_POSITIVE.sqrt() {
        Complex::new(-(height.sqrt() / height.hypot(2.0).sqrt()).ln(), (2f64.atan2(-height) / 2.0).copysign(z.im))
    } else {
        let re = libm::log1p(4.0 * z.re / (gap * gap + height * height)) / 4.0;
        Complex::new(re, -(-2.0 * z.im).atan2(gap * (1.0 + z.re) - height * height) / 2.0)
    }
}

fn log_to_base(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let mut log = argument(vm, args[0]).and_then(|z| LOG.at(vm, z))?;
    if let Some(&base) = args.get(1) {
        let of_base = argument(vm, base).and_then(|base| LOG.at(vm, base))?;
        log = log.checked_div(of_base).ok_or_else(|| domain_error(vm))?;
    }
    Ok(log.to_value(vm))
}

fn rect(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (re, im) = match math::reals(vm, args)? {
        [0.0, angle] if !angle.is_finite() => (0.0, 0.0),
        [radius, angle] if angle.is_infinite() && !radius.is_nan() => return Err(domain_error(vm)),
        [radius, angle] if radius.is_infinite() && angle.is_nan() => (f64::INFINITY, angle),
        [radius, 0.0] if radius.is_nan() => (radius, 0.0),
        [radius, angle @ 0.0] => (radius, angle * radius.signum()),
        [radius, angle] => (radius * angle.cos(), radius * angle.sin()),
    };
    Ok(vm.complex_value(re, im))
}

fn is_close(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let closeness = Closeness::parse(vm, args)?;
    let (a, b) = (argument(vm, closeness.pair[0])?, argument(vm, closeness.pair[1])?);
    let [distance, magnitudes @ ..] = [a - b, a, b].map(|z| z.re.hypot(z.im));
    let is_equal = (a.re, a.im) == (b.re, b.im);
    Ok((is_equal || !a.is_infinite() && !b.is_infinite() && closeness.allows(distance, magnitudes)).into())
}
