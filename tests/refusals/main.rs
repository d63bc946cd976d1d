//! A host survives when the machine refuses memory that a script asks for. This is a program of its own, with one test,
//! because it has its own allocator, and forks so that an abort ends only one attempt.
#![cfg(target_os = "linux")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicIsize, AtomicPtr};

use hotloop::{Dialect, Engine, Error, ErrorKind, JitMode};

/// Smaller allocations are always granted: for those the engine relies on its reserve.
const LARGE: usize = 256 << 10;
/// The size of that reserve. It is never granted, or it would hide what is wrong with copies of this test's size.
const RESERVE: usize = 8 << 20;
const UNLIMITED: isize = isize::MAX / 2;

/// How many more bytes of large allocations are granted.
static ROOM: AtomicIsize = AtomicIsize::new(UNLIMITED);
/// How much room the first refused allocation lacked. It is in memory that the children share.
static SHORTFALL: AtomicPtr<AtomicIsize> = AtomicPtr::new(std::ptr::null_mut());

struct Rationed;

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;

/// The heap's blocks of small objects are told by their alignment.
fn rationed_size(layout: Layout) -> isize {
    if layout.size() >= LARGE && layout.align() <= 16 { layout.size() as isize } else { 0 }
}

fn shortfall() -> &'static AtomicIsize {
    // SAFETY: the test maps it before it rations anything, and never unmaps it.
    unsafe { &*SHORTFALL.load(Relaxed) }
}

// SAFETY: every request is refused, or goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Rationed {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (size, room) = (rationed_size(layout), ROOM.load(Relaxed));
        if layout.size() == RESERVE && room != UNLIMITED && layout.align() == 1 {
            return std::ptr::null_mut();
        }
        if room != UNLIMITED {
            if size > room {
                let _ = shortfall().compare_exchange(0, size - room, Relaxed, Relaxed);
                return std::ptr::null_mut();
            }
            ROOM.store(room - size, Relaxed);
        }
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        if ROOM.load(Relaxed) != UNLIMITED && layout.size() != RESERVE {
            ROOM.fetch_add(rationed_size(layout), Relaxed);
        }
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Whether `check` holds in a copy of this process, which is given a minute of the processor.
fn holds_in_child(check: impl FnOnce() -> bool) -> bool {
    let mut status = 0;
    // SAFETY: the only other thread is the harness's, which waits and holds no lock. The child never returns.
    unsafe {
        match libc::fork() {
            -1 => panic!("cannot fork"),
            0 => {
                libc::setrlimit(libc::RLIMIT_CPU, &libc::rlimit { rlim_cur: 60, rlim_max: 60 });
                libc::_exit((!catch_unwind(AssertUnwindSafe(check)).unwrap_or(false)).into())
            }
            child => libc::waitpid(child, &mut status, 0) == child && status == 0,
        }
    }
}

fn is_out_of_memory(error: &Error) -> bool {
    error.exception() == Some("MemoryError") || error.message() == "out of memory"
}

/// Runs `work` with no room, and then with just enough for the allocation that was refused, until none is.
fn survives_each_refusal(engine: &mut Engine, work: impl Fn(&mut Engine) -> Result<(), Error>) -> Result<(), String> {
    let mut room = 0;
    loop {
        shortfall().store(0, Relaxed);
        let has_survived = holds_in_child(|| {
            ROOM.store(room, Relaxed);
            let result = work(engine).inspect_err(|error| drop(error.report()));
            result.err().is_none_or(|error| is_out_of_memory(&error) || error.exception() == Some("Expected"))
        });
        match shortfall().load(Relaxed) {
            _ if !has_survived => return Err(format!("fails with {room} bytes")),
            0 if room == 0 => return Err("needs no memory".into()),
            0 => return Ok(()),
            more => room += more.max(room / 8),
        }
    }
}

fn scripts() -> Vec<String> {
    let (mut engine, mut failures) = (Engine::new(), Vec::new());
    for line in include_str!("cases.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let code = line.replace("\\n", "\n");
        if let Some((name, setup)) = code.strip_prefix("== ").and_then(|heading| heading.split_once(' ')) {
            let dialect = *Dialect::ALL.iter().find(|dialect| dialect.name() == name).unwrap();
            engine = Engine::builder().dialect(dialect).jit(JitMode::Off).stdout(std::io::sink()).build();
            engine.echo(setup).unwrap();
        } else {
            let failure = survives_each_refusal(&mut engine, |engine| engine.eval(&code)).err();
            failures.extend(failure.map(|failure| format!("{line}: {failure}")));
        }
    }
    failures
}

fn conversions() -> Vec<String> {
    type Work = fn(&mut Engine) -> Result<(), Error>;
    static TEXT: [u8; 300_000] = [b'a'; 300_000];
    let cases: [(&str, Work); 9] = [
        ("String", |engine| engine.get::<String>("text").map(drop)),
        ("Vec<String>", |engine| engine.eval::<Vec<String>>("[text] * 3").map(drop)),
        ("Vec<i64>", |engine| engine.get::<Vec<i64>>("numbers").map(drop)),
        ("Vec<Option<_>>", |engine| engine.eval::<Vec<Option<(String, String)>>>("[None] * 40000").map(drop)),
        ("map", |engine| engine.get::<BTreeMap<i64, i64>>("table").map(drop)),
        ("HashMap", |engine| engine.get::<std::collections::HashMap<i64, i64>>("table").map(drop)),
        ("echo", |engine| engine.echo("text").map(drop)),
        ("set", |engine| engine.set("copy", std::str::from_utf8(&TEXT).unwrap())),
        ("capture", |engine| engine.run("print(text)").map(|()| drop(engine.take_output()))),
    ];
    let mut engine = Engine::builder().jit(JitMode::Off).capture_output().build();
    engine.run("text, numbers = 'a' * 300000, [0] * 40000; table = dict.fromkeys(range(20000), 0)").unwrap();
    let failure = |(name, work)| Some(format!("{name}: {}", survives_each_refusal(&mut engine, work).err()?));
    cases.into_iter().filter_map(failure).collect()
}

/// Lets the address space grow by only this much more, as `ulimit -v` does.
fn limit_address_space(room: u64) {
    let pages: u64 = std::fs::read_to_string("/proc/self/statm").unwrap().split(' ').next().unwrap().parse().unwrap();
    // SAFETY: the calls only read their arguments.
    unsafe {
        let size = pages * libc::sysconf(libc::_SC_PAGESIZE) as u64 + room;
        assert_eq!(libc::setrlimit(libc::RLIMIT_AS, &libc::rlimit { rlim_cur: size, rlim_max: size }), 0);
    }
}

/// Each can start within 200 MiB, and cannot finish.
const TOO_LARGE: &[&str] = &[
    "'a' * (150 << 20)",
    "'a'.center(150 << 20)",
    "f'{1:{150 << 20}}'",
    "'%.*f' % (150 << 20, 1)",
    "('a' * 1000).join(['b'] * 150000)",
    "x = 1 << (1200 << 20); -x",
    "x = 'a' * (20 << 20); [x[1:] for _ in range(100)]",
    "import itertools; next(itertools.product([1], repeat=10 << 20))",
];

/// Each takes memory a little at a time, so less room makes the test quicker.
const RUNAWAYS: &[&str] = &[
    "import sys; sys.setrecursionlimit(10**8)\ndef f(a, b, c, d, e): return 1 + f(a, b, c, d, e)\nf(1, 2, 3, 4, 5)",
    "import sys; sys.setrecursionlimit(10**8)\ndef f(a): return f([1]) + a\nf(1)",
    "[s.split() for s in [('a' * 199 + ' ') * 100000] * 100]",
];

fn address_space(cases: &[&str], room: u64) -> Vec<String> {
    let survives = |mode, code: &str| {
        holds_in_child(|| {
            let mut engine = Engine::builder().jit(mode).build();
            limit_address_space(room);
            let error = engine.run(code).unwrap_err();
            error.kind() == ErrorKind::Runtime && is_out_of_memory(&error) && engine.eval::<i64>("1 + 1").unwrap() == 2
        })
    };
    let runs = cases.iter().flat_map(|code| [JitMode::Off, JitMode::Auto, JitMode::Eager].map(|mode| (mode, code)));
    runs.filter(|&(mode, code)| !survives(mode, code))
        .map(|(mode, code)| format!("{code}: fails in {mode:?}"))
        .collect()
}

#[test]
fn refused_memory_is_an_error() {
    let (access, sharing) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_SHARED | libc::MAP_ANONYMOUS);
    // SAFETY: it asks for fresh memory, whose zeros are a valid number.
    let shared = unsafe { libc::mmap(std::ptr::null_mut(), size_of::<AtomicIsize>(), access, sharing, -1, 0) };
    assert_ne!(shared, libc::MAP_FAILED);
    SHORTFALL.store(shared.cast(), Relaxed);
    let failures =
        [scripts(), conversions(), address_space(TOO_LARGE, 200 << 20), address_space(RUNAWAYS, 64 << 20)].concat();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
