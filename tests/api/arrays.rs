//! Arrays that are lent to scripts, and read from them.

use hotloop::{Engine, ErrorKind, LentArray, ScriptArray};

use crate::engines;

#[test]
fn a_script_works_on_lent_memory_in_place() {
    for mut engine in engines(|builder| builder) {
        engine.run("def add(a, b):\n    for i in range(len(b)): a[i, 1] += b[i]").unwrap();
        let (mut table, steps) = (vec![1.0f32; 6000], vec![2u8; 3000]);
        for _ in 0..3 {
            let arguments = (LentArray::writable(&mut table).with_shape(&[3000, 2]), LentArray::new(&steps));
            engine.call::<()>("add", arguments).unwrap();
        }
        assert_eq!(table, [1.0, 7.0].repeat(3000));
    }
}

#[test]
fn a_kept_view_raises_once_the_call_has_ended() {
    let text = "
def total(a):
    s = 0.0
    for i in range(len(a)): s += a[i]
    return s
def each(a):
    for x in a: yield x
def keep(a, fails):
    global kept, items
    kept, items = a[1:], each(a)
    for _ in range(2000): next(items)
    return total(kept) + 1 // (1 - fails)";
    for mut engine in engines(|builder| builder) {
        engine.run(text).unwrap();
        for fails in [0, 1] {
            let result = engine.call::<f64>("keep", (LentArray::writable(&mut vec![1.0; 5000]), fails));
            assert_eq!(result.ok(), (fails == 0).then_some(5000.0));
            for later in
                ["total(kept)", "kept[0]", "kept[0] = 1", "kept + 1", "str(kept)", "next(items)", "kept.tolist()"]
            {
                let error = engine.run(later).unwrap_err().to_string();
                assert!(error.contains("ValueError") && error.contains("lent"), "{later}: {error}");
            }
        }
    }
}

#[test]
fn a_shared_slice_cannot_be_written() {
    for mut engine in engines(|builder| builder) {
        engine.run("def store(a): a[0] = 1\ndef unlock(a): a.flags.writeable = True").unwrap();
        for function in ["store", "unlock"] {
            let error = engine.call::<()>(function, (LentArray::new(&[0]),)).unwrap_err();
            assert!(error.to_string().contains("ValueError"), "{error}");
        }
    }
}

#[test]
fn lending_needs_a_call_and_a_shape_that_fits() {
    static ITEMS: [f64; 3] = [1.0; 3];
    let mut engine = Engine::new();
    assert_eq!(engine.set("a", LentArray::new(&ITEMS)).unwrap_err().kind(), ErrorKind::Conversion);
    for shape in [&[2, 2][..], &[usize::MAX, 3], &[]] {
        let error = engine.call::<()>("len", (LentArray::new(&ITEMS).with_shape(shape),)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Conversion);
    }
    assert_eq!(engine.call::<usize>("len", (vec![Some(LentArray::new(&ITEMS))],)).unwrap(), 1);
}

#[test]
fn a_scripts_array_is_read_in_place_and_can_be_given_back() {
    let mut engine = Engine::new();
    let array: ScriptArray<i64> = engine.eval("import numpy as np; a = np.array([[1, 2], [3, 4]]); a").unwrap();
    engine.set("b", &array).unwrap();
    engine.run("a[0, 0] = 7; b[1, 1] = 9; del a, b").unwrap();
    assert_eq!((array.shape(), array.items(&engine)), (&[2, 2][..], &[7, 2, 3, 9][..]));
    assert_eq!(Engine::new().set("b", &array).unwrap_err().kind(), ErrorKind::Conversion);

    let turned: ScriptArray<[f64; 2]> = engine.eval("np.array([[1j, 2], [3, 4]]).T").unwrap();
    assert_eq!(turned.items(&engine), [[0.0, 1.0], [3.0, 0.0], [2.0, 0.0], [4.0, 0.0]]);
    let error = engine.eval::<ScriptArray<f32>>("np.array([1.0])").unwrap_err();
    assert!(error.message().contains("expected an array of float32, found one of float64"), "{error}");
}

#[test]
fn a_result_that_views_lent_memory_outlives_the_loan() {
    let mut engine = Engine::new();
    engine.run("def tail(a): return a[1:]").unwrap();
    let tail: ScriptArray<u16> = engine.call("tail", (LentArray::new(&Vec::from([1u16, 2, 3])),)).unwrap();
    assert_eq!(tail.items(&engine), [2, 3]);
}

#[test]
fn numpy_values_convert_as_pythons_do() {
    let mut engine = Engine::new();
    engine.run("import numpy as np").unwrap();
    let numbers = engine
        .eval::<(f64, f32, u8, u64, bool)>("np.float32(0.5), np.int8(3), np.int64(7), np.uint64(2**63), np.True_");
    assert_eq!(numbers.unwrap(), (0.5, 3.0, 7, 1 << 63, true));
    assert_eq!(engine.eval::<Vec<Vec<f64>>>("np.array([[1, 2], [3, 4]])").unwrap(), [[1.0, 2.0], [3.0, 4.0]]);
    assert_eq!(engine.eval::<i64>("np.float64(1)").unwrap_err().kind(), ErrorKind::Conversion);
    assert_eq!(engine.call::<String>("str", (&[1.0, 2.0][..],)).unwrap(), "[1.0, 2.0]");
}
