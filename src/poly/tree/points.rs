//! The subproduct tree of points: evaluation and interpolation.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::nodes::Leaves;
use super::root::Root;
use super::{interpolation, leaves};
use crate::error::check_length;
use crate::memory::try_cached;
use crate::mul::products::Products;
use crate::poly::{Poly, cyclic, dense};
use crate::ring::slices::Slices;
use crate::thresholds::poly::TREE_TASKS;
use crate::{PolyRing, Result, Zn, memory};

/// Points, prepared for evaluation and interpolation.
///
/// Building it takes `O(M(n) log n)` and `O(n log n)` words; each later call takes about half as
/// long. Clones share the tree, and threads may share one.
///
/// ```
/// use polyntt::Zn;
/// use polyntt::poly::{Poly, SubproductTree};
///
/// let ring = Zn::new(13)?;
/// let tree = SubproductTree::new(&ring, &[0, 1, 2, 3, 4])?;
/// let a = Poly::new(&ring, [1, 2, 3, 4, 5])?;
/// assert_eq!(tree.evaluate(&a)?, [1, 2, 12, 1, 7]);
/// assert_eq!(tree.interpolate(&[1, 2, 12, 1, 7])?, a);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct SubproductTree<R: PolyRing = Zn> {
    ring: R,
    tree: Arc<Points<R::Elem>>,
}

/// The tree itself, unchecked and without its ring.
#[derive(Debug)]
pub(crate) struct Points<E> {
    points: Vec<E>,
    root: Root<E>,
    /// `1 / P'(points[i])` for the product `P`; made on first use.
    weights: OnceLock<Vec<E>>,
}

fn build<R: PolyRing>(ring: &R, points: &[R::Elem], keep: bool) -> Result<Root<R::Elem>> {
    let leaf = ring.products().thresholds().leaf;
    let offsets =
        memory::collect((0..points.len().div_ceil(leaf) + 1).map(|i| points.len().min(i * leaf)))?;
    let product = |i: usize| {
        let roots = &points[offsets[i]..offsets[i + 1]];
        let mut product = dense::zeros(ring, roots.len() + 1)?;
        leaves::expand(ring, &mut product, roots);
        Ok(product)
    };
    Root::new(ring, &Leaves { offsets: &offsets, product: &product, keep })
}

impl<E: Clone + PartialEq + Send + Sync> Points<E> {
    pub fn new<R: PolyRing<Elem = E>>(ring: &R, points: &[E]) -> Result<Self> {
        Ok(Self {
            points: dense::copied(points)?,
            root: build(ring, points, true)?,
            weights: OnceLock::new(),
        })
    }

    /// See [`Node::discard`](super::nodes::Node::discard).
    pub fn discard(self) {
        self.root.node.discard(cyclic::workers(self.points.len() / 2).finer(TREE_TASKS));
    }

    pub fn points(&self) -> &[E] {
        &self.points
    }

    /// The product of all `x - points[i]`.
    pub fn product(&self) -> &[E] {
        self.root.node.product()
    }

    fn leaf_points<R: PolyRing<Elem = E>>(&self, ring: &R, index: usize, len: usize) -> &[E] {
        &self.points[index * ring.products().thresholds().leaf..][..len]
    }

    /// The values of `a`, of any length.
    pub fn evaluate<R: PolyRing<Elem = E>>(&self, ring: &R, a: &[E]) -> Result<Vec<E>> {
        if self.root.node.is_leaf()
            || a.len().min(self.points.len()) <= ring.products().thresholds().horner / 2
        {
            return horner(ring, a, &self.points);
        }
        self.root.remainders(ring, a, |index, out, remainder| {
            leaves::values(ring, out, remainder, self.leaf_points(ring, index, out.len()))
        })
    }

    /// `1 / P'(points[i])` for the product `P`, or the error for points that are not distinct.
    pub fn weights<R: PolyRing<Elem = E>>(&self, ring: &R) -> Result<&[E]> {
        let make = || {
            let mut weights = self.evaluate(ring, &dense::derivative(ring, self.product())?)?;
            match dense::invert_all(ring, &mut weights) {
                Ok(()) => Ok(weights),
                Err(error) => {
                    Err(interpolation::collision(ring, &self.points, weights.into_iter())
                        .unwrap_or(error))
                }
            }
        };
        try_cached(&self.weights, make).map(Vec::as_slice)
    }

    /// The sum of `weights[i] P / (x - points[i])`, with one coefficient for each point.
    pub fn combine<R: PolyRing<Elem = E>>(&self, ring: &R, mut weights: Vec<E>) -> Result<Vec<E>> {
        let leaf = |index, product: &[E], data: &mut [E]| {
            let points = self.leaf_points(ring, index, data.len());
            leaves::numerator(ring, data, &mut dense::zeros(ring, points.len())?, product, points)
        };
        self.root.node.ascend(ring, &mut weights, &leaf, None).map(|_| weights)
    }

    /// The polynomial with these values, with one coefficient for each point.
    pub fn interpolate<R: PolyRing<Elem = E>>(&self, ring: &R, values: &[E]) -> Result<Vec<E>> {
        let mut weights = dense::copied(self.weights(ring)?)?;
        dense::in_strips(&mut weights, |start, x| {
            ring.slices().mul(x, &values[start..][..x.len()])
        });
        self.combine(ring, weights)
    }
}

fn horner<R: PolyRing>(ring: &R, a: &[R::Elem], points: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let mut values = dense::zeros(ring, points.len())?;
    leaves::values(ring, &mut values, a, points).map(|()| values)
}

/// The values of `a` at `points`, by trees that are no larger than `a` needs.
pub(crate) fn evaluate<R: PolyRing>(
    ring: &R,
    a: &[R::Elem],
    points: &[R::Elem],
) -> Result<Vec<R::Elem>> {
    if a.len().min(points.len()) <= ring.products().thresholds().horner {
        return horner(ring, a, points);
    }
    let mut values = memory::with_capacity(points.len())?;
    for points in points.chunks(a.len().next_power_of_two()) {
        values.append(&mut Points::new(ring, points)?.evaluate(ring, a)?);
    }
    Ok(values)
}

/// The product of all `x - roots[i]`.
pub(crate) fn from_roots<R: PolyRing>(ring: &R, roots: &[R::Elem]) -> Result<Vec<R::Elem>> {
    Ok(build(ring, roots, false)?.node.into_product())
}

#[inline]
pub(in crate::poly) fn check_values<R: PolyRing>(
    ring: &R,
    values: &[R::Elem],
    expected: usize,
) -> Result<()> {
    check_length("values", values.len(), expected)?;
    ring.slices().check("values", values)
}

impl<R: PolyRing> SubproductTree<R> {
    /// The tree of these points. They may repeat, unless it is to interpolate.
    ///
    /// # Errors
    /// A point is no element of the ring.
    pub fn new(ring: &R, points: &[R::Elem]) -> Result<Self> {
        ring.slices().check("points", points)?;
        Ok(Self { ring: ring.clone(), tree: Arc::new(Points::new(ring, points)?) })
    }

    /// The points, in their order.
    pub fn points(&self) -> &[R::Elem] {
        self.tree.points()
    }

    /// The product of all `x - points[i]`.
    pub fn modulus(&self) -> Result<Poly<R>> {
        Ok(Poly::from_reduced(&self.ring, memory::copied(self.tree.product())?))
    }

    /// The values of `a`, of any degree, at the points.
    ///
    /// # Errors
    /// `a` belongs to another ring.
    pub fn evaluate(&self, a: &Poly<R>) -> Result<Vec<R::Elem>>
    where
        R: PartialEq,
    {
        self.tree.evaluate(&self.ring, a.over(&self.ring)?)
    }

    /// The polynomial of least degree with these values at the points.
    ///
    /// # Errors
    /// As [`Poly::interpolate`].
    pub fn interpolate(&self, values: &[R::Elem]) -> Result<Poly<R>> {
        check_values(&self.ring, values, self.points().len())?;
        Ok(Poly::from_reduced(&self.ring, self.tree.interpolate(&self.ring, values)?))
    }
}

impl<R: PolyRing> fmt::Debug for SubproductTree<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SubproductTree").field("points", &self.points()).finish_non_exhaustive()
    }
}

/// Many points, in `O(M(n) log n)`. To use the same ones again, keep a [`SubproductTree`].
impl<R: PolyRing> Poly<R> {
    /// The values at `points`.
    ///
    /// ```
    /// # let poly = |text| polyntt::poly::Poly::parse(&polyntt::Zn::new(7)?, text);
    /// assert_eq!(poly("x^2 + 1")?.evaluate_many(&[0, 1, 2])?, [1, 2, 5]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    ///
    /// # Errors
    /// A point is no element of the ring.
    pub fn evaluate_many(&self, points: &[R::Elem]) -> Result<Vec<R::Elem>> {
        self.ring().slices().check("points", points)?;
        evaluate(self.ring(), self.coefficients(), points)
    }

    /// The polynomial of least degree that has `values[i]` at `points[i]`.
    ///
    /// ```
    /// use polyntt::{Zn, poly::Poly};
    ///
    /// let f = Poly::interpolate(&Zn::new(7)?, &[0, 1, 2], &[1, 2, 5])?;
    /// assert_eq!(f.to_string(), "x^2 + 1");
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`RepeatedPoint`](crate::Error::RepeatedPoint), or the error of
    /// [`Ring::inv`](crate::Ring::inv) for two points whose difference is no unit. The lengths
    /// differ, or an item is no element.
    pub fn interpolate(ring: &R, points: &[R::Elem], values: &[R::Elem]) -> Result<Self> {
        ring.slices().check("points", points)?;
        check_values(ring, values, points.len())?;
        Ok(Self::from_reduced(ring, interpolation::interpolate(ring, points, values)?))
    }

    /// The product of all `x - roots[i]`.
    ///
    /// # Errors
    /// A root is no element of the ring.
    pub fn from_roots(ring: &R, roots: &[R::Elem]) -> Result<Self> {
        ring.slices().check("roots", roots)?;
        Ok(Self::from_reduced(ring, from_roots(ring, roots)?))
    }
}
