//! How a value of each type is held in machine registers.

use cranelift_codegen::ir::types::{F32, F64, F64X2, I8, I32, I64, I64X2};
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, Signature, Type};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;

use crate::jit::ir::repr::Repr;
use crate::runtime::{Tag, TypeSet, Value};

#[derive(Clone, Copy)]
pub enum Held {
    /// Its type is known: a float in a float register, a boolean as a byte, anything else as a word.
    Unboxed(Tag, ir::Value),
    /// The payload is a word, or a float if it is one whatever the tag.
    Boxed { tag: ir::Value, bits: ir::Value },
}

pub fn trusted() -> MemFlagsData {
    MemFlagsData::trusted()
}

/// The registers that a value takes.
pub fn registers(repr: Repr) -> &'static [Type] {
    match repr {
        Repr::Flag => &[I8],
        Repr::I64 | Repr::Payload | Repr::Address => &[I64],
        Repr::F32 => &[F32],
        Repr::F64 => &[F64],
        Repr::TaggedF64 => &[I64, F64],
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

/// The same payload in another kind of register.
fn coerce(builder: &mut FunctionBuilder, payload: ir::Value, to: Type) -> ir::Value {
    let flags = MemFlagsData::new();
    let word = match builder.func.dfg.value_type(payload) {
        from if from == to => return payload,
        I64 => payload,
        F64 => builder.ins().bitcast(I64, flags, payload),
        F32 => {
            let bits = builder.ins().bitcast(I32, flags, payload);
            builder.ins().uextend(I64, bits)
        }
        _ => builder.ins().uextend(I64, payload),
    };
    match to {
        I64 => word,
        F64 => builder.ins().bitcast(F64, flags, word),
        F32 => {
            let bits = builder.ins().ireduce(I32, word);
            builder.ins().bitcast(F32, flags, bits)
        }
        _ => builder.ins().ireduce(to, word),
    }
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
            Tag::Float32 => builder.ins().f32const(ir::immediates::Ieee32::with_bits(value.bits() as u32)),
            Tag::Float | Tag::Float64 => builder.ins().f64const(ir::immediates::Ieee64::with_bits(value.bits())),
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
            None => Self::Boxed { tag: load(I64, offset), bits: load(machine_types(types)[1], offset + 8) },
        }
    }

    pub fn store(self, builder: &mut FunctionBuilder, address: ir::Value, offset: i32) {
        let tag = self.tag(builder);
        builder.ins().store(trusted(), tag, address, offset);
        self.store_payload(builder, address, offset + 8);
    }

    pub fn store_payload(self, builder: &mut FunctionBuilder, address: ir::Value, offset: i32) {
        let is_double = builder.func.dfg.value_type(self.payload()) == F64;
        let payload = if is_double { self.payload() } else { self.bits(builder) };
        builder.ins().store(trusted(), payload, address, offset);
    }

    pub fn tag(self, builder: &mut FunctionBuilder) -> ir::Value {
        match self {
            Self::Unboxed(tag, _) => builder.ins().iconst(I64, tag as i64),
            Self::Boxed { tag, .. } => tag,
        }
    }

    fn payload(self) -> ir::Value {
        let (Self::Unboxed(_, bits) | Self::Boxed { bits, .. }) = self;
        bits
    }

    pub fn bits(self, builder: &mut FunctionBuilder) -> ir::Value {
        coerce(builder, self.payload(), I64)
    }

    /// The same value as a wider or a narrower type holds it, or its payload under another tag.
    pub fn convert(self, builder: &mut FunctionBuilder, types: TypeSet) -> Self {
        let registers = machine_types(types);
        match types.single() {
            Some(tag) => Self::Unboxed(tag, coerce(builder, self.payload(), registers[0])),
            None => Self::Boxed { tag: self.tag(builder), bits: coerce(builder, self.payload(), registers[1]) },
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
