//! The linear passes around a transform: from integers, between residues, and back to integers.

use std::convert::identity;

use super::{Accumulate, MAX_PRIMES};
use crate::arithmetic::{ArrayOf, Butterflies, WordOf};
use crate::lanes::{Factor, Vector, arrays, arrays_mut, side_by_side};
use crate::{Modulus, Word};

/// See [`super::Kernel::load`]. All bits clear is zero in every arithmetic.
#[inline(always)]
pub(super) fn load<F: Butterflies, W: Word, const UNREDUCED: bool>(
    f: F,
    dst: &mut [WordOf<F>],
    src: &[W],
    mode: Accumulate,
) {
    let (dst, rest) = dst.split_at_mut(src.len().next_multiple_of(F::V::LANES));
    // Puts `$combined` into `dst`, from the old vector and the new one, which is tight.
    macro_rules! absorb {
        (|$old:pat_param, $new:ident| $combined:expr) => {
            absorb::<F, W, UNREDUCED>(
                f,
                dst,
                src,
                #[inline(always)]
                |$old, $new| $combined,
            )
        };
    }
    match mode {
        Accumulate::Set => absorb!(|_, x| x),
        Accumulate::Add => absorb!(|old, x| f.add(old, x)),
        Accumulate::Sub => absorb!(|old, x| f.sub(old, x)),
    }
    if mode == Accumulate::Set && !rest.is_empty() {
        rest.fill(Default::default());
    }
}

#[inline(always)]
fn absorb<F: Butterflies, W: Word, const UNREDUCED: bool>(
    f: F,
    dst: &mut [WordOf<F>],
    src: &[W],
    combine: impl Fn(F::V, F::V) -> F::V,
) {
    let (cpu, dst, src) = (f.cpu(), arrays_mut::<F::V>(dst), src.chunks_exact(F::V::LANES));
    let put = identity(
        #[inline(always)]
        |dst: &mut ArrayOf<F>, x| {
            let x = if UNREDUCED { f.encode_word(x) } else { f.encode(x) };
            *dst = combine(Vector::new(cpu, *dst), x).to_array();
        },
    );
    if let (Some(last), tail @ [_, ..]) = (dst.last_mut(), src.remainder()) {
        put(last, Vector::load_partial(cpu, tail));
    }
    for (dst, src) in dst.iter_mut().zip(src) {
        put(dst, Vector::load(cpu, src));
    }
}

/// See [`super::Kernel::add`].
#[inline(always)]
pub(super) fn add<F: Butterflies>(f: F, x: &mut [WordOf<F>], y: &[WordOf<F>], negate: bool) {
    for (x, y) in arrays_mut::<F::V>(x).iter_mut().zip(arrays::<F::V>(y)) {
        let (a, b) = (Vector::new(f.cpu(), *x), Vector::new(f.cpu(), *y));
        *x = if negate { f.sub(a, b) } else { f.add(a, b) }.to_array();
    }
}

/// See [`super::Kernel::store`].
#[inline(always)]
pub(super) fn store<F: Butterflies, W: Word>(f: F, dst: &mut [W], src: &[WordOf<F>]) {
    let (cpu, lanes, src) = (f.cpu(), F::V::LANES, &src[..dst.len()]);
    let (mut dst, mut src) = (dst.chunks_exact_mut(lanes), src.chunks_exact(lanes));
    for (dst, src) in dst.by_ref().zip(src.by_ref()) {
        f.decode(f.tighten(Vector::load(cpu, src))).store(dst);
    }
    if let rest @ [_, ..] = src.remainder() {
        f.decode(f.tighten(Vector::load_partial(cpu, rest))).store_partial(dst.into_remainder());
    }
}

/// See [`super::Kernel::digit`].
#[inline(always)]
pub(super) fn digit<F: Butterflies>(
    f: F,
    p: Modulus,
    x: &mut [WordOf<F>],
    offset: u64,
    earlier: &[(&[WordOf<F>], u64)],
) {
    let (cpu, count, x) = (f.cpu(), side_by_side::<F::V>(), arrays_mut::<F::V>(x));
    assert!(x.len().is_multiple_of(count));
    let offset = f.encode(Vector::constant(cpu, offset));
    let mut terms = [(&[][..], Factor { value: offset, companion: offset }); MAX_PRIMES];
    for (term, &(digits, c)) in terms.iter_mut().zip(earlier) {
        *term = (&arrays::<F::V>(digits)[..x.len()], F::factor(p, c).splat(cpu));
    }
    for (i, x) in x.chunks_exact_mut(count).enumerate() {
        let mut sums = [offset; 4];
        for (sum, &x) in sums.iter_mut().zip(&*x) {
            *sum = f.accumulate(offset, Vector::new(cpu, x));
        }
        for &(digits, c) in &terms[..earlier.len()] {
            for (sum, &digit) in sums.iter_mut().zip(&digits[i * count..][..count]) {
                *sum = f.accumulate(*sum, f.mul(f.encode(Vector::new(cpu, digit)), c));
            }
        }
        for (x, sum) in x.iter_mut().zip(sums) {
            *x = f.decode(f.tighten(sum)).to_array();
        }
    }
}

/// See [`super::Kernel::join_pieces`].
#[inline(always)]
pub(super) fn join_pieces<F: Butterflies>(
    f: F,
    out: &mut [WordOf<F>],
    pieces: &[WordOf<F>],
    weights: &[WordOf<F>],
) {
    let (cpu, count, out) = (f.cpu(), side_by_side::<F::V>(), arrays_mut::<F::V>(out));
    let (len, pieces) = (out.len(), arrays::<F::V>(pieces));
    for (i, out) in out.chunks_exact_mut(count).enumerate() {
        let (mut totals, mut at) = ([Vector::constant(cpu, 0); 4], i * count);
        for (group, weights) in weights.chunks(F::PIECE_TERMS).enumerate() {
            let mut sums = [f.zero(); 4];
            for &weight in weights {
                for (sum, &piece) in sums.iter_mut().zip(&pieces[at..][..count]) {
                    *sum = f.mul_add(Vector::new(cpu, piece), Vector::splat(cpu, weight), *sum);
                }
                at += len;
            }
            for (total, &sum) in totals.iter_mut().zip(&sums[..count]) {
                *total = if group == 0 { f.finish(sum) } else { f.add(*total, f.finish(sum)) };
            }
        }
        for (out, total) in out.iter_mut().zip(totals) {
            *out = f.decode(total).to_array();
        }
    }
}

/// Replaces each vector of `data`, which has any length.
#[inline(always)]
pub(super) fn map<F: Butterflies>(f: F, data: &mut [WordOf<F>], new: impl Fn(F::V) -> F::V) {
    let mut vectors = data.chunks_exact_mut(F::V::LANES);
    for x in vectors.by_ref() {
        new(Vector::load(f.cpu(), x)).store(x);
    }
    if let rest @ [_, ..] = vectors.into_remainder() {
        new(Vector::load_partial(f.cpu(), rest)).store_partial(rest);
    }
}
