//! Signals that end the command or interrupt its script, and readers that stop reading.

use std::os::unix::process::ExitStatusExt;
use std::thread::sleep;
use std::time::Duration;

use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};

use crate::process::{Running, limited, rest_of, stuck_after};
use crate::support::{Ending, Folder, MODES, script, with_action};

const FATAL: [i32; 7] = [SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU];
/// Each blocks for good. `both` is a pipe that is open at both ends.
const WAITS: [&str; 9] = [
    "open('pipe')",
    "open('pipe', 'w')",
    "both.read(1)",
    "open('other').readline()",
    "both.write(bytes(10**6))",
    "with open('other', 'w') as file: [file.write('line') for _ in range(10**9)]",
    "file = open('other', 'w'); [file.write('line') for _ in range(10**9)]",
    "while True: print('more')",
    "print('x' * 10**6)",
];

fn folder_for(body: &str) -> Folder {
    let start = "import sys\ndef ready(): sys.stderr.write('!')\nboth = open('other', 'r+b', 0)";
    script(format!("{start}\n{body}")).with_pipe("pipe").with_pipe("other")
}

/// Gives the command once its script has called `ready`.
fn start(folder: &Folder, arguments: &[&str]) -> Running {
    Running::start(limited(folder.command(arguments), libc::RLIMIT_CORE as _, 0)).when_ready()
}

#[test]
fn a_fatal_signal_saves_what_was_written_and_still_kills() {
    let body = "
live = open('live', 'wb')
open('dropped', 'w').write('dropped')
live.write(b'live')
i = 0
while True:
    i += 1
    if i == 50000: ready()";
    for (signal, mode) in FATAL.into_iter().chain([SIGTERM; 2]).zip(MODES.into_iter().cycle()) {
        let folder = folder_for(body);
        let output = start(&folder, &["--jit", mode, "main.py"]).send(signal).finish();
        assert_eq!(output.status.signal(), Some(signal));
        assert_eq!([folder.read("dropped"), folder.read("live")], ["dropped", "live"]);
    }
}

#[test]
fn a_fatal_signal_kills_in_a_long_built_in_and_under_every_command() {
    let text = "import sys\nopen('out', 'w').write('kept'); sys.stderr.write('!'); sum(range(10**15), 0.5)\n";
    for arguments in [&["main.py"][..], &["eval", text], &["explain", "main.py"], &["repl"]] {
        let folder = script(text);
        let mut running = Running::start(folder.command(arguments));
        std::io::Write::write_all(running.0.stdin.as_mut().unwrap(), text.as_bytes()).unwrap();
        assert_eq!(running.when_ready().send(SIGTERM).finish().status.signal(), Some(SIGTERM));
        assert_eq!(folder.read("out"), "kept");
    }
}

#[test]
fn a_fatal_signal_kills_in_any_wait() {
    for wait in WAITS.into_iter().chain(["input()", "import time; time.sleep(1000)"]) {
        let folder = folder_for(&format!("open('out', 'w').write('kept')\nready()\n{wait}"));
        let output = start(&folder, &["main.py"]).when_blocked().send(SIGTERM).finish();
        assert_eq!((output.status.signal(), &*folder.read("out")), (Some(SIGTERM), "kept"), "{wait}");
    }
}

/// The script is nearly always in the middle of a write.
#[test]
fn a_fatal_signal_neither_repeats_nor_skips_a_byte() {
    let body = "
file = open('out', 'w')
for i in range(10**9):
    print(i, flush=i % 3 == 0)
    print(i, file=file, flush=i % 3 == 0)
    if i == 100: ready()";
    for mode in MODES.repeat(5) {
        let folder = folder_for(body);
        let mut running = start(&folder, &["--jit", mode, "main.py"]).send(SIGTERM);
        let printed = String::from_utf8(rest_of(running.0.stdout.take())).unwrap();
        assert_eq!(running.finish().status.signal(), Some(SIGTERM));
        let (written, count) = (folder.read("out"), printed.lines().count());
        let expected: String = (0..=count).map(|number| format!("{number}\n")).collect();
        assert!(expected.starts_with(&printed) && expected.starts_with(&written), "{printed}\n{written}");
        assert!(count > 100 && count.abs_diff(written.lines().count()) <= 1, "{printed}\n{written}");
    }
}

#[test]
fn a_signal_that_the_parent_ignores_stays_ignored() {
    const IGNORED: &[i32] = &[SIGINT, SIGHUP, SIGQUIT, SIGTERM];
    let folder = folder_for("ready()\nprint(repr(sys.stdin.read()))");
    let running = Running::start(with_action(folder.command(&["main.py"]), IGNORED, libc::SIG_IGN)).when_ready();
    let mut running = IGNORED.iter().copied().fold(running, Running::send).when_blocked();
    drop(running.0.stdin.take());
    assert_eq!(Ending::from(running.finish()).success(), "''\n");
}

#[test]
fn one_ctrl_c_ends_any_wait() {
    for (wait, mode) in WAITS.into_iter().zip(MODES.into_iter().cycle()) {
        let folder = folder_for(&format!("ready()\n{wait}"));
        let output = start(&folder, &["--jit", mode, "main.py"]).when_blocked().send(SIGINT).finish();
        Ending::from(output).fails(130, "KeyboardInterrupt\n --> main.py:5:");
    }
}

#[test]
fn a_second_ctrl_c_ends_a_stuck_script_and_saves_what_it_wrote() {
    let folder = folder_for(&stuck_after("open('out', 'w').write('kept')\nready()\nprint('kept')"));
    let running = start(&folder, &["main.py"]);
    sleep(Duration::from_millis(500));
    let running = running.send(SIGINT);
    sleep(Duration::from_millis(1500));
    let Ending { status, stdout, stderr } = running.send(SIGINT).finish().into();
    assert_eq!((status, &*stdout, &*stderr, &*folder.read("out")), (130, "kept\n", "", "kept"));
}

#[test]
fn output_that_ctrl_c_held_up_is_still_written() {
    let body = "
ready()
try:
    for i in range(10**9): sys.stdout.write(f'{i}\\n')
except KeyboardInterrupt:
    open('pipe', 'w').close()
    print('caught')";
    let folder = folder_for(body);
    let mut running = start(&folder, &["main.py"]).when_blocked().send(SIGINT);
    assert_eq!(folder.read("pipe"), "");
    let printed = String::from_utf8(rest_of(running.0.stdout.take())).unwrap();
    let numbers: String = (0..printed.lines().count() - 1).map(|number| format!("{number}\n")).collect();
    assert!(printed == numbers + "caught\n" && printed.len() > 100_000);
    Ending::from(running.finish()).success();
}

#[test]
fn the_time_limit_waits_for_a_slow_reader_but_not_for_one_that_has_stopped() {
    let folder = folder_for("ready()\nfor i in range(10**9): sys.stdout.write(f'{i}\\n')");
    let [mut slow, stopped] = [(); 2].map(|()| start(&folder, &["--timeout", "1", "main.py"]));
    sleep(Duration::from_millis(3500));
    let printed = String::from_utf8(rest_of(slow.0.stdout.take())).unwrap();
    assert!(printed == (0..printed.lines().count()).map(|number| format!("{number}\n")).collect::<String>());
    assert!(!Ending::from(slow.finish()).fails(3, "time limit").stderr.contains("warning"));
    Ending::from(stopped.finish()).fails(3, "was reached\n --> main.py:5:").fails(3, "nothing is reading it");
}

#[test]
fn a_script_may_catch_a_broken_pipe() {
    let writes = ["print(i)", "print(i, flush=True)", "sys.stdout.write('x')", "sys.stdout.buffer.write(b'x' * 99999)"];
    // The error belongs to the next use of standard output, not to these calls that flush it.
    let flushes = ["sys.stderr.write('')", "time.sleep(0)"].map(|call| ("print(i)", call));
    for (write, other) in writes.map(|write| (write, "pass")).into_iter().chain(flushes) {
        let body = format!(
            "import time\nready()\nfor i in range(10**9):\n    {other}\n    try: {write}\n    \
             except BrokenPipeError as error: sys.exit(f'caught {{error}} {{error.args}}')"
        );
        for mode in MODES {
            let folder = folder_for(&body);
            let mut running = start(&folder, &["--jit", mode, "main.py"]);
            drop(running.0.stdout.take());
            let Ending { status, stderr, .. } = running.finish().into();
            assert_eq!((status, &*stderr), (1, "caught [Errno 32] Broken pipe (32, 'Broken pipe')\n"), "{body}");
        }
    }
}

#[test]
fn a_broken_pipe_that_is_not_caught_runs_the_clean_up() {
    let folder = folder_for("ready()\ntry:\n    while True: print(1)\nfinally:\n    open('out', 'w').write('saved')");
    let mut running = start(&folder, &["main.py"]);
    drop(running.0.stdout.take());
    Ending::from(running.finish())
        .fails(1, "cannot write the script's output: Broken pipe (os error 32)\n --> main.py:6:");
    assert_eq!(folder.read("out"), "saved");
}
