//! Short products of every shape, and the toolbox's chains, where their sums need one more word.

use polyntt::poly::Poly;
use polyntt::{Zn, mul};

use crate::common::*;

fn check_window(ring: &Zn, a: &[u64], b: &[u64], whole: &[u64], start: usize, len: usize) {
    let expected: Vec<_> = (start..start + len).map(|k| *whole.get(k).unwrap_or(&0)).collect();
    let (mut out, shape) = (vec![1; len], (a.len(), b.len(), start));
    mul::middle_product(ring, &mut out, a, b, start).unwrap();
    assert_eq!(out, expected, "{ring:?}: {shape:?}");
    if ring.modulus() <= 1 << 32 {
        let (mut out, narrow_a, narrow_b) = (vec![1; len], narrowed(a), narrowed(b));
        let narrow_b = if std::ptr::eq(a, b) { &narrow_a } else { &narrow_b };
        mul::middle_product(ring, &mut out, &narrow_a, narrow_b, start).unwrap();
        assert_eq!(out, narrowed(&expected), "{ring:?}: {shape:?}");
    }
}

/// The limits of the lanes, and the widths at which a few terms more take a sum past a word.
fn moduli() -> impl Iterator<Item = u128> {
    limit_moduli().into_iter().chain([1 << 28, 1 << 29, 1 << 58, 1 << 59, 1 << 60, 3 << 62])
}

#[test]
fn every_tiny_shape() {
    let mut random = Random::new(1);
    for n in moduli() {
        // No back end has kernels of its own for these.
        let ring = rings(n).next().unwrap();
        for (a_len, b_len) in (0..=9).flat_map(|i| (0..=9).map(move |j| (i, j))) {
            let (a, b) = (random.extremes(n, a_len), random.extremes(n, b_len));
            let (whole, end) = (naive_product(&a, &b, n), a_len + b_len + 2);
            check_window(&ring, &a, &b, &whole, 0, end);
            check_window(&ring, &a, &b, &whole, random.index(end), random.index(end));
        }
        let mut out = [1u64; 3];
        mul::middle_product(&ring, &mut out, &[1, 1], &[1, 1], usize::MAX).unwrap();
        assert_eq!(out, [0; 3]);
    }
}

#[test]
fn on_both_sides_of_each_kernel() {
    let mut random = Random::new(2);
    for n in moduli().step_by(2) {
        let shapes = [(11, 10), (11, 11), (13, 10), (13, 13), (18, 16), (19, 9), (49, 17)];
        for (long, short) in shapes.into_iter().chain([1, 3, 4, 8, 9].map(|short| (140, short))) {
            let (a, b) = (random.extremes(n, long), random.extremes(n, short));
            let (whole, square) = (naive_product(&a, &b, n), naive_product(&b, &b, n));
            for ring in rings(n) {
                check_window(&ring, &a, &b, &whole, 0, long + short);
                check_window(&ring, &b, &b, &square, 0, 2 * short);
                for len in [1, 4, 5, 6, 15, 16, 17] {
                    check_window(&ring, &a, &b, &whole, random.index(long + short), len);
                    check_window(&ring, &b, &b, &square, random.index(2 * short), len);
                }
            }
        }
    }
}

#[test]
fn quotients_multiply_back() {
    let mut random = Random::new(3);
    for n in moduli().step_by(2) {
        let short =
            [(1, 20), (2, 19), (2, 27), (3, 43), (5, 300), (6, 41), (7, 41), (8, 20), (9, 41)];
        for (q_len, degree) in
            [(1, 8), (2, 4), (9, 1), (18, 17), (1, 190), (83, 81)].into_iter().chain(short)
        {
            let [mut q, mut b, r] = [q_len, degree + 1, degree].map(|len| random.extremes(n, len));
            let unit = [1, (n - 1) as u64][random.index(2)];
            (q[q_len - 1], b[0], b[degree]) = (1, unit, unit);
            let mut a = naive_product(&q, &b, n);
            a.iter_mut().zip(&r).for_each(|(a, &r)| *a = add_mod(*a, r, n));
            for ring in rings(n) {
                let [a, b, q, r] = [&a, &b, &q, &r].map(|x| Poly::new(&ring, &**x).unwrap());
                assert_eq!(a.div_rem(&b), Ok((q, r)), "{ring:?}");
                let inverse = b.inv_series(q_len).unwrap();
                assert_eq!(inverse.mul_series(&b, q_len), Ok(Poly::one(&ring)), "{ring:?}");
            }
        }
    }
}
