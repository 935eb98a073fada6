//! Input that is too long to hold: read in batches, with progress on a terminal.

use std::io::{self, Read};

use anyhow::{Context as _, Result};
use indicatif::ProgressBar;

use crate::progress;

/// A file or a pipe. The bar goes to standard error, and only if that is a terminal.
pub struct Stream {
    reader: Box<dyn Read>,
    name: String,
    bar: ProgressBar,
}

impl Stream {
    /// A stream of so many bytes, if that is known, for the work that `verb` names.
    pub fn new(
        reader: Box<dyn Read>,
        name: String,
        len: Option<u64>,
        verb: &'static str,
    ) -> Result<Self> {
        let template = match len {
            Some(_) => "{msg} {wide_bar} {percent:>3}%, {eta} left",
            None => "{msg} {bytes}, {bytes_per_sec}",
        };
        Ok(Self { reader, name, bar: progress::bar(len, template)?.with_message(verb) })
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let named = |error: io::Error| {
            io::Error::new(error.kind(), format!("cannot read {}: {error}", self.name))
        };
        self.reader.read(buffer).map_err(named).inspect(|&count| self.bar.inc(count as u64))
    }
}

/// An empty buffer with room for `len` bytes, which take memory only as they are filled.
pub fn large_buffer(len: usize) -> Result<Vec<u8>> {
    let mut buffer = Vec::new();
    buffer.try_reserve_exact(len).context("out of memory")?;
    Ok(buffer)
}

/// Reads on until the buffer has `len` bytes, or the input ends.
pub fn fill(input: &mut impl Read, buffer: &mut Vec<u8>, len: usize) -> Result<()> {
    /// A step's zeros are still in the cache when the input replaces them.
    const STEP: usize = 1 << 18;
    let mut filled = buffer.len();
    while filled < len {
        if filled == buffer.len() {
            buffer.resize(len.min(filled + STEP), 0);
        }
        match input.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
    }
    buffer.truncate(filled);
    Ok(())
}
