//! Unchecked arithmetic on residues: unrolled where they are inline, and on slices of limbs
//! elsewhere. A sum of products is reduced once.

use std::convert::Infallible;

use polyntt_kernels::big::{BigModulus, INLINE_LIMBS};
use polyntt_kernels::{Platform, StackWords, limbs};

use super::Residue;
use crate::int::divide::{Divisor, Reuse};
use crate::int::natural::{self, Naturals, compare, trim};
use crate::ring::power;
use crate::thresholds::big::BARRETT_LIMBS;
use crate::{Error, Result, memory};

/// Scratch for a residue or two, which up to 4096 bits stays on the stack.
type Room = StackWords<260>;

/// Operations on single elements cannot fail, and they allocate only a few elements' worth.
const HAS_MEMORY: &str = "memory for an element";

pub(super) struct Arithmetic {
    pub n: BigModulus,
    pub naturals: Naturals,
    /// For a modulus so wide that Barrett's quadratic reduction loses.
    divisor: Option<Divisor>,
}

impl Arithmetic {
    /// Takes `n >= 2` without leading zeros.
    pub fn new(n: &[u64], platform: Platform) -> Result<Self> {
        memory::check_len("the modulus' size in limbs", 4 * n.len() as u128)?;
        let (naturals, power) =
            (Naturals::on(platform), memory::filled(u64::MAX, 2 * n.len() + 2)?);
        let divisor = Divisor::new(naturals, n, power.len(), Reuse::Often)?;
        let n = BigModulus::new(n, divisor.div_rem(&power)?.0, platform);
        Ok(Self { naturals, divisor: (n.width() > BARRETT_LIMBS).then_some(divisor), n })
    }

    #[inline]
    fn is_inline(&self) -> bool {
        self.n.width() <= INLINE_LIMBS
    }

    #[inline]
    pub fn contains(&self, a: &Residue) -> bool {
        match self.is_inline() {
            true => self.n.exceeds_inline(a.saturated()),
            false => compare(a.padded_limbs(), self.n.limbs()).is_lt(),
        }
    }

    /// The residue of any number.
    #[cold]
    pub fn reduce(&self, a: &[u64]) -> Residue {
        Residue::from_limbs(&self.naturals.div_rem(a, self.n.limbs()).expect(HAS_MEMORY).1)
    }

    /// `x += y`.
    #[inline]
    pub fn add(&self, x: &mut Residue, y: &Residue) {
        match self.is_inline() {
            true => *x = Residue::inline(self.n.add_inline(x.saturated(), y.saturated())),
            false => self.update(x, y, BigModulus::add),
        }
    }

    /// `x -= y`.
    #[inline]
    pub fn sub(&self, x: &mut Residue, y: &Residue) {
        match self.is_inline() {
            true => *x = Residue::inline(self.n.sub_inline(x.saturated(), y.saturated())),
            false => self.update(x, y, BigModulus::sub),
        }
    }

    fn update(&self, x: &mut Residue, y: &Residue, f: fn(&BigModulus, &mut [u64], &[u64])) {
        let mut room = Room::default();
        let limbs = room.zeros(self.n.width());
        limbs[..x.padded_limbs().len()].copy_from_slice(x.padded_limbs());
        f(&self.n, limbs, y.padded_limbs());
        x.assign(limbs);
    }

    /// `a b`.
    pub fn mul(&self, a: &Residue, b: &Residue) -> Residue {
        self.mul_add(a, b, &Residue::default())
    }

    /// `a b + c`.
    pub fn mul_add(&self, a: &Residue, b: &Residue, c: &Residue) -> Residue {
        self.sum(c, [(a, b)].into_iter())
    }

    /// `start` plus the sum of the products of the pairs.
    #[inline(always)]
    pub fn sum<'a>(
        &self,
        start: &Residue,
        mut pairs: impl Iterator<Item = (&'a Residue, &'a Residue)>,
    ) -> Residue {
        if !self.is_inline() {
            return self.wide_sum(start, &mut pairs);
        }
        let pairs = pairs.map(|(a, b)| (a.saturated(), b.saturated()));
        Residue::inline(self.n.sum_inline(start.saturated(), pairs))
    }

    fn wide_sum<'a>(
        &self,
        start: &Residue,
        pairs: &mut dyn Iterator<Item = (&'a Residue, &'a Residue)>,
    ) -> Residue {
        let (width, mut room) = (self.n.width(), Room::default());
        let (sum, product) = room.zeros(4 * width + 1).split_at_mut(2 * width + 1);
        sum[..start.padded_limbs().len()].copy_from_slice(start.padded_limbs());
        for (a, b) in pairs.map(|(a, b)| (a.limbs(), b.limbs())) {
            if !a.is_empty() && !b.is_empty() {
                let product = &mut product[..a.len() + b.len()];
                self.naturals.product(product, a, b).expect(HAS_MEMORY);
                limbs::add(sum, product);
            }
        }
        if let Some(divisor) = &self.divisor {
            return Residue::from_limbs(&divisor.rem(sum).expect(HAS_MEMORY));
        }
        let len = trim(sum).len().max(width + 1);
        self.n.reduce(&mut sum[..len]);
        Residue::from_limbs(&sum[..width])
    }

    /// `a^e`, for an exponent in limbs.
    pub fn pow(&self, a: &Residue, e: &[u64]) -> Residue {
        if natural::trim(e).is_empty() {
            return 1.into();
        }
        let Ok(x) = power(self.mul(a, &1.into()), e, |x, y| Ok::<_, Infallible>(self.mul(x, y)));
        x
    }

    /// See [`Ring::inv`](crate::Ring::inv).
    pub fn inv(&self, a: &Residue) -> Result<Residue> {
        if a.limbs().is_empty() {
            return Err(Error::DivisionByZero);
        }
        match self.naturals.gcd_with_cofactors(a.limbs(), self.n.limbs())? {
            (gcd, [_, inverse]) if gcd == [1] => Ok(Residue::from_limbs(&inverse)),
            (gcd, _) => {
                let factor = (&Residue::from_limbs(&gcd)).into();
                Err(Error::BigZeroDivisor { element: a.into(), factor })
            }
        }
    }

    /// Fills `out` with the limbs of the residues, `width` for each.
    pub fn flatten(&self, out: &mut [u64], residues: &[Residue]) {
        for (out, x) in out.chunks_exact_mut(self.n.width()).zip(residues) {
            natural::write(out, x.limbs());
        }
    }

    /// The limbs of the residues, `width` for each.
    pub fn flattened(&self, residues: &[Residue]) -> Result<Vec<u64>> {
        let mut limbs = memory::filled(0, residues.len().saturating_mul(self.n.width()))?;
        self.flatten(&mut limbs, residues);
        Ok(limbs)
    }

    /// Undoes `flatten`.
    pub fn unflatten(&self, out: &mut [Residue], limbs: &[u64]) {
        out.iter_mut()
            .zip(limbs.chunks_exact(self.n.width()))
            .for_each(|(x, limbs)| x.assign(limbs));
    }
}
