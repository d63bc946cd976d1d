//! Calls: inlined, made directly to compiled code with unboxed arguments, or made to a native.

use std::rc::Rc;

use super::objects::MAX_INLINE_PARTS;
use super::{Builder, Flow};
use crate::bytecode::{ConstId, Op, Reg};
use crate::jit::ir::field::Field;
use crate::jit::ir::layout::Layout;
use crate::jit::ir::signature::Operand;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Opcode, Val};
use crate::jit::unit::FunctionState;
use crate::model::{self, Special};
use crate::runtime::code::{Code, Target};
use crate::runtime::heap::ObjectKind;
use crate::runtime::{Args, Class, Gc, Intrinsic, Native, Object, Role, Tag, Tuple, TypeSet, Value, View};
use crate::syntax::ast::Literal;

impl Builder<'_> {
    pub(super) fn call(&mut self, callee: Reg, receiver: Option<Reg>, args: &[Reg], keywords: Option<ConstId>) -> Flow {
        let callee = self.get(callee);
        let receiver = receiver.map(|reg| self.get(reg)).filter(|&value| self.graph.tag(value) != Some(Tag::Unset));
        if receiver.is_some_and(|value| self.ty(value).contains(Tag::Unset)) {
            return self.step_if_reached();
        }
        let args: Vec<_> = receiver.into_iter().chain(self.get_all(args)).collect();
        let keywords = &*keywords
            .and_then(|id| self.code().constant(id).as_tuple())
            .map(Gc::<Tuple>::contents)
            .unwrap_or_default();
        let known = self.graph.as_constant(callee);
        if known.and_then(Value::as_native).is_none_or(|native| native.intrinsic.is_none()) {
            self.require_reached()?;
        }
        let place = self.place();
        let feedback = place.feedback();
        let (targets, is_open) = match (known.map(Value::view), self.closures.get(&callee)) {
            (Some(View::Function(function)), _) => (vec![Target::Code(function.code)], false),
            (_, Some(&code)) => (vec![Target::Code(code)], false),
            (Some(View::Native(_) | View::Class(_) | View::Object(_)), _) => {
                (known.into_iter().map(Target::Value).collect(), false)
            }
            _ => (
                feedback
                    .targets()
                    .iter()
                    .copied()
                    .filter(|target| !matches!(target, Target::Argument(_) | Target::Silence(_)))
                    .collect(),
                feedback.has_many_targets.get(),
            ),
        };
        if let (&[Target::Value(only)], false, []) = (&targets[..], is_open, keywords)
            && let Some(built) = self.typed_call(only, callee, &args)
        {
            return built;
        }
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
                let method = self
                    .class_variable(shape.class, Special::Call)
                    .filter(|found| found.types() == Tag::Function.into());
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

    pub(super) fn call_native(&mut self, native: &'static Native, args: &[Val]) -> Flow {
        if !native.accepts(Args::positional(&vec![Value::NONE; args.len()])) {
            return self.step();
        }
        if let (Some(Intrinsic::Abs), &[shape]) = (native.intrinsic, &self.argument_shapes()[..])
            && self.likely_args(args) == [Tag::Instance.into()]
        {
            return self.call_operator(shape, &[Special::Abs], args, TypeSet::ANY);
        }
        if let (Some(Intrinsic::Len), &[argument]) = (native.intrinsic, args) {
            let payload = self.unwrap_argument(argument, Special::Len)?;
            if payload != argument
                && let Some(len) = self.intrinsic(Intrinsic::Len, &[payload])?
            {
                return self.finish(len);
            }
        }
        if let Some(Intrinsic::Attribute(access)) = native.intrinsic
            && self.access_by_name(access, args)?.is_some()
        {
            return Ok(());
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
        let (may_be_isolated, first, harmless) = match native.intrinsic {
            Some(Intrinsic::DrawFrom { most }) => {
                let first = usize::from(native.role == Role::Method);
                (args.len() <= first + most, first, TypeSet::NUMBER | TypeSet::TYPED)
            }
            _ => (native.is_isolated, 0, TypeSet::SCALAR),
        };
        for (arg, seen) in args.iter_mut().zip(self.seen_operands()).skip(first).filter(|_| may_be_isolated) {
            if !seen.is_empty() && seen.is_within(harmless) && self.ty(*arg).overlaps(seen) {
                *arg = self.operand(*arg, harmless)?;
            }
        }
        let is_isolated = may_be_isolated && args[first..].iter().all(|&arg| self.ty(arg).is_within(harmless));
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
                self.require_word(part, 0, Reason::Key)?;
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
        let params = call.params.iter().map(|&tag| Operand::object(tag));
        let callee = self.declare_callee([Operand::ADDRESS; 2].into_iter().chain(params).collect());
        let result = self.emit_throwing(Opcode::CallUnboxed { callee, result: call.result }, &operands);
        self.finish(result)
    }

    fn construct(&mut self, class: Gc<Class>, args: &[Val], keywords: &[Value]) -> Flow {
        if let Some(constructor) = class.builtin.and_then(|builtin| builtin.constructor).filter(|_| keywords.is_empty())
        {
            return self.call_native(constructor, args);
        }
        self.assume_class_layout();
        if let Some(variable) =
            class.metaclass.get().and_then(|metaclass| self.class_variable(metaclass, Special::Call))
            && let Some(function) = variable.value.get().as_function()
        {
            let (callee, receiver) = (self.read_variable(variable), self.constant(class));
            return self.call_code(function.code, callee, &[&[receiver], args].concat(), keywords, None);
        }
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
        let parts = [self.address(shape), self.graph.address(0)];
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
    pub(super) fn bind(&mut self, code: Gc<Code>, function: Val, args: &[Val], keywords: &[Value]) -> Option<Vec<Val>> {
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

    pub(super) fn call_directly(&mut self, code: Gc<Code>, function: Val, params: &[Val]) -> Flow<Val> {
        let (call, args) = self.link_arguments(code, function, params)?;
        Ok(self.emit_throwing(call, &args))
    }

    /// The instruction that calls `code`, and its arguments.
    pub(super) fn link_arguments(&mut self, code: Gc<Code>, function: Val, params: &[Val]) -> Flow<(Opcode, Vec<Val>)> {
        for (seen, &param) in
            code.param_types.iter().zip(params).filter(|(seen, param)| !seen.get().overlaps(self.ty(**param)))
        {
            seen.set(seen.get() | self.ty(param));
        }
        let link = FunctionState::of(&code).current_link(code);
        let mut args: Vec<_> = (code.proto.capture_count > 0).then_some(function).into_iter().collect();
        for (&param, &types) in params.iter().zip(&link.params) {
            args.push(self.operand(param, types)?);
        }
        let takes =
            args[..args.len() - params.len()].iter().map(|_| Tag::Function.into()).chain(link.params.iter().copied());
        let callee = self.declare_callee(takes.map(Operand::Within).collect());
        self.needs.keep(code);
        link.watchers.add(self.request.unit);
        let links = &mut self.needs.links;
        let index = links.iter().position(|(known, _)| Rc::ptr_eq(known, &link)).unwrap_or_else(|| {
            links.push((link, code));
            links.len() - 1
        });
        Ok((Opcode::CallCompiled { callee, link: index as u32 }, args))
    }
}

fn returns_nothing(code: Gc<Code>) -> bool {
    let proto = &code.proto;
    proto.ops.iter().all(|op| match *op {
        Op::Return { src } => proto.preloaded_in(src).is_some_and(|id| proto.constants[id.0 as usize] == Literal::None),
        _ => true,
    })
}
