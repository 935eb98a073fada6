//! The layers whose butterflies lie inside a vector. Two vectors are shuffled so that each layer
//! still pairs whole vectors, with a twiddle for each lane.

use super::Twiddles;
use crate::arithmetic::{ArrayOf, Butterflies, WordOf};
use crate::lanes::{Vector, arrays_mut};

/// See [`super::Kernel::tail`].
#[inline(always)]
pub(super) fn layers<F: Butterflies, const FORWARD: bool>(
    f: F,
    data: &mut [WordOf<F>],
    first_node: usize,
    depth: u32,
    table: &Twiddles<WordOf<F>>,
) {
    let (pairs, _) = arrays_mut::<F::V>(data).as_chunks_mut::<2>();
    let all = F::V::LANES.ilog2();
    // Pairs go through the layers side by side, to hide each other's latency.
    match depth == all && pairs.len().is_multiple_of(4) {
        true if F::FUSES_LAYERS => groups::<F, FORWARD, 4>(f, pairs, first_node, all, table),
        true => groups::<F, FORWARD, 2>(f, pairs, first_node, all, table),
        false => groups::<F, FORWARD, 1>(f, pairs, first_node, depth, table),
    }
}

#[inline(always)]
fn groups<F: Butterflies, const FORWARD: bool, const N: usize>(
    f: F,
    pairs: &mut [[ArrayOf<F>; 2]],
    first_node: usize,
    depth: u32,
    table: &Twiddles<WordOf<F>>,
) {
    for (i, pairs) in pairs.as_chunks_mut::<N>().0.iter_mut().enumerate() {
        group::<F, FORWARD, N>(f, pairs, first_node + 2 * N * i, depth, table);
    }
}

#[inline(always)]
fn group<F: Butterflies, const FORWARD: bool, const N: usize>(
    f: F,
    pairs: &mut [[ArrayOf<F>; 2]; N],
    node: usize,
    depth: u32,
    table: &Twiddles<WordOf<F>>,
) {
    let (cpu, last) = (f.cpu(), F::V::LANES.ilog2());
    let mut x = [[F::V::constant(cpu, 0); 2]; N];
    for (x, &[a, b]) in x.iter_mut().zip(&*pairs) {
        let (a, b) = (Vector::new(cpu, a), Vector::new(cpu, b));
        *x = if FORWARD { [a, b] } else { Vector::unshuffle([f.encode(a), f.encode(b)], last) };
    }
    // Spelled out, because each step must be a constant. No vector has more than 16 lanes.
    let steps = if FORWARD { [0, 1, 2, 3] } else { [3, 2, 1, 0] };
    layer::<F, FORWARD, N>(f, &mut x, node, (steps[0], depth), table);
    layer::<F, FORWARD, N>(f, &mut x, node, (steps[1], depth), table);
    layer::<F, FORWARD, N>(f, &mut x, node, (steps[2], depth), table);
    layer::<F, FORWARD, N>(f, &mut x, node, (steps[3], depth), table);
    for (pair, [a, b]) in pairs.iter_mut().zip(x) {
        let [a, b] = if FORWARD {
            Vector::shuffle([f.decode(f.tighten(a)), f.decode(f.tighten(b))], last)
        } else {
            [a, b]
        };
        *pair = [a.to_array(), b.to_array()];
    }
}

/// The layers inside vectors that lead to blocks of `F::BLOCK` words, on an even number of vectors
/// that are the nodes from the even `first_node` on.
#[inline(always)]
pub(super) fn to_blocks<F: Butterflies, const FORWARD: bool>(
    f: F,
    data: &mut [WordOf<F>],
    first_node: usize,
    table: &Twiddles<WordOf<F>>,
) {
    const { assert!(4 * F::BLOCK >= F::V::LANES) };
    let (cpu, depth) = (f.cpu(), (F::V::LANES / F::BLOCK).ilog2());
    for (i, pair) in arrays_mut::<F::V>(data).as_chunks_mut::<2>().0.iter_mut().enumerate() {
        let (mut x, node) =
            ([[Vector::new(cpu, pair[0]), Vector::new(cpu, pair[1])]], first_node + 2 * i);
        // One way has butterflies, and the other only shuffles.
        let (inward, outward) = if FORWARD { (depth, 0) } else { (0, depth) };
        layer::<F, true, 1>(f, &mut x, node, (0, inward), table);
        if depth > 1 {
            layer::<F, true, 1>(f, &mut x, node, (1, inward), table);
            layer::<F, false, 1>(f, &mut x, node, (1, outward), table);
        }
        layer::<F, false, 1>(f, &mut x, node, (0, outward), table);
        *pair = [x[0][0].to_array(), x[0][1].to_array()];
    }
}

/// One step of the shuffle, with its butterflies if it is among the first `depth`.
#[inline(always)]
fn layer<F: Butterflies, const FORWARD: bool, const N: usize>(
    f: F,
    x: &mut [[F::V; 2]; N],
    node: usize,
    (step, depth): (u32, u32),
    table: &Twiddles<WordOf<F>>,
) {
    if step >= F::V::LANES.ilog2() {
        return;
    }
    let twiddles =
        if step < depth { Some(table.run(f, node << step, (2 * N) << step)) } else { None };
    for (i, x) in x.iter_mut().enumerate() {
        if FORWARD {
            *x = Vector::shuffle(*x, step);
        }
        if let Some(twiddles) = twiddles {
            let w = Some(twiddles.spread((2 * i) << step, step));
            *x = if FORWARD { f.forward2(*x, w) } else { f.inverse2(*x, w) };
        }
        if !FORWARD {
            *x = Vector::unshuffle(*x, step);
        }
    }
}
