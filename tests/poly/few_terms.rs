//! Operands that are mostly zeros, against the naive product.

use polyntt::Zn;
use polyntt::mul::middle_product;
use polyntt::poly::Poly;

use crate::naive::*;

/// So many terms at multiples of `stride` below `len`, and a unit at both ends.
fn sparse(random: &mut Random, ring: &Zn, len: usize, terms: usize, stride: usize) -> Poly {
    let (mut a, places) = (vec![0; len], len.div_ceil(stride));
    for _ in 0..terms {
        a[random.index(places) * stride] = random.below(ring.modulus());
    }
    (a[0], a[(places - 1) * stride]) = (1, random.unit(ring));
    poly(ring, &a)
}

/// Few terms and many, around each threshold, with and without a stride.
fn operands(random: &mut Random, ring: &Zn, len: usize) -> Vec<Poly> {
    let kinds = [(0, 1), (3, 1), (6, 1), (14, 1), (18, 1), (22, 1), (30, 1), (2, 7), (len, 3)];
    let mut all = Vec::from(kinds.map(|(terms, stride)| sparse(random, ring, len, terms, stride)));
    all.push(&all[1] + poly(ring, &[0, 1, 0, 1]));
    all
}

fn product(a: &Poly, b: &Poly, len: usize) -> Poly {
    let mut c = naive_product(a.coefficients(), b.coefficients(), a.ring().modulus());
    c.truncate(len);
    poly(a.ring(), &c)
}

#[test]
fn products_and_division() {
    let random = &mut Random::new(1);
    for n in [2, 3, NTT30, PRIME60, 1 << 64] {
        let ring = ring(n);
        for b in operands(random, &ring, 300) {
            let high = random.poly(&ring, 200) * Poly::monomial(&ring, &1, 150).unwrap();
            for a in [random.poly(&ring, 700), sparse(random, &ring, 900, 20, 1), high] {
                let c = product(&a, &b, usize::MAX);
                assert_eq!(&a * &b, c);
                let (start, mut middle) = (random.index(700), vec![1; 280]);
                middle_product(&ring, &mut middle, b.coefficients(), a.coefficients(), start)
                    .unwrap();
                assert!(middle.into_iter().eq((start..start + 280).map(|k| c.coefficient(k))));

                let r = random.poly(&ring, b.degree().unwrap());
                assert_eq!((c + &r).div_rem(&b), Ok((a, r)));
            }
        }
    }
}

#[test]
fn series() {
    let (random, len) = (&mut Random::new(2), 400);
    for n in [3, NTT30, PRIME64] {
        let ring = ring(n);
        for a in
            [90, 500].into_iter().flat_map(|own| operands(random, &ring, own)).collect::<Vec<_>>()
        {
            let (b, one, head) =
                (random.poly(&ring, len), Poly::one(&ring), a.truncated(len).unwrap());
            assert_eq!(product(&a.inv_series(len).unwrap(), &a, len), one);
            assert_eq!(product(&b.div_series(&a, len).unwrap(), &a, len), b);
            let root = a.sqrt_series(len).unwrap();
            assert_eq!(product(&root, &root, len), head);
            let square = product(&a, &a, len);
            assert_eq!(a.pow_series(5, len), Ok(product(&product(&square, &square, len), &a, len)));
            if n > 3 {
                let exponential = (&a - 1).exp_series(len).unwrap();
                assert_eq!(
                    exponential.derivative(),
                    Ok(product(&a.derivative().unwrap(), &exponential, len - 1))
                );
                assert_eq!(a.log_series(len).unwrap().exp_series(len), Ok(head));
            }
        }
    }
}

#[test]
fn gcds_of_binomials() {
    let binomial = |k: usize| Poly::monomial(&ring(NTT30), &1, k).unwrap() - 1;
    for (i, j, common) in [(8000, 7996, 4), (6765, 4181, 1), (9000, 3750, 750)] {
        let (a, b) = (binomial(i), binomial(j));
        let (g, s, t) = a.xgcd(&b).unwrap();
        assert_eq!((s * &a + t * &b, a.gcd(&b)), (binomial(common), Ok(g)));
    }
}

#[test]
fn composition() {
    let (ring, random) = (ring(NTT30), &mut Random::new(3));
    let inner = ["-x", "x^10", "5x^3", "3x^2 + 7", "x^4 + x^2", "x^40 + x", "9"]
        .map(|text| Poly::parse(&ring, text).unwrap());
    for f in [
        random.poly(&ring, 200),
        sparse(random, &ring, 200, 2, 1),
        sparse(random, &ring, 200, 50, 4),
    ] {
        for g in &inner {
            let (h, x) = (f.compose(g).unwrap(), random.below(NTT30));
            let value = |f: &Poly, x| evaluate(f.coefficients(), x, NTT30);
            assert_eq!(value(&h, x), value(&f, value(g, x)));
            if g.coefficient(0) == 0 {
                assert_eq!(f.compose_series(g, 301), h.truncated(301));
            }
        }
    }
}
