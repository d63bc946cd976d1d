//! `dot`, `matmul`, `vdot` and `einsum`. The other products are made of these, in `python/numpy/_products.py`.

use hotloop_array::{Array, Casting, Order};

use super::{
    OrRaise, bind, function, given, method, optional_dtype, refuse, to_array, to_casting, to_isize, to_order, to_out,
    unwrap_scalar, view_of,
};
use crate::runtime::{Args, Marker, Native, Outcome, Value, View, Vm, throw};

pub static FUNCTIONS: &[Native] =
    &[function("dot", dot), function("matmul", matmul), function("vdot", vdot), function("einsum", einsum)];

pub const METHODS: &[Native] = &[method("dot", dot)];

/// The array that `out` names, which may come in a tuple of one.
fn out_value(out: Option<Value>) -> Value {
    let out = out.unwrap_or(Value::NONE);
    out.tuple_items().and_then(|items| items.first().copied()).unwrap_or(out)
}

fn dot(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a, b], [out]) = bind(vm, "dot", args, ["a", "b"], ["out"])?;
    let (a, b) = (to_array(vm, a)?, to_array(vm, b)?);
    let product = hotloop_array::dot(vm, &a, &b).or_raise(vm)?;
    let Some(target) = to_out(vm, out)? else { return unwrap_scalar(vm, product) };
    let fits = (target.dtype(), target.rank()) == (product.dtype(), product.rank());
    if !fits || !target.is_c_contiguous() || !target.is_writeable() {
        throw!(
            vm,
            ValueError,
            "output array is not acceptable (must have the right datatype, number of dimensions, and be a C-Array)"
        );
    } else if target.shape() != product.shape() {
        throw!(vm, ValueError, "output array has wrong dimensions");
    }
    target.copyto(vm, &product, Casting::No, None).or_raise(vm)?;
    if product.rank() == 0 { unwrap_scalar(vm, product) } else { Ok(out_value(out)) }
}

/// A new result, in the order that is asked for.
fn laid_out(vm: &mut Vm, result: Array, order: Order, operands: &[Array]) -> Outcome<Value> {
    let fortran = order == Order::F || order == Order::A && operands.iter().all(Array::is_f_contiguous);
    let (wanted, lies_so) =
        if fortran { (Order::F, result.is_f_contiguous()) } else { (Order::C, result.is_c_contiguous()) };
    let result = if order == Order::K || lies_so { result } else { result.copy(vm, wanted).or_raise(vm)? };
    unwrap_scalar(vm, result)
}

fn matmul(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let keywords = ["out", "casting", "order", "dtype", "subok", "signature", "axes", "axis", "keepdims"];
    // There are no subclasses of arrays for `subok` to keep or drop.
    let ([a, b], [out, casting, order, dtype, _subok, lacking @ ..]) =
        bind(vm, "matmul", args, ["x1", "x2"], keywords)?;
    for (keyword, value) in keywords[5..].iter().zip(lacking) {
        refuse(vm, "numpy.matmul", keyword, value)?;
    }
    let (casting, order) = (to_casting(vm, casting, Casting::SameKind)?, to_order(vm, order, Order::K)?);
    let mut operands = [to_array(vm, a)?, to_array(vm, b)?];
    let to = optional_dtype(vm, dtype)?.unwrap_or(operands[0].dtype().promote(operands[1].dtype()));
    for (index, operand) in operands.iter_mut().enumerate().filter(|(_, operand)| operand.dtype() != to) {
        let (from, rule) = (operand.dtype(), casting.name());
        if !from.can_cast(to, casting) {
            let message = format!(
                "Cannot cast ufunc 'matmul' input {index} from dtype('{from}') to dtype('{to}') with casting rule '{rule}'"
            );
            return Err(hotloop_array::Error::new(hotloop_array::ErrorKind::Type, message)).or_raise(vm);
        }
        *operand = operand.to_dtype(vm, to).or_raise(vm)?;
    }
    let [a, b] = &operands;
    if let Some(target) = to_out(vm, out)? {
        return hotloop_array::matmul_into(vm, a, b, &target, casting).or_raise(vm).map(|()| out_value(out));
    }
    let product = hotloop_array::matmul(vm, a, b).or_raise(vm)?;
    laid_out(vm, product, order, &operands)
}

fn vdot(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a, b], []) = bind(vm, "vdot", args, ["a", "b"], [])?;
    let (a, b) = (to_array(vm, a)?, to_array(vm, b)?);
    let product = hotloop_array::vdot(vm, &a, &b).or_raise(vm)?;
    unwrap_scalar(vm, product)
}

/// Adds the letters for a list of numbers and ellipses.
fn spell(vm: &mut Vm, subscripts: &mut String, list: Value) -> Outcome<()> {
    for item in vm.collect_list(list)?.iter() {
        if matches!(item.view(), View::Marker(Marker::Ellipsis)) {
            subscripts.push_str("...");
            continue;
        }
        subscripts.push(match to_isize(vm, item)? {
            number @ 0..26 => char::from(b'A' + number as u8),
            number @ 26..52 => char::from(b'a' + number as u8 - 26),
            _ => throw!(vm, ValueError, "subscript is not within the valid range [0, 52)"),
        });
    }
    Ok(())
}

fn einsum(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let keywords = Args { values: &args.values[args.len()..], ..args };
    // Operands are always contracted in pairs, the smallest result first, which is all that `optimize` could ask.
    let names = ["out", "dtype", "order", "casting", "optimize"];
    let ([], [out, dtype, order, casting, _optimize]) = bind(vm, "einsum", keywords, [], names)?;
    let (mut subscripts, mut operands) = (String::new(), Vec::new());
    let first = if let Some(text) = args.first().and_then(|first| first.text()) {
        subscripts.push_str(text);
        for &operand in &args[1..] {
            operands.push(to_array(vm, operand)?);
        }
        args.get(1)
    } else {
        for pair in args.chunks(2) {
            if let &[operand, _] = pair {
                subscripts.push_str(if operands.is_empty() { "" } else { "," });
                operands.push(to_array(vm, operand)?);
            } else if operands.is_empty() {
                break;
            } else {
                subscripts.push_str("->");
            }
            spell(vm, &mut subscripts, pair[pair.len() - 1])?;
        }
        args.first()
    };
    let (casting, order) = (to_casting(vm, casting, Casting::Safe)?, to_order(vm, order, Order::K)?);
    let (mut dtype, target) = (optional_dtype(vm, dtype)?, to_out(vm, given(out))?);
    if let (None, Some(target)) = (dtype, &target) {
        dtype = Some(operands.iter().fold(target.dtype(), |common, operand| common.promote(operand.dtype())));
    }
    let result = hotloop_array::einsum(vm, &subscripts, &operands, dtype, casting).or_raise(vm)?;
    match (target, first) {
        (Some(target), _) if target.rank() != result.rank() => {
            let (has, wanted) = (target.rank(), result.rank());
            throw!(
                vm,
                ValueError,
                "out parameter does not have the correct number of dimensions, has {has} but should have {wanted}"
            )
        }
        (Some(target), _) => target.copyto(vm, &result, casting, None).or_raise(vm).map(|()| out_value(out)),
        (None, Some(&first)) if result.rank() > 0 && result.owner() == operands[0].owner() => {
            Ok(view_of(vm, first, result))
        }
        _ => laid_out(vm, result, order, &operands),
    }
}
