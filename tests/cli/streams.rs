//! Signals, and streams that block, close or fill up.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Stdio};

use crate::support::{Ending, Folder, MODES, script};

fn start(folder: &Folder, arguments: &[&str]) -> Child {
    folder.command(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Standard input stays open all the while.
fn finish(mut child: Child) -> Ending {
    let _open = child.stdin.take();
    child.wait_with_output().unwrap().into()
}

/// Presses Ctrl-C once the script has written one byte to standard error.
fn interrupt(body: &str, mode: &str) -> Ending {
    let folder = script(format!("import sys\ndef ready(): sys.stderr.write('!')\nprint('kept')\n{body}"));
    let mut child = start(&folder, &["--jit", mode, "main.py"]);
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    // SAFETY: the child has not been waited for, so the id is still its own.
    unsafe { libc::kill(child.id() as i32, libc::SIGINT) };
    finish(child)
}

#[test]
fn ctrl_c_stops_a_hot_loop() {
    for mode in MODES {
        let ending = interrupt("i = 0\nwhile True:\n    i += 1\n    if i == 50000: ready()", mode);
        assert_eq!(ending.fails(130, "KeyboardInterrupt").stdout, "kept\n");
    }
}

#[test]
fn ctrl_c_stops_a_wait() {
    interrupt("ready()\ninput()", "auto").fails(130, "KeyboardInterrupt");
    interrupt("ready()\nsys.stdin.read()", "auto").fails(130, "KeyboardInterrupt");
    interrupt("import time\nready()\ntime.sleep(1000)", "auto").fails(130, "KeyboardInterrupt");
}

#[test]
fn a_script_may_catch_ctrl_c() {
    let body = "try:\n    ready()\n    while True: pass\nexcept KeyboardInterrupt:\n    print('caught')";
    assert_eq!(interrupt(body, "auto").success(), "kept\ncaught\n");
}

#[test]
fn the_time_limit_holds_while_waiting_for_input() {
    finish(start(&script("input()"), &["--timeout", "0.2", "main.py"])).fails(3, "time limit");
}

#[test]
fn a_closed_pipe_is_reported() {
    let folder = script("while True: print('more')");
    let mut child = start(&folder, &["main.py"]);
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "more");
    finish(child).fails(1, "cannot write the script's output: Broken pipe");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    for code in ["print(1)", "print(1); exit()", "1"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        Ending::from(Folder::new().command(&["eval", code]).stdout(full).output().unwrap()).fails(1, "No space left");
    }
}

#[test]
fn the_two_streams_stay_in_order() {
    let folder = script("import sys\nprint(1)\nprint(2, file=sys.stderr)\nprint(3)\n1 / 0");
    let (reader, writer) = std::io::pipe().unwrap();
    folder.command(&["main.py"]).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
    assert!(std::io::read_to_string(reader).unwrap().starts_with("1\n2\n3\nerror: "));
}
