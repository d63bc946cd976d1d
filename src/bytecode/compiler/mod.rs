//! The compiler from the shared AST to bytecode.
//!
//! [`resolve`] walks the program once to learn about its variables. Each function is then emitted into an
//! [`assembler`], whose jumps [`tidy`] shortens. A function is emitted twice: the draft shows which constants are worth
//! a register of their own.
//!
//! Invariant: registers are taken and released like a stack, so everything from `next_register` up is dead.

mod assembler;
mod assign;
mod branch;
mod constants;
mod expr;
mod resolve;
mod scopes;
mod stmt;
mod tidy;
mod tree;
mod variables;

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::{mem, ptr};

use rustc_hash::FxHashMap;

use self::assembler::Assembler;
use self::constants::Constants;
use self::resolve::Resolution;
use self::scopes::Scopes;
use self::stmt::Enclosure;
use self::variables::Binding;
use super::verify::verify;
use super::{ConstId, GlobalId, Op, Proto, Reg};
use crate::syntax::ast::{Function, Literal, Name, Names, Program, Signature, Stmt};
use crate::syntax::{Diagnostic, Source, Span};

/// Compiles a file's top level, and with it all its functions.
pub fn compile(program: &Program, source: &Arc<Source>) -> Result<Rc<Proto>, Diagnostic> {
    compile_within(program, source, &Cell::new(usize::MAX))
}

/// As [`compile`]. Copies of cleanups can multiply, so their opcodes are taken from `op_budget`, and it fails at zero.
pub fn compile_within(
    program: &Program,
    source: &Arc<Source>,
    op_budget: &Cell<usize>,
) -> Result<Rc<Proto>, Diagnostic> {
    let unit = Unit { source, names: &program.names, resolution: Resolution::of(program)?, op_budget };
    let top_level = Function {
        name: "<module>".into(),
        qualified_name: "<module>".into(),
        params: Vec::new(),
        signature: Signature::default(),
        is_generator: false,
        doc: None,
        body: Vec::new(),
        span: Span::new(0, source.text().len()),
    };
    let proto = Compiler::new(&unit, &top_level).compile(&program.body)?;
    Ok(Rc::new(Proto { is_top_level: true, ..proto }))
}

/// What all the functions of a file share.
struct Unit<'a> {
    source: &'a Arc<Source>,
    names: &'a Names,
    resolution: Resolution,
    op_budget: &'a Cell<usize>,
}

/// Compiles one function.
struct Compiler<'a> {
    unit: &'a Unit<'a>,
    function: &'a Function,
    asm: Assembler,
    scopes: Scopes<Binding<'a>>,
    enclosures: Vec<Enclosure<'a>>,
    loop_depth: u32,
    /// That of the innermost `for`.
    iteration: Option<super::IterState>,
    next_register: u32,
    register_count: u32,
    constants: Constants,
    preloaded: Vec<ConstId>,
    globals: Vec<Name>,
    global_ids: FxHashMap<Name, GlobalId>,
    children: Vec<Rc<Proto>>,
    child_indices: FxHashMap<*const Function, u32>,
    /// Once this is set, the rest of the function is skipped.
    error: Option<Diagnostic>,
}

impl<'a> Compiler<'a> {
    fn new(unit: &'a Unit<'a>, function: &'a Function) -> Self {
        Self {
            unit,
            function,
            asm: Assembler::new(),
            scopes: Scopes::new(),
            enclosures: Vec::new(),
            loop_depth: 0,
            iteration: None,
            next_register: 0,
            register_count: 0,
            constants: Constants::default(),
            preloaded: Vec::new(),
            globals: Vec::new(),
            global_ids: FxHashMap::default(),
            children: Vec::new(),
            child_indices: FxHashMap::default(),
            error: None,
        }
    }

    fn compile(mut self, body: &'a [Stmt]) -> Result<Proto, Diagnostic> {
        self.emit_body(body)?;
        self.preloaded = self.constants.worth_preloading();
        if !self.preloaded.is_empty() {
            self.emit_body(body)?;
        }
        let proto = self.into_proto();
        if cfg!(debug_assertions)
            && let Err(fault) = verify(&proto)
        {
            panic!("invalid bytecode: {fault}\n{proto}");
        }
        Ok(proto)
    }

    /// Emits the function from its start, replacing any draft.
    fn emit_body(&mut self, body: &'a [Stmt]) -> Result<(), Diagnostic> {
        self.asm = Assembler::new();
        self.next_register = (self.function.params.len() + self.preloaded.len()) as u32;
        self.register_count = self.next_register;
        self.bind_params_and_captures();
        self.block(body);
        if self.is_live() {
            self.return_literal(&Literal::None, self.function.span);
        }
        self.close_scope(0);
        self.error.take().map_or(Ok(()), Err)
    }

    fn into_proto(self) -> Proto {
        let Self { unit, function, .. } = self;
        let mut listing = self.asm.finish();
        let params = &function.params;
        Proto {
            name: function.name.clone(),
            qualified_name: function.qualified_name.clone(),
            doc: function.doc.clone(),
            source: unit.source.clone(),
            span: function.span,
            signature: function.signature,
            param_names: params.iter().map(|param| unit.names.name(param.local).clone()).collect(),
            defaulted_params: (0..params.len() as u32).filter(|&at| params[at as usize].default.is_some()).collect(),
            is_generator: function.is_generator,
            is_top_level: false,
            capture_count: unit.resolution.captures(function).len() as u32,
            register_count: self.register_count,
            preloaded: self.preloaded,
            constants: self.constants.into_literals(),
            globals: self.globals,
            children: self.children,
            loops: listing.loops(),
            handlers: listing.handlers(),
            variables: mem::take(&mut listing.variables),
            spans: listing.code.iter().map(|instruction| instruction.span).collect(),
            ops: listing.code.into_iter().map(|instruction| instruction.op).collect(),
        }
    }

    /// Whether code emitted now would be kept.
    fn is_live(&self) -> bool {
        self.asm.is_reachable() && self.error.is_none()
    }

    /// Takes `count` consecutive registers, and returns the first.
    fn registers(&mut self, count: u32) -> Reg {
        self.next_register += count;
        self.register_count = self.register_count.max(self.next_register);
        Reg(self.next_register - count)
    }

    fn register(&mut self) -> Reg {
        self.registers(1)
    }

    /// Runs one level of the walk, then releases the registers that it took.
    fn releasing<R>(&mut self, emit: impl FnOnce(&mut Self) -> R) -> R {
        let first_free = self.next_register;
        let result = tree::descend(|| emit(self));
        self.next_register = first_free;
        result
    }

    /// A register that holds `literal`.
    fn constant(&mut self, literal: &Literal, span: Span) -> Reg {
        let constant = self.constants.intern(literal);
        self.constants.note_operand(constant, self.loop_depth);
        if let Some(index) = self.preloaded.iter().position(|&preloaded| preloaded == constant) {
            return Reg((self.function.params.len() + index) as u32);
        }
        let dst = self.register();
        self.asm.emit(Op::LoadConst { dst, constant }, span);
        dst
    }

    fn load_constant(&mut self, dst: Reg, literal: &Literal, span: Span) {
        let constant = self.constants.intern(literal);
        self.asm.emit(Op::LoadConst { dst, constant }, span);
    }

    fn name(&mut self, name: &Name) -> ConstId {
        self.constants.intern(&Literal::Str(name.clone()))
    }

    fn global(&mut self, name: &Name) -> GlobalId {
        *self.global_ids.entry(name.clone()).or_insert_with(|| {
            self.globals.push(name.clone());
            GlobalId(self.globals.len() as u32 - 1)
        })
    }

    /// The index of `function` among the children. It is compiled once, however often it is met.
    fn child(&mut self, function: &'a Function) -> u32 {
        *self.child_indices.entry(ptr::from_ref(function)).or_insert_with(|| {
            let index = self.children.len() as u32;
            match Compiler::new(self.unit, function).compile(&function.body) {
                Ok(proto) => self.children.push(Rc::new(proto)),
                Err(error) => self.error = Some(error),
            }
            index
        })
    }
}
