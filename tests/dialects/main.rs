//! The small languages through the library: their operator tables, their error messages, and life with a host.

mod golemscript;
mod ladder;
mod python;
mod whisker;
mod whistle;
mod zing;

use hotloop::{Dialect, Engine};

fn engine(dialect: Dialect) -> Engine {
    Engine::builder().dialect(dialect).capture_output().build()
}

/// Checks a table in which each line is a program, ` ==> `, and its error as `LINE:COLUMN message`. `⏎` is a newline.
fn check_errors(dialect: Dialect, table: &str) {
    let mut differences = String::new();
    for line in table.lines().filter(|line| !line.is_empty()) {
        let (program, expected) = line.split_once(" ==> ").expect("a line has two parts");
        let actual = match engine(dialect).run(&program.replace('⏎', "\n")) {
            Ok(()) => "no error".to_owned(),
            Err(error) => {
                let place = error.location().expect("an error has a place");
                assert_eq!(error.exception(), None);
                format!("{}:{} {}", place.line(), place.column(), error.message())
            }
        };
        if actual != expected {
            differences += &format!("{program} ==> {actual}\n");
        }
    }
    assert!(differences.is_empty(), "these programs end differently:\n{differences}");
}

/// Checks that each program is refused for its size, rather than overflowing the native stack.
fn check_too_deep(dialect: Dialect, programs: &[String]) {
    for program in programs {
        let error = engine(dialect).run(program).unwrap_err();
        assert!(error.message().contains("(the limit is"), "{}...: {}", &program[..20], error.message());
    }
}
