//! Replays the cases of `tools/array_files.py`.

use std::io::Cursor;

use hotloop_array::files::text::{Columns, GenfromtxtOptions, LoadtxtOptions, Separator};
use hotloop_array::files::{self, Loaded, npy, npz};
use hotloop_array::{DType, Unlimited};

use crate::text::{genfromtxt, loadtxt};
use crate::{Watcher, digest, number, replay, tool_folder};

fn bytes(word: &str) -> Vec<u8> {
    let mut pieces = word.split('%');
    let start = pieces.next().unwrap().bytes();
    let decoded =
        pieces.flat_map(|piece| [u8::from_str_radix(&piece[..2], 16).unwrap()].into_iter().chain(piece[2..].bytes()));
    start.chain(decoded).collect()
}

fn string(word: &str) -> String {
    String::from_utf8(bytes(word)).unwrap()
}

fn list<T>(word: &str, item: impl Fn(&str) -> T) -> Vec<T> {
    word.split_terminator('/').map(item).collect()
}

fn per_column<T>(word: &str, item: impl Fn(&str) -> T) -> Vec<(Columns, T)> {
    match word.contains('/') {
        true => (0..).map(Columns::Place).zip(list(word, item)).collect(),
        false => vec![(Columns::All, item(word))],
    }
}

/// Writing the array again must give NumPy's very bytes.
fn round_trip(file: &[u8], keywords: &[(&str, &str)]) -> String {
    let array = npy::read(&mut Unlimited, &mut &*file).unwrap();
    let version =
        [npy::Version::One, npy::Version::Two, npy::Version::Three][keywords[0].1.parse::<usize>().unwrap() - 1];
    let byte_order = if keywords[1].1 == "True" { npy::ByteOrder::Big } else { npy::ByteOrder::Little };
    let mut written = Vec::new();
    npy::write(&mut Unlimited, &mut written, &array, npy::Format { version, byte_order }).unwrap();
    if written == file { digest(&array) } else { format!("written as {:.300}", written.escape_ascii().to_string()) }
}

fn unpack(file: &[u8]) -> String {
    let Ok(Loaded::Archive(mut archive)) = files::load(&mut Unlimited, Cursor::new(file)) else { panic!("no archive") };
    let names = archive.names().to_vec();
    let arrays: Vec<_> = names.iter().map(|name| archive.get(&mut Unlimited, name).unwrap().unwrap()).collect();
    let labels: Vec<_> = names.iter().zip(&arrays).map(|(name, array)| format!("{name}={}", digest(array))).collect();
    if let Some(folder) = tool_folder() {
        let named: Vec<_> = labels.iter().map(String::as_str).zip(&arrays).collect();
        for compressed in [false, true] {
            let output = std::fs::File::create(folder.join(format!("{}-{compressed}.npz", crc32fast::hash(file))));
            npz::write(&mut Unlimited, output.unwrap(), &named, compressed).unwrap();
        }
    }
    labels.join(" ")
}

fn read_text(function: &str, text: &str, keywords: &[(&str, &str)]) -> String {
    let (mut strict, mut lenient) = (LoadtxtOptions::default(), GenfromtxtOptions::default());
    for &(key, word) in keywords {
        let count = || word.parse::<usize>().unwrap();
        match key {
            "dtype" => [strict.dtype, lenient.dtype] = [DType::from_name(word).unwrap(); 2],
            "comments" if word == "None" => (strict.comments, lenient.comments) = (Vec::new(), None),
            "comments" => (strict.comments, lenient.comments) = (list(word, string), Some(string(word))),
            "delimiter" if word.contains('/') => {
                lenient.delimiter = Separator::Widths(list(word, |width| width.parse().unwrap()))
            }
            "delimiter" if word.parse::<usize>().is_ok() => lenient.delimiter = Separator::Width(count()),
            "delimiter" => (strict.delimiter, lenient.delimiter) = (Some(string(word)), Separator::Text(string(word))),
            "usecols" => {
                lenient.usecols = list(word, |column| column.parse().unwrap());
                strict.usecols = Some(lenient.usecols.clone());
            }
            "max_rows" => [strict.max_rows, lenient.max_rows] = [Some(count()); 2],
            "ndmin" => [strict.ndmin, lenient.ndmin] = [count(); 2],
            "skiprows" => strict.skiprows = count(),
            "quotechar" => strict.quotechar = Some(string(word)),
            "skip_header" => lenient.skip_header = count(),
            "skip_footer" => lenient.skip_footer = count(),
            "autostrip" => lenient.autostrip = word == "True",
            "loose" => lenient.loose = word == "True",
            "invalid_raise" => lenient.invalid_raise = word == "True",
            "missing_values" => lenient.missing_values = per_column(word, string),
            "filling_values" => lenient.filling_values = per_column(word, number),
            _ => panic!("unknown keyword {key}"),
        }
    }
    let cx = &mut Watcher::default();
    match if function == "loadtxt" { loadtxt(cx, text, strict) } else { genfromtxt(cx, text, lenient) } {
        Ok(array) => digest(&array) + if cx.warnings.is_empty() { "" } else { " warned" },
        Err(_) => "refused".into(),
    }
}

#[test]
fn files_are_numpys() {
    replay("files.txt", |case| {
        let [function, contents, keywords @ ..] = &case.split(' ').collect::<Vec<_>>()[..] else { panic!("bad case") };
        let keywords: Vec<_> = keywords.iter().map(|keyword| keyword.split_once('=').unwrap()).collect();
        match *function {
            "npy" => round_trip(&bytes(contents), &keywords),
            "npz" => unpack(&bytes(contents)),
            _ => read_text(function, &string(contents), &keywords),
        }
    });
}
