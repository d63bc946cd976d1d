//! The functions of `math` that take many numbers: `fsum`, `prod`, `hypot` and `dist`.

use smallvec::SmallVec;

use crate::model::number::{float, libm, real};
use crate::model::parse_keywords;
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, Outcome, Value, Vm, operators, throw};
use crate::syntax::operators::{BinaryKind, BinaryOp};

type Floats = SmallVec<[f64; 8]>;

/// The rounded sum and its exact error, given that `large` is not the smaller in size.
#[inline]
fn two_sum(large: f64, small: f64) -> (f64, f64) {
    let sum = large + small;
    (sum, small - (sum - large))
}

/// Shewchuk's exact sum: floats that do not overlap, smallest first.
#[derive(Default)]
struct ExactSum(SmallVec<[f64; 32]>);

impl ExactSum {
    /// Returns false if the sum overflows.
    #[inline]
    fn add(&mut self, mut x: f64) -> bool {
        let (partials, mut kept) = (self.0.as_mut_slice(), 0);
        for index in 0..partials.len() {
            let partial = partials[index];
            let (sum, error) = if x.abs() < partial.abs() { two_sum(partial, x) } else { two_sum(x, partial) };
            (x, partials[kept]) = (sum, error);
            kept += usize::from(error != 0.0);
        }
        self.0.truncate(kept);
        if x != 0.0 {
            self.0.push(x);
        }
        x.is_finite()
    }

    fn rounded(mut self) -> f64 {
        let (mut sum, mut error) = (self.0.pop().unwrap_or(0.0), 0.0);
        while error == 0.0
            && let Some(partial) = self.0.pop()
        {
            (sum, error) = two_sum(sum, partial);
        }
        // What looked like a tie is not one if the next partial pulls the same way as the error.
        let pulls_on = self.0.last().is_some_and(|&next| (next < 0.0) == (error < 0.0));
        if pulls_on && (sum + 2.0 * error) - sum == 2.0 * error { sum + 2.0 * error } else { sum }
    }
}

fn each_real(vm: &mut Vm, iterable: Value, mut visit: impl FnMut(&mut Vm, f64) -> Outcome<()>) -> Outcome<()> {
    let cursor = Cursor::over(vm, iterable)?;
    while let Some(item) = cursor.next(vm)? {
        let x = real(vm, item)?;
        visit(vm, x)?;
    }
    Ok(())
}

pub fn fsum(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (mut finite, mut infinities, mut has_nan) = (ExactSum::default(), 0.0, false);
    each_real(vm, args[0], |vm, x| {
        if !x.is_finite() {
            finite.0.clear();
            has_nan |= x.is_nan();
            infinities += if x.is_nan() { 0.0 } else { x };
        } else if !finite.add(x) {
            throw!(vm, OverflowError, "intermediate overflow in fsum");
        }
        Ok(())
    })?;
    Ok(Value::float(match infinities {
        _ if infinities.is_nan() => throw!(vm, ValueError, "-inf + inf in fsum"),
        _ if has_nan => f64::NAN,
        0.0 => finite.rounded(),
        _ => infinities,
    }))
}

pub fn prod(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [start] = parse_keywords(vm, "prod", args, ["start"])?;
    let (mut product, cursor) = (start.unwrap_or(Value::int(1)), Cursor::over(vm, args[0])?);
    while let Some(item) = cursor.next(vm)? {
        product = operators::binary(vm, BinaryOp::standard(BinaryKind::Mul), product, item)?;
    }
    Ok(product)
}

pub fn hypot(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let coordinates: Floats = args.iter().map(|&arg| real(vm, arg)).collect::<Outcome<_>>()?;
    Ok(norm(&coordinates).into())
}

pub extern "C" fn plane_norm(x: f64, y: f64) -> f64 {
    norm(&[x, y])
}

pub fn dist(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [mut from, mut to] = [Floats::new(), Floats::new()];
    for (point, &arg) in [&mut from, &mut to].into_iter().zip(args.iter()) {
        each_real(vm, arg, |vm, x| {
            point.push(x);
            if point.len().is_power_of_two() { vm.reserve(2 * size_of_val(point.as_slice())) } else { Ok(()) }
        })?;
    }
    if from.len() != to.len() {
        throw!(vm, ValueError, "both points must have the same number of dimensions");
    }
    from.iter_mut().zip(to).for_each(|(x, y)| *x -= y);
    Ok(norm(&from).into())
}

/// A sum of squares, each below one, in about twice the precision of a float.
struct SquareSum {
    /// It starts at one, so that it is always larger than a term.
    biased: f64,
    errors: [f64; 3],
}

impl SquareSum {
    /// Three exact terms that add up to the square, by Veltkamp's split.
    #[inline]
    fn square(x: f64) -> [f64; 3] {
        let spread = x * f64::from((1 << 27) + 1);
        let high = spread - (spread - x);
        let low = x - high;
        [high * high, 2.0 * high * low, low * low]
    }

    #[inline]
    fn add(&mut self, terms: &[f64]) {
        for (&term, errors) in terms.iter().zip(&mut self.errors) {
            let (sum, error) = two_sum(self.biased, term);
            (self.biased, *errors) = (sum, *errors + error);
        }
    }

    #[inline]
    fn total(&self) -> f64 {
        self.biased - 1.0 + (self.errors[0] + self.errors[1] + self.errors[2])
    }
}

/// The length of a vector, nearly always correctly rounded.
#[inline]
fn norm(coordinates: &[f64]) -> f64 {
    let largest = coordinates.iter().fold(0.0, |largest, x| x.abs().max(largest));
    if let &[x, y] = coordinates
        && (1e-100..1e100).contains(&largest)
        && let Some(length) = plainly_rounded_length(x, y)
    {
        return length;
    }
    if largest.is_finite() && coordinates.iter().any(|x| x.is_nan()) {
        return f64::NAN;
    }
    if largest.is_infinite() || largest == 0.0 || coordinates.len() == 1 {
        return largest;
    }
    let mut sum = SquareSum { biased: 1.0, errors: [0.0; 3] };
    let scale = libm::ldexp(1.0, -float::frexp(largest).1);
    if scale.is_infinite() {
        coordinates.iter().for_each(|x| sum.add(&[(x / largest) * (x / largest)]));
        return largest * sum.total().sqrt();
    }
    for x in coordinates {
        let [high, middle, low] = SquareSum::square(x.abs() * scale);
        sum.add(&[high, middle]);
        sum.errors[2] += low;
    }
    // One Newton step, with the exact residue.
    let root = sum.total().sqrt();
    sum.add(&SquareSum::square(root).map(|term| -term));
    (root + sum.total() / (2.0 * root)) / scale
}

/// The correctly rounded length of a plane vector, unless it is so near a tie that the long way might round otherwise.
fn plainly_rounded_length(x: f64, y: f64) -> Option<f64> {
    let (xx, yy) = (x * x, y * y);
    let (large, small, sum) = (xx.max(yy), xx.min(yy), xx + yy);
    let root = sum.sqrt();
    let lost = x.mul_add(x, -xx) + y.mul_add(y, -yy) + (small - (sum - large));
    let correction = (root.mul_add(-root, sum) + lost) / (2.0 * root);
    Some(root + correction * (1.0 - 1e-6)).filter(|&length| length == root + correction * (1.0 + 1e-6))
}
