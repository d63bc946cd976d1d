//! The engine: one VM with one main module.
//!
//! Invariant: script code runs only inside [`Engine::enter`], which sets the timer, flushes the output and leaves no
//! error pending, so the engine is usable after any failure.

use std::fmt;
use std::rc::Rc;

use super::arrays::Lending;
use super::failure::{Failure, into_error};
use super::function::Handles;
use super::jit::Compiler;
use super::limits::Timer;
use super::loader::{SourceLoader, compile_within_limits};
use super::output::{Capture, deliver};
use super::{
    Arguments, EngineBuilder, Error, ErrorKind, FromScript, Function, HostFn, InterruptHandle, Script, Statistics,
    ToScript,
};
use crate::dialects::{Dialect, FrontEnd, Purpose};
use crate::interp;
use crate::runtime::{Gc, Module, Value, Vm};
use crate::stdlib::io::restore_output_failure;

/// Runs scripts in a sandbox. Their global variables last from one run to the next.
///
/// Engines share nothing, so any number can run on different threads. Each stays on the thread that made it, and frees
/// its heap and its machine code when it is dropped.
///
/// ```
/// let mut engine = hotloop::Engine::new();
/// engine.register_fn("rate", |x: f64| x * 0.05);
/// engine.run("def grow(x, n):\n    for _ in range(n):\n        x += rate(x)\n    return x")?;
/// let total: f64 = engine.call("grow", (100.0, 30))?;
/// assert_eq!(total.round(), 432.0);
/// # Ok::<(), hotloop::Error>(())
/// ```
pub struct Engine {
    pub(super) vm: Box<Vm>,
    pub(super) main: Gc<Module>,
    pub(super) handles: Rc<Handles>,
    pub(super) front_end: Box<dyn FrontEnd>,
    loader: Rc<SourceLoader>,
    pub(super) compiler: Compiler,
    timer: Option<Timer>,
    capture: Option<Capture>,
}

impl Engine {
    /// An engine for Python, with the defaults that [`EngineBuilder`] lists.
    pub fn new() -> Self {
        Self::builder().build()
    }

    /// Starts setting up an engine.
    pub fn builder() -> EngineBuilder {
        EngineBuilder::default()
    }

    /// The language that it runs.
    ///
    /// ```
    /// assert_eq!(hotloop::Engine::new().dialect(), hotloop::Dialect::Python);
    /// ```
    pub fn dialect(&self) -> Dialect {
        self.loader.dialect
    }

    /// Runs a program. A script that exits with status 0 has succeeded.
    ///
    /// ```
    /// let mut engine = hotloop::Engine::new();
    /// engine.run("squares = [n * n for n in range(4)]")?;
    /// assert_eq!(engine.get::<Vec<i64>>("squares")?, [0, 1, 4, 9]);
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn run(&mut self, code: &str) -> Result<(), Error> {
        self.run_script(&Script::new("<script>", code))
    }

    /// As [`run`](Self::run), for a program with a name. [`Script`] has an example.
    pub fn run_script(&mut self, script: &Script) -> Result<(), Error> {
        match self.execute(script, Purpose::Script, |_, _| Ok(())) {
            Err(error) if error.kind() == ErrorKind::Exit(0) => Ok(()),
            result => result,
        }
    }

    /// Runs a snippet, and converts the value of its last expression.
    ///
    /// ```
    /// let mut engine = hotloop::Engine::new();
    /// assert_eq!(engine.eval::<(i64, String)>("n = 6 * 7; n, hex(n)")?, (42, "0x2a".to_owned()));
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn eval<T: FromScript>(&mut self, code: &str) -> Result<T, Error> {
        self.execute(&Script::new("<eval>", code), Purpose::Snippet, |vm, value| {
            T::from_script(vm, value).map_err(Failure::Conversion)
        })
    }

    /// Runs a snippet, and gives the value of its last expression as a prompt would show it, if it has one.
    ///
    /// ```
    /// let mut engine = hotloop::Engine::new();
    /// assert_eq!(engine.echo("word = 'ab' * 2")?, None);
    /// assert_eq!(engine.echo("word")?.as_deref(), Some("'abab'"));
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn echo(&mut self, code: &str) -> Result<Option<String>, Error> {
        self.echo_script(&Script::new("<eval>", code))
    }

    pub(super) fn echo_script(&mut self, script: &Script) -> Result<Option<String>, Error> {
        self.execute(script, Purpose::Snippet, |vm, value| {
            Ok(if value.is_none() { None } else { Some(vm.language.echo(vm, value)?) })
        })
    }

    /// Finds all the problems that show without running a program: bad or unsupported syntax, and modules, members and
    /// built-ins that do not exist.
    ///
    /// ```
    /// let script = hotloop::Script::new("plot.py", "import matplotlib\nasync def draw(): pass");
    /// let problems = hotloop::Engine::new().check(&script);
    /// assert_eq!(problems.iter().map(|problem| problem.location().unwrap().line()).collect::<Vec<_>>(), [1, 2]);
    /// ```
    pub fn check(&mut self, script: &Script) -> Vec<Error> {
        let (mut front_end, main) = ((self.dialect().definition().front_end)(), self.main);
        self.loader.look_beside(script);
        let found = self.enter(|vm| {
            let compiled = compile_within_limits(vm, &mut *front_end, &script.source, Purpose::Script, main)?;
            let mut diagnostics = compiled.err().unwrap_or_default();
            diagnostics.extend(front_end.missing_dependencies(vm, &script.source, main)?);
            diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
            Ok(diagnostics.into_iter().map(|diagnostic| Error::from_diagnostic(diagnostic, &script.source)).collect())
        });
        found.unwrap_or_else(|error| vec![error])
    }

    /// Calls a global function with a tuple of arguments. [`function`](Self::function) saves looking it up each time.
    ///
    /// ```
    /// let mut engine = hotloop::Engine::new();
    /// engine.run("def mean(values): return sum(values) / len(values)")?;
    /// assert_eq!(engine.call::<f64>("mean", ([1.0, 2.0, 6.0],))?, 3.0);
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn call<R: FromScript>(&mut self, name: &str, arguments: impl Arguments) -> Result<R, Error> {
        let callee = self.lookup(name)?;
        self.call_value(callee, arguments)
    }

    /// A typed handle on the function that a global holds now. [`Function`] has an example.
    pub fn function<A: Arguments, R: FromScript>(&mut self, name: &str) -> Result<Function<A, R>, Error> {
        let callee = self.lookup(name)?;
        Ok(Function::new(&self.handles, callee))
    }

    /// Converts the value of a global.
    ///
    /// ```
    /// use hotloop::{Engine, ErrorKind};
    ///
    /// let mut engine = Engine::new();
    /// engine.run("count = 300")?;
    /// assert_eq!(engine.get::<u16>("count")?, 300);
    /// assert_eq!(engine.get::<u8>("count").unwrap_err().kind(), ErrorKind::Conversion);
    /// assert_eq!(engine.get::<u8>("other").unwrap_err().kind(), ErrorKind::Undefined);
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn get<T: FromScript>(&mut self, name: &str) -> Result<T, Error> {
        let value = self.lookup(name)?;
        self.enter(|vm| T::from_script(vm, value).map_err(Failure::Conversion))
    }

    /// Gives a global a copy of a Rust value.
    ///
    /// ```
    /// let mut engine = hotloop::Engine::new();
    /// engine.set("prices", [3.5, 1.25])?;
    /// assert_eq!(engine.eval::<f64>("max(prices)")?, 3.5);
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn set(&mut self, name: &str, value: impl ToScript) -> Result<(), Error> {
        let main = self.main;
        self.enter(|vm| {
            let value = value.to_script(vm).map_err(Failure::Conversion)?;
            main.define(vm, name, value);
            // A host that only ever sets globals would otherwise never let the collector run.
            Ok(vm.safepoint()?)
        })
    }

    /// Makes a Rust closure a global function.
    ///
    /// An `Err` that it returns is an error that the script can catch, a `RuntimeError` in Python. A panic ends the
    /// script with [`ErrorKind::Host`]. Limits cannot stop the closure itself.
    ///
    /// ```
    /// let mut engine = hotloop::Engine::new();
    /// engine.register_fn("parse_hex", |text: String| i64::from_str_radix(&text, 16));
    /// assert_eq!(engine.eval::<i64>("parse_hex('ff')")?, 255);
    /// assert_eq!(engine.eval::<i64>("parse_hex('zz')").unwrap_err().message(), "invalid digit found in string");
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn register_fn<A>(&mut self, name: &str, function: impl HostFn<A>) -> &mut Self {
        let value = function.into_value(&mut self.vm, name);
        self.main.define(&mut self.vm, name, value);
        self
    }

    /// What scripts have printed since it was last taken. It is empty without [`EngineBuilder::capture_output`].
    ///
    /// ```
    /// let mut engine = hotloop::Engine::builder().capture_output().build();
    /// assert!(engine.run("print('so far'); 1 / 0").is_err());
    /// assert_eq!(engine.take_output(), "so far\n");
    /// ```
    pub fn take_output(&mut self) -> String {
        self.capture.as_ref().map(Capture::take).unwrap_or_default()
    }

    /// A way for other threads to stop this engine's scripts. [`InterruptHandle`] has an example.
    pub fn interrupt_handle(&self) -> InterruptHandle {
        InterruptHandle(self.vm.signals.clone())
    }

    /// What the JIT has done so far. [`Statistics`] has an example.
    pub fn statistics(&self) -> Statistics {
        self.compiler.statistics()
    }

    #[cfg(test)]
    pub(crate) fn vm_for_tests(&mut self) -> &mut Vm {
        &mut self.vm
    }

    pub(super) fn assemble(
        mut vm: Box<Vm>,
        loader: Rc<SourceLoader>,
        compiler: Compiler,
        timer: Option<Timer>,
        capture: Option<Capture>,
    ) -> Self {
        let (main, name) = (vm.new_module("__main__"), vm.str_value("__main__"));
        main.define(&mut vm, "__name__", name);
        let handles = vm.extension::<Handles>();
        handles.keep(main.into());
        let front_end = (loader.dialect.definition().front_end)();
        Self { vm, main, handles, front_end, loader, compiler, timer, capture }
    }

    /// A global, or else a built-in. Either is kept alive by the VM.
    pub(super) fn lookup(&mut self, name: &str) -> Result<Value, Error> {
        let (symbol, function) = (self.vm.intern(name), self.front_end.function_global(name));
        let value = self.main.lookup(symbol).or_else(|| self.main.lookup(self.vm.intern(&function?)));
        let value = value.or_else(|| self.vm.builtin(name).filter(|builtin| !builtin.is_none()));
        value.ok_or_else(|| Error::new(ErrorKind::Undefined, format!("the script has no global named '{name}'")))
    }

    #[inline]
    pub(super) fn call_value<R: FromScript, A: Arguments>(&mut self, callee: Value, arguments: A) -> Result<R, Error> {
        self.enter(|vm| {
            let lending = A::LENDS.then(|| Lending::begin(vm));
            let arguments = arguments.to_values(vm).map_err(Failure::Conversion)?;
            lending.iter().for_each(Lending::lend_no_more);
            vm.safepoint()?;
            let result = vm.call(callee, arguments.as_ref())?;
            R::from_script(vm, result).map_err(Failure::Conversion)
        })
    }

    fn execute<T>(
        &mut self,
        script: &Script,
        purpose: Purpose,
        finish: impl FnOnce(&mut Vm, Value) -> Result<T, Failure>,
    ) -> Result<T, Error> {
        let (main, loader) = (self.main, self.loader.clone());
        self.enter_with_front_end(|vm, front_end| {
            let proto = compile_within_limits(vm, front_end, &script.source, purpose, main)?
                .map_err(|diagnostics| Failure::Source(Error::from_diagnostics(diagnostics, &script.source)))?;
            if let Some(path) = &script.path {
                let path = vm.str_value(&std::path::absolute(path).as_ref().unwrap_or(path).to_string_lossy());
                main.define(vm, "__file__", path);
                loader.look_beside(script);
            }
            let top_level = interp::load(vm, &proto, main)?;
            let value = vm.call(top_level.into(), &[])?;
            finish(vm, value)
        })
    }

    #[inline]
    pub(super) fn enter<T>(&mut self, body: impl FnOnce(&mut Vm) -> Result<T, Failure>) -> Result<T, Error> {
        self.enter_with_front_end(|vm, _| body(vm))
    }

    #[inline]
    fn enter_with_front_end<T>(
        &mut self,
        body: impl FnOnce(&mut Vm, &mut dyn FrontEnd) -> Result<T, Failure>,
    ) -> Result<T, Error> {
        if let Some(timer) = &mut self.timer {
            timer.arm()?;
        }
        let timeout = self.timer.as_ref().map(|timer| timer.timeout);
        let result = self.vm.enter(|vm| {
            let result = body(vm, &mut *self.front_end).map_err(|failure| {
                restore_output_failure(vm);
                into_error(vm, failure, timeout)
            });
            deliver(vm, result, timeout)
        });
        if let Some(timer) = &self.timer {
            timer.disarm();
        }
        result
    }
}

impl Default for Engine {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Engine").field("dialect", &self.dialect()).finish_non_exhaustive()
    }
}
