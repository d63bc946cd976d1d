//! Calls: inlined, made directly to compiled code with unboxed arguments, or made to a native.

use std::rc::Rc;

use super::objects::MAX_INLINE_PARTS;
use super::{Activation, Builder, Ended, Flow};
use crate::bytecode::{ConstId, Op, Pc, Reg};
use crate::jit::ir::memory::{Field, Layout};
use crate::jit::ir::state::{Cause, FrameKind, Place, Reason};
use crate::jit::ir::{Cond, Opcode, Val};
use crate::jit::unit::FunctionState;
use crate::runtime::code::{Code, Target};
use crate::runtime::heap::ObjectKind;
use crate::runtime::{Args, Class, Function, Gc, Intrinsic, Native, Object, Shape, Tag, TypeSet, Value, View, model};
use crate::syntax::ast::Literal;
use crate::syntax::operators::CompareKind;

/// Callees of up to this many opcodes are inlined, or the second number when the call is in a loop.
const MAX_INLINED_OPS: [usize; 2] = [50, 160];
/// A callee with loops of its own gains little from being inlined unless it is this small.
const MAX_INLINED_OPS_WITH_LOOPS: usize = 60;
/// So small that the call would be longer.
const TINY_OPS: usize = 12;
const MAX_INLINE_DEPTH: usize = 6;
/// How many times a function may be inlined into itself.
const MAX_RECURSION: usize = 2;
/// The number of opcodes in a unit after which only tiny callees are inlined.
const INLINING_BUDGET: usize = 700;

/// The number of opcodes in straight runs that end by raising. They are rarely compiled, so they don't count against a callee.
fn raising_ops(ops: &[Op]) -> usize {
    ops.split_inclusive(|op| op.jump_target().is_some() || !op.falls_through())
        .filter(|run| matches!(run.last(), Some(Op::Raise { .. })))
        .map(<[Op]>::len)
        .sum()
}

impl Builder<'_> {
    pub(super) fn call(&mut self, callee: Reg, receiver: Option<Reg>, args: &[Reg], keywords: Option<ConstId>) -> Flow {
        let callee = self.get(callee);
        let receiver = receiver.map(|reg| self.get(reg)).filter(|&value| self.graph.tag(value) != Some(Tag::Unset));
        if receiver.is_some_and(|value| self.ty(value).contains(Tag::Unset)) {
            return self.step_if_reached();
        }
        let args: Vec<_> = receiver.into_iter().chain(self.get_all(args)).collect();
        let keywords =
            keywords.and_then(|id| self.code().constant(id).as_tuple()).map_or(&[][..], |names| names.items());
        let known = self.graph.as_constant(callee);
        if known.and_then(Value::as_native).is_none_or(|native| native.intrinsic.is_none()) {
            self.require_reached()?;
        }
        let feedback = self.place().feedback();
        let (targets, is_open) = match (known.map(Value::view), self.closures.get(&callee)) {
            (Some(View::Function(function)), _) => (vec![Target::Code(function.code)], false),
            (_, Some(&code)) => (vec![Target::Code(code)], false),
            (Some(View::Native(_) | View::Class(_) | View::Object(_)), _) => {
                (known.into_iter().map(Target::Value).collect(), false)
            }
            _ => (
                feedback.targets().iter().copied().filter(|target| !matches!(target, Target::Argument(_))).collect(),
                feedback.has_many_targets.get(),
            ),
        };
        self.cases(targets, is_open, |this, target| this.call_target(target, callee, &args, keywords))
    }

    fn call_target(&mut self, target: Target, callee: Val, args: &[Val], keywords: &[Value]) -> Flow {
        match target {
            Target::Code(code) => self.call_code(code, callee, args, keywords, None),
            Target::BoundCode(_) | Target::BoundNative(_) => {
                let method = self.require_type(callee, Tag::Method, Reason::Callee)?;
                let function = self.load(Field::PART, method);
                let receiver = self.load(Field::PART.nth(1).typed(TypeSet::ANY - Tag::Unset.into()), method);
                let target = match target {
                    Target::BoundNative(native) => Target::Value(native.into()),
                    Target::BoundCode(code) => Target::Code(code),
                    other => other,
                };
                self.call_target(target, function, &[&[receiver], args].concat(), keywords)
            }
            Target::Shape(shape) => {
                let instance = self.require_shape(callee, shape)?;
                let method =
                    self.class_variable(shape.class, "__call__").filter(|found| found.types() == Tag::Function.into());
                let Some((variable, function)) =
                    method.and_then(|found| Some((found, found.value.get().as_function()?)))
                else {
                    return self.step();
                };
                let callee = self.read_variable(variable);
                self.call_code(function.code, callee, &[&[instance], args].concat(), keywords, None)
            }
            Target::Value(value) => {
                self.require_value(callee, value, Reason::Callee)?;
                match value.view() {
                    View::Native(native) if keywords.is_empty() => self.call_native(native, args),
                    View::Class(class) => self.construct(class, args, keywords),
                    View::Object(object) if keywords.is_empty() => self.call_unboxed(object, args),
                    _ => self.step(),
                }
            }
            _ => self.step(),
        }
    }

    fn call_native(&mut self, native: &'static Native, args: &[Val]) -> Flow {
        if !native.accepts(Args::positional(&vec![Value::NONE; args.len()])) {
            return self.step();
        }
        if let (Some(Intrinsic::Abs), &[shape]) = (native.intrinsic, &self.argument_shapes()[..])
            && self.likely_args(args) == [Tag::Instance.into()]
        {
            return self.call_operator(shape, &["__abs__"], args, TypeSet::ANY);
        }
        if let Some(Intrinsic::Apply) = native.intrinsic
            && let Some((target, spread)) = self.spread_arguments(args)?
        {
            return self.call_target(target, args[0], &spread, &[]);
        }
        if let Some(result) = native.intrinsic.map(|intrinsic| self.intrinsic(intrinsic, args)).transpose()?.flatten() {
            return self.finish(result);
        }
        self.require_reached()?;
        let mut args = args.to_vec();
        for (arg, seen) in args.iter_mut().zip(self.seen_operands()).filter(|_| native.is_isolated) {
            if !seen.is_empty() && seen.is_within(TypeSet::SCALAR) && self.ty(*arg).overlaps(seen) {
                *arg = self.operand(*arg, TypeSet::SCALAR)?;
            }
        }
        let is_isolated = native.is_isolated && args.iter().all(|&arg| self.ty(arg).is_within(TypeSet::SCALAR));
        args.insert(0, self.constant(native));
        let result = self.emit_throwing(Opcode::CallValue { is_isolated }, &args);
        self.finish_called(result)
    }

    /// For `callee(*positional, **mappings)` where the callee is known and the mappings are empty, the plain call.
    fn spread_arguments(&mut self, args: &[Val]) -> Flow<Option<(Target, Vec<Val>)>> {
        let &[callee, positional, ref mappings @ ..] = args else { return Ok(None) };
        let known = self.graph.as_constant(callee);
        let code =
            known.and_then(Value::as_function).map(|function| function.code).or(self.closures.get(&callee).copied());
        let target = code
            .map(Target::Code)
            .or(known.filter(|known| known.as_class().is_some_and(|class| class.builtin.is_none())).map(Target::Value));
        let count = match self.graph[positional].op {
            Opcode::Alloc(layout) => Some(self.graph.layouts[layout as usize].aux),
            _ => code.map(|code| code.direct_arity),
        };
        let is_tuple = self.likely(positional, self.seen_operands()[1]) == Tag::Tuple.into();
        let count = count.map(|count| count as usize).filter(|&count| is_tuple && count <= MAX_INLINE_PARTS);
        let Some((target, count)) = target.zip(count) else { return Ok(None) };
        self.require_reached()?;
        for &mapping in mappings {
            let dict = self.operand(mapping, Tag::Dict)?;
            for field in [Field::DICT_CLASS, Field::DICT_LEN] {
                let part = self.load(field, dict);
                self.require_that(part, Cond::Eq, 0, Reason::Key)?;
            }
        }
        Ok(Some((target, self.parts_of(positional, None, count)?)))
    }

    /// Calls a numeric host function. Arguments that it would have to convert, or refuse, take the general routine.
    fn call_unboxed(&mut self, object: Gc<Object>, args: &[Val]) -> Flow {
        let Some(call) = object.inner().unboxed_call().filter(|call| call.params.len() == args.len()) else {
            return self.step();
        };
        let expected = call.params.iter().zip(self.likely_args(args)).zip(args).map(|((&param, likely), &arg)| {
            let accepted = if param == Tag::Float { TypeSet::NUMBER } else { param.into() };
            accepted & if likely.is_empty() { self.ty(arg) } else { likely }
        });
        let expected: Vec<_> = expected.collect();
        if expected.iter().any(|types| types.is_empty()) {
            return self.step();
        }
        self.needs.keep(object);
        let mut operands = [call.entry, call.context].map(|address| self.graph.address(address as usize)).to_vec();
        for ((&arg, types), &param) in args.iter().zip(expected).zip(&call.params) {
            let arg = self.operand(arg, types)?;
            operands.push(if param == Tag::Float { self.float_of(arg, false)? } else { arg });
        }
        let result = self.emit_throwing(Opcode::CallUnboxed(call.result), &operands);
        self.finish(result)
    }

    fn construct(&mut self, class: Gc<Class>, args: &[Val], keywords: &[Value]) -> Flow {
        if let Some(constructor) = class.builtin.and_then(|builtin| builtin.constructor).filter(|_| keywords.is_empty())
        {
            return self.call_native(constructor, args);
        }
        self.assume_class_layout();
        if let Some(fields) = model::plain_tuple_fields(self.vm, class) {
            return self.new_named_tuple(class, fields.items(), args, keywords);
        }
        let Some((variable, function)) =
            class.plain_initializer(self.vm).and_then(|found| Some((found, found.value.get().as_function()?)))
        else {
            return self.step();
        };
        let initializer = self.read_variable(variable);
        let shape = class.empty_shape(self.vm);
        let mut layout = Layout::new(ObjectKind::Instance, Tag::Instance, vec![Field::SHAPE, Field::OVERFLOW]);
        layout.size += shape.inline_count as usize * size_of::<Value>();
        let parts = [self.address(shape), self.constant(0)];
        let instance = self.alloc(layout, &parts);
        self.call_code(function.code, initializer, &[&[instance], args].concat(), keywords, Some(instance))
    }

    fn call_code(
        &mut self,
        code: Gc<Code>,
        callee: Val,
        args: &[Val],
        keywords: &[Value],
        constructed: Option<Val>,
    ) -> Flow {
        let function = self.require_type(callee, Tag::Function, Reason::Callee)?;
        let (actual, expected) = (self.load(Field::CODE, function), self.address(code));
        self.require_equal(actual, expected, Reason::Callee)?;
        let Some(params) = self.bind(code, function, args, keywords).filter(|_| !code.proto.is_generator) else {
            return self.step();
        };
        let result = if self.should_inline(code) {
            let allowed = if constructed.is_some() { Tag::None.into() } else { TypeSet::ANY };
            self.inline(code, function, &params, constructed, allowed)?
        } else if constructed.is_none() {
            self.call_unless_base_case(code, function, &params)?
        } else if returns_nothing(code) {
            self.call_directly(code, function, &params)?
        } else {
            return self.step();
        };
        self.finish_called(constructed.unwrap_or(result))
    }

    /// A value for each parameter, unless the call is wrong or has keywords for a dict.
    fn bind(&mut self, code: Gc<Code>, function: Val, args: &[Val], keywords: &[Value]) -> Option<Vec<Val>> {
        let (proto, signature) = (&code.proto, code.proto.signature);
        let (positional, named) = args.split_at(args.len() - keywords.len());
        let (fixed, extra) = positional.split_at(positional.len().min(signature.positional as usize));
        let takes_extra = extra.is_empty() || signature.has_varargs || signature.lenient;
        if !takes_extra || extra.len() > MAX_INLINE_PARTS {
            return None;
        }
        let mut params: Vec<_> = fixed.iter().copied().map(Some).collect();
        params.resize((signature.positional + signature.keyword_only) as usize, None);
        for (keyword, &value) in keywords.iter().zip(named) {
            let index = proto
                .param_names
                .iter()
                .position(|name| keyword.as_str().is_some_and(|text| text.as_str() == &**name))?;
            let is_free = params.get_mut(index)?.replace(value).is_none();
            (is_free && index >= signature.positional_only as usize).then_some(())?;
        }
        let default = |this: &mut Self, index: usize| {
            if signature.lenient {
                return Some(this.constant(Value::NONE));
            }
            let position = proto.defaulted_params.iter().position(|&param| param as usize == index)?;
            Some(this.load(Field::OPERAND.nth((proto.capture_count as usize + position) as i32), function))
        };
        let params = params.into_iter().enumerate().map(|(index, param)| param.or_else(|| default(self, index)));
        let mut params: Vec<_> = params.collect::<Option<_>>()?;
        params.extend(signature.has_varargs.then(|| self.tuple(extra)));
        params.extend(signature.has_kwargs.then(|| self.empty_dict()));
        Some(params)
    }

    fn call_directly(&mut self, code: Gc<Code>, function: Val, params: &[Val]) -> Flow<Val> {
        let (call, args) = self.link_arguments(code, function, params)?;
        Ok(self.emit_throwing(call, &args))
    }

    /// The instruction that calls `code`, and its arguments.
    fn link_arguments(&mut self, code: Gc<Code>, function: Val, params: &[Val]) -> Flow<(Opcode, Vec<Val>)> {
        for (seen, &param) in
            code.param_types.iter().zip(params).filter(|(seen, param)| !seen.get().overlaps(self.ty(**param)))
        {
            seen.set(seen.get() | self.ty(param));
        }
        let link = FunctionState::of(code).current_link(code);
        let mut args: Vec<_> = (code.proto.capture_count > 0).then_some(function).into_iter().collect();
        for (&param, &types) in params.iter().zip(&link.params) {
            args.push(self.operand(param, types)?);
        }
        self.needs.keep(code);
        link.watchers.add(self.request.unit);
        let links = &mut self.needs.links;
        let index = links.iter().position(|(known, _)| Rc::ptr_eq(known, &link)).unwrap_or_else(|| {
            links.push((link, code));
            links.len() - 1
        });
        Ok((Opcode::CallCompiled(index as u32), args))
    }

    /// Half of a recursion's calls end at its base case, so that is tested here, without making the call.
    fn call_unless_base_case(&mut self, code: Gc<Code>, function: Val, params: &[Val]) -> Flow<Val> {
        let is_recursive = self.frames.iter().any(|frame| frame.code == code);
        if !is_recursive || !code.proto.handlers.is_empty() || self.jit.options.skips("inline") {
            return self.call_directly(code, function, params);
        }
        let place = self.place();
        let (call, args) = self.link_arguments(code, function, params)?;
        let checkpoint = self.checkpoint();
        self.enter_callee(code, function, params, None);
        self.frame_mut().unfinished = Some(Vec::new());
        self.walk(0, code.proto.ops.len() as Pc - 1, true);
        let Some(Activation { mut returns, unfinished: Some(unfinished), .. }) = self.frames.pop() else {
            unreachable!("it was just pushed")
        };
        if !unfinished.is_empty() {
            self.merge(unfinished, |_| false);
            self.checkpoint = Some(checkpoint);
            let result = self.emit_throwing(call, &args);
            let Op::Call { dst, .. } = *place.op() else { unreachable!("only calls come here") };
            let saved = self.frame().regs.clone();
            self.finish_called(result)?;
            let result = self.get(dst);
            self.frame_mut().regs = saved;
            returns.push(self.suspend(vec![result]));
        }
        if returns.is_empty() { Err(Ended) } else { Ok(self.merge(returns, |_| true)[0]) }
    }

    /// Ends a path through a function whose early returns are being inlined, unless its next opcode is just a test.
    pub(super) fn stop_unless_trivial(&mut self) -> Flow {
        if self.frame().unfinished.is_none() {
            return Ok(());
        }
        let place = self.place();
        let mut operands = Vec::new();
        place.op().each_read(|reg| operands.push(self.get(reg)));
        let all = |types: TypeSet| operands.iter().all(|&operand| self.ty(operand) == types);
        let is_trivial = match *place.op() {
            Op::Move { .. } | Op::LoadConst { .. } | Op::Return { .. } | Op::LoadCaptured { .. } => true,
            Op::JumpIfCompare { op, .. } => match op.kind {
                CompareKind::Is | CompareKind::IsNot => true,
                CompareKind::In | CompareKind::NotIn => false,
                _ => (all(TypeSet::INT) || all(TypeSet::FLOAT)) && place.feedback().failures.get() == 0,
            },
            _ => false,
        };
        if is_trivial { Ok(()) } else { self.leave_to_call() }
    }

    pub(super) fn leave_to_call(&mut self) -> Flow {
        let arrival = self.suspend(Vec::new());
        self.frame_mut().unfinished.get_or_insert_default().push(arrival);
        Err(Ended)
    }

    fn should_inline(&self, code: Gc<Code>) -> bool {
        let size = code.proto.ops.len();
        let recursion = self.frames.iter().filter(|frame| frame.code == code).count();
        let limit = match (code.proto.loops.is_empty(), recursion) {
            (true, 0) => MAX_INLINED_OPS[usize::from(self.loop_depth > 0)],
            (true, _) => MAX_INLINED_OPS[0] / recursion,
            (false, 0) => MAX_INLINED_OPS_WITH_LOOPS,
            (false, _) => 0,
        };
        let is_affordable = size <= TINY_OPS || self.walked_ops + size <= INLINING_BUDGET;
        let is_allowed =
            self.frames.len() <= MAX_INLINE_DEPTH && recursion <= MAX_RECURSION && !self.jit.options.skips("inline");
        size - raising_ops(&code.proto.ops) <= limit
            && is_affordable
            && is_allowed
            && self.walked_ops <= 2 * INLINING_BUDGET
    }

    fn inline(
        &mut self,
        code: Gc<Code>,
        function: Val,
        params: &[Val],
        constructed: Option<Val>,
        allowed: TypeSet,
    ) -> Flow<Val> {
        self.needs.inlined.push((self.place(), code));
        self.enter_callee(code, function, params, constructed);
        self.frame_mut().allowed_results = allowed;
        self.walk(0, code.proto.ops.len() as Pc - 1, true);
        let returns = self.frames.pop().map(|callee| callee.returns).unwrap_or_default();
        if returns.is_empty() {
            return Err(Ended);
        }
        Ok(self.merge(returns, |_| true)[0])
    }

    fn enter_callee(&mut self, code: Gc<Code>, function: Val, params: &[Val], constructed: Option<Val>) {
        let function = self.interchangeable_function(code).unwrap_or(function);
        // What the callee loads from its function is safe only after the check of which function that is.
        let function = match self.after.filter(|_| self.graph.as_constant(function).is_none()) {
            Some(_) if !self.closures.contains_key(&function) => self.pinned(Opcode::Anchor, &[function]),
            _ => function,
        };
        let kind = if constructed.is_some() { FrameKind::Constructor } else { FrameKind::Call };
        self.push_activation(code, kind, [function].into_iter().chain(constructed).collect(), function);
        self.frame_mut().regs[..params.len()].copy_from_slice(params);
    }

    pub(super) fn return_to_caller(&mut self, result: Val) -> Flow {
        let allowed = self.frame().allowed_results;
        let checked = self.guard(Opcode::GuardType(allowed), &[result], Reason::Refusal)?;
        // It is the caller's opcode that has to stop inlining if this keeps failing.
        if let (Some(exit), [.., caller, _]) =
            (self.graph[checked].exit.as_mut().filter(|_| checked != result), &self.frames[..])
        {
            exit.cause = Cause::new(Reason::Refusal, Place { code: caller.code, pc: caller.pc });
        }
        let result = checked;
        let arrival = self.suspend(vec![result]);
        self.frame_mut().returns.push(arrival);
        Err(Ended)
    }

    /// Builds an opcode as the first of the special methods `names` that the class of `shape` has.
    pub(super) fn call_operator(
        &mut self,
        shape: Gc<Shape>,
        names: &[&str],
        operands: &[Val],
        allowed: TypeSet,
    ) -> Flow {
        let mut args = operands.to_vec();
        args[0] = self.require_shape(operands[0], shape)?;
        let variable = names.iter().find_map(|name| self.class_variable(shape.class, name));
        let Some((variable, function)) = variable.and_then(|found| Some((found, found.value.get().as_function()?)))
        else {
            return self.step();
        };
        let is_binary = matches!(self.place().op(), Op::Binary { .. } | Op::Compare { .. } | Op::JumpIfCompare { .. });
        if is_binary && !self.require_no_precedence(&mut args[1], shape.class)? {
            return self.step();
        }
        let current = self.read_variable(variable);
        self.require_value(current, function.into(), Reason::Callee)?;
        self.inline_or_step(function, &args, allowed)
    }

    /// A right operand whose class derives from the left one's would be asked first.
    fn require_no_precedence(&mut self, right: &mut Val, left: Gc<Class>) -> Flow<bool> {
        let likely = self.likely(*right, self.seen_operands()[1]);
        if !likely.contains(Tag::Instance) {
            *right = self.operand(*right, TypeSet::ANY - Tag::Instance.into())?;
            return Ok(true);
        }
        let shapes = self.argument_shapes();
        let one_class =
            shapes.first().map(|shape| shape.class).filter(|&class| shapes.iter().all(|shape| shape.class == class));
        let (Some(class), Some(Tag::Instance)) = (one_class, likely.single()) else { return Ok(false) };
        if let [shape] = shapes[..] {
            *right = self.require_shape(*right, shape)?;
        } else {
            *right = self.operand(*right, Tag::Instance)?;
            let (actual, expected) = (self.class_of_instance(*right), self.address(class));
            self.require_equal(actual, expected, Reason::Shape)?;
        }
        Ok(class == left || !class.is_subclass_of(left))
    }

    pub(super) fn class_of_instance(&mut self, instance: Val) -> Val {
        let shape = self.load(Field::SHAPE, instance);
        self.load(Field::SHAPE_CLASS, shape)
    }

    /// For the calls that an opcode other than `Call` makes.
    pub(super) fn inline_or_step(&mut self, function: Gc<Function>, args: &[Val], allowed: TypeSet) -> Flow {
        let (code, callee) = (function.code, self.constant(function));
        match self.bind(code, callee, args, &[]) {
            Some(params) if !code.proto.is_generator && self.should_inline(code) => {
                let result = self.inline(code, callee, &params, None, allowed)?;
                self.finish_called(result)
            }
            _ => self.step(),
        }
    }
}

fn returns_nothing(code: Gc<Code>) -> bool {
    let proto = &code.proto;
    proto.ops.iter().all(|op| match *op {
        Op::Return { src } => proto.preloaded_in(src).is_some_and(|id| proto.constants[id.0 as usize] == Literal::None),
        _ => true,
    })
}
