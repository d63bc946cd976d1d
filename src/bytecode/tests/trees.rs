//! Trees that no Python source gives: other truths, front-end mistakes, and great size and depth.

use std::rc::Rc;
use std::sync::Arc;

use crate::bytecode::{Op, Proto, compile};
use crate::syntax::ast::*;
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind, CompareOp, Rules, Truth};
use crate::syntax::{Diagnostic, DiagnosticKind, Source, Span};

const SPAN: Span = Span { start: 0, end: 0 };

fn stmt(kind: StmtKind) -> Stmt {
    Stmt::new(kind, SPAN)
}

fn global() -> Expr {
    Expr::new(ExprKind::Global("g".into()), SPAN)
}

fn when(truth: Truth, value: Expr, then: StmtKind) -> Stmt {
    stmt(StmtKind::If(Condition { truth, value }, vec![stmt(then)], Vec::new()))
}

fn compiled(build: impl FnOnce(&mut Names) -> Vec<Stmt>) -> Result<Rc<Proto>, Diagnostic> {
    let mut names = Names::default();
    let program = Program { body: build(&mut names), names };
    let proto = compile(&program, &Arc::new(Source::new("tree", "")));
    // Unlike the compiler, `drop` cannot grow the stack as it goes.
    stacker::grow(32 << 20, || drop(program));
    proto
}

#[test]
fn a_comparison_branches_directly_only_if_its_result_has_the_standard_truth() {
    let test = |kind, rules| {
        let comparison = Expr::compare(CompareOp { kind, rules }, Expr::int(1, SPAN), Expr::int(2, SPAN), SPAN);
        when(Truth::Presence, comparison, StmtKind::Return(Expr::none(SPAN)))
    };
    let tests =
        [(CompareKind::Lt, Rules::Standard), (CompareKind::Lt, Rules::Custom(0)), (CompareKind::Is, Rules::Standard)];
    insta::assert_snapshot!(compiled(|_| tests.map(|(kind, rules)| test(kind, rules)).into()).unwrap(), @r"
    function <module>(), frame of 4
       0  r3 = #1 < #2
       1  goto 3 unless r3 {Presence}
       2  return #None
       3  goto 5 unless #1 < #2 {Custom(0)}
       4  return #None
       5  goto 7 unless #1 is #2
       6  return #None
       7  return #None
    ");
}

#[test]
fn zero_folds_by_its_truth_and_a_custom_truth_is_asked() {
    let test = |truth| when(truth, Expr::int(0, SPAN), StmtKind::Return(Expr::str(format!("{truth:?}"), SPAN)));
    insta::assert_snapshot!(compiled(|_| [Truth::Standard, Truth::Custom, Truth::Presence].map(test).into()).unwrap(), @r#"
    function <module>(), frame of 2
       0  goto 3 unless #0 {Custom}
       1  r1 = "Custom"
       2  return r1
       3  r1 = "Presence"
       4  return r1
    "#);
}

#[test]
fn constants_are_merged_by_type_and_bits() {
    let scalars = [Literal::Int(0), Literal::Bool(false), Literal::Imaginary(0.0)];
    let scalars = scalars.into_iter().chain([0.0, -0.0, f64::NAN].map(Literal::Float));
    let distinct: Vec<_> = scalars.flat_map(|scalar| [Literal::Tuple([scalar.clone()].into()), scalar]).collect();
    let twice = distinct.iter().chain(&distinct).map(|literal| Expr::literal(literal.clone(), SPAN)).collect();
    let proto = compiled(|_| vec![stmt(StmtKind::Return(Expr::new(ExprKind::List(twice), SPAN)))]).unwrap();
    assert_eq!(format!("{:?}", proto.constants), format!("{distinct:?}"));
}

#[test]
fn a_malformed_tree_is_reported() {
    let undeclared = compiled(|names| vec![Stmt::expr(Expr::local(names.local("x"), SPAN))]);
    assert_eq!(undeclared.unwrap_err().message, "variable 'x' is used outside its scope");
    let stray = compiled(|names| vec![stmt(StmtKind::Exit(names.label()))]);
    assert_eq!(stray.unwrap_err().message, "this jump is outside the block it leaves");
}

#[test]
fn cleanups_that_double_at_each_level_are_refused() {
    let nest =
        |cleanup, _| vec![stmt(StmtKind::Finally { body: vec![Stmt::expr(global())], cleanup, sees_stops: true })];
    assert_eq!(compiled(|_| (0..60).fold(Vec::new(), nest)).unwrap_err().kind, DiagnosticKind::Unsupported);
}

#[test]
fn loops_inside_conditions_are_compiled_once() {
    let nest = |inner, _| {
        let condition = Condition { truth: Truth::Standard, value: Expr::block(inner, global(), SPAN) };
        vec![stmt(StmtKind::While(Some(condition), Vec::new()))]
    };
    assert_eq!(compiled(|_| (0..60).fold(Vec::new(), nest)).unwrap().loops.len(), 60);
}

#[test]
fn a_deep_sum_needs_no_deep_stack_and_no_large_frame() {
    let add = |sum, _| Expr::binary(BinaryOp::standard(BinaryKind::Add), sum, global(), SPAN);
    let proto = compiled(|_| vec![stmt(StmtKind::Return((0..20_000).fold(global(), add)))]).unwrap();
    assert_eq!(proto.register_count, 2);
}

#[test]
fn a_long_chain_of_branches_leaves_no_jump_to_a_jump() {
    let chain = |otherwise, _| {
        let condition = Condition { truth: Truth::Standard, value: global() };
        vec![stmt(StmtKind::If(condition, otherwise, vec![Stmt::expr(global())]))]
    };
    let proto =
        compiled(|_| [(0..5000).fold(Vec::new(), chain), vec![Stmt::expr(global())]].into_iter().flatten().collect());
    let ops = &proto.unwrap().ops;
    assert!(ops.iter().filter_map(Op::jump_target).all(|target| !matches!(ops[target as usize], Op::Jump { .. })));
}

#[test]
fn many_statements_and_variables_compile_without_checks() {
    let proto = compiled(|names| {
        let locals: Vec<_> = (0..3000).map(|_| names.local("v")).collect();
        let label = names.label();
        let mut body: Vec<_> = locals.iter().flat_map(|&local| Stmt::define(local, global())).collect();
        let exit_if = |&local| when(Truth::Standard, Expr::local(local, SPAN), StmtKind::Exit(label));
        body.extend(locals.iter().cycle().take(100_000).map(exit_if));
        vec![stmt(StmtKind::Labeled(label, body))]
    });
    assert_eq!(proto.unwrap().ops.len(), 3000 + 100_000 + 1);
}
