//! Checks that a graph is well formed:
//! - every input is a constant or is defined where it dominates the use;
//! - each instruction has the operands, the type and the exit that its [signature](super::signature) gives it;
//! - each edge passes one argument for each parameter, of a type that the parameter has;
//! - every exit resumes from a snapshot, and virtual values are used by nothing else;
//! - a loop header has one forward edge, which is its predecessor's only one, and one back edge.

use std::fmt::Display;

use super::cfg::Cfg;
use super::field::Field;
use super::repr::{Repr, Type};
use super::signature::{Exits, Operand, Operands};
use super::state::{FrameKind, FrameShape};
use super::{Block, Exit, Graph, Inst, Opcode, Terminator, Val};
use crate::runtime::{Tag, TypeSet};

type Verdict = Result<(), String>;

pub fn verify(graph: &Graph) -> Verdict {
    let cfg = Cfg::of(graph);
    let mut home: Vec<Option<Block>> = vec![None; graph.value_count()];
    for &block in &cfg.order {
        let data = &graph[block];
        let check_input = |home: &[Option<Block>], user: &dyn Display, input: Val| {
            let is_defined = home[input.index()].is_some_and(|defined| cfg.dominates(defined, block));
            ensure(is_defined || graph.as_constant(input).is_some(), || {
                format!("{user} uses {input} before it is defined")
            })
        };
        for &param in &data.params {
            check_param(&graph[param]).map_err(|problem| format!("{param} {problem}"))?;
            home[param.index()] = Some(block);
        }
        for &value in &data.insts {
            graph[value].inputs().try_for_each(|input| check_input(&home, &value, input))?;
            check_inst(graph, &graph[value]).map_err(|problem| format!("{value} {problem}"))?;
            home[value.index()] = Some(block);
        }
        data.end.inputs().try_for_each(|input| check_input(&home, &block, input))?;
        check_end(graph, &data.end).map_err(|problem| format!("{block} {problem}"))?;
        if cfg.is_loop_header(block) {
            let has_preheader = cfg.loop_at(block).is_some_and(|found| graph[found.preheader].end.edges().len() == 1);
            ensure(has_preheader, || format!("the loop at {block} is not in normal form"))?;
        }
    }
    Ok(())
}

fn ensure(holds: bool, message: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(message()) }
}

fn check_param(param: &Inst) -> Verdict {
    let own = param.full_type();
    ensure(param.op == Opcode::Param && (own == Type::ADDRESS || own == param.ty.into()), || {
        format!("cannot be a parameter: it is {own}, held as {:?}", own.repr)
    })
}

fn check_inst(graph: &Graph, inst: &Inst) -> Verdict {
    let signature = inst.op.signature();
    ensure(!matches!(inst.op, Opcode::Param | Opcode::Const(_)), || "does not belong in a block's list".into())?;
    ensure(signature.exists, || "is an operation that has no machine code".into())?;
    let wanted = expand(graph, signature.operands, inst.args.len());
    ensure(wanted.len() == inst.args.len(), || format!("has {} operands, not {}", inst.args.len(), wanted.len()))?;
    let is_for_exits = matches!(inst.op, Opcode::Snapshot(_) | Opcode::Virtual(_));
    for (index, (&arg, operand)) in inst.args.iter().zip(wanted).enumerate() {
        let mut given = graph[arg].full_type();
        if is_for_exits && given.repr == Repr::Virtual {
            given = once_made(graph, arg);
        }
        ensure(suits(graph, operand, (arg, given), &inst.args), || {
            format!("has {given} for operand {index}, which must be {operand:?}")
        })?;
    }
    let inferred = graph.infer(inst);
    ensure(inst.full_type() == inferred, || format!("is typed {}, but gives {inferred}", inst.full_type()))?;
    match (signature.exits, inst.exit) {
        (Exits::Never, None) => Ok(()),
        (Exits::Never, Some(_)) => Err("has an exit that it cannot take".into()),
        (Exits::OnFailure | Exits::OnError, None) => Err("has no exit".into()),
        (Exits::OnFailure | Exits::OnError, Some(exit)) => check_exit(graph, exit),
    }
}

/// The type of a virtual value when an exit has made it.
fn once_made(graph: &Graph, value: Val) -> Type {
    if let Opcode::Virtual(layout) = graph[value].op {
        graph.layouts[layout as usize].full_type()
    } else {
        graph[value].ty.into()
    }
}

/// What each argument must be. `count` settles the forms that take a varying number.
fn expand(graph: &Graph, operands: Operands, count: usize) -> Vec<Operand> {
    let values = |count| std::iter::repeat_n(Operand::VALUE, count);
    match operands {
        Operands::Exactly(operands) => operands.to_vec(),
        Operands::ThenValues(first) => first.iter().copied().chain(values(count.saturating_sub(first.len()))).collect(),
        Operands::Access(field, stored) => {
            let mut wanted: Vec<_> = [field.kind.owner()].into_iter().chain(stored).collect();
            wanted.extend((field.kind.is_indexed() && count > wanted.len()).then_some(Operand::INT));
            wanted
        }
        Operands::Item(storage) => vec![Operand::object(Tag::List), Field::item(storage).accepts()],
        Operands::Fields(layout) => graph.layouts[layout as usize].fields.iter().map(|field| field.accepts()).collect(),
        Operands::Frames(shapes) => {
            let of_frame = |frame: &FrameShape| {
                let leading: &[Operand] = match frame.kind {
                    FrameKind::Existing => &[Operand::ADDRESS],
                    FrameKind::Call => const { &[Operand::object(Tag::Function)] },
                    FrameKind::Constructor => {
                        const { &[Operand::object(Tag::Function), Operand::object(Tag::Instance)] }
                    }
                };
                leading.iter().copied().chain(values(frame.regs.len()))
            };
            graph.frame_shapes[shapes as usize].iter().flat_map(of_frame).collect()
        }
        Operands::Helper(params) => params.iter().filter_map(|param| param.operand()).collect(),
        Operands::Callee(callee) => graph.callees[callee as usize].clone(),
        Operands::Registers(place) => {
            let mut wanted = Vec::new();
            place.op().each_read(|_| wanted.push(Operand::VALUE));
            wanted
        }
    }
}

fn suits(graph: &Graph, operand: Operand, (value, given): (Val, Type), args: &[Val]) -> bool {
    let is_within = |types: TypeSet| given.repr.is_script_value() && given.script.is_within(types);
    match operand {
        Operand::Is(repr) => given.repr == repr,
        Operand::Either(one, other) => given.repr == one || given.repr == other,
        Operand::Within(types) => is_within(types),
        Operand::OneOf(types) => is_within(types) && !matches!(given.repr, Repr::Boxed | Repr::TaggedF64),
        Operand::Data => given.repr.is_script_value() || given.repr == Repr::Address,
        Operand::Like(index) => given.repr == graph[args[index]].repr,
        Operand::JoinsWith(index) => can_join(given.repr, graph[args[index]].repr),
        Operand::Thrower => graph[value].op.signature().exits == Exits::OnError,
        Operand::Step => matches!(graph[value].op, Opcode::Step { .. }),
        Operand::Anything => true,
    }
}

fn can_join(a: Repr, b: Repr) -> bool {
    a == b || (a.is_script_value() && b.is_script_value())
}

fn check_exit(graph: &Graph, exit: Exit) -> Verdict {
    ensure(graph[exit.state].repr == Repr::State, || format!("exits to {}, which is no snapshot", exit.state))
}

fn check_end(graph: &Graph, end: &Terminator) -> Verdict {
    for edge in end.edges() {
        let params = &graph[edge.to].params;
        let fits = |(&arg, &param): (&Val, &Val)| {
            graph[arg].ty.is_within(graph[param].ty) && can_join(graph[arg].repr, graph[param].repr)
        };
        let matches = edge.args.len() == params.len() && edge.args.iter().zip(params).all(fits);
        ensure(matches, || format!("passes the wrong arguments to {}", edge.to))?;
    }
    match *end {
        Terminator::Branch(test, _) => ensure(graph[test].repr == Repr::Flag, || "branches on no boolean".into()),
        Terminator::Return(value) => ensure(graph[value].repr.is_script_value(), || "returns no script value".into()),
        Terminator::Exit(exit) => check_exit(graph, exit),
        Terminator::Jump(_) | Terminator::Unreachable => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::jit::helpers;
    use crate::jit::ir::{Cond, Edge, FloatOp, IntOp, VectorOp};
    use crate::runtime::Storage;

    /// A value of each of several types, and a vector.
    struct Sample {
        graph: Graph,
        int: Val,
        float: Val,
        list: Val,
        any: Val,
        address: Val,
        floats: Val,
    }

    fn sample() -> Sample {
        let mut graph = Graph::default();
        let entry = graph.new_block();
        let types = [Tag::Int.into(), Tag::Float.into(), Tag::List.into(), TypeSet::ANY.into(), Type::ADDRESS];
        let [int, float, list, any, address] = types.map(|own| graph.add_param(entry, own));
        let floats = graph.append(entry, graph.inst(Opcode::Vector(VectorOp::Splat), &[float]));
        Sample { graph, int, float, list, any, address, floats }
    }

    fn verdict(make: impl FnOnce(&Sample) -> Inst) -> Verdict {
        let mut sample = sample();
        let inst = make(&sample);
        sample.graph.append(Graph::ENTRY, inst);
        verify(&sample.graph)
    }

    macro_rules! verdicts {
        ($s:ident; $($op:expr, $right:expr, $wrong:expr => $complaint:literal;)*) => {$(
            assert_eq!(verdict(|$s| $s.graph.inst($op, &$right)), Ok(()));
            let problem = verdict(|$s| $s.graph.inst($op, &$wrong)).unwrap_err();
            assert!(problem.contains($complaint), "{problem}");
        )*};
    }

    #[test]
    fn an_operand_of_the_wrong_type_is_refused() {
        verdicts! { s;
            Opcode::Int(IntOp::Add), [s.int, s.int], [s.int, s.float] => "float for operand 1";
            Opcode::Int(IntOp::Add), [s.int, s.int], [s.address, s.int] => "address for operand 0";
            Opcode::Float(FloatOp::Neg), [s.float], [s.float, s.float] => "2 operands, not 1";
            Opcode::IntCompare(Cond::Eq), [s.address, s.address], [s.address, s.int] => "int for operand 1";
            Opcode::Load(Field::len(Storage::Int)), [s.list], [s.any] => "any for operand 0";
            Opcode::Load(Field::len(Storage::Int)), [s.list], [s.list, s.int] => "2 operands, not 1";
            Opcode::Load(Field::item(Storage::Int)), [s.address, s.int], [s.list, s.int] => "list for operand 0";
            Opcode::Store(Field::item(Storage::Float)), [s.address, s.float], [s.address, s.int] => "int for operand 1";
            Opcode::Identical, [s.any, s.list], [s.any, s.floats] => "f64x2 for operand 1";
            Opcode::Vector(VectorOp::Float(FloatOp::Add)), [s.floats; 2], [s.floats, s.float] => "float for operand 1";
            Opcode::Vector(VectorOp::Pack), [s.int; 2], [s.int, s.float] => "float for operand 1";
        }
    }

    #[test]
    fn a_helper_takes_what_its_rust_function_does() {
        verdicts! { s;
            Opcode::Call(helpers::HYPOT), [s.float; 2], [s.float, s.int] => "int for operand 1";
            Opcode::Call(helpers::GCD), [s.int; 2], [s.int] => "1 operands, not 2";
            Opcode::Call(helpers::PUSH_ANY), [s.list, s.float], [s.any, s.float] => "any for operand 0";
            Opcode::Call(helpers::DIFFERS), [s.int, s.any], [s.int, s.address] => "address for operand 1";
        }
    }

    #[test]
    fn a_wrong_result_exit_or_operation_is_refused() {
        let sum = |s: &Sample, op| s.graph.inst(op, &[s.int, s.int]);
        let complaints = [
            verdict(|s| Inst { repr: Repr::F64, ..sum(s, Opcode::Int(IntOp::Add)) }),
            verdict(|s| sum(s, Opcode::Checked(IntOp::Add))),
            verdict(|s| sum(s, Opcode::Fits(IntOp::Xor))),
        ];
        for (problem, complaint) in complaints.into_iter().zip(["but gives int", "has no exit", "no machine code"]) {
            assert!(problem.as_ref().is_err_and(|problem| problem.contains(complaint)), "{problem:?}");
        }
    }

    #[test]
    fn an_address_is_not_passed_for_an_integer() {
        let Sample { mut graph, address, .. } = sample();
        let next = graph.new_block();
        graph.add_param(next, Tag::Int);
        graph[Graph::ENTRY].end = Terminator::Jump(Edge { to: next, args: vec![address] });
        assert_eq!(verify(&graph), Err("b0 passes the wrong arguments to b1".into()));
    }
}
