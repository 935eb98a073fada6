//! The toolbox over a ring of your own: the field of the prime 2^255 - 19.
//!
//! `Ring` asks for six operations on elements, and `FiniteField`, for roots and factoring, for two
//! more. Run it with `cargo run --release --example own_ring`.

use num_bigint::BigUint;
use polyntt::poly::Poly;
use polyntt::ring::FiniteField;
use polyntt::{Error, PolyRing, Result, Ring};

#[derive(Clone, PartialEq)]
struct Field {
    p: BigUint,
}

impl Ring for Field {
    type Elem = BigUint;

    fn zero(&self) -> BigUint {
        BigUint::ZERO
    }

    fn one(&self) -> BigUint {
        1u8.into()
    }

    fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        let sum = a + b;
        if sum < self.p { sum } else { sum - &self.p }
    }

    fn sub(&self, a: &BigUint, b: &BigUint) -> BigUint {
        if a >= b { a - b } else { a + &self.p - b }
    }

    fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        a * b % &self.p
    }

    fn inv(&self, a: &BigUint) -> Result<BigUint> {
        a.modinv(&self.p).ok_or(Error::DivisionByZero)
    }

    // Optional: with it, the toolbox refuses unreduced input.
    fn contains(&self, a: &BigUint) -> bool {
        *a < self.p
    }
}

impl PolyRing for Field {}

impl FiniteField for Field {
    fn characteristic(&self) -> BigUint {
        self.p.clone()
    }

    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> BigUint {
        // Twice the bits of p leave no bias that could be noticed.
        (0..8).fold(BigUint::ZERO, |x, _| x << 64 | BigUint::from(next_word())) % &self.p
    }
}

fn main() -> Result<()> {
    let field = Field { p: (BigUint::from(1u8) << 255) - 19u8 };

    // The roots of x^3 + 486662 x^2 + x - y^2 are the points of Curve25519 with that y.
    let curve = Poly::parse(&field, "x^3 + 486662*x^2 + x")?;
    let y_squared = Poly::new(&field, [curve.evaluate(&field.integer(9))?])?;
    let roots = (&curve - y_squared).roots(0)?;
    assert_eq!(roots[0], (field.integer(9), 1));
    for (factor, multiplicity) in curve.factor(0)? {
        println!("factor {factor}, multiplicity {multiplicity}");
    }

    // The partition numbers, from the inverse of Euler's pentagonal series.
    let mut pentagonal = vec![field.zero(); 1001];
    for k in -25i64..=25 {
        pentagonal[(k * (3 * k - 1) / 2) as usize] =
            if k % 2 == 0 { field.one() } else { field.neg(&field.one()) };
    }
    let partitions = Poly::new(&field, pentagonal)?.inv_series(1001)?;
    assert_eq!(partitions.coefficient(1000).to_string(), "24061467864032622473692149727991");
    println!("1000 has {} partitions", partitions.coefficient(1000));

    // They come back from their values at as many points.
    let points: Vec<_> = (0..1001).map(|i| field.integer(i)).collect();
    let values = partitions.evaluate_many(&points)?;
    assert_eq!(Poly::interpolate(&field, &points, &values)?, partitions);

    let fibonacci = Poly::min_recurrence(&field, &[0, 1, 1, 2].map(|k| field.integer(k)))?;
    println!("F(300) = {}", fibonacci.nth_term(&[field.zero(), field.one()], 300)?);
    Ok(())
}
