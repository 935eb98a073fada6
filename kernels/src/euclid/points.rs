//! A polynomial against a few points: Horner's rule, its transpose, the product of linear factors,
//! and the shift to a point.

use super::STACK_LEN;
use crate::StackWords;
use crate::arithmetic::CompactSums;
use crate::lanes::{MAX_LANES, Vector};

/// Independent vectors in flight, which hide the latency of a reduction.
const CHAINS: usize = 4;

/// The vector of `x` at `start`, with zeros past its end.
#[inline(always)]
fn padded<S: CompactSums>(m: S, x: &[u64], start: usize) -> S::V {
    match x.get(start..) {
        Some(x) if x.len() >= S::V::LANES => m.load(x),
        x => Vector::load_partial(m.cpu(), x.unwrap_or(&[])),
    }
}

/// `R^2`, which takes a residue to `R` times itself.
#[inline(always)]
fn encoder<S: CompactSums>(m: S) -> u64 {
    m.modulus().mul(m.radix(), m.radix())
}

/// See [`super::Basecases::values`]. Each reduction serves three coefficients.
#[inline(always)]
pub(super) fn values<S: CompactSums>(m: S, out: &mut [u64], a: &[u64], points: &[u64]) {
    let lanes = S::V::LANES;
    let (one, encoder) = (m.constant(m.radix()), m.constant(encoder(m)));
    let (triples, top) = a.as_chunks::<3>();
    let top = [0, 1].map(|i| top.get(i).copied().unwrap_or(0));
    for (out, points) in out.chunks_mut(CHAINS * lanes).zip(points.chunks(CHAINS * lanes)) {
        let (mut powers, mut sums) = ([[one; 4]; CHAINS], [one; CHAINS]);
        for j in 0..CHAINS {
            let x = m.short_sum([padded(m, points, j * lanes)], [encoder]);
            let linear = m.factor(x);
            let square = m.short_sum([x], [linear]);
            powers[j] = [one, linear, m.factor(square), m.factor(m.short_sum([square], [linear]))];
            sums[j] = m.short_sum([m.splat(top[0]), m.splat(top[1])], [one, linear]);
        }
        for c in triples.iter().rev() {
            for j in 0..CHAINS {
                sums[j] = m.short_sum(
                    [m.shared(c[0]), m.shared(c[1]), m.shared(c[2]), sums[j]],
                    powers[j],
                );
            }
        }
        for (out, sum) in out.chunks_mut(lanes).zip(sums) {
            if out.len() == lanes { sum.store(out) } else { sum.store_partial(out) }
        }
    }
}

/// See [`super::Basecases::power_sums`]. Each reduction serves four points, except that every
/// fourth sum also moves the weights on.
#[inline(always)]
pub(super) fn power_sums<S: CompactSums>(m: S, out: &mut [u64], weights: &[u64], points: &[u64]) {
    const STRIDE: usize = 4;
    let (lanes, n) = (S::V::LANES, m.modulus());
    let (one, encoder) = (m.constant(m.radix()), m.constant(encoder(m)));
    let mut space = StackWords::<{ STACK_LEN * MAX_LANES }>::default();
    let sums = space.zeros(out.len().next_multiple_of(STRIDE) * lanes);
    for start in (0..points.len()).step_by(CHAINS * lanes) {
        let (mut powers, mut terms) = ([[one; CHAINS]; STRIDE + 1], [one; CHAINS]);
        for j in 0..CHAINS {
            let mut power = m.short_sum([padded(m, points, start + j * lanes)], [encoder]);
            powers[1][j] = m.factor(power);
            for e in 2..=STRIDE {
                power = m.short_sum([power], [powers[1][j]]);
                powers[e][j] = m.factor(power);
            }
            terms[j] = padded(m, weights, start + j * lanes);
        }
        for sums in sums.chunks_exact_mut(STRIDE * lanes) {
            for (sum, powers) in sums.chunks_exact_mut(lanes).zip(&powers) {
                m.add_residues(m.load(sum), m.short_sum(terms, *powers)).store(sum);
            }
            for (term, &power) in terms.iter_mut().zip(&powers[STRIDE]) {
                *term = m.short_sum([*term], [power]);
            }
        }
    }
    for (out, sum) in out.iter_mut().zip(sums.chunks_exact(lanes)) {
        *out = sum[1..].iter().fold(sum[0], |total, &lane| n.add(total, lane));
    }
}

/// See [`super::Basecases::expand`]. Each pass multiplies by a cubic.
#[inline(always)]
pub(super) fn expand<S: CompactSums>(m: S, out: &mut [u64], roots: &[u64]) {
    let (lanes, n) = (S::V::LANES, m.modulus());
    let (one, encoder) = (m.radix(), encoder(m));
    // The product stands after three zeros.
    let mut space = StackWords::<{ STACK_LEN + 4 + MAX_LANES }>::default();
    let product = space.zeros(roots.len() + 4 + lanes);
    product[3] = 1;
    for (i, roots) in roots.chunks(3).enumerate() {
        let mut c = [one, 0, 0, 0];
        for (degree, &root) in roots.iter().enumerate() {
            let root = m.short_product(root, encoder);
            for j in (0..=degree + 1).rev() {
                c[j] = n.sub(if j > 0 { c[j - 1] } else { 0 }, m.short_product(c[j], root));
            }
        }
        let mut factor = [m.splat(0); 4];
        for j in 0..4 {
            factor[j] = m.constant(c[3 - j]);
        }
        for k in (0..(3 * i + roots.len() + 1).div_ceil(lanes)).rev() {
            let x = &mut product[k * lanes..][..lanes + 3];
            let window = [m.load(x), m.load(&x[1..]), m.load(&x[2..]), m.load(&x[3..])];
            m.short_sum(window, factor).store(&mut x[3..]);
        }
    }
    out.copy_from_slice(&product[3..][..=roots.len()]);
}

/// See [`super::Basecases::taylor_shift`]: Horner's rule, where a step is a product by `x + c`.
#[inline(always)]
pub(super) fn taylor_shift<S: CompactSums>(m: S, a: &[u64], c: u64) -> Vec<u64> {
    let (lanes, n) = (S::V::LANES, m.modulus());
    let c = m.constant(n.mul(c, m.radix()));
    // The value so far stands at the end, so that each step starts one place lower.
    let mut value = vec![0; a.len() + lanes];
    value[..a.len()].copy_from_slice(a);
    for lowest in (0..a.len().saturating_sub(1)).rev() {
        for i in (lowest..a.len() - 1).step_by(lanes) {
            let scaled = m.short_sum([m.load(&value[i + 1..])], [c]);
            m.add_residues(m.load(&value[i..]), scaled).store(&mut value[i..]);
        }
    }
    value.truncate(a.len());
    value
}
