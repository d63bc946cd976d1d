//! What the `serde` feature adds.

use std::fmt::Debug;

use hotloop::{Engine, Error, Serde};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
enum Shape {
    #[default]
    Dot,
    Line(i32, i32),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Drawing {
    layer: Option<u8>,
    shapes: [Shape; 2],
}

fn set<T: Serialize>(engine: &mut Engine, value: T) -> Result<(), Error> {
    engine.set("value", Serde(value))
}

fn get<T: DeserializeOwned>(engine: &mut Engine) -> Result<T, Error> {
    engine.get("value").map(|Serde(value)| value)
}

fn default_of<T: Copy + Debug + Default + Eq + Send + Sync>() -> T {
    T::default()
}

#[test]
fn serde_types_pass_both_ways_as_plain_data() {
    let (mut engine, drawing) = (Engine::new(), Drawing { layer: None, shapes: [Shape::Dot, Shape::Line(1, 2)] });
    set(&mut engine, drawing).unwrap();
    assert!(
        engine.eval::<bool>("value['layer'] is None and list(value['shapes']) == ['Dot', {'Line': (1, 2)}]").unwrap()
    );
    assert_eq!(get::<Drawing>(&mut engine).unwrap(), drawing);
    assert_eq!(default_of::<Serde<Drawing>>().0, Drawing::default());
}
