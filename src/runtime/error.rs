//! Errors in flight.
//!
//! Invariant: a [`Raised`] exists only while the VM holds the [`Pending`] error that it stands for. It has no size, so
//! an [`Outcome`] of a value still fits two registers. An error becomes an exception object only if a script catches it.

use super::code::Code;
use super::{Gc, Tracer, Value, Vm};
use crate::bytecode::{Op, Pc};

/// The calls further out are left off, or the report of a runaway recursion would take more memory than its stack.
const MAX_TRACE: usize = 1 << 20;

pub type Outcome<T> = Result<T, Raised>;

#[derive(Debug)]
#[must_use]
pub struct Raised(());

macro_rules! exceptions {
    ($($base:ident: $($name:ident)*;)*) => {
        /// The built-in exception classes. Dialects without exceptions use them only to classify their errors.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Exc { BaseException, $($($name,)*)* }

        impl Exc {
            pub const ALL: &[Exc] = &[Exc::BaseException, $($(Exc::$name,)*)*];

            pub fn name(self) -> &'static str {
                match self { Exc::BaseException => "BaseException", $($(Exc::$name => stringify!($name),)*)* }
            }

            pub fn base(self) -> Option<Exc> {
                match self { Exc::BaseException => None, $($(Exc::$name)|* => Some(Exc::$base),)* }
            }
        }
    };
}

exceptions! {
    BaseException: Exception SystemExit KeyboardInterrupt GeneratorExit BaseExceptionGroup;
    BaseExceptionGroup: ExceptionGroup;
    Exception: ArithmeticError LookupError ValueError TypeError AssertionError AttributeError NameError RuntimeError
        StopIteration ImportError MemoryError OSError EOFError SyntaxError SystemError BufferError Warning
        StopAsyncIteration ReferenceError;
    SyntaxError: IndentationError;
    IndentationError: TabError;
    ArithmeticError: ZeroDivisionError OverflowError FloatingPointError;
    LookupError: IndexError KeyError;
    ValueError: UnicodeError;
    UnicodeError: UnicodeDecodeError UnicodeEncodeError UnicodeTranslateError;
    NameError: UnboundLocalError;
    RuntimeError: RecursionError NotImplementedError;
    ImportError: ModuleNotFoundError;
    OSError: FileNotFoundError FileExistsError PermissionError IsADirectoryError NotADirectoryError TimeoutError
        ConnectionError BlockingIOError ChildProcessError InterruptedError ProcessLookupError;
    ConnectionError: BrokenPipeError ConnectionAbortedError ConnectionRefusedError ConnectionResetError;
    Warning: UserWarning DeprecationWarning RuntimeWarning BytesWarning EncodingWarning FutureWarning ImportWarning
        PendingDeprecationWarning ResourceWarning SyntaxWarning UnicodeWarning;
}

/// An end that no script can catch. Only those with a [message for them](Stop::message_for_cleanups) run clean-ups.
#[derive(Debug)]
pub enum Stop {
    Timeout,
    MemoryLimit,
    DepthLimit,
    /// The host asked for it.
    Interrupted,
    Exit(i32),
    /// Completes the sentence "hotloop does not support ...".
    Unsupported(String),
    OutputFailed(std::io::Error),
    /// For the host's own reasons, such as a panic in one of its functions.
    Host(Box<dyn std::any::Any + Send>),
    /// An imported file cannot be read or compiled. It has a message, and the host's full account.
    Unloadable(String, Box<dyn std::any::Any + Send>),
}

impl Stop {
    /// What `__exit__` is told, if the script has only asked for something that cannot be done.
    pub fn message_for_cleanups(&self) -> Option<String> {
        match self {
            Self::Unsupported(feature) => Some(format!("hotloop does not support {feature}")),
            Self::Unloadable(message, _) => Some(message.clone()),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub enum Cause {
    /// An exception that has no object yet. An empty message means that it has no arguments.
    Error {
        kind: Exc,
        message: String,
    },
    Object(Value),
    Stop(Stop),
}

/// A place that an error has passed through.
#[derive(Clone, Copy)]
pub struct TraceEntry {
    pub code: Gc<Code>,
    pub pc: Pc,
    /// The trace has no room for the calls further out.
    is_last: bool,
}

pub struct Pending {
    pub cause: Cause,
    /// Innermost first. Each frame adds itself as the error reaches it.
    pub trace: Vec<TraceEntry>,
    /// Advice for the report, which a script that catches the error does not see.
    pub help: Option<String>,
}

impl Pending {
    pub fn new(cause: Cause) -> Self {
        Self { cause, trace: Vec::new(), help: None }
    }

    /// Adds a frame that the error has reached to its trace.
    pub fn pass_through(&mut self, code: Gc<Code>, pc: Pc) {
        if matches!(code.proto.ops[pc as usize], Op::Raise { fresh: false, .. } | Op::ResumeStop { .. }) {
            return;
        }
        let throws = &code.feedback[pc as usize].throws;
        throws.set(throws.get().saturating_add(self.trace.is_empty().into()));
        // A refusal is slow, so the machine is not asked again for each of millions of frames.
        if self.trace.last().is_some_and(|entry| entry.is_last) {
            return;
        }
        if self.trace.len() < MAX_TRACE && self.trace.try_reserve(1).is_ok() {
            self.trace.push(TraceEntry { code, pc, is_last: false });
        } else if let Some(entry) = self.trace.last_mut() {
            entry.is_last = true;
        }
    }

    pub fn is_catchable(&self) -> bool {
        !matches!(self.cause, Cause::Stop(_))
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        if let Cause::Object(exception) = self.cause {
            tracer.value(exception);
        }
        tracer.objects(self.trace.iter().map(|entry| entry.code));
    }
}

impl Raised {
    /// For an error that compiled code reported through its return value.
    pub fn already_pending(vm: &Vm) -> Self {
        debug_assert!(vm.pending.is_some());
        Self(())
    }
}

impl Vm {
    #[cold]
    pub fn throw(&mut self, kind: Exc, message: impl Into<String>) -> Raised {
        self.rethrow(Pending::new(Cause::Error { kind, message: message.into() }))
    }

    #[cold]
    pub fn stop(&mut self, stop: Stop) -> Raised {
        self.rethrow(Pending::new(Cause::Stop(stop)))
    }

    /// `feature` completes the sentence "hotloop does not support ...".
    #[cold]
    pub fn unsupported(&mut self, feature: impl Into<String>) -> Raised {
        self.stop(Stop::Unsupported(feature.into()))
    }

    pub fn rethrow(&mut self, pending: Pending) -> Raised {
        self.pending = Some(pending);
        Raised(())
    }

    pub fn pending(&mut self, _proof: &Raised) -> &mut Pending {
        self.pending.as_mut().expect("a `Raised` stands for a pending error")
    }

    /// The collector does not see the result: convert it, or rethrow it, before the next safepoint.
    pub fn take_pending(&mut self, _proof: Raised) -> Pending {
        self.pending.take().expect("a `Raised` stands for a pending error")
    }
}

/// Returns early with a new error: `throw!(vm, TypeError, "not {wanted}")`.
macro_rules! throw {
    ($vm:expr, $kind:ident, $($message:tt)*) => {{
        let message = format!($($message)*);
        return Err($vm.throw($crate::runtime::Exc::$kind, message));
    }};
}
pub(crate) use throw;
