//! Passes any serde type to and from scripts.

mod read;
mod write;

use std::fmt::{self, Display};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{FromScript, ToScript};
use crate::runtime::{Exc, Outcome, Raised, Value, Vm};

/// Converts a value through its `Serialize` or `Deserialize` implementation.
///
/// A struct is a map. An enum's variant is its name, or a map from its name to its contents. An instance of a script's
/// class is read as the map of its attributes.
///
/// ```
/// use hotloop::{Engine, Serde};
///
/// #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
/// struct Point {
///     x: f64,
///     y: f64,
/// }
///
/// let mut engine = Engine::new();
/// engine.run("def mirror(p): return {'x': p['y'], 'y': p['x']}")?;
/// let Serde(mirrored): Serde<Point> = engine.call("mirror", (Serde(Point { x: 1.0, y: 2.0 }),))?;
/// assert_eq!(mirrored, Point { x: 2.0, y: 1.0 });
/// # Ok::<(), hotloop::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Serde<T>(pub T);

impl<T: Serialize> ToScript for Serde<T> {
    fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
        let vm = &mut *vm.no_collection();
        self.0.serialize(write::Writer(vm)).map_err(|refusal| refusal.raise(vm))
    }
}

impl<T: DeserializeOwned> FromScript for Serde<T> {
    fn from_script(vm: &mut Vm, value: Value) -> Outcome<Self> {
        let vm = &mut *vm.no_collection();
        T::deserialize(read::Reader::new(vm, value)).map(Self).map_err(|refusal| refusal.raise(vm))
    }
}

/// Why a conversion failed: by the VM's account, or by the Rust type's.
#[derive(Debug)]
pub enum Refusal {
    Raised(Raised),
    Message(String),
}

impl Refusal {
    fn raise(self, vm: &mut Vm) -> Raised {
        match self {
            Self::Raised(raised) => raised,
            Self::Message(message) => vm.throw(Exc::TypeError, message),
        }
    }
}

impl From<Raised> for Refusal {
    fn from(raised: Raised) -> Self {
        Self::Raised(raised)
    }
}

impl Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if let Self::Message(message) = self { message } else { "the value cannot be converted" })
    }
}

impl std::error::Error for Refusal {}

impl serde::ser::Error for Refusal {
    fn custom<T: Display>(message: T) -> Self {
        Self::Message(message.to_string())
    }
}

impl serde::de::Error for Refusal {
    fn custom<T: Display>(message: T) -> Self {
        Self::Message(message.to_string())
    }
}
