//! The settings of a new engine.

use std::fmt;
use std::io::{self, BufRead, Write};
use std::rc::Rc;
use std::time::Duration;

use super::jit::Compiler;
use super::limits::Timer;
use super::loader::SourceLoader;
use super::output::{Capture, LazyFlush};
use super::tooling::{Probes, Stress};
use super::{Engine, JitMode};
use crate::dialects::Dialect;
use crate::runtime::Vm;
use crate::runtime::host::Host;
use crate::{interp, model};

/// Sets up an [`Engine`]. Unless told otherwise it runs Python with the JIT on and no limits, prints to the process's
/// standard streams, and reaches nothing else outside itself.
///
/// ```
/// use std::time::Duration;
///
/// let mut engine = hotloop::Engine::builder()
///     .timeout(Duration::from_secs(2))
///     .max_memory(64 << 20)
///     .capture_output()
///     .build();
/// engine.run("print('hello')")?;
/// assert_eq!(engine.take_output(), "hello\n");
/// # Ok::<(), hotloop::Error>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct EngineBuilder {
    dialect: Dialect,
    jit: JitMode,
    pub(super) probes: Probes,
    timeout: Option<Duration>,
    max_memory: Option<usize>,
    max_depth: Option<usize>,
    stdout: Option<Box<dyn Write>>,
    stderr: Option<Box<dyn Write>>,
    captures_output: bool,
    stdin: Option<Box<dyn BufRead>>,
    pub(super) stdin_is_terminal: bool,
    argv: Vec<String>,
    may_use_files: bool,
    pub(super) may_read_zone: bool,
    pub(super) stress: Stress,
}

impl EngineBuilder {
    /// The language of all that the engine runs.
    ///
    /// ```
    /// use hotloop::{Dialect, Engine};
    ///
    /// let mut engine = Engine::builder().dialect(Dialect::Zing).build();
    /// assert_eq!(engine.eval::<f64>("1 < 2 ? 3 ^ 2 : 0")?, 9.0);
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    /// When to compile to machine code. [`JitMode`] has an example.
    pub fn jit(self, jit: JitMode) -> Self {
        Self { jit, ..self }
    }

    /// The wall-clock time that each run, evaluation or call may take. A script cannot catch the error. The engine keeps
    /// a sleeping thread for this.
    ///
    /// ```
    /// use hotloop::{Engine, ErrorKind};
    ///
    /// let mut engine = Engine::builder().timeout(std::time::Duration::from_millis(20)).build();
    /// assert_eq!(engine.run("while True: pass").unwrap_err().kind(), ErrorKind::Timeout);
    /// ```
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// The bytes that the script's live values may take. Garbage can take as much again between collections. A script
    /// cannot catch the error.
    ///
    /// ```
    /// use hotloop::{Engine, ErrorKind};
    ///
    /// let mut engine = Engine::builder().max_memory(8 << 20).build();
    /// assert_eq!(engine.run("[0] * 10**9").unwrap_err().kind(), ErrorKind::MemoryLimit);
    /// ```
    pub fn max_memory(self, bytes: usize) -> Self {
        Self { max_memory: Some(bytes), ..self }
    }

    /// How many calls may be active at once, in place of the dialect's own limit. A script can neither raise it nor
    /// catch the error.
    ///
    /// ```
    /// use hotloop::{Engine, ErrorKind};
    ///
    /// let mut engine = Engine::builder().max_depth(50).build();
    /// assert_eq!(engine.run("def f(): f()\nf()").unwrap_err().kind(), ErrorKind::DepthLimit);
    /// ```
    pub fn max_depth(self, calls: usize) -> Self {
        Self { max_depth: Some(calls), ..self }
    }

    /// Keeps what scripts print, on either stream that has no writer of its own, for [`Engine::take_output`]. What is
    /// kept may not outgrow [`max_memory`](Self::max_memory).
    pub fn capture_output(self) -> Self {
        Self { captures_output: true, ..self }
    }

    /// Where scripts print. The engine flushes it whenever it returns to the host. A Python script may catch its failure
    /// as an `OSError`; otherwise that is [`ErrorKind::Output`](crate::ErrorKind::Output).
    ///
    /// ```
    /// hotloop::Engine::builder().stdout(std::io::sink()).build().run("print('unseen')")?;
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn stdout(self, writer: impl Write + 'static) -> Self {
        Self { stdout: Some(LazyFlush::boxed(writer)), ..self }
    }

    /// As [`stdout`](Self::stdout), for a script's standard error. An error that ends a script is returned, not printed.
    pub fn stderr(self, writer: impl Write + 'static) -> Self {
        Self { stderr: Some(LazyFlush::boxed(writer)), ..self }
    }

    /// Gives scripts a standard input, which is otherwise empty. A script that waits on it can be stopped only when the
    /// reader returns, if only with [`io::ErrorKind::Interrupted`].
    ///
    /// ```
    /// let mut engine = hotloop::Engine::builder().stdin("21\n".as_bytes()).build();
    /// assert_eq!(engine.eval::<i64>("int(input()) * 2")?, 42);
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn stdin(self, reader: impl BufRead + 'static) -> Self {
        Self { stdin: Some(Box::new(reader)), ..self }
    }

    /// A script's command line, starting with its own name.
    ///
    /// ```
    /// let mut engine = hotloop::Engine::builder().argv(["model.py", "500"]).build();
    /// assert_eq!(engine.eval::<i64>("import sys; int(sys.argv[1])")?, 500);
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn argv(self, argv: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { argv: argv.into_iter().map(Into::into).collect(), ..self }
    }

    /// Lets scripts read and write any file that the process can, and import the scripts beside them.
    ///
    /// ```
    /// use hotloop::Engine;
    ///
    /// let code = "open('Cargo.toml').readline()";
    /// assert_eq!(Engine::new().run(code).unwrap_err().exception(), Some("PermissionError"));
    /// assert!(Engine::builder().allow_files().build().run(code).is_ok());
    /// ```
    pub fn allow_files(self) -> Self {
        Self { may_use_files: true, ..self }
    }

    /// Makes the engine.
    pub fn build(self) -> Engine {
        let capture = self.captures_output.then(|| Capture::new(self.max_memory));
        let captured = || capture.clone().map(LazyFlush::boxed);
        let loader = Rc::new(SourceLoader::new(self.dialect, self.may_use_files));
        let host = Host {
            stdout: self.stdout.or_else(captured).unwrap_or_else(|| LazyFlush::boxed(io::stdout())),
            stderr: self.stderr.or_else(captured).unwrap_or_else(|| LazyFlush::boxed(io::stderr())),
            stdout_failure: None,
            stdin: self.stdin,
            stdin_is_terminal: self.stdin_is_terminal,
            argv: if self.argv.is_empty() { vec![String::new()] } else { self.argv },
            may_use_files: self.may_use_files,
            may_read_zone: self.may_read_zone,
            max_depth: self.max_depth,
            has_read_clock: false,
            loader: loader.clone(),
        };
        let mut vm = Vm::new(self.dialect.definition().language, model::RULES, interp::EXECUTOR, host);
        vm.depth_limit = self.max_depth.unwrap_or(vm.depth_limit);
        vm.heap.set_limit(self.max_memory);
        if self.stress.gc {
            vm.heap.stress();
        }
        let compiler = Compiler::install(&mut vm, self.jit, &self.stress, self.probes);
        let timer = self.timeout.map(|timeout| Timer::new(timeout, vm.signals.clone()));
        Engine::assemble(vm, loader, compiler, timer, capture)
    }
}

impl fmt::Debug for EngineBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EngineBuilder").field("dialect", &self.dialect).field("jit", &self.jit).finish_non_exhaustive()
    }
}
