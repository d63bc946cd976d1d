//! The iterator behind `JSONEncoder.iterencode`. It encodes no more than it needs for the next chunk.

use std::cell::Cell;

use super::encode::Encoder;
use crate::model::{self, slots};
use crate::runtime::{Args, BuiltinType, Foreign, Outcome, Tracer, Value, Vm};

static CHUNKS: BuiltinType = BuiltinType {
    name: "json.encoder.chunks",
    base: Some(&model::OBJECT),
    constructor: None,
    methods: &[slots::ITERATOR],
};

/// While it works, the encoder is on the native stack, where the collector finds it. After an error it is gone.
struct Chunks(Cell<Option<Encoder>>);

/// `_chunks(encoder, value, indent)`
pub fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    Encoder::new(vm, args, true).map(|encoder| vm.new_object(Chunks(Cell::new(Some(encoder)))))
}

impl Foreign for Chunks {
    fn builtin_type(&self) -> &'static BuiltinType {
        &CHUNKS
    }

    fn trace(&self, tracer: &mut Tracer) {
        self.0.set(self.0.take().inspect(|encoder| encoder.trace(tracer)));
    }

    fn next(&self, vm: &mut Vm) -> Option<Outcome<Option<Value>>> {
        let Some(mut encoder) = self.0.take() else { return Some(Ok(None)) };
        Some(encoder.next_chunk(vm).inspect(|chunk| self.0.set(chunk.map(|_| encoder))))
    }
}
