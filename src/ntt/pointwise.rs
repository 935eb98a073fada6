//! Products of transformed polynomials: of values, or of blocks modulo `x^k - z`.

use super::Convention;
use polyntt_kernels::vectors::{Multiplication, Operands};

use super::permute::{reverse_rows, transpose};
use super::{Convolve, Plan, geometric};
use crate::ring::vector;
use crate::threads::Workers;
use crate::thresholds::MAX_COLUMN_BLOCK;
use crate::{Result, Word};

impl Plan {
    /// Sets `out` to the transform of the product of the polynomials whose transforms are `a` and
    /// `b`. The product is taken modulo the polynomial that vanishes at the points: `x^len - 1` for
    /// a cyclic plan and `x^len + 1` for a negacyclic one.
    ///
    /// ```
    /// use polyntt::{Zn, ntt::Plan};
    ///
    /// let plan = Plan::builder(&Zn::new(17)?, 2).negacyclic(true).build()?;
    /// let (mut x, mut square) = ([0u32, 1], [0; 2]);
    /// plan.forward(&mut x)?;
    /// plan.product(&mut square, &x, &x)?;
    /// plan.inverse(&mut square)?;
    /// assert_eq!(square, [16, 0]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn product<W: Word>(&self, out: &mut [W], a: &[W], b: &[W]) -> Result<()> {
        self.check_len("out", out.len(), 1)?;
        self.multiply(out, a, b, false)
    }

    /// As [`product`](Self::product), but adds to `sum`.
    pub fn add_product<W: Word>(&self, sum: &mut [W], a: &[W], b: &[W]) -> Result<()> {
        self.check_len("sum", sum.len(), 1)?;
        self.multiply(sum, a, b, true)
    }

    fn multiply<W: Word>(&self, sum: &mut [W], a: &[W], b: &[W], accumulate: bool) -> Result<()> {
        let (ring, vectors, block_len) =
            (self.ring(), self.ring().vectors(), self.0.convention.block_len);
        let check = |sum: &[W]| {
            ring.check("sum", if accumulate { sum } else { &[] })?;
            self.check("a", a, 1)?;
            self.check("b", b, 1)
        };
        if block_len == 1 && accumulate && a.len() == sum.len() && b.len() == sum.len() {
            return if vector::try_add_product(ring, sum, a, b) { Ok(()) } else { check(sum) };
        }
        check(sum)?;
        if block_len == 1 {
            vectors.multiplication(Multiplication::Mul, Operands::apart(sum, a, b));
            return Ok(());
        }
        let mut scratch = self.0.pool.take::<u64>(4 * self.len() + 2 * block_len)?;
        let (result, scratch) = scratch.words::<u64>().split_at_mut(self.len());
        let (left, scratch) = scratch.split_at_mut(self.len());
        let (right, spare) = scratch.split_at_mut(self.len());
        // Short blocks become columns, so that each lane has one; long ones stay as they are.
        let width = if block_len <= MAX_COLUMN_BLOCK { block_len } else { 1 };
        transpose(left, a, width);
        transpose(right, b, width);
        if width > 1 {
            self.multiply_columns(result, left, right)
        } else {
            self.multiply_rows(result, left, right, spare)
        }?;
        let product = &mut bytemuck::cast_slice_mut(spare)[..self.len()];
        transpose(product, result, self.len() / width);
        if accumulate {
            vectors.add(sum, product)
        } else {
            sum.copy_from_slice(product)
        }
        Ok(())
    }

    /// Row `i` of each matrix holds coefficient `i` of every block.
    fn multiply_columns(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let (vectors, points, block_len) =
            (self.ring().vectors(), self.points()?, self.0.convention.block_len);
        let row = |i: usize| i * points.len()..(i + 1) * points.len();
        out.fill(0);
        for (k, out) in out.chunks_exact_mut(points.len()).enumerate() {
            if k + 1 < block_len {
                (k + 1..block_len).for_each(|i| {
                    vectors.add_products(out, &a[row(i)], &b[row(block_len + k - i)]);
                });
                vectors.mul(out, points);
            }
            (0..=k).for_each(|i| _ = vectors.add_products(out, &a[row(i)], &b[row(k - i)]));
        }
        Ok(())
    }

    fn multiply_rows(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        spare: &mut [u64],
    ) -> Result<()> {
        let len = self.0.convention.block_len;
        let whole = &mut spare[..2 * len];
        for (i, (out, &z)) in out.chunks_exact_mut(len).zip(self.points()?).enumerate() {
            self.ring().window(whole, &a[i * len..][..len], &b[i * len..][..len], 0)?;
            out.copy_from_slice(&whole[..len]);
            self.ring().vectors().add_scaled(out, &whole[len..], z);
        }
        Ok(())
    }

    fn points(&self) -> Result<&[u64]> {
        if let Some(points) = self.0.points.get() {
            return Ok(points);
        }
        let Convention { points, first, ratio, bit_reversed, .. } = self.0.convention;
        let mut points = geometric(self.ring().arithmetic(), first, ratio, points)?;
        if bit_reversed {
            reverse_rows(self.ring().platform(), &mut points, 1, Workers::SERIAL);
        }
        Ok(self.0.points.get_or_init(|| points))
    }
}
