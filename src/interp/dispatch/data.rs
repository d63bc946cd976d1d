//! The fast paths of variables, items and attributes.

use super::{At, Mode, Pause};
use crate::bytecode::Reg;
use crate::interp::attributes::subtype;
use crate::runtime::access::keeps_type;
use crate::runtime::code::{Seen, Slot};
use crate::runtime::{Gc, Instance, Shape, TypeSet, Value};

impl<M: Mode> At<M> {
    #[inline(always)]
    pub(super) fn copy(self) -> Pause {
        operands!(self: Transfer { dst, src });
        self.set(dst, self.read(src))
    }

    #[inline(always)]
    pub(super) fn load_const(self) -> Pause {
        operands!(self: Constant { dst, value });
        self.set(dst, value)
    }

    #[inline(always)]
    pub(super) fn check_set(self) -> Pause {
        operands!(self: Read { src });
        if self.read(src).is_unset() { self.general() } else { self.next() }
    }

    #[inline(always)]
    pub(super) fn load_global(self) -> Pause {
        operands!(self: Global { slot, variable });
        let value = variable.value.get();
        if value.is_unset() { self.general() } else { self.produce(slot, value) }
    }

    #[inline(always)]
    pub(super) fn store_global(self) -> Pause {
        operands!(self: Global { slot, variable });
        if variable.try_store(self.read(slot)) { self.next() } else { self.general() }
    }

    #[inline(always)]
    pub(super) fn load_captured(self) -> Pause {
        operands!(self: Captured { dst, index });
        // SAFETY: the verifier checks the index against the number of captures.
        self.produce(dst, unsafe { *self.frame().function.tail::<Value>().add(index as usize) })
    }

    #[inline(always)]
    pub(super) fn load_cell(self) -> Pause {
        operands!(self: Transfer { dst, src });
        match self.read(src).as_cell() {
            Some(cell) => self.produce(dst, cell.0.get()),
            None => self.general(),
        }
    }

    #[inline(always)]
    pub(super) fn store_cell(self) -> Pause {
        operands!(self: Transfer { dst, src });
        let Some(cell) = self.read(dst).as_cell() else { return self.general() };
        cell.set(self.read(src));
        self.next()
    }

    #[inline(always)]
    fn parts<'a>(self) -> &'a [Reg] {
        operands!(self: Parts { count, parts });
        // SAFETY: these are the registers that the opcode lists.
        unsafe { std::slice::from_raw_parts(parts, count as usize) }
    }

    #[inline(always)]
    pub(super) fn new_tuple(self) -> Pause {
        let items = self.parts();
        let tuple = self.vm().tuple_from(items.len(), |index| self.regs().get(items[index]));
        operands!(self: Parts { whole });
        self.set(whole, tuple)
    }

    #[inline(always)]
    pub(super) fn unpack(self) -> Pause {
        operands!(self: Parts { whole });
        let (source, dsts) = (self.read(whole), self.parts());
        if let Some(tuple) = source.as_tuple().filter(|tuple| tuple.len() == dsts.len()) {
            self.set_parts(dsts, tuple.items().iter().copied());
        } else if let Some(list) = source.as_list().filter(|list| list.len() == dsts.len()) {
            self.record(Seen::storage(list.storage()));
            let vm = &*self.vm();
            match (list.cells::<f64>(vm), list.cells::<i64>(vm)) {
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
        operands!(self: Transfer { dst, src });
        let Some(list) = self.read(dst).as_list().filter(|list| list.try_push(self.read(src))) else {
            return self.general();
        };
        self.record(Seen::storage(list.storage()));
        self.next()
    }

    #[inline(always)]
    pub(super) fn get_index(self) -> Pause {
        operands!(self: Item { object, index });
        let (object, Some(index)) = (self.read(object), self.read(index).as_int()) else {
            return self.other_get_index();
        };
        if let Some(list) = object.as_list() {
            if let Some(item) = list.item(index as usize) {
                self.record(Seen::storage(list.storage()));
                return self.produce_item(item);
            }
        } else if let Some(&item) = object.tuple_items().and_then(|items| items.get(index as usize)) {
            self.record(Seen::TUPLE);
            return self.produce_item(item);
        }
        self.other_get_index()
    }

    #[inline(always)]
    fn produce_item(self, value: Value) -> Pause {
        operands!(self: Item { item });
        self.produce(item, value)
    }

    #[inline(always)]
    pub(super) fn set_index(self) -> Pause {
        operands!(self: Item { item, object, index });
        if let Some(list) = self.read(object).as_list()
            && let Some(index) = self.read(index).as_int()
            && list.try_set(index as usize, self.read(item))
        {
            self.record(Seen::storage(list.storage()));
            return self.next();
        }
        self.other_set_index()
    }

    #[inline(always)]
    fn instance_of(self, object: Slot, shape: Gc<Shape>) -> Option<Gc<Instance>> {
        self.read(object).as_instance().filter(|instance| instance.shape.get() == shape)
    }

    /// The instance and the offset of its field, if it has the cached shape.
    #[inline(always)]
    fn cached_field(self) -> Option<(Gc<Instance>, usize)> {
        operands!(self: Field { object, offset, shape });
        Some((self.instance_of(object, shape)?, offset as usize))
    }

    #[inline(always)]
    pub(super) fn get_field(self) -> Pause {
        let Some((instance, offset)) = self.cached_field() else { return self.general() };
        operands!(self: Field { value });
        // SAFETY: the offset was found for the shape that the instance has.
        self.produce(value, unsafe { instance.inline_field(offset) }.get())
    }

    #[inline(always)]
    pub(super) fn set_field<const ADDS: bool>(self) -> Pause {
        let Some((instance, offset)) = self.cached_field() else { return self.general() };
        operands!(self: Field { value, field });
        let value = self.read(value);
        if !field.types().contains(value.tag()) {
            return self.general();
        }
        // SAFETY: the field and its offset were found for the shape that the instance has, and the type is checked.
        unsafe { instance.set_inline_field(offset, value, ADDS.then_some(field)) };
        self.next()
    }

    #[inline(always)]
    pub(super) fn replace_field(self) -> Pause {
        let Some((instance, offset)) = self.cached_field() else { return self.general() };
        operands!(self: Field { value });
        let value = self.read(value);
        // SAFETY: the offset was found for the shape that the instance has, and the field holds this type now.
        unsafe {
            if !keeps_type(instance.inline_field(offset).get().tag(), value.tag()) {
                return self.general();
            }
            instance.set_inline_field(offset, value, None);
        }
        self.next()
    }

    #[inline(always)]
    fn cached_member(self) -> Option<Value> {
        operands!(self: Member { object, module, variable });
        if self.read(object).as_module() == Some(module) { variable.defined() } else { None }
    }

    #[inline(always)]
    pub(super) fn get_member(self) -> Pause {
        let Some(member) = self.cached_member() else { return self.general() };
        operands!(self: Member { dst });
        self.produce(dst, member)
    }

    #[inline(always)]
    pub(super) fn load_member(self) -> Pause {
        let Some(member) = self.cached_member() else { return self.general() };
        operands!(self: Member { dst, receiver });
        self.write(receiver, Value::UNSET);
        self.set(dst, member)
    }

    #[inline(always)]
    pub(super) fn load_method(self) -> Pause {
        operands!(self: Method { object, shape });
        let Some(instance) = self.instance_of(object, shape) else { return self.general() };
        operands!(self: Method { dst, receiver, variable });
        self.write(receiver, instance.into());
        self.set(dst, variable.value.get())
    }

    #[inline(always)]
    pub(super) fn load_native_method(self) -> Pause {
        operands!(self: NativeMethod { object, class });
        let object = self.read(object);
        if class.receivers.get() != subtype(object).map(|subtype| (object.tag(), subtype)) {
            return self.general();
        }
        operands!(self: NativeMethod { dst, receiver, native });
        self.write(receiver, object);
        self.set(dst, native)
    }
}
