//! The determinant of a small matrix, by Schur complements of blocks of four rows.
//!
//! At this size, elimination spends its time on an inversion for each pivot and a call for each
//! pair of rows. A block is instead inverted by its cofactors, which takes one inversion, and
//! cleared by two matrix products. The last block takes neither.

use std::array::from_fn;

use super::elimination::has_dependent_start;
use crate::linalg::echelon::Echelon;
use crate::mul::products::Products;
use crate::ring::slices::Slices;
use crate::{PolyRing, Result, Ring, memory};

/// The rows of a block.
const BLOCK: usize = 4;

/// The determinant of the `size` by `size` matrix `entries`.
pub(super) fn determinant<R: PolyRing>(
    ring: &R,
    entries: &[R::Elem],
    size: usize,
) -> Result<R::Elem> {
    // A leading identity makes the size a multiple of the block's.
    let mut len = size.max(1).next_multiple_of(BLOCK);
    let (padding, rest) = (len - size, len - BLOCK);
    let mut work = memory::filled(ring.zero(), len * len + 3 * BLOCK * rest)?;
    let (a, scratch) = work.split_at_mut(len * len);
    for (i, row) in a.chunks_exact_mut(len).enumerate() {
        match i.checked_sub(padding) {
            Some(i) => row[padding..].clone_from_slice(&entries[i * size..][..size]),
            None => row[i] = ring.one(),
        }
    }

    let mut product = ring.one();
    loop {
        let block = Cofactors::new(ring, a, len);
        let minor = block.determinant();
        if len == BLOCK {
            return Ok(ring.mul(&product, &minor));
        }
        let Ok(inverse) = ring.inv(&minor) else {
            if has_dependent_start(ring, a, len) {
                return Ok(ring.zero());
            }
            let rest = Echelon::new(ring, &a[..len * len], len, len)?.determinant(ring, len)?;
            return Ok(ring.mul(&product, &rest));
        };
        let mut adjugate = block.adjugate();
        ring.slices().scale(adjugate.as_flattened_mut(), &ring.neg(&inverse));
        condense(ring, &mut a[..len * len], len, adjugate.as_flattened(), scratch)?;
        (product, len) = (ring.mul(&product, &minor), len - BLOCK);
    }
}

/// Given `-1 / P`, overwrites the start of the matrix `[P B; C D]` with `D - C (1 / P) B`.
fn condense<R: PolyRing>(
    ring: &R,
    a: &mut [R::Elem],
    len: usize,
    negated_inverse: &[R::Elem],
    scratch: &mut [R::Elem],
) -> Result<()> {
    let (products, rest) = (ring.products(), len - BLOCK);
    let (b, scratch) = scratch.split_at_mut(BLOCK * rest);
    let (c, scratch) = scratch.split_at_mut(BLOCK * rest);
    let solved = &mut scratch[..BLOCK * rest];
    for i in 0..BLOCK {
        b[i * rest..][..rest].clone_from_slice(&a[i * len + BLOCK..][..rest]);
    }
    for i in 0..rest {
        let (d, row) = a.split_at_mut((BLOCK + i) * len);
        let (left, right) = row[..len].split_at(BLOCK);
        c[i * BLOCK..][..BLOCK].clone_from_slice(left);
        d[i * rest..][..rest].clone_from_slice(right);
    }
    products.matrix_product(solved, negated_inverse, b, (BLOCK, BLOCK, rest))?;
    products.add_matrix_product(&mut a[..rest * rest], [c, solved], (rest, BLOCK, rest))
}

/// The pairs of columns of a block. Pair `k` and pair `5 - k` have no column in common.
const PAIRS: [(usize, usize); 6] = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];

/// For each column, the three others, each with the pair that it leaves.
const EXPANSIONS: [[(usize, usize); 3]; BLOCK] = [
    [(1, 5), (2, 4), (3, 3)],
    [(0, 5), (2, 2), (3, 1)],
    [(0, 4), (1, 2), (3, 0)],
    [(0, 3), (1, 1), (2, 0)],
];

/// The leading block of a matrix, prepared for Laplace's expansion.
struct Cofactors<'a, R: Ring> {
    ring: &'a R,
    rows: [&'a [R::Elem]; BLOCK],
    /// The minors on each of the [`PAIRS`], of the upper two rows and of the lower two.
    minors: [[R::Elem; 6]; 2],
}

impl<'a, R: Ring> Cofactors<'a, R> {
    fn new(ring: &'a R, a: &'a [R::Elem], stride: usize) -> Self {
        let rows = from_fn(|i| &a[i * stride..][..BLOCK]);
        let minors = |x: &[R::Elem], y: &[R::Elem]| {
            PAIRS.map(|(j, k)| ring.sub(&ring.mul(&x[j], &y[k]), &ring.mul(&x[k], &y[j])))
        };
        Self { ring, rows, minors: [minors(rows[0], rows[1]), minors(rows[2], rows[3])] }
    }

    fn determinant(&self) -> R::Elem {
        let (ring, [upper, lower]) = (self.ring, &self.minors);
        PAIRS.iter().enumerate().fold(ring.zero(), |sum, (pair, (j, k))| {
            let term = ring.mul(&upper[pair], &lower[5 - pair]);
            if (j + k) % 2 == 1 { ring.add(&sum, &term) } else { ring.sub(&sum, &term) }
        })
    }

    /// The determinant times the inverse.
    fn adjugate(&self) -> [[R::Elem; BLOCK]; BLOCK] {
        let ring = self.ring;
        // Without row `i`, the expansion runs along the row that was paired with it.
        let cofactor = |i: usize, j: usize| {
            let (row, minors) = (self.rows[i ^ 1], &self.minors[1 - i / 2]);
            let term = |t: usize| {
                let (column, pair) = EXPANSIONS[j][t];
                ring.mul(&row[column], &minors[pair])
            };
            let (outer, middle) = (ring.add(&term(0), &term(2)), term(1));
            if (i + j) % 2 == 1 { ring.sub(&middle, &outer) } else { ring.sub(&outer, &middle) }
        };
        from_fn(|j| from_fn(|i| cofactor(i, j)))
    }
}
