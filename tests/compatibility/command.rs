//! The commands, flags, exit statuses, environment variables and JSON fields.

use std::fs::{self, File};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const HOTLOOP: &str = env!("CARGO_BIN_EXE_hotloop");
const FILES: [(&str, &str); 8] = [
    ("echo.py", "import sys\nprint(sys.argv[1:])"),
    ("fails.py", "print('before')\n1 / 0"),
    ("wrong.py", "x = = 1"),
    ("endless.py", "while True: pass"),
    ("chance.py", "import random\nprint(random.random())"),
    ("warm.py", "total = 0\nfor i in range(2000): total += i\nprint(total)"),
    ("hot.py", HOT),
    ("stdin", "print(6 * 7)\n"),
];
/// It is compiled, falls back, and keeps a line slow.
const HOT: &str = "
def climb(turns):
    level = 0
    for i in range(turns):
        if i == turns // 2:
            level = level * 0.5
        level = level + 3 if level < 1000 else level - 999
    return level
print(climb(4_000_000))
";

/// Holds `FILES`, and is where the command runs.
struct Folder(TempDir);

#[derive(Debug)]
struct Ending {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        FILES.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The line is split into words as a shell would.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(HOTLOOP);
        command.args(shlex::split(line).unwrap()).current_dir(&self.0);
        command.env_remove("HOTLOOP_STRESS").env_remove("NO_COLOR").env("XDG_STATE_HOME", self.0.path());
        command.stdin(File::open(self.0.path().join("stdin")).unwrap());
        command
    }

    #[track_caller]
    fn run(&self, line: &str, status: i32) -> Ending {
        finish(&mut self.command(line), status)
    }

    #[track_caller]
    fn json(&self, line: &str, status: i32) -> Value {
        serde_json::from_str(&self.run(line, status).stdout).unwrap()
    }
}

#[track_caller]
fn finish(command: &mut Command, status: i32) -> Ending {
    let output = command.output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let ending = Ending { status: output.status.code(), stdout, stderr };
    assert_eq!(ending.status, Some(status), "{command:?}: {ending:#?}");
    ending
}

fn statistics(ending: &Ending) -> Value {
    serde_json::from_str(ending.stderr.lines().last().unwrap().strip_prefix("hotloop statistics: ").unwrap()).unwrap()
}

/// `fields` is a list such as `line:integer advice:string|null`. The object may have more.
#[track_caller]
fn assert_fields(object: &Value, fields: &str) {
    for (key, types) in fields.split_whitespace().map(|field| field.split_once(':').unwrap()) {
        let actual = match object.get(key) {
            None => "missing",
            Some(Value::Null) => "null",
            Some(Value::Bool(_)) => "bool",
            Some(Value::Number(number)) if number.is_f64() => "float",
            Some(Value::Number(_)) => "integer",
            Some(Value::String(_)) => "string",
            Some(Value::Array(_)) => "array",
            Some(Value::Object(_)) => "object",
        };
        assert!(types.split('|').any(|expected| expected == actual), "{key} is {actual} in {object}");
    }
}

#[test]
fn the_commands_are_there() {
    let folder = Folder::new();
    for line in ["run echo.py -x --jit 1", "echo.py -x --jit 1"] {
        assert_eq!(folder.run(line, 0).stdout, "['-x', '--jit', '1']\n");
    }
    for line in ["run -", "-", "eval '6 * 7'", "eval '-6 * -7'", "repl", ""] {
        assert!(folder.run(line, 0).stdout.ends_with("42\n"), "{line}");
    }
    assert_eq!(folder.run("check echo.py fails.py -", 0).stdout, "");
    assert!(folder.run("compare --runs 1 warm.py", 0).stdout.contains("outputs match"));
    assert!(folder.run("explain echo.py -x", 0).stdout.starts_with("['-x']\n"));
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(folder.run(&format!("completions {shell}"), 0).stdout.contains("max-memory"), "{shell}");
    }
    for line in ["-h", "--help", "help", "help run", "run -h", "compare --help"] {
        assert!(folder.run(line, 0).stdout.contains("--timeout"), "{line}");
    }
    for line in ["-V", "--version"] {
        assert!(folder.run(line, 0).stdout.starts_with("hotloop "));
    }
}

#[test]
fn the_prompt_keeps_its_commands() {
    let folder = Folder::new();
    folder.write("stdin", ":time 1001 + 1\n:compare 1002 + 1\n:explain print(1003 + 1)\n:help\n:quit\n1004 + 1\n");
    let Ending { stdout, stderr, .. } = folder.run("repl", 0);
    assert!(["1002\n", "1003\n", "1004\n", ":quit"].iter().all(|text| stdout.contains(text)), "{stdout}{stderr}");
    assert!(!stdout.contains("1005\n") && !stderr.contains("error"), "{stdout}{stderr}");
}

#[test]
fn a_dialect_is_chosen_by_flag_first_line_or_extension() {
    let folder = Folder::new();
    for (name, extension, program, output) in [
        ("python", "py", "print(not 1 == 2)", "True\n"),
        ("python", "pyw", "print(not 1 == 2)", "True\n"),
        ("scriptling", "scriptling", "print(not 1 == 2)", "False\n"),
        ("golemscript", "golem", "print(2 ** 3 ** 2)", "64\n"),
        ("whisker", "ws", "{{ print(2 ^ 3) }}", "8\n"),
        ("whistle", "whi", "println(7 / 2)", "3\n"),
        ("zing", "zing", "System.log(7 / 2)", "3.5\n"),
    ] {
        folder.write(&format!("a.{extension}"), program);
        folder.write("plain", program);
        folder.write("marked", &format!("#!/usr/bin/env -S hotloop --dialect {name}\n{program}"));
        let flags = [name.to_owned(), name.to_uppercase()].map(|name| format!("--dialect {name} plain"));
        for line in flags.into_iter().chain([format!("a.{extension}"), "marked".to_owned()]) {
            assert_eq!(folder.run(&line, 0).stdout, output, "{name}: {line}");
        }
    }
}

#[test]
fn the_engines_flags_are_there() {
    let folder = Folder::new();
    let flags = "--dialect python --jit auto --timeout 600 --max-memory 1G";
    for command in ["run warm.py", "eval 1", "check warm.py", "compare --runs=1 warm.py", "explain warm.py", "repl "] {
        let (name, rest) = command.split_once(' ').unwrap();
        folder.run(&format!("{flags} {name} {rest}"), 0);
        folder.run(&format!("{name} {flags} {rest}"), 0);
    }
    for size in ["268435456", "268435456b", "262144k", "256M", "256MB", "256MiB", "0.25G"] {
        folder.run(&format!("eval --max-memory {size} --timeout 600.5s 'len(bytes(10**6))'"), 0);
    }
    for (mode, compiles) in [("off", false), ("eager", true)] {
        let ending = folder.run(&format!("run --stats --jit {mode} warm.py"), 0);
        assert_eq!((ending.stdout.as_str(), statistics(&ending)["compilations"] != 0), ("1999000\n", compiles));
    }
    for (stage, runs) in [("ast", false), ("bytecode", false), ("ir", true), ("clif", true), ("asm", true)] {
        let stdout = folder.run(&format!("run --jit eager --dump {stage} warm.py"), 0).stdout;
        assert!(stdout.starts_with("1999000\n") == runs && stdout.len() > 20, "{stage}: {stdout}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn perf_map_names_compiled_code() {
    let folder = Folder::new();
    let child =
        folder.command("run --perf-map --jit eager warm.py").stdout(std::process::Stdio::piped()).spawn().unwrap();
    let path = format!("/tmp/perf-{}.map", child.id());
    assert!(child.wait_with_output().unwrap().status.success());
    let map = fs::read_to_string(&path).unwrap();
    fs::remove_file(path).unwrap();
    assert!(map.contains("loop"), "{map}");
}

#[test]
fn the_exit_statuses_keep_their_meanings() {
    let folder = Folder::new();
    let ending = folder.run("fails.py", 1);
    assert!(ending.stdout == "before\n" && ending.stderr.starts_with("error: ZeroDivisionError"), "{ending:?}");
    for (status, line) in [
        (1, "wrong.py"),
        (1, "check wrong.py"),
        (1, "compare --runs 1 fails.py"),
        (1, "explain fails.py"),
        (2, "run --no-such-flag echo.py"),
        (2, "run --jit sometimes echo.py"),
        (2, "run missing.py"),
        (2, "check missing.py"),
        (2, "compare missing.py"),
        (3, "--timeout 0.05 endless.py"),
        (3, "eval --max-memory 32M '[0] * 10**8'"),
        (3, "explain --timeout 0.05 endless.py"),
        (42, "eval 'exit(42)'"),
    ] {
        folder.run(line, status);
    }
    #[cfg(target_os = "linux")]
    finish(folder.command("echo.py").stdout(File::options().write(true).open("/dev/full").unwrap()), 1);
}

#[cfg(unix)]
#[test]
fn ctrl_c_gives_status_130() {
    use std::io::Read;
    use std::os::unix::process::CommandExt;

    let folder = Folder::new();
    let mut command = folder.command("eval --timeout 120 'print(flush=True)\nwhile True: pass'");
    // SAFETY: `signal` is async-signal-safe. Tests that run as a background job would pass on an ignored SIGINT.
    unsafe {
        command.pre_exec(|| {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        })
    };
    let mut child = command.stdout(std::process::Stdio::piped()).stderr(std::process::Stdio::null()).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    // SAFETY: the child has not been waited for, so the id is still its own.
    unsafe { libc::kill(child.id() as i32, libc::SIGINT) };
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn hotloop_stress_keeps_its_words() {
    let folder = Folder::new();
    let under = |stress, status| finish(folder.command("run --stats warm.py").env("HOTLOOP_STRESS", stress), status);
    assert_ne!(statistics(&under("early", 0))["compilations"], 0);
    assert_ne!(statistics(&under("early,deopt", 0))["deopts"], 0);
    assert_eq!(under("gc,no-inline", 0).stdout, "1999000\n");
    under("nonsense", 2);
}

/// Runs the command on a pseudo-terminal, types `keys` once it has shown a prompt, and gives all that it showed.
#[cfg(target_os = "linux")]
fn on_a_terminal(mut command: Command, keys: &str) -> String {
    use std::io::{Read, Write};
    use std::os::fd::FromRawFd;
    use std::ptr::null_mut;

    let (mut ours, mut theirs) = (0, 0);
    // SAFETY: the pointers are valid or null, and on success the two descriptors are new and nobody else's.
    let [mut keyboard, screen] = unsafe {
        assert_eq!(libc::openpty(&mut ours, &mut theirs, null_mut(), null_mut(), null_mut()), 0);
        [ours, theirs].map(|descriptor| File::from_raw_fd(descriptor).try_clone().unwrap())
    };
    command.env("TERM", "xterm").stdin(screen.try_clone().unwrap()).stdout(screen.try_clone().unwrap()).stderr(screen);
    let mut child = command.spawn().unwrap();
    drop(command);
    let (mut shown, mut buffer, mut keys) = (String::new(), [0; 4096], Some(keys));
    while let Ok(count @ 1..) = keyboard.read(&mut buffer) {
        shown += &String::from_utf8_lossy(&buffer[..count]);
        if let Some(keys) = keys.take_if(|_| shown.contains(">>> ")) {
            keyboard.write_all(keys.as_bytes()).unwrap();
        }
    }
    child.wait().unwrap();
    shown
}

#[cfg(target_os = "linux")]
#[test]
fn no_color_turns_off_colour() {
    let folder = Folder::new();
    let mut plain = folder.command("fails.py");
    plain.env("NO_COLOR", "1");
    let [coloured, plain] = [folder.command("fails.py"), plain].map(|command| on_a_terminal(command, ""));
    assert!(coloured.contains('\x1b') && plain.contains("error") && !plain.contains('\x1b'), "{coloured}{plain}");
}

#[cfg(target_os = "linux")]
#[test]
fn xdg_state_home_holds_the_history() {
    let folder = Folder::new();
    on_a_terminal(folder.command("repl"), "exit(6 * 7)\r");
    assert!(folder.read("hotloop/python.history").contains("exit(6 * 7)"));
}

#[test]
fn stats_keeps_its_fields() {
    assert_fields(
        &statistics(&Folder::new().run("eval --stats 1", 0)),
        "compile_seconds:float compilations:integer osr_entries:integer deopts:integer invalidations:integer
         reached_limit:bool read_clock:bool",
    );
}

#[test]
fn compare_keeps_its_fields() {
    const TOTALS: &str =
        "interpreter_seconds:float jit_seconds:float compile_seconds:float speedup:float outputs_match:bool";
    const FILE: &str = "file:string verdict:string first_difference:null|object exit_status:integer runs:integer
                        interpreter_spread:float jit_spread:float against:array";
    const DIFFERENCE: &str = "in:string line:integer texts:array";
    let folder = Folder::new();
    let against = shlex::try_quote(&format!("{} --dump ast", shlex::try_quote(HOTLOOP).unwrap())).unwrap().into_owned();
    let one =
        folder.json(&format!("compare --json --runs 2 --against {against} --against {against} echo.py -- a.py"), 0);
    assert_fields(&one, &format!("{TOTALS} {FILE}"));
    assert!(one["verdict"] == "match" && one["outputs_match"] == true && one["runs"] == 2, "{one}");
    let other = &one["against"][1];
    assert_fields(other, "command:string seconds:float spread:float jit_speedup:float outputs_match:bool");
    assert_fields(&other["first_difference"], DIFFERENCE);
    assert_eq!(other["first_difference"]["in"], "standard output");
    assert_eq!(other["first_difference"]["texts"][0], "['a.py']\n");

    let several = folder.json("compare --json --runs 2 echo.py chance.py", 0);
    assert_fields(&several, &format!("{TOTALS} files:array"));
    assert_fields(&several["files"][1], &format!("{TOTALS} {FILE}"));
    assert_fields(&several["files"][1]["first_difference"], DIFFERENCE);
    assert_eq!(several["files"][1]["verdict"], "not_repeatable");

    let stopped = folder.json("compare --json --runs 1 --timeout 0.05 endless.py", 3);
    assert_fields(&stopped, "interpreter_spread:null jit_spread:null");
    assert_eq!(stopped["verdict"], "limit_reached");
}

#[test]
fn explain_keeps_its_fields() {
    const NOTE: &str = "line:integer kind:string reason:string advice:string|null";
    let report = Folder::new().json("explain --json hot.py", 0);
    assert_fields(
        &report,
        "file:string exit_status:integer seconds:float samples:integer split:object regions:array events:array
         sources:object",
    );
    assert_fields(
        &report["split"],
        "compiled:float interpreter:float runtime:float compiler:float collector:float parser:float",
    );
    assert_eq!(report["sources"]["hot.py"], HOT);

    let region = report["regions"].as_array().unwrap().iter().find(|region| region["tier"] == "compiled").unwrap();
    assert_fields(region, "file:string line:integer share:float reason:null deopts:array cliffs:array lines:array");
    assert!(region["name"] == "climb" && region["kind"] == "loop", "{region}");
    assert_fields(&region["deopts"][0], &format!("{NOTE} count:integer"));
    assert_fields(&region["cliffs"][0], &format!("{NOTE} count:null"));
    assert!(region["deopts"].as_array().unwrap().iter().any(|note| note["kind"] == "type_change"), "{region}");
    assert_fields(&region["lines"][0], "line:integer share:float mostly:string|null types:object inlined:array");

    for kind in ["compilation", "fallback"] {
        let event = report["events"].as_array().unwrap().iter().find(|event| event["kind"] == kind).unwrap();
        assert_fields(event, "seconds:float line:integer text:string");
    }
    let region = &Folder::new().json("explain --json --jit off hot.py", 0)["regions"][0];
    assert!(region["tier"] == "interpreted" && region["reason"].is_string(), "{region}");
}

#[test]
fn html_writes_a_page() {
    let folder = Folder::new();
    for command in ["explain", "compare --runs 1"] {
        folder.write("page.html", "");
        folder.run(&format!("{command} --html page.html warm.py"), 0);
        assert!(folder.read("page.html").contains("warm.py"), "{command}");
    }
}
