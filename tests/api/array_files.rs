//! Files of arrays, files in memory, random draws and warnings, under the sandbox and the limits.

use std::time::Duration;

use hotloop::{Engine, ErrorKind};
use tempfile::TempDir;

use crate::engines;

const IMPORTS: &str = "import io, itertools, warnings\nimport numpy as np\n";

/// What the code writes to standard error, which is the same in every mode.
fn complaints(code: &str) -> String {
    let [off, auto, eager] = engines(|builder| builder.stdout(std::io::sink()).capture_output()).map(|mut engine| {
        engine.run(code).unwrap();
        engine.take_output()
    });
    assert_eq!([&auto, &eager], [&off; 2]);
    off
}

#[test]
fn paths_need_the_grant_and_files_in_memory_do_not() {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("there"), "1 2\n").unwrap();
    let mut engine = Engine::new();
    engine.run(IMPORTS).unwrap();
    for name in ["there", "absent", "absent.gz"] {
        engine.set("path", folder.path().join(name).to_str().unwrap()).unwrap();
        let readers = ["np.load", "np.loadtxt", "np.genfromtxt", "np.fromfile", "io.open", "np.ones(1).tofile"];
        let writers = ["save", "savez", "savez_compressed", "savetxt"].map(|name| format!("np.{name}(path, [1])"));
        for call in readers.map(|function| format!("{function}(path)")).into_iter().chain(writers) {
            assert_eq!(engine.run(&call).unwrap_err().exception(), Some("PermissionError"), "{call}");
        }
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    engine.run("file = io.BytesIO(); np.savez(file, a=np.loadtxt(io.StringIO('1 2'))); file.seek(0)").unwrap();
    assert_eq!(engine.eval::<Vec<f64>>("np.load(file)['a'].tolist()").unwrap(), [1.0, 2.0]);
}

#[test]
fn the_memory_limit_holds() {
    for code in [
        "file = io.StringIO()\nwhile True: file.write('x' * 10_000)",
        "file = io.BytesIO(); file.seek(10**9); file.write(b'x')",
        "file = io.StringIO(); file.seek(10**9); print(file=file)",
        "np.random.rand(10**9)",
        "np.random.bytes(10**9)",
        "np.save(io.BytesIO(), np.broadcast_to(1.0, 10**9))",
        "class Endless:\n  def read(self, size): return bytes(size)\nnp.fromfile(Endless())",
    ] {
        let mut engine = Engine::builder().max_memory(8 << 20).build();
        engine.run(IMPORTS).unwrap();
        assert_eq!(engine.run(code).unwrap_err().kind(), ErrorKind::MemoryLimit, "{code}");
    }
}

#[test]
fn the_time_limit_holds() {
    let mut engine = Engine::builder().timeout(Duration::from_secs(1)).build();
    for code in
        ["np.loadtxt(itertools.repeat('# nothing'))", "np.savez_compressed(io.BytesIO(), np.broadcast_to(1.0, 10**11))"]
    {
        assert_eq!(engine.run(&format!("{IMPORTS}{code}")).unwrap_err().kind(), ErrorKind::Timeout, "{code}");
    }
}

#[test]
fn what_needs_other_dtypes_says_so() {
    let mut engine = Engine::new();
    engine.run(IMPORTS).unwrap();
    for (code, words) in [
        ("np.random.choice(['a', 'b'])", "choice of strings"),
        ("np.random.default_rng().zipf(2)", "zipf"),
        ("np.genfromtxt(['a b', '1 2'], names=True)", "record arrays"),
        ("np.genfromtxt(['1 2.5'], dtype=None)", "record arrays"),
        ("np.genfromtxt(['1 x'], dtype=None)", "strings"),
        ("np.loadtxt(['a'], dtype=str)", "str"),
    ] {
        let error = engine.run(code).unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.message().contains(words), "{code}: {error}");
    }
}

#[test]
fn a_warning_of_the_library_names_the_scripts_line_once() {
    let code = "import numpy as np
def ratio(a, i):
    return a[0] / a[i]
a = np.ones(3000); a[2000:] = 0
for i in range(3000): ratio(a, i)
np.loadtxt([])";
    let text = complaints(code);
    let lines: Vec<_> = text.lines().map(|line| line.split_once(">:").map_or(line, |(_, rest)| rest)).collect();
    let expected = [
        "3: RuntimeWarning: divide by zero encountered in scalar divide",
        "  return a[0] / a[i]",
        "6: UserWarning: loadtxt: input contained no data: \"[]\"",
        "  np.loadtxt([])",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn an_integer_that_numba_would_wrap_is_told_of_once() {
    let text = complaints(include_str!("../cases/numpy/numba_overflow_is_told_once.py"));
    assert!(
        text.contains(":14: warning: an integer in step() has passed 64 bits") && text.lines().count() == 2,
        "{text}"
    );
    let late = complaints("import numba\ndef f(x): return x * x\nfor _ in range(3000): f(2**40)\nnumba.njit(f)(2**40)");
    assert!(late.contains(":2: warning: an integer in f()"), "{late}");
    assert_eq!(complaints("import numba\nf = numba.njit(lambda x: x * x)\nassert f.py_func is f\nf(2**31) ** 9"), "");
}
