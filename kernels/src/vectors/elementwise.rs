//! Passes that treat each position alone, and the two that sum over positions.
//!
//! Each is generic over only the types that it needs, so that moduli which differ in others share
//! it.

use std::slice;

use super::{Addition, Multiplication, Operands};
use crate::Word;
use crate::arithmetic::Sums;
use crate::lanes::{Cpu, Vector};

/// Runs `each` on the features of `$runner`, after statements that prepare its constants.
macro_rules! map {
    ($runner:expr, $cpu:expr, $operands:ident, {
        $(let $constant:pat = $value:expr;)+
        |$x:ident, $y:pat_param| $f:expr
    }) => {
        vectorized!($runner, {
            $(let $constant = $value;)+
            each($cpu, $operands, #[inline(always)] move |[_, $x, $y]| Some($f));
        })
    };
}

/// See [`super::Vectors::addition`]. The modulus `n` is 0 if it is the word's range.
pub(super) fn addition<V: Vector>(
    cpu: V::Cpu,
    n: u64,
    operation: Addition,
    operands: Operands<'_, V::Word>,
) {
    match operation {
        Addition::Add => map!(cpu, cpu, operands, {
            let n = V::constant(cpu, n);
            |x, y| V::add_mod(x, y, n)
        }),
        Addition::Sub => map!(cpu, cpu, operands, {
            let n = V::constant(cpu, n);
            |x, y| V::sub_mod(x, y, n)
        }),
        Addition::Neg => map!(cpu, cpu, operands, {
            let (zero, n) = (V::constant(cpu, 0), V::constant(cpu, n));
            |x, _| zero.sub_mod(x, n)
        }),
        Addition::Where { least, greatest, c } => map!(cpu, cpu, operands, {
            let (n, c) = (V::constant(cpu, n), V::constant(cpu, c));
            let (least, span) = (V::constant(cpu, least), V::constant(cpu, greatest - least));
            |x, _| V::add_mod(x, c - c.where_less(span, x - least), n)
        }),
    }
}

/// See [`super::Vectors::multiplication`].
pub(super) fn multiplication<S: Sums, W: Word>(
    s: &S,
    operation: Multiplication,
    operands: Operands<'_, W>,
) {
    match operation {
        Multiplication::Mul => map!(s, s.cpu(), operands, {
            let s = *s;
            |x, y| s.product(x, y)
        }),
        Multiplication::Scale(c) => map!(s, s.cpu(), operands, {
            let times = s.times(c);
            |x, _| times(x)
        }),
        Multiplication::AddScaled(c) => map!(s, s.cpu(), operands, {
            let (s, times) = (*s, s.times(c));
            |x, y| s.add_residues(x, times(y))
        }),
        Multiplication::Reduce => map!(s, s.cpu(), operands, {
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
pub(super) fn add_products<S: Sums, W: Word>(s: &S, operands: Operands<'_, W>) -> usize {
    vectorized!(s, {
        let (s, max) = (*s, s.splat(s.modulus().max()));
        each(
            s.cpu(),
            operands,
            #[inline(always)]
            move |[sum, x, y]| {
                if Vector::any(Vector::above(s.cpu(), [sum, x, y], max)) {
                    return None;
                }
                Some(s.add_residues(sum, s.product(x, y)))
            },
        )
    })
}

/// Replaces the output by `f` of itself and the two operands, until `f` refuses. Returns how many
/// words were replaced.
#[inline(always)]
fn each<V: Vector, W: Word>(
    cpu: V::Cpu,
    Operands { out, x, y }: Operands<'_, W>,
    f: impl Fn([V; 3]) -> Option<V>,
) -> usize {
    // One loop serves operands that are the output and operands that are not.
    let (len, out) = (out.len(), out.as_mut_ptr());
    let [x, y] =
        [x, y].map(|operand| operand.map_or(out.cast_const(), |words| words[..len].as_ptr()));
    // SAFETY: each pointer has `len` words, no stretch below passes those, and a stretch that is
    // read is done with before one is written.
    let read = |words: *const W, at, len| unsafe { slice::from_raw_parts(words.add(at), len) };
    // SAFETY: likewise.
    let write = |at, len| unsafe { slice::from_raw_parts_mut(out.add(at), len) };
    let (lanes, whole) = (V::LANES, len - len % V::LANES);
    for at in (0..whole).step_by(lanes) {
        let vectors = [
            V::load(cpu, read(out, at, lanes)),
            V::load(cpu, read(x, at, lanes)),
            V::load(cpu, read(y, at, lanes)),
        ];
        let Some(result) = f(vectors) else { return at };
        result.store(write(at, lanes));
    }
    if whole < len {
        let [old, x, y] = [out.cast_const(), x, y].map(|words| read(words, whole, len - whole));
        let vectors = [V::load_partial(cpu, old), V::load_partial(cpu, x), V::load_partial(cpu, y)];
        let Some(result) = f(vectors) else { return whole };
        result.store_partial(write(whole, len - whole));
    }
    len
}

/// Whether any word exceeds `max`.
pub(super) fn exceeds<V: Vector>(cpu: V::Cpu, x: &[V::Word], max: V::Word) -> bool {
    vectorized!(cpu, {
        let (max, (groups, rest)) =
            (V::splat(cpu, max), x.split_at(x.len() - x.len() % (4 * V::LANES)));
        let mut found = V::constant(cpu, 0);
        for x in crate::lanes::arrays::<V>(groups).as_chunks::<4>().0 {
            found = found
                | V::above(
                    cpu,
                    [V::new(cpu, x[0]), V::new(cpu, x[1]), V::new(cpu, x[2]), V::new(cpu, x[3])],
                    max,
                );
        }
        for x in rest.chunks(V::LANES) {
            found = found | V::above(cpu, [V::load_partial(cpu, x)], max);
        }
        found.any()
    })
}

/// The sum of `x[i] y[i]` over the shorter length.
pub(super) fn dot<S: Sums, W: Word>(s: &S, x: &[W], y: &[W]) -> u64 {
    vectorized!(s, sum_of_products(*s, x, y))
}

#[inline(always)]
fn sum_of_products<S: Sums, W: Word>(s: S, x: &[W], y: &[W]) -> u64 {
    let (cpu, lanes, len) = (s.cpu(), S::V::LANES, x.len().min(y.len()));
    let (pair, mut sums) = (2 * lanes, [s.zero(); 2]);
    let tails = x[len - len % pair..len].chunks(lanes).zip(y[len - len % pair..len].chunks(lanes));
    for (sum, (x, y)) in sums.iter_mut().zip(tails) {
        let (x, y) = (Vector::load_partial(cpu, x), Vector::load_partial(cpu, y));
        *sum = s.fold(s.mul_add(s.operand(x), s.factor(y), *sum));
    }
    s.add_in_runs(
        &mut sums,
        0..len / pair,
        #[inline(always)]
        |sums, run| {
            let [x, y] = [&x[pair * run.start..pair * run.end], &y[pair * run.start..]];
            for (x, y) in x.chunks_exact(pair).zip(y.chunks_exact(pair)) {
                for (j, sum) in sums.iter_mut().enumerate() {
                    let (x, y) =
                        (Vector::load(cpu, &x[j * lanes..]), Vector::load(cpu, &y[j * lanes..]));
                    *sum = s.mul_add(s.operand(x), s.factor(y), *sum);
                }
            }
        },
    );
    let total = s.add_residues(s.finish(sums[0]), s.finish(sums[1])).to_array();
    total.as_ref().iter().fold(0, |total, &lane| s.modulus().add(total, lane.into()))
}
