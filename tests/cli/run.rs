//! Choosing and running a script.

use crate::support::{Ending, Folder, MODES, hotloop, in_every_mode, script};

#[test]
fn whatever_follows_the_file_belongs_to_the_script() {
    let folder = script("import sys\nprint(sys.argv, __name__)");
    let expected = "['main.py', '--jit', 'run', '--', '-h'] __main__\n";
    for lead in [&[][..], &["run"], &["--jit", "off"], &["run", "--jit=eager"], &["--jit", "off", "run"]] {
        assert_eq!(folder.hotloop(&[lead, &["main.py", "--jit", "run", "--", "-h"]].concat()).success(), expected);
    }
}

#[test]
fn a_dash_reads_the_script_from_standard_input() {
    let folder = Folder::new().with("stdin", "import sys\nprint(sys.argv)\n1 / 0");
    for arguments in [&["-", "5"][..], &["run", "-", "5"]] {
        assert_eq!(folder.hotloop(arguments).fails(1, "<stdin>:3:1").stdout, "['-', '5']\n");
    }
}

#[test]
fn eval_prints_the_last_value() {
    assert_eq!(hotloop(&["eval", "6 * 7"]).success(), "42\n");
    assert_eq!(hotloop(&["eval", "-1 ** 2"]).success(), "-1\n");
    assert_eq!(hotloop(&["eval", "print('first'); 'a' * 2"]).success(), "first\n'aa'\n");
    assert_eq!(hotloop(&["eval", "x = 1"]).success(), "");
}

#[test]
fn the_flag_then_the_first_line_then_the_extension_choose_the_dialect() {
    let code = "print(not 1 == 2)\n";
    let folder = Folder::new()
        .with("plain", code)
        .with("a b.SCRIPTLING", code)
        .with("marked.py", format!("#!/usr/bin/env -S hotloop --dialect scriptling\n{code}"));
    assert_eq!(folder.hotloop(&["plain"]).success(), "True\n");
    assert_eq!(folder.hotloop(&["a b.SCRIPTLING"]).success(), "False\n");
    assert_eq!(folder.hotloop(&["marked.py"]).success(), "False\n");
    assert_eq!(folder.hotloop(&["--dialect", "python", "marked.py"]).success(), "True\n");
}

#[test]
fn a_script_chooses_its_exit_status() {
    for (call, status, stderr) in [("exit()", 0, ""), ("exit(4)", 4, ""), ("exit('no data')", 1, "no data\n")] {
        let ending = in_every_mode(&format!("import sys\nprint('before')\nsys.{call}\nprint('after')"));
        assert_eq!((ending.status, &*ending.stdout, &*ending.stderr), (status, "before\n", stderr));
    }
}

#[test]
fn siblings_are_found_beside_the_script_and_decoded_alike() {
    let folder = Folder::new()
        .with("app/main.py", "import os, helper\nprint(helper.NAME, os.path.basename(__file__))")
        .with("app/helper.py", b"# coding: latin-1\nNAME = 'Zo\xeb'");
    assert_eq!(folder.hotloop(&["app/main.py"]).success(), "Zoë main.py\n");
}

#[test]
fn unclosed_files_are_flushed() {
    let folder = script("out = open('result.txt', 'w')\nout.write('kept')\n1 / 0");
    folder.hotloop(&["main.py"]).fails(1, "ZeroDivisionError");
    assert_eq!(std::fs::read_to_string(folder.0.path().join("result.txt")).unwrap(), "kept");
}

#[test]
fn limits_cannot_be_caught() {
    let guarded =
        |body| script(format!("print('start')\ntry:\n    {body}\nexcept BaseException:\n    print('caught')"));
    for mode in MODES {
        let ending = guarded("while True: pass").hotloop(&["--jit", mode, "--timeout", "0.5", "main.py"]);
        assert_eq!(ending.fails(3, "the time limit of 0.5 s was reached").stdout, "start\n");
        let hoarder = guarded("x = None\n    while True: x = [x] * 100");
        let ending = hoarder.hotloop(&["--jit", mode, "--max-memory", "8M", "main.py"]);
        assert_eq!(ending.fails(3, "the memory limit of 8 MiB was reached").stdout, "start\n");
    }
}

#[test]
fn wrong_usage_has_status_2() {
    hotloop(&["missing.py"]).fails(2, "cannot read missing.py");
    hotloop(&["run", "."]).fails(2, "cannot read .");
    hotloop(&["run"]).fails(2, "FILE");
    hotloop(&["comapre", "x.py"]).fails(2, "did you mean 'compare'?");
    hotloop(&["--dialect", "cobol", "x"]).fails(2, "python");
    hotloop(&["eval", "--max-memory", "lots", "1"]).fails(2, "such as 256M");
    let stressed = Folder::new().command(&["eval", "1"]).env("HOTLOOP_STRESS", "gc,everything").output().unwrap();
    Ending::from(stressed).fails(2, "HOTLOOP_STRESS: 'everything'");
}

#[test]
fn help_version_and_completions() {
    assert!(hotloop(&["--help"]).success().contains("Examples:"));
    assert!(hotloop(&["compare", "--help"]).success().contains("--against"));
    assert_eq!(hotloop(&["--version"]).success(), format!("hotloop {}\n", env!("CARGO_PKG_VERSION")));
    assert!(hotloop(&["completions", "bash"]).success().contains("--max-memory"));
}

#[test]
fn dumps_show_a_script_without_running_it() {
    let folder = script("def twice(x):\n    return (x + 1) * 2\nprint(twice(4))");
    let ast = "__doc__ = None\ntwice = function twice(x#0) {\n  return (x#0 + 1) * 2\n}\nprint(twice(4))\n";
    assert_eq!(folder.hotloop(&["--dump", "ast", "main.py"]).success(), ast);
    assert!(folder.hotloop(&["--dump", "bytecode", "main.py"]).success().contains("r0 + #1"));
}

#[test]
fn the_mode_and_the_stress_reach_the_jit() {
    let folder = script("total = 0\nfor i in range(10_000_000):\n    total += i % 7");
    let counts = |mode, stress| {
        let mut command = folder.command(&["--stats", "--jit", mode, "main.py"]);
        let stderr = Ending::from(command.env("HOTLOOP_STRESS", stress).output().unwrap()).stderr;
        let object: serde_json::Value = serde_json::from_str(&stderr[stderr.find('{').unwrap()..]).unwrap();
        ["compilations", "deopts"].map(|key| object[key].as_u64().unwrap())
    };
    let [off, auto, stressed] = [counts("off", ""), counts("auto", ""), counts("auto", "deopt")];
    assert!(off == [0, 0] && auto[0] > 0 && stressed[1] > auto[1], "{off:?} {auto:?} {stressed:?}");
}

#[test]
fn the_prompt_reads_a_pipe_too() {
    let lines = "x = 6\ndef f(n):\n    return n * x\n\nf(7)\n1 / 0\nname = input()\nAda\n[name,\n x]\nexit(5)\n0";
    let ending = Folder::new().with("stdin", lines).hotloop(&["repl"]);
    assert_eq!(ending.fails(5, "<input 4>:1:1").stdout, "42\n['Ada', 6]\n");
}

#[test]
fn local_times_follow_the_zone() {
    let text = "
import datetime, time
for stamp in [1700000000, 1690000000.5]:
    moment = datetime.datetime.fromtimestamp(stamp)
    print(moment, moment.timestamp() == stamp, time.strftime('%Z %z', time.localtime(stamp)))";
    let output = script(text).command(&["main.py"]).env("TZ", "EST5EDT,M3.2.0,M11.1.0").output().unwrap();
    let expected = "2023-11-14 17:13:20 True EST -0500\n2023-07-22 00:26:40.500000 True EDT -0400\n";
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
}
