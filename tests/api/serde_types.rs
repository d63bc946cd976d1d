//! Serde types on their way into a script and out again.

use std::collections::BTreeMap;

use hotloop::{Dialect, Engine, ErrorKind, Serde};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Dot,
    Circle(f64),
    Line(i32, i32),
    Frame { sides: u8 },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Drawing {
    title: Option<String>,
    shapes: Vec<Shape>,
    layers: BTreeMap<u32, bool>,
}

fn drawing() -> Drawing {
    let shapes = vec![Shape::Dot, Shape::Circle(f64::INFINITY), Shape::Line(1, 2), Shape::Frame { sides: 4 }];
    Drawing { title: None, shapes, layers: BTreeMap::from([(1, true)]) }
}

#[test]
fn structs_and_enums_are_plain_data() {
    let mut engine = Engine::new();
    engine.set("drawing", Serde(drawing())).unwrap();
    assert_eq!(
        engine.echo("drawing").unwrap().unwrap(),
        "{'title': None, 'shapes': ['Dot', {'Circle': inf}, {'Line': (1, 2)}, {'Frame': {'sides': 4}}], 'layers': {1: True}}"
    );
    assert_eq!(engine.get::<Serde<Drawing>>("drawing").unwrap().0, drawing());
}

#[test]
fn they_survive_a_dialect_with_only_floats_and_tables() {
    let mut engine = Engine::builder().dialect(Dialect::from_name("whisker").unwrap()).build();
    engine.set("drawing", Serde(drawing())).unwrap();
    assert_eq!(engine.get::<Serde<Drawing>>("drawing").unwrap().0, drawing());
}

#[test]
fn an_instance_is_read_by_its_attributes() {
    let code = "class D:\n    def __init__(self):\n        self.shapes, self.layers, self.extra = [], {}, print\nD()";
    assert_eq!(Engine::new().eval::<Serde<Drawing>>(code).unwrap().0.shapes, []);
}

#[test]
fn misfits_are_errors() {
    #[derive(Debug, Deserialize)]
    struct Tree(#[expect(dead_code)] Vec<Tree>);

    let mut engine = Engine::new();
    let error = engine.eval::<Serde<Drawing>>("{'shapes': []}").unwrap_err();
    assert_eq!((error.kind(), error.message()), (ErrorKind::Conversion, "missing field `layers`"));
    assert!(engine.eval::<Serde<(i32, i32)>>("1, 2, 3").is_err());
    let error = engine.eval::<Serde<Tree>>("x = []; x.append(x); x").unwrap_err();
    assert_eq!(error.message(), "the value is nested more than 128 deep");
}
