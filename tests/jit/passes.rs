//! Each pass is tested by the IR that it leaves, including where it must change nothing.

use hotloop::tooling::{self, Listing};
use hotloop::{Engine, JitMode};

/// Warms `f` up with `call`, and gives its optimised IR without the snapshots.
fn optimized(source: &str, call: &str) -> String {
    let mut engine = tooling::keep_listings(Engine::builder().jit(JitMode::Eager), Listing::Ir).build();
    engine.run(&format!("{source}\n{}", format!("{call}\n").repeat(8))).unwrap();
    let listing = tooling::take_listings(&engine).into_iter().rfind(|listing| listing.starts_with("; f at"));
    let listing = listing.expect("`f` was compiled");
    let lines = listing.lines().skip(1).filter(|line| !line.contains("= snapshot") && !line.contains("guard_entry"));
    let lines = lines.map(|line| line.split(" else exit").next().unwrap_or(line));
    format!("{source}\n\n{}", lines.collect::<Vec<_>>().join("\n"))
}

macro_rules! snapshots {
    ($($name:ident: $source:literal, $call:literal;)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(optimized($source, $call));
            });
        }
    )*};
}

snapshots! {
    adding_zero_stays_because_it_clears_a_negative_zero: "def f(x): return x + 0.0", "f(1.5)";
    a_power_of_two_divides_by_shifting: "def f(n): return n // 8 + n % 8", "f(21)";
    a_callee_passed_as_an_argument_is_inlined: "def twice(x): return x + x\ndef f(g, x): return g(x) * 0.5", "f(twice, 1.5)";
    a_repeated_attribute_is_checked_and_loaded_once:
        "class P:\n    def __init__(self): self.x = 1.5\ndef f(p): return p.x * p.x", "f(P())";
    a_store_through_another_name_forces_a_reload:
        "def f(a, b):\n    before = a[0]\n    b[0] = 2.0\n    return a[0] - before", "f([1.0], [3.0])";
    an_object_that_does_not_escape_is_never_made:
        "class V:\n    def __init__(self, x): self.x = x\n    def __add__(self, o): return V(self.x + o.x)\ndef f(x): return (V(x) + V(1.0)).x",
        "f(2.0)";
    a_returned_tuple_is_made: "def f(x): return x, x", "f(2.0)";
    enumerate_and_its_tuples_disappear:
        "def f(xs):\n    s = 0.0\n    for i, x in enumerate(xs): s += i * x\n    return s", "f([1.0, 2.0, 3.0])";
    a_row_is_found_once_outside_the_loop:
        "def f(rows, i, n):\n    s = 0.0\n    for j in range(n): s += rows[i][j]\n    return s", "f([[1.0, 2.0, 3.0]], 0, 3)";
    a_first_turn_of_another_type_is_peeled: "def f(n):\n    s = 0\n    for i in range(n): s += 0.5\n    return s", "f(4)";
    a_bounded_counter_needs_no_overflow_or_sign_check:
        "def f(n):\n    s = 0\n    for i in range(n): s ^= (i * i + i) % 7\n    return s", "f(4)";
    a_product_that_is_reduced_makes_no_big_integer: "def f(a, b, m): return a * b % m", "f(2**62, 2**61, 1000003)";
    a_masked_hash_step_uses_only_the_low_word:
        "def f(h): return (h * 6364136223846793005 + 1) & 0xFFFFFFFF", "f(2**62)";
    the_terms_of_a_sum_are_vectorised_and_added_in_order:
        "def f(n):\n    s = 0.0\n    for i in range(1, n): s += 1.0 / i\n    return s", "f(9)";
    a_short_branch_becomes_a_selection:
        "def f(xs):\n    n = 0\n    for x in xs:\n        if x > 0.5: n += 1\n    return n", "f([0.0, 1.0, 2.0])";
    a_fixed_branch_leaves_the_loop:
        "def f(n, up):\n    s = 1.0\n    for i in range(n): s = s * 1.5 if up else s - 0.5\n    return s", "f(3, 1), f(3, 0)";
    a_counted_loop_checks_its_bounds_once:
        "def f(xs, n):\n    s = 0.0\n    for i in range(n): s += xs[i + 1]\n    return s", "f([1.0] * 5, 4)";
    the_rows_of_a_column_walk_are_checked_once:
        "def f(rows, n):\n    s = 0.0\n    for j in range(n):\n        for k in range(n): s += rows[k][j]\n    return s",
        "f([[1.0] * 9] * 9, 9)";
    a_named_tuple_that_does_not_escape_is_never_made:
        "from collections import namedtuple\nP = namedtuple('P', 'x y')\ndef f(x): return P(x, y=2.0).y * x", "f(1.5)";
    an_element_wise_loop_is_vectorised:
        "def f(xs, ys, k):\n    for i in range(len(xs)): ys[i] += k * xs[i]", "f([1.0] * 9, [2.0] * 9, 0.5)";
}
