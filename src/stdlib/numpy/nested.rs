//! Arrays from nested sequences. One pass finds the shape and the dtype, and a second stores the items.
//!
//! Invariant: the second pass checks every length again, since converting an item may run script code.

use hotloop_array::{Array, Casting, Complex, Context, DType, Element, Kind, MAX_RANK, Number, Order, PerAxis, Scalar};

use super::{Input, OrRaise, as_number, to_dtype, wrap};
use crate::model::{self, Special};
use crate::runtime::{Exc, Gc, Outcome, Raised, RootedVec, Storage, Tag, Value, View, Vm, throw};
use crate::stdlib::types::{complex, float, int};

const NOT_AN_ITEM: &str = "setting an array element with a sequence.";

/// `np.asarray(value, dtype)`
pub(super) fn build(vm: &mut Vm, value: Value, dtype: Option<DType>) -> Outcome<Array> {
    let value = normalize(vm, value)?.unwrap_or(value);
    build_normalized(vm, value, dtype)
}

pub(super) fn build_normalized(vm: &mut Vm, value: Value, dtype: Option<DType>) -> Outcome<Array> {
    if let Some(array) = value.as_ndarray().map(|array| array.array()) {
        return array.to_dtype(vm, dtype.unwrap_or(array.dtype())).or_raise(vm);
    }
    if let Some(item) = value.as_scalar() {
        let item = item.cast(vm, dtype.unwrap_or(item.dtype())).or_raise(vm)?;
        return Array::from_scalar(vm, item).or_raise(vm);
    }
    let mut survey = Survey { infers: dtype.is_none(), depth_limit: usize::MAX, ..Survey::default() };
    survey.visit(vm, value, 0)?;
    let shape = survey.shape(vm)?;
    let dtype = dtype.or(survey.dtype).unwrap_or(DType::Float64);
    match dtype {
        DType::Float64 if !survey.has_rarer_items => return build_plain(vm, value, &shape, plain_float),
        DType::Int64 if !survey.has_rarer_items && survey.dtype != Some(DType::Float64) => {
            return build_plain(vm, value, &shape, |item| item.bits() as i64);
        }
        _ => {}
    }
    let array = Array::zeros(vm, dtype, &shape, Order::C).or_raise(vm)?;
    Filler { array: &array, index: PerAxis::new(), stand_ins: survey.stand_ins, used: 0 }.visit(vm, value)?;
    Ok(array)
}

/// The array or the list that stands for a buffer, an object with `__array__`, or another sequence than a list or a tuple.
#[inline]
pub(super) fn normalize(vm: &mut Vm, value: Value) -> Outcome<Option<Value>> {
    if may_need_stand_in(value) { stand_in(vm, value) } else { Ok(None) }
}

#[inline]
fn may_need_stand_in(value: Value) -> bool {
    matches!(value.tag(), Tag::Range | Tag::Array | Tag::Instance | Tag::Object)
}

fn stand_in(vm: &mut Vm, value: Value) -> Outcome<Option<Value>> {
    if let Some(buffer) = value.as_array() {
        return copy_buffer(vm, buffer);
    }
    if model::class_of(vm, value).lookup(vm.intern("__array__")).is_some() {
        let array = model::call_method(vm, value, "__array__", &[])?;
        if array.as_ndarray().is_none() {
            throw!(vm, ValueError, "object __array__ method not producing an array");
        }
        return Ok(Some(array));
    }
    if value.payload().is_some_and(|payload| matches!(payload.tag(), Tag::Str | Tag::Dict)) {
        return Ok(None);
    }
    let is_sequence =
        [Special::Len, Special::GetItem].into_iter().all(|it| model::find_special(vm, value, it).is_some());
    is_sequence.then(|| vm.collect_list(value).map(Value::from)).transpose()
}

/// `bytes` count as a string.
fn copy_buffer(vm: &mut Vm, buffer: Gc<crate::runtime::Array>) -> Outcome<Option<Value>> {
    let dtype = match buffer.type_code() {
        crate::runtime::Array::BYTES => return Ok(None),
        crate::runtime::Array::BYTE_ARRAY => DType::UInt8,
        code => {
            let code = vm.char_value(code.into());
            to_dtype(vm, code)?
        }
    };
    let items = buffer.items().sublist(vm, 0..buffer.items().len())?;
    build_normalized(vm, items.into(), Some(dtype)).map(|array| Some(wrap(vm, array)))
}

#[inline]
fn len_of(value: Value) -> Option<usize> {
    value.as_list().map(|list| list.len()).or_else(|| value.as_tuple().map(|tuple| tuple.len()))
}

#[inline]
fn item_of(sequence: Value, index: usize) -> Option<Value> {
    sequence.as_list().map_or_else(|| sequence.tuple_items()?.get(index).copied(), |list| list.item(index))
}

#[derive(Default)]
struct Survey {
    /// Whether the items choose the dtype.
    infers: bool,
    dtype: Option<DType>,
    /// The first length that was met at each depth.
    lens: PerAxis<usize>,
    /// The least depth at which an item lies, or at which lengths differ.
    depth_limit: usize,
    is_ragged: bool,
    /// Whether there is anything but lists and tuples of 64-bit numbers and booleans.
    has_rarer_items: bool,
    /// One for each value that may need one, in order. It is the value itself if that is a single item.
    stand_ins: Option<RootedVec<Value>>,
}

impl Survey {
    fn axis(&mut self, depth: usize, len: usize) {
        match self.lens.get(depth) {
            Some(&known) if known != len => (self.depth_limit, self.is_ragged) = (self.depth_limit.min(depth), true),
            None if self.lens.len() == depth => self.lens.push(len),
            _ => {}
        }
    }

    fn items(&mut self, depth: usize, dtype: Option<DType>) {
        self.depth_limit = self.depth_limit.min(depth);
        if let Some(dtype) = dtype {
            self.dtype = Some(self.dtype.map_or(dtype, |known| known.promote(dtype)));
        }
    }

    fn visit(&mut self, vm: &mut Vm, mut value: Value, depth: usize) -> Outcome<()> {
        if may_need_stand_in(value) {
            value = if depth > 0 { stand_in(vm, value)?.unwrap_or(value) } else { value };
            self.stand_ins.get_or_insert_with(|| vm.rooted_vec()).push(value);
            self.has_rarer_items = true;
        }
        let Some(len) = len_of(value) else { return self.leaf(vm, value, depth) };
        if depth == MAX_RANK {
            return Err(too_deep(vm, MAX_RANK));
        }
        vm.check_interrupt()?;
        self.axis(depth, len);
        match value.as_list().filter(|_| len > 0).map(|list| list.storage()) {
            Some(Storage::Float) => self.items(depth + 1, Some(DType::Float64)),
            Some(Storage::Int | Storage::Byte) => self.items(depth + 1, Some(DType::Int64)),
            Some(Storage::Bool) => self.items(depth + 1, Some(DType::Bool)),
            _ if len == 0 => self.items(depth + 1, None),
            _ => {
                for item in (0..len).map_while(|index| item_of(value, index)) {
                    self.visit(vm, item, depth + 1)?;
                }
            }
        }
        Ok(())
    }

    fn leaf(&mut self, vm: &mut Vm, value: Value, mut depth: usize) -> Outcome<()> {
        let dtype = match value.tag() {
            Tag::Float | Tag::Float64 => Some(DType::Float64),
            Tag::Int | Tag::Int64 => Some(DType::Int64),
            Tag::Bool | Tag::Bool8 => Some(DType::Bool),
            _ => {
                self.has_rarer_items = true;
                match Input::of(value) {
                    Some(Input::Array(array)) => {
                        array.shape().iter().enumerate().for_each(|(axis, &len)| self.axis(depth + axis, len));
                        depth += array.rank();
                        Some(array.dtype())
                    }
                    _ if !self.infers => None,
                    Some(Input::Scalar(item)) => Some(item.dtype()),
                    Some(Input::Number(number)) => Some(number.to_strong().or_raise(vm)?.dtype()),
                    None => return Err(no_dtype_for(vm, value)),
                }
            }
        };
        self.items(depth, dtype);
        Ok(())
    }

    fn shape(&mut self, vm: &mut Vm) -> Outcome<PerAxis<usize>> {
        if self.is_ragged || self.lens.len() > self.depth_limit {
            let rank = self.depth_limit;
            let shape = super::shape_value(vm, &self.lens[..rank]);
            throw!(
                vm,
                ValueError,
                "{NOT_AN_ITEM} The requested array has an inhomogeneous shape after {rank} dimensions. The detected shape \
                 was {} + inhomogeneous part.",
                model::repr(vm, shape)?
            );
        }
        Ok(std::mem::take(&mut self.lens))
    }
}

#[cold]
pub(super) fn too_deep(vm: &mut Vm, most: usize) -> Raised {
    let message = format!("{NOT_AN_ITEM} The requested array would exceed the maximum number of dimension of {most}.");
    vm.throw(Exc::ValueError, message)
}

#[cold]
pub(super) fn no_dtype_for(vm: &mut Vm, value: Value) -> Raised {
    let feature = match value.view() {
        View::Str(_) | View::Array(_) => "NumPy arrays of strings".into(),
        _ => format!("NumPy arrays of dtype object, as a '{}' needs", model::type_name(vm, value)),
    };
    vm.unsupported(feature)
}

fn plain_float(item: Value) -> f64 {
    if matches!(item.tag(), Tag::Float | Tag::Float64) {
        f64::from_bits(item.bits())
    } else {
        item.bits() as i64 as f64
    }
}

/// For items whose conversion can neither fail nor run script code.
fn build_plain<T: Element>(vm: &mut Vm, value: Value, shape: &[usize], convert: impl Fn(Value) -> T) -> Outcome<Array> {
    fn fill<T>(
        cx: &mut dyn Context,
        value: Value,
        out: &mut [T],
        convert: &impl Fn(Value) -> T,
    ) -> hotloop_array::Result<()> {
        let Some(len) = len_of(value) else {
            out[0] = convert(value);
            return Ok(());
        };
        cx.poll()?;
        for (index, part) in out.chunks_mut((out.len() / len.max(1)).max(1)).enumerate() {
            match item_of(value, index) {
                Some(item) if item.tag().is_heap() => fill(cx, item, part, convert)?,
                Some(item) => part[0] = convert(item),
                None => break,
            }
        }
        Ok(())
    }
    Array::build(vm, shape, |cx, items| fill(cx, value, items, &convert)).or_raise(vm)
}

struct Filler<'a> {
    array: &'a Array,
    index: PerAxis<isize>,
    stand_ins: Option<RootedVec<Value>>,
    used: usize,
}

impl Filler<'_> {
    fn visit(&mut self, vm: &mut Vm, mut value: Value) -> Outcome<()> {
        if may_need_stand_in(value) {
            value = self.stand_ins.as_ref().and_then(|all| all.get(self.used).copied()).unwrap_or(value);
            self.used += 1;
        }
        let (array, depth) = (self.array, self.index.len());
        let shape = &array.shape()[depth..];
        if let Some(part) = value.as_ndarray().map(|part| part.array()).filter(|part| part.shape() == shape) {
            let offset = self.index.iter().zip(array.strides()).map(|(index, stride)| index * stride).sum();
            let place = array.as_strided(offset, array.dtype(), shape, &array.strides()[depth..]).or_raise(vm)?;
            return place.copyto(vm, &part, Casting::Unsafe, None).or_raise(vm);
        }
        let Some(&len) = shape.first() else {
            let item = to_item(vm, value, array.dtype())?;
            return array.set(&self.index, item).or_raise(vm);
        };
        for position in 0..len {
            vm.check_interrupt()?;
            let Some(item) = item_of(value, position).filter(|_| len_of(value) == Some(len)) else {
                throw!(
                    vm,
                    RuntimeError,
                    "Inconsistent object during array creation? Content of sequences changed (length inconsistent)."
                );
            };
            self.index.push(position as isize);
            self.visit(vm, item)?;
            self.index.pop();
        }
        Ok(())
    }
}

/// What `a[i] = value` stores in an array of that dtype.
pub(super) fn to_item(vm: &mut Vm, value: Value, dtype: DType) -> Outcome<Scalar> {
    if let Some(input) = Input::of(value) {
        return input.operand().to_item(vm, dtype).or_raise(vm);
    }
    let constructor = match dtype.kind() {
        Kind::Bool => return model::truth(vm, value).map(Scalar::new),
        Kind::Signed | Kind::Unsigned => &int::INT,
        Kind::Float | Kind::Complex if value.is_none() => {
            let nan = if dtype.is_complex() {
                Number::Complex(Complex::new(f64::NAN, f64::NAN))
            } else {
                Number::Float(f64::NAN)
            };
            return nan.to_scalar(vm, dtype).or_raise(vm);
        }
        Kind::Float if len_of(value).is_some() || value.tag() == Tag::Range => throw!(vm, ValueError, "{NOT_AN_ITEM}"),
        Kind::Float => &float::FLOAT,
        Kind::Complex => &complex::COMPLEX,
    };
    let constructor = vm.builtin_class(constructor);
    let number = as_number(vm.call(constructor.into(), &[value])?).expect("these constructors give numbers");
    number.to_scalar(vm, dtype).or_raise(vm)
}
