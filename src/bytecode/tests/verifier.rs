//! The verifier rejects each kind of broken bytecode.

use std::rc::Rc;
use std::sync::Arc;

use crate::bytecode::verify::verify;
use crate::bytecode::{ConstId, Handler, IterState, Loop, Op, Pc, Proto, Reg, compile};
use crate::syntax::ast::{Names, Program};
use crate::syntax::operators::Truth;
use crate::syntax::{Source, Span};

/// Always set, since it is preloaded.
const NONE: Reg = Reg(0);
const TEMP: Reg = Reg(1);
const RETURN: Op = Op::Return { src: NONE };
const SET_TEMP: Op = Op::Move { dst: TEMP, src: NONE };
const RETURN_TEMP: Op = Op::Return { src: TEMP };
const CATCH: Op = Op::Catch { dst: Reg(2), stop: None };

fn branch(target: Pc) -> Op {
    Op::JumpIf { src: NONE, truth: Truth::Standard, when: true, target }
}

fn fault(ops: &[Op], loops: &[(Pc, Pc)], handlers: &[(Pc, Pc, Pc)]) -> String {
    let empty = compile(&Program { body: Vec::new(), names: Names::default() }, &Arc::new(Source::new("", "")));
    let proto = Proto {
        ops: ops.to_vec(),
        spans: vec![Span::default(); ops.len()],
        register_count: 5,
        loops: loops.iter().map(|&(header, back_edge)| Loop { header, back_edge, span: Span::default() }).collect(),
        handlers: handlers.iter().map(|&(start, end, target)| Handler { start, end, target }).collect(),
        ..Rc::into_inner(empty.unwrap()).unwrap()
    };
    verify(&proto).unwrap_err()
}

#[test]
fn operands_must_exist() {
    let alone = |op| fault(&[op, RETURN], &[], &[]);
    assert_eq!(alone(Op::IterStart { state: IterState(Reg(3)), src: NONE }), "a register is outside the frame at 0");
    assert_eq!(alone(Op::Move { dst: NONE, src: NONE }), "a preloaded register is written at 0");
    assert_eq!(alone(Op::LoadConst { dst: TEMP, constant: ConstId(1) }), "LoadConst has an invalid operand at 0");
    assert_eq!(alone(Op::LoadCaptured { dst: TEMP, index: 0 }), "LoadCaptured has an invalid operand at 0");
    assert_eq!(alone(branch(2)), "a jump leaves the code at 0");
}

#[test]
fn control_must_reach_every_opcode_and_stop() {
    assert_eq!(fault(&[SET_TEMP], &[], &[]), "the code falls off its end");
    assert_eq!(fault(&[RETURN, RETURN], &[], &[]), "1 is unreachable");
}

#[test]
fn registers_must_be_written_on_every_path() {
    let unwritten = |pc| format!("{pc} reads a register that may not have been written");
    assert_eq!(fault(&[branch(2), SET_TEMP, RETURN_TEMP], &[], &[]), unwritten(2));
    assert_eq!(fault(&[SET_TEMP, RETURN, CATCH, RETURN_TEMP], &[], &[(0, 1, 2)]), unwritten(3));
    let state = IterState(Reg(2));
    let next = Op::IterNext { state, dst: TEMP, second: None, when: false, target: 3 };
    assert_eq!(fault(&[Op::IterStart { state, src: NONE }, next, RETURN_TEMP, RETURN_TEMP], &[], &[]), unwritten(3));
}

#[test]
fn loops_must_be_listed_nested_and_entered_at_the_header() {
    assert_eq!(fault(&[branch(0), RETURN], &[], &[]), "the loop list is wrong about 0");
    assert_eq!(fault(&[branch(0), branch(0), RETURN], &[(0, 0), (0, 1)], &[]), "the loop list is wrong about 1");
    let overlapping = [SET_TEMP, SET_TEMP, branch(0), branch(1), RETURN];
    assert_eq!(fault(&overlapping, &[(0, 2), (1, 3)], &[]), "the loop list is wrong about 2");
    assert_eq!(fault(&[branch(2), SET_TEMP, branch(1), RETURN], &[(1, 2)], &[]), "0 enters the middle of a loop");
}

#[test]
fn handlers_must_be_ordered_and_start_with_catch() {
    assert_eq!(fault(&[SET_TEMP, CATCH, RETURN], &[], &[(0, 1, 1)]), "0 runs into a Catch");
    assert!(fault(&[RETURN, RETURN], &[], &[(0, 1, 1)]).ends_with("has no Catch"));
    let nested = [SET_TEMP, RETURN, CATCH, RETURN, CATCH, RETURN];
    assert!(fault(&nested, &[], &[(0, 4, 4), (0, 1, 2)]).ends_with("overlap or are out of order"));
}
