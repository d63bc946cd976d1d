//! What the recorded streams do not show: states, `out`, views, and being stopped.

use hotloop_array::random::{self, *};
use hotloop_array::{Array, Context, DType, ErrorKind, Number, Operand, Order, Result, Unlimited};

use crate::{Watcher, array_of, digest};

fn generator() -> Generator {
    Generator::new(Pcg64::new(&SeedSequence::new(vec![42])))
}

fn seeded(seed: LegacySeed) -> Result<RandomState> {
    let state = RandomState::default();
    state.seed(seed).map(|()| state)
}

#[test]
fn a_key_of_one_word_is_pythons_seed_and_an_integer_is_not() {
    assert_eq!(seeded(LegacySeed::Key(&[5])).unwrap().random(), 0.6229016948897019);
    assert_eq!(seeded(LegacySeed::Integer(5)).unwrap().random(), 0.22199317108973948);
    assert_ne!(seeded(LegacySeed::Entropy).unwrap().state(), seeded(LegacySeed::Entropy).unwrap().state());
    for seed in [LegacySeed::Integer(-1), LegacySeed::Integer(1 << 32), LegacySeed::Key(&[]), LegacySeed::Key(&[1, -1])]
    {
        assert_eq!(seeded(seed).unwrap_err().kind(), ErrorKind::Value);
    }
}

#[test]
fn a_state_carries_the_spare_normal_and_seeding_drops_it() {
    let (original, copy) = (seeded(LegacySeed::Integer(1)).unwrap(), <RandomState>::default());
    let first = original.standard_normal();
    copy.set_state(&original.state()).unwrap();
    assert_eq!([(); 4].map(|()| copy.standard_normal()), [(); 4].map(|()| original.standard_normal()));
    copy.seed(LegacySeed::Integer(1)).unwrap();
    assert_eq!(copy.standard_normal(), first);
}

#[test]
fn a_bad_state_is_refused_whole() {
    let sampler = seeded(LegacySeed::Integer(1)).unwrap();
    let before = sampler.state();
    for (key, position) in [(vec![1; 3], 0), (vec![1; 624], 625), (vec![0; 624], 0)] {
        assert!(sampler.set_state(&LegacyState { key, position, spare_normal: None }).is_err());
        assert_eq!(sampler.state(), before);
    }
}

#[test]
fn advancing_is_drawing() {
    let (stepped, advanced) = (generator().bits, generator().bits);
    for _ in 0..1000 {
        stepped.next_u64();
    }
    advanced.advance(1000);
    assert_eq!(advanced.next_u64(), stepped.next_u64());
}

#[test]
fn out_is_filled_in_the_order_of_memory() {
    let cx = &mut Unlimited;
    let out = Array::zeros(cx, DType::Float64, &[2, 3], Order::F).unwrap();
    generator().standard(cx, Standard::Normal, None, DType::Float64, Some(&out)).unwrap();
    let flat = Distribution::StandardNormal.sample(cx, &generator(), &[], Some(&[6])).unwrap();
    assert_eq!(digest(&out.as_strided(0, DType::Float64, &[6], &[8]).unwrap()), digest(&flat));

    let strided = out.as_strided(0, DType::Float64, &[3], &[16]).unwrap();
    let mut refusal =
        |size, dtype, out| generator().standard(cx, Standard::Random, size, dtype, out).unwrap_err().kind();
    assert_eq!(refusal(None, DType::Float64, Some(&strided)), ErrorKind::Value);
    assert_eq!(refusal(Some(&[6]), DType::Float64, Some(&out)), ErrorKind::Value);
    assert_eq!(refusal(None, DType::Float32, Some(&out)), ErrorKind::Type);
    assert_eq!(refusal(None, DType::Float16, None), ErrorKind::Type);
}

#[test]
fn shuffling_a_view_leaves_its_gaps_alone() {
    let whole = array_of(DType::Int64, &[20], (0..).map(Number::Int));
    let mut odd_backwards = whole.as_strided(19 * 8, DType::Int64, &[10], &[-16]).unwrap();
    random::shuffle(&mut Unlimited, &generator(), &odd_backwards, 0).unwrap();
    let mut expected: Vec<i64> = (1..20).rev().step_by(2).collect();
    random::shuffle_slice(&mut Unlimited, &generator(), &mut expected).unwrap();
    let expected: Vec<_> = (0..10).flat_map(|pair| [2 * pair as i64, expected[9 - pair]]).collect();
    assert_eq!(*whole.to_scratch::<i64>(&mut Unlimited).unwrap(), *expected);

    odd_backwards.set_writeable(false).unwrap();
    assert_eq!(
        random::shuffle(&mut Unlimited, &generator(), &odd_backwards, 0).unwrap_err().message(),
        "array is read-only"
    );
}

#[test]
fn long_work_can_be_stopped() {
    const LONG: &[usize] = &[200_000];
    let (sampler, one) = (&generator(), Operand::Number(Number::Int(1)));
    let halves = &array_of(DType::Float64, &[2], [Number::Float(0.5); 2].into_iter());
    let choice = |replace| Choice { population: 1 << 40, of_sequence: false, replace, weights: None, shuffle: true };
    let zeros = Array::zeros(&mut Unlimited, DType::Int8, LONG, Order::C).unwrap();
    type Job<'a> = &'a dyn Fn(&mut dyn Context) -> Result<Array>;
    let jobs: [Job; 9] = [
        &|cx| Distribution::Gamma.sample(cx, sampler, &[one], Some(LONG)),
        &|cx| Distribution::Poisson.sample(cx, sampler, &[Operand::Array(halves)], Some(&[100_000, 2])),
        &|cx| Integers { endpoint: true, ..Default::default() }.sample(cx, sampler, one, one, Some(LONG)),
        &|cx| choice(true).indices(cx, sampler, LONG),
        &|cx| choice(false).indices(cx, sampler, LONG),
        &|cx| random::permutation(cx, sampler, LONG[0]),
        &|cx| random::shuffle(cx, sampler, &zeros, 0).map(|()| zeros.clone()),
        &|cx| random::dirichlet(cx, sampler, halves, LONG),
        &|cx| random::multinomial(cx, sampler, one, halves, Some(LONG)),
    ];
    for job in jobs {
        assert_eq!(job(&mut Watcher { stops: true, ..Default::default() }).unwrap_err().kind(), ErrorKind::Stopped);
    }
}

#[test]
fn every_draw_ends_whatever_its_parameters() {
    fn draw_all(sampler: &impl Sampler) {
        let edges = [0.0, 5e-324, 1e-300, 1e-17, 0.5, 1.0 - 1e-16, 1.0, 9e18, 1e308, f64::INFINITY, f64::NAN, -1.0];
        let edges: Vec<_> = edges.map(Number::Float).into_iter().chain([Number::Int(i64::MAX.into())]).collect();
        for distribution in Distribution::ALL {
            let pairs = edges.iter().flat_map(|&a| edges.iter().flat_map(move |&b| [[a, b]; 50]));
            let drawn =
                pairs.filter(|pair| distribution.draw(sampler, &pair[..distribution.parameters().len()]).is_ok());
            assert!(drawn.count() > 0);
        }
    }
    draw_all(&generator());
    draw_all(&seeded(LegacySeed::Integer(0)).unwrap());
}
