//! Sweeps a scripted model over its parameter, with an engine on each thread.

use std::thread;

use hotloop::{Engine, Error, Function, Script};

/// The Lyapunov exponent of the logistic map, which is positive where the map is chaotic.
const MODEL: &str = "
from math import log

def lyapunov(r, steps):
    x, total = 0.4, 0.0
    for _ in range(steps):
        x = r * x * (1 - x)
        total += log(abs(r - 2 * r * x))
    return total / steps
";
const STEPS: u32 = 1_000_000;

fn sweep(model: &Script, rates: &[f64]) -> Result<Vec<f64>, Error> {
    let mut engine = Engine::new();
    engine.run_script(model)?;
    let lyapunov: Function<(f64, u32), f64> = engine.function("lyapunov")?;
    rates.iter().map(|&rate| lyapunov.call(&mut engine, (rate, STEPS))).collect()
}

fn main() -> Result<(), Error> {
    let model = Script::new("logistic.py", MODEL);
    let rates: Vec<_> = (0..16).map(|step| 3.4 + f64::from(step) * 0.039).collect();
    let share = rates.len().div_ceil(thread::available_parallelism().map_or(1, usize::from));

    let exponents = thread::scope(|scope| {
        let workers: Vec<_> = rates.chunks(share).map(|rates| scope.spawn(|| sweep(&model, rates))).collect();
        workers.into_iter().map(|worker| worker.join().expect("a worker panicked")).collect::<Result<Vec<_>, _>>()
    })?;
    for (rate, exponent) in rates.iter().zip(exponents.concat()) {
        println!("r = {rate:.3}  {exponent:+.4}  {}", if exponent > 0.0 { "chaotic" } else { "periodic" });
    }
    Ok(())
}
