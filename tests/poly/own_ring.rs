//! A caller's ring, which has only element operations, against the same ring with its kernels.

use std::sync::atomic::{AtomicUsize, Ordering};

use num_bigint::BigUint;
use polyntt::poly::{Poly, PolyModulus};
use polyntt::ring::FiniteField;
use polyntt::{PolyRing, Result, Ring, Zn};

use crate::naive::*;

/// If `HOOKED`, it hands its products to the ring inside.
#[derive(Clone, PartialEq)]
struct Own<const HOOKED: bool>(Zn);

impl<const HOOKED: bool> Ring for Own<HOOKED> {
    type Elem = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.0.add(a, b)
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.0.sub(a, b)
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.0.mul(a, b)
    }

    fn inv(&self, a: &u64) -> Result<u64> {
        self.0.inv(a)
    }
}

impl PolyRing for Own<false> {}

static LONGEST_HOOKED: AtomicUsize = AtomicUsize::new(0);

impl PolyRing for Own<true> {
    fn middle_product(&self, out: &mut [u64], a: &[u64], b: &[u64], start: usize) -> Result<()> {
        LONGEST_HOOKED.fetch_max(a.len().min(b.len()), Ordering::Relaxed);
        self.0.middle_product(out, a, b, start)
    }
}

impl<const HOOKED: bool> FiniteField for Own<HOOKED> {
    fn characteristic(&self) -> BigUint {
        self.0.characteristic()
    }

    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> u64 {
        self.0.random(next_word)
    }
}

#[test]
fn products_agree_whichever_of_two_and_three_is_a_unit() {
    let mut random = Random::new(1);
    for n in [NTT30, 27, 1 << 64] {
        let ring = ring(n);
        let lens = [
            (1, 9),
            (13, 12),
            (120, 121),
            (125, 400),
            (399, 370),
            (400, 400),
            (513, 1100),
            (401, 3000),
        ];
        for (a_len, b_len) in lens.into_iter().chain((n == 27).then_some((9000, 8000))) {
            let (a, b) = (random.poly(&ring, a_len), random.poly(&ring, b_len));
            let plain =
                |a: &Poly| Poly::new(&Own::<false>(ring.clone()), a.coefficients()).unwrap();
            assert_eq!(plain(&a) * plain(&b), plain(&(&a * &b)), "{n} {a_len} {b_len}");
        }
    }
}

/// One result of each algorithm.
fn toolbox<R: PolyRing<Elem = u64> + FiniteField + PartialEq>(
    ring: &R,
    len: usize,
) -> Vec<Vec<u64>> {
    let mut random = Random::new(len as u64);
    let (points, terms) = (random.points(NTT30, len), random.residues(NTT30, len));
    let [a, b] = [2 * len, len].map(|len| Poly::new(ring, random.residues(NTT30, len)).unwrap());
    let (h, short) = (b.shift_left(1).unwrap(), b.truncated(40).unwrap());
    let ((q, r), (g, s, t)) = (a.div_rem(&b).unwrap(), a.xgcd(&b).unwrap());
    let results = [
        a.inv_series(2 * len),
        a.div_series(&b, 2 * len),
        (&a * &a).sqrt_series(len),
        h.exp_series(len),
        a.compose_series(&h, len.min(300)),
        Poly::min_recurrence(ring, &terms),
        Poly::interpolate(ring, &points, &terms),
        PolyModulus::new(&b).unwrap().compose(&short, &a),
    ];
    let factors = short.factor(0).unwrap().into_iter().map(|(factor, _)| factor);
    let polynomials = results.into_iter().map(Result::unwrap).chain([q, r, g, s, t]).chain(factors);
    let scalars = vec![a.resultant(&b).unwrap(), short.nth_term(&terms, 1 << 40).unwrap()];
    polynomials
        .map(Poly::into_coefficients)
        .chain([a.evaluate_many(&points).unwrap(), scalars])
        .collect()
}

#[test]
fn the_toolbox_agrees() {
    for len in [5, 70, 900] {
        let expected = toolbox(&ring(NTT30), len);
        assert_eq!(toolbox(&Own::<false>(ring(NTT30)), len), expected, "{len}");
        assert_eq!(toolbox(&Own::<true>(ring(NTT30)), len), expected, "{len}");
    }
    assert_eq!(LONGEST_HOOKED.load(Ordering::Relaxed), 1800);
}
