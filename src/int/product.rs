//! The integer product.

use polyntt_kernels::limbs;
use polyntt_kernels::transform::Accumulate;

use super::natural::{self, Natural, Naturals, trim, trimmed};
use super::plan::{Method, Plan, Planner};
use super::toom;
use super::transforms::Transforms;
use crate::threads::{Rows, Workers};
use crate::{Result, memory};

impl Naturals {
    pub fn planner(self) -> Planner {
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
        if toom::is_small(long, short) {
            toom::schoolbook(self.limbs, out, long, short);
            return Ok(());
        }
        self.product_by(self.planner().choose(long.len(), short.len()).1, out, long, short)
    }

    pub fn product_by(
        self,
        method: Method,
        out: &mut [u64],
        long: &[u64],
        short: &[u64],
    ) -> Result<()> {
        memory::check_len("the product's length in limbs", out.len() as u128)?;
        match method {
            Method::Toom => {
                let mut scratch = natural::zeros(toom::scratch_len(long.len(), short.len()))?;
                toom::product(self.limbs, out, long, short, &mut scratch);
                Ok(())
            }
            Method::Whole(plan) => {
                let transforms = Transforms::new(self, plan)?;
                let other = (!std::ptr::eq(long, short)).then(|| transforms.digits(short));
                transforms.convolve(transforms.digits(long), other, |residues| {
                    transforms.emit(out, residues);
                    Ok(())
                })
            }
            Method::Pieces(plan, step) => self.pieces(plan, step, out, long, short),
        }
    }

    /// Overlap and add. Each task takes a run of pieces, and the overlaps between runs come last.
    fn pieces(
        self,
        plan: Plan,
        step: usize,
        out: &mut [u64],
        long: &[u64],
        short: &[u64],
    ) -> Result<()> {
        let transforms = Transforms::new(self, plan)?;
        let workers = Workers::for_words(long.len());
        let run = long.len().div_ceil(step).div_ceil(workers.count()) * step;
        let (image_len, overlap_len) = (transforms.image_len(), short.len());
        // Each task has an overlap, a piece's product and an image, which stays aligned.
        let limbs_len = (2 * overlap_len + step).next_multiple_of(8);
        let task_len = limbs_len + image_len;
        let mut scratch = transforms.scratch(image_len + long.len().div_ceil(run) * task_len)?;
        let (prepared, spaces) = scratch.words().split_at_mut(image_len);
        transforms.forward(prepared, short);

        let (body, top) = out.split_at_mut(long.len());
        let runs = (Rows::new((long, body), run), Rows::new(&mut *spaces, task_len));
        workers.strips(runs, 1, &|_, (Rows { data: (long, out), .. }, space), workers| {
            let mut transforms = transforms.clone();
            transforms.workers = workers.limited_to(plan.len);
            let (buffers, image) = space.data.split_at_mut(limbs_len);
            let (overlap, product) = buffers.split_at_mut(overlap_len);
            overlap.fill(0);
            for (piece, out) in long.chunks(step).zip(out.chunks_mut(step)) {
                let product = &mut product[..piece.len() + overlap_len];
                transforms.forward(image, piece);
                transforms.multiply(image, None, prepared, Accumulate::Set);
                transforms.inverse(image);
                transforms.emit(product, image);
                limbs::add(product, overlap);
                out.copy_from_slice(&product[..piece.len()]);
                overlap.copy_from_slice(&product[piece.len()..]);
            }
        });
        top.fill(0);
        for (i, space) in spaces.chunks_exact(task_len).enumerate() {
            limbs::add(&mut out[long.len().min((i + 1) * run)..], &space[..overlap_len]);
        }
        Ok(())
    }
}
