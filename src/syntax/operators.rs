//! Operations, spelled out so that nothing after the AST needs to know which dialect asked for them.
//!
//! The engine computes the ordinary numeric cases itself, in the interpreter and in compiled code. Everything else
//! (a zero divisor, a string operand) is settled by the operation's [`Rules`].

/// Who handles the cases of an operation that the engine has no common answer for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rules {
    /// The standard object model, which is Python's: booleans count as integers, classes define operators.
    Standard,
    /// The hook of the running `Language`. The number is the dialect's own, to tell apart variants of one operator.
    Custom(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryKind {
    Add,
    Sub,
    Mul,
    /// Always gives a float.
    Div,
    /// Rounds the quotient down. On floats this is Python's `//`.
    FloorDiv,
    /// The remainder with the sign of the divisor.
    FloorMod,
    /// Rounds the quotient toward zero. Integers only.
    TruncDiv,
    /// The remainder with the sign of the dividend; C's `fmod` on floats.
    TruncMod,
    /// An integer for two integers, else C's `pow`.
    Pow,
    Shl,
    /// Rounds down.
    Shr,
    And,
    Or,
    Xor,
    MatMul,
}

/// What happens to an integer result that outgrows its width.
///
/// Narrow integers are stored sign- or zero-extended to 64 bits, and a `U64` as its bit pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    /// It never wraps: the rules take over, and the standard ones give a big integer.
    Unbounded,
    I64,
    I32,
    U32,
    U64,
}

/// An arithmetic or bitwise operation.
///
/// The engine handles two integers, two floats, or one of each (the integer is converted). It leaves to the rules:
/// other operand types; an integer divisor of zero; the signed minimum divided by -1; a shift count that is negative
/// or not below the width; an integer power with a negative exponent or a result outside the width; and, unless
/// `ieee` is set, a float divisor of zero and a float power that is not finite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BinaryOp {
    pub kind: BinaryKind,
    pub width: Width,
    /// `Div`, `Pow` and the float remainders give infinities and NaNs instead of asking the rules, and `Div` converts
    /// two integers to floats before dividing.
    pub ieee: bool,
    /// The left operand may be changed in place, as by Python's `+=`.
    pub in_place: bool,
    pub rules: Rules,
}

impl BinaryOp {
    pub const fn standard(kind: BinaryKind) -> Self {
        Self { kind, width: Width::Unbounded, ieee: false, in_place: false, rules: Rules::Standard }
    }

    pub const fn custom(kind: BinaryKind, width: Width) -> Self {
        Self { kind, width, ieee: false, in_place: false, rules: Rules::Custom(0) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryKind {
    Neg,
    Pos,
    Invert,
}

/// The engine handles an integer and, except for `Invert`, a float.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UnaryOp {
    pub kind: UnaryKind,
    pub width: Width,
    pub rules: Rules,
}

/// A change of number type. It cannot fail; a value that is not a number or a boolean passes through unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Conversion {
    ToFloat,
    /// To a float rounded to single precision, which is how `f32` arithmetic is expressed.
    ToFloat32,
    /// As Rust's `as`: integers wrap, floats truncate and saturate. `Unbounded` means `I64`.
    ToInt(Width),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CompareKind {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    /// Identity, whatever the rules. Numbers are identical when their type and bits are.
    Is,
    IsNot,
    /// The left operand is an item of the right.
    In,
    NotIn,
}

/// The engine handles two signed numbers (an integer meets a float only up to 2^53 in size), and `Eq` and `Ne` on two
/// strings or two booleans.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CompareOp {
    pub kind: CompareKind,
    pub rules: Rules,
}

impl CompareOp {
    pub const fn standard(kind: CompareKind) -> Self {
        Self { kind, rules: Rules::Standard }
    }
}

/// Which values count as true. Under each of these a boolean is itself and `None` is false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Truth {
    /// Zero and empty collections are false.
    Standard,
    /// Every other value is true.
    Presence,
    /// The running `Language` decides, and may refuse.
    Custom,
}

/// A family of values, for type tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The content of a variable that has not been assigned. Only a variable can be tested for it.
    Unset,
    None,
    Bool,
    Int,
    Float,
    Str,
    List,
    Tuple,
    /// A script function or a built-in one.
    Function,
    Instance,
}
