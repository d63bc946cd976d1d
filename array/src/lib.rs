//! N-dimensional arrays with the layout and the results of NumPy, in plain Rust that knows no VM.
//!
//! | modules | job |
//! | --- | --- |
//! | `dtype`, `element`, `scalar`, `operand` | Types and their promotion, single values, and Python's weak numbers |
//! | `memory`, `pool`, `loan`, `array`, `shape`, `view`, `sharing` | The owner of the bytes, the strided view of them, and other views |
//! | `context`, `error` | What the embedder is asked and told |
//! | `walk`, `items` | The one strided iterator |
//! | [`ops`] | Each element-wise operation and cast, written once over a `Machine`, and its inner loops |
//! | `ufunc` | The table of those operations, the choice of a loop, calls and reductions |
//! | `copy`, `index`, `arrange`, `sort`, `product` | Moving, picking, ordering and multiplying whole arrays |
//! | [`linalg`], `fft`, `bridge` | Factorisations and Fourier transforms, which `hotloop-dense` computes |
//! | `sequence`, `statistics`, `formulas`, `signal` | Evenly spaced values, means and counts, `clip` and its kin, and convolution |
//! | `print`, [`random`], [`files`] | Text, seeded streams and file formats |
//!
//! # Invariants
//!
//! - Every item of an [`Array`] lies inside its [`Memory`]. Items are reached through raw pointers and never through
//!   references, so views may alias freely. An operation checks that its memory is not revoked before it starts.
//! - An operation acts as if its inputs had been copied first. New memory is zero, unless the kernel that asks for it
//!   writes every item.
//! - Memory that grows with the data is granted by the [`Context`] first, and long work polls it. Bad input, a refusal
//!   and a stop are each an [`Error`], never a panic.
//! - An element-wise result and its [`Conditions`] depend on the operands alone: not on strides, position or machine.
//! - Where NumPy gives a scalar, most operations here give an array with no axes, for the caller to unwrap.
//!
//! ```
//! use hotloop_array::{Array, Number, PrintOptions, Reduce, Ufunc, Unlimited};
//!
//! let cx = &mut Unlimited;
//! let a = Array::from_slice(cx, &[2, 2], &[1f32, 2.0, 3.0, 4.0])?;
//! let halves = Ufunc::Divide.apply(cx, &[(&a).into(), Number::Int(2).into()])?;
//! assert_eq!(halves.str(cx, &PrintOptions::default())?, "[[0.5 1. ]\n [1.5 2. ]]");
//! assert_eq!(Ufunc::Add.reduce(cx, &halves, &Reduce::default())?.get(&[])?.repr(), "np.float32(5.0)");
//! # Ok::<(), hotloop_array::Error>(())
//! ```

mod arrange;
mod array;
mod bridge;
mod context;
mod copy;
mod dtype;
mod element;
mod error;
mod fft;
pub mod files;
mod formulas;
mod index;
mod items;
pub mod linalg;
mod loan;
mod memory;
mod operand;
pub mod ops;
mod pool;
mod print;
mod product;
pub mod random;
mod scalar;
mod sequence;
mod shape;
mod sharing;
mod signal;
mod sort;
mod statistics;
mod ufunc;
mod view;
mod walk;

pub use arrange::{OutOfBounds, choose_where, concatenate};
pub use array::Array;
pub use context::{Account, Conditions, Context, Pace, Unlimited, Warning};
pub use dtype::{Casting, DType, Kind, Type, result_type};
pub use element::{Complex, Element, F16};
pub use error::{Error, ErrorKind, Result};
pub use fft::{Transform, fft};
pub use formulas::cross;
pub use index::{Index, Indexed, Slice};
pub use loan::Loan;
pub use memory::{Memory, Scratch};
pub use operand::Operand;
pub use pool::release_idle_memory;
pub use print::{FloatFormat, FloatMode, PrintOptions, Sign, Trim};
pub use product::{SMALL_PRODUCT, dot, einsum, matmul, matmul_into, norm, order as product_order, vdot};
pub use scalar::{Number, Scalar};
pub use sequence::{arange, eye, linspace};
pub use shape::{MAX_RANK, Order, PerAxis, broadcast_shapes, check_axes, check_axis};
pub use signal::{Interpolant, Overlap, Samples, convolve, correlate};
pub use sort::{Side, lexsort};
pub use statistics::Spread;
pub use ufunc::{Axes, Call, Loop, Reduce, Reduction, Ufunc};
