//! `hotloop explain` and the page. A test may look at shares of samples, but never at a time.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::{Folder, hotloop, script};

const TURNS: &str = "80000";
const SUM: &str = "def square(x):\n    return x * x\ndef total(n):\n    s = 0\n    for i in range(n):\n        s += square(i)\n    return s\n";

/// The report, and what the script wrote.
fn explain(folder: &Folder, arguments: &[&str]) -> (Value, String) {
    let ending = folder.hotloop(&[&["explain", "--json"], arguments].concat());
    let report: Value = serde_json::from_str(&ending.stdout).unwrap_or_else(|_| panic!("{ending:#?}"));
    assert_eq!(report["exit_status"], ending.status);
    (report, ending.stderr)
}

fn list<'a>(object: &'a Value, key: &str) -> impl Iterator<Item = &'a Value> {
    object[key].as_array().unwrap().iter()
}

fn notes(report: &Value) -> Vec<&Value> {
    list(report, "regions").flat_map(|region| list(region, "deopts").chain(list(region, "cliffs"))).collect()
}

#[track_caller]
fn region<'a>(report: &'a Value, name: &str) -> &'a Value {
    list(report, "regions").find(|region| region["name"] == name).unwrap_or_else(|| panic!("{report:#}"))
}

fn says(note: &Value, key: &str, words: &str) -> bool {
    note[key].as_str().is_some_and(|text| text.contains(words))
}

/// The script marks its line with `# cliff: KIND`. Its twin follows the advice and prints the same.
fn check_cliff(name: &str, reason: &str, advice: &str) {
    let paths = [name.to_owned(), format!("{name}_fixed")]
        .map(|stem| format!("{}/tests/cliffs/{stem}.py", env!("CARGO_MANIFEST_DIR")));
    let source = fs::read_to_string(&paths[0]).unwrap();
    let mut marks = (1..).zip(source.lines()).filter_map(|(line, text)| Some((line, text.split_once("# cliff: ")?.1)));
    let (line, kind) = marks.next().unwrap();
    let [(slow, output), (fixed, fixed_output)] = paths.map(|path| explain(&Folder::new(), &[&path, TURNS]));
    assert_eq!((&slow["exit_status"], &output), (&Value::from(0), &fixed_output));

    let is_planted = |note: &&Value| note["kind"] == kind && says(note, "advice", advice);
    let found = notes(&slow).into_iter().filter(is_planted).any(|it| it["line"] == line && says(it, "reason", reason));
    assert!(found, "{:#?}", notes(&slow));
    assert!(!notes(&fixed).iter().any(is_planted), "{:#?}", notes(&fixed));
}

macro_rules! cliffs {
    ($($name:ident: $reason:literal, $advice:literal;)*) => {$(
        #[test]
        fn $name() {
            check_cliff(stringify!($name), $reason, $advice);
        }
    )*};
}

cliffs! {
    type_flip: "`level` was an int until `i` reached 40,000, then became a float", "write 0.0";
    mixed_types: "`force` is sometimes an int and sometimes a float", "write 0.0";
    mixed_list: "`weights` mixes types (int or float)", "0.0, not 0";
    big_integers: "overflows 64 bits", "remainder after each step";
    rebound_global: "the global `POWER` is rebound", "only once";
    rebound_function: "the global `step` is rebound", "call each by name";
    many_targets: "`rule(i)` calls too many different functions", "call each by name";
    many_shapes: "`part.mass` meets objects of one class", "every attribute in the constructor";
    exceptions: "`prices[i % 16]` threw", "Test for the common case";
    non_ascii: "not ASCII", "list of characters";
    list_search: "`i % 10000 in wanted` takes", "in a set";
    slice_copy: "`values[i % 100 :]` takes", "A slice is a copy";
}

#[test]
fn time_is_shared_out_between_functions() {
    let body = "(n):\n    x = 1\n    for i in range(n):\n        x = (x * 31 + i) % 1000003\n    return x\n";
    let calls = "for _ in range(40):\n    heavy(2_000_000)\n    light(500_000)\n";
    let (report, _) = explain(&script(format!("def heavy{body}def light{body}{calls}")), &["main.py"]);
    let [heavy, light] = ["heavy", "light"].map(|name| region(&report, name)["share"].as_f64().unwrap());
    assert!((0.7..0.9).contains(&(heavy / (heavy + light))), "{heavy} and {light}");
    let seconds = |phase: &str| report["split"][phase].as_f64().unwrap();
    assert!(seconds("compiled") > seconds("interpreter") + seconds("runtime"), "{}", report["split"]);
}

#[test]
fn an_inlined_loop_keeps_its_own_time() {
    let inner = "def orbit(c):\n    z, i = 0.0, 0\n    while i < 1000 and z < 4.0:\n        z, i = z * z + c, i + 1\n    return i\n";
    let outer = "def scan():\n    t = 0\n    for a in range(12):\n        for b in range(10000):\n            t += orbit(b / 1e5)\n";
    let (report, _) = explain(&script(format!("{inner}{outer}scan()")), &["main.py"]);
    let [inner, outer] = ["orbit", "scan"].map(|name| region(&report, name)["share"].as_f64().unwrap());
    assert!(inner > 3.0 * outer, "{inner} and {outer}");
}

#[test]
fn a_vectorised_loop_keeps_its_own_time() {
    let inner = "def scale(a, b):\n    for i in range(len(a)):\n        b[i] = a[i] * 2.0\n";
    let outer = "a, b = [1.5] * 4000, [0.0] * 4000\nfor _ in range(200000):\n    scale(a, b)\n";
    let (report, _) = explain(&script(format!("{inner}{outer}")), &["main.py"]);
    assert_eq!(report["regions"][0]["name"], "scale", "{report:#}");
}

#[test]
fn a_clean_loop_shows_its_tier_types_and_inlined_calls() {
    let folder = script(format!("{SUM}print(total(100000))"));
    let (report, output) = explain(&folder, &["main.py"]);
    assert_eq!(output, "333328333350000\n");
    let hot = region(&report, "total");
    assert_eq!((&hot["line"], &hot["tier"], &hot["reason"]), (&5.into(), &"compiled".into(), &Value::Null));
    let line = list(hot, "lines").find(|line| line["line"] == 6).unwrap();
    assert_eq!((&line["inlined"][0], &line["types"]["s"]), (&"square".into(), &"int".into()));
    assert_eq!(notes(&report), [] as [&Value; 0]);

    let text = folder.hotloop(&["explain", "main.py"]).success();
    assert!(text.starts_with("333328333350000\n\nmain.py ran for ") && !text.contains('\x1b'), "{text}");
}

#[test]
fn discarded_code_is_blamed_on_the_line_that_broke_its_assumption() {
    let (report, _) = explain(&script(format!("{SUM}total(200000)\nsquare = abs\ntotal(200000)")), &["main.py"]);
    let blamed = list(region(&report, "total"), "deopts").find(|note| note["kind"] == "rebound").unwrap();
    assert!(blamed["line"] == 9 && blamed["count"] == 1 && says(blamed, "reason", "`square`"), "{blamed}");
}

#[test]
fn a_global_that_flips_is_told_once() {
    let text = "s = 0\nfor i in range(200000):\n    s += i % 7\n    if i == 100000:\n        s = s / 2\n";
    let (report, _) = explain(&script(text), &["main.py"]);
    let flips: Vec<_> = notes(&report).into_iter().filter(|note| note["kind"] == "type_change").collect();
    assert!(matches!(flips[..], [flip] if flip["line"] == 5 && says(flip, "reason", "a float")), "{flips:#?}");
}

#[test]
fn interpreted_code_has_a_reason() {
    let (report, _) = explain(&script(format!("{SUM}total(200000)")), &["--jit", "off", "main.py"]);
    let hot = region(&report, "total");
    assert_eq!((&hot["tier"], &hot["reason"]), (&"interpreted".into(), &"the JIT is off".into()));
    assert_eq!(report["split"]["compiled"], 0.0);
}

#[test]
fn a_script_that_fails_or_is_stopped_still_gets_its_report() {
    let (report, errors) = explain(&script(format!("{SUM}total(100000) / 0")), &["main.py"]);
    assert!(report["exit_status"] == 1 && errors.contains("ZeroDivisionError"), "{errors}");
    assert_eq!(region(&report, "total")["tier"], "compiled");
    let (report, _) = explain(&script(format!("{SUM}total(100000)\nraise KeyboardInterrupt")), &["main.py"]);
    assert!(report["exit_status"] == 130 && region(&report, "total")["tier"] == "compiled");
    assert_eq!(explain(&script("while True: pass"), &["--timeout", "0.3", "main.py"]).0["exit_status"], 3);
    assert_eq!(explain(&script("def ("), &["main.py"]).0["exit_status"], 1);
    hotloop(&["explain", "absent.py"]).fails(2, "cannot read absent.py");
}

#[test]
fn types_are_named_in_the_dialects_own_terms() {
    let text = "var x = 0\nfor i in 0 ... 200000 { x = x + i }\nprint(x)\n";
    let (report, errors) = explain(&Folder::new().with("main.zing", text), &["main.zing"]);
    let mut lines = list(&report, "regions").flat_map(|region| list(region, "lines"));
    assert!(lines.any(|line| line["types"]["x"] == "Int"), "{errors}{report:#}");
}

#[test]
fn the_page_keeps_script_text_as_text() {
    let folder = script(format!("{SUM}total(100000)  # </table><script>alert(1)</script>"));
    for (command, heading) in [(&["explain"][..], "Timeline"), (&["compare", "--runs=1"], "Interpreter against JIT")] {
        folder.hotloop(&[command, &["--html", "page.html", "main.py"]].concat()).success();
        let page = fs::read_to_string(folder.0.path().join("page.html")).unwrap();
        assert!(page.contains(heading) && page.contains("&lt;script&gt;") && !page.contains("<script"), "{page}");
    }
    folder.hotloop(&["compare", "--html", "main.py", "main.py"]).fails(2, "looks like a script");
    folder.hotloop(&["explain", "--html", "absent/page.html", "main.py"]).fails(2, "cannot write");
}

#[test]
fn the_prompt_explains_earlier_definitions() {
    let text = Folder::new().with("stdin", format!("{SUM}\n:explain total(200000)\n")).hotloop(&["repl"]).success();
    assert!(text.contains("2666646666700000\n") && text.contains("loop in total, line 5 of <input 1>"), "{text}");
}

#[test]
fn the_perf_map_names_compiled_code() {
    let folder = script(format!("{SUM}total(100000)"));
    let mut command = folder.command(&["run", "--jit", "eager", "--perf-map", "main.py"]);
    // As under `perf record`.
    let mut child = command.env("PERF_BUILDID_DIR", "unused").spawn().unwrap();
    assert!(child.wait().unwrap().success());
    let path = Path::new("/tmp").join(format!("perf-{}.map", child.id()));
    let map = fs::read_to_string(&path).unwrap();
    fs::remove_file(path).unwrap();
    let entry = map.lines().find_map(|line| line.strip_suffix(" loop in total at line 6")).expect(&map);
    assert!(entry.split(' ').all(|number| u64::from_str_radix(number, 16).is_ok_and(|number| number > 0)), "{map}");
    assert!(map.lines().all(|line| line.contains(" at line ")), "{map}");
}
