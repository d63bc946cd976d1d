//! The library, as an embedding program meets it. The examples in its documentation are tests too.

mod array_files;
mod arrays;
mod calls;
mod conversions;
mod dialects;
mod formats;
mod formulas;
mod limits;
#[cfg(feature = "serde")]
mod serde_types;
mod streams;
mod unsupported;

use hotloop::{Engine, EngineBuilder, JitMode};

/// An engine in each JIT mode.
fn engines(configure: impl Fn(EngineBuilder) -> EngineBuilder) -> [Engine; 3] {
    [JitMode::Off, JitMode::Auto, JitMode::Eager].map(|mode| configure(Engine::builder().jit(mode)).build())
}

#[test]
fn what_crosses_threads_is_send_and_sync() {
    fn shareable<T: Send + Sync + 'static>(_: T) {}
    let mut engine = Engine::new();
    let error: Box<dyn std::error::Error + Send + Sync> = engine.run("1 / 0").unwrap_err().into();
    assert_eq!(error.to_string(), "<script>:1:1: ZeroDivisionError: division by zero");
    shareable((error, engine.interrupt_handle(), hotloop::Script::new("", "")));
}

#[test]
fn engines_on_many_threads_share_nothing() {
    let count = |start: i64| {
        let mut engine = Engine::new();
        engine.set("total", start).unwrap();
        engine.run("for i in range(20000): total += len([i, i])").unwrap();
        engine.get::<i64>("total").unwrap()
    };
    let workers = [0, 1, 2, 3].map(|start| std::thread::spawn(move || count(start)));
    assert_eq!(workers.map(|worker| worker.join().unwrap()), [40_000, 40_001, 40_002, 40_003]);
}
