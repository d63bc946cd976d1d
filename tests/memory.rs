//! Dropping formulas and engines frees all that they hold. This is a program of its own, with one test, because it counts
//! what the whole process has allocated and mapped.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering};

use hotloop::{Dialect, Engine, Formula, JitMode};

struct Counting(AtomicUsize);

// SAFETY: every request goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.0.fetch_add(layout.size(), Ordering::Relaxed);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        self.0.fetch_sub(layout.size(), Ordering::Relaxed);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATED: Counting = Counting(AtomicUsize::new(0));

/// The bytes of executable memory, where the system tells.
fn executable_bytes() -> usize {
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap_or_default();
    let size = |line: &str| {
        let (range, permissions) = line.split_once(' ')?;
        let (start, end) = range.split_once('-').filter(|_| permissions.starts_with("r-x"))?;
        Some(usize::from_str_radix(end, 16).ok()? - usize::from_str_radix(start, 16).ok()?)
    };
    maps.lines().filter_map(size).sum()
}

fn stays_flat(what: &str, rounds: usize, round: impl Fn(f64)) {
    let usage = || (executable_bytes(), ALLOCATED.0.load(Ordering::Relaxed));
    (1..5).for_each(|number| round(f64::from(number)));
    let before = usage();
    (0..rounds).for_each(|number| round(number as f64));
    let after = usage();
    // Less than a byte for each round allows for the test harness's own thread.
    assert!(after.0 <= before.0 && after.1 < before.1 + rounds, "{what} grew from {before:?} to {after:?}");
}

#[test]
fn memory_stays_flat() {
    stays_flat("formulas", 500, |number| {
        let builder = Formula::builder().dialect(Dialect::Python).function("offset", move || number);
        let formula = builder.compile("offset() + 1 / x", &["x"]).unwrap();
        assert_eq!(formula.eval(&[1.0]).unwrap(), number + 1.0);
        formula.eval(&[0.0]).unwrap_err();
    });
    stays_flat("engines", 200, |number| {
        let mut engine = Engine::builder().jit(JitMode::Eager).build();
        engine.register_fn("offset", move || number);
        let code =
            "def cycle(n):\n    items = [offset() for _ in range(n)]\n    items.append(items)\n    return items[0]";
        engine.run(code).unwrap();
        assert_eq!(engine.eval::<f64>("[cycle(20) for _ in range(5)][4]").unwrap(), number);
    });
}
