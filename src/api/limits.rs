//! Stopping a script from outside: by a timer, or at the host's request.
//!
//! Invariant: the timer raises its request only while it is armed, and disarming withdraws it, so a time-out never leaks
//! into a later call.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::{Error, ErrorKind};
use crate::runtime::{Request, Signals};

/// Stops an engine's script from another thread.
///
/// ```
/// use hotloop::{Engine, ErrorKind};
///
/// let mut engine = Engine::new();
/// let handle = engine.interrupt_handle();
/// std::thread::spawn(move || handle.interrupt());
/// assert_eq!(engine.run("while True: pass").unwrap_err().kind(), ErrorKind::Interrupted);
/// assert_eq!(engine.eval::<i64>("1 + 1")?, 2);
/// # Ok::<(), hotloop::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct InterruptHandle(pub(super) Arc<Signals>);

impl InterruptHandle {
    /// Ends the script that is running, which cannot catch it. A request is never lost: if no script is running, it
    /// ends the next one. It is safe in a signal handler.
    pub fn interrupt(&self) {
        self.0.raise(Request::Interrupt);
    }
}

/// Gives each entry into an engine the same time. Its thread starts with the first, and sleeps through short calls.
pub struct Timer {
    pub timeout: Duration,
    shared: Arc<Shared>,
    thread: Option<JoinHandle<()>>,
}

struct Shared {
    state: Mutex<State>,
    changed: Condvar,
    signals: Arc<Signals>,
}

#[derive(Default)]
struct State {
    deadline: Option<Instant>,
    /// The thread will not wake by itself. Otherwise it wakes at an earlier deadline, and finds the current one then.
    is_idle: bool,
    is_closed: bool,
}

impl Timer {
    pub fn new(timeout: Duration, signals: Arc<Signals>) -> Self {
        Self {
            timeout,
            shared: Arc::new(Shared { state: Mutex::default(), changed: Condvar::new(), signals }),
            thread: None,
        }
    }

    pub fn arm(&mut self) -> Result<(), Error> {
        if self.thread.is_none() {
            let shared = self.shared.clone();
            let thread = thread::Builder::new().name("hotloop timer".into()).spawn(move || shared.watch());
            let refused = |error| Error::new(ErrorKind::Host, format!("cannot start the timer's thread: {error}"));
            self.thread = Some(thread.map_err(refused)?);
        }
        let mut state = self.shared.lock();
        state.deadline = Instant::now().checked_add(self.timeout);
        if std::mem::take(&mut state.is_idle) {
            self.shared.changed.notify_one();
        }
        Ok(())
    }

    pub fn disarm(&self) {
        self.shared.lock().deadline = None;
        self.shared.signals.withdraw(Request::Timeout);
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        self.shared.lock().is_closed = true;
        self.shared.changed.notify_one();
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn watch(&self) {
        let mut state = self.lock();
        while !state.is_closed {
            match state.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now())) {
                Some(Duration::ZERO) => {
                    state.deadline = None;
                    self.signals.raise(Request::Timeout);
                }
                Some(left) => state = self.changed.wait_timeout(state, left).unwrap_or_else(PoisonError::into_inner).0,
                None => {
                    state.is_idle = true;
                    state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
                }
            }
        }
    }
}
