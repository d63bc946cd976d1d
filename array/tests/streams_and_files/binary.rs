//! `.npy` and `.npz` files that are large, odd, damaged or lying.

use std::io::{self, Cursor};

use hotloop_array::files::{self, Loaded, npy, npz};
use hotloop_array::{Array, Context, DType, Error, ErrorKind, Number, Result, Unlimited};

use crate::{Watcher, array_of, digest, mutate};

fn counting(shape: &[usize]) -> Array {
    array_of(DType::Int32, shape, (0..).map(Number::Int))
}

fn saved(array: &Array) -> Vec<u8> {
    let mut file = Vec::new();
    npy::write(&mut Unlimited, &mut file, array, npy::Format::default()).unwrap();
    file
}

fn archived(array: &Array, compressed: bool) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    npz::write(&mut Unlimited, &mut file, &[("a", array)], compressed).unwrap();
    file.into_inner()
}

/// A header, and 16 bytes of items.
fn with_header(header: &[u8]) -> Vec<u8> {
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header, &[0; 16]].concat()
}

fn described(dtype: &str, shape: &str) -> Vec<u8> {
    with_header(format!("{{'descr': {dtype}, 'fortran_order': False, 'shape': {shape}}}").as_bytes())
}

/// The file's array, or the one called `a` in it.
fn load(cx: &mut dyn Context, file: &[u8]) -> Result<Array> {
    match files::load(cx, Cursor::new(file))? {
        Loaded::Array(array) => Ok(array),
        Loaded::Archive(mut archive) => {
            archive.get(cx, "a")?.ok_or_else(|| Error::new(ErrorKind::Index, "no such key"))
        }
    }
}

#[test]
fn large_arrays_and_views_come_back() {
    let whole = counting(&[700, 301]);
    let view =
        |offset, shape: &[usize], strides: &[isize]| whole.as_strided(offset, DType::Int32, shape, strides).unwrap();
    let views = [view(0, &[301, 700], &[4, 1204]), view(4, &[700, 299], &[1204, 4]), view(1200, &[3, 301], &[0, -4])];
    for array in views.iter().chain([&whole]) {
        for file in [saved(array), archived(array, false), archived(array, true)] {
            let loaded = load(&mut Unlimited, &file).unwrap();
            assert_eq!((digest(&loaded), loaded.is_f_contiguous()), (digest(array), array.is_f_contiguous()));
        }
    }
    assert!(archived(&whole, true).len() < archived(&whole, false).len() * 4 / 5);
}

#[test]
fn arrays_can_follow_each_other_in_one_file() {
    let file = [saved(&counting(&[3])), saved(&counting(&[2, 2]))].concat();
    let mut input = Cursor::new(file);
    for shape in [&[3][..], &[2, 2]] {
        assert!(matches!(files::load(&mut Unlimited, &mut input), Ok(Loaded::Array(array)) if array.shape() == shape));
    }
    assert_eq!(files::load(&mut Unlimited, &mut input).err().unwrap().kind(), ErrorKind::Eof);
}

#[test]
fn headers_of_other_writers_are_read() {
    for header in [
        r#"{"shape":(2,1),"fortran_order":True,"descr":"<f8"}"#,
        "{'descr': u'float64', 'fortran_order': False, 'shape': (2L, 1L), }\n",
        "{ 'descr' : '=d',\n 'fortran_order' : False , 'shape' : ( 2 , 1 , ) }",
    ] {
        let array = load(&mut Unlimited, &with_header(header.as_bytes())).unwrap();
        assert_eq!((array.dtype(), array.shape()), (DType::Float64, &[2, 1][..]));
    }
}

#[test]
fn a_refusal_names_the_cause_and_takes_little_memory() {
    use ErrorKind::{Unsupported, Value};
    let mut flipped = archived(&counting(&[50]), false);
    flipped[200] ^= 1;
    for (file, kind, cause) in [
        (described("'<f8'", "(3,)"), Value, "promises 24 bytes, for float64 of shape (3,), but only 16 follow"),
        (described("'<f8'", "(1000000, 1000000)"), Value, "promises 8000000000000 bytes"),
        (described("'<f8'", "(4294967296, 4294967296)"), Value, "no array can have the shape"),
        (described("'<f8'", "(99999999999999999999999,)"), Value, "expected a length"),
        (described("'<f8'", "(-1,)"), Value, "expected a length from 0 to 2**63 at byte 51"),
        (described("'<f8'", "(2)"), Value, "expected ','"),
        (described("'|O'", "(1,)"), Value, "Object arrays cannot be loaded"),
        (described("'<U3'", "(1,)"), Unsupported, "holds strings"),
        (described("[('x', '<f8')]", "(1,)"), Unsupported, "holds records"),
        (described("'<f7'", "(1,)"), Value, "'<f7' is not a dtype"),
        (described("open('x')", "(1,)"), Value, "expected a string"),
        (with_header(b"{'descr': '<f8', 'shape': ()}"), Value, "lacks the key 'fortran_order'"),
        (b"\x93NUMPY\x02\x00\xff\xff\xff\xff".into(), Value, "claims to be 4294967295 bytes"),
        (b"\x93NUMPY\x04\x00\0\0".into(), Value, "version 4.0"),
        (b"\x80\x04\x95 pickle".into(), Value, "pickled"),
        (b"1.0 2.0\n".into(), Value, "loadtxt"),
        (flipped, Value, "cannot read 'a': the .npz file is damaged"),
    ] {
        let cx = &mut Watcher::default();
        let error = load(cx, &file).unwrap_err();
        assert!(error.kind() == kind && error.message().contains(cause), "{error:?} is not about {cause}");
        assert!(cx.granted < 1 << 20);
    }
}

#[test]
fn every_truncation_is_refused() {
    let array = counting(&[2, 3]);
    for file in [saved(&array), archived(&array, false), archived(&array, true)] {
        for len in 4..file.len() {
            let error = load(&mut Unlimited, &file[..len]).unwrap_err();
            assert!(error.kind() == ErrorKind::Value && error.message().contains("cut short"), "{len}: {error:?}");
        }
    }
}

#[test]
fn damage_never_panics_or_takes_much_memory_or_changes_an_archives_array() {
    let pieces =
        ["(", ")", ",", "'", "\"", "{", "}", ":", "-", "0", "99999999999", "L", "é", "True", "'shape':(),", "c16"];
    let (rng, array) = (&mut fastrand::Rng::with_seed(1), counting(&[2, 3]));
    let (plain, archives) = (saved(&array), [archived(&array, false), archived(&array, true)]);
    let mut headers_read = 0;
    for _ in 0..5000 {
        let cx = &mut Watcher::default();
        let header = mutate(rng, b"{'descr': '<i2', 'fortran_order': False, 'shape': (2, 3), }", &pieces);
        headers_read += usize::from(load(cx, &with_header(&header)).is_ok());
        drop(load(cx, &mutate(rng, &plain, &pieces)));
        for archive in &archives {
            if let Ok(loaded) = load(cx, &mutate(rng, archive, &pieces)) {
                assert_eq!(digest(&loaded), digest(&array));
            }
        }
        assert!(cx.granted < 1 << 20);
    }
    assert!((50..2500).contains(&headers_read));
}

#[test]
fn stops_and_failures_of_the_output_come_through() {
    let (array, cx) = (counting(&[200_000]), &mut Watcher { stops: true, ..Default::default() });
    assert_eq!(load(cx, &saved(&array)).unwrap_err().kind(), ErrorKind::Stopped);
    assert_eq!(load(cx, &archived(&array, false)).unwrap_err().kind(), ErrorKind::Stopped);
    assert_eq!(npy::write(cx, &mut io::sink(), &array, Default::default()).unwrap_err().kind(), ErrorKind::Stopped);
    let mut full = [0; 1000];
    let error = npy::write(&mut Unlimited, &mut &mut full[..], &array, Default::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Os);
    let small = counting(&[3]);
    for compressed in [false, true] {
        for room in 0..archived(&small, compressed).len() {
            let error =
                npz::write(&mut Unlimited, Cursor::new(&mut full[..room]), &[("a", &small)], compressed).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Os);
        }
    }
}
