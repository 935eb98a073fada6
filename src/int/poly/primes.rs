//! Products modulo many primes.
//!
//! A coefficient that the primes cannot take whole is cut into balanced digits: it becomes a
//! polynomial in a second variable, with a *group* of points that has room for its products. For
//! `d` digits that is `2d - 1` points, where a packed integer would take more than `2d`.

use polyntt_kernels::limbs::{self, Placement};
use polyntt_kernels::transform::{Digits, MAX_DIGIT_BYTES, MAX_PRIMES, Source};

use super::coefficients::{Coefficient, Operand, Output};
use crate::Result;
use crate::engine::MIN_CHUNK;
use crate::int::natural::{self, Naturals};
use crate::int::plan::{Layout, PRIME_BITS};
use crate::int::transforms::Transforms;
use crate::threads::{Rows, Split};
use crate::thresholds::int::{MAX_COEFFICIENT_DIGITS, STRIP_POINTS};

/// Fills `out` with the coefficients of `a b`, or without `b` of `a^2`.
pub(super) fn product<C: Coefficient + ?Sized, T: Send>(
    naturals: Naturals,
    (layout, digits): (Layout, [usize; 2]),
    out: Output<'_, T, impl Fn(&mut [T], &mut [u64]) + Sync>,
    a: &Operand<'_, C>,
    b: Option<&Operand<'_, C>>,
) -> Result<()> {
    let (transforms, group) = (Transforms::new(naturals, layout)?, digits[0] + digits[1] - 1);
    let a = cut(a, layout.width, digits[0], group)?;
    let b = b.map(|b| cut(b, layout.width, digits[1], group)).transpose()?;
    let signed = |limbs| Source::Digits(Digits { limbs, width: layout.width, signed: true });
    let mut residues = transforms.product(signed(&a), b.as_deref().map(signed))?;
    emit(&transforms, group, out, residues.words())
}

/// The coefficients in `count` signed digits of `width` bytes each, `group` digits apart.
fn cut<C: Coefficient + ?Sized>(
    a: &Operand<'_, C>,
    width: usize,
    count: usize,
    group: usize,
) -> Result<Vec<u64>> {
    const ROW: usize = MAX_COEFFICIENT_DIGITS * MAX_DIGIT_BYTES / 8;
    let (size, stride) = (count * width, group * width);
    let (row, mut halves) = (&mut [0; ROW][..size.div_ceil(8)], [0u64; ROW]);
    for top_bit in (1..=count).map(|i| 8 * width * i - 1) {
        halves[top_bit / 64] |= 1 << (top_bit % 64);
    }

    let len = (a.len - 1) * stride + size;
    let mut digits = natural::zeros(len.div_ceil(8) + 1)?;
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut digits);
    for i in 0..a.len {
        a.write(i, row);
        // Adding half its range to each digit makes it unsigned, and flipping that bit undoes it.
        let (place, mut carry) = (&mut bytes[i * stride..][..size + 8], 0);
        for (place, (&limb, &half)) in place.chunks_exact_mut(8).zip(row.iter().zip(&halves)) {
            let sum = u128::from(limb) + u128::from(half) + carry;
            place.copy_from_slice(&(sum as u64 ^ half).to_le_bytes());
            carry = sum >> 64;
        }
        place[size..].fill(0);
    }
    digits.truncate(len.div_ceil(8));
    digits.iter_mut().for_each(|limb| *limb = u64::from_le(*limb));
    Ok(digits)
}

/// Sums each group's points into a row. They are raised by an offset that makes them positive, and
/// what that adds to a row is taken off again.
fn emit<T: Send>(
    transforms: &Transforms,
    group: usize,
    out: Output<'_, T, impl Fn(&mut [T], &mut [u64]) + Sync>,
    residues: &mut [u64],
) -> Result<()> {
    let (Layout { primes, width, .. }, workers) = (transforms.layout, transforms.workers);
    let width = width.max(8);
    let row_len = (8 * width * (group - 1) + PRIME_BITS * primes + 2).div_ceil(64);
    let row_len = row_len.max((width * group).div_ceil(8) * usize::from(group > 1));
    let placement = Placement { width, group, group_bytes: 8 * row_len };

    let offset = transforms.prime(primes - 1) / 2;
    let (mut excess, mut digits) = (natural::zeros(2 * row_len)?, [&[][..]; MAX_PRIMES]);
    let offsets = [offset; 2 * MAX_COEFFICIENT_DIGITS];
    digits[primes - 1] = &offsets[..group];
    transforms.evaluate(excess.split_at_mut(row_len), digits, placement);
    let excess = &excess[..row_len];

    let count = out.items.len() / out.width;
    let strip = (STRIP_POINTS / group).next_multiple_of(MIN_CHUNK);
    let run = count.div_ceil(workers.count()).next_multiple_of(strip);
    let space = 2 * row_len * strip.min(count.next_multiple_of(MIN_CHUNK));
    let mut buffers = natural::zeros(count.div_ceil(run) * space)?;
    let points = Rows::new(transforms.strips(residues, count * group), run * group);
    let (runs, item_width, store) = out.runs(run);
    let tasks = (runs, (points, Rows::new(&mut buffers[..], space)));
    workers.strips(tasks, 1, &|_, (items, (points, buffers)), _| {
        let ((rows, spare), mut rest) = (buffers.data.split_at_mut(space / 2), points.data);
        for items in items.data.chunks_mut(strip * item_width) {
            let points;
            (points, rest) = rest.split(strip * group);
            transforms.recombine((rows, spare), points, placement, offset);
            for (items, row) in
                items.chunks_exact_mut(item_width).zip(rows.chunks_exact_mut(row_len))
            {
                limbs::sub(row, excess);
                store(items, row);
            }
        }
    });
    Ok(())
}
