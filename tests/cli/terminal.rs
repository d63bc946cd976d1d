//! The prompt, and all else that depends on a terminal, through a real pseudo-terminal.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::FromRawFd;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::ptr::null_mut;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::support::{Folder, script};

const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
/// Only so that a hang fails instead of blocking the run.
const PATIENCE: Duration = Duration::from_secs(120);

struct Terminal {
    child: Child,
    keyboard: File,
    arriving: Receiver<Vec<u8>>,
    unread: Vec<u8>,
}

impl Terminal {
    fn open(mut command: Command) -> Self {
        let (mut ours, mut theirs) = (0, 0);
        let mut size = libc::winsize { ws_row: 40, ws_col: 200, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the pointers are valid or null, and on success the two descriptors are new and nobody else's.
        let [keyboard, screen] = unsafe {
            assert_eq!(libc::openpty(&mut ours, &mut theirs, null_mut(), null_mut(), &raw mut size), 0);
            [ours, theirs].map(|descriptor| File::from_raw_fd(descriptor).try_clone().unwrap())
        };
        command
            .env("TERM", "xterm")
            .stdin(screen.try_clone().unwrap())
            .stdout(screen.try_clone().unwrap())
            .stderr(screen);
        // SAFETY: both calls are async-signal-safe. They make it the child's controlling terminal, for Ctrl-C.
        unsafe {
            command.pre_exec(|| match (libc::setsid(), libc::ioctl(0, libc::TIOCSCTTY as _, 0)) {
                (0.., 0) => Ok(()),
                _ => Err(io::Error::last_os_error()),
            })
        };
        let (sender, arriving) = mpsc::channel();
        let mut display = keyboard.try_clone().unwrap();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = display.read(&mut buffer)
                && sender.send(buffer[..count].to_vec()).is_ok()
            {}
        });
        Self { child: command.spawn().unwrap(), keyboard, arriving, unread: Vec::new() }
    }

    fn prompt(folder: &Folder, arguments: &[&str]) -> Self {
        let mut terminal = Self::open(folder.command(arguments));
        terminal.expect(">>> ");
        terminal
    }

    /// Waits for some text, and gives what came before it.
    #[track_caller]
    fn expect(&mut self, text: &str) -> String {
        loop {
            if let Some(at) = self.unread.windows(text.len()).position(|window| window == text.as_bytes()) {
                let seen: Vec<_> = self.unread.drain(..at + text.len()).take(at).collect();
                return String::from_utf8_lossy(&seen).into_owned();
            }
            match self.arriving.recv_timeout(PATIENCE) {
                Ok(bytes) => self.unread.extend(bytes),
                Err(_) => panic!("no {text:?} in {:?}", String::from_utf8_lossy(&self.unread)),
            }
        }
    }

    fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    /// Types a line, and gives what is shown between it and the next prompt.
    #[track_caller]
    fn enter(&mut self, line: &str, prompt: &str) -> String {
        self.press(&format!("{line}\r"));
        self.expect("\n");
        let shown = self.expect(prompt);
        shown[..shown.rfind("\r\n").unwrap_or(0)].replace("\r\n", "\n")
    }

    #[track_caller]
    fn ask(&mut self, line: &str) -> String {
        self.enter(line, ">>> ")
    }

    fn status(mut self) -> i32 {
        self.child.wait().unwrap().code().unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn state_survives_an_error() {
    let folder = Folder::new();
    let mut terminal = Terminal::prompt(&folder, &[]);
    assert_eq!(terminal.ask("x = 6"), "");
    assert!(terminal.ask("x / 0").contains("ZeroDivisionError"));
    assert!(terminal.ask("x +* 1").contains("<input 3>:1:4"));
    assert_eq!(terminal.ask("x * 7"), "42");
    terminal.press(CTRL_D);
    assert_eq!(terminal.status(), 0);
}

#[test]
fn an_entry_may_take_several_lines() {
    let folder = Folder::new();
    let mut terminal = Terminal::prompt(&folder, &["repl"]);
    for line in ["def sign(x):", "\tif x < 0: return -1", "\treturn 1"] {
        terminal.enter(line, "... ");
    }
    terminal.ask("");
    terminal.enter("[sign(-5),", "... ");
    assert_eq!(terminal.ask(" sign(5)]"), "[-1, 1]");
    terminal.enter("(1 +", "... ");
    terminal.press(CTRL_C);
    terminal.expect(">>> ");
    assert_eq!(terminal.ask("2"), "2");
}

#[test]
fn another_dialect_has_a_prompt_too() {
    let folder = Folder::new();
    let mut terminal = Terminal::prompt(&folder, &["--dialect", "zing"]);
    terminal.enter("func cube(x) {", "... ");
    terminal.enter("  return x ^ 3", "... ");
    terminal.ask("}");
    assert_eq!(terminal.ask("cube(3)"), "27");
}

#[test]
fn tab_completes_names() {
    let folder = Folder::new();
    let mut terminal = Terminal::prompt(&folder, &[]);
    terminal.ask("import math; velocity = 16; word = 'abc'");
    assert_eq!(terminal.ask("math.sqr\t(velo\t)"), "4.0");
    assert_eq!(terminal.ask("word.upp\t(), divm\t(7, 2)"), "('ABC', (3, 1))");
    assert!(terminal.ask(":he\t").contains(":compare"));
}

#[test]
fn history_outlasts_the_session() {
    let folder = Folder::new();
    assert_eq!(Terminal::prompt(&folder, &[]).ask("6 * 7"), "42");
    assert_eq!(Terminal::prompt(&folder, &[]).ask(UP), "42");
}

#[test]
fn ctrl_c_stops_a_hot_loop_and_returns_to_the_prompt() {
    let folder = Folder::new();
    let mut terminal = Terminal::prompt(&folder, &[]);
    terminal.ask("i = 0");
    for line in ["while True:", "\ti += 1", "\tif i == 50000: print('hot' * 2)"] {
        terminal.enter(line, "... ");
    }
    terminal.enter("", "hothot");
    terminal.press(CTRL_C);
    assert!(terminal.expect(">>> ").contains("KeyboardInterrupt"));
    assert_eq!(terminal.ask("i >= 50000"), "True");
}

#[test]
fn commands_time_code() {
    let folder = Folder::new();
    let mut terminal = Terminal::prompt(&folder, &[]);
    terminal.ask("def f(n): return sum(i * i for i in range(n))");
    assert!(terminal.ask(":time f(10)").starts_with("285\ntime: "));
    let shown = terminal.ask(":compare f(10)");
    assert!(shown.starts_with("285\ninterpreter: ") && shown.ends_with("the outputs match"), "{shown}");
    assert!(terminal.ask(":nonsense").contains("no such command"));
    terminal.press(":quit\r");
    assert_eq!(terminal.status(), 0);
}

#[test]
fn output_appears_by_the_line() {
    let folder = script("print('early')\nwhile True: pass");
    let mut terminal = Terminal::open(folder.command(&["main.py"]));
    terminal.expect("early");
    terminal.press(CTRL_C);
    assert_eq!(terminal.status(), 130);
}

#[test]
fn compare_shows_progress_and_stops_at_ctrl_c() {
    let folder = script("while True: pass");
    let mut terminal = Terminal::open(folder.command(&["compare", "main.py"]));
    terminal.expect("main.py: interpreter, run 1");
    terminal.press(CTRL_C);
    assert_eq!(terminal.status(), 130);
}

#[test]
fn errors_are_coloured_unless_that_is_refused() {
    let folder = Folder::new();
    for (no_color, is_coloured) in [("", true), ("1", false)] {
        let mut command = folder.command(&["eval", "1 / 0"]);
        command.env("NO_COLOR", no_color);
        assert_eq!(Terminal::open(command).expect("division by zero").contains('\x1b'), is_coloured);
    }
}
