//! The quotient of short series by its recurrence. Each coefficient waits for the one before, so
//! this runs on the scalar multiplier, with one reduction for each.

use crate::Modulus;

/// The most coefficients of the divisor that take part.
const MAX_TERMS: usize = 32;

/// See [`super::Basecases::divide_series`]. `x` or `b` has at most 32 coefficients.
pub(super) fn divide(n: Modulus, x: &mut [u64], b: &[u64], inverse: u64) {
    // x[k] becomes the sum of weights[j] x[k - j].
    let mut weights = [0; MAX_TERMS];
    let weights = &mut weights[..b.len().min(x.len())];
    let minus_inverse = n.neg(inverse);
    for (j, (weight, &b)) in weights.iter_mut().zip(b).enumerate() {
        *weight = if j == 0 { inverse } else { n.mul(b, minus_inverse) };
    }
    // The sums are below terms n^2, which must fit one word, or be below n 2^64.
    let bound = u128::from(n.max()) * weights.len() as u128;
    let narrow = bound >> 64 == 0 && (bound * u128::from(n.max())) >> 64 == 0;
    for k in 0..x.len() {
        let len = weights.len().min(k + 1);
        let terms = x[k + 1 - len..=k].iter().zip(weights[..len].iter().rev());
        let products = terms.clone().map(|(&x, &w)| u128::from(x) * u128::from(w));
        x[k] = if narrow {
            n.reduce(terms.map(|(&x, &w)| x * w).sum())
        } else if bound >> 64 == 0 {
            n.reduce_wide(products.sum())
        } else {
            let (sum, carries) = products.fold((0u128, 0), |(sum, carries), product| {
                let (sum, carry) = sum.overflowing_add(product);
                (sum, carries + u64::from(carry))
            });
            n.reduce_sum(carries, sum)
        };
    }
}
