//! Checks what the interpreter and the JIT take on trust:
//!
//! - every register, constant, global, capture, child and jump target exists, and is of the kind its opcode expects;
//! - no preloaded register is written, and on every path any other is written before it is read;
//! - every opcode is reachable, and none falls off the end;
//! - the backward jumps are exactly the listed back edges, and loops nest and are entered only at their headers;
//! - a handler follows the code it covers and overlaps no other, and only handlers lead to a `Catch`.

use rustc_hash::FxHashMap;

use super::{ConstId, Loop, Op, Pc, Proto, Reg, RegSet};
use crate::syntax::ast::Literal;

type Verdict = Result<(), String>;

macro_rules! ensure {
    ($condition:expr, $($fault:tt)*) => {
        if !$condition {
            return Err(format!($($fault)*));
        }
    };
}

/// Verifies one function, without its children.
pub fn verify(proto: &Proto) -> Verdict {
    ensure!(proto.spans.len() == proto.ops.len(), "opcodes and spans differ in number");
    ensure!(proto.ops.last().is_some_and(|op| !op.falls_through()), "the code falls off its end");
    ensure!(filled_on_entry(proto) <= proto.register_count, "the frame is too small for its inputs");
    ensure!(proto.preloaded.iter().all(|&id| constant(proto, id).is_some()), "a preloaded constant does not exist");
    for (pc, op) in proto.ops.iter().enumerate() {
        check_operands(proto, op).map_err(|fault| format!("{fault} at {pc}"))?;
    }
    check_flow(proto, &innermost_loops(proto)?, &innermost_handlers(proto)?)
}

fn filled_on_entry(proto: &Proto) -> u32 {
    (proto.param_count() + proto.preloaded.len()) as u32
}

fn constant(proto: &Proto, id: ConstId) -> Option<&Literal> {
    proto.constants.get(id.0 as usize)
}

fn check_operands(proto: &Proto, op: &Op) -> Verdict {
    let (mut in_frame, mut writes_preloaded) = (true, false);
    op.each_read(|reg| in_frame &= reg.0 < proto.register_count);
    op.each_write(|reg| {
        in_frame &= reg.0 < proto.register_count;
        writes_preloaded |= proto.preloaded_in(reg).is_some();
    });
    ensure!(in_frame, "a register is outside the frame");
    ensure!(!writes_preloaded, "a preloaded register is written");
    ensure!(op.jump_target().is_none_or(|target| (target as usize) < proto.ops.len()), "a jump leaves the code");

    let is_text = |literal: &Literal| matches!(literal, Literal::Str(_));
    let is_valid = match op {
        Op::LoadConst { constant: id, .. } => constant(proto, *id).is_some(),
        Op::LoadGlobal { global, .. }
        | Op::GlobalIsUnset { global, .. }
        | Op::StoreGlobal { global, .. }
        | Op::DeleteGlobal { global } => (global.0 as usize) < proto.globals.len(),
        Op::LoadCaptured { index, .. } => *index < proto.capture_count,
        Op::MakeFunction { child, operands, .. } => (proto.children.get(*child as usize))
            .is_some_and(|child| operands.len() == child.capture_count as usize + child.defaulted_params.len()),
        Op::GetAttr { name, .. }
        | Op::SetAttr { name, .. }
        | Op::LoadMethod { name, .. }
        | Op::LoadSuperMethod { name, .. } => constant(proto, *name).is_some_and(is_text),
        Op::Call { args, keywords: Some(keywords), .. } => matches!(
            constant(proto, *keywords),
            Some(Literal::Tuple(names)) if names.len() <= args.len() && names.iter().all(is_text)
        ),
        Op::Unpack { dsts, star, .. } => star.is_none_or(|star| (star as usize) < dsts.len()),
        Op::Yield { .. } => proto.is_generator,
        _ => true,
    };
    ensure!(is_valid, "{} has an invalid operand", op.name());
    Ok(())
}

/// For each opcode, the innermost loop that holds it and does not start at it.
fn innermost_loops(proto: &Proto) -> Result<Vec<Option<Loop>>, String> {
    let mut innermost = Vec::with_capacity(proto.ops.len());
    let mut upcoming = proto.loops.iter().peekable();
    let mut open: Vec<Loop> = Vec::new();
    for (pc, op) in (0..).zip(&proto.ops) {
        innermost.push(open.last().copied());
        open.extend(upcoming.next_if(|next| next.header == pc));
        let listed = open.pop_if(|inner| inner.back_edge == pc).map(|closed| closed.header);
        ensure!(op.jump_target().filter(|&target| target <= pc) == listed, "the loop list is wrong about {pc}");
    }
    ensure!(open.is_empty() && upcoming.next().is_none(), "the loops overlap, share a header or are out of order");
    Ok(innermost)
}

/// For each opcode, where it throws to.
fn innermost_handlers(proto: &Proto) -> Result<Vec<Option<Pc>>, String> {
    let mut innermost = vec![None; proto.ops.len()];
    ensure!(proto.handlers.is_sorted_by(|a, b| a.end <= b.start), "the handlers overlap or are out of order");
    for handler in &proto.handlers {
        ensure!(handler.start < handler.end && handler.end <= handler.target, "{handler:?} is out of order");
        ensure!(matches!(proto.ops.get(handler.target as usize), Some(Op::Catch { .. })), "{handler:?} has no Catch");
        innermost[handler.start as usize..handler.end as usize].fill(Some(handler.target));
    }
    Ok(innermost)
}

/// Follows every edge with the set of registers that may be unwritten. A back edge can add nothing to its header's set,
/// so one pass in order is enough.
fn check_flow(proto: &Proto, loops: &[Option<Loop>], handlers: &[Option<Pc>]) -> Verdict {
    let mut on_entry = RegSet::empty(proto.register_count);
    (filled_on_entry(proto)..proto.register_count).for_each(|reg| on_entry.insert(Reg(reg)));
    let mut arriving = FxHashMap::from_iter([(0, on_entry)]);
    for (pc, op) in (0..).zip(&proto.ops) {
        let before = arriving.remove(&pc).ok_or_else(|| format!("{pc} is unreachable"))?;
        let mut reads_unwritten = false;
        op.each_read(|reg| reads_unwritten |= before.contains(reg));
        ensure!(!reads_unwritten, "{pc} reads a register that may not have been written");
        let mut after = before.clone();
        op.each_write(|reg| after.remove(reg));

        let (if_taken, if_not) = match op {
            Op::IterNext { when: true, .. } => (&after, &before),
            Op::IterNext { when: false, .. } => (&before, &after),
            _ => (&after, &after),
        };
        let edges = [
            (op.falls_through().then_some(pc + 1), if_not, false),
            (op.jump_target().filter(|&target| target > pc), if_taken, false),
            (handlers[pc as usize], &before, true),
        ];
        for (successor, unwritten, is_throw) in edges {
            let Some(to) = successor else { continue };
            ensure!(loops[to as usize].is_none_or(|around| around.contains(pc)), "{pc} enters the middle of a loop");
            ensure!(matches!(proto.ops[to as usize], Op::Catch { .. }) == is_throw, "{pc} runs into a Catch");
            arriving.entry(to).and_modify(|known| known.add_all(unwritten)).or_insert_with(|| unwritten.clone());
        }
    }
    Ok(())
}
