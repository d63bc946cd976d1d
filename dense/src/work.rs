//! How work obeys its host: granted memory, polls, and a thread for a step that cannot poll.

use std::any::Any;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

/// Why there is no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The [`Host`] refused memory or stopped the work, and knows why.
    Refused,
    /// The system has not this many bytes to give.
    OutOfMemory(usize),
    Singular,
    NotPositiveDefinite,
    /// The routine has no answer for a matrix with such infinities or NaNs.
    NotFinite,
    NoConvergence,
}

pub type Result<T> = std::result::Result<T, Failure>;

/// The caller's side of an operation.
pub trait Host {
    /// Allows `bytes` of new memory. The token is dropped when they are freed.
    fn grant(&mut self, bytes: usize) -> Result<Box<dyn Any>>;

    /// Called at short intervals during long work.
    fn poll(&mut self) -> Result<()>;
}

pub(crate) type Grant = Option<Box<dyn Any>>;

pub(crate) struct Work<'a> {
    host: &'a mut dyn Host,
    steps: usize,
}

/// Threads that still run although nobody waits for them.
static ABANDONED: AtomicUsize = AtomicUsize::new(0);

/// Shared by a thread and its caller. Once the caller has left, it counts in [`ABANDONED`] until the thread ends.
#[derive(Default)]
struct Ticket(AtomicUsize);

impl Ticket {
    fn abandon(&self) {
        self.0.store(1, Ordering::Relaxed);
        ABANDONED.fetch_add(1, Ordering::Relaxed);
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        ABANDONED.fetch_sub(*self.0.get_mut(), Ordering::Relaxed);
    }
}

impl<'a> Work<'a> {
    const STEPS_BETWEEN_POLLS: usize = 1 << 18;
    const TIME_BETWEEN_POLLS: Duration = Duration::from_millis(10);
    /// A routine holds only a few buffers at once, so small ones need no grant.
    const UNCOUNTED_BYTES: usize = 2048;
    /// Stopped scripts must not fill the machine with threads, so past this many new work waits.
    const MOST_ABANDONED: usize = 4;
    const STACK_BYTES: usize = 8 << 20;

    pub fn new(host: &'a mut dyn Host) -> Self {
        Work { host, steps: 0 }
    }

    pub fn grant(&mut self, bytes: usize) -> Result<Grant> {
        if bytes > isize::MAX as usize {
            return Err(Failure::OutOfMemory(bytes));
        }
        (bytes > Self::UNCOUNTED_BYTES).then(|| self.host.grant(bytes)).transpose()
    }

    /// Counts steps of arithmetic, and polls after each batch of them.
    #[inline]
    pub fn advance(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        if self.steps < Self::STEPS_BETWEEN_POLLS {
            return Ok(());
        }
        self.steps = 0;
        self.host.poll()
    }

    /// Runs `job` on a thread of its own, and polls meanwhile. If the host stops the work, the job runs on unheeded.
    /// Gives `None` if it panicked.
    pub fn detach<R: Send + 'static>(&mut self, job: Box<dyn FnOnce() -> R + Send>) -> Result<Option<R>> {
        while ABANDONED.load(Ordering::Relaxed) >= Self::MOST_ABANDONED {
            thread::sleep(Self::TIME_BETWEEN_POLLS);
            self.host.poll()?;
        }
        let (sender, receiver) = mpsc::channel::<Box<dyn Any + Send>>();
        let ticket = Arc::new(Ticket::default());
        let held = Arc::clone(&ticket);
        spawn(Box::new(move || {
            let _ = sender.send(Box::new(job()));
            drop(held);
        }))?;
        loop {
            match receiver.recv_timeout(Self::TIME_BETWEEN_POLLS) {
                Ok(result) => return Ok(result.downcast().ok().map(|result| *result)),
                Err(mpsc::RecvTimeoutError::Disconnected) => return Ok(None),
                Err(mpsc::RecvTimeoutError::Timeout) => self.host.poll().inspect_err(|_| ticket.abandon())?,
            }
        }
    }
}

fn spawn(job: Box<dyn FnOnce() + Send>) -> Result<()> {
    let builder = thread::Builder::new().name("hotloop-dense".into()).stack_size(Work::STACK_BYTES);
    builder.spawn(job).map(drop).map_err(|_| Failure::OutOfMemory(Work::STACK_BYTES))
}
