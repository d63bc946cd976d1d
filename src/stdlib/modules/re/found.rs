//! `re.Match`.

use super::engine::UNSET;
use super::scan::{Scan, tuple_of};
use super::substitute;
use crate::model::{self, hints};
use crate::runtime::{Args, BuiltinType, Foreign, Gc, Native, Outcome, Tag, Tracer, Tuple, Value, Vm, throw};

/// A `repr` shows this many characters of that of the matched text.
const SHOWN: usize = 50;

pub static MATCH: BuiltinType = BuiltinType {
    name: "re.Match",
    base: Some(&model::OBJECT),
    constructor: None,
    methods: &[&[
        Native::method("group", 0, Native::ANY_NUMBER, group),
        Native::method("__getitem__", 1, 1, group),
        Native::method("groups", 0, 1, groups).with_keywords(),
        Native::method("groupdict", 0, 1, groupdict).with_keywords(),
        Native::method("start", 0, 1, |vm, args| {
            chosen(vm, args).map(|(found, group)| found.index(found.span(group).0))
        }),
        Native::method("end", 0, 1, |vm, args| chosen(vm, args).map(|(found, group)| found.index(found.span(group).1))),
        Native::method("span", 0, 1, |vm, args| chosen(vm, args).map(|(found, group)| found.indices(vm, group))),
        Native::method("expand", 0, 1, |vm, args| {
            let found = receiver(vm, args)?;
            let [template] = model::parse_args(vm, "expand", args.after_first(), ["template"], 1)?;
            substitute::expand(vm, found, template)
        })
        .with_keywords(),
        Native::getter("re", |vm, args| Ok(receiver(vm, args)?.scan.pattern.value)),
        Native::getter("string", |vm, args| Ok(receiver(vm, args)?.scan.string)),
        Native::getter("pos", |vm, args| Ok(Value::int(receiver(vm, args)?.scan.bounds.0 as i64))),
        Native::getter("endpos", |vm, args| Ok(Value::int(receiver(vm, args)?.scan.bounds.1 as i64))),
        Native::getter("lastindex", |vm, args| {
            Ok(receiver(vm, args)?.last_group.map_or(Value::NONE, |group| Value::int(group as i64)))
        }),
        Native::getter("lastgroup", |vm, args| {
            let found = receiver(vm, args)?;
            let last = found.last_group.map(|group| group as i64);
            let named = found.scan.pattern.inner.names.iter().find(|(_, group)| group.as_int() == last);
            Ok(named.map_or(Value::NONE, |(name, _)| name))
        }),
        Native::getter("regs", |vm, args| {
            let found = receiver(vm, args)?;
            tuple_of(vm, found.group_count(), |vm, group| Ok(found.indices(vm, group)))
        }),
        Native::method("__repr__", 0, 0, repr),
        Native::method("__copy__", 0, 0, |_, args| Ok(args[0])),
        Native::method("__deepcopy__", 1, 1, |_, args| Ok(args[0])),
        Native::class_method("__class_getitem__", 1, 1, hints::parameterize),
    ]],
};

pub struct Match {
    /// As it was when this was found.
    pub scan: Scan,
    /// The offsets in bytes where each group starts and ends.
    pub spans: Gc<Tuple>,
    pub last_group: Option<usize>,
}

impl Foreign for Match {
    fn builtin_type(&self) -> &'static BuiltinType {
        &MATCH
    }

    fn trace(&self, tracer: &mut Tracer) {
        self.scan.trace(tracer);
        tracer.object(self.spans);
    }
}

impl Match {
    fn group_count(&self) -> usize {
        self.spans.len() / 2
    }

    pub fn span(&self, group: usize) -> (usize, usize) {
        let offset = |index: usize| self.spans.items()[index].as_int().map_or(UNSET, |offset| offset as usize);
        (offset(2 * group), offset(2 * group + 1))
    }

    /// The position that a script sees for an offset.
    fn index(&self, offset: usize) -> Value {
        Value::int(if offset == UNSET { -1 } else { self.scan.landmark.index_of(self.scan.text(), offset) as i64 })
    }

    fn indices(&self, vm: &mut Vm, group: usize) -> Value {
        let (start, end) = self.span(group);
        vm.new_tuple(&[self.index(start), self.index(end)]).into()
    }

    fn text(&self, vm: &mut Vm, group: usize, default: Value) -> Outcome<Value> {
        let (start, end) = self.span(group);
        self.scan.slice(vm, start, end, default)
    }

    /// The group that a number or a name stands for.
    fn resolve(&self, vm: &mut Vm, key: Value) -> Outcome<usize> {
        let number = match key.tag() {
            Tag::Int => Some(key),
            Tag::Str => self.scan.pattern.inner.names.lookup(vm, key)?,
            _ => match model::try_integer(vm, key)? {
                None => self.scan.pattern.inner.names.lookup(vm, key)?,
                number => number,
            },
        };
        match number.and_then(Value::as_int_or_bool).and_then(|number| usize::try_from(number).ok()) {
            Some(group) if group < self.group_count() => Ok(group),
            _ => throw!(vm, IndexError, "no such group"),
        }
    }
}

fn receiver<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<&'a Match> {
    args.values[0].downcast().ok_or_else(|| model::wrong_receiver(vm, MATCH.name, args[0]))
}

/// The receiver, and the group that a method's optional argument names.
fn chosen<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<(&'a Match, usize)> {
    let found = receiver(vm, args)?;
    Ok((found, args.get(1).map_or(Ok(0), |&key| found.resolve(vm, key))?))
}

fn group(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if args.len() <= 2 {
        let (found, group) = chosen(vm, args)?;
        return found.text(vm, group, Value::NONE);
    }
    let found = receiver(vm, args)?;
    let groups = args[1..].iter().map(|&key| found.resolve(vm, key)).collect::<Outcome<Vec<_>>>()?;
    tuple_of(vm, groups.len(), |vm, index| found.text(vm, groups[index], Value::NONE))
}

fn groups(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let found = receiver(vm, args)?;
    let [default] = model::parse_args(vm, "groups", args.after_first(), ["default"], 0)?;
    tuple_of(vm, found.group_count() - 1, |vm, index| found.text(vm, index + 1, default.unwrap_or(Value::NONE)))
}

fn groupdict(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (found, texts) = (receiver(vm, args)?, vm.new_dict());
    let [default] = model::parse_args(vm, "groupdict", args.after_first(), ["default"], 0)?;
    for (name, group) in found.scan.pattern.inner.names.iter() {
        let group = found.resolve(vm, group)?;
        let text = found.text(vm, group, default.unwrap_or(Value::NONE))?;
        texts.insert(vm, name, text)?;
    }
    Ok(texts.into())
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let found = receiver(vm, args)?;
    let (span, text) = (found.indices(vm, 0), found.text(vm, 0, Value::NONE)?);
    let (span, text) = (model::repr(vm, span)?, model::repr(vm, text)?);
    let text: String = text.chars().take(SHOWN).collect();
    Ok(vm.str_value(&format!("<re.Match object; span={span}, match={text}>")))
}
