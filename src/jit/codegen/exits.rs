//! Lowering guards and the code that they branch to.
//!
//! An exit stores its snapshot's values in the mailbox and only then calls the runtime, so no value is live across that
//! call. Guards with the same snapshot share that code.

use std::cell::Cell;
use std::mem::offset_of;
use std::rc::Rc;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{self, BlockArg, InstBuilder};
use rustc_hash::FxHashMap;

use super::lower::Lowering;
use super::values::{Held, trusted};
use crate::jit::deopt::{ExitRecord, Recipe, Source};
use crate::jit::ir::field::Field;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Exit, Inst, Opcode, Val};
use crate::jit::native::{self, Mailbox};
use crate::runtime::{Tag, Vm};

#[derive(Default)]
pub struct Exits {
    /// Each exit, the block that it starts with unless it has been emitted in line, and whether it is for stress.
    taken: Vec<(Exit, Option<ir::Block>, bool)>,
    /// For each snapshot, the block that stores it. It takes the number of the exit.
    writers: FxHashMap<Val, ir::Block>,
    /// An error is of no type, so the guard on a call's result is the test for one too.
    pub result_is_checked_next: bool,
    /// The result of such a call, and its exit for an error.
    pub untested_call: Option<(Held, Exit)>,
}

impl Lowering<'_, '_> {
    pub fn guard(&mut self, inst: &Inst) -> Option<Held> {
        let exit = inst.exit.expect("a guard has an exit");
        let holds = match inst.op {
            Opcode::GuardType(types) => self.has_type(inst.args[0], types),
            Opcode::GuardStorage(storage) => {
                let list = self.unboxed(inst.args[0]);
                let actual = self.builder.ins().load(I8, trusted(), list, Field::STORAGE.offset);
                self.builder.ins().icmp_imm_s(IntCC::Equal, actual, storage as i64)
            }
            Opcode::GuardAssumptions => {
                let flag = self.word(self.linkage.expect("only a unit assumes").is_invalid);
                let is_invalid = self.builder.ins().load(I8, trusted(), flag, 0);
                self.builder.ins().icmp_imm_s(IntCC::Equal, is_invalid, 0)
            }
            Opcode::GuardEntry(levels) => {
                let (stack, limit) = (self.builder.ins().get_stack_pointer(I64), self.guard_word());
                let has_stack = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, stack, limit);
                self.exit_when(has_stack, false, exit);
                let limit = self.word(self.backend.addresses.vm + offset_of!(Vm, depth_limit));
                let limit = self.builder.ins().load(I64, trusted(), limit, 0);
                let deepest = self.builder.ins().iadd_imm_s(self.depth, i64::from(levels));
                self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, deepest, limit)
            }
            _ => self.condition(inst.args[0], false),
        };
        // A helper that did its work cannot be made to look as if it had declined.
        let follows_effect = inst.args.first().is_some_and(|&arg| self.graph[arg].op.is_irreversible());
        if let Some((result, on_error)) = self.exits.untested_call.take() {
            let (fails, stays) = (self.cold_block(), self.continuation());
            self.builder.ins().brif(holds, stays, &[], fails, &[]);
            self.builder.switch_to_block(fails);
            let threw = self.threw(result);
            self.branch_to_exit(threw, true, on_error, false);
            self.take_exit(exit);
            self.builder.switch_to_block(stays);
        } else if follows_effect && exit.cause.reason != Reason::ResultType {
            self.branch_to_exit(holds, false, exit, false);
        } else {
            self.exit_when(holds, false, exit);
        }
        (!inst.ty.is_empty()).then(|| self.held_as(inst.args[0], inst.ty))
    }

    /// Exits if whether `flag` is nonzero equals `when`.
    pub fn exit_when(&mut self, flag: ir::Value, when: bool, exit: Exit) {
        self.branch_to_exit(flag, when, exit, false);
        if self.backend.options.stress_deopt && !matches!(exit.cause.reason, Reason::Threw | Reason::Entry) {
            let (mailbox, offset) = (self.mailbox(), offset_of!(Mailbox, stress) as i32);
            let left = self.builder.ins().load(I64, trusted(), mailbox, offset);
            let left = self.builder.ins().iadd_imm_s(left, -1);
            self.builder.ins().store(trusted(), left, mailbox, offset);
            self.branch_to_exit(left, false, exit, true);
        }
    }

    fn branch_to_exit(&mut self, flag: ir::Value, when: bool, exit: Exit, is_stress: bool) {
        let (leaves, stays) = (self.cold_block(), self.continuation());
        let (nonzero, zero) = if when { (leaves, stays) } else { (stays, leaves) };
        self.builder.ins().brif(flag, nonzero, &[], zero, &[]);
        self.exits.taken.push((exit, Some(leaves), is_stress));
        self.builder.switch_to_block(stays);
    }

    pub fn take_exit(&mut self, exit: Exit) {
        self.exits.taken.push((exit, None, false));
        self.jump_to_writer(self.exits.taken.len() - 1);
    }

    fn jump_to_writer(&mut self, number: usize) {
        let state = self.exits.taken[number].0.state;
        let writer = self.exits.writers.get(&state).copied().unwrap_or_else(|| {
            let writer = self.cold_block();
            self.builder.append_block_param(writer, I64);
            self.exits.writers.insert(state, writer);
            writer
        });
        let number = self.word(number);
        self.builder.ins().jump(writer, &[BlockArg::Value(number)]);
    }

    pub fn finish_exits(mut self) -> Result<Vec<ExitRecord>, String> {
        let Some(linkage) = self.linkage else { return Ok(Vec::new()) };
        let tail = self.cold_block();
        let number = self.builder.append_block_param(tail, I64);
        let mut recipes: FxHashMap<Val, Rc<Recipe>> = FxHashMap::default();
        let (mut records, mut most_words) = (Vec::new(), 0);
        for index in 0..self.exits.taken.len() {
            let (exit, block, is_stress) = self.exits.taken[index];
            if let Some(block) = block {
                self.builder.switch_to_block(block);
                self.jump_to_writer(index);
            }
            let recipe = recipes.entry(exit.state).or_insert_with(|| {
                let (recipe, words) = self.write_snapshot(exit.state, tail);
                most_words = most_words.max(words);
                Rc::new(recipe)
            });
            records.push(ExitRecord { cause: exit.cause, recipe: recipe.clone(), is_stress, count: Cell::new(0) });
        }
        self.builder.switch_to_block(tail);
        // Every exit shares this call.
        self.origin = None;
        self.backend.call_out(self.builder, 0);
        let args = [self.word(self.backend.addresses.vm), self.word(linkage.unit), number, self.depth];
        let results = self.call_c(native::leave as *const (), &args, &[I64, I64]);
        self.builder.ins().return_(&results);
        if most_words <= Mailbox::CAPACITY { Ok(records) } else { Err("it has too many variables to compile".into()) }
    }

    /// Also gives how many words of the mailbox it fills.
    fn write_snapshot(&mut self, snapshot: Val, tail: ir::Block) -> (Recipe, usize) {
        let (graph, writer) = (self.graph, self.exits.writers[&snapshot]);
        let Opcode::Snapshot(shape) = graph[snapshot].op else { unreachable!("an exit has a snapshot") };
        self.builder.switch_to_block(writer);
        self.note_origin(snapshot);
        let mut writing =
            Writing { mailbox: self.mailbox(), recipe: Recipe::default(), sources: FxHashMap::default(), words: 0 };
        writing.recipe.frames = graph.frame_shapes[shape as usize].clone();
        writing.recipe.values =
            graph[snapshot].args.iter().map(|&value| self.write_value(&mut writing, value)).collect();
        let number = self.builder.block_params(writer)[0];
        self.builder.ins().jump(tail, &[BlockArg::Value(number)]);
        (writing.recipe, writing.words)
    }

    fn held_at_exit(&mut self, value: Val) -> Held {
        let Some(&[a, b]) = self.graph.made_by(value, Opcode::VirtualSum) else { return self.held(value) };
        let (a, b) = (self.unboxed(a), self.unboxed(b));
        Held::Unboxed(Tag::Int, self.builder.ins().iadd(a, b))
    }

    fn write_value(&mut self, writing: &mut Writing, value: Val) -> Source {
        if let Some(&known) = writing.sources.get(&value) {
            return known;
        }
        let (graph, index) = (self.graph, writing.words);
        let offset = (offset_of!(Mailbox, values) + 8 * index) as i32;
        let source = match graph[value].op {
            Opcode::Const(constant) => Source::Constant(constant.0),
            Opcode::Virtual(layout) => {
                let fields = graph[value].args.iter().map(|&field| self.write_value(writing, field)).collect();
                writing.recipe.objects.push((graph.layouts[layout as usize].clone(), fields));
                Source::Object(writing.recipe.objects.len() - 1)
            }
            _ => match self.held_at_exit(value) {
                held @ Held::Unboxed(tag, _) => {
                    held.store_payload(self.builder, writing.mailbox, offset);
                    writing.words += 1;
                    Source::Unboxed(tag, index)
                }
                held => {
                    held.store(self.builder, writing.mailbox, offset);
                    writing.words += 2;
                    Source::Boxed(index)
                }
            },
        };
        writing.sources.insert(value, source);
        source
    }
}

struct Writing {
    mailbox: ir::Value,
    recipe: Recipe,
    sources: FxHashMap<Val, Source>,
    words: usize,
}
