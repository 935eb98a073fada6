//! The dense matrix product: Strassen's recursion above a vector kernel, in `O(n^2.81)`.

pub(super) mod strassen;

use polyntt_kernels::matrix::{Block, BlockMut};

use self::strassen::Strassen;
use crate::ring::slices::Slices;
use crate::thresholds::big::STRASSEN_SIZE;
use crate::thresholds::bits::PACKED_SIZE;
use crate::thresholds::matrix::{
    DOT_COLUMNS, DOT_LEN, GENERIC_STRASSEN_SIZE, packed_shape, strassen_size,
};
use crate::{Result, Ring, Zn, memory};

/// See [`super::products::Products::matrix_product`].
pub(crate) fn generic<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    a: &[R::Elem],
    b: &[R::Elem],
    shape: (usize, usize, usize),
) -> Result<()> {
    let add_product = |mut out: BlockMut<R::Elem>, a: Block<R::Elem>, b: Block<R::Elem>| {
        for i in 0..a.rows() {
            for (k, factor) in a.row(i).iter().enumerate() {
                ring.slices().add_scaled(out.row_mut(i), b.row(k), factor);
            }
        }
        Ok(())
    };
    Strassen::<_, _, 1> { ring, size: GENERIC_STRASSEN_SIZE, add_product }.product(out, a, b, shape)
}

/// As `generic`, for a ring whose dot products cost much less than their products one by one.
pub(crate) fn by_sums<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    a: &[R::Elem],
    b: &[R::Elem],
    shape: (usize, usize, usize),
) -> Result<()> {
    let add_product =
        |out: BlockMut<R::Elem>, a: Block<R::Elem>, b: Block<R::Elem>| add_dots(ring, out, a, b);
    Strassen::<_, _, 1> { ring, size: STRASSEN_SIZE, add_product }.product(out, a, b, shape)
}

/// See [`super::products::Products::matrix_product`].
pub(crate) fn words(
    ring: &Zn,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    shape @ (rows, inner, cols): (usize, usize, usize),
) -> Result<()> {
    if rows.min(inner).min(cols) >= PACKED_SIZE
        && let Some(packing) = super::words::packing(ring)
    {
        return packing.matrix_product(out, a, b, shape);
    }
    out.fill(0);
    add_words(ring, out, [a, b], shape)
}

/// See [`super::products::Products::add_matrix_product`].
pub(crate) fn add_words(
    ring: &Zn,
    out: &mut [u64],
    [a, b]: [&[u64]; 2],
    shape @ (rows, inner, cols): (usize, usize, usize),
) -> Result<()> {
    if cols < DOT_COLUMNS && inner >= DOT_LEN {
        // The lanes run along the rows of `a`.
        let (a, b) = (Block::new(a, rows, inner), Block::new(b, inner, cols));
        return add_dots(ring, BlockMut::new(out, rows, cols), a, b);
    }
    let (kernels, pool) = (ring.kernels(), || &ring.engine().pool);
    let Some(kernel) = kernels.packed.as_deref().filter(|kernel| {
        let (least_rows, least_inner) = packed_shape(kernel.products());
        rows >= least_rows && inner >= least_inner
    }) else {
        let add_product = |out: BlockMut<u64>, a: Block<u64>, b: Block<u64>| {
            kernels.matrices.add_product(out, a, b);
            Ok(())
        };
        return Strassen::<_, _, 1> { ring, size: strassen_size(3), add_product }
            .add_to(out, a, b, shape);
    };
    let add_product = |out: BlockMut<u64>, a: Block<u64>, b: Block<u64>| {
        let mut scratch = pool().take::<u64>(kernel.scratch_len(b.rows(), b.cols()))?;
        kernel.add_to(out, a, b, scratch.words());
        Ok(())
    };
    Strassen::<_, _, 1> { ring, size: strassen_size(kernel.products()), add_product }
        .add_to(out, a, b, shape)
}

/// `out += a b`, by a dot product for each entry.
fn add_dots<R: Ring>(
    ring: &R,
    mut out: BlockMut<R::Elem>,
    a: Block<R::Elem>,
    b: Block<R::Elem>,
) -> Result<()> {
    let mut column = memory::with_capacity(b.rows())?;
    for j in 0..b.cols() {
        column.clear();
        column.extend((0..b.rows()).map(|k| b.row(k)[j].clone()));
        for i in 0..a.rows() {
            let entry = &mut out.row_mut(i)[j];
            *entry = ring.add(entry, &ring.slices().dot(a.row(i), &column));
        }
    }
    Ok(())
}
