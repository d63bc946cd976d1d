//! Choosing the dispatch loop's routine for each opcode, and laying out its operands.

use std::cell::Cell;

use crate::bytecode::{Op, Pc, Reg};
use crate::runtime::TypeSet;
use crate::runtime::Value;
use crate::runtime::code::{Code, Site};
use crate::runtime::frame::Frame;
use crate::syntax::operators::{BinaryKind, CompareKind, Truth, Width};

/// Unless noted, `a` is the destination and `b` and `c` are the operands. A jump has its operands in `a` and `b`, the
/// outcome on which it is taken in `c`, and its target in `pointer`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Routine {
    General,
    Move,
    /// `pointer` is the constant.
    LoadConst,
    CheckSet,
    /// `pointer` is the variable.
    LoadGlobal,
    StoreGlobal,
    /// `number` is the index.
    LoadCaptured,
    LoadCell,
    StoreCell,
    Add,
    Sub,
    Mul,
    Div,
    FloorDiv,
    FloorMod,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    /// Any other arithmetic. `pointer` is the operator.
    Binary,
    Unary,
    /// `number` is the type set.
    HasKind,
    Jump,
    JumpIfTrue,
    /// As `JumpIfTrue`, but an integer is left to the general routine.
    JumpIfBool,
    JumpIfLt,
    JumpIfLe,
    JumpIfGt,
    JumpIfGe,
    JumpIfEq,
    JumpIfIs,
    /// `pointer` is the registers and `number` their count.
    NewTuple,
    Unpack,
    Append,
    GetIndex,
    SetIndex,
    /// `key` is a shape and `number` the field's offset.
    GetField,
    /// `key` is a shape, `pointer` the field and `number` its offset.
    SetField,
    /// As `SetField`, under custom rules, which hear of every change of type.
    ReplaceField,
    /// As `SetField`, where the field is also the instance's next shape.
    AddField,
    /// `key` is a module and `pointer` its variable.
    GetMember,
    /// The receiver goes to `c`. `key` is a shape, and `pointer` the class's variable.
    LoadMethod,
    /// `key` is a module and `pointer` its variable.
    LoadMember,
    /// `key` is the class of a built-in type, and `pointer` the native.
    LoadNativeMethod,
    /// `pointer` is the argument registers, `number` their count, and `key` the last callee.
    Call,
    /// As `Call`, with a receiver, perhaps unset, in `c`.
    CallMethod,
    Return,
    Yield,
    /// `a` is the state and `b` the destination.
    IterFirst,
    IterAgain,
    /// As those, with the second destination in `c`. It jumps backward with an item, or forward without.
    IterPair,
}

impl Routine {
    pub const COUNT: usize = Self::IterPair as usize + 1;
}

/// Where a register lies from the start of its frame.
fn offset(reg: Reg) -> u32 {
    (size_of::<Frame>() + reg.index() * size_of::<Value>()) as u32
}

/// The most opcodes that run between two looks at the native stack.
const CHECK_INTERVAL: Pc = 512;

/// The sites of a function, but for the pointers that [`link`] adds once the code has its final address. Where a path
/// enters another interval, an opcode is left to the general routine, which looks at the stack.
pub fn sites_for(ops: &[Op]) -> Vec<Site> {
    let mut is_due = false;
    let sites = (0..).zip(ops).map(|(pc, op): (Pc, _)| {
        let (site, target) = (site_for(op), op.jump_target().unwrap_or(pc));
        is_due |= pc > 0 && pc % CHECK_INTERVAL == 0;
        let keeps_routine = target < pc
            || site.routine.get() == Routine::General as u8
            || matches!(op, Op::LoadCaptured { .. } | Op::Call { .. } | Op::Return { .. } | Op::Yield { .. });
        if !keeps_routine && (std::mem::take(&mut is_due) || target / CHECK_INTERVAL > pc / CHECK_INTERVAL) {
            site.routine.set(Routine::General as u8);
        }
        site
    });
    sites.collect()
}

fn site_for(op: &Op) -> Site {
    let site = |routine: Routine, regs: &[Reg], number: usize| {
        let [a, b, c] = std::array::from_fn(|index| regs.get(index).copied().map_or(0, offset));
        Site { routine: Cell::new(routine as u8), a, b, c, number: Cell::new(number as i32), ..Site::default() }
    };
    let jump = |routine: Routine, regs: &[Reg], when: bool| Site { c: when.into(), ..site(routine, regs, 0) };
    match *op {
        Op::Move { dst, src } => site(Routine::Move, &[dst, src], 0),
        Op::LoadConst { dst, .. } => site(Routine::LoadConst, &[dst], 0),
        Op::CheckSet { src, .. } => site(Routine::CheckSet, &[src], 0),
        Op::LoadGlobal { dst, .. } => site(Routine::LoadGlobal, &[dst], 0),
        Op::StoreGlobal { src, .. } => site(Routine::StoreGlobal, &[src], 0),
        Op::LoadCaptured { dst, index } => site(Routine::LoadCaptured, &[dst], index as usize),
        Op::LoadCell { dst, cell, .. } => site(Routine::LoadCell, &[dst, cell], 0),
        Op::StoreCell { cell, src, .. } => site(Routine::StoreCell, &[cell, src], 0),
        Op::Unary { dst, src, .. } => site(Routine::Unary, &[dst, src], 0),
        Op::Binary { dst, lhs, rhs, op } => {
            // These routines leave overflow and zero divisors to the general one, so they serve either 64-bit width.
            let routine = match op.kind {
                _ if !matches!(op.width, Width::Unbounded | Width::I64) => Routine::Binary,
                BinaryKind::Add => Routine::Add,
                BinaryKind::Sub => Routine::Sub,
                BinaryKind::Mul => Routine::Mul,
                BinaryKind::Div => Routine::Div,
                BinaryKind::FloorDiv => Routine::FloorDiv,
                BinaryKind::FloorMod => Routine::FloorMod,
                BinaryKind::And => Routine::And,
                BinaryKind::Or => Routine::Or,
                BinaryKind::Xor => Routine::Xor,
                BinaryKind::Shl => Routine::Shl,
                BinaryKind::Shr => Routine::Shr,
                _ => Routine::Binary,
            };
            site(routine, &[dst, lhs, rhs], 0)
        }
        Op::HasKind { dst, src, kind } => site(Routine::HasKind, &[dst, src], TypeSet::of_kind(kind).bits() as usize),
        Op::Jump { .. } => jump(Routine::Jump, &[], true),
        Op::JumpIf { src, truth: Truth::Standard, when, .. } => jump(Routine::JumpIfTrue, &[src], when),
        Op::JumpIf { src, when, .. } => jump(Routine::JumpIfBool, &[src], when),
        Op::JumpIfCompare { lhs, rhs, op, when, .. } => {
            let (routine, when) = match op.kind {
                CompareKind::Lt => (Routine::JumpIfLt, when),
                CompareKind::Le => (Routine::JumpIfLe, when),
                CompareKind::Gt => (Routine::JumpIfGt, when),
                CompareKind::Ge => (Routine::JumpIfGe, when),
                CompareKind::Eq => (Routine::JumpIfEq, when),
                CompareKind::Ne => (Routine::JumpIfEq, !when),
                CompareKind::Is => (Routine::JumpIfIs, when),
                CompareKind::IsNot => (Routine::JumpIfIs, !when),
                CompareKind::In | CompareKind::NotIn => (Routine::General, when),
            };
            jump(routine, &[lhs, rhs], when)
        }
        Op::NewTuple { dst, ref items } => site(Routine::NewTuple, &[dst], items.len()),
        Op::Unpack { src, ref dsts, star: None } => site(Routine::Unpack, &[src], dsts.len()),
        Op::Append { list, src } => site(Routine::Append, &[list, src], 0),
        Op::GetIndex { dst, object, index, .. } => site(Routine::GetIndex, &[dst, object, index], 0),
        Op::SetIndex { object, index, src, .. } => site(Routine::SetIndex, &[src, object, index], 0),
        Op::GetAttr { dst, object, .. } => site(Routine::General, &[dst, object], 0),
        Op::SetAttr { object, src, .. } => site(Routine::General, &[src, object], 0),
        Op::LoadMethod { callee, receiver, object, .. } => site(Routine::General, &[callee, object, receiver], 0),
        Op::Call { dst, callee, receiver, ref args, keywords: None } => match receiver {
            Some(receiver) => site(Routine::CallMethod, &[dst, callee, receiver], args.len()),
            None => site(Routine::Call, &[dst, callee], args.len()),
        },
        Op::Return { src } => site(Routine::Return, &[src], 0),
        Op::Yield { src } => site(Routine::Yield, &[src], 0),
        Op::IterNext { state, dst, second: None, when, .. } => {
            site(if when { Routine::IterAgain } else { Routine::IterFirst }, &[state.0, dst], 0)
        }
        Op::IterNext { state, dst, second: Some(second), .. } => site(Routine::IterPair, &[state.0, dst, second], 0),
        _ => Site::default(),
    }
}

pub fn link(code: &Code, pc: Pc) {
    fn address<T: ?Sized>(target: &T) -> usize {
        std::ptr::from_ref(target).cast::<u8>() as usize
    }
    let op = &code.proto.ops[pc as usize];
    code.sites[pc as usize].pointer.set(match op {
        Op::LoadConst { constant, .. } => address(&code.constants[constant.0 as usize]),
        Op::LoadGlobal { global, .. } | Op::StoreGlobal { global, .. } => code.global(*global).address(),
        Op::Unary { op, .. } => address(op),
        Op::Binary { op, .. } => address(op),
        Op::NewTuple { items: regs, .. } | Op::Unpack { dsts: regs, .. } | Op::Call { args: regs, .. } => {
            address(&**regs)
        }
        _ => op.jump_target().map_or(0, |target| address(&code.sites[target as usize])),
    });
}

#[cfg(test)]
mod tests {
    use super::{Op, Reg, Routine, sites_for};

    #[test]
    fn every_path_through_a_long_function_meets_the_general_routine() {
        let mut ops = vec![Op::Move { dst: Reg(0), src: Reg(1) }; 1100];
        ops[400] = Op::Jump { target: 500 };
        ops[500] = Op::Jump { target: 600 };
        ops[1024] = Op::Return { src: Reg(0) };
        let sites = sites_for(&ops);
        let general = (0..ops.len()).filter(|&pc| sites[pc].routine.get() == Routine::General as u8);
        assert_eq!(general.collect::<Vec<_>>(), [500, 512, 1025]);
    }
}
