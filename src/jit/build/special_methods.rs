//! Operators and other opcodes on instances, as inlined calls of their class's methods.

use super::{Builder, Flow};
use crate::bytecode::Op;
use crate::jit::ir::Val;
use crate::jit::ir::field::Field;
use crate::jit::ir::state::Reason;
use crate::model::Special;
use crate::runtime::{Class, Function, Gc, Shape, Tag, TypeSet, Variable};

impl Builder<'_> {
    /// Builds an opcode as the first of the special methods `names` that the class of `shape` has.
    pub(super) fn call_operator(
        &mut self,
        shape: Gc<Shape>,
        names: &[Special],
        operands: &[Val],
        allowed: TypeSet,
    ) -> Flow {
        let mut args = operands.to_vec();
        args[0] = self.require_shape(operands[0], shape)?;
        let variable = names.iter().find_map(|&name| self.class_variable(shape.class, name));
        let Some(variable) = variable.filter(|found| found.value.get().tag() == Tag::Function) else {
            return self.step();
        };
        let is_binary = matches!(self.place().op(), Op::Binary { .. } | Op::Compare { .. } | Op::JumpIfCompare { .. });
        if is_binary && !self.require_no_precedence(&mut args[1], shape.class)? {
            return self.step();
        }
        self.call_member(variable, &args, allowed)
    }

    pub(super) fn class_variable(&mut self, class: Gc<Class>, name: Special) -> Option<Gc<Variable>> {
        self.assume_class_layout();
        class.find(self.vm.special(name))
    }

    /// Builds the opcode as a call of the method that a class's variable holds now.
    pub(super) fn call_member(&mut self, variable: Gc<Variable>, args: &[Val], allowed: TypeSet) -> Flow {
        let Some(function) = variable.value.get().as_function() else { return self.step() };
        let current = self.read_variable(variable);
        self.require_value(current, function.into(), Reason::Callee)?;
        self.inline_or_step(function, args, allowed)
    }

    /// A right operand whose class derives from the left one's would be asked first.
    fn require_no_precedence(&mut self, right: &mut Val, left: Gc<Class>) -> Flow<bool> {
        let likely = self.likely(*right, self.seen_operands()[1]);
        if !likely.contains(Tag::Instance) {
            *right = self.operand(*right, TypeSet::ANY - Tag::Instance.into())?;
            return Ok(true);
        }
        let shapes = self.argument_shapes();
        let one_class =
            shapes.first().map(|shape| shape.class).filter(|&class| shapes.iter().all(|shape| shape.class == class));
        let (Some(class), Some(Tag::Instance)) = (one_class, likely.single()) else { return Ok(false) };
        if let [shape] = shapes[..] {
            *right = self.require_shape(*right, shape)?;
        } else {
            *right = self.operand(*right, Tag::Instance)?;
            let (actual, expected) = (self.class_of_instance(*right), self.address(class));
            self.require_equal(actual, expected, Reason::Shape)?;
        }
        Ok(class == left || !class.is_subclass_of(left))
    }

    pub(super) fn class_of_instance(&mut self, instance: Val) -> Val {
        let shape = self.load(Field::SHAPE, instance);
        self.load(Field::SHAPE_CLASS, shape)
    }

    /// For the calls that an opcode other than `Call` makes.
    pub(super) fn inline_or_step(&mut self, function: Gc<Function>, args: &[Val], allowed: TypeSet) -> Flow {
        let (code, callee) = (function.code, self.constant(function));
        match self.bind(code, callee, args, &[]) {
            Some(params) if !code.proto.is_generator && self.should_inline(code) => {
                let result = self.inline(code, callee, &params, None, allowed)?;
                self.finish_called(result)
            }
            _ => self.step(),
        }
    }
}
