//! The integer product.

use polyntt_kernels::StackWords;
use polyntt_kernels::limbs;

use super::natural::{self, Natural, Naturals, trim, trimmed};
use super::plan::{Planner, Strategy};
use super::toom;
use super::transforms::Transforms;
use crate::threads::{Rows, Workers};
use crate::thresholds::int::{STACK_LIMBS, TOOM_PIECE_LIMBS, TRANSFORM_LIMBS};
use crate::{Result, memory};

impl Naturals {
    pub(super) fn planner(self) -> Planner {
        Planner::new(self.platform)
    }

    /// `a b`.
    pub fn mul(self, a: &[u64], b: &[u64]) -> Result<Natural> {
        let (a, b) = (trim(a), trim(b));
        if a.is_empty() || b.is_empty() {
            return Ok(Vec::new());
        }
        let mut out = natural::zeros(a.len() + b.len())?;
        self.product(&mut out, a, b).map(|()| trimmed(out))
    }

    /// `out = a b`, for nonempty operands whose lengths add up to that of `out`. If they are the
    /// same slice, this is a square. An error leaves `out` untouched.
    #[inline]
    pub fn product(self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        if toom::is_small(self.limbs, long, short) && long.len() < 2 * TOOM_PIECE_LIMBS {
            toom::schoolbook(self.limbs, out, long, short);
            return Ok(());
        }
        self.large_product(out, long, short)
    }

    fn large_product(self, out: &mut [u64], long: &[u64], short: &[u64]) -> Result<()> {
        let planned_area = toom::limits(self.limbs).planned_area;
        // The planner computes in floating point. The C interface relies on short products
        // not reaching it.
        if long.len() < 2 * TOOM_PIECE_LIMBS
            && (short.len() < TRANSFORM_LIMBS || long.len() * short.len() < planned_area)
        {
            return self.toom_product(out, long, short);
        }
        memory::check_len("the product's length in limbs", out.len() as u128)?;
        self.product_by(self.planner().choose(long.len(), short.len()).1, out, long, short)
    }

    fn toom_product(self, out: &mut [u64], long: &[u64], short: &[u64]) -> Result<()> {
        let len = toom::scratch_len(self.limbs, long.len(), short.len());
        let mut run = |scratch: &mut [u64]| toom::product(self.limbs, out, long, short, scratch);
        if len <= STACK_LIMBS {
            run(StackWords::<STACK_LIMBS>::default().zeros(len));
        } else {
            run(&mut natural::zeros(len)?);
        }
        Ok(())
    }

    pub(super) fn product_by(
        self,
        method: Strategy,
        out: &mut [u64],
        long: &[u64],
        short: &[u64],
    ) -> Result<()> {
        match method {
            Strategy::Toom if long.len() < 2 * TOOM_PIECE_LIMBS.max(short.len()) => {
                self.toom_product(out, long, short)?;
            }
            Strategy::Toom => {
                let step = TOOM_PIECE_LIMBS.next_multiple_of(short.len());
                let scratch = toom::scratch_len(self.limbs, step, short.len());
                let pieces = Pieces::new(long, short, step, scratch);
                pieces.run(out, &mut natural::zeros(pieces.space())?, |out, piece, scratch, _| {
                    toom::product(self.limbs, out, piece, short, scratch);
                });
            }
            Strategy::Whole(layout) => {
                let transforms = Transforms::new(self, layout)?;
                let other = (!std::ptr::eq(long, short)).then(|| transforms.digits(short));
                transforms.emit(out, transforms.product(transforms.digits(long), other)?.words());
            }
            Strategy::Pieces(layout, step) => {
                let transforms = Transforms::new(self, layout)?;
                let pieces = Pieces::new(long, short, step, transforms.basis().image_len());
                let mut scratch =
                    transforms.scratch(transforms.basis().image_len() + pieces.space())?;
                let (prepared, space) =
                    scratch.words().split_at_mut(transforms.basis().image_len());
                transforms.forward(prepared, short);
                pieces.run(out, space, |out, piece, image, workers| {
                    let transforms = transforms.with_workers(workers);
                    transforms.basis().times(image, &transforms.digits(piece), prepared);
                    transforms.emit(out, image);
                });
            }
        }
        Ok(())
    }
}

/// Overlap and add. Each task takes a run of pieces, and the overlaps between runs come last.
struct Pieces<'a> {
    long: &'a [u64],
    /// The limbs in a piece, in a run, and in the short operand.
    step: usize,
    run: usize,
    overlap: usize,
    /// A task's words: for an overlap and a piece's product, and then its aligned scratch.
    buffers: usize,
    scratch: usize,
    workers: Workers,
}

impl<'a> Pieces<'a> {
    fn new(long: &'a [u64], short: &[u64], step: usize, scratch: usize) -> Self {
        // A row of the schoolbook is far less work than a transform.
        let workers = Workers::for_words(long.len() / 16 * short.len().min(16));
        let run = long.len().div_ceil(step).div_ceil(workers.count()) * step;
        let buffers = (2 * short.len() + step).next_multiple_of(8);
        Self { long, step, run, overlap: short.len(), buffers, scratch, workers }
    }

    /// The words that all the tasks need.
    fn space(&self) -> usize {
        self.long.len().div_ceil(self.run) * (self.buffers + self.scratch)
    }

    /// Fills `out`, given `multiply(product, piece, scratch, workers)`.
    fn run(
        &self,
        out: &mut [u64],
        space: &mut [u64],
        multiply: impl Fn(&mut [u64], &[u64], &mut [u64], Workers) + Sync,
    ) {
        let (len, task_len) = (self.long.len(), self.buffers + self.scratch);
        let (body, top) = out.split_at_mut(len);
        let runs = (Rows::new((self.long, body), self.run), Rows::new(&mut *space, task_len));
        self.workers.strips(runs, 1, &|_, (Rows { data: (long, out), .. }, space), workers| {
            let (buffers, scratch) = space.data.split_at_mut(self.buffers);
            let (overlap, product) = buffers.split_at_mut(self.overlap);
            overlap.fill(0);
            for (piece, out) in long.chunks(self.step).zip(out.chunks_mut(self.step)) {
                let product = &mut product[..piece.len() + self.overlap];
                multiply(product, piece, scratch, workers);
                limbs::add(product, overlap);
                out.copy_from_slice(&product[..piece.len()]);
                overlap.copy_from_slice(&product[piece.len()..]);
            }
        });
        top.fill(0);
        for (i, space) in space.chunks_exact(task_len).enumerate() {
            limbs::add(&mut out[len.min((i + 1) * self.run)..], &space[..self.overlap]);
        }
    }
}
