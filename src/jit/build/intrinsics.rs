//! Built-in functions expanded inline. Each gives `None` for arguments that it leaves to the native itself.

use super::typed::TYPED_KEYS;
use super::{Builder, Flow};
use crate::jit::helpers::{self, Helper};
use crate::jit::ir::field::Field;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Cond, FloatOp, IntOp, Opcode, Val};
use crate::model;
use crate::runtime::heap::ObjectKind;
use crate::runtime::iteration::IterKind;
use crate::runtime::{Class, FloatFunction, Gc, Intrinsic, Storage, Tag, TypeSet, Value};
use crate::syntax::operators::{BinaryKind, BinaryOp, Width};

const SIZED: TypeSet = TypeSet::all_of(&[Tag::List, Tag::Array, Tag::Tuple, Tag::Str, Tag::Dict, Tag::Set]);
const KEYS: TypeSet = TypeSet::all_of(&[Tag::None, Tag::Bool, Tag::Int, Tag::Float, Tag::Str, Tag::BigInt, Tag::Tuple]);

impl Builder<'_> {
    /// The types that each argument probably has. Only the first two have feedback; the others are taken to be alike.
    pub(super) fn likely_args(&self, args: &[Val]) -> Vec<TypeSet> {
        let seen = self.seen_operands();
        args.iter().enumerate().map(|(index, &arg)| self.likely(arg, seen[index.min(1)])).collect()
    }

    pub(super) fn intrinsic(&mut self, intrinsic: Intrinsic, args: &[Val]) -> Flow<Option<Val>> {
        use Intrinsic::*;
        let likely = self.likely_args(args);
        let tag = likely.first().and_then(|types| types.single());
        let all = |wanted: TypeSet| likely.iter().all(|types| !types.is_empty() && types.is_within(wanted));
        let (all_ints, all_numbers) = (all(TypeSet::INT), all(TypeSet::NUMBER));
        // For expansions that leave out cases which some scripts meet all the time, such as big results.
        let has_never_failed = self.place().feedback().failures.get() == 0;
        Ok(Some(match (intrinsic, args) {
            (Len, &[collection]) if tag.is_some() && all(SIZED) => {
                let collection = self.operand(collection, likely[0])?;
                self.plain_len(collection)?
            }
            (Len, &[array]) if tag == Some(Tag::NdArray) => self.array_len(array)?,
            (Shape | Size | Rank | Transpose, &[array]) => return self.array_attribute(intrinsic, array),
            (Real | Imaginary, &[number]) if let Some(tag @ (Tag::Complex64 | Tag::Complex128)) = tag => {
                self.typed_part(number, tag, matches!(intrinsic, Real))?
            }
            (HybridLen, &[hybrid]) if tag == Some(Tag::Hybrid) => {
                let hybrid = self.operand(hybrid, Tag::Hybrid)?;
                let sequence = self.load(Field::SEQUENCE, hybrid);
                let len = self.plain_len(sequence)?;
                self.as_hybrid_key(len)?
            }
            (Operator(kind), &[a, b]) if all_numbers && has_never_failed => {
                let op = BinaryOp::standard(kind);
                if all_ints {
                    let ints = self.ints(args)?;
                    return self.int_binary(op, ints[0], ints[1]);
                }
                if !likely.contains(&TypeSet::FLOAT) {
                    return Ok(None);
                }
                let floats = self.floats(&[a, b], &likely, false)?;
                return self.float_binary(op, floats[0], floats[1]);
            }
            (Abs, &[number]) if tag.is_some() => return self.absolute(number, likely[0]),
            (Min { promotes } | Max { promotes }, [_, _, ..])
                if all_numbers && (!promotes || likely.iter().all(|types| types.single().is_some())) =>
            {
                self.extreme(matches!(intrinsic, Max { .. }), promotes, args, &likely)?
            }
            (Math(function) | IeeeMath(function), _) if all_numbers => {
                return self.math(function, args, &likely, matches!(intrinsic, Math(_)));
            }
            (Int { .. } | Floor | Ceil | Round, &[number]) if all_ints => self.operand(number, Tag::Int)?,
            (Int { .. } | Floor | Ceil | Round, &[number]) if all_numbers => {
                self.whole_number(intrinsic, number, likely[0])?
            }
            (Int { parses: true }, &[text]) if tag == Some(Tag::Str) && has_never_failed => {
                let text = self.operand(text, Tag::Str)?;
                self.try_helper(helpers::PARSE_DIGITS, &[text], Reason::Domain)?
            }
            (Int { .. }, &[flag]) if tag == Some(Tag::Bool) => {
                let flag = self.operand(flag, Tag::Bool)?;
                self.payload(flag)
            }
            (Bool, &[number]) if all(TypeSet::INT | TypeSet::BOOL) => {
                let number = self.operand(number, likely[0])?;
                let payload = self.payload(number);
                self.test_with(Cond::Ne, payload, 0)
            }
            (Float, [_]) if all_numbers => self.floats(args, &likely, false)?[0],
            (IsNan | IsInfinite | IsFinite, [_]) if all_numbers => {
                let float = self.floats(args, &likely, false)?[0];
                let size = self.float(FloatOp::Abs, &[float]);
                match intrinsic {
                    IsNan => self.test(Cond::Ne, float, float),
                    IsInfinite => self.test_with(Cond::Eq, size, f64::INFINITY),
                    _ => self.test_with(Cond::Lt, size, f64::INFINITY),
                }
            }
            (Complex, [_, _]) if all_numbers => {
                let parts = self.floats(args, &likely, false)?;
                self.complex(parts[0], parts[1])
            }
            (Real | Imaginary, &[number]) if tag == Some(Tag::Complex) => {
                let number = self.operand(number, Tag::Complex)?;
                self.load(if matches!(intrinsic, Real) { Field::REAL } else { Field::IMAGINARY }, number)
            }
            (Isqrt, [_]) if all_ints => self.int_helper(helpers::ISQRT, args)?,
            (Gcd, [_, _]) if all_ints => self.int_helper(helpers::GCD, args)?,
            (Pow, [_, _, _]) if all_ints => self.int_helper(helpers::MODULAR_POWER, args)?,
            (DivMod, [_, _]) if all_ints => {
                let ints = self.ints(args)?;
                let quotient = self.int_binary(BinaryOp::standard(BinaryKind::FloorDiv), ints[0], ints[1])?;
                let quotient = quotient.expect("integers can be divided");
                let multiple = self.int(IntOp::Mul, quotient, ints[1]);
                let remainder = self.int(IntOp::Sub, ints[0], multiple);
                self.tuple(&[quotient, remainder])
            }
            (Ord, &[character]) if tag == Some(Tag::Str) => self.ordinal(character)?,
            (Chr, &[code]) if all_ints => {
                let code = self.operand(code, Tag::Int)?;
                self.require_that(code, Cond::Below, 128, Reason::Domain)?;
                self.character(code)
            }
            (Range, [_, ..]) if all_ints && args.len() <= 3 => self.range(args)?,
            (Enumerate, [_] | [_, _]) => return self.iterator(IterKind::Enumerate, &args[..1], args.get(1).copied()),
            (Zip, [_, _, ..]) => return self.iterator(IterKind::Zip, args, None),
            (Reversed, &[sequence]) => return self.reversed(sequence, likely[0]),
            (ListAppend, &[list, item]) => {
                self.push(list, item)?;
                self.constant(Value::NONE)
            }
            (ListPop, &[list]) => return self.pop(list),
            (DictGet, &[dict, key, ref default @ ..])
                if likely[1].is_within(KEYS | TYPED_KEYS) && default.len() < 2 =>
            {
                let dict = self.operand(dict, Tag::Dict)?;
                let found = self.try_helper(helpers::DICT_GET, &[dict, key], Reason::Key)?;
                let default = default.first().copied().unwrap_or_else(|| self.constant(Value::NONE));
                let is_missing = self.pure(Opcode::HasType(Tag::Unset.into()), &[found]);
                let value = self.pure(Opcode::Select, &[is_missing, default, found]);
                self.expect_type(value, self.place().site().results.get())?
            }
            (SetAdd, &[set, key]) if likely[1].is_within(KEYS | TYPED_KEYS) => {
                let set = self.operand(set, Tag::Set)?;
                self.try_helper(helpers::SET_ADD, &[set, key], Reason::Key)?
            }
            (IsInstance, &[value, classes]) => return self.is_instance(value, likely[0], classes),
            (Type, &[value]) => self.type_of(value, likely[0])?,
            (Draw(draw), []) => self.helper(Helper::draw(draw), &[]),
            (HasLabel(label), &[value]) if tag.is_some() && all(Value::LABELLED) => {
                let value = self.operand(value, likely[0])?;
                let actual = self.load(Field::LABEL, value);
                self.test_with(Cond::Eq, actual, i64::from(label))
            }
            (SetLabel(label), &[value]) => self.set_label(value, likely[0], label)?,
            _ => return Ok(None),
        }))
    }

    fn ints(&mut self, args: &[Val]) -> Flow<Vec<Val>> {
        args.iter().map(|&arg| self.operand(arg, Tag::Int)).collect()
    }

    fn floats(&mut self, args: &[Val], likely: &[TypeSet], exact: bool) -> Flow<Vec<Val>> {
        args.iter()
            .zip(likely)
            .map(|(&arg, &types)| self.operand(arg, types).and_then(|number| self.float_of(number, exact)))
            .collect()
    }

    fn int_helper(&mut self, helper: Helper, args: &[Val]) -> Flow<Val> {
        let ints = self.ints(args)?;
        self.try_helper(helper, &ints, Reason::Domain)
    }

    fn absolute(&mut self, number: Val, likely: TypeSet) -> Flow<Option<Val>> {
        let number = self.operand(number, likely)?;
        Ok(match self.graph.tag(number) {
            Some(Tag::Float) => Some(self.float(FloatOp::Abs, &[number])),
            Some(Tag::Int) => {
                let zero = self.constant(0);
                let negated = self.checked(IntOp::Sub, zero, number)?;
                Some(self.int(IntOp::Max, number, negated))
            }
            Some(Tag::Complex) => {
                let parts = [self.load(Field::REAL, number), self.load(Field::IMAGINARY, number)];
                let size = self.helper(helpers::HYPOT, &parts);
                self.require_finite(size)?;
                Some(size)
            }
            _ => None,
        })
    }

    fn extreme(&mut self, is_max: bool, promotes: bool, args: &[Val], likely: &[TypeSet]) -> Flow<Val> {
        if likely.iter().all(|&types| types == TypeSet::INT) {
            let (ints, op) = (self.ints(args)?, if is_max { IntOp::Max } else { IntOp::Min });
            return Ok(ints[1..].iter().fold(ints[0], |best, &other| self.int(op, best, other)));
        }
        let numbers: Vec<_> =
            args.iter().zip(likely).map(|(&arg, &types)| self.operand(arg, types)).collect::<Flow<_>>()?;
        let sizes = self.floats(&numbers, likely, true)?;
        let mut best = (numbers[0], sizes[0]);
        for (&number, &size) in numbers.iter().zip(&sizes).skip(1) {
            let wins = self.test(if is_max { Cond::Gt } else { Cond::Lt }, size, best.1);
            best =
                (self.pure(Opcode::Select, &[wins, number, best.0]), self.pure(Opcode::Select, &[wins, size, best.1]));
        }
        Ok(if promotes { best.1 } else { best.0 })
    }

    fn math(
        &mut self,
        function: FloatFunction,
        args: &[Val],
        likely: &[TypeSet],
        is_partial: bool,
    ) -> Flow<Option<Val>> {
        if args.len() != function.arity() {
            return Ok(None);
        }
        let floats = self.floats(args, likely, false)?;
        let Some(op) = FloatOp::of_function(function) else {
            let result = self.helper(Helper::math(function), &floats);
            if is_partial {
                floats.iter().chain([&result]).try_for_each(|&float| self.require_finite(float))?;
            }
            return Ok(Some(result));
        };
        // Testing the argument rather than the root keeps the test off the slow instruction's path.
        if is_partial && op == FloatOp::Sqrt {
            self.require_that(floats[0], Cond::Ge, 0.0, Reason::Domain)?;
        } else if is_partial && op != FloatOp::Abs {
            self.require_finite(floats[0])?;
        }
        Ok(Some(self.float(op, &floats)))
    }

    fn whole_number(&mut self, rounding: Intrinsic, number: Val, likely: TypeSet) -> Flow<Val> {
        let float = self.floats(&[number], &[likely], true)?[0];
        let size = self.float(FloatOp::Abs, &[float]);
        self.require_that(size, Cond::Lt, (1u64 << 62) as f64, Reason::Overflow)?;
        let rounded = match rounding {
            Intrinsic::Floor => self.float(FloatOp::Floor, &[float]),
            Intrinsic::Ceil => self.float(FloatOp::Ceil, &[float]),
            Intrinsic::Round => self.float(FloatOp::Nearest, &[float]),
            _ => float,
        };
        Ok(self.pure(Opcode::FloatToInt(Width::I64), &[rounded]))
    }

    fn ordinal(&mut self, character: Val) -> Flow<Val> {
        let string = self.operand(character, Tag::Str)?;
        if let Some(code) = self.character_code(string) {
            return Ok(code);
        }
        let (size, bytes) = (self.load(Field::STR_BYTES, string), self.load(Field::STR_DATA, string));
        self.require_that(size, Cond::Eq, 1, Reason::Domain)?;
        Ok(self.load(Field::BYTE, bytes))
    }

    fn range(&mut self, args: &[Val]) -> Flow<Val> {
        let (zero, one) = (self.constant(0), self.constant(1));
        let parts = match self.ints(args)?[..] {
            [stop] => [zero, stop, one],
            [start, stop] => [start, stop, one],
            [start, stop, step, ..] => [start, stop, step],
            [] => unreachable!("a range has an argument"),
        };
        self.require_that(parts[2], Cond::Ne, 0, Reason::Domain)?;
        Ok(self.record(ObjectKind::Range, Tag::Range, &parts))
    }

    fn pop(&mut self, list: Val) -> Flow<Option<Val>> {
        let storages: Vec<_> =
            self.place().site().seen.get().storages().filter(|&storage| storage != Storage::Empty).collect();
        let [storage] = storages[..] else { return Ok(None) };
        let list = self.operand(list, Tag::List)?;
        let (len, buffer) = self.list_parts(list, storage)?;
        self.require_that(len, Cond::Gt, 0, Reason::Bounds)?;
        let last = self.int_with(IntOp::Sub, len, 1);
        let item = self.load_at(Field::item(storage), buffer, last);
        let item = self.expect_type(item, self.place().site().results.get())?;
        self.store(Field::len(storage), list, last);
        Ok(Some(item))
    }

    /// The class of a value, if it has always been the same one.
    fn require_one_class(&mut self, value: Val, likely: TypeSet) -> Flow<Option<Gc<Class>>> {
        let sample = [Value::NONE, Value::TRUE, Value::int(0), Value::float(0.0)]
            .into_iter()
            .find(|sample| likely == sample.tag().into());
        match (sample, &self.argument_shapes()[..]) {
            (Some(sample), _) => self.operand(value, likely).map(|_| Some(model::class_of(self.vm, sample))),
            (_, &[shape]) if likely == Tag::Instance.into() => {
                self.require_shape(value, shape).map(|_| Some(shape.class))
            }
            _ => Ok(None),
        }
    }

    fn type_of(&mut self, value: Val, likely: TypeSet) -> Flow<Val> {
        if let Some(class) = self.require_one_class(value, likely)? {
            return Ok(self.constant(class));
        }
        if likely != Tag::Instance.into() {
            return Ok(self.helper(helpers::CLASS_OF, &[value]));
        }
        let instance = self.operand(value, likely)?;
        let shape = self.load(Field::SHAPE, instance);
        Ok(self.load(Field::SHAPE_CLASS.typed(Tag::Class.into()), shape))
    }

    fn is_instance(&mut self, value: Val, likely: TypeSet, wanted: Val) -> Flow<Option<Val>> {
        let options = match (self.graph[wanted].op, self.graph.tag(wanted)) {
            (Opcode::Alloc(_), Some(Tag::Tuple)) => self.graph[wanted].args.to_vec(),
            _ => vec![wanted],
        };
        let classes = options.iter().map(|&option| self.graph.as_constant(option)?.as_class());
        let Some(classes) = classes.collect::<Option<Vec<_>>>() else { return Ok(None) };
        let has_metaclass = |class: &Gc<Class>| class.metaclass.get().is_some();
        if classes.iter().any(has_metaclass) {
            self.assume_class_layout();
        }
        if let Some(class) = self.require_one_class(value, likely)? {
            // The classes after the first that matches are never asked.
            let mut answers = classes.iter().map(|&wanted| model::known_instance_check(self.vm, class, wanted));
            let answer = answers.find(|&answer| answer != Some(false)).unwrap_or(Some(false));
            return Ok(answer.map(|answer| self.constant(answer)));
        }
        if classes.iter().any(has_metaclass) {
            let (&[class], 0..2) = (&options[..], self.place().feedback().failures.get()) else { return Ok(None) };
            return self.try_helper(helpers::KNOWN_INSTANCE_CHECK, &[value, class], Reason::Shape).map(Some);
        }
        let none = self.constant(0);
        let any = options.into_iter().fold(none, |any, class| {
            let matches = self.helper(helpers::IS_INSTANCE, &[value, class]);
            let matches = self.payload(matches);
            self.int(IntOp::Or, any, matches)
        });
        Ok(Some(self.test_with(Cond::Ne, any, 0)))
    }

    fn set_label(&mut self, value: Val, likely: TypeSet, label: u8) -> Flow<Val> {
        if !likely.overlaps(Value::LABELLED) {
            return self.operand(value, TypeSet::ANY - Value::LABELLED);
        }
        let label = self.constant(i64::from(label));
        if likely.single().is_some() {
            let object = self.operand(value, likely)?;
            self.store(Field::LABEL, object, label);
            return Ok(object);
        }
        self.helper(helpers::SET_LABEL, &[value, label]);
        Ok(value)
    }
}
