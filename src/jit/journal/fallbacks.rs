//! Each time that compiled code handed back to the interpreter or was thrown away, in plain words.

use std::time::Instant;

use super::cliffs::{ASSIGN_ONCE, KEEP_SMALL, ONE_TYPE, start_as_float};
use super::terms::{self, Progress, Terms, operand, operand_registers, quote, result_types};
use super::{Compilation, Note};
use crate::bytecode::{Op, Reg};
use crate::jit::ir::state::{Place, Reason};
use crate::jit::unit::Start;
use crate::runtime::watch::Change;
use crate::runtime::{Tag, TypeSet};

pub struct Fallback {
    pub at: Instant,
    /// An opcode of the code that suffered.
    pub victim: Place,
    /// The opcode to show the note at.
    pub place: Place,
    pub note: Note,
}

pub fn all(compilations: &[Compilation], terms: Terms) -> Vec<Fallback> {
    let mut found = Vec::new();
    for (index, record) in compilations.iter().enumerate() {
        let successor = compilations[index + 1..].iter().find(|later| later.has_same_entry(record));
        let mut flips = successor.map(|successor| record.flips(successor, terms)).unwrap_or_default();
        for (departure, cause, count) in record.exits() {
            // The first is a cliff, and the others are told better by the change that led to them.
            let is_told_elsewhere = match cause.reason {
                Reason::Threw => true,
                Reason::Assumption => record.unit.invalidated_by.get().is_some(),
                Reason::OperandType if matches!(cause.place.op(), Op::StoreGlobal { .. } | Op::SetAttr { .. }) => {
                    matches!(record.unit.invalidated_by.get(), Some(Change::NewType(_)))
                }
                Reason::EntryType => !flips.is_empty(),
                _ => false,
            };
            if !is_told_elsewhere {
                let (place, progress) = (cause.place, departure.progress.as_ref());
                let note = Note { count: Some(count), ..record.failed_guard(cause.reason, place, progress, terms) };
                match flips.iter_mut().find(|flip| flip.note.reason == note.reason) {
                    Some(flip) => flip.note.count = note.count,
                    None => found.push(Fallback { at: departure.at, victim: place, place, note }),
                }
            }
        }
        found.extend(flips.into_iter().chain(record.invalidation(terms)));
    }
    found
}

fn type_change(subject: &str, old: TypeSet, new: TypeSet, progress: Option<&Progress>, terms: Terms) -> Note {
    let until = progress.map(|progress| format!(" until {}", progress.0)).unwrap_or_default();
    let reason = format!("{subject} was {}{until}, then became {}", terms.one_of(old), terms.one_of(new));
    let kind = if new == Tag::BigInt.into() { "overflow" } else { "type_change" };
    Note::new(kind, reason).advise(cure(subject, old | new, terms))
}

/// The advice for something that has had all these types.
fn cure(subject: &str, types: TypeSet, terms: Terms) -> String {
    match types {
        TypeSet::NUMBER => start_as_float(subject, terms),
        _ if types.contains(Tag::BigInt) => KEEP_SMALL.into(),
        _ => ONE_TYPE.into(),
    }
}

impl Compilation {
    pub(super) fn entry(&self) -> Place {
        Place { code: self.unit.function, pc: self.unit.start.pc() }
    }

    /// When a guard first met a new type, or else when the last new exit was taken.
    fn progress(&self) -> Option<&Progress> {
        let is_about_types = |reason| matches!(reason, Reason::OperandType | Reason::ResultType | Reason::ItemType);
        let first = self.exits().find(|(_, cause, _)| is_about_types(cause.reason)).map(|(departure, ..)| departure);
        first.or(self.departures.last())?.progress.as_ref()
    }

    fn failed_guard(&self, reason: Reason, place: Place, progress: Option<&Progress>, terms: Terms) -> Note {
        let (what, list) = (quote(place), terms.name(Tag::List));
        let plain = |kind, rest: &str| Note::new(kind, format!("{what} {rest}"));
        match reason {
            Reason::OperandType | Reason::ResultType | Reason::ItemType => match self.new_type(reason, place) {
                Some((subject, old, new)) => type_change(&subject, old, new, progress, terms),
                None => plain("type_change", "met a type of value that it had not met before").advise(ONE_TYPE),
            },
            Reason::EntryType => {
                Note::new("type_change", "the code was entered with other values than it was compiled for")
            }
            Reason::Unreached => Note::new("new_path", "this had not yet run when the code around it was compiled"),
            Reason::Overflow => plain("overflow", "overflowed 64 bits").advise(KEEP_SMALL),
            Reason::Domain => plain("range", "met a number outside its fast range, such as a zero divisor"),
            Reason::Bounds => plain("bounds", "used an index that was negative or out of range"),
            Reason::Storage if place.seen_operands()[0] == Tag::Str.into() => {
                plain("non_ascii", "met text that is not ASCII")
            }
            Reason::Storage => plain("storage", &format!("met another type of item in its {list} than before"))
                .advise(format!("Keep to one type of item in each {list}.")),
            Reason::Layout => {
                plain("layout", "met an array of another dtype, shape or stride than before, or a read-only one")
                    .advise("Give the arrays that reach hot code one dtype, and make them contiguous.")
            }
            Reason::Condition => {
                plain("condition", "wrapped round, or met an infinity or a NaN, which NumPy may have to report")
            }
            Reason::Alerts => {
                plain("condition", "relied on a warning's being silent, but errstate or the filters changed")
                    .advise("Set errstate and the warning filters once, outside the hot code.")
            }
            Reason::Shape => plain("shape", "met an object of another class, or with other attributes, than before"),
            Reason::Callee => plain("callee", "called another function than before"),
            Reason::Refusal => plain("refusal", "called a special method that declined, or gave an unusual result"),
            Reason::Iterator => plain("iterator", "went over another kind of sequence, or one that changed size"),
            Reason::Key => plain("key", "used a key that was missing, or of an unusual type"),
            _ => plain("assumption", "relied on something that had changed"),
        }
    }

    /// What has had a type since the opcode was compiled that it had not had before: its name, and both sets of types.
    fn new_type(&self, reason: Reason, place: Place) -> Option<(String, TypeSet, TypeSet)> {
        let facts = self.facts.get(&place)?;
        let change = |name: Option<String>, old: TypeSet, now: TypeSet| {
            (!old.is_empty() && !now.is_within(old)).then_some((name?, old, now - old))
        };
        if reason != Reason::OperandType {
            return change(Some(quote(place)), facts.results, result_types(place));
        }
        let (regs, now) = (operand_registers(place), place.seen_operands());
        (0..2).find_map(|index| change(operand(place, regs[index]), facts.operands[index], now[index]))
    }

    /// The variables that have gained a type between this unit and the next one for the same loop or generator.
    fn flips(&self, successor: &Self, terms: Terms) -> Vec<Fallback> {
        let entry = self.entry();
        let flip = |(reg, (&old, &now)): (u32, (&TypeSet, &TypeSet))| {
            let (old, new) = (old - Tag::Unset.into(), now - old - Tag::Unset.into());
            let name = terms::local(entry, Reg(reg)).filter(|_| !old.is_empty() && !new.is_empty())?;
            let note = type_change(&format!("`{name}`"), old, new, self.progress(), terms);
            let place = assignment(entry, Reg(reg), new).unwrap_or(entry);
            let at = self.end.map_or(successor.at, |(at, _)| at);
            Some(Fallback { at, victim: entry, place, note: Note { count: Some(1), ..note } })
        };
        let types = (0..).zip(self.entry_types.iter().zip(&successor.entry_types));
        types.filter(|_| self.unit.start != Start::Call).filter_map(flip).collect()
    }

    /// For a global or an attribute that `store` gave a new type.
    fn retyped(&self, subject: &str, store: Option<Place>, terms: Terms) -> Note {
        let now =
            store.filter(|store| matches!(store.op(), Op::StoreGlobal { .. })).map_or(TypeSet::EMPTY, result_types);
        let old = store.and_then(|store| self.facts.get(&store)).map_or(TypeSet::EMPTY, |facts| facts.results);
        if !old.is_empty() && !now.is_within(old) {
            return type_change(subject, old, now - old, self.progress(), terms);
        }
        let so_far = if now.is_empty() { String::new() } else { format!(", and has been {}", terms.one_of(now)) };
        Note::new("type_change", format!("{subject} changed its type{so_far}")).advise(cure(subject, now, terms))
    }

    fn invalidation(&self, terms: Terms) -> Option<Fallback> {
        let (change, (at, culprit), victim) = (self.unit.invalidated_by.get()?, self.end?, self.entry());
        let note = match change {
            Change::Rebound(name) => {
                Note::new("rebound", format!("`{name}` was rebound after code had been compiled with it as a constant"))
                    .advise(ASSIGN_ONCE)
            }
            Change::NewType(name) => self.retyped(&format!("`{name}`"), culprit, terms),
            Change::ClassLayout(name) => Note::new("class_change", format!("a class gained or lost `{name}`"))
                .advise("Finish setting up classes before the hot code starts."),
            Change::DepthLimit => {
                Note::new("rebound", "the recursion limit was lowered while compiled code relied on it")
                    .advise("Set it once, before the hot code starts.")
            }
            Change::Underflow => {
                Note::new("condition", "errstate stopped ignoring underflow, which compiled code must then test for")
                    .advise("Leave under='ignore' in hot code.")
            }
            Change::Signature => {
                Note::new("type_change", "a compiled function was called with a new type of argument").advise(ONE_TYPE)
            }
        };
        Some(Fallback { at, victim, place: culprit.unwrap_or(victim), note: Note { count: Some(1), ..note } })
    }
}

/// The opcode in a loop that most plainly gave `reg` one of the `new` types.
fn assignment(header: Place, reg: Reg, new: TypeSet) -> Option<Place> {
    let found = header.code.proto.loop_with_header(header.pc)?;
    let body = terms::places(header, found.header, found.back_edge);
    let candidates = body.filter(|&place| terms::writes(place, reg) && result_types(place).overlaps(new));
    candidates.min_by_key(|&place| !result_types(place).is_within(new))
}
