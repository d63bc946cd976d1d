//! What the general routines record about ndarrays and typed scalars.

use hotloop_array::Conditions;

use crate::model;
use crate::runtime::alerts::Alerts;
use crate::runtime::code::{ArrayForm, Feedback, Seen, Silence, Site, Subscript, Target};
use crate::runtime::{Gc, NdArray, Outcome, Tag, TypeSet, Value, Vm};

pub fn record_subscript(vm: &Vm, site: &Site, feedback: &Feedback, array: Gc<NdArray>, index: Value) {
    let (items, form) = (index.tuple_items(), ArrayForm::of(array.borrow(vm)));
    let indices = items.unwrap_or(std::slice::from_ref(&index));
    let mut subscript = Subscript { form, indices: indices.len() as u8, is_tuple: items.is_some(), negative_axes: 0 };
    if indices.len() > usize::from(form.rank) || indices.is_empty() {
        return site.saw(Seen::MISS);
    }
    for (axis, index) in indices.iter().enumerate() {
        let Some(int) = index.as_int().or_else(|| index.as_typed_int()) else { return site.saw(Seen::MISS) };
        subscript.negative_axes |= u8::from(int < 0) << axis.min(Subscript::LAST_AXIS);
    }
    items.unwrap_or_default().iter().enumerate().for_each(|(axis, &index)| feedback.add_part(axis, index));
    feedback.add_subscript(subscript);
}

/// The class of an ndarray or a typed scalar whose attribute is read, and an array's rank.
pub fn record_holder(vm: &mut Vm, feedback: &Feedback, object: Value) {
    let class = model::class_of(vm, object);
    class.receivers.set(Some((object.tag(), 0)));
    feedback.add_target(Target::BuiltinClass(class));
    if let Some(array) = object.as_ndarray() {
        feedback.add_target(Target::Rank(array.borrow(vm).rank() as u8));
    }
}

/// Runs an operator or a ufunc. For scalars, records whether the result was finite, and which conditions were silent.
pub fn watch(
    vm: &mut Vm,
    site: &Site,
    feedback: &Feedback,
    operands: &[Value],
    run: impl FnOnce(&mut Vm) -> Outcome<Value>,
) -> Outcome<Value> {
    let numbers = TypeSet::TYPED | TypeSet::SCALAR;
    let Some((&first, &last)) = operands.first().zip(operands.last()) else { return run(vm) };
    if !numbers.contains(first.tag()) || !numbers.contains(last.tag()) {
        return run(vm);
    }
    let alerts = vm.extension::<Alerts>();
    alerts.take_silenced();
    let result = run(vm)?;
    if !is_finite(result) {
        site.saw(Seen::NOT_FINITE);
    }
    let conditions = alerts.take_silenced();
    if conditions != Conditions::NONE {
        feedback.add_silence(Silence { setting: alerts.setting(), operands: [first.tag(), last.tag()], conditions });
    }
    Ok(result)
}

fn is_finite(value: Value) -> bool {
    match value.tag() {
        Tag::Float64 => f64::from_bits(value.bits()).is_finite(),
        Tag::Float32 | Tag::Complex64 | Tag::Complex128 => {
            let number = value.as_scalar().map(|scalar| scalar.to_number().to_complex());
            number.is_none_or(|number| number.re.is_finite() && number.im.is_finite())
        }
        _ => true,
    }
}
