//! Number theory on machine words, which the built-ins and compiled code share.

/// `base` is below `modulus`, which is from 2 to 2^63.
pub fn word_pow_mod(base: u64, exponent: u64, modulus: u64) -> u64 {
    #[inline(always)]
    fn by_squaring(mut power: u64, mut square: u64, mut exponent: u64, mul: impl Fn(u64, u64) -> u64) -> u64 {
        while exponent != 0 {
            // The product is made either way, as the bits of an exponent are beyond branch prediction.
            power = std::hint::select_unpredictable(exponent & 1 == 1, mul(power, square), power);
            (square, exponent) = (mul(square, square), exponent >> 1);
        }
        power
    }
    let wide = |a: u64, b: u64| u128::from(a) * u128::from(b);
    if modulus.is_multiple_of(2) {
        return by_squaring(1, base, exponent, |a, b| (wide(a, b) % u128::from(modulus)) as u64);
    }
    // Montgomery's product, `a * b / 2^64`, needs no division. The squares carry a factor of 2^64 that cancels it.
    let inverse = (0..5).fold(modulus, |guess, _| guess.wrapping_mul(2u64.wrapping_sub(modulus.wrapping_mul(guess))));
    let square = ((u128::from(base) << 64) % u128::from(modulus)) as u64;
    by_squaring(1, square, exponent, |a, b| {
        let multiple = wide((wide(a, b) as u64).wrapping_mul(inverse), modulus);
        let difference = ((wide(a, b) >> 64) as u64).wrapping_sub((multiple >> 64) as u64);
        difference.min(difference.wrapping_add(modulus))
    })
}

/// Stein's binary algorithm.
pub fn word_gcd(mut a: u64, mut b: u64) -> u64 {
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    while b != 0 {
        b >>= b.trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b));
    }
    a << twos
}
