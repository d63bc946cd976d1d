//! The precompiled back end: two machines that run on this processor, and the inner loops made from a body.
//!
//! These loops are all that is instantiated for each operation and dtype. Everything round them is compiled once.

use std::cell::Cell;
use std::mem::MaybeUninit;

use super::{Binary, Code, Compare, Lane, Machine, Parts, Reg, Routine, Unary};
use crate::walk::Cursor;
use crate::{Complex, Conditions, Context, DType, Element, F16, Pace, Result};

type Words = [u64; 2];

pub(super) const LEAST_NORMAL_HALF: f32 = 1.0 / 16384.0;

/// How an operand moves between memory and registers.
pub(crate) trait Item: Copy {
    type Lane: Lane;
    const STORED: Option<DType>;
    const COMPLEX: bool = false;

    /// # Safety
    /// `at` must be a readable item.
    unsafe fn load(at: *const u8) -> Words;

    /// # Safety
    /// `at` must be a writeable item.
    unsafe fn store(words: Words, at: *mut u8) -> Conditions;
}

/// An operand that a body does not have.
#[derive(Clone, Copy)]
pub(crate) struct Absent;

impl Item for Absent {
    type Lane = bool;
    const STORED: Option<DType> = None;

    #[inline(always)]
    unsafe fn load(_: *const u8) -> Words {
        [0; 2]
    }

    #[inline(always)]
    unsafe fn store(_: Words, _: *mut u8) -> Conditions {
        Conditions::NONE
    }
}

impl<T: Lane> Item for T {
    type Lane = T;
    const STORED: Option<DType> = Some(T::DTYPE);

    #[inline(always)]
    unsafe fn load(at: *const u8) -> Words {
        // SAFETY: the caller vouches for the item.
        [unsafe { T::read(at) }.to_word(), 0]
    }

    #[inline(always)]
    unsafe fn store(words: Words, at: *mut u8) -> Conditions {
        // SAFETY: the caller vouches for the item.
        unsafe { T::from_word(words[0]).write(at) };
        Conditions::NONE
    }
}

impl<T: Lane> Item for Complex<T>
where
    Complex<T>: Element,
{
    type Lane = T;
    const STORED: Option<DType> = Some(Self::DTYPE);
    const COMPLEX: bool = true;

    #[inline(always)]
    unsafe fn load(at: *const u8) -> Words {
        // SAFETY: the caller vouches for the item.
        let Complex { re, im } = unsafe { Self::read(at) };
        [re.to_word(), im.to_word()]
    }

    #[inline(always)]
    unsafe fn store(words: Words, at: *mut u8) -> Conditions {
        // SAFETY: the caller vouches for the item.
        unsafe { Complex::new(T::from_word(words[0]), T::from_word(words[1])).write(at) };
        Conditions::NONE
    }
}

impl Item for F16 {
    type Lane = f32;
    const STORED: Option<DType> = Some(DType::Float16);

    #[inline(never)]
    unsafe fn load(at: *const u8) -> Words {
        // SAFETY: the caller vouches for the item.
        [unsafe { F16::read(at) }.to_f32().to_word(), 0]
    }

    #[inline(never)]
    unsafe fn store(words: Words, at: *mut u8) -> Conditions {
        let value = f32::from_word(words[0]);
        let half = F16::from_f64(value.into());
        // SAFETY: the caller vouches for the item.
        unsafe { half.write(at) };
        match half.to_f32() {
            rounded if rounded.is_infinite() && value.is_finite() => Conditions::OVERFLOW,
            rounded if value.abs() < LEAST_NORMAL_HALF && rounded != value => Conditions::UNDERFLOW,
            _ => Conditions::NONE,
        }
    }
}

/// One operation on one signature, from `A` and `B` to `X` and `Y`. With a `Y`, each takes one value of the result.
pub(crate) trait Body {
    type A: Item;
    type B: Item;
    type X: Item;
    type Y: Item;

    fn run<M: Machine>(machine: M, a: [M::Value; 2], b: [M::Value; 2]) -> [M::Value; 2];
}

/// Runs primitives on words that hold the bits of values.
///
/// The exact one collects conditions. The hasty one has no branches, so loops of it vectorise, but it only notes that
/// something rare happened, after which its results must be thrown away.
#[derive(Clone, Copy)]
struct Native<'a, const EXACT: bool, C = Direct> {
    met: &'a Cell<Conditions>,
    doubtful: &'a Cell<bool>,
    calls: C,
}

/// What a machine does when a body calls a routine.
trait Calls: Copy {
    fn call(self, routine: Routine, words: [u64; 4]) -> Words;
}

#[derive(Clone, Copy)]
struct Direct;

impl Calls for Direct {
    #[inline(always)]
    fn call(self, routine: Routine, words: [u64; 4]) -> Words {
        call(routine.code(), words)
    }
}

/// Notes the routine and its real arguments, and gives a meaningless result.
#[derive(Clone, Copy)]
struct Noted<'a>(&'a Cell<Option<(Routine, f64, f64)>>);

impl Calls for Noted<'_> {
    #[inline(always)]
    fn call(self, routine: Routine, words: [u64; 4]) -> Words {
        self.0.set(Some((routine, f64::from_bits(words[0]), f64::from_bits(words[1]))));
        [0; 2]
    }
}

/// Gives a result that was worked out beforehand.
#[derive(Clone, Copy)]
struct Answered(f64);

impl Calls for Answered {
    #[inline(always)]
    fn call(self, _: Routine, _: [u64; 4]) -> Words {
        [self.0.to_bits(), 0]
    }
}

impl<const EXACT: bool, C: Calls> Native<'_, EXACT, C> {
    #[inline(always)]
    fn doubt(self, when: bool) {
        self.doubtful.set(self.doubtful.get() | when);
    }

    /// The optimiser may swap operands, and the processor picks a NaN by position.
    #[inline(always)]
    #[expect(clippy::eq_op, reason = "only a NaN differs from itself")]
    fn leftmost_nan<T: Lane>(self, result: T, a: T, b: T) -> u64 {
        if Reg::<Self, T>::FLOAT && !EXACT {
            self.doubt(result != result);
        } else if Reg::<Self, T>::FLOAT && result != result {
            let quiet = if size_of::<T>() == 4 { 1 << 22 } else { 1 << 51 };
            return (if a != a {
                a
            } else if b != b {
                b
            } else {
                result
            })
            .to_word()
                | quiet;
        }
        result.to_word()
    }
}

impl<const EXACT: bool, C: Calls> Machine for Native<'_, EXACT, C> {
    type Value = u64;

    #[inline(always)]
    fn constant<T: Lane>(self, value: T) -> u64 {
        value.to_word()
    }

    #[inline(always)]
    fn unary<T: Lane>(self, op: Unary, a: u64) -> u64 {
        T::from_word(a).unary(op).to_word()
    }

    #[inline(always)]
    fn binary<T: Lane>(self, op: Binary, a: u64, b: u64) -> u64 {
        let (a, b) = (T::from_word(a), T::from_word(b));
        let result = a.binary(op, b);
        if matches!(op, Binary::CopySign) { result.to_word() } else { self.leftmost_nan(result, a, b) }
    }

    #[inline(always)]
    fn fma<T: Lane>(self, a: u64, b: u64, c: u64) -> u64 {
        let (a, b) = (T::from_word(a), T::from_word(b));
        self.leftmost_nan(a.fma(b, T::from_word(c)), a, b)
    }

    #[inline(always)]
    fn compare<T: Lane>(self, op: Compare, a: u64, b: u64) -> u64 {
        let (a, b) = (T::from_word(a), T::from_word(b));
        u64::from(match op {
            Compare::Eq => a == b,
            Compare::Ne => a != b,
            Compare::Lt => a < b,
            Compare::Le => a <= b,
        })
    }

    #[inline(always)]
    fn select<T: Lane>(self, condition: u64, then: u64, otherwise: u64) -> u64 {
        let (then, otherwise) = (T::from_word(then), T::from_word(otherwise));
        (if condition != 0 { then } else { otherwise }).to_word()
    }

    #[inline(always)]
    fn convert<T: Lane, U: Lane>(self, a: u64) -> u64 {
        T::from_word(a).convert::<U>().to_word()
    }

    #[inline(always)]
    fn bitcast<T: Lane, U: Lane>(self, a: u64) -> u64 {
        a
    }

    #[inline(always)]
    fn call(self, routine: Routine, words: [u64; 4]) -> Words {
        self.calls.call(routine, words)
    }

    #[inline(always)]
    fn raise(self, when: u64, conditions: Conditions) {
        if EXACT {
            self.met.set(self.met.get() | if when != 0 { conditions } else { Conditions::NONE });
        } else if !conditions.has(Conditions::WRAPPED) {
            self.doubt(when != 0);
        }
    }

    #[inline(always)]
    fn unlikely(self, when: u64, diagnose: impl FnOnce()) {
        if !EXACT {
            self.doubt(when != 0);
        } else if when != 0 {
            std::hint::cold_path();
            diagnose();
        }
    }
}

#[inline]
fn call(code: Code, words: [u64; 4]) -> Words {
    let real = |index: usize| f64::from_bits(words[index]);
    let parts = |z: Complex<f64>| [z.re.to_bits(), z.im.to_bits()];
    match code {
        Code::Real(function) => [function(real(0)).to_bits(), 0],
        Code::Real2(function) => [function(real(0), real(1)).to_bits(), 0],
        Code::Int2(function) => [function(words[0], words[1]), 0],
        Code::Complex(function) => parts(function(Complex::new(real(0), real(1)))),
        Code::Complex2(function) => parts(function(Complex::new(real(0), real(1)), Complex::new(real(2), real(3)))),
    }
}

/// `a / b`, for a routine.
pub(super) fn divide_complex(a: Complex<f64>, b: Complex<f64>) -> Complex<f64> {
    let machine = Native::<true> { met: &Cell::default(), doubtful: &Cell::default(), calls: Direct };
    let load = |z: Complex<f64>| Complex::<Reg<_, f64>>::from_parts(machine, [z.re.to_bits(), z.im.to_bits()]);
    let [re, im] = super::complex::divide(load(a), load(b)).parts();
    Complex::new(f64::from_bits(re), f64::from_bits(im))
}

/// An inner loop, over `len` items of two inputs and two outputs. Operands that the body lacks are ignored.
///
/// With `in_order` each item is stored before the next is loaded, so an output may feed an input. Otherwise an output
/// must be the same items as an input or apart from it, if the results are to mean anything.
///
/// # Safety
/// Each cursor must reach `len` items of its dtype, readable for an input and writeable for an output.
pub(crate) type Kernel = unsafe fn(operands: &[Cursor; 4], len: usize, in_order: bool) -> Conditions;

/// The [`Kernel`] that takes an item at a time.
#[inline(never)]
pub(crate) unsafe fn narrow<B: Body>(operands: &[Cursor; 4], len: usize, _in_order: bool) -> Conditions {
    let (met, mut stored) = (Cell::new(Conditions::NONE), Conditions::NONE);
    let machine = Native::<true> { met: &met, doubtful: &Cell::new(false), calls: Direct };
    let [a, b, x, y] = *operands;
    let mut index = 0;
    while index < len {
        // SAFETY: the caller vouches for `len` items of each operand.
        unsafe {
            let result = B::run(machine, B::A::load(a.item(index)), B::B::load(b.item(index)));
            stored |= B::X::store(result, x.item(index)) | B::Y::store([result[1], 0], y.item(index));
        }
        index += 1;
    }
    met.get() | stored
}

/// Items that the vector loop computes before it stores any.
const CHUNK: usize = 64;

/// A cursor that steps over whole chunks of adjacent items, if the operand has them or is one item repeated.
///
/// # Safety
/// The cursor's first item must be readable.
#[inline(never)]
unsafe fn chunks_of(operand: Cursor, size: usize, repeated: &mut [MaybeUninit<Words>; CHUNK]) -> Option<Cursor> {
    if operand.step == size as isize {
        return Some(Cursor { at: operand.at, step: (CHUNK * size) as isize });
    } else if operand.step != 0 {
        return None;
    }
    let at = repeated.as_mut_ptr().cast::<u8>();
    // SAFETY: the item is readable, and the buffer holds a chunk of the largest items. Each copy doubles what is there.
    unsafe {
        std::ptr::copy_nonoverlapping(operand.at, at, size);
        for doubling in 0..CHUNK.ilog2() {
            std::ptr::copy_nonoverlapping(at, at.add(size << doubling), size << doubling);
        }
    }
    Some(Cursor { at, step: 0 })
}

/// The [`Kernel`] for vectorisable bodies with one output. It misses [`Conditions::WRAPPED`] in long runs.
pub(crate) unsafe fn wide<B: Body>(operands: &[Cursor; 4], len: usize, in_order: bool) -> Conditions {
    let (mut met, mut done, out) = (Conditions::NONE, 0, operands[2]);
    let rest = |done| [operands[0].skip(done), operands[1].skip(done), out.skip(done), Cursor::UNUSED];
    let mut repeated = [[MaybeUninit::uninit(); CHUNK]; 2];
    let [repeated_a, repeated_b] = &mut repeated;
    // SAFETY: the caller vouches for `len` items of each operand, and every chunk lies within them or in a buffer that
    // was filled. The results are all written before they are copied.
    unsafe {
        if len >= CHUNK
            && !in_order
            && out.step == size_of::<B::X>() as isize
            && let Some(a) = chunks_of(operands[0], size_of::<B::A>(), repeated_a)
            && let Some(b) =
                if B::B::STORED.is_some() { chunks_of(operands[1], size_of::<B::B>(), repeated_b) } else { Some(a) }
        {
            while len - done >= CHUNK {
                let (a, b) = (a.item(done / CHUNK).cast::<B::A>(), b.item(done / CHUNK).cast::<B::B>());
                let mut results = MaybeUninit::<[B::X; CHUNK]>::uninit();
                let (x, doubtful) = (results.as_mut_ptr().cast::<B::X>(), Cell::new(false));
                let machine = Native::<false> { met: &Cell::new(Conditions::NONE), doubtful: &doubtful, calls: Direct };
                let mut index = 0;
                while index < CHUNK {
                    let (a, b) = (B::A::load(a.wrapping_add(index).cast()), B::B::load(b.wrapping_add(index).cast()));
                    let stored = B::X::store(B::run(machine, a, b), x.wrapping_add(index).cast());
                    machine.doubt(stored.bits() != 0);
                    index += 1;
                }
                if doubtful.get() {
                    met |= narrow::<B>(&rest(done), CHUNK, false);
                } else {
                    out.item(done).cast::<MaybeUninit<[B::X; CHUNK]>>().write_unaligned(results);
                }
                done += CHUNK;
            }
        }
        met | narrow::<B>(&rest(done), len - done, in_order)
    }
}

/// The [`Kernel`] for a body with one output that calls a routine once. For each chunk it runs the body to learn the
/// arguments, runs the routine's vector loop on them all, and runs the body again with the answers.
pub(crate) unsafe fn staged<B: Body>(operands: &[Cursor; 4], len: usize, in_order: bool) -> Conditions {
    /// Fewer items than this are quicker one at a time.
    const WORTHWHILE: usize = 16;
    if in_order || len < WORTHWHILE {
        // SAFETY: the caller vouches for the operands.
        return unsafe { narrow::<B>(operands, len, in_order) };
    }
    let (met, doubtful, mut stored) = (&Cell::new(Conditions::NONE), &Cell::new(false), Conditions::NONE);
    let ([a, b, out, _], [mut xs, mut ys, mut answers]) = (*operands, [[0.0; CHUNK]; 3]);
    for done in (0..len).step_by(CHUNK) {
        // SAFETY: every index is below `count`, and the caller vouches for `len` items.
        let load = |index| unsafe { (B::A::load(a.item(done + index)), B::B::load(b.item(done + index))) };
        let (count, noted) = (CHUNK.min(len - done), &Cell::new(None));
        for index in 0..count {
            let (a, b) = load(index);
            B::run(Native::<false, _> { met, doubtful, calls: Noted(noted) }, a, b);
            (_, xs[index], ys[index]) = noted.get().expect("the body calls a routine");
        }
        let block = noted.get().and_then(|(routine, ..)| routine.block()).expect("the routine has a block form");
        block(&xs[..count], &ys[..count], &mut answers[..count]);
        for (index, &answer) in answers[..count].iter().enumerate() {
            let (a, b) = load(index);
            let result = B::run(Native::<true, _> { met, doubtful, calls: Answered(answer) }, a, b);
            // SAFETY: as for the loads.
            stored |= unsafe { B::X::store(result, out.item(done + index)) };
        }
    }
    met.get() | stored
}

/// Adds `len` items, at least one, to the item at `total`, in NumPy's pairwise order.
///
/// # Safety
/// The items must be readable, and `total` writeable too.
pub(crate) type Sum = unsafe fn(&mut dyn Context, total: *mut u8, items: Cursor, len: usize) -> Result<Conditions>;

/// The [`Sum`] of a body that adds.
pub(crate) unsafe fn pairwise<B: Body>(
    cx: &mut dyn Context,
    total: *mut u8,
    items: Cursor,
    len: usize,
) -> Result<Conditions> {
    let met = Cell::new(Conditions::NONE);
    let machine = Native::<true> { met: &met, doubtful: &Cell::new(false), calls: Direct };
    // SAFETY: the caller vouches for the items and the total.
    unsafe {
        let sum = tree::<B>(cx, machine, items, len)?;
        Ok(B::X::store(B::run(machine, B::A::load(total), sum), total) | met.get())
    }
}

/// # Safety
/// There must be `len` readable items, and at least one.
unsafe fn tree<B: Body>(cx: &mut dyn Context, exact: Native<true>, items: Cursor, len: usize) -> Result<Words> {
    // NumPy counts the parts of complex numbers.
    let lanes = if B::A::COMPLEX { 4 } else { 8 };
    // SAFETY: both halves lie within the items, and neither is empty.
    unsafe {
        if len <= 16 * lanes {
            let hasty = Native::<false> { met: exact.met, doubtful: &Cell::new(false), calls: Direct };
            let sum = leaf::<B, _>(hasty, items, len);
            return Ok(if hasty.doubtful.get() { leaf::<B, _>(exact, items, len) } else { sum });
        } else if len > Pace::BATCH {
            cx.poll()?;
        }
        let half = len / 2 / lanes * lanes;
        let left = tree::<B>(cx, exact, items, half)?;
        Ok(B::run(exact, left, tree::<B>(cx, exact, items.skip(half), len - half)?))
    }
}

/// # Safety
/// There must be `len` readable items, and at least one.
#[inline(always)]
unsafe fn leaf<B: Body, M: Machine<Value = u64>>(machine: M, items: Cursor, len: usize) -> Words {
    let lanes = if B::A::COMPLEX { 4 } else { 8 };
    // SAFETY: every index is below `len`.
    let load = |index| unsafe { B::A::load(items.item(index)) };
    let (mut sums, mut done) = ([load(0); 8], 1);
    if len >= lanes {
        for (lane, sum) in sums[..lanes].iter_mut().enumerate() {
            *sum = load(lane);
        }
        done = lanes;
        while len - done >= lanes {
            for (lane, sum) in sums[..lanes].iter_mut().enumerate() {
                *sum = B::run(machine, *sum, load(done + lane));
            }
            done += lanes;
        }
        for level in 1..=lanes.ilog2() {
            for pair in 0..lanes >> level {
                sums[pair] = B::run(machine, sums[2 * pair], sums[2 * pair + 1]);
            }
        }
    }
    (done..len).fold(sums[0], |sum, index| B::run(machine, sum, load(index)))
}
