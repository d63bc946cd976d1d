//! Replays the cases of `tools/random_streams.py`.

use hotloop_array::random::{self, *};
use hotloop_array::{Array, DType, Number, Operand, Result, Unlimited};

use crate::{array_of, digest, number, replay};

fn shape(word: &str) -> Vec<usize> {
    word.split('x').filter(|&len| len != "()").map(|len| len.parse().unwrap()).collect()
}

fn array(word: &str) -> Option<Array> {
    let [dtype, lengths, items] = word.split(':').collect::<Vec<_>>()[..] else { return None };
    Some(array_of(DType::from_name(dtype)?, &shape(lengths), items.split_terminator(',').map(number)))
}

/// A decimal integer of any size, as 32-bit words.
fn words(decimal: &str) -> Vec<u32> {
    let mut words = vec![0];
    for digit in decimal.bytes() {
        let mut carry = u64::from(digit - b'0');
        for word in &mut words {
            carry += u64::from(*word) * 10;
            (*word, carry) = (carry as u32, carry >> 32);
        }
        words.extend((carry > 0).then_some(carry as u32));
    }
    words
}

fn perform(sampler: &impl Sampler, call: &str) -> Result<Array> {
    let [name, size, words @ ..] = &call.split(' ').collect::<Vec<_>>()[..] else { panic!("bad call {call}") };
    let size = (*size != "-").then(|| shape(size));
    let (cx, size) = (&mut Unlimited, size.as_deref());
    let arrays: Vec<_> = words.iter().map(|word| array(word)).collect();
    let operand =
        |index: usize| arrays[index].as_ref().map_or_else(|| Operand::Number(number(words[index])), Operand::Array);
    let (array, is_true) = (|index: usize| arrays[index].as_ref().unwrap(), |index: usize| words[index] == "True");
    let (dtype, lengths) = (|| DType::from_name(words[0]).unwrap(), size.unwrap_or_default());
    let is_single = size.is_none() && arrays.iter().all(Option::is_none);
    match *name {
        "integers" => {
            let integers = Integers { dtype: dtype(), endpoint: is_true(1) };
            match is_single {
                true => Array::from_scalar(cx, integers.draw(sampler, number(words[2]), number(words[3]))?),
                false => integers.sample(cx, sampler, operand(2), operand(3), size),
            }
        }
        "standard" => {
            let method = match words[1] {
                "random" => Standard::Random,
                "standard_normal" => Standard::Normal,
                "standard_exponential" => Standard::Exponential,
                "inv" => Standard::ExponentialByInversion,
                _ => Standard::Gamma(operand(2)),
            };
            Generator::new(sampler.bits()).standard(cx, method, size, dtype(), None)
        }
        "choice" => {
            let (population, weights) = (words[0].parse().unwrap(), arrays.get(3).and_then(Option::as_ref));
            let choice = Choice { population, of_sequence: false, replace: is_true(1), shuffle: is_true(2), weights };
            choice.indices(cx, sampler, lengths)
        }
        "permutation" => random::permutation(cx, sampler, words[0].parse().unwrap()),
        "shuffle" => {
            let array = array_of(dtype(), lengths, (0..100).cycle().map(Number::Int));
            random::shuffle(cx, sampler, &array, words[1].parse().unwrap()).map(|()| array)
        }
        "dirichlet" => random::dirichlet(cx, sampler, array(0), lengths),
        "multinomial" => random::multinomial(cx, sampler, operand(0), array(1), size),
        "multivariate_normal" => {
            random::multivariate_normal(cx, sampler, array(0), array(1), lengths, &|_, _| Ok(array(2).clone()))
        }
        _ => {
            let distribution = Distribution::ALL.iter().find(|distribution| distribution.name() == *name).unwrap();
            if is_single {
                let drawn = distribution.draw(sampler, &words.iter().map(|word| number(word)).collect::<Vec<_>>())?;
                return Ok(array_of(distribution.dtype(), &[], [drawn].into_iter()));
            }
            distribution.sample(cx, sampler, &(0..words.len()).map(operand).collect::<Vec<_>>(), size)
        }
    }
}

fn answer(sampler: &impl Sampler, calls: &str) -> String {
    let mut answers = String::new();
    for call in calls.split(" ; ") {
        match perform(sampler, call) {
            Ok(array) => answers += &format!("{} ", digest(&array)),
            Err(error) => return format!("{answers}{:?}Error: {error}", error.kind()),
        }
    }
    let closing = [sampler.bits().next_u32().into(), sampler.standard_normal()];
    answers + digest(&Array::from_slice(&mut Unlimited, &[2], &closing).unwrap()).rsplit(':').next().unwrap()
}

#[test]
fn streams_are_numpys() {
    replay("streams.txt", |case| {
        let (source, calls) = case.split_once(' ').unwrap();
        let (kind, seed) = source.split_once(':').unwrap();
        let mut seeds = SeedSequence::new(words(seed));
        let bits = match kind {
            "seed" | "key" => {
                let (twister, key) = (Mt19937::default(), words(seed).into_iter().map(i64::from).collect::<Vec<_>>());
                (if kind == "seed" { LegacySeed::Integer(key[0]) } else { LegacySeed::Key(&key) })
                    .apply(&twister)
                    .unwrap();
                BitGenerator::Mt19937(twister.into())
            }
            "mt" | "legacy-mt" => BitGenerator::Mt19937(Mt19937::new(&seeds).into()),
            "jumped" => BitGenerator::Pcg64(Pcg64::new(&seeds).jumped(3)),
            "spawned" => {
                seeds = SeedSequence::with_options(words(seed), Vec::new(), 6).unwrap();
                for children in [3, 2] {
                    seeds = (0..children).map(|_| seeds.spawn().unwrap()).collect::<Vec<_>>().pop().unwrap();
                }
                BitGenerator::Pcg64(Pcg64::new(&seeds))
            }
            _ => BitGenerator::Pcg64(Pcg64::new(&seeds)),
        };
        match kind {
            "seed" | "key" | "legacy-mt" | "legacy-pcg" => answer(&RandomState::new(bits), calls),
            _ => answer(&Generator::new(bits), calls),
        }
    });
}
