//! Ends the process with the right status where the engine cannot: the script is stuck past its time limit, in a long
//! built-in say, or the machine has refused memory that the engine cannot do without.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};
use std::{panic, thread};

use super::status::{FAILURE, LIMIT};
use super::stdout::{self, Stdout};
use super::{console, ending, signals, stream};

/// How long the engine has to stop by itself, which also tells the user where the script was.
const GRACE: Duration = Duration::from_secs(2);
const TICK: Duration = Duration::from_millis(50);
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
        let wake = signals::waker();
        // If there are no threads to be had, the engine's own timer says so.
        let _ = thread::Builder::new().spawn(move || {
            thread::sleep(timeout);
            stream::hurry();
            wait_until_idle(wake);
            if !is_settled.swap(true, SeqCst) {
                let (error, seconds) = (console::Palette::stderr().bad("error"), timeout.as_secs_f64());
                let last_words = last_words.map(|words| words + "\n").unwrap_or_default();
                let words = format!("{error}: the time limit of {seconds} s was reached\n{last_words}");
                ending::exit_with(LIMIT, words.leak());
            }
        });
        watchdog
    }
}

/// Returns once no output has been under way for the whole of the grace, so that a slow reader loses nothing. A write that
/// began before there was any hurry is woken, since it might never end.
fn wait_until_idle(wake: impl Fn()) {
    let (mut writes, mut since) = (None, Instant::now());
    while since.elapsed() < GRACE {
        let now = stream::writes_so_far();
        if now.is_none() {
            wake();
        }
        if now.is_none() || now != writes {
            (writes, since) = (now, Instant::now());
        }
        thread::sleep(TICK);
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
    signals::survive_large_files();
    stack_room::release();
    // A process's own stack grows as it is used, and is killed by a signal if there is no address space left for that.
    let status = if has_limited_address_space() { stacker::grow(STACK_SIZE, command) } else { command() };
    if !stdout::is_empty() && Stdout.flush().is_err() {
        console::note("warning: cannot write the rest of the script's output: nothing is reading it");
    }
    status
}

/// Address space that is kept for the command's stack. It has to be taken before `main`, since Rust's runtime allocates by
/// then, and at its first use the allocator reserves all that it can.
#[cfg(target_os = "linux")]
mod stack_room {
    use std::sync::atomic::AtomicPtr;
    use std::sync::atomic::Ordering::Relaxed;

    /// The stack, its guard pages, and something for the C library.
    const SIZE: usize = super::STACK_SIZE + (1 << 20);
    static START: AtomicPtr<libc::c_void> = AtomicPtr::new(libc::MAP_FAILED);

    #[used]
    #[unsafe(link_section = ".init_array")]
    static BEFORE_MAIN: extern "C" fn() = take;

    extern "C" fn take() {
        if super::has_limited_address_space() {
            let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
            // SAFETY: the mapping is fresh, and nothing uses it.
            START.store(unsafe { libc::mmap(std::ptr::null_mut(), SIZE, libc::PROT_NONE, flags, -1, 0) }, Relaxed);
        }
    }

    pub fn release() {
        let start = START.swap(libc::MAP_FAILED, Relaxed);
        if start != libc::MAP_FAILED {
            // SAFETY: `take` made this mapping, and it is removed once.
            unsafe { libc::munmap(start, SIZE) };
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod stack_room {
    pub fn release() {}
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
    ending::exit_with(FAILURE, "error: out of memory\n")
}
