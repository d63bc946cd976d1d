//! The timer signal that drives the sampler. The library installs no handler, so this is the command's job.
//!
//! Invariant: the handler touches only atomics. What it reads is leaked, so it never dangles.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicPtr, AtomicUsize};

use hotloop::tooling::Sampler;

/// Not round, so that it keeps step with nothing, and long, since a tick can cost 40 µs in a virtual machine. It is by
/// the wall clock: the timers for processor time fire only on the kernel's slower tick.
const PERIOD_MICROS: i32 = 1499;

static SAMPLER: AtomicPtr<Sampler> = AtomicPtr::new(std::ptr::null_mut());
/// The engine's thread. The signal may also land on the one that keeps the time limit.
static THREAD: AtomicUsize = AtomicUsize::new(0);

/// Samples are taken until this is dropped.
pub struct Timer(());

/// Samples the calling thread.
pub fn start(sampler: Arc<Sampler>) -> Timer {
    SAMPLER.store(Arc::into_raw(sampler).cast_mut(), SeqCst);
    set_period(PERIOD_MICROS);
    Timer(())
}

impl Drop for Timer {
    fn drop(&mut self) {
        set_period(0);
    }
}

#[cfg(not(unix))]
fn set_period(_micros: i32) {}

#[cfg(unix)]
fn set_period(micros: i32) {
    let period = libc::timeval { tv_sec: 0, tv_usec: libc::suseconds_t::from(micros) };
    // SAFETY: all zeros is a valid action, and the handler is async-signal-safe and takes the arguments of `SA_SIGINFO`.
    unsafe {
        THREAD.store(libc::pthread_self() as usize, SeqCst);
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_tick as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART;
        libc::sigaction(libc::SIGALRM, &action, std::ptr::null_mut());
        let timer = libc::itimerval { it_interval: period, it_value: period };
        libc::setitimer(libc::ITIMER_REAL, &timer, std::ptr::null_mut());
    }
}

#[cfg(unix)]
extern "C" fn on_tick(_signal: i32, _info: *mut libc::siginfo_t, context: *const libc::ucontext_t) {
    // SAFETY: the sampler is null or leaked, and the kernel passes the state of the interrupted thread.
    unsafe {
        if let Some(sampler) = SAMPLER.load(SeqCst).as_ref()
            && libc::pthread_self() as usize == THREAD.load(SeqCst)
        {
            sampler.tick(program_counter(&*context));
        }
    }
}

/// Zero on a system whose layout is not known here. Compiled code then counts as whatever it last called.
#[cfg(unix)]
fn program_counter(context: &libc::ucontext_t) -> usize {
    std::cfg_select! {
        all(target_os = "linux", target_arch = "x86_64") => {
            context.uc_mcontext.gregs[libc::REG_RIP as usize] as usize
        }
        all(target_os = "linux", target_arch = "aarch64") => { context.uc_mcontext.pc as usize }
        all(target_os = "macos", target_arch = "x86_64") => {
            // SAFETY: the kernel points it at the thread's registers.
            unsafe { (*context.uc_mcontext).__ss.__rip as usize }
        }
        all(target_os = "macos", target_arch = "aarch64") => {
            // SAFETY: the kernel points it at the thread's registers.
            unsafe { (*context.uc_mcontext).__ss.__pc as usize }
        }
        _ => { 0 }
    }
}
