//! What `BytesIO` and `StringIO` hold. It is a hidden `bytearray`, so it counts towards the memory limit.

use std::io::SeekFrom;
use std::ops::Range;

use super::newline::{EndingsSeen, Newline};
use super::text::Amount;
use crate::runtime::{Array, Gc, Outcome, Value, Vm, throw};

/// Its file object keeps the bytes alive.
pub struct Memory {
    pub bytes: Gc<Array>,
    /// It may be past the end.
    pub position: usize,
}

impl Memory {
    pub fn new(vm: &mut Vm) -> Self {
        Self { bytes: vm.empty_array(Array::BYTE_ARRAY), position: 0 }
    }

    pub fn contents(&self) -> &[u8] {
        self.bytes.as_bytes().unwrap_or_default()
    }

    fn rest(&self) -> &[u8] {
        self.contents().get(self.position..).unwrap_or_default()
    }

    /// Shows `take` what is left, and consumes as many bytes as it says.
    pub fn read(&mut self, vm: &mut Vm, wanted: usize, take: impl FnOnce(&[u8]) -> usize) -> Outcome<()> {
        vm.reserve_scratch(wanted.min(self.rest().len()))?;
        self.position += take(self.rest());
        Ok(())
    }

    pub fn write(&mut self, vm: &mut Vm, bytes: &[u8]) -> Outcome<()> {
        if !bytes.is_empty() {
            self.pad_to(vm, self.position)?;
            self.replace(vm, self.position..self.position + bytes.len().min(self.rest().len()), bytes)?;
        }
        Ok(())
    }

    fn pad_to(&self, vm: &mut Vm, len: usize) -> Outcome<()> {
        let gap = len.saturating_sub(self.contents().len());
        if gap > 0 {
            self.bytes.grow_bytes(vm, gap)?;
        }
        Ok(())
    }

    /// Puts `bytes` in place of a range, and moves to just after them.
    fn replace(&mut self, vm: &mut Vm, old: Range<usize>, bytes: &[u8]) -> Outcome<()> {
        let (items, len, end) = (self.bytes.items(), self.contents().len(), old.start + bytes.len());
        self.pad_to(vm, len - old.len() + bytes.len())?;
        if old.end < len && old.end != end {
            items.move_items(old.end..len, end);
        }
        items.truncate(len - old.len() + bytes.len());
        let cells = items.cells::<u8>(vm).unwrap_or_default();
        cells[old.start..end].iter().zip(bytes).for_each(|(cell, &byte)| cell.set(byte));
        self.position = end;
        Ok(())
    }

    pub fn seek(&mut self, vm: &mut Vm, target: SeekFrom) -> Outcome<u64> {
        let (origin, offset) = match target {
            SeekFrom::Start(offset) => (0, offset as i64),
            SeekFrom::Current(offset) => (self.position, offset),
            SeekFrom::End(offset) => (self.contents().len(), offset),
        };
        let Some(position) = (origin as i64).checked_add(offset) else {
            throw!(vm, OverflowError, "new position too large")
        };
        self.position = position.max(0) as usize;
        Ok(self.position as u64)
    }

    /// Lets go of the bytes, whoever still has the file.
    pub fn close(self, vm: &mut Vm) {
        self.bytes.items().swap_contents(vm.empty_array(Array::BYTE_ARRAY).items());
    }
}

/// A `StringIO`'s view of memory that holds UTF-8. The memory's own position is that of the same character, or its end.
pub struct Characters {
    newline: Newline,
    pub position: usize,
    pub len: usize,
    pub endings_seen: EndingsSeen,
}

fn starts_character(byte: &u8) -> bool {
    byte & 0xc0 != 0x80
}

/// The number of bytes in the first `count` characters.
fn span_of(bytes: &[u8], count: usize) -> usize {
    bytes.iter().enumerate().filter(|(_, byte)| starts_character(byte)).nth(count).map_or(bytes.len(), |(at, _)| at)
}

fn as_text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).expect("only whole characters are written")
}

impl Characters {
    pub fn new(newline: Newline) -> Self {
        Self { newline, position: 0, len: 0, endings_seen: EndingsSeen::default() }
    }

    pub fn value(vm: &mut Vm, memory: &Memory) -> Outcome<Value> {
        vm.checked_str(as_text(memory.contents()))
    }

    pub fn read(&mut self, vm: &mut Vm, memory: &mut Memory, amount: Amount) -> Outcome<Value> {
        let mut bytes = memory.rest();
        if amount.most < bytes.len() {
            bytes = &bytes[..span_of(bytes, amount.most)];
        }
        if amount.is_line {
            bytes = &bytes[..self.newline.line_length(bytes, 0).unwrap_or(bytes.len())];
        }
        let text = as_text(bytes);
        let value = vm.checked_str(text)?;
        self.position += text.chars().count();
        memory.position += bytes.len();
        Ok(value)
    }

    pub fn write(&mut self, vm: &mut Vm, memory: &mut Memory, text: &str) -> Outcome<()> {
        if text.is_empty() {
            return Ok(());
        }
        if self.newline.is_universal() {
            self.endings_seen.look_through(text.as_bytes());
        }
        let text = match self.newline.written_ending() {
            Some(ending) => vm.reserve(2 * text.len()).map(|()| text.replace('\n', ending))?.into(),
            None => self.newline.as_read(text),
        };
        if self.position > self.len {
            memory.pad_to(vm, memory.position.saturating_add(self.position - self.len))?;
            (memory.position, self.len) = (memory.contents().len(), self.position);
        }
        let (start, count) = (memory.position, text.chars().count());
        memory.replace(vm, start..start + span_of(memory.rest(), count), text.as_bytes())?;
        self.position += count;
        self.len = self.len.max(self.position);
        Ok(())
    }

    /// Where a character starts, or the end.
    fn offset_of(&self, memory: &Memory, index: usize) -> usize {
        let (bytes, here) = (memory.contents(), self.position.min(self.len));
        match index {
            _ if index >= self.len => bytes.len(),
            _ if self.len == bytes.len() => index,
            _ if index >= here => memory.position + span_of(memory.rest(), index - here),
            _ if index < here - index => span_of(bytes, index),
            _ => {
                (0..memory.position).rev().filter(|&at| starts_character(&bytes[at])).nth(here - index - 1).unwrap_or(0)
            }
        }
    }

    pub fn seek(&mut self, memory: &mut Memory, position: usize) {
        (memory.position, self.position) = (self.offset_of(memory, position), position);
    }

    pub fn truncate(&mut self, memory: &mut Memory, len: usize) {
        let end = self.offset_of(memory, len);
        memory.bytes.items().truncate(end);
        (memory.position, self.len) = (memory.position.min(end), self.len.min(len));
    }
}
