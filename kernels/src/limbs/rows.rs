//! A number times one limb, and the portable schoolbook made of such rows.

/// Each method works on the first `a.len()` limbs of `x`, and returns the limb that leaves the top.
pub(crate) trait Rows: Copy {
    /// `x += a m`.
    fn add_mul(self, x: &mut [u64], a: &[u64], m: u64) -> u64;
    /// `x -= a m`.
    fn sub_mul(self, x: &mut [u64], a: &[u64], m: u64) -> u64;
}

#[derive(Clone, Copy)]
pub(crate) struct Portable;

/// `a m + x + carry`, low limb first. It is at most `2^128 - 1`.
#[inline(always)]
fn step(a: u64, m: u64, x: u64, carry: u64) -> (u64, u64) {
    let sum = u128::from(a) * u128::from(m) + u128::from(x) + u128::from(carry);
    (sum as u64, (sum >> 64) as u64)
}

/// `x = a m`, in the manner of [`Rows`].
#[inline(always)]
fn first_row(x: &mut [u64], a: &[u64], m: u64) -> u64 {
    let mut carry = 0;
    for (x, &a) in x.iter_mut().zip(a) {
        (*x, carry) = step(a, m, 0, carry);
    }
    carry
}

impl Rows for Portable {
    #[inline(always)]
    fn add_mul(self, x: &mut [u64], a: &[u64], m: u64) -> u64 {
        let mut carry = 0;
        for (x, &a) in x.iter_mut().zip(a) {
            (*x, carry) = step(a, m, *x, carry);
        }
        carry
    }

    /// `x - y` is the complement of `!x + y`.
    #[inline(always)]
    fn sub_mul(self, x: &mut [u64], a: &[u64], m: u64) -> u64 {
        let mut carry = 0;
        for (x, &a) in x.iter_mut().zip(a) {
            let (low, high) = step(a, m, !*x, carry);
            (*x, carry) = (!low, high);
        }
        carry
    }
}

/// See [`super::Limbs::product`].
pub(super) fn product(out: &mut [u64], long: &[u64], short: &[u64]) {
    out[long.len()] = first_row(out, long, short[0]);
    for (i, &m) in short.iter().enumerate().skip(1) {
        out[long.len() + i] = Portable.add_mul(&mut out[i..], long, m);
    }
}

/// See [`super::Limbs::square`]. The products off the diagonal are formed once, and doubled.
pub(super) fn square(out: &mut [u64], a: &[u64]) {
    let len = a.len();
    let out = &mut out[..2 * len];
    (out[0], out[2 * len - 1]) = (0, 0);
    out[len] = first_row(&mut out[1..], &a[1..], a[0]);
    for i in 1..len - 1 {
        out[len + i] = Portable.add_mul(&mut out[2 * i + 1..], &a[i + 1..], a[i]);
    }
    let mut carry = 0;
    for (pair, &a) in out.chunks_exact_mut(2).zip(a) {
        let half = u128::from(pair[0]) | u128::from(pair[1]) << 64;
        let (sum, overflow) = (half << 1).overflowing_add(u128::from(a) * u128::from(a) + carry);
        (pair[0], pair[1]) = (sum as u64, (sum >> 64) as u64);
        carry = (half >> 127) + u128::from(overflow);
    }
}
