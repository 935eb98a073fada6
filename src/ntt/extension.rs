//! Low-degree extension between powers of two: an inverse transform, and a forward one for each
//! part of the output.
//!
//! Copies are part of a layer. The first inverse layers read long rows where the caller has them,
//! and the first forward layers of each part read the coefficients. Those run in one pass with the
//! last inverse layers, so the coefficients of a twofold extension never leave the cache.

use polyntt_kernels::Word;
use polyntt_kernels::transform::{Direction, Gather};

use super::permute::reverse_rows;
use super::power_of_two::{Matrix, PowerOfTwo};
use crate::engine::walk::{MAX_FAN, Walk};
use crate::threads::{Rows, Workers};
use crate::thresholds::GATHERED_ROW_BYTES;

/// Fills `out` with the values under `target` of the columns with these `values` under `plan`, all
/// residues.
pub(super) fn extend<L: Word>(
    [plan, target]: [&PowerOfTwo<L>; 2],
    out: &mut [L],
    values: &[L],
    width: usize,
) {
    let (len, workers) = (values.len(), Workers::for_words(out.len()));
    let [from, to] = [plan, target].map(|side| side.matrix(width, plan.points));
    let (fan, first) = (from.walk.fan(len), target.root_node * (out.len() / len));
    let (coefficients, rest) = out.split_at_mut(len);
    invert_children(&from, coefficients, values, workers);
    if fan == 1 {
        from.walk.kernel.encode(coefficients);
        let coefficients = &*coefficients;
        workers.strips(Rows::new(rest, len), 1, &|_, part, _| {
            part.data.copy_from_slice(&coefficients[..part.data.len()]);
        });
    } else {
        turn([&from, &to], coefficients, rest, first, workers);
    }
    workers.strips(Rows::new(&mut *out, len / fan), 1, &|i, child, workers| {
        to.descend(child.data, fan * first + i, workers);
    });
    if !target.bit_reversed {
        reverse_rows(target.platform, out, width, workers);
    }
}

/// Fills `out` with the residues at the children of the root, or if that is a leaf, with the
/// coefficients.
fn invert_children<L: Word>(from: &Matrix<'_, L>, out: &mut [L], values: &[L], workers: Workers) {
    let &Matrix { plan, width, ref walk } = from;
    let gathers = plan.bit_reversed || width * size_of::<L>() >= GATHERED_ROW_BYTES;
    if !gathers {
        workers.copy(out, values);
        reverse_rows(plan.platform, out, width, workers);
    }
    let reversed_bits = (!plan.bit_reversed).then(|| plan.points.ilog2());
    let start = |node: usize, leaf: &mut [L]| {
        let first = node * (leaf.len() / width) - plan.root_node * plan.points;
        let rows = gathers.then_some(Gather { words: values, first, reversed_bits });
        from.border(Direction::Inverse, node, leaf, rows);
        true
    };
    let fan = walk.fan(values.len());
    workers.strips(Rows::new(out, values.len() / fan), 1, &|i, child, workers| {
        from.inverse(child.data, fan * plan.root_node + i, workers, &start);
    });
}

/// From the residues at the children of one root, in `own`, to those at the children of the other
/// tree's nodes from `first` on, in `own` and then in each part of `rest`.
fn turn<L: Word>(
    [from, to]: [&Matrix<'_, L>; 2],
    own: &mut [L],
    rest: &mut [L],
    first: usize,
    workers: Workers,
) {
    let (walk, len, fan) = (&to.walk, own.len(), to.walk.fan(own.len()));
    let (passes, mut parts) = ((rest.len() / len).max(1), rest.chunks_exact_mut(len));
    for pass in 1..=passes {
        let children = [&mut *own, parts.next().unwrap_or_default()].map(|part| {
            let mut children = part.chunks_exact_mut(len / fan);
            std::array::from_fn::<_, MAX_FAN, _>(|_| children.next().unwrap_or_default())
        });
        let [own, other] = children;
        workers.strips((own, other), Walk::<L>::strip(fan), &|_, (mut own, mut other), _| {
            let (own, other) = (&mut own[..fan], &mut other[..fan]);
            if pass == 1 {
                from.last_layers(own);
                own.iter_mut().for_each(|strip| walk.kernel.encode(strip));
            }
            if !other[0].is_empty() {
                first_layers(walk, other, own, first + pass);
            }
            if pass == passes {
                walk.layers(Direction::Forward, own, first);
            }
        });
    }
}

/// As [`Walk::layers`], forward, on four or eight strips whose contents are in `sources`.
fn first_layers<L: Word>(
    walk: &Walk<'_, L>,
    strips: &mut [&mut [L]],
    sources: &[&mut [L]],
    node: usize,
) {
    let step = strips.len() / 4;
    for i in 0..step {
        let places = [0, 1, 2, 3].map(|quarter| i + quarter * step);
        let quarters = strips.get_disjoint_mut(places).expect("the places differ");
        walk.kernel.radix4_from(
            quarters.map(|strip| &mut **strip),
            places.map(|i| &*sources[i]),
            node,
            &walk.tables.forward,
        );
    }
    for (i, halves) in strips.chunks_exact_mut(2).enumerate().filter(|_| step == 2) {
        walk.layers(Direction::Forward, halves, 4 * node + i);
    }
}
