//! Layers of butterflies whose operands are whole vectors apart.

use super::Twiddles;
use super::family::{ArrayOf, Family, WordOf};
use crate::lanes::{Factor, Vector, arrays_mut};

/// One layer on the two halves of `node`.
#[inline(always)]
pub(super) fn radix2<F: Family, const FORWARD: bool>(
    f: F,
    [low, high]: [&mut [WordOf<F>]; 2],
    node: usize,
    table: &Twiddles<WordOf<F>>,
) {
    let w = table.run(f, node, 1).splat(0);
    for (x, y) in arrays_mut::<F::V>(low).iter_mut().zip(arrays_mut::<F::V>(high)) {
        let pair = [Vector::new(f.cpu(), *x), Vector::new(f.cpu(), *y)];
        let pair = if FORWARD { f.forward2(pair, w) } else { f.inverse2(pair, w) };
        (*x, *y) = (pair[0].to_array(), pair[1].to_array());
    }
}

/// Two layers on the four quarters of `node`.
#[inline(always)]
pub(super) fn radix4<F: Family, const FORWARD: bool>(
    f: F,
    quarters: [&mut [WordOf<F>]; 4],
    node: usize,
    table: &Twiddles<WordOf<F>>,
) {
    let (parent, children) = (table.run(f, node, 1), table.run(f, 2 * node, 2));
    let w = [parent.splat(0), children.splat(0), children.splat(1)];
    butterflies::<F, FORWARD>(f, quarters.map(arrays_mut::<F::V>), w);
}

#[inline(always)]
fn butterflies<F: Family, const FORWARD: bool>(
    f: F,
    [a, b, c, d]: [&mut [ArrayOf<F>]; 4],
    w: [Factor<F::V>; 3],
) {
    let cpu = f.cpu();
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        let x = [
            Vector::new(cpu, *a),
            Vector::new(cpu, *b),
            Vector::new(cpu, *c),
            Vector::new(cpu, *d),
        ];
        let x = if FORWARD { f.forward4(x, w) } else { f.inverse4(x, w) };
        (*a, *b, *c, *d) = (x[0].to_array(), x[1].to_array(), x[2].to_array(), x[3].to_array());
    }
}

/// Two layers on each of `count` consecutive nodes, whose quarters are `quarter` vectors long.
#[inline(always)]
fn level<F: Family, const FORWARD: bool>(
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
        let w = [parents.splat(i), children.splat(2 * i), children.splat(2 * i + 1)];
        butterflies::<F, FORWARD>(f, [a, b, c, d], w);
    }
}

/// The first `depth` layers below `node`, breadth first, for data that fits the nearest cache.
#[inline(always)]
pub(super) fn subtree<F: Family, const FORWARD: bool>(
    f: F,
    data: &mut [WordOf<F>],
    node: usize,
    depth: u32,
    table: &Twiddles<WordOf<F>>,
) {
    let (half, odd) = (data.len() / 2, depth % 2);
    if FORWARD && odd == 1 {
        radix2::<F, true>(f, data.split_at_mut(half).into(), node, table);
    }
    for step in 0..depth / 2 {
        let layer = if FORWARD { odd + 2 * step } else { depth - 2 - 2 * step };
        let vectors = arrays_mut::<F::V>(data);
        let nodes = (node << layer, 1 << layer);
        // The shortest quarters get a loop of their own, with no inner one.
        match vectors.len() >> (layer + 2) {
            1 => level::<F, FORWARD>(f, vectors, nodes, 1, table),
            quarter => level::<F, FORWARD>(f, vectors, nodes, quarter, table),
        }
    }
    if !FORWARD && odd == 1 {
        radix2::<F, false>(f, data.split_at_mut(half).into(), node, table);
    }
}

/// See [`super::Kernel::spin`].
#[inline(always)]
pub(super) fn spin<F: Family>(f: F, w: Factor<WordOf<F>>, rounds: usize) -> usize {
    let w = [w.splat(f.cpu()); 3];
    let mut x = std::hint::black_box([[Vector::constant(f.cpu(), 0); 4]; 2]);
    for _ in 0..rounds {
        x = [f.forward4(x[0], w), f.forward4(x[1], w)];
    }
    std::hint::black_box(x);
    8 * F::V::LANES * rounds
}
