//! Finds the sound pieces in damaged bytes, wherever they have moved to.

use std::io::Read;

use anyhow::Result;

use super::format::{
    CHECK_LEN, Group, HEADER_LEN, MAGIC, MAX_PIECE_LEN, VERSION, find_fault, stated_size, syndrome,
};
use crate::stream::fill;

/// The input is read in batches of so many bytes.
const BATCH: usize = 1 << 18;

pub struct Piece<P> {
    pub group: Group,
    pub index: usize,
    pub payload: P,
}

pub struct Scanner<R> {
    input: R,
    buffer: Vec<u8>,
    at: usize,
    has_ended: bool,
    /// The size of the last piece's payload, and the bytes since its end.
    size: Option<usize>,
    gap: usize,
    /// The bytes that belong to no sound piece, and the pieces in which one byte was put right.
    pub skipped: u64,
    pub mended: u64,
    /// A version of the format after this one, if some header has stated one.
    pub later_version: Option<u8>,
}

fn piece_len(size: usize) -> usize {
    HEADER_LEN + size + CHECK_LEN
}

impl<R: Read> Scanner<R> {
    pub fn new(input: R) -> Self {
        let buffer = Vec::new();
        Self {
            input,
            buffer,
            at: 0,
            has_ended: false,
            size: None,
            gap: 0,
            skipped: 0,
            mended: 0,
            later_version: None,
        }
    }

    pub fn next(&mut self) -> Result<Option<Piece<&[u8]>>> {
        loop {
            if self.buffer.len() - self.at < 2 * MAX_PIECE_LEN && !self.has_ended {
                self.buffer.drain(..std::mem::take(&mut self.at));
                fill(&mut self.input, &mut self.buffer, BATCH)?;
                self.has_ended = self.buffer.len() < BATCH;
            }
            if self.at == self.buffer.len() {
                return Ok(None);
            }
            if let Some((group, index)) = self.piece_here() {
                let payload = &self.buffer[self.at + HEADER_LEN..][..group.size];
                (self.at, self.size, self.gap) =
                    (self.at + piece_len(group.size), Some(group.size), 0);
                return Ok(Some(Piece { group, index, payload }));
            }
            // On to the next place where a piece seems to start, or is due.
            let rest = &self.buffer[self.at..];
            let due = self
                .size
                .map_or(MAX_PIECE_LEN, |size| piece_len(size) - self.gap % piece_len(size));
            let window = &rest[1..rest.len().min(due + MAGIC.len())];
            let step =
                memchr::memmem::find(window, &MAGIC).map_or(due.min(rest.len()), |at| at + 1);
            (self.at, self.gap, self.skipped) =
                (self.at + step, self.gap + step, self.skipped + step as u64);
        }
    }

    /// The header of the piece that starts here, if that is sound or has one wrong byte.
    fn piece_here(&mut self) -> Option<(Group, usize)> {
        let rest = &mut self.buffer[self.at..];
        if let Some(&[version, ..]) =
            rest.strip_prefix(&MAGIC).filter(|rest| rest.first() > Some(&VERSION))
        {
            self.later_version.get_or_insert(version);
        }
        let (stated, due) =
            (stated_size(rest), self.size.filter(|&size| self.gap.is_multiple_of(piece_len(size))));
        let is_likely = self.gap == 0 || rest.starts_with(&MAGIC);
        for size in [stated.filter(|_| is_likely && stated != due), due].into_iter().flatten() {
            let Some(piece) = rest.get_mut(..piece_len(size)) else { continue };
            let Some((at, bits)) = find_fault(piece.len(), syndrome(piece)) else { continue };
            piece[at] ^= bits;
            if let Some(header) = Group::read_header(piece).filter(|(group, _)| group.size == size)
            {
                self.mended += u64::from(bits != 0);
                return Some(header);
            }
            piece[at] ^= bits;
        }
        None
    }
}
