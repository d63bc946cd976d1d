//! `BaseExceptionGroup` and `ExceptionGroup`, and the steps of `except*`.

use super::exceptions::{allocate, exception_class, field, is_exception, is_kind, set_field};
use super::special::Special;
use super::{call_method, catches, class_of, construction, hints, throwing, tracebacks, truth, wrong_receiver};
use crate::runtime::{Args, Exc, Gc, Instance, List, Native, Outcome, Tuple, Value, Vm, throw};

/// A group keeps the pair of its message and its members under this name.
const PARTS: &str = "%group";

pub(super) static METHODS: &[Native] = &[
    Native::function("__new__", 1, Native::ANY_NUMBER, new).with_keywords(),
    Native::class_method("__class_getitem__", 1, 1, hints::parameterize),
    Native::getter("message", |vm, args| Ok(receiver(vm, args)?.message)),
    Native::getter("exceptions", |vm, args| Ok(receiver(vm, args)?.members.into())),
    Native::method("__str__", 0, 0, |vm, args| {
        let Group { message, members, .. } = receiver(vm, args)?;
        let (count, plural) = (members.len(), if members.len() == 1 { "" } else { "s" });
        super::str(vm, message).map(|message| vm.str_value(&format!("{message} ({count} sub-exception{plural})")))
    }),
    Native::method("derive", 1, 1, |vm, args| receiver(vm, args).and_then(|group| gather(vm, group.message, args[1]))),
    Native::method("subgroup", 1, 1, |vm, args| Ok(split_by_argument(vm, args, false)?[0])),
    Native::method("split", 1, 1, |vm, args| {
        split_by_argument(vm, args, true).map(|parts| vm.new_tuple(&parts).into())
    }),
];

#[derive(Clone, Copy)]
struct Group {
    exception: Gc<Instance>,
    message: Value,
    members: Gc<Tuple>,
}

fn as_group(vm: &mut Vm, value: Value) -> Option<Group> {
    let exception = value.as_instance().filter(|it| is_kind(vm, it.class(), Exc::BaseExceptionGroup))?;
    let &[message, members] = exception.attribute(vm.intern(PARTS))?.as_tuple()?.items() else { return None };
    Some(Group { exception, message, members: members.as_tuple()? })
}

fn members_of(vm: &mut Vm, value: Value) -> Option<Gc<Tuple>> {
    as_group(vm, value).map(|group| group.members)
}

fn receiver(vm: &mut Vm, args: Args) -> Outcome<Group> {
    as_group(vm, args[0]).ok_or_else(|| wrong_receiver(vm, "BaseExceptionGroup", args[0]))
}

fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let mut class = construction::class_argument(vm, "BaseExceptionGroup", args)?;
    if !is_kind(vm, class, Exc::BaseExceptionGroup) {
        throw!(
            vm,
            TypeError,
            "BaseExceptionGroup.__new__({0}): {0} is not a subtype of BaseExceptionGroup",
            class.name()
        );
    }
    let [_, message, given] = args[..] else {
        throw!(vm, TypeError, "BaseExceptionGroup.__new__() takes exactly 2 arguments ({} given)", args.len() - 1);
    };
    if message.unwrapped().as_str().is_none() {
        let found = super::type_name(vm, message);
        throw!(vm, TypeError, "BaseExceptionGroup.__new__() argument 1 must be str, not {found}");
    }
    if given.as_dict().is_some() || super::find_special(vm, given, Special::GetItem).is_none() {
        throw!(vm, TypeError, "second argument (exceptions) must be a sequence");
    }
    let listed = vm.collect_list(given)?;
    if listed.is_empty() {
        throw!(vm, ValueError, "second argument (exceptions) must be a non-empty sequence");
    }
    if let Some(index) = listed.iter().position(|member| !is_exception(vm, member)) {
        throw!(vm, ValueError, "Item {index} of second argument (exceptions) is not an exception");
    }
    let are_ordinary = listed.iter().filter_map(Value::as_instance).all(|it| is_kind(vm, it.class(), Exc::Exception));
    if are_ordinary && class == exception_class(vm, Exc::BaseExceptionGroup) {
        class = exception_class(vm, Exc::ExceptionGroup);
    } else if !are_ordinary && class == exception_class(vm, Exc::ExceptionGroup) {
        throw!(vm, TypeError, "Cannot nest BaseExceptions in an ExceptionGroup");
    } else if !are_ordinary && is_kind(vm, class, Exc::Exception) {
        throw!(vm, TypeError, "Cannot nest BaseExceptions in '{}'", class.name());
    }
    vm.reserve(listed.len() * size_of::<Value>())?;
    let members = vm.tuple_from(listed.len(), |index| listed.item(index).unwrap_or(Value::NONE));
    let (group, name) = (allocate(vm, class, &args[1..]), vm.intern(PARTS));
    let parts = vm.new_tuple(&[message, members.into()]);
    group.set_attribute(vm, name, parts.into());
    Ok(group.into())
}

fn gather(vm: &mut Vm, message: Value, members: Value) -> Outcome<Value> {
    let class = exception_class(vm, Exc::BaseExceptionGroup);
    vm.call(class.into(), &[message, members])
}

type Test<'a> = &'a dyn Fn(&mut Vm, Value) -> Outcome<bool>;

fn split_by_argument(vm: &mut Vm, args: Args, keeps_rest: bool) -> Outcome<[Value; 2]> {
    let condition = receiver(vm, args).map(|_| args[1])?;
    if condition.as_function().is_some() {
        let test = |vm: &mut Vm, member| vm.call(condition, &[member]).and_then(|answer| truth(vm, answer));
        return split(vm, args[0], &test, keeps_rest);
    }
    let is_class = |value: &Value| value.as_class().is_some_and(|class| is_kind(vm, class, Exc::BaseException));
    if !condition.tuple_items().unwrap_or(&[condition]).iter().all(is_class) {
        throw!(vm, TypeError, "expected a function, exception type or tuple of exception types");
    }
    split(vm, args[0], &|vm, member| catches(vm, condition, member), keeps_rest)
}

/// The part of an exception that passes the test, and the rest. Each is nested as the whole was, or is `None`.
fn split(vm: &mut Vm, exception: Value, test: Test, keeps_rest: bool) -> Outcome<[Value; 2]> {
    if test(vm, exception)? {
        return Ok([exception, Value::NONE]);
    }
    let Some(group) = as_group(vm, exception) else {
        return Ok([Value::NONE, if keeps_rest { exception } else { Value::NONE }]);
    };
    let sides = [vm.empty_list(), vm.empty_list()];
    for &member in group.members.items() {
        vm.check_interrupt()?;
        let parts = vm.recurse(" in exceptiongroup_split_recursive", |vm| split(vm, member, test, keeps_rest))?;
        for (side, part) in sides.into_iter().zip(parts).filter(|(_, part)| !part.is_none()) {
            side.push(vm, part)?;
        }
    }
    Ok([subset(vm, group, sides[0])?, subset(vm, group, sides[1])?])
}

/// A group like this one, with its history, but with these members.
fn subset(vm: &mut Vm, group: Group, members: Gc<List>) -> Outcome<Value> {
    if members.is_empty() {
        return Ok(Value::NONE);
    }
    let derived = call_method(vm, group.exception.into(), "derive", &[members.into()])?;
    let Some(Group { exception, .. }) = as_group(vm, derived) else {
        throw!(vm, TypeError, "derive must return an instance of BaseExceptionGroup");
    };
    for link in [Special::Cause, Special::Context] {
        field(vm, group.exception, link).into_iter().for_each(|other| set_field(vm, exception, link, other));
    }
    copy_trace(vm, group.exception.into(), exception);
    let name = vm.intern("__notes__");
    if let Some(notes) = group.exception.attribute(name).and_then(Value::as_list) {
        let notes = vm.collect_list(notes.into())?;
        exception.set_attribute(vm, name, notes.into());
    }
    Ok(derived)
}

fn copy_trace(vm: &mut Vm, from: Value, to: Gc<Instance>) {
    if let Some(known) = throwing::traceback(vm, from) {
        let trace = known.trace.borrow().clone();
        let traceback = tracebacks::new(vm, trace);
        set_field(vm, to, Special::Traceback, traceback);
    }
}

/// The group that `except* wanted` takes from what is still unhandled, and what it leaves. Either may be `None`.
pub fn take_from_group(vm: &mut Vm, unhandled: Value, wanted: Value) -> Outcome<[Value; 2]> {
    catches(vm, wanted, unhandled)?;
    let is_group = |value: &Value| value.as_class().is_some_and(|class| is_kind(vm, class, Exc::BaseExceptionGroup));
    if wanted.tuple_items().unwrap_or(&[wanted]).iter().any(is_group) {
        throw!(vm, TypeError, "catching ExceptionGroup with except* is not allowed. Use except instead.");
    }
    let [mut taken, rest] = split(vm, unhandled, &|vm, member| catches(vm, wanted, member), true)?;
    if !taken.is_none() && as_group(vm, taken).is_none() {
        let (message, members) = (vm.str_value(""), vm.new_tuple(&[taken]));
        taken = gather(vm, message, members.into())?;
        taken.as_instance().into_iter().for_each(|group| copy_trace(vm, unhandled, group));
    }
    Ok([taken, rest])
}

/// What a `try` with `except*` clauses ends by raising, or `None`. For each clause that raised, `outcomes` has the group that
/// it took and then what it raised.
pub fn regroup(vm: &mut Vm, original: Value, unhandled: Value, outcomes: Gc<List>) -> Outcome<Value> {
    if as_group(vm, original).is_none() {
        return Ok(outcomes.item(1).unwrap_or(unhandled));
    }
    let (fresh, mut kept) = (vm.empty_list(), super::Ancestors::default());
    note_leaves(vm, unhandled, &mut kept)?;
    for (taken, raised) in outcomes.iter().step_by(2).zip(outcomes.iter().skip(1).step_by(2)) {
        if raised.is(taken) { note_leaves(vm, raised, &mut kept)? } else { fresh.push(vm, raised)? }
    }
    let [remainder, _] = split(vm, original, &|_, member| Ok(kept.contains(member)), false)?;
    if !remainder.is_none() {
        fresh.push(vm, remainder)?;
    }
    let message = vm.str_value("");
    if fresh.len() > 1 { gather(vm, message, fresh.into()) } else { Ok(fresh.item(0).unwrap_or(Value::NONE)) }
}

fn note_leaves(vm: &mut Vm, exception: Value, leaves: &mut super::Ancestors) -> Outcome<()> {
    vm.check_interrupt()?;
    match members_of(vm, exception) {
        Some(members) => vm.recurse("", |vm| members.items().iter().try_for_each(|&it| note_leaves(vm, it, leaves))),
        None => {
            leaves.enter(exception);
            Ok(())
        }
    }
}

/// A line for each of the first members of a group, for the report of an uncaught one.
pub(super) fn list_members(vm: &mut Vm, exception: Value, depth: usize, out: &mut String) -> Outcome<()> {
    const WIDEST: usize = 15;
    const DEEPEST: usize = 3;
    let Some(members) = members_of(vm, exception).filter(|_| depth < DEEPEST) else { return Ok(()) };
    let indent = "  ".repeat(depth + 1);
    for &member in members.items().iter().take(WIDEST) {
        let class = class_of(vm, member);
        let line = format!("{}: {}", super::short_name(class), throwing::text_of(vm, member)?);
        vm.grow_text(out, line.len() + indent.len() + 1)?;
        out.extend(["\n", &indent, line.trim_end_matches([':', ' '])]);
        list_members(vm, member, depth + 1, out)?;
    }
    if members.len() > WIDEST {
        out.push_str(&format!("\n{indent}and {} more", members.len() - WIDEST));
    }
    Ok(())
}
