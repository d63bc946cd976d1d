//! Runs element-wise loops several turns at a time, in 128-bit vectors and without their bounds checks.
//!
//! A second loop is put in front of the original. It is entered only if every index will be in range and no store can
//! reach a load within one chunk of turns. It makes all of a chunk's checks before any of its stores, and hands over to the
//! original loop for the last few turns or when a check fails, so it needs no exits of its own.
//!
//! Invariant: each lane does exactly the operations of one turn, so results are the same to the bit. Sums are never split:
//! their terms are computed in vectors, and added one by one.

mod lanes;
mod turns;

use rustc_hash::{FxHashMap, FxHashSet};

use self::turns::Turns;
use super::preheader::Preheader;
use crate::jit::ir::loops::{Count, LoopInfo};

use crate::jit::ir::{Block, Cond, Edge, Graph, Inst, IntOp, Opcode, Terminator, Val, VectorOp};

const LANES: i64 = 2;
/// Turns in one chunk.
const CHUNK: i64 = 2 * LANES;
const MAX_BODY: usize = 120;
/// Offsets from the counter are checked to be this small, so that even their sums are exact as floats.
const MAX_OFFSET: i64 = 1 << 44;

struct Memory {
    /// The byte address of its item when the counter is zero.
    origin: Val,
    is_store: bool,
}

struct Vectorizer<'a> {
    graph: &'a mut Graph,
    info: &'a LoopInfo,
    count: Count,
    /// One, up or down.
    step: i64,
    /// What is computed once, before the vector loop, and the conditions for entering it.
    setup: Preheader,
    body: Block,
    position: Val,
    /// For each value that is the counter plus something fixed, that something.
    offsets: FxHashMap<Val, Val>,
    /// The vectors of a chunk's turns.
    vectors: FxHashMap<Val, [Val; 2]>,
    scalars: FxHashMap<Val, Turns>,
    /// The values that depend on the turn before, and the instructions among them in order.
    carried: FxHashSet<Val>,
    chain: Vec<Val>,
    variable_stores: Vec<Val>,
    /// Roughly, the instructions of a turn that vectors halve, and those that they add or leave as they are.
    gain: u32,
    overhead: u32,
    /// Negative in any lane where a check fails.
    failures: Vec<Val>,
    /// The vectors that must be finite, and the values of the chain that must be.
    finite: Vec<Val>,
    finite_in_chain: Vec<Val>,
    accesses: Vec<Memory>,
    stores: Vec<Inst>,
}

pub fn run(graph: &mut Graph) {
    LoopInfo::for_each(graph, |graph, _, info| {
        let count = recognize(graph, &info);
        count.and_then(|(count, step)| Vectorizer::new(graph, &info, count, step).build()).is_some()
    });
}

/// A loop of one block that counts by ones.
fn recognize(graph: &Graph, info: &LoopInfo) -> Option<(Count, i64)> {
    let is_simple =
        info.blocks.len() == 2 && graph[info.latch].insts.iter().all(|&value| graph[value].op == Opcode::Pin);
    info.int_count(graph).filter(|(_, step)| step.abs() == 1 && is_simple && graph[info.header].insts.len() <= MAX_BODY)
}

impl<'a> Vectorizer<'a> {
    fn new(graph: &'a mut Graph, info: &'a LoopInfo, count: Count, step: i64) -> Self {
        let (params, counter) = (graph[info.header].params.clone(), count.counter.param);
        let (setup, body) = (graph.new_block(), graph.new_block());
        let mut position = counter;
        for &param in &params {
            let copy = graph.add_param(body, graph[param].full_type());
            position = if param == counter { copy } else { position };
        }
        Self {
            offsets: FxHashMap::from_iter([(counter, graph.constant(0))]),
            graph,
            info,
            count,
            step,
            setup: Preheader::new(setup, None),
            body,
            position,
            vectors: FxHashMap::default(),
            scalars: FxHashMap::default(),
            carried: params.into_iter().filter(|&param| param != counter).collect(),
            chain: Vec::new(),
            variable_stores: Vec::new(),
            gain: 0,
            overhead: 0,
            failures: Vec::new(),
            finite: Vec::new(),
            finite_in_chain: Vec::new(),
            accesses: Vec::new(),
            stores: Vec::new(),
        }
    }

    fn emit(&mut self, block: Block, op: Opcode, args: &[Val]) -> Val {
        let inst = self.graph.inst(op, args);
        self.graph.append(block, Inst { origin: self.setup.origin, ..inst })
    }

    fn before(&mut self, op: IntOp, a: Val, b: Val) -> Val {
        self.setup.int(self.graph, op, a, b)
    }

    fn before_with(&mut self, op: IntOp, a: Val, b: i64) -> Val {
        self.setup.int_with(self.graph, op, a, b)
    }

    fn require(&mut self, cond: Cond, a: Val, b: Val) {
        self.setup.require_that(self.graph, Opcode::IntCompare(cond), &[a, b]);
    }

    /// Requires `value - low` to be, or else not to be, in `0..span`.
    fn require_window(&mut self, cond: Cond, value: Val, low: i64, span: i64) {
        let (shifted, span) = (self.before_with(IntOp::Add, value, -low), self.graph.constant(span));
        self.require(cond, shifted, span);
    }

    fn require_modest(&mut self, value: Val) {
        self.require_window(Cond::Below, value, -MAX_OFFSET, 2 * MAX_OFFSET);
    }

    /// Nothing is linked in unless the whole body can be translated.
    fn build(mut self) -> Option<()> {
        let (found, step) = (self.info, self.step);
        let Count { counter, test, limit: stop, .. } = self.count;
        let first = counter.first;
        for value in self.graph[found.header].insts.clone().into_iter().filter(|&value| value != test) {
            self.translate(value)?;
        }
        let commit = self.graph.new_block();
        let onward = self.finish_chunk(commit)?;
        self.test_finiteness();
        let only_maps = self.overhead == 0 && !self.stores.is_empty();
        (only_maps || self.gain > 2 * self.overhead).then_some(())?;
        self.require_modest(first);
        self.require_modest(stop);
        // At least one turn is left to the original loop, which therefore still defines everything that follows it.
        let (limit, goes_on) =
            (self.before_with(IntOp::Add, stop, -CHUNK * step), if step > 0 { Cond::Lt } else { Cond::Gt });
        self.require(goes_on, first, limit);
        let conditions = self.setup.take_conditions(self.graph)?;

        let [rest, enter, again] = [(); 3].map(|()| self.graph.new_block());
        let (params, current) = (self.graph[found.header].params.clone(), self.graph[self.body].params.clone());
        let resumed: Vec<Val> =
            params.iter().map(|&param| self.graph.add_param(rest, self.graph[param].full_type())).collect();
        let entering = self.graph[found.preheader].end.edges()[0].args.clone();
        let to = |to, args: &[Val]| Edge { to, args: args.to_vec() };
        self.graph[found.preheader].end = Terminator::Jump(Edge::to(self.setup.block));
        self.graph[rest].end = Terminator::Jump(to(found.header, &resumed));
        let mut block = self.setup.block;
        for condition in conditions.into_iter().rev() {
            let next = self.graph.new_block();
            self.graph[block].end = Terminator::Branch(condition, [Edge::to(next), to(rest, &entering)]);
            block = next;
        }
        self.graph[block].end = Terminator::Jump(Edge::to(enter));
        self.graph[enter].end = Terminator::Jump(to(self.body, &entering));

        let failures = std::mem::take(&mut self.failures).into_iter();
        self.graph[self.body].end = match failures.reduce(|a, b| self.vector(VectorOp::Int(IntOp::Or), &[a, b])) {
            Some(any) => {
                let (fails, failed) = (self.vector(VectorOp::AnyNegative, &[any]), self.graph.new_block());
                self.graph[failed].is_cold = true;
                self.graph[failed].end = Terminator::Jump(to(rest, &current));
                Terminator::Branch(fails, [Edge::to(failed), Edge::to(commit)])
            }
            None => Terminator::Jump(Edge::to(commit)),
        };
        for store in std::mem::take(&mut self.stores) {
            self.graph.append(commit, store);
        }
        let stride = self.graph.constant(CHUNK * step);
        let next = self.emit(commit, Opcode::Int(IntOp::Add), &[self.position, stride]);
        let counted = |(&param, value): (&Val, Val)| if param == counter.param { next } else { value };
        let onward: Vec<Val> = params.iter().zip(onward).map(counted).collect();
        let has_more = self.emit(commit, Opcode::IntCompare(goes_on), &[next, limit]);
        self.graph[commit].end = Terminator::Branch(has_more, [Edge::to(again), to(rest, &onward)]);
        self.graph[again].end = Terminator::Jump(to(self.body, &onward));
        Some(())
    }

    fn vector(&mut self, op: VectorOp, args: &[Val]) -> Val {
        self.emit(self.body, Opcode::Vector(op), args)
    }
}
