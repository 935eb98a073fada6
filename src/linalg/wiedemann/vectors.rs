//! Panels of vectors that an operator acts on.

use polyntt_kernels::matrix::Panel;

use super::checkpoints::{Record, Saved};
use crate::memory::{self, Buffer};
use crate::{Result, Ring, Zn};

/// A panel, with room for its image.
pub(super) struct Vectors {
    pub panel: Panel,
    /// The vectors in use, and their length.
    pub count: usize,
    size: usize,
    /// The rows of each buffer.
    room: usize,
    data: Buffer,
    spare: Buffer,
    /// What the running check expects of them.
    pub forecast: Vec<u64>,
}

impl Vectors {
    /// Zero vectors, in buffers with `room` for so many rows.
    pub fn new(panel: Panel, count: usize, size: usize, room: usize) -> Result<Self> {
        let buffer = || Buffer::new::<u64>(room * panel.words());
        Ok(Self {
            panel,
            count,
            size,
            room,
            data: buffer()?,
            spare: buffer()?,
            forecast: Vec::new(),
        })
    }

    pub fn words(&self) -> &[u64] {
        &self.data.words()[..self.size * self.panel.words()]
    }

    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.data.words_mut()[..self.size * self.panel.words()]
    }

    /// Lets `map` write the new panel from the old one. It gets all the room of both.
    pub fn replace<T>(&mut self, map: impl FnOnce(&mut [u64], &mut [u64]) -> T) -> T {
        std::mem::swap(&mut self.data, &mut self.spare);
        let len = self.room * self.panel.words();
        map(&mut self.data.words_mut()[..len], &mut self.spare.words_mut()[..len])
    }

    /// The first `len` entries of vector `j`.
    pub fn entries(&self, j: usize, len: usize) -> impl ExactSizeIterator<Item = u64> {
        let words = self.words();
        (0..len).map(move |i| self.panel.get(words, i, j))
    }

    pub fn get(&self, j: usize, len: usize) -> Result<Vec<u64>> {
        memory::collect(self.entries(j, len))
    }

    /// Adds `vector` to the first entries of vector `j`.
    pub fn add(&mut self, field: &Zn, j: usize, vector: &[u64]) {
        let (panel, words) = (self.panel, self.words_mut());
        for (i, entry) in vector.iter().enumerate() {
            panel.set(words, i, j, field.add(&panel.get(words, i, j), entry));
        }
    }

    /// As [`Saved::exchange`], with `more` after each vector. Bits are saved as they lie. Other
    /// panels differ between back ends, and go a vector at a time.
    pub fn exchange_with(
        &mut self,
        record: &mut Record,
        mut more: impl FnMut(usize, &mut Record) -> Result<()>,
    ) -> Result<()> {
        let (panel, is_packed) = (self.panel, self.panel.width() == 64 * self.panel.words());
        if is_packed {
            record.words(self.words_mut())?;
        }
        for j in 0..self.count {
            let mut vector = self.get(j, if is_packed { 0 } else { self.size })?;
            record.words(&mut vector)?;
            let words = self.words_mut();
            vector.into_iter().enumerate().for_each(|(i, entry)| panel.set(words, i, j, entry));
            more(j, record)?;
        }
        Ok(())
    }
}

impl Saved for Vectors {
    fn exchange(&mut self, record: &mut Record) -> Result<()> {
        self.exchange_with(record, |_, _| Ok(()))
    }
}
