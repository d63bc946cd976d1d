//! The state of one engine.
//!
//! Invariant: a `Vm` is boxed and never moves, since compiled code holds the addresses of its fields. No two share
//! anything that can change.

use std::any::{Any, TypeId};
use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::code::Code;
use super::code::call_stack::{Activation, Search};
use super::frame::{Frame, FrameStack};
use super::heap::Heap;
use super::host::Host;
use super::lookups::Lookups;
use super::native_stack::NativeStack;
use super::watch::Watchers;
use super::{
    BuiltinType, Class, Exc, Function, Gc, Generator, HybridRules, Language, Outcome, Pending, Signals, StandardRules,
    Strings, Symbol, Tracer, Value,
};
use crate::bytecode::Pc;

/// Takes the two parts of `Args`, which then travel in registers.
type KeywordCall = fn(&mut Vm, Gc<Function>, &[Value], &[Value]) -> Outcome<Value>;

/// How the runtime runs script code. The interpreter provides it, and the JIT may put a short cut in front.
#[derive(Clone, Copy)]
pub struct Executor {
    pub call: fn(&mut Vm, Gc<Function>, &[Value]) -> Outcome<Value>,
    pub call_with_keywords: KeywordCall,
    /// Gives the next item, or `None` once the generator has finished.
    pub resume: fn(&mut Vm, Gc<Generator>) -> Outcome<Option<Value>>,
    /// As `resume`, with the pending error thrown by the `yield` that the generator is suspended at.
    pub throw: fn(&mut Vm, Gc<Generator>, super::Raised) -> Outcome<Option<Value>>,
}

/// All that the interpreter knows of the JIT. Each method may decline, and the interpreter then carries on.
pub trait Tier {
    /// The countdowns that a function and each of its loops start with, given their length in opcodes.
    fn initial_countdown(&self, length: usize) -> i32;

    /// Hears of each function as it is linked.
    fn loaded(&self, code: Gc<Code>);

    /// Runs a call whose depth is already counted. `params` has a value for each parameter.
    fn call(&self, vm: &mut Vm, function: Gc<Function>, params: &[Value]) -> Option<Outcome<Value>>;

    /// Runs a loop of an interpreter frame, whose back edge at `back_edge` is being taken. Afterwards the frame's site
    /// is where to go on, or the opcode that threw.
    fn run_loop(&self, vm: &mut Vm, frame: &Frame, back_edge: Pc) -> Option<Outcome<()>>;

    /// Runs a generator that is already marked as running, until it yields or returns.
    fn resume(&self, vm: &mut Vm, generator: Gc<Generator>) -> Option<Outcome<Value>>;

    /// Searches the calls of one activation of compiled code, and gives whether the search has ended.
    ///
    /// # Safety
    /// The two words must be those that the code left in its activation, for the call that it is still waiting for.
    unsafe fn search_calls(&self, frame: usize, inlined: usize, search: Search) -> bool;

    fn trace(&self, tracer: &mut Tracer);

    /// Stops looking at the heap, which is about to be freed.
    fn close(&self);
}

/// State that a library or a dialect keeps for each VM, made on first use.
pub trait Extension: Any {
    fn trace(&self, _tracer: &mut Tracer) {}
}

pub struct Vm {
    /// The number of script calls that are active.
    pub depth: usize,
    pub depth_limit: usize,
    /// How many calls from Rust into compiled code have not returned.
    pub compiled_calls: usize,
    pub frames: FrameStack,
    /// The innermost entry into script code, or null.
    pub activation: *const Activation,
    pub signals: Arc<Signals>,
    pub heap: Heap,
    pub language: &'static dyn Language,
    pub standard: StandardRules,
    pub executor: Executor,
    pub host: Host,
    pub hash_seed: u64,
    /// Compiled code that relies on which variable a name finds in a class.
    pub class_watchers: Rc<Watchers>,
    /// Whether `==` may mean more than identity for some class. Setting it counts as a change of layout.
    pub classes_define_equality: bool,
    pub lookups: Lookups,
    pub collector_time: Duration,
    /// Whether a profiler is reading the activity in `signals`.
    pub is_watched: bool,
    pub(super) hybrids: Option<&'static HybridRules>,
    pub(super) native_stack: NativeStack,
    pub(super) roots: Roots,
}

/// The fields of a VM that keep objects alive.
pub struct Roots {
    pub strings: Strings,
    pub pending: Option<Pending>,
    /// The exception that a handler is dealing with, or `None`.
    pub handling: Value,
    tier: Option<Rc<dyn Tier>>,
    /// The class of each kind of error, once something has needed it.
    pub exception_classes: [Option<Gc<Class>>; Exc::ALL.len()],
    numbered_symbols: [Option<Symbol>; Vm::NUMBERED_SYMBOLS],
    pub(super) builtin_classes: FxHashMap<*const BuiltinType, Gc<Class>>,
    builtins: FxHashMap<Box<str>, Value>,
    extensions: Vec<(TypeId, Rc<dyn Extension>)>,
}

impl Roots {
    pub(super) fn trace(&self, tracer: &mut Tracer) {
        self.strings.trace(tracer);
        self.pending.iter().for_each(|pending| pending.trace(tracer));
        tracer.value(self.handling);
        tracer.objects(self.exception_classes.iter().flatten().copied());
        self.tier.iter().for_each(|tier| tier.trace(tracer));
        tracer.objects(self.builtin_classes.values().copied());
        self.builtins.values().for_each(|&value| tracer.value(value));
        self.extensions.iter().for_each(|(_, extension)| extension.trace(tracer));
    }
}

impl Drop for Vm {
    fn drop(&mut self) {
        self.tier.iter().for_each(|tier| tier.close());
    }
}

impl std::ops::Deref for Vm {
    type Target = Roots;

    #[inline(always)]
    fn deref(&self) -> &Roots {
        &self.roots
    }
}

impl std::ops::DerefMut for Vm {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Roots {
        &mut self.roots
    }
}

impl Vm {
    pub const NUMBERED_SYMBOLS: usize = 160;

    pub fn new(language: &'static dyn Language, standard: StandardRules, executor: Executor, host: Host) -> Box<Self> {
        let signals = Arc::new(Signals::default());
        let mut heap = Heap::new(signals.clone());
        let roots = Roots {
            strings: Strings::new(&mut heap, standard.initializer),
            pending: None,
            handling: Value::NONE,
            tier: None,
            exception_classes: [None; _],
            numbered_symbols: [None; _],
            builtin_classes: FxHashMap::default(),
            builtins: FxHashMap::default(),
            extensions: Vec::new(),
        };
        Box::new(Self {
            depth: 0,
            depth_limit: language.depth_limit(),
            compiled_calls: 0,
            frames: FrameStack::new(),
            activation: std::ptr::null(),
            signals,
            heap,
            language,
            standard,
            executor,
            host,
            hash_seed: RandomState::new().hash_one(0),
            class_watchers: Rc::default(),
            classes_define_equality: false,
            lookups: Lookups::default(),
            collector_time: Duration::ZERO,
            is_watched: false,
            hybrids: language.hybrid_rules(),
            native_stack: NativeStack::default(),
            roots,
        })
    }

    /// Installs the JIT, before any script runs.
    pub fn install_tier(&mut self, tier: Rc<dyn Tier>) {
        self.tier.get_or_insert(tier);
    }

    #[inline(always)]
    pub fn tier(&self) -> Option<&dyn Tier> {
        self.tier.as_deref()
    }

    /// Lends the VM to the JIT, if there is one.
    #[inline(always)]
    pub fn ask_tier<T>(&mut self, question: impl FnOnce(&dyn Tier, &mut Vm) -> Option<T>) -> Option<T> {
        // SAFETY: it is never replaced, so it lasts as long as the VM.
        question(unsafe { &*Rc::as_ptr(self.tier.as_ref()?) }, self)
    }

    /// The language's built-in of that name. It is the same value every time.
    pub fn builtin(&mut self, name: &str) -> Option<Value> {
        if let Some(&value) = self.builtins.get(name) {
            return Some(value);
        }
        let value = self.language.builtin(self, name)?;
        self.builtins.insert(name.into(), value);
        Some(value)
    }

    /// Interns a name that the standard rules keep asking for, without hashing it again. Each has its own number.
    #[inline]
    pub fn numbered_symbol(&mut self, number: usize, names: &[&str]) -> Symbol {
        self.numbered_symbols[number].unwrap_or_else(|| {
            let symbol = self.intern(names[number]);
            *self.numbered_symbols[number].insert(symbol)
        })
    }

    /// The VM's one `T`, which changes through cells of its own.
    #[inline]
    pub fn extension<T: Extension + Default>(&mut self) -> Rc<T> {
        let found = self.extensions.iter().find(|(id, _)| *id == TypeId::of::<T>());
        let found = found.and_then(|(_, extension)| (extension.clone() as Rc<dyn Any>).downcast().ok());
        found.unwrap_or_else(|| {
            let extension = Rc::new(T::default());
            self.extensions.push((TypeId::of::<T>(), extension.clone()));
            extension
        })
    }
}
