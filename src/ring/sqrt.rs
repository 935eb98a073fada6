//! Square roots modulo a prime, by Tonelli and Shanks's method.

use super::{FiniteField, Ring, Zn};
use crate::{Error, Result};

impl Zn {
    /// The smaller square root of `a`, in `O(log^2 n)` products.
    ///
    /// # Errors
    /// The modulus is not prime, or `a` is not a square.
    ///
    /// ```
    /// assert_eq!(polyntt::Zn::new(17)?.sqrt(&2)?, 6);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn sqrt(&self, a: &u64) -> Result<u64> {
        self.check_field()?;
        let (p, a) = (self.arithmetic(), self.integer(*a));
        if a <= 1 {
            return Ok(a);
        }
        if p.pow(a, p.max() / 2) != 1 {
            return Err(Error::NotASquare { element: a.to_string() });
        }
        // root^2 = a excess, where the order of excess is below that of `unit`, 2^level.
        let mut level = p.max().trailing_zeros();
        let odd = p.max() >> level;
        let (mut root, mut excess) = (p.pow(a, odd / 2 + 1), p.pow(a, odd));
        let mut unit = self.two_power_root();
        while level > 1 {
            if p.pow(excess, 1 << (level - 2)) != 1 {
                (root, excess) = (p.mul(root, unit), p.mul(excess, p.mul(unit, unit)));
            }
            (unit, level) = (p.mul(unit, unit), level - 1);
        }
        Ok(root.min(p.neg(root)))
    }

    /// Some root of unity of the largest two-power order, for an odd prime modulus.
    pub(crate) fn two_power_root(&self) -> u64 {
        let p = self.arithmetic();
        let non_square = (2..p.get()).find(|&z| p.pow(z, p.max() / 2) != 1);
        p.pow(
            non_square.expect("half the units are not squares"),
            p.max() >> p.max().trailing_zeros(),
        )
    }
}
