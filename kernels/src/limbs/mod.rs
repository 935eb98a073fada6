//! Natural numbers as slices of 64-bit limbs, least significant first: the linear and quadratic
//! loops, and the way out of the transforms.

#[cfg(target_arch = "x86_64")]
mod adx;
mod carries;
mod divide;
mod placement;
mod rows;

pub use carries::{
    add, add_word, difference, negate_if, realign, shift_left, shift_right, sub, sub_word, sum,
};
pub use divide::WordDivisor;
pub use placement::Placement;
use rows::{Portable, Rows};

use crate::Platform;

/// The loops that multiply, in the best form that a platform has.
#[derive(Clone, Copy, Debug)]
pub struct Limbs {
    #[cfg(target_arch = "x86_64")]
    adx: Option<adx::Adx>,
}

/// Evaluates `$body` with `$rows` bound to the best implementation of [`Rows`].
macro_rules! with_rows {
    ($limbs:expr, $rows:ident => $body:expr) => {
        match $limbs {
            #[cfg(target_arch = "x86_64")]
            Limbs { adx: Some($rows) } => $body,
            _ => {
                let $rows = Portable;
                $body
            }
        }
    };
}

impl Limbs {
    /// The scalar platform gets the portable loops, whatever the CPU has.
    #[inline]
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub fn new(platform: Platform) -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            adx: adx::Adx::detect().filter(|_| platform != Platform::SCALAR),
        }
    }

    /// `x += a m` on the first `a.len()` limbs. Returns the limb that is carried out.
    #[inline]
    pub fn add_mul(self, x: &mut [u64], a: &[u64], m: u64) -> u64 {
        with_rows!(self, rows => rows.add_mul(x, a, m))
    }

    /// `x -= a m` on the first `a.len()` limbs. Returns the limb that is borrowed.
    #[inline]
    pub fn sub_mul(self, x: &mut [u64], a: &[u64], m: u64) -> u64 {
        with_rows!(self, rows => rows.sub_mul(x, a, m))
    }

    /// Writes the `long.len() + short.len()` limbs of a product of nonempty operands.
    pub fn product(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        with_rows!(self, rows => rows::product(rows, out, long, short));
    }

    /// Writes the `2 a.len()` limbs of the square of a nonempty `a`.
    pub fn square(self, out: &mut [u64], a: &[u64]) {
        with_rows!(self, rows => rows::square(rows, out, a));
    }

    /// Knuth's long division by `d`, which has two limbs or more and its top bit set.
    ///
    /// `x` has `q.len() + d.len()` limbs, of which the top `d.len()` are less than `d`. It is
    /// replaced by the remainder.
    pub fn divide(self, q: &mut [u64], x: &mut [u64], d: &[u64]) {
        with_rows!(self, rows => divide::long_division(rows, q, x, d));
    }

    /// Sets `out` to the sum of the numbers with the mixed-radix `digits`, each at its place.
    ///
    /// Number `i` is `digits[0][i] + radices[0] (digits[1][i] + radices[1] (..))`. Horner's rule
    /// runs on all of them at once, as long rows. `spare` is as long as `out`, which holds the sum.
    pub fn recombine(
        self,
        (out, spare): (&mut [u64], &mut [u64]),
        digits: &[&[u64]],
        radices: &[u64],
        placement: Placement,
    ) {
        let (mut next, mut sum) = if digits.len() % 2 == 1 { (out, spare) } else { (spare, out) };
        for (j, row) in digits.iter().enumerate().rev() {
            placement.scatter(next, row);
            if j + 1 < digits.len() {
                self.add_mul(next, sum, radices[j]);
            }
            (next, sum) = (sum, next);
        }
    }
}
