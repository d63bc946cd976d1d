//! The IR as text. Values and blocks are renumbered and addresses hidden, so the text is the same in every run.

use std::cell::RefCell;
use std::fmt::{self, Write};

use rustc_hash::FxHashMap;

use super::cfg::Cfg;
use super::field::Field;
use super::repr::Repr;
use super::{Block, Edge, Exit, Graph, Opcode, Terminator, Val, VectorOp};

impl fmt::Display for Val {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "v{}", self.0)
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "b{}", self.0)
    }
}

/// The alternate form (`{:#}`) keeps the real numbers, to go with the verifier's messages.
impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printer =
            Printer { graph: self, cfg: Cfg::of(self), numbers: RefCell::default(), renumbers: !f.alternate() };
        printer.cfg.order.iter().try_for_each(|&block| printer.block(f, block))
    }
}

struct Printer<'a> {
    graph: &'a Graph,
    cfg: Cfg,
    numbers: RefCell<FxHashMap<Val, u32>>,
    renumbers: bool,
}

/// `FloorDiv` becomes `floor_div`.
fn snake(name: impl fmt::Debug) -> String {
    let mut text = String::new();
    for letter in format!("{name:?}").chars() {
        if letter.is_uppercase() && !text.is_empty() {
            text.push('_');
        }
        text.push(letter.to_ascii_lowercase());
    }
    text
}

impl Printer<'_> {
    fn value(&self, value: Val) -> String {
        match self.graph.as_constant(value) {
            Some(constant) if self.graph[value].repr == Repr::Address => {
                if constant.bits() == 0 { "null" } else { "<address>" }.into()
            }
            Some(constant) => format!("{constant:?}"),
            None if self.renumbers => {
                let mut numbers = self.numbers.borrow_mut();
                let next = numbers.len() as u32;
                Val(*numbers.entry(value).or_insert(next)).to_string()
            }
            None => value.to_string(),
        }
    }

    fn list(&self, values: &[Val]) -> String {
        values.iter().map(|&value| self.value(value)).collect::<Vec<_>>().join(", ")
    }

    fn label(&self, block: Block) -> Block {
        if self.renumbers { Block(self.cfg.rank(block)) } else { block }
    }

    fn edge(&self, edge: &Edge) -> String {
        let label = self.label(edge.to);
        if edge.args.is_empty() { label.to_string() } else { format!("{label}({})", self.list(&edge.args)) }
    }

    fn exit(&self, exit: Exit) -> String {
        format!("exit {} {}", snake(exit.cause.reason), self.value(exit.state))
    }

    fn block(&self, f: &mut fmt::Formatter<'_>, block: Block) -> fmt::Result {
        let data = &self.graph[block];
        let params: Vec<_> = data
            .params
            .iter()
            .map(|&param| format!("{}: {}", self.value(param), self.graph[param].full_type()))
            .collect();
        let params = if params.is_empty() { String::new() } else { format!("({})", params.join(", ")) };
        writeln!(f, "{}{params}:{}", self.label(block), if data.is_cold { " cold" } else { "" })?;
        data.insts.iter().try_for_each(|&value| writeln!(f, "  {}", self.inst(value)))?;
        match &data.end {
            Terminator::Unreachable => writeln!(f, "  unreachable"),
            Terminator::Jump(edge) => writeln!(f, "  jump {}", self.edge(edge)),
            Terminator::Branch(test, [yes, no]) => {
                writeln!(f, "  branch {}, {}, {}", self.value(*test), self.edge(yes), self.edge(no))
            }
            Terminator::Return(value) => writeln!(f, "  return {}", self.value(*value)),
            Terminator::Exit(exit) => writeln!(f, "  {}", self.exit(*exit)),
        }
    }

    fn inst(&self, value: Val) -> String {
        let inst = &self.graph[value];
        let mut text = match inst.op {
            Opcode::Snapshot(shape) => {
                return format!("{} = snapshot {}", self.value(value), self.frames(shape, &inst.args));
            }
            _ if inst.repr != Repr::Void => format!("{}: {} = ", self.value(value), inst.full_type()),
            _ if !self.renumbers => format!("{value} = "),
            _ => String::new(),
        };
        text += &self.name(inst.op);
        if !inst.args.is_empty() {
            let _ = write!(text, " {}", self.list(&inst.args));
        }
        if let Some(exit) = inst.exit {
            let _ = write!(text, " else {}", self.exit(exit));
        }
        text
    }

    fn frames(&self, shape: u32, mut values: &[Val]) -> String {
        let frames = self.graph.frame_shapes[shape as usize].iter().map(|frame| {
            let own = values.split_off(..frame.kind.leading_values() + frame.regs.len()).unwrap_or_default();
            let regs = frame.regs.iter().zip(&own[frame.kind.leading_values()..]);
            let regs: Vec<_> = regs.map(|(reg, &value)| format!("{reg:?}={}", self.value(value))).collect();
            format!("{}@{}[{}]", frame.place.code.proto.name, frame.place.pc, regs.join(" "))
        });
        frames.collect::<Vec<_>>().join(" > ")
    }

    fn field(&self, field: Field) -> String {
        let names =
            self.graph.names.iter().filter(|(class, _)| *class == field.class).map(|(_, name)| format!(" '{name}'"));
        format!("{}@{}{}", snake(field.kind), field.offset, names.collect::<String>())
    }

    fn name(&self, op: Opcode) -> String {
        let kind = |layout: u32| snake(self.graph.layouts[layout as usize].kind);
        match op {
            Opcode::Param | Opcode::Const(_) | Opcode::Snapshot(_) => unreachable!("these are printed in other ways"),
            Opcode::Int(op) => snake(op),
            Opcode::Checked(op) => format!("checked_{}", snake(op)),
            Opcode::Fits(op) => format!("fits_{}", snake(op)),
            Opcode::Wrap(width) => format!("wrap_{}", snake(width)),
            Opcode::Float(op) => format!("float_{}", snake(op)),
            Opcode::IntToFloat => "int_to_float".into(),
            Opcode::FloatToInt(width) => format!("float_to_{}", snake(width)),
            Opcode::IntCompare(cond) => snake(cond),
            Opcode::FloatCompare(cond) => format!("float_{}", snake(cond)),
            Opcode::FloatFromBits => "float_from_bits".into(),
            Opcode::ToFloat(_) => "to_float".into(),
            Opcode::UnsignedToFloat(_) => "unsigned_to_float".into(),
            Opcode::IsFinite => "is_finite".into(),
            Opcode::Retag(_) => "retag".into(),
            Opcode::Anchor => "anchor".into(),
            Opcode::Vector(op) => format!(
                "vector_{}",
                match op {
                    VectorOp::Splat => "splat".into(),
                    VectorOp::Pack => "pack".into(),
                    VectorOp::Lane(lane) => format!("lane_{lane}"),
                    VectorOp::Load(field) => self.name(Opcode::Load(field)),
                    VectorOp::Store(field) => self.name(Opcode::Store(field)),
                    VectorOp::Int(op) => self.name(Opcode::Int(op)),
                    VectorOp::Float(op) => self.name(Opcode::Float(op)),
                    VectorOp::IntCompare(cond) => self.name(Opcode::IntCompare(cond)),
                    VectorOp::FloatCompare(cond) => self.name(Opcode::FloatCompare(cond)),
                    VectorOp::Select => self.name(Opcode::Select),
                    VectorOp::AnyNegative => "any_negative".into(),
                }
            ),
            Opcode::Threw => "threw".into(),
            Opcode::Not => "not".into(),
            Opcode::Select => "select".into(),
            Opcode::Payload => "payload".into(),
            Opcode::AsAddress => "as_address".into(),
            Opcode::Offset => "offset".into(),
            Opcode::Identical => "identical".into(),
            Opcode::HasType(types) => format!("has_type {types:?}"),
            Opcode::Narrow(_) => "narrow".into(),
            Opcode::Guard => "guard".into(),
            Opcode::GuardType(_) => "guard_type".into(),
            Opcode::GuardStorage(storage) => format!("guard_storage {}", snake(storage)),
            Opcode::GuardAssumptions => "guard_assumptions".into(),
            Opcode::GuardEntry(_) => "guard_entry".into(),
            Opcode::Pin => "pin".into(),
            Opcode::LoopEntry(_) => "loop_entry".into(),
            Opcode::Poll => "poll".into(),
            Opcode::Load(field) => format!("load {}", self.field(field)),
            Opcode::Store(field) => format!("store {}", self.field(field)),
            Opcode::Alloc(layout) => format!("alloc {}", kind(layout)),
            Opcode::Virtual(layout) => format!("virtual {}", kind(layout)),
            Opcode::VirtualSum => "virtual_sum".into(),
            Opcode::Push(storage) => format!("push {}", snake(storage)),
            Opcode::Call(helper) => format!("call {}", helper.name),
            Opcode::CallUnboxed { .. } => "call_unboxed".into(),
            Opcode::CallValue { .. } => "call_value".into(),
            Opcode::CallCompiled { link, .. } => format!("call_compiled #{link}"),
            Opcode::Step { place, .. } => format!("step {}", place.op().name()),
            Opcode::StepResult(reg) => format!("step_result {reg:?}"),
        }
    }
}
