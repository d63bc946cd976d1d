//! The fast paths of variables, items and attributes.

use std::cell::Cell;

use super::{At, Mode, Pause};
use crate::bytecode::Reg;
use crate::interp::attributes::subtype;
use crate::runtime::code::Seen;
use crate::runtime::operators::keeps_type;
use crate::runtime::{Class, Gc, Instance, Native, Shape, Tag, TypeSet, Value, Variable};

impl<M: Mode> At<M> {
    #[inline(always)]
    pub(super) fn copy(self) -> Pause {
        self.set(self.read(self.b))
    }

    #[inline(always)]
    pub(super) fn load_const(self) -> Pause {
        // SAFETY: this routine's pointer is its constant.
        self.set(*unsafe { self.pointee::<Value>() })
    }

    #[inline(always)]
    pub(super) fn check_set(self) -> Pause {
        if self.read(self.a).is_unset() { self.general() } else { self.next() }
    }

    /// For the routines whose pointer is a variable.
    #[inline(always)]
    fn variable(self) -> Gc<Variable> {
        // SAFETY: the code's module, or the cache's key, keeps it alive.
        unsafe { Gc::from_address(self.pointer.get()) }
    }

    #[inline(always)]
    pub(super) fn load_global(self) -> Pause {
        let value = self.variable().value.get();
        if value.is_unset() { self.general() } else { self.produce(value) }
    }

    #[inline(always)]
    pub(super) fn store_global(self) -> Pause {
        if self.variable().try_store(self.read(self.a)) { self.next() } else { self.general() }
    }

    #[inline(always)]
    pub(super) fn load_captured(self) -> Pause {
        // SAFETY: the verifier checks the index against the number of captures.
        self.produce(unsafe { *self.frame().function.tail::<Value>().add(self.number.get() as usize) })
    }

    #[inline(always)]
    pub(super) fn load_cell(self) -> Pause {
        match self.read(self.b).as_cell() {
            Some(cell) => self.produce(cell.0.get()),
            None => self.general(),
        }
    }

    #[inline(always)]
    pub(super) fn store_cell(self) -> Pause {
        let Some(cell) = self.read(self.a).as_cell() else { return self.general() };
        cell.0.set(self.read(self.b));
        self.next()
    }

    #[inline(always)]
    pub(super) fn new_tuple(self) -> Pause {
        // SAFETY: this routine lists its items.
        let items = unsafe { self.listed_regs() };
        self.set(self.vm().tuple_from(items.len(), |index| self.regs().get(items[index])))
    }

    #[inline(always)]
    pub(super) fn unpack(self) -> Pause {
        // SAFETY: this routine lists its destinations.
        let dsts = unsafe { self.listed_regs() };
        let source = self.read(self.a);
        if let Some(tuple) = source.as_tuple().filter(|tuple| tuple.len() == dsts.len()) {
            self.set_parts(dsts, tuple.items().iter().copied());
        } else if let Some(list) = source.as_list().filter(|list| list.len() == dsts.len()) {
            self.record(Seen::storage(list.storage()));
            match (list.floats(), list.ints()) {
                (Some(floats), _) => self.set_parts(dsts, floats.iter().map(|float| float.get().into())),
                (_, Some(ints)) => self.set_parts(dsts, ints.iter().map(|int| int.get().into())),
                _ => self.set_parts(dsts, list.iter()),
            }
        } else {
            return self.general();
        }
        if M::PROFILES {
            self.saw(Seen::GENERAL);
            self.feedback().add_operands(&[source]);
        }
        self.next()
    }

    #[inline(always)]
    fn set_parts(self, dsts: &[Reg], parts: impl Iterator<Item = Value>) {
        let mut seen = if M::PROFILES { self.feedback().parts() } else { &[] }.iter();
        for (&reg, part) in dsts.iter().zip(parts) {
            seen.next().into_iter().for_each(|types| TypeSet::record(types, part));
            self.regs().set(reg, part);
        }
    }

    #[inline(always)]
    pub(super) fn append(self) -> Pause {
        let Some(list) = self.read(self.a).as_list().filter(|list| list.try_push(self.read(self.b))) else {
            return self.general();
        };
        self.record(Seen::storage(list.storage()));
        self.next()
    }

    #[inline(always)]
    pub(super) fn get_index(self) -> Pause {
        let (object, Some(index)) = (self.read(self.b), self.read(self.c).as_int()) else { return self.general() };
        if let Some(list) = object.as_list() {
            if let Some(item) = list.item(index as usize) {
                self.record(Seen::storage(list.storage()));
                return self.produce(item);
            }
        } else if let Some(&item) = object.as_tuple().and_then(|tuple| tuple.items().get(index as usize)) {
            self.record(Seen::TUPLE);
            return self.produce(item);
        }
        self.general()
    }

    #[inline(always)]
    pub(super) fn set_index(self) -> Pause {
        if let Some(list) = self.read(self.b).as_list()
            && let Some(index) = self.read(self.c).as_int()
            && list.try_set(index as usize, self.read(self.a))
        {
            self.record(Seen::storage(list.storage()));
            return self.next();
        }
        self.general()
    }

    /// The instance in `b`, if it has the cached shape.
    #[inline(always)]
    fn cached_instance(self) -> Option<Gc<Instance>> {
        self.read(self.b).as_instance().filter(|instance| instance.shape.get().address() == self.key.get())
    }

    #[inline(always)]
    fn cached_field<'a>(self, instance: Gc<Instance>) -> &'a Cell<Value> {
        // SAFETY: the offset was found for the shape that the instance has.
        unsafe { &*((instance.address() + self.number.get() as u32 as usize) as *const Cell<Value>) }
    }

    #[inline(always)]
    pub(super) fn get_field(self) -> Pause {
        match self.cached_instance() {
            Some(instance) => self.produce(self.cached_field(instance).get()),
            None => self.general(),
        }
    }

    #[inline(always)]
    pub(super) fn set_field<const ADDS: bool>(self) -> Pause {
        let (Some(instance), value) = (self.cached_instance(), self.read(self.a)) else { return self.general() };
        // SAFETY: this routine's pointer is a field that the cached shape keeps alive.
        let field = unsafe { Gc::<Shape>::from_address(self.pointer.get()) };
        if !field.types.get().contains(value.tag()) {
            return self.general();
        }
        self.cached_field(instance).set(value);
        if ADDS {
            instance.shape.set(field);
        }
        self.next()
    }

    #[inline(always)]
    pub(super) fn replace_field(self) -> Pause {
        let (field, value) = (self.cached_instance().map(|instance| self.cached_field(instance)), self.read(self.a));
        let Some(field) = field.filter(|field| keeps_type(field.get().tag(), value.tag())) else {
            return self.general();
        };
        field.set(value);
        self.next()
    }

    #[inline(always)]
    fn cached_member(self) -> Option<Value> {
        let object = self.read(self.b);
        if object.tag() == Tag::Module && object.bits() as usize == self.key.get() {
            self.variable().defined()
        } else {
            None
        }
    }

    #[inline(always)]
    pub(super) fn get_member(self) -> Pause {
        match self.cached_member() {
            Some(member) => self.produce(member),
            None => self.general(),
        }
    }

    #[inline(always)]
    fn set_method(self, callee: Value, receiver: Value) -> Pause {
        self.write(self.c, receiver);
        self.set(callee)
    }

    #[inline(always)]
    pub(super) fn load_member(self) -> Pause {
        match self.cached_member() {
            Some(member) => self.set_method(member, Value::UNSET),
            None => self.general(),
        }
    }

    #[inline(always)]
    pub(super) fn load_method(self) -> Pause {
        match self.cached_instance() {
            Some(instance) => self.set_method(self.variable().value.get(), instance.into()),
            None => self.general(),
        }
    }

    #[inline(always)]
    pub(super) fn load_native_method(self) -> Pause {
        let object = self.read(self.b);
        // SAFETY: this routine's key, unless it is zero, is a class, and its pointer a native.
        unsafe {
            if self.key.get() != 0
                && Gc::<Class>::from_address(self.key.get()).receivers.get()
                    == subtype(object).map(|subtype| (object.tag(), subtype))
            {
                return self.set_method(self.pointee::<Native>().into(), object);
            }
        }
        self.general()
    }
}
