//! Reading a tuple's item by calling an object.

use super::OBJECT;
use crate::runtime::{Args, BuiltinType, Exc, Foreign, Outcome, Value, Vm};

/// The getter of the property for one field of a named tuple.
pub struct TupleField(pub usize);

impl Foreign for TupleField {
    fn builtin_type(&self) -> &'static BuiltinType {
        static TYPE: BuiltinType =
            BuiltinType { name: "_tuplegetter", base: Some(&OBJECT), constructor: None, methods: &[] };
        &TYPE
    }

    fn call(&self, vm: &mut Vm, args: Args) -> Option<Outcome<Value>> {
        Some(self.read(vm, args.first().copied().unwrap_or(Value::NONE)))
    }
}

impl TupleField {
    #[inline]
    pub(super) fn read(&self, vm: &mut Vm, tuple: Value) -> Outcome<Value> {
        let item = tuple.as_tuple().and_then(|tuple| tuple.items().get(self.0).copied());
        item.ok_or_else(|| vm.throw(Exc::TypeError, "the field's getter needs a tuple that has the field"))
    }
}
