//! Chains in which each value waits for the one before: recurrences and short divisions. Latency
//! decides here, so they run on the scalar multiplier.

use crate::Modulus;
use crate::odd_modulus::{OddModulus, wide};

/// `x / 2`, for an odd `n`.
#[inline(always)]
fn half(n: Modulus, x: u64) -> u64 {
    (x >> 1) + (x & 1) * n.get().div_ceil(2)
}

/// See [`super::Basecases::reciprocals`]. If `n = q k + r`, then `1/k = -q/r`.
pub(super) fn reciprocals(n: Modulus, out: &mut [u64]) -> Result<(), u64> {
    let modulus = n.get();
    for i in 0..out.len() {
        let k = i as u64 + 1;
        out[i] = match k {
            1 => 1,
            _ if modulus.is_multiple_of(k) => return Err(k),
            _ if k.is_multiple_of(2) => half(n, out[i / 2]),
            _ => n.mul(modulus - modulus / k, out[(modulus % k) as usize - 1]),
        };
    }
    Ok(())
}

/// Sums of products, each times a constant.
pub(super) trait Sums: Copy {
    fn modulus(self) -> Modulus;
    fn prepare(self, c: u64) -> u64;
    /// A prepared `c` times the sum of `-start` and of `x[i] y[len - 1 - i]`, for the length of `x`.
    fn scaled(self, c: u64, start: u64, x: &[u64], y: &[u64]) -> u64;
}

/// For sums that fit `WORDS <= 2` words, each of which takes one of Montgomery's reductions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Short<const WORDS: usize> {
    m: OddModulus,
    /// `R^(WORDS + 1)`.
    encoder: u64,
    /// The most products beside one residue.
    pub terms: usize,
}

impl<const WORDS: usize> Short<WORDS> {
    pub fn new(m: OddModulus) -> Self {
        let room = (u128::MAX >> (128 - 64 * WORDS)) - u128::from(m.n.max());
        let terms = (room / wide(m.n.max(), m.n.max())).try_into().unwrap_or(usize::MAX);
        Self { m, encoder: (0..=WORDS).fold(1, |power, _| m.encode(power)), terms }
    }
}

impl<const WORDS: usize> Sums for Short<WORDS> {
    #[inline(always)]
    fn modulus(self) -> Modulus {
        self.m.n
    }

    #[inline(always)]
    fn prepare(self, c: u64) -> u64 {
        self.m.mul(c, self.encoder)
    }

    #[inline(always)]
    fn scaled(self, c: u64, start: u64, x: &[u64], y: &[u64]) -> u64 {
        let (start, pairs) = (self.modulus().neg(start), x.iter().zip(y[..x.len()].iter().rev()));
        let sum = match WORDS {
            1 => pairs.fold(start, |sum, (&x, &y)| sum + u64::from(x as u32) * u64::from(y as u32)),
            _ => self.m.reduce(pairs.fold(start.into(), |sum, (&x, &y)| sum + wide(x, y))),
        };
        self.m.mul(sum, c)
    }
}

/// Any sum modulo any `n`, in three words.
impl Sums for Modulus {
    #[inline(always)]
    fn modulus(self) -> Modulus {
        self
    }

    #[inline(always)]
    fn prepare(self, c: u64) -> u64 {
        c
    }

    #[inline(always)]
    fn scaled(self, c: u64, start: u64, x: &[u64], y: &[u64]) -> u64 {
        let (start, pairs) = (self.modulus().neg(start), x.iter().zip(y[..x.len()].iter().rev()));
        let (sum, carries) = pairs.fold((u128::from(start), 0), |(sum, carries), (&x, &y)| {
            let (sum, carry) = sum.overflowing_add(wide(x, y));
            (sum, carries + u64::from(carry))
        });
        self.mul(self.reduce_sum(carries, sum), c)
    }
}

/// See [`super::Basecases::recurrence`].
#[inline(always)]
pub(super) fn recurrence(sums: impl Sums, x: &mut [u64], b: &[u64], scales: &[u64]) {
    let mut scale = 0;
    for k in 0..x.len() {
        if let Some(&next) = scales.get(k) {
            scale = sums.prepare(next);
        }
        x[k] = sums.scaled(scale, x[k], &x[k.saturating_sub(b.len() - 1)..k], &b[1..]);
    }
}

/// See [`super::Basecases::divide`].
#[inline(always)]
pub(super) fn divide(sums: impl Sums, [q, r]: [&mut [u64]; 2], a: &[u64], b: &[u64], inverse: u64) {
    let (n, degree) = (sums.modulus(), b.len() - 1);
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

/// See [`super::Basecases::square_root`].
#[inline(always)]
pub(super) fn square_root(sums: impl Sums, s: &mut [u64], weight: u64) {
    let n = sums.modulus();
    let scale = sums.prepare(n.neg(n.add(weight, weight)));
    for k in 1..s.len() {
        // Every product but the square in the middle occurs twice.
        let rest = if k % 2 == 0 { n.sub(s[k], n.mul(s[k / 2], s[k / 2])) } else { s[k] };
        s[k] = sums.scaled(scale, half(n, rest), &s[k / 2 + 1..k], &s[1..]);
    }
}
