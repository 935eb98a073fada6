//! The passes over slices, for any way to multiply.

use bytemuck::{Pod, Zeroable};

use super::{BLOCK_BYTES, BinaryVectors};
use crate::lanes::Cpu;

/// A field's arithmetic on vectors. Every method is `#[inline(always)]`.
pub(super) trait Arithmetic: Send + Sync {
    type Cpu: Cpu;
    type Word: Pod + std::ops::BitXor<Output = Self::Word>;
    /// `LANES` elements.
    type V: Pod;
    /// An element, prepared as a multiplier.
    type Factor: Copy;
    /// An unreduced sum of products; all zero bits stand for 0.
    type Sum: Copy + Zeroable;

    const LANES: usize = size_of::<Self::V>() / size_of::<Self::Word>();

    fn cpu(&self) -> Self::Cpu;
    fn product(&self, a: Self::Word, b: Self::Word) -> Self::Word;
    fn add(&self, x: Self::V, y: Self::V) -> Self::V;
    fn factor(&self, c: Self::Word) -> Self::Factor;
    /// `sum + c x`.
    fn scale_add(&self, c: Self::Factor, x: Self::V, sum: Self::Sum) -> Self::Sum;
    /// `sum + x y`, lane by lane.
    fn mul_add(&self, x: Self::V, y: Self::V, sum: Self::Sum) -> Self::Sum;
    fn finish(&self, sum: Self::Sum) -> Self::V;
}

/// The first words of `src`, and zeros for those that it lacks.
#[inline(always)]
pub(super) fn load<V: Pod, W: Pod>(src: &[W]) -> V {
    #[cold]
    fn partial<V: Pod>(src: &[u8]) -> V {
        let mut lanes = V::zeroed();
        bytemuck::bytes_of_mut(&mut lanes)[..src.len()].copy_from_slice(src);
        lanes
    }
    let src: &[u8] = bytemuck::cast_slice(src);
    match src.get(..size_of::<V>()) {
        Some(whole) => bytemuck::pod_read_unaligned(whole),
        None => partial(src),
    }
}

/// Writes as many lanes as `dst` has room for.
#[inline(always)]
pub(super) fn store<V: Pod, W: Pod>(lanes: V, dst: &mut [W]) {
    let dst: &mut [u8] = bytemuck::cast_slice_mut(dst);
    match dst.get_mut(..size_of::<V>()) {
        Some(whole) => whole.copy_from_slice(bytemuck::bytes_of(&lanes)),
        None => dst.copy_from_slice(&bytemuck::bytes_of(&{ lanes })[..dst.len()]),
    }
}

/// `x[i] = f(x[i], y[i])` over the length of `y`, or `f(x[i], x[i])` without it.
#[inline(always)]
fn update<A: Arithmetic>(x: &mut [A::Word], y: Option<&[A::Word]>, f: impl Fn(A::V, A::V) -> A::V) {
    let len = y.map_or(x.len(), <[_]>::len);
    let x = &mut x[..len];
    // The last vector may overlap the one before, so it is read first and written last.
    let last = len.saturating_sub(A::LANES);
    let tail = f(load(&x[last..]), load(&y.unwrap_or(x)[last..]));
    let body = x[..len.saturating_sub(1)].chunks_exact_mut(A::LANES);
    if let Some(y) = y {
        for (x, y) in body.zip(y.chunks_exact(A::LANES)) {
            store(f(load(x), load(y)), x);
        }
    } else {
        for x in body {
            store(f(load(x), load(x)), x);
        }
    }
    store(tail, &mut x[last..]);
}

/// `sums += weight row`.
#[inline(always)]
fn add_row<A: Arithmetic>(field: &A, sums: &mut [A::Sum], weight: A::Word, row: &[A::Word]) {
    let weight = field.factor(weight);
    for (j, sum) in sums.iter_mut().enumerate() {
        *sum = field.scale_add(weight, load(&row[j * A::LANES..]), *sum);
    }
}

/// Fills `out`, of up to `N` vectors, with the weighted sum of the rows that start at `at`,
/// `at + stride` and so on.
#[inline(always)]
fn block<A: Arithmetic, const N: usize>(
    field: &A,
    out: &mut [A::Word],
    weights: &[A::Word],
    rows: &[A::Word],
    (mut at, stride): (usize, isize),
) {
    let mut sums = [A::Sum::zeroed(); N];
    let mut pending = weights;
    // Whole rows have a loop of their own, free of calls, so that the sums stay in registers.
    while let [weight, rest @ ..] = pending
        && let Some(row) = rows.get(at..).and_then(|row| row.get(..N * A::LANES))
    {
        add_row(field, &mut sums, *weight, row);
        (pending, at) = (rest, at.wrapping_add_signed(stride));
    }
    for &weight in pending {
        add_row(field, &mut sums, weight, &rows[at..]);
        at = at.wrapping_add_signed(stride);
    }
    for (j, sum) in sums.into_iter().enumerate() {
        store(field.finish(sum), &mut out[j * A::LANES..]);
    }
}

/// [`block`] for one or two vectors.
#[inline(always)]
fn weighted_sum<A: Arithmetic>(
    field: &A,
    out: &mut [A::Word],
    weights: &[A::Word],
    rows: &[A::Word],
    walk: (usize, isize),
) {
    const { assert!(2 * size_of::<A::V>() <= BLOCK_BYTES) };
    if out.len() > A::LANES {
        block::<A, 2>(field, out, weights, rows, walk);
    } else {
        block::<A, 1>(field, out, weights, rows, walk);
    }
}

/// The passes of `A`, compiled for its CPU.
pub(super) struct Compiled<A>(pub A);

impl<W: Pod + std::ops::BitXor<Output = W>, A: Arithmetic<Word = W>> BinaryVectors<W>
    for Compiled<A>
{
    fn product(&self, a: W, b: W) -> W {
        vectorized!(self.0.cpu(), self.0.product(a, b))
    }

    fn add(&self, x: &mut [W], y: &[W]) {
        let field = &self.0;
        vectorized!(
            field.cpu(),
            update::<A>(
                x,
                Some(y),
                #[inline(always)]
                |x, y| field.add(x, y),
            )
        );
    }

    fn mul(&self, x: &mut [W], y: &[W]) {
        let field = &self.0;
        vectorized!(
            field.cpu(),
            update::<A>(
                x,
                Some(y),
                #[inline(always)]
                |x, y| field.finish(field.mul_add(x, y, Zeroable::zeroed())),
            )
        );
    }

    fn scale(&self, x: &mut [W], c: W) {
        let field = &self.0;
        vectorized!(field.cpu(), {
            let c = field.factor(c);
            update::<A>(
                x,
                None,
                #[inline(always)]
                |x, _| field.finish(field.scale_add(c, x, Zeroable::zeroed())),
            );
        });
    }

    fn add_scaled(&self, x: &mut [W], y: &[W], c: W) {
        let field = &self.0;
        vectorized!(field.cpu(), {
            let c = field.factor(c);
            update::<A>(
                x,
                Some(y),
                #[inline(always)]
                |x, y| field.add(x, field.finish(field.scale_add(c, y, Zeroable::zeroed()))),
            );
        });
    }

    fn dot(&self, x: &[W], y: &[W]) -> W {
        let field = &self.0;
        vectorized!(field.cpu(), {
            // The zeros that fill up the shorter slice's last vector cancel the other's excess.
            let mut sum = A::Sum::zeroed();
            for (x, y) in x.chunks(A::LANES).zip(y.chunks(A::LANES)) {
                sum = field.mul_add(load(x), load(y), sum);
            }
            let lanes = [field.finish(sum)];
            bytemuck::cast_slice(&lanes).iter().fold(W::zeroed(), |total, &lane: &W| total ^ lane)
        })
    }

    fn combine(&self, out: &mut [W], weights: &[W], rows: &[W], stride: usize) {
        vectorized!(self.0.cpu(), {
            for (j, out) in out.chunks_mut(2 * A::LANES).enumerate() {
                weighted_sum(&self.0, out, weights, rows, (j * 2 * A::LANES, stride as isize));
            }
        });
    }

    fn schoolbook(&self, out: &mut [W], a: &[W], padded: &[W], start: usize) {
        let margin = BLOCK_BYTES / size_of::<W>();
        let len = padded.len() - 2 * margin;
        vectorized!(self.0.cpu(), {
            for (j, out) in out.chunks_mut(2 * A::LANES).enumerate() {
                let degree = start + j * 2 * A::LANES;
                let end = a.len().min(degree + out.len());
                let first = (degree + 1).saturating_sub(len).min(end);
                weighted_sum(&self.0, out, &a[first..end], padded, (margin + degree - first, -1));
            }
        });
    }
}
