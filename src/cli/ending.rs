//! Ends the process on the spot, from any thread or signal handler, with all that the script has written saved first.
//!
//! The files are seized and saved, and then the output. Either step may be left to the main thread, if that is in the middle
//! of a write, so each is a function that calls the next.
//!
//! Invariant: nothing here allocates or takes a lock. What it reads is leaked, so it never dangles.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicPtr};

use hotloop::tooling::Rescue;

use super::stream::Stream;
use super::{signals, stdout};

static FILES: AtomicPtr<Rescue> = AtomicPtr::new(std::ptr::null_mut());
static HAS_BEGUN: AtomicBool = AtomicBool::new(false);
static ARE_FILES_SAVED: AtomicBool = AtomicBool::new(false);
static IS_URGENT: AtomicBool = AtomicBool::new(false);
static STATUS: AtomicI32 = AtomicI32::new(0);
/// The signal to die of, or zero.
static SIGNAL: AtomicI32 = AtomicI32::new(0);
static LAST_WORDS: OnceLock<&str> = OnceLock::new();

/// From now on, these are the files to save.
pub fn protect(files: Rescue) {
    FILES.store(Box::into_raw(Box::new(files)), SeqCst);
}

/// For the main thread outside a write, or any other thread. It waits for the reader of the output.
pub fn exit_with(status: i32, last_words: &'static str) -> ! {
    begin(status, last_words);
    loop {
        std::thread::sleep(std::time::Duration::from_secs(1));
    }
}

/// For a signal handler, to which it may return. It does not wait long for the reader of the output.
pub fn exit_soon(status: i32) {
    if !IS_URGENT.swap(true, SeqCst) && ARE_FILES_SAVED.load(SeqCst) {
        signals::call_shortly(leave);
    }
    begin(status, "");
}

/// As [`exit_soon`], but the parent sees the process killed by that signal.
pub fn die_of(signal: i32) {
    _ = SIGNAL.compare_exchange(0, signal, SeqCst, SeqCst);
    exit_soon(128 + signal);
}

fn begin(status: i32, last_words: &'static str) {
    if !HAS_BEGUN.swap(true, SeqCst) {
        STATUS.store(status, SeqCst);
        _ = LAST_WORDS.set(last_words);
        files().map_or_else(save_files, |files| files.seize(save_files));
    }
}

fn files() -> Option<&'static Rescue> {
    // SAFETY: the pointer is null or a leaked box.
    unsafe { FILES.load(SeqCst).as_ref() }
}

fn save_files() {
    files().inspect(|files| files.save());
    ARE_FILES_SAVED.store(true, SeqCst);
    if IS_URGENT.load(SeqCst) {
        signals::call_shortly(leave);
    }
    stdout::seize(save_output);
}

fn save_output() {
    stdout::save();
    Stream::Error.write_last_words(LAST_WORDS.get().map_or(&[], |words| words.as_bytes()));
    leave(0);
}

extern "C" fn leave(_signal: i32) {
    if let signal @ 1.. = SIGNAL.load(SeqCst) {
        signals::raise_unhandled(signal);
    }
    // SAFETY: nothing that is left needs a destructor or an exit handler.
    unsafe { libc::_exit(STATUS.load(SeqCst)) }
}
