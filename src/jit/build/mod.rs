//! From bytecode and feedback to IR, by walking the opcodes in order with an SSA value for each register.
//!
//! Types are known as the graph is built, so each opcode is specialised to its operands, and small callees are walked
//! in place. Whatever has no expansion becomes a `Step`: a call of the interpreter's general routine.
//!
//! Invariant: within one opcode every guard comes before the first irreversible instruction, and registers are written
//! last, so a failed guard can run the whole opcode again.

mod arithmetic;
mod attributes;
mod calls;
mod compare;
mod control;
mod emit;
mod entry;
mod guards;
mod handlers;
mod indexing;
mod inherited;
mod inlining;
mod intrinsics;
mod iteration;
mod machine;
mod ndarrays;
mod objects;
mod opaque_iterators;
mod special_methods;
mod step;
mod typed;
mod typed_calls;
mod variables;
mod wide;

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Jit;
use super::ir::state::{FrameKind, Place};
use super::ir::{Block, Graph, Opcode, Val};
use super::unit::{Dependencies, FunctionState, Start, Unit};
use crate::bytecode::{Liveness, Op, Pc, Reg};
use crate::runtime::code::Code;
use crate::runtime::{Gc, TypeSet, Value, Vm};
use control::{Arrival, LoopPlans};
use guards::Alternative;

/// The path that was being built has ended: it jumped, returned or exited.
struct Ended;

type Flow<T = ()> = Result<T, Ended>;

/// What to compile.
pub struct Request<'a> {
    /// The unit that the code will belong to, which is told when an assumption breaks.
    pub unit: &'a Rc<Unit>,
    pub code: Gc<Code>,
    pub start: Start,
    /// The types of the parameters, or of every register when the frame already exists.
    pub types: &'a [TypeSet],
    /// The registers as they are now, if their values may be taken as typical.
    pub sample: Option<&'a [Value]>,
    /// Whether code that has never run is left out.
    pub omits_unreached: bool,
}

/// One function that is being walked: the unit's own, or an inlined one.
struct Activation {
    code: Gc<Code>,
    kind: FrameKind,
    /// The values that `kind` describes.
    leading: Vec<Val>,
    function: Val,
    liveness: Rc<Liveness>,
    regs: Vec<Val>,
    /// For an existing frame, what each register holds there.
    stored: Vec<Option<Val>>,
    pc: Pc,
    /// Paths that have jumped to an opcode that the walk has not reached.
    pending: BTreeMap<Pc, Vec<Arrival>>,
    /// Each has the result as its one register.
    returns: Vec<Arrival>,
    /// The results that the caller's opcode can take without the interpreter's help.
    allowed_results: TypeSet,
    alternative: Option<Alternative>,
    /// Set when only the function's early returns are inlined: the paths that found more to do, and need the real call.
    unfinished: Option<Vec<Arrival>>,
    /// Identifies the chain of inlined calls.
    path: u64,
}

struct Builder<'a> {
    vm: &'a mut Vm,
    jit: &'a Jit,
    request: &'a Request<'a>,
    plans: &'a mut LoopPlans,
    graph: Graph,
    needs: Dependencies,
    frames: Vec<Activation>,
    /// `None` between the end of one path and the start of the next.
    block: Option<Block>,
    /// A snapshot since which nothing irreversible has happened.
    checkpoint: Option<Val>,
    /// How many frames, from the outermost, are at an opcode that may have done something irreversible already.
    frames_that_acted: usize,
    /// The last check of the current opcode.
    after: Option<Val>,
    alias_classes: FxHashMap<usize, usize>,
    /// The code of each function that the unit itself makes.
    closures: FxHashMap<Val, Gc<Code>>,
    /// What is known of integers that may not fit 64 bits.
    wides: FxHashMap<Val, wide::Wide>,
    loop_depth: usize,
    walked_ops: usize,
    deepest_level: u32,
}

pub fn build(vm: &mut Vm, jit: &Jit, request: &Request) -> (Graph, Dependencies) {
    let mut plans = LoopPlans::default();
    loop {
        let mut builder = Builder {
            vm,
            jit,
            request,
            plans: &mut plans,
            graph: Graph::default(),
            needs: Dependencies::default(),
            frames: Vec::new(),
            block: None,
            checkpoint: None,
            frames_that_acted: 0,
            after: None,
            alias_classes: FxHashMap::default(),
            closures: FxHashMap::default(),
            wides: FxHashMap::default(),
            loop_depth: 0,
            walked_ops: 0,
            deepest_level: 0,
        };
        builder.build_unit();
        let Builder { graph, needs, .. } = builder;
        if plans.held() {
            return (graph, needs);
        }
    }
}

impl Builder<'_> {
    fn frame(&self) -> &Activation {
        self.frames.last().expect("a function is being walked")
    }

    fn frame_mut(&mut self) -> &mut Activation {
        self.frames.last_mut().expect("a function is being walked")
    }

    fn code(&self) -> Gc<Code> {
        self.frame().code
    }

    fn place(&self) -> Place {
        Place { code: self.code(), pc: self.frame().pc }
    }

    fn push_activation(&mut self, code: Gc<Code>, kind: FrameKind, leading: Vec<Val>, function: Val) {
        self.needs.keep(code);
        let path = self.frames.last().map_or(0, |outer| {
            (outer.path ^ code.address() as u64).wrapping_mul(0x100_0000_01b3) + u64::from(outer.pc)
        });
        let regs = vec![self.graph.constant(Value::UNSET); code.register_count as usize];
        self.deepest_level = self.deepest_level.max(self.frames.len() as u32);
        self.frames.push(Activation {
            code,
            kind,
            leading,
            function,
            liveness: FunctionState::of(&code).liveness(code),
            regs,
            stored: Vec::new(),
            pc: 0,
            pending: BTreeMap::new(),
            returns: Vec::new(),
            allowed_results: TypeSet::ANY,
            alternative: None,
            unfinished: None,
            path,
        });
    }

    fn get(&mut self, reg: Reg) -> Val {
        let code = self.code();
        match code.proto.preloaded_in(reg) {
            Some(constant) => self.graph.constant(code.constant(constant)),
            None => self.frame().regs[reg.index()],
        }
    }

    fn get_all(&mut self, regs: &[Reg]) -> Vec<Val> {
        regs.iter().map(|&reg| self.get(reg)).collect()
    }

    fn set(&mut self, reg: Reg, value: Val) -> Flow {
        self.frame_mut().regs[reg.index()] = value;
        Ok(())
    }

    /// Delivers the result of the current opcode.
    fn finish(&mut self, result: Val) -> Flow {
        match *self.place().op() {
            Op::JumpIf { when, target, .. } | Op::JumpIfCompare { when, target, .. } => {
                self.jump_if(result, when, target)
            }
            Op::Not { dst, .. } => {
                let negated = self.pure(Opcode::Not, &[result]);
                self.set(dst, negated)
            }
            ref op => {
                op.each_write(|dst| self.frame_mut().regs[dst.index()] = result);
                Ok(())
            }
        }
    }

    fn build_op(&mut self) -> Flow {
        self.walked_ops += 1;
        self.frames_that_acted = self.frames_that_acted.min(self.frames.len() - 1);
        self.after = None;
        self.stop_unless_trivial()?;
        let code = self.code();
        match *self.place().op() {
            Op::Move { dst, src } => {
                let value = self.get(src);
                self.set(dst, value)
            }
            Op::LoadConst { dst, constant } => {
                let value = self.graph.constant(code.constant(constant));
                self.set(dst, value)
            }
            Op::CheckSet { src, .. } => self.check_set(src),
            Op::LoadGlobal { global, .. } => self.load_global(code.global(global)),
            Op::GlobalIsUnset { global, .. } => self.global_is_unset(code.global(global)),
            Op::StoreGlobal { global, src } => self.store_global(code.global(global), src),
            Op::LoadCaptured { index, .. } => self.load_captured(index),
            Op::NewCell { src, .. } => self.new_cell(src),
            Op::LoadCell { cell, variable, .. } => self.load_cell(cell, variable),
            Op::StoreCell { cell, src, variable } => self.store_cell(cell, src, variable),
            Op::MakeFunction { child, ref operands, .. } => self.make_function(code.children[child as usize], operands),

            Op::Unary { src, op, .. } => self.unary(op, src),
            Op::Binary { lhs, rhs, op, .. } => self.binary(op, lhs, rhs),
            Op::Compare { lhs, rhs, op, .. } | Op::JumpIfCompare { lhs, rhs, op, .. } => self.compare(op, lhs, rhs),
            Op::Convert { src, conversion, .. } => self.convert(conversion, src),
            Op::HasKind { dst, src, kind } => {
                let value = self.get(src);
                let test = self.pure(Opcode::HasType(TypeSet::of_kind(kind)), &[value]);
                self.set(dst, test)
            }
            Op::Not { src, truth, .. } | Op::JumpIf { src, truth, .. } => self.truth(truth, src),
            Op::Jump { target } => self.jump(target),

            Op::NewList { ref items, .. } => self.new_list(items),
            Op::NewTuple { ref items, .. } => self.new_tuple(items),
            Op::Append { list, src } => self.append(list, src),
            Op::Unpack { ref dsts, src, star: None } => self.unpack(dsts, src),
            Op::GetIndex { object, index, rules, .. } => self.get_index(rules, object, index),
            Op::SetIndex { object, index, src, rules } => self.set_index(rules, object, index, src),
            Op::GetSlice { object, start, stop, step, .. } => self.get_slice(object, [start, stop], step),
            Op::GetAttr { object, name, rules, .. } => self.get_attr(rules, object, code.symbol(name)),
            Op::SetAttr { object, name, src, rules } => self.set_attr(rules, object, code.symbol(name), src),

            Op::LoadMethod { callee, receiver, object, name } => {
                self.load_method([callee, receiver], object, code.symbol(name))
            }
            Op::LoadSuperMethod { callee, receiver, class, object, name } => {
                self.load_super_method([callee, receiver], class, object, code.symbol(name))
            }
            Op::Call { callee, receiver, ref args, keywords, .. } => self.call(callee, receiver, args, keywords),
            Op::Return { src } => self.build_return(src),
            Op::Yield { src, .. } => self.build_yield(src),

            Op::IterStart { state, src } => self.iter_start(state, src),
            Op::IterNext { state, dst, second, when, target } => self.iter_next(state, dst, second, when, target),

            Op::DeleteGlobal { .. }
            | Op::ListToTuple { .. }
            | Op::Unpack { .. }
            | Op::Raise { .. }
            | Op::ResumeStop { .. }
            | Op::Catch { .. } => self.step_if_reached(),
        }
    }
}
