//! A machine that refuses memory or executable pages, and a system call that never returns.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::support::{Ending, MODES, script};

/// `restrict` runs in the child before it becomes the command, and returns what a system call does.
fn run_after(mut command: Command, restrict: fn() -> i32) -> Ending {
    // SAFETY: each `restrict` only makes system calls.
    unsafe { command.pre_exec(move || if restrict() == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }) };
    command.output().unwrap().into()
}

fn with_little_memory(text: &str, mode: &str) -> Ending {
    const LIMIT: libc::rlimit = libc::rlimit { rlim_cur: 160 << 20, rlim_max: 160 << 20 };
    let folder = script(format!("print('kept')\n{text}"));
    // SAFETY: the call only reads the limit.
    run_after(folder.command(&["--jit", mode, "main.py"]), || unsafe { libc::setrlimit(libc::RLIMIT_AS, &LIMIT) })
}

#[test]
fn refused_memory_is_an_error_with_a_place() {
    for text in [
        "x = None\nwhile True: x = (x, 1, 2, 3, 4, 5, 6, 7)",
        "x = [0] * 10**9",
        "x = 'a' * 10**7\nkept = [x[1:] for _ in range(100)]",
        "import sys; sys.setrecursionlimit(10**8)\ndef f(x): return f(x)\nf(1)",
    ] {
        for mode in MODES {
            let ending = with_little_memory(text, mode).fails(1, "MemoryError\n --> main.py:");
            assert_eq!(ending.stdout, "kept\n");
        }
    }
}

#[test]
fn a_refusal_that_the_engine_cannot_survive_keeps_the_output() {
    for text in [
        "x = []\nwhile True: x.append(1 << 9999)",
        "import sys; sys.setrecursionlimit(10**8)\ndef f(x): return list(map(f, [x]))\nf(1)",
    ] {
        // Which allocation is refused depends on the machine, and some of them can fail in the ordinary way.
        let Ending { status, stdout, stderr } = with_little_memory(text, "auto");
        assert!(stderr.contains("error: out of memory") || stderr.contains("error: MemoryError"), "{stderr}");
        assert_eq!((status, stdout.as_str()), (1, "kept\n"));
    }
}

/// Makes `mprotect` fail for executable pages, as a hardened service manager does.
fn refuse_executable_memory() -> i32 {
    use libc::{BPF_ABS, BPF_JEQ, BPF_JMP, BPF_JSET, BPF_LD, BPF_RET, BPF_W};
    const CALL_NUMBER: u32 = 0;
    const THIRD_ARGUMENT: u32 = 32;
    let step = |code: u32, k, skipped_if_not| libc::sock_filter { code: code as u16, jt: 0, jf: skipped_if_not, k };
    let mut steps = [
        step(BPF_LD | BPF_W | BPF_ABS, CALL_NUMBER, 0),
        step(BPF_JMP | BPF_JEQ, libc::SYS_mprotect as u32, 3),
        step(BPF_LD | BPF_W | BPF_ABS, THIRD_ARGUMENT, 0),
        step(BPF_JMP | BPF_JSET, libc::PROT_EXEC as u32, 1),
        step(BPF_RET, libc::SECCOMP_RET_ERRNO | libc::EACCES as u32, 0),
        step(BPF_RET, libc::SECCOMP_RET_ALLOW, 0),
    ];
    let filter = libc::sock_fprog { len: steps.len() as u16, filter: steps.as_mut_ptr() };
    // SAFETY: the kernel copies the filter during the call.
    unsafe {
        libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1_u64, 0_u64, 0_u64, 0_u64)
            | libc::prctl(libc::PR_SET_SECCOMP, libc::SECCOMP_MODE_FILTER as u64, &filter)
    }
}

#[test]
fn without_executable_memory_scripts_are_interpreted() {
    let folder = script("def f(n): return n * n\nprint(sum(f(i) for i in range(300000)))");
    for mode in ["auto", "eager"] {
        let ending = run_after(folder.command(&["--jit", mode, "--stats", "main.py"]), refuse_executable_memory);
        assert_eq!(ending.fails(0, "\"compilations\":0").stdout, "8999955000050000\n");
    }
}

#[test]
fn the_time_limit_holds_in_a_system_call() {
    let folder = script("print('kept')\nopen('pipe').read()");
    assert!(Command::new("mkfifo").arg(folder.0.path().join("pipe")).status().unwrap().success());
    let ending = folder.hotloop(&["--timeout", "0.5", "main.py"]).fails(3, "the time limit of 0.5 s was reached");
    assert_eq!(ending.stdout, "kept\n");
}
