//! From IR to machine code. Only this module names Cranelift.
//!
//! Each unit has a Cranelift module of its own, since that is the only way to free one function's pages. A compiled
//! function takes the call depth and then its parameters, unboxed where their type is known, and returns a tag and a
//! payload.

mod arithmetic;
mod calls;
mod exits;
mod formula;
mod lower;
mod memory;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod near;
mod origins;
mod placement;
mod thunks;
mod values;
mod vectors;

use std::cell::RefCell;

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::Signature;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, default_libcall_names};

pub use self::formula::FormulaCode;
use super::call_stack::CallTable;
use super::deopt::ExitRecord;
use super::ir::{Graph, Val};
use super::native::Mailbox;
use super::{Listing, Options};
use crate::runtime::{TypeSet, Vm};

/// Executable memory, freed when this is dropped.
struct Pages(Option<JITModule>);

impl Drop for Pages {
    fn drop(&mut self) {
        if let Some(module) = self.0.take() {
            // SAFETY: the owners of pages drop them only when none of their code is running or can be reached.
            unsafe { module.free_memory() };
        }
    }
}

pub struct MachineCode {
    _pages: Pages,
    /// For compiled callers.
    pub address: usize,
    /// For Rust.
    pub entrance: usize,
    pub size: usize,
    pub exits: Vec<ExitRecord>,
    pub calls: CallTable,
    /// The offset at which the code of each direct call starts and, while a journal is kept, that of every instruction.
    pub labels: Vec<(u32, Val)>,
}

pub struct Stub {
    _pages: Pages,
    pub address: usize,
}

pub struct Compiled {
    pub code: MachineCode,
    /// For each callee that needs one.
    pub stubs: Vec<Option<Stub>>,
    /// The one that the options ask for, if it is one of Cranelift's.
    pub listing: Option<String>,
}

/// Where the parts of a VM lie that compiled code touches.
#[derive(Clone, Copy, Default)]
pub struct Addresses {
    vm: usize,
    guard: usize,
    activity: usize,
    /// The allocator's first run.
    runs: usize,
    mailbox: usize,
}

impl Addresses {
    pub fn of(vm: &mut Vm, mailbox: &Mailbox) -> Self {
        Self {
            guard: vm.signals.guard.as_ptr() as usize,
            activity: vm.signals.activity.address(),
            runs: vm.heap.run(0) as usize,
            mailbox: std::ptr::from_ref(mailbox) as usize,
            vm: std::ptr::from_mut(vm) as usize,
        }
    }
}

/// How one unit's code is joined to the rest.
pub struct Linkage {
    /// The addresses of the unit, and of its flag.
    pub unit: usize,
    pub is_invalid: usize,
    /// How many of the graph's parameters are the function's own.
    pub param_count: usize,
    pub callees: Vec<Callee>,
}

/// A function that the unit calls through a slot.
pub struct Callee {
    pub slot: usize,
    pub params: Vec<TypeSet>,
    pub needs_stub: bool,
    /// The address of the function, unless calls pass it.
    pub stand_in: Option<usize>,
}

pub struct Backend {
    isa: OwnedTargetIsa,
    options: Options,
    addresses: Addresses,
    /// Calls the function that the mailbox names, preserving every register.
    trampoline: Option<Stub>,
    contexts: RefCell<(Context, FunctionBuilderContext)>,
}

/// A module in the making.
struct Assembly<'a> {
    backend: &'a Backend,
    pages: Pages,
    size: usize,
    listing: Option<String>,
    labels: Vec<(u32, Val)>,
}

impl Backend {
    pub fn for_units(options: &Options, addresses: Addresses) -> Result<Self, String> {
        let mut backend = Self { addresses, ..Self::for_formulas(options)? };
        backend.trampoline = Some(backend.compile_trampoline()?);
        Ok(backend)
    }

    pub fn for_formulas(options: &Options) -> Result<Self, String> {
        // Elsewhere a C function does not return two words in registers.
        if !cfg!(all(unix, any(target_arch = "x86_64", target_arch = "aarch64"))) {
            return Err("there is no compiler for this machine".into());
        }
        let mut flags = settings::builder();
        for (name, value) in [
            // The IR is optimised already, and Cranelift's optimiser would sink invariant arithmetic back into inner loops.
            ("opt_level", "none"),
            ("enable_verifier", if options.verifies { "true" } else { "false" }),
            // The IR has had its loads removed already, and a poll must really read its flag each time.
            ("enable_alias_analysis", "false"),
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
            ("machine_code_cfg_info", "true"),
            ("unwind_info", "false"),
            ("preserve_frame_pointers", "true"),
            ("is_pic", "false"),
            ("use_colocated_libcalls", "false"),
        ] {
            flags.set(name, value).map_err(|error| error.to_string())?;
        }
        let isa =
            cranelift_native::builder()?.finish(settings::Flags::new(flags)).map_err(|error| error.to_string())?;
        let contexts = RefCell::new((Context::new(), FunctionBuilderContext::new()));
        Ok(Self { isa, options: options.clone(), addresses: Addresses::default(), trampoline: None, contexts })
    }

    fn assembly(&self) -> Assembly<'_> {
        #[allow(unused_mut)]
        let mut builder = JITBuilder::with_isa(self.isa.clone(), default_libcall_names());
        #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
        builder.memory_provider(Box::<near::NearMemory>::default());
        let module = JITModule::new(builder);
        Assembly { backend: self, pages: Pages(Some(module)), size: 0, listing: None, labels: Vec::new() }
    }

    pub fn compile(&self, graph: &Graph, linkage: &Linkage) -> Result<Compiled, String> {
        let params: Vec<TypeSet> = graph[Graph::ENTRY].params.iter().map(|&param| graph[param].ty).collect();
        let mut assembly = self.assembly();
        let (mut exits, mut calls) = (Err(String::new()), CallTable::of(graph));
        let body = assembly.define(self.unit_signature(&params), |builder, _| {
            exits = lower::lower(builder, self, graph, Some(linkage), &calls);
        })?;
        let (exits, listing) = (exits?, assembly.listing.take());
        calls.locate_calls(graph, &assembly.labels, assembly.size);
        let takes_first = params.len() > linkage.param_count;
        let entrance = self.define_entrance(&mut assembly, body, &params, takes_first)?;
        let [address, entrance] = assembly.finish([body, entrance])?;
        let Assembly { size, labels, pages, .. } = assembly;
        let stubs =
            linkage.callees.iter().map(|callee| callee.needs_stub.then(|| self.compile_stub(callee)).transpose());
        let code = MachineCode { address, entrance, size, exits, calls, labels, _pages: pages };
        Ok(Compiled { code, stubs: stubs.collect::<Result<_, _>>()?, listing })
    }

    fn compile_stub(&self, callee: &Callee) -> Result<Stub, String> {
        let mut assembly = self.assembly();
        let stub = self.define_stub(&mut assembly, callee)?;
        assembly.into_stub(stub)
    }
}

impl Assembly<'_> {
    fn module(&mut self) -> &mut JITModule {
        self.pages.0.as_mut().expect("the module is taken only when it is dropped")
    }

    fn define(
        &mut self,
        signature: Signature,
        body: impl FnOnce(&mut FunctionBuilder, &mut JITModule),
    ) -> Result<FuncId, String> {
        let backend = self.backend;
        let (context, builder_context) = &mut *backend.contexts.borrow_mut();
        let id = self.module().declare_anonymous_function(&signature).map_err(|error| error.to_string())?;
        context.clear();
        context.func.signature = signature;
        let mut builder = FunctionBuilder::new(&mut context.func, builder_context);
        body(&mut builder, self.module());
        builder.seal_all_blocks();
        builder.finalize(backend.isa.frontend_config());
        context.set_disasm(backend.options.listing == Some(Listing::Assembly));
        self.listing = (backend.options.listing == Some(Listing::Clif)).then(|| context.func.display().to_string());
        let outcome = context.compile(&*backend.isa, &mut ControlPlane::default()).map(drop);
        let outcome = outcome.map_err(|error| error.inner);
        assert!(!backend.options.verifies || outcome.is_ok(), "{outcome:?}\n{}", context.func.display());
        outcome.map_err(|error| error.to_string())?;
        if let Some(compiled) = context.compiled_code() {
            placement::define(self.module(), id, &context.func, compiled).map_err(|error| error.to_string())?;
            self.labels.extend(origins::labels(compiled));
            self.size += compiled.code_buffer().len();
            self.listing = self.listing.take().or_else(|| compiled.vcode.clone());
        }
        Ok(id)
    }

    fn finish<const N: usize>(&mut self, functions: [FuncId; N]) -> Result<[usize; N], String> {
        self.module().finalize_definitions().map_err(|_| "executable memory was refused")?;
        Ok(functions.map(|id| self.module().get_finalized_function(id) as usize))
    }

    fn into_stub(mut self, function: FuncId) -> Result<Stub, String> {
        let [address] = self.finish([function])?;
        Ok(Stub { _pages: self.pages, address })
    }
}
