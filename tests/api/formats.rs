//! `csv`, `json`, `re` and the codecs run in Rust, and must still stop at a limit or at what hotloop lacks.

use std::time::Duration;

use hotloop::{Engine, EngineBuilder, ErrorKind};

const SETUP: &str = "import csv, json, re
from itertools import chain, repeat
class Nowhere:
    def write(self, text): pass
csv.field_size_limit(10**15)";

#[track_caller]
fn assert_all_end(builder: impl Fn() -> EngineBuilder, kind: ErrorKind, programs: &[&str]) {
    for program in programs {
        let error = builder().build().run(&format!("{SETUP}\n{program}")).unwrap_err();
        assert_eq!(error.kind(), kind, "{program}: {error}");
    }
}

#[test]
fn the_time_limit_holds() {
    let programs = [
        r#"next(csv.reader(chain('"', repeat(''))))"#,
        "csv.writer(Nowhere()).writerows(repeat([1]))",
        "csv.writer(Nowhere(), lineterminator='a' * 10**6 + 'b').writerow(['b' * 10**6])",
        "json.dumps([dict.fromkeys(zip(range(10**4)))] * 10**6, skipkeys=True)",
        "re.match('(a*)*b', 'a' * 100)",
        "re.search('[ab][ab]*[cd]', 'a' * 10**7)",
        r"re.search(r'(?i)(.*)\1b', 'a' * 10**6)",
    ];
    assert_all_end(|| Engine::builder().timeout(Duration::from_millis(300)), ErrorKind::Timeout, &programs);
}

#[test]
fn the_memory_limit_holds() {
    let programs = [
        r#"next(csv.reader(repeat('a","')))"#,
        r#"next(csv.reader(chain('"', repeat('x' * 10**5))))"#,
        "next(csv.reader(['ab,' * 500_000]))",
        "csv.writer(Nowhere()).writerow(repeat('x' * 1000))",
        "json.dumps([[1e-300] * 10**4] * 10**5)",
        r"json.dumps('\0' * 10**6)",
        "('Ж' * 500_000).encode('ascii', 'namereplace')",
        "re.match('(?:(a)|b)*c', 'ab' * 500_000)",
        "re.sub('', 'x' * 10**4, 'a' * 10**4)",
        "re.findall('(?=(.*))', 'a' * 10**5)",
        "[re.compile(str(n) + '.' * 1000) for n in range(10**4)]",
        r"(b'\xff' * 1_500_000).decode('ascii', 'backslashreplace')",
    ];
    assert_all_end(|| Engine::builder().max_memory(4 << 20), ErrorKind::MemoryLimit, &programs);
}

#[test]
fn only_bytes_that_would_give_a_lone_surrogate_are_unsupported() {
    let programs = [
        r"b'\xff'.decode('utf-8', 'surrogateescape')",
        r"b'\xed\xa0\x80'.decode('utf-8', 'surrogatepass')",
        r#"json.loads(b'"\0\0\xd8"\0')"#,
    ];
    assert_all_end(Engine::builder, ErrorKind::Unsupported, &programs);
    for program in [r"b'a'.decode('utf-16', 'surrogateescape')", r"b'\xed\xa0'.decode('utf-8', 'surrogatepass')"] {
        assert!(Engine::new().run(program).unwrap_err().to_string().contains("codec can't decode"), "{program}");
    }
}
