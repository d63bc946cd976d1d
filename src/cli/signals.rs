//! The command's signal handlers. The library installs none.
//!
//! Invariant: a signal that the parent has chosen to ignore, as for a background job or under `nohup`, stays ignored.

use hotloop::{Engine, tooling};

use super::{ctrl_c, ending};
pub use system::*;

pub type Handler = extern "C" fn(i32);

/// From now on, Ctrl-C interrupts this engine, and what it has written is saved before a signal kills the process.
pub fn aim_at(engine: &mut Engine) {
    extern "C" fn on_fatal(signal: i32) {
        ending::die_of(signal);
    }
    ending::protect(tooling::rescue(engine));
    FATAL.iter().for_each(|&signal| catch(signal, on_fatal));
    ctrl_c::aim_at(engine.interrupt_handle());
}

#[cfg(unix)]
mod system {
    use std::ptr::null_mut;

    use super::Handler;

    /// What terminals, batch systems and resource limits end a process with.
    pub(super) const FATAL: &[i32] = &[
        libc::SIGHUP,
        libc::SIGQUIT,
        libc::SIGTERM,
        libc::SIGUSR1,
        libc::SIGUSR2,
        libc::SIGALRM,
        libc::SIGVTALRM,
        libc::SIGXCPU,
    ];

    extern "C" fn do_nothing(_signal: i32) {}

    /// The handler makes a blocked system call return, and does not hold its own signal back.
    fn set_action(signal: i32, handler: libc::sighandler_t) {
        // SAFETY: all zeros is a valid action, and every handler of the command is async-signal-safe.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            (action.sa_sigaction, action.sa_flags) = (handler, libc::SA_NODEFER);
            libc::sigaction(signal, &action, null_mut());
        }
    }

    /// Handles a signal, unless it is ignored or handled already.
    pub fn catch(signal: i32, handler: Handler) {
        // SAFETY: all zeros is a valid action, which the call only fills.
        let is_default = unsafe {
            let mut current: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut current) == 0 && current.sa_sigaction == libc::SIG_DFL
        };
        if is_default {
            set_action(signal, handler as usize);
        }
    }

    /// A write past the limit on a file's size then fails, instead of killing the process. Unlike ignoring the signal, this
    /// is not passed on to the commands that `compare` starts.
    pub fn survive_large_files() {
        catch(libc::SIGXFSZ, do_nothing);
    }

    /// Calls the handler in a quarter of a second, whatever the process is blocked in.
    pub fn call_shortly(handler: Handler) {
        let never = libc::timeval { tv_sec: 0, tv_usec: 0 };
        let timer = libc::itimerval { it_interval: never, it_value: libc::timeval { tv_usec: 250_000, ..never } };
        // SAFETY: the call only reads the timer. It comes first so that no tick of the profiler's reaches the handler.
        unsafe { libc::setitimer(libc::ITIMER_REAL, &timer, null_mut()) };
        set_action(libc::SIGALRM, handler as usize);
    }

    /// It returns only in a process that such a signal cannot kill, as is the first in a container.
    pub fn raise_unhandled(signal: i32) {
        set_action(signal, libc::SIG_DFL);
        // SAFETY: it is async-signal-safe.
        unsafe { libc::raise(signal) };
    }

    /// A way to make the calling thread's blocked system call return. That thread must last as long as the process.
    pub fn waker() -> impl Fn() + Send {
        // SAFETY: it has no preconditions.
        let thread = unsafe { libc::pthread_self() } as usize;
        move || {
            // By default this signal does nothing, so nobody has another use for it.
            set_action(libc::SIGURG, do_nothing as Handler as usize);
            // SAFETY: the thread is still there.
            unsafe { libc::pthread_kill(thread as libc::pthread_t, libc::SIGURG) };
        }
    }
}

#[cfg(not(unix))]
mod system {
    use super::Handler;

    pub(super) const FATAL: &[i32] = &[];

    pub fn catch(signal: i32, handler: Handler) {
        // SAFETY: every handler of the command is async-signal-safe.
        unsafe { libc::signal(signal, handler as usize) };
    }

    pub fn survive_large_files() {}

    pub fn call_shortly(handler: Handler) {
        std::thread::spawn(move || {
            std::thread::sleep(std::time::Duration::from_millis(250));
            handler(0);
        });
    }

    pub fn raise_unhandled(_signal: i32) {}

    pub fn waker() -> impl Fn() + Send {
        || {}
    }
}
