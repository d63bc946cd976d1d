//! The general routine of each opcode: every case, with no assumption about types.
//!
//! Invariant: an opcode that throws has written no register.

use smallvec::SmallVec;

use super::attributes::{self, Attribute};
use super::{Registers, array_feedback, calls};
use crate::bytecode::{Op, Pc, Reg};
use crate::model;
use crate::runtime::code::overflow::OverflowWatch;
use crate::runtime::code::{Code, Feedback, Seen, Site, Target};
use crate::runtime::iteration::{self, Cursor, Plan};
use crate::runtime::{Args, Gc, Outcome, Tag, TypeSet, Value, VariableScope, View, Vm, numeric, operators};
use crate::syntax::operators::{Rules, Truth};

/// One opcode in the act of running.
struct Step<'a> {
    regs: Registers,
    site: &'a Site,
    /// `None` when no compilation will follow: the JIT is off, or it is compiled code that runs the opcode.
    feedback: Option<&'a Feedback>,
}

impl<'a> Step<'a> {
    #[inline(always)]
    fn new(code: &'a Code, pc: Pc, regs: Registers, records: bool) -> Self {
        let site = &code.sites[pc as usize];
        site.saw(Seen::GENERAL);
        Self { regs, site, feedback: records.then(|| &code.feedback[pc as usize]) }
    }

    /// Reads the operands that the opcode dispatches on.
    #[inline(always)]
    fn operands<const N: usize>(&self, regs: [Reg; N]) -> [Value; N] {
        let values = regs.map(|reg| self.regs.get(reg));
        self.record_operands(&values);
        values
    }

    #[inline(always)]
    fn record_operands(&self, values: &[Value]) {
        self.feedback.inspect(|feedback| feedback.add_operands(values));
    }

    /// As `operands`, for an operator that a class may define.
    #[inline(always)]
    fn overloadable<const N: usize>(&self, regs: [Reg; N]) -> [Value; N] {
        let values = self.operands(regs);
        if let Some(feedback) = self.feedback {
            if let Some(instance) = values[0].as_instance() {
                feedback.add_target(Target::Shape(instance.shape.get()));
            }
            if let Some(instance) = values.get(1).and_then(|second| second.as_instance()) {
                feedback.add_target(Target::Argument(instance.shape.get()));
            }
        }
        values
    }

    #[inline(always)]
    fn holder(&self, reg: Reg) -> Value {
        let [object] = self.operands([reg]);
        self.feedback.inspect(|feedback| attributes::record_holder(feedback, object));
        object
    }

    #[inline(always)]
    fn finish(&self, dst: Reg, value: impl Into<Value>) -> Outcome<bool> {
        let value = value.into();
        TypeSet::record(&self.site.results, value);
        self.regs.set(dst, value);
        Ok(false)
    }

    #[inline(always)]
    fn finish_parts(&self, dsts: &[Reg], parts: &[Value]) {
        dsts.iter().zip(parts).for_each(|(&dst, &part)| self.regs.set(dst, part));
        if let Some(feedback) = self.feedback {
            parts.iter().enumerate().for_each(|(index, &part)| feedback.add_part(index, part));
        }
    }

    fn record_indexing(&self, vm: &Vm, object: Value, index: Value) {
        match object.view() {
            View::Instance(_) => match object.unwrapped().view() {
                View::List(list) => self.site.saw(Seen::storage(list.storage())),
                View::Dict(_) => self.site.saw(Seen::MISS),
                _ => {}
            },
            View::List(list) => self.site.saw(Seen::storage(list.storage())),
            View::Hybrid(hybrid) => self.site.saw(match vm.hybrid_rules().position(index) {
                Some(position) if position < hybrid.sequence.len() => Seen::storage(hybrid.sequence.storage()),
                Some(position) if position == hybrid.sequence.len() && hybrid.rest.is_empty() => Seen::NEXT_KEY,
                _ => Seen::MISS,
            }),
            View::Array(array) => {
                self.feedback.inspect(|feedback| feedback.add_target(Target::ArrayType(array.type_code())));
            }
            View::Dict(dict) if dict.class.get().is_some() => self.site.saw(Seen::MISS),
            View::Str(text) if !text.is_ascii() => self.site.saw(Seen::NON_ASCII),
            View::NdArray(array) if let Some(feedback) = self.feedback => {
                return array_feedback::record_subscript(vm, self.site, feedback, array, index);
            }
            _ => {}
        }
        if index.as_int().or_else(|| index.as_typed_int()).is_some_and(|index| index < 0) {
            self.site.saw(Seen::NEGATIVE);
        }
    }

    /// Runs an operator or a call. If `is_numpys`, it may be a ufunc's loop on scalars, which has feedback of its own.
    #[inline(always)]
    fn watched(
        &self,
        vm: &mut Vm,
        is_numpys: bool,
        operands: &[Value],
        run: impl FnOnce(&mut Vm) -> Outcome<Value>,
    ) -> Outcome<Value> {
        match self.feedback.filter(|_| is_numpys) {
            Some(feedback) => array_feedback::watch(vm, self.site, feedback, operands, run),
            None => run(vm),
        }
    }

    fn values(&self, regs: &[Reg]) -> SmallVec<[Value; 8]> {
        regs.iter().map(|&reg| self.regs.get(reg)).collect()
    }
}

/// Runs any opcode but `LoadCaptured`, `Return` and `Yield`, and returns whether it jumps.
#[inline(never)]
pub fn step(vm: &mut Vm, code: &Code, pc: Pc, regs: Registers, records: bool) -> Outcome<bool> {
    let step = Step::new(code, pc, regs, records);
    let cell = |reg| regs.get(reg).as_cell().expect("the compiler puts a cell in this register");
    match code.proto.ops[pc as usize] {
        Op::Move { dst, src } => step.finish(dst, regs.get(src)),
        Op::LoadConst { dst, constant } => step.finish(dst, code.constant(constant)),
        Op::CheckSet { src, ref name, captured } if regs.get(src).is_unset() => Err(vm.language.unset_variable(
            vm,
            name,
            if captured { VariableScope::Captured } else { VariableScope::Local },
        )),
        Op::CheckSet { .. } => Ok(false),
        Op::LoadGlobal { dst, global } => match code.global(global) {
            unset if unset.value.get().is_unset() => {
                Err(vm.language.unset_variable(vm, unset.name.as_str(), VariableScope::Global(code.module)))
            }
            variable => step.finish(dst, variable.value.get()),
        },
        Op::GlobalIsUnset { dst, global } => step.finish(dst, code.global(global).value.get().is_unset()),
        Op::StoreGlobal { global, src } => {
            code.global(global).store(regs.get(src));
            Ok(false)
        }
        Op::DeleteGlobal { global } => match code.global(global).name {
            name if code.module.delete(vm, name) => Ok(false),
            name => Err(vm.language.unset_variable(vm, name.as_str(), VariableScope::Global(code.module))),
        },
        Op::NewCell { dst, src } => step.finish(dst, vm.new_cell(regs.get(src))),
        Op::LoadCell { dst, cell: reg, .. } => step.finish(dst, cell(reg).0.get()),
        Op::StoreCell { cell: reg, src, .. } => {
            cell(reg).set(regs.get(src));
            Ok(false)
        }
        Op::MakeFunction { dst, child, ref operands } => {
            step.finish(dst, vm.new_function(code.children[child as usize], |index| regs.get(operands[index])))
        }

        Op::Unary { dst, src, op } => {
            let [src] = step.overloadable([src]);
            step.finish(dst, step.watched(vm, src.tag().has_dtype(), &[src], |vm| operators::unary(vm, op, src))?)
        }
        Op::Binary { dst, lhs, rhs, op } => {
            let [lhs, rhs] = step.overloadable([lhs, rhs]);
            for (operand, flag) in [(lhs, Seen::HUGE_LHS), (rhs, Seen::HUGE_RHS)] {
                if operand.as_big_int().is_some_and(|big| big.header().variant() == 0) {
                    step.site.saw(flag);
                }
            }
            let is_numpys = lhs.tag().has_dtype() || rhs.tag().has_dtype();
            let result = step.watched(vm, is_numpys, &[lhs, rhs], |vm| operators::binary(vm, op, lhs, rhs))?;
            if result.tag() == Tag::BigInt && !step.site.results.get().contains(Tag::BigInt) {
                vm.extension::<OverflowWatch>().overflowed(vm, code, pc)?;
            }
            step.finish(dst, result)
        }
        Op::Compare { dst, lhs, rhs, op } => {
            let [lhs, rhs] = step.overloadable([lhs, rhs]);
            step.finish(dst, operators::compare(vm, op, lhs, rhs)?)
        }
        Op::Convert { dst, src, conversion } => step.finish(dst, numeric::convert(conversion, step.operands([src])[0])),
        Op::HasKind { dst, src, kind } => step.finish(dst, TypeSet::of_kind(kind).contains(regs.get(src).tag())),
        Op::Not { dst, src, truth } => step.finish(dst, !operators::truth(vm, truth, step.overloadable([src])[0])?),

        Op::Jump { .. } => Ok(true),
        Op::JumpIf { src, truth, when, .. } => Ok(operators::truth(vm, truth, step.overloadable([src])[0])? == when),
        Op::JumpIfCompare { lhs, rhs, op, when, .. } => {
            let [lhs, rhs] = step.overloadable([lhs, rhs]);
            let result = operators::compare(vm, op, lhs, rhs)?;
            TypeSet::record(&step.site.results, result);
            Ok(operators::truth(vm, Truth::Standard, result)? == when)
        }

        Op::NewList { dst, ref items } => step.finish(dst, vm.new_list(&step.values(items))?),
        Op::NewTuple { dst, ref items } => step.finish(dst, vm.tuple_from(items.len(), |index| regs.get(items[index]))),
        Op::ListToTuple { dst, src } => {
            let items: Vec<_> =
                regs.get(src).as_list().into_iter().flat_map(Gc::<crate::runtime::List>::iter).collect();
            step.finish(dst, vm.new_tuple(&items))
        }
        Op::Append { list, src } => {
            let list = regs.get(list).as_list().expect("a front end appends only to lists");
            list.push(vm, regs.get(src))?;
            step.site.saw(Seen::storage(list.storage()));
            Ok(false)
        }
        Op::Unpack { ref dsts, src, star } => {
            let [source] = step.operands([src]);
            step.record_indexing(vm, source, Value::int(0));
            let mut parts = SmallVec::<[Value; 8]>::from_elem(Value::NONE, dsts.len());
            iteration::unpack(vm, source, &mut parts, star.map(|star| star as usize))?;
            step.finish_parts(dsts, &parts);
            Ok(false)
        }
        Op::GetIndex { dst, object, index, rules } => {
            let [object, index] = step.overloadable([object, index]);
            step.record_indexing(vm, object, index);
            step.finish(dst, operators::get_index(vm, rules, object, index)?)
        }
        Op::SetIndex { object, index, src, rules } => {
            let [object, index] = step.overloadable([object, index]);
            let value = regs.get(src);
            step.record_indexing(vm, object, index);
            if object.as_list().is_some_and(|list| !list.storage().accepts(value)) {
                step.site.saw(Seen::MISS);
            }
            if object.tag() == Tag::NdArray {
                TypeSet::record(&step.site.results, value);
            }
            operators::set_index(vm, rules, object, index, value)?;
            step.record_indexing(vm, object, index);
            Ok(false)
        }
        Op::GetSlice { dst, object, start, stop, step: stride } => {
            let [object] = step.operands([object]);
            step.finish(dst, model::get_slice(vm, object, regs.get(start), regs.get(stop), regs.get(stride))?)
        }
        Op::GetAttr { dst, object, name, rules } => {
            let attribute = Attribute { site: step.site, rules, name: code.symbol(name), object, value: dst };
            let object = step.holder(object);
            if let Some(feedback) = step.feedback.filter(|_| object.tag().has_dtype()) {
                array_feedback::record_holder(vm, feedback, object);
            }
            step.finish(dst, attribute.get(vm, object)?)
        }
        Op::SetAttr { object, name, src, rules } => {
            let attribute = Attribute { site: step.site, rules, name: code.symbol(name), object, value: src };
            attribute.set(vm, step.holder(object), regs.get(src))?;
            Ok(false)
        }

        Op::LoadMethod { callee, receiver, object, name } => {
            let (name, feedback) = (code.symbol(name), &code.feedback[pc as usize]);
            let attribute = Attribute { site: step.site, rules: Rules::Standard, name, object, value: callee };
            let (method, bound) = attribute.load_method(vm, feedback, step.holder(object), receiver)?;
            step.finish_parts(&[callee, receiver], &[method, bound]);
            Ok(false)
        }
        Op::LoadSuperMethod { callee, receiver, class, object, name } => {
            let (class, object) = (regs.get(class), step.holder(object));
            step.feedback.inspect(|feedback| feedback.add_target(Target::Value(class)));
            let (method, bound) = model::load_super_method(vm, class, object, code.symbol(name))?;
            step.finish_parts(&[callee, receiver], &[method, bound]);
            Ok(false)
        }
        Op::Call { dst, callee, receiver, ref args, keywords } => {
            let callee = regs.get(callee);
            step.feedback.inspect(|feedback| calls::record_callee(feedback, callee));
            let receiver = receiver.map(|reg| regs.get(reg)).filter(|value| !value.is_unset());
            let keywords = keywords.and_then(|id| code.constants[id.0 as usize].tuple_items()).unwrap_or_default();
            let values = receiver.into_iter().chain(args.iter().map(|&reg| regs.get(reg)));
            let result = vm.with_rooted(values, |vm, values| {
                calls::record_arguments(step.site, step.feedback, callee, values);
                let is_ufunc = keywords.is_empty() && callee.as_object().is_some_and(|it| it.inner().ufunc().is_some());
                step.watched(vm, is_ufunc, values, |vm| calls::call(vm, callee, Args { values, keywords }))
            });
            step.finish(dst, result?)
        }
        Op::LoadCaptured { .. } | Op::Return { .. } | Op::Yield { .. } => unreachable!("these need a frame"),

        Op::IterStart { state, src } => {
            let cursor = Cursor::over(vm, step.operands([src])[0])?;
            if let Some(feedback) = step.feedback {
                feedback.add_target(Target::Iteration(Plan::of(&cursor)));
                if let Some(iterator) = cursor.source.get().as_instance() {
                    feedback.add_target(Target::Shape(iterator.shape.get()));
                }
            }
            regs.set_cursor(state, cursor);
            Ok(false)
        }
        Op::IterNext { state, dst, second, when, .. } => {
            let cursor = regs.cursor(state);
            let found = match second {
                Some(second) => cursor.next_pair(vm)?.map(|pair| step.finish_parts(&[dst, second], &pair)).is_some(),
                None => cursor.next(vm)?.map(|item| step.finish(dst, item)).is_some(),
            };
            Ok(found == when)
        }

        Op::Raise { src, .. } => Err(model::raise(vm, regs.get(src))),
        Op::Catch { dst, stop } => {
            let pending = vm.pending.take().expect("a handler is entered only with a pending error");
            let (pending, ticket) = vm.hold_if_stop(pending);
            let exception = model::exception_object(vm, pending);
            let Some(stop) = stop else { return step.finish(dst, exception) };
            step.finish_parts(&[dst, stop], &[exception, ticket]);
            Ok(false)
        }
        Op::ResumeStop { stop } => vm.resume_stop(regs.get(stop)).map(|()| false),
    }
}

/// Finishes an opcode whose call of a script function was inlined by the JIT and has now given `result`. `constructed`
/// is the instance, if that function was `__init__`. Returns whether the opcode jumps.
pub fn complete(
    vm: &mut Vm,
    code: &Code,
    pc: Pc,
    regs: Registers,
    result: Value,
    constructed: Option<Value>,
) -> Outcome<bool> {
    let step = Step::new(code, pc, regs, true);
    let is_refusal = result.tag() == Tag::Marker && result.is(Value::NOT_IMPLEMENTED);
    let compared = |vm: &mut Vm, kind, lhs, rhs| match is_refusal {
        true => model::compare_after_refusal(vm, kind, regs.get(lhs), regs.get(rhs)),
        false => Ok(result),
    };
    match code.proto.ops[pc as usize] {
        Op::Call { .. } if constructed.is_some() && !result.is_none() => Err(model::init_returned(vm, result)),
        Op::Binary { dst, lhs, rhs, op } if is_refusal => {
            step.finish(dst, model::binary_after_refusal(vm, op, regs.get(lhs), regs.get(rhs))?)
        }
        Op::Compare { dst, lhs, rhs, op } => step.finish(dst, compared(vm, op.kind, lhs, rhs)?),
        Op::JumpIfCompare { lhs, rhs, op, when, .. } => {
            let result = compared(vm, op.kind, lhs, rhs)?;
            Ok(operators::truth(vm, Truth::Standard, result)? == when)
        }
        Op::Call { dst, .. }
        | Op::Binary { dst, .. }
        | Op::Unary { dst, .. }
        | Op::GetIndex { dst, .. }
        | Op::GetAttr { dst, .. } => step.finish(dst, constructed.unwrap_or(result)),
        Op::SetIndex { .. } | Op::SetAttr { .. } => Ok(false),
        ref other => unreachable!("the JIT inlines nothing into {}", other.name()),
    }
}
