//! Runs every program under `tests/cases/<dialect>/` and `examples/` in each JIT mode, and under stress.
//!
//! Beside `NAME.EXT`, `NAME.out` is its exact output, `NAME.in` its input, and `NAME.err` says `line N` if it must fail
//! there. Whatever they leave open, such as the wording of an error, must still be the same in every mode. A case needs
//! an `.out` or an `.err`, unless another program beside it imports it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use hotloop::Dialect;
use libtest_mimic::{Arguments, Failed, Trial};

/// `--jit` and `HOTLOOP_STRESS`. The first is the reference for the others.
const MODES: [(&str, &str); 5] =
    [("off", ""), ("auto", ""), ("eager", ""), ("auto", "deopt,gc"), ("eager", "deopt,gc")];
/// Only so that a hang fails instead of blocking the run.
const TIMEOUT_SECONDS: &str = "300";

struct Ending {
    stdout: String,
    stderr: String,
    status: Option<i32>,
}

fn main() -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let trials = [("tests/cases", true), ("examples", false)].into_iter().flat_map(|(folder, needs_expectation)| {
        let programs = programs_under(&root.join(folder)).into_iter().filter(|program| !is_only_imported(program));
        programs.map(move |program| {
            let name = program.strip_prefix(root).unwrap().to_string_lossy().replace("tests/cases/", "");
            Trial::test(name, move || check(&program, needs_expectation))
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn programs_under(folder: &Path) -> Vec<PathBuf> {
    let (folders, mut files): (Vec<_>, Vec<_>) = entries(folder).into_iter().partition(|path| path.is_dir());
    files.retain(|file| Dialect::detect(file, "").is_some());
    files.into_iter().chain(folders.iter().flat_map(|folder| programs_under(folder))).collect()
}

fn has_expectation(program: &Path) -> bool {
    ["out", "err"].iter().any(|extension| program.with_extension(extension).exists())
}

fn is_only_imported(program: &Path) -> bool {
    let module = program.file_stem().unwrap().to_string_lossy();
    let imports = |line: &str| line.contains("import") && line.contains(&*module);
    let is_importer = |other: &PathBuf| fs::read_to_string(other).is_ok_and(|text| text.lines().any(imports));
    !has_expectation(program) && programs_under(program.parent().unwrap()).iter().any(is_importer)
}

fn check(program: &Path, needs_expectation: bool) -> Result<(), Failed> {
    if needs_expectation && !has_expectation(program) {
        return Err("the case has neither an .out nor an .err file".into());
    }
    let reference = run(program, MODES[0])?;
    check_expectations(program, &reference)?;
    for mode @ (jit, stress) in &MODES[1..] {
        let ending = run(program, *mode)?;
        let context = format!("with --jit {jit} and HOTLOOP_STRESS={stress}");
        same_text(&format!("{context}, standard error"), &reference.stderr, &ending.stderr)?;
        if ending.status != reference.status {
            return Err(
                format!("{context}, the status is {:?} instead of {:?}", ending.status, reference.status).into()
            );
        }
        same_text(&format!("{context}, the output"), &reference.stdout, &ending.stdout)?;
    }
    Ok(())
}

fn check_expectations(program: &Path, ending: &Ending) -> Result<(), Failed> {
    let Ending { stdout, stderr, status } = ending;
    let failure = fs::read_to_string(program.with_extension("err")).ok();
    if *status != Some(failure.is_some().into()) {
        return Err(format!("the status is {status:?}\n{stderr}").into());
    }
    if let Some(failure) = failure {
        let line = failure.trim().strip_prefix("line ").ok_or("an .err file says `line N`")?;
        let file = format!("{}:", program.file_name().unwrap().display());
        if !stderr.split_once(&file).is_some_and(|(_, place)| place.starts_with(&format!("{line}:"))) {
            return Err(format!("the error is not at line {line}\n{stderr}").into());
        }
    }
    let expected = fs::read(program.with_extension("out"));
    expected.map_or(Ok(()), |expected| same_text("the output", &String::from_utf8_lossy(&expected), stdout))
}

fn run(program: &Path, (jit, stress): (&str, &str)) -> Result<Ending, Failed> {
    let output = Command::new(env!("CARGO_BIN_EXE_hotloop"))
        .args(["run", "--jit", jit, "--timeout", TIMEOUT_SECONDS])
        .arg(program.file_name().unwrap())
        .current_dir(program.parent().unwrap())
        .env("HOTLOOP_STRESS", stress)
        .stdin(File::open(program.with_extension("in")).map_or_else(|_| Stdio::null(), Stdio::from))
        .output()?;
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ok(Ending { stdout, stderr, status: output.status.code() })
}

fn same_text(what: &str, expected: &str, actual: &str) -> Result<(), Failed> {
    if expected == actual {
        return Ok(());
    }
    let [expected, actual] = [expected, actual].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let same = expected.iter().zip(&actual).take_while(|(expected, actual)| expected == actual).count();
    let [expected, actual] = [expected, actual].map(|lines| lines[same..].iter().take(5).copied().collect::<String>());
    Err(format!("{what} differs from line {}\n--- expected\n{expected}\n--- actual\n{actual}", same + 1).into())
}
