//! Instances whose class leaves an operation to a built-in type: to the one that it wraps, or to `object`.
//!
//! Invariant: only the expansion sees a payload. The registers keep the instance, so the general routine and every exit do.

use super::{Builder, Flow};
use crate::jit::ir::{Cond, IntOp, Opcode, Val};
use crate::model::{self, Special};
use crate::runtime::{Class, Gc, Shape, Tag, TypeSet};

const EQUALITY: [Special; 2] = [Special::Eq, Special::Ne];
pub const COMPARISONS: [Special; 6] = [Special::Eq, Special::Ne, Special::Lt, Special::Le, Special::Gt, Special::Ge];

/// The shape of a wrapper, and its field that holds the payload.
type Wrapper = (Gc<Shape>, Gc<Shape>);

impl Builder<'_> {
    fn keeps_builtin_methods(&mut self, class: Gc<Class>, names: &[Special]) -> bool {
        self.assume_class_layout();
        model::keeps_builtin_methods(self.vm, class, names)
    }

    /// If the site's first or second operand has always been one kind of wrapper, which has not replaced these methods.
    fn wrapper(&mut self, position: usize, value: Val, names: &[Special]) -> Option<Wrapper> {
        let shapes = if position == 0 { self.seen_shapes(value) } else { self.argument_shapes() };
        let likely = self.likely(value, self.seen_operands()[position]);
        let (&[shape], Some(Tag::Instance), 0..2) =
            (&shapes[..], likely.single(), self.place().feedback().failures.get())
        else {
            return None;
        };
        let field = shape.class.wraps.get().and_then(|_| shape.field(self.vm.special(Special::Payload)))?;
        self.keeps_builtin_methods(shape.class, names).then_some((shape, field))
    }

    fn unwrap(&mut self, value: Val, (shape, field): Wrapper) -> Flow<Val> {
        let instance = self.require_shape(value, shape)?;
        Ok(self.read_field(instance, field))
    }

    /// The operands of an operator, without their wrappers if both then have types within one of `families`.
    pub(super) fn unwrap_operands(
        &mut self,
        operands: [Val; 2],
        names: &[Special],
        families: &[TypeSet],
    ) -> Flow<(Val, Val)> {
        let wrappers = [0, 1].map(|position| self.wrapper(position, operands[position], names));
        let types = [0, 1].map(|position| match wrappers[position] {
            Some((_, field)) => field.types(),
            None => self.likely(operands[position], self.seen_operands()[position]),
        });
        let fits = |family: &TypeSet| types.iter().all(|types| !types.is_empty() && types.is_within(*family));
        if wrappers.iter().all(Option::is_none) || !families.iter().any(fits) {
            return Ok(operands.into());
        }
        let mut plain = |position: usize| match wrappers[position] {
            Some(wrapper) => self.unwrap(operands[position], wrapper),
            None => self.operand(operands[position], types[position]),
        };
        Ok((plain(0)?, plain(1)?))
    }

    /// The operands of a subscript whose special method is `name`, without the wrappers that make no difference to it.
    pub(super) fn unwrap_subscript(&mut self, mut object: Val, mut index: Val, name: Special) -> Flow<(Val, Val)> {
        const SEQUENCES: TypeSet = TypeSet::all_of(&[Tag::List, Tag::Tuple, Tag::Str]);
        let is_builtin = |&(_, field): &Wrapper| field.types().is_within(SEQUENCES | Tag::Dict.into());
        if let Some(wrapper) = self.wrapper(0, object, &[name]).filter(is_builtin) {
            object = self.unwrap(object, wrapper)?;
        }
        let objects = self.likely(object, self.seen_operands()[0]);
        if let Some(wrapper) = self.wrapper(1, index, &[Special::Index]).filter(|(_, it)| it.types() == TypeSet::INT)
            && !objects.is_empty()
            && objects.is_within(SEQUENCES)
        {
            (object, index) = (self.operand(object, objects)?, self.unwrap(index, wrapper)?);
        }
        Ok((object, index))
    }

    /// The first argument of a built-in function that calls the special method `name`.
    pub(super) fn unwrap_argument(&mut self, argument: Val, name: Special) -> Flow<Val> {
        let (&[shape], 0..2) = (&self.argument_shapes()[..], self.place().feedback().failures.get()) else {
            return Ok(argument);
        };
        let field = shape.class.wraps.get().and_then(|_| shape.field(self.vm.special(Special::Payload)));
        let is_always_one = self.likely_args(&[argument]) == [Tag::Instance.into()];
        match field.filter(|_| is_always_one && self.keeps_builtin_methods(shape.class, &[name])) {
            Some(field) => self.unwrap(argument, (shape, field)),
            None => Ok(argument),
        }
    }

    fn equals_only_itself(&mut self, class: Gc<Class>) -> bool {
        class.wraps.get().is_none() && self.keeps_builtin_methods(class, &EQUALITY)
    }

    /// Whether an instance of that shape equals `rhs`, if neither has a method that says.
    pub(super) fn equal_by_identity(&mut self, shape: Gc<Shape>, lhs: Val, rhs: Val) -> Flow<Option<Val>> {
        if !self.equals_only_itself(shape.class) {
            return Ok(None);
        }
        let likely = self.likely(rhs, self.seen_operands()[1]);
        let other = match self.argument_shapes()[..] {
            _ if !likely.is_empty() && likely.is_within(TypeSet::SCALAR) => None,
            [other] if likely == Tag::Instance.into() && self.equals_only_itself(other.class) => Some(other),
            _ => return Ok(None),
        };
        let lhs = self.require_shape(lhs, shape)?;
        let rhs = match other {
            Some(other) => self.require_shape(rhs, other)?,
            None => self.operand(rhs, TypeSet::SCALAR)?,
        };
        Ok(Some(self.pure(Opcode::Identical, &[lhs, rhs])))
    }

    /// The shape of the item and the members, for `item in (A, B)` where none of those equals anything but itself.
    pub(super) fn identity_search(&mut self, item: Val, container: Val) -> Option<(Gc<Shape>, Vec<Val>)> {
        let (Opcode::Alloc(layout), Some(Tag::Tuple)) = (self.graph[container].op, self.graph.tag(container)) else {
            return None;
        };
        let members = self.graph[container].args.to_vec();
        let (&[shape], 0) = (&self.seen_shapes(item)[..], self.graph.layouts[layout as usize].variant) else {
            return None;
        };
        let classes = members.iter().map(|&member| Some(self.graph.as_constant(member)?.as_instance()?.class()));
        let classes: Vec<_> = classes.collect::<Option<_>>()?;
        classes.into_iter().chain([shape.class]).all(|class| self.equals_only_itself(class)).then_some((shape, members))
    }

    pub(super) fn is_any_of(&mut self, item: Val, members: &[Val]) -> Val {
        let any = members.iter().fold(self.constant(0), |any, &member| {
            let matches = self.pure(Opcode::Identical, &[item, member]);
            let matches = self.payload(matches);
            self.int(IntOp::Or, any, matches)
        });
        self.test_with(Cond::Ne, any, 0)
    }
}
