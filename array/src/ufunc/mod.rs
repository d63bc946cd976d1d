//! Ufuncs: choosing a loop from the table, and running it over arrays.

mod accumulate;
mod call;
mod plain;
mod reduce;
mod reduce_at;
mod resolve;
pub(crate) mod runner;
mod table;

use std::sync::OnceLock;

pub use call::Call;
pub(crate) use call::result_axes;
pub use reduce::{Axes, Reduce};
pub use table::Ufunc;

use self::table::Visitor;
use crate::DType;
use crate::ops::Machine;
use crate::ops::kernel::{self, Body, Item, Kernel, Sum};

/// How a ufunc combines many items.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reduction {
    /// From the first item, along one axis only.
    InOrder,
    /// From the first item, along any axes. Meeting an item twice changes nothing.
    AnyOrder,
    /// From this value, along any axes.
    Identity(f64),
}

/// A ufunc for one signature of dtypes.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    inputs: ([DType; 2], usize),
    outputs: ([DType; 2], usize),
    pub(crate) kernel: Kernel,
    pub(crate) sum: Option<Sum>,
}

impl Loop {
    fn narrow<B: Body>() -> Loop {
        fn pair(first: Option<DType>, second: Option<DType>) -> ([DType; 2], usize) {
            let first = first.expect("a body has an input and an output");
            ([first, second.unwrap_or(first)], 1 + usize::from(second.is_some()))
        }
        let (inputs, outputs) = (pair(B::A::STORED, B::B::STORED), pair(B::X::STORED, B::Y::STORED));
        Loop { inputs, outputs, kernel: kernel::narrow::<B>, sum: None }
    }

    fn wide<B: Body>() -> Loop {
        // Converting a float16 is a call, so there is nothing to gain.
        if const { matches!(B::A::STORED, Some(DType::Float16)) } {
            Loop::narrow::<B>()
        } else {
            Loop { kernel: kernel::wide::<B>, ..Loop::narrow::<B>() }
        }
    }

    fn staged<B: Body>() -> Loop {
        Loop { kernel: kernel::staged::<B>, ..Loop::narrow::<B>() }
    }

    fn summed<B: Body>() -> Loop {
        Loop { sum: Some(kernel::pairwise::<B>), ..Loop::wide::<B>() }
    }

    pub fn inputs(&self) -> &[DType] {
        &self.inputs.0[..self.inputs.1]
    }

    pub fn outputs(&self) -> &[DType] {
        &self.outputs.0[..self.outputs.1]
    }
}

impl Visitor for Vec<Loop> {
    #[inline(always)]
    fn visit<B: Body>(&mut self, describe: fn() -> Loop) {
        self.push(describe());
    }
}

impl Ufunc {
    /// The other names that NumPy has for some of them.
    pub const ALIASES: &[(&str, Ufunc)] = &[
        ("abs", Ufunc::Absolute),
        ("true_divide", Ufunc::Divide),
        ("mod", Ufunc::Remainder),
        ("pow", Ufunc::Power),
        ("conj", Ufunc::Conjugate),
        ("bitwise_not", Ufunc::Invert),
        ("bitwise_invert", Ufunc::Invert),
        ("bitwise_left_shift", Ufunc::LeftShift),
        ("bitwise_right_shift", Ufunc::RightShift),
        ("asin", Ufunc::Arcsin),
        ("acos", Ufunc::Arccos),
        ("atan", Ufunc::Arctan),
        ("atan2", Ufunc::Arctan2),
        ("asinh", Ufunc::Arcsinh),
        ("acosh", Ufunc::Arccosh),
        ("atanh", Ufunc::Arctanh),
    ];

    /// Finds a ufunc by any of its names in NumPy.
    pub fn from_name(name: &str) -> Option<Ufunc> {
        let own = Ufunc::ALL.iter().map(|&ufunc| (ufunc.name(), ufunc));
        own.chain(Ufunc::ALIASES.iter().copied()).find_map(|(known, ufunc)| (known == name).then_some(ufunc))
    }

    /// The loops, in the order in which they are tried. The list is made on first use.
    pub fn loops(self) -> &'static [Loop] {
        static LOOPS: [OnceLock<Vec<Loop>>; Ufunc::ALL.len()] = [const { OnceLock::new() }; Ufunc::ALL.len()];
        LOOPS[self as usize].get_or_init(|| {
            let mut loops = Vec::new();
            self.visit_loops(&mut loops);
            loops
        })
    }

    /// Runs the body of one of this ufunc's loops on a machine, or gives `None` if it has no such loop.
    ///
    /// Each operand has the loop's dtype, and a real one is the first of its two values. The result is a complex
    /// number, or the outputs in turn.
    pub fn emit<M: Machine>(self, chosen: &Loop, machine: M, operands: [[M::Value; 2]; 2]) -> Option<[M::Value; 2]> {
        struct Emit<M: Machine> {
            inputs: [Option<DType>; 2],
            machine: M,
            operands: [[M::Value; 2]; 2],
            result: Option<[M::Value; 2]>,
        }
        impl<M: Machine> Visitor for Emit<M> {
            fn visit<B: Body>(&mut self, _: fn() -> Loop) {
                if self.inputs == [B::A::STORED, B::B::STORED] {
                    self.result = Some(B::run(self.machine, self.operands[0], self.operands[1]));
                }
            }
        }
        let inputs = [0, 1].map(|input| chosen.inputs().get(input).copied());
        let mut emit = Emit { inputs, machine, operands, result: None };
        self.visit_loops(&mut emit);
        emit.result
    }
}
