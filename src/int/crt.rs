//! Multi-modular reduction and Chinese remaindering along a product tree, in `O(M(n) log k)` for
//! `k` moduli of `n` limbs in all.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use polyntt_kernels::limbs;

use super::natural::{self, Natural, Naturals, compare, from_big, minus, plus, to_big};
use crate::error::check_length;
use crate::{Error, Result, memory};

/// The vector of `item(i)` for `i < len`.
pub(super) fn collect<T>(len: usize, item: impl FnMut(usize) -> Result<T>) -> Result<Vec<T>> {
    memory::try_collect((0..len).map(item))
}

/// The moduli, then the products of neighbours, and so on up to a single product. A node without a
/// neighbour moves up as it is.
#[derive(Clone)]
pub(super) struct ProductTree {
    naturals: Naturals,
    levels: Vec<Vec<Natural>>,
}

impl ProductTree {
    pub fn new<M: Clone + Into<BigUint>>(moduli: &[M]) -> Result<Self> {
        let naturals = Naturals::detect()?;
        let mut levels = vec![collect(moduli.len(), |i| modulus(&moduli[i].clone().into()))?];
        while let Some(level) = levels.last().filter(|level| level.len() != 1) {
            let node = |i: usize| level.get(i).map_or(&[1][..], Vec::as_slice);
            let len = level.len().div_ceil(2).max(1);
            levels.push(collect(len, |i| naturals.mul(node(2 * i), node(2 * i + 1)))?);
        }
        Ok(Self { naturals, levels })
    }

    fn moduli(&self) -> &[Natural] {
        &self.levels[0]
    }

    fn root(&self) -> &Natural {
        &self.levels[self.levels.len() - 1][0]
    }

    /// Takes a value from the root to the leaves. A node gets `f` of its parent's value and its
    /// sibling, reduced modulo itself.
    fn descend(
        &self,
        root: &[u64],
        f: impl Fn(&[u64], &[u64]) -> Result<Natural>,
    ) -> Result<Vec<Natural>> {
        let mut values = vec![self.naturals.div_rem(root, self.root())?.1];
        for level in self.levels.iter().rev().skip(1) {
            values = collect(level.len(), |i| {
                let value = f(&values[i / 2], level.get(i ^ 1).map_or(&[1], Vec::as_slice))?;
                memory::copied(&self.naturals.div_rem(&value, &level[i])?.1)
            })?;
        }
        Ok(values)
    }

    pub fn remainders(&self, x: &[u64]) -> Result<Vec<Natural>> {
        self.descend(x, |value, _| memory::copied(value))
    }

    fn reduce(&self, x: &BigInt) -> Result<Vec<BigUint>> {
        let residues = self.remainders(&self.naturals.residue(x, self.root())?)?;
        collect(residues.len(), |i| to_big(&residues[i]))
    }
}

/// Checks a caller's modulus.
pub(super) fn modulus(m: &BigUint) -> Result<Natural> {
    match u64::try_from(m) {
        Ok(modulus @ ..2) => Err(Error::ModulusTooSmall { modulus }),
        _ => from_big(m),
    }
}

/// A number for a message: in full if it is short, and otherwise by its size.
pub(super) fn describe(x: &BigUint) -> String {
    if x.bits() <= 1024 { x.to_string() } else { format!("<an integer of {} bits>", x.bits()) }
}

impl Naturals {
    /// The residue of `x` in `[0, m)`.
    pub fn residue(self, x: &BigInt, m: &[u64]) -> Result<Natural> {
        let (negative, magnitude) = natural::from_signed(x)?;
        let r = self.div_rem(&magnitude, m)?.1;
        Ok(if negative && !r.is_empty() { minus(memory::copied(m)?, &r) } else { r })
    }
}

/// The least nonnegative residues of `x` modulo each of the moduli, which need not be coprime.
///
/// Costs `O(M(n) log k)` for `k` moduli of `n` limbs in all.
///
/// # Errors
/// A modulus is below 2.
pub fn remainders<M: Clone + Into<BigUint>>(x: &BigInt, moduli: &[M]) -> Result<Vec<BigUint>> {
    ProductTree::new(moduli)?.reduce(x)
}

/// Pairwise coprime moduli, prepared for going from an integer to its residues and back.
///
/// Moduli and residues are unsigned integers of any type. Each operation costs `O(M(n) log k)` for
/// `k` moduli of `n` limbs in all.
///
/// ```
/// use polyntt::int::Crt;
///
/// let crt = Crt::new(&[17u64, 239, 113])?;
/// assert_eq!(crt.chinese_remainder(&[14u64, 28, 22])?, 37312u32.into());
/// assert_eq!(crt.signed_chinese_remainder(&crt.remainders(&(-5).into())?)?, (-5).into());
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct Crt {
    tree: ProductTree,
    modulus: BigUint,
    /// Modulo each modulus, the inverse of the product of the others.
    inverses: Vec<Natural>,
}

impl Crt {
    /// Prepares the moduli. There may be none; their product is then 1.
    ///
    /// # Errors
    /// A modulus is below 2, or [`NotCoprime`](Error::NotCoprime) with two that share a factor.
    pub fn new<M: Clone + Into<BigUint>>(moduli: &[M]) -> Result<Self> {
        let tree = ProductTree::new(moduli)?;
        let naturals = tree.naturals;
        let others = tree.descend(&[1], |value, sibling| naturals.mul(value, sibling))?;
        let inverses = collect(moduli.len(), |i| {
            if others[i].is_empty() {
                return Err(shared_factor(&tree, i)?);
            }
            match naturals.gcd_with_cofactors(&others[i], &tree.moduli()[i])? {
                (g, [_, inverse]) if g == [1] => Ok(inverse),
                _ => Err(shared_factor(&tree, i)?),
            }
        })?;
        Ok(Self { modulus: to_big(tree.root())?, tree, inverses })
    }

    /// The product of the moduli.
    pub fn modulus(&self) -> &BigUint {
        &self.modulus
    }

    /// The least nonnegative residues of `x`.
    ///
    /// # Errors
    /// Only those of [the module](super).
    pub fn remainders(&self, x: &BigInt) -> Result<Vec<BigUint>> {
        self.tree.reduce(x)
    }

    /// The integer in `[0, M)` with these residues, where `M` is the product of the moduli.
    ///
    /// # Errors
    /// There is not one residue for each modulus, or one is not below its modulus.
    pub fn chinese_remainder<R: Clone + Into<BigUint>>(&self, residues: &[R]) -> Result<BigUint> {
        to_big(&self.lift(residues)?)
    }

    /// The integer in `(-M/2, M/2]` with these residues.
    ///
    /// # Errors
    /// As [`chinese_remainder`](Self::chinese_remainder).
    pub fn signed_chinese_remainder<R: Clone + Into<BigUint>>(
        &self,
        residues: &[R],
    ) -> Result<BigInt> {
        let x = self.lift(residues)?;
        let mut rest = memory::copied(self.tree.root())?;
        limbs::sub(&mut rest, &x);
        let negative = compare(&rest, &x).is_lt();
        natural::to_signed(negative, if negative { &rest } else { &x })
    }

    pub(super) fn lift<R: Clone + Into<BigUint>>(&self, residues: &[R]) -> Result<Natural> {
        let (naturals, moduli) = (self.tree.naturals, self.tree.moduli());
        let (len, expected) = (residues.len(), moduli.len());
        check_length("residues", len, expected)?;
        let mut sums = collect(len, |index| {
            let residue = residues[index].clone().into();
            let limbs = from_big(&residue)?;
            if compare(&limbs, &moduli[index]).is_ge() {
                return Err(Error::Unreduced {
                    operand: "residues",
                    index,
                    value: describe(&residue),
                });
            }
            Ok(naturals.div_rem(&naturals.mul(&limbs, &self.inverses[index])?, &moduli[index])?.1)
        })?;
        for level in self.tree.levels.iter().take_while(|level| level.len() > 1) {
            sums = collect(level.len().div_ceil(2), |i| match level.get(2 * i + 1) {
                Some(right) => plus(
                    naturals.mul(&sums[2 * i], right)?,
                    &naturals.mul(&sums[2 * i + 1], &level[2 * i])?,
                ),
                None => memory::copied(&sums[2 * i]),
            })?;
        }
        Ok(naturals.div_rem(sums.first().map_or(&[], Vec::as_slice), self.tree.root())?.1)
    }
}

/// The error for modulus `i`, the first that shares a factor with another.
fn shared_factor(tree: &ProductTree, i: usize) -> Result<Error> {
    let residues = tree.remainders(&tree.moduli()[i])?;
    for (j, residue) in residues.into_iter().enumerate().skip(i + 1) {
        let g = tree.naturals.gcd(residue, memory::copied(&tree.moduli()[j])?)?;
        if g != [1] {
            let what = format!("moduli {i} and {j}");
            return Ok(Error::NotCoprime { what, factor: describe(&to_big(&g)?) });
        }
    }
    unreachable!("a prime that divides a product divides one of its factors")
}

impl fmt::Debug for Crt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Crt");
        fields.field("moduli", &self.inverses.len()).field("bits", &self.modulus.bits()).finish()
    }
}
