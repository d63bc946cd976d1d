//! The bit generators, and seeding them.

use std::cell::Cell;
use std::rc::Rc;

use dashu_int::IBig;
use hotloop_array::random::{BitGenerator, Bits, LegacySeed, Mt19937, Pcg64, SeedSequence};
use hotloop_array::{Array, Casting, DType, Number, Pace, Scratch};

use super::draws::{deliver, number_of, to_size};
use super::{Legacy, METHODS_IN_PYTHON};
use crate::model;
use crate::runtime::{Args, BuiltinType, Foreign, Native, Outcome, Tag, Tracer, Value, Vm, throw};
use crate::stdlib::numpy::{
    OrRaise, bind, call_python, function, given, method, to_array, to_array_of, to_flag, to_isize, wrap,
};

/// For the `SeedSequence` of the Python part.
pub static FUNCTIONS: &[Native] = &[
    Native::function("_fresh_entropy", 0, 0, |vm, _| words_value(vm, SeedSequence::from_entropy().entropy())),
    Native::function("_pool_of", 1, 1, |vm, args| {
        let seeds = mixed(vm, args[0])?;
        words_value(vm, seeds.pool())
    }),
    Native::function("_words_of", 2, 2, |vm, args| {
        let (seeds, count) = (mixed(vm, args[0])?, to_size(vm, Some(args[1]))?.unwrap_or_default());
        let mut words = seeds.words();
        drawn(vm, &count, || words.next().unwrap_or_default()).map(|array| wrap(vm, array))
    }),
];

pub struct Source {
    pub bits: Rc<BitGenerator>,
    /// Its `SeedSequence`, or `None`.
    pub seeds: Value,
}

impl Foreign for Source {
    fn builtin_type(&self) -> &'static BuiltinType {
        match *self.bits {
            BitGenerator::Mt19937(_) => &MT19937,
            BitGenerator::Pcg64(_) => &PCG64,
        }
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.seeds);
    }
}

pub static BIT_GENERATOR: BuiltinType = BuiltinType {
    name: "numpy.random.bit_generator.BitGenerator",
    base: Some(&model::OBJECT),
    constructor: None,
    methods: &[&[
        Native::getter("seed_seq", |vm, args| Ok(receiver(vm, args)?.seeds)),
        Native::getter("_seed_seq", |vm, args| Ok(receiver(vm, args)?.seeds)),
        Native::getter("state", |vm, args| call_python(vm, METHODS_IN_PYTHON, "_state_of", args)),
        Native::method("__setattr__", 2, 2, |vm, args| call_python(vm, METHODS_IN_PYTHON, "_set_attribute", args)),
        method("spawn", |vm, args| call_python(vm, METHODS_IN_PYTHON, "_spawn_sources", args)),
        method("__copy__", |vm, args| call_python(vm, METHODS_IN_PYTHON, "_copy_source", args)),
        method("__deepcopy__", |vm, args| call_python(vm, METHODS_IN_PYTHON, "_copy_source", args)),
        method("random_raw", random_raw),
        Native::method("_get_parts", 0, 0, get_parts),
        Native::method("_set_parts", 2, 4, set_parts),
    ]],
};

pub static MT19937: BuiltinType = BuiltinType {
    name: "numpy.random._mt19937.MT19937",
    base: Some(&BIT_GENERATOR),
    constructor: Some(&function("MT19937", |vm, args| {
        new_source(vm, "MT19937", args, |seeds| BitGenerator::Mt19937(Box::new(Mt19937::new(seeds))))
    })),
    methods: &[&[Native::getter("jumped", |vm, _| Err(vm.unsupported("numpy.random.MT19937.jumped")))]],
};

pub static PCG64: BuiltinType = BuiltinType {
    name: "numpy.random._pcg64.PCG64",
    base: Some(&BIT_GENERATOR),
    constructor: Some(&function("PCG64", |vm, args| {
        new_source(vm, "PCG64", args, |seeds| BitGenerator::Pcg64(Pcg64::new(seeds)))
    })),
    methods: &[&[method("advance", advance), method("jumped", jumped)]],
};

fn receiver<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<&'a Source> {
    args.values[0].downcast().ok_or_else(|| model::wrong_receiver(vm, BIT_GENERATOR.name, args[0]))
}

fn pcg<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<&'a Pcg64> {
    match &*receiver(vm, args)?.bits {
        BitGenerator::Pcg64(pcg) => Ok(pcg),
        BitGenerator::Mt19937(_) => Err(model::wrong_receiver(vm, PCG64.name, args[0])),
    }
}

fn words_value(vm: &mut Vm, words: &[u32]) -> Outcome<Value> {
    Array::from_slice(vm, &[words.len()], words).or_raise(vm).map(|array| wrap(vm, array))
}

fn to_words(vm: &mut Vm, value: Value) -> Outcome<Scratch<u32>> {
    to_array_of(vm, value, Some(DType::UInt32))?.to_scratch(vm).or_raise(vm)
}

fn drawn<T: hotloop_array::Element>(vm: &mut Vm, shape: &[usize], mut draw: impl FnMut() -> T) -> Outcome<Array> {
    let array = Array::build(vm, shape, |cx, items: &mut [T]| {
        items.chunks_mut(Pace::BATCH).try_for_each(|batch| {
            batch.fill_with(&mut draw);
            cx.poll()
        })
    });
    array.or_raise(vm)
}

/// What a `SeedSequence` of the Python part stands for.
fn mixed(vm: &mut Vm, sequence: Value) -> Outcome<SeedSequence> {
    let parts = model::call_method(vm, sequence, "_parts", &[])?;
    let Some(&[entropy, key, pool_size]) = parts.tuple_items() else {
        throw!(vm, TypeError, "expected a SeedSequence")
    };
    let (entropy, key) = (to_words(vm, entropy)?.to_vec(), to_words(vm, key)?.to_vec());
    SeedSequence::with_options(entropy, key, to_isize(vm, pool_size)?.max(0) as usize).or_raise(vm)
}

fn new_source(vm: &mut Vm, name: &str, args: Args, make: fn(&SeedSequence) -> BitGenerator) -> Outcome<Value> {
    let ([], [seed]) = bind(vm, name, args, [], ["seed"])?;
    let seeds =
        call_python(vm, "numpy.random._seeds", "_as_sequence", Args::positional(&[seed.unwrap_or(Value::NONE)]))?;
    let bits = Rc::new(make(&mixed(vm, seeds)?));
    Ok(vm.new_object(Source { bits, seeds }))
}

/// A `RandomState`'s.
pub fn seed(vm: &mut Vm, sampler: &Legacy, args: Args) -> Outcome<Value> {
    let ([], [seed]) = bind(vm, "seed", args, [], ["seed"])?;
    let BitGenerator::Mt19937(twister) = &*sampler.bits else {
        throw!(vm, TypeError, "can only re-seed a MT19937 BitGenerator")
    };
    let applied = match given(seed).map(|seed| (seed, number_of(seed))) {
        None => LegacySeed::Entropy.apply(twister),
        Some((_, Some(Number::Int(int)))) => LegacySeed::Integer(int.try_into().unwrap_or(-1)).apply(twister),
        Some((_, Some(Number::HugeInt(_)))) => LegacySeed::Integer(-1).apply(twister),
        Some((seed, _)) => match *to_key(vm, seed)? {
            [only] if seed.as_ndarray().is_some() || number_of(seed).is_some() => {
                LegacySeed::Integer(only).apply(twister)
            }
            ref key => LegacySeed::Key(key).apply(twister),
        },
    };
    applied.or_raise(vm)?;
    sampler.spare_normal.set(None);
    Ok(Value::NONE)
}

fn to_key(vm: &mut Vm, seed: Value) -> Outcome<Scratch<i64>> {
    if matches!(seed.tag(), Tag::Str | Tag::Instance | Tag::Object) {
        throw!(vm, TypeError, "a seed must be an integer or a sequence of them, not {}", model::type_name(vm, seed));
    }
    let key = to_array(vm, seed)?;
    if key.size() > 0 && !key.dtype().can_cast(DType::Int64, Casting::Safe) {
        let (what, dtype) = (if key.rank() == 0 { "scalar" } else { "array data" }, key.dtype());
        throw!(
            vm,
            TypeError,
            "Cannot cast {what} from dtype('{dtype}') to dtype('int64') according to the rule 'safe'"
        );
    } else if key.rank() > 1 && key.size() > 1 {
        throw!(vm, ValueError, "Seed array must be 1-d");
    }
    key.to_dtype(vm, DType::Int64).and_then(|key| key.to_scratch(vm)).or_raise(vm)
}

fn random_raw(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let bits = &*receiver(vm, args)?.bits;
    let ([], [size, output]) = bind(vm, "random_raw", args.after_first(), [], ["size", "output"])?;
    let (size, output) = (to_size(vm, size)?, to_flag(vm, output, true)?);
    let is_narrow = matches!(bits, BitGenerator::Mt19937(_));
    let array = drawn(vm, size.as_deref().unwrap_or_default(), || {
        if is_narrow { bits.next_u32().into() } else { bits.next_u64() }
    })?;
    if output { deliver(vm, array, size.is_some()) } else { Ok(Value::NONE) }
}

/// The lowest 128 bits, in two's complement.
fn to_wide(vm: &mut Vm, value: Value) -> Outcome<u128> {
    let int = model::as_integer(vm, value)?;
    Ok(int.to_big().and_then(|int| u128::try_from(int.as_ref() & IBig::from(u128::MAX)).ok()).unwrap_or_default())
}

fn advance(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([delta], []) = bind(vm, "advance", args.after_first(), ["delta"], [])?;
    pcg(vm, args)?.advance(to_wide(vm, delta)?);
    Ok(args[0])
}

fn jumped(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([], [jumps]) = bind(vm, "jumped", args.after_first(), [], ["jumps"])?;
    let bits = pcg(vm, args)?.jumped(jumps.map_or(Ok(1), |jumps| to_wide(vm, jumps))?);
    let seeds = call_python(vm, "numpy.random._seeds", "_as_sequence", Args::positional(&[Value::NONE]))?;
    Ok(vm.new_object(Source { bits: Rc::new(BitGenerator::Pcg64(bits)), seeds }))
}

/// The state as a tuple, which the Python part makes a dict of.
fn get_parts(vm: &mut Vm, args: Args) -> Outcome<Value> {
    Ok(match &*receiver(vm, args)?.bits {
        BitGenerator::Mt19937(twister) => {
            let key = words_value(vm, &twister.words.each_ref().map(Cell::get))?;
            vm.new_tuple(&[key, Value::int(twister.position.get() as i64)]).into()
        }
        BitGenerator::Pcg64(pcg) => {
            let [state, increment] = [&pcg.state, &pcg.increment].map(|part| vm.int_value(IBig::from(part.get())));
            let [has_half, half] = [pcg.has_half.get().into(), pcg.half.get().into()].map(Value::int);
            vm.new_tuple(&[state, increment, has_half, half]).into()
        }
    })
}

fn set_parts(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match (&*receiver(vm, args)?.bits, &args[1..]) {
        (BitGenerator::Mt19937(twister), &[key, position]) => {
            let (key, position) = (to_words(vm, key)?, to_isize(vm, position)?);
            twister.set_state(&key, position as usize).or_raise(vm)?;
        }
        (BitGenerator::Pcg64(pcg), &[state, increment, has_half, half]) => {
            let (state, increment, half) = (to_wide(vm, state)?, to_wide(vm, increment)?, to_wide(vm, half)?);
            // Methods that reject might never end on such a stream.
            if increment % 2 == 0 {
                throw!(vm, ValueError, "the 'inc' of a PCG64 state must be odd");
            }
            pcg.has_half.set(model::truth(vm, has_half)?);
            pcg.state.set(state);
            pcg.increment.set(increment);
            pcg.half.set(half as u32);
        }
        _ => throw!(vm, ValueError, "the state is for another bit generator"),
    }
    Ok(Value::NONE)
}
