//! Leaves one test of finiteness where a run of float operations had one each. An infinity or a NaN survives most
//! arithmetic, so the test of a chain's last value answers for the rest, and a sum's for its terms.
//!
//! Invariant: tests are merged only if they resume from the same snapshot, with nothing irreversible and no other way out
//! between them. So when the last fails, the interpreter runs all of those operations again, and reports on each.

use crate::jit::ir::cfg::Cfg;
use crate::jit::ir::repr::Repr;
use crate::jit::ir::{FloatOp, Graph, Inst, Opcode, Val};

/// How many operations back a value is followed.
const MAX_FOLLOWED: usize = 64;

pub fn run(graph: &mut Graph) -> bool {
    let mut changed = false;
    for block in Cfg::of(graph).order {
        let (mut kept, mut tests) = (Vec::new(), Vec::new());
        for value in std::mem::take(&mut graph[block].insts) {
            let state = |value: Val| graph[value].exit.map(|exit| exit.state);
            let leaves_otherwise = state(value).is_some() && tests.last().is_some_and(|&it| state(it) != state(value));
            if leaves_otherwise || graph[value].op.is_irreversible() {
                changed |= merge(graph, &mut kept, std::mem::take(&mut tests));
            }
            if let Some(number) = tested_by(graph, value) {
                let sources = sources(graph, number);
                for earlier in tests
                    .extract_if(.., |it| sources.iter().any(|&of| tested_by(graph, *it) == Some(of)))
                    .collect::<Vec<_>>()
                {
                    remove(graph, earlier);
                    changed = true;
                }
                tests.push(value);
            }
            kept.push(value);
        }
        changed |= merge(graph, &mut kept, tests);
        graph[block].insts = kept;
    }
    changed
}

/// The number that a guard requires to be finite.
pub fn tested_by(graph: &Graph, guard: Val) -> Option<Val> {
    Some(graph.made_by(graph.made_by(guard, Opcode::Guard)?[0], Opcode::IsFinite)?[0])
}

/// Numbers that are sure to be finite if this one is, itself included.
pub fn sources(graph: &Graph, number: Val) -> Vec<Val> {
    use FloatOp::{Abs, Add, Div, Mul, Neg, Sqrt, Sub};
    let (mut found, mut next) = (vec![number], 0);
    while next < found.len().min(MAX_FOLLOWED) {
        let inst = &graph[found[next]];
        let is_double = |value: Val| matches!(graph[value].repr, Repr::F64 | Repr::TaggedF64);
        let operands = match inst.op {
            Opcode::Float(Add | Sub | Mul | Neg | Abs | Sqrt) | Opcode::ToFloat(_) => &inst.args[..],
            Opcode::Float(Div) => &inst.args[..1],
            Opcode::Retag(_) if is_double(found[next]) && is_double(inst.args[0]) => &inst.args[..],
            _ => &[],
        };
        for operand in operands {
            if !found.contains(operand) {
                found.push(*operand);
            }
        }
        next += 1;
    }
    found
}

fn remove(graph: &mut Graph, guard: Val) {
    graph[guard] = Inst { after: graph[guard].after, ..graph.inst(Opcode::Pin, &[]) };
}

/// Makes the last of the tests take the sum of their numbers. If only that overflows, the exit is merely needless.
fn merge(graph: &mut Graph, insts: &mut Vec<Val>, mut tests: Vec<Val>) -> bool {
    let Some(last) = tests.pop() else { return false };
    let (Some(mut sum), origin) = (tested_by(graph, last), graph[last].origin) else { return false };
    let mut added = Vec::new();
    for test in tests {
        if let Some(number) = tested_by(graph, test).filter(|&number| graph[number].repr == graph[sum].repr) {
            sum = graph.add(Inst { origin, ..graph.inst(Opcode::Float(FloatOp::Add), &[sum, number]) });
            added.push(sum);
            remove(graph, test);
        }
    }
    if added.is_empty() {
        return false;
    }
    let is_finite = graph.add(Inst { origin, ..graph.inst(Opcode::IsFinite, &[sum]) });
    graph[last].args[0] = is_finite;
    let position = insts.iter().rposition(|&value| value == last).expect("the tests are of this block");
    insts.splice(position..position, added.into_iter().chain([is_finite]));
    true
}
