//! The conventions of a transform modulo a large prime, and their checks.

use super::prime::split_twos;
use super::{BigZn, Plan, Residue};
use crate::ring::FiniteField;
use crate::ring::slices::Slices;
use crate::{Error, Result, Ring, memory};

/// The root of unity of a transform: of order `n`, or `2n` if it is negacyclic, for `n` points.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Root {
    /// `g^((p - 1) / order)`. For the primes of [`BigZn::named`], `g` is the generator that their
    /// users have: 5, 7, 22, 5, 5 and 3. For a prime of one word it is the least primitive root, as
    /// in [`ntt`](crate::ntt), and for any other the least quadratic non-residue.
    #[default]
    Default,
    /// The least residue of that order. Finding it takes a product for every other point.
    Least,
    /// This one. Its order is verified.
    Given(Residue),
}

/// The options of a [`Plan`]. Without any, output `j` is `a(w^j)` for the default root `w`.
///
/// ```
/// use polyntt::{BigZn, big::Plan};
///
/// let field = BigZn::named("bn254")?;
/// let plan = Plan::builder(&field, 1 << 10).coset(5.into()).bit_reversed(true).build()?;
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    ring: BigZn,
    len: usize,
    negacyclic: bool,
    bit_reversed: bool,
    root: Root,
    shift: Residue,
}

impl Plan {
    /// The cyclic transform of `len` residues, in natural order with the default root.
    ///
    /// # Errors
    /// As [`Builder::build`].
    pub fn new(ring: &BigZn, len: usize) -> Result<Self> {
        Self::builder(ring, len).build()
    }

    /// A transform in another convention.
    pub fn builder(ring: &BigZn, len: usize) -> Builder {
        let (ring, root, shift) = (ring.clone(), Root::Default, ring.one());
        Builder { ring, len, negacyclic: false, bit_reversed: false, root, shift }
    }
}

impl Builder {
    /// Evaluates at the odd powers `w^(2j + 1)` of a root of order `2n`, so that pointwise products
    /// are products modulo `x^len + 1`.
    pub fn negacyclic(self, negacyclic: bool) -> Self {
        Self { negacyclic, ..self }
    }

    /// Puts point `j` at the position whose bits are those of `j` reversed, which saves a pass.
    /// Coefficients are never reordered.
    pub fn bit_reversed(self, bit_reversed: bool) -> Self {
        Self { bit_reversed, ..self }
    }

    /// Chooses the root of unity.
    pub fn root(self, root: Root) -> Self {
        Self { root, ..self }
    }

    /// Multiplies every point by the nonzero `shift`.
    pub fn coset(self, shift: Residue) -> Self {
        Self { shift, ..self }
    }

    /// Checks the options and builds the tables, in `O(sqrt(len))` products.
    ///
    /// # Errors
    /// [`BigNotPrime`](Error::BigNotPrime); [`BigUnsupportedLength`](Error::BigUnsupportedLength)
    /// unless the root's order is a power of two that divides `p - 1`;
    /// [`BigFalseRoot`](Error::BigFalseRoot); a length past [`MAX_LEN`](crate::MAX_LEN); or a shift
    /// that is zero or not reduced.
    pub fn build(&self) -> Result<Plan> {
        let Self { ref ring, len, negacyclic, bit_reversed, ref shift, .. } = *self;
        ring.check_field()?;
        ring.slices().check("shift", std::slice::from_ref(shift))?;
        memory::check_len("the transform's length", len as u128)?;
        if ring.is_zero(shift) {
            let reason = "a coset needs a nonzero shift".into();
            return Err(Error::InvalidArgument { name: "shift", reason });
        }
        let (adicity, order) =
            (split_twos(ring.modulus() - 1u8).0, (len as u64) << u8::from(negacyclic));
        if !order.is_power_of_two() || u64::from(order.ilog2()) > adicity {
            let advice = match adicity.checked_sub(negacyclic.into()) {
                Some(most) => format!("the length must be a power of two, up to 2^{most}"),
                None => "it has no negacyclic one at all".into(),
            };
            return Err(Error::BigUnsupportedLength {
                modulus: ring.modulus().clone(),
                len,
                advice,
            });
        }
        let root = self.find_root(order, adicity)?;
        let points = match negacyclic {
            true => [ring.mul(shift, &root), ring.mul(&root, &root)],
            false => [shift.clone(), root.clone()],
        };
        Plan::with(ring, len, bit_reversed, root, points)
    }

    fn find_root(&self, order: u64, adicity: u64) -> Result<Residue> {
        let ring = &self.ring;
        let default = || {
            (order.ilog2().into()..adicity)
                .fold(ring.two_power_root().clone(), |w, _| ring.mul(&w, &w))
        };
        match &self.root {
            Root::Default => Ok(default()),
            Root::Least => {
                let root = default();
                let step = ring.mul(&root, &root);
                let odd_powers = std::iter::successors(Some(root), |w| Some(ring.mul(w, &step)));
                Ok(odd_powers.take((order / 2) as usize).min().unwrap_or_else(|| ring.one()))
            }
            Root::Given(root) => {
                let half_way = if order == 1 { ring.one() } else { ring.neg(&ring.one()) };
                if ring.contains(root) && ring.pow(root, order.div_ceil(2)) == half_way {
                    return Ok(root.clone());
                }
                Err(Error::BigFalseRoot {
                    root: root.into(),
                    order,
                    modulus: ring.modulus().clone(),
                })
            }
        }
    }
}
