//! Slices and polynomials over GF(2^m), on words or on bytes: the vector schoolbook, Karatsuba's
//! method, and for the longest those of `binary_long`.

use std::cell::RefCell;

use bytemuck::Pod;
use polyntt_kernels::binary::{BLOCK_BYTES, BinaryVectors};

use super::{BinaryField, Gf256, binary_long};
use crate::mul::bits::Packing;
use crate::mul::karatsuba::{self, Basecase};
use crate::mul::products::Products;
use crate::mul::window::relevant;
use crate::ring::FiniteField;
use crate::ring::slices::Slices;
use crate::thresholds::bits::PACKED_SIZE;
use crate::thresholds::field::{
    BYTE_KARATSUBA_LEN, NARROWING_LEN, PARTIAL_SCHOOLBOOK_FACTOR, WORD_KARATSUBA_LEN,
    binary_long_len,
};
use crate::{Backend, Result, Ring, memory};

/// A field of characteristic 2 whose elements are the bits of a word or of a byte.
pub(super) trait Binary: Ring<Elem: Pod + Into<u64>> {
    fn field(&self) -> &BinaryField;
    fn vectors(&self) -> &dyn BinaryVectors<Self::Elem>;
    fn truncate(a: u64) -> Self::Elem;

    fn packing(&self) -> Option<Packing<Self::Elem>> {
        None
    }
}

impl Binary for BinaryField {
    fn field(&self) -> &BinaryField {
        self
    }

    fn vectors(&self) -> &dyn BinaryVectors<u64> {
        self.words()
    }

    fn truncate(a: u64) -> u64 {
        a
    }

    fn packing(&self) -> Option<Packing<u64>> {
        (self.degree() == 1).then(|| Packing::new(*self.bits()))
    }
}

impl Binary for Gf256 {
    fn field(&self) -> &BinaryField {
        &self.0
    }

    fn vectors(&self) -> &dyn BinaryVectors<u8> {
        self.0.bytes().expect("the degree is 8")
    }

    fn truncate(a: u64) -> u8 {
        a as u8
    }
}

pub(super) struct OnKernels<'a, F>(pub &'a F);

impl<F> Clone for OnKernels<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F> Copy for OnKernels<'_, F> {}

impl<F: Binary> Slices<F> for OnKernels<'_, F> {
    fn ring(&self) -> &F {
        self.0
    }

    fn add(&self, x: &mut [F::Elem], y: &[F::Elem]) {
        self.0.vectors().add(x, y);
    }

    fn sub(&self, x: &mut [F::Elem], y: &[F::Elem]) {
        self.0.vectors().add(x, y);
    }

    fn mul(&self, x: &mut [F::Elem], y: &[F::Elem]) {
        self.0.vectors().mul(x, y);
    }

    fn add_scaled(&self, x: &mut [F::Elem], y: &[F::Elem], c: &F::Elem) {
        self.0.vectors().add_scaled(x, y, *c);
    }

    fn neg(&self, _: &mut [F::Elem]) {}

    fn scale(&self, x: &mut [F::Elem], c: &F::Elem) {
        self.0.vectors().scale(x, *c);
    }

    fn dot(&self, x: &[F::Elem], y: &[F::Elem]) -> F::Elem {
        self.0.vectors().dot(x, y)
    }
}

impl<F: Binary> Products<F> for OnKernels<'_, F> {
    fn base(&self) -> &F {
        self.0
    }

    fn window(
        &self,
        out: &mut [F::Elem],
        a: &[F::Elem],
        b: &[F::Elem],
        start: usize,
    ) -> Result<()> {
        let Some((long, short, start)) = relevant(a, b, start, out.len()) else {
            out.fill(self.0.zero());
            return Ok(());
        };
        let field = self.0.field();
        let is_portable = field.backend() == Backend::Scalar;
        if short.len().min(out.len()) >= binary_long_len(field.degree(), is_portable) {
            return binary_long::window(self.0, out, long, short, start);
        }
        match field.bytes() {
            Some(bytes)
                if size_of::<F::Elem>() > 1 && short.len() > NARROWING_LEN && !is_portable =>
            {
                let narrow = |x: &[F::Elem]| memory::collect(x.iter().map(|&x| x.into() as u8));
                let mut product = memory::filled(0, out.len())?;
                window(bytes, &mut product, &narrow(long)?, &narrow(short)?, start)?;
                out.iter_mut().zip(product).for_each(|(out, c)| *out = F::truncate(c.into()));
                Ok(())
            }
            _ => window(self.0.vectors(), out, long, short, start),
        }
    }

    fn packing(&self) -> Option<Packing<F::Elem>> {
        self.0.packing()
    }

    fn matrix_product(
        &self,
        out: &mut [F::Elem],
        a: &[F::Elem],
        b: &[F::Elem],
        (rows, inner, cols): (usize, usize, usize),
    ) -> Result<()> {
        if let (Some(packing), PACKED_SIZE..) = (self.0.packing(), rows.min(inner).min(cols)) {
            return packing.matrix_product(out, a, b, (rows, inner, cols));
        }
        for i in 0..rows {
            self.0.vectors().combine(
                &mut out[i * cols..][..cols],
                &a[i * inner..][..inner],
                b,
                cols,
            );
        }
        Ok(())
    }
}

/// A window of `long short` that starts within it, without transforms.
fn window<W: Pod>(
    vectors: &dyn BinaryVectors<W>,
    out: &mut [W],
    long: &[W],
    short: &[W],
    start: usize,
) -> Result<()> {
    let mut few = [0u64; 3 * BLOCK_BYTES / 8];
    let padded_len = long.len() + 2 * BLOCK_BYTES / size_of::<W>();
    let padded = match bytemuck::cast_slice_mut(&mut few).get_mut(..padded_len) {
        Some(few) => few,
        None => &mut memory::filled(W::zeroed(), padded_len)?[..],
    };
    let base = Schoolbook { vectors, padded: RefCell::new(padded) };
    let len = long.len() + short.len() - 1;
    let factor = if out.len() < len { PARTIAL_SCHOOLBOOK_FACTOR } else { 1 };
    if short.len().min(out.len()) < factor * base.karatsuba_len() {
        base.schoolbook(out, long, short, start);
        return Ok(());
    }
    let mut scratch = memory::filled(W::zeroed(), len + karatsuba::scratch_len(short.len()))?;
    let (full, scratch) = scratch.split_at_mut(len);
    karatsuba::product(&base, full, long, short, scratch);
    let (out, excess) = out.split_at_mut(out.len().min(len - start));
    out.copy_from_slice(&full[start..][..out.len()]);
    excess.fill(W::zeroed());
    Ok(())
}

struct Schoolbook<'a, W> {
    vectors: &'a dyn BinaryVectors<W>,
    /// Room for the longest operand between its two margins, of which the first stays zero.
    padded: RefCell<&'a mut [W]>,
}

impl<W: Pod> Basecase<W> for Schoolbook<'_, W> {
    fn karatsuba_len(&self) -> usize {
        if size_of::<W>() == 1 { BYTE_KARATSUBA_LEN } else { WORD_KARATSUBA_LEN }
    }

    fn add(&self, x: &mut [W], y: &[W]) {
        self.vectors.add(x, y);
    }

    fn sub(&self, x: &mut [W], y: &[W]) {
        self.vectors.add(x, y);
    }

    fn schoolbook(&self, out: &mut [W], long: &[W], short: &[W], start: usize) {
        let margin = BLOCK_BYTES / size_of::<W>();
        let padded = &mut self.padded.borrow_mut()[..long.len() + 2 * margin];
        padded[margin..][..long.len()].copy_from_slice(long);
        padded[margin + long.len()..].fill(W::zeroed());
        self.vectors.schoolbook(out, short, padded, start);
    }
}
