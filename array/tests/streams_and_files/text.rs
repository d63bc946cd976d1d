//! Text as people, Windows and spreadsheets save it: what is refused must say where, and why.

use hotloop_array::files::text::{Columns, Genfromtxt, GenfromtxtOptions, Loadtxt, LoadtxtOptions, Separator};
use hotloop_array::{Array, Context, DType, ErrorKind, Number, Result, Unlimited};

use crate::{Watcher, mutate};

pub fn loadtxt(cx: &mut dyn Context, text: &str, options: LoadtxtOptions) -> Result<Array> {
    let (mut reader, mut lines) = (Loadtxt::new(options)?, text.split_inclusive('\n'));
    while reader.wants_more()
        && let Some(line) = lines.next()
    {
        reader.push(cx, line)?;
    }
    reader.finish(cx, "text")
}

pub fn genfromtxt(cx: &mut dyn Context, text: &str, options: GenfromtxtOptions) -> Result<Array> {
    let (mut reader, mut lines) = (Genfromtxt::new(options)?, text.split_inclusive('\n'));
    while reader.wants_more()
        && let Some(line) = lines.next()
    {
        reader.push(cx, line)?;
    }
    reader.finish(cx, "text")
}

fn split_by(delimiter: &str) -> LoadtxtOptions {
    LoadtxtOptions { delimiter: (!delimiter.is_empty()).then(|| delimiter.into()), ..Default::default() }
}

#[test]
fn loadtxt_names_the_place_and_the_likely_cause() {
    for (text, delimiter, place, cause) in [
        ("# run 4\n\ntime,x1\n1,2\n", ",", "line 3, column 1", "header: pass skiprows=3."),
        ("time;x\n1;2\n", ",", "line 1, column 1", "skiprows=1 and delimiter=';'"),
        ("Results of 2024\n1,2\n", ",", "line 1, column 1", "header: pass skiprows=1."),
        ("Results of 2024\n1 2\n", "", "line 1, column 1", "title, pass skiprows=1."),
        ("\"t\",\"x\"\n1,2\n", ",", "line 1, column 1", "header"),
        ("\u{feff}1,2\n", ",", "'\\u{feff}1' to float64 at line 1, column 1", "encoding='utf-8-sig'"),
        ("\u{feff}# note\n1 2\n", "", "line 1, column 1", "byte-order mark"),
        ("1\0,\x002\0", ",", "line 1, column 1", "UTF-16"),
        ("sep=;\n1;2\n", ";", "line 1, column 1", "skiprows=1 and delimiter=';'"),
        ("1.5;2.5\r\n", ",", "line 1, column 1", "semicolons: pass delimiter=';'."),
        ("1,5;2,5\n", ",", "line 1, column 2", "delimiter=';', and replace its decimal commas"),
        ("1;2,5\n", ";", "line 1, column 2", "decimal commas"),
        ("1,5 2,5\n", "", "line 1, column 1", "decimal commas"),
        ("1,5\n", "", "line 1, column 1", "pass delimiter=','. Otherwise replace its decimal commas"),
        ("1.5,2\n", "", "line 1, column 1", "split by commas: pass delimiter=','."),
        ("1.5, 2\n", "", "line 1, column 1", "split by commas"),
        ("1\t2\n", ",", "line 1, column 1", "delimiter='\\t'"),
        ("1 2\n", ",", "line 1, column 1", "split by spaces"),
        ("1  2\n", " ", "line 1, column 2", "leave out the delimiter"),
        ("1,2,\n", ",", "line 1, column 3", "usecols=range(2)"),
        ("1,2\n3,\n", ",", "line 2, column 2", "genfromtxt"),
        ("1,2\nNA,4\n", ",", "line 2, column 1", "missing"),
        ("1\nNA\n", "", "line 2, column 1", "missing"),
        ("1,2\n,\n", ",", "line 2, column 1", "blank rows"),
        ("1,2\n  \n", ",", "from 2 to 1 at line 2", "line of spaces"),
        ("1,2\n\x1a", ",", "line 2", "end-of-file"),
        ("1,2\n3\n", ",", "from 2 to 1 at line 2", "fewer fields than line 1"),
        ("2\n1 2 3\n", "", "from 1 to 3 at line 2", "skiprows=1"),
        ("1,2\n3,4\nEnd of report\n", ",", "line 3", "max_rows=2"),
        ("1,2\n3,4\nTotal,6\n", ",", "line 3, column 1", "max_rows=2"),
        ("% made by MATLAB\n1 2\n", "", "line 1, column 1", "comments='%'"),
        ("1,#N/A\n", ",", "line 1, column 2", "spreadsheet's error"),
        ("\"1\",\"2\"\n", ",", "line 1, column 1", "quotechar='\"'"),
        ("1 −2\n", "", "line 1, column 2", "minus sign"),
        ("1 (2)\n", "", "line 1, column 2", "negative number"),
        ("1 2-\n", "", "line 1, column 2", "negative number"),
        ("1 ２\n", "", "line 1, column 2", "not ASCII"),
        (",,\n1,2,3\n", ",", "line 1, column 1", "skiprows=1"),
        ("-,[m],%\n1,2,3\n", ",", "line 1, column 1", "header"),
        ("Alice,1,2\n", ",", "line 1, column 1", "usecols"),
        ("1.0D+03\n", "", "line 1, column 1", "Fortran"),
        ("1;1 234.5\n", ";", "line 1, column 2", "grouped"),
        ("2024-01-31,5\n", ",", "line 1, column 1", "date"),
        ("1,12%\n", ",", "line 1, column 2", "unit"),
        ("5.1,setosa\n", ",", "line 1, column 2", "usecols"),
        ("1 2\r3 4\r", "", "line 1", "universal newlines"),
    ] {
        let error = loadtxt(&mut Unlimited, text, split_by(delimiter)).unwrap_err();
        let message = error.message();
        assert!(
            error.kind() == ErrorKind::Value && message.contains(place) && message.contains(cause),
            "{text:?}: {error}"
        );
    }
}

#[test]
fn dtypes_and_columns_that_do_not_fit_are_explained() {
    let refusal = |text, options| loadtxt(&mut Unlimited, text, options).unwrap_err().to_string();
    let bytes = || LoadtxtOptions { dtype: DType::UInt8, ..Default::default() };
    assert!(
        refusal("1 300", bytes()).ends_with("'300' to uint8 at line 1, column 2. It does not fit: pass a wider dtype.")
    );
    assert!(refusal("1.0", bytes()).contains("read it as float"));
    let second = || LoadtxtOptions { usecols: Some(vec![1]), ..Default::default() };
    assert!(refusal("1;2", second()).contains("at line 1 with 1 columns. The file seems to be split by semicolons"));
    assert!(refusal("1", second()).contains("usecols counts from 0"));
}

#[test]
fn genfromtxt_lists_rows_of_the_wrong_width() {
    let options = || GenfromtxtOptions { delimiter: Separator::Text(",".into()), ..Default::default() };
    let error = genfromtxt(&mut Unlimited, &format!("\nMy data\n{}", "1,2,3\n".repeat(25)), options()).unwrap_err();
    assert!(error.message().contains("Line #3 (got 3 columns instead of 1)"), "{error}");
    assert!(error.message().ends_with("and 5 more\nIf line 2 is a title or a count, pass skip_header=2."), "{error}");
}

#[test]
fn a_dicts_keys_are_columns_of_the_file() {
    let filling_values = vec![(Columns::Key(2), Number::Int(7)), (Columns::Key(0), Number::Int(8))];
    let options = GenfromtxtOptions { usecols: vec![2, 0], filling_values, ..Default::default() };
    let array = genfromtxt(&mut Unlimited, "x x x", options).unwrap();
    assert_eq!(*array.to_scratch::<f64>(&mut Unlimited).unwrap(), [7.0, 8.0]);
}

#[test]
fn a_long_text_is_read_whole_and_can_be_stopped() {
    let text: String = (0..40_000).map(|row| format!("{} {}\n", 2 * row, 2 * row + 1)).collect();
    let array = loadtxt(&mut Unlimited, &text, Default::default()).unwrap();
    assert!(array.to_scratch::<f64>(&mut Unlimited).unwrap().iter().copied().eq((0..80_000).map(f64::from)));
    let cx = &mut Watcher { stops: true, ..Default::default() };
    assert_eq!(loadtxt(cx, &text, Default::default()).unwrap_err().kind(), ErrorKind::Stopped);
    assert_eq!(genfromtxt(cx, &text, Default::default()).unwrap_err().kind(), ErrorKind::Stopped);
}

#[test]
fn any_text_is_read_or_refused_with_its_line() {
    let pieces =
        [",", ";", "\"", "#", "\n", "\r", " ", "\t", "_", "é", "٤", "\u{feff}", "(", ")", "j", "+", "-", "e", "1e999"];
    let rng = &mut fastrand::Rng::with_seed(2);
    let mut read = 0;
    for _ in 0..10_000 {
        let delimiter = ["", ",", ";"][rng.usize(..3)];
        let original = "1 2 3\n4 5 6\n".replace(' ', if delimiter.is_empty() { " " } else { delimiter });
        let text = String::from_utf8_lossy(&mutate(rng, original.as_bytes(), &pieces)).into_owned();
        let dtype = DType::ALL[rng.usize(..DType::ALL.len())];
        let usecols = rng.bool().then(|| vec![[-4, -1, 0, 2, isize::MIN, isize::MAX][rng.usize(..6)]]);
        let lenient = GenfromtxtOptions {
            dtype,
            delimiter: if rng.bool() { Separator::Text(delimiter.into()) } else { Separator::Width(2) },
            usecols: usecols.clone().unwrap_or_default(),
            skip_footer: rng.usize(..3),
            loose: rng.bool(),
            ..Default::default()
        };
        let strict =
            LoadtxtOptions { dtype, usecols, quotechar: rng.bool().then(|| "\"".into()), ..split_by(delimiter) };
        for result in [loadtxt(&mut Unlimited, &text, strict), genfromtxt(&mut Unlimited, &text, lenient)] {
            match result {
                Ok(_) => read += 1,
                Err(error) => assert!(error.message().to_lowercase().contains("line "), "{text:?}: {error}"),
            }
        }
    }
    assert!(read > 2000);
}
