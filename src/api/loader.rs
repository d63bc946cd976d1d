//! Compiles source in an engine's dialect: the host's scripts, and the modules that they import.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::failure::stop_importing;
use super::script::size_error;
use super::{Error, Script};
use crate::bytecode::{self, Proto};
use crate::dialects::{Dialect, FrontEnd, Purpose, within_limits};
use crate::interp;
use crate::runtime::host::Loader;
use crate::runtime::{Function, Gc, Module, Outcome, Stop, Vm};
use crate::syntax::ast::Program;
use crate::syntax::{Diagnostic, Source, Span};

/// An estimate of what an opcode takes, once it is linked.
const BYTES_PER_OP: usize = 256;

pub fn lower(
    vm: &mut Vm,
    front_end: &mut dyn FrontEnd,
    source: &Source,
    purpose: Purpose,
    module: Gc<Module>,
) -> Result<Program, Vec<Diagnostic>> {
    if let Some(message) = size_error(source.name(), source.text().len()) {
        return Err(vec![Diagnostic::syntax(message, Span::default())]);
    }
    let vm = RefCell::new(vm);
    front_end.lower(source, purpose, &|name| module.lookup(vm.borrow_mut().intern(name)).is_some())
}

pub fn compile(
    vm: &mut Vm,
    front_end: &mut dyn FrontEnd,
    source: &Arc<Source>,
    purpose: Purpose,
    module: Gc<Module>,
) -> Result<Rc<Proto>, Vec<Diagnostic>> {
    bytecode::compile(&lower(vm, front_end, source, purpose, module)?, source).map_err(|diagnostic| vec![diagnostic])
}

/// As [`compile`], unless the script is told to stop first, or the source is too large for the memory limit.
pub fn compile_within_limits(
    vm: &mut Vm,
    front_end: &mut dyn FrontEnd,
    source: &Arc<Source>,
    purpose: Purpose,
    module: Gc<Module>,
) -> Outcome<Result<Rc<Proto>, Vec<Diagnostic>>> {
    // The library's size is not the script's choice, and a source that is too long for any limit has an error of its own.
    let is_charged = !source.is_library() && size_error(source.name(), source.text().len()).is_none();
    let (signals, budget) = (vm.signals.clone(), if is_charged { vm.engine_budget() } else { usize::MAX });
    let op_budget = Cell::new(budget / BYTES_PER_OP);
    let compiled = within_limits(signals, budget, source.text(), || {
        let program = lower(vm, front_end, source, purpose, module)?;
        bytecode::compile_within(&program, source, &op_budget).map_err(|diagnostic| vec![diagnostic])
    });
    vm.check_interrupt()?;
    compiled.filter(|_| op_budget.get() > 0).ok_or_else(|| {
        let raised = vm.stop(Stop::MemoryLimit);
        vm.pending(&raised).help = Some(format!("compiling '{}' would take more than that", source.name()));
        raised
    })
}

pub struct SourceLoader {
    pub dialect: Dialect,
    /// Where siblings are looked for, or `None` in a sandbox. It is the working directory until a file is run.
    directory: Option<RefCell<PathBuf>>,
}

impl SourceLoader {
    pub fn new(dialect: Dialect, may_use_files: bool) -> Self {
        Self { dialect, directory: may_use_files.then(RefCell::default) }
    }

    pub fn look_beside(&self, script: &Script) {
        if let (Some(directory), Some(path)) = (&self.directory, &script.path) {
            let target = path.is_symlink().then(|| path.canonicalize().ok()).flatten();
            directory.replace(target.as_ref().unwrap_or(path).with_file_name(""));
        }
    }
}

impl Loader for SourceLoader {
    fn find_sibling(&self, name: &str) -> Option<PathBuf> {
        let directory = self.directory.as_ref()?.borrow();
        let extensions = self.dialect.extensions().iter().flat_map(|&lower| [lower.to_owned(), lower.to_uppercase()]);
        extensions.map(|extension| directory.join(format!("{name}.{extension}"))).find(|path| path.is_file())
    }

    fn load_file(&self, vm: &mut Vm, path: &Path, module: Gc<Module>) -> Outcome<Gc<Function>> {
        let script = Script::from_file(path).map_err(|error| stop_importing(vm, error))?;
        load(vm, self.dialect, &script.source, module)
    }

    fn load_library(&self, vm: &mut Vm, name: &str, text: &str, module: Gc<Module>) -> Outcome<Gc<Function>> {
        load(vm, Dialect::Python, &Arc::new(Source::library(name, text)), module)
    }
}

fn load(vm: &mut Vm, dialect: Dialect, source: &Arc<Source>, module: Gc<Module>) -> Outcome<Gc<Function>> {
    let proto = compile_within_limits(vm, &mut *(dialect.definition().front_end)(), source, Purpose::Script, module)?
        .map_err(|diagnostics| stop_importing(vm, Error::from_diagnostics(diagnostics, source)))?;
    interp::load(vm, &proto, module)
}
