//! The plan of a transform modulo a large prime: checks, batches and orders.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use polyntt_kernels::transform::Direction;

use super::four_step::FourStep;
use super::{BigZn, Residue};
use crate::error::check_length;
use crate::memory::{Pool, Scratch};
use crate::ntt::extension::check_target;
use crate::ntt::permute::reverse_rows;
use crate::threads::{Rows, Workers};
use crate::thresholds::big::{LIMB_WORDS, POINTWISE_STRIP};
use crate::{Error, Result};

/// A transform of a power of two of residues modulo one prime, with its tables. Clones are cheap,
/// and threads may share one.
///
/// Data are limbs: [`width`](BigZn::width) for each residue, least significant first. A transform is
/// linear, so residues in Montgomery's form stay in it; only a product needs plain ones. Every
/// method refuses unreduced residues, and a slice of the wrong length.
///
/// Primes of up to 256 bits run on vectors, and wider ones on scalar code. A transform works in
/// place, with `O(sqrt(len))` of scratch for each thread.
#[derive(Clone)]
pub struct Plan(Arc<Shared>);

struct Shared {
    ring: BigZn,
    len: usize,
    bit_reversed: bool,
    root: Residue,
    /// None for one point, where the transform changes nothing.
    algorithm: Option<FourStep>,
    pool: Pool,
}

impl Plan {
    /// For the points `first ratio^j`.
    pub(super) fn with(
        ring: &BigZn,
        len: usize,
        bit_reversed: bool,
        root: Residue,
        [first, ratio]: [Residue; 2],
    ) -> Result<Self> {
        let algorithm = (len > 1).then(|| FourStep::new(ring, len, &first, &ratio)).transpose()?;
        let (ring, pool) = (ring.clone(), Pool::default());
        Ok(Self(Arc::new(Shared { ring, len, bit_reversed, root, algorithm, pool })))
    }

    /// The ring.
    pub fn ring(&self) -> &BigZn {
        &self.0.ring
    }

    /// The number of coefficients.
    #[allow(clippy::len_without_is_empty, reason = "no transform is empty")]
    pub fn len(&self) -> usize {
        self.0.len
    }

    /// The root of unity in use.
    pub fn root(&self) -> &Residue {
        &self.0.root
    }

    /// Replaces coefficients by values, in `O(n log n)`.
    pub fn forward(&self, data: &mut [u64]) -> Result<()> {
        self.transform(Direction::Forward, data, 1)
    }

    /// Replaces values by coefficients. It undoes [`forward`](Self::forward), scaling included.
    pub fn inverse(&self, data: &mut [u64]) -> Result<()> {
        self.transform(Direction::Inverse, data, 1)
    }

    /// Transforms any number of polynomials that stand one after another, in parallel.
    pub fn forward_batch(&self, data: &mut [u64]) -> Result<()> {
        self.transform(Direction::Forward, data, data.len().div_ceil(self.limbs()))
    }

    /// Undoes [`forward_batch`](Self::forward_batch).
    pub fn inverse_batch(&self, data: &mut [u64]) -> Result<()> {
        self.transform(Direction::Inverse, data, data.len().div_ceil(self.limbs()))
    }

    /// Low-degree extension: from a polynomial's `values` under this plan, fills `out` with its
    /// values under `target`, which is at least as long and usually on a coset.
    ///
    /// # Errors
    /// Also if `target` is shorter, or has another modulus.
    pub fn extend(&self, target: &Self, out: &mut [u64], values: &[u64]) -> Result<()> {
        self.extend_columns(target, out, values, 1)
    }

    /// As [`extend`](Self::extend), for each column of row-major matrices of so many `columns`.
    /// More than one take scratch for a column of the result.
    pub fn extend_columns(
        &self,
        target: &Self,
        out: &mut [u64],
        values: &[u64],
        columns: usize,
    ) -> Result<()> {
        if self.ring() != target.ring() {
            return Err(Error::Incompatible { what: "moduli" });
        }
        check_target(target.len(), self.len())?;
        self.check("values", values, columns)?;
        target.check_len("out", out.len(), columns)?;
        let (width, workers) = (self.ring().width(), workers(target.limbs()));
        let mut tiles = [self.tiles(workers)?, target.tiles(workers)?];
        let mut extend = |column: &mut [u64]| {
            let (coefficients, rest) = column.split_at_mut(self.limbs());
            workers.strips(rest, POINTWISE_STRIP, &|_, zeros, _| zeros.fill(0));
            self.run(Direction::Inverse, coefficients, tiles[0].words(), workers);
            target.run(Direction::Forward, column, tiles[1].words(), workers);
        };
        if columns == 1 {
            workers.copy(&mut out[..values.len()], values);
            extend(out);
            return Ok(());
        }
        let mut column = target.0.pool.take::<u64>(target.limbs().min(out.len()))?;
        let column = column.words::<u64>();
        for j in 0..columns {
            let entries = values.chunks_exact(width).skip(j).step_by(columns);
            column.chunks_exact_mut(width).zip(entries).for_each(|(x, y)| x.copy_from_slice(y));
            extend(column);
            let entries = out.chunks_exact_mut(width).skip(j).step_by(columns);
            entries.zip(column.chunks_exact(width)).for_each(|(x, y)| x.copy_from_slice(y));
        }
        Ok(())
    }

    /// Sets `out` to the transform of the product of the polynomials whose transforms are `a` and
    /// `b`, modulo the polynomial that vanishes at the points.
    pub fn product(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        self.check_len("out", out.len(), 1)?;
        self.multiply(out, a, b, false)
    }

    /// As [`product`](Self::product), but adds to `sum`.
    pub fn add_product(&self, sum: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        self.check("sum", sum, 1)?;
        self.multiply(sum, a, b, true)
    }

    fn multiply(&self, out: &mut [u64], a: &[u64], b: &[u64], accumulate: bool) -> Result<()> {
        self.check("a", a, 1)?;
        self.check("b", b, 1)?;
        let (kernel, strip) = (self.ring().kernel(), POINTWISE_STRIP * self.ring().width());
        Workers::for_words(out.len()).strips((out, (a, b)), strip, &|_, (out, (a, b)), _| {
            kernel.multiply(out, a, b, accumulate);
        });
        Ok(())
    }

    /// The limbs in a polynomial.
    fn limbs(&self) -> usize {
        self.len().saturating_mul(self.ring().width())
    }

    fn check_len(&self, operand: &'static str, len: usize, count: usize) -> Result<()> {
        check_length(operand, len, self.limbs().saturating_mul(count))
    }

    /// Refuses all but `count` polynomials' worth of residues. The top limbs nearly always decide,
    /// so this pass costs a hundredth of a transform.
    fn check(&self, operand: &'static str, data: &[u64], count: usize) -> Result<()> {
        self.check_len(operand, data.len(), count)?;
        let (n, first) = (&self.ring().arithmetic().n, AtomicUsize::new(usize::MAX));
        let (width, top) = (n.width(), n.limbs()[n.width() - 1]);
        let is_unreduced = |x: &[u64]| x[width - 1] >= top && !n.exceeds(x);
        Workers::for_words(data.len() / 8).strips(
            data,
            POINTWISE_STRIP * width,
            &|offset, strip, _| {
                if let Some(i) = strip.chunks_exact(width).position(is_unreduced) {
                    first.fetch_min(offset / width + i, Ordering::Relaxed);
                }
            },
        );
        match first.into_inner() {
            usize::MAX => Ok(()),
            index => {
                let value = Residue::from_limbs(&data[index * width..][..width]).to_string();
                Err(Error::Unreduced { operand, index, value })
            }
        }
    }

    fn tiles(&self, workers: Workers) -> Result<Scratch<'_>> {
        self.0
            .pool
            .take::<u64>(workers.count() * self.0.algorithm.as_ref().map_or(0, FourStep::tile_len))
    }

    fn transform(&self, way: Direction, data: &mut [u64], count: usize) -> Result<()> {
        self.check("data", data, count)?;
        let (size, workers) = (self.limbs(), workers(data.len()));
        let mut tiles = self.tiles(workers)?;
        let tiles = tiles.words::<u64>();
        if count < workers.count() || tiles.is_empty() {
            data.chunks_exact_mut(size).for_each(|data| self.run(way, data, tiles, workers));
            return Ok(());
        }
        let tile_len = tiles.len() / workers.count();
        let tasks =
            (Rows::new(data, count.div_ceil(workers.count()) * size), Rows::new(tiles, tile_len));
        workers.strips(tasks, 1, &|_, (run, tile), _| {
            run.data
                .chunks_exact_mut(size)
                .for_each(|data| self.run(way, data, tile.data, Workers::SERIAL));
        });
        Ok(())
    }

    /// Transforms one polynomial of residues.
    fn run(&self, way: Direction, data: &mut [u64], tiles: &mut [u64], workers: Workers) {
        let Some(algorithm) = &self.0.algorithm else { return };
        let reorder = |data: &mut [u64], now: Direction| {
            if way == now && !self.0.bit_reversed {
                reverse_rows(self.ring().platform(), data, self.ring().width(), workers);
            }
        };
        reorder(data, Direction::Inverse);
        algorithm.run(way, data, tiles, workers);
        reorder(data, Direction::Forward);
    }
}

/// The workers for transforms of so many limbs.
fn workers(limbs: usize) -> Workers {
    Workers::for_words(limbs.saturating_mul(LIMB_WORDS))
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Plan");
        fields.field("ring", self.ring()).field("len", &self.len()).field("root", self.root());
        fields.finish_non_exhaustive()
    }
}
