//! The bytecode that Python source compiles to.

use std::rc::Rc;
use std::sync::Arc;

use insta::assert_snapshot;

use crate::bytecode::{Proto, compile};
use crate::dialects::python::{Flavour, PythonFrontEnd};
use crate::dialects::{FrontEnd, Purpose};
use crate::syntax::Source;
use crate::syntax::ast::Literal;

/// Compiles `text`, and returns the first function in it.
fn function(text: &str) -> Rc<Proto> {
    let source = Arc::new(Source::new("test.py", text.trim_start()));
    let program = PythonFrontEnd::new(Flavour::PYTHON).lower(&source, Purpose::Script, &|_| false).unwrap();
    compile(&program, &source).unwrap().children[0].clone()
}

#[test]
fn operations_read_and_write_variables_in_place() {
    let source = "
def f(a, b, i):
    x = a * b + 2
    x += 1
    a[i] -= x
    a.total += b.get(i, default=x)
    return x";
    assert_snapshot!(function(source), @r"
    function f(a, b, i), frame of 9
       0  r6 = r0 * r1
       1  r5 = r6 + #2
       2  r5 = r5 += #1
       3  r6 = r0[r2]
       4  r6 = r6 -= r5
       5  r0[r2] = r6
       6  r6 = r0.total
       7  r7, r8 = method r1.get
       8  r7 = r7(r8, r2, r5) naming (default)
       9  r6 = r6 += r7
      10  r0.total = r6
      11  return r5
    ");
}

#[test]
fn an_operand_is_copied_only_if_a_later_one_assigns_it() {
    let source = "
def f(x, y):
    return (x + (x := y), y + (x := 1))";
    assert_snapshot!(function(source), @r"
    function f(x, y), frame of 4
       0  r2 = r0
       1  r0 = r1
       2  r2 = r2 + r0
       3  r0 = 1
       4  r3 = r1 + r0
       5  r2 = (r2, r3)
       6  return r2
    ");
}

#[test]
fn a_destination_is_written_last() {
    let source = "
def f(x, a):
    x = a and x
    x = x or a
    x = a() if a else a(x)
    return a and x or 0";
    assert_snapshot!(function(source), @r"
    function f(x, a), frame of 3
       0  goto 2 if r1
       1  r0 = r1
       2  goto 4 if r0
       3  r0 = r1
       4  goto 7 unless r1
       5  r0 = r1()
       6  goto 8
       7  r0 = r1(r0)
       8  goto 11 unless r1
       9  r2 = r0
      10  goto 12 if r2
      11  r2 = 0
      12  return r2
    ");
}

#[test]
fn conditions_become_jumps() {
    let source = "
def f(a, b, c):
    if not (a < b < c or c is None) and a:
        return 1
    if 0:
        a()
    return b if c else a";
    assert_snapshot!(function(source), @r"
    function f(a, b, c), frame of 5
       0  goto 2 unless r0 < r1
       1  goto 5 if r1 < r2
       2  goto 5 if r2 is #None
       3  goto 5 unless r0
       4  return #1
       5  goto 7 unless r2
       6  return r1
       7  return r0
    ");
}

#[test]
fn while_loops_are_tested_at_the_bottom() {
    let source = "
def f(i, n):
    while i < n and n:
        i += 1
    while i or n:
        if i:
            continue
        n -= 1";
    assert_snapshot!(function(source), @r"
    function f(i, n), frame of 4
       0  goto 5 unless r0 < r1
       1  goto 5 unless r1
       2> r0 = r0 += #1
       3  goto 5 unless r0 < r1
       4  goto 2 if r1
       5  goto 7 if r0
       6  goto 12 unless r1
       7> goto 9 if r0
       8  r1 = r1 -= #1
       9  goto 11 if r0
      10  goto 12 unless r1
      11  goto 7
      12  return #None
    ");
}

#[test]
fn loops_never_share_a_header_and_one_that_cannot_repeat_is_no_loop() {
    let source = "
def f(a):
    while True:
        while True:
            if a():
                break
        if a:
            break
    for x in a:
        return x";
    assert_snapshot!(function(source), @r"
    function f(a), frame of 6
       0> goto 1
       1> r3 = r0()
       2  goto 1 unless r3
       3  goto 0 unless r0
       4  r3..r5 = iterate r0
       5  goto 7 unless r2 = next r3..r5
       6  return r2
       7  return #None
    ");
}

#[test]
fn for_loops_store_into_their_targets() {
    let source = "
def f(pairs):
    for a, b in pairs:
        for (c, d), e in a:
            if c:
                break
    return [x for x in pairs if x]";
    assert_snapshot!(function(source), @r"
    function f(pairs), frame of 14
       0  r6..r8 = iterate r0
       1  goto 9 unless r1, r2 = next r6..r8
       2> r9..r11 = iterate r1
       3  goto 8 unless r12, r13 = next r9..r11
       4> r3, r4 = unpack r12
       5  r5 = r13
       6  goto 8 if r3
       7  goto 4 if r12, r13 = next r9..r11
       8  goto 2 if r1, r2 = next r6..r8
       9  r6 = []
      10  r8..r10 = iterate r0
      11  goto 15 unless r7 = next r8..r10
      12> goto 14 unless r7
      13  append r6, r7
      14  goto 12 if r7 = next r8..r10
      15  return r6
    ");
}

#[test]
fn parallel_assignment_makes_no_tuple() {
    let source = "
def f(a, b, c):
    a, b = b, a + b
    a, b, c = b, c, a
    a, b = c, a
    a, b = 0, 1
    c[a], c[b] = c[b], c[a]";
    assert_snapshot!(function(source), @r"
    function f(a, b, c), frame of 6
       0  r4 = r0 + r1
       1  r0 = r1
       2  r1 = r4
       3  r4 = r0
       4  r0 = r1
       5  r1 = r2
       6  r2 = r4
       7  r1 = r0
       8  r0 = r2
       9  r0 = 0
      10  r1 = 1
      11  r4 = r2[r1]
      12  r5 = r2[r0]
      13  r2[r0] = r4
      14  r2[r1] = r5
      15  return #None
    ");
}

#[test]
fn a_handler_never_sees_half_a_parallel_assignment() {
    let source = "
def f(a, b):
    a, b = a + 1, b + 1
    try:
        a, b = a + 1, b + 1
    finally:
        a(b)";
    assert_snapshot!(function(source), @r"
    function f(a, b), frame of 8
       0  r0 = r0 + #1
       1  r1 = r1 + #1
       2  r4 = r0 + #1
       3  r1 = r1 + #1
       4  r0 = r4
       5  r4 = r0(r1)
       6  return #None
       7  r4, r5 = catch
       8  r6 = r0(r1)
       9  resume r5
      10  reraise r4
      11  r6, r7 = catch
      12  resume r5
      13  resume r7
      14  reraise r6
          2..5 throws to 7
          8..9 throws to 11
    ");
}

#[test]
fn only_variables_that_change_live_in_cells() {
    let source = "
def f(fixed, counter):
    once = fixed + 1
    def g():
        nonlocal counter
        while counter:
            counter -= fixed
        return once, late
    late = 2
    return g";
    assert_snapshot!(function(source), @r"
    function f(fixed, counter), frame of 7
       0  r1 = cell r1
       1  r6 = Unset
       2  r6 = cell r6
       3  r4 = r0 + #1
       4  r5 = function g [r1, r0, r4, r6]
       5  *r6 = #2
       6  return r5

    function f.<locals>.g(), frame of 4
       0  r0 = capture 0
       1  r1 = capture 1
       2  r2 = *r0
       3  check r2 (outer counter)
       4  goto 12 unless r2
       5> r2 = *r0
       6  check r2 (outer counter)
       7  r2 = r2 -= r1
       8  *r0 = r2
       9  r2 = *r0
      10  check r2 (outer counter)
      11  goto 5 if r2
      12  r2 = capture 2
      13  r3 = capture 3
      14  r3 = *r3
      15  check r3 (outer late)
      16  r2 = (r2, r3)
      17  return r2
    ");
}

#[test]
fn only_reads_that_may_be_unset_are_checked() {
    let source = "
def f(c):
    if c:
        both = one = 1
    else:
        both = 2
    for last in c:
        pass
    c(both, one, one, last)
    del both
    return both";
    assert_snapshot!(function(source), @r"
    function f(c), frame of 7
       0  r2 = Unset
       1  r3 = Unset
       2  goto 6 unless r0
       3  r1 = 1
       4  r2 = 1
       5  goto 7
       6  r1 = 2
       7  r4..r6 = iterate r0
       8  goto 10 unless r3 = next r4..r6
       9> goto 9 if r3 = next r4..r6
      10  check r1 (both)
      11  check r2 (one)
      12  check r3 (last)
      13  r4 = r0(r1, r2, r2, r3)
      14  check r1 (both)
      15  r1 = Unset
      16  check r1 (both)
      17  return r1
    ");
}

#[test]
fn a_cleanup_is_copied_outside_its_own_handler() {
    let source = "
def f(x):
    while x:
        try:
            if x():
                break
            if x:
                return x
        finally:
            x = 0";
    assert_snapshot!(function(source), @r"
    function f(x), frame of 6
       0  goto 20 unless r0
       1> r2 = r0()
       2  goto 5 unless r2
       3  r0 = 0
       4  return #None
       5  goto 9 unless r0
       6  r2 = r0
       7  r0 = 0
       8  return r2
       9  r0 = 0
      10  goto 19
      11  r2, r3 = catch
      12  r0 = 0
      13  resume r3
      14  reraise r2
      15  r4, r5 = catch
      16  resume r3
      17  resume r5
      18  reraise r4
      19  goto 1 if r0
      20  return #None
          1..3 throws to 11
          5..7 throws to 11
          12..13 throws to 15
    ");
}

#[test]
fn handlers_nest() {
    let source = "
def f(x):
    try:
        x()
    except KeyError as e:
        x(e)";
    assert_snapshot!(function(source), @r"
    function f(x), frame of 7
       0  r4 = r0()
       1  return #None
       2  r3 = catch
       3  r5 = <%swap_handled>
       4  r4 = r5(r3)
       5  r5 = <%catches>
       6  r6 = global KeyError
       7  r5 = r5(r6, r3)
       8  goto 17 unless r5
       9  r2 = r3
      10  check r2 (e)
      11  r5 = r0(r2)
      12  r2 = Unset
      13  goto 18
      14  r5 = catch
      15  r2 = Unset
      16  reraise r5
      17  reraise r3
      18  r5 = <%swap_handled>
      19  r5 = r5(r4)
      20  return #None
      21  r5 = catch
      22  r6 = <%swap_handled>
      23  r6 = r6(r4)
      24  reraise r5
          0..1 throws to 2
          5..10 throws to 21
          10..12 throws to 14
          12..18 throws to 21
    ");
}

#[test]
fn generators_yield_from_registers() {
    let source = "
def f(n):
    for i in range(n):
        yield i";
    assert_snapshot!(function(source), @r"
    generator f(n), frame of 6
       0  r3 = global range
       1  r3 = r3(r0)
       2  r3..r5 = iterate r3
       3  goto 6 unless r2 = next r3..r5
       4> yield r2
       5  goto 4 if r2 = next r3..r5
       6  return #None
    ");
}

#[test]
fn constants_in_the_deepest_loops_are_preloaded_first() {
    let uses = |range: std::ops::Range<i64>| range.map(|n| format!("x({n})")).collect::<Vec<_>>().join("; ");
    let (outside, outer, inner) = (uses(0..10), uses(100..130), uses(200..210));
    let proto = function(&format!("def f(x):\n {outside}\n while x:\n  {outer}\n  while x:\n   {inner}"));
    let preloaded: Vec<_> = proto.preloaded.iter().map(|id| proto.constants[id.0 as usize].clone()).collect();
    assert_eq!(preloaded, (200..210).chain(100..122).chain(0..6).map(Literal::Int).collect::<Vec<_>>());
}

#[test]
fn long_literals_need_no_large_frame() {
    let items = "x + x, ".repeat(1000);
    let proto = function(&format!("def f(x): return [{items}], ({items})"));
    assert_eq!((proto.register_count, proto.ops.len()), (4, 4005));
}
