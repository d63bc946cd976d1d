//! Of two NaNs, the left operand wins. CPython's choice depends on its C compiler, so this is no case.

use hotloop::{Engine, JitMode};

const PAIRS: &str = "
import math

UP, DOWN = math.copysign(math.nan, 1), math.copysign(math.nan, -1)

class Box:
    def __init__(self, x):
        self.x = x

def results(xs, box, b):
    a = xs[0]
    mapped = [0.0] * len(xs)
    for i in range(len(xs)):
        mapped[i] = xs[i] * b
    total = a
    for i in range(len(xs)):
        total = total + b * xs[i]
    z, w = complex(a, a), complex(b, b)
    return [
        a + b, a * b, a - b, a / b, xs[1] + b, xs[2] * b, box.x + b, box.x * b, mapped[0], mapped[-1], total,
        sum([a, b]), sum(x for x in (a, b)), (z + w).real, (z + w).imag, (z * w).real, (z * w).imag,
        (complex(a, b) / (2 + 1j)).real, (complex(b, a) / (1 + 2j)).real,
    ]

wrong = set()
for turn in range(12_000):
    a, b = (UP, DOWN) if turn % 2 else (DOWN, UP)
    for index, result in enumerate(results([a] * 7, Box(a), b)):
        if math.copysign(1, result) != math.copysign(1, a):
            wrong.add(index)
";

#[test]
fn the_left_nan_wins_in_every_tier() {
    for mode in [JitMode::Off, JitMode::Auto, JitMode::Eager] {
        let mut engine = Engine::builder().jit(mode).build();
        engine.run(PAIRS).unwrap();
        assert_eq!(engine.eval::<Vec<i64>>("sorted(wrong)").unwrap(), [0; 0], "{mode:?}");
        assert_eq!(engine.statistics().compilations > 0, mode != JitMode::Off);
    }
}
