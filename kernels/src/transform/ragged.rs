//! Layers on stretches that are not whole vectors, as the last few of a matrix of any width are,
//! and layers that read one place and write another.
//!
//! A stretch that is longer than a vector ends with one that overlaps the one before. A shorter one
//! is padded in a copy: in place, each store would hold up the next load, which overlaps it.

use std::convert::identity;
use std::ops::Range;

use super::layers::pairs_places;
use super::stretches::{Parts, Stretches};
use super::{Direction, Twiddles};
use crate::Word;
use crate::arithmetic::{Butterflies, WordOf};
use crate::lanes::{Cpu, Factor, Vector};

/// The words of the copy.
const PADDED_WORDS: usize = 512;

/// Consecutive nodes of a tree, whose parts have `len` words.
#[derive(Clone, Copy)]
pub(super) struct Level<'a, W> {
    pub way: Direction,
    pub first: usize,
    pub len: usize,
    pub table: &'a Twiddles<W>,
    /// Whether the side of the leaves holds integers below `p`.
    pub is_border: bool,
}

impl<'a, W> Level<'a, W> {
    pub fn inner(way: Direction, first: usize, len: usize, table: &'a Twiddles<W>) -> Self {
        Self { way, first, len, table, is_border: false }
    }
}

/// These `layers` below `node`.
pub(super) fn levels<F: Butterflies>(
    f: &F,
    way: Direction,
    data: &mut [WordOf<F>],
    node: usize,
    layers: Range<u32>,
    table: &Twiddles<WordOf<F>>,
) {
    for step in layers.clone() {
        let layer =
            if way == Direction::Forward { step } else { layers.start + layers.end - 1 - step };
        let level = Level::inner(way, node << layer, data.len() >> (layer + 1), table);
        one_layer(f, Parts::Nodes(data, None), level);
    }
}

/// See [`super::Kernel::last_layer`].
pub(super) fn last_layer<F: Butterflies>(
    f: &F,
    halves: [&mut [WordOf<F>]; 2],
    scales: [Factor<WordOf<F>>; 2],
) {
    let (len, halves) = (halves[0].len(), Parts::Apart(halves, None));
    if len < F::V::LANES {
        return padded_halves(f, halves, len, &|copy, _| {
            last_layer(f, copy.split_at_mut(F::V::LANES).into(), scales);
        });
    }
    vectorized!(f.cpu(), {
        let (f, scales) = (*f, [scales[0].splat(f.cpu()), scales[1].splat(f.cpu())]);
        Stretches::new(halves, len).map(
            f.cpu(),
            (0, false),
            #[inline(always)]
            |[x, y]| f.sum_and_difference(x, y),
            #[inline(always)]
            |[x, y]| [f.decode(f.mul(x, scales[0])), f.decode(f.mul(y, scales[1]))],
        );
    });
}

/// One layer on the halves of some nodes.
#[inline(never)]
pub(super) fn one_layer<F: Butterflies>(
    f: &F,
    halves: Parts<'_, WordOf<F>, 2>,
    level: Level<'_, WordOf<F>>,
) {
    if level.len < F::V::LANES {
        return padded_halves(f, halves, level.len, &|copy, done| {
            let level = Level { first: level.first + done / 2, len: F::V::LANES, ..level };
            one_layer(f, Parts::Nodes(copy, None), level);
        });
    }
    directed!(f, level.way, FORWARD => {
        let (f, Level { first, len, table, is_border, .. }) = (*f, level);
        let mut halves = Stretches::new(halves, len);
        let twiddles = table.run(f, first, halves.count());
        for i in 0..halves.count() {
            let w = Some(twiddles.splat(i));
            halves.map(f.cpu(), (i, false), identity, #[inline(always)] |x| {
                if FORWARD {
                    decoded(f, f.forward2(x, w), is_border)
                } else {
                    f.inverse2(encoded(f, x, is_border), w)
                }
            });
        }
    });
}

/// Two layers on the quarters of some nodes, which hold at least a vector. Only for an arithmetic
/// that fuses layers.
#[inline(never)]
pub(super) fn two_layers<F: Butterflies>(
    f: &F,
    quarters: Parts<'_, WordOf<F>, 4>,
    level: Level<'_, WordOf<F>>,
) {
    directed!(f, level.way, FORWARD => {
        let (f, Level { first, len, table, is_border, .. }) = (*f, level);
        let mut quarters = Stretches::new(quarters, len);
        let count = quarters.count();
        let (parents, children) = (table.run(f, first, count), table.run(f, 2 * first, 2 * count));
        for i in 0..count {
            let parent = Some(parents.splat(i));
            let children = [Some(children.splat(2 * i)), Some(children.splat(2 * i + 1))];
            quarters.map(
                f.cpu(),
                (i, const { pairs_places::<F>(FORWARD) }),
                #[inline(always)]
                |x| match FORWARD {
                    true => f.forward_first(x, parent),
                    false => f.inverse_first(encoded(f, x, is_border), children),
                },
                #[inline(always)]
                |x| match FORWARD {
                    true => decoded(f, f.forward_second(x, children), is_border),
                    false => f.inverse_second(x, parent),
                },
            );
        }
    });
}

#[inline(always)]
fn encoded<F: Butterflies, const N: usize>(f: F, mut x: [F::V; N], is_border: bool) -> [F::V; N] {
    if is_border {
        for x in &mut x {
            *x = f.encode(*x);
        }
    }
    x
}

#[inline(always)]
fn decoded<F: Butterflies, const N: usize>(f: F, mut x: [F::V; N], is_border: bool) -> [F::V; N] {
    if is_border {
        for x in &mut x {
            *x = f.decode(f.tighten(*x));
        }
    }
    x
}

/// Works on a copy of some padded stretches, given how many came before.
type Pass<'a, W> = &'a dyn Fn(&mut [W], usize);

/// Runs `pass` on halves that are padded to a vector.
#[inline(never)]
fn padded_halves<F: Butterflies>(
    f: &F,
    halves: Parts<'_, WordOf<F>, 2>,
    len: usize,
    pass: Pass<'_, WordOf<F>>,
) {
    match halves {
        Parts::Nodes(data, gather) => {
            gather.inspect(|rows| rows.copy_to(data, len));
            padded(f, data, [len, F::V::LANES], pass);
        }
        Parts::Apart(halves, sources) => {
            let mut copy = [F::V::constant(f.cpu(), 0).to_array(); 2];
            let copy: &mut [WordOf<F>] = bytemuck::cast_slice_mut(&mut copy);
            for (i, copy) in copy.chunks_exact_mut(F::V::LANES).enumerate() {
                copy[..len].copy_from_slice(sources.map_or(halves[i], |sources| sources[i]));
            }
            pass(copy, 0);
            for (half, copy) in halves.into_iter().zip(copy.chunks_exact(F::V::LANES)) {
                half.copy_from_slice(&copy[..len]);
            }
        }
    }
}

/// Runs `pass` on copies of the stretches of `len` words in `data`, each padded to `pitch`: a power
/// of two that a vector holds. The padding is arbitrary.
#[inline(never)]
pub(super) fn padded<F: Butterflies>(
    f: &F,
    data: &mut [WordOf<F>],
    [len, pitch]: [usize; 2],
    pass: Pass<'_, WordOf<F>>,
) {
    let (mut copy, batch) = ([WordOf::<F>::default(); PADDED_WORDS], PADDED_WORDS / pitch);
    for (i, data) in data.chunks_mut(batch * len).enumerate() {
        let copy = &mut copy[..data.len() / len * pitch];
        move_stretches::<F::V, _>(f.cpu(), (copy, pitch), (data, len));
        pass(copy, i * batch);
        move_stretches::<F::V, _>(f.cpu(), (data, len), (copy, pitch));
    }
}

/// Copies stretches from one pitch to another, of which the lesser is their length. Each goes as a
/// whole vector where there is room, and the next overwrites the excess.
#[inline(never)]
fn move_stretches<V: Vector<Word = W>, W: Word>(
    cpu: V::Cpu,
    to: (&mut [W], usize),
    from: (&[W], usize),
) {
    vectorized!(cpu, {
        let ((mut to, to_pitch), (mut from, from_pitch)) = (to, from);
        while to.len() >= V::LANES && from.len() >= V::LANES {
            V::load(cpu, from).store(to);
            (to, from) = (&mut to[to_pitch..], &from[from_pitch..]);
        }
        for (to, from) in to.chunks_mut(to_pitch).zip(from.chunks(from_pitch)) {
            V::load_partial(cpu, from).store_partial(to);
        }
    });
}
