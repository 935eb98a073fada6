//! Layers of butterflies whose operands are whole vectors apart.
//!
//! The twiddle of node 0 is 1, and its butterflies skip their products: about two layers' worth in
//! a cyclic transform. A tree whose first twiddle is not 1 must start at node 1.

use super::Twiddles;
use crate::arithmetic::{ArrayOf, Butterflies, Twiddle, WordOf};
use crate::lanes::{Factor, Vector, arrays_mut};

/// One layer on the two halves of `node`.
#[inline(always)]
pub(super) fn radix2<F: Butterflies, const FORWARD: bool>(
    f: F,
    halves: [&mut [WordOf<F>]; 2],
    node: usize,
    table: &Twiddles<WordOf<F>>,
) {
    match node {
        0 => pairs::<F, FORWARD>(f, halves, None),
        _ => pairs::<F, FORWARD>(f, halves, Some(table.run(f, node, 1).splat(0))),
    }
}

#[inline(always)]
fn pairs<F: Butterflies, const FORWARD: bool>(
    f: F,
    [low, high]: [&mut [WordOf<F>]; 2],
    w: Twiddle<F::V>,
) {
    for (x, y) in arrays_mut::<F::V>(low).iter_mut().zip(arrays_mut::<F::V>(high)) {
        let pair = [Vector::new(f.cpu(), *x), Vector::new(f.cpu(), *y)];
        let pair = if FORWARD { f.forward2(pair, w) } else { f.inverse2(pair, w) };
        (*x, *y) = (pair[0].to_array(), pair[1].to_array());
    }
}

/// Two layers on the four quarters of `node`.
#[inline(always)]
pub(super) fn radix4<F: Butterflies, const FORWARD: bool>(
    f: F,
    quarters: [&mut [WordOf<F>]; 4],
    node: usize,
    table: &Twiddles<WordOf<F>>,
) {
    let (parent, children) = (table.run(f, node, 1), table.run(f, 2 * node, 2));
    let (quarters, last) = (quarters.map(arrays_mut::<F::V>), Some(children.splat(1)));
    match node {
        0 => quadruples::<F, FORWARD>(f, quarters, [None, None, last]),
        _ => quadruples::<F, FORWARD>(
            f,
            quarters,
            [Some(parent.splat(0)), Some(children.splat(0)), last],
        ),
    }
}

/// Two layers at `N` places, each with the twiddles of its node and of that node's children.
///
/// At one place they are a long chain of products, of which too few fit the CPU's window to keep it
/// busy. So the first layer runs at every place before the second runs at any.
#[inline(always)]
fn two_layers<F: Butterflies, const FORWARD: bool, const N: usize>(
    f: F,
    places: [[&mut ArrayOf<F>; 4]; N],
    w: [[Twiddle<F::V>; 3]; N],
) {
    let (cpu, mut half_done) = (f.cpu(), [[F::V::constant(f.cpu(), 0); 4]; N]);
    for (i, [a, b, c, d]) in places.iter().enumerate() {
        let x = [
            Vector::new(cpu, **a),
            Vector::new(cpu, **b),
            Vector::new(cpu, **c),
            Vector::new(cpu, **d),
        ];
        half_done[i] = if FORWARD {
            f.forward_first(x, w[i][0])
        } else {
            f.inverse_first(x, [w[i][1], w[i][2]])
        };
    }
    for (i, [a, b, c, d]) in places.into_iter().enumerate() {
        let x = if FORWARD {
            f.forward_second(half_done[i], [w[i][1], w[i][2]])
        } else {
            f.inverse_second(half_done[i], w[i][0])
        };
        (*a, *b, *c, *d) = (x[0].to_array(), x[1].to_array(), x[2].to_array(), x[3].to_array());
    }
}

/// Whether two layers run at two places at once. The inverse layers have no registers to spare for
/// that, and floats gain nothing.
pub(super) const fn pairs_places<F: Butterflies>(forward: bool) -> bool {
    forward && F::V::LANES > 1 && !F::ENCODES
}

#[inline(always)]
fn quadruples<F: Butterflies, const FORWARD: bool>(
    f: F,
    [a, b, c, d]: [&mut [ArrayOf<F>]; 4],
    w: [Twiddle<F::V>; 3],
) {
    let mut done = 0;
    if const { pairs_places::<F>(FORWARD) } && w[0].is_some() {
        done = a.len() & !1;
        let low = a.as_chunks_mut().0.iter_mut().zip(b.as_chunks_mut().0);
        let high = c.as_chunks_mut().0.iter_mut().zip(d.as_chunks_mut().0);
        for (([a0, a1], [b0, b1]), ([c0, c1], [d0, d1])) in low.zip(high) {
            two_layers::<F, FORWARD, 2>(f, [[a0, b0, c0, d0], [a1, b1, c1, d1]], [w; 2]);
        }
    }
    let (a, b, c, d) = (&mut a[done..], &mut b[done..], &mut c[done..], &mut d[done..]);
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        two_layers::<F, FORWARD, 1>(f, [[a, b, c, d]], [w]);
    }
}

/// Two layers on each of an even number of nodes from `first` on, whose quarters are one vector.
#[inline(always)]
fn lowest_level<F: Butterflies, const FORWARD: bool>(
    f: F,
    data: &mut [ArrayOf<F>],
    first: usize,
    table: &Twiddles<WordOf<F>>,
) {
    let pairs = data.as_chunks_mut::<8>().0;
    let (parents, children) =
        (table.run(f, first, 2 * pairs.len()), table.run(f, 2 * first, 4 * pairs.len()));
    for (i, [a0, b0, c0, d0, a1, b1, c1, d1]) in pairs.iter_mut().enumerate() {
        let w = [
            [
                Some(parents.splat(2 * i)),
                Some(children.splat(4 * i)),
                Some(children.splat(4 * i + 1)),
            ],
            [
                Some(parents.splat(2 * i + 1)),
                Some(children.splat(4 * i + 2)),
                Some(children.splat(4 * i + 3)),
            ],
        ];
        two_layers::<F, FORWARD, 2>(f, [[a0, b0, c0, d0], [a1, b1, c1, d1]], w);
    }
}

/// Two layers on each of `count` consecutive nodes, whose quarters are `quarter` vectors long.
#[inline(always)]
fn level<F: Butterflies, const FORWARD: bool>(
    f: F,
    data: &mut [ArrayOf<F>],
    (first, count): (usize, usize),
    quarter: usize,
    table: &Twiddles<WordOf<F>>,
) {
    let (parents, children) = (table.run(f, first, count), table.run(f, 2 * first, 2 * count));
    let mut rest = data;
    for i in 0..count {
        let node;
        (node, rest) = rest.split_at_mut(4 * quarter);
        let (low, high) = node.split_at_mut(2 * quarter);
        let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
        let last = Some(children.splat(2 * i + 1));
        if first + i == 0 {
            quadruples::<F, FORWARD>(f, [a, b, c, d], [None, None, last]);
        } else {
            let w = [Some(parents.splat(i)), Some(children.splat(2 * i)), last];
            quadruples::<F, FORWARD>(f, [a, b, c, d], w);
        }
    }
}

/// One layer on each of `count` consecutive nodes, whose halves are `half` words long.
#[inline(always)]
fn single_level<F: Butterflies, const FORWARD: bool>(
    f: F,
    mut data: &mut [WordOf<F>],
    (first, count): (usize, usize),
    half: usize,
    table: &Twiddles<WordOf<F>>,
) {
    let twiddles = table.run(f, first, count);
    for i in 0..count {
        let node;
        (node, data) = data.split_at_mut(2 * half);
        let halves = node.split_at_mut(half).into();
        if first + i == 0 {
            pairs::<F, FORWARD>(f, halves, None);
        } else {
            pairs::<F, FORWARD>(f, halves, Some(twiddles.splat(i)));
        }
    }
}

/// The first `depth` layers below `node`, breadth first, for data that fits the nearest cache.
#[inline(always)]
pub(super) fn subtree<F: Butterflies, const FORWARD: bool>(
    f: F,
    data: &mut [WordOf<F>],
    node: usize,
    depth: u32,
    table: &Twiddles<WordOf<F>>,
) {
    if const { !F::FUSES_LAYERS } {
        for step in 0..depth {
            let layer = if FORWARD { step } else { depth - 1 - step };
            let nodes = (node << layer, 1 << layer);
            match data.len() >> (layer + 1) {
                half if half == F::V::LANES => {
                    single_level::<F, FORWARD>(f, data, nodes, F::V::LANES, table)
                }
                half => single_level::<F, FORWARD>(f, data, nodes, half, table),
            }
        }
        return;
    }
    let (half, odd) = (data.len() / 2, depth % 2);
    if FORWARD && odd == 1 {
        radix2::<F, true>(f, data.split_at_mut(half).into(), node, table);
    }
    for step in 0..depth / 2 {
        let layer = if FORWARD { odd + 2 * step } else { depth - 2 - 2 * step };
        let vectors = arrays_mut::<F::V>(data);
        let nodes = (node << layer, 1 << layer);
        match vectors.len() >> (layer + 2) {
            1 if const { F::V::LANES > 1 } && layer > 0 => {
                lowest_level::<F, FORWARD>(f, vectors, nodes.0, table)
            }
            quarter => level::<F, FORWARD>(f, vectors, nodes, quarter, table),
        }
    }
    if !FORWARD && odd == 1 {
        radix2::<F, false>(f, data.split_at_mut(half).into(), node, table);
    }
}

/// See [`super::Kernel::spin`].
#[inline(always)]
pub(super) fn spin<F: Butterflies>(f: F, w: Factor<WordOf<F>>, rounds: usize) -> usize {
    let w = Some(w.splat(f.cpu()));
    let mut x = std::hint::black_box([[Vector::constant(f.cpu(), 0); 4]; 3]);
    for _ in 0..rounds {
        for x in &mut x {
            *x = f.forward_second(f.forward_first(*x, w), [w; 2]);
        }
    }
    std::hint::black_box(x);
    12 * F::V::LANES * rounds
}
