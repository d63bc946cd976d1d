//! What keeps an opcode slow for good, and what a script's author can do about it.
//!
//! These come from the feedback and the compiled code, so they are found whether or not a guard ever failed.

use super::Note;
use super::facts::Facts;
use super::terms::{self, Terms, grouped, operand, operand_registers, quote};
use crate::bytecode::Op;
use crate::jit::ir::state::Place;
use crate::runtime::code::{Seen, Target};
use crate::runtime::{Mutability, Storage, Tag, TypeSet};
use crate::syntax::operators::{BinaryKind, CompareKind};

pub const ONE_TYPE: &str = "Keep each variable, attribute and argument in hot code to one type.";
pub const KEEP_SMALL: &str =
    "Keep results under 2^63: take the remainder after each step, or use floats if rounding will do.";
pub const ASSIGN_ONCE: &str = "Assign it only once, so that it is compiled as a constant.";

/// Fewer exceptions than this cost too little to mention.
const MANY_THROWS: u64 = 200;

pub fn start_as_float(subject: &str, terms: Terms) -> String {
    format!("Make {subject} {} from the start: write 0.0, not 0.", terms.one_of(TypeSet::FLOAT))
}

/// All that is known about one opcode of a hot region.
pub struct Evidence {
    pub place: Place,
    /// From the newest unit that holds it.
    pub facts: Option<Facts>,
    pub throws: u64,
    /// Its part of the whole time that went to the runtime, if that is enough to speak of.
    pub runtime_share: Option<f64>,
    pub terms: Terms,
}

/// The cliffs of one line. Each cause is told once, and what merely follows from another is left out.
pub fn of_line(mut opcodes: Vec<Evidence>) -> Vec<Note> {
    let mut notes: Vec<Note> = Vec::new();
    for note in opcodes.iter().filter_map(Evidence::known_cause) {
        let covers =
            |earlier: &Note| earlier.kind == note.kind || (earlier.kind, note.kind) == ("mixed_list", "mixed_types");
        if !notes.iter().any(covers) {
            notes.push(note);
        }
    }
    opcodes.sort_by(|a, b| b.runtime_share.unwrap_or(0.0).total_cmp(&a.runtime_share.unwrap_or(0.0)));
    for note in opcodes.iter().filter_map(Evidence::runtime_call) {
        if notes.is_empty() || (note.advice.is_some() && notes.iter().all(|earlier| earlier.advice != note.advice)) {
            notes.push(note);
        }
    }
    notes
}

impl Evidence {
    fn known_cause(&self) -> Option<Note> {
        let repeats = self.facts.is_some_and(|facts| facts.loop_depth > 0 || self.place.code.proto.loops.is_empty());
        self.exceptions().or_else(|| self.seen_in_feedback().filter(|_| repeats || self.runtime_share.is_some()))
    }

    fn exceptions(&self) -> Option<Note> {
        (self.throws >= MANY_THROWS).then(|| {
            let (what, count) = (quote(self.place), grouped(self.throws.into()));
            Note::new(
                "exceptions",
                format!("{what} threw {count} exceptions, each of which is an object to make and match"),
            )
            .advise("Test for the common case beforehand, and keep exceptions for the rare one.")
        })
    }

    fn seen_in_feedback(&self) -> Option<Note> {
        let (place, has_many_targets) = (self.place, self.place.feedback().has_many_targets.get());
        match *place.op() {
            Op::Binary { .. } => {
                self.big_integers().or_else(|| self.mixed_numbers()).or_else(|| self.rebound_exponent())
            }
            Op::Compare { .. } | Op::JumpIfCompare { .. } | Op::Unary { .. } => self.mixed_numbers(),
            Op::GetIndex { .. } if place.site().seen.get().has(Seen::NON_ASCII) => Some(
                Note::new(
                    "non_ascii",
                    format!("{} indexes text that is not ASCII, which has no fast path", quote(place)),
                )
                .advise(format!(
                    "Split the text into {} of characters once, and index that.",
                    self.terms.one_of(Tag::List.into())
                )),
            ),
            Op::GetIndex { object, .. } => self.mixed_list(operand(place, Some(object))),
            Op::IterNext { state, .. } => {
                let earlier = terms::places(place, 0, place.pc);
                let start = earlier.filter(|it| matches!(*it.op(), Op::IterStart { state: own, .. } if own == state));
                self.mixed_list(start.last().and_then(|start| operand(start, operand_registers(start)[0])))
            }
            Op::LoadGlobal { global, .. } => {
                let variable = place.code.global(global);
                let is_rebound =
                    variable.mutability() == Mutability::Varying && variable.types().contains(Tag::Function);
                is_rebound.then(|| {
                    let reason = format!(
                        "the global `{}` is rebound, so it is looked up and checked at each call",
                        variable.name
                    );
                    Note::new("rebound", reason)
                        .advise("Assign it only once. To choose between functions, use `if` and call each by name.")
                })
            }
            Op::Call { .. } if has_many_targets => Some(
                Note::new(
                    "many_targets",
                    format!("{} calls too many different functions to inline them", quote(place)),
                )
                .advise(
                    "Give each function a loop of its own, or choose between them with `if` and call each by name.",
                ),
            ),
            Op::GetAttr { .. } | Op::SetAttr { .. } | Op::LoadMethod { .. } if has_many_targets => {
                Some(self.many_shapes())
            }
            _ => None,
        }
    }

    fn big_integers(&self) -> Option<Note> {
        self.place.site().results.get().contains(Tag::BigInt).then(|| {
            let reason =
                format!("{} overflows 64 bits into big integers, which the runtime must allocate", quote(self.place));
            Note::new("big_integers", reason).advise(KEEP_SMALL)
        })
    }

    fn mixed_numbers(&self) -> Option<Note> {
        self.facts.filter(|facts| facts.tests_number_type)?;
        let mut operands = operand_registers(self.place).into_iter().zip(self.place.seen_operands());
        let subject = operand(self.place, operands.find(|&(_, types)| TypeSet::NUMBER.is_within(types))?.0)?;
        let [int, float] = [TypeSet::INT, TypeSet::FLOAT].map(|types| self.terms.one_of(types));
        let reason = format!("{subject} is sometimes {int} and sometimes {float}, so its type is tested at each use");
        Some(Note::new("mixed_types", reason).advise(start_as_float(&subject, self.terms)))
    }

    /// A small constant power is a few multiplications, and any other is a call.
    fn rebound_exponent(&self) -> Option<Note> {
        let Op::Binary { op, rhs, .. } = *self.place.op() else { return None };
        let Op::LoadGlobal { global, .. } = *terms::producer(self.place, rhs)?.op() else { return None };
        let (code, variable) = (self.place.code, self.place.code.global(global));
        let is_loop_variable = terms::loops_around(&self.place)
            .flat_map(|found| &code.proto.ops[found.header as usize..found.back_edge as usize])
            .any(|op| matches!(*op, Op::StoreGlobal { global: stored, .. } if stored == global));
        let is_rebound = variable.mutability() == Mutability::Varying && !is_loop_variable;
        (op.kind == BinaryKind::Pow && is_rebound && self.place.seen_operands() == [TypeSet::INT; 2]).then(|| {
            let reason = format!("the global `{}` is rebound, so this power is worked out by a call", variable.name);
            Note::new("rebound", reason).advise(ASSIGN_ONCE)
        })
    }

    fn mixed_list(&self, name: Option<String>) -> Option<Note> {
        let (site, terms) = (self.place.site(), self.terms);
        let (items, name) = (site.results.get(), name.unwrap_or_else(|| "the sequence".into()));
        let is_boxed = site.seen.get().has(Seen::storage(Storage::Any));
        let reason = match items.single() {
            _ if !items.overlaps(TypeSet::NUMBER) || items.contains(Tag::BigInt) => return None,
            Some(_) if is_boxed => format!("{name} has held more than one type of item, so its numbers are boxed"),
            None if is_boxed => {
                format!("{name} mixes types ({}), so each item is boxed and tested", terms.names(items))
            }
            None if terms::unboxed_items(self.place) == TypeSet::NUMBER => {
                format!(
                    "the items of {name} are of one type at some times and another at others ({})",
                    terms.names(items)
                )
            }
            _ => return None,
        };
        let advice = match terms.name(Tag::None) {
            _ if !items.is_within(TypeSet::NUMBER | Tag::None.into()) => "Store each type of item separately.".into(),
            none if items.contains(Tag::Float) => {
                format!("Fill it with one type from the start: 0.0, not 0 or {none}.")
            }
            none => format!("Fill it with one type from the start: 0 or -1, not {none}."),
        };
        Some(Note::new("mixed_list", reason).advise(advice))
    }

    fn many_shapes(&self) -> Note {
        let (what, targets) = (quote(self.place), self.place.feedback().targets());
        let mut classes =
            targets.iter().map(|target| if let Target::Shape(shape) = target { Some(shape.class) } else { None });
        let first = classes.next().flatten();
        if first.is_some() && classes.all(|class| class == first) {
            let reason =
                format!("{what} meets objects of one class whose attributes differ, or were set in different orders");
            return Note::new("many_shapes", reason)
                .advise("Set every attribute in the constructor, always in one order.");
        }
        Note::new("many_classes", format!("{what} meets too many classes to have a fast path for each"))
            .advise("Deal with the objects of each class in a loop of their own, or merge the classes.")
    }

    fn runtime_call(&self) -> Option<Note> {
        let (what, percent) = (quote(self.place), 100.0 * self.runtime_share?);
        let is_operator = matches!(self.place.op(), Op::Unary { .. } | Op::Binary { .. } | Op::Compare { .. });
        let is_whole = is_operator && self.place.seen_operands().iter().any(|types| types.contains(Tag::NdArray));
        let how = if is_whole { ", as an operation on whole arrays" } else { "" };
        let note = Note::new("runtime_call", format!("{what} takes {percent:.0}% of the time in the runtime{how}"));
        Some(Note { advice: self.cheaper_way().map(str::to_owned), ..note })
    }

    fn cheaper_way(&self) -> Option<&'static str> {
        let [left, right] = self.place.seen_operands();
        // The dialects that use Python's names for types also have its library.
        let has_deque = self.terms.0.type_names().is_empty();
        Some(match *self.place.op() {
            _ if (left | right).contains(Tag::Float16) => {
                "float16 is only stored, and each use converts it. Compute in float32."
            }
            Op::GetIndex { .. } | Op::SetIndex { .. } | Op::GetSlice { .. } if left.contains(Tag::NdArray) => {
                "Only subscripts of integers are compiled. For a few items, a loop over them is quicker than a slice."
            }
            _ if (left | right).contains(Tag::NdArray) => return None,
            Op::Binary { .. }
                if (left | right).overlaps(TypeSet::TYPED) && self.place.feedback().failures.get() > 1 =>
            {
                "Each overflow or invalid value is reported by the runtime. If they are meant, ignore them with np.errstate, outside the loop."
            }
            Op::Compare { op, .. } | Op::JumpIfCompare { op, .. }
                if matches!(op.kind, CompareKind::In | CompareKind::NotIn) && right.contains(Tag::List) =>
            {
                "That searches item by item. Keep the items in a set, or as keys."
            }
            Op::Binary { op, .. } if op.kind == BinaryKind::Add && left.contains(Tag::List) && !op.in_place => {
                "That copies every item. Append in place instead."
            }
            Op::Binary { op, .. } if op.kind == BinaryKind::Add && left.contains(Tag::Str) => {
                "Collect the pieces, and join them once at the end."
            }
            Op::GetSlice { .. } => "A slice is a copy. Work with positions in the original instead.",
            Op::Call { .. } => match *self.place.feedback().targets().first()? {
                Target::Code(code) if code.proto.signature.has_kwargs => "Name the parameters, in place of `**`.",
                Target::Value(callee) if left.contains(Tag::List) => match callee.as_native()?.name {
                    "pop" | "insert" if has_deque && right.contains(Tag::Int) => {
                        "That moves every later item. For a queue, use collections.deque."
                    }
                    "index" | "count" | "remove" => "That searches item by item. Keep the items as keys.",
                    _ => return None,
                },
                _ => return None,
            },
            _ => return None,
        })
    }
}
