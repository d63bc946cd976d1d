//! Speaking of opcodes, registers and types in the script's own words.

use crate::bytecode::{Loop, Op, Pc, Reg};
use crate::interp::Registers;
use crate::jit::ir::state::Place;
use crate::jit::unit::FunctionState;
use crate::runtime::code::{Seen, Target};
use crate::runtime::{Language, Storage, Tag, TypeSet};
use crate::syntax::Span;
use crate::syntax::operators::BinaryKind;

/// A longer expression is cut short when it is quoted.
const MAX_QUOTED_CHARS: usize = 40;

/// One dialect's names for types.
#[derive(Clone, Copy)]
pub struct Terms(pub &'static dyn Language);

impl Terms {
    pub fn name(self, tag: Tag) -> String {
        let own = self.0.type_names().iter().find(|&&(named, _)| named == tag).map(|&(_, name)| name);
        let name = own.or(match tag {
            Tag::None => Some("None"),
            Tag::BigInt => Some("big integer"),
            Tag::Native => Some("built-in function"),
            Tag::Instance => Some("object"),
            Tag::Iter => Some("iterator"),
            Tag::NdArray => Some("ndarray"),
            Tag::Bool8 => Some("numpy.bool"),
            _ => None,
        });
        name.map_or_else(|| format!("{tag:?}").to_lowercase(), str::to_owned)
    }

    /// As in "int or float".
    pub fn names(self, types: TypeSet) -> String {
        alternatives(types, |tag| self.name(tag))
    }

    /// As in "an int or a float".
    pub fn one_of(self, types: TypeSet) -> String {
        alternatives(types, |tag| match self.name(tag) {
            name if tag == Tag::None => name,
            name if name.starts_with(['a', 'A', 'e', 'i', 'I', 'o', 'O']) => format!("an {name}"),
            name => format!("a {name}"),
        })
    }

    /// The variables whose types these opcodes show, each with all that it has held.
    pub fn variable_types(self, places: &[Place]) -> Vec<(String, String)> {
        let mut found: Vec<(String, TypeSet, TypeSet)> = Vec::new();
        for (name, types, items) in places.iter().flat_map(|&place| variables_seen(place)) {
            match found.iter_mut().find(|(known, ..)| *known == name) {
                Some(known) => (known.1, known.2) = (known.1 | types, known.2 | items),
                None => found.push((name, types, items)),
            }
        }
        let describe = |(name, types, items): (String, TypeSet, TypeSet)| match types.single() {
            Some(Tag::List | Tag::NdArray) if !items.is_empty() => {
                (name, format!("{} of {}", self.names(types), self.names(items)))
            }
            _ => (name, self.names(types)),
        };
        found.into_iter().map(describe).filter(|(_, types)| !types.is_empty()).collect()
    }
}

/// The variables that an opcode reads or writes: the name of each, its types, and those of the items read from it.
fn variables_seen(place: Place) -> Vec<(String, TypeSet, TypeSet)> {
    let items = match place.op() {
        _ if let Some(dtypes) = array_items(place) => dtypes,
        Op::GetIndex { .. } => result_types(place),
        Op::SetIndex { .. } => unboxed_items(place),
        _ => TypeSet::EMPTY,
    };
    let (regs, types) = (operand_registers(place), place.seen_operands());
    let read = |index: usize| Some((variable(place, regs[index]?)?, types[index], [items, TypeSet::EMPTY][index]));
    let mut found: Vec<_> = (0..2).filter_map(read).collect();
    place.op().each_write(|dst| {
        let name = local(Place { pc: place.pc + 1, ..place }, dst);
        found.extend(name.map(|name| (name, result_types(place), TypeSet::EMPTY)));
    });
    found
}

/// The types of item of the ndarrays that an opcode has indexed.
fn array_items(place: Place) -> Option<TypeSet> {
    let tag = |target: &Target| {
        if let Target::Subscript(it) = target { Some(Tag::of_dtype(it.form.dtype).into()) } else { None }
    };
    place.feedback().targets().iter().filter_map(tag).reduce(|all: TypeSet, tag| all | tag)
}

fn alternatives(types: TypeSet, name: impl Fn(Tag) -> String) -> String {
    (types - Tag::Unset.into()).tags().map(name).collect::<Vec<_>>().join(" or ")
}

/// The types of item of the lists that an opcode has met, unless it has met a list that is boxed.
pub fn unboxed_items(place: Place) -> TypeSet {
    let seen = place.site().seen.get();
    let unboxed =
        seen.storages().filter(|&storage| storage != Storage::Empty && !seen.has(Seen::storage(Storage::Any)));
    unboxed.fold(TypeSet::EMPTY, |all, storage| all | storage.item_types())
}

/// The types that an opcode has written, as far as its feedback tells.
pub fn result_types(place: Place) -> TypeSet {
    let (code, seen) = (place.code, place.site().seen.get());
    let when = |flags: &[Seen], types| if flags.iter().any(|&flag| seen.has(flag)) { types } else { TypeSet::EMPTY };
    let implied = match *place.op() {
        Op::IterNext { second: Some(_), .. } | Op::Unpack { .. } => return TypeSet::EMPTY,
        Op::IterNext { .. } => when(&[Seen::RANGE], TypeSet::INT),
        Op::Binary { op, .. } => {
            when(&[Seen::INTS], if op.kind == BinaryKind::Div { TypeSet::FLOAT } else { TypeSet::INT })
                | when(&[Seen::FLOATS, Seen::INT_FLOAT, Seen::FLOAT_INT], TypeSet::FLOAT)
        }
        Op::StoreGlobal { global, .. } => code.global(global).types(),
        Op::LoadConst { constant, .. } => code.constant(constant).tag().into(),
        Op::Move { src, .. } => {
            code.proto.preloaded_in(src).map_or(TypeSet::EMPTY, |id| code.constant(id).tag().into())
        }
        _ => TypeSet::EMPTY,
    };
    implied | place.site().results.get()
}

/// The registers that `Place::seen_operands` describes.
pub fn operand_registers(place: Place) -> [Option<Reg>; 2] {
    match *place.op() {
        Op::Binary { lhs, rhs, .. } | Op::Compare { lhs, rhs, .. } | Op::JumpIfCompare { lhs, rhs, .. } => {
            [Some(lhs), Some(rhs)]
        }
        Op::GetIndex { object, index, .. } | Op::SetIndex { object, index, .. } => [Some(object), Some(index)],
        Op::Unary { src, .. } | Op::IterStart { src, .. } | Op::Unpack { src, .. } => [Some(src), None],
        Op::GetAttr { object, .. } | Op::SetAttr { object, .. } | Op::LoadMethod { object, .. } => [Some(object), None],
        Op::Call { receiver: None, ref args, .. } => [args.first().copied(), args.get(1).copied()],
        _ => [None, None],
    }
}

fn span(place: Place) -> Span {
    let proto = &place.code.proto;
    Some(proto.spans[place.pc as usize]).filter(|&span| span != Span::default()).unwrap_or(proto.span)
}

pub fn line(place: Place) -> u32 {
    place.code.proto.source.position(span(place).start).line
}

/// The source of an opcode, in backquotes. In some dialects that is just its operator.
pub fn quote(place: Place) -> String {
    let text = place.code.proto.source.text().get(span(place).range()).unwrap_or("");
    let shown: String = text.lines().next().unwrap_or("").chars().take(MAX_QUOTED_CHARS).collect();
    let lead = if shown.contains(char::is_alphanumeric) { "" } else { "this " };
    format!("{lead}`{shown}{}`", if shown.len() < text.len() { "..." } else { "" })
}

/// Front ends hide their own variables behind names that cannot be typed.
fn visible(name: &str) -> Option<String> {
    (!name.is_empty() && !name.contains(['%', ' '])).then(|| name.to_owned())
}

pub fn local(Place { code, pc }: Place, reg: Reg) -> Option<String> {
    let found = code.proto.variables.iter().rfind(|(_, held, range)| *held == reg && range.contains(&pc));
    visible(&found?.0)
}

pub fn writes(place: Place, reg: Reg) -> bool {
    let mut found = false;
    place.op().each_write(|written| found |= written == reg);
    found
}

/// The nearest opcode before this one that writes `reg`.
pub fn producer(place: Place, reg: Reg) -> Option<Place> {
    (0..place.pc).rev().map(|pc| Place { pc, ..place }).find(|&earlier| writes(earlier, reg))
}

/// The local or global variable whose value an opcode finds in `reg`.
fn variable(place: Place, reg: Reg) -> Option<String> {
    local(place, reg).or_else(|| match *producer(place, reg)?.op() {
        Op::LoadGlobal { global, .. } => visible(place.code.global(global).name.as_str()),
        _ => None,
    })
}

/// The variable or the expression whose value an opcode finds in `reg`, in backquotes.
pub fn operand(place: Place, reg: Option<Reg>) -> Option<String> {
    let reg = reg?;
    variable(place, reg).map(|name| format!("`{name}`")).or_else(|| producer(place, reg).map(quote))
}

/// From the outermost in.
pub fn loops_around(Place { code, pc }: &Place) -> impl DoubleEndedIterator<Item = &Loop> {
    code.proto.loops.iter().filter(|found| found.contains(*pc))
}

/// The opcodes from `first` to `last` of the same function as `place`.
pub fn places(place: Place, first: Pc, last: Pc) -> impl Iterator<Item = Place> + Clone {
    (first..=last).map(move |pc| Place { pc, ..place })
}

/// As in "3,000,000".
pub fn grouped(number: i128) -> String {
    match number {
        ..0 => format!("-{}", grouped(-number)),
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// How far a counted loop had got, as in "`i` reached 3,000".
#[derive(Clone)]
pub struct Progress(pub String);

impl Progress {
    /// For the outermost counted loop around a frame that is about to go on at `place`.
    pub fn at(place: Place, regs: Registers) -> Option<Self> {
        let liveness = FunctionState::of(&place.code).liveness(place.code);
        loops_around(&place).find_map(|found| {
            let (header, back_edge) = (Place { pc: found.header, ..place }, Place { pc: found.back_edge, ..place });
            let Op::IterNext { state, dst, second: None, .. } = *back_edge.op() else { return None };
            let [next, _, step] = state.regs().map(|reg| liveness.before(place.pc).contains(reg).then_some(reg));
            let current = i128::from(regs.get(next?).as_int()?) - i128::from(regs.get(step?).as_int()?);
            let name = match *header.op() {
                Op::StoreGlobal { global, src } if src == dst => visible(place.code.global(global).name.as_str()),
                _ => local(header, dst),
            };
            Some(Self(format!("`{}` reached {}", name?, grouped(current))))
        })
    }
}
