//! The `random` module.
//!
//! Invariant: each function consumes the generator exactly as CPython's does, so a seed gives the same values.

mod distributions;
mod integers;
mod sequences;
mod state;
mod twister;

use twister::Twister;

use super::LibraryModule;
use crate::model;
use crate::runtime::{Args, BuiltinType, Extension, Foreign, Intrinsic, Native, Outcome, Value, Vm};

pub static MODULE: LibraryModule =
    LibraryModule { functions: FUNCTIONS, classes: &[&RANDOM], ..LibraryModule::named("random") };

static RANDOM: BuiltinType = BuiltinType {
    name: "random.Random",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("Random", 0, 1, new_generator).with_keywords()),
    methods: &[METHODS],
};

/// Each is a method of `Random`, and a function that uses the VM's own generator.
macro_rules! operations {
    ($($name:literal($min:literal, $max:literal) $operation:path $(, $option:ident)*;)*) => {
        static FUNCTIONS: &[Native] = &[
            Native::function("random", 0, 0, |vm, _| Ok(draw(vm).into())).isolated().intrinsic(Intrinsic::Draw(draw)),
            $(Native::function($name, $min, $max, |vm, args| {
                let twister = vm.extension::<Twister>();
                $operation(vm, &twister, args)
            })$(.$option())*,)*
        ];

        static METHODS: &[Native] = &[
            Native::method("random", 0, 0, |vm, args| {
                on_receiver(vm, args, |_, twister, _| Ok(twister.float().into()))
            }),
            $(Native::method($name, $min, $max, |vm, args| on_receiver(vm, args, $operation))$(.$option())*,)*
        ];
    };
}

operations! {
    "seed"(0, 2) state::seed, with_keywords, isolated;
    "getstate"(0, 0) state::get_state, isolated;
    "setstate"(1, 1) state::set_state;
    "getrandbits"(1, 1) integers::random_bits, isolated;
    "randbytes"(1, 1) integers::random_bytes, isolated;
    "randrange"(0, 3) integers::random_range, with_keywords, isolated;
    "randint"(0, 2) integers::random_int, with_keywords, isolated;
    "choice"(0, 1) sequences::choice, with_keywords, isolated;
    "choices"(0, 2) sequences::choices, with_keywords;
    "shuffle"(0, 1) sequences::shuffle, with_keywords;
    "sample"(0, 2) sequences::sample, with_keywords;
    "uniform"(0, 2) distributions::uniform, with_keywords, isolated;
    "triangular"(0, 3) distributions::triangular, with_keywords, isolated;
    "gauss"(0, 2) distributions::gauss, with_keywords, isolated;
    "normalvariate"(0, 2) distributions::normal, with_keywords, isolated;
    "lognormvariate"(0, 2) distributions::log_normal, with_keywords, isolated;
    "expovariate"(0, 1) distributions::exponential, with_keywords, isolated;
    "vonmisesvariate"(0, 2) distributions::von_mises, with_keywords, isolated;
    "gammavariate"(0, 2) distributions::gamma, with_keywords, isolated;
    "betavariate"(0, 2) distributions::beta, with_keywords, isolated;
    "paretovariate"(0, 1) distributions::pareto, with_keywords, isolated;
    "weibullvariate"(0, 2) distributions::weibull, with_keywords, isolated;
}

impl Extension for Twister {}

impl Foreign for Twister {
    fn builtin_type(&self) -> &'static BuiltinType {
        &RANDOM
    }
}

extern "C" fn draw(vm: &mut Vm) -> f64 {
    vm.extension::<Twister>().float()
}

fn new_generator(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [seed] = model::parse_args(vm, "Random", args, ["x"], 0)?;
    let twister = Twister::default();
    state::seed(vm, &twister, Args::positional(seed.as_slice()))?;
    Ok(vm.new_object(twister))
}

#[inline]
fn on_receiver(vm: &mut Vm, args: Args, operation: fn(&mut Vm, &Twister, Args) -> Outcome<Value>) -> Outcome<Value> {
    match args.values[0].downcast() {
        Some(twister) => operation(vm, twister, Args { values: &args.values[1..], ..args }),
        None => Err(model::wrong_receiver(vm, "Random", args[0])),
    }
}

/// The arguments of an operation. Those left out, after the `required` ones, are `None`.
#[inline]
fn arguments<const N: usize>(
    vm: &mut Vm,
    function: &str,
    args: Args,
    names: [&str; N],
    required: usize,
) -> Outcome<[Value; N]> {
    Ok(model::parse_args(vm, function, args, names, required)?.map(|arg| arg.unwrap_or(Value::NONE)))
}
