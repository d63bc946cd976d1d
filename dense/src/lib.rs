//! Matrix products, factorisations and Fourier transforms, on `faer` and `rustfft`.
//!
//! Those crates are generic and slow to compile. Nothing here is, so they are instantiated once and not on every edit.
