//! Functions and types that are implemented in Rust.
//!
//! Invariant: they are described by static tables, so a built-in costs nothing until a script names it.

use super::{Outcome, Value, Vm};
use crate::syntax::operators::BinaryKind;

pub type NativeFn = fn(&mut Vm, Args) -> Outcome<Value>;

/// The arguments of a call. They stay alive for its duration. It indexes as the slice of positional arguments, of which
/// a method's receiver is the first.
#[derive(Clone, Copy, Default)]
pub struct Args<'a> {
    /// The positional arguments, then those passed by keyword.
    pub values: &'a [Value],
    /// Strings.
    pub keywords: &'a [Value],
}

impl<'a> Args<'a> {
    #[inline(always)]
    pub fn positional(values: &'a [Value]) -> Self {
        Self { values, keywords: &[] }
    }

    /// Without the receiver.
    pub fn after_first(self) -> Self {
        Self { values: &self.values[1..], ..self }
    }

    pub fn named(self) -> impl Iterator<Item = (&'a str, Value)> {
        let names = self.keywords.iter().map(|name| name.text().unwrap_or(""));
        names.zip(self.values[self.len()..].iter().copied())
    }

    pub fn keyword(self, wanted: &str) -> Option<Value> {
        self.named().find(|&(name, _)| name == wanted).map(|(_, value)| value)
    }
}

impl std::ops::Deref for Args<'_> {
    type Target = [Value];

    #[inline(always)]
    fn deref(&self) -> &[Value] {
        &self.values[..self.values.len() - self.keywords.len()]
    }
}

/// How a native behaves as the attribute of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is not bound: a module's function, or a static method.
    Function,
    Method,
    ClassMethod,
    /// Reading the attribute calls it.
    Getter,
}

pub struct Native {
    pub name: &'static str,
    pub call: NativeFn,
    pub role: Role,
    /// The caller checks the number of positional arguments, which counts the receiver.
    pub min_args: usize,
    pub max_args: usize,
    pub takes_keywords: bool,
    /// When each argument is a scalar (see `TypeSet::SCALAR`), it reaches no safepoint and changes no script object or
    /// variable, so compiled code keeps what it knows about the heap. It may throw, allocate, and have state of its own.
    pub is_isolated: bool,
    pub intrinsic: Option<Intrinsic>,
}

impl Native {
    pub const ANY_NUMBER: usize = usize::MAX;

    pub const fn function(name: &'static str, min_args: usize, max_args: usize, call: NativeFn) -> Self {
        let role = Role::Function;
        Self { name, call, role, min_args, max_args, takes_keywords: false, is_isolated: false, intrinsic: None }
    }

    /// The counts leave out the receiver, whose type `call` must still check.
    pub const fn method(name: &'static str, min_args: usize, max_args: usize, call: NativeFn) -> Self {
        Self { role: Role::Method, ..Self::function(name, min_args + 1, max_args.saturating_add(1), call) }
    }

    pub const fn class_method(name: &'static str, min_args: usize, max_args: usize, call: NativeFn) -> Self {
        Self { role: Role::ClassMethod, ..Self::method(name, min_args, max_args, call) }
    }

    pub const fn getter(name: &'static str, call: NativeFn) -> Self {
        Self { role: Role::Getter, ..Self::method(name, 0, 0, call) }
    }

    pub const fn with_keywords(self) -> Self {
        Self { takes_keywords: true, ..self }
    }

    pub const fn isolated(self) -> Self {
        Self { is_isolated: true, ..self }
    }

    pub const fn intrinsic(self, intrinsic: Intrinsic) -> Self {
        Self { intrinsic: Some(intrinsic), ..self }
    }

    #[inline(always)]
    pub fn accepts(&self, args: Args) -> bool {
        (self.min_args..=self.max_args).contains(&args.len()) && (self.takes_keywords || args.keywords.is_empty())
    }
}

/// A function from floats to a float, without side effects.
#[derive(Clone, Copy, Debug)]
pub enum FloatFunction {
    Sqrt,
    Abs,
    Floor,
    Ceil,
    Trunc,
    Unary(extern "C" fn(f64) -> f64),
    Binary(extern "C" fn(f64, f64) -> f64),
}

impl FloatFunction {
    pub fn arity(self) -> usize {
        if let Self::Binary(_) = self { 2 } else { 1 }
    }

    /// Only a binary function looks at `second`.
    #[inline(always)]
    pub fn apply(self, first: f64, second: f64) -> f64 {
        match self {
            Self::Sqrt => first.sqrt(),
            Self::Abs => first.abs(),
            Self::Floor => first.floor(),
            Self::Ceil => first.ceil(),
            Self::Trunc => first.trunc(),
            Self::Unary(function) => function(first),
            Self::Binary(function) => function(first, second),
        }
    }
}

/// A promise that a native does what the Python built-in of this name does, at least for the arguments described. The
/// JIT expands those cases inline and calls the native for any other.
#[derive(Clone, Copy, Debug)]
pub enum Intrinsic {
    /// Of a list, array, ndarray, tuple, string (in characters), dict or set.
    Len,
    /// The getters of an ndarray's `shape`, `size`, `ndim` and `T`.
    Shape,
    Size,
    Rank,
    Transpose,
    /// These two are methods of a typed scalar.
    Item,
    Conjugate,
    /// A typed scalar: a plain number that fits, or a typed one cast.
    Scalar(hotloop_array::DType),
    /// The standard operator, on two numbers.
    Operator(BinaryKind),
    /// The length of a hybrid's sequence, as a number of its key type.
    HybridLen,
    /// Of a float, a complex number, or an integer other than the minimum.
    Abs,
    /// Of numbers: the first argument unless a later one compares less. With `promotes`, any float among them makes the
    /// result a float.
    Min {
        promotes: bool,
    },
    Max {
        promotes: bool,
    },
    /// For integers and floats, the function's result whenever the arguments and that result are finite.
    Math(FloatFunction),
    /// For integers and floats, always the function's result.
    IeeeMath(FloatFunction),
    /// Of a number.
    IsNan,
    IsInfinite,
    IsFinite,
    /// It has no expansion, but takes a typed number as the float, or a typed integer as the plain one, that it converts to.
    OfFloats,
    OfIntegers,
    /// Of a number, as an integer, when that fits 64 bits. `Int` truncates and `Round` takes halves to even. With
    /// `parses`, also of a string of ASCII digits.
    Int {
        parses: bool,
    },
    Floor,
    Ceil,
    Round,
    Float,
    Bool,
    Complex,
    /// The getters of a complex number's parts, typed if it is.
    Real,
    Imaginary,
    Isqrt,
    Gcd,
    DivMod,
    Pow,
    Ord,
    Chr,
    IsInstance,
    /// `(object, name)`, and then the value for a store, or perhaps a default for a read.
    Attribute(super::access::Access),
    Type,
    Range,
    Enumerate,
    Zip,
    Reversed,
    Iter,
    Next,
    /// `(list, item)`, giving `None`.
    ListAppend,
    ListPop,
    /// Of a value that has a label: whether it is this one.
    HasLabel(u8),
    /// Gives its argument back, with this label if it has one.
    SetLabel(u8),
    DictGet,
    SetAdd,
    /// Takes no arguments, and gives what this function gives.
    Draw(extern "C" fn(&mut Vm) -> f64),
    /// It is isolated when it has at most this many arguments after any receiver, and they are Python's real numbers
    /// or typed ones.
    DrawFrom {
        most: usize,
    },
    /// `(function, positional)` or `(function, positional, keywords)`, the second a list or tuple.
    Apply,
}

/// A class that is implemented in Rust.
pub struct BuiltinType {
    /// With its module, unless it is a built-in: `collections.deque`.
    pub name: &'static str,
    pub base: Option<&'static BuiltinType>,
    /// Called with the arguments of a call of the class, without the class.
    pub constructor: Option<&'static Native>,
    /// In groups, so that types can share some. A later entry replaces an earlier one of the same name.
    pub methods: &'static [&'static [Native]],
}
