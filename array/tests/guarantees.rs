//! What the crate promises beyond NumPy's results: bounds, loans, limits and the layout that compiled code reads.

use std::cell::Cell;
use std::rc::Rc;

use hotloop_array::*;

fn failure<T>(result: Result<T>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

fn floats(items: &[f64]) -> Array {
    Array::from_slice(&mut Unlimited, &[items.len()], items).unwrap()
}

#[derive(Default)]
struct Used(Cell<usize>);

impl Account for Used {
    fn release(&self, bytes: usize) {
        self.0.update(|used| used - bytes);
    }
}

/// Grants up to a limit, and stops the work at the first poll if `impatient`.
struct Limited {
    used: Rc<Used>,
    limit: usize,
    impatient: bool,
}

impl Context for Limited {
    fn grant(&mut self, bytes: usize) -> Result<Option<Rc<dyn Account>>> {
        if bytes > self.limit - self.used.0.get() {
            return Err(Error::new(ErrorKind::Memory, "over the limit"));
        }
        self.used.0.update(|used| used + bytes);
        Ok(Some(self.used.clone()))
    }

    fn poll(&mut self) -> Result<()> {
        if self.impatient { Err(Error::new(ErrorKind::Stopped, "time is up")) } else { Ok(()) }
    }
}

type Operation = fn(&mut dyn Context, &Array) -> Result<Array>;

/// Each reads all of an array of floats with one axis.
const OPERATIONS: [Operation; 26] = [
    |cx, a| a.copy(cx, Order::C),
    |cx, a| Ufunc::Exp.apply(cx, &[a.into()]),
    |cx, a| Ufunc::Add.reduce(cx, a, &Reduce::default()),
    |cx, a| Ufunc::Add.reduce(cx, a, &Reduce { dtype: Some(DType::Float32), ..Reduce::default() }),
    |cx, a| Ufunc::Maximum.reduce(cx, a, &Reduce::default()),
    |cx, a| Ufunc::Add.accumulate(cx, a, 0, None, None),
    |cx, a| a.argsort(cx, None),
    |cx, a| a.argmax(cx, None, false),
    |cx, a| a.searchsorted(cx, a, Side::Left),
    |cx, a| Ok(a.nonzero(cx)?.remove(0)),
    |cx, a| concatenate(cx, &[a, a], None, None, Casting::SameKind),
    |cx, a| choose_where(cx, a, a.into(), Number::Int(1).into()),
    |cx, a| dot(cx, a, a),
    |cx, a| a.mean(cx, &Reduce::default()),
    |cx, a| a.variance(cx, &Reduce::default(), &Spread { ddof: Number::Int(1).into(), mean: None }),
    |cx, a| a.clip(cx, [Some(Number::Int(0).into()); 2], &Call::default()),
    |cx, a| a.round(cx, 1),
    |cx, a| a.diff(cx, 2, 0),
    |cx, a| convolve(cx, a, a, Overlap::Full),
    |cx, a| Interpolant::new(a, a, [None; 2], Samples::Real)?.over(cx, a),
    |cx, a| a.zeros_like(cx, DType::Int64, Order::C)?.bincount(cx, Some(a), 0),
    |cx, a| lexsort(cx, &[a, a], 0),
    |cx, a| Array::from_scalar(cx, Scalar::new(5i64)).and_then(|kth| a.partitioned(cx, &kth, None)),
    |cx, a| Array::from_slice(cx, &[1], &[0i64]).and_then(|starts| Ufunc::Add.reduce_at(cx, a, &starts, 0, None, None)),
    |cx, a| {
        let positions = a.zeros_like(cx, DType::Int64, Order::C)?;
        a.take(cx, &positions, None, OutOfBounds::Raise)
    },
    |cx, a| a.repr(cx, &PrintOptions { threshold: usize::MAX, ..PrintOptions::default() }).map(|_| a.clone()),
];

#[test]
fn long_work_stops_when_told() {
    let long = floats(&[1.0]).broadcast_to(&[3 * Pace::BATCH]).unwrap();
    let mut cx = Limited { used: Rc::default(), limit: usize::MAX, impatient: true };
    for (number, operation) in OPERATIONS.iter().enumerate() {
        assert_eq!(failure(operation(&mut cx, &long)), Some(ErrorKind::Stopped), "operation {number}");
        assert_eq!(cx.used.0.get(), 0);
    }
    let endless = floats(&[1.0]).broadcast_to(&[1 << 25, 1 << 25]).unwrap();
    assert_eq!(failure(Ufunc::Add.reduce(&mut cx, &endless, &Reduce::default())), Some(ErrorKind::Stopped));
}

#[test]
fn every_refusal_is_an_error_and_every_grant_comes_back() {
    let a = floats(&[1.5; 100]);
    for (number, operation) in OPERATIONS.iter().enumerate() {
        let mut cx = Limited { used: Rc::default(), limit: 0, impatient: false };
        while let Some(kind) = failure(operation(&mut cx, &a)) {
            assert_eq!((kind, cx.used.0.get()), (ErrorKind::Memory, 0), "operation {number}");
            cx.limit += 64;
        }
        assert!(cx.limit > 0 && cx.used.0.get() == 0, "operation {number}");
    }
}

#[test]
fn a_view_keeps_its_memory_charged() {
    let mut cx = Limited { used: Rc::default(), limit: usize::MAX, impatient: false };
    let view = Array::zeros(&mut cx, DType::Int8, &[1000], Order::C).unwrap().flip(None).unwrap();
    assert!(cx.used.0.get() >= 1000);
    drop(view);
    assert_eq!(cx.used.0.get(), 0);
}

#[test]
fn impossible_shapes_are_refused() {
    let zeros = |shape: &[usize]| failure(Array::zeros(&mut Unlimited, DType::Float64, shape, Order::C));
    assert_eq!(zeros(&[1 << 59]), Some(ErrorKind::Memory));
    for shape in [&[1 << 60][..], &[usize::MAX], &[1 << 40, 1 << 40], &[0, 1 << 40, 1 << 40], &[1; 65]] {
        assert_eq!(zeros(shape), Some(ErrorKind::Value), "{shape:?}");
    }
    let (cx, a) = (&mut Unlimited, floats(&[1.0, 2.0]));
    assert_eq!(failure(a.tile(cx, &[usize::MAX])), Some(ErrorKind::Value));
    assert_eq!(failure(a.reshape(cx, &[isize::MAX, isize::MAX, -1], Order::C)), Some(ErrorKind::Value));
    let wide = a.broadcast_to(&[1 << 40, 2]).unwrap();
    assert_eq!(failure(Ufunc::Add.outer(cx, &wide, &wide, &Call::default())), Some(ErrorKind::Value));
    assert_eq!(failure(dot(cx, &wide, &wide.transpose(None).unwrap())), Some(ErrorKind::Value));
}

#[test]
fn a_view_cannot_leave_its_memory() {
    let a = floats(&[1.0, 2.0, 3.0]);
    let view = |offset, len, stride| a.as_strided(offset, DType::Float64, &[len], &[stride]);
    for (offset, len, stride) in [(0, 4, 8), (1, 3, 8), (-8, 1, 8), (8, 3, -8), (0, 3, isize::MAX), (0, 2, isize::MIN)]
    {
        assert_eq!(failure(view(offset, len, stride)), Some(ErrorKind::Value), "{offset} {len} {stride}");
    }
    assert_eq!(view(16, 3, -8).unwrap().get(&[-1]), Ok(Scalar::new(1.0)));
    for index in [3, -4, isize::MAX, isize::MIN] {
        assert_eq!(failure(a.get(&[index])), Some(ErrorKind::Index));
    }
    for step in [isize::MAX, isize::MIN] {
        let slice = Slice { start: Some(1), stop: None, step: Some(step) };
        assert!(matches!(a.index(&mut Unlimited, &[Index::Slice(slice)]), Ok(Indexed::View(view)) if view.size() == 1));
    }
}

#[test]
fn items_need_not_be_aligned() {
    let cx = &mut Unlimited;
    let bytes = Array::zeros(cx, DType::UInt8, &[1601], Order::C).unwrap();
    let odd = bytes.as_strided(1, DType::Float64, &[200], &[8]).unwrap();
    let call = Call { out: [Some(&odd), None], ..Call::default() };
    Ufunc::Add.call(cx, &[(&odd).into(), Number::Float(0.5).into()], &call).unwrap();
    assert_eq!(Ufunc::Add.reduce(cx, &odd, &Reduce::default()).unwrap().get(&[]), Ok(Scalar::new(100.0)));
}

#[test]
fn a_loan_is_shared_and_then_revoked() {
    let mut items = [3.0, 1.0, 2.0];
    let kept = Array::lend_mut(&mut items, &[3], |a| a.sort(&mut Unlimited, 0).and_then(|()| a.flip(None)));
    let kept = kept.unwrap().unwrap();
    assert_eq!(items, [1.0, 2.0, 3.0]);
    for (number, operation) in OPERATIONS.iter().enumerate() {
        assert_eq!(failure(operation(&mut Unlimited, &kept)), Some(ErrorKind::Value), "operation {number}");
    }
    assert_eq!(failure(kept.set(&[0], Scalar::new(0.0))), Some(ErrorKind::Value));
}

#[test]
fn a_shared_loan_cannot_be_written() {
    let attempts = |mut a: Array| {
        let (cx, one) = (&mut Unlimited, Operand::from(Number::Int(1)));
        [
            a.set_writeable(true),
            a.fill(cx, one),
            a.sort(cx, 0),
            a.flip(None).unwrap().assign_index(cx, &[Index::Int(0)], one),
            Ufunc::Add.at(cx, &a, &[Index::Int(0)], Some(one)),
            Ufunc::Add.call(cx, &[one, one], &Call { out: [Some(&a), None], ..Call::default() }).map(drop),
            Ufunc::Add.accumulate(cx, &a, 0, None, Some(&a)).map(drop),
        ]
    };
    assert_eq!(Array::lend(&[2.0, 1.0], &[2], attempts).unwrap().map(failure), [Some(ErrorKind::Value); 7]);
}

#[test]
fn lent_bools_come_back_as_bools() {
    let mut flags = [false; 2];
    let scribble = |a: Array| a.view_as(DType::UInt8)?.set(&[1], Scalar::new(7u8));
    Array::lend_mut(&mut flags, &[2], scribble).unwrap().unwrap();
    assert_eq!(flags.map(u8::from), [0, 1]);
}

#[test]
fn a_failed_assignment_changes_nothing() {
    let (cx, a) = (&mut Unlimited, floats(&[1.0, 2.0]));
    let positions = Array::from_slice(cx, &[2], &[0i64, 2]).unwrap();
    let error = a.assign_index(cx, &[Index::Array(&positions)], Number::Int(9).into()).unwrap_err();
    assert_eq!(error.message(), "index 2 is out of bounds for axis 0 with size 2");
    assert_eq!(*a.to_scratch::<f64>(cx).unwrap(), [1.0, 2.0]);
}

#[test]
fn reductions_deliver_to_an_output_that_overlaps_their_input() {
    let cx = &mut Unlimited;
    let a = Array::from_slice(cx, &[2, 2], &[1i64, 2, 3, 4]).unwrap();
    let Ok(Indexed::View(row)) = a.index(cx, &[Index::Int(1)]) else { panic!("a row is a view") };
    Ufunc::Add.reduce(cx, &a, &Reduce { axes: Axes::One(1), out: Some(&row), ..Reduce::default() }).unwrap();
    assert_eq!(*a.to_scratch::<i64>(cx).unwrap(), [1, 2, 3, 7]);
}

/// Items with no pattern, whose sums round differently in different orders.
fn ragged(shape: &[usize]) -> Array {
    let mut random = fastrand::Rng::with_seed(shape.iter().sum::<usize>() as u64);
    let items: Vec<f64> = (0..shape.iter().product::<usize>()).map(|_| random.f64() - 0.5).collect();
    Array::from_slice(&mut Unlimited, shape, &items).unwrap()
}

#[test]
fn a_product_adds_in_the_documented_order_at_any_strides() {
    let documented = |terms: Vec<f64>| {
        terms.chunks(4096).fold(0.0, |total, block| {
            let (grouped, rest) = block.split_at(block.len() / 16 * 16);
            let mut sums: Vec<f64> = (0..16).map(|lane| grouped.iter().skip(lane).step_by(16).sum()).collect();
            while sums.len() > 1 {
                sums = (0..sums.len() / 2).map(|lane| sums[lane] + sums[lane + sums.len() / 2]).collect();
            }
            total + rest.iter().fold(sums[0], |sum, term| sum + term)
        })
    };
    let cx = &mut Unlimited;
    for shape in [[3, 3, 3], [8, 8, 8], [1, 15, 17], [2, 16, 16], [1, 37, 1030], [19, 300, 1], [17, 8300, 1]] {
        let [rows, terms, columns] = shape;
        let (a, b) = (ragged(&[rows, terms]), ragged(&[terms, columns]));
        let (left, right) = (a.to_scratch::<f64>(cx).unwrap(), b.to_scratch::<f64>(cx).unwrap());
        let item = |i, j| documented((0..terms).map(|k| left[i * terms + k] * right[k * columns + j]).collect());
        let expected: Vec<f64> = (0..rows * columns).map(|at| item(at / columns, at % columns)).collect();
        let layouts = |x: &Array| {
            let backwards = x.flip(None).unwrap().copy(&mut Unlimited, Order::C).unwrap().flip(None).unwrap();
            [x.clone(), x.copy(&mut Unlimited, Order::F).unwrap(), backwards]
        };
        for a in layouts(&a) {
            for b in layouts(&b) {
                assert_eq!(*matmul(cx, &a, &b).unwrap().to_scratch::<f64>(cx).unwrap(), expected, "{a:?} {b:?}");
            }
        }
    }
}

/// Each works on a square matrix.
const FACTORISATIONS: [Operation; 9] = [
    |cx, a| matmul(cx, a, a),
    |cx, a| einsum(cx, "ij,jk,kl", &[a.clone(), a.clone(), a.clone()], None, Casting::Safe),
    linalg::inv,
    linalg::det,
    |cx, a| linalg::qr(cx, a, linalg::Vectors::Full).map(|[r, ..]| r),
    |cx, a| linalg::eigh(cx, a, true).map(|[values, _]| values),
    |cx, a| linalg::eig(cx, a, true).map(|[values, _]| values),
    |cx, a| linalg::svd(cx, a, linalg::Vectors::Thin).map(|[u, ..]| u),
    |cx, a| fft(cx, a, Transform::Forward, 1000, 0, 1.0),
];

#[test]
fn factorisations_obey_the_limits() {
    let (small, large) = (ragged(&[20, 20]), ragged(&[120, 120]));
    for (number, operation) in FACTORISATIONS.iter().enumerate() {
        let mut cx = Limited { used: Rc::default(), limit: 0, impatient: false };
        while let Some(kind) = failure(operation(&mut cx, &small)) {
            assert_eq!((kind, cx.used.0.get()), (ErrorKind::Memory, 0), "operation {number}");
            cx.limit += 4000;
        }
        assert!(cx.limit > 0 && cx.used.0.get() == 0, "operation {number}");
        let mut cx = Limited { used: Rc::default(), limit: usize::MAX, impatient: true };
        assert_eq!((failure(operation(&mut cx, &large)), cx.used.0.get()), (Some(ErrorKind::Stopped), 0), "{number}");
    }
}

#[test]
fn compiled_code_finds_the_fields() {
    let a = Array::zeros(&mut Unlimited, DType::Int16, &[3, 5], Order::F).unwrap();
    let base = (&raw const a).cast::<u8>();
    // SAFETY: these are the offsets that the type publishes, of fields with these types.
    unsafe {
        let guard = [Array::DTYPE_OFFSET, Array::RANK_OFFSET, Array::WRITEABLE_OFFSET].map(|offset| *base.add(offset));
        assert_eq!(guard, [DType::Int16 as u8, 2, 1]);
        assert_eq!(*base.add(Array::DATA_OFFSET).cast::<*mut u8>(), a.readable().unwrap());
        assert_eq!(*base.add(Array::SHAPE_OFFSET).cast::<[usize; 2]>(), [3, 5]);
        assert_eq!(*base.add(Array::STRIDES_OFFSET).cast::<[isize; 2]>(), [2, 6]);
    }
    let revoked = |array: &Array| {
        // SAFETY: as above, and the array keeps its owner alive.
        unsafe { *(*(&raw const *array).byte_add(Array::OWNER_OFFSET).cast::<*const u8>()).add(Memory::REVOKED_OFFSET) }
    };
    assert_eq!((revoked(&a), revoked(&Array::lend(&[1u8], &[1], |a| a).unwrap())), (0, 1));
}
