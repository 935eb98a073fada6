//! Karatsuba's product, in `O(n^1.59)`, over any coefficients that have a quadratic one.

/// The linear steps and the base case.
pub(crate) trait Basecase<E> {
    /// 1 if the product of two items reaches into the next, as that of packed words does. Every
    /// product is so much longer.
    const SPILL: usize = 0;

    /// Shorter operands go to `schoolbook`. At least 4.
    fn karatsuba_len(&self) -> usize;
    /// `x += y`, for `x` at least as long.
    fn add(&self, x: &mut [E], y: &[E]);
    /// `x -= y`, for `x` at least as long.
    fn sub(&self, x: &mut [E], y: &[E]);
    /// Fills `out` with the coefficients of `long short` from `start` on.
    fn schoolbook(&self, out: &mut [E], long: &[E], short: &[E], start: usize);
}

/// The scratch that `product` needs when the shorter operand has this length.
///
/// A level takes four halves of a longer operand that is under twice the shorter, rounded up.
pub(crate) fn scratch_len(short: usize) -> usize {
    8 * short + 8 * short.max(1).ilog2() as usize
}

/// Fills `out`, of length `a.len() + b.len() - 1`, with `a b`. Neither operand is empty.
pub(crate) fn product<E: Clone, B: Basecase<E>>(
    base: &B,
    out: &mut [E],
    a: &[E],
    b: &[E],
    scratch: &mut [E],
) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if b.len() < base.karatsuba_len() {
        return base.schoolbook(out, a, b, 0);
    }
    let half = a.len().div_ceil(2);
    if b.len() <= half {
        return unbalanced(base, out, a, b, scratch);
    }
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let (sums, scratch) = scratch.split_at_mut(2 * half);
    let len = 2 * half - 1 + B::SPILL;
    let (middle, scratch) = scratch.split_at_mut(len);
    let (a_sum, b_sum) = sums.split_at_mut(half);
    for (sum, low, high) in [(&mut *a_sum, a0, a1), (&mut *b_sum, b0, b1)] {
        sum.clone_from_slice(low);
        base.add(sum, high);
    }
    product(base, middle, a_sum, b_sum, scratch);

    let (low, high) = out.split_at_mut(2 * half);
    product(base, &mut low[..len], a0, b0, scratch);
    product(base, high, a1, b1, scratch);
    base.sub(middle, &low[..len]);
    base.sub(middle, high);
    if B::SPILL == 0 {
        // Between the low and the high product lies one coefficient that only the middle reaches.
        low[len] = middle[half - 1].clone();
    }
    base.add(&mut low[half..], &middle[..len - half]);
    let reach = high.len().min(len - half);
    base.add(high, &middle[half..][..reach]);
}

/// `long` in pieces of the length of `short`.
fn unbalanced<E: Clone, B: Basecase<E>>(
    base: &B,
    out: &mut [E],
    long: &[E],
    short: &[E],
    scratch: &mut [E],
) {
    let (overlap, scratch) = scratch.split_at_mut(short.len() - 1 + B::SPILL);
    for (i, piece) in long.chunks(short.len()).enumerate() {
        let out = &mut out[i * short.len()..][..piece.len() + overlap.len()];
        overlap.clone_from_slice(&out[..overlap.len()]);
        product(base, out, piece, short, scratch);
        if i > 0 {
            base.add(out, overlap);
        }
    }
}
