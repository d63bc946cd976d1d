//! Every loop gives the same bits and conditions item by item, in a vector loop, and on another machine.

use std::cell::{Cell, RefCell};

use hotloop_array::ops::{Binary, Code, Compare, Lane, Machine, Routine, Unary, emit_cast};
use hotloop_array::*;

/// Stands in for a compiler: a value is only a name, whose type is checked at each use, and no branch is taken.
#[derive(Default)]
struct Checker {
    values: RefCell<Vec<(DType, u64)>>,
    met: Cell<Conditions>,
    /// Whether we are in a diagnosis that a machine may skip.
    skippable: Cell<bool>,
}

impl Checker {
    fn name(&self, dtype: DType, word: u64) -> usize {
        self.values.borrow_mut().push((dtype, word));
        self.values.borrow().len() - 1
    }

    fn read<T: Lane>(&self, name: usize) -> T {
        let (dtype, word) = self.values.borrow()[name];
        assert_eq!(dtype, T::DTYPE);
        T::from_word(word)
    }

    fn load(&self, item: Scalar) -> [usize; 2] {
        let item =
            if item.dtype() == DType::Float16 { item.cast(&mut Unlimited, DType::Float32).unwrap() } else { item };
        let part = item.dtype().real();
        let word = |bytes: &[u8]| bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let names: Vec<_> = item.bytes().chunks(part.size()).map(|bytes| self.name(part, word(bytes))).collect();
        [names[0], names[names.len() - 1]]
    }

    fn store(&self, cx: &mut dyn Context, dtype: DType, names: &[usize]) -> Scalar {
        let held = if dtype == DType::Float16 { DType::Float32 } else { dtype };
        let mut bytes = Vec::new();
        for &name in &names[..held.size() / held.real().size()] {
            let (part, word) = self.values.borrow()[name];
            assert_eq!(part, held.real());
            bytes.extend(&word.to_le_bytes()[..part.size()]);
        }
        Scalar::from_bytes(held, &bytes).unwrap().cast(cx, dtype).unwrap()
    }
}

impl Machine for &Checker {
    type Value = usize;

    fn constant<T: Lane>(self, value: T) -> usize {
        self.name(T::DTYPE, value.to_word())
    }

    fn unary<T: Lane>(self, op: Unary, a: usize) -> usize {
        self.constant(self.read::<T>(a).unary(op))
    }

    fn binary<T: Lane>(self, op: Binary, a: usize, b: usize) -> usize {
        let (a, b) = (self.read::<T>(a), self.read::<T>(b));
        let left_wins = a.partial_cmp(&a).is_none() && op != Binary::CopySign;
        self.constant(if left_wins { a } else { a.binary(op, b) })
    }

    fn fma<T: Lane>(self, a: usize, b: usize, c: usize) -> usize {
        self.constant(self.read::<T>(a).fma(self.read(b), self.read(c)))
    }

    fn compare<T: Lane>(self, op: Compare, a: usize, b: usize) -> usize {
        let (a, b) = (self.read::<T>(a), self.read::<T>(b));
        self.constant([a == b, a != b, a < b, a <= b][op as usize])
    }

    fn select<T: Lane>(self, condition: usize, then: usize, otherwise: usize) -> usize {
        self.constant([self.read::<T>(otherwise), self.read(then)][usize::from(self.read::<bool>(condition))])
    }

    fn convert<T: Lane, U: Lane>(self, a: usize) -> usize {
        assert_ne!(U::DTYPE, DType::Bool);
        self.constant(self.read::<T>(a).convert::<U>())
    }

    fn bitcast<T: Lane, U: Lane>(self, a: usize) -> usize {
        assert_eq!(size_of::<T>(), size_of::<U>());
        self.name(U::DTYPE, self.read::<T>(a).to_word())
    }

    fn call(self, routine: Routine, [a, b, c, d]: [usize; 4]) -> [usize; 2] {
        let (pair, parts) = (|re, im| Complex::new(self.read(re), self.read(im)), |z: Complex<f64>| [z.re, z.im]);
        match routine.code() {
            Code::Real(function) => [self.constant(function(self.read(a))); 2],
            Code::Real2(function) => [self.constant(function(self.read(a), self.read(b))); 2],
            Code::Int2(function) => [self.constant(function(self.read(a), self.read(b))); 2],
            Code::Complex(function) => parts(function(pair(a, b))).map(|part| self.constant(part)),
            Code::Complex2(function) => parts(function(pair(a, b), pair(c, d))).map(|part| self.constant(part)),
        }
    }

    fn raise(self, when: usize, conditions: Conditions) {
        if self.read(when) {
            assert!(!self.skippable.get(), "a diagnosis raised {conditions:?} though its test was false");
            self.met.update(|met| met | conditions);
        }
    }

    fn unlikely(self, when: usize, diagnose: impl FnOnce()) {
        let outer = self.skippable.replace(self.skippable.get() || !self.read::<bool>(when));
        diagnose();
        self.skippable.set(outer);
    }
}

#[derive(Debug, Default, PartialEq)]
struct Heard(Conditions);

impl Context for Heard {
    fn conditions(&mut self, met: Conditions, _: &str) -> Result<()> {
        self.0 |= met;
        Ok(())
    }
}

/// Edge values, with two NaNs that differ.
fn samples(dtype: DType) -> Vec<Scalar> {
    let nans = [f64::NAN, f64::from_bits(0xfffc << 48)];
    let reals = [0.0, -0.0, 1.0, -2.5, 7.0, 6e4, 3e38, -1e308, 1e-7, 1e-40, 1e-310, f64::INFINITY, nans[0], nans[1]];
    let top = 1i64 << (8 * dtype.real().size() - 1);
    let wide: Vec<Scalar> = match dtype.kind() {
        Kind::Float => reals.map(Scalar::new).into(),
        Kind::Complex => (0..14).map(|n| Scalar::new(Complex::new(reals[n], reals[n * 5 % 14]))).collect(),
        _ => [0, 1, -1, 3, 100, top, !top].map(Scalar::new).into(),
    };
    wide.into_iter().map(|item| item.cast(&mut Unlimited, dtype).unwrap()).collect()
}

/// Enough copies for a vector loop and its tail.
fn repeated(item: Scalar) -> Array {
    Array::from_scalar(&mut Unlimited, item).unwrap().tile(&mut Unlimited, &[65]).unwrap()
}

fn check(ufunc: Ufunc, chosen: &Loop, items: &[Scalar]) {
    let (checker, mut emitted, mut heard) = (Checker::default(), Heard::default(), Heard::default());
    let names = ufunc.emit(chosen, &checker, [checker.load(items[0]), checker.load(items[items.len() - 1])]).unwrap();
    let outputs = chosen.outputs().iter().enumerate();
    let results = outputs.map(|(number, &dtype)| checker.store(&mut emitted, dtype, &names[number..])).collect();
    let expected = checker.met.get().report(&mut emitted, "").map(|()| results);

    let operands: Vec<_> = items.iter().map(|&item| item.into()).collect();
    let found = ufunc.call_scalars(&mut heard, &operands).map(|results| results.to_vec());
    assert_eq!((&found, &heard), (&expected, &emitted), "{ufunc:?} of {items:?}");

    let (first, mut heard) = (repeated(items[0]), Heard::default());
    let arrays = ufunc.call(&mut heard, &[&[(&first).into()], &operands[1..]].concat(), &Call::default());
    let found = arrays.map(|arrays| arrays.iter().map(|array| array.get(&[0]).unwrap()).collect::<Vec<_>>());
    assert_eq!((&found, &heard), (&expected, &emitted), "{ufunc:?} of many {items:?}");
}

#[test]
fn ufuncs_agree() {
    for &ufunc in Ufunc::ALL {
        assert_eq!(Ufunc::from_name(ufunc.name()), Some(ufunc));
        for chosen in ufunc.loops() {
            assert_eq!((chosen.inputs().len(), chosen.outputs().len()), (ufunc.inputs(), ufunc.outputs()));
            for a in samples(chosen.inputs()[0]) {
                match chosen.inputs().get(1) {
                    Some(&dtype) => samples(dtype).into_iter().for_each(|b| check(ufunc, chosen, &[a, b])),
                    None => check(ufunc, chosen, &[a]),
                }
            }
        }
    }
}

#[test]
fn casts_agree() {
    for (from, to) in DType::ALL.into_iter().flat_map(|from| DType::ALL.map(|to| (from, to))) {
        for item in samples(from) {
            let (checker, mut emitted, mut heard) = (Checker::default(), Heard::default(), Heard::default());
            let expected = checker.store(&mut emitted, to, &emit_cast(&checker, from, to, checker.load(item)));
            checker.met.get().report(&mut emitted, "").unwrap();
            assert_eq!(item.cast(&mut Unlimited, to), Ok(expected), "{item:?} to {to}");
            let many = repeated(item).to_dtype(&mut heard, to).unwrap();
            assert_eq!((many.get(&[0]), heard), (Ok(expected), emitted), "many {item:?} to {to}");
        }
    }
}

#[test]
fn every_float16_survives_a_round_trip() {
    for half in (0..=u16::MAX).map(F16).filter(|half| !half.to_f32().is_nan()) {
        assert_eq!(F16::from_f64(half.to_f32().into()), half);
    }
}
