//! Runs the command in a folder of its own.

use std::fs::{self, File};
use std::process::{Command, Output};

use tempfile::TempDir;

pub const MODES: [&str; 3] = ["off", "auto", "eager"];

pub struct Folder(pub TempDir);

#[derive(Debug, PartialEq)]
pub struct Ending {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Ending {
    fn from(output: Output) -> Self {
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap_or_else(|| panic!("{}\n{stderr}", output.status)), stdout, stderr }
    }
}

impl Ending {
    /// The output of a run that must have succeeded in silence.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""), "{}", self.stdout);
        self.stdout
    }

    #[track_caller]
    pub fn fails(self, status: i32, words: &str) -> Self {
        assert!(self.status == status && self.stderr.contains(words), "{self:#?}");
        self
    }
}

/// The child starts with these signals ignored, or else with their default action, whatever the tests have inherited.
#[cfg(unix)]
pub fn with_action(mut command: Command, signals: &'static [i32], action: libc::sighandler_t) -> Command {
    use std::os::unix::process::CommandExt;
    // SAFETY: the child only makes system calls, and the action is no handler.
    unsafe {
        command.pre_exec(move || {
            signals.iter().for_each(|&signal| _ = libc::signal(signal, action));
            Ok(())
        })
    };
    command
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    /// Its standard input is the folder's file `stdin`, if there is one.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hotloop"));
        command.args(arguments).current_dir(&self.0).env_remove("HOTLOOP_STRESS").env("XDG_STATE_HOME", self.0.path());
        if let Ok(stdin) = File::open(self.0.path().join("stdin")) {
            command.stdin(stdin);
        }
        // Tests that run as a background job would pass these on as ignored.
        #[cfg(unix)]
        let command = with_action(command, &[libc::SIGINT, libc::SIGQUIT, libc::SIGHUP], libc::SIG_DFL);
        command
    }

    pub fn hotloop(&self, arguments: &[&str]) -> Ending {
        self.command(arguments).output().unwrap().into()
    }
}

pub fn hotloop(arguments: &[&str]) -> Ending {
    Folder::new().hotloop(arguments)
}

/// A folder that holds `main.py`.
pub fn script(text: impl AsRef<[u8]>) -> Folder {
    Folder::new().with("main.py", text)
}

/// Runs a script in every mode, which must all end alike.
#[track_caller]
pub fn in_every_mode(text: &str) -> Ending {
    let folder = script(text);
    let [off, auto, eager] = MODES.map(|mode| folder.hotloop(&["run", "--jit", mode, "main.py"]));
    assert_eq!((&off, &off), (&auto, &eager));
    off
}
