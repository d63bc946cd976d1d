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
        let item = args.first().and_then(|tuple| tuple.as_tuple()?.items().get(self.0).copied());
        Some(item.ok_or_else(|| vm.throw(Exc::TypeError, "the field's getter needs a tuple that has the field")))
    }
}
