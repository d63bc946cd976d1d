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
use super::count::Count;
use crate::jit::ir::cfg::{Cfg, Loop};
use crate::jit::ir::state::Place;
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
    count: Count,
    inside: FxHashSet<Val>,
    /// What is computed once, before the vector loop, and the conditions for entering it.
    setup: Block,
    conditions: Vec<Val>,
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
    accesses: Vec<Memory>,
    stores: Vec<Inst>,
    /// The origin of the instruction that is being translated.
    place: Option<Place>,
}

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    for found in cfg.loops() {
        if let Some(count) = recognize(graph, &cfg, &found) {
            Vectorizer::new(graph, &found, count).build(&found);
        }
    }
}

/// A counted loop of one block.
fn recognize(graph: &Graph, cfg: &Cfg, found: &Loop) -> Option<Count> {
    let is_simple =
        found.blocks.len() == 2 && graph[found.latch].insts.iter().all(|&value| graph[value].op == Opcode::Pin);
    (is_simple && graph[found.header].insts.len() <= MAX_BODY).then(|| Count::of(graph, cfg, found))?
}

impl<'a> Vectorizer<'a> {
    fn new(graph: &'a mut Graph, found: &Loop, count: Count) -> Self {
        let params = graph[found.header].params.clone();
        let inside = found.values(graph).collect();
        let (setup, body) = (graph.new_block(), graph.new_block());
        let mut position = count.counter;
        for &param in &params {
            let copy = graph.add_param(body, graph[param].full_type());
            position = if param == count.counter { copy } else { position };
        }
        Self {
            offsets: FxHashMap::from_iter([(count.counter, graph.constant(0))]),
            graph,
            count,
            inside,
            setup,
            conditions: Vec::new(),
            body,
            position,
            vectors: FxHashMap::default(),
            scalars: FxHashMap::default(),
            carried: params.into_iter().filter(|&param| param != count.counter).collect(),
            chain: Vec::new(),
            variable_stores: Vec::new(),
            gain: 0,
            overhead: 0,
            failures: Vec::new(),
            accesses: Vec::new(),
            stores: Vec::new(),
            place: None,
        }
    }

    fn emit(&mut self, block: Block, op: Opcode, args: &[Val]) -> Val {
        let inst = self.graph.inst(op, args);
        self.graph.append(block, Inst { origin: self.place, ..inst })
    }

    fn before(&mut self, op: IntOp, a: Val, b: Val) -> Val {
        self.emit(self.setup, Opcode::Int(op), &[a, b])
    }

    fn before_with(&mut self, op: IntOp, a: Val, b: i64) -> Val {
        let b = self.graph.constant(b);
        self.before(op, a, b)
    }

    fn require(&mut self, cond: Cond, a: Val, b: Val) {
        let holds = self.emit(self.setup, Opcode::IntCompare(cond), &[a, b]);
        self.conditions.push(holds);
    }

    /// Requires `value - low` to be, or else not to be, in `0..span`.
    fn require_window(&mut self, cond: Cond, value: Val, low: i64, span: i64) {
        let (shifted, span) = (self.before_with(IntOp::Add, value, -low), self.graph.constant(span));
        self.require(cond, shifted, span);
    }

    fn require_modest(&mut self, value: Val) {
        if !self.graph.as_int(value).is_some_and(|known| (-MAX_OFFSET..MAX_OFFSET).contains(&known)) {
            self.require_window(Cond::Below, value, -MAX_OFFSET, 2 * MAX_OFFSET);
        }
    }

    /// Nothing is linked in unless the whole body can be translated.
    fn build(mut self, found: &Loop) -> Option<()> {
        let Count { first, stop, step, .. } = self.count;
        let test = self.graph[found.header].end.operand();
        for value in self.graph[found.header].insts.clone().into_iter().filter(|&value| Some(value) != test) {
            self.translate(found, value)?;
        }
        let commit = self.graph.new_block();
        let onward = self.finish_chunk(found, commit)?;
        let only_maps = self.overhead == 0 && !self.stores.is_empty();
        (only_maps || self.gain > 2 * self.overhead).then_some(())?;
        self.require_modest(first);
        self.require_modest(stop);
        // At least one turn is left to the original loop, which therefore still defines everything that follows it.
        let (limit, goes_on) =
            (self.before_with(IntOp::Add, stop, -CHUNK * step), if step > 0 { Cond::Lt } else { Cond::Gt });
        self.require(goes_on, first, limit);

        let [rest, enter, again] = [(); 3].map(|()| self.graph.new_block());
        let (params, current) = (self.graph[found.header].params.clone(), self.graph[self.body].params.clone());
        let resumed: Vec<Val> =
            params.iter().map(|&param| self.graph.add_param(rest, self.graph[param].full_type())).collect();
        let entering = self.graph[found.preheader].end.edges()[0].args.clone();
        let to = |to, args: &[Val]| Edge { to, args: args.to_vec() };
        self.graph[found.preheader].end = Terminator::Jump(Edge::to(self.setup));
        self.graph[rest].end = Terminator::Jump(to(found.header, &resumed));
        let mut block = self.setup;
        for condition in std::mem::take(&mut self.conditions).into_iter().rev() {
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
        let counted = |(&param, value): (&Val, Val)| if param == self.count.counter { next } else { value };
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
