//! `numpy.random`: `RandomState`, `Generator`, and the functions that use the VM's own `RandomState`. Seed sequences and
//! the dicts that hold states are in `python/numpy/random/`.
//!
//! Invariant: a draw of one number from parameters that are numbers allocates nothing and runs no script code.

mod draws;
mod populations;
mod sources;

use std::rc::Rc;

use hotloop_array::random::{BitGenerator, Distribution, Generator, RandomState, Sampler};

use super::{bind, call_python, function, given, method};
use crate::model;
use crate::runtime::{Args, BuiltinType, Extension, Foreign, Intrinsic, Native, Outcome, Tracer, Value, Vm, throw};
use crate::stdlib::modules::LibraryModule;
use sources::Source;

pub static MODULE: LibraryModule = LibraryModule {
    classes: &[&RANDOM_STATE, &GENERATOR, &sources::BIT_GENERATOR, &sources::MT19937, &sources::PCG64],
    setup: Some(|vm, module| {
        for function in [SHARED_FUNCTIONS, LEGACY_FUNCTIONS, sources::FUNCTIONS].into_iter().flatten() {
            module.define(vm, function.name, function.into());
        }
        Ok(())
    }),
    ..LibraryModule::named("numpy.random")
};

/// The part of the module that is written in Python, and has the methods that are.
const METHODS_IN_PYTHON: &str = "numpy.random._methods";

type Legacy = RandomState<Rc<BitGenerator>>;
type Modern = Generator<Rc<BitGenerator>>;

/// A `RandomState` or a `Generator`.
struct Rng<S> {
    sampler: S,
    /// The object that has the same bits.
    source: Value,
}

impl Foreign for Rng<Legacy> {
    fn builtin_type(&self) -> &'static BuiltinType {
        &RANDOM_STATE
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.source);
    }
}

impl Foreign for Rng<Modern> {
    fn builtin_type(&self) -> &'static BuiltinType {
        &GENERATOR
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.source);
    }
}

/// What the module's functions draw from.
struct Global(Legacy);

impl Default for Global {
    fn default() -> Self {
        Self(Legacy::new(Rc::new(BitGenerator::Mt19937(Box::default()))))
    }
}

impl Extension for Global {}

type Operation<S> = fn(&mut Vm, &S, Args) -> Outcome<Value>;

#[inline(always)]
fn on_global(vm: &mut Vm, args: Args, operation: Operation<Legacy>) -> Outcome<Value> {
    let global = vm.extension::<Global>();
    operation(vm, &global.0, args)
}

#[inline(always)]
fn receiver<'a, S>(vm: &mut Vm, args: Args<'a>) -> Outcome<&'a Rng<S>>
where
    Rng<S>: Foreign,
{
    args.values[0].downcast().ok_or_else(|| model::wrong_receiver(vm, "numpy.random.Generator or RandomState", args[0]))
}

#[inline(always)]
fn on_receiver<S>(vm: &mut Vm, args: Args, operation: Operation<S>) -> Outcome<Value>
where
    Rng<S>: Foreign,
{
    let rng = receiver::<S>(vm, args)?;
    operation(vm, &rng.sampler, args.after_first())
}

/// With up to `most` numbers for arguments, the native draws one number.
const fn drawing(native: Native, most: Option<usize>) -> Native {
    match most {
        Some(most) => native.intrinsic(Intrinsic::DrawFrom { most }),
        None => native,
    }
}

/// Each line has a name, an operation, and for a draw the number of its parameters. A `Sampler` method after `=` is what
/// the module's function does without arguments.
macro_rules! operations {
    (@most) => { None };
    (@most $most:literal) => { Some($most) };
    (@function $native:expr, $($most:literal)?;) => { drawing($native, operations!(@most $($most)?)) };
    (@function $native:expr, $most:literal; $bare:ident) => {{
        extern "C" fn draw(vm: &mut Vm) -> f64 {
            vm.extension::<Global>().0.$bare()
        }
        $native.intrinsic(Intrinsic::Draw(draw))
    }};
    (@methods $sampler:ty: $($name:literal $operation:expr $(, $most:literal $(= $bare:ident)?)?;)*) => {
        &[$(drawing(
            method($name, |vm, args| on_receiver::<$sampler>(vm, args, $operation)),
            operations!(@most $($most)?),
        )),*]
    };
    (@functions $($name:literal $operation:expr $(, $most:literal $(= $bare:ident)?)?;)*) => {
        &[$(operations!(@function function($name, |vm, args| on_global(vm, args, $operation)), $($most)?; $($($bare)?)?)),*]
    };
    (shared { $($shared:tt)* } legacy { $($legacy:tt)* } modern { $($modern:tt)* }) => {
        static SHARED_FUNCTIONS: &[Native] = operations!(@functions $($shared)*);
        static LEGACY_FUNCTIONS: &[Native] = operations!(@functions $($legacy)*);
        static LEGACY_METHODS: [&[Native]; 2] =
            [operations!(@methods Legacy: $($shared)*), operations!(@methods Legacy: $($legacy)*)];
        static MODERN_METHODS: [&[Native]; 2] =
            [operations!(@methods Modern: $($shared)*), operations!(@methods Modern: $($modern)*)];
    };
}

macro_rules! sample {
    ($distribution:ident) => {
        |vm, sampler, args| draws::sample(vm, sampler, Distribution::$distribution, args)
    };
}

operations! {
    shared {
        "uniform" sample!(Uniform), 2;
        "normal" sample!(Normal), 2;
        "lognormal" sample!(Lognormal), 2;
        "exponential" sample!(Exponential), 1;
        "gamma" sample!(Gamma), 2;
        "beta" sample!(Beta), 2;
        "chisquare" sample!(Chisquare), 1;
        "standard_t" sample!(StandardT), 1;
        "laplace" sample!(Laplace), 2;
        "gumbel" sample!(Gumbel), 2;
        "logistic" sample!(Logistic), 2;
        "rayleigh" sample!(Rayleigh), 1;
        "weibull" sample!(Weibull), 1;
        "pareto" sample!(Pareto), 1;
        "power" sample!(Power), 1;
        "f" sample!(F), 2;
        "standard_cauchy" sample!(StandardCauchy), 0;
        "poisson" sample!(Poisson), 1;
        "binomial" sample!(Binomial), 2;
        "geometric" sample!(Geometric), 1;
        "dirichlet" draws::dirichlet;
        "multinomial" draws::multinomial;
        "multivariate_normal" draws::multivariate_normal;
        "bytes" draws::bytes;
        "choice" populations::choice, 1;
        "shuffle" populations::shuffle;
        "permutation" populations::permutation;
    }
    legacy {
        "random" sample!(Random), 0 = random;
        "random_sample" sample!(Random), 0 = random;
        "ranf" sample!(Random), 0 = random;
        "sample" sample!(Random), 0 = random;
        "rand" |vm, sampler, args| draws::of_lengths(vm, sampler, "rand", Distribution::Random, args), 0 = random;
        "randn" |vm, sampler, args| draws::of_lengths(vm, sampler, "randn", Distribution::StandardNormal, args), 0 = standard_normal;
        "standard_normal" sample!(StandardNormal), 0 = standard_normal;
        "standard_exponential" sample!(StandardExponential), 0 = standard_exponential;
        "standard_gamma" sample!(StandardGamma), 1;
        "randint" draws::integers, 2;
        "seed" sources::seed;
        "get_state" |vm, sampler, args| with_state(vm, sampler, "_get_state", args);
        "set_state" |vm, sampler, args| with_state(vm, sampler, "_set_state", args);
    }
    modern {
        "random" draws::standard_random, 0;
        "standard_normal" draws::standard_normal, 0;
        "standard_exponential" draws::standard_exponential, 0;
        "standard_gamma" draws::standard_gamma, 1;
        "integers" draws::integers, 2;
    }
}

macro_rules! in_python {
    ($($name:literal)*) => { [$(method($name, |vm, args| call_python(vm, METHODS_IN_PYTHON, concat!("_", $name), args))),*] };
}

macro_rules! lacking {
    ($($name:literal)*) => {
        [$(Native::getter($name, |vm, _| Err(vm.unsupported(concat!("numpy.random's ", $name))))),*]
    };
}

static LACKING: &[Native] = &lacking!("hypergeometric" "logseries" "negative_binomial" "noncentral_chisquare"
    "noncentral_f" "triangular" "vonmises" "wald" "zipf");
static DESCRIBING: &[Native] = &in_python!("__str__" "__repr__" "__deepcopy__" "__copy__");

static RANDOM_STATE: BuiltinType = BuiltinType {
    name: "numpy.random.mtrand.RandomState",
    base: Some(&model::OBJECT),
    constructor: Some(&function("RandomState", new_random_state)),
    methods: &[
        LACKING,
        &lacking!("random_integers" "tomaxint"),
        DESCRIBING,
        LEGACY_METHODS[0],
        LEGACY_METHODS[1],
        &[Native::getter("_bit_generator", |vm, args| Ok(receiver::<Legacy>(vm, args)?.source))],
    ],
};

static GENERATOR: BuiltinType = BuiltinType {
    name: "numpy.random._generator.Generator",
    base: Some(&model::OBJECT),
    constructor: Some(&function("Generator", new_generator)),
    methods: &[
        LACKING,
        &lacking!("multivariate_hypergeometric"),
        DESCRIBING,
        MODERN_METHODS[0],
        MODERN_METHODS[1],
        &in_python!("spawn" "permuted"),
        &[
            Native::getter("bit_generator", |vm, args| Ok(receiver::<Modern>(vm, args)?.source)),
            Native::getter("_bit_generator", |vm, args| Ok(receiver::<Modern>(vm, args)?.source)),
        ],
    ],
};

fn new_random_state(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([], [seed]) = bind(vm, "RandomState", args, [], ["seed"])?;
    if let Some((source, bits)) = given(seed).and_then(|seed| Some((seed, seed.downcast::<Source>()?.bits.clone()))) {
        return Ok(vm.new_object(Rng { sampler: Legacy::new(bits), source }));
    }
    let Global(sampler) = Global::default();
    sources::seed(vm, &sampler, Args::positional(seed.as_slice()))?;
    let source = vm.new_object(Source { bits: sampler.bits.clone(), seeds: Value::NONE });
    Ok(vm.new_object(Rng { sampler, source }))
}

fn new_generator(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([source], []) = bind(vm, "Generator", args, ["bit_generator"], [])?;
    match source.downcast::<Source>() {
        Some(Source { bits, .. }) => Ok(vm.new_object(Rng { sampler: Modern::new(bits.clone()), source })),
        None if source.as_class().is_some() => {
            throw!(vm, ValueError, "Invalid bit generator. The bit generator must be instantiated.")
        }
        None => throw!(vm, AttributeError, "'{}' object has no attribute 'capsule'", model::type_name(vm, source)),
    }
}

/// Calls Python with the bit generator and the spare normal before the arguments. It gives its result and the new spare.
fn with_state(vm: &mut Vm, sampler: &Legacy, name: &str, args: Args) -> Outcome<Value> {
    let source = vm.new_object(Source { bits: sampler.bits.clone(), seeds: Value::NONE });
    let values = [source, sampler.spare_normal.get().map_or(Value::NONE, Value::float)];
    let pair = vm.with_rooted(values.into_iter().chain(args.values.iter().copied()), |vm, values| {
        call_python(vm, METHODS_IN_PYTHON, name, Args { values, keywords: args.keywords })
    })?;
    let Some(&[result, spare]) = pair.tuple_items() else { throw!(vm, TypeError, "{name} has been replaced") };
    sampler.spare_normal.set(spare.as_float());
    Ok(result)
}
