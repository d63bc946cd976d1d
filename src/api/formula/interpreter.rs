//! Runs a formula in an ordinary engine: every row where there is no machine code, and otherwise the deferred ones.
//!
//! Invariant: an engine cannot cross threads, so a formula holds none. Each thread keeps the one that it used last.

use std::cell::Cell;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::function::{HostFunction, take_panic};
use crate::api::failure::Failure;
use crate::api::loader::lower;
use crate::api::{Engine, Error, ErrorKind, FromScript, JitMode, ToScript};
use crate::dialects::{Dialect, Purpose};
use crate::runtime::{Gc, Outcome, Rooted, RootedVec, Value, Variable, Vm};
use crate::syntax::Source;
use crate::syntax::ast::Program;
use crate::{bytecode, interp};

/// Only a huge integer could need so much.
const MAX_MEMORY: usize = 16 << 20;

/// All that it takes to run a formula, in a form that threads can share.
pub struct Definition {
    id: u64,
    dialect: Dialect,
    pub source: Arc<Source>,
    pub variables: Vec<String>,
    pub functions: Vec<Arc<HostFunction>>,
}

thread_local! {
    static LATEST: Cell<Option<Interpreter>> = const { Cell::new(None) };
}

impl Definition {
    pub fn new(dialect: Dialect, text: &str, variables: &[&str], functions: Vec<Arc<HostFunction>>) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let (id, source) = (NEXT_ID.fetch_add(1, Ordering::Relaxed), Arc::new(Source::new("<formula>", text)));
        Self { id, dialect, source, variables: variables.iter().map(|&name| name.to_owned()).collect(), functions }
    }

    pub fn interpret(&self, row: impl Iterator<Item = f64>) -> Result<f64, Error> {
        take_panic().map_or(Ok(()), Err)?;
        // It is taken out while it runs, since a host function may evaluate another formula.
        let latest = LATEST.try_with(Cell::take).ok().flatten().filter(|latest| latest.id == self.id);
        let mut interpreter = latest.map_or_else(|| Interpreter::new(self).map(|(interpreter, _)| interpreter), Ok)?;
        let result = interpreter.run(row);
        let _ = LATEST.try_with(|latest| latest.set(Some(interpreter)));
        result
    }
}

pub struct Interpreter {
    id: u64,
    pub engine: Engine,
    pub has_floats: bool,
    variables: RootedVec<Gc<Variable>>,
    code: Rooted<Value>,
}

impl Interpreter {
    pub fn new(definition: &Definition) -> Result<(Self, Program), Error> {
        let Definition { id, dialect, source, variables, functions } = definition;
        let builder = Engine::builder().dialect(*dialect).jit(JitMode::Off).max_memory(MAX_MEMORY);
        let mut engine = builder.stdout(io::sink()).stderr(io::sink()).build();
        let signatures: Vec<_> = functions.iter().map(|function| (&*function.name, function.arity)).collect();
        if let Some(preamble) = engine.front_end.formula_preamble(variables, &signatures) {
            // Only a name that the dialect reserves can spoil it, and the host has never seen its text.
            engine.eval::<()>(&preamble).map_err(|error| Error::new(ErrorKind::Host, error.message()))?;
        }
        functions.iter().for_each(|function| (function.register)(&mut engine));
        let (vm, main) = (&mut *engine.vm, engine.main);
        let mut defined = vm.rooted_vec();
        let define = |name: &String| {
            main.define(vm, name, Value::int(0));
            let name = vm.intern(name);
            main.variable(vm, name)
        };
        defined.extend(variables.iter().map(define));
        let has_floats = has_floats(vm);

        let program = lower(vm, &mut *engine.front_end, source, Purpose::Snippet, main)
            .map_err(|diagnostics| Error::from_diagnostics(diagnostics, source))?;
        let proto =
            bytecode::compile(&program, source).map_err(|diagnostic| Error::from_diagnostic(diagnostic, source))?;
        let code = engine.enter(|vm| Ok(Value::from(interp::load(vm, &proto, main)?)))?;
        let code = engine.vm.root(code);
        Ok((Self { id: *id, engine, has_floats, variables: defined, code }, program))
    }

    fn run(&mut self, row: impl Iterator<Item = f64>) -> Result<f64, Error> {
        self.engine.enter(|vm| {
            for (variable, number) in self.variables.iter().zip(row) {
                variable.store(HostNumber(number).to_script(vm).map_err(Failure::Conversion)?);
            }
            vm.safepoint()?;
            let result = vm.call(*self.code, &[])?;
            result
                .as_bool()
                .map_or_else(|| f64::from_script(vm, result).map_err(Failure::Conversion), |holds| Ok(holds.into()))
        })
    }
}

fn has_floats(vm: &mut Vm) -> bool {
    0.5_f64.to_script(vm).map_err(|raised| vm.take_pending(raised)).is_ok()
}

/// A float, which a dialect without floats takes as an integer if it is whole.
pub struct HostNumber(pub f64);

impl ToScript for HostNumber {
    fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
        self.0.to_script(vm).or_else(|raised| {
            if self.0.fract() != 0.0 {
                return Err(raised);
            }
            vm.take_pending(raised);
            (self.0 as i64).to_script(vm)
        })
    }
}
