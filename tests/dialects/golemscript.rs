//! GolemScript.

use fastrand::Rng;
use hotloop::Dialect;

use crate::ladder::Fixity::{Left, Postfix, Prefix};
use crate::ladder::Ladder;
use crate::{check_errors, check_too_deep, engine};

const LADDER: Ladder = Ladder {
    dialect: Dialect::GolemScript,
    program: "let v = [3, 5]\nlet o = {k: 4}\nprint([EXPRESSION, v])",
    atoms: &[
        ('i', "1, 2, 3, 7, 0, 2147483647, o.k, abs(-4)"),
        ('a', "v, [6], [[1]][0]"),
        ('x', "true, false, undefined, 'ab', '', 1, 0, [], {}"),
    ],
    levels: &[
        (Postfix, &[("[0], [-1]", "ai")]),
        (Prefix, &[("-", "ii"), ("!", "xx"), ("!", "ix")]),
        (Left, &[("**", "iii")]),
        (Left, &[("*, /, %", "iii")]),
        (Left, &[("+, -", "iii"), ("+", "aaa")]),
        (Left, &[("<<, >>", "iii"), ("<<", "aia"), (">>", "iaa")]),
        (Left, &[("<, >, <=, >=", "iix"), ("<, >=", "xax"), ("<=>", "xii")]),
        (Left, &[("==, !=", "xxx"), ("==, !=", "iix")]),
        (Left, &[("&&, and, ||, or", "xxx"), ("&&, ||", "iii")]),
    ],
};

#[test]
fn parentheses_that_the_table_implies_change_nothing() {
    LADDER.check();
}

#[test]
fn a_table_with_two_levels_swapped_is_caught() {
    LADDER.check_swaps_are_caught(&[1, 4, 7]);
}

/// Statements on three arrays that start long enough to share buffers, each with what it does to plain vectors.
#[test]
fn arrays_behave_as_values_whatever_holds_them() {
    type Arrays = [Vec<i32>; 3];
    type Effect = fn(&mut Arrays, usize, usize, i32);
    const PRELUDE: &str = "let v0 = []\nloop 33 { v0 << 0 }\nlet v1 = v0\nlet v2 = v0 + []
        func same(a) { return a }
        func pushed(a, n) { return a << n }
        func capture(a) { return -> () a }
        func change(n) {\n v0 = set(v0, 1, n)\n v0 << n\n return n\n}
        func after_change(a, n) {\n change(n)\n return a\n}\n";
    fn change(v: &mut Arrays, n: i32) {
        v[0][1] = n;
        v[0].push(n);
    }
    let steps: [(&str, Effect); 13] = [
        ("X << N", |v, x, _, n| v[x].push(n)),
        ("N >> X", |v, x, _, n| v[x].insert(0, n)),
        ("X = set(X, 0, N)", |v, x, _, n| v[x][0] = n),
        ("X << N\nX = delete(X, 2)", |v, x, _, n| v[x] = [&v[x][..2], &v[x][3..], &[n]].concat()),
        ("X = Y", |v, x, y, _| v[x] = v[y].clone()),
        ("X = same(0 || Y)", |v, x, y, _| v[x] = v[y].clone()),
        ("X = Y + [N]", |v, x, y, n| v[x] = [&v[y][..], &[n]].concat()),
        ("X = pushed(Y, N)", |v, x, y, n| v[x] = [&v[y][..], &[n]].concat()),
        ("X = Y << N", |v, x, y, n| {
            v[y].push(n);
            v[x] = v[y].clone();
        }),
        ("box = {k: [X]}\nX = set(X, 0, N)\nX = box.k[0]", |_, _, _, _| {}),
        ("held = capture(X)\nX << N\nX = held()", |_, _, _, _| {}),
        ("X = after_change(Y, N)", |v, x, y, n| {
            let before = v[y].clone();
            change(v, n);
            v[x] = before;
        }),
        ("X << change(N)", |v, x, _, n| {
            let before = v[x].clone();
            change(v, n);
            v[x] = [before, vec![n]].concat();
        }),
    ];
    for seed in 0..100 {
        let (mut rng, mut program) = (Rng::with_seed(seed), PRELUDE.to_owned());
        let mut expected: Arrays = std::array::from_fn(|_| vec![0; 33]);
        for n in 1..30 {
            let ((text, effect), x, y) = (steps[rng.usize(..steps.len())], rng.usize(..3), rng.usize(..3));
            program += &text.replace('X', &format!("v{x}")).replace('Y', &format!("v{y}")).replace('N', &n.to_string());
            program.push('\n');
            effect(&mut expected, x, y, n);
        }
        let mut engine = engine(Dialect::GolemScript);
        engine.run(&program).unwrap();
        assert_eq!(engine.eval::<Vec<Vec<i32>>>("[v0, v1, v2]").unwrap(), expected, "{program}");
    }
}

#[test]
fn errors_name_their_cause_and_place() {
    check_errors(Dialect::GolemScript, include_str!("golemscript_errors.txt"));
}

#[test]
fn nesting_is_limited() {
    let programs = ["(", "1 + ", "! ", "if true {", "-> () ", "a = "].map(|part| part.repeat(100_000) + "1");
    check_too_deep(Dialect::GolemScript, &programs);
    let chain = format!("a = [0]\nlen(a{})", " << 1".repeat(1990));
    assert_eq!(engine(Dialect::GolemScript).eval::<i32>(&chain).unwrap(), 1991);
}

#[test]
fn declarations_last_from_one_snippet_to_the_next() {
    let mut engine = engine(Dialect::GolemScript);
    engine.run("const limit = 3\nlet list = [1]\nfunc grow() { return later(list << 2) }").unwrap();
    engine.echo("func later(a) { return count += len(a) }\nlet grow = 10").unwrap();
    assert_eq!(engine.echo("let count = 0").unwrap(), None);
    assert_eq!(engine.echo("list + [grow() + grow]").unwrap().unwrap(), "[1, 12]");
    assert_eq!(engine.get::<i32>("count").unwrap(), 2);
    assert_eq!(engine.run("limit = 4").unwrap_err().message(), "cannot change the constant 'limit'");
    assert_eq!(engine.eval::<i32>("let limit = 4\nlimit += 1").unwrap(), 5);
}

#[test]
fn a_snippet_that_stops_inside_a_construct_is_incomplete() {
    for code in ["func f()\n", "1 +\n", "[1,\n", "loop 2 {\n", "if true\n  print(1)\n"] {
        assert!(engine(Dialect::GolemScript).echo(code).unwrap_err().is_incomplete(), "{code}");
    }
}

#[test]
fn the_host_shares_variables_and_functions() {
    let mut engine = engine(Dialect::GolemScript);
    engine.register_fn("twice", |n: i32| 2 * n).register_fn("abs", |n: i32| n);
    engine.set("max", 5).unwrap();
    engine.set("rows", [[1], [2]]).unwrap();
    engine.run("let row = rows[0]\nrow << max(max, 1)").unwrap();
    let shown = engine.echo("[rows, map(row, twice), abs(-1), typeof(twice), call('twice', [4])]").unwrap();
    assert_eq!(shown.unwrap(), "[[[1], [2]], [2, 10], -1, 'proc', 8]");
}
