use super::*;

const SAMPLES: usize = 4000;

#[rustfmt::skip]
const EDGES: [f64; 22] = [
    0.0, 5e-324, 1e-310, f64::MIN_POSITIVE, 1e-200, 1e-20, 0.5, 1.0, 2.0, 3.0, 707.9, 709.7, 710.0, 745.0, 1023.5,
    1048576.0, 4503599627370497.0, 1e22, 1e200, f64::MAX, f64::INFINITY, f64::NAN,
];

/// SplitMix64. The pinned bits depend on it, so it is no crate's.
struct Noise(u64);

impl Noise {
    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ z >> 31
    }

    /// A number of either sign, whose exponent is at most `octaves` from zero.
    fn spread(&mut self, octaves: u64) -> f64 {
        f64::from_bits((self.bits() & !(0x7ff << 52)) | (1023 - octaves + self.bits() % (2 * octaves + 1)) << 52)
    }

    fn argument(&mut self) -> f64 {
        match self.bits() % 8 {
            0 => self.spread(1023),
            1 => self.spread(30),
            2 => self.spread(10).round(),
            3 => 1.0 + self.spread(25) * 1e-8,
            4 => self.spread(19).round() * std::f64::consts::FRAC_PI_2,
            _ => self.spread(4),
        }
    }
}

/// Runs every form of a function, which must all agree, and gives the arguments with the results.
fn run<F: Function>(round: fn(f64) -> f64) -> Vec<[f64; 3]> {
    let (edges, mut noise) = (EDGES.iter().flat_map(|&edge| [edge, -edge]), Noise(0));
    let pairs = edges.clone().flat_map(|x| edges.clone().map(move |y| (x, y)));
    let pairs = pairs.chain((0..SAMPLES).map(|_| (noise.argument(), noise.argument())));
    let (xs, ys): (Vec<_>, Vec<_>) = pairs.map(|(x, y)| (round(x), round(y))).unzip();
    let results: Vec<_> = xs.iter().zip(&ys).map(|(&x, &y)| portable::binary::<F>(x, y)).collect();
    let singly: Block = |xs, ys, results| (0..xs.len()).for_each(|at| results[at] = binary::<F>()(xs[at], ys[at]));
    for form in [singly, portable::block::<F>, block::<F>()] {
        for start in (0..xs.len() - 37).step_by(37) {
            let (mut found, range) = ([0.0; 37], start..start + 37);
            form(&xs[range.clone()], &ys[range.clone()], &mut found);
            for (found, at) in found.into_iter().zip(range) {
                assert_eq!(found.to_bits(), results[at].to_bits(), "at {:?}", (xs[at], ys[at]));
            }
        }
    }
    (0..xs.len()).map(|at| [xs[at], ys[at], results[at]]).collect()
}

/// Checks results against libm's, and gives a checksum of those that are our own.
fn check<F: Function>(single: bool, most_steps: u64, percent_unequal: usize) -> u64 {
    let place = |x: f64| if single { (x as f32).to_bits().into() } else { x.to_bits() };
    let results = run::<F>(if single { |x| (x as f32).into() } else { |x| x });
    let (mut unequal, mut checksum) = (0, 0);
    for &[x, y, ours] in &results {
        let theirs = F::rare(x, y);
        let steps = if ours.is_nan() && theirs.is_nan() { 0 } else { place(ours).abs_diff(place(theirs)) };
        let allowed = if theirs == 0.0 || theirs.is_infinite() { 0 } else { most_steps };
        assert!(steps <= allowed, "at {:?} we give {ours:?}, and libm {theirs:?}", (x, y));
        unequal += usize::from(steps > 0);
        if F::attempt(x, y).1 {
            checksum = Noise(checksum ^ place(ours)).bits();
        }
    }
    assert!(100 * unequal <= percent_unequal * results.len(), "{unequal} results are not libm's");
    checksum >> 32
}

macro_rules! checks {
    ($($test:ident: $function:ident, $single:literal, $steps:literal, $percent:literal, $checksum:literal;)*) => {$(
        #[test]
        fn $test() {
            assert_eq!(check::<$function>($single, $steps, $percent), $checksum, "scripts would print other digits");
        }
    )*};
}

// Where many results may differ, libm is the one that rounds wrongly: see `true_values_are_met`.
checks! {
    exp: Exp, false, 1, 1, 0x302a48ee;
    exp2: Exp2, false, 1, 1, 0x4444c471;
    expm1: Expm1, false, 1, 20, 0x227b91a2;
    cosh: Cosh, false, 1, 20, 0x3596453f;
    pow: Pow, false, 1, 1, 0x3ae89923;
    log: Log, false, 1, 1, 0x8ad93fe0;
    log2: Log2, false, 1, 1, 0xdb49aa77;
    log1p: Log1p, false, 1, 20, 0xcf76ed67;
    sin: Sin, false, 1, 1, 0x4ae79f61;
    cos: Cos, false, 1, 1, 0xbb7688df;
    tan: Tan, false, 1, 1, 0xa582321d;
    asin: Asin, false, 1, 1, 0x821edbfc;
    acos: Acos, false, 1, 1, 0x669aae45;
    atan: Atan, false, 1, 1, 0x1b6e21d9;
    atan2: Atan2, false, 1, 1, 0x38c9ce73;
    hypot: Hypot, false, 1, 1, 0xb2b63011;
    single_exp: SingleExp, true, 1, 1, 0x91421c68;
    single_exp2: SingleExp2, true, 1, 1, 0x10a0a2f7;
    single_tanh: SingleTanh, true, 1, 1, 0x5c197465;
    single_pow: SinglePow, true, 1, 1, 0x81925cde;
    single_log: SingleLog, true, 1, 1, 0x5d5cd235;
    single_log2: SingleLog2, true, 1, 1, 0x36bd990c;
    single_log10: SingleLog10, true, 1, 1, 0x3738721e;
    single_sin: SingleSin, true, 1, 1, 0xba9a8da7;
    single_cos: SingleCos, true, 1, 1, 0x42b89216;
}

/// Each line has a result that only an error of over 0.56 ULP could miss. `tools/maths_tables.py` writes them.
#[test]
fn true_values_are_met() {
    macro_rules! by_name {
        ($($name:ident)*) => { [$((stringify!($name), binary::<$name>())),*] };
    }
    let functions = by_name!(Exp Exp2 Expm1 Cosh Pow Log Log2 Log1p Sin Cos Tan Asin Acos Atan Atan2 Hypot);
    for (name, function) in functions {
        let lines = include_str!("true_values.txt").lines().filter_map(|line| line.strip_prefix(&format!("{name} ")));
        let cases: Vec<Vec<f64>> = lines.map(|line| line.split(' ').map(|n| n.parse().unwrap()).collect()).collect();
        assert!(!cases.is_empty());
        for case in cases {
            assert_eq!(function(case[0], case[1]), case[case.len() - 1], "{name} {case:?}");
        }
    }
}

#[test]
fn representable_results_are_exact() {
    for exponent in -1000..1000 {
        let (exponent, power) = (f64::from(exponent), libm::ldexp(1.0, exponent));
        assert_eq!([unary::<Exp2>()(exponent), binary::<Pow>()(2.0, exponent)], [power; 2]);
        assert_eq!([unary::<Log2>()(power), unary::<SingleLog2>()(power)], [exponent; 2]);
    }
    for base in (-100i64..=100).filter(|base| base.abs() > 1) {
        for exponent in (0..).take_while(|&exponent| base.abs().pow(exponent) < 1 << 53) {
            let (base, power, exponent) = (base as f64, base.pow(exponent) as f64, f64::from(exponent));
            assert_eq!(binary::<Pow>()(base, exponent), power);
            assert!(power.abs() > 1.6e7 || binary::<SinglePow>()(base, exponent) as f32 == power as f32);
            assert!(base != 10.0 || unary::<SingleLog10>()(power) as f32 == exponent as f32);
        }
        let side = base.abs() as f64;
        assert_eq!(binary::<Pow>()(side * side, 1.5), side * side * side);
        assert_eq!(binary::<Hypot>()(side * side - 1.0, 2.0 * side), side * side + 1.0);
    }
}
