//! Where each variable lives, and the code that declares, reads and writes it.
//!
//! Invariant: only its own function can change a variable that lives in a register, so no call disturbs one.

use super::Compiler;
use crate::bytecode::{Op, Pc, Reg};
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, Literal, Local};

#[derive(Clone, Copy)]
pub enum Place<'a> {
    Register(Reg),
    /// The register of another variable, which has the same value for as long as this one is in scope.
    Alias(Reg),
    /// Nowhere, since its value is always this.
    Constant(&'a Literal),
    /// The cell that a register holds.
    Cell(Reg),
    /// One of the function's captures, to be loaded at each use.
    Capture(u32),
}

pub struct Binding<'a> {
    place: Place<'a>,
    belongs_to_outer_function: bool,
    since: Pc,
}

impl<'a> Compiler<'a> {
    pub(super) fn bind_params_and_captures(&mut self) {
        let span = self.function.span;
        for (index, param) in (0..).zip(&self.function.params) {
            let reg = Reg(index);
            if self.lives_in_cell(param.local) {
                self.asm.emit(Op::NewCell { dst: reg, src: reg }, span);
            }
            self.bind(param.local, self.held_by(reg, param.local), false);
        }
        for (index, capture) in (0..).zip(self.unit.resolution.captures(self.function)) {
            let mut place = Place::Capture(index);
            if capture.is_used_in_loop {
                let dst = self.register();
                self.asm.emit(Op::LoadCaptured { dst, index }, span);
                place = self.held_by(dst, capture.local);
            }
            self.bind(capture.local, place, true);
        }
    }

    pub(super) fn declare(&mut self, local: Local, span: Span) {
        let reg = self.register();
        if self.lives_in_cell(local) {
            self.load_constant(reg, &Literal::Unset, span);
            self.asm.emit(Op::NewCell { dst: reg, src: reg }, span);
        } else if self.unit.resolution.variable(local).is_read_early {
            self.load_constant(reg, &Literal::Unset, span);
        }
        self.bind(local, self.held_by(reg, local), false);
    }

    /// Defines `local` as another name for `value`, if that is a literal or a variable and the two never differ. Sugar
    /// such as `a[i] += 1` saves its parts in temporaries, which this makes free.
    pub(super) fn define_as_alias(&mut self, local: Local, value: &'a Expr) -> bool {
        if !self.unit.resolution.variable(local).equals_its_definition() {
            return false;
        }
        let place = match value.kind {
            ExprKind::Literal(ref literal) => Place::Constant(literal),
            ExprKind::Local(source) => match self.place(source) {
                Place::Register(_) | Place::Alias(_) => Place::Alias(self.read(value, source, None)),
                constant @ Place::Constant(_) => constant,
                Place::Cell(_) | Place::Capture(_) => return false,
            },
            _ => return false,
        };
        self.bind(local, place, false);
        true
    }

    /// Forgets all but the first `depth` variables. Their registers stay taken.
    pub(super) fn close_scope(&mut self, depth: usize) {
        for (local, binding) in self.scopes.unwind(depth) {
            let name = self.unit.names.name(local);
            if let Place::Register(reg) = binding.place
                && !name.is_empty()
            {
                self.asm.name_register(name.clone(), reg, binding.since..self.asm.pc());
            }
        }
    }

    pub(super) fn place(&self, local: Local) -> Place<'a> {
        self.binding(local).place
    }

    /// A register with the value of `read`, a use of `local`. If the value must be loaded, it goes to `scratch`.
    pub(super) fn read(&mut self, read: &Expr, local: Local, scratch: Option<Reg>) -> Reg {
        let src = self.read_unchecked(local, scratch, read.span);
        if self.unit.resolution.needs_check(read, local) {
            let name = self.unit.names.name(local).clone();
            let captured = self.binding(local).belongs_to_outer_function;
            self.asm.emit(Op::CheckSet { src, name, captured }, read.span);
        }
        src
    }

    pub(super) fn read_unchecked(&mut self, local: Local, scratch: Option<Reg>, span: Span) -> Reg {
        if !self.lives_in_cell(local) {
            return self.storage(local, scratch, span);
        }
        let dst = scratch.unwrap_or_else(|| self.register());
        let cell = self.storage(local, Some(dst), span);
        self.asm.emit(Op::LoadCell { dst, cell, variable: local.0 }, span);
        dst
    }

    pub(super) fn write(&mut self, local: Local, src: Reg, span: Span) {
        let storage = self.storage(local, None, span);
        if self.lives_in_cell(local) {
            self.asm.emit(Op::StoreCell { cell: storage, src, variable: local.0 }, span);
        } else {
            self.asm.copy(storage, src, span);
        }
    }

    /// A register with what a closure captures of `local`: its cell if it has one, else its value.
    pub(super) fn storage(&mut self, local: Local, scratch: Option<Reg>, span: Span) -> Reg {
        match self.place(local) {
            Place::Register(reg) | Place::Alias(reg) | Place::Cell(reg) => reg,
            Place::Constant(literal) => self.constant(literal, span),
            Place::Capture(index) => {
                let dst = scratch.unwrap_or_else(|| self.register());
                self.asm.emit(Op::LoadCaptured { dst, index }, span);
                dst
            }
        }
    }

    fn lives_in_cell(&self, local: Local) -> bool {
        self.unit.resolution.variable(local).lives_in_cell()
    }

    fn held_by(&self, reg: Reg, local: Local) -> Place<'a> {
        if self.lives_in_cell(local) { Place::Cell(reg) } else { Place::Register(reg) }
    }

    fn bind(&mut self, local: Local, place: Place<'a>, belongs_to_outer_function: bool) {
        self.scopes.bind(local, Binding { place, belongs_to_outer_function, since: self.asm.pc() });
    }

    fn binding(&self, local: Local) -> &Binding<'a> {
        self.scopes.get(local).expect("resolution has checked that every variable is declared or captured")
    }
}
