//! Runs element-wise loops several turns at a time, in 128-bit vectors and without their bounds checks.
//!
//! A second loop is put in front of the original. It is entered only if every index will be in range and no store can
//! reach a load within one chunk of turns. It makes all of a chunk's checks before any of its stores, and hands over to the
//! original loop for the last few turns or when a check fails, so it needs no exits of its own.
//!
//! Invariant: each lane does exactly the operations of one turn, so results are the same to the bit. Sums are never split.

use rustc_hash::{FxHashMap, FxHashSet};

use super::count::Count;
use crate::jit::ir::cfg::{Cfg, Loop};
use crate::jit::ir::memory::{Access, Field};
use crate::jit::ir::state::Place;
use crate::jit::ir::{Block, Cond, Edge, FloatOp, Graph, Inst, IntOp, Opcode, Terminator, Val, VectorOp};
use crate::runtime::TypeSet;

const LANES: i64 = 2;
/// Turns in one chunk.
const CHUNK: i64 = 2 * LANES;
const MAX_BODY: usize = 120;
/// Offsets from the counter are checked to be this small, so that adding them cannot overflow.
const MAX_OFFSET: i64 = 1 << 48;

struct Memory {
    /// The byte address of its item when the counter is zero.
    origin: Val,
    is_store: bool,
}

struct Vectorizer<'a> {
    graph: &'a mut Graph,
    counted: Count,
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
        if let Some(counted) = recognize(graph, &cfg, &found) {
            Vectorizer::new(graph, &found, counted).build(&found);
        }
    }
}

/// A counted loop of one block, which carries nothing but its counter and stores something.
fn recognize(graph: &Graph, cfg: &Cfg, found: &Loop) -> Option<Count> {
    let (header, latch) = (&graph[found.header], &graph[found.latch]);
    let has_store = header.insts.iter().any(|&value| matches!(graph[value].op, Opcode::Store(_)));
    let is_simple = found.blocks.len() == 2 && latch.insts.iter().all(|&value| graph[value].op == Opcode::Pin);
    (is_simple && has_store && header.params.len() == 1 && header.insts.len() <= MAX_BODY).then_some(())?;
    Count::of(graph, cfg, found)
}

impl<'a> Vectorizer<'a> {
    fn new(graph: &'a mut Graph, found: &Loop, counted: Count) -> Self {
        let inside = graph[found.header].insts.iter().copied().chain([counted.counter]).collect();
        let (setup, body) = (graph.new_block(), graph.new_block());
        let position = graph.add_param(body, TypeSet::INT);
        let offsets = FxHashMap::from_iter([(counted.counter, graph.constant(0))]);
        let (conditions, vectors, failures, accesses, stores, place) = Default::default();
        Self {
            graph,
            counted,
            inside,
            setup,
            conditions,
            body,
            position,
            offsets,
            vectors,
            failures,
            accesses,
            stores,
            place,
        }
    }

    fn emit(&mut self, block: Block, op: Opcode, args: &[Val]) -> Val {
        let inst = Inst::new(op, args, op.result_type().unwrap_or_default());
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
        let Count { first, stop, step, .. } = self.counted;
        let test = self.graph[found.header].end.operand();
        for value in self.graph[found.header].insts.clone().into_iter().filter(|&value| Some(value) != test) {
            self.translate(value)?;
        }
        self.require_modest(first);
        self.require_modest(stop);
        // At least one turn is left to the original loop, which therefore still defines everything that follows it.
        let (limit, goes_on) =
            (self.before_with(IntOp::Add, stop, -CHUNK * step), if step > 0 { Cond::Lt } else { Cond::Gt });
        self.require(goes_on, first, limit);

        let [rest, enter, commit, again] = [(); 4].map(|()| self.graph.new_block());
        let resume = self.graph.add_param(rest, TypeSet::INT);
        let to = |to, arg| Edge { to, args: vec![arg] };
        self.graph[found.preheader].end = Terminator::Jump(Edge::to(self.setup));
        self.graph[rest].end = Terminator::Jump(to(found.header, resume));
        let mut block = self.setup;
        for condition in std::mem::take(&mut self.conditions).into_iter().rev() {
            let next = self.graph.new_block();
            self.graph[block].end = Terminator::Branch(condition, [Edge::to(next), to(rest, first)]);
            block = next;
        }
        self.graph[block].end = Terminator::Jump(Edge::to(enter));
        self.graph[enter].end = Terminator::Jump(to(self.body, first));

        let failures = std::mem::take(&mut self.failures).into_iter();
        self.graph[self.body].end = match failures.reduce(|a, b| self.vector(VectorOp::Int(IntOp::Or), &[a, b])) {
            Some(any) => {
                let (fails, failed) = (self.vector(VectorOp::AnyNegative, &[any]), self.graph.new_block());
                self.graph[failed].is_cold = true;
                self.graph[failed].end = Terminator::Jump(to(rest, self.position));
                Terminator::Branch(fails, [Edge::to(failed), Edge::to(commit)])
            }
            None => Terminator::Jump(Edge::to(commit)),
        };
        for store in std::mem::take(&mut self.stores) {
            self.graph.append(commit, store);
        }
        let stride = self.graph.constant(CHUNK * step);
        let next = self.emit(commit, Opcode::Int(IntOp::Add), &[self.position, stride]);
        let has_more = self.emit(commit, Opcode::IntCompare(goes_on), &[next, limit]);
        self.graph[commit].end = Terminator::Branch(has_more, [Edge::to(again), to(rest, next)]);
        self.graph[again].end = Terminator::Jump(to(self.body, next));
        Some(())
    }

    fn vector(&mut self, op: VectorOp, args: &[Val]) -> Val {
        self.emit(self.body, Opcode::Vector(op), args)
    }

    fn operand(&mut self, value: Val) -> Option<[Val; 2]> {
        if !self.inside.contains(&value) && !self.vectors.contains_key(&value) {
            self.graph[value].ty.single().filter(|_| self.graph[value].ty.is_within(TypeSet::NUMBER))?;
            let splat = self.emit(self.setup, Opcode::Vector(VectorOp::Splat), &[value]);
            self.vectors.insert(value, [splat; 2]);
        }
        self.vectors.get(&value).copied()
    }

    fn lanewise(&mut self, op: VectorOp, args: &[[Val; 2]]) -> [Val; 2] {
        [0, 1].map(|half| self.vector(op, &args.iter().map(|arg| arg[half]).collect::<Vec<_>>()))
    }

    /// Notes `value` if it is the counter plus something fixed.
    fn translate_index(&mut self, value: Val, op: IntOp, a: Val, b: Val) -> Option<()> {
        let (moving, fixed) = if self.inside.contains(&b) && op != IntOp::Sub { (b, a) } else { (a, b) };
        let offset = *self.offsets.get(&moving).filter(|_| !self.inside.contains(&fixed))?;
        self.require_modest(fixed);
        let offset = self.before(if op == IntOp::Sub { op } else { IntOp::Add }, offset, fixed);
        self.offsets.insert(value, offset);
        Some(())
    }

    fn translate(&mut self, value: Val) -> Option<()> {
        let Inst { op, args, origin, .. } = self.graph[value].clone();
        self.place = origin.or(self.place);
        let vector_op = match (op, &args[..]) {
            (Opcode::Snapshot(_) | Opcode::Virtual(_) | Opcode::Poll | Opcode::Pin, _) => return Some(()),
            (Opcode::Anchor, _) if self.graph[value].ty.is_empty() => return Some(()),
            (Opcode::IntCompare(Cond::Below), &[index, _]) if self.offsets.contains_key(&index) => return Some(()),
            (Opcode::Guard, &[condition]) => return self.translate_guard(condition),
            (
                Opcode::Int(op @ (IntOp::Add | IntOp::ExactAdd | IntOp::Sub))
                | Opcode::Checked(op @ (IntOp::Add | IntOp::Sub)),
                &[a, b],
            ) if self.offsets.contains_key(&a) || self.offsets.contains_key(&b) => {
                return self.translate_index(value, op, a, b);
            }
            (Opcode::Load(field), &[buffer, index]) => {
                let places = self.access(field, buffer, index, false)?;
                let loaded = places.map(|(field, origin)| self.vector(VectorOp::Load(field), &[origin, self.position]));
                self.vectors.insert(value, loaded);
                return Some(());
            }
            (Opcode::Store(field), &[buffer, stored, index]) => {
                for ((field, origin), stored) in
                    self.access(field, buffer, index, true)?.into_iter().zip(self.operand(stored)?)
                {
                    let store = Inst::new(
                        Opcode::Vector(VectorOp::Store(field)),
                        &[origin, stored, self.position],
                        TypeSet::EMPTY,
                    );
                    self.stores.push(Inst { origin: self.place, ..store });
                }
                return Some(());
            }
            (Opcode::Not, &[condition]) => {
                let fails = self.opposite(condition)?;
                self.vectors.insert(value, fails);
                return Some(());
            }
            (Opcode::Float(FloatOp::Square | FloatOp::Root | FloatOp::Single), _) => return None,
            (Opcode::Float(op), _) => VectorOp::Float(op),
            (Opcode::FloatCompare(cond), _) => VectorOp::FloatCompare(cond),
            (Opcode::IntCompare(cond), _) if cond.swapped().is_some() => VectorOp::IntCompare(cond),
            (Opcode::Select, _) if self.graph[value].ty.single().is_some() => VectorOp::Select,
            (
                Opcode::Int(
                    op @ (IntOp::Add | IntOp::Sub | IntOp::And | IntOp::Or | IntOp::Xor | IntOp::Min | IntOp::Max),
                ),
                _,
            )
            | (Opcode::Checked(op @ (IntOp::Add | IntOp::Sub)), _) => VectorOp::Int(op),
            _ => return None,
        };
        let operands = args.iter().map(|&arg| self.operand(arg)).collect::<Option<Vec<_>>>()?;
        let result = self.lanewise(vector_op, &operands);
        self.vectors.insert(value, result);
        if let (Opcode::Checked(op), &[a, b]) = (op, &operands[..]) {
            // Overflow shows in the signs: a sum differs from both operands, and a minuend from both the others.
            let (odd_one, others) = if op == IntOp::Add { (result, [a, b]) } else { (a, [b, result]) };
            let differences = others.map(|other| self.lanewise(VectorOp::Int(IntOp::Xor), &[odd_one, other]));
            let overflows = self.lanewise(VectorOp::Int(IntOp::And), &differences);
            self.failures.extend(overflows);
        }
        Some(())
    }

    fn translate_guard(&mut self, condition: Val) -> Option<()> {
        if let Some(&[index, len]) = self.graph.made_by(condition, Opcode::IntCompare(Cond::Below))
            && !self.inside.contains(&len)
        {
            let (offset, Count { first, stop, step, .. }) = (*self.offsets.get(&index)?, self.counted);
            let last = self.before_with(IntOp::Add, stop, -step);
            for end in [first, last] {
                let index = self.before(IntOp::Add, end, offset);
                self.require(Cond::Below, index, len);
            }
            self.require_modest(len);
            return Some(());
        }
        let fails = self.opposite(condition)?;
        self.failures.extend(fails);
        Some(())
    }

    fn opposite(&mut self, condition: Val) -> Option<[Val; 2]> {
        let (holds, ones) = (*self.vectors.get(&condition)?, self.graph.constant(-1));
        let ones = self.operand(ones)?;
        Some(self.lanewise(VectorOp::Int(IntOp::Xor), &[holds, ones]))
    }

    /// Where the two vectors of a chunk lie, having required that no earlier access interferes.
    fn access(&mut self, field: Field, buffer: Val, index: Val, is_store: bool) -> Option<[(Field, Val); 2]> {
        let offset =
            *self.offsets.get(&index).filter(|_| field.access == Access::Word && !self.inside.contains(&buffer))?;
        let (size, step) = (i64::from(field.access.size()), self.counted.step);
        let bytes = self.before_with(IntOp::Mul, offset, size);
        let origin = self.before(IntOp::Add, buffer, bytes);
        for earlier in 0..self.accesses.len() {
            let Memory { origin: other, is_store: other_is_store } = self.accesses[earlier];
            // How many bytes ahead of the load the store works.
            let (stored, loaded) = if is_store { (origin, other) } else { (other, origin) };
            let (ahead, behind) = if step > 0 { (stored, loaded) } else { (loaded, stored) };
            let lead = self.before(IntOp::Sub, ahead, behind);
            match (other_is_store, is_store) {
                (false, false) => {}
                (false, true) => self.require_window(Cond::NotBelow, lead, size, (CHUNK - 1) * size),
                (true, false) => self.require_window(Cond::NotBelow, lead, 0, CHUNK * size),
                (true, true) => self.require_window(Cond::NotBelow, lead, (1 - CHUNK) * size, (2 * CHUNK - 1) * size),
            }
        }
        self.accesses.push(Memory { origin, is_store });
        let lowest = if step > 0 { 0 } else { 1 - CHUNK };
        Some([0, LANES].map(|lane| (field.nth((lowest + lane) as i32), origin)))
    }
}
