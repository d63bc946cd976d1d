//! Collecting while compiled code holds the only reference to something. The buffers are large enough to come from the
//! system's allocator one by one, so Valgrind sees any that is used after it has been freed.

use hotloop::{Engine, JitMode, tooling};

const SOURCE: &str = "
class Box:
    def __init__(self, items): self.items = items

def rows(n):
    for i in range(n):
        row = [i] * 600
        yield row[599]
        yield len(row)

def through_a_removed_object(i):
    total = 0
    for x in Box([i + 0.5] * 600).items:
        if x > 30: [x] * 600
        total += x
    return total

def while_it_grows(i):
    items, total = list(range(600)), 0
    for k in range(40):
        total += items[k]
        items += [k if i % 7 else None] * 50
    return total

def run():
    global step
    total, text, table = 0, '', {}
    for i in range(40):
        step = lambda x, held=[3 ** (i * 900)] * 300: x + held[-1] % 7
        total += step(through_a_removed_object(i)) + while_it_grows(i) + sum(rows(9))
        text += str(i) * 3000
        table = {**table, **{(i, k): text[-9:] for k in range(20)}}
    return str((total, len(text), len(table), table[39, 19]))
";
/// As CPython gives it.
const EXPECTED: &str = "(728680.0, 210000, 800, '939393939')";

#[test]
fn nothing_that_is_still_needed_is_freed() {
    let run = |mode, stress: &str| {
        let mut engine = tooling::stress(Engine::builder().jit(mode), stress.parse().unwrap()).build();
        engine.run(SOURCE).unwrap();
        (engine.call::<String>("run", ()).unwrap(), engine.statistics().deopts)
    };
    assert_eq!(run(JitMode::Off, "gc").0, EXPECTED);
    for (mode, stress) in [(JitMode::Eager, "gc"), (JitMode::Eager, "deopt,gc"), (JitMode::Auto, "early,deopt,gc")] {
        let (result, deopts) = run(mode, stress);
        assert_eq!(result, EXPECTED, "{mode:?} under {stress}");
        assert!(deopts > 0, "{mode:?} under {stress}");
    }
}
