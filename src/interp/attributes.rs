//! The general routines for attributes: each finds its plan, stores it in the site's inline cache, and runs it.
//!
//! Invariant: the cache is filled before the plan runs, so if running it changes a class's layout, that empties the cache.

use super::routine::{Routine, install};
use crate::bytecode::Reg;
use crate::model;
use crate::runtime::access::{Access, AccessPlan, Holder};
use crate::runtime::code::{Feedback, Operands, Site, Slot, Target};
use crate::runtime::{Gc, Outcome, Shape, Symbol, Value, View, Vm};
use crate::syntax::operators::Rules;

/// An opcode that names an attribute.
#[derive(Clone, Copy)]
pub struct Attribute<'a> {
    pub site: &'a Site,
    pub rules: Rules,
    pub name: Symbol,
    /// The registers of the object, and of the value that is loaded or stored.
    pub object: Reg,
    pub value: Reg,
}

impl Attribute<'_> {
    #[inline]
    pub fn get(self, vm: &mut Vm, object: Value) -> Outcome<Value> {
        let (holder, plan) = self.plan_for_reading(vm, object, Access::Get);
        match (holder, plan) {
            (Holder::Instance(shape), AccessPlan::Field(field)) => self.cache_field(Routine::GetField, shape, field),
            (Holder::Module(module), AccessPlan::Variable(variable)) => {
                let (dst, object, receiver) = (Slot::of(self.value), Slot::of(self.object), Slot::default());
                install(self.site, Routine::GetMember, Operands::Member { dst, object, receiver, module, variable });
            }
            _ => {}
        }
        model::run_load(vm, plan, object, self.name)
    }

    #[inline]
    pub fn load_method(
        self,
        vm: &mut Vm,
        feedback: &Feedback,
        target: Value,
        receiver: Reg,
    ) -> Outcome<(Value, Value)> {
        let (holder, plan) = self.plan_for_reading(vm, target, Access::Call);
        let (dst, object, receiver) = (Slot::of(self.value), Slot::of(self.object), Slot::of(receiver));
        match (holder, plan) {
            (Holder::Instance(shape), AccessPlan::Method(variable)) => {
                install(self.site, Routine::LoadMethod, Operands::Method { dst, object, receiver, shape, variable });
            }
            (Holder::Module(module), AccessPlan::Variable(variable)) => {
                install(self.site, Routine::LoadMember, Operands::Member { dst, object, receiver, module, variable });
            }
            (Holder::Value(class) | Holder::Keys(class), AccessPlan::Bound(callee))
                if let Some((native, subtype)) = callee.as_native().zip(subtype(target)) =>
            {
                class.receivers.set(Some((target.tag(), subtype)));
                let operands = Operands::NativeMethod { dst, object, receiver, class, native };
                install(self.site, Routine::LoadNativeMethod, operands);
                feedback.add_target(Target::BuiltinClass(class));
            }
            _ => {}
        }
        model::run_method_load(vm, plan, target, self.name)
    }

    #[inline]
    pub fn set(self, vm: &mut Vm, object: Value, value: Value) -> Outcome<()> {
        let holder = model::holder_of(vm, object);
        let plan = model::resolve(vm, self.rules, holder, self.name, Access::Set);
        if let Holder::Instance(shape) = holder {
            match plan {
                AccessPlan::Field(field) => self.cache_field(Routine::SetField, shape, field),
                AccessPlan::ReplaceField(field, _) => self.cache_field(Routine::ReplaceField, shape, field),
                AccessPlan::AddField if let Some(field) = shape.child(self.name) => {
                    self.cache_field(Routine::AddField, shape, field);
                }
                _ => {}
            }
        }
        model::run_store(vm, plan, object, self.name, value)
    }

    /// A site whose cache has just missed shares the plans of instances with all such sites.
    #[inline(always)]
    fn plan_for_reading(self, vm: &mut Vm, object: Value, access: Access) -> (Holder, AccessPlan) {
        let holder = model::holder_of(vm, object);
        let known = object.as_instance().and_then(|instance| vm.lookups.find(instance, self.name));
        if let Some((plan, _)) = known.filter(|(plan, _)| self.rules == Rules::Standard || !plan.is_method()) {
            return (holder, plan);
        }
        let plan = model::resolve(vm, self.rules, holder, self.name, access);
        if let Holder::Instance(shape) = holder
            && self.site.has_cache()
        {
            vm.lookups.remember(shape, self.name, plan);
        }
        (holder, plan)
    }

    /// A field in the overflow buffer is left to the general routine.
    #[inline]
    fn cache_field(self, routine: Routine, shape: Gc<Shape>, field: Gc<Shape>) {
        if let Some(offset) = field.inline_offset() {
            let (value, object) = (Slot::of(self.value), Slot::of(self.object));
            install(self.site, routine, Operands::Field { value, object, offset: offset as u32, shape, field });
        }
    }
}

/// Records what decides the look-up.
pub fn record_holder(feedback: &Feedback, object: Value) {
    match object.view() {
        View::Instance(instance) => feedback.add_target(Target::Shape(instance.shape.get())),
        View::Module(_) | View::Class(_) => feedback.add_target(Target::Value(object)),
        View::Tuple(tuple) => {
            tuple.class().into_iter().for_each(|class| feedback.add_target(Target::BuiltinClass(class)))
        }
        _ => {}
    }
}

/// A number that, with the tag, tells apart the built-in types that share a tag.
#[inline(always)]
pub fn subtype(object: Value) -> Option<usize> {
    match object.view() {
        View::List(_) | View::Str(_) | View::Int(_) | View::Float(_) | View::Generator(_) => Some(0),
        View::Typed | View::Complex128(_) | View::NdArray(_) => Some(0),
        View::Dict(dict) => Some(dict.class.get().map_or(0, Gc::address)),
        View::Set(set) => Some(set.is_frozen().into()),
        View::Array(array) => Some(array.type_code().into()),
        View::Object(object) => Some(std::ptr::from_ref(object.builtin_type) as usize),
        _ => None,
    }
}
