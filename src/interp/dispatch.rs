//! The dispatch loop: the fast path of each common opcode, calls and returns between script functions, and unwinding.
//!
//! Hazards:
//! - Registers are read without bounds or initialisation checks; the bytecode verifier stands in for them.
//! - A fast path either finishes its opcode or changes nothing and falls through to the general routine.
//! - `frame.site` is stale while a fast path runs. It is stored before anything that may look at it.
//! - A destination may be one of the operands, so a routine reads all of them before it writes.

use std::cell::Cell;

use super::entry::{Reentry, offer_call};
use super::routine::Routine;
use super::{Registers, attributes, general};
use crate::bytecode::{Op, Reg};
use crate::runtime::activity::{Activity, Phase};
use crate::runtime::code::{Seen, Site, Target};
use crate::runtime::frame::Frame;
use crate::runtime::iteration::Cursor;
use crate::runtime::numeric::{self, is_exact_float};
use crate::runtime::operators::{identical, keeps_type};
use crate::runtime::{
    Args, Class, Gc, Generator, GeneratorState, Instance, Native, Outcome, Raised, Shape, Tag, TraceEntry, TypeSet,
    Value, Variable, View, Vm,
};
use crate::syntax::operators::{BinaryKind, BinaryOp, UnaryOp, Width};

/// Natives with more arguments than this are called by the general routine.
const MAX_FAST_ARGS: usize = 4;

/// Runs `entry`, and the frames that it calls, until it returns or yields. With `PROFILE`, it records feedback and
/// offers hot code to the JIT. With `WATCHED`, it publishes each opcode as the VM's activity.
#[inline(never)]
pub fn run<const PROFILE: bool, const WATCHED: bool>(vm: &mut Vm, entry: &Frame, reentry: Reentry) -> Outcome<Value> {
    let mut frame: *const Frame = entry;
    let mut site: *const Site = entry.site.get();

    // SAFETY: `frame` is always a live frame and `site` one of its function's sites. Operand offsets and the pointers in
    // a site were made for its routine by `routine.rs` and `attributes.rs`, from verified bytecode.
    unsafe {
        let signals = &*std::sync::Arc::as_ptr(&vm.signals);
        if let Err(raised) = reentry {
            frame = unwind(vm, frame, raised)?;
            site = (*frame).site.get();
        }
        'dispatch: loop {
            let this = &*site;
            if WATCHED {
                vm.signals.activity.set(Activity::new(Phase::Interpreter, site));
            }

            macro_rules! slot {
                ($offset:expr) => {
                    ((frame as usize + $offset as usize) as *mut Value)
                };
            }
            macro_rules! read {
                ($field:ident) => {
                    *slot!(this.$field)
                };
            }
            macro_rules! pointee {
                ($ty:ty) => {
                    &*(this.pointer.get() as *const $ty)
                };
            }
            macro_rules! listed_regs {
                () => {
                    std::slice::from_raw_parts(this.pointer.get() as *const Reg, this.number.get() as usize)
                };
            }
            macro_rules! saw {
                ($flags:expr) => {
                    if PROFILE {
                        this.saw($flags);
                    }
                };
            }
            macro_rules! next {
                () => {{
                    site = site.add(1);
                    continue 'dispatch;
                }};
            }
            macro_rules! set {
                ($value:expr) => {{
                    *slot!(this.a) = $value;
                    next!()
                }};
            }
            /// As `set`, for a value whose type the JIT cannot work out.
            macro_rules! produce {
                ($value:expr) => {{
                    let value: Value = $value;
                    if PROFILE {
                        TypeSet::record(&this.results, value);
                    }
                    set!(value)
                }};
            }
            macro_rules! attempt {
                ($outcome:expr) => {
                    match $outcome {
                        Ok(value) => value,
                        Err(raised) => {
                            (*frame).site.set(site);
                            frame = unwind(vm, frame, raised)?;
                            site = (*frame).site.get();
                            continue 'dispatch;
                        }
                    }
                };
            }
            macro_rules! jump {
                () => {{
                    let target = this.pointer.get() as *const Site;
                    if target <= site && (signals.has_request() || PROFILE && this.tick()) {
                        std::hint::cold_path();
                        (*frame).site.set(site);
                        frame = take_back_edge(vm, frame)?;
                        site = (*frame).site.get();
                    } else {
                        site = target;
                    }
                    continue 'dispatch;
                }};
            }
            macro_rules! branch {
                ($outcome:expr) => {
                    if u32::from($outcome) == this.c { jump!() } else { next!() }
                };
            }
            macro_rules! integer {
                ($kind:ident) => {
                    if let (Some(a), Some(b)) = (read!(b).as_int(), read!(c).as_int())
                        && let Some(result) = numeric::int_binary(BinaryKind::$kind, Width::Unbounded, a, b)
                    {
                        saw!(Seen::INTS.with_sign_of(a));
                        set!(Value::int(result))
                    }
                };
            }
            macro_rules! floating {
                ($kind:ident, $a:expr, $b:expr, $seen:ident) => {
                    if let Some(result) = numeric::float_binary(BinaryKind::$kind, false, $a, $b) {
                        saw!(Seen::$seen);
                        set!(Value::float(result))
                    }
                };
            }
            macro_rules! arithmetic {
                ($kind:ident) => {{
                    let (lhs, rhs) = (&*slot!(this.b), &*slot!(this.c));
                    let (float, int) =
                        (|value: &Value| f64::from_bits(value.bits()), |value: &Value| value.bits() as i64);
                    if lhs.tag() == Tag::Float {
                        if rhs.tag() == Tag::Float {
                            floating!($kind, float(lhs), float(rhs), FLOATS)
                        } else if rhs.tag() == Tag::Int {
                            std::hint::cold_path();
                            floating!($kind, float(lhs), int(rhs) as f64, FLOAT_INT)
                        }
                    } else if lhs.tag() == Tag::Int {
                        if rhs.tag() == Tag::Int {
                            if let Some(result) =
                                numeric::binary(const { BinaryOp::standard(BinaryKind::$kind) }, *lhs, *rhs)
                            {
                                saw!(Seen::INTS);
                                set!(result)
                            }
                        } else if rhs.tag() == Tag::Float {
                            std::hint::cold_path();
                            floating!($kind, int(lhs) as f64, float(rhs), INT_FLOAT)
                        }
                    }
                }};
            }
            macro_rules! compare {
                ($operator:tt) => {
                    match (read!(a).view(), read!(b).view()) {
                        (View::Int(a), View::Int(b)) => {
                            saw!(Seen::INTS);
                            branch!(a $operator b)
                        }
                        (View::Float(a), View::Float(b)) => {
                            saw!(Seen::FLOATS);
                            branch!(a $operator b)
                        }
                        (View::Float(a), View::Int(b)) if is_exact_float(b) => {
                            saw!(Seen::FLOAT_INT);
                            branch!(a $operator b as f64)
                        }
                        _ => {}
                    }
                };
            }
            macro_rules! cached_instance {
                () => {
                    read!(b).as_instance().filter(|instance| instance.shape.get().address() == this.key.get())
                };
            }
            macro_rules! cached_member {
                () => {
                    (read!(b).tag() == Tag::Module && read!(b).bits() as usize == this.key.get())
                        .then(|| Gc::<Variable>::from_address(this.pointer.get()).defined())
                        .flatten()
                };
            }
            macro_rules! iterate {
                ($found:expr, $ended:expr) => {{
                    let cursor = &*(slot!(this.a) as *const Cursor);
                    let (source, position, step) = (cursor.source.get(), cursor.position.get(), cursor.extra.get());
                    let (position, step) = (position.bits() as i64, step.bits() as i64);
                    if let Some(number) = source.as_int() {
                        saw!(Seen::RANGE);
                        if if step > 0 { number < position } else { number > position } {
                            cursor.source.set(Value::int(number + step));
                            *slot!(this.b) = Value::int(number);
                            $found
                        }
                        $ended
                    } else if let Some(list) = source.as_list() {
                        saw!(Seen::storage(list.storage()));
                        if let Some(item) = list.item(position as usize) {
                            if PROFILE {
                                TypeSet::record(&this.results, item);
                            }
                            cursor.position.set(Value::int(position + step));
                            *slot!(this.b) = item;
                            $found
                        }
                        $ended
                    }
                }};
            }
            let field =
                |instance: Gc<Instance>| &*((instance.address() + this.number.get() as usize) as *const Cell<Value>);

            match std::mem::transmute::<u8, Routine>(this.routine.get()) {
                Routine::General => {}
                Routine::Move => set!(read!(b)),
                Routine::LoadConst => set!(*pointee!(Value)),
                Routine::CheckSet => {
                    if !read!(a).is_unset() {
                        next!()
                    }
                }
                Routine::LoadGlobal => {
                    let value = Gc::<Variable>::from_address(this.pointer.get()).value.get();
                    if !value.is_unset() {
                        produce!(value)
                    }
                }
                Routine::StoreGlobal => {
                    if Gc::<Variable>::from_address(this.pointer.get()).try_store(read!(a)) {
                        next!()
                    }
                }
                Routine::LoadCaptured => produce!(*(*frame).function.tail::<Value>().add(this.number.get() as usize)),
                Routine::LoadCell => produce!(read!(b).as_cell().unwrap_unchecked().0.get()),
                Routine::StoreCell => {
                    read!(a).as_cell().unwrap_unchecked().0.set(read!(b));
                    next!()
                }

                Routine::Add => arithmetic!(Add),
                Routine::Sub => arithmetic!(Sub),
                Routine::Mul => arithmetic!(Mul),
                Routine::Div => arithmetic!(Div),
                Routine::FloorDiv => integer!(FloorDiv),
                Routine::FloorMod => integer!(FloorMod),
                Routine::And => integer!(And),
                Routine::Or => integer!(Or),
                Routine::Xor => integer!(Xor),
                Routine::Shl => integer!(Shl),
                Routine::Shr => integer!(Shr),
                Routine::Binary => {
                    let (lhs, rhs) = (read!(b), read!(c));
                    if let Some(result) = any_binary(*pointee!(BinaryOp), lhs, rhs) {
                        saw!(Seen::numbers(lhs.tag(), rhs.tag()).with_sign_of(lhs.bits() as i64));
                        set!(result)
                    }
                }
                Routine::Unary => {
                    if let Some(result) = numeric::unary(*pointee!(UnaryOp), read!(b)) {
                        produce!(result)
                    }
                }
                Routine::HasKind => set!(Value::bool(this.number.get() >> read!(b).tag() as u32 & 1 == 1)),

                Routine::Jump => jump!(),
                Routine::JumpIfTrue => {
                    let value = read!(a);
                    if matches!(value.tag(), Tag::None | Tag::Bool | Tag::Int) {
                        branch!(value.bits() != 0)
                    }
                }
                Routine::JumpIfBool => {
                    if let Some(value) = read!(a).as_bool() {
                        branch!(value)
                    }
                }
                Routine::JumpIfLt => compare!(<),
                Routine::JumpIfLe => compare!(<=),
                Routine::JumpIfGt => compare!(>),
                Routine::JumpIfGe => compare!(>=),
                Routine::JumpIfEq => {
                    compare!(==);
                    if let Some((a, b)) = read!(a).as_str().zip(read!(b).as_str()) {
                        saw!(Seen::STRINGS);
                        branch!(a.equals(b))
                    }
                }
                Routine::JumpIfIs => branch!(identical(read!(a), read!(b))),

                Routine::NewTuple => {
                    let (items, regs) = (listed_regs!(), Registers::of(frame));
                    set!(vm.tuple_from(items.len(), |index| regs.get(*items.get_unchecked(index))).into())
                }
                Routine::Unpack => {
                    // The general routine records the type of each part.
                    if !PROFILE
                        && let Some(tuple) = read!(a).as_tuple().filter(|tuple| tuple.len() == listed_regs!().len())
                    {
                        listed_regs!()
                            .iter()
                            .zip(tuple.items())
                            .for_each(|(&reg, &item)| Registers::of(frame).set(reg, item));
                        next!()
                    }
                }
                Routine::Append => {
                    if let Some(list) = read!(a).as_list().filter(|list| list.try_push(read!(b))) {
                        saw!(Seen::storage(list.storage()));
                        next!()
                    }
                }
                Routine::GetIndex => {
                    if let Some(index) = read!(c).as_int() {
                        if let Some(list) = read!(b).as_list() {
                            if let Some(item) = list.item(index as usize) {
                                saw!(Seen::storage(list.storage()));
                                produce!(item)
                            }
                        } else if let Some(&item) =
                            read!(b).as_tuple().and_then(|tuple| tuple.items().get(index as usize))
                        {
                            saw!(Seen::TUPLE);
                            produce!(item)
                        }
                    }
                }
                Routine::SetIndex => {
                    if let Some(list) = read!(b).as_list()
                        && let Some(index) = read!(c).as_int()
                        && list.try_set(index as usize, read!(a))
                    {
                        saw!(Seen::storage(list.storage()));
                        next!()
                    }
                }

                Routine::GetField => {
                    if let Some(instance) = cached_instance!() {
                        produce!(field(instance).get())
                    }
                }
                Routine::SetField | Routine::AddField => {
                    if let Some(instance) = cached_instance!() {
                        let (value, stored) = (read!(a), Gc::<Shape>::from_address(this.pointer.get()));
                        if stored.types.get().contains(value.tag()) {
                            field(instance).set(value);
                            if this.routine.get() == Routine::AddField as u8 {
                                instance.shape.set(stored);
                            }
                            next!()
                        }
                    }
                }
                Routine::ReplaceField => {
                    if let Some(slot) =
                        cached_instance!().map(field).filter(|slot| keeps_type(slot.get().tag(), read!(a).tag()))
                    {
                        slot.set(read!(a));
                        next!()
                    }
                }
                Routine::GetMember => {
                    if let Some(member) = cached_member!() {
                        produce!(member)
                    }
                }
                Routine::LoadMember => {
                    if let Some(member) = cached_member!() {
                        *slot!(this.c) = Value::UNSET;
                        set!(member)
                    }
                }
                Routine::LoadMethod => {
                    if let Some(instance) = cached_instance!() {
                        *slot!(this.c) = instance.into();
                        set!(Gc::<Variable>::from_address(this.pointer.get()).value.get())
                    }
                }
                Routine::LoadNativeMethod => {
                    let object = read!(b);
                    if this.key.get() != 0
                        && Gc::<Class>::from_address(this.key.get()).receivers.get()
                            == attributes::subtype(object).map(|subtype| (object.tag(), subtype))
                    {
                        *slot!(this.c) = object;
                        set!(pointee!(Native).into())
                    }
                }

                Routine::Call => {
                    let (callee, regs) = (read!(b), Registers::of(frame));
                    let receiver = Some(this.c).filter(|&offset| offset != 0).map(|offset| *slot!(offset));
                    let receiver = receiver.filter(|value| !value.is_unset());
                    let count = listed_regs!().len() + usize::from(receiver.is_some());
                    let copy_args = |mut out: *mut Value| {
                        if let Some(receiver) = receiver {
                            out.write(receiver);
                            out = out.add(1);
                        }
                        for &reg in listed_regs!() {
                            out.write(regs.get(reg));
                            out = out.add(1);
                        }
                        out
                    };
                    if let Some(function) = callee.as_function() {
                        let code = function.code;
                        let (called, size) = (vm.frames.top as *mut Frame, Frame::size(code.register_count));
                        if count == code.direct_arity as usize
                            && vm.frames.top + size <= vm.frames.end
                            && vm.depth < vm.depth_limit
                            && !signals.has_request()
                        {
                            let mut out = copy_args(called.add(1).cast());
                            vm.depth += 1;
                            if PROFILE {
                                if this.key.replace(code.address()) != code.address() {
                                    this.saw(Seen::CALLED);
                                    feedback_of(frame, site).add_target(Target::Code(code));
                                }
                                if let Some(result) = offer_call(vm, function, Registers::of(called).first(count)) {
                                    vm.depth -= 1;
                                    produce!(attempt!(result))
                                }
                            }
                            for &constant in &code.preloaded {
                                // Volatile, or the compiler turns a copy of a word or two into a call of `memcpy`.
                                out.write_volatile(constant);
                                out = out.add(1);
                            }
                            (&raw mut (*called).function).write(function);
                            (&raw mut (*called).caller).write(Cell::new(frame));
                            (*frame).site.set(site);
                            vm.frames.top += size;
                            (frame, site) = (called, code.sites.as_ptr());
                            continue 'dispatch;
                        }
                    } else if let Some(native) = callee.as_native().filter(|_| !PROFILE && count <= MAX_FAST_ARGS) {
                        let mut args = std::mem::MaybeUninit::<[Value; MAX_FAST_ARGS]>::uninit();
                        copy_args(args.as_mut_ptr().cast());
                        let args = Args::positional(std::slice::from_raw_parts(args.as_ptr().cast(), count));
                        set!(attempt!(vm.call_native(native, args)))
                    }
                }
                Routine::Return => {
                    let (result, caller) = (read!(a), (*frame).caller.get());
                    if caller.is_null() {
                        return Ok(result);
                    }
                    vm.depth -= 1;
                    vm.frames.top = frame as usize;
                    (frame, site) = (caller, (*caller).site.get());
                    if PROFILE {
                        TypeSet::record(&(*site).results, result);
                    }
                    *slot!((*site).a) = result;
                    next!()
                }
                Routine::Yield => {
                    (*frame).site.set(site.add(1));
                    Gc::<Generator>::from_address(frame as usize - Generator::FRAME_OFFSET)
                        .state
                        .set(GeneratorState::Suspended);
                    return Ok(read!(a));
                }

                Routine::IterPair => {
                    // The general routine records the type of each half.
                    if !PROFILE && !WATCHED {
                        let cursor = &*(slot!(this.a) as *const Cursor);
                        let pair = match cursor.next_enumerated() {
                            None => attempt!(cursor.next_pair(vm)),
                            found => found,
                        };
                        if let Some([first, second]) = pair {
                            (*slot!(this.b), *slot!(this.c)) = (first, second);
                        }
                        if pair.is_some() == (this.pointer.get() <= site as usize) { jump!() } else { next!() }
                    }
                }
                Routine::IterFirst => iterate!(next!(), jump!()),
                Routine::IterAgain => iterate!(jump!(), next!()),
            }

            std::hint::cold_path();
            if WATCHED {
                vm.signals.activity.set(Activity::new(Phase::Runtime, site));
            }
            let function = (*frame).function;
            let code = function.code.get();
            if attempt!(general::step(vm, code, code.pc_of(site), Registers::of(frame), PROFILE)) {
                jump!()
            }
            next!()
        }
    }
}

/// Out of line, to keep the loop small.
#[inline(never)]
fn any_binary(op: BinaryOp, lhs: Value, rhs: Value) -> Option<Value> {
    numeric::binary(op, lhs, rhs)
}

/// # Safety
/// `site` must belong to the live `frame`.
#[inline(always)]
unsafe fn feedback_of<'a>(frame: *const Frame, site: *const Site) -> &'a crate::runtime::code::Feedback {
    // SAFETY: the caller promises a live frame.
    let code = unsafe { &*frame }.function.code.get();
    &code.feedback[code.pc_of(site) as usize]
}

/// Takes the back edge at the frame's site through a safepoint, offering the loop to the JIT if it is hot. Returns the
/// frame to go on with, at its site.
///
/// # Safety
/// `frame` must be the running frame.
#[cold]
#[inline(never)]
unsafe fn take_back_edge(vm: &mut Vm, frame: *const Frame) -> Outcome<*const Frame> {
    // SAFETY: the caller promises a live frame, whose site is one of its code's.
    let (running, site) = unsafe { (&*frame, &*(*frame).site.get()) };
    let back_edge = running.function.code.pc_of(site);
    let outcome = vm.safepoint().and_then(|()| {
        let compiled =
            vm.tier().filter(|_| site.number.get() <= 0).and_then(|tier| tier.run_loop(vm, running, back_edge));
        compiled.unwrap_or_else(|| {
            running.site.set(site.pointer.get() as *const Site);
            Ok(())
        })
    });
    // SAFETY: it is still the running frame.
    outcome.map(|()| frame).or_else(|raised| unsafe { unwind(vm, frame, raised) })
}

/// Pops frames until one has a handler for the opcode at its site, and returns it with its site at that handler. Fails
/// if the error leaves the frame that the dispatch loop was entered with.
///
/// # Safety
/// `frame` must be the running frame.
#[cold]
#[inline(never)]
unsafe fn unwind(vm: &mut Vm, mut frame: *const Frame, raised: Raised) -> Outcome<*const Frame> {
    loop {
        // SAFETY: the running frame and its callers are live.
        let current = unsafe { &*frame };
        let code = current.function.code;
        let pc = code.pc_of(current.site.get());
        let pending = vm.pending(&raised);
        if !matches!(code.proto.ops[pc as usize], Op::Raise { fresh: false, .. }) {
            pending.trace.push(TraceEntry { code, pc });
        }
        if let Some(handler) = code.proto.handler_at(pc).filter(|_| pending.is_catchable()) {
            current.site.set(&code.sites[handler as usize]);
            return Ok(frame);
        }
        if current.caller.get().is_null() {
            return Err(raised);
        }
        vm.depth -= 1;
        vm.frames.top = frame as usize;
        frame = current.caller.get();
    }
}
