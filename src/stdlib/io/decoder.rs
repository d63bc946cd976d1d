//! Decoding a stream one chunk at a time, and finding the byte at which a place in the text begins.

use std::borrow::Cow;

use crate::runtime::{Outcome, Vm, throw};
use crate::stdlib::text::codec::{Codec, Encoding};

const UTF_8_MARK: &[u8] = "\u{FEFF}".as_bytes();

pub struct Decoder {
    /// As it was named.
    pub codec: Codec,
    expects_mark: bool,
    /// The state at the start of a line, which has the byte order of the mark once that has been read.
    pub settled: Option<Encoding>,
    /// The last chunk.
    bytes: Vec<u8>,
    /// How far it has been decoded. The rest is the start of a character.
    end: Place,
    /// The last place in it that was asked for, since the next is likely to be a little further.
    recent: Place,
    /// Whether its text is its very bytes.
    is_verbatim: bool,
}

/// A place between two sequences of a chunk.
#[derive(Clone, Copy)]
struct Place {
    in_bytes: usize,
    in_text: usize,
    state: Encoding,
}

/// How to get back to a place in the text, from a byte at or before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bookmark {
    pub state: Encoding,
    /// How many bytes of text to pass over, where one sequence gives several characters.
    pub skip: usize,
}

impl Decoder {
    pub fn new(codec: Codec) -> Self {
        let start = Place { in_bytes: 0, in_text: 0, state: codec.encoding };
        let (expects_mark, settled) = (codec.has_mark, (!codec.has_mark).then_some(codec.encoding));
        Self { codec, expects_mark, settled, bytes: Vec::new(), end: start, recent: start, is_verbatim: true }
    }

    /// The bookmark that a mere offset stands for.
    pub fn plain_bookmark(&self) -> Bookmark {
        Bookmark { state: self.settled.unwrap_or(self.codec.encoding), skip: 0 }
    }

    /// Forgets its input. The next is in that state, or else is taken for the start of a stream.
    pub fn restart(&mut self, state: Option<Encoding>) {
        self.expects_mark = self.codec.has_mark && state.is_none();
        self.end = Place { in_bytes: 0, in_text: 0, state: state.unwrap_or(self.codec.encoding) };
        self.recent = self.end;
        self.bytes.clear();
    }

    /// Ends the last chunk, and gives the buffer to which the next is to be added.
    pub fn next_chunk(&mut self) -> &mut Vec<u8> {
        self.bytes.drain(..self.end.in_bytes);
        (self.end.in_bytes, self.end.in_text) = (0, 0);
        self.recent = self.end;
        &mut self.bytes
    }

    pub fn decode(&mut self, vm: &mut Vm, is_final: bool) -> Outcome<Cow<'_, str>> {
        if self.expects_mark {
            self.look_for_mark();
        }
        let Place { in_bytes: start, mut state, .. } = self.end;
        if self.expects_mark && state == Encoding::Utf8 {
            return Ok("".into());
        }
        let verbatim = whole_characters(&self.bytes[start..], state, is_final);
        self.is_verbatim = verbatim.is_some();
        if let Some(text) = verbatim {
            (self.end.in_bytes, self.end.in_text) = (start + text.len(), text.len());
            return Ok(text.into());
        }
        // Python counts the positions in an error from after the mark, but only for UTF-8.
        let origin = if state == Encoding::Utf8 { start } else { 0 };
        let (bytes, mut offset, keeps_ascii) = (&self.bytes[origin..], start - origin, state.keeps(b"a"));
        vm.reserve_str(bytes.len())?;
        let mut text = String::with_capacity(bytes.len());
        while offset < bytes.len() {
            let capacity = text.capacity();
            if keeps_ascii && bytes[offset].is_ascii() {
                let run = bytes[offset..].iter().take_while(|byte| byte.is_ascii()).count();
                text.push_str(std::str::from_utf8(&bytes[offset..][..run]).expect("ASCII is UTF-8"));
                offset += run;
            } else {
                offset += match state.take(&bytes[offset..], &mut text) {
                    Ok(length) => length,
                    Err(_) if !is_final && state.is_cut_short(&bytes[offset..]) => break,
                    Err(flaw) => self.codec.mend(vm, state, bytes, offset, flaw, &mut text).map(|()| flaw.length)?,
                };
            }
            if text.capacity() > capacity {
                vm.reserve_str(text.capacity())?;
            }
            vm.check_interrupt()?;
        }
        if let (true, 1.., Encoding::Units { size, .. }) = (self.expects_mark, offset, state) {
            throw!(vm, UnicodeError, "UTF-{} stream does not start with BOM", size * 8);
        }
        self.end = Place { in_bytes: origin + offset, in_text: text.len(), state };
        Ok(text.into())
    }

    /// UTF-8 may do without one. The others go on expecting it.
    fn look_for_mark(&mut self) {
        let (state, length) = self.codec.after_mark(&self.bytes);
        if length > 0 || (state == Encoding::Utf8 && !UTF_8_MARK.starts_with(&self.bytes)) {
            self.end = Place { in_bytes: length, in_text: 0, state };
            (self.recent, self.expects_mark, self.settled) = (self.end, false, Some(state));
        }
    }

    /// Drops the last chunk, which could not be decoded.
    pub fn abandon_chunk(&mut self) {
        self.restart((!self.expects_mark).then_some(self.end.state));
    }

    /// For an offset in the text of the last chunk: how many of the bytes that have been read come after it, and what
    /// else it takes to return there. Offsets must be asked for in order.
    pub fn locate(&mut self, vm: &mut Vm, in_text: usize) -> Outcome<(usize, Bookmark)> {
        if in_text == self.end.in_text {
            self.recent = self.end;
        } else if self.is_verbatim {
            self.recent = Place { in_bytes: self.end.in_bytes - (self.end.in_text - in_text), in_text, ..self.end };
        }
        let (bytes, mut piece) = (&self.bytes[..], String::new());
        while self.recent.in_bytes < self.end.in_bytes {
            let Place { in_bytes, mut state, .. } = self.recent;
            piece.clear();
            let length = match state.take(&bytes[in_bytes..], &mut piece) {
                Ok(length) => length,
                Err(flaw) => self.codec.mend(vm, state, bytes, in_bytes, flaw, &mut piece).map(|()| flaw.length)?,
            };
            if self.recent.in_text == in_text || self.recent.in_text + piece.len() > in_text {
                break;
            }
            self.recent = Place { in_bytes: in_bytes + length, in_text: self.recent.in_text + piece.len(), state };
        }
        let bookmark = Bookmark { state: self.recent.state, skip: in_text - self.recent.in_text };
        Ok((bytes.len() - self.recent.in_bytes, bookmark))
    }
}

/// The text, if it is the bytes themselves, but for a last character that has yet to arrive whole.
fn whole_characters(bytes: &[u8], encoding: Encoding, is_final: bool) -> Option<&str> {
    match encoding.keeps(bytes).then(|| std::str::from_utf8(bytes))? {
        Err(error) if error.error_len().is_none() && !is_final => {
            std::str::from_utf8(&bytes[..error.valid_up_to()]).ok()
        }
        result => result.ok(),
    }
}
