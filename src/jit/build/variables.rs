//! Globals, class variables and captured variables.

use super::{Builder, Flow};
use crate::bytecode::Reg;
use crate::jit::ir::Val;
use crate::jit::ir::field::{Access, Field};
use crate::jit::ir::layout::Layout;
use crate::jit::ir::memory::Effects;
use crate::jit::ir::state::Reason;
use crate::runtime::heap::ObjectKind;
use crate::runtime::{Gc, Mutability, Tag, TypeSet, Variable};

impl Builder<'_> {
    pub(super) fn check_set(&mut self, src: Reg) -> Flow {
        let value = self.get(src);
        self.speculate(|this| {
            let value = this.operand(value, TypeSet::ANY - Tag::Unset.into())?;
            this.set(src, value)
        })
    }

    fn variable_field(&mut self, variable: Gc<Variable>) -> Field {
        Field::variable(self.named_class(variable.address(), variable.name), variable.types())
    }

    /// A variable that has been assigned once is a constant, and any other has one of the types that it has had.
    pub(super) fn read_variable(&mut self, variable: Gc<Variable>) -> Val {
        self.needs.keep(variable);
        self.assume(&variable.watchers);
        if variable.mutability() != Mutability::Varying {
            return self.constant(variable.value.get());
        }
        let (field, address) = (self.variable_field(variable), self.address(variable));
        self.load(field, address)
    }

    pub(super) fn load_global(&mut self, variable: Gc<Variable>) -> Flow {
        if variable.value.get().is_unset() || variable.was_deleted() {
            return self.step_if_reached();
        }
        let value = self.read_variable(variable);
        self.finish_loaded(value)
    }

    pub(super) fn global_is_unset(&mut self, variable: Gc<Variable>) -> Flow {
        if variable.was_deleted() {
            return self.step();
        }
        self.needs.keep(variable);
        self.assume(&variable.watchers);
        let is_unset = self.constant(variable.value.get().is_unset());
        self.finish(is_unset)
    }

    pub(super) fn store_global(&mut self, variable: Gc<Variable>, src: Reg) -> Flow {
        let value = self.get(src);
        if variable.was_deleted() {
            return self.step_if_reached();
        }
        if variable.mutability() != Mutability::Varying && self.request.omits_unreached {
            // The interpreter's store will settle what kind of variable it is.
            return self.leave(Reason::Unreached);
        }
        self.speculate(|this| this.write_variable(variable, value))
    }

    pub(super) fn write_variable(&mut self, variable: Gc<Variable>, value: Val) -> Flow {
        if variable.mutability() != Mutability::Varying {
            return self.step();
        }
        self.assume(&variable.watchers);
        let value = self.operand(value, variable.types())?;
        let (field, address) = (self.variable_field(variable), self.address(variable));
        self.store_typed(field, address, value);
        Ok(())
    }

    /// Stores into a slot that only ever holds values of the field's types.
    pub(super) fn store_typed(&mut self, field: Field, object: Val, value: Val) {
        let access = if field.ty.single().is_some() { Access::Payload } else { Access::Value };
        self.store(Field { access, ..field }, object, value);
    }

    pub(super) fn load_captured(&mut self, index: u32) -> Flow {
        let value = self.load(Field::OPERAND.nth(index as i32), self.frame().function);
        self.finish_loaded(value)
    }

    pub(super) fn new_cell(&mut self, src: Reg) -> Flow {
        // Which variable this is shows only at its loads and stores, so the first value is in every class.
        let content = Field::cell_content(Effects::NAMED);
        let value = self.get(src);
        let cell = self.alloc(Layout::new(ObjectKind::VarCell, Tag::Cell, vec![content]), &[value]);
        self.finish(cell)
    }

    fn cell_content(&mut self, cell: Reg, variable: u32) -> (Field, Val) {
        let cell = self.get(cell);
        // No object has so low an address, so the variable's number cannot be mistaken for one.
        let class = self.alias_class(variable as usize);
        let cell = self.pure(crate::jit::ir::Opcode::Narrow(Tag::Cell.into()), &[cell]);
        (Field::cell_content(class), cell)
    }

    pub(super) fn load_cell(&mut self, cell: Reg, variable: u32) -> Flow {
        let (field, cell) = self.cell_content(cell, variable);
        let value = self.load(field, cell);
        self.finish_loaded(value)
    }

    pub(super) fn store_cell(&mut self, cell: Reg, src: Reg, variable: u32) -> Flow {
        let ((field, cell), value) = (self.cell_content(cell, variable), self.get(src));
        self.store(field, cell, value);
        Ok(())
    }
}
