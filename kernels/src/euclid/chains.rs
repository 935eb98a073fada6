//! Chains in which each value waits for the one before: inverses, recurrences and short divisions.
//! Latency decides here, so they run on the scalar multiplier.

use std::hint::select_unpredictable;

use crate::{Modulus, word_inverse};

/// Montgomery's reduction modulo an odd `n`, with `R = 2^64`.
#[derive(Clone, Copy)]
pub(super) struct Reducer {
    pub n: Modulus,
    /// `1/n mod R`.
    inverse: u64,
}

impl Reducer {
    #[inline(always)]
    pub fn new(n: Modulus) -> Self {
        Self { n, inverse: word_inverse(n.get()) }
    }

    /// A word that is congruent to `x / R`, and below `n` if `x < n R`.
    #[inline(always)]
    pub fn reduce(self, x: u128) -> u64 {
        let multiple = wide((x as u64).wrapping_mul(self.inverse), self.n.get());
        self.n.sub((x >> 64) as u64, (multiple >> 64) as u64)
    }
}

#[inline(always)]
pub(super) fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// See [`super::Basecases::invert`]. Kaliski's binary method, which has no division and no branch
/// to mispredict but the last.
#[inline(always)]
pub(super) fn invert(n: Modulus, a: u64) -> Option<u64> {
    if n.get().is_multiple_of(2) || a == 0 {
        return None;
    }
    // u s + v r = n, a s = ±v 2^k and a r = ∓u 2^k, with u and v odd. So k < 128.
    let (reducer, mut k) = (Reducer::new(n), a.trailing_zeros());
    let (mut u, mut v, mut r, mut s, mut negative) = (n.get(), a >> k, 0u64, 1u64, false);
    while u != v {
        let (swap, twos) = (u < v, u.wrapping_sub(v).trailing_zeros());
        (u, v) = (u.abs_diff(v) >> twos, u.min(v));
        (r, s) = (r + s, select_unpredictable(swap, r, s) << twos);
        (k, negative) = (k + twos, negative ^ swap);
    }
    if k >= 64 {
        s = reducer.reduce(s.into());
    }
    let inverse = reducer.reduce(u128::from(s) << (64 - k % 64));
    (u == 1).then(|| if negative { n.neg(inverse) } else { inverse })
}

/// See [`super::Basecases::reciprocals`]. If `n = q k + r`, then `1/k = -q/r`.
pub(super) fn reciprocals(n: Modulus, out: &mut [u64]) -> Result<(), u64> {
    let modulus = n.get();
    for i in 0..out.len() {
        let k = i as u64 + 1;
        out[i] = match k {
            1 => 1,
            _ if modulus.is_multiple_of(k) => return Err(k),
            _ if k.is_multiple_of(2) => (out[i / 2] >> 1) + (out[i / 2] & 1) * modulus.div_ceil(2),
            _ => n.mul(modulus - modulus / k, out[(modulus % k) as usize - 1]),
        };
    }
    Ok(())
}

/// Sums of products, each times a constant. `WORDS` is the length of a sum. With fewer than three,
/// `n` is odd, and each word takes one of Montgomery's reductions.
#[derive(Clone, Copy)]
struct Sums<const WORDS: usize> {
    reducer: Reducer,
    /// `R^(WORDS + 1)`.
    encoder: u64,
}

/// Evaluates `$body` with the fastest sums of at most `$terms` products and one residue.
macro_rules! with_sums {
    ($n:expr, $terms:expr, $sums:ident => $body:expr) => {
        match wide($n.max(), $n.max()).checked_mul($terms as u128 + 1) {
            Some(bound) if $n.get() % 2 == 1 && bound >> 64 == 0 => {
                let $sums = Sums::<1>::new($n);
                $body
            }
            Some(_) if $n.get() % 2 == 1 => {
                let $sums = Sums::<2>::new($n);
                $body
            }
            _ => {
                let $sums = Sums::<3> { reducer: Reducer { n: $n, inverse: 0 }, encoder: 0 };
                $body
            }
        }
    };
}

impl<const WORDS: usize> Sums<WORDS> {
    #[inline(always)]
    fn new(n: Modulus) -> Self {
        let radix = n.reduce(n.get().wrapping_neg());
        let encoder = (0..WORDS).fold(radix, |power, _| n.mul(power, radix));
        Self { reducer: Reducer::new(n), encoder }
    }

    #[inline(always)]
    fn prepare(self, c: u64) -> u64 {
        if WORDS < 3 { self.reducer.reduce(wide(c, self.encoder)) } else { c }
    }

    /// A prepared `c` times the sum of `-start` and of `x[i] y[len - 1 - i]`.
    #[inline(always)]
    fn scaled(self, c: u64, start: u64, x: &[u64], y: &[u64]) -> u64 {
        let (reducer, n) = (self.reducer, self.reducer.n);
        let (start, pairs) = (n.neg(start), x.iter().zip(y[..x.len()].iter().rev()));
        match WORDS {
            1 => reducer.reduce(wide(pairs.fold(start, |sum, (&x, &y)| sum + x * y), c)),
            2 => {
                let sum = pairs.fold(start.into(), |sum: u128, (&x, &y)| sum + wide(x, y));
                reducer.reduce(wide(reducer.reduce(sum), c))
            }
            _ => {
                let (sum, carries) =
                    pairs.fold((u128::from(start), 0), |(sum, carries), (&x, &y)| {
                        let (sum, carry) = sum.overflowing_add(wide(x, y));
                        (sum, carries + u64::from(carry))
                    });
                n.mul(n.reduce_sum(carries, sum), c)
            }
        }
    }

    #[inline(always)]
    fn recurrence(self, x: &mut [u64], b: &[u64], scales: &[u64]) {
        let mut scale = 0;
        for k in 0..x.len() {
            if let Some(&next) = scales.get(k) {
                scale = self.prepare(next);
            }
            x[k] = self.scaled(scale, x[k], &x[k.saturating_sub(b.len() - 1)..k], &b[1..]);
        }
    }

    #[inline(always)]
    fn divide(self, [q, r]: [&mut [u64]; 2], a: &[u64], b: &[u64], inverse: u64) {
        let (n, degree) = (self.reducer.n, b.len() - 1);
        let (scale, minus_one) = (self.prepare(n.neg(inverse)), self.prepare(n.max()));
        for k in (0..q.len()).rev() {
            let terms = degree.min(q.len() - 1 - k);
            q[k] = self.scaled(scale, a[k + degree], &b[degree - terms..degree], &q[k + 1..]);
        }
        for (i, r) in r.iter_mut().enumerate() {
            let terms = q.len().min(i + 1);
            *r = self.scaled(minus_one, a[i], &q[..terms], &b[i + 1 - terms..]);
        }
    }
}

/// See [`super::Basecases::recurrence`].
#[inline(always)]
pub(super) fn recurrence(n: Modulus, x: &mut [u64], b: &[u64], scales: &[u64]) {
    with_sums!(n, b.len().min(x.len()).saturating_sub(1), sums => sums.recurrence(x, b, scales));
}

/// See [`super::Basecases::divide`].
#[inline(always)]
pub(super) fn divide(n: Modulus, results: [&mut [u64]; 2], a: &[u64], b: &[u64], inverse: u64) {
    with_sums!(n, results[0].len().min(b.len() - 1), sums => sums.divide(results, a, b, inverse));
}
