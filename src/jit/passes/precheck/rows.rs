//! Checks a table's rows once, before a nest of loops that walks down one of its columns after another, as in `b[k][j]`.
//!
//! Invariant: nothing in the outer loop replaces a row, shortens one or changes its storage, so a column that is within
//! the shortest row is within them all. Every turn of that loop would visit every row, so the check costs less than a turn.

use super::remove_guard;
use crate::jit::helpers::SHORTEST_ROW;
use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::field::Field;
use crate::jit::ir::loops::{Count, LoopInfo};
use crate::jit::ir::memory::Effects;
use crate::jit::ir::{Block, Cond, Graph, IntOp, Opcode, Terminator, Val};
use crate::jit::passes::preheader::Preheader;
use crate::runtime::{Storage, Tag};

/// Fewer rows are checked sooner in the loop than by a call.
const MIN_ROWS: u64 = 8;

/// The instructions of `table[row][column]`.
struct Visit {
    table: Val,
    row: Val,
    item: Val,
    storage: Storage,
    storage_guard: Val,
    column: Val,
    column_guard: Val,
}

/// The loop around one that visits the same rows on each of its turns.
pub struct Nest {
    outer: LoopInfo,
    /// Appending to a table or a row leaves the old items as they were, and is not among these.
    overwrites: Effects,
    ahead: Preheader,
}

impl Nest {
    pub fn around(graph: &Graph, cfg: &Cfg, inner: &LoopInfo) -> Option<Self> {
        let count = inner.count.filter(|_| inner.is_innermost(cfg))?;
        let outer = inner.outer(graph, cfg)?;
        let ends = [count.counter.first, count.limit];
        let is_short = matches!(ends.map(|end| graph.as_int(end)), [Some(a), Some(b)] if a.abs_diff(b) < MIN_ROWS);
        if is_short
            || ends.iter().any(|&end| outer.defines(end))
            || !is_entered_every_turn(graph, cfg, inner, &outer, &count)
        {
            return None;
        }
        let ops = outer.writers.iter().map(|&value| &graph[value].op).filter(|op| !matches!(op, Opcode::Push(_)));
        let overwrites = ops.fold(Effects::NONE, |writes, op| writes | op.writes());
        Some(Self { ahead: Preheader::new(outer.preheader, None), outer, overwrites })
    }

    /// Removes the checks of a visit, if `guard` is the last of one. `insts` are those of the inner loop's every turn.
    pub fn check_ahead(&mut self, graph: &mut Graph, inner: &LoopInfo, insts: &[Val], guard: Val) -> Option<()> {
        let (visit, cause) = (Visit::ending_in(graph, insts, guard)?, graph[guard].exit?.cause);
        let relied_on = Effects::STORAGE
            | Effects::size(Storage::Any)
            | Effects::items(Storage::Any)
            | Effects::size(visit.storage);
        let is_fixed = |value| !self.outer.defines(value);
        let is_same_walk = is_fixed(visit.table)
            && inner.stride(graph, visit.row).is_some()
            && inner.rests_on(graph, visit.row, &is_fixed);
        if self.overwrites.overlaps(relied_on) || !is_same_walk || inner.defines(visit.column) {
            return None;
        }
        let ahead = &mut self.ahead;
        ahead.origin = graph[guard].origin;
        let [first, last] = ahead.extremes(graph, inner, visit.row, Cond::NotBelow)?;
        let arguments =
            [visit.table, first, ahead.int_with(graph, IntOp::Add, last, 1), graph.constant(visit.storage as i64)];
        let shortest = ahead.compute(graph, Opcode::Call(SHORTEST_ROW), &arguments);
        let fits = Preheader::new(inner.preheader, ahead.origin).compute(
            graph,
            Opcode::IntCompare(Cond::Below),
            &[visit.column, shortest],
        );
        ahead.require(graph, fits);
        ahead.guard(graph, inner, cause).map(|()| visit.remove_checks(graph))
    }
}

/// Whether only an empty range keeps a turn of `outer` from entering `inner`.
fn is_entered_every_turn(graph: &Graph, cfg: &Cfg, inner: &LoopInfo, outer: &LoopInfo, count: &Count) -> bool {
    let is_certain = |block| cfg.dominates(block, outer.latch);
    let tests_range = |block: Block| match graph[block].end {
        Terminator::Branch(test, _) => graph[test].args.contains(&count.limit),
        _ => false,
    };
    let before = cfg.dominator(inner.preheader);
    is_certain(inner.preheader) || (is_certain(before) && tests_range(before))
}

impl Visit {
    fn ending_in(graph: &Graph, insts: &[Val], column_guard: Val) -> Option<Self> {
        let test = graph.made_by(column_guard, Opcode::Guard)?[0];
        let &[column, len] = graph.made_by(test, Opcode::IntCompare(Cond::Below))? else { return None };
        let (storage, row) = [Storage::Int, Storage::Float, Storage::Bool, Storage::Any]
            .into_iter()
            .find_map(|storage| Some((storage, graph.made_by(len, Opcode::Load(Field::len(storage)))?[0])))?;
        let item = graph.made_by(row, Opcode::GuardType(Tag::List.into()))?[0];
        let &[buffer, position] = graph.made_by(item, Opcode::Load(Field::item(Storage::Any)))? else { return None };
        let table = graph.made_by(buffer, Opcode::Load(Field::buffer(Storage::Any)))?[0];
        let checks_storage = |&value: &Val| graph.made_by(value, Opcode::GuardStorage(storage)) == Some(&[row]);
        let storage_guard = insts.iter().copied().find(checks_storage)?;
        (graph.tag(table) == Some(Tag::List)).then_some(Self {
            table,
            row: position,
            item,
            storage,
            storage_guard,
            column,
            column_guard,
        })
    }

    /// The guard on the row's type then folds away.
    fn remove_checks(&self, graph: &mut Graph) {
        let field = Field::item(Storage::Any).typed(Tag::List.into());
        graph[self.item].op = Opcode::Load(field);
        graph[self.item].set_type(field.content());
        for guard in [self.storage_guard, self.column_guard] {
            remove_guard(graph, guard);
        }
    }
}
