//! Products of a few terms, in straight-line code: entering a kernel would cost more than they do.

use polyntt_kernels::{Modulus, Word};

/// The longest operand.
pub(super) const MAX_LEN: usize = 4;

/// Fills `out` with `a b`, and returns true, if they are valid operands of one tiny length and `out`
/// has exactly the product's.
#[inline(always)]
pub(super) fn try_product<W: Word>(n: Modulus, out: &mut [W], a: &[W], b: &[W]) -> bool {
    #[inline(always)]
    fn attempt<W: Word, const N: usize>(n: Modulus, out: &mut [W], a: &[W], b: &[W]) -> bool {
        let (Ok(a), Ok(b)) = (<&[W; N]>::try_from(a), <&[W; N]>::try_from(b)) else { return false };
        let valid = out.len() == 2 * N - 1
            && W::truncate(n.max()).into() == n.max()
            && a.iter().chain(b).all(|&c| c.into() <= n.max());
        if valid {
            product(n, out, a, b);
        }
        valid
    }
    match a.len() {
        1 => attempt::<W, 1>(n, out, a, b),
        2 => attempt::<W, 2>(n, out, a, b),
        3 => attempt::<W, 3>(n, out, a, b),
        4 => attempt::<W, 4>(n, out, a, b),
        _ => false,
    }
}

/// Fills `out` with coefficients of the product from `start` on, none of them past its end.
pub(super) fn window<W: Word>(n: Modulus, out: &mut [W], a: &[W], b: &[W], start: usize) {
    for (k, out) in (start..).zip(out) {
        *out = coefficient(n, a, b, k);
    }
}

#[inline(always)]
fn product<W: Word, const N: usize>(n: Modulus, out: &mut [W], a: &[W; N], b: &[W; N]) {
    // Spelled out, so that every loop bound is a constant.
    macro_rules! coefficients {
        ($($k:literal)+) => {$(
            if $k + 1 < 2 * N {
                out[$k] = coefficient(n, a, b, $k);
            }
        )+};
    }
    coefficients!(0 1 2 3 4 5 6);
}

#[inline(always)]
fn coefficient<W: Word>(n: Modulus, a: &[W], b: &[W], k: usize) -> W {
    let range = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
    let pairs = range.map(|i| (a[i].into(), b[k - i].into()));
    // Four products fit one word for 31-bit residues, and stay below n 2^64 for 62-bit ones.
    W::truncate(if n.max() >> 31 == 0 {
        n.reduce(pairs.map(|(x, y)| x * y).sum())
    } else if n.max() >> 62 == 0 {
        n.reduce_wide(pairs.map(|(x, y)| u128::from(x) * u128::from(y)).sum())
    } else {
        // Keep the high word below n: each product's is.
        let add = |sum: u128, (x, y): (u64, u64)| {
            let product = u128::from(x) * u128::from(y);
            let (low, carry) = (sum as u64).overflowing_add(product as u64);
            let high = n.add((sum >> 64) as u64, (product >> 64) as u64 + u64::from(carry));
            u128::from(high) << 64 | u128::from(low)
        };
        let mut pairs = pairs;
        let first = pairs.next().map_or(0, |(x, y)| u128::from(x) * u128::from(y));
        n.reduce_wide(pairs.fold(first, add))
    })
}
