//! N-dimensional arrays with the layout and the results of NumPy.

mod array;
mod context;
mod dtype;
mod element;
mod error;
pub mod files;
mod items;
mod memory;
pub mod random;
mod scalar;
mod shape;
mod walk;

pub use array::Array;
pub use context::{Account, Conditions, Context, Pace, Unlimited, Warning};
pub use dtype::{Casting, DType, Kind, Type, result_type};
pub use element::{Complex, Element, F16};
pub use error::{Error, ErrorKind, Result};
pub use memory::{Memory, Scratch};
pub use scalar::{Number, Scalar};
pub use shape::{MAX_RANK, Order, PerAxis, broadcast_shapes, check_axes, check_axis};
