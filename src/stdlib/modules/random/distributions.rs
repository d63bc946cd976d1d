//! Random floats from continuous distributions.

use std::f64::consts::{E, PI, TAU};

use super::arguments;
use super::twister::Twister;
use crate::model::number::real;
use crate::model::parse_args;
use crate::runtime::{Args, Outcome, Value, Vm, operators, throw};
use crate::stdlib::modules::math::range_error;
use crate::syntax::operators::{BinaryKind, BinaryOp};

/// The last parameters have `defaults`.
#[inline]
fn parameters<const N: usize>(
    vm: &mut Vm,
    function: &str,
    args: Args,
    names: [&str; N],
    defaults: &[f64],
) -> Outcome<[f64; N]> {
    let mut floats = [0.0; N];
    floats[N - defaults.len()..].copy_from_slice(defaults);
    for (float, arg) in floats.iter_mut().zip(parse_args(vm, function, args, names, N - defaults.len())?) {
        *float = arg.map_or(Ok(*float), |arg| real(vm, arg))?;
    }
    Ok(floats)
}

/// Python's operator, for its errors and its mixed types.
#[inline(always)]
fn apply(vm: &mut Vm, lhs: impl Into<Value>, kind: BinaryKind, rhs: impl Into<Value>) -> Outcome<Value> {
    operators::binary(vm, BinaryOp::standard(kind), lhs.into(), rhs.into())
}

pub fn uniform(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [low, high] = arguments(vm, "uniform", args, ["a", "b"], 2)?;
    let width = apply(vm, high, BinaryKind::Sub, low)?;
    let offset = apply(vm, width, BinaryKind::Mul, twister.float())?;
    apply(vm, low, BinaryKind::Add, offset)
}

pub fn triangular(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [low_value, high, mode] = parse_args(vm, "triangular", args, ["low", "high", "mode"], 0)?;
    let low_value = low_value.unwrap_or(Value::float(0.0));
    let (low, high) = (real(vm, low_value)?, high.map_or(Ok(1.0), |high| real(vm, high))?);
    let drawn = twister.float();
    let peak = match mode.filter(|mode| !mode.is_none()) {
        None => 0.5,
        Some(_) if low == high => return Ok(low_value),
        Some(mode) => (real(vm, mode)? - low) / (high - low),
    };
    let (from, to, area) =
        if drawn > peak { (high, low, (1.0 - drawn) * (1.0 - peak)) } else { (low, high, drawn * peak) };
    Ok((from + (to - from) * area.sqrt()).into())
}

/// `mu + standard * sigma`. Where those are NumPy's scalars, so is the result.
#[inline(always)]
fn shifted(vm: &mut Vm, args: Args, standard: f64, [mean, deviation]: [f64; 2]) -> Outcome<Value> {
    if !args.values.iter().any(|arg| arg.tag().has_dtype()) {
        return Ok((mean + standard * deviation).into());
    }
    let given = |index: usize, name| args.get(index).copied().or_else(|| args.keyword(name));
    let offset = apply(vm, standard, BinaryKind::Mul, given(1, "sigma").unwrap_or(deviation.into()))?;
    apply(vm, given(0, "mu").unwrap_or(mean.into()), BinaryKind::Add, offset)
}

/// The Box-Muller transform.
pub fn gauss(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [mean, deviation] = parameters(vm, "gauss", args, ["mu", "sigma"], &[0.0, 1.0])?;
    let standard = twister.spare_normal.take().unwrap_or_else(|| {
        let (angle, radius) = (twister.float() * TAU, (-2.0 * (1.0 - twister.float()).ln()).sqrt());
        twister.spare_normal.set(Some(angle.sin() * radius));
        angle.cos() * radius
    });
    shifted(vm, args, standard, [mean, deviation])
}

/// Kinderman and Monahan's ratio of uniforms.
fn standard_normal(twister: &Twister) -> f64 {
    /// `4 * exp(-0.5) / sqrt(2)`
    const WIDTH: f64 = 1.715_527_769_921_413_5;
    loop {
        let (across, up) = (twister.float(), 1.0 - twister.float());
        let ratio = WIDTH * (across - 0.5) / up;
        if ratio * ratio / 4.0 <= -up.ln() {
            return ratio;
        }
    }
}

pub fn normal(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [mean, deviation] = parameters(vm, "normalvariate", args, ["mu", "sigma"], &[0.0, 1.0])?;
    shifted(vm, args, standard_normal(twister), [mean, deviation])
}

pub fn log_normal(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [mean, deviation] = parameters(vm, "lognormvariate", args, ["mu", "sigma"], &[])?;
    let exponent = mean + standard_normal(twister) * deviation;
    let power = exponent.exp();
    if power.is_infinite() && exponent.is_finite() { Err(range_error(vm)) } else { Ok(power.into()) }
}

fn standard_exponential(twister: &Twister) -> f64 {
    -(1.0 - twister.float()).ln()
}

pub fn exponential(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [rate] = arguments(vm, "expovariate", args, ["lambd"], 1)?;
    apply(vm, standard_exponential(twister), BinaryKind::Div, rate)
}

pub fn pareto(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [shape] = arguments(vm, "paretovariate", args, ["alpha"], 1)?;
    let (base, exponent) = (1.0 - twister.float(), apply(vm, -1.0, BinaryKind::Div, shape)?);
    apply(vm, base, BinaryKind::Pow, exponent)
}

pub fn weibull(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [scale, shape] = arguments(vm, "weibullvariate", args, ["alpha", "beta"], 2)?;
    let (base, exponent) = (standard_exponential(twister), apply(vm, 1.0, BinaryKind::Div, shape)?);
    let power = apply(vm, base, BinaryKind::Pow, exponent)?;
    apply(vm, scale, BinaryKind::Mul, power)
}

/// Repeats `attempt` until it accepts a value, which with a parameter that is not finite may be never.
fn by_rejection(vm: &mut Vm, attempt: impl Fn() -> Option<f64>) -> Outcome<f64> {
    loop {
        if let Some(accepted) = attempt() {
            return Ok(accepted);
        }
        vm.check_interrupt()?;
    }
}

/// Best and Fisher's method.
pub fn von_mises(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [mean, concentration] = parameters(vm, "vonmisesvariate", args, ["mu", "kappa"], &[])?;
    if concentration <= 1e-6 {
        return Ok((TAU * twister.float()).into());
    }
    let spread = 0.5 / concentration;
    let radius = spread + (1.0 + spread * spread).sqrt();
    let cosine = by_rejection(vm, || {
        let (cosine, level) = ((PI * twister.float()).cos(), twister.float());
        let ratio = cosine / (radius + cosine);
        (level < 1.0 - ratio * ratio || level <= (1.0 - ratio) * ratio.exp()).then_some(cosine)
    })?;
    let angle = ((1.0 / radius + cosine) / (1.0 + 1.0 / radius * cosine)).acos();
    apply(vm, if twister.float() > 0.5 { mean + angle } else { mean - angle }, BinaryKind::FloorMod, TAU)
}

fn scaled_gamma(vm: &mut Vm, twister: &Twister, shape: f64, scale: f64) -> Outcome<f64> {
    if shape <= 0.0 || scale <= 0.0 {
        throw!(vm, ValueError, "gammavariate: alpha and beta must be > 0.0");
    }
    let standard = by_rejection(vm, || match shape {
        1.0 => Some(standard_exponential(twister)),
        1.0.. => cheng_attempt(twister, shape),
        _ => ahrens_attempt(twister, shape),
    })?;
    Ok(standard * scale)
}

/// Cheng's method, for a shape above one.
fn cheng_attempt(twister: &Twister, shape: f64) -> Option<f64> {
    let root = (2.0 * shape - 1.0).sqrt();
    let first = Some(twister.float()).filter(|&first| 1e-7 < first && first < 0.999_999_9)?;
    let level = first * first * (1.0 - twister.float());
    let logit = (first / (1.0 - first)).ln() / root;
    let candidate = shape * logit.exp();
    let bound = shape - 4f64.ln() + (shape + root) * logit - candidate;
    (bound + (1.0 + 4.5f64.ln()) - 4.5 * level >= 0.0 || bound >= level.ln()).then_some(candidate)
}

/// Ahrens and Dieter's method, for a shape below one.
fn ahrens_attempt(twister: &Twister, shape: f64) -> Option<f64> {
    let area = (E + shape) / E;
    let point = area * twister.float();
    let candidate = if point <= 1.0 { point.powf(1.0 / shape) } else { -((area - point) / shape).ln() };
    let bound = if point <= 1.0 { (-candidate).exp() } else { candidate.powf(shape - 1.0) };
    (twister.float() <= bound).then_some(candidate)
}

pub fn gamma(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [shape, scale] = parameters(vm, "gammavariate", args, ["alpha", "beta"], &[])?;
    scaled_gamma(vm, twister, shape, scale).map(Value::float)
}

pub fn beta(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [alpha, beta] = parameters(vm, "betavariate", args, ["alpha", "beta"], &[])?;
    Ok(Value::float(match scaled_gamma(vm, twister, alpha, 1.0)? {
        0.0 => 0.0,
        share => share / (share + scaled_gamma(vm, twister, beta, 1.0)?),
    }))
}
