//! The schoolbook product, for a few terms and coefficients of one word.

use super::coefficients::{Coefficient, Operand, Output};
use super::method::Sizes;
use crate::{Result, memory};

/// Fills `out` with the coefficients of `a b`, or without `b` of `a^2`. Those of the operands fit an
/// `i64`, and those of the product an `i128`.
pub(super) fn product<C: Coefficient + ?Sized, T>(
    shape: Sizes,
    out: Output<'_, T, impl Fn(&mut [T], &mut [u64])>,
    a: &Operand<'_, C>,
    b: Option<&Operand<'_, C>>,
) -> Result<()> {
    let (a, mut b) = (words(a)?, b.map_or_else(|| words(a), words)?);
    b.reverse();
    let row_len = shape.slot_bits().div_ceil(64) as usize;
    for (k, items) in out.items.chunks_exact_mut(out.width).enumerate() {
        let sum = coefficient(&a, &b, k);
        (out.store)(items, &mut [sum as u64, (sum >> 64) as u64][..row_len]);
    }
    Ok(())
}

fn words<C: Coefficient + ?Sized>(a: &Operand<'_, C>) -> Result<Vec<u64>> {
    let mut words = memory::filled(0, a.len)?;
    words.chunks_exact_mut(1).enumerate().for_each(|(i, word)| a.write(i, word));
    Ok(words)
}

fn coefficient(a: &[u64], reversed: &[u64], k: usize) -> i128 {
    let (skipped, last) = (reversed.len().saturating_sub(k + 1), reversed.len() - 1);
    let terms = a[k.saturating_sub(last)..].iter().zip(&reversed[skipped..]);
    terms.map(|(&x, &y)| i128::from(x as i64) * i128::from(y as i64)).sum()
}
