//! The type `ndarray`: its attributes, and what Python's built-ins ask of it.

use hotloop_array::{Array, Order, PerAxis, Ufunc};

use super::{OrRaise, bind, construct, dtype_value, function, method, number_value, shape_value, to_input};
use super::{flat, indexing, to_dtype, to_ints, to_list, view_of, wrap};
use crate::model::{self, OBJECT};
use crate::runtime::iteration::{Cursor, IterKind};
use crate::runtime::{Args, BuiltinType, Gc, Intrinsic, Native, NdArray, Outcome, Tag, Value, Vm, throw};
use crate::stdlib::types::{complex, float, int};
use crate::syntax::operators::CompareKind;

pub static NDARRAY: BuiltinType = BuiltinType {
    name: "numpy.ndarray",
    base: Some(&OBJECT),
    constructor: Some(&function("ndarray", construct::ndarray)),
    methods: super::METHODS,
};

pub const ATTRIBUTES: &[Native] = &[
    Native::getter("shape", |vm, args| {
        let shape = PerAxis::from_slice(receiver(vm, args)?.borrow(vm).shape());
        Ok(shape_value(vm, &shape))
    })
    .intrinsic(Intrinsic::Shape),
    Native::getter("strides", |vm, args| {
        let array = receiver(vm, args)?.array();
        Ok(vm.tuple_from(array.rank(), |axis| Value::int(array.strides()[axis] as i64)).into())
    }),
    Native::getter("ndim", |vm, args| count(vm, args, Array::rank)).intrinsic(Intrinsic::Rank),
    Native::getter("size", |vm, args| count(vm, args, Array::size)).intrinsic(Intrinsic::Size),
    Native::getter("nbytes", |vm, args| count(vm, args, Array::nbytes)),
    Native::getter("itemsize", |vm, args| count(vm, args, |array| array.dtype().size())),
    Native::getter("dtype", |vm, args| {
        let dtype = receiver(vm, args)?.borrow(vm).dtype();
        Ok(dtype_value(vm, dtype))
    }),
    Native::getter("base", |vm, args| Ok(receiver(vm, args)?.base())),
    Native::getter("flat", |vm, args| receiver(vm, args).map(|array| flat::new(vm, array))),
    Native::method("__setattr__", 2, 2, |vm, args| set_attribute(vm, args).map(|()| Value::NONE)),
    super::lacking::GET_ATTRIBUTE,
    Native::getter("device", |vm, _| Ok(vm.str_value("cpu"))),
    Native::getter("T", |vm, args| view(vm, args, |_, array| array.transpose(None))).intrinsic(Intrinsic::Transpose),
    Native::getter("mT", |vm, args| {
        if receiver(vm, args)?.borrow(vm).rank() < 2 {
            throw!(vm, ValueError, "matrix transpose with ndim < 2 is undefined");
        }
        view(vm, args, |_, array| array.swap_axes(-1, -2))
    }),
    Native::getter("real", |vm, args| match receiver(vm, args)?.borrow(vm).dtype().is_complex() {
        true => view(vm, args, |_, array| array.real()),
        false => Ok(args[0]),
    }),
    Native::getter("imag", |vm, args| view(vm, args, |vm, array| array.imag(vm))),
];

pub const PROTOCOLS: &[Native] = &[
    Native::method("item", 0, Native::ANY_NUMBER, item),
    Native::method("tolist", 0, 0, |vm, args| {
        let array = receiver(vm, args)?.array();
        to_list(vm, &array)
    }),
    Native::method("__len__", 0, 0, |vm, args| match receiver(vm, args)?.first_len() {
        Some(len) => Ok(Value::int(len as i64)),
        None => throw!(vm, TypeError, "len() of unsized object"),
    }),
    Native::method("__iter__", 0, 0, |vm, args| {
        if receiver(vm, args)?.first_len().is_none() {
            throw!(vm, TypeError, "iteration over a 0-d array");
        }
        Cursor::over(vm, args[0]).map(|cursor| vm.new_iter(IterKind::Plain, Value::NONE, &[cursor]))
    }),
    Native::method("__reversed__", 0, 0, |vm, args| {
        let backwards = Cursor::backwards(args[0], model::len(vm, args[0])?);
        receiver(vm, args).map(|_| vm.new_iter(IterKind::Plain, Value::NONE, &[backwards]))
    }),
    Native::method("__contains__", 1, 1, contains),
    Native::method("__bool__", 0, 0, truth),
    Native::method("__int__", 0, 0, |vm, args| to_python(vm, args, &int::INT)),
    Native::method("__float__", 0, 0, |vm, args| to_python(vm, args, &float::FLOAT)),
    Native::method("__complex__", 0, 0, |vm, args| to_python(vm, args, &complex::COMPLEX)),
    Native::method("__index__", 0, 0, |vm, args| match receiver(vm, args)?.borrow(vm) {
        array if array.rank() == 0 && array.dtype().is_integer() => item(vm, args),
        _ => throw!(vm, TypeError, "only integer scalar arrays can be converted to a scalar index"),
    }),
    Native::method("__format__", 1, 1, format),
    Native::method("__copy__", 0, 0, copy),
    Native::method("__deepcopy__", 1, 1, copy),
    method("__array__", |vm, args| {
        let ([array], [dtype, copy]) = bind(vm, "__array__", args, ["self"], ["dtype", "copy"])?;
        construct::convert(vm, array, dtype, None, copy)
    }),
    Native::class_method("__class_getitem__", 1, 1, model::hints::parameterize),
];

#[inline]
pub(super) fn receiver(vm: &mut Vm, args: Args) -> Outcome<Gc<NdArray>> {
    args[0].as_ndarray().ok_or_else(|| model::wrong_receiver(vm, NDARRAY.name, args[0]))
}

#[inline]
fn count(vm: &mut Vm, args: Args, measure: fn(&Array) -> usize) -> Outcome<Value> {
    Ok(Value::int(measure(receiver(vm, args)?.borrow(vm)) as i64))
}

fn view(vm: &mut Vm, args: Args, make: fn(&mut Vm, &Array) -> hotloop_array::Result<Array>) -> Outcome<Value> {
    let array = receiver(vm, args)?.array();
    make(vm, &array).or_raise(vm).map(|view| view_of(vm, args[0], view))
}

fn set_attribute(vm: &mut Vm, args: Args) -> Outcome<()> {
    let (object, name, value) = (receiver(vm, args)?, model::name_argument(vm, args[1])?, args[2]);
    let array = object.array();
    let changed = match name.as_str() {
        "shape" => {
            let shape = to_ints(vm, value)?;
            let reshaped = array.reshape(vm, &shape, Order::C).or_raise(vm)?;
            if reshaped.owner() != array.owner() {
                throw!(
                    vm,
                    AttributeError,
                    "Incompatible shape for in-place modification. Use `.reshape()` to make a copy with the desired shape."
                );
            }
            reshaped
        }
        "dtype" => to_dtype(vm, value).and_then(|dtype| array.view_as(dtype).or_raise(vm))?,
        "strides" => return Err(vm.unsupported("assignment to numpy.ndarray.strides")),
        "flat" => return flat::set(vm, &array, Value::ELLIPSIS, value),
        "imag" if !array.dtype().is_complex() => throw!(vm, TypeError, "array does not have imaginary part to set"),
        part @ ("real" | "imag") => {
            let part = if part == "real" { array.real() } else { array.imag(vm) }.or_raise(vm)?;
            return indexing::set(vm, &part, Value::ELLIPSIS, value);
        }
        _ if vm.builtin_class(&NDARRAY).lookup(name).is_none() => return Err(model::no_attribute(vm, args[0], name)),
        _ => throw!(vm, AttributeError, "attribute '{name}' of 'numpy.ndarray' objects is not writable"),
    };
    object.replace(vm, changed);
    Ok(())
}

fn copy(vm: &mut Vm, args: Args) -> Outcome<Value> {
    receiver(vm, args)?.array().copy(vm, Order::K).or_raise(vm).map(|copy| wrap(vm, copy))
}

/// The index of the item at a position in C order, which counts from the end if it is negative.
pub(super) fn unravel(shape: &[usize], position: isize) -> Option<PerAxis<isize>> {
    let size: usize = shape.iter().product();
    let mut rest = Some(if position < 0 { size.wrapping_add_signed(position) } else { position as usize })
        .filter(|&at| at < size)?;
    let mut index = PerAxis::from_elem(0, shape.len());
    for (place, &len) in index.iter_mut().zip(shape).rev() {
        (*place, rest) = ((rest % len) as isize, rest / len);
    }
    Some(index)
}

fn item(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let array = receiver(vm, args)?.array();
    let given = match args[1..] {
        [only] if only.tag() == Tag::Tuple => only,
        ref several => vm.new_tuple(several).into(),
    };
    let (given, size) = (to_ints(vm, given)?, array.size());
    let index = match given[..] {
        [] if size == 1 => PerAxis::from_elem(0, array.rank()),
        [] => throw!(vm, ValueError, "can only convert an array of size 1 to a Python scalar"),
        _ if given.len() == array.rank() => given,
        [position] => match unravel(array.shape(), position) {
            Some(index) => index,
            None => throw!(vm, IndexError, "index {position} is out of bounds for size {size}"),
        },
        _ => throw!(vm, ValueError, "incorrect number of indices for array"),
    };
    array.get(&index).or_raise(vm).map(|item| number_value(vm, item.to_number()))
}

fn to_python(vm: &mut Vm, args: Args, wanted: &'static BuiltinType) -> Outcome<Value> {
    if receiver(vm, args)?.first_len().is_some() {
        throw!(vm, TypeError, "only 0-dimensional arrays can be converted to Python scalars");
    }
    let (class, number) = (vm.builtin_class(wanted), item(vm, args)?);
    vm.call(class.into(), &[number])
}

fn truth(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match receiver(vm, args)?.borrow(vm).size() {
        0 => throw!(
            vm,
            ValueError,
            "The truth value of an empty array is ambiguous. Use `array.size > 0` to check that an array is not empty."
        ),
        1 => item(vm, args).and_then(|item| model::truth(vm, item)).map(Value::bool),
        _ => throw!(
            vm,
            ValueError,
            "The truth value of an array with more than one element is ambiguous. Use a.any() or a.all()"
        ),
    }
}

fn contains(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let matches = model::compare(vm, CompareKind::Eq, args[0], args[1])?;
    let super::Input::Array(matches) = to_input(vm, matches)? else {
        return model::truth(vm, matches).map(Value::bool);
    };
    let any = Ufunc::LogicalOr.reduce(vm, &matches, &Default::default()).and_then(|any| any.get(&[])).or_raise(vm)?;
    Ok(number_value(vm, any.to_number()))
}

fn format(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let text = match (receiver(vm, args)?.first_len(), args[1].text()) {
        (_, None) => throw!(vm, TypeError, "__format__() argument must be str, not {}", model::type_name(vm, args[1])),
        (None, Some(spec)) => item(vm, Args::positional(&args[..1])).and_then(|item| model::format(vm, item, spec))?,
        (Some(_), Some("")) => model::str(vm, args[0])?,
        (Some(_), Some(_)) => throw!(vm, TypeError, "unsupported format string passed to numpy.ndarray.__format__"),
    };
    vm.checked_str(&text)
}
