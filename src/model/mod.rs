//! The standard object model, which is Python's: what each operation means for each type, special methods included.
//!
//! Most operations have two halves. The `builtin_` half handles the engine's own types directly; the other looks for a
//! special method in the value's class, which for a built-in type comes from its `BuiltinType` table.
//!
//! Invariant: calling a script's special method adds no level of depth beyond the call's own, since the JIT inlines it.

mod abstract_classes;
mod ancestors;
mod arguments;
mod arithmetic;
mod assignment;
mod attributes;
mod classes;
mod comparison;
mod construction;
mod descriptors;
mod display;
mod exception_groups;
mod exceptions;
pub mod format;
mod generators;
pub mod hints;
mod instance_checks;
mod metaclasses;
mod namespace;
pub mod number;
mod object;
mod protocols;
mod ranges;
mod resolution;
mod rules;
mod sequences;
mod slice;
mod slicing;
mod slot_names;
pub mod slots;
mod special;
mod spelling;
mod state;
mod subscript;
mod throwing;
mod tracebacks;
mod tuple_field;
mod types;
mod wrappers;
mod write_once;

pub use abstract_classes::{ABC_META, find_abstract_methods, registration_count};
pub use ancestors::Ancestors;
pub use arguments::{
    bind_arguments, describe_missing, parse_args, parse_keywords, wrong_native_arguments, wrong_receiver,
};
pub use arithmetic::{binary, binary_after_refusal, binary_methods, dispatch_binary, unary};
pub use assignment::{del_attr, run_store, set_attr};
pub use attributes::{
    call_method, get_attr, load_super_method, module_member, name_argument, no_attribute, run_load, run_method_load,
    try_get_attr,
};
pub use classes::short_name;
pub use comparison::{compare, compare_after_refusal, compare_by_inclusion, compare_sets, holds, same_or_equal};
pub use construction::{call_other, init_returned, is_callable, plain_tuple_fields};
pub use descriptors::{CLASS_METHOD, PROPERTY, STATIC_METHOD, SUPER};
pub use display::{format, guard_cycle, is_printable, quote, repr, str};
pub use exception_groups::{regroup, take_from_group};
pub use exceptions::{exception_class, is_exception};
pub use generators::{delegate_result, delegate_to};
pub use instance_checks::{is_instance, is_subclass, known_instance_check};
pub use metaclasses::{ClassHeader, create_class, finish_class, prepare_class};
pub use namespace::{own_attribute, own_attributes, set_own_attribute};
pub use object::OBJECT;
pub use protocols::{
    address_of, as_index, as_integer, hash, is_hashable, is_iterable, iterator_of, len, next_of, truth, try_integer,
};
pub use ranges::range_len;
pub use resolution::{holder_of, resolve};
pub use rules::RULES;
pub use sequences::{contains, find_item};
pub use slice::{SLICE, Selection, Slice, slice_bound};
pub use special::{Special, call_special, find_special};
pub use spelling::{closest, suggest, unset_variable};
use state::State;
pub use subscript::{del_index, get_index, get_slice, set_index};
pub use throwing::{
    catches, describe_error, exception_object, exit_code, leaked_from_generator, make_exception, pending_is, raise,
    throw_key_error, throw_os_error, throw_with,
};
pub use tuple_field::TupleField;
pub use types::{TYPE, class_of, type_name};
pub use wrappers::{as_class_argument, keeps_builtin_methods, wrap};
pub use write_once::WriteOnce;
