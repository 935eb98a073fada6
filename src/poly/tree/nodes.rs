//! The tree of products of monic polynomials, and the sweeps down and up it.
//!
//! Going down, a node with product `P` of degree `m` holds not `a mod P` but its *fraction*: the
//! first `m` coefficients of `(a mod P) / P` as a series in `1/x`, lowest degree first. A child's
//! fraction is a middle product of that with its sibling. Each node keeps its children's
//! transforms, which serve the product, the way down and the way up alike.

use polyntt_kernels::transform::Accumulate;

use crate::mul::products::{Products, Shape, Spectrum};
use crate::poly::cyclic::{self, Cyclic, Shared};
use crate::poly::dense;
use crate::ring::slices::Slices;
use crate::threads::Workers;
use crate::thresholds::poly::{SHORT_FACTOR, TREE_TASKS};
use crate::{PolyRing, Result};

#[derive(Debug)]
pub(super) struct Node<E> {
    /// Emptied where the parent holds its transform, unless this is a leaf.
    product: Vec<E>,
    degree: usize,
    /// The index of the first leaf below.
    first: usize,
    branch: Option<Box<Branch<E>>>,
}

#[derive(Debug)]
struct Branch<E> {
    children: [Node<E>; 2],
    images: [Shared<E>; 2],
}

/// The workers of a subtree; `None` at the root.
type Share = Option<Workers>;

/// Runs two independent steps of a node of this degree, such as its children.
fn fork<A: Send, B: Send>(
    share: Share,
    degree: usize,
    left: impl FnOnce(Share) -> Result<A> + Send,
    right: impl FnOnce(Share) -> Result<B> + Send,
) -> Result<(A, B)> {
    let workers = share.unwrap_or_else(|| cyclic::workers(degree / 2).finer(TREE_TASKS));
    let (a, b) = workers.join(|workers| left(Some(workers)), |workers| right(Some(workers)));
    Ok((a?, b?))
}

/// The transform of a node's result, if it comes for free and a parent is there to use it.
fn retained<R: PolyRing>(
    ring: &R,
    sum: &Spectrum<R::Elem>,
    share: Share,
) -> Result<Shared<R::Elem>> {
    if share.is_some() { ring.products().retain(sum) } else { Ok(None) }
}

/// The terms allow for the two products on the way up.
fn shape(degree: usize) -> Shape {
    Shape::cyclic(degree.next_power_of_two(), degree + 2)
}

/// How to make the leaves.
pub(super) struct Leaves<'a, E> {
    /// Leaf `i` has degree `offsets[i + 1] - offsets[i]`, which is positive. There is at least one.
    pub offsets: &'a [usize],
    pub product: &'a (dyn Fn(usize) -> Result<Vec<E>> + Sync),
    /// Whether to keep more than the root.
    pub keep: bool,
}

impl<E: Clone + Send + Sync> Node<E> {
    pub fn new<R: PolyRing<Elem = E>>(ring: &R, leaves: &Leaves<'_, E>) -> Result<Self> {
        Ok(Self::build(ring, leaves, 0, leaves.offsets.len() - 1, None)?.0)
    }

    /// The node over the leaves `first..end`, and its product's transform if that came for free.
    fn build<R: PolyRing<Elem = E>>(
        ring: &R,
        leaves: &Leaves<'_, E>,
        first: usize,
        end: usize,
        share: Share,
    ) -> Result<(Self, Shared<E>)> {
        let (offsets, products) = (&leaves.offsets[first..=end], ring.products());
        let degree = offsets[end - first] - offsets[0];
        if end - first == 1 {
            return Ok((
                Self { product: (leaves.product)(first)?, degree, first, branch: None },
                None,
            ));
        }
        // The left child's degree is as near to a power of two as the leaves allow.
        let shape = shape(degree);
        let fitting = offsets.partition_point(|offset| offset - offsets[0] <= shape.len / 2) - 1;
        let middle = first + fitting.max(1);
        let ((left, left_half), (right, right_half)) = fork(
            share,
            degree,
            |share| Self::build(ring, leaves, first, middle, share),
            |share| Self::build(ring, leaves, middle, end, share),
        )?;
        let cyclic =
            Cyclic::with_shape(ring, shape).only_if(left.degree.min(right.degree) > SHORT_FACTOR);
        let both = |share| {
            let first = |_| cyclic.doubled(&left_half, &left.product);
            fork(share, degree, first, |_| cyclic.doubled(&right_half, &right.product))
        };
        let (images, mut product) = fork(share, degree, both, |_| dense::zeros(ring, degree + 1))?;
        let (images, mut children, mut half) = (<[_; 2]>::from(images), [left, right], None);
        if let [Some(a), Some(b)] = &images {
            let mut sum = products.spectrum(shape)?;
            products.multiply(&mut sum, a, b, Accumulate::Set)?;
            half = retained(ring, &sum, share)?;
            products.inverse(&mut product[..degree], &mut sum, 0)?;
            product[degree] = ring.one();
            if degree == shape.len {
                product[0] = ring.sub(&product[0], &ring.one());
            }
            children
                .iter_mut()
                .filter(|child| child.branch.is_some())
                .for_each(|child| child.product = Vec::new());
        } else {
            products.window(&mut product, &children[0].product, &children[1].product, 0)?;
        }
        let branch = leaves.keep.then(|| Box::new(Branch { children, images }));
        Ok((Self { product, degree, first, branch }, half))
    }

    /// The product of all the leaves. Only for the root.
    pub fn product(&self) -> &[E] {
        &self.product
    }

    pub fn into_product(self) -> Vec<E> {
        self.product
    }

    /// Drops the tree on several threads: one alone takes a fortieth of the time of an
    /// interpolation.
    pub fn discard(self, workers: Workers) {
        if let Some(branch) = self.branch.filter(|_| workers.count() > 1) {
            let [left, right] = branch.children;
            workers.join(|workers| left.discard(workers), |workers| right.discard(workers));
        }
    }

    pub fn is_leaf(&self) -> bool {
        self.branch.is_none()
    }

    /// Replaces this node's `fraction` by those of the leaves, side by side, and calls `leaf` with
    /// each one's index, product and fraction.
    pub fn descend<R: PolyRing<Elem = E>>(
        &self,
        ring: &R,
        fraction: &mut [E],
        leaf: &(impl Fn(usize, &[E], &mut [E]) -> Result<()> + Sync),
        share: Share,
    ) -> Result<()> {
        let Some(branch) = &self.branch else { return leaf(self.first, &self.product, fraction) };
        let Branch { children: [left, right], images } = &**branch;
        let mut cyclic = Cyclic::with_shape(ring, shape(self.degree)).only_if(images[0].is_some());
        let image = cyclic.image(fraction)?;
        let whole = if image.is_some() { Vec::new() } else { crate::memory::copied(fraction)? };
        let (low, high) = fraction.split_at_mut(left.degree);
        cyclic.shared_window(low, (&right.product, &images[1]), (&whole, &image), right.degree)?;
        cyclic.shared_window(high, (&left.product, &images[0]), (&whole, &image), left.degree)?;
        drop((cyclic, image, whole));
        let (first, second) = (
            |share| left.descend(ring, low, leaf, share),
            |share| right.descend(ring, high, leaf, share),
        );
        fork(share, self.degree, first, second).map(|_| ())
    }

    /// Calls `leaf` with each leaf's index, product `P` and share of `data`, to leave a numerator
    /// over `P` there. Then replaces `data` by the numerator of the sum of these fractions.
    pub fn ascend<R: PolyRing<Elem = E>>(
        &self,
        ring: &R,
        data: &mut [E],
        leaf: &(impl Fn(usize, &[E], &mut [E]) -> Result<()> + Sync),
        share: Share,
    ) -> Result<Shared<E>> {
        let Some(branch) = &self.branch else {
            return leaf(self.first, &self.product, data).map(|()| None);
        };
        let (Branch { children: [left, right], images }, products) = (&**branch, ring.products());
        let (low, high) = data.split_at_mut(left.degree);
        let halves = fork(
            share,
            self.degree,
            |share| left.ascend(ring, low, leaf, share),
            |share| right.ascend(ring, high, leaf, share),
        )?;
        let cyclic = Cyclic::with_shape(ring, shape(self.degree)).only_if(images[0].is_some());
        let first = |_| cyclic.doubled(&halves.0, low);
        let numerators = fork(share, self.degree, first, |_| cyclic.doubled(&halves.1, high))?;
        if let ((Some(a), Some(b)), [Some(p), Some(q)]) = (&numerators, images) {
            let mut sum = products.spectrum(shape(self.degree))?;
            products.multiply_pairs(&mut sum, [a, b], [q, p])?;
            let half = retained(ring, &sum, share)?;
            return products.inverse(data, &mut sum, 0).map(|()| half);
        }
        let (first, second) =
            (products.product(low, &right.product)?, products.product(high, &left.product)?);
        data.clone_from_slice(&first);
        ring.slices().add(data, &second);
        Ok(None)
    }
}
