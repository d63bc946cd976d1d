//! The number-theoretic functions of `math`.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use crate::model::number::{big, int};
use crate::runtime::words::word_gcd;
use crate::runtime::{Args, Outcome, Value, Vm, throw};
use crate::stdlib::builtins::numbers::integer_argument;

pub fn isqrt(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if let Some(int @ 0..) = args[0].as_int() {
        return Ok(int.isqrt().into());
    }
    let int = integer_argument(vm, args[0])?;
    if big::is_negative(&int) {
        throw!(vm, ValueError, "isqrt() argument must be nonnegative");
    }
    big::sqrt(vm, &int).map(|root| vm.int_value(root))
}

/// Combines any number of integers, with machine words for as long as both operands fit.
fn fold_integers(
    vm: &mut Vm,
    args: Args,
    identity: i64,
    of_words: impl Fn(u64, u64) -> i128,
    of_bigs: impl Fn(&mut Vm, &IBig, &IBig) -> Outcome<IBig>,
) -> Outcome<Value> {
    args.iter().try_fold(Value::int(identity), |result, &arg| match (result.as_int(), arg.as_int()) {
        (Some(a), Some(b)) => Ok(int::wide_value(vm, of_words(a.unsigned_abs(), b.unsigned_abs()))),
        _ => {
            let (a, b) = (integer_argument(vm, result)?, integer_argument(vm, arg)?);
            of_bigs(vm, &a, &b).map(|result| vm.int_value(result))
        }
    })
}

pub fn gcd(vm: &mut Vm, args: Args) -> Outcome<Value> {
    fold_integers(vm, args, 0, |a, b| word_gcd(a, b).into(), big::gcd)
}

pub fn lcm(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let of_words = |a, b| i128::from(a / word_gcd(a, b).max(1)) * i128::from(b);
    fold_integers(vm, args, 1, of_words, |vm, a, b| {
        let divisor = big::gcd(vm, a, b)?.max(IBig::ONE);
        let (share, _) = big::div_mod(vm, a, &divisor)?;
        Ok(big::mul(vm, &share, b)?.abs())
    })
}

/// `top * (top - 1) * ...`, with `count` factors, which are all positive.
fn falling_product(vm: &mut Vm, top: &IBig, count: u64) -> Outcome<IBig> {
    // The average factor is at most two bits shorter than the first.
    big::reserve_bits(vm, big::bit_length(top).saturating_sub(3).saturating_mul(count as usize))?;
    let Ok(top) = u64::try_from(top) else { return big::product(vm, 0..count, &|index| top - index) };
    let per_word = u64::from(u64::BITS / (top.max(1).ilog2() + 1));
    let word =
        |index: u64| (index * per_word..count.min((index + 1) * per_word)).map(|step| top - step).product::<u64>();
    big::product(vm, 0..count.div_ceil(per_word), &|index| word(index).into())
}

pub fn factorial(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if let Some(small @ 0..=20) = args[0].as_int() {
        return Ok(Value::int((2..=small).product()));
    }
    let int = integer_argument(vm, args[0])?;
    if big::is_negative(&int) {
        throw!(vm, ValueError, "factorial() not defined for negative values");
    }
    let count = factor_count(vm, &int, "factorial() argument should")?;
    falling_product(vm, &int, count).map(|product| vm.int_value(product))
}

fn factor_count(vm: &mut Vm, count: &IBig, subject: &str) -> Outcome<u64> {
    match i64::try_from(count) {
        Ok(count) => Ok(count.unsigned_abs()),
        Err(_) => throw!(vm, OverflowError, "{subject} not exceed {}", i64::MAX),
    }
}

/// `n` and `k`, unless there are too few to choose from.
fn selection(vm: &mut Vm, args: Args) -> Outcome<Option<(IBig, IBig)>> {
    let (n, k) = (integer_argument(vm, args[0])?, integer_argument(vm, args[1])?);
    if big::is_negative(&n) || big::is_negative(&k) {
        throw!(vm, ValueError, "{} must be a non-negative integer", if big::is_negative(&n) { "n" } else { "k" });
    }
    Ok((k <= n).then_some((n, k)))
}

pub fn perm(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if args.get(1).is_none_or(|k| k.is_none()) {
        return factorial(vm, args);
    }
    let Some((n, k)) = selection(vm, args)? else { return Ok(Value::int(0)) };
    let count = factor_count(vm, &k, "k must")?;
    falling_product(vm, &n, count).map(|product| vm.int_value(product))
}

pub fn comb(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if let (Some(n @ 0..), Some(k @ 0..)) = (args[0].as_int(), args[1].as_int())
        && k <= n
        && let Some(ways) =
            (0..k.min(n - k)).try_fold(1i64, |ways, step| Some(ways.checked_mul(n - step)? / (step + 1)))
    {
        return Ok(ways.into());
    }
    let Some((n, k)) = selection(vm, args)? else { return Ok(Value::int(0)) };
    let k = (&n - &k).min(k);
    let count = factor_count(vm, &k, "min(n - k, k) must")?;
    let (ordered, orders) = (falling_product(vm, &n, count)?, falling_product(vm, &k, count)?);
    big::div_mod(vm, &ordered, &orders).map(|(ways, _)| vm.int_value(ways))
}
