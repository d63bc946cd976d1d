//! What NumPy has and hotloop may lack, so that an error can tell a missing feature from a mistake.

use super::dtype::lacking_dtype;
use crate::model;
use crate::runtime::{Gc, Module, Native, Raised, Symbol, Value, Vm};

const NAMES: &str = include_str!("names.txt");

/// The keywords that a function refuses unless they are `None` or false. Any ufunc refuses `signature`.
const KEYWORDS: &[(&str, &[&str])] = &[
    ("array", &["ndmax"]),
    ("dtype", &["metadata"]),
    ("genfromtxt", &["names", "usemask"]),
    ("load", &["max_header_size", "mmap_mode"]),
    ("matmul", &["axes", "axis", "keepdims"]),
    ("ndarray", &["buffer", "strides"]),
    ("printoptions", &["legacy"]),
    ("set_printoptions", &["legacy"]),
];

/// The last resort of a look-up on one of NumPy's objects.
pub(super) const GET_ATTRIBUTE: Native = Native::method("__getattr__", 1, 1, |vm, args| {
    model::name_argument(vm, args[1]).and_then(|name| Err(no_attribute(vm, args[0], name)))
});

#[cold]
pub(super) fn no_attribute(vm: &mut Vm, object: Value, name: Symbol) -> Raised {
    let mut owners = model::class_of(vm, object).resolution_order().filter_map(|class| Some(class.builtin?.name));
    match owners.find(|owner| has(owner, name.as_str())) {
        Some(owner) => vm.unsupported(format!("{owner}.{name}")),
        None => model::no_attribute(vm, object, name),
    }
}

fn members(owner: &str) -> Option<impl Iterator<Item = &'static str>> {
    let paragraphs = NAMES.split("\n\n").map(str::split_ascii_whitespace);
    paragraphs.into_iter().find_map(|mut words| (words.next() == Some(owner)).then_some(words))
}

pub fn has_module(name: &str) -> bool {
    members(name).is_some()
}

/// Whether that module or class of NumPy has the member.
pub fn has(owner: &str, member: &str) -> bool {
    owner.starts_with("numpy") && members(owner).is_some_and(|mut names| names.any(|name| name == member))
}

/// Whether the module has run `from numpy import *`. Hardly any other statement would bind all of these.
pub fn is_starred_into(vm: &mut Vm, module: Gc<Module>) -> bool {
    ["ndarray", "generic", "euler_gamma"].iter().all(|name| module.lookup(vm.intern(name)).is_some())
}

/// What can be told of an argument from the text of a call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Written {
    /// A string, or the name of a built-in type.
    Word(Box<str>),
    /// A list or tuple with a string in it.
    Strings,
    /// A list of tuples.
    Records,
    Other,
}

/// The feature that a call would stop for. An argument without a keyword is the first.
pub fn lacking_argument(function: &str, keyword: Option<&str>, value: &Written) -> Option<String> {
    let name = function.strip_prefix("numpy.")?;
    let is_dtype = keyword.map_or(matches!(name, "dtype" | "ndarray.astype"), |keyword| keyword == "dtype");
    let is_data = keyword.is_none() && matches!(name, "array" | "asarray" | "unique" | "sort");
    match (value, keyword) {
        (Written::Word(word), _) if is_dtype => lacking_dtype(word),
        (Written::Records, _) if is_dtype => lacking_dtype(","),
        (Written::Strings, _) if is_data => lacking_dtype("str"),
        (_, Some(keyword))
            if keyword == "signature" && name != "vectorize"
                || KEYWORDS.iter().any(|(owner, refused)| *owner == name && refused.contains(&keyword)) =>
        {
            Some(format!("{function}({keyword}=...)"))
        }
        _ => None,
    }
}
