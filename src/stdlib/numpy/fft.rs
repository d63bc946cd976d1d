//! `numpy.fft`: the four transforms along one axis, of which `python/numpy/fft.py` makes the rest.

use hotloop_array::Transform;

use super::{OrRaise, bind, function, to_array, to_isize, wrap};
use crate::runtime::{Args, Native, Outcome, Value, Vm, throw};
use crate::stdlib::modules::LibraryModule;

pub static MODULE: LibraryModule = LibraryModule { functions: FUNCTIONS, ..LibraryModule::named("numpy.fft") };

static FUNCTIONS: &[Native] = &[
    function("_forward", |vm, args| along_axis(vm, args, Transform::Forward)),
    function("_backward", |vm, args| along_axis(vm, args, Transform::Backward)),
    function("_from_real", |vm, args| along_axis(vm, args, Transform::FromReal)),
    function("_to_real", |vm, args| along_axis(vm, args, Transform::ToReal)),
];

/// `scaled` names the `norm` under which this transform is divided by its length.
fn along_axis(vm: &mut Vm, args: Args, transform: Transform) -> Outcome<Value> {
    let ([a, n, axis, norm, scaled], []) = bind(vm, "fft", args, ["a", "n", "axis", "norm", "scaled"], [])?;
    let (a, n, axis) = (to_array(vm, a)?, to_isize(vm, n)?, to_isize(vm, axis)?);
    if n < 1 {
        throw!(vm, ValueError, "Invalid number of FFT data points ({n}) specified.");
    }
    let scale = match if norm.is_none() { Some("backward") } else { norm.text() } {
        Some("ortho") => 1.0 / (n as f64).sqrt(),
        name @ Some("backward" | "forward") => 1.0 / if name == scaled.text() { n as f64 } else { 1.0 },
        _ => {
            let name = norm.text().map_or_else(|| crate::model::repr(vm, norm), |name| Ok(name.into()))?;
            throw!(vm, ValueError, "Invalid norm value {name}; should be \"backward\",\"ortho\" or \"forward\".")
        }
    };
    let result = hotloop_array::fft(vm, &a, transform, n as usize, axis, scale).or_raise(vm)?;
    Ok(wrap(vm, result))
}
