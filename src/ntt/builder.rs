//! The conventions of a transform, and their checks.

use num_integer::gcd;

use super::{Convention, Plan, lengths};
use crate::ring::{FiniteField, factor};
use crate::{Error, Result, Zn, memory};

/// The root of unity of a transform: of order `n`, or `2n` if it is negacyclic, for `n` points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Root {
    /// `g^((p - 1) / order)` for the least primitive root `g`, as in SymPy and Plonky3.
    #[default]
    Default,
    /// The least residue of that order, as in SEAL and HEXL.
    Least,
    /// This one. Its order is verified.
    Given(u64),
}

/// The options of a [`Plan`]. Without any, output `j` is `a(w^j)` for the default root `w`.
///
/// ```
/// use polyntt::{Zn, ntt::{Plan, Root}};
///
/// let ml_kem = Plan::builder(&Zn::new(3329)?, 256)
///     .negacyclic(true)
///     .bit_reversed(true)
///     .block_len(2)
///     .root(Root::Given(17))
///     .build()?;
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    ring: Zn,
    len: usize,
    negacyclic: bool,
    bit_reversed: bool,
    root: Root,
    shift: u64,
    block_len: usize,
}

impl Plan {
    /// The cyclic transform in natural order with the default root.
    ///
    /// # Errors
    /// As [`Builder::build`].
    pub fn new(ring: &Zn, len: usize) -> Result<Self> {
        Self::builder(ring, len).build()
    }

    /// A transform in another convention.
    pub fn builder(ring: &Zn, len: usize) -> Builder {
        Builder::new(ring, len)
    }
}

impl Builder {
    fn new(ring: &Zn, len: usize) -> Self {
        let (ring, root) = (ring.clone(), Root::Default);
        Self { ring, len, negacyclic: false, bit_reversed: false, root, shift: 1, block_len: 1 }
    }

    /// Evaluates at the odd powers `w^(2j + 1)` of a root of order `2n`, so that pointwise products
    /// are products modulo `x^len + 1`.
    pub fn negacyclic(self, negacyclic: bool) -> Self {
        Self { negacyclic, ..self }
    }

    /// Puts point `j` at the position whose bits are those of `j` reversed. This is the faster
    /// order, and needs the number of points to be a power of two. Coefficients are never
    /// reordered.
    pub fn bit_reversed(self, bit_reversed: bool) -> Self {
        Self { bit_reversed, ..self }
    }

    /// Chooses the root of unity.
    pub fn root(self, root: Root) -> Self {
        Self { root, ..self }
    }

    /// Multiplies every point by the nonzero `shift`. For a power of two this costs nothing.
    pub fn coset(self, shift: u64) -> Self {
        Self { shift, ..self }
    }

    /// Makes the transform incomplete: there are only `n = len / block_len` points, and for each
    /// point `z` the output holds the `block_len` coefficients of `a mod (x^block_len - z)`.
    pub fn block_len(self, block_len: usize) -> Self {
        Self { block_len, ..self }
    }

    /// Checks the options and builds the tables, in `O(len)`.
    ///
    /// # Errors
    /// [`NotPrime`](Error::NotPrime); [`UnsupportedLength`](Error::UnsupportedLength), which says
    /// what lengths would work; [`FalseRoot`](Error::FalseRoot); a length past
    /// [`MAX_LEN`](crate::MAX_LEN); or an option that does not fit the length.
    pub fn build(&self) -> Result<Plan> {
        let Self { ref ring, len, negacyclic, bit_reversed, shift, block_len, .. } = *self;
        let invalid = |name, reason| Err(Error::InvalidArgument { name, reason });
        ring.check_field()?;
        ring.check("shift", &[shift])?;
        memory::check_len("the transform's length", len as u128)?;
        if shift == 0 {
            return invalid("shift", "a coset needs a nonzero shift".into());
        }
        if block_len == 0 || !len.is_multiple_of(block_len) {
            return invalid(
                "block length",
                format!("{block_len} does not divide the length {len}"),
            );
        }
        let (p, points) = (ring.arithmetic(), len / block_len);
        let order = (points as u64) << u32::from(negacyclic);
        if order == 0 || !p.max().is_multiple_of(order) {
            return Err(lengths::unsupported(p.get(), len, block_len, negacyclic));
        }
        if bit_reversed && !points.is_power_of_two() {
            return invalid(
                "order",
                format!("bit reversal needs a power of two, not {points} points"),
            );
        }
        let root = self.find_root(order)?;
        let (first, ratio) =
            if negacyclic { (p.mul(shift, root), p.mul(root, root)) } else { (shift, root) };
        Plan::with(ring, Convention { points, block_len, bit_reversed, root, first, ratio })
    }

    fn find_root(&self, order: u64) -> Result<u64> {
        let p = self.ring.arithmetic();
        let default = || self.ring.primitive_root().map(|g| p.pow(g, p.max() / order));
        match self.root {
            Root::Default => default(),
            Root::Least => {
                let (root, mut power, mut least) = (default()?, 1, u64::MAX);
                for k in 1..=order {
                    power = p.mul(power, root);
                    if power < least && gcd(k, order) == 1 {
                        least = power;
                    }
                }
                Ok(least)
            }
            Root::Given(root) => {
                let has_order = root <= p.max()
                    && p.pow(root, order) == 1
                    && factor(order).iter().all(|&(q, _)| p.pow(root, order / q) != 1);
                if has_order {
                    Ok(root)
                } else {
                    Err(Error::FalseRoot { root, order, modulus: p.get() })
                }
            }
        }
    }
}
