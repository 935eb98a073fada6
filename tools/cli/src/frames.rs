//! A stream of bytes as the words of a code on bytes, block by block.

use std::io::{Read, Write};

use anyhow::{Context as _, Result, bail, ensure};
use polyntt::codes::ByteCode;

use crate::stream::fill;

/// The blocks that are read, and then written unless one of them fails.
const BATCH: usize = 1 << 14;

/// The code for a block with a message of `k` bytes.
fn for_block(code: &ByteCode, k: usize) -> polyntt::Result<ByteCode> {
    if k == code.message_len() { Ok(code.clone()) } else { code.shortened(k) }
}

/// Lets `convert` append the output of each batch of blocks, given its offset and whether it is the
/// last.
fn in_batches(
    (input, block): (&mut impl Read, usize),
    out: &mut impl Write,
    mut convert: impl FnMut(&mut Vec<u8>, &[u8], usize, bool) -> Result<()>,
) -> Result<()> {
    let (mut batch, mut result) = (Vec::new(), Vec::new());
    for offset in (0..).step_by(BATCH * block) {
        batch.clear();
        result.clear();
        fill(input, &mut batch, BATCH * block)?;
        let is_last = batch.len() < BATCH * block;
        convert(&mut result, &batch, offset, is_last)?;
        out.write_all(&result)?;
        if is_last {
            break;
        }
    }
    Ok(out.flush()?)
}

pub fn encode(code: &ByteCode, input: &mut impl Read, out: &mut impl Write) -> Result<()> {
    let (n, k) = (code.word_len(), code.message_len());
    in_batches((input, k), out, |words, data, offset, _| {
        words.resize(data.len() + data.len().div_ceil(k) * (n - k), 0);
        for (i, (word, message)) in words.chunks_mut(n).zip(data.chunks(k)).enumerate() {
            let encoded = for_block(code, message.len())?.encode(word, message);
            encoded.with_context(|| format!("in the block at byte {}", offset + i * k))?;
        }
        Ok(())
    })
}

/// Returns the number of bytes that were corrected.
pub fn decode(
    code: &ByteCode,
    input: &mut impl Read,
    out: &mut impl Write,
    mut erasures: Vec<usize>,
) -> Result<usize> {
    let (n, parity) = (code.word_len(), code.word_len() - code.message_len());
    erasures.sort_unstable();
    let (last, mut erasures, mut count) =
        (erasures.last().copied(), erasures.into_iter().peekable(), 0);
    in_batches((input, n), out, |data, words, offset, is_last| {
        let len = offset + words.len();
        if let Some(index) = last.filter(|&index| is_last && index >= len) {
            bail!(polyntt::Error::IndexOutOfRange { what: "erasure", index, len });
        }
        for (start, word) in (offset..).step_by(n).zip(words.chunks(n)) {
            ensure!(word.len() > parity, "the input is cut short: its last block has no message");
            let within = std::iter::from_fn(|| erasures.next_if(|&i| i < start + n));
            let erased: Vec<_> = within.map(|i| i - start).collect();
            let (known, k) = (data.len(), word.len() - parity);
            data.resize(known + k, 0);
            let corrected = for_block(code, k)?.decode(&mut data[known..], word, &erased);
            count += corrected.with_context(|| format!("in the block at byte {start}"))?.len();
        }
        Ok(())
    })?;
    Ok(count)
}
