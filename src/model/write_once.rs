//! The `__setattr__` of a frozen class. Its answer depends only on the instance's shape, so a store that it allows gets an
//! ordinary plan, and `__init__` fills the fields at full speed.

use super::{OBJECT, assignment, name_argument};
use crate::runtime::{Args, BuiltinType, Class, Foreign, Gc, Outcome, Shape, Symbol, Tracer, Tuple, Value, Vm};

pub struct WriteOnce {
    /// Its own instances take no other attribute, though those of a subclass do.
    pub class: Gc<Class>,
    /// The attributes that may be stored once.
    pub names: Gc<Tuple>,
    /// Takes the arguments of every other call, and throws.
    pub refuse: Value,
}

impl WriteOnce {
    pub(super) fn admits(&self, shape: Gc<Shape>, name: Symbol) -> bool {
        let is_listed =
            self.names.items().iter().any(|item| item.as_str().is_some_and(|text| text.as_str() == name.as_str()));
        if is_listed { shape.field(name).is_none() } else { shape.class != self.class }
    }

    fn set(&self, vm: &mut Vm, args: Args) -> Outcome<Value> {
        if let ([object, name, value], []) = (args.values, args.keywords)
            && let Some(instance) = object.as_instance()
        {
            let name = name_argument(vm, *name)?;
            if self.admits(instance.shape.get(), name) {
                return assignment::store(vm, *object, name, *value).map(|()| Value::NONE);
            }
        }
        vm.call_with(self.refuse, args)
    }
}

impl Foreign for WriteOnce {
    fn builtin_type(&self) -> &'static BuiltinType {
        static TYPE: BuiltinType =
            BuiltinType { name: "wrapper_descriptor", base: Some(&OBJECT), constructor: None, methods: &[] };
        &TYPE
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.values(&[self.class.into(), self.names.into(), self.refuse]);
    }

    fn call(&self, vm: &mut Vm, args: Args) -> Option<Outcome<Value>> {
        Some(self.set(vm, args))
    }

    fn binds_as_method(&self) -> bool {
        true
    }
}
