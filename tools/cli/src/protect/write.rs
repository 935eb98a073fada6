//! From a file to its pieces.

use std::io::{Read, Write};

use anyhow::{Result, ensure};

use super::format::{Group, HASHES_LEN, MAX_OFFSET, MAX_PIECES, SIZES, hashes};
use crate::stream::{fill, large_buffer};

/// Pieces of parity besides the percentage: a burst spoils a piece at either end, and a small file
/// has a large share of headers.
const SPARE_PIECES: usize = 3;

/// The pieces are written in batches of so many bytes.
const BATCH: usize = 1 << 18;

/// Small pieces lose less to a scattered error, and large ones less to their headers.
fn piece_size(len: usize) -> usize {
    let starts = [0, 4 << 10, 32 << 10, 4 << 20, 16 << 20];
    SIZES[starts.partition_point(|&start| start <= len) - 1]
}

pub fn protect(input: &mut impl Read, out: &mut impl Write, percent: usize) -> Result<()> {
    // The last group takes what is left too, so that none has less parity than a full one.
    let full = (MAX_PIECES / 2 - 2 * SPARE_PIECES) * 100 / (100 + percent) * SIZES[4];
    let (mut current, mut next, mut parity) =
        (large_buffer(full)?, large_buffer(full)?, Vec::new());
    let (mut offset, mut id, mut chain) = (0, None, [0; HASHES_LEN]);
    fill(input, &mut current, full)?;
    loop {
        next.clear();
        if current.len() == full {
            fill(input, &mut next, full)?;
        }
        let is_last = next.len() < full;
        let bytes = [&current[..], if is_last { &next } else { &[] }];
        let len = bytes[0].len() + bytes[1].len();
        ensure!(offset < MAX_OFFSET, "a protected file holds at most 256 TiB");
        chain = hashes(bytes, &chain[HASHES_LEN / 2..]);
        let id = *id.get_or_insert(
            u32::from_le_bytes([chain[0], chain[1], chain[2], chain[3]]) ^ percent as u32,
        );
        let mut group = Group { id, offset, len, is_last, size: piece_size(len), parity: 0 };
        group.parity = (group.data() * percent).div_ceil(100) + SPARE_PIECES;
        write_group(out, group, bytes, &chain, &mut parity)?;
        if is_last {
            return Ok(out.flush()?);
        }
        offset += len as u64;
        std::mem::swap(&mut current, &mut next);
    }
}

/// Writes a group whose first part of `bytes` is whole pieces, unless the second is empty.
fn write_group(
    out: &mut impl Write,
    group: Group,
    bytes: [&[u8]; 2],
    hashes: &[u8],
    parity: &mut Vec<u8>,
) -> Result<()> {
    let [first, second] = bytes.map(|part| part.chunks_exact(group.size));
    let mut tail = [first.remainder(), second.remainder(), hashes].concat();
    tail.resize(tail.len().next_multiple_of(group.size), 0);
    let data = Vec::from_iter(first.chain(second).chain(tail.chunks(group.size)));
    *parity = crate::padded(std::mem::take(parity), group.parity * group.size)?;
    let mut parity = Vec::from_iter(parity.chunks_mut(group.size).take(group.parity));
    group.code()?.encode(&mut parity, &data)?;

    let mut batch = Vec::new();
    for (index, payload) in
        data.into_iter().chain(parity.iter().map(|payload| &**payload)).enumerate()
    {
        group.write_piece(&mut batch, index, payload);
        if batch.len() >= BATCH {
            out.write_all(&batch)?;
            batch.clear();
        }
    }
    Ok(out.write_all(&batch)?)
}
