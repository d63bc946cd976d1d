//! Files under the system's limits, and files that make a script wait.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::Stdio;

use crate::process::{Running, limited, stuck_after};
use crate::support::{Ending, Folder, MODES, script};

/// The process may have inherited some descriptors.
const FIND_MOST: &str = "
held = []
try:
    while True: held.append(open('main.py'))
except OSError:
    most = len(held)
while held: held.pop().close()";

fn with_few_descriptors(folder: &Folder, mode: &str) -> Ending {
    limited(folder.command(&["--jit", mode, "main.py"]), libc::RLIMIT_NOFILE as _, 40).output().unwrap().into()
}

#[test]
fn dropped_files_do_not_use_up_the_descriptors() {
    let text = "
ballast = [0.5] * 5_000_000
for i in range(500):
    open('out', 'w').write(str(i))
    open('main.py').readline()
print(open('out').read())";
    for mode in MODES {
        assert_eq!(with_few_descriptors(&script(text), mode).success(), "499\n");
    }
}

#[test]
fn every_call_that_needs_a_descriptor_gets_one_from_a_dropped_file() {
    let text = "
import os, pathlib
def sibling():
    import other
    return other.value
for call in [lambda: open('other.py').read(), lambda: len(os.listdir()), pathlib.Path('other.py').read_text, sibling]:
    files = []
    try:
        while True: files.append(open('main.py'))
    except OSError as error:
        print(error.errno, end=' ')
    try:
        call()
    except OSError as error:
        print(error.errno, end=' ')
    files.clear()
    print(call())";
    for mode in MODES {
        let output = with_few_descriptors(&script(text).with("other.py", "value = 7"), mode).success();
        assert_eq!(output, "24 24 value = 7\n24 24 2\n24 24 value = 7\n24 24 7\n");
    }
}

#[test]
fn dropped_lists_of_files_do_not_use_up_the_descriptors() {
    let text = "
def batch(n):
    files = [open(f'f{i}', 'w') for i in range(n)]
    for file in files: file.write(str(n))
for n in [30, 31, most, most, 2, most - 1, 29]: batch(n)
for turn in range(5):
    files = [open(f'f{i}') for i in range(30)]
    files = None
for turn in range(8):
    files = [open(f'f{i}') for i in range(15)]
print(files[0].read())";
    for mode in MODES {
        assert_eq!(with_few_descriptors(&script([FIND_MOST, text].concat()), mode).success(), "29\n");
    }
}

#[test]
fn a_function_that_holds_too_many_files_is_refused_and_can_go_on() {
    let text = "
def fill(*lists):
    try:
        while True:
            for files in lists: files.append(open('main.py'))
    except OSError as error:
        return error.errno, len(files) - most
for turn in range(3): print(fill([]))
print(fill([], [])[0])";
    for mode in MODES {
        assert_eq!(
            with_few_descriptors(&script([FIND_MOST, text].concat()), mode).success(),
            "(24, 1)\n".repeat(3) + "24\n"
        );
    }
}

#[test]
fn files_that_gave_up_their_descriptors_go_on_where_they_were() {
    let text = "
def main():
    logs = [open(f'log{i}', 'w+') for i in range(30)]
    for log in logs:
        log.write('one\\ntwo\\n')
        log.seek(0)
        log.readline()
    others = [open('main.py') for i in range(30)]
    print({log.readline() for log in logs}, {other.read(4) for other in others})
    for log in logs:
        log.write('three')
        log.close()
main()
print(repr(open('log7').read()))";
    for mode in MODES {
        let expected = "{'two\\n'} {'\\ndef'}\n'one\\ntwo\\nthree'\n";
        assert_eq!(with_few_descriptors(&script(text), mode).success(), expected);
    }
}

#[test]
fn a_module_that_a_dropped_file_holds_can_be_imported() {
    let folder = script("open('made.py', 'w').write('value = 7')\nimport made\nprint(made.value)");
    assert_eq!(folder.hotloop(&["main.py"]).success(), "7\n");
}

#[test]
fn the_limit_on_the_size_of_a_file_is_an_os_error() {
    let text = "
try:
    with open('out', 'w') as file:
        for i in range(10**6): file.write('line\\n')
except OSError as error:
    print(error, file.closed)
raw = open('raw', 'wb', 0)
print(raw.write(bytes(1500)))
raw.write(b'x')";
    for mode in MODES {
        let folder = script(text);
        let output = limited(folder.command(&["--jit", mode, "main.py"]), libc::RLIMIT_FSIZE as _, 1000).output();
        let ending = Ending::from(output.unwrap()).fails(1, "OSError: [Errno 27] File too large\n --> main.py:9:1");
        assert_eq!(ending.stdout, "[Errno 27] File too large True\n1000\n");
        assert_eq!(folder.read("out"), "line\n".repeat(200));
    }
}

#[test]
fn data_that_is_lost_unnoticed_gets_a_warning() {
    let unnoticed = script("open('/dev/full', 'w').write('x')").hotloop(&["main.py"]);
    unnoticed.fails(0, "warning: cannot write the rest of /dev/full: No space left");
    let noticed =
        "file = open('/dev/full', 'w')\nfile.write('x')\ntry: file.flush()\nexcept OSError as e: print(e.errno)";
    assert_eq!(script(noticed).hotloop(&["main.py"]).success(), "28\n");
}

#[test]
fn written_data_survives_running_out_of_memory() {
    for runaway in ["x = None\nwhile True: x = (x, 1, 2, 3)", "x = []\nwhile True: x.append(1 << 9999)"] {
        for mode in MODES {
            let folder = script(format!("open('out', 'w').write('kept')\n{runaway}"));
            let output = limited(folder.command(&["--jit", mode, "main.py"]), libc::RLIMIT_AS as _, 300 << 20).output();
            Ending::from(output.unwrap()).fails(1, "emory");
            assert_eq!(folder.read("out"), "kept");
        }
    }
}

#[test]
fn written_data_survives_the_last_resort() {
    let folder = script(stuck_after("open('out', 'w').write('kept')\nprint('kept')"));
    let ending = folder.hotloop(&["--timeout", "3", "main.py"]);
    assert_eq!(ending.stderr, "error: the time limit of 3 s was reached\n");
    assert_eq!((ending.status, &*ending.stdout, &*folder.read("out")), (3, "kept\n", "kept"));
}

#[test]
fn the_time_limit_ends_a_wait_for_a_pipe_at_its_place() {
    let waits = ["open('pipe')", "open('pipe', 'w')", "both.read(1)", "both.write(bytes(10**6))"];
    for (wait, mode) in waits.into_iter().zip(MODES.into_iter().cycle()) {
        let folder = script(format!("both = open('other', 'r+b', 0)\n{wait}")).with_pipe("pipe").with_pipe("other");
        folder.hotloop(&["--jit", mode, "--timeout", "0.3", "main.py"]).fails(3, "was reached\n --> main.py:2:1");
    }
}

#[test]
fn a_pipe_opens_once_it_has_another_end() {
    let text = "
with open('in') as requests, open('out', 'w', 1) as replies:
    print(requests.seekable(), replies.seekable())
    for line in requests: replies.write(line.upper() * 50000)
print(repr(open('last').read()))";
    let folder = script(text).with_pipe("in").with_pipe("out").with_pipe("last");
    let running = Running::start(folder.command(&["main.py"]));
    // The script has to get past its first `open` although nothing has been written.
    let mut requests = File::create(folder.0.path().join("in")).unwrap();
    let mut replies = File::open(folder.0.path().join("out")).unwrap();
    requests.write_all("é\n".as_bytes()).unwrap();
    let mut reply = vec![0; 150_000];
    replies.read_exact(&mut reply).unwrap();
    assert!(reply == "É\n".repeat(50000).as_bytes());
    drop(requests);
    fs::write(folder.0.path().join("last"), "").unwrap();
    assert_eq!(Ending::from(running.finish()).success(), "False False\n''\n");
}

#[test]
fn standard_output_follows_its_buffering() {
    for setup in ["out = open(1, 'w', 1)", "out = sys.stdout; out.reconfigure(line_buffering=True)", "out = Raw()"] {
        let raw = "class Raw:\n    def write(self, text, file=open(1, 'wb', 0)): file.write(text.encode())";
        let folder = script(format!("import sys\n{raw}\n{setup}\nprint('seen', file=out)\nwhile True: pass"));
        let mut command = folder.command(&["--timeout", "60", "main.py"]);
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let (mut line, start) = ([0; 5], std::time::Instant::now());
        child.stdout.as_mut().unwrap().read_exact(&mut line).unwrap();
        child.kill().and_then(|()| child.wait()).unwrap();
        assert!(&line == b"seen\n" && start.elapsed().as_secs() < 60, "{setup}");
    }
}
