//! The model as the core sees it.

use super::{
    Special, binary, bind_arguments, call_other, compare, describe_error, get_attr, get_index, hash, is_iterable,
    iterator_of, next_of, same_or_equal, set_attr, set_index, truth, type_name, unary, unset_variable,
    wrong_native_arguments,
};
use crate::runtime::{Outcome, StandardRules, Value, Vm, throw};

pub const RULES: StandardRules = StandardRules {
    unary,
    binary,
    compare,
    truth,
    get_index,
    set_index,
    get_attr,
    set_attr,
    hash,
    same_or_equal,
    iterator_of,
    next_of,
    check_unpackable,
    initializer: Special::Init.name(),
    call_other,
    call_on_instance: super::wrappers::call_on_instance,

    bind_arguments,
    wrong_native_arguments,
    unset_variable,
    describe_error,
};

fn check_unpackable(vm: &mut Vm, value: Value) -> Outcome<()> {
    if !is_iterable(vm, value) {
        throw!(vm, TypeError, "cannot unpack non-iterable {} object", type_name(vm, value));
    }
    Ok(())
}
