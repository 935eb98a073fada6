//! The choice between the schoolbook, many primes and Kronecker's packing: a pure function of the shape.

use polyntt_kernels::transform::{MAX_DIGIT_BYTES, MAX_PRIMES};

use crate::engine::cost::{Uses, cheaper};
use crate::int::plan::{Layout, MIN_DIGIT_BYTES, Planner, headroom};
use crate::thresholds::int::{MAX_COEFFICIENT_DIGITS, PACKING_COST, words_pay};
use crate::{MAX_LEN, Result, memory};

/// The operands' lengths, both positive, and the bits of their coefficients without the sign.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sizes {
    pub lens: [usize; 2],
    pub bits: [u64; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    /// The schoolbook on words.
    Words,
    /// One integer product, with `Sizes::slot_bits` for each coefficient.
    Kronecker,
    /// A product modulo each prime of the layout, with each operand's coefficients in so many
    /// digits.
    Primes(Layout, [usize; 2]),
}

impl Sizes {
    pub fn product_len(self) -> usize {
        self.lens[0] + self.lens[1] - 1
    }

    fn terms(self) -> usize {
        self.lens[0].min(self.lens[1])
    }

    /// The magnitude of a coefficient of the product is less than `2^(slot_bits - 1)`.
    pub fn slot_bits(self) -> u64 {
        self.bits[0] + self.bits[1] + u64::from(self.terms().ilog2()) + 2
    }

    /// Refuses a product with more than `MAX_LEN` coefficients or limbs.
    pub fn check(self) -> Result<()> {
        memory::check_len("the product's length", self.product_len() as u128)?;
        let bits = (self.product_len() as u128 + 1) * u128::from(self.slot_bits());
        memory::check_len("the product's size in limbs", bits / 64).map(drop)
    }

    pub fn choose(self, planner: Planner) -> Encoding {
        let fits_words = self.bits[0].max(self.bits[1]) < 64 && self.slot_bits() <= 128;
        if fits_words && words_pay(self.lens) {
            return Encoding::Words;
        }
        let limbs = self.lens.map(|len| (len as u64 * self.slot_bits()).div_ceil(64) as usize);
        let product = planner.choose(limbs[0].max(limbs[1]), limbs[0].min(limbs[1])).0;
        let kronecker = (product + PACKING_COST * self.product_len() as f32, Encoding::Kronecker);
        let layouts = (1..=MAX_COEFFICIENT_DIGITS).filter_map(|most| self.cut(most));
        let layouts =
            layouts.filter(|(layout, _)| layout.len <= MAX_LEN / 2).map(|(layout, digits)| {
                let (cycles, layout) = planner.covering(layout, Uses::PRODUCT);
                (cycles, Encoding::Primes(layout, digits))
            });
        layouts.fold(kronecker, cheaper).1
    }

    /// The least layout that cuts each coefficient into at most `most` signed digits.
    pub fn cut(self, most: usize) -> Option<(Layout, [usize; 2])> {
        // Balancing the lower digits can carry into one more bit.
        let sizes = self.bits.map(|bits| bits + 1 + u64::from(most > 1));
        let least = if most > 1 { MIN_DIGIT_BYTES } else { 1 };
        let width = sizes[0].max(sizes[1]).div_ceil(8 * most as u64).max(least as u64);
        if width > MAX_DIGIT_BYTES as u64 {
            return None;
        }
        let digits = sizes.map(|size| size.div_ceil(8 * width) as usize);
        // Sums are signed, which takes one more bit.
        let bits =
            self.bits.iter().map(|&bits| bits.min(8 * width - 1) as usize).sum::<usize>() + 1;
        let terms = self.terms() * digits[0].min(digits[1]);
        let primes = (1..=MAX_PRIMES).find(|&primes| bits <= headroom(primes, terms))?;
        let len = self.product_len().checked_mul(digits[0] + digits[1] - 1)?;
        Some((Layout { primes, width: width as usize, len }, digits))
    }
}

#[cfg(test)]
mod tests {
    use polyntt_kernels::Platform;

    use super::*;

    #[test]
    fn the_shape_decides() {
        for planner in Platform::available().map(Planner::new) {
            let choose = |len, bits| Sizes { lens: [len; 2], bits: [bits; 2] }.choose(planner);
            assert!(matches!(
                choose(1 << 14, 64),
                Encoding::Primes(Layout { primes: 3, .. }, [1, 1])
            ));
            assert!(matches!(choose(1 << 14, 256), Encoding::Primes(_, [2..=8, 2..=8])));
            assert_eq!(choose(1 << 14, 4096), Encoding::Kronecker);
            assert_eq!(choose(2, 64), Encoding::Kronecker);
            assert_eq!(choose(2, 62), Encoding::Words);
        }
    }
}
