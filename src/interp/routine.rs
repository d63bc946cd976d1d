//! Choosing the dispatch loop's routine for each opcode, and laying out its operands.

use crate::bytecode::{Op, Pc, Reg};
use crate::runtime::TypeSet;
use crate::runtime::code::{Code, Operands, Site, Slot};
use crate::syntax::operators::{BinaryKind, CompareKind, Truth, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Routine {
    General = 0,
    Move,
    LoadConst,
    CheckSet,
    LoadGlobal,
    StoreGlobal,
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
    /// Any other arithmetic.
    Binary,
    Unary,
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
    NewTuple,
    Unpack,
    Append,
    GetIndex,
    SetIndex,
    GetField,
    SetField,
    /// As `SetField`, under custom rules, which hear of every change of type.
    ReplaceField,
    /// As `SetField`, where the field is also the instance's next shape.
    AddField,
    GetMember,
    LoadMethod,
    LoadMember,
    LoadNativeMethod,
    Call,
    /// As `Call`, with a receiver that may be unset.
    CallMethod,
    Return,
    Yield,
    IterFirst,
    IterAgain,
    /// As those, with two destinations. It jumps backward with an item, or forward without.
    IterPair,
}

impl Routine {
    pub const COUNT: usize = Self::IterPair as usize + 1;
}

/// The most opcodes that run between two looks at the native stack.
const CHECK_INTERVAL: Pc = 512;

pub fn install(site: &Site, routine: Routine, operands: Operands) {
    site.routine.set(routine as u8);
    site.operands.set(operands);
}

/// Fills in the sites of a function. Those of attributes stay with the general routine until it gives them a cache.
pub fn link(code: &Code) {
    for (site, op) in code.sites.iter().zip(&code.proto.ops) {
        let (routine, operands) = choose(code, op);
        install(site, routine, operands);
    }
    add_stack_checks(&code.proto.ops, &code.sites);
}

/// Where a path enters another interval, an opcode is left to the general routine, which looks at the stack.
fn add_stack_checks(ops: &[Op], sites: &[Site]) {
    let mut is_due = false;
    for (pc, (op, site)) in (0 as Pc..).zip(ops.iter().zip(sites)) {
        let target = op.jump_target().unwrap_or(pc);
        is_due |= pc > 0 && pc % CHECK_INTERVAL == 0;
        let keeps_routine = target < pc
            || site.routine.get() == Routine::General as u8
            || matches!(op, Op::LoadCaptured { .. } | Op::Call { .. } | Op::Return { .. } | Op::Yield { .. });
        if !keeps_routine && (std::mem::take(&mut is_due) || target / CHECK_INTERVAL > pc / CHECK_INTERVAL) {
            site.routine.set(Routine::General as u8);
        }
    }
}

fn choose(code: &Code, op: &Op) -> (Routine, Operands) {
    let (slot, unused) = (Slot::of, Slot::default());
    let target = op.jump_target().map_or(std::ptr::null(), |pc| code.sites.as_ptr().wrapping_add(pc as usize));
    let read = |src| Operands::Read { src: slot(src) };
    let transfer = |dst, src| Operands::Transfer { dst: slot(dst), src: slot(src) };
    let global = |reg, id| Operands::Global { slot: slot(reg), variable: code.global(id) };
    let jump = |when, lhs, rhs| Operands::Jump { when, lhs, rhs, target };
    let parts =
        |whole, regs: &[Reg]| Operands::Parts { whole: slot(whole), count: regs.len() as u32, parts: regs.as_ptr() };
    let item = |item, object, index| Operands::Item { item: slot(item), object: slot(object), index: slot(index) };
    match *op {
        Op::Move { dst, src } => (Routine::Move, transfer(dst, src)),
        Op::LoadConst { dst, constant } => {
            (Routine::LoadConst, Operands::Constant { dst: slot(dst), value: code.constant(constant) })
        }
        Op::CheckSet { src, .. } => (Routine::CheckSet, read(src)),
        Op::LoadGlobal { dst, global: id } => (Routine::LoadGlobal, global(dst, id)),
        Op::StoreGlobal { src, global: id } => (Routine::StoreGlobal, global(src, id)),
        Op::LoadCaptured { dst, index } => (Routine::LoadCaptured, Operands::Captured { dst: slot(dst), index }),
        Op::LoadCell { dst, cell, .. } => (Routine::LoadCell, transfer(dst, cell)),
        Op::StoreCell { cell, src, .. } => (Routine::StoreCell, transfer(cell, src)),
        Op::Unary { dst, src, op } => (Routine::Unary, Operands::Unary { dst: slot(dst), src: slot(src), op }),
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
            (routine, Operands::Binary { dst: slot(dst), lhs: slot(lhs), rhs: slot(rhs), op })
        }
        Op::HasKind { dst, src, kind } => {
            (Routine::HasKind, Operands::HasKind { dst: slot(dst), src: slot(src), types: TypeSet::of_kind(kind) })
        }
        Op::Jump { .. } => (Routine::Jump, jump(true, unused, unused)),
        Op::JumpIf { src, truth: Truth::Standard, when, .. } => (Routine::JumpIfTrue, jump(when, slot(src), unused)),
        Op::JumpIf { src, when, .. } => (Routine::JumpIfBool, jump(when, slot(src), unused)),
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
            (routine, jump(when, slot(lhs), slot(rhs)))
        }
        Op::NewTuple { dst, ref items } => (Routine::NewTuple, parts(dst, items)),
        Op::Unpack { src, ref dsts, star: None } => (Routine::Unpack, parts(src, dsts)),
        Op::Append { list, src } => (Routine::Append, transfer(list, src)),
        Op::GetIndex { dst, object, index, .. } => (Routine::GetIndex, item(dst, object, index)),
        Op::SetIndex { object, index, src, .. } => (Routine::SetIndex, item(src, object, index)),
        Op::Call { dst, callee, receiver, ref args, keywords: None } if let Ok(count) = args.len().try_into() => {
            let routine = if receiver.is_some() { Routine::CallMethod } else { Routine::Call };
            let (dst, callee, receiver) = (slot(dst), slot(callee), receiver.map_or(unused, slot));
            (routine, Operands::Call { count, dst, callee, receiver, args: args.as_ptr(), last_callee: None })
        }
        Op::Return { src } => (Routine::Return, read(src)),
        Op::Yield { src, .. } => (Routine::Yield, read(src)),
        Op::IterNext { state, dst, second, when, .. } => {
            let routine = match second {
                Some(_) => Routine::IterPair,
                None if when => Routine::IterAgain,
                None => Routine::IterFirst,
            };
            let second = second.map_or(unused, slot);
            (routine, Operands::Iterate { state: slot(state.0), first: slot(dst), second, target })
        }
        _ => (Routine::General, Operands::None),
    }
}

#[cfg(test)]
mod tests {
    use super::{Op, Reg, Routine, Site, add_stack_checks};

    #[test]
    fn every_path_through_a_long_function_meets_the_general_routine() {
        let mut ops = vec![Op::Move { dst: Reg(0), src: Reg(1) }; 1100];
        ops[400] = Op::Jump { target: 500 };
        ops[500] = Op::Jump { target: 600 };
        ops[1024] = Op::Return { src: Reg(0) };
        let sites: Vec<_> =
            ops.iter().map(|_| Site { routine: (Routine::Move as u8).into(), ..Site::default() }).collect();
        add_stack_checks(&ops, &sites);
        let general = (0..ops.len()).filter(|&pc| sites[pc].routine.get() == Routine::General as u8);
        assert_eq!(general.collect::<Vec<_>>(), [500, 512, 1025]);
    }
}
