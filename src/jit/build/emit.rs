//! Shorthands for adding instructions. Each folds what it can at once, so that later opcodes see constants.

use super::{Builder, Flow};
use crate::jit::helpers::Helper;
use crate::jit::ir::field::Field;
use crate::jit::ir::layout::Layout;
use crate::jit::ir::memory::Effects;
use crate::jit::ir::signature::{Motion, Operand};
use crate::jit::ir::state::{Place, Reason};
use crate::jit::ir::{Cond, FloatOp, Inst, IntOp, Opcode, Val};
use crate::jit::passes::fold::{Folded, settle};
use crate::runtime::watch::Watchers;
use crate::runtime::{Gc, Symbol, Tag, TypeSet, Value};

impl Builder<'_> {
    pub(super) fn ty(&self, value: Val) -> TypeSet {
        self.graph[value].ty
    }

    pub(super) fn constant(&mut self, value: impl Into<Value>) -> Val {
        self.graph.constant(value)
    }

    /// The address of an object, which the unit then keeps alive.
    pub(super) fn address<T>(&mut self, object: Gc<T>) -> Val {
        self.needs.keep(object);
        self.graph.address(object.address())
    }

    pub(super) fn emit(&mut self, inst: Inst) -> Val {
        if inst.op.is_irreversible() {
            (self.checkpoint, self.frames_that_acted) = (None, self.frames.len());
        }
        let origin = self.jit.journal.as_ref().and_then(|_| self.origin());
        self.graph.append(self.block.expect("a path is being built"), Inst { origin, ..inst })
    }

    pub(super) fn current_insts(&mut self) -> &mut Vec<Val> {
        &mut self.graph[self.block.expect("a path is being built")].insts
    }

    /// The opcode to charge an instruction to. What is inlined from the library counts as the script's call of it.
    fn origin(&self) -> Option<Place> {
        let frame = self.frames.iter().rfind(|frame| !frame.code.proto.source.is_library()).or(self.frames.first())?;
        ((frame.pc as usize) < frame.code.sites.len()).then_some(Place { code: frame.code, pc: frame.pc })
    }

    fn emit_folded(&mut self, op: Opcode, args: &[Val], after: Option<Val>) -> Val {
        let mut inst = Inst { after, ..self.graph.inst(op, args) };
        match settle(&mut self.graph, &mut inst) {
            Folded::Value(value) => value,
            _ => self.emit(inst),
        }
    }

    pub(super) fn pure(&mut self, op: Opcode, args: &[Val]) -> Val {
        self.emit_folded(op, args, None)
    }

    /// An instruction that is safe only after the checks that the current opcode has made so far.
    pub(super) fn pinned(&mut self, op: Opcode, args: &[Val]) -> Val {
        self.emit_folded(op, args, self.after)
    }

    pub(super) fn int(&mut self, op: IntOp, a: Val, b: Val) -> Val {
        self.emit_folded(Opcode::Int(op), &[a, b], self.after.filter(|_| op.divides()))
    }

    pub(super) fn int_with(&mut self, op: IntOp, a: Val, b: i64) -> Val {
        let b = self.constant(b);
        self.int(op, a, b)
    }

    pub(super) fn float(&mut self, op: FloatOp, args: &[Val]) -> Val {
        self.pure(Opcode::Float(op), args)
    }

    pub(super) fn test(&mut self, cond: Cond, a: Val, b: Val) -> Val {
        let op = if matches!(self.graph.tag(a), Some(Tag::Float | Tag::Float32)) {
            Opcode::FloatCompare(cond)
        } else {
            Opcode::IntCompare(cond)
        };
        self.pure(op, &[a, b])
    }

    pub(super) fn test_with(&mut self, cond: Cond, a: Val, b: impl Into<Value>) -> Val {
        let b = self.constant(b);
        self.test(cond, a, b)
    }

    pub(super) fn payload(&mut self, value: Val) -> Val {
        self.pure(Opcode::Payload, &[value])
    }

    pub(super) fn load(&mut self, field: Field, object: Val) -> Val {
        self.pinned(Opcode::Load(field), &[object])
    }

    pub(super) fn load_at(&mut self, field: Field, object: Val, index: Val) -> Val {
        self.pinned(Opcode::Load(field), &[object, index])
    }

    pub(super) fn store(&mut self, field: Field, object: Val, value: Val) {
        self.pinned(Opcode::Store(field), &[object, value]);
    }

    pub(super) fn alloc(&mut self, layout: Layout, values: &[Val]) -> Val {
        self.graph.layouts.push(layout);
        self.pure(Opcode::Alloc(self.graph.layouts.len() as u32 - 1), values)
    }

    pub(super) fn helper(&mut self, helper: Helper, args: &[Val]) -> Val {
        self.pinned(Opcode::Call(helper), args)
    }

    /// Calls a helper that may decline, leaving the opcode to the interpreter.
    pub(super) fn try_helper(&mut self, helper: Helper, args: &[Val], reason: Reason) -> Flow<Val> {
        // A helper that declines has changed nothing, so the state from before it still holds.
        let checkpoint = self.checkpoint();
        let result = self.helper(helper, args);
        self.checkpoint = Some(checkpoint);
        let result = self.require_type(result, helper.result - Helper::DECLINED.into(), reason);
        if helper.motion == Motion::Irreversible {
            self.checkpoint = None;
        }
        result
    }

    /// The alias class of whatever `key` identifies: a variable, or an attribute's name.
    pub(super) fn alias_class(&mut self, key: usize) -> Effects {
        let next = self.alias_classes.len();
        Effects::named(*self.alias_classes.entry(key).or_insert(next))
    }

    /// As `alias_class`, with the name that listings show for it.
    pub(super) fn named_class(&mut self, key: usize, name: Symbol) -> Effects {
        let is_new = !self.alias_classes.contains_key(&key);
        let class = self.alias_class(key);
        if is_new {
            self.graph.names.push((class, name.to_string()));
        }
        class
    }

    /// Notes what a call takes, and gives its number in `callees`.
    pub(super) fn declare_callee(&mut self, operands: Vec<Operand>) -> u32 {
        self.graph.callees.push(operands);
        self.graph.callees.len() as u32 - 1
    }

    /// Takes a fact for granted from here on. The unit is invalidated if `watchers` are told of a change.
    pub(super) fn assume(&mut self, watchers: &Watchers) {
        if self.needs.watched.insert(std::ptr::from_ref(watchers) as usize) {
            watchers.add(self.request.unit);
        }
        let exit = self.exit(Reason::Assumption);
        self.emit(Inst { exit: Some(exit), ..self.graph.inst(Opcode::GuardAssumptions, &[]) });
    }

    /// Takes for granted which variable each name finds in each class.
    pub(super) fn assume_class_layout(&mut self) {
        let watchers = self.vm.class_watchers.clone();
        self.assume(&watchers);
    }
}
