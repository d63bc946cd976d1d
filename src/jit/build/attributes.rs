//! Attributes and method look-up, resolved while compiling for each shape, class or module that the site has seen.

use super::{Builder, Flow};
use crate::bytecode::Reg;
use crate::jit::helpers::{self, Helper};
use crate::jit::ir::field::Field;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Cond, Opcode, Val};
use crate::model;
use crate::runtime::code::Target;
use crate::runtime::heap::ObjectKind;
use crate::runtime::{Class, Gc, Mutability, Shape, Symbol, Tag, TupleField, TypeSet, Value, Variable, View};
use crate::syntax::operators::Rules;

/// Class attributes of these types are not bound or otherwise treated specially when they are read.
fn is_data(types: TypeSet) -> bool {
    !types.overlaps(TypeSet::all_of(&[Tag::Function, Tag::Native, Tag::Object]))
}

impl Builder<'_> {
    /// The shapes that the site has seen, if `object` can be an instance.
    pub(super) fn seen_shapes(&self, object: Val) -> Vec<Gc<Shape>> {
        let targets = self.place().feedback().targets();
        let shapes =
            targets.iter().filter_map(|target| if let Target::Shape(shape) = *target { Some(shape) } else { None });
        shapes.filter(|_| self.ty(object).contains(Tag::Instance)).collect()
    }

    /// The shapes of the site's right operand, or of its built-in's first argument.
    pub(super) fn argument_shapes(&self) -> Vec<Gc<Shape>> {
        let targets = self.place().feedback().targets();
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

    pub(super) fn class_variable(&mut self, class: Gc<Class>, name: &str) -> Option<Gc<Variable>> {
        self.assume_class_layout();
        class.find(self.vm.intern(name))
    }

    /// What the site has looked attributes up in, and whether it has met anything else.
    fn holders(&self, object: Val) -> (Vec<Target>, bool) {
        if let Some(known) =
            self.graph.as_constant(object).filter(|known| matches!(known.tag(), Tag::Module | Tag::Class))
        {
            return (vec![Target::Value(known)], false);
        }
        let tag_of = |target: &Target| match *target {
            Target::Value(value) => value.tag(),
            Target::BuiltinClass(class) => class.receivers.get().map_or(Tag::Tuple, |(tag, _)| tag),
            _ => Tag::Instance,
        };
        let feedback = self.place().feedback();
        let holders: Vec<_> =
            feedback.targets().iter().copied().filter(|target| self.ty(object).contains(tag_of(target))).collect();
        let covered = holders.iter().fold(TypeSet::EMPTY, |all, target| all | tag_of(target).into());
        (holders, feedback.has_many_targets.get() || !self.likely(object, self.seen_operands()[0]).is_within(covered))
    }

    /// As `holders`, with `None` for all the shapes that were too many to list.
    fn readers(&self, object: Val) -> (Vec<Option<Target>>, bool) {
        let (holders, is_open) = self.holders(object);
        let has_more =
            is_open && self.place().feedback().has_many_targets.get() && !self.seen_shapes(object).is_empty();
        (holders.into_iter().map(Some).chain(has_more.then_some(None)).collect(), is_open)
    }

    /// The instance, and what the VM remembers that the name means for its shape.
    fn remembered(&mut self, helper: Helper, object: Val, name: Symbol) -> Flow<(Val, Val)> {
        let args = [self.operand(object, Tag::Instance)?, self.constant(name)];
        Ok((args[0], self.try_helper(helper, &args, Reason::Shape)?))
    }

    /// Where an instance keeps a field: an object, and a slot within it.
    fn field_slot(&mut self, instance: Val, field: Gc<Shape>) -> (Field, Val) {
        self.assume(&field.watchers);
        let (class, types) = (self.named_class(field.name.string().address(), field.name), field.types.get());
        match field.inline_offset() {
            Some(offset) => (Field::attribute(offset, class, types), instance),
            None => {
                (Field::overflow_attribute(field.overflow_index(), class, types), self.load(Field::OVERFLOW, instance))
            }
        }
    }

    /// An instance's own attribute, or one of its class that needs no binding.
    fn plain_attribute(&mut self, instance: Val, shape: Gc<Shape>, name: Symbol, rules: Rules) -> Option<Val> {
        self.assume_class_layout();
        if model::overrides_field(shape.class, name) {
            return None;
        }
        if let Some(field) = shape.field(name) {
            let (slot, object) = self.field_slot(instance, field);
            return Some(self.load(slot, object));
        }
        let variable =
            shape.class.find(name).filter(|variable| rules == Rules::Standard && is_data(variable.types()))?;
        (!name.as_str().starts_with("__")).then(|| self.read_variable(variable))
    }

    /// A member of a module, or an attribute of a class that needs no binding.
    fn member(&mut self, holder: Value, name: Symbol) -> Option<Val> {
        let variable = match holder.view() {
            View::Module(module) => {
                module.find(name).filter(|found| found.defined().is_some() && !found.was_deleted())?
            }
            View::Class(class) if !name.as_str().starts_with("__") || name == self.vm.strings.initializer => {
                self.assume_class_layout();
                let variable = class.find(name)?;
                if let Some(function) = model::static_method(variable.value.get()) {
                    return Some(self.constant(function));
                }
                Some(variable).filter(|variable| is_data(variable.types() - Tag::Function.into()))?
            }
            _ => return None,
        };
        Some(self.read_variable(variable))
    }

    /// The script function that `name` is as a method of this shape.
    fn method(&mut self, shape: Gc<Shape>, name: Symbol) -> Option<Val> {
        self.assume_class_layout();
        let variable = shape.class.find(name).filter(|variable| variable.types() == Tag::Function.into())?;
        shape.field(name).is_none().then(|| self.read_variable(variable))
    }

    pub(super) fn get_attr(&mut self, rules: Rules, object: Reg, name: Symbol) -> Flow {
        let object = self.get(object);
        let part = [("real", Field::REAL), ("imag", Field::IMAGINARY)].into_iter().find(|part| part.0 == name.as_str());
        match (self.likely(object, self.seen_operands()[0]).single(), rules, part) {
            (Some(Tag::Complex), Rules::Standard, Some((_, field))) => {
                return self.speculate(|this| {
                    let number = this.operand(object, Tag::Complex)?;
                    let part = this.load(field, number);
                    this.finish(part)
                });
            }
            (Some(Tag::Table), Rules::Custom(_), _) => {
                let key = self.constant(name);
                return self.speculate(|this| this.table_get(object, key).and_then(|value| this.finish_loaded(value)));
            }
            _ => {}
        }
        let (holders, is_open) = self.readers(object);
        self.cases(holders, is_open, |this, holder| {
            let Some(holder) = holder else {
                let (_, value) = this.remembered(helpers::OWN_ATTRIBUTE, object, name)?;
                return this.finish_loaded(value);
            };
            let value = match holder {
                Target::Shape(shape) => {
                    let instance = this.require_shape(object, shape)?;
                    match this.plain_attribute(instance, shape, name, rules) {
                        None if rules == Rules::Standard => return this.get_bound(instance, shape, name),
                        found => found,
                    }
                }
                Target::Value(holder) => {
                    this.require_value(object, holder, Reason::Shape)?;
                    this.member(holder, name).filter(|_| rules == Rules::Standard)
                }
                Target::BuiltinClass(class) => this.named_tuple_field(object, class, name)?,
                _ => None,
            };
            match value {
                Some(value) => this.finish_loaded(value),
                None => this.step(),
            }
        })
    }

    /// Reads a property, or makes a bound method.
    fn get_bound(&mut self, instance: Val, shape: Gc<Shape>, name: Symbol) -> Flow {
        if let Some(getter) = shape.class.lookup(name).and_then(model::property_getter).and_then(Value::as_function) {
            return self.inline_or_step(getter, &[instance], TypeSet::ANY);
        }
        let Some(function) = self.method(shape, name) else { return self.step() };
        let method = self.record(ObjectKind::Method, Tag::Method, &[function, instance]);
        self.finish(method)
    }

    fn named_tuple_field(&mut self, object: Val, class: Gc<Class>, name: Symbol) -> Flow<Option<Val>> {
        let tuple = self.operand(object, Tag::Tuple)?;
        let (variant, len) = (self.load(Field::VARIANT, tuple), self.load(Field::TUPLE_LEN, tuple));
        self.require_that(variant, Cond::Ne, 0, Reason::Shape)?;
        let actual = self.load_at(Field::PART.typed(Tag::Class.into()), tuple, len);
        self.require_value(actual, class.into(), Reason::Shape)?;
        self.assume_class_layout();
        let getter = class.lookup(name).and_then(model::property_getter);
        let Some(index) = getter.and_then(|getter| Some(getter.downcast::<TupleField>()?.0)) else { return Ok(None) };
        self.require_that(len, Cond::Gt, index as i64, Reason::Bounds)?;
        Ok(Some(self.load(Field::PART.nth(index as i32), tuple)))
    }

    pub(super) fn set_attr(&mut self, rules: Rules, object: Reg, name: Symbol, src: Reg) -> Flow {
        let (object, value) = (self.get(object), self.get(src));
        if rules != Rules::Standard && self.likely(object, self.seen_operands()[0]) == Tag::Table.into() {
            let key = self.constant(name);
            return self.speculate(|this| this.table_set(object, key, value));
        }
        let (holders, is_open) = self.holders(object);
        self.cases(holders, is_open, |this, holder| match holder {
            Target::Shape(shape) => {
                let instance = this.require_shape(object, shape)?;
                this.set_field(rules, instance, shape, name, value)
            }
            Target::Value(holder) if rules == Rules::Standard && this.place().site().has_run() => {
                this.require_value(object, holder, Reason::Shape)?;
                this.assume_class_layout();
                let own =
                    holder.as_class().and_then(|class| class.own_variable(name)).filter(|own| is_data(own.types()));
                match own.or_else(|| holder.as_module()?.find(name).filter(|found| !found.was_deleted())) {
                    Some(variable) if variable.mutability() == Mutability::Varying => {
                        this.write_variable(variable, value)
                    }
                    _ => this.step(),
                }
            }
            _ => this.step(),
        })
    }

    fn set_field(&mut self, rules: Rules, instance: Val, shape: Gc<Shape>, name: Symbol, value: Val) -> Flow {
        self.assume_class_layout();
        let existing = shape.field(name);
        let added = shape.child(name).filter(|child| child.inline_offset().is_some() && rules == Rules::Standard);
        let keeps_type = |field: &Gc<Shape>| field.types.get().single().is_some_and(|tag| tag != Tag::Instance);
        let field = existing.filter(|field| rules == Rules::Standard || keeps_type(field)).or(added);
        let Some(field) = field.filter(|_| !model::overrides_field(shape.class, name)) else { return self.step() };
        let (slot, object) = self.field_slot(instance, field);
        let value = self.operand(value, slot.ty)?;
        if existing.is_some() {
            self.store_typed(slot, object, value);
        } else {
            let next = self.address(field);
            self.store(slot, object, value);
            self.store(Field::SHAPE, instance, next);
        }
        Ok(())
    }

    fn set_method(&mut self, outputs: [Reg; 2], found: Option<(Val, Option<Val>)>) -> Flow {
        let Some((callee, receiver)) = found else { return self.step() };
        let receiver = receiver.unwrap_or_else(|| self.constant(Value::UNSET));
        self.set(outputs[0], callee)?;
        self.set(outputs[1], receiver)
    }

    pub(super) fn load_method(&mut self, outputs: [Reg; 2], object: Reg, name: Symbol) -> Flow {
        let object = self.get(object);
        let (holders, is_open) = self.readers(object);
        self.cases(holders, is_open, |this, holder| {
            let Some(holder) = holder else {
                let (instance, function) = this.remembered(helpers::METHOD, object, name)?;
                return this.set_method(outputs, Some((function, Some(instance))));
            };
            let found = match holder {
                Target::Shape(shape) => {
                    let instance = this.require_shape(object, shape)?;
                    let unbound =
                        shape.class.lookup(name).and_then(model::static_method).filter(|_| shape.field(name).is_none());
                    match (this.method(shape, name), unbound) {
                        (Some(function), _) => Some((function, Some(instance))),
                        (_, Some(function)) => Some((this.constant(function), None)),
                        _ => this.plain_attribute(instance, shape, name, Rules::Standard).map(|callee| (callee, None)),
                    }
                }
                Target::Value(holder) => {
                    this.require_value(object, holder, Reason::Shape)?;
                    let of_class = holder.as_class().and_then(|class| class.lookup(name)).and_then(model::class_method);
                    match (this.member(holder, name), of_class) {
                        (None, Some(function)) => Some((this.constant(function), Some(this.constant(holder)))),
                        (member, _) => member.map(|callee| (callee, None)),
                    }
                }
                Target::BuiltinClass(class) => this.builtin_method(object, class, name)?,
                _ => None,
            };
            this.set_method(outputs, found)
        })
    }

    fn builtin_method(&mut self, object: Val, class: Gc<Class>, name: Symbol) -> Flow<Option<(Val, Option<Val>)>> {
        let Some((tag, subtype)) = class.receivers.get() else { return Ok(None) };
        let receiver = self.operand(object, tag)?;
        let field = match tag {
            Tag::Dict => Some(Field::DICT_CLASS),
            Tag::Set => Some(Field::VARIANT),
            Tag::Array => Some(Field::FLAVOR),
            Tag::Object => Some(Field::BUILTIN_TYPE),
            _ => None,
        };
        if let Some(field) = field {
            let actual = self.load(field, receiver);
            self.require_word(actual, subtype, Reason::Shape)?;
        }
        self.needs.keep(class);
        if class.builtin.is_none() {
            self.assume_class_layout();
        }
        let method = class.lookup(name).filter(|method| method.tag() == Tag::Native);
        Ok(method.map(|method| (self.constant(method), Some(receiver))))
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
            let instance = this.require_shape(object, shape)?;
            this.assume_class_layout();
            let variable =
                shape.class.find_after(after, name).filter(|variable| variable.types() == Tag::Function.into());
            let found = variable.map(|variable| (this.read_variable(variable), Some(instance)));
            this.set_method(outputs, found)
        })
    }
}
