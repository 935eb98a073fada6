//! The calls that pack by themselves give what the generic code gives.

use polyntt::field::BinaryField;
use polyntt::linalg::Matrix;
use polyntt::poly::{Poly, PolyModulus};
use polyntt::{PolyRing, mul};

use crate::Unpacked;
use crate::common::{Random, narrowed, ring, rings};

fn results<R: PolyRing<Elem = u64> + PartialEq>(ring: &R, len: usize) -> String {
    let random = &mut Random::new(len as u64);
    let mut poly = |len| Poly::new(ring, [vec![1], random.bits(len, 2), vec![1]].concat()).unwrap();
    let (a, b) = (poly(2 * len), poly(len));
    let modulus = PolyModulus::new(&b).unwrap();
    let polys = [
        a.try_mul(&b),
        a.try_div(&b),
        a.gcd(&(&b * &b)),
        b.inv_series(3 * len),
        modulus.mul(&a, &a),
        modulus.pow(&a, 1000u32),
        modulus.inv(&a),
        modulus.compose(&a, &a),
        Poly::min_recurrence(ring, a.coefficients()),
    ];
    let euclid = (a.div_rem(&b), a.xgcd(&b), b.xgcd(&a), a.resultant(&b), a.pade(len, len));
    let size = len.min(150);
    let [x, y] = [2, 9]
        .map(|sparsity| Matrix::new(ring, size, size, random.bits(size * size, sparsity)).unwrap());
    let matrices = (x.product(&y), x.inverse(), y.kernel(), x.determinant(), y.rank());
    format!("{polys:?} {euclid:?} {matrices:?} {:?}", b.nth_term(a.coefficients(), 1 << 40))
}

#[test]
fn the_toolbox_is_the_generic_one() {
    for len in [5, 11, 12, 22, 23, 64, 100, 700] {
        let expected = results(&Unpacked, len);
        assert!(rings(2).all(|ring| results(&ring, len) == expected), "{len}");
        assert!(results(&BinaryField::new(1).unwrap(), len) == expected, "{len}");
    }
}

#[test]
fn windows_of_either_word() {
    let random = &mut Random::new(1);
    for (n, m, start, len) in
        [(16, 16, 0, 40), (300, 3, 63, 100), (1000, 900, 899, 130), (70, 70, 138, 5)]
    {
        let (a, b) = (random.bits(n, 2), random.bits(m, 2));
        let (mut expected, mut out) = (vec![0; len], vec![9u32; len]);
        Unpacked.middle_product(&mut expected, &a, &b, start).unwrap();
        mul::middle_product(&ring(2), &mut out, &narrowed(&a), &narrowed(&b), start).unwrap();
        assert_eq!(out, narrowed(&expected));
    }
}
