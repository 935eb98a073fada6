//! Layers on stretches that are not whole vectors, as the last few of a matrix of any width are.
//!
//! A stretch that is longer than a vector ends with one that overlaps the one before. A shorter one
//! is padded in a copy: in place, each store would hold up the next load, which overlaps it.

use std::ops::Range;

use super::{Direction, Twiddles};
use crate::arithmetic::{Butterflies, WordOf};
use crate::lanes::{Cpu, Factor, Vector, arrays, arrays_mut};

/// The words of the copy.
const PADDED_WORDS: usize = 256;

/// One layer on matching stretches of the halves of `node`.
pub(super) fn radix2<F: Butterflies>(
    f: &F,
    way: Direction,
    [low, high]: [&mut [WordOf<F>]; 2],
    node: usize,
    table: &Twiddles<WordOf<F>>,
) {
    let len = low.len();
    level(f, way, Halves::Apart(low, high), len, node, table);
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
        let len = data.len() >> (layer + 1);
        level(f, way, Halves::Nodes(data), len, node << layer, table);
    }
}

/// See [`super::Kernel::last_layer`].
pub(super) fn last_layer<F: Butterflies>(
    f: &F,
    [low, high]: [&mut [WordOf<F>]; 2],
    scales: [Factor<WordOf<F>>; 2],
) {
    let len = low.len();
    if len < F::V::LANES {
        return padded(f, Halves::Apart(low, high), len, &|copy, _| {
            last_layer(f, copy.split_at_mut(F::V::LANES).into(), scales);
        });
    }
    vectorized!(f.cpu(), {
        let (f, scales) = (*f, [scales[0].splat(f.cpu()), scales[1].splat(f.cpu())]);
        each_pair(
            f,
            [low, high],
            #[inline(always)]
            |[x, y]| {
                let [sum, difference] = f.sum_and_difference(x, y);
                [f.decode(f.mul(sum, scales[0])), f.decode(f.mul(difference, scales[1]))]
            },
        );
    });
}

/// The stretches that a layer pairs.
enum Halves<'a, W> {
    /// Of one node.
    Apart(&'a mut [W], &'a mut [W]),
    /// The whole of consecutive nodes.
    Nodes(&'a mut [W]),
}

impl<W> Halves<'_, W> {
    /// How many nodes there are, if a stretch has `len` words.
    #[inline(always)]
    fn count(&self, len: usize) -> usize {
        match self {
            Self::Apart(..) => 1,
            Self::Nodes(data) => data.len() / (2 * len),
        }
    }

    #[inline(always)]
    fn of_node(&mut self, i: usize, len: usize) -> [&mut [W]; 2] {
        match self {
            Self::Apart(low, high) => [&mut low[..len], &mut high[..len]],
            Self::Nodes(data) => data[2 * i * len..][..2 * len].split_at_mut(len).into(),
        }
    }

    /// Stretch `i`, and those that follow it in memory before stretch `end`.
    #[inline(always)]
    fn onwards(&mut self, i: usize, end: usize, len: usize) -> &mut [W] {
        match self {
            Self::Apart(low, high) => &mut (if i == 0 { low } else { high })[..len],
            Self::Nodes(data) => &mut data[i * len..end * len],
        }
    }
}

/// One layer on the nodes from `first` on.
#[inline(never)]
fn level<F: Butterflies>(
    f: &F,
    way: Direction,
    mut halves: Halves<'_, WordOf<F>>,
    len: usize,
    first: usize,
    table: &Twiddles<WordOf<F>>,
) {
    if len < F::V::LANES {
        return padded(f, halves, len, &|copy, done| {
            level(f, way, Halves::Nodes(copy), F::V::LANES, first + done, table);
        });
    }
    directed!(f, way, FORWARD => {
        let (f, count) = (*f, halves.count(len));
        let twiddles = table.run(f, first, count);
        for i in 0..count {
            let w = Some(twiddles.splat(i));
            each_pair(f, halves.of_node(i, len), #[inline(always)] |x| {
                if FORWARD { f.forward2(x, w) } else { f.inverse2(x, w) }
            });
        }
    });
}

/// Replaces matching vectors of two stretches, which hold at least one.
#[inline(always)]
fn each_pair<F: Butterflies>(
    f: F,
    [low, high]: [&mut [WordOf<F>]; 2],
    butterfly: impl Fn([F::V; 2]) -> [F::V; 2],
) {
    // The last vector is read first and written last, so that the overlap gets the same words
    // twice.
    let (cpu, end) = (f.cpu(), low.len() - F::V::LANES);
    let last = butterfly([Vector::load(cpu, &low[end..]), Vector::load(cpu, &high[end..])]);
    let before = end.next_multiple_of(F::V::LANES);
    for (x, y) in arrays_mut::<F::V>(&mut low[..before])
        .iter_mut()
        .zip(arrays_mut::<F::V>(&mut high[..before]))
    {
        let [a, b] = butterfly([Vector::new(cpu, *x), Vector::new(cpu, *y)]);
        (*x, *y) = (a.to_array(), b.to_array());
    }
    last[0].store(&mut low[end..]);
    last[1].store(&mut high[end..]);
}

/// Runs `pass` on copies of nodes whose halves are padded to a vector, and tells it how many nodes
/// came before. The padding is the words that follow, and going back, the next stretch overwrites
/// it.
#[inline(never)]
fn padded<F: Butterflies>(
    f: &F,
    mut halves: Halves<'_, WordOf<F>>,
    len: usize,
    pass: &dyn Fn(&mut [WordOf<F>], usize),
) {
    let (cpu, lanes, mut copy) = (f.cpu(), F::V::LANES, [WordOf::<F>::default(); PADDED_WORDS]);
    let (count, batch) = (halves.count(len), PADDED_WORDS / (2 * lanes));
    for done in (0..count).step_by(batch) {
        let end = 2 * count.min(done + batch);
        let copy = &mut copy[..(end - 2 * done) * lanes];
        vectorized!(
            cpu,
            for (i, copy) in (2 * done..).zip(arrays_mut::<F::V>(copy)) {
                let words = halves.onwards(i, end, len);
                *copy = if words.len() < lanes {
                    F::V::load_partial(cpu, words)
                } else {
                    F::V::load(cpu, words)
                }
                .to_array();
            }
        );
        pass(copy, done);
        vectorized!(
            cpu,
            for (i, &copy) in (2 * done..).zip(arrays::<F::V>(copy)) {
                let (x, words) = (F::V::new(cpu, copy), halves.onwards(i, end, len));
                if words.len() < lanes { x.store_partial(words) } else { x.store(words) }
            }
        );
    }
}
