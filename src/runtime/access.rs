//! How to reach an attribute, as data. The standard rules work out a plan once; the general routine then runs it, an inline
//! cache stores it, and the JIT expands it.
//!
//! Invariant: a plan is right for every value with the same [`Holder`] until a class changes its layout, which empties every
//! cache and tells `Vm::class_watchers`. So what a script can rebind without such a change is named by its variable, never
//! by its value.

use super::{Class, Gc, Instance, Module, Native, Raised, Shape, Symbol, Tag, Value, Variable, Vm};

/// All that decides where a value's attributes are found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    Instance(Gc<Shape>),
    /// That very class or module.
    Class(Gc<Class>),
    Module(Gc<Module>),
    /// A value of this class that has no attributes of its own.
    Value(Gc<Class>),
    /// One that keeps its own in a dict, as a function does.
    Open(Gc<Class>),
    /// A dict of this class whose keys are also its attributes.
    Keys(Gc<Class>),
    Hybrid,
    /// What follows `after` in the resolution order of `start`, on behalf of an object or else of `start` itself.
    Super {
        after: Gc<Class>,
        start: Gc<Class>,
        has_object: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Get,
    /// Getting in order to call.
    Call,
    Set,
    Delete,
    /// As the root class's own methods do it, whatever the object's class has put in their place.
    GetWithoutHooks,
    SetWithoutHooks,
}

#[derive(Clone, Copy)]
pub enum AccessPlan {
    /// Read or replace this field of the instance.
    Field(Gc<Shape>),
    /// Give the instance a field of that name.
    AddField,
    /// Replace this field if the new value [`keeps_type`], and otherwise as `Custom`.
    ReplaceField(Gc<Shape>, u8),
    /// Read this variable; or store to it, if it has held such a value before, and otherwise as `Own`. A module's plan
    /// lasts only while the variable is defined.
    Variable(Gc<Variable>),
    /// The script function in this variable, bound to the object.
    Method(Gc<Variable>),
    Constant(Value),
    /// This callee, bound to the object.
    Bound(Value),
    BoundToClass(Value, Gc<Class>),
    /// This method of a built-in type, for a call with the payload that the instance wraps as its receiver.
    BoundToPayload(&'static Native),
    /// This item of a tuple.
    Item(usize),
    /// What this gives for the object.
    Getter(&'static Native),
    /// Call this with the object, and for a store the value.
    Accessor(Value),
    /// Call the method in this variable with the name, and for a store the value.
    Hook(Gc<Variable>),
    /// Call the method in this variable on the descriptor, with the object. A read passes the owner after that, and `None`
    /// in place of the object unless it `has_object`. A store passes the value.
    Descriptor {
        method: Gc<Variable>,
        descriptor: Gc<Instance>,
        owner: Gc<Class>,
        has_object: bool,
    },
    /// Read as if the class lacked the method in this variable, and go on as `Hook` if that finds no such attribute.
    Fallback(Gc<Variable>),
    /// Go by name to the attributes that the object keeps itself. A read that fails there goes on to its class.
    Own,
    /// The name is a key of a hybrid.
    Key,
    /// The object stands for another, whose holder decides.
    Proxy,
    /// Ask the language, with this variant of its rules.
    Custom(u8),
    /// There is nothing to read.
    Missing,
    /// It fails with the error that this makes for the object and the name.
    Refused(fn(&mut Vm, Value, Symbol) -> Raised),
}

impl AccessPlan {
    #[inline(always)]
    pub fn is_method(self) -> bool {
        matches!(self, Self::Method(_))
    }
}

impl Gc<Instance> {
    /// `field` is one of its shape's.
    #[inline]
    pub fn field(self, field: Gc<Shape>) -> Value {
        assert!(self.shape.get().holds(field));
        // SAFETY: just checked.
        unsafe { self.slot(field) }.get()
    }
}

/// Whether replacing an attribute needs no word from custom rules.
#[inline(always)]
pub fn keeps_type(old: Tag, new: Tag) -> bool {
    old == new && new != Tag::Instance
}
