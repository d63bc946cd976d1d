//! Lowering loads, stores, allocation and appending.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{self, BlockArg, InstBuilder, MemFlagsData};

use super::lower::Lowering;
use super::values::{Held, machine_types, trusted};
use crate::jit::ir::field::{Access, Field, FieldKind};
use crate::jit::ir::layout::Layout;
use crate::jit::ir::{Inst, Val};
use crate::jit::native;
use crate::runtime::heap::{Run, size_class};
use crate::runtime::{Storage, Tag, Value};

/// An ndarray's items need not be aligned.
fn flags(field: Field) -> MemFlagsData {
    if field.kind == FieldKind::Element { MemFlagsData::new().with_notrap() } else { trusted() }
}

impl Lowering<'_, '_> {
    fn element(&mut self, field: Field, base: ir::Value, index: ir::Value) -> ir::Value {
        let scaled = self.builder.ins().ishl_imm_u(index, i64::from(field.access.size().trailing_zeros()));
        self.builder.ins().iadd(base, scaled)
    }

    pub fn address(&mut self, field: Field, object: Val, index: Option<&Val>) -> ir::Value {
        let base = self.unboxed(object);
        index.map_or(base, |&index| {
            let index = self.unboxed(index);
            self.element(field, base, index)
        })
    }

    pub fn read(&mut self, field: Field, address: ir::Value) -> ir::Value {
        let ins = self.builder.ins();
        match (field.access, field.ty.single()) {
            (Access::U8, Some(Tag::Bool)) => ins.load(I8, trusted(), address, field.offset),
            (Access::U8, _) => ins.uload8(I64, trusted(), address, field.offset),
            (Access::I8, _) => ins.sload8(I64, trusted(), address, field.offset),
            (Access::I16, _) => ins.sload16(I64, flags(field), address, field.offset),
            (Access::U16, _) => ins.uload16(I64, flags(field), address, field.offset),
            (Access::I32, _) => ins.sload32(flags(field), address, field.offset),
            (Access::U32, Some(Tag::Int)) => ins.uload32(flags(field), address, field.offset),
            _ => ins.load(machine_types(field.ty)[0], flags(field), address, field.offset),
        }
    }

    pub fn load(&mut self, field: Field, inst: &Inst) -> Held {
        let address = self.address(field, inst.args[0], inst.args.get(1));
        match (field.access, field.ty.single()) {
            (Access::Value | Access::Payload, _) | (_, None) => {
                Held::load(self.builder, field.ty, address, field.offset)
            }
            (_, Some(tag)) => Held::Unboxed(tag, self.read(field, address)),
        }
    }

    fn write(&mut self, field: Field, address: ir::Value, value: Held) {
        match (field.access, value) {
            (Access::Value, _) => value.store(self.builder, address, field.offset),
            (Access::Payload, _) => value.store_payload(self.builder, address, field.offset + 8),
            (Access::U8, Held::Unboxed(Tag::Bool, exact)) | (_, Held::Unboxed(Tag::Float | Tag::Float32, exact)) => {
                self.builder.ins().store(flags(field), exact, address, field.offset);
            }
            (access, _) => {
                let bits = value.bits(self.builder);
                let ins = self.builder.ins();
                match access.size() {
                    1 => ins.istore8(flags(field), bits, address, field.offset),
                    2 => ins.istore16(flags(field), bits, address, field.offset),
                    4 => ins.istore32(flags(field), bits, address, field.offset),
                    _ => ins.store(flags(field), bits, address, field.offset),
                };
            }
        }
    }

    pub fn store(&mut self, field: Field, inst: &Inst) {
        let (address, value) = (self.address(field, inst.args[0], inst.args.get(2)), self.held(inst.args[1]));
        self.write(field, address, value);
    }

    pub fn alloc(&mut self, layout: &Layout, values: &[Val]) -> Held {
        let class = size_class(layout.size);
        let run = self.word(self.backend.addresses.runs + class * size_of::<Run>());
        let [cursor, limit] = [offset_of!(Run, cursor), offset_of!(Run, limit)].map(|offset| offset as i32);
        let (next, end) =
            (self.builder.ins().load(I64, trusted(), run, cursor), self.builder.ins().load(I64, trusted(), run, limit));
        let (refill, ready) = (self.cold_block(), self.continuation());
        let object = self.builder.append_block_param(ready, I64);
        let has_room = self.builder.ins().icmp(IntCC::NotEqual, next, end);
        self.builder.ins().brif(has_room, ready, &[BlockArg::Value(next)], refill, &[]);

        self.builder.switch_to_block(refill);
        let operand = self.word(class);
        self.call_preserving(native::refill as *const (), &[operand]);
        let next = self.builder.ins().load(I64, trusted(), run, cursor);
        self.builder.ins().jump(ready, &[BlockArg::Value(next)]);

        self.builder.switch_to_block(ready);
        let after = self.builder.ins().iadd_imm_s(object, Run::cell_size(class) as i64);
        self.builder.ins().store(trusted(), after, run, cursor);
        let header = self.word(layout.header_word() as usize);
        self.builder.ins().store(trusted(), header, object, 0);
        for (&field, &value) in layout.fields.iter().zip(values) {
            let value = self.held(value);
            self.write(field, object, value);
        }
        Held::Unboxed(layout.ty.single().expect("an object has one type"), object)
    }

    /// The runtime makes it, from its fields laid out on the stack.
    pub fn make_view(&mut self, layout: &Layout, values: &[Val]) -> Held {
        let (fields, zero) = (self.scratch(layout.size.div_ceil(size_of::<Value>())), self.word(0));
        for offset in (0..layout.size as i32).step_by(8) {
            self.builder.ins().store(trusted(), zero, fields, offset);
        }
        for (&field, &value) in layout.fields.iter().zip(values) {
            let value = self.held(value);
            self.write(field, fields, value);
        }
        let vm = self.word(self.backend.addresses.vm);
        Held::Unboxed(Tag::NdArray, self.call_c(native::make_view as *const (), &[vm, fields], &[I64])[0])
    }

    pub fn push(&mut self, storage: Storage, inst: &Inst) {
        let list = self.unboxed(inst.args[0]);
        let (check_room, grow, ready) = (self.continuation(), self.cold_block(), self.continuation());
        let (actual, len) = (self.read(Field::STORAGE, list), self.read(Field::len(storage), list));
        let is_right = self.builder.ins().icmp_imm_s(IntCC::Equal, actual, storage as i64);
        self.builder.ins().brif(is_right, check_room, &[], grow, &[]);

        self.builder.switch_to_block(check_room);
        let capacity = self.read(Field::CAPACITY, list);
        let has_room = self.builder.ins().icmp(IntCC::UnsignedLessThan, len, capacity);
        self.builder.ins().brif(has_room, ready, &[], grow, &[]);

        self.builder.switch_to_block(grow);
        let wanted = self.word(storage as usize);
        let failed = self.call_preserving(native::grow as *const (), &[list, wanted]);
        self.exit_when(failed, true, inst.exit.expect("a push can fail"));
        self.builder.ins().jump(ready, &[]);

        self.builder.switch_to_block(ready);
        let (buffer, item) = (self.read(Field::buffer(storage), list), self.held(inst.args[1]));
        let address = self.element(Field::item(storage), buffer, len);
        self.write(Field::item(storage), address, item);
        let longer = self.builder.ins().iadd_imm_s(len, 1);
        self.write(Field::len(storage), list, Held::Unboxed(Tag::Int, longer));
    }
}
