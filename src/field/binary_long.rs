//! Long products over GF(2^m), as products over GF(2) that are reduced at the end.
//!
//! Up to `m = 16`, Kronecker's substitution packs the elements into slots of `2m - 1` bits. Beyond,
//! an element is one or two digits of the additive transform, and so needs no padding.

use super::binary_slices::Binary;
use crate::mul::bits::digits::Digits;
use crate::mul::bits::shifts::word_at;
use crate::ring::FiniteField;
use crate::{Result, memory};

/// A window of `long short` that starts within it.
pub(super) fn window<F: Binary>(
    field: &F,
    out: &mut [F::Elem],
    long: &[F::Elem],
    short: &[F::Elem],
    start: usize,
) -> Result<()> {
    let (bits, degree) = (field.field().bits(), field.field().degree() as usize);
    let len = long.len() + short.len() - 1;
    let (out, excess) = out.split_at_mut(out.len().min(len - start));
    let is_square = std::ptr::eq(long, short);
    // Digit `i` of each element.
    let transform = |digits: &Digits, image: &mut [u64], a: &[F::Elem], i: usize| {
        image.iter_mut().zip(a).for_each(|(digit, &a)| *digit = a.into() >> (32 * i) & 0xFFFF_FFFF);
        digits.forward(image, a.len());
    };
    match degree {
        ..=16 => {
            let slot = 2 * degree - 1;
            let other = if is_square { None } else { Some(substitute(short, slot)?) };
            let long = substitute(long, slot)?;
            let product = bits.product(&long, other.as_ref().unwrap_or(&long))?;
            let unreduced = |i: usize| word_at(&product, (start + i) * slot) & ((1 << slot) - 1);
            reduce(field, out, |i| unreduced(i).into());
        }
        17..=32 => Digits::with(bits, len, |digits, [x, y]| {
            transform(digits, x, long, 0);
            transform(digits, y, short, 0);
            digits.mul(x, y);
            digits.inverse(x);
            reduce(field, out, |i| x[start + i].into());
        })?,
        _ => Digits::with(bits, len, |digits, [x0, x1, y0, y1, middle]| {
            for (i, (x, y)) in [(&mut *x0, &mut *y0), (&mut *x1, &mut *y1)].into_iter().enumerate()
            {
                transform(digits, x, long, i);
                transform(digits, y, short, i);
            }
            digits.mul_pairs(middle, [x0, x1], [y1, y0]);
            digits.mul(x0, y0);
            digits.mul(x1, y1);
            [&mut *x0, &mut *middle, &mut *x1].into_iter().for_each(|x| digits.inverse(x));
            let digit = |x: &[u64], i: usize| u128::from(x[start + i]);
            reduce(field, out, |i| digit(x0, i) ^ digit(middle, i) << 32 ^ digit(x1, i) << 64);
        })?,
    }
    excess.fill(field.zero());
    Ok(())
}

/// The elements in slots of fewer than 32 bits.
fn substitute<E: Copy + Into<u64>>(a: &[E], slot: usize) -> Result<Vec<u64>> {
    let len =
        memory::check_len("the product's length", (a.len() as u128 * slot as u128).div_ceil(64))?;
    let (mut words, mut pending, mut count) = (memory::with_capacity(len + 1)?, 0, 0);
    for &a in a {
        (pending, count) = (pending | a.into() << count, count + slot);
        if count >= 64 {
            words.push(pending);
            count -= 64;
            pending = a.into() >> (slot - count);
        }
    }
    words.push(pending);
    Ok(words)
}

/// Fills `out` with the elements that polynomials of fewer than `2m` bits stand for.
fn reduce<F: Binary>(field: &F, out: &mut [F::Elem], unreduced: impl Fn(usize) -> u128) {
    const STRIP: usize = 512;
    let (degree, mut highs) = (field.field().degree(), [field.zero(); STRIP]);
    let low = |x: u128| F::truncate(x as u64 & u64::MAX >> (64 - degree));
    for (start, out) in (0..).step_by(STRIP).zip(out.chunks_mut(STRIP)) {
        for ((i, out), high) in (start..).zip(&mut *out).zip(&mut highs) {
            let x = unreduced(i);
            (*out, *high) = (low(x), low(x >> degree));
        }
        let highs = &highs[..out.len()];
        field.vectors().add_scaled(out, highs, low(field.field().polynomial()));
    }
}
