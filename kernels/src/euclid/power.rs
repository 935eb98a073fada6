//! Powers of `x + c` modulo a short polynomial, which finding roots takes by the thousand.

use super::arithmetic::Arithmetic;
use crate::lanes::Vector;

/// See [`super::Basecases::linear_power`]. Residues stand times `R`.
#[inline(always)]
pub(super) fn linear<A: Arithmetic>(m: A, c: u64, exponent: u64, f: &[u64]) -> Vec<u64> {
    let (n, lanes, degree) = (m.modulus(), A::V::LANES, f.len() - 1);
    let (one, width) = (m.radix(), degree.next_multiple_of(lanes));
    let encode = |x| n.mul(x, one);

    // Row j is x^(degree + j) mod f.
    let mut table = vec![0; degree * width];
    table.iter_mut().zip(&f[..degree]).for_each(|(t, &f)| *t = n.neg(encode(f)));
    for row in (width..degree * width).step_by(width) {
        let top = table[row - width + degree - 1];
        for i in 0..degree {
            let below = if i > 0 { table[row - width + i - 1] } else { 0 };
            table[row + i] = n.add(below, m.mul(top, table[i]));
        }
    }

    // Both stand between zeros, which shifted loads read.
    let (mut power, mut square) = (vec![0; width + 2 * lanes], vec![0; 2 * width + 1]);
    power[lanes] = one;
    let c = m.prepare(m.splat(encode(c)));
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        for k in (0..2 * degree).step_by(lanes) {
            let (from, to) = ((k + 1).saturating_sub(degree), degree.min(k + lanes));
            let shifted = &power[..lanes + k - from + lanes];
            let rows = shifted.windows(lanes).rev();
            sum(m, m.splat(0), &power[lanes + from..lanes + to], rows).store(&mut square[1 + k..]);
        }
        if exponent >> bit & 1 == 1 {
            for k in (0..2 * degree).step_by(lanes).rev() {
                let scaled = m.dot([m.load(&square[1 + k..])], [c]);
                m.load(&square[k..]).add_mod(scaled, m.splat(n.get())).store(&mut square[1 + k..]);
            }
        }
        let (low, high) = (&square[1..], &square[1 + degree..][..degree]);
        for i in (0..width).step_by(lanes) {
            sum(m, m.load(&low[i..]), high, table[i..].chunks(width))
                .store(&mut power[lanes + i..]);
        }
        power[lanes + degree..lanes + width].iter_mut().for_each(|excess| *excess = 0);
    }
    power[lanes..][..degree].iter().map(|&x| m.mul(x, 1)).collect()
}

/// `start` plus the sum of `x[i]` times the vector at the head of `rows[i]`, over `R`.
#[inline(always)]
fn sum<'a, A: Arithmetic>(
    m: A,
    mut start: A::V,
    x: &[u64],
    mut rows: impl Iterator<Item = &'a [u64]>,
) -> A::V {
    let n = m.splat(m.modulus().get());
    for x in x.chunks(4) {
        let (mut left, mut right) = ([m.splat(0); 4], [m.splat(0); 4]);
        for i in 0..4 {
            if let (Some(&x), Some(row)) = (x.get(i), rows.next()) {
                (left[i], right[i]) = (m.splat(x), m.prepare(m.load(row)));
            }
        }
        start = start.add_mod(m.dot(left, right), n);
    }
    start
}
