//! Powers and compositions modulo a short polynomial. Finding roots takes them by the thousand.

use crate::arithmetic::CompactSums;
use crate::lanes::Vector;

/// See [`super::Basecases::linear_power`]. Residues stand times `R`.
#[inline(always)]
pub(super) fn linear<S: CompactSums>(m: S, c: u64, exponent: u64, f: &[u64]) -> Vec<u64> {
    let (n, lanes, degree) = (m.modulus(), S::V::LANES, f.len() - 1);
    let (one, width) = (m.radix(), degree.next_multiple_of(lanes));
    let tail = scaled(&m, &f[..degree], n.neg(n.mul(one, one)));
    let table = shifts(&m, &tail, &tail);

    // Both stand between zeros, which shifted loads read.
    let (mut power, mut square) = (vec![0; width + 2 * lanes], vec![0; 2 * width + 1]);
    power[lanes] = one;
    let mut prepared = power.clone();
    let c = m.constant(n.mul(c, one));
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        for i in (lanes..lanes + width).step_by(lanes) {
            m.factor(m.load(&power[i..])).store(&mut prepared[i..]);
        }
        for k in (0..2 * degree).step_by(lanes) {
            let (from, to) = ((k + 1).saturating_sub(degree), degree.min(k + lanes));
            sum(m, m.splat(0), &power[lanes + from..lanes + to], &prepared, (lanes + k - from, -1))
                .store(&mut square[1 + k..]);
        }
        if exponent >> bit & 1 == 1 {
            for k in (0..2 * degree).step_by(lanes).rev() {
                let scaled = m.short_sum([m.load(&square[1 + k..])], [c]);
                m.add_residues(m.load(&square[k..]), scaled).store(&mut square[1 + k..]);
            }
        }
        let (low, high) = (&square[1..], &square[1 + degree..][..degree]);
        for i in (0..width).step_by(lanes) {
            sum(m, m.load(&low[i..]), high, &table, (i, width as isize))
                .store(&mut power[lanes + i..]);
        }
        power[lanes + degree..lanes + width].iter_mut().for_each(|excess| *excess = 0);
    }
    scaled(&m, &power[lanes..][..degree], 1)
}

/// See [`super::Basecases::compose_modulo`]: Horner's rule, on the matrix of the product by `h`.
#[inline(always)]
pub(super) fn compose_modulo<S: CompactSums>(
    m: S,
    g: &[u64],
    h: &[u64],
    f: &[u64],
    inverse: u64,
) -> Vec<u64> {
    let (n, degree, radix) = (m.modulus(), f.len() - 1, m.radix());
    let (width, encoder) = (degree.next_multiple_of(S::V::LANES), n.mul(radix, radix));
    let weight = n.mul(n.neg(inverse), encoder);
    let table = shifts(&m, &scaled(&m, h, encoder), &scaled(&m, &f[..degree], weight));
    let (mut value, mut next) = (vec![0; width], vec![0; width]);
    for &c in g.iter().rev() {
        for i in (0..width).step_by(S::V::LANES) {
            sum(m, m.splat(0), &value[..degree], &table, (i, width as isize)).store(&mut next[i..]);
        }
        next[0] = n.add(next[0], c);
        std::mem::swap(&mut value, &mut next);
    }
    value
}

/// See [`super::Basecases::compose_series`]: Horner's rule, at a precision that grows by 1 a step.
#[inline(always)]
pub(super) fn compose_series<S: CompactSums>(m: S, f: &[u64], g: &[u64], len: usize) -> Vec<u64> {
    let (lanes, encoder) = (S::V::LANES, m.modulus().mul(m.radix(), m.radix()));
    // g / x, times R, between zeros.
    let mut factor = vec![0; len.next_multiple_of(lanes) + 2 * lanes];
    factor[lanes - 1..]
        .iter_mut()
        .zip(g.iter().take(len).skip(1))
        .for_each(|(x, &g)| *x = m.short_product(g, encoder));
    to_factors(m, &mut factor);
    let mut value = vec![0; len + lanes];
    for (i, &c) in f.iter().enumerate().take(len).rev() {
        for k in (0..len - 1 - i).step_by(lanes).rev() {
            sum(m, m.splat(0), &value[..k + lanes], &factor, (k + lanes - 1, -1))
                .store(&mut value[1 + k..]);
        }
        value[0] = c;
    }
    value.truncate(len);
    value
}

/// Rows of factors, where row `j` is `x^j first` modulo `x^degree - tail`. All stand times `R`.
#[inline(never)]
fn shifts<S: CompactSums>(m: &S, first: &[u64], tail: &[u64]) -> Vec<u64> {
    let (n, degree) = (m.modulus(), tail.len());
    let width = degree.next_multiple_of(S::V::LANES);
    let mut table = vec![0; degree * width];
    table.iter_mut().zip(first).for_each(|(x, &c)| *x = c);
    for start in (width..degree * width).step_by(width) {
        let (last, row) = table[start - width..].split_at_mut(width);
        let (top, mut below) = (last[degree - 1], 0);
        for ((x, &tail), &last) in row.iter_mut().zip(tail).zip(&*last) {
            (*x, below) = (n.add(below, m.short_product(top, tail)), last);
        }
    }
    vectorized!(m, to_factors(*m, &mut table));
    table
}

/// Each residue times `c / R`.
#[inline(never)]
fn scaled<S: CompactSums>(m: &S, x: &[u64], c: u64) -> Vec<u64> {
    x.iter().map(|&x| m.short_product(x, c)).collect()
}

#[inline(always)]
fn to_factors<S: CompactSums>(m: S, vectors: &mut [u64]) {
    for x in vectors.chunks_exact_mut(S::V::LANES) {
        m.factor(m.load(x)).store(x);
    }
}

/// `start` plus the sum, over `R`, of `x[i]` times the factor at `rows[first + i stride]`.
#[inline(always)]
fn sum<S: CompactSums>(
    m: S,
    mut start: S::V,
    x: &[u64],
    rows: &[u64],
    (mut first, stride): (usize, isize),
) -> S::V {
    #[inline(always)]
    fn part<S: CompactSums, const N: usize>(
        m: S,
        x: [u64; N],
        rows: &[u64],
        at: &mut usize,
        stride: isize,
    ) -> S::V {
        let (mut left, mut right) = ([m.splat(0); N], [m.splat(0); N]);
        for i in 0..N {
            (left[i], right[i]) = (m.splat(x[i]), m.load(&rows[*at..]));
            *at = at.wrapping_add_signed(stride);
        }
        m.short_sum(left, right)
    }
    let (fours, rest) = x.as_chunks::<4>();
    for &x in fours {
        start = m.add_residues(start, part(m, x, rows, &mut first, stride));
    }
    match *rest {
        [a] => m.add_residues(start, part(m, [a], rows, &mut first, stride)),
        [a, b] => m.add_residues(start, part(m, [a, b], rows, &mut first, stride)),
        [a, b, c] => m.add_residues(start, part(m, [a, b, c], rows, &mut first, stride)),
        _ => start,
    }
}
