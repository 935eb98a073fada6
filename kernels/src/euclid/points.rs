//! A polynomial against a few points: Horner's rule, its transpose, the product of linear factors,
//! and the shift to a point.

use super::arithmetic::Arithmetic;
use crate::lanes::Vector;

/// Independent vectors in flight, which hide the latency of a reduction.
const CHAINS: usize = 4;

/// The vector of `x` at `start`, with zeros past its end.
#[inline(always)]
fn padded<A: Arithmetic>(m: A, x: &[u64], start: usize) -> A::V {
    match x.get(start..) {
        Some(x) if x.len() >= A::V::LANES => m.load(x),
        x => Vector::load_partial(m.cpu(), x.unwrap_or(&[])),
    }
}

/// `R^2`, which takes a residue to `R` times itself.
#[inline(always)]
fn encoder<A: Arithmetic>(m: A) -> u64 {
    m.modulus().mul(m.radix(), m.radix())
}

/// See [`super::Basecases::values`]. Each reduction serves three coefficients.
#[inline(always)]
pub(super) fn values<A: Arithmetic>(m: A, out: &mut [u64], a: &[u64], points: &[u64]) {
    let lanes = A::V::LANES;
    let (one, encoder) = (m.prepare(m.splat(m.radix())), m.prepare(m.splat(encoder(m))));
    let (triples, top) = a.as_chunks::<3>();
    let top = [0, 1].map(|i| top.get(i).copied().unwrap_or(0));
    for (out, points) in out.chunks_mut(CHAINS * lanes).zip(points.chunks(CHAINS * lanes)) {
        let (mut powers, mut sums) = ([[one; 4]; CHAINS], [one; CHAINS]);
        for j in 0..CHAINS {
            let x = m.dot([padded(m, points, j * lanes)], [encoder]);
            let linear = m.prepare(x);
            let square = m.dot([x], [linear]);
            powers[j] = [one, linear, m.prepare(square), m.prepare(m.dot([square], [linear]))];
            sums[j] = m.dot([m.splat(top[0]), m.splat(top[1])], [one, linear]);
        }
        for c in triples.iter().rev() {
            for j in 0..CHAINS {
                sums[j] = m.dot([m.splat(c[0]), m.splat(c[1]), m.splat(c[2]), sums[j]], powers[j]);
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
pub(super) fn power_sums<A: Arithmetic>(m: A, out: &mut [u64], weights: &[u64], points: &[u64]) {
    const STRIDE: usize = 4;
    let (lanes, n) = (A::V::LANES, m.modulus());
    let (one, encoder) = (m.prepare(m.splat(m.radix())), m.prepare(m.splat(encoder(m))));
    let mut sums = vec![0; out.len().next_multiple_of(STRIDE) * lanes];
    for start in (0..points.len()).step_by(CHAINS * lanes) {
        let (mut powers, mut terms) = ([[one; CHAINS]; STRIDE + 1], [one; CHAINS]);
        for j in 0..CHAINS {
            let mut power = m.dot([padded(m, points, start + j * lanes)], [encoder]);
            powers[1][j] = m.prepare(power);
            for e in 2..=STRIDE {
                power = m.dot([power], [powers[1][j]]);
                powers[e][j] = m.prepare(power);
            }
            terms[j] = padded(m, weights, start + j * lanes);
        }
        for sums in sums.chunks_exact_mut(STRIDE * lanes) {
            for (sum, powers) in sums.chunks_exact_mut(lanes).zip(&powers) {
                m.load(sum).add_mod(m.dot(terms, *powers), m.splat(n.get())).store(sum);
            }
            for (term, &power) in terms.iter_mut().zip(&powers[STRIDE]) {
                *term = m.dot([*term], [power]);
            }
        }
    }
    for (out, sum) in out.iter_mut().zip(sums.chunks_exact(lanes)) {
        *out = sum[1..].iter().fold(sum[0], |total, &lane| n.add(total, lane));
    }
}

/// See [`super::Basecases::expand`]. Each pass multiplies by a cubic.
#[inline(always)]
pub(super) fn expand<A: Arithmetic>(m: A, roots: &[u64]) -> Vec<u64> {
    let (lanes, n) = (A::V::LANES, m.modulus());
    let (one, encoder) = (m.radix(), encoder(m));
    // The product stands after three zeros.
    let mut product = vec![0; roots.len() + 4 + lanes];
    product[3] = 1;
    for (i, roots) in roots.chunks(3).enumerate() {
        let mut c = [one, 0, 0, 0];
        for (degree, &root) in roots.iter().enumerate() {
            let root = m.mul(root, encoder);
            for j in (0..=degree + 1).rev() {
                c[j] = n.sub(if j > 0 { c[j - 1] } else { 0 }, m.mul(c[j], root));
            }
        }
        let mut factor = [m.splat(0); 4];
        for j in 0..4 {
            factor[j] = m.prepare(m.splat(c[3 - j]));
        }
        for k in (0..(3 * i + roots.len() + 1).div_ceil(lanes)).rev() {
            let x = &mut product[k * lanes..][..lanes + 3];
            let window = [m.load(x), m.load(&x[1..]), m.load(&x[2..]), m.load(&x[3..])];
            m.dot(window, factor).store(&mut x[3..]);
        }
    }
    product.drain(..3);
    product.truncate(roots.len() + 1);
    product
}

/// See [`super::Basecases::taylor_shift`]: Horner's rule, where a step is a product by `x + c`.
#[inline(always)]
pub(super) fn taylor_shift<A: Arithmetic>(m: A, a: &[u64], c: u64) -> Vec<u64> {
    let (lanes, n) = (A::V::LANES, m.modulus());
    let c = m.prepare(m.splat(n.mul(c, m.radix())));
    // The value so far stands at the end, so that each step starts one place lower.
    let mut value = vec![0; a.len() + lanes];
    value[..a.len()].copy_from_slice(a);
    for lowest in (0..a.len().saturating_sub(1)).rev() {
        for i in (lowest..a.len() - 1).step_by(lanes) {
            let scaled = m.dot([m.load(&value[i + 1..])], [c]);
            m.load(&value[i..]).add_mod(scaled, m.splat(n.get())).store(&mut value[i..]);
        }
    }
    value.truncate(a.len());
    value
}
