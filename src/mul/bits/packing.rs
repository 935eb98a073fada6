//! The way from a ring that is GF(2), with a word for each element, to packed bits.

use polyntt_kernels::{Word, Words, WordsMut};

use super::{Bits, bit_len, trimmed};
use crate::{Result, memory};

/// GF(2), for elements `E` that are the words 0 and 1.
pub struct Packing<E> {
    pub(crate) bits: Bits,
    erase: fn(&[E]) -> Words<'_>,
    erase_mut: fn(&mut [E]) -> WordsMut<'_>,
    zero: E,
}

impl<W: Word> Packing<W> {
    pub(crate) fn new(bits: Bits) -> Self {
        Self { bits, erase: W::erase, erase_mut: W::erase_mut, zero: W::default() }
    }
}

impl<E: Clone> Packing<E> {
    /// A polynomial's words.
    pub(crate) fn pack(&self, a: &[E]) -> Result<Vec<u64>> {
        self.pack_rows(a, a.len()).map(trimmed)
    }

    /// A matrix of so many columns, with whole words for each row.
    pub(crate) fn pack_rows(&self, a: &[E], cols: usize) -> Result<Vec<u64>> {
        let (cols, stride) = (cols.max(1), cols.max(1).div_ceil(64));
        let mut words = memory::filled(0, a.len() / cols * stride)?;
        for (words, row) in words.chunks_exact_mut(stride).zip(a.chunks_exact(cols)) {
            self.bits.kernels.pack(words, (self.erase)(row));
        }
        Ok(words)
    }

    /// Fills `out` with the bits of `words` from `start` on, and then with zeros.
    pub(crate) fn unpack_into(&self, out: &mut [E], words: &[u64], start: usize) {
        self.bits.kernels.unpack((self.erase_mut)(out), words, start);
    }

    /// A polynomial's coefficients.
    pub(crate) fn unpack(&self, words: &[u64]) -> Result<Vec<E>> {
        let mut out = memory::filled(self.zero.clone(), bit_len(words))?;
        self.unpack_into(&mut out, words, 0);
        Ok(out)
    }

    /// See [`Products::window`](crate::mul::products::Products::window).
    pub(crate) fn window(&self, out: &mut [E], a: &[E], b: &[E], start: usize) -> Result<()> {
        let other = if std::ptr::eq(a, b) { None } else { Some(self.pack(b)?) };
        let a = self.pack(a)?;
        let product = self.bits.product(&a, other.as_ref().unwrap_or(&a))?;
        self.unpack_into(out, &product, start);
        Ok(())
    }

    /// See [`Products::matrix_product`](crate::mul::products::Products::matrix_product).
    pub(crate) fn matrix_product(
        &self,
        out: &mut [E],
        a: &[E],
        b: &[E],
        shape @ (_, inner, cols): (usize, usize, usize),
    ) -> Result<()> {
        let (a, b) = (self.pack_rows(a, inner)?, self.pack_rows(b, cols)?);
        let product = self.bits.matrix_product(&a, &b, shape)?;
        for (out, row) in out.chunks_exact_mut(cols).zip(product.chunks_exact(cols.div_ceil(64))) {
            self.unpack_into(out, row, 0);
        }
        Ok(())
    }
}
