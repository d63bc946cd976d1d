//! Each pass is tested by the IR that it leaves, including where it must change nothing.

use hotloop::tooling::{self, Listing, Stress};
use hotloop::{Dialect, Engine, JitMode};

/// Warms `f` up with `call`, and gives its optimised IR.
fn optimized(source: &str, call: &str, stress: &str) -> String {
    let dialect = if source.starts_with("{{") { Dialect::Whisker } else { Dialect::Python };
    let builder = tooling::stress(Engine::builder().dialect(dialect).jit(JitMode::Eager), stress.parse().unwrap());
    let mut engine = tooling::keep_listings(builder, Listing::Ir).build();
    engine.run(&format!("{source}\n{}", format!("{call}\n").repeat(8))).unwrap();
    let listing = tooling::take_listings(&engine).into_iter().rfind(|listing| listing.starts_with("; f at"));
    format!("{source}\n\n{}", listing.expect("`f` was compiled").split_once('\n').unwrap().1)
}

/// Each names the pass that it shows at work, if there is one. Without that pass the IR must be different.
macro_rules! snapshots {
    ($($name:ident, $pass:expr => $source:literal, $call:literal;)*) => {
        const SHOWN: &[Option<&str>] = &[$($pass),*];

        $(
            #[test]
            fn $name() {
                let (ir, pass): (_, Option<&str>) = (optimized($source, $call, ""), $pass);
                insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
                    insta::assert_snapshot!(ir);
                });
                if let Some(pass) = pass {
                    assert_ne!(optimized($source, $call, &format!("no-{pass}")), ir, "{pass} did nothing");
                }
            }
        )*
    };
}

#[test]
fn every_pass_has_a_snapshot() {
    let complaint = "no-such-pass".parse::<Stress>().unwrap_err();
    for pass in complaint.split_once(": ").unwrap().1.split(", ") {
        assert!(SHOWN.contains(&Some(pass)), "{pass} has none");
    }
}

snapshots! {
    adding_zero_stays_because_it_clears_a_negative_zero, None => "def f(x): return x + 0.0", "f(1.5)";
    a_power_of_two_divides_by_shifting, None => "def f(n): return n // 8 + n % 8", "f(21)";
    a_callee_passed_as_an_argument_is_inlined, Some("inline") => "def twice(x): return x + x\ndef f(g, x): return g(x) * 0.5", "f(twice, 1.5)";
    a_repeated_attribute_is_checked_and_loaded_once, Some("forward") =>
        "class P:\n    def __init__(self): self.x = 1.5\ndef f(p): return p.x * p.x", "f(P())";
    a_store_through_another_name_forces_a_reload, None =>
        "def f(a, b):\n    before = a[0]\n    b[0] = 2.0\n    return a[0] - before", "f([1.0], [3.0])";
    an_object_that_does_not_escape_is_never_made, Some("escape") =>
        "class V:\n    def __init__(self, x): self.x = x\n    def __add__(self, o): return V(self.x + o.x)\ndef f(x): return (V(x) + V(1.0)).x",
        "f(2.0)";
    a_returned_tuple_is_made, None => "def f(x): return x, x", "f(2.0)";
    enumerate_and_its_tuples_disappear, Some("escape") =>
        "def f(xs):\n    s = 0.0\n    for i, x in enumerate(xs): s += i * x\n    return s", "f([1.0, 2.0, 3.0])";
    a_row_is_found_once_outside_the_loop, Some("hoist") =>
        "def f(rows, i, n):\n    s = 0.0\n    for j in range(n): s += rows[i][j]\n    return s", "f([[1.0, 2.0, 3.0]], 0, 3)";
    a_first_turn_of_another_type_is_peeled, None => "def f(n):\n    s = 0\n    for i in range(n): s += 0.5\n    return s", "f(4)";
    a_bounded_counter_needs_no_overflow_or_sign_check, Some("ranges") =>
        "def f(n):\n    s = 0\n    for i in range(n): s ^= (i * i + i) % 7\n    return s", "f(4)";
    a_product_that_is_reduced_makes_no_big_integer, None => "def f(a, b, m): return a * b % m", "f(2**62, 2**61, 1000003)";
    a_masked_hash_step_uses_only_the_low_word, None =>
        "def f(h): return (h * 6364136223846793005 + 1) & 0xFFFFFFFF", "f(2**62)";
    the_terms_of_a_sum_are_vectorised_and_added_in_order, Some("vectorize") =>
        "def f(n):\n    s = 0.0\n    for i in range(1, n): s += 1.0 / i\n    return s", "f(9)";
    a_short_branch_becomes_a_selection, Some("select") =>
        "def f(xs):\n    n = 0\n    for x in xs:\n        if x > 0.5: n += 1\n    return n", "f([0.0, 1.0, 2.0])";
    a_fixed_branch_leaves_the_loop, Some("unswitch") =>
        "def f(n, up):\n    s = 1.0\n    for i in range(n): s = s * 1.5 if up else s - 0.5\n    return s", "f(3, 1), f(3, 0)";
    a_counted_loop_checks_its_bounds_once, Some("precheck") =>
        "def f(xs, n):\n    s = 0.0\n    for i in range(n): s += xs[i + 1]\n    return s", "f([1.0] * 5, 4)";
    the_rows_of_a_column_walk_are_checked_once, Some("precheck") =>
        "def f(rows, n):\n    s = 0.0\n    for j in range(n):\n        for k in range(n): s += rows[k][j]\n    return s",
        "f([[1.0] * 9] * 9, 9)";
    a_named_tuple_that_does_not_escape_is_never_made, None =>
        "from collections import namedtuple\nP = namedtuple('P', 'x y')\ndef f(x): return P(x, y=2.0).y * x", "f(1.5)";
    an_element_wise_loop_is_vectorised, Some("vectorize") =>
        "def f(xs, ys, k):\n    for i in range(len(xs)): ys[i] += k * xs[i]", "f([1.0] * 9, [2.0] * 9, 0.5)";
    a_repeated_product_and_its_guard_are_shared, Some("simplify") => "def f(a, b): return a * b ^ a * b + 1", "f(2, 3)";
    a_walk_along_a_list_needs_no_safepoint, Some("polls") =>
        "def f(xs):\n    s = 0.0\n    for x in xs: s += x\n    return s", "f([1.0, 2.0, 3.0])";
    a_loop_that_may_stand_still_keeps_its_safepoint, None =>
        "def f(xs, i, step):\n    j = i + step\n    while xs[i] > 0.0:\n        i = j\n        j += step\n    return i",
        "f([1.0, 1.0, 1.0, 0.0], 0, 1)";
    a_counter_is_stepped_after_its_last_use, Some("sink_steps") =>
        "def f(n):\n    s = 1\n    for i in range(n): s = s * i\n    return s", "f(4)";
    a_scaled_and_a_reversed_index_are_checked_at_their_ends, Some("precheck") =>
        "def f(xs, n, w):\n    s = 0.0\n    for i in range(0, n, 2): s += xs[i * w] - xs[n - i]\n    return s",
        "f([1.0] * 20, 6, 3)";
    a_scaled_index_stays_checked_in_a_loop_that_may_end_early, None =>
        "def f(xs, n):\n    for i in range(n):\n        if xs[3 * i] < 0.0: break\n    return i", "f([1.0] * 8 + [-1.0] * 2, 99)";
    an_attribute_named_len_may_be_negative, None =>
        "class P:\n    def __init__(self): self.len = 7\ndef f(p): return p.len < 0", "f(P())";
    an_exit_from_an_inlined_call_rebuilds_both_frames, Some("inline") =>
        "def g(pair): return pair[0] * pair[1]\ndef f(a, b): return g((a, b)) + a", "f(2, 3)";
    an_array_is_guarded_and_its_bounds_checked_before_the_loop, Some("precheck") =>
        "import numpy as np\ndef f(a, i):\n    for j in range(a.shape[1]): a[i, j] += a[i - 1, j]", "f(np.zeros((3, 4), np.int16), 1)";
    a_row_that_is_only_indexed_is_never_made, Some("escape") =>
        "import numpy as np\ndef f(a, i):\n    row = a[i]\n    row[0] = 1\n    row[1] = a[i][-1]", "f(np.zeros((3, 4), np.float32), 1)";
    a_chain_is_tested_at_its_end_but_a_divisor_counts_too, Some("finite_checks") =>
        "import numpy as np\ndef f(x, y): return (x * y + x) / (y - x)", "f(np.float64(1.0), np.float64(3.0))";
    the_components_of_a_vector_share_one_test, Some("finite_checks") =>
        "import numpy as np\ndef f(v, n, x):\n    for i in range(n):\n        v[i, 0] += x\n        v[i, 1] -= x\n        v[i, 0] *= x", "f(np.ones((2, 2)), 2, 0.5)";
    a_total_of_items_is_tested_after_its_loop, Some("finite_checks") =>
        "import numpy as np\ndef f(a):\n    s = 0.0\n    for x in a: s += x * x\n    return s", "f(np.ones(4))";
    a_store_through_another_view_forces_a_reload, None =>
        "import numpy as np\ndef f(a, b):\n    before = a[0]\n    b[1] = 2\n    return a[0] < before", "f(np.ones(2), np.ones(2, np.uint8))";
    a_loop_over_contiguous_items_is_vectorised, Some("vectorize") =>
        "import numpy as np\ndef f(xs, ys, k):\n    for i in range(len(xs)): ys[i] += k * xs[i]", "f(np.ones(9), np.ones(9), 0.5)";
    a_walk_along_a_broadcast_axis_keeps_its_safepoint, None =>
        "import numpy as np\ndef f(a):\n    n = 0\n    for x in a: n ^= int(x)\n    return n", "f(np.broadcast_to(1, 4))";
    a_float_that_indexes_is_counted_in_integers, Some("float_counters") =>
        "{{\nfunction f(t, n)\n  for k = 1, n do t[k] = t[k] + 1 end\nend\n}}", "{{ f({1, 2, 3}, 3) }}";
}
