//! Copying and casting whole arrays, into new ones or into those that exist.

use hotloop_array::{Array, Casting, Operand, Order};

use super::keywords::{expect_own_arrays, to_mask};
use super::ndarray::receiver;
use super::{Input, OrRaise, bind, construct, function, method, nested, stopped, to_array, to_casting, to_dtype};
use super::{to_flag, to_input, to_order, view_of, wrap};
use crate::model;
use crate::runtime::{self, Args, Native, Outcome, Value, Vm, throw};

pub static FUNCTIONS: &[Native] = &[
    function("copy", |vm, args| {
        let ([a], [order, _]) = bind(vm, "copy", args, ["a"], ["order", "subok"])?;
        construct::convert(vm, a, None, order, Some(Value::TRUE))
    }),
    function("astype", |vm, args| {
        let ([x, dtype], [copy, device]) = bind(vm, "astype", args, ["x", "dtype"], ["copy", "device"])?;
        expect_own_arrays(vm, "astype", device, None)?;
        if !x.tag().has_dtype() {
            let class = model::class_of(vm, x).into();
            throw!(
                vm,
                TypeError,
                "Input should be a NumPy array or scalar. It is a {} instead.",
                model::repr(vm, class)?
            );
        }
        let result = cast(vm, x, dtype, [None, None, copy])?;
        if x.as_scalar().is_some() {
            to_array(vm, result).and_then(|it| super::unwrap_scalar(vm, it))
        } else {
            Ok(result)
        }
    }),
    function("ascontiguousarray", |vm, args| contiguous(vm, "ascontiguousarray", "C", args)),
    function("asfortranarray", |vm, args| contiguous(vm, "asfortranarray", "F", args)),
    function("copyto", copy_to),
];

pub const METHODS: &[Native] = &[
    method("copy", |vm, args| in_order(vm, "copy", args, Array::copy).map(|copy| wrap(vm, copy))),
    method("flatten", |vm, args| in_order(vm, "flatten", args, Array::flatten).map(|flat| wrap(vm, flat))),
    method("astype", |vm, args| {
        let ([a, dtype], [order, casting, _, copy]) =
            bind(vm, "astype", args, ["self", "dtype"], ["order", "casting", "subok", "copy"])?;
        cast(vm, a, dtype, [order, casting, copy])
    }),
    Native::method("fill", 1, 1, |vm, args| {
        let array = receiver(vm, args)?.array();
        let item = nested::to_item(vm, args[1], array.dtype())?;
        array.fill(vm, item.into()).or_raise(vm).map(|()| Value::NONE)
    }),
    method("tobytes", to_bytes),
    method("byteswap", |vm, args| {
        let ([a], [in_place]) = bind(vm, "byteswap", args, ["self"], ["inplace"])?;
        let array = to_array(vm, a)?;
        let swapped = array.byte_swapped(vm).or_raise(vm)?;
        if !to_flag(vm, in_place, false)? {
            return Ok(wrap(vm, swapped));
        }
        array.copyto(vm, &swapped, Casting::No, None).or_raise(vm).map(|()| a)
    }),
];

type Copier = fn(&Array, &mut dyn hotloop_array::Context, Order) -> hotloop_array::Result<Array>;

#[inline]
fn in_order(vm: &mut Vm, name: &str, args: Args, copier: Copier) -> Outcome<Array> {
    let ([_], [order]) = bind(vm, name, args, ["self"], ["order"])?;
    let (array, order) = (receiver(vm, args)?.array(), to_order(vm, order, Order::C)?);
    copier(&array, vm, order).or_raise(vm)
}

fn cast(vm: &mut Vm, a: Value, dtype: Value, [order, casting, copy]: [Option<Value>; 3]) -> Outcome<Value> {
    let (array, dtype, order) = (to_array(vm, a)?, to_dtype(vm, dtype)?, to_order(vm, order, Order::K)?);
    let casting = to_casting(vm, casting, Casting::Unsafe)?;
    let is_in_order = || match order {
        Order::C => array.is_c_contiguous(),
        Order::F => array.is_f_contiguous(),
        Order::A => array.is_c_contiguous() || array.is_f_contiguous(),
        Order::K => true,
    };
    if !to_flag(vm, copy, true)? && dtype == array.dtype() && is_in_order() {
        return Ok(a);
    }
    array.astype(vm, dtype, order, casting).or_raise(vm).map(|cast| wrap(vm, cast))
}

/// The result has at least one axis.
fn contiguous(vm: &mut Vm, name: &str, order: &str, args: Args) -> Outcome<Value> {
    let ([a], [dtype, like]) = bind(vm, name, args, ["a"], ["dtype", "like"])?;
    expect_own_arrays(vm, name, None, like)?;
    let order = vm.str_value(order);
    let result = construct::convert(vm, a, dtype, Some(order), None)?;
    match to_array(vm, result)? {
        single if single.rank() == 0 => single.expand_dims(&[0]).or_raise(vm).map(|view| view_of(vm, result, view)),
        _ => Ok(result),
    }
}

/// An operand as an array. A Python number takes the dtype beside which it stands, if that is of its kind or above.
pub(super) fn beside(vm: &mut Vm, input: Input, dtype: hotloop_array::DType) -> Outcome<Array> {
    let item = match input {
        Input::Array(array) => return Ok(array),
        Input::Scalar(item) => item,
        Input::Number(number) if number.type_of().beside(dtype) == dtype => {
            Operand::Number(number).to_item(vm, dtype).or_raise(vm)?
        }
        Input::Number(number) => number.to_strong().or_raise(vm)?,
    };
    Array::from_scalar(vm, item).or_raise(vm)
}

fn copy_to(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([target, source], [casting, mask]) = bind(vm, "copyto", args, ["dst", "src"], ["casting", "where"])?;
    let Some(target) = target.as_ndarray().map(|array| array.array()) else {
        throw!(vm, TypeError, "copyto() argument 1 must be a numpy.ndarray, not {}", model::type_name(vm, target))
    };
    let source = to_input(vm, source).and_then(|source| beside(vm, source, target.dtype()))?;
    let (casting, mask) = (to_casting(vm, casting, Casting::SameKind)?, to_mask(vm, mask)?);
    target.copyto(vm, &source, casting, mask.as_ref()).or_raise(vm).map(|()| Value::NONE)
}

fn to_bytes(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([_], [order]) = bind(vm, "tobytes", args, ["self"], ["order"])?;
    let (array, order) = (receiver(vm, args)?.array(), to_order(vm, order, Order::C)?);
    let is_fortran = order == Order::F || order == Order::A && array.is_f_contiguous();
    let array = if is_fortran { array.transpose(None).or_raise(vm)? } else { array };
    let bytes = vm.empty_array(runtime::Array::BYTES);
    bytes.items().make_room(vm, array.nbytes(), runtime::Array::storage_for(runtime::Array::BYTES))?;
    let mut sink = |piece: &[u8]| vm.check_interrupt().and_then(|()| bytes.extend_bytes(vm, piece)).map_err(stopped);
    array.write_bytes(&mut hotloop_array::Unlimited, &mut sink).or_raise(vm).map(|()| bytes.into())
}
