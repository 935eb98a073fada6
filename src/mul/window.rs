//! The one product that all others are made of: a window of coefficients of `a b`, on words.

use bytemuck::{cast_slice, cast_slice_mut};
use polyntt_kernels::transform::Accumulate;
use polyntt_kernels::vectors::Vectors;

use super::basis::Basis;
use super::engine::{Engine, with_basis};
use super::karatsuba::{self, Basecase};
use super::method::{Method, Transform, Window};
use super::tiny;
use crate::threads::{Rows, Workers};
use crate::thresholds::{ALWAYS_SCHOOLBOOK_LEN, UNPLANNED_LEN};
use crate::{Result, Word, Zn, memory};

/// The operands that matter to a window, longer first, and where the window starts in their product.
/// `None` if it is all zero.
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
        if short.len() > ALWAYS_SCHOOLBOOK_LEN && long.len() > UNPLANNED_LEN {
            memory::check_len("the product's length", (long.len() + short.len() - 1) as u128)?;
            let window = Window { long: long.len(), short: short.len(), start, end: start + len };
            run(ring, Engine::of(ring).profile.choose(window), out, long, short, start)?;
        } else if long.len() * short.len() <= tiny::MAX_PRODUCTS {
            tiny::window(ring.arithmetic(), out, long, short, start);
        } else if long.len() <= tiny::max_wide_len(ring.arithmetic())
            && 2 * short.len() > long.len()
            && start == 0
        {
            // Such residues only come in 64-bit words.
            tiny::wide_product(
                ring.arithmetic(),
                cast_slice_mut(out),
                cast_slice(long),
                cast_slice(short),
            );
        } else {
            ring.vectors().schoolbook(out, short, long, start);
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
        Method::Whole(transform) => {
            with_basis!(ring, transform, basis => basis.product(out, long, short, start))
        }
        Method::Wrapped(transform) => wrapped(ring, transform, out, long, short, start),
        Method::Pieces(transform) => {
            with_basis!(ring, transform, basis => pieces(ring, basis, transform.len, out, (long, short), start))
        }
    }
}

struct Kernels<'a, W> {
    vectors: &'a dyn Vectors<W>,
    karatsuba_len: usize,
}

impl<W> Basecase<W> for Kernels<'_, W> {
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
    let engine = Engine::of(ring);
    let base = Kernels { vectors: ring.vectors(), karatsuba_len: engine.profile.karatsuba_len() };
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
        None => scratch.insert(Engine::of(ring).pool.take::<W>(excess)?).words(),
    };
    window(ring, top, a, b, len)?;
    let (low, high) = out.split_at_mut(out.len().min(len - start));
    with_basis!(ring, transform, basis => basis.product(low, a, b, start))?;
    let wrapped = top.get(start..).unwrap_or(&[]);
    ring.vectors().sub(low, &wrapped[..wrapped.len().min(low.len())]);
    high.copy_from_slice(&top[..high.len()]);
    Ok(())
}

/// Overlap and save: each piece of the output is the unwrapped part of one cyclic product.
fn pieces<L: Word, W: Word>(
    ring: &Zn,
    basis: Basis<'_, L>,
    len: usize,
    out: &mut [W],
    (long, short): (&[W], &[W]),
    start: usize,
) -> Result<()> {
    let step = len - (short.len() - 1);
    let workers = Workers::for_words(out.len());
    let steps_per_task = out.len().div_ceil(step).div_ceil(workers.count());
    let tasks = out.len().div_ceil(steps_per_task * step);

    let mut scratch = Engine::of(ring).pool.take::<L>((1 + tasks) * basis.image_len())?;
    let (prepared, images) = scratch.words().split_at_mut(basis.image_len());
    basis.forward(prepared, short)?;
    let prepared = &*prepared;

    let shares = (Rows::new(out, steps_per_task * step), Rows::new(images, basis.image_len()));
    workers.strips(shares, 1, &|task,
                                (Rows { data: out, .. }, Rows { data: image, .. }),
                                workers| {
        let basis = basis.with_workers(workers.limited_to(len));
        for (i, out) in out.chunks_mut(step).enumerate() {
            let first = start + (task * steps_per_task + i) * step;
            let from = first.saturating_sub(short.len() - 1);
            let piece = &long[from..long.len().min(first + out.len())];
            basis
                .forward(image, piece)
                .and_then(|()| basis.multiply(image, None, Some(prepared), Accumulate::Set))
                .and_then(|()| basis.inverse(out, image, first - from, false))
                .expect("only tables can fail, and the first transform built them");
        }
    });
    Ok(())
}

impl crate::ntt::Convolve for Zn {
    fn window(&self, out: &mut [u64], a: &[u64], b: &[u64], start: usize) -> Result<()> {
        window(self, out, a, b, start)
    }
}
