//! Kronecker's substitution: a polynomial's value at a power of two so large that the coefficients
//! of the product stay apart.

use polyntt_kernels::limbs;

use super::coefficients::{Coefficient, Operand, Output};
use super::method::Sizes;
use crate::engine::Bank;
use crate::int::natural::{self, Naturals, is_negative, trim, word_at};
use crate::threads::{Rows, Workers};
use crate::{Result, memory};

/// Fills `out` with the coefficients of `a b`, or without `b` of `a^2`.
pub(super) fn product<C: Coefficient + ?Sized, T: Send>(
    naturals: Naturals,
    shape: Sizes,
    out: Output<'_, T, impl Fn(&mut [T], &mut [u64]) + Sync>,
    a: &Operand<'_, C>,
    b: Option<&Operand<'_, C>>,
) -> Result<()> {
    let slot = shape.slot_bits();
    // With room for a sign, and for the limb past the last row that realigning it touches.
    let packed_len = |len: usize| (len as u64 * slot / 64) as usize + 2;
    let (a_len, b_len) = (packed_len(a.len), b.map_or(0, |b| packed_len(b.len)));
    let len = a_len + packed_len(shape.lens[1]);
    let banks = Bank::get(naturals.platform);
    let mut scratch = banks.pool.take::<u64>(a_len + b_len + len)?;
    let (operands, packed) = scratch.words().split_at_mut(a_len + b_len);
    let (a_space, b_space) = operands.split_at_mut(a_len);
    let a = pack(a_space, a, slot)?;
    let b = b.map_or(Ok(a), |b| pack(b_space, b, slot))?;

    let (product, padding) = packed.split_at_mut(a.1.len() + b.1.len());
    naturals.product(product, a.1, b.1)?;
    padding.fill(0);
    if a.0 != b.0 {
        limbs::negate_if(packed, true);
    }
    let packed = &*packed;

    let workers = Workers::for_words(len);
    let (run, row_len) =
        (shape.product_len().div_ceil(workers.count()), slot.div_ceil(64) as usize);
    let mut rows = memory::filled(0, workers.count() * row_len)?;
    let (runs, width, store) = out.runs(run);
    workers.strips((runs, Rows::new(&mut rows[..], row_len)), 1, &|task, (items, row), _| {
        for (i, items) in items.data.chunks_exact_mut(width).enumerate() {
            unpack(row.data, packed, (task * run + i) as u64 * slot, slot);
            store(items, row.data);
        }
    });
    Ok(())
}

/// The sign and the magnitude of the value at `2^slot`.
fn pack<'a, C: Coefficient + ?Sized>(
    space: &'a mut [u64],
    a: &Operand<'_, C>,
    slot: u64,
) -> Result<(bool, &'a [u64])> {
    let row_len = slot.div_ceil(64) as usize;
    // A row, between a limb for what it follows and one for its sign.
    let mut padded = natural::zeros(row_len + 2)?;
    let (mut borrow, mut end) = (false, 0);
    for i in 0..a.len {
        // Each slot is in two's complement, so a negative one borrows from the next.
        let row = &mut padded[1..];
        a.write(i, row);
        limbs::sub_word(row, borrow.into());
        borrow = is_negative(row);

        let start = i as u64 * slot;
        let (first, shift) = ((start / 64) as usize, (start % 64) as u32);
        end = first + row_len + 1;
        if shift == 0 {
            space[first..end].copy_from_slice(row);
        } else {
            padded[0] = space[first] << (64 - shift);
            limbs::realign(&mut space[first..end], &padded, 64 - shift);
        }
    }
    if borrow {
        limbs::negate_if(&mut space[..end], true);
    }
    Ok((borrow, trim(&space[..end])))
}

/// Fills `row` with the coefficient whose slot starts at bit `start`. The bit below the slot is the
/// sign of all that is below, which has borrowed from it.
#[inline]
fn unpack(row: &mut [u64], packed: &[u64], start: u64, slot: u64) {
    limbs::realign(row, &packed[(start / 64) as usize..], (start % 64) as u32);
    let (top, unused) = (row.len() - 1, slot.wrapping_neg() % 64);
    row[top] = ((row[top] << unused) as i64 >> unused) as u64;
    limbs::add_word(row, start.checked_sub(1).map_or(0, |below| word_at(packed, below) & 1));
}
