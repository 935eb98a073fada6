//! Kronecker's substitution: a polynomial's value at a power of two so large that the coefficients
//! of the product stay apart.

use polyntt_kernels::limbs;

use super::coefficients::{Coefficient, Operand, Output};
use super::method::Shape;
use crate::int::natural::{self, Naturals, is_negative, trim, word_at};
use crate::threads::{Rows, Workers};
use crate::{Result, memory};

/// Fills `out` with the coefficients of `a b`, or without `b` of `a^2`.
pub(super) fn product<C: Coefficient + ?Sized, T: Send>(
    naturals: Naturals,
    shape: Shape,
    out: Output<'_, T, impl Fn(&mut [T], &mut [u64]) + Sync>,
    a: &Operand<'_, C>,
    b: Option<&Operand<'_, C>>,
) -> Result<()> {
    let slot = shape.slot_bits();
    let (a, b) = (pack(a, slot)?, b.map(|b| pack(b, slot)).transpose()?);
    let (b_negative, b_limbs) = b.as_ref().map_or((a.0, trim(&a.1)), |b| (b.0, trim(&b.1)));
    let (negative, a_limbs) = (a.0 != b_negative, trim(&a.1));

    let len = a_limbs.len() + b_limbs.len();
    let slots_len = (shape.product_len() as u64 * slot).div_ceil(64) as usize;
    let mut packed = natural::zeros(len.max(slots_len))?;
    naturals.product(&mut packed[..len], a_limbs, b_limbs)?;
    drop((a, b));
    limbs::negate_if(&mut packed, negative);

    let workers = Workers::for_words(len);
    let (run, row_len) =
        (shape.product_len().div_ceil(workers.count()), slot.div_ceil(64) as usize);
    let mut rows = memory::filled(0, workers.count() * row_len)?;
    let (runs, width, store) = out.runs(run);
    workers.strips((runs, Rows::new(&mut rows[..], row_len)), 1, &|task, (items, row), _| {
        for (i, items) in items.data.chunks_exact_mut(width).enumerate() {
            unpack(row.data, &packed, (task * run + i) as u64 * slot, slot);
            store(items, row.data);
        }
    });
    Ok(())
}

/// The sign and the magnitude of the value at `2^slot`.
fn pack<C: Coefficient + ?Sized>(a: &Operand<'_, C>, slot: u64) -> Result<(bool, Vec<u64>)> {
    let mut row = memory::filled(0, slot.div_ceil(64) as usize)?;
    let mut packed = natural::zeros((a.len as u64 * slot / 64) as usize + 2)?;
    let (top, unused) = (row.len() - 1, slot.wrapping_neg() % 64);
    // Each slot is in two's complement, so a negative one borrows from the next.
    let mut borrow = false;
    for i in 0..a.len {
        a.write(i, &mut row);
        limbs::sub_word(&mut row, borrow.into());
        borrow = is_negative(&row);
        if i + 1 < a.len {
            row[top] &= u64::MAX >> unused;
        }
        let start = i as u64 * slot;
        let place = &mut packed[(start / 64) as usize..][..=row.len()];
        let mut carry = place[0];
        for (limb, &word) in place.iter_mut().zip(&row) {
            let shifted = u128::from(word) << (start % 64);
            (*limb, carry) = (carry | shifted as u64, (shifted >> 64) as u64);
        }
        place[row.len()] = carry;
        if i + 1 == a.len {
            place[row.len()] |= u64::from(borrow).wrapping_neg() << (start % 64);
            packed.truncate((start / 64) as usize + row.len() + 1);
        }
    }
    limbs::negate_if(&mut packed, borrow);
    Ok((borrow, packed))
}

/// Fills `row` with the coefficient whose slot starts at bit `start`. The bit below the slot is the
/// sign of all that is below, which has borrowed from it.
#[inline]
fn unpack(row: &mut [u64], packed: &[u64], start: u64, slot: u64) {
    for (i, limb) in row.iter_mut().enumerate() {
        *limb = word_at(packed, start + 64 * i as u64);
    }
    let (top, unused) = (row.len() - 1, slot.wrapping_neg() % 64);
    row[top] = ((row[top] << unused) as i64 >> unused) as u64;
    limbs::add_word(row, start.checked_sub(1).map_or(0, |below| word_at(packed, below) & 1));
}
