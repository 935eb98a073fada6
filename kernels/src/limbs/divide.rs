//! Division limb by limb, with the reciprocals of Möller and Granlund.

use std::hint::select_unpredictable;

use super::carries::add;
use super::rows::Rows;
use crate::join;

/// A divisor of one limb.
#[derive(Clone, Copy, Debug)]
pub struct WordDivisor {
    /// The divisor, moved left by `shift` until its top bit is set.
    d: u64,
    shift: u32,
    /// `floor((2^128 - 1) / d) - 2^64`.
    reciprocal: u64,
}

impl WordDivisor {
    /// Prepares a divisor other than zero.
    pub fn new(divisor: u64) -> Self {
        let shift = divisor.leading_zeros();
        let d = divisor << shift;
        Self { d, shift, reciprocal: (join(!d, u64::MAX) / u128::from(d)) as u64 }
    }

    /// Replaces `x` by the quotient, and returns the remainder.
    pub fn divide(self, x: &mut [u64]) -> u64 {
        let mut r = 0;
        for x in x.iter_mut().rev() {
            // The low `shift` bits of `r` are clear.
            let shifted = u128::from(*x) << (self.shift & 63);
            (*x, r) = self.step(r | (shifted >> 64) as u64, shifted as u64);
        }
        r >> self.shift
    }

    /// Quotient and remainder of two limbs, for `high < d`.
    #[inline(always)]
    fn step(self, high: u64, low: u64) -> (u64, u64) {
        let estimate =
            (u128::from(high) * u128::from(self.reciprocal)).wrapping_add(join(high, low));
        let q = ((estimate >> 64) as u64).wrapping_add(1);
        let r = low.wrapping_sub(q.wrapping_mul(self.d));
        let over = r > estimate as u64;
        let q = q.wrapping_sub(over.into());
        let r = select_unpredictable(over, r.wrapping_add(self.d), r);
        if r >= self.d { rare((q.wrapping_add(1), r - self.d)) } else { (q, r) }
    }
}

/// Keeps a correction that is seldom needed on a branch, and off the critical path.
#[cold]
#[inline(never)]
fn rare<T>(value: T) -> T {
    std::hint::black_box(value)
}

/// The top two limbs of a divisor, with the top bit set.
#[derive(Clone, Copy)]
struct Head {
    d: u128,
    /// `floor((2^192 - 1) / d) - 2^64`.
    reciprocal: u64,
}

impl Head {
    fn new(high: u64, low: u64) -> Self {
        let d = join(high, low);
        // The reciprocal of the high limb is too large by at most 4.
        let mut reciprocal = WordDivisor::new(high).reciprocal;
        let overflows = |v: u64| {
            let [high, low] = [high, low].map(|limb| u128::from(limb) * u128::from(v));
            d.checked_add(high + (low >> 64)).is_none()
        };
        while overflows(reciprocal) {
            reciprocal -= 1;
        }
        Self { d, reciprocal }
    }

    /// Quotient and remainder of three limbs, for `top < d`.
    #[inline(always)]
    fn step(self, top: u128, low: u64) -> (u64, u128) {
        let estimate = ((top >> 64) * u128::from(self.reciprocal)).wrapping_add(top);
        let q = (estimate >> 64) as u64;
        let r =
            join(top as u64, low).wrapping_sub(self.d).wrapping_sub(self.d.wrapping_mul(q.into()));
        let over = (r >> 64) as u64 >= estimate as u64;
        let q = q.wrapping_add((!over).into());
        let r = r.wrapping_add(select_unpredictable(over, self.d, 0));
        if r >= self.d { rare((q.wrapping_add(1), r - self.d)) } else { (q, r) }
    }
}

/// See [`super::Limbs::divide`].
#[inline(always)]
pub(super) fn long_division(rows: impl Rows, q: &mut [u64], x: &mut [u64], d: &[u64]) {
    let n = d.len();
    let head = Head::new(d[n - 1], d[n - 2]);
    for (i, q) in q.iter_mut().enumerate().rev() {
        let x = &mut x[i..=i + n];
        let top = join(x[n], x[n - 1]);
        if top == head.d {
            *q = u64::MAX;
            rows.sub_mul(x, d, u64::MAX);
        } else {
            // Three limbs by two give the quotient, or rarely one more.
            let (estimate, r) = head.step(top, x[n - 2]);
            let (r, negative) = r.overflowing_sub(rows.sub_mul(x, &d[..n - 2], estimate).into());
            (x[n - 2], x[n - 1]) = (r as u64, (r >> 64) as u64);
            *q = estimate;
            if negative {
                add(&mut x[..n], d);
                *q -= 1;
            }
        }
        x[n] = 0;
    }
}
