//! The AST as text: a line for each statement, with every compound operand in brackets.
//!
//! A local is shown with its number, as `total#3`, a temporary as the number alone, and a global by its bare name.

use std::fmt::{self, Display};

use super::ast::{
    Callee, Condition, Expr, ExprKind, Function, Local, Names, Program, Stmt, StmtKind, Target, TargetKind,
};
use super::notation::{binary, compare, joined, rules_setting, show, truth_setting, unary};

/// Far more than the deepest tree that a front end lets through needs.
const STACK_SIZE: usize = 64 << 20;

impl Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printer = Printer(&self.names);
        stacker::grow(STACK_SIZE, || self.body.iter().try_for_each(|stmt| writeln!(f, "{}", printer.statement(stmt))))
    }
}

struct Printer<'a>(&'a Names);

impl Printer<'_> {
    fn block(&self, body: &[Stmt]) -> String {
        braced(body.iter().map(|statement| self.statement(statement)))
    }

    fn statement(&self, statement: &Stmt) -> String {
        let (e, b) = (|value| self.expression(value), |body| self.block(body));
        match &statement.kind {
            StmtKind::Expr(value) => e(value),
            StmtKind::Declare(local) => format!("declare {}", self.local(*local)),
            StmtKind::Assign(target, value) => format!("{} = {}", self.target(target), e(value)),
            StmtKind::Append(list, item) => format!("append {}, {}", e(list), e(item)),
            StmtKind::DeleteGlobal(name) => format!("delete {name}"),
            StmtKind::If(test, then, other) if other.is_empty() => format!("if {} {}", self.condition(test), b(then)),
            StmtKind::If(test, then, other) => format!("if {} {} else {}", self.condition(test), b(then), b(other)),
            StmtKind::While(Some(test), body) => format!("while {} {}", self.condition(test), b(body)),
            StmtKind::While(None, body) => format!("loop {}", b(body)),
            StmtKind::For(target, items, body) => format!("for {} in {} {}", self.target(target), e(items), b(body)),
            StmtKind::Labeled(label, body) => format!("L{}: {}", label.0, b(body)),
            StmtKind::Exit(label) => format!("exit L{}", label.0),
            StmtKind::Return(value) => format!("return {}", e(value)),
            StmtKind::Raise(value) => format!("raise {}", e(value)),
            StmtKind::Reraise(value) => format!("reraise {}", e(value)),
            StmtKind::Try { body, caught, handler, .. } => {
                format!("try {} catch {} {}", b(body), self.local(*caught), b(handler))
            }
            StmtKind::Finally { body, cleanup, .. } => format!("try {} finally {}", b(body), b(cleanup)),
        }
    }

    fn target(&self, target: &Target) -> String {
        let o = |value| self.operand(value);
        match &target.kind {
            TargetKind::Local(local) => self.local(*local),
            TargetKind::Global(name) => name.to_string(),
            TargetKind::Attribute(rules, object, name) => format!("{}.{name}{}", o(object), rules_setting(*rules)),
            TargetKind::Index(rules, object, index) => format!("{}[{}]{}", o(object), o(index), rules_setting(*rules)),
            TargetKind::Unpack { targets, star } => {
                let part =
                    |(index, part)| format!("{}{}", if Some(index) == *star { "*" } else { "" }, self.target(part));
                format!("({})", joined(targets.iter().enumerate().map(part)))
            }
        }
    }

    fn expression(&self, value: &Expr) -> String {
        let (e, o) = (|value| self.expression(value), |value| self.operand(value));
        match &value.kind {
            ExprKind::Literal(literal) => show(literal),
            ExprKind::Local(local) => self.local(*local),
            ExprKind::Global(name) => name.to_string(),
            ExprKind::Unary(op, value) => unary(*op, &o(value)),
            ExprKind::Binary(op, lhs, rhs) => binary(*op, &o(lhs), &o(rhs)),
            ExprKind::Compare(op, lhs, rhs) => compare(*op, &o(lhs), &o(rhs)),
            ExprKind::Convert(conversion, value) => format!("{conversion:?} {}", o(value)),
            ExprKind::HasKind(kind, value) => format!("{} is {kind:?}", o(value)),
            ExprKind::Not(truth, value) => format!("not {}{}", o(value), truth_setting(*truth)),
            ExprKind::And(truth, lhs, rhs) => format!("{} and {}{}", o(lhs), o(rhs), truth_setting(*truth)),
            ExprKind::Or(truth, lhs, rhs) => format!("{} or {}{}", o(lhs), o(rhs), truth_setting(*truth)),
            ExprKind::If(test, then, other) => {
                format!("if {} then {} else {}", self.condition(test), o(then), o(other))
            }
            ExprKind::List(items) => format!("[{}]", joined(items.iter().map(e))),
            ExprKind::Tuple(items) => format!("({})", joined(items.iter().map(e))),
            ExprKind::Index(rules, object, index) => format!("{}[{}]{}", o(object), e(index), rules_setting(*rules)),
            ExprKind::Slice(parts) => format!("{}[{}:{}:{}]", o(&parts[0]), o(&parts[1]), o(&parts[2]), o(&parts[3])),
            ExprKind::Attribute(rules, object, name) => format!("{}.{name}{}", o(object), rules_setting(*rules)),
            ExprKind::Call(callee, args) => {
                let (positional, named) = args.values.split_at(args.values.len() - args.keywords.len());
                let named = args.keywords.iter().zip(named).map(|(name, value)| format!("{name}: {}", e(value)));
                format!("{}({})", self.callee(callee), joined(positional.iter().map(e).chain(named)))
            }
            ExprKind::Function(function) => self.function(function),
            ExprKind::Yield(value) => format!("yield {}", o(value)),
            ExprKind::Relay(value) => format!("relay {}", o(value)),
            ExprKind::Block(body, value) => braced(body.iter().map(|stmt| self.statement(stmt)).chain([e(value)])),
        }
    }

    fn operand(&self, value: &Expr) -> String {
        use ExprKind::*;
        let text = self.expression(value);
        match value.kind {
            Literal(_) | Local(_) | Global(_) | List(_) | Tuple(_) | Block(..) => text,
            Index(..) | Slice(_) | Attribute(..) | Call(..) => text,
            _ => format!("({text})"),
        }
    }

    fn condition(&self, condition: &Condition) -> String {
        self.expression(&condition.value) + &truth_setting(condition.truth)
    }

    fn callee(&self, callee: &Callee) -> String {
        match callee {
            Callee::Value(function) => self.operand(function),
            Callee::Method(object, name) => format!("{}.{name}", self.operand(object)),
            Callee::Super { class, receiver, name } => {
                format!("super({}, {}).{name}", self.expression(class), self.expression(receiver))
            }
        }
    }

    fn function(&self, function: &Function) -> String {
        let params = function.params.iter().map(|param| match &param.default {
            Some(default) => format!("{} = {}", self.local(param.local), self.expression(default)),
            None => self.local(param.local),
        });
        let kind = if function.is_generator { "generator" } else { "function" };
        format!("{kind} {}({}) {}", function.name, joined(params), self.block(&function.body))
    }

    fn local(&self, local: Local) -> String {
        format!("{}#{}", self.0.name(local), local.0)
    }
}

fn braced(statements: impl Iterator<Item = String>) -> String {
    let lines: String = statements.map(|statement| format!("\n{statement}").replace('\n', "\n  ")).collect();
    format!("{{{lines}\n}}")
}
