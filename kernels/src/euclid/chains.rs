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
    if n.get() % 2 == 0 || a == 0 {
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
            _ if modulus % k == 0 => return Err(k),
            _ if k % 2 == 0 => (out[i / 2] >> 1) + (out[i / 2] & 1) * modulus.div_ceil(2),
            _ => n.mul(modulus - modulus / k, out[(modulus % k) as usize - 1]),
        };
    }
    Ok(())
}

/// Sums of products, each times a constant.
#[derive(Clone, Copy)]
struct Sums {
    n: Modulus,
    /// With `R^2`, if `n` is odd and the sums fit two words.
    montgomery: Option<(Reducer, u64)>,
}

impl Sums {
    #[inline(always)]
    fn new(n: Modulus, terms: usize) -> Self {
        let fits = wide(n.max(), n.max()).checked_mul(terms as u128 + 1).is_some();
        let radix = n.reduce(n.get().wrapping_neg());
        Self {
            n,
            montgomery: (fits && n.get() % 2 == 1).then(|| (Reducer::new(n), n.mul(radix, radix))),
        }
    }

    #[inline(always)]
    fn prepare(self, c: u64) -> u64 {
        self.montgomery.map_or(c, |(_, square)| self.n.mul(c, square))
    }

    /// A prepared `c` times the sum of `-start` and of `x[i] y[len - 1 - i]`.
    #[inline(always)]
    fn scaled(self, c: u64, start: u64, x: &[u64], y: &[u64]) -> u64 {
        let start = u128::from(self.n.neg(start));
        let products = x.iter().zip(y[..x.len()].iter().rev()).map(|(&x, &y)| wide(x, y));
        if let Some((reducer, _)) = self.montgomery {
            return reducer.reduce(wide(reducer.reduce(products.fold(start, |sum, p| sum + p)), c));
        }
        let (sum, carries) = products.fold((start, 0), |(sum, carries), product| {
            let (sum, carry) = sum.overflowing_add(product);
            (sum, carries + u64::from(carry))
        });
        self.n.mul(self.n.reduce_sum(carries, sum), c)
    }
}

/// See [`super::Basecases::recurrence`].
#[inline(always)]
pub(super) fn recurrence(n: Modulus, x: &mut [u64], b: &[u64], scales: &[u64]) {
    let (sums, mut scale) = (Sums::new(n, b.len().min(x.len())), 0);
    for k in 0..x.len() {
        if let Some(&next) = scales.get(k) {
            scale = sums.prepare(next);
        }
        x[k] = sums.scaled(scale, x[k], &x[k.saturating_sub(b.len() - 1)..k], &b[1..]);
    }
}

/// See [`super::Basecases::divide`].
#[inline(always)]
pub(super) fn divide(n: Modulus, [q, r]: [&mut [u64]; 2], a: &[u64], b: &[u64], inverse: u64) {
    let (degree, sums) = (b.len() - 1, Sums::new(n, b.len().min(q.len())));
    let (scale, minus_one) = (sums.prepare(n.neg(inverse)), sums.prepare(n.max()));
    for k in (0..q.len()).rev() {
        let terms = degree.min(q.len() - 1 - k);
        q[k] = sums.scaled(scale, a[k + degree], &b[degree - terms..degree], &q[k + 1..]);
    }
    for (i, r) in r.iter_mut().enumerate() {
        let terms = q.len().min(i + 1);
        *r = sums.scaled(minus_one, a[i], &q[..terms], &b[i + 1 - terms..]);
    }
}
