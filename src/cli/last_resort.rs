//! Ends the process with its output written and the right status, where the engine cannot: the script is stuck past its
//! time limit, in a system call say, or the machine has refused memory that the engine cannot do without.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;
use std::{panic, thread};

use super::console;
use super::status::{FAILURE, LIMIT, Problem};
use super::stdout::{self, Stdout};

/// How long the engine has to stop by itself, which also tells the user where the script was.
const GRACE: Duration = Duration::from_secs(2);
const STACK_SIZE: usize = 8 << 20;

static WAS_REFUSED: AtomicBool = AtomicBool::new(false);

/// Enforces a time limit until it is dropped.
pub struct Watchdog {
    /// Whichever of the two threads sets it decides how the process ends.
    is_settled: Arc<AtomicBool>,
}

impl Watchdog {
    /// `last_words` follow the error.
    pub fn start(timeout: Duration, last_words: Option<String>) -> Self {
        let is_settled = Arc::new(AtomicBool::new(false));
        let watchdog = Self { is_settled: is_settled.clone() };
        // If there are no threads to be had, the engine's own timer says so.
        let _ = thread::Builder::new().spawn(move || {
            thread::sleep(timeout);
            stdout::wait_until_idle_for(GRACE);
            if !is_settled.swap(true, SeqCst) {
                stdout::seize();
                Problem::new(LIMIT, format!("the time limit of {} s was reached", timeout.as_secs_f64())).report();
                last_words.inspect(|words| console::note(words));
                exit(LIMIT);
            }
        });
        watchdog
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        while self.is_settled.swap(true, SeqCst) {
            thread::park();
        }
    }
}

/// Runs the whole command.
pub fn guard(command: fn() -> i32) -> i32 {
    watch_for_panics();
    // A process's own stack grows as it is used, and is killed by a signal if there is no address space left for that.
    if has_limited_address_space() { stacker::grow(STACK_SIZE, command) } else { command() }
}

#[cfg(unix)]
fn has_limited_address_space() -> bool {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the call only fills `limit`.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) == 0 && limit.rlim_cur != libc::RLIM_INFINITY }
}

#[cfg(not(unix))]
fn has_limited_address_space() -> bool {
    false
}

/// Makes a panic write the script's output first. `dashu` reports refused memory with one.
fn watch_for_panics() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if WAS_REFUSED.load(SeqCst) {
            out_of_memory();
        }
        if thread::current().name() == Some("main") {
            let _ = Stdout.flush();
        }
        report(info);
    }));
}

/// An allocator cannot tell whether its caller will cope with a refusal. One that does not aborts, so that is caught.
#[cold]
pub fn note_refusal() {
    extern "C" fn on_abort(_signal: i32) {
        out_of_memory();
    }
    WAS_REFUSED.store(true, SeqCst);
    // SAFETY: the handler runs on the thread whose allocation failed, and allocates nothing.
    unsafe { libc::signal(libc::SIGABRT, on_abort as *const () as usize) };
}

fn out_of_memory() -> ! {
    stdout::seize();
    let _ = io::stderr().write_all(b"error: out of memory\n");
    exit(FAILURE)
}

fn exit(status: i32) -> ! {
    // SAFETY: nothing that is left needs a destructor or an exit handler.
    unsafe { libc::_exit(status) }
}
