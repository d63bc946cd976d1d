//! Removes loads, and checks of memory, whose outcome is known from an earlier load, store or check.
//!
//! A variable or an attribute that a loop both reads and writes is carried round it in a parameter. The stores stay, so
//! memory is always up to date when the code exits.

use super::Replacements;
use super::simplify::join_checks;
use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::field::{Access, Field, FieldKind};
use crate::jit::ir::loops::LoopInfo;
use crate::jit::ir::memory::Effects;
use crate::jit::ir::{Args, Block, Graph, Inst, Opcode, Val};
use crate::runtime::{Storage, TypeSet};

/// Older facts are forgotten, which keeps the pass linear.
const MAX_FACTS: usize = 96;

#[derive(Clone)]
struct Fact {
    /// The instruction that would find the value, and its arguments.
    op: Opcode,
    args: Args,
    value: Val,
}

type Facts = Vec<Fact>;

impl Fact {
    fn answers(&self, op: Opcode, args: &[Val]) -> bool {
        let is_same_op = match (self.op, op) {
            (Opcode::Load(a), Opcode::Load(b)) if a.kind != FieldKind::Element => {
                a.offset == b.offset && a.access.size() == b.access.size() && a.class.overlaps(b.class)
            }
            (a, b) => a == b,
        };
        is_same_op && self.args[..] == *args
    }

    /// Whether `writer` may change the outcome.
    fn is_spoiled_by(&self, graph: &Graph, writer: &Inst) -> bool {
        if !self.op.reads().overlaps(writer.op.writes()) {
            return false;
        }
        let (Opcode::Load(read), Opcode::Store(written)) = (self.op, writer.op) else { return true };
        let is_distinct = |value: Val| matches!(graph[value].op, Opcode::Const(_) | Opcode::Alloc(_));
        let other_object = self.args[0] != writer.args[0] && is_distinct(self.args[0]) && is_distinct(writer.args[0]);
        let other_offset = self.args.len() == 1 && writer.args.len() == 2 && read.offset != written.offset;
        if read.kind == FieldKind::Element {
            // Two addresses of items may lie any distance apart.
            return !(other_offset && self.args[0] == writer.args[0] && read.access == written.access);
        }
        !other_object && !other_offset
    }
}

/// A loop parameter whose argument on the back edge is still to be found.
struct Carried {
    header: Block,
    latch: Block,
    fact: Fact,
}

pub fn run(graph: &mut Graph) -> bool {
    let cfg = Cfg::of(graph);
    let mut replaced = Replacements::new();
    let mut at_end: Vec<Facts> = vec![Vec::new(); graph.block_count()];
    let mut carried = Vec::new();
    for &block in &cfg.order {
        let mut facts = match cfg.loop_at(block).map(|found| LoopInfo::of(graph, &cfg, found)) {
            Some(found) => enter_loop(graph, &found, &at_end[found.preheader.index()], &replaced, &mut carried),
            // Invalid code is never entered.
            None if block == Graph::ENTRY => {
                vec![Fact { op: Opcode::GuardAssumptions, args: Args::new(), value: graph.constant(true) }]
            }
            None => merge(graph, block, cfg.predecessors(block), &at_end),
        };
        let mut insts = std::mem::take(&mut graph[block].insts);
        insts.retain(|&value| {
            replaced.update(graph, value);
            let known = visit(graph, &mut facts, value);
            known.inspect(|&known| replaced.insert(value, known)).is_none()
        });
        graph[block].insts = insts;
        at_end[block.index()] = facts;
    }
    for Carried { header, latch, fact } in carried {
        let known =
            at_end[latch.index()].iter().find(|other| other.answers(fact.op, &fact.args)).map(|other| other.value);
        let value = known.unwrap_or_else(|| reload(graph, latch, &fact));
        graph[latch].end.edges_mut().iter_mut().filter(|edge| edge.to == header).for_each(|edge| edge.args.push(value));
    }
    replaced.apply(graph);
    true
}

/// Updates `facts`, and returns a value that makes the instruction needless.
fn visit(graph: &mut Graph, facts: &mut Facts, value: Val) -> Option<Val> {
    let inst = graph[value].clone();
    if inst.op.writes() != Effects::NONE {
        facts.retain(|fact| !fact.is_spoiled_by(graph, &inst));
    }
    facts.drain(..facts.len().saturating_sub(MAX_FACTS));
    // An array's layout is asked for at each of its items, and must outlast what is known of those.
    if inst.op.reads() == Effects::LAYOUTS
        && let Some(index) = facts.iter().rposition(|fact| fact.answers(inst.op, &inst.args))
    {
        facts[index..].rotate_left(1);
    }
    match inst.op {
        Opcode::Store(field) => {
            let args = inst.args.iter().enumerate().filter(|&(index, _)| index != 1).map(|(_, &arg)| arg).collect();
            facts.push(Fact { op: Opcode::Load(field), args, value: inst.args[1] });
        }
        Opcode::Alloc(layout) => {
            let (layout, args) = (&graph.layouts[layout as usize], Args::from(&[value][..]));
            let fields = layout.fields.iter().zip(&inst.args).filter(|(field, _)| field.class != Effects::NONE);
            facts.extend(fields.map(|(&field, &value)| Fact { op: Opcode::Load(field), args: args.clone(), value }));
            if layout.kind == crate::runtime::heap::ObjectKind::List {
                let op = Opcode::GuardStorage(Storage::ALL[usize::from(layout.variant)]);
                facts.push(Fact { op, args, value: graph.constant(true) });
            }
        }
        op if op.is_deterministic() && op.reads() != Effects::NONE => {
            let Some(known) = facts.iter().rev().find(|fact| fact.answers(op, &inst.args)).map(|fact| fact.value)
            else {
                facts.push(Fact { op, args: inst.args, value });
                return None;
            };
            if inst.ty.is_empty() {
                return join_checks(graph, value, known);
            }
            if graph[known].ty.is_within(inst.ty) && graph[known].op != Opcode::Param {
                return Some(known);
            }
            // A parameter's type may yet widen, and the load knew better.
            graph[value] = Inst { op: Opcode::Narrow(inst.ty), args: [known][..].into(), ..inst };
        }
        _ => {}
    }
    None
}

fn merge(graph: &mut Graph, block: Block, predecessors: &[Block], at_end: &[Facts]) -> Facts {
    let mut merged = Facts::new();
    for fact in &at_end[predecessors[0].index()] {
        let find = |from: &Block| at_end[from.index()].iter().rev().find(|other| other.answers(fact.op, &fact.args));
        let Some(found) = predecessors.iter().map(find).collect::<Option<Vec<_>>>() else { continue };
        let mut fact = found[0].clone();
        if found.iter().any(|other| other.op.reads() != fact.op.reads()) {
            continue;
        }
        if found.iter().any(|other| other.value != fact.value) {
            fact.value = match fact.op {
                Opcode::GuardAssumptions => graph.constant(true),
                Opcode::Load(field) if field.class != Effects::NONE && is_worth_carrying(field) => {
                    let param = graph
                        .add_param(block, found.iter().fold(TypeSet::EMPTY, |all, other| all | graph[other.value].ty));
                    predecessors
                        .iter()
                        .zip(&found)
                        .for_each(|(&from, other)| graph.pass_argument(from, block, other.value));

                    param
                }
                _ => continue,
            };
        }
        merged.push(fact);
    }
    merged
}

/// Reloading a list's length or an item is cheaper than tying up a register.
fn is_worth_carrying(field: Field) -> bool {
    field.class.overlaps(Effects::NAMED | Effects::CURSORS) && matches!(field.access, Access::Value | Access::Payload)
}

fn reload(graph: &mut Graph, block: Block, fact: &Fact) -> Val {
    let pin = graph.append(block, graph.inst(Opcode::Pin, &[]));
    graph.append(block, Inst { after: Some(pin), ..graph.inst(fact.op, &fact.args) })
}

fn enter_loop(
    graph: &mut Graph,
    found: &LoopInfo,
    before: &Facts,
    replaced: &Replacements,
    carried: &mut Vec<Carried>,
) -> Facts {
    let writers = &found.writers;
    writers.iter().for_each(|&writer| replaced.update(graph, writer));
    let is_spoiled =
        |graph: &Graph, fact: &Fact| writers.iter().any(|&writer| fact.is_spoiled_by(graph, &graph[writer]));
    let mut facts: Facts = before.iter().filter(|fact| !is_spoiled(graph, fact)).cloned().collect();
    // After a call, a slot might hold a type that the code does not expect, so it could not simply be read again.
    if found.writes.overlaps(Effects::ASSUMPTIONS) {
        return facts;
    }
    let assumptions_hold = before.iter().any(|fact| fact.op == Opcode::GuardAssumptions);
    for &value in &found.loads {
        let Opcode::Load(field) = graph[value].op else { continue };
        let fact = Fact {
            op: graph[value].op,
            args: graph[value].args.iter().map(|&arg| replaced.resolve(arg)).collect(),
            value,
        };
        if !is_worth_carrying(field)
            || facts.iter().any(|known| known.answers(fact.op, &fact.args))
            || !is_spoiled(graph, &fact)
        {
            continue;
        }
        // A slot can be read ahead of the loop if it has been already, or if it is a variable.
        let known = before.iter().rev().find(|known| known.answers(fact.op, &fact.args));
        let first = match known {
            Some(known) if graph[known.value].ty.is_within(field.ty) && assumptions_hold => known.value,
            None if graph.as_int(fact.args[0]).is_some() && assumptions_hold => reload(graph, found.preheader, &fact),
            _ => continue,
        };
        // The slot's own type is known to hold at the back edge only for the shape that was checked ahead of the loop.
        let op = known.map_or(fact.op, |known| known.op);
        let Opcode::Load(slot) = op else { continue };
        let param = graph.add_param(found.header, slot.ty | graph[first].ty);
        graph.pass_argument(found.preheader, found.header, first);
        facts.push(Fact { op, value: param, ..fact.clone() });
        carried.push(Carried { header: found.header, latch: found.latch, fact: Fact { op, ..fact } });
    }
    facts
}
