//! Toom's product in three parts, in `O(n^1.47)`.
//!
//! GF(2) lacks the points, so they are 0, 1, infinity, `w = x^64` and `1 / w`. A product with `w`
//! moves whole words, and the only division is by `1 + w^2`.

use super::Bits;
use crate::mul::karatsuba;

/// The scratch that `product` needs when the shorter operand has this length.
pub(super) fn scratch_len(bits: &Bits, short: usize) -> usize {
    // A part has less than half of it, and a level takes eight parts and 16 words.
    let toom = if short >= bits.crossovers.toom { 4 * short + 128 } else { 0 };
    toom + karatsuba::scratch_len(short)
}

/// Fills `out`, which is as long as both together, with `a b`.
pub(super) fn product(bits: &Bits, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (n, short) = (a.len().max(b.len()).div_ceil(3), a.len().min(b.len()));
    if short < bits.crossovers.toom || short <= 2 * n {
        return karatsuba::product(bits, out, a, b, scratch);
    }
    let add = |x: &mut [u64], y: &[u64]| bits.kernels.add(x, y);
    let (values, scratch) = scratch.split_at_mut(2 * (n + 2));
    let (products, scratch) = scratch.split_at_mut(3 * 2 * (n + 2));

    // The three parts are raised by so many words for the values at 1, at w and, times w^2, at 1/w.
    let shifts = [[0, 0, 0], [0, 1, 2], [2, 1, 0]];
    for (out, shifts) in products.chunks_exact_mut(values.len()).zip(shifts) {
        values.fill(0);
        for (value, operand) in values.chunks_exact_mut(n + 2).zip([a, b]) {
            operand.chunks(n).zip(shifts).for_each(|(part, shift)| add(&mut value[shift..], part));
        }
        product(bits, out, &values[..n + 2], &values[n + 2..], scratch);
    }
    let (c0, rest) = out.split_at_mut(2 * n);
    let (gap, c4) = rest.split_at_mut(2 * n);
    product(bits, c0, &a[..n], &b[..n], scratch);
    product(bits, c4, &a[2 * n..], &b[2 * n..], scratch);

    // Without c0 and c4, these are c1 + c2 + c3, c1 + c2 w + c3 w^2 and c1 w^2 + c2 w + c3.
    for (value, shifts) in products.chunks_exact_mut(values.len()).zip(shifts) {
        add(&mut value[2 * shifts[0]..], c0);
        add(&mut value[2 * shifts[2]..], c4);
    }
    let spans = [0, values.len() + 1, 2 * values.len() + 1].map(|start| start..start + 2 * n);
    let [c2, c3, c1] = products.get_disjoint_mut(spans).expect("the values are apart");
    add(c1, c3);
    divide(c1);
    // That is c1 + c3 for now.
    add(c2, c1);
    add(c3, c1);
    add(&mut c3[1..], &c2[..2 * n - 1]);
    divide(c3);
    add(c1, c3);

    gap.copy_from_slice(c2);
    add(&mut out[n..], c1);
    let reach = c3.len().min(out.len() - 3 * n);
    add(&mut out[3 * n..], &c3[..reach]);
}

/// The exact quotient by `1 + w^2`, of an even number of words.
fn divide(x: &mut [u64]) {
    let mut sums = [0; 2];
    for pair in x.as_chunks_mut::<2>().0 {
        sums = [sums[0] ^ pair[0], sums[1] ^ pair[1]];
        *pair = sums;
    }
}
