//! Attributes and methods: for each holder that the site has seen, a guard and then the expansion of its plan.
//!
//! Invariant: no rule of look-up is written here. A plan without an expansion is left to the general routine.

use super::{Builder, Flow};
use crate::bytecode::Reg;
use crate::jit::helpers::{self, Helper};
use crate::jit::ir::field::Field;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Cond, Opcode, Val};
use crate::model::{self, Special};
use crate::runtime::access::{Access, AccessPlan, Holder, keeps_type};
use crate::runtime::code::Target;
use crate::runtime::heap::ObjectKind;
use crate::runtime::{Class, Gc, Shape, Symbol, Tag, TypeSet, Value};
use crate::syntax::operators::Rules;

/// A holder, and the tag of the values that have it.
type Case = (Tag, Holder);

/// An attribute that has been read, and for a method its receiver.
type Found = (Val, Option<Val>);

impl Builder<'_> {
    /// The shapes that the site has seen, if `object` can be an instance.
    pub(super) fn seen_shapes(&self, object: Val) -> Vec<Gc<Shape>> {
        let place = self.place();
        let targets = place.feedback().targets();
        let shapes =
            targets.iter().filter_map(|target| if let Target::Shape(shape) = *target { Some(shape) } else { None });
        shapes.filter(|_| self.ty(object).contains(Tag::Instance)).collect()
    }

    /// The shapes of the site's right operand, or of its built-in's first argument.
    pub(super) fn argument_shapes(&self) -> Vec<Gc<Shape>> {
        let place = self.place();
        let targets = place.feedback().targets();
        targets
            .iter()
            .filter_map(|target| if let Target::Argument(shape) = *target { Some(shape) } else { None })
            .collect()
    }

    pub(super) fn require_shape(&mut self, object: Val, shape: Gc<Shape>) -> Flow<Val> {
        let instance = self.operand(object, Tag::Instance)?;
        let (actual, expected) = (self.load(Field::SHAPE, instance), self.address(shape));
        self.require_equal(actual, expected, Reason::Shape).map(|()| instance)
    }

    pub(super) fn require_value(&mut self, value: Val, expected: Value, reason: Reason) -> Flow {
        let expected = self.constant(expected);
        let is_expected = self.pure(Opcode::Identical, &[value, expected]);
        self.require(is_expected, reason)
    }

    /// What the site has looked attributes up in, and whether it has met anything else.
    fn holders(&mut self, object: Val) -> (Vec<Case>, bool) {
        let likely = self.likely(object, self.seen_operands()[0]);
        let only = match (self.graph.as_constant(object), likely.single()) {
            (Some(known), _) if matches!(known.tag(), Tag::Module | Tag::Class) => Some(known),
            (_, Some(Tag::Complex)) => Some(self.vm.complex_value(0.0, 0.0)),
            (_, Some(Tag::Hybrid)) => return (vec![(Tag::Hybrid, Holder::Hybrid)], false),
            _ => None,
        };
        if let Some(sample) = only {
            return (vec![(sample.tag(), model::holder_of(self.vm, sample))], false);
        }
        let place = self.place();
        let feedback = place.feedback();
        let case_of = |target: &Target| match *target {
            Target::Shape(shape) => Some((Tag::Instance, Holder::Instance(shape))),
            Target::Value(value) => Some((value.tag(), model::holder_of(self.vm, value))),
            Target::BuiltinClass(class) => {
                Some((class.receivers.get().map_or(Tag::Tuple, |(tag, _)| tag), Holder::Value(class)))
            }
            _ => None,
        };
        let mut cases: Vec<_> = feedback.targets().iter().filter_map(case_of).collect();
        cases.retain(|&(tag, _)| self.ty(object).contains(tag));
        let covered = cases.iter().fold(TypeSet::EMPTY, |all, &(tag, _)| all | tag.into());
        (cases, feedback.has_many_targets.get() || !likely.is_within(covered))
    }

    /// As `holders`, with `None` for all the shapes that were too many to list.
    fn readers(&mut self, object: Val) -> (Vec<Option<Case>>, bool) {
        let (holders, is_open) = self.holders(object);
        let has_more =
            is_open && self.place().feedback().has_many_targets.get() && !self.seen_shapes(object).is_empty();
        (holders.into_iter().map(Some).chain(has_more.then_some(None)).collect(), is_open)
    }

    /// Goes on only for an object with that holder, and assumes what its plans depend on.
    fn require_holder(&mut self, object: Val, (tag, holder): Case) -> Flow<Val> {
        let (object, can_change) = match holder {
            Holder::Instance(shape) => (self.require_shape(object, shape)?, true),
            Holder::Class(class) => (self.require_that_one(object, class.into())?, true),
            Holder::Module(module) => (self.require_that_one(object, module.into())?, false),
            Holder::Value(class) => (self.require_class(object, tag, class)?, class.builtin.is_none()),
            Holder::Hybrid => (self.operand(object, tag)?, false),
            Holder::Open(_) | Holder::Keys(_) | Holder::Super { .. } => unreachable!("no site records these"),
        };
        if can_change {
            self.assume_class_layout();
        }
        Ok(object)
    }

    fn require_that_one(&mut self, object: Val, expected: Value) -> Flow<Val> {
        self.require_value(object, expected, Reason::Shape).map(|()| self.constant(expected))
    }

    /// For a value that is not an instance.
    fn require_class(&mut self, object: Val, tag: Tag, class: Gc<Class>) -> Flow<Val> {
        let object = self.operand(object, tag)?;
        self.needs.keep(class);
        let subtype = match tag {
            Tag::Dict => Field::DICT_CLASS,
            Tag::Set => Field::VARIANT,
            Tag::Array => Field::FLAVOR,
            Tag::Object => Field::BUILTIN_TYPE,
            Tag::Tuple => {
                let (variant, len) = (self.load(Field::VARIANT, object), self.load(Field::TUPLE_LEN, object));
                self.require_that(variant, Cond::Ne, 0, Reason::Shape)?;
                let actual = self.load_at(Field::PART.typed(Tag::Class.into()), object, len);
                return self.require_value(actual, class.into(), Reason::Shape).map(|()| object);
            }
            _ => return Ok(object),
        };
        let (_, expected) = class.receivers.get().expect("the tag came from there");
        let actual = self.load(subtype, object);
        self.require_word(actual, expected, Reason::Shape).map(|()| object)
    }

    /// The instance, and what the VM remembers that the name means for its shape.
    fn remembered(&mut self, helper: Helper, object: Val, name: Symbol) -> Flow<(Val, Val)> {
        let args = [self.operand(object, Tag::Instance)?, self.constant(name)];
        Ok((args[0], self.try_helper(helper, &args, Reason::Shape)?))
    }

    /// Where an instance keeps a field: an object, and a slot within it.
    fn field_slot(&mut self, instance: Val, field: Gc<Shape>) -> (Field, Val) {
        self.assume(&field.watchers);
        let (class, types) = (self.named_class(field.name.string().address(), field.name), field.types());
        match field.inline_offset() {
            Some(offset) => (Field::attribute(offset, class, types), instance),
            None => {
                (Field::overflow_attribute(field.overflow_index(), class, types), self.load(Field::OVERFLOW, instance))
            }
        }
    }

    pub(super) fn read_field(&mut self, instance: Val, field: Gc<Shape>) -> Val {
        let (slot, owner) = self.field_slot(instance, field);
        self.load(slot, owner)
    }

    /// `None` for a plan that takes a call.
    fn read(&mut self, plan: AccessPlan, object: Val, name: Symbol) -> Flow<Option<Found>> {
        let value = match plan {
            AccessPlan::Method(variable) => return Ok(Some((self.read_variable(variable), Some(object)))),
            AccessPlan::Bound(callee) => return Ok(Some((self.constant(callee), Some(object)))),
            AccessPlan::BoundToClass(callee, class) => {
                return Ok(Some((self.constant(callee), Some(self.constant(class)))));
            }
            AccessPlan::Field(field) => self.read_field(object, field),
            AccessPlan::Variable(variable) if !variable.was_deleted() => self.read_variable(variable),
            AccessPlan::Constant(value) => self.constant(value),
            AccessPlan::Item(index) if self.graph.tag(object) == Some(Tag::Tuple) => {
                let len = self.load(Field::TUPLE_LEN, object);
                self.require_that(len, Cond::Gt, index as i64, Reason::Bounds)?;
                self.load(Field::PART.nth(index as i32), object)
            }
            AccessPlan::Getter(native) if let Some(intrinsic) = native.intrinsic => {
                return Ok(self.intrinsic(intrinsic, &[object])?.map(|value| (value, None)));
            }
            AccessPlan::Key => {
                let key = self.constant(name);
                self.hybrid_get(object, key)?
            }
            _ => return Ok(None),
        };
        Ok(Some((value, None)))
    }

    fn bound_method(&mut self, callee: Val, receiver: Val) -> Val {
        self.record(ObjectKind::Method, Tag::Method, &[callee, receiver])
    }

    /// Inlines the script function that a plan calls. `value` is given for a store.
    fn call_for(&mut self, plan: AccessPlan, object: Val, name: Symbol, value: Option<Val>) -> Flow {
        match plan {
            AccessPlan::Accessor(accessor) if let Some(function) = accessor.as_function() => {
                self.inline_or_step(function, &[&[object], value.as_slice()].concat(), TypeSet::ANY)
            }
            AccessPlan::Hook(hook) => {
                let args = [&[object, self.constant(name)], value.as_slice()].concat();
                self.call_member(hook, &args, TypeSet::ANY)
            }
            AccessPlan::Descriptor { method, descriptor, owner, has_object } => {
                let object = if has_object { object } else { self.constant(Value::NONE) };
                let args = [self.constant(descriptor), object, value.unwrap_or_else(|| self.constant(owner))];
                self.call_member(method, &args, TypeSet::ANY)
            }
            _ => self.step(),
        }
    }

    pub(super) fn get_attr(&mut self, rules: Rules, object: Reg, name: Symbol) -> Flow {
        let object = self.get(object);
        let (cases, is_open) = self.readers(object);
        self.cases(cases, is_open, |this, case| {
            let Some(case @ (_, holder)) = case else {
                let (_, value) = this.remembered(helpers::OWN_ATTRIBUTE, object, name)?;
                return this.finish_loaded(value);
            };
            let object = this.require_holder(object, case)?;
            let plan = model::resolve(this.vm, rules, holder, name, Access::Get);
            match this.read(plan, object, name)? {
                Some(found) => this.finish_read(found),
                None => this.call_for(plan, object, name, None),
            }
        })
    }

    pub(super) fn set_attr(&mut self, rules: Rules, object: Reg, name: Symbol, src: Reg) -> Flow {
        let (object, value) = (self.get(object), self.get(src));
        let (cases, is_open) = self.holders(object);
        self.cases(cases, is_open, |this, case @ (_, holder)| {
            let object = this.require_holder(object, case)?;
            match model::resolve(this.vm, rules, holder, name, Access::Set) {
                AccessPlan::Field(field) => this.replace_field(object, field, value),
                AccessPlan::ReplaceField(field, _)
                    if field.types().single().is_some_and(|tag| keeps_type(tag, tag)) =>
                {
                    this.replace_field(object, field, value)
                }
                AccessPlan::AddField
                    if let Holder::Instance(shape) = holder
                        && let Some(field) = shape.child(name).filter(|field| field.inline_offset().is_some()) =>
                {
                    this.add_field(object, field, value)
                }
                AccessPlan::Variable(variable) if !variable.was_deleted() => this.write_variable(variable, value),
                AccessPlan::Key => {
                    let key = this.constant(name);
                    this.hybrid_set(object, key, value)
                }
                plan => this.call_for(plan, object, name, Some(value)),
            }
        })
    }

    fn replace_field(&mut self, instance: Val, field: Gc<Shape>, value: Val) -> Flow {
        let (slot, owner) = self.field_slot(instance, field);
        let value = self.operand(value, slot.ty)?;
        self.store_typed(slot, owner, value);
        Ok(())
    }

    fn add_field(&mut self, instance: Val, field: Gc<Shape>, value: Val) -> Flow {
        let (slot, owner) = self.field_slot(instance, field);
        let value = self.operand(value, slot.ty)?;
        let next = self.address(field);
        self.store(slot, owner, value);
        self.store(Field::SHAPE, instance, next);
        Ok(())
    }

    /// A call of `getattr`, `setattr` or one of `object`'s own hooks, whose name is a constant, as it is in an inlined hook.
    /// `None` leaves it to the native.
    pub(super) fn access_by_name(&mut self, access: Access, args: &[Val]) -> Flow<Option<()>> {
        let (&[object, name, ref value @ ..], &[shape]) = (args, &self.argument_shapes()[..]) else { return Ok(None) };
        let name = self.graph.as_constant(name).and_then(|name| name.as_str()?.as_symbol());
        let Some(name) = name.filter(|_| self.likely_args(args)[0] == Tag::Instance.into()) else { return Ok(None) };
        let holder = Holder::Instance(shape);
        let plan = model::resolve(self.vm, Rules::Standard, holder, name, access);
        let object = self.require_holder(object, (Tag::Instance, holder))?;
        match (access, plan, value) {
            (Access::Set | Access::SetWithoutHooks, AccessPlan::Field(field), &[value]) => {
                self.replace_field(object, field, value)?
            }
            (_, AccessPlan::AddField, &[value])
                if let Some(field) = shape.child(name).filter(|field| field.inline_offset().is_some()) =>
            {
                self.add_field(object, field, value)?
            }
            (Access::Get, AccessPlan::Missing, &[default]) => return self.finish(default).map(Some),
            (
                Access::Get | Access::GetWithoutHooks,
                AccessPlan::Field(_) | AccessPlan::Variable(_) | AccessPlan::Method(_),
                _,
            ) => {
                return self.read(plan, object, name)?.map(|found| self.finish_read(found)).transpose();
            }
            _ => return Ok(None),
        }
        let none = self.constant(Value::NONE);
        self.finish(none).map(Some)
    }

    fn finish_read(&mut self, (value, receiver): Found) -> Flow {
        let Some(receiver) = receiver else { return self.finish_loaded(value) };
        let method = self.bound_method(value, receiver);
        self.finish(method)
    }

    /// Finishes a `LoadMethod` or its kin. `own` is the object's own holder, which for `super` is not the one searched.
    fn load_by_plan(&mut self, outputs: [Reg; 2], [own, holder]: [Holder; 2], object: Val, name: Symbol) -> Flow {
        let plan = model::resolve(self.vm, Rules::Standard, holder, name, Access::Call);
        if let (AccessPlan::BoundToPayload(native), Holder::Instance(shape)) = (plan, own)
            && let Some(field) = shape.field(self.vm.special(Special::Payload))
        {
            let found = (self.constant(native), Some(self.read_field(object, field)));
            return self.set_method(outputs, found);
        }
        let is_bound_to_other = matches!(plan, AccessPlan::BoundToClass(_, class) if holder != Holder::Class(class));
        let found = match self.read(plan, object, name)? {
            Some((callee, Some(receiver))) if is_bound_to_other => (self.bound_method(callee, receiver), None),
            Some(found) => found,
            None => return self.step(),
        };
        self.set_method(outputs, found)
    }

    fn set_method(&mut self, outputs: [Reg; 2], (callee, receiver): Found) -> Flow {
        let receiver = receiver.unwrap_or_else(|| self.constant(Value::UNSET));
        self.set(outputs[0], callee)?;
        self.set(outputs[1], receiver)
    }

    pub(super) fn load_method(&mut self, outputs: [Reg; 2], object: Reg, name: Symbol) -> Flow {
        let object = self.get(object);
        let (cases, is_open) = self.readers(object);
        self.cases(cases, is_open, |this, case| {
            let Some(case @ (_, holder)) = case else {
                let (instance, function) = this.remembered(helpers::METHOD, object, name)?;
                return this.set_method(outputs, (function, Some(instance)));
            };
            let object = this.require_holder(object, case)?;
            this.load_by_plan(outputs, [holder; 2], object, name)
        })
    }

    pub(super) fn load_super_method(&mut self, outputs: [Reg; 2], class: Reg, object: Reg, name: Symbol) -> Flow {
        let (class, object) = (self.get(class), self.get(object));
        let seen_class = self.place().feedback().targets().iter().find_map(|target| match *target {
            Target::Value(value) => value.as_class(),
            _ => None,
        });
        let Some(after) = seen_class else { return self.step_if_reached() };
        let is_open = self.place().feedback().has_many_targets.get();
        self.cases(self.seen_shapes(object), is_open, |this, shape| {
            this.require_value(class, after.into(), Reason::Shape)?;
            let instance = this.require_holder(object, (Tag::Instance, Holder::Instance(shape)))?;
            if !shape.class.is_subclass_of(after) {
                return this.step();
            }
            let searched = Holder::Super { after, start: shape.class, has_object: true };
            this.load_by_plan(outputs, [Holder::Instance(shape), searched], instance, name)
        })
    }
}
