//! Every public signature, field, variant and trait implementation. The compiler does the checking.

#![allow(dead_code, clippy::type_complexity)]

use std::collections::{BTreeMap, HashMap};
use std::fmt::{Debug, Display};
use std::hash::{BuildHasher, Hash};
use std::io::{BufRead, Read, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::time::Duration;

use hotloop::{
    Arguments, Call, Dialect, Engine, EngineBuilder, Error, ErrorKind, Formula, FormulaBuilder, FormulaFn, FromScript,
    Function, HostFn, HostResult, InterruptHandle, JitMode, Location, Script, Statistics, ToScript,
};

/// `implements!(A, B: Trait + Other)` compiles only if each of the types has all the traits.
macro_rules! implements {
    ($($type:ty),+: $($bounds:tt)+) => {{
        fn check<Checked: ?Sized + $($bounds)+>() {}
        $(check::<$type>();)+
    }};
}

// The generic parameters have exactly the released bounds, so a bound that is tightened fails here.

fn engine<T: FromScript, V: ToScript, A: Arguments, P, F: HostFn<P>>(engine: &mut Engine, function: F) {
    let _: [fn() -> Engine; 2] = [Engine::new, Engine::default];
    let _: fn() -> EngineBuilder = Engine::builder;
    let _: fn(&Engine) -> Dialect = Engine::dialect;
    let _: fn(&mut Engine, &str) -> Result<(), Error> = Engine::run;
    let _: fn(&mut Engine, &Script) -> Result<(), Error> = Engine::run_script;
    let _: fn(&mut Engine, &str) -> Result<T, Error> = Engine::eval::<T>;
    let _: fn(&mut Engine, &str) -> Result<Option<String>, Error> = Engine::echo;
    let _: fn(&mut Engine, &Script) -> Vec<Error> = Engine::check;
    let _: fn(&mut Engine, &str, A) -> Result<T, Error> = Engine::call::<T>;
    let _: fn(&mut Engine, &str) -> Result<Function<A, T>, Error> = Engine::function::<A, T>;
    let _: fn(&mut Engine, &str) -> Result<T, Error> = Engine::get::<T>;
    let _: fn(&mut Engine, &str, V) -> Result<(), Error> = Engine::set;
    let _: &mut Engine = engine.register_fn::<P>("name", function);
    let _: fn(&mut Engine) -> String = Engine::take_output;
    let _: fn(&Engine) -> InterruptHandle = Engine::interrupt_handle;
    let _: fn(&Engine) -> Statistics = Engine::statistics;
    let _: fn(&Function<A, T>, &mut Engine, A) -> Result<T, Error> = Function::call;
    let _: fn(&InterruptHandle) = InterruptHandle::interrupt;
}

fn engine_builder<W: Write + 'static, R: BufRead + 'static, I: IntoIterator<Item: Into<String>>>() {
    let _: fn(EngineBuilder, Dialect) -> EngineBuilder = EngineBuilder::dialect;
    let _: fn(EngineBuilder, JitMode) -> EngineBuilder = EngineBuilder::jit;
    let _: fn(EngineBuilder, Duration) -> EngineBuilder = EngineBuilder::timeout;
    let _: [fn(EngineBuilder, usize) -> EngineBuilder; 2] = [EngineBuilder::max_memory, EngineBuilder::max_depth];
    let _: [fn(EngineBuilder) -> EngineBuilder; 2] = [EngineBuilder::capture_output, EngineBuilder::allow_files];
    let _: [fn(EngineBuilder, W) -> EngineBuilder; 2] = [EngineBuilder::stdout, EngineBuilder::stderr];
    let _: fn(EngineBuilder, R) -> EngineBuilder = EngineBuilder::stdin;
    let _: fn(EngineBuilder, I) -> EngineBuilder = EngineBuilder::argv;
    let _: fn(EngineBuilder) -> Engine = EngineBuilder::build;
}

fn errors() {
    let _: fn(&Error) -> ErrorKind = Error::kind;
    let _: fn(&Error) -> Option<&str> = Error::exception;
    let _: fn(&Error) -> &str = Error::message;
    let _: fn(&Error) -> Option<&Location> = Error::location;
    let _: fn(&Error) -> &[Call] = Error::call_chain;
    let _: fn(&Error) -> bool = Error::is_incomplete;
    let _: fn(&Error) -> Option<usize> = Error::row;
    let _: [fn(&Error) -> String; 2] = [Error::report, Error::colored_report];
    let _: [fn(&Location) -> &str; 2] = [Location::file, Location::source_line];
    let _: [fn(&Location) -> u32; 2] = [Location::line, Location::column];
    let _: fn(&Call) -> &str = Call::function;
    let _: fn(&Call) -> &Location = Call::location;
    let _: fn(i32) -> ErrorKind = ErrorKind::Exit;
}

fn scripts_and_dialects<N: Into<String>, P: AsRef<Path>, R: Read>() {
    let _: fn(N, &str) -> Script = Script::new;
    let _: fn(P) -> Result<Script, Error> = Script::from_file;
    let _: fn(N, R) -> Result<Script, Error> = Script::from_reader;
    let _: fn(&Script) -> &str = Script::name;
    let _: fn(&Script) -> Option<Dialect> = Script::dialect;
    const _: &[Dialect] = Dialect::ALL;
    let _: fn(Dialect) -> &'static str = Dialect::name;
    let _: fn(Dialect) -> &'static [&'static str] = Dialect::extensions;
    let _: fn(&str) -> Option<Dialect> = Dialect::from_name;
    let _: fn(P, &str) -> Option<Dialect> = Dialect::detect;
}

fn statistics(statistics: Statistics) -> (Duration, [u64; 4]) {
    let Statistics { compile_time, compilations, osr_entries, deopts, invalidations, .. } = statistics;
    (compile_time, [compilations, osr_entries, deopts, invalidations])
}

fn formulas<A, F: FormulaFn<A>>(
    formula: &Formula,
) -> (impl ExactSizeIterator<Item = &str>, impl Iterator<Item = &str>) {
    let _: fn(&str, &[&str]) -> Result<Formula, Error> = Formula::compile;
    let _: fn() -> FormulaBuilder = Formula::builder;
    let _: fn(&Formula, &[f64]) -> Result<f64, Error> = Formula::eval;
    let _: fn(&Formula, &[&[f64]], &mut [f64]) -> Result<(), Error> = Formula::eval_columns;
    let _: fn(&Formula) -> bool = Formula::is_compiled;
    let _: fn(FormulaBuilder, Dialect) -> FormulaBuilder = FormulaBuilder::dialect;
    let _: fn(FormulaBuilder, JitMode) -> FormulaBuilder = FormulaBuilder::jit;
    let _: fn(FormulaBuilder, &str, F) -> FormulaBuilder = FormulaBuilder::function::<A>;
    let _: fn(&FormulaBuilder, &str, &[&str]) -> Result<Formula, Error> = FormulaBuilder::compile;
    let _: fn(&FormulaBuilder, &str) -> Result<Formula, Error> = FormulaBuilder::infer;
    implements!(F: Send + Sync + 'static);
    (formula.variables(), formula.used_variables())
}

fn standard_traits<A, R>() {
    implements!(Dialect, JitMode: Copy + Debug + Default + Eq + Hash);
    implements!(ErrorKind: Copy + Debug + Eq + Hash);
    implements!(Statistics: Copy + Debug + Default + Eq);
    implements!(Error: Clone + std::error::Error);
    implements!(Location: Clone + Debug + Display + PartialEq);
    implements!(Call: Clone + Debug + PartialEq);
    implements!(Script, InterruptHandle: Clone + Debug);
    implements!(Engine, EngineBuilder: Debug + Default + Unpin + 'static);
    implements!(FormulaBuilder: Clone + Debug + Default);
    implements!(Formula, Function<A, R>: Debug + Unpin);
    implements!(Formula, FormulaBuilder, InterruptHandle: Send + Sync + Unpin + 'static);
    implements!(
        Dialect, JitMode, ErrorKind, Statistics, Error, Location, Call, Script, InterruptHandle:
        Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static
    );
}

fn to_script<T: ToScript, K: ToScript, U: ToScript + ?Sized, E: Display, S, const N: usize>() {
    implements!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize: ToScript + FromScript);
    implements!(f32, f64, bool, char, String, (): ToScript + FromScript);
    implements!(str, &U, Option<T>, [T], [T; N], Vec<T>, HashMap<K, T, S>, BTreeMap<K, T>: ToScript);
    implements!(
        (), (T,), (T, K), (T, K, T), (T, K, T, K), (T, K, T, K, T), (T, K, T, K, T, K), (T, K, T, K, T, K, T),
        (T, K, T, K, T, K, T, K): ToScript + Arguments
    );
    implements!(T, Result<T, E>: HostResult);
}

fn from_script<T: FromScript, H: FromScript + Eq + Hash, O: FromScript + Ord, S: BuildHasher + Default>() {
    implements!(Option<T>, Vec<T>, HashMap<H, T, S>, BTreeMap<O, T>: FromScript);
    implements!(
        (T,), (T, H), (T, H, O), (T, H, O, T), (T, H, O, T, H), (T, H, O, T, H, O), (T, H, O, T, H, O, T),
        (T, H, O, T, H, O, T, H): FromScript
    );
}

macro_rules! closures {
    ($($name:ident $count:literal: $($param:ident $float:ty),*;)*) => {$(
        fn $name<R: HostResult, $($param: FromScript + 'static),*>(
            host: impl FnMut($($param),*) -> R + 'static,
            formula: impl Fn($($float),*) -> f64 + Send + Sync + 'static,
        ) {
            Engine::new().register_fn::<($($param,)*)>("name", host);
            let _ = Formula::builder().function::<[f64; $count]>("name", formula);
        }
    )*};
}

closures! {
    no_parameters 0: ;
    one_parameter 1: A f64;
    two_parameters 2: A f64, B f64;
    three_parameters 3: A f64, B f64, C f64;
    four_parameters 4: A f64, B f64, C f64, D f64;
    five_parameters 5: A f64, B f64, C f64, D f64, E f64;
    six_parameters 6: A f64, B f64, C f64, D f64, E f64, F f64;
    seven_parameters 7: A f64, B f64, C f64, D f64, E f64, F f64, G f64;
    eight_parameters 8: A f64, B f64, C f64, D f64, E f64, F f64, G f64, H f64;
}
