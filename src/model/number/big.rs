//! The big-integer operations whose cost is worse than linear.
//!
//! Invariant: each reserves the memory for its result first, and hands `dashu` only pieces that it finishes in a
//! fraction of a second, looking for an interrupt in between.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, DivRem, Gcd, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};

use crate::runtime::{Outcome, Vm};

/// Operands up to this many bits are multiplied or divided in one step. Unit tests use small pieces, to split often.
const PIECE_BITS: usize = if cfg!(test) { 1 << 12 } else { 1 << 23 };
/// The same for operations that take quadratic time.
const QUADRATIC_PIECE_BITS: usize = PIECE_BITS / 16;
/// With one operand this short, a product or quotient takes linear time.
const SHORT_BITS: usize = if cfg!(test) { 1 << 6 } else { 1 << 10 };
/// `dashu` panics when memory is refused, so this many times the size of a product or a dividend must be free first.
const WORKING_COPIES: usize = 8;
/// The same for the operands of a sum, a shift and the like.
const LINEAR_COPIES: usize = 5;

/// The number of bits in the magnitude.
#[inline]
pub fn bit_length(int: &IBig) -> usize {
    let words = int.as_sign_words().1;
    words.last().map_or(0, |top| words.len() * dashu_int::Word::BITS as usize - top.leading_zeros() as usize)
}

#[inline]
pub fn is_negative(int: &IBig) -> bool {
    int.sign() == Sign::Negative
}

/// Call it before making an integer of this many bits.
#[inline]
pub fn reserve_bits(vm: &mut Vm, bits: usize) -> Outcome<()> {
    vm.check_interrupt()?;
    vm.reserve_copies(bits / 8, WORKING_COPIES)
}

/// Call it before an operation that takes linear time, and makes no more than a few copies of `int`.
#[inline]
pub fn reserve_copies_of(vm: &mut Vm, int: &IBig) -> Outcome<()> {
    vm.reserve_scratch(LINEAR_COPIES * size_of_val(int.as_sign_words().1))
}

/// `(high, low)` such that `int` is `high * 2^bits + low`, both with its sign.
fn split(int: &IBig, bits: usize) -> (IBig, IBig) {
    let (low, high) = int.unsigned_abs().split_bits(bits);
    (IBig::from_parts(int.sign(), high), IBig::from_parts(int.sign(), low))
}

pub fn mul(vm: &mut Vm, a: &IBig, b: &IBig) -> Outcome<IBig> {
    let (long, short) = if bit_length(a) < bit_length(b) { (b, a) } else { (a, b) };
    reserve_bits(vm, bit_length(long) + bit_length(short))?;
    if bit_length(long) <= PIECE_BITS || bit_length(short) <= SHORT_BITS {
        return Ok(long * short);
    }
    let half = bit_length(long) / 2;
    let (long_high, long_low) = split(long, half);
    if bit_length(short) <= half {
        return Ok((mul(vm, &long_high, short)? << half) + mul(vm, &long_low, short)?);
    }
    // Karatsuba's three products.
    let (short_high, short_low) = split(short, half);
    let (high, low) = (mul(vm, &long_high, &short_high)?, mul(vm, &long_low, &short_low)?);
    let middle = mul(vm, &(long_high + long_low), &(short_high + short_low))? - &high - &low;
    Ok((((high << half) + middle) << half) + low)
}

/// Rounds the quotient toward zero. `divisor` is not zero.
fn trunc_div_rem(vm: &mut Vm, dividend: &IBig, divisor: &IBig) -> Outcome<(IBig, IBig)> {
    reserve_bits(vm, bit_length(dividend))?;
    let quotient_bits = bit_length(dividend).saturating_sub(bit_length(divisor));
    if bit_length(dividend) <= PIECE_BITS || bit_length(divisor).min(quotient_bits) <= SHORT_BITS {
        return Ok(dividend.div_rem(divisor));
    }
    if 2 * quotient_bits >= bit_length(divisor) {
        // Long division with two digits.
        let half = quotient_bits / 2;
        let (high, low) = split(dividend, half);
        let (quotient_high, carry) = trunc_div_rem(vm, &high, divisor)?;
        let (quotient_low, remainder) = trunc_div_rem(vm, &((carry << half) + low), divisor)?;
        return Ok(((quotient_high << half) + quotient_low, remainder));
    }
    // The leading bits alone give the quotient, or one too many.
    let dropped = bit_length(divisor) - quotient_bits - 2;
    let (quotient, _) = trunc_div_rem(vm, &split(dividend, dropped).0, &split(divisor, dropped).0)?;
    let remainder = dividend - mul(vm, &quotient, divisor)?;
    if remainder.is_zero() || remainder.sign() == dividend.sign() {
        return Ok((quotient, remainder));
    }
    let step = quotient.signum();
    Ok((quotient - &step, remainder + divisor * step))
}

/// Python's `divmod`. `divisor` is not zero.
pub fn div_mod(vm: &mut Vm, dividend: &IBig, divisor: &IBig) -> Outcome<(IBig, IBig)> {
    let (quotient, remainder) = trunc_div_rem(vm, dividend, divisor)?;
    let rounded_up = !remainder.is_zero() && remainder.sign() != divisor.sign();
    Ok(if rounded_up { (quotient - IBig::ONE, remainder + divisor) } else { (quotient, remainder) })
}

/// Python's `%`. `divisor` is not zero.
pub fn modulo(vm: &mut Vm, dividend: &IBig, divisor: &IBig) -> Outcome<IBig> {
    if bit_length(dividend) > PIECE_BITS {
        return Ok(div_mod(vm, dividend, divisor)?.1);
    }
    let remainder = dividend % divisor;
    Ok(if !remainder.is_zero() && remainder.sign() != divisor.sign() { remainder + divisor } else { remainder })
}

pub fn shift_left(vm: &mut Vm, int: &IBig, count: usize) -> Outcome<IBig> {
    if int.is_zero() {
        return Ok(IBig::ZERO);
    }
    vm.check_interrupt()?;
    vm.reserve_copies(bit_length(int).saturating_add(count) / 8, 2)?;
    Ok(int << count)
}

pub fn pow(vm: &mut Vm, base: &IBig, exponent: usize) -> Outcome<IBig> {
    if bit_length(base) <= 1 {
        return Ok(base.pow(if exponent == 0 { 0 } else { 2 - exponent % 2 }));
    }
    // The result has at least half this many bits.
    let most_bits = bit_length(base).saturating_mul(exponent);
    reserve_bits(vm, most_bits - exponent)?;
    if most_bits <= PIECE_BITS || exponent <= 1 {
        return Ok(base.pow(exponent));
    }
    if let Some(twos @ 1..) = base.trailing_zeros() {
        let odd = pow(vm, &(base >> twos), exponent)?;
        return shift_left(vm, &odd, twos * exponent);
    }
    let root = pow(vm, base, exponent / 2)?;
    let square = mul(vm, &root, &root)?;
    if exponent % 2 == 1 { mul(vm, &square, base) } else { Ok(square) }
}

/// `base` is in `0..modulus`, and `modulus` is above one.
pub fn pow_mod(vm: &mut Vm, base: &IBig, exponent: &UBig, modulus: &IBig) -> Outcome<IBig> {
    const WORD_PRODUCTS_PER_STEP: usize = 32 * PIECE_BITS;
    let words = modulus.as_sign_words().1.len();
    if words.saturating_pow(2).saturating_mul(exponent.bit_len().max(1)) <= WORD_PRODUCTS_PER_STEP {
        vm.check_interrupt()?;
        let ring = ConstDivisor::new(modulus.unsigned_abs());
        return Ok(ring.reduce(base.unsigned_abs()).pow(exponent).residue().into());
    }
    let mut power = IBig::ONE;
    for bit in (0..exponent.bit_len()).rev() {
        let square = mul(vm, &power, &power)?;
        power = modulo(vm, &square, modulus)?;
        if exponent.bit(bit) {
            let product = mul(vm, &power, base)?;
            power = modulo(vm, &product, modulus)?;
        }
    }
    Ok(power)
}

/// The number in `0..modulus` whose product with `int` is one, if there is one. `modulus` is positive.
pub fn inverse_mod(vm: &mut Vm, int: &IBig, modulus: &IBig) -> Outcome<Option<IBig>> {
    let (mut a, mut b) = (int.clone(), modulus.clone());
    let (mut a_factor, mut b_factor) = (IBig::ONE, IBig::ZERO);
    while !b.is_zero() {
        let (quotient, remainder) = div_mod(vm, &a, &b)?;
        let factor = a_factor - mul(vm, &quotient, &b_factor)?;
        (a, b, a_factor, b_factor) = (b, remainder, b_factor, factor);
    }
    a.is_one().then(|| modulo(vm, &a_factor, modulus)).transpose()
}

pub fn gcd(vm: &mut Vm, a: &IBig, b: &IBig) -> Outcome<IBig> {
    if a.is_zero() || b.is_zero() {
        return Ok((a + b).unsigned_abs().into());
    }
    if bit_length(a).max(bit_length(b)) <= QUADRATIC_PIECE_BITS {
        return Ok(a.gcd(b).into());
    }
    let (mut a, mut b) = (IBig::from(a.unsigned_abs()), IBig::from(b.unsigned_abs()));
    while bit_length(&a).max(bit_length(&b)) > QUADRATIC_PIECE_BITS && !b.is_zero() {
        vm.check_interrupt()?;
        let remainder = modulo(vm, &a, &b)?;
        (a, b) = lehmer_step(b, remainder);
    }
    gcd(vm, &a, &b)
}

/// Runs Euclid's algorithm on the leading bits of `a >= b >= 0`, then applies the same steps to the whole numbers. A
/// step that the lower bits would have changed does no harm, since every step keeps the divisors.
fn lehmer_step(a: IBig, b: IBig) -> (IBig, IBig) {
    let dropped = bit_length(&a).saturating_sub(2 * SHORT_BITS);
    let mut rows = [[&a >> dropped, IBig::ONE, IBig::ZERO], [&b >> dropped, IBig::ZERO, IBig::ONE]];
    while bit_length(&rows[1][0]) > SHORT_BITS + 2 {
        let quotient = &rows[0][0] / &rows[1][0];
        let next = std::array::from_fn(|column| &rows[0][column] - &quotient * &rows[1][column]);
        rows.swap(0, 1);
        rows[1] = next;
    }
    let [first, second] = rows.map(|[_, of_a, of_b]| IBig::from((of_a * &a + of_b * &b).unsigned_abs()));
    (first, second)
}

/// The floor of the square root of a number that is not negative.
pub fn sqrt(vm: &mut Vm, int: &IBig) -> Outcome<IBig> {
    if bit_length(int) <= PIECE_BITS {
        return Ok(int.sqrt().into());
    }
    // One Newton step from the root of the upper half is right, or one too many.
    let dropped = bit_length(int) / 4 - 1;
    let guess = sqrt(vm, &(int >> (2 * dropped)))? << dropped;
    let root = (div_mod(vm, int, &guess)?.0 + guess) >> 1;
    Ok(if mul(vm, &root, &root)? > *int { root - IBig::ONE } else { root })
}

/// The product of a factor for each index, multiplied in a balanced tree.
pub fn product(vm: &mut Vm, indices: std::ops::Range<u64>, factor: &impl Fn(u64) -> IBig) -> Outcome<IBig> {
    if indices.end - indices.start <= 16 {
        return indices.into_iter().try_fold(IBig::ONE, |product, index| mul(vm, &product, &factor(index)));
    }
    let middle = indices.start.midpoint(indices.end);
    let (low, high) = (product(vm, indices.start..middle, factor)?, product(vm, middle..indices.end, factor)?);
    mul(vm, &low, &high)
}

/// Appends the decimal digits of a number that is not negative, with zeros in front to make at least `width`.
pub fn write_decimal(vm: &mut Vm, out: &mut String, int: &IBig, width: usize) -> Outcome<()> {
    if bit_length(int) <= PIECE_BITS / 4 {
        let digits = int.to_string();
        out.extend(std::iter::repeat_n('0', width.saturating_sub(digits.len())));
        out.push_str(&digits);
        return Ok(());
    }
    let low_digits = bit_length(int) * 3 / 20;
    let scale = pow(vm, &IBig::from(10), low_digits)?;
    let (high, low) = div_mod(vm, int, &scale)?;
    write_decimal(vm, out, &high, width.saturating_sub(low_digits))?;
    write_decimal(vm, out, &low, low_digits)
}

/// `digits` is not empty, and holds only ASCII digits of that radix.
pub fn parse(vm: &mut Vm, digits: &str, radix: u32) -> Outcome<IBig> {
    if digits.len() <= PIECE_BITS / 8 || radix.is_power_of_two() {
        reserve_bits(vm, digits.len() * radix.ilog2() as usize)?;
        return Ok(IBig::from_str_radix(digits, radix).expect("the caller checked the digits"));
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let (high, scale) = (parse(vm, high, radix)?, pow(vm, &radix.into(), low.len())?);
    Ok(mul(vm, &high, &scale)? + parse(vm, low, radix)?)
}

#[cfg(test)]
mod tests {
    /// Each result is checked by an identity, or by its remainder, which is computed without splitting.
    const CHECKS: &str = "
import math, random, sys
sys.set_int_max_str_digits(0)
random.seed(1)
PRIME = 2**61 - 1

def operand():
    bits = random.choice([70, 3000, 4097, 9000, 9100, 20000])
    return random.choice([1, -1]) * random.choice([random.getrandbits(bits) + 1, 2**bits - 1, 2**bits])

for _ in range(60):
    a, b = operand(), operand()
    assert a * b % PRIME == (a % PRIME) * (b % PRIME) % PRIME
    for dividend in (a, a * b, a * b - 1):
        quotient, rest = divmod(dividend, b)
        assert quotient * b + rest == dividend and (0 <= rest < b or b < rest <= 0) and rest == dividend % b
    for square in (abs(a), a * a, a * a - 1):
        root = math.isqrt(square)
        assert root * root <= square < (root + 1) ** 2
    assert a**5 % PRIME == pow(a, 5, PRIME)
    assert pow(a, 11, b) == a**11 % b
    assert math.gcd(a * b, (a * a + 1) * b) == abs(b)
    text = str(abs(a))
    assert int(text) == abs(a) and text[0] != '0' and int(text[-18:]) == abs(a) % 10**18
assert str(10**3000 + 1) == '1' + '0' * 2999 + '1'
";

    #[test]
    fn splitting_an_operation_keeps_its_result() {
        crate::Engine::new().run(CHECKS).unwrap();
    }
}
