//! Bytecode as text, one line for each opcode.
//!
//! A preloaded register is shown as `#` and its constant.

use std::fmt::{self, Display};

use super::{ConstId, GlobalId, Op, Proto, Reg};
use crate::syntax::notation::{binary, compare, joined, rules_setting, show, truth_setting, unary};
use crate::syntax::operators::CompareOp;

impl Display for Proto {
    /// Lists this function, then those inside it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pending = vec![self];
        while let Some(proto) = pending.pop() {
            proto.list(f)?;
            pending.extend(proto.children.iter().rev().map(|child| &**child));
            if !pending.is_empty() {
                writeln!(f)?;
            }
        }
        Ok(())
    }
}

impl Proto {
    fn list(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.is_generator { "generator" } else { "function" };
        let (name, params) = (&self.qualified_name, self.param_names.join(", "));
        writeln!(f, "{kind} {name}({params}), frame of {}", self.register_count)?;
        for (pc, op) in self.ops.iter().enumerate() {
            let mark = if self.loop_with_header(pc as u32).is_some() { '>' } else { ' ' };
            writeln!(f, "{pc:4}{mark} {}", self.describe(op))?;
        }
        self.handlers.iter().try_for_each(|h| writeln!(f, "      {}..{} throws to {}", h.start, h.end, h.target))
    }

    /// One of this function's opcodes as text.
    pub fn describe(&self, op: &Op) -> String {
        let r = |reg: &Reg| self.preloaded_in(*reg).map_or(format!("{reg:?}"), |id| format!("#{}", self.literal(id)));
        let all = |regs: &[Reg]| joined(regs.iter().map(r));
        let variable = |global: &GlobalId| &self.globals[global.0 as usize];
        let member = |name: &ConstId| self.literal(*name).replace('"', "");
        let comparison = |lhs, op: &CompareOp, rhs| compare(*op, &r(lhs), &r(rhs));
        let test = |when: &bool| if *when { "if" } else { "unless" };
        match op {
            Op::Move { dst, src } => format!("{dst:?} = {}", r(src)),
            Op::LoadConst { dst, constant } => format!("{dst:?} = {}", self.literal(*constant)),
            Op::CheckSet { src, name, captured: false } => format!("check {} ({name})", r(src)),
            Op::CheckSet { src, name, captured: true } => format!("check {} (outer {name})", r(src)),
            Op::LoadGlobal { dst, global } => format!("{dst:?} = global {}", variable(global)),
            Op::GlobalIsUnset { dst, global } => format!("{dst:?} = global {} is Unset", variable(global)),
            Op::StoreGlobal { global, src } => format!("global {} = {}", variable(global), r(src)),
            Op::DeleteGlobal { global } => format!("delete global {}", variable(global)),
            Op::LoadCaptured { dst, index } => format!("{dst:?} = capture {index}"),
            Op::NewCell { dst, src } => format!("{dst:?} = cell {}", r(src)),
            Op::LoadCell { dst, cell, .. } => format!("{dst:?} = *{cell:?}"),
            Op::StoreCell { cell, src, .. } => format!("*{cell:?} = {}", r(src)),
            Op::MakeFunction { dst, child, operands } => {
                format!("{dst:?} = function {} [{}]", self.children[*child as usize].name, all(operands))
            }
            Op::Unary { dst, src, op } => format!("{dst:?} = {}", unary(*op, &r(src))),
            Op::Binary { dst, lhs, rhs, op } => format!("{dst:?} = {}", binary(*op, &r(lhs), &r(rhs))),
            Op::Compare { dst, lhs, rhs, op } => format!("{dst:?} = {}", comparison(lhs, op, rhs)),
            Op::Convert { dst, src, conversion } => format!("{dst:?} = {conversion:?} {}", r(src)),
            Op::HasKind { dst, src, kind } => format!("{dst:?} = {} is {kind:?}", r(src)),
            Op::Not { dst, src, truth } => format!("{dst:?} = not {}{}", r(src), truth_setting(*truth)),
            Op::Jump { target } => format!("goto {target}"),
            Op::JumpIf { src, truth, when, target } => {
                format!("goto {target} {} {}{}", test(when), r(src), truth_setting(*truth))
            }
            Op::JumpIfCompare { lhs, rhs, op, when, target } => {
                format!("goto {target} {} {}", test(when), comparison(lhs, op, rhs))
            }
            Op::NewList { dst, items } => format!("{dst:?} = [{}]", all(items)),
            Op::NewTuple { dst, items } => format!("{dst:?} = ({})", all(items)),
            Op::ListToTuple { dst, src } => format!("{dst:?} = tuple {}", r(src)),
            Op::Append { list, src } => format!("append {}, {}", r(list), r(src)),
            Op::Unpack { dsts, src, star } => {
                let starred = |(index, dst)| if Some(index) == *star { format!("*{}", r(dst)) } else { r(dst) };
                format!("{} = unpack {}", joined((0..).zip(dsts).map(starred)), r(src))
            }
            Op::GetIndex { dst, object, index, rules } => {
                format!("{dst:?} = {}[{}]{}", r(object), r(index), rules_setting(*rules))
            }
            Op::SetIndex { object, index, src, rules } => {
                format!("{}[{}] = {}{}", r(object), r(index), r(src), rules_setting(*rules))
            }
            Op::GetSlice { dst, object, start, stop, step } => {
                format!("{dst:?} = {}[{}:{}:{}]", r(object), r(start), r(stop), r(step))
            }
            Op::GetAttr { dst, object, name, rules } => {
                format!("{dst:?} = {}.{}{}", r(object), member(name), rules_setting(*rules))
            }
            Op::SetAttr { object, name, src, rules } => {
                format!("{}.{} = {}{}", r(object), member(name), r(src), rules_setting(*rules))
            }
            Op::LoadMethod { callee, receiver, object, name } => {
                format!("{callee:?}, {receiver:?} = method {}.{}", r(object), member(name))
            }
            Op::LoadSuperMethod { callee, receiver, class, object, name } => {
                format!("{callee:?}, {receiver:?} = method super({}, {}).{}", r(class), r(object), member(name))
            }
            Op::Call { dst, callee, receiver, args, keywords } => {
                let keywords = keywords.map_or(String::new(), |names| format!(" naming {}", member(&names)));
                format!("{dst:?} = {}({}){keywords}", r(callee), joined(receiver.iter().chain(args).map(r)))
            }
            Op::Return { src } => format!("return {}", r(src)),
            Op::Yield { src, received: Some(dst), .. } => format!("{dst:?} = yield {}", r(src)),
            Op::Yield { src, delegate: Some(source), .. } => format!("yield {} from {source:?}", r(src)),
            Op::Yield { src, .. } => format!("yield {}", r(src)),
            Op::IterStart { state, src } => format!("{state:?} = iterate {}", r(src)),
            Op::IterNext { state, dst, second, when, target } => {
                format!(
                    "goto {target} {} {} = next {state:?}",
                    test(when),
                    joined([dst].into_iter().chain(second).map(r))
                )
            }
            Op::Raise { src, fresh: true } => format!("raise {}", r(src)),
            Op::Raise { src, fresh: false } => format!("reraise {}", r(src)),
            Op::Catch { dst, stop: None } => format!("{dst:?} = catch"),
            Op::Catch { dst, stop: Some(stop) } => format!("{dst:?}, {stop:?} = catch"),
            Op::ResumeStop { stop } => format!("resume {}", r(stop)),
        }
    }

    fn literal(&self, constant: ConstId) -> String {
        show(&self.constants[constant.0 as usize])
    }
}
