//! Matrices over the integers, and modulo any number by way of those.

use num_bigint::BigInt;
use polyntt::int;
use polyntt::linalg::{IntegerMatrix, Matrix};

use crate::Random;
use crate::linalg::exact::FlintIntegers;

pub fn integers(random: &mut Random) {
    let (size, bits, zeros) = (1 + random.length(5), 1 + random.length(7), random.index(4));
    let mut entry = || {
        let x = (0..bits.div_ceil(64)).fold(BigInt::ZERO, |x, _| (x << 64) + random.word());
        let x: BigInt = (x >> (bits.wrapping_neg() % 64)) * [1, -1][random.index(2)];
        if random.index(4) < zeros { BigInt::ZERO } else { x }
    };
    let [entries, b] = [size * size, size].map(|len| Vec::from_iter((0..len).map(|_| entry())));
    let (a, theirs) = (
        IntegerMatrix::new(size, size, entries.iter().cloned()).unwrap(),
        FlintIntegers::new(&entries, size, size),
    );
    let image = |x: &[BigInt]| {
        Vec::from_iter(
            entries.chunks(size).map(|row| row.iter().zip(x).map(|(a, x)| a * x).sum::<BigInt>()),
        )
    };
    let context = format!("{size} rows of {bits} bits");
    if let Some(expected) = theirs.solve(&FlintIntegers::new(&b, size, 1)) {
        let sign = if expected[1] < BigInt::ZERO { -1 } else { 1 };
        let expected = expected.map(|x| x * sign);
        let (x, denominator) = a.solve(&b).unwrap();
        assert!(image(&x).into_iter().eq(b.iter().map(|b| b * &expected[1])), "{context}");
        assert_eq!([x[0].clone(), denominator.into()], expected, "{context}");
    }
    let kernel = a.kernel().unwrap();
    let mut basis = vec![BigInt::ZERO; kernel.shape().0 * size];
    kernel.triplets().for_each(|(i, j, x)| basis[i * size + j] = x.clone());
    assert!(basis.chunks(size).all(|x| image(x).iter().all(|y| y.bits() == 0)), "{context}");
    assert_eq!(
        FlintIntegers::new(&basis, kernel.shape().0, size).rank(),
        size - theirs.rank(),
        "{context}"
    );
}

pub fn any_modulus(random: &mut Random) {
    let ((n, ring), size) = (random.ring(), 1 + random.length(5));
    let (entries, x) = (random.awkward_residues(n, size * size), random.below(n));
    let a = Matrix::new(&ring, size, size, &entries[..]).unwrap();
    // det(x - A), which for x = 0 is the determinant but for its sign.
    let shifted = |x: u64| {
        let entry =
            |(k, &a): (usize, &u64)| BigInt::from(if k % (size + 1) == 0 { x } else { 0 }) - a;
        let det =
            FlintIntegers::new(&Vec::from_iter(entries.iter().enumerate().map(entry)), size, size)
                .determinant();
        (det.unwrap() % n + n) % n
    };
    let (context, negated) = (format!("{size} rows mod {n}"), shifted(0));
    assert_eq!(BigInt::from((-&a).determinant().unwrap()), negated, "{context}");
    assert_eq!(
        BigInt::from(a.characteristic_polynomial().unwrap().evaluate(&x).unwrap()),
        shifted(x),
        "{context}"
    );
    let is_unit = int::gcd(&negated, &n.into()).unwrap() == 1.into();
    assert!(
        a.inverse().ok().map(|b| b * &a) == is_unit.then(|| Matrix::identity(&ring, size).unwrap()),
        "{context}"
    );
    let b = a.apply(&random.residues(n, size)).unwrap();
    assert_eq!(a.apply(&a.solve(&b).unwrap()), Ok(b), "{context}");
}
