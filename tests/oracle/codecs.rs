//! Every codec of CPython, by each of its names, in `encode` and `decode` and in coding lines.

use hotloop::{Engine, Error, ErrorKind, Script};
use libtest_mimic::Failed;

use super::Check;
use super::runner::{Oracle, printed_by, same_lines, script, seed};

pub const CHECKS: &[Check] = &[
    ("every_code", |oracle| oracle.compare_with("codec_codes.py", &supported(oracle, Names::Own)?)),
    ("damaged_text", |oracle| oracle.compare_with("codec_errors.py", &supported(oracle, Names::Own)?)),
    ("names", |oracle| oracle.compare_with("codec_names.py", &supported(oracle, Names::All)?)),
    ("coding_lines", coding_lines),
    ("the_rest_are_unsupported", the_rest_are_unsupported),
];

/// Those that `docs/python.md` lists as not supported.
const LACKING: &str = "euc_jis_2004 euc_jisx0213 hz idna iso2022_jp_1 iso2022_jp_2 iso2022_jp_2004 iso2022_jp_3 \
    iso2022_jp_ext iso2022_kr johab punycode raw_unicode_escape shift_jis_2004 shift_jisx0213 undefined unicode_escape utf_7";

const LIST_NAMES: &str = "import encodings, encodings.aliases, pkgutil
own = {module.name: module.name for module in pkgutil.iter_modules(encodings.__path__)}
for name, codec in (own | encodings.aliases.aliases).items():
    if codec not in ('aliases', 'mbcs', 'oem'):
        print(name, codec)";

#[derive(PartialEq)]
enum Names {
    Own,
    All,
}

fn names(oracle: &Oracle, which: Names, are_lacking: bool) -> Result<Vec<String>, Failed> {
    let listed = printed_by(oracle.python().args(["-c", LIST_NAMES]))?;
    let is_wanted = |&(name, codec): &(&str, &str)| {
        (which == Names::All || name == codec) && LACKING.split(' ').any(|lacking| lacking == codec) == are_lacking
    };
    Ok(listed.lines().filter_map(|line| line.split_once(' ')).filter(is_wanted).map(|(name, _)| name.into()).collect())
}

fn supported(oracle: &Oracle, which: Names) -> Result<Vec<String>, Failed> {
    names(oracle, which, false)
}

fn run_source(bytes: &[u8]) -> Result<String, Error> {
    let mut engine = Engine::new();
    engine.run_script(&Script::from_reader("source.py", bytes)?)?;
    engine.get("result")
}

fn coding_lines(oracle: &Oracle) -> Result<(), Failed> {
    let names = supported(oracle, Names::All)?;
    let expected = printed_by(oracle.python().arg(script("codec_sources.py")).arg(seed()).args(names))?;
    let mut actual = String::new();
    for line in expected.lines() {
        let (source, _) = line.split_once(" => ").ok_or("a line has no result")?;
        let digits = source.rsplit(' ').next().unwrap_or_default();
        let bytes = (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16));
        let result = match run_source(&bytes.collect::<Result<Vec<_>, _>>()?) {
            Err(error) if error.kind() == ErrorKind::Syntax => "refused".into(),
            result => result?,
        };
        actual += &format!("{source} => {result}\n");
    }
    Ok(same_lines(&expected, &actual)?)
}

fn the_rest_are_unsupported(oracle: &Oracle) -> Result<(), Failed> {
    let names = names(oracle, Names::All, true)?;
    assert!(names.len() > LACKING.split(' ').count());
    for name in names {
        for source in [format!("# coding: {name}"), format!("'a'.encode('{name}')"), format!("b'a'.decode('{name}')")] {
            let error = run_source(source.as_bytes()).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Unsupported, "{source}");
            assert!(error.to_string().contains(&format!("does not support the encoding '{name}'")), "{error}");
        }
    }
    Ok(())
}
