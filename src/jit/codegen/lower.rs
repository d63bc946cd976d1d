//! The walk over a graph's blocks and instructions.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, BlockArg, InstBuilder, TrapCode};
use cranelift_frontend::FunctionBuilder;
use rustc_hash::FxHashMap;

use super::exits::Exits;
use super::thunks::begin;
use super::values::{Held, registers, word};
use super::{Backend, Linkage};
use crate::jit::call_stack::CallTable;
use crate::jit::deopt::ExitRecord;
use crate::jit::ir::cfg::{Cfg, Loop};
use crate::jit::ir::memory::Effects;
use crate::jit::ir::repr::Repr;
use crate::jit::ir::state::Place;
use crate::jit::ir::{Block, Cond, Edge, Graph, Inst, Opcode, Terminator, Val};
use crate::runtime::{Tag, TypeSet};

pub struct Lowering<'a, 'b> {
    pub builder: &'a mut FunctionBuilder<'b>,
    pub backend: &'a Backend,
    pub graph: &'a Graph,
    /// A formula has none.
    pub linkage: Option<&'a Linkage>,
    pub calls: &'a CallTable,
    /// The number of active calls, this one included.
    pub depth: ir::Value,
    /// Room for the operands of a call into the runtime.
    pub scratch: Option<ir::StackSlot>,
    pub exits: Exits,
    /// The latest origin that an instruction had.
    pub origin: Option<Place>,
    blocks: Vec<Option<ir::Block>>,
    held: Vec<Option<Held>>,
    pub vectors: FxHashMap<Val, ir::Value>,
    /// The header of the innermost loop around the current block.
    current_loop: Option<Block>,
    /// Making a float takes two instructions, so a loop's are made before it.
    loop_constants: FxHashMap<(Option<Block>, Val), Held>,
}

pub fn lower(
    builder: &mut FunctionBuilder,
    backend: &Backend,
    graph: &Graph,
    linkage: Option<&Linkage>,
    calls: &CallTable,
) -> Result<Vec<ExitRecord>, String> {
    let params = begin(builder);
    let (blocks, held) = (vec![None; graph.block_count()], vec![None; graph.value_count()]);
    let mut lowering = Lowering {
        builder,
        backend,
        graph,
        linkage,
        calls,
        depth: params[0],
        scratch: None,
        exits: Exits::default(),
        origin: None,
        blocks,
        held,
        vectors: FxHashMap::default(),
        current_loop: None,
        loop_constants: FxHashMap::default(),
    };
    lowering.take_params(Graph::ENTRY, &params[1..]);

    let cfg = Cfg::of(graph);
    let (loops, mut loop_depth, mut innermost) =
        (cfg.loops(), vec![0; graph.block_count()], vec![None; graph.block_count()]);
    for (found, block) in loops.iter().flat_map(|found| found.blocks.iter().map(move |block| (found, block))) {
        loop_depth[block.index()] += 1;
        innermost[block.index()].get_or_insert(found.header);
    }
    for &block in &cfg.order {
        lowering.current_loop = innermost[block.index()];
        if block != Graph::ENTRY {
            let lowered = lowering.block(block);
            lowering.builder.switch_to_block(lowered);
            lowering.inherit_origin(&cfg, block);
        }
        for (index, &value) in graph[block].insts.iter().enumerate() {
            lowering.note_origin(value);
            lowering.exits.result_is_checked_next = is_checked_next(graph, value, &graph[block].insts[index + 1..]);
            lowering.held[value.index()] = lowering.inst(value);
        }
        if let Some(found) = loops.iter().find(|found| found.preheader == block) {
            lowering.make_loop_constants(found);
        }
        lowering.end(&graph[block].end, &loop_depth);
    }
    lowering.unlabel_constants();
    lowering.current_loop = None;
    lowering.finish_exits()
}

/// Whether the first of `rest` to have any code is a guard that `value` has one type.
fn is_checked_next(graph: &Graph, value: Val, rest: &[Val]) -> bool {
    let mut real = rest.iter().map(|&next| &graph[next]).filter(|next| !matches!(next.op, Opcode::Snapshot(_)));
    matches!(graph[value].op, Opcode::CallCompiled { .. } | Opcode::CallValue { .. })
        && real.next().is_some_and(|next| {
            matches!(next.op, Opcode::GuardType(types) if types.single().is_some()) && next.args[0] == value
        })
}

impl Lowering<'_, '_> {
    pub fn held(&mut self, value: Val) -> Held {
        match self.graph.as_constant(value) {
            Some(constant) => self
                .loop_constants
                .get(&(self.current_loop, value))
                .copied()
                .unwrap_or_else(|| Held::constant(self.builder, constant)),
            None => self.held[value.index()].expect("a definition is lowered before its uses"),
        }
    }

    /// A value whose type is known.
    pub fn unboxed(&mut self, value: Val) -> ir::Value {
        match self.held(value) {
            Held::Unboxed(_, held) => held,
            Held::Boxed { .. } => unreachable!("the verifier checks the types of operands"),
        }
    }

    pub fn held_as(&mut self, value: Val, types: TypeSet) -> Held {
        self.held(value).convert(self.builder, types)
    }

    pub fn word(&mut self, value: usize) -> ir::Value {
        word(self.builder, value)
    }

    pub fn cold_block(&mut self) -> ir::Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// A block for the rest of the current one.
    pub fn continuation(&mut self) -> ir::Block {
        if self.is_cold() { self.cold_block() } else { self.builder.create_block() }
    }

    pub fn is_cold(&self) -> bool {
        self.builder.current_block().is_some_and(|current| self.builder.func.layout.is_cold(current))
    }

    /// Only for a loop without calls or inner loops, where the constants have a chance of staying in registers.
    fn make_loop_constants(&mut self, found: &Loop) {
        let graph = self.graph;
        let insts = || {
            found
                .blocks
                .iter()
                .filter(|&&block| !graph[block].is_cold)
                .flat_map(|&block| &graph[block].insts)
                .map(|&value| &graph[value])
        };
        let calls = |inst: &Inst| matches!(inst.op, Opcode::Call(_)) || inst.op.writes() == Effects::ALL;
        if insts().any(calls) || insts().filter(|inst| inst.op == Opcode::Poll).count() > 1 {
            return;
        }
        for &arg in insts().filter(|inst| matches!(inst.op, Opcode::Float(_))).flat_map(|inst| &inst.args) {
            if let Some(constant) = graph.as_constant(arg) {
                self.loop_constants
                    .entry((Some(found.header), arg))
                    .or_insert_with(|| Held::constant(self.builder, constant));
            }
        }
    }

    fn take_params(&mut self, block: Block, parts: &[ir::Value]) {
        let mut parts = parts.iter().copied();
        for &param in &self.graph[block].params {
            self.held[param.index()] = Some(Held::take(self.graph[param].ty, &mut parts));
        }
    }

    fn block(&mut self, block: Block) -> ir::Block {
        if let Some(known) = self.blocks[block.index()] {
            return known;
        }
        let data = &self.graph[block];
        let lowered = if data.is_cold { self.cold_block() } else { self.builder.create_block() };
        let types = data.params.iter().flat_map(|&param| registers(self.graph[param].repr));
        let parts: Vec<_> = types.map(|&ty| self.builder.append_block_param(lowered, ty)).collect();
        self.take_params(block, &parts);
        *self.blocks[block.index()].insert(lowered)
    }

    fn edge(&mut self, edge: &Edge) -> (ir::Block, Vec<BlockArg>) {
        let graph = self.graph;
        let args = edge
            .args
            .iter()
            .zip(&graph[edge.to].params)
            .flat_map(|(&arg, &param)| self.held_as(arg, graph[param].ty).parts());
        let args = args.map(BlockArg::Value).collect();
        (self.block(edge.to), args)
    }

    fn end(&mut self, end: &Terminator, loop_depth: &[u32]) {
        match end {
            Terminator::Unreachable => drop(self.builder.ins().trap(TrapCode::unwrap_user(1))),
            Terminator::Jump(edge) => {
                let (block, args) = self.edge(edge);
                self.builder.ins().jump(block, &args);
            }
            Terminator::Branch(condition, [yes, no]) => {
                // Cranelift lays the second successor out first, so that must be the one that stays in the loop.
                let inverts = loop_depth[yes.to.index()] >= loop_depth[no.to.index()];
                let condition = self.condition(*condition, inverts);
                let (first, second) = if inverts { (no, yes) } else { (yes, no) };
                let (first, second) = (self.edge(first), self.edge(second));
                self.builder.ins().brif(condition, first.0, &first.1, second.0, &second.1);
            }
            Terminator::Return(value) => {
                let parts: Vec<_> = self.held_as(*value, TypeSet::ANY).parts().collect();
                self.builder.ins().return_(&parts);
            }
            Terminator::Exit(exit) => self.take_exit(*exit),
        }
    }

    pub fn has_type(&mut self, value: Val, types: TypeSet) -> ir::Value {
        let tag = self.held(value).tag(self.builder);
        let possible = self.graph[value].ty;
        let ins = self.builder.ins();
        match ((possible & types).single(), (possible - types).single()) {
            (Some(wanted), _) => ins.icmp_imm_s(IntCC::Equal, tag, wanted as i64),
            (_, Some(unwanted)) => ins.icmp_imm_s(IntCC::NotEqual, tag, unwanted as i64),
            _ => {
                let mask = ins.iconst(I64, types.bits() as i64);
                let shifted = self.builder.ins().ushr(mask, tag);
                let bit = self.builder.ins().band_imm_u(shifted, 1);
                self.builder.ins().icmp_imm_s(IntCC::NotEqual, bit, 0)
            }
        }
    }

    fn identical(&mut self, a: Val, b: Val) -> ir::Value {
        let (a, b) = (self.held(a), self.held(b));
        let bits = [a, b].map(|held| held.bits(self.builder));
        let same_bits = self.builder.ins().icmp(IntCC::Equal, bits[0], bits[1]);
        if let (Held::Unboxed(..), Held::Unboxed(..)) = (a, b) {
            return same_bits;
        }
        let tags = [a, b].map(|held| held.tag(self.builder));
        let same_tag = self.builder.ins().icmp(IntCC::Equal, tags[0], tags[1]);
        self.builder.ins().band(same_tag, same_bits)
    }

    fn select(&mut self, inst: &Inst) -> Held {
        let test = &self.graph[inst.args[0]];
        let condition = match test.op {
            // Only this way round does Cranelift see a minimum or a maximum, which needs no branch.
            Opcode::FloatCompare(Cond::Gt) => {
                let (a, b) = (self.unboxed(test.args[0]), self.unboxed(test.args[1]));
                self.builder.ins().fcmp(FloatCC::LessThan, b, a)
            }
            _ => self.condition(inst.args[0], false),
        };
        let (yes, no) = (self.held_as(inst.args[1], inst.ty), self.held_as(inst.args[2], inst.ty));
        Held::take(
            inst.ty,
            &mut yes.parts().zip(no.parts()).map(|(yes, no)| self.builder.ins().select(condition, yes, no)),
        )
    }

    fn inst(&mut self, value: Val) -> Option<Held> {
        let inst = &self.graph[value];
        let arg = |index: usize| inst.args[index];
        let flag = |value| Some(Held::Unboxed(Tag::Bool, value));
        match inst.op {
            Opcode::Param | Opcode::Const(_) => unreachable!("these are in no block's list"),
            Opcode::Pin | Opcode::LoopEntry(_) | Opcode::Snapshot(_) | Opcode::Virtual(_) | Opcode::VirtualSum => None,
            Opcode::Anchor if inst.repr == Repr::Void => None,
            Opcode::Anchor | Opcode::Narrow(_) | Opcode::Retag(_) => Some(self.held_as(arg(0), inst.ty)),
            Opcode::Select => Some(self.select(inst)),
            Opcode::Payload | Opcode::AsAddress => Some(Held::Unboxed(Tag::Int, self.held(arg(0)).bits(self.builder))),
            Opcode::Offset => {
                let (address, bytes) = (self.unboxed(arg(0)), self.unboxed(arg(1)));
                Some(Held::Unboxed(Tag::Int, self.builder.ins().iadd(address, bytes)))
            }
            Opcode::Identical => flag(self.identical(arg(0), arg(1))),
            Opcode::HasType(types) => flag(self.has_type(arg(0), types)),
            Opcode::Not => flag(self.condition(arg(0), true)),
            Opcode::IsFinite => flag(self.is_finite(arg(0), false)),
            Opcode::IntCompare(_) | Opcode::FloatCompare(_) => flag(self.compare(inst, false)),
            Opcode::Int(_) | Opcode::Checked(_) | Opcode::Fits(_) | Opcode::Wrap(_) => Some(self.integer(inst)),
            Opcode::Float(_)
            | Opcode::ToFloat(_)
            | Opcode::UnsignedToFloat(_)
            | Opcode::IntToFloat
            | Opcode::FloatFromBits
            | Opcode::FloatToInt(_) => Some(self.floating(inst)),

            Opcode::Guard
            | Opcode::GuardType(_)
            | Opcode::GuardStorage(_)
            | Opcode::GuardAssumptions
            | Opcode::GuardEntry(_) => self.guard(inst),
            Opcode::Vector(op) => self.vector(op, value),
            Opcode::Load(field) => Some(self.load(field, inst)),
            Opcode::Alloc(layout) if self.graph.layouts[layout as usize].is_view() => {
                Some(self.make_view(&self.graph.layouts[layout as usize], &inst.args))
            }
            Opcode::Alloc(layout) => Some(self.alloc(&self.graph.layouts[layout as usize], &inst.args)),
            Opcode::Store(field) => {
                self.store(field, inst);
                None
            }
            Opcode::Push(storage) => {
                self.push(storage, inst);
                None
            }
            Opcode::Poll => {
                self.poll(inst);
                None
            }

            Opcode::Call(helper) => Some(self.call_helper(helper, inst)),
            Opcode::CallUnboxed { result, .. } => Some(self.call_unboxed(result, inst)),
            Opcode::CallValue { .. } => Some(self.call_value(inst)),
            Opcode::CallCompiled { link, .. } => Some(self.call_compiled(link as usize, value)),
            Opcode::Step { place, .. } => flag(self.step(place, inst)),
            Opcode::Threw => flag(self.threw(self.held[arg(0).index()].expect("a call has a result"))),
            Opcode::StepResult(reg) => Some(self.step_result(arg(0), reg)),
        }
    }
}
