//! Natural numbers as slices of 64-bit limbs, least significant first: the linear and quadratic
//! loops, and the way out of the transforms.

#[cfg(target_arch = "x86_64")]
mod adx;
#[cfg(target_arch = "x86_64")]
mod bands;
mod carries;
mod divide;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod placement;
mod rows;

pub use carries::{
    add, add_word, difference, negate_if, realign, shift_left, shift_right, sub, sub_word, sum,
};
pub use divide::WordDivisor;
pub use placement::Placement;
pub(crate) use rows::{Portable, Rows};

use crate::Platform;
#[cfg(target_arch = "x86_64")]
use crate::lanes::Cpu;
use crate::lanes::{Ifma, Isa};

/// The longest square in 52-bit digits, and the longest short operand of such a product.
pub const MAX_DIGIT_PRODUCT_LIMBS: usize = 200;

/// The loops that multiply, in the best form that a platform has.
#[derive(Clone, Copy, Debug)]
pub struct Limbs {
    #[cfg(target_arch = "x86_64")]
    pub(crate) adx: Option<adx::Adx>,
    ifma: Option<Ifma>,
}

/// Evaluates `$body` with `$rows` bound to the best implementation of [`Rows`].
macro_rules! with_rows {
    ($limbs:expr, $rows:ident => $body:expr) => {
        match $limbs {
            #[cfg(target_arch = "x86_64")]
            Limbs { adx: Some($rows), .. } => $body,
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
    pub fn new(platform: Platform) -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            adx: adx::Adx::detect().filter(|_| platform != Platform::SCALAR),
            ifma: dispatch!(platform, isa => isa.ifma()),
        }
    }

    /// Whether there is a multiplier for 52-bit digits.
    #[inline]
    pub fn has_ifma(self) -> bool {
        self.ifma.is_some()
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
    #[inline]
    pub fn product(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(adx) = self.adx {
            return bands::product(adx, out, long, short);
        }
        rows::product(out, long, short);
    }

    /// Writes the `2 a.len()` limbs of the square of a nonempty `a`.
    #[inline]
    pub fn square(self, out: &mut [u64], a: &[u64]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(adx) = self.adx {
            return bands::square(adx, out, a);
        }
        rows::square(out, a);
    }

    /// As [`product`](Self::product), in 52-bit digits if there is a multiplier for them. `short`
    /// has at most [`MAX_DIGIT_PRODUCT_LIMBS`].
    pub fn digit_product(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(cpu) = self.ifma {
            return vectorized!(cpu, ifma::product(cpu, out, long, short));
        }
        self.product(out, long, short);
    }

    /// As [`square`](Self::square), on the terms of [`digit_product`](Self::digit_product).
    pub fn digit_square(self, out: &mut [u64], a: &[u64]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(cpu) = self.ifma {
            return vectorized!(cpu, ifma::square(cpu, out, a));
        }
        self.square(out, a);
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
