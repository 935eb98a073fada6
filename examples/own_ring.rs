//! The toolbox over a ring of your own: the Gaussian integers modulo 2^61 - 1, which are a field.
//!
//! `Ring` asks for six operations on elements, and `FiniteField`, for roots and factoring, for a few
//! more. One optional method puts all long products on the SIMD engine. Run it with
//! `cargo run --release --example own_ring`.

use num_bigint::BigUint;
use polyntt::poly::Poly;
use polyntt::ring::FiniteField;
use polyntt::{PolyRing, Result, Ring, Zn};

/// The real and the imaginary part.
type Gaussian = [u64; 2];

#[derive(Clone, PartialEq)]
struct Field(Zn);

impl Ring for Field {
    type Elem = Gaussian;

    fn zero(&self) -> Gaussian {
        [0, 0]
    }

    fn one(&self) -> Gaussian {
        [1, 0]
    }

    fn add(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        [0, 1].map(|i| self.0.add(&a[i], &b[i]))
    }

    fn sub(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        [0, 1].map(|i| self.0.sub(&a[i], &b[i]))
    }

    fn mul(&self, [a, b]: &Gaussian, [c, d]: &Gaussian) -> Gaussian {
        let p = &self.0;
        [p.sub(&p.mul(a, c), &p.mul(b, d)), p.add(&p.mul(a, d), &p.mul(b, c))]
    }

    fn inv(&self, a: &Gaussian) -> Result<Gaussian> {
        let conjugate = [a[0], self.0.neg(&a[1])];
        let norm = self.mul(a, &conjugate)[0];
        Ok(self.mul(&conjugate, &[self.0.inv(&norm)?, 0]))
    }

    // Optional: with it, the toolbox refuses unreduced input.
    fn contains(&self, a: &Gaussian) -> bool {
        a.iter().all(|part| self.0.contains(part))
    }
}

impl PolyRing for Field {
    // Optional: three products modulo the prime, by Karatsuba's identity.
    fn middle_product(
        &self,
        out: &mut [Gaussian],
        a: &[Gaussian],
        b: &[Gaussian],
        start: usize,
    ) -> Result<()> {
        let (p, len) = (&self.0, out.len());
        let product = |part: &dyn Fn(&Gaussian) -> u64| {
            let ([a, b], mut c) =
                ([a, b].map(|x| Vec::from_iter(x.iter().map(part))), vec![0; len]);
            p.middle_product(&mut c, &a, &b, start).map(|()| c)
        };
        let (real, imaginary) = (product(&|x| x[0])?, product(&|x| x[1])?);
        let mixed = product(&|x| p.add(&x[0], &x[1]))?;
        for (i, out) in out.iter_mut().enumerate() {
            let (real, imaginary) = (&real[i], &imaginary[i]);
            *out = [p.sub(real, imaginary), p.sub(&mixed[i], &p.add(real, imaginary))];
        }
        Ok(())
    }
}

impl FiniteField for Field {
    fn characteristic(&self) -> BigUint {
        self.0.characteristic()
    }

    fn degree(&self) -> u32 {
        2
    }

    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> Gaussian {
        [self.0.random(next_word), self.0.random(next_word)]
    }
}

fn main() -> Result<()> {
    let field = Field(Zn::new((1 << 61) - 1)?);

    let roots = Poly::parse(&field, "x^2 - 6x + 25")?.roots(0)?;
    assert_eq!(roots[0], ([3, 4], 1));
    println!("x^2 - 6x + 25 has the roots {:?} and {:?}", roots[0].0, roots[1].0);

    // exp(ix) = cos x + i sin x, so the squares of its two parts add up to 1.
    let exponential = Poly::new(&field, [[0, 0], [0, 1]])?.exp_series(10_000)?;
    let part = |i: usize| {
        Poly::new(&field.0, Vec::from_iter(exponential.coefficients().iter().map(|c| c[i])))
    };
    assert_eq!((part(0)?.pow(2)? + part(1)?.pow(2)?).truncated(10_000)?, Poly::one(&field.0));

    // It comes back from its values at as many points.
    let points: Vec<_> = (0..10_000).map(|k| [k / 100, k % 100]).collect();
    let values = exponential.evaluate_many(&points)?;
    assert_eq!(Poly::interpolate(&field, &points, &values)?, exponential);
    println!("10,000 terms of exp(ix) come back from their values on a grid");
    Ok(())
}
