//! Montgomery's arithmetic modulo an odd word, for long chains of products.

use polyntt_kernels::{Modulus, word_inverse};

/// Works on residues times 2^64.
#[derive(Clone, Copy, Debug)]
pub(super) struct Montgomery {
    pub n: Modulus,
    /// `1/n mod 2^64`.
    inverse: u64,
}

impl Montgomery {
    pub fn new(n: Modulus) -> Self {
        Self { n, inverse: word_inverse(n.get()) }
    }

    /// Any word in Montgomery's form.
    pub fn encode(self, a: u64) -> u64 {
        self.n.reduce_wide(u128::from(self.n.reduce(a)) << 64)
    }

    /// Subtracts the multiple of `n` that has the product's low word.
    pub fn mul(self, a: u64, b: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        let multiple =
            u128::from((product as u64).wrapping_mul(self.inverse)) * u128::from(self.n.get());
        self.n.sub((product >> 64) as u64, (multiple >> 64) as u64)
    }

    /// `a^e` for `e > 0`.
    pub fn pow(self, a: u64, e: u64) -> u64 {
        (0..e.ilog2()).rev().fold(a, |x, bit| {
            let square = self.mul(x, x);
            if e >> bit & 1 == 1 { self.mul(square, a) } else { square }
        })
    }
}
