//! The subproduct tree of arbitrary moduli: remainders and Chinese remaindering.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::nodes::Leaves;
use super::root::Root;
use crate::error::check_length;
use crate::memory::try_cached;
use crate::mul::products::Products;
use crate::poly::polynomial::describe;
use crate::poly::{Poly, dense, division, euclid};
use crate::{Error, PolyRing, Result, Zn, memory};

/// Moduli, prepared for remainders and Chinese remaindering.
///
/// With `n` the sum of their degrees, building it and each call take `O(M(n) log n)`. Clones share
/// the tree, and threads may share one.
///
/// ```
/// use polyntt::Zn;
/// use polyntt::poly::{Poly, RemainderTree};
///
/// let ring = Zn::new(7)?;
/// let moduli = [Poly::new(&ring, [1, 0, 1])?, Poly::new(&ring, [2, 1])?];
/// let tree = RemainderTree::new(&ring, &moduli)?;
/// let a = Poly::new(&ring, [3, 1, 4])?;
/// assert_eq!(tree.chinese_remainder(&tree.remainders(&a)?)?, a);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct RemainderTree<R: PolyRing = Zn> {
    ring: R,
    tree: Arc<Moduli<R::Elem>>,
}

struct Moduli<E> {
    /// Made monic.
    moduli: Vec<Vec<E>>,
    /// The indices of those that are not constant.
    leaves: Vec<usize>,
    root: Root<E>,
    /// For each modulus, the inverse of the product of the others; made on first use.
    inverses: OnceLock<Vec<Vec<E>>>,
}

impl<R: PolyRing + PartialEq> RemainderTree<R> {
    /// The tree of these moduli. They need not be coprime, unless it is to recombine.
    ///
    /// # Errors
    /// A modulus is zero, has a leading coefficient that is no unit, or belongs to another ring.
    pub fn new(ring: &R, moduli: &[Poly<R>]) -> Result<Self> {
        let moduli = memory::try_collect(moduli.iter().map(|m| match m.over(ring)? {
            [] => Err(Error::DivisionByZero),
            m => dense::monic(ring, memory::copied(m)?),
        }))?;
        let (mut leaves, mut offsets) =
            (memory::with_capacity(moduli.len())?, memory::with_capacity(moduli.len() + 1)?);
        offsets.push(0);
        for (i, m) in moduli.iter().enumerate().filter(|(_, m)| m.len() > 1) {
            offsets.push(offsets[leaves.len()] + m.len() - 1);
            leaves.push(i);
        }
        let product = |leaf: usize| memory::copied(&moduli[leaves[leaf]]);
        let root = Root::new(ring, &Leaves { offsets: &offsets, product: &product, keep: true })?;
        let tree = Arc::new(Moduli { moduli, leaves, root, inverses: OnceLock::new() });
        Ok(Self { ring: ring.clone(), tree })
    }

    /// The product of the moduli, made monic.
    pub fn modulus(&self) -> Result<Poly<R>> {
        Ok(Poly::from_reduced(&self.ring, memory::copied(self.tree.root.node.product())?))
    }

    /// The remainders of `a`, of any degree, by each modulus.
    ///
    /// # Errors
    /// `a` belongs to another ring.
    pub fn remainders(&self, a: &Poly<R>) -> Result<Vec<Poly<R>>> {
        memory::collect(self.split(a.over(&self.ring)?)?.into_iter().map(|r| a.with(r)))
    }

    /// The polynomial of least degree that is congruent to `residues[i]` modulo each `moduli[i]`.
    ///
    /// # Errors
    /// [`NotCoprime`](Error::NotCoprime) if two moduli share a factor. There is not one residue for
    /// each modulus, one belongs to another ring, or a zero divisor is met.
    pub fn chinese_remainder(&self, residues: &[Poly<R>]) -> Result<Poly<R>> {
        let (ring, Moduli { moduli, inverses, .. }) = (&self.ring, &*self.tree);
        check_length("residues", residues.len(), moduli.len())?;
        residues.iter().try_for_each(|residue| residue.over(ring).map(|_| ()))?;
        let inverses = try_cached(inverses, || self.inverses())?;
        let sum = self.combine(|i| {
            let product = ring.products().product(residues[i].coefficients(), &inverses[i])?;
            division::remainder(ring, &product, &moduli[i])
        })?;
        Ok(Poly::from_reduced(ring, sum))
    }

    fn split(&self, a: &[R::Elem]) -> Result<Vec<Vec<R::Elem>>> {
        let mut all = &self.tree.root.remainders(&self.ring, a, |_, out, remainder| {
            out.clone_from_slice(remainder);
            Ok(())
        })?[..];
        memory::try_collect(self.tree.moduli.iter().map(|m| {
            let remainder;
            (remainder, all) = all.split_at(m.len() - 1);
            memory::copied(remainder)
        }))
    }

    /// The sum of `numerator(i) P / moduli[i]` for the product `P`.
    fn combine(
        &self,
        numerator: impl Fn(usize) -> Result<Vec<R::Elem>> + Sync,
    ) -> Result<Vec<R::Elem>> {
        let mut sum = dense::zeros(&self.ring, self.tree.root.degree())?;
        let leaf = |index: usize, _: &[R::Elem], data: &mut [R::Elem]| {
            if let Some(&i) = self.tree.leaves.get(index) {
                data.iter_mut().zip(numerator(i)?).for_each(|(slot, c)| *slot = c);
            }
            Ok(())
        };
        self.tree.root.node.ascend(&self.ring, &mut sum, &leaf, None).map(|_| sum)
    }

    /// Modulo each modulus, the sum of all `P / moduli[j]` is the product of the others.
    fn inverses(&self) -> Result<Vec<Vec<R::Elem>>> {
        let (ring, moduli) = (&self.ring, &self.tree.moduli);
        let others = self.split(&self.combine(|_| Ok(vec![ring.one()]))?)?;
        memory::try_collect(others.iter().zip(moduli).enumerate().map(|(i, (others, m))| {
            let [g, _, inverse] = euclid::xgcd(ring, m, others)?;
            if g.len() == 1 {
                return Ok(inverse);
            }
            let what = format!("modulus {i} and the product of the others");
            Err(Error::NotCoprime { what, factor: describe(ring, &g) })
        }))
    }
}

impl<R: PolyRing> fmt::Debug for RemainderTree<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RemainderTree").field("moduli", &self.tree.moduli).finish_non_exhaustive()
    }
}

impl<R: PolyRing + PartialEq> Poly<R> {
    /// The product of any polynomials, in `O(M(n) log k)` for `k` factors of total degree `n`.
    ///
    /// # Errors
    /// A factor belongs to another ring.
    pub fn from_factors(ring: &R, factors: &[Self]) -> Result<Self> {
        let factors = memory::try_collect(factors.iter().map(|factor| factor.over(ring)))?;
        Ok(Self::from_reduced(ring, balanced_product(ring, &factors)?))
    }
}

fn balanced_product<R: PolyRing>(ring: &R, factors: &[&[R::Elem]]) -> Result<Vec<R::Elem>> {
    match factors {
        [] => Ok(vec![ring.one()]),
        [a] => memory::copied(a),
        [a, b] => ring.products().product(a, b),
        _ => {
            let (low, high) = factors.split_at(factors.len() / 2);
            ring.products().product(&balanced_product(ring, low)?, &balanced_product(ring, high)?)
        }
    }
}
