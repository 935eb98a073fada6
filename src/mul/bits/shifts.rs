//! Moving bits along their words.

use super::{bit_len, trimmed};
use crate::{Result, memory};

/// `a x^count`.
pub(crate) fn shifted_left(a: &[u64], count: usize) -> Result<Vec<u64>> {
    let (skip, shift) = (count / 64, count % 64);
    let mut out = memory::filled(0, if a.is_empty() { 0 } else { skip + a.len() + 1 })?;
    for (i, &word) in a.iter().enumerate() {
        out[skip + i] |= word << shift;
        out[skip + i + 1] = word >> 1 >> (63 - shift);
    }
    Ok(trimmed(out))
}

/// The 64 coefficients from `start` on.
#[inline]
pub(crate) fn word_at(a: &[u64], start: usize) -> u64 {
    let word = |i: usize| u128::from(a.get(start / 64 + i).copied().unwrap_or(0));
    ((word(1) << 64 | word(0)) >> (start % 64)) as u64
}

/// The `len` coefficients of any words from `start` on, in just enough words.
pub(crate) fn extract(a: &[u64], start: usize, len: usize) -> impl ExactSizeIterator<Item = u64> {
    (0..len)
        .step_by(64)
        .map(move |i| word_at(a, start + i) & u64::MAX >> (i + 64).saturating_sub(len))
}

/// The quotient by `x^count`.
pub(crate) fn shifted_right(a: &[u64], count: usize) -> Result<Vec<u64>> {
    memory::collect(extract(a, count, bit_len(a).saturating_sub(count)))
}

/// The first `len` coefficients of any words, in reverse order.
pub(crate) fn reversed(a: &[u64], len: usize) -> Result<Vec<u64>> {
    let words = memory::collect(a[..len.div_ceil(64)].iter().rev().map(|w| w.reverse_bits()))?;
    shifted_right(&trimmed(words), len.wrapping_neg() % 64)
}
