//! `hotloop check`.

use crate::support::script;

fn places(stderr: &str) -> Vec<&str> {
    stderr.lines().filter_map(|line| line.trim().strip_prefix("--> ")).collect()
}

#[test]
fn a_good_script_is_not_run() {
    let text = "import math, helper\nfrom os.path import join\nprint(math.pi, helper.f(), __file__)\nopen('ran', 'w')";
    let folder = script(text).with("helper.py", "open('ran', 'w')\ndef f(): pass");
    assert_eq!(folder.hotloop(&["check", "main.py"]).success(), "");
    assert!(!folder.0.path().join("ran").exists());
}

#[test]
fn every_problem_is_listed_at_once() {
    let text = "\
import scipy as sp
import math
from itertools import chain, imaginary
async def fetch(): pass
print(sp.zeros(3), math.nope, eval('1'), tpyo)";
    let ending = script(text).hotloop(&["check", "main.py"]).fails(1, "6 problems found");
    let expected = ["1:8", "3:30", "4:1", "5:20", "5:31", "5:42"].map(|place| format!("main.py:{place}"));
    assert_eq!(places(&ending.stderr), expected);
}

#[test]
fn what_a_script_can_do_without_is_no_problem() {
    let text = "try:\n    import scipy\nexcept ImportError:\n    pass\nfrom math import *\nprint(sqrt(2))";
    assert_eq!(script(text).hotloop(&["check", "main.py"]).success(), "");
}

#[test]
fn every_file_is_checked() {
    let folder = script("x = (").with("other.zing", "print(1 +)");
    let ending = folder.hotloop(&["check", "main.py", "missing.py", "other.zing"]).fails(2, "cannot read missing.py");
    assert_eq!(places(&ending.stderr), ["main.py:1:5", "other.zing:1:10"]);
}
