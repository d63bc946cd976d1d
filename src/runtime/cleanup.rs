//! Stops that let a script clean up, such as a call of something unsupported.
//!
//! A clean-up is entered as if for an exception, while the VM holds the stop. The bytecode resumes the stop on every way
//! out of that clean-up, so the script cannot swallow it: what the script sees is only a stand-in.

use std::cell::RefCell;

use super::{Cause, Exc, Extension, Outcome, Pending, Tracer, Value, Vm};
use crate::bytecode::{Op, Pc, Proto};

/// Outermost first: a clean-up may itself be stopped.
#[derive(Default)]
struct HeldStops(RefCell<Vec<Pending>>);

impl Extension for HeldStops {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.borrow().iter().for_each(|stop| stop.trace(tracer));
    }
}

impl Pending {
    /// Where this error goes from the opcode at `pc`, if it stays in that function.
    pub fn handler(&self, proto: &Proto, pc: Pc) -> Option<Pc> {
        let innermost = proto.handler_at(pc);
        let Cause::Stop(stop) = &self.cause else { return innermost };
        stop.message_for_cleanups()?;
        std::iter::successors(innermost, |&handler| proto.handler_at(handler))
            .find(|&handler| matches!(proto.ops[handler as usize], Op::Catch { stop: Some(_), .. }))
    }
}

impl Vm {
    /// Gives an error that a handler can take, and a ticket for [`Vm::resume_stop`], which is `None` unless it is a stop.
    pub fn hold_if_stop(&mut self, pending: Pending) -> (Pending, Value) {
        let Cause::Stop(stop) = &pending.cause else { return (pending, Value::NONE) };
        let message = stop.message_for_cleanups().expect("no other stop reaches a handler");
        let held = self.extension::<HeldStops>();
        let mut held = held.0.borrow_mut();
        held.push(pending);
        (Pending::new(Cause::Error { kind: Exc::NotImplementedError, message }), Value::int(held.len() as i64 - 1))
    }

    /// Throws the stop that has this ticket, if any is still held. Later ones are dropped, so the first is reported.
    pub fn resume_stop(&mut self, ticket: Value) -> Outcome<()> {
        let Some(ticket) = ticket.as_int() else { return Ok(()) };
        let held = self.extension::<HeldStops>();
        let mut held = held.0.borrow_mut();
        let first = held.len().min(ticket as usize);
        held.drain(first..).next().map_or(Ok(()), |stop| Err(self.rethrow(stop)))
    }

    /// Forgets the handlers and clean-ups that a stop has cut short.
    pub fn abandon_handlers(&mut self) {
        self.handling = Value::NONE;
        self.extension::<HeldStops>().0.borrow_mut().clear();
    }
}
