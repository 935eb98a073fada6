//! Passes that treat each position alone, and the two that sum over positions.
//!
//! Each is generic over only the types that it needs, so that moduli which differ in others share
//! it. Operands come by reference: a copy would read in wide loads what the caller has just stored
//! word by word, and wait for those stores.

use std::convert::identity;
use std::slice;

use super::{Addition, Multiplication, Operands};
use crate::arithmetic::Sums;
use crate::lanes::{Cpu, Vector, arrays};
use crate::{Modulus, Word};

/// Runs `each` on the features of the sums `$s`, after statements that prepare its constants.
macro_rules! map {
    ($s:ident, $operands:ident, {
        $(let $constant:pat = $value:expr;)+
        |$x:ident, $y:pat_param| $f:expr
    }) => {
        vectorized!($s, {
            let cpu = $s.cpu();
            $(let $constant = $value;)+
            each(cpu, $operands, 0, #[inline(always)] move |[_, $x, $y]| Some($f));
        })
    };
}

/// See [`super::Vectors::addition`], or with `CHECKED` [`super::Vectors::checked_addition`].
pub(super) fn addition<V: Vector, const CHECKED: bool>(
    cpu: V::Cpu,
    modulus: Modulus,
    operation: Addition,
    operands: &mut Operands<'_, V::Word>,
) -> usize {
    macro_rules! pass {
        (|$n:ident, $($x:ident),+| $f:expr) => {
            vectorized!(cpu, {
                let ($n, max) = (V::constant(cpu, modulus.get()), V::constant(cpu, modulus.max()));
                let mut done = 0;
                if const { CHECKED && V::LANES > 1 } {
                    let f = identity(#[inline(always)] move |[$($x,)+ ..]: [V; 2]| ([$($x),+], $f));
                    done = in_groups(cpu, operands, modulus.max(), f);
                }
                each(cpu, operands, done, #[inline(always)] move |[_, $($x,)+ ..]| {
                    (!CHECKED || !V::above(cpu, [$($x),+], max).any()).then_some($f)
                })
            })
        };
    }
    // A spare bit saves the unsigned comparison, which not every instruction set has.
    match (operation, modulus.max() >> (V::Word::BITS - 1) == 0) {
        (Addition::Add, true) => pass!(|n, x, y| (x + y).reduce_once(n)),
        (Addition::Sub, true) => pass!(|n, x, y| (x + n - y).reduce_once(n)),
        (Addition::Neg, true) => pass!(|n, x| (n - x).reduce_once(n)),
        (Addition::Add, false) => pass!(|n, x, y| x.add_mod(y, n)),
        (Addition::Sub, false) => pass!(|n, x, y| x.sub_mod(y, n)),
        (Addition::Neg, false) => pass!(|n, x| V::constant(cpu, 0).sub_mod(x, n)),
        (Addition::Where { least, greatest, c }, _) => pass!(|n, x| {
            let (c, span) = (V::constant(cpu, c), V::constant(cpu, greatest - least));
            x.add_mod(c - c.where_less(span, x - V::constant(cpu, least)), n)
        }),
    }
}

/// See [`super::Vectors::multiplication`].
pub(super) fn multiplication<S: Sums, W: Word>(
    s: &S,
    operation: Multiplication,
    operands: &mut Operands<'_, W>,
) {
    match operation {
        Multiplication::Mul => map!(s, operands, {
            let s = *s;
            |x, y| s.product(x, y)
        }),
        Multiplication::Scale(c) => map!(s, operands, {
            let times = s.times(c);
            |x, _| times(x)
        }),
        Multiplication::AddScaled(c) => map!(s, operands, {
            let (s, times) = (*s, s.times(c));
            |x, y| s.add_residues(x, times(y))
        }),
        Multiplication::Reduce => map!(s, operands, {
            let (s, radix) = (*s, s.constant(s.modulus().reduce(1 << 32)));
            |x, _| reduce::<S, W>(s, x, radix)
        }),
    }
}

/// The residue of any word, by its halves. `radix` is 2^32.
#[inline(always)]
fn reduce<S: Sums, W: Word>(s: S, x: S::V, radix: S::Factor) -> S::V {
    if W::BITS == 32 {
        return s.finish(s.add(x, s.zero()));
    }
    s.finish(s.mul_add(s.operand(x.shr(32)), radix, s.add(x & s.splat(u32::MAX.into()), s.zero())))
}

/// See [`super::Vectors::add_products`].
pub(super) fn add_products<S: Sums, W: Word>(s: &S, operands: &mut Operands<'_, W>) -> usize {
    vectorized!(s, {
        let s = *s;
        each(
            s.cpu(),
            operands,
            0,
            #[inline(always)]
            move |[sum, x, y]| {
                if s.faults([sum, x, y]).any() {
                    return None;
                }
                Some(s.add_residues(sum, s.product(x, y)))
            },
        )
    })
}

/// So many vectors share one test.
const GROUP: usize = 4;

/// As [`each`] on whole groups of vectors, where that is faster, until a word exceeds `max`. `f`
/// takes the two operands to those that it reads, and its result.
#[inline(always)]
fn in_groups<V: Vector, const N: usize>(
    cpu: V::Cpu,
    operands: &mut Operands<'_, V::Word>,
    max: u64,
    f: impl Fn([V; 2]) -> ([V; N], V),
) -> usize {
    if const { V::COMPARES_HALVES } && max >> 32 == 0 {
        groups::<V, N, true>(cpu, operands, V::constant(cpu, max), f)
    } else if const { V::HAS_MAX || N == 1 } {
        groups::<V, N, false>(cpu, operands, V::constant(cpu, max), f)
    } else {
        0
    }
}

#[inline(always)]
fn groups<V: Vector, const N: usize, const HALF: bool>(
    cpu: V::Cpu,
    Operands { out, x, y }: &mut Operands<'_, V::Word>,
    max: V,
    f: impl Fn([V; 2]) -> ([V; N], V),
) -> usize {
    let (len, step, out) = (out.len(), GROUP * V::LANES, out.as_mut_ptr());
    let (x, y) = (start_or(*x, out, len), start_or(*y, out, len));
    for at in (0..len - len % step).step_by(step) {
        // SAFETY: each pointer has `len` words, and these slices are done with before one is written.
        let (x, y) = unsafe {
            (slice::from_raw_parts(x.add(at), step), slice::from_raw_parts(y.add(at), step))
        };
        let (mut results, mut faults) = ([max; GROUP], V::constant(cpu, 0));
        for (i, result) in results.iter_mut().enumerate() {
            let (x, y) = (&x[i * V::LANES..], &y[i * V::LANES..]);
            let (read, value) = f([V::load(cpu, x), V::load(cpu, y)]);
            (*result, faults) = (value, faults | above::<V, N, HALF>(cpu, read, max));
        }
        if faults.any() {
            return at;
        }
        // SAFETY: likewise.
        let out = unsafe { slice::from_raw_parts_mut(out.add(at), step) };
        for (i, result) in results.iter().enumerate() {
            result.store(&mut out[i * V::LANES..]);
        }
    }
    len - len % step
}

/// With `HALF`, `max` is below 2^32.
#[inline(always)]
fn above<V: Vector, const N: usize, const HALF: bool>(cpu: V::Cpu, x: [V; N], max: V) -> V {
    if HALF { V::above_half(cpu, x, max) } else { V::above(cpu, x, max) }
}

/// Replaces the output, from the vector at `first` on, by `f` of itself and the two operands, until
/// `f` refuses. Returns where it stopped.
#[inline(always)]
fn each<V: Vector, W: Word>(
    cpu: V::Cpu,
    Operands { out, x, y }: &mut Operands<'_, W>,
    first: usize,
    f: impl Fn([V; 3]) -> Option<V>,
) -> usize {
    // One loop serves operands that are the output and operands that are not.
    let (len, out) = (out.len(), out.as_mut_ptr());
    let (x, y) = (start_or(*x, out, len), start_or(*y, out, len));
    // SAFETY: each pointer has `len` words, no stretch below passes those, and a stretch that is
    // read is done with before one is written.
    let read = |words: *const W, at, len| unsafe { slice::from_raw_parts(words.add(at), len) };
    // SAFETY: likewise.
    let write = |at, len| unsafe { slice::from_raw_parts_mut(out.add(at), len) };
    let (lanes, whole) = (V::LANES, len - len % V::LANES);
    for at in (first..whole).step_by(lanes) {
        let vectors = [
            V::load(cpu, read(out, at, lanes)),
            V::load(cpu, read(x, at, lanes)),
            V::load(cpu, read(y, at, lanes)),
        ];
        let Some(result) = f(vectors) else { return at };
        result.store(write(at, lanes));
    }
    if whole < len {
        let vectors = [
            V::load_partial(cpu, read(out, whole, len - whole)),
            V::load_partial(cpu, read(x, whole, len - whole)),
            V::load_partial(cpu, read(y, whole, len - whole)),
        ];
        let Some(result) = f(vectors) else { return whole };
        result.store_partial(write(whole, len - whole));
    }
    len
}

/// Where the `len` words of an operand start.
#[inline(always)]
fn start_or<W>(operand: Option<&[W]>, out: *const W, len: usize) -> *const W {
    if let Some(words) = operand { words[..len].as_ptr() } else { out }
}

/// Whether any word exceeds `max`.
pub(super) fn exceeds<V: Vector>(cpu: V::Cpu, x: &[V::Word], max: V::Word) -> bool {
    if const { V::COMPARES_HALVES } && max.into() >> 32 == 0 {
        return vectorized!(cpu, any_above::<V, true>(cpu, x, V::splat(cpu, max)));
    }
    vectorized!(cpu, any_above::<V, false>(cpu, x, V::splat(cpu, max)))
}

#[inline(always)]
fn any_above<V: Vector, const HALF: bool>(cpu: V::Cpu, x: &[V::Word], max: V) -> bool {
    let (groups, rest) = x.split_at(x.len() - x.len() % (GROUP * V::LANES));
    let mut found = V::constant(cpu, 0);
    for &[a, b, c, d] in arrays::<V>(groups).as_chunks::<GROUP>().0 {
        let group = [V::new(cpu, a), V::new(cpu, b), V::new(cpu, c), V::new(cpu, d)];
        found = found | above::<V, GROUP, HALF>(cpu, group, max);
    }
    for x in rest.chunks(V::LANES) {
        found = found | above::<V, 1, HALF>(cpu, [V::load_partial(cpu, x)], max);
    }
    found.any()
}

/// The sum of `x[i] y[i]` over the shorter length. On vectors and if `checked`, it is `None` where a
/// word is no residue.
pub(super) fn dot<S: Sums, W: Word>(s: &S, x: &[W], y: &[W], checked: bool) -> Option<u64> {
    vectorized!(s, sum_of_products(*s, x, y, checked && S::V::LANES > 1))
}

#[inline(always)]
fn sum_of_products<S: Sums, W: Word>(s: S, x: &[W], y: &[W], checked: bool) -> Option<u64> {
    let (cpu, lanes, len) = (s.cpu(), S::V::LANES, x.len().min(y.len()));
    let (pair, mut sums) = (2 * lanes, [s.zero(); 2]);
    // Vectors wrap, so they can go on with words of any value.
    let mut found = s.splat(0);
    let tails = x[len - len % pair..len].chunks(lanes).zip(y[len - len % pair..len].chunks(lanes));
    for (sum, (x, y)) in sums.iter_mut().zip(tails) {
        let (x, y) = (Vector::load_partial(cpu, x), Vector::load_partial(cpu, y));
        found = found | s.faults([x, y]);
        *sum = s.fold(s.mul_add(s.operand(x), s.factor(y), *sum));
    }
    s.add_in_runs(
        &mut sums,
        0..len / pair,
        #[inline(always)]
        |sums, run| {
            let [x, y] = [&x[pair * run.start..pair * run.end], &y[pair * run.start..]];
            for (x, y) in x.chunks_exact(pair).zip(y.chunks_exact(pair)) {
                let x = [Vector::load(cpu, x), Vector::load(cpu, &x[lanes..])];
                let y = [Vector::load(cpu, y), Vector::load(cpu, &y[lanes..])];
                if checked {
                    found = found | s.faults([x[0], x[1], y[0], y[1]]);
                }
                for (j, sum) in sums.iter_mut().enumerate() {
                    *sum = s.mul_add(s.operand(x[j]), s.factor(y[j]), *sum);
                }
            }
        },
    );
    if checked && found.any() {
        return None;
    }
    let total = s.add_residues(s.finish(sums[0]), s.finish(sums[1])).to_array();
    Some(total.as_ref().iter().fold(0, |total, &lane| s.modulus().add(total, lane.into())))
}
