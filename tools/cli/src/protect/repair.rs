//! From pieces to the file. A group is written only once it has passed its hashes.

use std::collections::HashMap;
use std::io::{self, Read, Write};
use std::ops::Range;

use anyhow::{Result, bail, ensure};

use super::format::{Group, HASHES_LEN, MAX_PIECES, SIZES, hashes};
use super::scan::{Piece, Scanner};
use crate::stream::large_buffer;

/// So many bytes of pieces can wait: at the start, to show which file this is, and later, for the
/// rest of an earlier group.
const WAITING_BYTES: usize = 16 << 20;

/// Hears of a range of the file that is lost. One that ends at `u64::MAX` goes to the unknown end,
/// and an empty one stands for the hashes of the group that starts there.
pub type Losses<'a> = &'a mut dyn FnMut(Range<u64>);

/// What had to be repaired.
#[derive(Default)]
pub struct Damage {
    pub missing_pieces: u64,
    pub mended_bytes: u64,
    pub stray_bytes: u64,
}

struct Repairer<'a, W> {
    out: W,
    salvages: bool,
    losses: Losses<'a>,
    has_losses: bool,
    id: u32,
    /// The file is dealt with up to here, and perhaps to its end.
    offset: u64,
    has_ended: bool,
    chain: [u8; HASHES_LEN],
    /// The group that starts there, its payloads, and which and how many of them have come.
    group: Option<Group>,
    payloads: Vec<u8>,
    is_present: Vec<bool>,
    count: usize,
    waiting: Vec<Piece<Vec<u8>>>,
    /// The pieces that the groups so far had, and their parity; those that came; those of other files.
    expected: [u64; 2],
    seen: u64,
    foreign: u64,
}

/// Writes the original to `out`. If some of it is lost, that is an error, and what follows the
/// first loss is written only if this `salvages`.
pub fn repair(
    input: impl Read,
    out: impl Write,
    salvages: bool,
    losses: Losses<'_>,
) -> Result<Damage> {
    let (mut scanner, mut waiting, mut votes) = (Scanner::new(input), Vec::new(), HashMap::new());
    while waiting.len() * SIZES[4] < WAITING_BYTES
        && let Some(piece) = scanner.next()?
    {
        *votes.entry(piece.group.id).or_insert(0) += piece.group.size;
        waiting.push(owned(piece));
    }
    let Some((id, _)) = votes.into_iter().max_by_key(|&(id, bytes)| (bytes, id)) else {
        match scanner.later_version {
            Some(version) => bail!(polyntt::Error::UnknownVersion { version: version.into() }),
            None => {
                bail!("this is no protected file: it has no piece that `polyntt rs protect` wrote")
            }
        }
    };
    let payloads = large_buffer(MAX_PIECES * SIZES[4])?;
    let mut repairer = Repairer {
        out,
        salvages,
        losses,
        has_losses: false,
        id,
        offset: 0,
        has_ended: false,
        chain: [0; HASHES_LEN],
        group: None,
        payloads,
        is_present: Vec::new(),
        count: 0,
        waiting: Vec::new(),
        expected: [0; 2],
        seen: 0,
        foreign: 0,
    };
    for Piece { group, index, payload } in waiting {
        repairer.take(Piece { group, index, payload: &payload })?;
    }
    while let Some(piece) = scanner.next()? {
        repairer.take(piece)?;
    }
    while !repairer.has_ended {
        repairer.give_up()?;
    }
    repairer.out.flush()?;
    let Repairer { expected: [pieces, parity], seen, foreign, .. } = repairer;
    ensure!(
        foreign <= parity,
        "the input mixes several protected files, and the output is only from one"
    );
    ensure!(
        !repairer.has_losses,
        "the damage is beyond repair; {}",
        if salvages {
            "zeros stand for the lost bytes"
        } else {
            "--salvage writes all that is not lost"
        }
    );
    Ok(Damage {
        missing_pieces: pieces.saturating_sub(seen),
        mended_bytes: scanner.mended,
        stray_bytes: scanner.skipped,
    })
}

fn owned(Piece { group, index, payload }: Piece<&[u8]>) -> Piece<Vec<u8>> {
    Piece { group, index, payload: payload.to_vec() }
}

impl<W: Write> Repairer<'_, W> {
    fn take(&mut self, piece: Piece<&[u8]>) -> Result<()> {
        if piece.group.id != self.id {
            self.foreign += 1;
            return Ok(());
        }
        self.seen += 1;
        if self.place(piece)? {
            self.go_on()?;
        }
        while self.waiting.len() * SIZES[4] > WAITING_BYTES {
            self.give_up()?;
        }
        Ok(())
    }

    /// Puts a piece where it belongs, and returns whether that has completed the group.
    fn place(&mut self, piece: Piece<&[u8]>) -> Result<bool> {
        let Piece { group, index, payload } = piece;
        if self.has_ended || group.offset < self.offset {
            return Ok(false);
        }
        if group.offset > self.offset {
            self.waiting.push(owned(piece));
            return Ok(false);
        }
        if self.group.is_none() {
            let count = group.data() + group.parity;
            self.payloads.resize(self.payloads.len().max(count * group.size), 0);
            (self.group, self.is_present, self.count) = (Some(group), vec![false; count], 0);
            self.expected =
                [self.expected[0] + count as u64, self.expected[1] + group.parity as u64];
        }
        if self.group != Some(group) {
            self.foreign += 1;
        } else if !std::mem::replace(&mut self.is_present[index], true) {
            self.payloads[index * group.size..][..group.size].copy_from_slice(payload);
            self.count += 1;
        }
        let is_complete = self.group == Some(group) && self.count == group.data();
        if is_complete { self.finish(group).map(|()| true) } else { Ok(false) }
    }

    /// Places the pieces that have waited, for as long as they complete groups.
    fn go_on(&mut self) -> Result<()> {
        let mut waiting = std::mem::take(&mut self.waiting);
        waiting.sort_by_key(|piece| piece.group.offset);
        for Piece { group, index, payload } in waiting {
            self.place(Piece { group, index, payload: &payload })?;
        }
        Ok(())
    }

    /// Recovers, checks and writes a group that has enough pieces.
    fn finish(&mut self, group: Group) -> Result<()> {
        let (mut lost, mut known) = (Vec::new(), Vec::new());
        for (index, (payload, &is_present)) in
            self.payloads.chunks_mut(group.size).zip(&self.is_present).enumerate()
        {
            if is_present {
                known.push((index, &*payload));
            } else if index < group.data() {
                lost.push((index, payload));
            }
        }
        if !lost.is_empty() {
            group.code()?.recover(&mut lost, &known)?;
        }
        let (bytes, stated) = self.payloads[..group.len + HASHES_LEN].split_at(group.len);
        let found = hashes([bytes, &[]], &self.chain[HASHES_LEN / 2..]);
        // After a loss, only a group's own hash can hold.
        let checked = if self.has_losses { HASHES_LEN / 2 } else { HASHES_LEN };
        self.chain = found;
        if found[..checked] != stated[..checked] {
            self.lose(group.len as u64)?;
        } else {
            self.keep(0..group.len)?;
        }
        (self.group, self.has_ended) = (None, group.is_last);
        Ok(())
    }

    /// Deals with a group that has too few pieces, or with a stretch that has none.
    fn give_up(&mut self) -> Result<()> {
        if let Some(group) = self.group.take() {
            let (is_present, mut start) = (std::mem::take(&mut self.is_present), 0);
            if is_present[..group.len.div_ceil(group.size)].iter().all(|&x| x) {
                self.lose(0)?;
            }
            for run in is_present[..group.len.div_ceil(group.size)].chunk_by(|a, b| a == b) {
                let end = group.len.min(start + run.len() * group.size);
                if run[0] { self.keep(start..end) } else { self.lose((end - start) as u64) }?;
                start = end;
            }
            self.has_ended = group.is_last;
        } else if let Some(next) = self.waiting.iter().map(|piece| piece.group.offset).min() {
            self.lose(next - self.offset)?;
        } else {
            (self.losses)(self.offset..u64::MAX);
            (self.has_losses, self.has_ended) = (true, true);
        }
        self.go_on()
    }

    fn keep(&mut self, bytes: Range<usize>) -> Result<()> {
        self.offset += bytes.len() as u64;
        if self.salvages || !self.has_losses {
            self.out.write_all(&self.payloads[bytes])?;
        }
        Ok(())
    }

    fn lose(&mut self, len: u64) -> Result<()> {
        (self.losses)(self.offset..self.offset + len);
        (self.offset, self.has_losses) = (self.offset + len, true);
        if self.salvages {
            io::copy(&mut io::repeat(0).take(len), &mut self.out)?;
        }
        Ok(())
    }
}
