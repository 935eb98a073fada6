//! Truncated and cyclic products in several variables.

use polyntt::Error;
use polyntt::mul::{cyclic_multivariate_product, truncated_multivariate_product};

use crate::common::*;

fn naive(a: &[u64], b: &[u64], shape: &[usize], wraps: bool, n: u128) -> Vec<u64> {
    let mut c = vec![0; a.len()];
    for (i, j) in (0..a.len()).flat_map(|i| (0..a.len()).map(move |j| (i, j))) {
        let place = shape.iter().rev().try_fold((0, 1), |(k, stride), side| {
            let sum = i / stride % side + j / stride % side;
            (wraps || sum < *side).then_some((k + sum % side * stride, stride * side))
        });
        if let Some((k, _)) = place {
            c[k] = add_mod(c[k], mul_mod(a[i], b[j], n), n);
        }
    }
    c
}

#[test]
fn every_shape_against_the_definition() {
    let random = &mut Random::new(1);
    let shapes: [&[usize]; 9] =
        [&[], &[0, 3], &[9], &[1, 4, 1], &[2; 8], &[3, 5], &[16, 16], &[7, 2, 1, 6], &[3; 5]];
    for n in [2, 7, 100, NTT30, 1_000_000_007, GOLDILOCKS, 1 << 64] {
        for shape in shapes {
            let len = shape.iter().product();
            let (a, b, mut c) = (random.extremes(n, len), random.extremes(n, len), vec![1; len]);
            truncated_multivariate_product(&ring(n), &mut c, &a, &b, shape).unwrap();
            assert_eq!(c, naive(&a, &b, shape, false, n), "{shape:?} mod {n}");
            cyclic_multivariate_product(&ring(n), &mut c, &a, &b, shape).unwrap();
            assert_eq!(c, naive(&a, &b, shape, true, n), "{shape:?} mod {n}");
            if n >> 32 == 0 {
                let mut narrow = vec![1; len];
                cyclic_multivariate_product(
                    &ring(n),
                    &mut narrow,
                    &narrowed(&a),
                    &narrowed(&b),
                    shape,
                )
                .unwrap();
                assert_eq!(narrow, narrowed(&c));
            }
        }
    }
    let refusal = cyclic_multivariate_product(&ring(7), &mut [0u32; 4], &[0; 4], &[0; 3], &[2, 2]);
    assert_eq!(refusal, Err(Error::WrongLength { operand: "b", len: 3, expected: 4 }));
}
