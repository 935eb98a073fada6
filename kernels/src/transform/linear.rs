//! The linear passes around a transform: from integers, between residues, and back to integers.

use std::convert::identity;

use super::{Accumulate, MAX_PRIMES};
use crate::arithmetic::{ArrayOf, Butterflies, WordOf};
use crate::lanes::{Factor, Vector, arrays, arrays_mut};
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

/// See [`super::Kernel::scale`].
#[inline(always)]
pub(super) fn scale<F: Butterflies>(f: F, x: &mut [WordOf<F>], c: Factor<WordOf<F>>) {
    let c = c.splat(f.cpu());
    for x in arrays_mut::<F::V>(x) {
        *x = f.mul(Vector::new(f.cpu(), *x), c).to_array();
    }
}

/// See [`super::Kernel::store`].
#[inline(always)]
pub(super) fn store<F: Butterflies, W: Word>(
    f: F,
    dst: &mut [W],
    src: &[WordOf<F>],
    c: Factor<WordOf<F>>,
) {
    let (cpu, lanes, len) = (f.cpu(), F::V::LANES, dst.len());
    let (src, c) = (&src[..len], c.splat(cpu));
    let Some(last) = len.checked_sub(lanes) else {
        return f.decode(f.mul(Vector::load_partial(cpu, src), c)).store_partial(dst);
    };
    for (dst, src) in dst.chunks_exact_mut(lanes).zip(src.chunks_exact(lanes)) {
        f.decode(f.mul(Vector::load(cpu, src), c)).store(dst);
    }
    // The last vector may overlap the one before.
    f.decode(f.mul(Vector::load(cpu, &src[last..]), c)).store(&mut dst[last..]);
}

/// See [`super::Kernel::digit`].
#[inline(always)]
pub(super) fn digit<F: Butterflies>(
    f: F,
    p: Modulus,
    x: &mut [WordOf<F>],
    constants: (u64, u64),
    earlier: &[(&[WordOf<F>], u64)],
) {
    // Products modulo a word have few primes, and get loops with their constants in registers.
    match earlier.len() {
        0 => digit_after::<F, 0>(f, p, x, constants, &earlier[..0]),
        1 => digit_after::<F, 1>(f, p, x, constants, &earlier[..1]),
        2 => digit_after::<F, 2>(f, p, x, constants, &earlier[..2]),
        _ => digit_after::<F, MAX_PRIMES>(f, p, x, constants, earlier),
    }
}

#[inline(always)]
fn digit_after<F: Butterflies, const MOST: usize>(
    f: F,
    p: Modulus,
    x: &mut [WordOf<F>],
    (scale, offset): (u64, u64),
    earlier: &[(&[WordOf<F>], u64)],
) {
    let cpu = f.cpu();
    let x = arrays_mut::<F::V>(x);
    let scale = F::factor(p, scale).splat(cpu);
    let offset = f.encode(Vector::constant(cpu, offset));
    let mut terms = [(&[][..], scale); MOST];
    for (term, &(digits, c)) in terms.iter_mut().zip(earlier) {
        *term = (&arrays::<F::V>(digits)[..x.len()], F::factor(p, c).splat(cpu));
    }
    for (i, x) in x.iter_mut().enumerate() {
        let mut sum = f.accumulate(offset, f.mul(Vector::new(cpu, *x), scale));
        for &(digits, c) in &terms[..earlier.len()] {
            sum = f.accumulate(sum, f.mul(f.encode(Vector::new(cpu, digits[i])), c));
        }
        *x = f.decode(f.tighten(sum)).to_array();
    }
}

/// See [`super::Kernel::encode`]. On integer lanes this compiles to nothing.
#[inline(always)]
pub(super) fn encode<F: Butterflies>(f: F, data: &mut [WordOf<F>]) {
    for x in arrays_mut::<F::V>(data) {
        *x = f.encode(Vector::new(f.cpu(), *x)).to_array();
    }
}

/// See [`super::Kernel::decode`].
#[inline(always)]
pub(super) fn decode<F: Butterflies>(f: F, data: &mut [WordOf<F>], c: Option<Factor<WordOf<F>>>) {
    let data = arrays_mut::<F::V>(data);
    if let Some(c) = c {
        let c = c.splat(f.cpu());
        for x in data {
            *x = f.decode(f.mul(Vector::new(f.cpu(), *x), c)).to_array();
        }
    } else {
        for x in data {
            *x = f.decode(f.tighten(Vector::new(f.cpu(), *x))).to_array();
        }
    }
}
