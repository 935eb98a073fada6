//! The one product that all others are made of: a window of coefficients of `a b`, on words.

use polyntt_kernels::vectors::Vectors;

use super::karatsuba::{self, Basecase};
use super::method::{Method, Window};
use crate::engine::Transform;
use crate::threads::{Rows, Workers};
use crate::{Result, Word, Zn, memory};

/// The operands that matter to a window, longer first, and where the window starts in their
/// product. `None` if it is all zero.
pub(crate) fn relevant<'a, E>(
    a: &'a [E],
    b: &'a [E],
    start: usize,
    len: usize,
) -> Option<(&'a [E], &'a [E], usize)> {
    if a.is_empty() || b.is_empty() || len == 0 || start > a.len() + b.len() - 2 {
        return None;
    }
    let end = start + len;
    let (a, b) = (&a[..a.len().min(end)], &b[..b.len().min(end)]);
    let (skip_a, skip_b) = (start.saturating_sub(b.len() - 1), start.saturating_sub(a.len() - 1));
    let (a, b, start) = (&a[skip_a..], &b[skip_b..], start - skip_a - skip_b);
    Some(if a.len() >= b.len() { (a, b, start) } else { (b, a, start) })
}

/// Fills `out` with the coefficients of `a b` from degree `start` on, and zeros past its end.
/// The operands are reduced. An error leaves `out` untouched.
pub(crate) fn window<W: Word>(
    ring: &Zn,
    out: &mut [W],
    a: &[W],
    b: &[W],
    start: usize,
) -> Result<()> {
    let mut len = 0;
    if let Some((long, short, start)) = relevant(a, b, start, out.len()) {
        len = out.len().min(long.len() + short.len() - 1 - start);
        let out = &mut out[..len];
        if !super::short::try_window(ring, out, long, short, start) {
            memory::check_len("the product's length", (long.len() + short.len() - 1) as u128)?;
            let window = Window { long: long.len(), short: short.len(), start, end: start + len };
            run(ring, ring.engine().profile.choose(window).1, out, long, short, start)?;
        }
    }
    if len < out.len() {
        out[len..].fill(W::default());
    }
    Ok(())
}

fn run<W: Word>(
    ring: &Zn,
    method: Method,
    out: &mut [W],
    long: &[W],
    short: &[W],
    start: usize,
) -> Result<()> {
    match method {
        Method::Schoolbook => {
            ring.vectors().schoolbook(out, short, long, start);
            Ok(())
        }
        Method::Karatsuba => by_karatsuba(ring, out, long, short, start),
        Method::Whole(transform) => ring.engine().build(transform)?.window(out, long, short, start),
        Method::Wrapped(transform) => wrapped(ring, transform, out, long, short, start),
        Method::Pieces(transform) => pieces(ring, transform, out, long, short, start),
    }
}

struct OnKernels<'a, W> {
    vectors: &'a dyn Vectors<W>,
    karatsuba_len: usize,
}

impl<W> Basecase<W> for OnKernels<'_, W> {
    fn karatsuba_len(&self) -> usize {
        self.karatsuba_len
    }

    fn add(&self, x: &mut [W], y: &[W]) {
        self.vectors.add(x, y);
    }

    fn sub(&self, x: &mut [W], y: &[W]) {
        self.vectors.sub(x, y);
    }

    fn schoolbook(&self, out: &mut [W], long: &[W], short: &[W], start: usize) {
        self.vectors.schoolbook(out, short, long, start);
    }
}

fn by_karatsuba<W: Word>(
    ring: &Zn,
    out: &mut [W],
    long: &[W],
    short: &[W],
    start: usize,
) -> Result<()> {
    let engine = ring.engine();
    let base = OnKernels {
        vectors: ring.vectors(),
        karatsuba_len: engine.profile.schoolbook.karatsuba_len,
    };
    let len = long.len() + short.len() - 1;
    let mut scratch = engine.pool.take::<W>(len + karatsuba::scratch_len(short.len()))?;
    let (full, scratch) = scratch.words().split_at_mut(len);
    karatsuba::product(&base, full, long, short, scratch);
    out.copy_from_slice(&full[start..][..out.len()]);
    Ok(())
}

/// The few coefficients past the cyclic length depend only on the tops of the operands.
fn wrapped<W: Word>(
    ring: &Zn,
    transform: Transform,
    out: &mut [W],
    a: &[W],
    b: &[W],
    start: usize,
) -> Result<()> {
    let (len, mut few, mut scratch) = (transform.len, [W::default(); 8], None);
    let excess = a.len() + b.len() - 1 - len;
    let top = match few.get_mut(..excess) {
        Some(top) => top,
        None => scratch.insert(ring.engine().pool.take::<W>(excess)?).words(),
    };
    window(ring, top, a, b, len)?;
    let (low, high) = out.split_at_mut(out.len().min(len - start));
    ring.engine().build(transform)?.window(low, a, b, start)?;
    let wrapped = top.get(start..).unwrap_or(&[]);
    ring.vectors().sub(low, &wrapped[..wrapped.len().min(low.len())]);
    high.copy_from_slice(&top[..high.len()]);
    Ok(())
}

/// Overlap and save: each piece of the output is the unwrapped part of one cyclic product. Integers
/// must overlap and add instead, because of their carries.
fn pieces<W: Word>(
    ring: &Zn,
    transform: Transform,
    out: &mut [W],
    long: &[W],
    short: &[W],
    start: usize,
) -> Result<()> {
    let (basis, step) = (ring.engine().build(transform)?, transform.len - (short.len() - 1));
    let workers = Workers::for_words(out.len());
    let run = out.len().div_ceil(step).div_ceil(workers.count()) * step;

    let mut scratch =
        ring.engine().pool.take::<u64>((1 + out.len().div_ceil(run)) * basis.image_len())?;
    let (prepared, images) = scratch.words().split_at_mut(basis.image_len());
    basis.forward(prepared, &basis.source(short));

    let runs = (Rows::new(out, run), Rows::new(images, basis.image_len()));
    workers.strips(runs, 1, &|task, (out, image), workers| {
        let basis = basis.with_workers(workers);
        for (i, out) in out.data.chunks_mut(step).enumerate() {
            let first = start + task * run + i * step;
            let from = first.saturating_sub(short.len() - 1);
            let piece = &long[from..long.len().min(first + out.len())];
            basis.times(image.data, &basis.source(piece), prepared);
            basis.emit(W::erase_mut(out), image.data, first - from, false);
        }
    });
    Ok(())
}

impl crate::ntt::Convolve for Zn {
    fn window(&self, out: &mut [u64], a: &[u64], b: &[u64], start: usize) -> Result<()> {
        window(self, out, a, b, start)
    }
}
