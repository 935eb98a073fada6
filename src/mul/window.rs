//! The one product that all others are made of: a window of coefficients of `a b`, over any ring
//! that has an engine.

use super::bits::Packing;
use super::karatsuba::{self, Basecase};
use super::method::{Method, Window};
use super::sparse;
use crate::engine::{Codec, Engine, Transform};
use crate::threads::{Rows, Workers};
use crate::thresholds::bits::PACKED_PRODUCTS;
use crate::thresholds::poly::SPARSE_LEN;
use crate::{Result, memory};

/// A ring with an engine, for slices of `E`, whose default is zero.
pub(crate) trait OnEngine<E>: Sync {
    type Codec: Codec<E>;

    /// Up to so many terms of one operand are cheaper one by one than a long product.
    const SPARSE_TERMS: usize;

    fn engine(&self) -> &Engine<Self::Codec>;
    fn basecase(&self) -> impl Basecase<E>;
    /// Fills `out` as `Basecase::schoolbook` does, if the product is too short to be priced.
    fn try_short(&self, out: &mut [E], long: &[E], short: &[E], start: usize) -> bool;
    /// The way to packed bits, if the ring is GF(2).
    fn packing(&self) -> Option<Packing<E>> {
        None
    }
    /// `x += c y`, for `x` at least as long.
    fn add_scaled(&self, x: &mut [E], y: &[E], c: &E);
    /// Lends `f` any `len` elements.
    fn with_scratch(&self, len: usize, f: impl FnOnce(&mut [E]) -> Result<()>) -> Result<()>;
}

/// What a slice of coefficients holds.
pub(crate) trait Coefficient: Clone + Default + PartialEq + Send + Sync {}

impl<E: Clone + Default + PartialEq + Send + Sync> Coefficient for E {}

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
pub(crate) fn window<E: Coefficient>(
    ring: &impl OnEngine<E>,
    out: &mut [E],
    a: &[E],
    b: &[E],
    start: usize,
) -> Result<()> {
    let mut len = 0;
    if let Some((long, short, start)) = relevant(a, b, start, out.len()) {
        len = out.len().min(long.len() + short.len() - 1 - start);
        let out = &mut out[..len];
        let may_be_special = short.len() >= SPARSE_LEN || ring.packing().is_some();
        if may_be_special && let Some(outcome) = try_special(ring, out, long, short, start) {
            outcome?;
        } else if !ring.try_short(out, long, short, start) {
            priced(ring, out, long, short, start)?;
        }
    }
    if len < out.len() {
        out[len..].fill(E::default());
    }
    Ok(())
}

/// For bits, and for operands that are mostly zeros.
#[inline(never)]
fn try_special<E: Coefficient>(
    ring: &impl OnEngine<E>,
    out: &mut [E],
    long: &[E],
    short: &[E],
    start: usize,
) -> Option<Result<()>> {
    if let Some(packing) = ring.packing()
        && short.len().min(out.len()).saturating_mul(long.len()) >= PACKED_PRODUCTS
        && short.len() > 2
    {
        return Some(packing.window(out, long, short, start));
    }
    let may_serve =
        short.len() >= SPARSE_LEN && (sparse::may_serve(long) || sparse::may_serve(short));
    may_serve.then(|| sparse::try_window(ring, out, [long, short], start))?
}

/// By the cheapest method. This stands apart so that short products do not set up its frame.
#[inline(never)]
fn priced<E: Coefficient>(
    ring: &impl OnEngine<E>,
    out: &mut [E],
    long: &[E],
    short: &[E],
    start: usize,
) -> Result<()> {
    memory::check_len("the product's length", (long.len() + short.len() - 1) as u128)?;
    let window = Window { long: long.len(), short: short.len(), start, end: start + out.len() };
    match ring.engine().profile.choose(window).1 {
        Method::Schoolbook => {
            ring.basecase().schoolbook(out, long, short, start);
            Ok(())
        }
        Method::Karatsuba => {
            let len = long.len() + short.len() - 1;
            ring.with_scratch(len + karatsuba::scratch_len(short.len()), |scratch| {
                let (full, scratch) = scratch.split_at_mut(len);
                karatsuba::product(&ring.basecase(), full, long, short, scratch);
                out.clone_from_slice(&full[start..][..out.len()]);
                Ok(())
            })
        }
        Method::Whole(transform) => ring.engine().build(transform)?.window(out, long, short, start),
        Method::Wrapped(transform) => wrapped(ring, transform, out, long, short, start),
        Method::Pieces(transform) => pieces(ring.engine(), transform, out, long, short, start),
    }
}

/// The few coefficients past the cyclic length depend only on the tops of the operands.
fn wrapped<E: Coefficient>(
    ring: &impl OnEngine<E>,
    transform: Transform,
    out: &mut [E],
    a: &[E],
    b: &[E],
    start: usize,
) -> Result<()> {
    let len = transform.len;
    ring.with_scratch(a.len() + b.len() - 1 - len, |top| {
        window(ring, top, a, b, len)?;
        let (low, high) = out.split_at_mut(out.len().min(len - start));
        ring.engine().build(transform)?.window(low, a, b, start)?;
        let wrapped = top.get(start..).unwrap_or(&[]);
        ring.basecase().sub(low, &wrapped[..wrapped.len().min(low.len())]);
        high.clone_from_slice(&top[..high.len()]);
        Ok(())
    })
}

/// Overlap and save: each piece of the output is the unwrapped part of one cyclic product. Integers
/// must overlap and add instead, because of their carries.
fn pieces<E: Coefficient>(
    engine: &Engine<impl Codec<E>>,
    transform: Transform,
    out: &mut [E],
    long: &[E],
    short: &[E],
    start: usize,
) -> Result<()> {
    let (basis, step) = (engine.build(transform)?, transform.len - (short.len() - 1));
    let workers = Workers::for_words(out.len().max(basis.staging_len(out.len())));
    let run = out.len().div_ceil(step).div_ceil(workers.count()) * step;

    let (image_len, tasks) = (basis.image_len(), out.len().div_ceil(run));
    let space_len = image_len + basis.staging_len(transform.len);
    let mut scratch = engine.pool.take::<u64>(image_len + tasks * space_len)?;
    let (prepared, spaces) = scratch.words().split_at_mut(image_len);
    basis.forward(prepared, &basis.read(short, spaces));

    let runs = (Rows::new(out, run), Rows::new(spaces, space_len));
    workers.strips(runs, 1, &|task, (out, space), workers| {
        let (basis, (image, staging)) =
            (basis.with_workers(workers), space.data.split_at_mut(image_len));
        for (i, out) in out.data.chunks_mut(step).enumerate() {
            let first = start + task * run + i * step;
            let from = first.saturating_sub(short.len() - 1);
            let piece = &long[from..long.len().min(first + out.len())];
            basis.times(image, &basis.read(piece, staging), prepared);
            basis.write(out, image, first - from, false);
        }
    });
    Ok(())
}
