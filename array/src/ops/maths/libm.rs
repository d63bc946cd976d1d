//! The C library's functions of real numbers.

macro_rules! declare {
    ($($name:ident)*: $parameters:tt -> $result:ty) => {
        unsafe extern "C" { $(pub safe fn $name $parameters -> $result;)* }
    };
}

// Rust links in a `cbrt` of its own, which rounds differently, so this asks for glibc's by its other name.
unsafe extern "C" {
    #[cfg_attr(all(target_os = "linux", target_env = "gnu"), link_name = "cbrtf64")]
    pub safe fn cbrt(x: f64) -> f64;
}

declare!(exp exp2 expm1 log log2 log10 log1p: (x: f64) -> f64);
declare!(sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh: (x: f64) -> f64);
declare!(pow atan2 hypot fmod nextafter: (x: f64, y: f64) -> f64);
declare!(nextafterf: (x: f32, y: f32) -> f32);
declare!(ldexp: (x: f64, exponent: i32) -> f64);
declare!(ilogb: (x: f64) -> i32);

pub(crate) use declare;
