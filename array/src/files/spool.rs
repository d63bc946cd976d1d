//! Holds bytes until their number is known, in memory that the context counts.

use crate::{Context, Pace, Result, Scratch};

/// A multiple of every item's size.
pub const CHUNK: usize = 1 << 16;

#[derive(Default)]
pub struct Spool {
    chunks: Vec<Scratch<u8>>,
    len: usize,
}

impl Spool {
    pub fn len(&self) -> usize {
        self.len
    }

    /// The caller fills these new bytes. They must not cross the end of a chunk.
    #[inline]
    pub fn extend(&mut self, cx: &mut dyn Context, len: usize) -> Result<&mut [u8]> {
        let (chunk, start) = (self.len / CHUNK, self.len % CHUNK);
        if chunk == self.chunks.len() {
            self.chunks.push(Scratch::new(cx, CHUNK, 0)?);
        }
        self.len += len;
        Ok(&mut self.chunks[chunk][start..start + len])
    }

    /// Fills `target`, which is no longer than the spool, and frees each chunk as it goes.
    pub fn drain_into(self, cx: &mut dyn Context, target: &mut [u8]) -> Result<()> {
        let mut pace = Pace::default();
        target.chunks_mut(CHUNK).zip(self.chunks).try_for_each(|(piece, chunk)| {
            piece.copy_from_slice(&chunk[..piece.len()]);
            pace.advance(cx, piece.len())
        })
    }
}
