//! Gives every run the same standard input.
//!
//! Invariant: the real input is read only as far as some run's pipe has room for it, so one that never ends, or never
//! closes, does no harm.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

const CHUNK_SIZE: usize = 64 << 10;
const WAIT: Duration = Duration::from_millis(20);

#[derive(Clone)]
pub struct Input(Arc<Mutex<Recording>>);

struct Recording {
    chunks: Vec<Arc<[u8]>>,
    arriving: Receiver<Arc<[u8]>>,
}

impl Input {
    /// A terminal counts as empty, since nobody would see the script's prompts.
    pub fn record() -> Self {
        let (sender, arriving) = mpsc::sync_channel(0);
        if !io::stdin().is_terminal() {
            thread::spawn(move || {
                let mut buffer = vec![0; CHUNK_SIZE];
                while let Ok(count @ 1..) = io::stdin().read(&mut buffer)
                    && sender.send(buffer[..count].into()).is_ok()
                {}
            });
        }
        Self(Arc::new(Mutex::new(Recording { chunks: Vec::new(), arriving })))
    }

    /// Writes the input from its start, until it ends or the run does.
    pub fn replay(&self, mut pipe: impl Write, has_ended: &AtomicBool) {
        let mut index = 0;
        while !has_ended.load(Ordering::Relaxed) {
            match self.chunk(index) {
                Ok(chunk) if pipe.write_all(&chunk).is_ok() => index += 1,
                Err(RecvTimeoutError::Timeout) => {}
                _ => return,
            }
        }
    }

    fn chunk(&self, index: usize) -> Result<Arc<[u8]>, RecvTimeoutError> {
        let mut recording = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if index == recording.chunks.len() {
            let chunk = recording.arriving.recv_timeout(WAIT)?;
            recording.chunks.push(chunk);
        }
        Ok(recording.chunks[index].clone())
    }
}
