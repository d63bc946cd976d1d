//! Loops over iterators that have to be called for each item: generators, the library's, and instances.
//!
//! Invariant: the call cannot be repeated, so no guard after it resumes at the loop's opcode.

use super::{Builder, Flow};
use crate::bytecode::{Pc, Reg};
use crate::jit::helpers;
use crate::jit::ir::field::Field;
use crate::jit::ir::state::{Place, Reason};
use crate::jit::ir::{Opcode, Val};
use crate::model::Special;
use crate::runtime::Tag;
use crate::runtime::code::Target;

impl Builder<'_> {
    /// The next item, or `None` to leave it to the general routine. `start` is where the loop took its iterator.
    pub(super) fn call_iterator(&mut self, iterator: Val, start: Place, ended: Pc) -> Flow<Option<Val>> {
        let helper = match self.graph.tag(iterator) {
            Some(Tag::Instance) => return self.call_next_method(iterator, start, ended),
            Some(Tag::Generator) => helpers::RESUME,
            _ => helpers::NEXT_OF_OBJECT,
        };
        let item = self.emit_throwing(Opcode::Call(helper), &[iterator]);
        let has_ended = self.pure(Opcode::HasType(Tag::Unset.into()), &[item]);
        self.diverge(has_ended, true, |this| this.jump(ended))?;
        Ok(Some(item))
    }

    fn call_next_method(&mut self, iterator: Val, start: Place, ended: Pc) -> Flow<Option<Val>> {
        let class_of = |target: &Target| if let Target::Shape(shape) = *target { Some(shape.class) } else { None };
        let mut classes: Vec<_> = start.feedback().targets().iter().filter_map(class_of).collect();
        classes.dedup();
        let [class] = classes[..] else { return Ok(None) };
        let Some(variable) = self.class_variable(class, Special::Next) else { return Ok(None) };
        let Some(function) = variable.value.get().as_function().filter(|found| !found.code.proto.is_generator) else {
            return Ok(None);
        };
        let (actual, expected) = (self.class_of_instance(iterator), self.address(class));
        self.require_equal(actual, expected, Reason::Iterator)?;
        let (current, callee) = (self.read_variable(variable), self.constant(function));
        self.require_value(current, function.into(), Reason::Callee)?;
        let Some(params) = self.bind(function.code, callee, &[iterator], &[]) else { return Ok(None) };
        let (call, args) = self.link_arguments(function.code, callee, &params)?;
        Ok(Some(self.emit_until_stop(call, &args, ended)))
    }

    pub(super) fn deliver_item(&mut self, item: Val, dst: Reg, second: Option<Reg>, found: Pc) -> Flow {
        let place = self.place();
        let expected = match second {
            None => self.set(dst, item).map(|()| vec![(dst, place.site().results.get())])?,
            Some(second) => {
                let pair = self.emit_throwing(Opcode::Call(helpers::AS_PAIR), &[item]);
                let pair = self.pinned(Opcode::Narrow(Tag::Tuple.into()), &[pair]);
                for (index, reg) in [(0, dst), (1, second)] {
                    let half = self.load(Field::PART.nth(index), pair);
                    self.set(reg, half)?;
                }
                vec![(dst, place.feedback().part(0)), (second, place.feedback().part(1))]
            }
        };
        self.expect_results(found, &expected)?;
        self.jump(found)
    }
}
