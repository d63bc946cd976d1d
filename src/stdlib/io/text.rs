//! The text layer: a stream of bytes, seen through a codec and a convention for line endings.
//!
//! It reads ahead by CPython's chunks, because scripts can tell: a write after a read goes where the chunk ended, and a
//! byte that cannot be decoded is an error as soon as its chunk is read. What is written goes straight to the stream.

use std::borrow::Cow;
use std::io::SeekFrom;

use super::decoder::{Bookmark, Decoder};
use super::newline::{EndingsSeen, Newline};
use crate::runtime::{Outcome, Value, Vm, throw};
use crate::stdlib::text::codec::{Codec, Encoding};

pub const CHUNK_SIZE: usize = 8192;
/// A long read is made of chunks of about this size, since they are outside the memory limit.
const LARGE_CHUNK_SIZE: usize = 64 << 10;

/// A position is an offset in bytes, unless this bit says that the number of a bookmark lies above the offset's bits.
const HAS_BOOKMARK: u64 = 1 << 62;
const OFFSET_BITS: u32 = 48;

/// What a text layer needs of its bytes.
pub trait Stream {
    /// Appends up to `most` bytes, and none only at the end. It waits for the first alone.
    fn read_some(&mut self, vm: &mut Vm, out: &mut Vec<u8>, most: usize) -> Outcome<()>;
    fn read_to_end(&mut self, vm: &mut Vm, out: &mut Vec<u8>) -> Outcome<()>;
    fn write(&mut self, vm: &mut Vm, bytes: &[u8]) -> Outcome<()>;
    fn flush(&mut self, vm: &mut Vm) -> Outcome<()>;
    fn is_seekable(&self) -> bool;
    fn position(&mut self, vm: &mut Vm) -> Outcome<u64>;
    fn seek(&mut self, vm: &mut Vm, target: SeekFrom) -> Outcome<u64>;
}

/// How much to read.
#[derive(Clone, Copy)]
pub struct Amount {
    pub is_line: bool,
    /// In characters or bytes; `usize::MAX` for any number.
    pub most: usize,
}

impl Amount {
    pub const LINE: Self = Self { is_line: true, most: usize::MAX };
}

#[derive(Clone)]
pub struct Settings {
    pub codec: Codec,
    pub encoding_name: Cow<'static, str>,
    pub newline: Newline,
    pub is_line_buffered: bool,
    pub writes_through: bool,
}

impl Settings {
    pub fn utf_8(newline: Newline) -> Self {
        let (codec, encoding_name) = (Codec::UTF_8, "utf-8".into());
        Self { codec, encoding_name, newline, is_line_buffered: false, writes_through: false }
    }
}

pub struct TextLayer {
    settings: Settings,
    /// It has a byte order mark only while the next write is to start with one.
    encoder: Codec,
    /// Whether a write has nothing to do but pass its bytes on.
    writes_plainly: bool,
    decoder: Decoder,
    /// What has been decoded, with its line endings as they are in the stream.
    text: String,
    /// The script has had the text before `used`, and may have what is before `ready`.
    used: usize,
    ready: usize,
    /// Where the decoder's last chunk starts in the text.
    chunk_start: usize,
    pub endings_seen: EndingsSeen,
    /// Python refuses to tell the position meanwhile.
    pub is_iterating: bool,
    bookmarks: Vec<Bookmark>,
}

impl TextLayer {
    /// For a stream that is at its start.
    pub fn new(settings: Settings) -> Self {
        Self {
            encoder: settings.codec.clone(),
            writes_plainly: false,
            decoder: Decoder::new(settings.codec.clone()),
            settings,
            text: String::new(),
            used: 0,
            ready: 0,
            chunk_start: 0,
            endings_seen: EndingsSeen::default(),
            is_iterating: false,
            bookmarks: Vec::new(),
        }
    }

    /// For a stream that may be anywhere.
    pub fn over(vm: &mut Vm, stream: &mut impl Stream, settings: Settings) -> Outcome<Self> {
        let mut layer = Self::new(settings);
        if layer.encoder.has_mark {
            layer.encoder.has_mark = match stream.is_seekable() {
                true => stream.position(vm)? == 0,
                false => layer.encoder.encoding == Encoding::Utf8,
            };
        }
        Ok(layer)
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn set_buffering(&mut self, is_line_buffered: bool, writes_through: bool) {
        (self.settings.is_line_buffered, self.settings.writes_through) = (is_line_buffered, writes_through);
        self.writes_plainly = false;
    }

    /// If so, it is too late to decode in another way.
    pub fn has_read_ahead(&self) -> bool {
        !self.text.is_empty()
    }

    #[inline]
    pub fn read(&mut self, vm: &mut Vm, stream: &mut impl Stream, amount: Amount) -> Outcome<Value> {
        let Amount { is_line, most: mut left } = amount;
        if !is_line && left == usize::MAX {
            return self.read_to_end(vm, stream);
        }
        let (newline, mut length) = (self.settings.newline, 0);
        let mut has_ended = is_line && self.text.is_empty() && !self.read_chunk(vm, stream, CHUNK_SIZE)?;
        loop {
            let ready = &self.text[self.used..self.ready];
            let line = if is_line { newline.line_length(ready.as_bytes(), length) } else { None };
            let more = &ready[length..line.unwrap_or(ready.len())];
            let (bytes, characters) = if left == usize::MAX { (more.len(), 0) } else { newline.measure(more, left) };
            (length, left) = (length + bytes, left - characters);
            if line.is_some() || left == 0 || has_ended {
                break;
            }
            let size = if is_line {
                0
            } else if left < 2 * LARGE_CHUNK_SIZE {
                left
            } else {
                LARGE_CHUNK_SIZE
            };
            has_ended = !self.read_chunk(vm, stream, size.max(CHUNK_SIZE))?;
        }
        let result = vm.checked_str(&newline.as_read(&self.text[self.used..][..length]));
        self.used += length;
        if has_ended || length > LARGE_CHUNK_SIZE {
            self.drop_earlier_chunks();
        }
        result
    }

    fn drop_earlier_chunks(&mut self) {
        let count = std::mem::take(&mut self.chunk_start);
        self.text.drain(..count);
        self.text.shrink_to(2 * CHUNK_SIZE);
        (self.used, self.ready) = (self.used - count, self.ready - count);
    }

    /// Adds to the text that has not been used, and tells whether the stream had any more.
    #[inline(never)]
    fn read_chunk(&mut self, vm: &mut Vm, stream: &mut impl Stream, size: usize) -> Outcome<bool> {
        self.text.drain(..self.used);
        let (was_ready, newline) = (self.ready - self.used, self.settings.newline);
        (self.used, self.chunk_start, self.writes_plainly) = (0, self.text.len(), false);
        let mut extend = || {
            if !self.text.is_empty() {
                vm.check_interrupt()?;
            }
            let bytes = self.decoder.next_chunk();
            let before = bytes.len();
            stream.read_some(vm, bytes, size)?;
            let has_more = bytes.len() > before;
            let chunk = self.decoder.decode(vm, !has_more)?;
            if self.text.len() + chunk.len() > self.text.capacity() {
                vm.reserve_str(self.text.len() + chunk.len())?;
            }
            self.text.push_str(&chunk);
            Ok(has_more)
        };
        let has_more = extend().inspect_err(|_| self.abandon())?;
        self.ready = self.text.len() - usize::from(has_more && newline.is_universal() && self.text.ends_with('\r'));
        if newline.is_universal() {
            self.endings_seen.look_through(&self.text.as_bytes()[was_ready..self.ready]);
        }
        Ok(has_more)
    }

    fn read_to_end(&mut self, vm: &mut Vm, stream: &mut impl Stream) -> Outcome<Value> {
        let (newline, mut text) = (self.settings.newline, std::mem::take(&mut self.text));
        text.drain(..self.used);
        let was_ready = self.ready - self.used;
        let result = stream.read_to_end(vm, self.decoder.next_chunk()).and_then(|()| {
            let rest = self.decoder.decode(vm, true)?;
            vm.reserve_str(text.len() + rest.len())?;
            let all = if text.is_empty() { rest } else { (text + &rest).into() };
            if newline.is_universal() {
                self.endings_seen.look_through(&all.as_bytes()[was_ready..]);
            }
            vm.checked_str(&newline.as_read(&all))
        });
        self.abandon();
        self.decoder.next_chunk().shrink_to(2 * CHUNK_SIZE);
        result
    }

    /// Drops all that has been read ahead, and goes on from where the stream is.
    fn abandon(&mut self) {
        self.forget_text();
        self.decoder.abandon_chunk();
    }

    fn forget_text(&mut self) {
        self.text.clear();
        (self.used, self.ready, self.chunk_start, self.writes_plainly) = (0, 0, 0, false);
    }

    /// Without a state, it decodes as from the start of a stream.
    fn restart(&mut self, state: Option<Encoding>) {
        self.forget_text();
        self.decoder.restart(state);
        if state.is_none() {
            self.endings_seen = EndingsSeen::default();
        }
    }

    #[inline]
    pub fn write(&mut self, vm: &mut Vm, stream: &mut impl Stream, text: &str) -> Outcome<()> {
        if self.writes_plainly { stream.write(vm, text.as_bytes()) } else { self.encode_and_write(vm, stream, text) }
    }

    #[inline(never)]
    fn encode_and_write(&mut self, vm: &mut Vm, stream: &mut impl Stream, text: &str) -> Outcome<()> {
        let (ending, is_line_buffered) = (self.settings.newline.written_ending(), self.settings.is_line_buffered);
        let text = match ending {
            Some(ending) => vm.reserve(2 * text.len()).map(|()| text.replace('\n', ending))?.into(),
            None => Cow::from(text),
        };
        let bytes = self.encoder.encode(vm, &text)?;
        self.encoder.has_mark = false;
        stream.write(vm, &bytes)?;
        self.restart(None);
        self.writes_plainly = self.encoder.encoding == Encoding::Utf8 && ending.is_none() && !is_line_buffered;
        let ends_line = is_line_buffered && memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_some();
        if ends_line { stream.flush(vm) } else { Ok(()) }
    }

    pub fn flush(&mut self, vm: &mut Vm, stream: &mut impl Stream) -> Outcome<()> {
        self.is_iterating = false;
        stream.flush(vm)
    }

    /// The position of the next character, for [`Self::seek`].
    pub fn tell(&mut self, vm: &mut Vm, stream: &mut impl Stream) -> Outcome<u64> {
        if self.is_iterating {
            throw!(vm, OSError, "telling position disabled by next() call");
        }
        stream.flush(vm)?;
        let (unread, bookmark) = self.decoder.locate(vm, self.used.saturating_sub(self.chunk_start))?;
        let offset = stream.position(vm)?.saturating_sub(unread as u64);
        if self.text.is_empty() || bookmark == self.decoder.plain_bookmark() {
            return Ok(offset);
        }
        let number = self.bookmarks.iter().position(|&known| known == bookmark).unwrap_or_else(|| {
            self.bookmarks.push(bookmark);
            self.bookmarks.len() - 1
        });
        Ok(HAS_BOOKMARK | (number as u64) << OFFSET_BITS | offset)
    }

    pub fn seek_to_end(&mut self, vm: &mut Vm, stream: &mut impl Stream) -> Outcome<u64> {
        self.flush(vm, stream)?;
        let position = stream.seek(vm, SeekFrom::End(0))?;
        self.restart(None);
        self.encoder.has_mark = self.settings.codec.has_mark && position == 0;
        Ok(position)
    }

    pub fn seek(&mut self, vm: &mut Vm, stream: &mut impl Stream, position: u64, is_readable: bool) -> Outcome<()> {
        self.flush(vm, stream)?;
        let (offset, bookmark) = if position & HAS_BOOKMARK == 0 {
            if is_readable && position > 0 {
                self.learn_byte_order(vm, stream)?;
            }
            (position, self.decoder.plain_bookmark())
        } else {
            let Some(&bookmark) = self.bookmarks.get(((position ^ HAS_BOOKMARK) >> OFFSET_BITS) as usize) else {
                throw!(vm, OSError, "can't restore logical file position");
            };
            (position % (1 << OFFSET_BITS), bookmark)
        };
        stream.seek(vm, SeekFrom::Start(offset))?;
        self.restart((position > 0).then_some(bookmark.state));
        self.encoder.has_mark = self.settings.codec.has_mark && position == 0;
        while self.ready < bookmark.skip && self.read_chunk(vm, stream, CHUNK_SIZE)? {}
        self.used = self.text.floor_char_boundary(bookmark.skip.min(self.ready));
        Ok(())
    }

    /// So that an offset is good in a file that has been opened again. It moves the stream.
    fn learn_byte_order(&mut self, vm: &mut Vm, stream: &mut impl Stream) -> Outcome<()> {
        if let (None, Encoding::Units { size, .. }) = (self.decoder.settled, self.settings.codec.encoding) {
            let mut mark = Vec::new();
            stream.seek(vm, SeekFrom::Start(0))?;
            stream.read_some(vm, &mut mark, size)?;
            self.decoder.settled = Some(self.settings.codec.after_mark(&mark).0);
        }
        Ok(())
    }
}
