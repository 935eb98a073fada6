//! Shifted samples, Newton's basis, and the conveniences of `Poly`.

use polyntt::Error;
use polyntt::poly::{Poly, shift_samples};

use crate::naive::*;

#[test]
fn shifted_samples_are_values() {
    let random = &mut Random::new(1);
    for p in [101, NTT30, PRIME64] {
        for (len, count) in [(0, 3), (1, 4), (5, 0), (7, 2), (40, 300), (101, 101)] {
            let f = random.residues(p, len);
            let values = |start, count| {
                Vec::from_iter((0..count as u64).map(|i| evaluate(&f, add_mod(start, i, p), p)))
            };
            for start in [0, 3, (p - 2) as u64, random.below(p)] {
                assert_eq!(
                    shift_samples(&ring(p), &values(0, len), &start, count),
                    Ok(values(start, count))
                );
            }
        }
    }
    let refusal = shift_samples(&ring(3), &[0; 4], &1, 1);
    assert_eq!(refusal, Err(Error::CharacteristicTooSmall { divisor: 3 }));
}

#[test]
fn newtons_basis() {
    let random = &mut Random::new(2);
    for (n, len) in [2, 12, NTT30, PRIME64]
        .into_iter()
        .flat_map(|n| [0, 1, 2, 16, 17, 33, 500].map(|len| (n, len)))
    {
        let (f, points, x) =
            (random.poly(&ring(n), len), random.residues(n, len.max(1) - 1), random.below(n));
        let c = f.to_newton(&points).unwrap();
        let step = |value, k: usize| {
            add_mod(mul_mod(value, sub_mod(x, *points.get(k).unwrap_or(&0), n), n), c[k], n)
        };
        assert_eq!((0..len).rfold(0, step), evaluate(f.coefficients(), x, n));
        assert_eq!(Poly::from_newton(&ring(n), &points, &c), Ok(f));
    }
    assert!(matches!(poly(&ring(7), &[1, 1, 1]).to_newton(&[0]), Err(Error::WrongLength { .. })));
}

#[test]
fn scalars_sums_and_padding() {
    let f = poly(&ring(7), &[1, 2]);
    assert_eq!((3 * &f + 12 - 1) * 2, poly(&ring(7), &[0, 5]));
    assert_eq!(f.padded_coefficients(3), Ok(vec![1, 2, 0]));
    assert!(f.padded_coefficients(1).is_err());
    let three = [f.clone(), f.clone(), f.clone()];
    assert_eq!(three.iter().sum::<Poly>(), &f * 3);
    assert_eq!(three.into_iter().product::<Poly>(), poly(&ring(7), &[1, 6, 5, 1]));
}
