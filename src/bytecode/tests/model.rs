//! Two naive evaluators for generated programs: one follows the AST's documentation and the other the bytecode's.
//!
//! Operations accept any value, throw now and then, and write to a log, so order of evaluation shows.

use std::cell::RefCell;
use std::rc::Rc;

use crate::bytecode::{Op, Pc, Proto};
use crate::syntax::ast::*;
use crate::syntax::operators::Truth;

type Log = Vec<(&'static str, Vec<i64>)>;
type Cell = Rc<RefCell<Value>>;
type Variables = Vec<(Local, Cell)>;

#[derive(Clone)]
enum Value {
    Unset,
    Bool(bool),
    Int(i64),
    Tuple(Rc<[Value]>),
    Cell(Cell),
    /// With the variables in scope and the default of its parameter.
    Tree(Rc<(Rc<Function>, Variables, Value)>),
    /// With the operands of its `MakeFunction`.
    Code(Rc<Proto>, Rc<[Value]>),
}

enum Abrupt {
    Throw(Value),
    Return(Value),
    Exit(Label),
}

type Outcome<T = Value> = Result<T, Abrupt>;

fn throw<T>(code: i64) -> Outcome<T> {
    Err(Abrupt::Throw(Value::Int(code)))
}

impl Value {
    fn of(literal: &Literal) -> Self {
        match *literal {
            Literal::Unset => Value::Unset,
            Literal::None => Value::Bool(false),
            Literal::Bool(value) => Value::Bool(value),
            Literal::Int(value) => Value::Int(value),
            _ => unreachable!("not generated"),
        }
    }

    fn number(&self) -> i64 {
        match self {
            Value::Bool(value) => i64::from(*value),
            Value::Int(value) => *value,
            Value::Tuple(items) => items.iter().fold(1, |sum, item| (sum * 31 + item.shallow_number()) % 1000),
            Value::Tree(_) | Value::Code(..) => 77,
            Value::Unset | Value::Cell(_) => panic!("an internal value has escaped"),
        }
    }

    fn shallow_number(&self) -> i64 {
        if let Value::Tuple(_) = self { 2 } else { self.number() }
    }

    fn is(&self, truth: Truth) -> bool {
        !matches!((self, truth), (Value::Bool(false), _) | (Value::Int(0), Truth::Standard))
    }

    fn checked(self) -> Outcome {
        if let Value::Unset = self { throw(-1) } else { Ok(self) }
    }

    fn items(&self) -> Rc<[Value]> {
        let Value::Tuple(items) = self else { return Rc::new([]) };
        items.clone()
    }

    fn unpack(&self, count: usize) -> Outcome<Vec<Value>> {
        if self.items().len() == count { Ok(self.items().to_vec()) } else { throw(-2) }
    }

    fn cell(&self) -> &Cell {
        let Value::Cell(cell) = self else { panic!("not a cell") };
        cell
    }
}

pub struct Model {
    log: Log,
    fuel: u32,
}

impl Model {
    pub fn log_of_tree(program: &Program) -> Log {
        Self::log_of(|model| model.function_body(&program.body, &mut Vec::new()))
    }

    pub fn log_of_code(proto: &Proto) -> Log {
        Self::log_of(|model| model.run(proto, Vec::new(), &[]))
    }

    fn log_of(run: impl FnOnce(&mut Self) -> Outcome) -> Log {
        let mut model = Self { log: Vec::new(), fuel: 30 };
        match run(&mut model) {
            Ok(value) => model.note("returned", &[&value]),
            Err(Abrupt::Throw(value)) => model.note("threw", &[&value]),
            Err(_) => unreachable!("only exceptions leave a function"),
        }
        model.log
    }

    fn note(&mut self, event: &'static str, values: &[&Value]) {
        self.log.push((event, values.iter().map(|value| value.number()).collect()));
    }

    fn operate(&mut self, event: &'static str, values: &[&Value]) -> Outcome {
        self.note(event, values);
        let mixed = values.iter().fold(self.log.len() as i64, |sum, value| sum * 7 + value.number());
        if mixed % 11 == 0 { throw(-3) } else { Ok(Value::Int(mixed % 4 * (mixed % 97))) }
    }

    fn burn_fuel(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    fn call(&mut self, callee: &Value, arg: Option<Value>) -> Outcome {
        match callee {
            _ if !self.burn_fuel() => throw(-4),
            Value::Tree(closure) => {
                let (function, mut variables, default) = (**closure).clone();
                variables.push((function.params[0].local, Rc::new(RefCell::new(arg.unwrap_or(default)))));
                self.function_body(&function.body, &mut variables)
            }
            Value::Code(proto, operands) => {
                self.run(proto, vec![arg.unwrap_or(operands[operands.len() - 1].clone())], operands)
            }
            _ => self.operate("call", &[callee]),
        }
    }

    fn function_body(&mut self, body: &[Stmt], variables: &mut Variables) -> Outcome {
        match self.block(body, None, variables) {
            Err(Abrupt::Return(value)) => Ok(value),
            other => other,
        }
    }

    fn block(&mut self, body: &[Stmt], value: Option<&Expr>, variables: &mut Variables) -> Outcome {
        let depth = variables.len();
        let outcome = (body.iter().try_for_each(|stmt| self.statement(stmt, variables)))
            .and_then(|()| value.map_or(Ok(Value::of(&Literal::None)), |value| self.expr(value, variables)));
        variables.truncate(depth);
        outcome
    }

    fn test(&mut self, condition: &Condition, variables: &mut Variables) -> Outcome<bool> {
        Ok(self.expr(&condition.value, variables)?.is(condition.truth))
    }

    fn statement(&mut self, stmt: &Stmt, variables: &mut Variables) -> Outcome<()> {
        match &stmt.kind {
            StmtKind::Expr(value) => _ = self.expr(value, variables)?,
            StmtKind::Declare(local) => variables.push((*local, Rc::new(RefCell::new(Value::Unset)))),
            StmtKind::Assign(target, value) => {
                let value = self.expr(value, variables)?;
                self.assign(target, value, variables)?;
            }
            StmtKind::If(condition, then, otherwise) => {
                let chosen = if self.test(condition, variables)? { then } else { otherwise };
                self.block(chosen, None, variables)?;
            }
            StmtKind::While(condition, body) => {
                while condition.as_ref().map_or(Ok(true), |condition| self.test(condition, variables))? {
                    self.block(body, None, variables)?;
                }
            }
            StmtKind::For(target, iterable, body) => {
                for item in self.expr(iterable, variables)?.items().iter() {
                    self.assign(target, item.clone(), variables)?;
                    self.block(body, None, variables)?;
                }
            }
            StmtKind::Labeled(label, body) => match self.block(body, None, variables) {
                Err(Abrupt::Exit(left)) if left == *label => {}
                other => _ = other?,
            },
            StmtKind::Exit(label) => return Err(Abrupt::Exit(*label)),
            StmtKind::Return(value) => return Err(Abrupt::Return(self.expr(value, variables)?)),
            StmtKind::Raise(value) => return Err(Abrupt::Throw(self.expr(value, variables)?)),
            StmtKind::Try { body, caught, handler, .. } => match self.block(body, None, variables) {
                Err(Abrupt::Throw(exception)) => {
                    find(*caught, variables).replace(exception);
                    self.block(handler, None, variables)?;
                }
                other => _ = other?,
            },
            StmtKind::Finally { body, cleanup, .. } => {
                let outcome = self.block(body, None, variables);
                self.block(cleanup, None, variables).and(outcome)?;
            }
            _ => unreachable!("not generated"),
        }
        Ok(())
    }

    fn assign(&mut self, target: &Target, value: Value, variables: &mut Variables) -> Outcome<()> {
        match &target.kind {
            TargetKind::Local(local) => _ = find(*local, variables).replace(value),
            TargetKind::Global(_) => self.note("show", &[&value]),
            TargetKind::Index(_, object, index) => {
                let (object, index) = (self.expr(object, variables)?, self.expr(index, variables)?);
                self.operate("store", &[&object, &index, &value])?;
            }
            TargetKind::Unpack { targets, .. } => {
                for (target, item) in targets.iter().zip(value.unpack(targets.len())?) {
                    self.assign(target, item, variables)?;
                }
            }
            TargetKind::Attribute(..) => unreachable!("not generated"),
        }
        Ok(())
    }

    fn expr(&mut self, expr: &Expr, variables: &mut Variables) -> Outcome {
        Ok(match &expr.kind {
            ExprKind::Literal(literal) => Value::of(literal),
            ExprKind::Local(local) => find(*local, variables).borrow().clone().checked()?,
            ExprKind::Global(_) => Value::Bool(self.burn_fuel()),
            ExprKind::HasKind(_, variable) => Value::Bool(self.expr(variable, variables).is_err()),
            ExprKind::Binary(_, lhs, rhs) | ExprKind::Compare(_, lhs, rhs) => {
                let (lhs, rhs) = (self.expr(lhs, variables)?, self.expr(rhs, variables)?);
                self.operate("binary", &[&lhs, &rhs])?
            }
            ExprKind::Not(truth, value) => Value::Bool(!self.expr(value, variables)?.is(*truth)),
            ExprKind::And(truth, lhs, rhs) | ExprKind::Or(truth, lhs, rhs) => match self.expr(lhs, variables)? {
                lhs if lhs.is(*truth) == matches!(expr.kind, ExprKind::Or(..)) => lhs,
                _ => self.expr(rhs, variables)?,
            },
            ExprKind::If(condition, then, otherwise) => {
                let chosen = if self.test(condition, variables)? { then } else { otherwise };
                self.expr(chosen, variables)?
            }
            ExprKind::Tuple(items) => {
                Value::Tuple(items.iter().map(|item| self.expr(item, variables)).collect::<Outcome<_>>()?)
            }
            ExprKind::Block(body, value) => self.block(body, Some(value), variables)?,
            ExprKind::Function(function) => {
                let default = self.expr(function.params[0].default.as_ref().expect("always generated"), variables)?;
                Value::Tree(Rc::new((function.clone(), variables.clone(), default)))
            }
            ExprKind::Call(Callee::Value(callee), args) => {
                let callee = self.expr(callee, variables)?;
                let arg = args.values.first().map(|arg| self.expr(arg, variables)).transpose()?;
                self.call(&callee, arg)?
            }
            _ => unreachable!("not generated"),
        })
    }

    fn run(&mut self, proto: &Proto, mut regs: Vec<Value>, captures: &[Value]) -> Outcome {
        regs.extend(proto.preloaded.iter().map(|id| Value::of(&proto.constants[id.0 as usize])));
        // Garbage that no correct code reads.
        regs.resize(proto.register_count as usize, Value::Int(-999));
        let mut frame = Frame { proto, regs, captures, pc: 0, exception: Value::Unset };
        loop {
            let pc = frame.pc;
            match (self.step(&mut frame), proto.handler_at(pc)) {
                (Ok(()), _) => {}
                (Err(Abrupt::Return(value)), _) => return Ok(value),
                (Err(Abrupt::Throw(exception)), Some(handler)) => (frame.pc, frame.exception) = (handler, exception),
                (Err(other), _) => return Err(other),
            }
        }
    }

    fn step(&mut self, frame: &mut Frame) -> Outcome<()> {
        let Frame { proto, regs, captures, pc, exception } = frame;
        let op = &proto.ops[*pc as usize];
        let mut inputs = Vec::new();
        op.each_read(|reg| inputs.push(regs[reg.index()].clone()));
        *pc += 1;
        let mut branch = |taken: bool| *pc = op.jump_target().filter(|_| taken).unwrap_or(*pc);
        let mut outputs = Vec::new();
        match (op, &inputs[..]) {
            (Op::Move { .. }, [src]) => outputs.push(src.clone()),
            (Op::LoadConst { constant, .. }, _) => outputs.push(Value::of(&proto.constants[constant.0 as usize])),
            (Op::CheckSet { .. }, [src]) => _ = src.clone().checked()?,
            (Op::LoadGlobal { .. }, _) => outputs.push(Value::Bool(self.burn_fuel())),
            (Op::StoreGlobal { .. }, [src]) => self.note("show", &[src]),
            (Op::LoadCaptured { index, .. }, _) => outputs.push(captures[*index as usize].clone()),
            (Op::NewCell { .. }, [src]) => outputs.push(Value::Cell(Rc::new(RefCell::new(src.clone())))),
            (Op::LoadCell { .. }, [cell]) => outputs.push(cell.cell().borrow().clone()),
            (Op::StoreCell { .. }, [cell, src]) => _ = cell.cell().replace(src.clone()),
            (Op::MakeFunction { child, .. }, operands) => {
                outputs.push(Value::Code(proto.children[*child as usize].clone(), operands.into()));
            }
            (Op::Binary { .. } | Op::Compare { .. }, [lhs, rhs]) => outputs.push(self.operate("binary", &[lhs, rhs])?),
            (Op::HasKind { .. }, [src]) => outputs.push(Value::Bool(matches!(src, Value::Unset))),
            (Op::Not { truth, .. }, [src]) => outputs.push(Value::Bool(!src.is(*truth))),
            (Op::Jump { .. }, _) => branch(true),
            (Op::JumpIf { truth, when, .. }, [src]) => branch(src.is(*truth) == *when),
            (Op::JumpIfCompare { when, .. }, [lhs, rhs]) => {
                branch(self.operate("binary", &[lhs, rhs])?.is(Truth::Standard) == *when);
            }
            (Op::NewTuple { .. }, items) => outputs.push(Value::Tuple(items.into())),
            (Op::Unpack { dsts, .. }, [src]) => outputs = src.unpack(dsts.len())?,
            (Op::SetIndex { .. }, [object, index, src]) => _ = self.operate("store", &[object, index, src])?,
            (Op::Call { .. }, [callee, args @ ..]) => outputs.push(self.call(callee, args.first().cloned())?),
            (Op::Return { .. }, [src]) => return Err(Abrupt::Return(src.clone())),
            (Op::IterStart { .. }, [src]) => outputs = vec![src.clone(), Value::Int(0), Value::Unset],
            (Op::IterNext { second, when, .. }, [items, Value::Int(next), _]) => {
                let item = items.items().get(*next as usize).cloned();
                branch(item.is_some() == *when);
                outputs = vec![items.clone(), Value::Int(next + 1), Value::Unset];
                match item {
                    Some(pair) if second.is_some() => outputs.extend(pair.unpack(2)?),
                    item => outputs.extend(item),
                }
            }
            (Op::Raise { .. }, [src]) => return Err(Abrupt::Throw(src.clone())),
            (Op::Catch { .. }, _) => outputs = vec![exception.clone(), Value::of(&Literal::None)],
            (Op::ResumeStop { .. }, _) => {}
            _ => unreachable!("not generated"),
        }
        let mut outputs = outputs.into_iter();
        op.each_write(|reg| outputs.next().into_iter().for_each(|value| regs[reg.index()] = value));
        Ok(())
    }
}

struct Frame<'a> {
    proto: &'a Proto,
    regs: Vec<Value>,
    captures: &'a [Value],
    pc: Pc,
    exception: Value,
}

fn find(local: Local, variables: &Variables) -> &Cell {
    &variables.iter().rfind(|(declared, _)| *declared == local).expect("generated in scope").1
}
