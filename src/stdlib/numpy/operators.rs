//! The operators of arrays and of scalars, each of which is a ufunc.

use hotloop_array::{Array, Call, DType, Number, Operand, Order, Scalar, Ufunc};

use super::context::raise_own;
use super::{Input, OrRaise, nested, number_value, stopped, to_array, unwrap_scalar};
use crate::model::slots::comparisons;
use crate::model::{self, Special};
use crate::runtime::{Args, Native, Outcome, Tag, Value, Vm, operators, throw};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind};

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Plain,
    Reflected,
    InPlace,
}

/// An operator, as Python knows it and as NumPy does.
#[derive(Clone, Copy)]
enum Operator {
    Binary(BinaryKind, Ufunc),
    Compare(CompareKind, Ufunc),
    DivMod,
}

macro_rules! operators {
    ($($kind:ident $ufunc:ident $name:literal)*) => {
        /// Those that scalars have too.
        pub const METHODS: &[Native] = &[
            $(operators!(@ "__" $name $kind $ufunc Plain), operators!(@ "__r" $name $kind $ufunc Reflected),)*
            Native::method("__divmod__", 1, 1, |vm, args| binary(vm, Operator::DivMod, Form::Plain, args)),
            Native::method("__rdivmod__", 1, 1, |vm, args| binary(vm, Operator::DivMod, Form::Reflected, args)),
            Native::method("__neg__", 0, 0, |vm, args| unary(vm, Ufunc::Negative, args[0])),
            Native::method("__pos__", 0, 0, |vm, args| unary(vm, Ufunc::Positive, args[0])),
            Native::method("__abs__", 0, 0, |vm, args| unary(vm, Ufunc::Absolute, args[0])),
            Native::method("__invert__", 0, 0, |vm, args| unary(vm, Ufunc::Invert, args[0])),
        ];

        pub const ARRAY_METHODS: &[Native] = &[
            $(operators!(@ "__i" $name $kind $ufunc InPlace),)*
            Native::method("__matmul__", 1, 1, |vm, args| product(vm, Form::Plain, args)),
            Native::method("__rmatmul__", 1, 1, |vm, args| product(vm, Form::Reflected, args)),
            Native::method("__imatmul__", 1, 1, |vm, args| product(vm, Form::InPlace, args)),
        ];
    };
    (@ $prefix:literal $name:literal $kind:ident $ufunc:ident $form:ident) => {
        // The second argument is the modulus of `pow`.
        Native::method(concat!($prefix, $name, "__"), 1, 1 + matches!(Ufunc::$ufunc, Ufunc::Power) as usize, |vm, args| {
            binary(vm, Operator::Binary(BinaryKind::$kind, Ufunc::$ufunc), Form::$form, args)
        })
    };
}

operators! {
    Add Add "add"  Sub Subtract "sub"  Mul Multiply "mul"  Div Divide "truediv"  FloorDiv FloorDivide "floordiv"
    FloorMod Remainder "mod"  Pow Power "pow"  Shl LeftShift "lshift"  Shr RightShift "rshift"
    And BitwiseAnd "and"  Or BitwiseOr "or"  Xor BitwiseXor "xor"
}

pub const COMPARISONS: &[Native] = comparisons!(compare);

impl Operator {
    fn ufunc(self) -> Ufunc {
        match self {
            Operator::Binary(_, ufunc) | Operator::Compare(_, ufunc) => ufunc,
            Operator::DivMod => Ufunc::Divmod,
        }
    }

    /// What it does to Python's own objects.
    fn on_objects(self, vm: &mut Vm, [lhs, rhs]: [Value; 2]) -> Outcome<Value> {
        match self {
            Operator::Binary(kind, _) => operators::binary(vm, BinaryOp::standard(kind), lhs, rhs),
            Operator::Compare(kind, _) => model::compare(vm, kind, lhs, rhs),
            Operator::DivMod => {
                let result = model::dispatch_binary(vm, [Special::DivMod, Special::RDivMod], lhs, rhs)?;
                Ok(result.unwrap_or(Value::NOT_IMPLEMENTED))
            }
        }
    }
}

impl Form {
    /// The left and the right operand.
    fn arrange<T>(self, own: T, other: T) -> [T; 2] {
        if self == Form::Reflected { [other, own] } else { [own, other] }
    }
}

fn own_input(vm: &mut Vm, value: Value) -> Outcome<Input> {
    Input::of(value)
        .filter(|_| value.tag().has_dtype())
        .ok_or_else(|| model::wrong_receiver(vm, "numpy.ndarray", value))
}

fn unary(vm: &mut Vm, ufunc: Ufunc, value: Value) -> Outcome<Value> {
    let input = own_input(vm, value)?;
    apply(vm, ufunc, &[input.operand()])
}

fn compare(vm: &mut Vm, args: Args, kind: CompareKind) -> Outcome<Value> {
    let ufunc = match kind {
        CompareKind::Lt => Ufunc::Less,
        CompareKind::Le => Ufunc::LessEqual,
        CompareKind::Gt => Ufunc::Greater,
        CompareKind::Ge => Ufunc::GreaterEqual,
        CompareKind::Ne => Ufunc::NotEqual,
        _ => Ufunc::Equal,
    };
    binary(vm, Operator::Compare(kind, ufunc), Form::Plain, args)
}

fn binary(vm: &mut Vm, operator: Operator, form: Form, args: Args) -> Outcome<Value> {
    let (receiver, mut other, ufunc) = (args[0], args[1], operator.ufunc());
    let own = own_input(vm, receiver)?;
    if args.get(2).is_some_and(|modulus| !modulus.is_none()) {
        return Ok(Value::NOT_IMPLEMENTED);
    }
    // `complex` takes a `float64` for the float that it is, and so is never asked to give way.
    if (form, receiver.tag(), other.tag()) == (Form::Reflected, Tag::Float64, Tag::Complex) {
        return operator.on_objects(vm, [other, f64::from_bits(receiver.bits()).into()]);
    }
    let other = match Input::of(other) {
        Some(input) => input,
        None => {
            let is_sequence = matches!(other.tag(), Tag::List | Tag::Tuple | Tag::Str | Tag::Array);
            let repeats = is_sequence && ufunc == Ufunc::Multiply && receiver.tag() != Tag::NdArray;
            if repeats || defers_to(vm, receiver, other, form)? {
                return Ok(Value::NOT_IMPLEMENTED);
            }
            other = nested::normalize(vm, other)?.unwrap_or(other);
            if !matches!(other.tag(), Tag::List | Tag::Tuple | Tag::NdArray) {
                return with_object(vm, operator, form, receiver, other);
            }
            Input::Array(nested::build_normalized(vm, other, None)?)
        }
    };
    let both = form.arrange(own.operand(), other.operand());
    let (ufunc, operands) = power_short_cut(ufunc, both).map_or((ufunc, &both[..]), |unary| (unary, &both[..1]));
    match &own {
        Input::Array(out) if form == Form::InPlace => {
            let call = Call { out: [Some(out), None], ..Call::default() };
            ufunc.call(vm, operands, &call).or_raise(vm).map(|_| receiver)
        }
        _ => apply(vm, ufunc, operands),
    }
}

/// The ufunc that an array's `**` is for this exponent.
fn power_short_cut(ufunc: Ufunc, operands: [Operand; 2]) -> Option<Ufunc> {
    let (Ufunc::Power, [Operand::Array(base), Operand::Number(exponent)]) = (ufunc, operands) else { return None };
    match exponent {
        Number::Int(2) => Some(Ufunc::Square),
        Number::Int(-1) if base.dtype().is_inexact() => Some(Ufunc::Reciprocal),
        Number::Float(0.5) if base.dtype().is_inexact() => Some(Ufunc::Sqrt),
        _ => None,
    }
}

fn apply(vm: &mut Vm, ufunc: Ufunc, operands: &[Operand]) -> Outcome<Value> {
    if operands.iter().any(|operand| matches!(operand, Operand::Array(_))) {
        let mut outputs = ufunc.call(vm, operands, &Call::default()).or_raise(vm)?.into_iter();
        let first = unwrap_scalar(vm, outputs.next().expect("a ufunc has an output"))?;
        let Some(second) = outputs.next() else { return Ok(first) };
        return unwrap_scalar(vm, second).map(|second| vm.new_tuple(&[first, second]).into());
    }
    let results = match has_own_arithmetic(operands) {
        true => ufunc.scalar_operator(vm, operands),
        false => ufunc.call_scalars(vm, operands),
    };
    Ok(match results.or_raise(vm)?[..] {
        [first, second] => {
            let pair = [vm.scalar_value(first), vm.scalar_value(second)];
            vm.new_tuple(&pair).into()
        }
        ref only => vm.scalar_value(only[0]),
    })
}

/// Whether one of the scalars has the type of the result. Otherwise NumPy calls the ufunc, which shows in warnings.
fn has_own_arithmetic(operands: &[Operand]) -> bool {
    let common = hotloop_array::result_type(operands.iter().map(Operand::type_of));
    let is_own = |operand: &Operand| matches!(operand, Operand::Scalar(item) if Some(item.dtype()) == common);
    let starts_with_bool = matches!(operands[0], Operand::Scalar(item) if item.dtype() == DType::Bool);
    operands.iter().any(is_own) && common != Some(DType::Bool) && !starts_with_bool
}

/// Whether an object has asked for its own reflected method to be used.
fn defers_to(vm: &mut Vm, receiver: Value, other: Value, form: Form) -> Outcome<bool> {
    if !matches!(other.tag(), Tag::Instance | Tag::Object) {
        return Ok(false);
    }
    match model::class_of(vm, other).lookup(vm.intern("__array_ufunc__")) {
        Some(hook) if !hook.is_none() => return Err(vm.unsupported("classes that define __array_ufunc__")),
        Some(_) if form == Form::InPlace => {
            let name = model::type_name(vm, other);
            throw!(vm, TypeError, "operand '{name}' does not support ufuncs (__array_ufunc__=None)")
        }
        Some(_) => return Ok(true),
        None => {}
    }
    let (name, own) = (vm.intern("__array_priority__"), if receiver.tag() == Tag::NdArray { 0.0 } else { -1e6 });
    let priority = model::try_get_attr(vm, other, name)?.and_then(Value::as_number);
    Ok(form != Form::Reflected && priority.is_some_and(|priority| priority > own))
}

/// NumPy gives each item, as a Python number, to the operator of an object that is no number.
fn with_object(vm: &mut Vm, operator: Operator, form: Form, receiver: Value, other: Value) -> Outcome<Value> {
    let (array, is_text) = (to_array(vm, receiver)?, matches!(other.tag(), Tag::Str | Tag::Array));
    let on_item = |vm: &mut Vm, item: Scalar| {
        let item = number_value(vm, item.to_number());
        operator.on_objects(vm, form.arrange(item, other))
    };
    match operator {
        Operator::Compare(kind @ (CompareKind::Eq | CompareKind::Ne), _) if is_text => {
            let answers = Array::zeros(vm, DType::Bool, array.shape(), Order::C).or_raise(vm)?;
            answers.fill(vm, Number::Bool(kind == CompareKind::Ne).into()).or_raise(vm)?;
            unwrap_scalar(vm, answers)
        }
        _ if is_text && receiver.tag() != Tag::NdArray && form == Form::Reflected => Ok(Value::NOT_IMPLEMENTED),
        _ if is_text => {
            let (name, dtype) = (operator.ufunc().name(), array.dtype());
            let message =
                format!("ufunc '{name}' did not contain a loop with signature matching types (dtype('{dtype}'), str)");
            Err(raise_own(vm, "UFuncTypeError", &message))
        }
        _ if let Some(item) = receiver.as_scalar() => on_item(vm, item),
        Operator::Compare(..) => {
            let answers = Array::zeros(vm, DType::Bool, array.shape(), Order::C).or_raise(vm)?;
            let (flat, items) = (answers.ravel(vm, Order::C).or_raise(vm)?, array.ravel(vm, Order::C).or_raise(vm)?);
            let compared = (0..array.size() as isize).try_for_each(|index| {
                let answer = on_item(vm, items.get(&[index])?).and_then(|answer| model::truth(vm, answer));
                flat.set(&[index], answer.and_then(|answer| vm.safepoint().map(|()| answer)).map_err(stopped)?.into())
            });
            compared.or_raise(vm).and_then(|()| unwrap_scalar(vm, answers))
        }
        _ => {
            // An object that refuses numbers is a mistake, rather than a need for arrays of objects.
            if let Ok(first) = array.get(&vec![0; array.rank()]) {
                let result = on_item(vm, first)?;
                if array.rank() == 0 {
                    return Ok(result);
                }
            }
            Err(nested::no_dtype_for(vm, other))
        }
    }
}

fn product(vm: &mut Vm, form: Form, args: Args) -> Outcome<Value> {
    if defers_to(vm, args[0], args[1], form)? {
        return Ok(Value::NOT_IMPLEMENTED);
    }
    let [a, b] = form.arrange(to_array(vm, args[0])?, to_array(vm, args[1])?);
    let result = hotloop_array::matmul(vm, &a, &b).or_raise(vm)?;
    if form != Form::InPlace {
        return unwrap_scalar(vm, result);
    } else if b.rank() < 2 {
        throw!(
            vm,
            ValueError,
            "inplace matrix multiplication requires the first operand to have at least one and the second at least two \
             dimensions."
        );
    } else if result.shape() != a.shape() {
        throw!(vm, ValueError, "matmul: Output operand 0 has a mismatch in its core dimension");
    }
    a.copyto(vm, &result, hotloop_array::Casting::SameKind, None).or_raise(vm).map(|()| args[0])
}
