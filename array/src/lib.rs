//! N-dimensional arrays with the layout and the results of NumPy.

pub mod files;
pub mod random;
