//! How a value of each type is held in machine registers.

use cranelift_codegen::ir::types::{F64, F64X2, I8, I64, I64X2};
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, Signature, Type};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;

use crate::jit::ir::repr::Repr;
use crate::runtime::{Tag, TypeSet, Value};

#[derive(Clone, Copy)]
pub enum Held {
    /// Its type is known: a float in a float register, a boolean as a byte, anything else as a word.
    Unboxed(Tag, ir::Value),
    Boxed {
        tag: ir::Value,
        bits: ir::Value,
    },
}

pub fn trusted() -> MemFlagsData {
    MemFlagsData::trusted()
}

/// The registers that a value takes.
pub fn registers(repr: Repr) -> &'static [Type] {
    match repr {
        Repr::Flag => &[I8],
        Repr::I64 | Repr::Payload | Repr::Address => &[I64],
        Repr::F64 => &[F64],
        Repr::Boxed => &[I64, I64],
        Repr::I64x2 => &[I64X2],
        Repr::F64x2 => &[F64X2],
        Repr::Void | Repr::State | Repr::Virtual => &[],
    }
}

/// Those of a script value.
pub fn machine_types(types: TypeSet) -> &'static [Type] {
    registers(Repr::of(types))
}

pub fn signature(call_conv: CallConv, params: impl IntoIterator<Item = Type>, results: &[Type]) -> Signature {
    let returns = results.iter().copied().map(AbiParam::new).collect();
    Signature { params: params.into_iter().map(AbiParam::new).collect(), returns, call_conv }
}

pub fn word(builder: &mut FunctionBuilder, value: usize) -> ir::Value {
    builder.ins().iconst(I64, value as i64)
}

impl Held {
    /// Takes a value of the given types from the front of `parts`.
    pub fn take(types: TypeSet, parts: &mut impl Iterator<Item = ir::Value>) -> Self {
        let mut next = || parts.next().expect("there is a part for each machine type");
        match types.single() {
            Some(tag) => Self::Unboxed(tag, next()),
            None => Self::Boxed { tag: next(), bits: next() },
        }
    }

    pub fn constant(builder: &mut FunctionBuilder, value: Value) -> Self {
        let held = match value.tag() {
            Tag::Float => builder.ins().f64const(ir::immediates::Ieee64::with_bits(value.bits())),
            Tag::Bool => builder.ins().iconst(I8, value.bits() as i64),
            _ => builder.ins().iconst(I64, value.bits() as i64),
        };
        Self::Unboxed(value.tag(), held)
    }

    /// Reads a whole value from memory, or just its payload if its type is known.
    pub fn load(builder: &mut FunctionBuilder, types: TypeSet, address: ir::Value, offset: i32) -> Self {
        let mut load = |ty, offset| builder.ins().load(ty, trusted(), address, offset);
        match types.single() {
            Some(tag) => Self::Unboxed(tag, load(machine_types(types)[0], offset + 8)),
            None => Self::Boxed { tag: load(I64, offset), bits: load(I64, offset + 8) },
        }
    }

    pub fn store(self, builder: &mut FunctionBuilder, address: ir::Value, offset: i32) {
        let tag = self.tag(builder);
        builder.ins().store(trusted(), tag, address, offset);
        self.store_payload(builder, address, offset + 8);
    }

    pub fn store_payload(self, builder: &mut FunctionBuilder, address: ir::Value, offset: i32) {
        let payload = if let Self::Unboxed(Tag::Float, float) = self { float } else { self.bits(builder) };
        builder.ins().store(trusted(), payload, address, offset);
    }

    pub fn tag(self, builder: &mut FunctionBuilder) -> ir::Value {
        match self {
            Self::Unboxed(tag, _) => builder.ins().iconst(I64, tag as i64),
            Self::Boxed { tag, .. } => tag,
        }
    }

    pub fn bits(self, builder: &mut FunctionBuilder) -> ir::Value {
        match self {
            Self::Unboxed(Tag::Float, float) => builder.ins().bitcast(I64, MemFlagsData::new(), float),
            Self::Unboxed(Tag::Bool, flag) => builder.ins().uextend(I64, flag),
            Self::Unboxed(_, bits) | Self::Boxed { bits, .. } => bits,
        }
    }

    /// The same value as a wider or a narrower type holds it.
    pub fn convert(self, builder: &mut FunctionBuilder, types: TypeSet) -> Self {
        match (self, types.single()) {
            (Self::Unboxed(..), Some(_)) | (Self::Boxed { .. }, None) => self,
            (Self::Unboxed(..), None) => Self::Boxed { tag: self.tag(builder), bits: self.bits(builder) },
            (Self::Boxed { bits, .. }, Some(Tag::Float)) => {
                Self::Unboxed(Tag::Float, builder.ins().bitcast(F64, MemFlagsData::new(), bits))
            }
            (Self::Boxed { bits, .. }, Some(Tag::Bool)) => Self::Unboxed(Tag::Bool, builder.ins().ireduce(I8, bits)),
            (Self::Boxed { bits, .. }, Some(tag)) => Self::Unboxed(tag, bits),
        }
    }

    pub fn parts(self) -> impl Iterator<Item = ir::Value> {
        let (first, second) = match self {
            Self::Unboxed(_, value) => (value, None),
            Self::Boxed { tag, bits } => (tag, Some(bits)),
        };
        std::iter::once(first).chain(second)
    }
}
