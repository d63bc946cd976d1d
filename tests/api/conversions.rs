//! Values on their way into a script and out again.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;

use hotloop::{Engine, ErrorKind, FromScript, ToScript};

#[track_caller]
fn round_trip<T: ToScript + FromScript + PartialEq + Debug>(value: T, shown: &str) {
    let mut engine = Engine::new();
    engine.set("value", &value).unwrap();
    assert_eq!(engine.eval::<String>("repr(value)").unwrap(), shown);
    assert_eq!(engine.get::<T>("value").unwrap(), value);
}

#[track_caller]
fn refusal<T: FromScript + Debug>(code: &str) -> String {
    let error = Engine::new().eval::<T>(code).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conversion);
    error.to_string()
}

#[test]
fn scalars() {
    round_trip(i64::MIN, "-9223372036854775808");
    round_trip(u64::MAX, "18446744073709551615");
    round_trip(i128::MIN, "-170141183460469231731687303715884105728");
    round_trip(f64::NEG_INFINITY, "-inf");
    round_trip(0.5f32, "0.5");
    round_trip(true, "True");
    round_trip('é', "'é'");
    round_trip("naïve".to_owned(), "'naïve'");
    round_trip((), "None");
}

#[test]
fn collections() {
    round_trip(vec![Some(1), None], "[1, None]");
    round_trip(vec![vec![1.5], vec![]], "[[1.5], []]");
    round_trip((1, (false,), "a".to_owned()), "(1, (False,), 'a')");
    round_trip(BTreeMap::from([((1, 2), 'a'), ((0, 0), 'b')]), "{(0, 0): 'b', (1, 2): 'a'}");
    round_trip(HashMap::from([("k".to_owned(), vec![1u8])]), "{'k': [1]}");
}

#[test]
fn near_relatives_convert() {
    let mut engine = Engine::new();
    assert_eq!(engine.eval::<Vec<f64>>("(1, 2**70)").unwrap(), [1.0, 2f64.powi(70)]);
    assert_eq!(engine.eval::<Vec<u8>>("b'ab'").unwrap(), b"ab");
    assert_eq!(engine.eval::<Vec<i32>>("{2, 1}").unwrap(), [1, 2]);
    assert_eq!(engine.eval::<(i32, i32)>("[1, 2]").unwrap(), (1, 2));
}

#[test]
fn nothing_is_lost_silently() {
    assert_eq!(refusal::<i64>("2.0"), "expected an integer, found a float");
    assert_eq!(refusal::<i64>("2**63"), "the integer does not fit in i64");
    assert_eq!(refusal::<f64>("10**400"), "the integer does not fit in a float");
    assert_eq!(refusal::<bool>("1"), "expected a boolean, found an integer");
    assert_eq!(refusal::<char>("'ab'"), "expected one character, found a string");
    assert_eq!(refusal::<f64>("x = 1"), "expected a number, found no value");
    assert_eq!(refusal::<(i32, i32)>("1, 2, 3"), "expected 2 items, found 3");
    assert_eq!(refusal::<Vec<i32>>("'abc'"), "expected a list, found a string");
}
