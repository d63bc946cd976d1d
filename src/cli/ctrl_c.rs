//! Catches Ctrl-C, so that a script can stop cleanly with its output flushed.
//!
//! Invariant: short of ending the process, the handler touches only atomics and the clock. What it reads is
//! leaked, so it never dangles.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU64};
use std::time::Instant;

use hotloop::{InterruptHandle, tooling};

use super::{ending, signals};

/// How long a press may go unnoticed before another one ends the process on the spot.
const PATIENCE_MILLIS: u64 = 1000;

struct Target {
    handle: InterruptHandle,
    epoch: Instant,
    /// When the oldest press that the script has not noticed came, in milliseconds from the epoch.
    waiting_since: AtomicU64,
}

static TARGET: AtomicPtr<Target> = AtomicPtr::new(std::ptr::null_mut());
static WAS_PRESSED: AtomicBool = AtomicBool::new(false);

/// From now on, Ctrl-C interrupts this engine.
pub fn aim_at(handle: InterruptHandle) {
    let target = Target { handle, epoch: Instant::now(), waiting_since: AtomicU64::new(0) };
    TARGET.store(Box::into_raw(Box::new(target)), SeqCst);
    catch();
}

pub fn was_pressed() -> bool {
    WAS_PRESSED.load(SeqCst)
}

/// Whether the script has yet to notice a press.
pub fn is_waiting() -> bool {
    target().is_some_and(|target| tooling::is_ctrl_c_waiting(&target.handle))
}

/// From now on, Ctrl-C only sets a flag, and makes blocked system calls return.
pub fn catch() {
    signals::catch(libc::SIGINT, on_press);
}

fn target() -> Option<&'static Target> {
    // SAFETY: the pointer is null or a leaked box.
    unsafe { TARGET.load(SeqCst).as_ref() }
}

extern "C" fn on_press(_signal: i32) {
    if cfg!(not(unix)) {
        // The C runtime resets the handler at each signal.
        catch();
    }
    WAS_PRESSED.store(true, SeqCst);
    let Some(target) = target() else { return };
    let now = target.epoch.elapsed().as_millis() as u64;
    if !tooling::press_ctrl_c(&target.handle) {
        target.waiting_since.store(now, SeqCst);
    } else if now.saturating_sub(target.waiting_since.load(SeqCst)) > PATIENCE_MILLIS {
        ending::exit_soon(super::status::INTERRUPTED);
    }
}
