//! The quadratic product on the scalar multiplier, one coefficient at a time, for operands so short
//! that setting up vectors would cost more than it saves. It needs nothing but the modulus, and
//! runs no floating-point instruction.
//!
//! A coefficient is a sum of products in the fewest words that hold it, reduced once.

use crate::modulus::add_wide_mod;
use crate::total::add_reversed;
use crate::word::wide;
use crate::{Modulus, Word, Words, WordsMut};

/// Up to this length of the shorter operand, every sum is straight-line code.
pub const MAX_UNROLLED_LEN: usize = 8;

/// Up to this many outputs, an operand of twice that length goes in two halves. Reducing each sum
/// twice costs less than entering a loop for it, if there are as many sums as terms.
const MAX_HALVED_OUTPUTS: usize = 32;

/// From so many outputs on, a product by one term repays Shoup's companion.
const SHOUP_OUTPUTS: usize = 6;

/// Fills `out` with the coefficients of `long short` from degree `start` on, none of them past its
/// end. `short` is not empty, and no longer than `long`.
#[inline(always)]
pub fn window<W: Word>(n: &Modulus, out: &mut [W], long: &[W], short: &[W], start: usize) {
    use {Words as In, WordsMut as Out};
    // Neither callee is generic, so each is compiled once, and here.
    match (W::erase_mut(out), W::erase(long), W::erase(short)) {
        (Out::U32(out), In::U32(long), In::U32(short)) => on_u32(n, out, long, short, start),
        (Out::U64(out), In::U64(long), In::U64(short)) => on_u64(n, out, long, short, start),
        _ => unreachable!("the three slices have one type"),
    }
}

/// Calls `$function` with the lengths as constants, if both are 1 to 4, and else gives `$other`.
macro_rules! by_shape {
    ($function:ident $arguments:tt, $lens:expr, $other:expr) => {
        by_shape!($function $arguments, $lens, $other;
            (1, 1)(2, 1)(2, 2)(3, 1)(3, 2)(3, 3)(4, 1)(4, 2)(4, 3)(4, 4))
    };
    ($function:ident $arguments:tt, $lens:expr, $other:expr; $(($m:literal, $n:literal))+) => {
        match $lens {
            $(($m, $n) => $function::<_, $m, $n> $arguments,)+
            _ => $other,
        }
    };
}

/// As [`window`], for operands of any words in either order, and an `out` of any length, which
/// zeros complete. Does nothing and returns false, unless both have 1 to 4 residues and `W` holds
/// them all.
#[inline(always)]
pub fn try_fixed<W: Word>(n: &Modulus, out: &mut [W], a: &[W], b: &[W], start: usize) -> bool {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    by_shape!(fixed(n, out, long, short, start), (long.len(), short.len()), false)
}

/// As [`try_fixed`] from degree 0 on, if `out` holds the whole product. Then no coefficient needs a
/// test of its own. It also takes up to `products` coefficient products, with 1 to 8 terms in the
/// shorter operand.
#[inline(always)]
pub fn try_whole<W: Word>(n: &Modulus, out: &mut [W], [a, b]: [&[W]; 2], products: usize) -> bool {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    macro_rules! by_terms {
        ($($terms:literal)+) => {
            match short.len() {
                $($terms if long.len() <= products / $terms => {
                    whole::<W, 0, $terms>(n, out, long, short)
                })+
                _ => false,
            }
        };
    }
    by_shape!(whole(n, out, long, short), (long.len(), short.len()), by_terms!(1 2 3 4 5 6 7 8))
}

/// With both lengths constant, not even the check has a loop.
#[inline(never)]
fn fixed<W: Word, const M: usize, const N: usize>(
    n: &Modulus,
    out: &mut [W],
    long: &[W],
    short: &[W],
    start: usize,
) -> bool {
    start < M + N && checked::<W, N>(n, out, &long[..M], short, start)
}

/// `M` is the length of `long`, or 0 for any.
#[inline(never)]
fn whole<W: Word, const M: usize, const N: usize>(
    n: &Modulus,
    out: &mut [W],
    long: &[W],
    short: &[W],
) -> bool {
    let long = if M == 0 { long } else { &long[..M] };
    long.len() >= N && out.len() >= long.len() + N - 1 && checked::<W, N>(n, out, long, short, 0)
}

#[inline(always)]
fn checked<W: Word, const N: usize>(
    n: &Modulus,
    out: &mut [W],
    long: &[W],
    short: &[W],
    start: usize,
) -> bool {
    let is_reduced = |x: &[W]| x.iter().all(|&x| x.into() <= n.max());
    if !is_reduced(long) || !is_reduced(&short[..N]) || W::truncate(n.max()).into() != n.max() {
        return false;
    }
    unrolled::<W, N>(*n, out, long, short, start);
    if let Some(padding @ [_, ..]) = out.get_mut(long.len() + N - 1 - start..) {
        padding.fill(W::default());
    }
    true
}

#[inline(never)]
fn on_u32(n: &Modulus, out: &mut [u32], long: &[u32], short: &[u32], start: usize) {
    by_length(n, out, long, short, start);
}

#[inline(never)]
fn on_u64(n: &Modulus, out: &mut [u64], long: &[u64], short: &[u64], start: usize) {
    by_length(n, out, long, short, start);
}

#[inline(always)]
fn by_length<W: Word>(n: &Modulus, out: &mut [W], long: &[W], short: &[W], start: usize) {
    match short.len() {
        1 => unrolled::<W, 1>(*n, out, long, short, start),
        2 => unrolled::<W, 2>(*n, out, long, short, start),
        3 => unrolled::<W, 3>(*n, out, long, short, start),
        4 => unrolled::<W, 4>(*n, out, long, short, start),
        5 => unrolled::<W, 5>(*n, out, long, short, start),
        6 => unrolled::<W, 6>(*n, out, long, short, start),
        7 => unrolled::<W, 7>(*n, out, long, short, start),
        8 => unrolled::<W, 8>(*n, out, long, short, start),
        len if len <= 2 * MAX_UNROLLED_LEN && (len..=MAX_HALVED_OUTPUTS).contains(&out.len()) => {
            in_halves(n, out, long, short, start);
        }
        _ => looped(n, out, long, short, start),
    }
}

/// Shoup's product, for `n <= 2^63`.
#[inline(always)]
fn by_constant<W: Word>(n: Modulus, out: &mut [W], x: &[W], c: u64) {
    let companion = n.quotient(c);
    for (out, &x) in out.iter_mut().zip(x) {
        let (x, q) = (x.into(), (wide(x.into(), companion) >> 64) as u64);
        let r = x.wrapping_mul(c).wrapping_sub(q.wrapping_mul(n.get()));
        *out = W::truncate(r.min(r.wrapping_sub(n.get())));
    }
}

/// The words in a sum of `terms` products: one if the sum fits that, two if it is below `n 2^64`,
/// and otherwise three.
#[inline(always)]
fn sum_words<W: Word>(n: Modulus, terms: usize) -> usize {
    let spare_bits = (terms - 1).checked_ilog2().map_or(0, |log| log + 1);
    let fits = |bits: u32| n.max() <= u64::MAX >> (u64::BITS - bits);
    match () {
        () if fits((u64::BITS - spare_bits) / 2) => 1,
        () if W::BITS == 32 || fits(u64::BITS - spare_bits) => 2,
        () => 3,
    }
}

#[inline(always)]
fn unrolled<W: Word, const N: usize>(
    n: Modulus,
    out: &mut [W],
    long: &[W],
    short: &[W],
    start: usize,
) {
    if N == 1 && out.len().min(long.len()) >= SHOUP_OUTPUTS && n.max() >> 63 == 0 {
        return by_constant(n, out, &long[start..], short[0].into());
    }
    match sum_words::<W>(n, N) {
        1 => slide::<W, N, 1>(n, out, long, short, start),
        2 => slide::<W, N, 2>(n, out, long, short, start),
        _ => slide::<W, N, 3>(n, out, long, short, start),
    }
}

/// Runs `$body` with each constant `$k` from 1 to `$len - 1`.
macro_rules! for_each_side {
    ($k:ident < $len:ident => $body:expr) => {
        for_each_side!($k < $len => $body; 1 2 3 4 5 6 7)
    };
    ($k:ident < $len:ident => $body:expr; $($side:literal)+) => {$(
        if const { $side < $len } {
            const $k: usize = $side;
            $body;
        }
    )+};
}

/// Slides the `N` terms of `short` along `long`. Where they stick out at either end, the sums form
/// a triangle whose shape depends on `N` alone.
#[inline(always)]
fn slide<W: Word, const N: usize, const WORDS: usize>(
    n: Modulus,
    out: &mut [W],
    long: &[W],
    short: &[W],
    start: usize,
) {
    let (low, high) = (&long[..N], &long[long.len() - N..]);
    let c: [u64; N] = std::array::from_fn(|i| match WORDS {
        1 => short[i].into(),
        _ => n.shifted(short[i].into()),
    });
    for_each_side!(K < N => if let Some(out) = out.get_mut((K - 1).wrapping_sub(start)) {
        *out = column::<W, K, WORDS>(n, &c, low);
    });
    let end = long.len() + N - 1;
    for_each_side!(K < N => if let Some(out) = out.get_mut((end - K).wrapping_sub(start)) {
        *out = column::<W, K, WORDS>(n, &c[N - K..], &high[N - K..]);
    });
    let first = start.max(N - 1);
    if let (Some(out), Some(long)) = (out.get_mut(first - start..), long.get(first + 1 - N..)) {
        for (out, x) in out.iter_mut().zip(long.windows(N)) {
            *out = column::<W, N, WORDS>(n, &c, x);
        }
    }
}

/// The residue of the sum of `c[i] x[K - 1 - i]`. Past one word, `c` is [`Modulus::shifted`]. With
/// so few terms, keeping the second word reduced costs less than reducing a third.
#[inline(always)]
fn column<W: Word, const K: usize, const WORDS: usize>(n: Modulus, c: &[u64], x: &[W]) -> W {
    let mut sum = wide(c[0], x[K - 1].into());
    for i in 1..K {
        let term = wide(c[i], x[K - 1 - i].into());
        sum = if WORDS == 3 { add_wide_mod(sum, term, n.shifted(n.get())) } else { sum + term };
    }
    W::truncate(if WORDS == 1 { n.reduce(sum as u64) } else { n.reduce_shifted(sum) })
}

/// The product by the low half ends early, and `slide` leaves the outputs past its end alone.
#[inline(never)]
fn in_halves<W: Word>(n: &Modulus, out: &mut [W], long: &[W], short: &[W], start: usize) {
    let (low, high) = short.split_at(short.len() / 2);
    let by_low = &mut [W::default(); MAX_HALVED_OUTPUTS][..out.len()];
    window(n, by_low, long, low, start);
    let (below, rest) = out.split_at_mut(low.len().saturating_sub(start));
    window(n, rest, long, high, start.saturating_sub(low.len()));
    let (only_low, shared) = by_low.split_at(below.len());
    below.copy_from_slice(only_low);
    rest.iter_mut().zip(shared).for_each(|(x, &y)| *x = W::truncate(n.add((*x).into(), y.into())));
}

#[inline(never)]
fn looped<W: Word>(n: &Modulus, out: &mut [W], long: &[W], short: &[W], start: usize) {
    match sum_words::<W>(*n, short.len()) {
        1 => each_column::<W, 1>(*n, out, long, short, start),
        2 => each_column::<W, 2>(*n, out, long, short, start),
        _ => each_column::<W, 3>(*n, out, long, short, start),
    }
}

/// For any lengths.
#[inline(always)]
fn each_column<W: Word, const WORDS: usize>(
    n: Modulus,
    out: &mut [W],
    long: &[W],
    short: &[W],
    start: usize,
) {
    for (k, out) in (start..).zip(out) {
        let (first, end) = ((k + 1).saturating_sub(long.len()), short.len().min(k + 1));
        let total = add_reversed::<W, WORDS>((0, 0), &short[first..end], &long[k + 1 - end..]);
        *out = W::truncate(match WORDS {
            1 => n.reduce(total.0 as u64),
            2 => n.reduce_wide(total.0),
            _ => n.reduce_long(total),
        });
    }
}
