//! The polynomial that vanishes at the unknown points, by its logarithms, in `O(n log n)`.

use polyntt_kernels::binary::{Logarithms, pair_point, pair_product};

use crate::ring::power;
use crate::{Result, memory};

/// The elements of the field, and its units.
pub(super) const POINTS: usize = 1 << 16;
pub(super) const UNITS: i64 = POINTS as i64 - 1;

/// The field's tables, to the base of its least generator.
pub(super) fn logarithms() -> Logarithms {
    let power = |g: u16, e: i64| power(g, &[e as u64], |&x, &y| Ok::<_, ()>(pair_product(x, y)));
    let generates = |&g: &u16| [3, 5, 17, 257].iter().all(|prime| power(g, UNITS / prime) != Ok(1));
    let g = (256..).find(generates).expect("the units of a field form a cyclic group");
    let multiples =
        [0, 8].map(|shift| Vec::from_iter((0..256).map(|byte| pair_product(byte << shift, g))));
    Logarithms::new(16, |x| {
        (multiples[0][x as usize % 256] ^ multiples[1][x as usize / 256]).into()
    })
}

/// For each point, the logarithm of the product of its differences from the other points that are
/// marked with 1. Points add as their numbers do under exclusive or, so that is a convolution which
/// the Walsh-Hadamard transform makes pointwise.
pub(super) fn locator(tables: &Logarithms, mut marks: Vec<i64>) -> Result<Vec<i64>> {
    let size = marks.len();
    let mut point = 0;
    let mut logs = memory::collect((0..size).map(|i| {
        // From one number to the next, a run of low bits flips.
        point ^= if i == 0 { 0 } else { FLIPS[i.trailing_zeros() as usize] };
        if i == 0 { 0 } else { tables.log(point.into()) as i64 }
    }))?;
    walsh_hadamard(&mut marks);
    walsh_hadamard(&mut logs);
    // 2^16 is 1 modulo the number of units, so this divides by the size.
    let scale = (POINTS / size) as i64;
    logs.iter_mut().zip(marks).for_each(|(x, y)| *x = *x * y % UNITS * scale);
    walsh_hadamard(&mut logs);
    logs.iter_mut().for_each(|x| *x = x.rem_euclid(UNITS));
    Ok(logs)
}

/// Point `2^(i + 1) - 1` for each `i`.
const FLIPS: [u16; 16] = {
    let (mut flips, mut i) = ([0; 16], 0);
    while i < 16 {
        flips[i] = pair_point((2 << i) - 1);
        i += 1;
    }
    flips
};

fn walsh_hadamard(x: &mut [i64]) {
    for half in (0..x.len().ilog2()).map(|level| 1 << level) {
        for block in x.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            low.iter_mut().zip(high).for_each(|(x, y)| (*x, *y) = (*x + *y, *x - *y));
        }
    }
}
