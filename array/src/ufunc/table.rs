//! The one table of element-wise operations.
//!
//! An entry gives a ufunc's name, its arity, how it reduces, and its loops in the order in which they are tried. A row
//! of loops reads `kernel dtypes (inputs) -> (outputs) = body, extra arguments`, where `T` is each dtype in turn and
//! `R` is its real part. The kernel is `narrow`, `wide` if it is worth a vector loop, `summed` if it also sums, or
//! `staged` if it makes one call of a routine that has a block form.

use std::marker::PhantomData;

use super::{Loop, Reduction};
use crate::ops::kernel::{Absent, Body, Item};
use crate::ops::{Machine, Parts, Reg, Routine::*, Unary, complex, float, int, order};
use crate::{Complex, F16};

/// Is shown each loop of a ufunc: its body, and a function that makes the precompiled form.
pub(super) trait Visitor {
    fn visit<B: Body>(&mut self, describe: fn() -> Loop);
}

macro_rules! each_dtype {
    (bool, $($row:tt)*) => { each_dtype!([bool], $($row)*) };
    (ints, $($row:tt)*) => { each_dtype!([i8, u8, i16, u16, i32, u32, i64, u64], $($row)*) };
    (exacts, $($row:tt)*) => { each_dtype!([bool, i8, u8, i16, u16, i32, u32, i64, u64], $($row)*) };
    (complex128, $($row:tt)*) => { each_dtype!([Complex<f64>], $($row)*) };
    (half, $($row:tt)*) => { each_dtype!([F16], $($row)*) };
    (floats, $($row:tt)*) => { each_dtype!([F16, f32, f64], $($row)*) };
    (reals, $($row:tt)*) => { each_dtype!([bool, i8, u8, i16, u16, i32, u32, i64, u64, F16, f32, f64], $($row)*) };
    (complexes, $($row:tt)*) => { each_dtype!([Complex<f32>, Complex<f64>], $($row)*) };
    ([$($type:ty),*], $visitor:ident, $kernel:ident) => {
        $($visitor.visit::<Row<$type>>(Loop::$kernel::<Row<$type>>);)*
    };
}

macro_rules! item {
    () => {
        Absent
    };
    (R) => {
        T::Lane
    };
    ($type:ident) => {
        $type
    };
}

/// An operand, with its type in registers.
macro_rules! operand {
    ($machine:ident, $parts:ident, complexes, T) => {
        Complex::<Reg<M, T::Lane>>::from_parts($machine, $parts)
    };
    ($machine:ident, $parts:ident, complex128, T) => {
        Complex::<Reg<M, T::Lane>>::from_parts($machine, $parts)
    };
    ($machine:ident, $parts:ident, $dtypes:tt, $type:ident) => {
        Reg::<M, <$type as Item>::Lane>::from_parts($machine, $parts)
    };
}

macro_rules! ufuncs {
    ($($ufunc:ident $name:literal $inputs:literal -> $outputs:literal $(reduces $reduction:expr)? => {
        $($kernel:ident $dtypes:tt ($a:ident $(, $b:ident)?) -> ($x:ident $(, $y:ident)?)
            = $body:path $(, $extra:expr)?;)*
    })*) => {
        /// An element-wise operation.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Ufunc { $($ufunc,)* }

        impl Ufunc {
            pub const ALL: &[Ufunc] = &[$(Ufunc::$ufunc,)*];

            pub const fn name(self) -> &'static str { match self { $(Ufunc::$ufunc => $name,)* } }

            /// `nin`
            pub const fn inputs(self) -> usize { match self { $(Ufunc::$ufunc => $inputs,)* } }

            /// `nout`
            pub const fn outputs(self) -> usize { match self { $(Ufunc::$ufunc => $outputs,)* } }

            pub const fn reduction(self) -> Reduction {
                use Reduction::*;
                match self { $(Ufunc::$ufunc => [$($reduction,)? InOrder][0],)* }
            }

            pub(super) fn visit_loops(self, visitor: &mut impl Visitor) {
                match self {$(Ufunc::$ufunc => {$({
                    struct Row<T>(PhantomData<T>);

                    impl<T: Item> Body for Row<T> {
                        type A = item!($a);
                        type B = item!($($b)?);
                        type X = item!($x);
                        type Y = item!($($y)?);

                        #[inline(always)]
                        fn run<M: Machine>(machine: M, a: [M::Value; 2], _b: [M::Value; 2]) -> [M::Value; 2] {
                            let a = operand!(machine, a, $dtypes, $a);
                            $body(a $(, operand!(machine, _b, $dtypes, $b))? $(, $extra)?).parts()
                        }
                    }

                    each_dtype!($dtypes, visitor, $kernel);
                })*})*}
            }
        }
    };
}

ufuncs! {
    Add "add" 2 -> 1 reduces Identity(0.0) => {
        wide bool (T, T) -> (T) = int::or;
        summed ints (T, T) -> (T) = int::add;
        summed floats (T, T) -> (T) = float::add;
        summed complexes (T, T) -> (T) = complex::add;
    }
    Subtract "subtract" 2 -> 1 => {
        wide ints (T, T) -> (T) = int::subtract;
        wide floats (T, T) -> (T) = float::subtract;
        wide complexes (T, T) -> (T) = complex::subtract;
    }
    Multiply "multiply" 2 -> 1 reduces Identity(1.0) => {
        wide bool (T, T) -> (T) = int::and;
        wide ints (T, T) -> (T) = int::multiply;
        wide floats (T, T) -> (T) = float::multiply;
        wide complexes (T, T) -> (T) = complex::multiply;
    }
    Divide "divide" 2 -> 1 => {
        wide floats (T, T) -> (T) = float::divide;
        narrow complexes (T, T) -> (T) = complex::divide;
    }
    FloorDivide "floor_divide" 2 -> 1 => {
        narrow ints (T, T) -> (T) = int::floor_divide;
        narrow floats (T, T) -> (T) = float::floor_divide;
    }
    Remainder "remainder" 2 -> 1 => {
        narrow ints (T, T) -> (T) = int::remainder;
        narrow floats (T, T) -> (T) = float::remainder;
    }
    Fmod "fmod" 2 -> 1 => {
        narrow ints (T, T) -> (T) = int::fmod;
        narrow floats (T, T) -> (T) = float::smooth2, Fmod;
    }
    Divmod "divmod" 2 -> 2 => {
        narrow ints (T, T) -> (T, T) = int::divmod;
        narrow floats (T, T) -> (T, T) = float::divmod;
    }
    Power "power" 2 -> 1 => {
        narrow ints (T, T) -> (T) = int::power;
        staged floats (T, T) -> (T) = float::power;
        narrow complexes (T, T) -> (T) = complex::power;
    }
    FloatPower "float_power" 2 -> 1 => {
        staged [f64] (T, T) -> (T) = float::power;
        narrow complex128 (T, T) -> (T) = complex::power;
    }
    Negative "negative" 1 -> 1 => {
        wide ints (T) -> (T) = int::negative;
        wide floats (T) -> (T) = float::negative;
        narrow complexes (T) -> (T) = complex::negative;
    }
    Positive "positive" 1 -> 1 => {
        narrow ints (T) -> (T) = order::same;
        narrow floats (T) -> (T) = order::same;
        narrow complexes (T) -> (T) = complex::same;
    }
    Absolute "absolute" 1 -> 1 => {
        narrow bool (T) -> (T) = order::same;
        wide ints (T) -> (T) = int::absolute;
        wide floats (T) -> (T) = Reg::abs;
        staged complexes (T) -> (R) = complex::absolute;
    }
    Fabs "fabs" 1 -> 1 => { wide floats (T) -> (T) = Reg::abs; }
    Sign "sign" 1 -> 1 => {
        narrow ints (T) -> (T) = int::sign;
        wide floats (T) -> (T) = float::sign;
        narrow complexes (T) -> (T) = complex::sign;
    }
    Conjugate "conjugate" 1 -> 1 => {
        narrow ints (T) -> (T) = order::same;
        narrow floats (T) -> (T) = order::same;
        narrow complexes (T) -> (T) = complex::conjugate;
    }
    Square "square" 1 -> 1 => {
        wide ints (T) -> (T) = int::square;
        wide floats (T) -> (T) = float::square;
        narrow complexes (T) -> (T) = complex::square;
    }
    Reciprocal "reciprocal" 1 -> 1 => {
        narrow ints (T) -> (T) = int::reciprocal;
        wide floats (T) -> (T) = float::reciprocal;
        narrow complexes (T) -> (T) = complex::reciprocal;
    }
    Sqrt "sqrt" 1 -> 1 => {
        wide floats (T) -> (T) = float::sqrt;
        narrow complexes (T) -> (T) = complex::smooth, CSqrt;
    }
    Cbrt "cbrt" 1 -> 1 => { narrow floats (T) -> (T) = float::smooth, Cbrt; }
    Exp "exp" 1 -> 1 => {
        staged floats (T) -> (T) = float::exponential, Exp;
        narrow complexes (T) -> (T) = complex::smooth, CExp;
    }
    Exp2 "exp2" 1 -> 1 => {
        staged floats (T) -> (T) = float::exponential, Exp2;
        narrow complexes (T) -> (T) = complex::smooth, CExp2;
    }
    Expm1 "expm1" 1 -> 1 => {
        staged floats (T) -> (T) = float::smooth, Expm1;
        narrow complexes (T) -> (T) = complex::smooth, CExpm1;
    }
    Log "log" 1 -> 1 => {
        staged floats (T) -> (T) = float::with_poles, Log;
        narrow complexes (T) -> (T) = complex::with_poles, CLog;
    }
    Log2 "log2" 1 -> 1 => {
        staged floats (T) -> (T) = float::with_poles, Log2;
        narrow complexes (T) -> (T) = complex::with_poles, CLog2;
    }
    Log10 "log10" 1 -> 1 => {
        narrow half (T) -> (T) = float::with_poles, Log10;
        staged [f32] (T) -> (T) = float::with_poles, Log10;
        narrow [f64] (T) -> (T) = float::with_poles, Log10;
        narrow complexes (T) -> (T) = complex::with_poles, CLog10;
    }
    Log1p "log1p" 1 -> 1 => {
        staged floats (T) -> (T) = float::with_poles, Log1p;
        narrow complexes (T) -> (T) = complex::with_poles, CLog1p;
    }
    Sin "sin" 1 -> 1 => {
        staged floats (T) -> (T) = float::smooth, Sin;
        narrow complexes (T) -> (T) = complex::smooth, CSin;
    }
    Cos "cos" 1 -> 1 => {
        staged floats (T) -> (T) = float::smooth, Cos;
        narrow complexes (T) -> (T) = complex::smooth, CCos;
    }
    Tan "tan" 1 -> 1 => {
        staged floats (T) -> (T) = float::smooth, Tan;
        narrow complexes (T) -> (T) = complex::smooth, CTan;
    }
    Arcsin "arcsin" 1 -> 1 => {
        staged floats (T) -> (T) = float::smooth, Asin;
        narrow complexes (T) -> (T) = complex::smooth, CAsin;
    }
    Arccos "arccos" 1 -> 1 => {
        staged floats (T) -> (T) = float::smooth, Acos;
        narrow complexes (T) -> (T) = complex::smooth, CAcos;
    }
    Arctan "arctan" 1 -> 1 => {
        staged floats (T) -> (T) = float::smooth, Atan;
        narrow complexes (T) -> (T) = complex::with_poles, CAtan;
    }
    Sinh "sinh" 1 -> 1 => {
        narrow floats (T) -> (T) = float::smooth, Sinh;
        narrow complexes (T) -> (T) = complex::smooth, CSinh;
    }
    Cosh "cosh" 1 -> 1 => {
        staged floats (T) -> (T) = float::smooth, Cosh;
        narrow complexes (T) -> (T) = complex::smooth, CCosh;
    }
    Tanh "tanh" 1 -> 1 => {
        narrow half (T) -> (T) = float::smooth, Tanh;
        staged [f32] (T) -> (T) = float::smooth, Tanh;
        narrow [f64] (T) -> (T) = float::smooth, Tanh;
        narrow complexes (T) -> (T) = complex::smooth, CTanh;
    }
    Arcsinh "arcsinh" 1 -> 1 => {
        narrow floats (T) -> (T) = float::smooth, Asinh;
        narrow complexes (T) -> (T) = complex::smooth, CAsinh;
    }
    Arccosh "arccosh" 1 -> 1 => {
        narrow floats (T) -> (T) = float::smooth, Acosh;
        narrow complexes (T) -> (T) = complex::smooth, CAcosh;
    }
    Arctanh "arctanh" 1 -> 1 => {
        narrow floats (T) -> (T) = float::with_poles, Atanh;
        narrow complexes (T) -> (T) = complex::with_poles, CAtanh;
    }
    LogAddExp "logaddexp" 2 -> 1 reduces Identity(f64::NEG_INFINITY) => {
        narrow floats (T, T) -> (T) = float::log_add, LogAddExp;
    }
    LogAddExp2 "logaddexp2" 2 -> 1 reduces Identity(f64::NEG_INFINITY) => {
        narrow floats (T, T) -> (T) = float::log_add, LogAddExp2;
    }
    Arctan2 "arctan2" 2 -> 1 => { staged floats (T, T) -> (T) = float::call, Atan2; }
    Hypot "hypot" 2 -> 1 reduces Identity(0.0) => { staged floats (T, T) -> (T) = float::smooth2, Hypot; }
    Degrees "degrees" 1 -> 1 => { narrow floats (T) -> (T) = float::degrees; }
    Rad2Deg "rad2deg" 1 -> 1 => { narrow floats (T) -> (T) = float::degrees; }
    Radians "radians" 1 -> 1 => { narrow floats (T) -> (T) = float::radians; }
    Deg2Rad "deg2rad" 1 -> 1 => { narrow floats (T) -> (T) = float::radians; }
    Rint "rint" 1 -> 1 => {
        narrow floats (T) -> (T) = Reg::unary, Unary::Nearest;
        narrow complexes (T) -> (T) = complex::rint;
    }
    Floor "floor" 1 -> 1 => {
        narrow exacts (T) -> (T) = order::same;
        narrow floats (T) -> (T) = Reg::unary, Unary::Floor;
    }
    Ceil "ceil" 1 -> 1 => {
        narrow exacts (T) -> (T) = order::same;
        narrow floats (T) -> (T) = Reg::unary, Unary::Ceil;
    }
    Trunc "trunc" 1 -> 1 => {
        narrow exacts (T) -> (T) = order::same;
        narrow floats (T) -> (T) = Reg::unary, Unary::Trunc;
    }
    Modf "modf" 1 -> 2 => { narrow floats (T) -> (T, T) = float::modf; }
    Frexp "frexp" 1 -> 2 => { narrow floats (T) -> (T, i32) = float::frexp; }
    Ldexp "ldexp" 2 -> 1 => {
        narrow half (T, i32) -> (T) = float::ldexp32;
        narrow half (T, i64) -> (T) = float::ldexp64;
        narrow [f32, f64] (T, i32) -> (T) = float::ldexp32;
        narrow [f32, f64] (T, i64) -> (T) = float::ldexp64;
    }
    NextAfter "nextafter" 2 -> 1 => {
        narrow half (T, T) -> (T) = float::next_after, NextAfter16;
        narrow [f32] (T, T) -> (T) = float::next_after, NextAfter32;
        narrow [f64] (T, T) -> (T) = float::next_after, NextAfter64;
    }
    Spacing "spacing" 1 -> 1 => {
        narrow half (T) -> (T) = float::half_spacing;
        narrow [f32] (T) -> (T) = float::spacing, NextAfter32;
        narrow [f64] (T) -> (T) = float::spacing, NextAfter64;
    }
    Signbit "signbit" 1 -> 1 => { narrow floats (T) -> (bool) = float::signbit; }
    CopySign "copysign" 2 -> 1 => { narrow floats (T, T) -> (T) = Reg::copysign; }
    Heaviside "heaviside" 2 -> 1 => { narrow floats (T, T) -> (T) = float::heaviside; }
    Maximum "maximum" 2 -> 1 reduces AnyOrder => {
        wide reals (T, T) -> (T) = order::maximum;
        narrow complexes (T, T) -> (T) = complex::maximum;
    }
    Minimum "minimum" 2 -> 1 reduces AnyOrder => {
        wide reals (T, T) -> (T) = order::minimum;
        narrow complexes (T, T) -> (T) = complex::minimum;
    }
    Fmax "fmax" 2 -> 1 reduces AnyOrder => {
        narrow reals (T, T) -> (T) = order::fmax;
        narrow complexes (T, T) -> (T) = complex::fmax;
    }
    Fmin "fmin" 2 -> 1 reduces AnyOrder => {
        narrow reals (T, T) -> (T) = order::fmin;
        narrow complexes (T, T) -> (T) = complex::fmin;
    }
    IsNan "isnan" 1 -> 1 => {
        narrow exacts (T) -> (bool) = Reg::nan;
        wide floats (T) -> (bool) = Reg::nan;
        narrow complexes (T) -> (bool) = complex::nan;
    }
    IsInf "isinf" 1 -> 1 => {
        narrow exacts (T) -> (bool) = Reg::infinite;
        wide floats (T) -> (bool) = Reg::infinite;
        narrow complexes (T) -> (bool) = complex::infinite;
    }
    IsFinite "isfinite" 1 -> 1 => {
        narrow exacts (T) -> (bool) = Reg::finite;
        wide floats (T) -> (bool) = Reg::finite;
        narrow complexes (T) -> (bool) = complex::finite;
    }
    Equal "equal" 2 -> 1 => {
        wide exacts (T, T) -> (bool) = Reg::eq;
        narrow [i64] (i64, u64) -> (bool) = order::signed_left, Reg::eq;
        narrow [i64] (u64, i64) -> (bool) = order::signed_right, Reg::eq;
        wide floats (T, T) -> (bool) = Reg::eq;
        narrow complexes (T, T) -> (bool) = complex::equal;
    }
    NotEqual "not_equal" 2 -> 1 => {
        wide exacts (T, T) -> (bool) = Reg::ne;
        narrow [i64] (i64, u64) -> (bool) = order::signed_left, Reg::ne;
        narrow [i64] (u64, i64) -> (bool) = order::signed_right, Reg::ne;
        wide floats (T, T) -> (bool) = Reg::ne;
        narrow complexes (T, T) -> (bool) = complex::not_equal;
    }
    Less "less" 2 -> 1 => {
        wide exacts (T, T) -> (bool) = Reg::lt;
        narrow [i64] (i64, u64) -> (bool) = order::signed_left, Reg::lt;
        narrow [i64] (u64, i64) -> (bool) = order::signed_right, Reg::lt;
        wide floats (T, T) -> (bool) = Reg::lt;
        narrow complexes (T, T) -> (bool) = complex::less;
    }
    LessEqual "less_equal" 2 -> 1 => {
        wide exacts (T, T) -> (bool) = Reg::le;
        narrow [i64] (i64, u64) -> (bool) = order::signed_left, Reg::le;
        narrow [i64] (u64, i64) -> (bool) = order::signed_right, Reg::le;
        wide floats (T, T) -> (bool) = Reg::le;
        narrow complexes (T, T) -> (bool) = complex::less_equal;
    }
    Greater "greater" 2 -> 1 => {
        wide exacts (T, T) -> (bool) = order::greater;
        narrow [i64] (i64, u64) -> (bool) = order::signed_left, order::greater;
        narrow [i64] (u64, i64) -> (bool) = order::signed_right, order::greater;
        wide floats (T, T) -> (bool) = order::greater;
        narrow complexes (T, T) -> (bool) = complex::greater;
    }
    GreaterEqual "greater_equal" 2 -> 1 => {
        wide exacts (T, T) -> (bool) = order::greater_equal;
        narrow [i64] (i64, u64) -> (bool) = order::signed_left, order::greater_equal;
        narrow [i64] (u64, i64) -> (bool) = order::signed_right, order::greater_equal;
        wide floats (T, T) -> (bool) = order::greater_equal;
        narrow complexes (T, T) -> (bool) = complex::greater_equal;
    }
    Gcd "gcd" 2 -> 1 reduces Identity(0.0) => { narrow ints (T, T) -> (T) = int::gcd; }
    Lcm "lcm" 2 -> 1 => { narrow ints (T, T) -> (T) = int::lcm; }
    LogicalAnd "logical_and" 2 -> 1 reduces Identity(1.0) => { wide bool (T, T) -> (T) = int::and; }
    LogicalOr "logical_or" 2 -> 1 reduces Identity(0.0) => { wide bool (T, T) -> (T) = int::or; }
    LogicalXor "logical_xor" 2 -> 1 reduces Identity(0.0) => { wide bool (T, T) -> (T) = int::xor; }
    LogicalNot "logical_not" 1 -> 1 => { wide bool (T) -> (T) = int::not; }
    BitwiseAnd "bitwise_and" 2 -> 1 reduces Identity(-1.0) => { wide exacts (T, T) -> (T) = int::and; }
    BitwiseOr "bitwise_or" 2 -> 1 reduces Identity(0.0) => { wide exacts (T, T) -> (T) = int::or; }
    BitwiseXor "bitwise_xor" 2 -> 1 reduces Identity(0.0) => { wide exacts (T, T) -> (T) = int::xor; }
    Invert "invert" 1 -> 1 => { wide exacts (T) -> (T) = int::not; }
    LeftShift "left_shift" 2 -> 1 => { narrow ints (T, T) -> (T) = int::left_shift; }
    RightShift "right_shift" 2 -> 1 => { narrow ints (T, T) -> (T) = int::right_shift; }
}
