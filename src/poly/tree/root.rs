//! A whole tree: its nodes, and the inverse that takes a polynomial to the root's fraction.

use std::sync::OnceLock;

use super::nodes::{Leaves, Node};
use crate::mul::products::Products;
use crate::poly::{dense, division, series};
use crate::{PolyRing, Result};

#[derive(Debug)]
pub(super) struct Root<E> {
    pub node: Node<E>,
    /// The quotient of `x^(2m - 1)` by the product, of degree `m`; made on first use.
    inverse: OnceLock<Vec<E>>,
}

impl<E: Clone + Send + Sync> Root<E> {
    /// Without leaves, the product is 1.
    pub fn new<R: PolyRing<Elem = E>>(ring: &R, leaves: &Leaves<'_, E>) -> Result<Self> {
        let one = |_| Ok(vec![ring.one()]);
        let empty = Leaves { offsets: &[0, 0], product: &one, keep: false };
        let node = Node::new(ring, if leaves.offsets.len() > 1 { leaves } else { &empty })?;
        Ok(Self { node, inverse: OnceLock::new() })
    }

    pub fn degree(&self) -> usize {
        self.node.product().len() - 1
    }

    /// Calls `leaf` with each leaf's index, its share of the result, and `a` modulo its product.
    pub fn remainders<R: PolyRing<Elem = E>>(
        &self,
        ring: &R,
        a: &[E],
        leaf: impl Fn(usize, &mut [E], &[E]) -> Result<()> + Sync,
    ) -> Result<Vec<E>> {
        let (product, degree) = (self.node.product(), self.degree());
        if degree == 0 {
            return Ok(Vec::new());
        }
        let reduced =
            (a.len() > degree).then(|| division::remainder(ring, a, product)).transpose()?;
        let inverse = crate::memory::try_cached(&self.inverse, || {
            dense::reversed(&series::inverse(ring, &dense::reversed(product)?, degree)?)
        })?;
        let mut out = dense::zeros(ring, degree)?;
        ring.products().window(&mut out, reduced.as_deref().unwrap_or(a), inverse, degree - 1)?;
        let finish = |index, product: &[E], fraction: &mut [E]| {
            let len = fraction.len();
            let remainder = ring.products().window_vec(fraction, product, len, len)?;
            leaf(index, fraction, &remainder)
        };
        self.node.descend(ring, &mut out, &finish, None).map(|()| out)
    }
}
