//! The `class` statement and the methods of `type`, which a metaclass inherits and may replace.

use super::special::{Special, call_special, member};
use super::{TYPE, class_of, classes, construction, find_special, try_get_attr, type_name, wrong_receiver};
use crate::runtime::{Args, Class, Dict, Gc, Native, Outcome, Tuple, Value, Vm, throw};

const ANY: usize = Native::ANY_NUMBER;

pub(super) static PROTOCOL: [Native; 7] = [
    Native::function("__new__", 1, ANY, new).with_keywords(),
    Native::method("__init__", 0, ANY, |vm, args| match args.len() {
        2 | 4 => Ok(Value::NONE),
        _ => throw!(vm, TypeError, "type.__init__() takes 1 or 3 arguments"),
    })
    .with_keywords(),
    Native::method("__call__", 0, ANY, |vm, args| {
        receiver(vm, args).and_then(|class| construction::instantiate(vm, class, args.after_first()))
    })
    .with_keywords(),
    Native::class_method("__prepare__", 0, ANY, |vm, _| Ok(vm.new_dict().into())).with_keywords(),
    Native::method("__instancecheck__", 1, 1, |vm, args| {
        receiver(vm, args).map(|wanted| class_of(vm, args[1]).is_subclass_of(wanted).into())
    }),
    Native::method("__subclasscheck__", 1, 1, |vm, args| {
        let wanted = receiver(vm, args)?;
        Ok(super::instance_checks::class_operand(vm, args[1])?.is_subclass_of(wanted).into())
    }),
    Native::method("__subclasses__", 0, 0, |vm, args| {
        let subclasses: Vec<_> = receiver(vm, args)?.subclasses(vm).into_iter().map(Value::from).collect();
        vm.new_list(&subclasses).map(Value::from)
    }),
];

pub(super) fn receiver(vm: &mut Vm, args: Args) -> Outcome<Gc<Class>> {
    args[0].as_class().ok_or_else(|| wrong_receiver(vm, "type", args[0]))
}

/// Whether this is one of `type`'s own methods.
#[inline]
pub(super) fn is_standard(method: Value) -> bool {
    method.as_native().is_some_and(|native| PROTOCOL.as_ptr_range().contains(&std::ptr::from_ref(native)))
}

pub(super) fn is_metaclass(class: Gc<Class>) -> bool {
    classes::layout(class.resolution_order()).is_some_and(|builtin| std::ptr::eq(classes::root(builtin), &TYPE))
}

/// What a `class` statement works out before its body runs.
#[derive(Clone, Copy)]
pub struct ClassHeader {
    /// Any callable.
    pub metaclass: Value,
    /// After `__mro_entries__`.
    pub bases: Gc<Tuple>,
    /// The mapping that the body fills.
    pub namespace: Value,
}

/// `args` are the bases as they are written, and the keywords other than `metaclass`.
pub fn prepare_class(vm: &mut Vm, name: Value, metaclass: Option<Value>, args: Args) -> Outcome<ClassHeader> {
    let bases = resolve_bases(vm, &args)?;
    let standard = vm.builtin_class(&TYPE);
    let mut metaclass = metaclass.unwrap_or(standard.into());
    if let Some(given) = metaclass.as_class() {
        metaclass = most_derived(vm, given, bases.items())?.into();
    }
    let prepare = vm.special(Special::Prepare);
    let prepare = if metaclass.is(standard.into()) { None } else { try_get_attr(vm, metaclass, prepare)? };
    let namespace = match prepare {
        Some(prepare) => call_with_keywords(vm, prepare, &[name, bases.into()], args)?,
        None => vm.new_dict().into(),
    };
    if namespace.as_dict().is_none() && find_special(vm, namespace, Special::GetItem).is_none() {
        let owner = metaclass.as_class().map_or("<metaclass>".into(), |class| class.name().text());
        throw!(vm, TypeError, "{owner}.__prepare__() must return a mapping, not {}", type_name(vm, namespace));
    }
    Ok(ClassHeader { metaclass, bases, namespace })
}

/// The class, once its body has run. `args` are as they were for [`prepare_class`].
pub fn finish_class(vm: &mut Vm, name: Value, header: ClassHeader, args: Args) -> Outcome<Value> {
    if args.iter().any(|base| base.as_class().is_none()) {
        let (key, written) = (vm.intern("__orig_bases__"), vm.new_tuple(&args));
        super::set_index(vm, header.namespace, key.into(), written.into())?;
    }
    call_with_keywords(vm, header.metaclass, &[name, header.bases.into(), header.namespace], args)
}

/// A class of the library's, as a `class` statement would make it.
pub fn create_class(
    vm: &mut Vm,
    name: &str,
    qualified_name: &str,
    bases: &[Value],
    namespace: Gc<Dict>,
) -> Outcome<Value> {
    let (key, qualified_name) = (vm.special(Special::QualifiedName), vm.str_value(qualified_name));
    namespace.insert(vm, key.into(), qualified_name)?;
    let (name, args) = (vm.str_value(name), Args::positional(bases));
    let header = prepare_class(vm, name, None, args)?;
    finish_class(vm, name, ClassHeader { namespace: namespace.into(), ..header }, args)
}

/// Calls with these positional arguments, and the keyword arguments of `args`.
pub(super) fn call_with_keywords(vm: &mut Vm, callee: Value, positional: &[Value], args: Args) -> Outcome<Value> {
    let values = positional.iter().chain(&args.values[args.len()..]).copied();
    vm.with_rooted(values, |vm, values| vm.call_with(callee, Args { values, keywords: args.keywords }))
}

/// Replaces stand-ins such as `Generic[T]` by the classes that they stand for.
fn resolve_bases(vm: &mut Vm, given: &[Value]) -> Outcome<Gc<Tuple>> {
    let all = vm.new_tuple(given);
    if given.iter().all(|base| base.as_class().is_some()) {
        return Ok(all);
    }
    let resolved = vm.empty_list();
    for &base in given {
        let is_class = base.as_class().is_some();
        match if is_class { None } else { call_special(vm, base, Special::MroEntries, &[all.into()])? } {
            Some(entries) if entries.as_tuple().is_some() => vm.extend_list(resolved, entries)?,
            Some(_) => throw!(vm, TypeError, "__mro_entries__ must return a tuple"),
            None => resolved.push(vm, base)?,
        }
    }
    Ok(vm.tuple_from(resolved.len(), |index| resolved.item(index).unwrap_or(Value::NONE)))
}

/// The one of `given` and the bases' metaclasses that derives from all the others.
fn most_derived(vm: &mut Vm, given: Gc<Class>, bases: &[Value]) -> Outcome<Gc<Class>> {
    bases.iter().filter(|base| base.as_class().is_some()).try_fold(given, |winner, &base| match class_of(vm, base) {
        other if winner.is_subclass_of(other) => Ok(winner),
        other if other.is_subclass_of(winner) => Ok(other),
        _ => throw!(
            vm,
            TypeError,
            "metaclass conflict: the metaclass of a derived class must be a (non-strict) subclass of the metaclasses \
             of all its bases"
        ),
    })
}

/// `type(...)`
pub(super) fn call_type(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match args[..] {
        [value] if args.keywords.is_empty() => Ok(class_of(vm, value).into()),
        [_] => throw!(vm, TypeError, "type() takes no keyword arguments"),
        [_, _, _] => {
            let standard = vm.builtin_class(&TYPE);
            construction::make_and_initialize(vm, standard, args)
        }
        _ => throw!(vm, TypeError, "type() takes 1 or 3 arguments"),
    }
}

/// `type.__new__(metaclass, name, bases, namespace, **keywords)`
pub(super) fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let given = construction::class_argument(vm, "type", args)?;
    if !is_metaclass(given) {
        throw!(vm, TypeError, "type.__new__({0}): {0} is not a subtype of type", given.name());
    }
    let [_, name, bases, namespace] = args[..] else {
        throw!(vm, TypeError, "type.__new__() takes exactly 3 arguments ({} given)", args.len() - 1);
    };
    let parts = (name.unwrapped().as_str(), bases.unwrapped().as_tuple(), namespace.unwrapped().as_dict());
    let (Some(name), Some(bases), Some(namespace)) = parts else {
        let (position, wanted) = match parts {
            (None, ..) => (1, "str"),
            (_, None, _) => (2, "tuple"),
            _ => (3, "dict"),
        };
        let found = type_name(vm, args[position]);
        throw!(vm, TypeError, "type.__new__() argument {position} must be {wanted}, not {found}");
    };
    let metaclass = most_derived(vm, given, bases.items())?;
    if metaclass != given
        && let Some(other) = member(vm, metaclass, Special::New).filter(|&method| !is_standard(method))
    {
        return construction::call_new(vm, other, metaclass, args.after_first());
    }
    let name = vm.symbol(name);
    classes::build(vm, metaclass, name, bases, namespace, args).map(Value::from)
}
