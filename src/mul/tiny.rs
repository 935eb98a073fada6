//! Products of a few terms, in straight-line code: entering a kernel would cost more than they do.

use polyntt_kernels::{Modulus, Word, join};

/// The longest operand of `try_product`.
pub(super) const MAX_LEN: usize = 8;

/// The most coefficient products in a `window`.
pub(super) const MAX_PRODUCTS: usize = 12;

/// Runs `$body` for each degree of a product of `$len` by `$len` terms, spelled out so that every
/// loop bound is a constant.
macro_rules! for_each_degree {
    ($len:expr, $k:ident => $body:expr) => {
        for_each_degree!($len, $k => $body; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30)
    };
    ($len:expr, $k:ident => $body:expr; $($degree:literal)+) => {{$(
        if const { $degree + 1 < 2 * $len } {
            let $k = $degree;
            $body;
        }
    )+}};
}

/// Fills `out` with `a b`, and returns true, if they are valid operands of one tiny length and `out`
/// has exactly the product's.
#[inline(always)]
pub(super) fn try_product<W: Word>(n: &Modulus, out: &mut [W], a: &[W], b: &[W]) -> bool {
    match a.len() {
        1 => attempt::<W, 1>(n, out, a, b),
        2 => attempt::<W, 2>(n, out, a, b),
        3 => attempt::<W, 3>(n, out, a, b),
        4 => attempt::<W, 4>(n, out, a, b),
        5 => attempt::<W, 5>(n, out, a, b),
        6 => attempt::<W, 6>(n, out, a, b),
        7 => attempt::<W, 7>(n, out, a, b),
        8 => attempt::<W, 8>(n, out, a, b),
        _ => false,
    }
}

fn attempt<W: Word, const N: usize>(n: &Modulus, out: &mut [W], a: &[W], b: &[W]) -> bool {
    let (Ok(&a), Ok(&b)) = (<&[W; N]>::try_from(a), <&[W; N]>::try_from(b)) else { return false };
    let (n, largest) =
        (*n, (0..N).fold(0, |largest: u64, i| largest.max(a[i].into()).max(b[i].into())));
    if out.len() != 2 * N - 1 || W::truncate(n.max()).into() != n.max() || largest > n.max() {
        return false;
    }
    match sum_words(n) {
        1 => for_each_degree!(N, k => out[k] = coefficient::<W, 1>(n, &a, &b, k)),
        2 => for_each_degree!(N, k => out[k] = coefficient::<W, 2>(n, &a, &b, k)),
        _ => for_each_degree!(N, k => out[k] = coefficient::<W, 3>(n, &a, &b, k)),
    }
    true
}

/// Fills `out` with coefficients of the product from `start` on, none of them past its end.
pub(super) fn window<W: Word>(n: Modulus, out: &mut [W], a: &[W], b: &[W], start: usize) {
    for (k, out) in (start..).zip(out) {
        *out = match sum_words(n) {
            1 => coefficient::<W, 1>(n, a, b, k),
            2 => coefficient::<W, 2>(n, a, b, k),
            _ => coefficient::<W, 3>(n, a, b, k),
        };
    }
}

/// The longest operand of `wide_product`; 0 for a modulus whose vector kernel is quick to set up.
#[inline]
pub(super) fn max_wide_len(n: Modulus) -> usize {
    if n.max() >> 50 == 0 {
        0
    } else if sum_words(n) == 2 {
        16
    } else {
        12
    }
}

/// Fills `out` with the start of `long short`.
pub(super) fn wide_product(n: Modulus, out: &mut [u64], long: &[u64], short: &[u64]) {
    fn padded<const N: usize, const WORDS: u8>(
        n: Modulus,
        out: &mut [u64],
        long: &[u64],
        short: &[u64],
    ) {
        let pad = |a: &[u64]| std::array::from_fn::<_, N, _>(|i| a.get(i).copied().unwrap_or(0));
        let (a, b) = (pad(long), pad(short));
        for_each_degree!(N, k => if let Some(out) = out.get_mut(k) {
            *out = coefficient::<u64, WORDS>(n, &a, &b, k);
        });
    }
    let product = match (long.len().div_ceil(2), sum_words(n)) {
        (..=4, 2) => padded::<8, 2>,
        (5, 2) => padded::<10, 2>,
        (6, 2) => padded::<12, 2>,
        (7, 2) => padded::<14, 2>,
        (_, 2) => padded::<16, 2>,
        (..=4, _) => padded::<8, 3>,
        (5, _) => padded::<10, 3>,
        _ => padded::<12, 3>,
    };
    product(n, out, long, short);
}

/// A sum of 16 products fits one word for 30-bit residues. For 61-bit ones it is below `2n 2^64`,
/// and a sum of 8 below `n 2^64`.
#[inline(always)]
fn sum_words(n: Modulus) -> u8 {
    1 + u8::from(n.max() >> 30 != 0) + u8::from(n.max() >> 61 != 0)
}

#[inline(always)]
fn coefficient<W: Word, const WORDS: u8>(n: Modulus, a: &[W], b: &[W], k: usize) -> W {
    let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
    let mut sum = 0u128;
    for i in first..end {
        let term = u128::from(a[i].into()) * u128::from(b[k - i].into());
        sum = if WORDS == 3 && i > first {
            // The high word stays reduced. That of a product is below n - 1.
            let (low, carry) = (sum as u64).overflowing_add(term as u64);
            join(n.add((sum >> 64) as u64, (term >> 64) as u64 + u64::from(carry)), low)
        } else {
            sum + term
        };
    }
    if WORDS == 2 && end - first > 8 {
        sum = join(n.sub((sum >> 64) as u64, n.get()), sum as u64);
    }
    W::truncate(if WORDS == 1 { n.reduce(sum as u64) } else { n.reduce_wide(sum) })
}
