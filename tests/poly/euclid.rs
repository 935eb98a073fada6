//! Euclid's algorithm, resultants, reconstruction and recurrences.

use polyntt::poly::Poly;
use polyntt::{Error, Ring, Zn};

use crate::naive::*;

#[test]
fn known_answers() {
    let two = ring(2);
    let (g, s, t) = poly(&two, &[1; 6]).xgcd(&poly(&two, &[1, 0, 0, 0, 1, 1])).unwrap();
    assert_eq!([g, s, t].map(Poly::into_coefficients), [[1, 1, 1], [1, 0, 1], [0, 0, 1]]);

    let eleven = ring(11);
    let a = poly(&eleven, &[7, 1, 3, 5, 9, 10, 7]);
    let b = poly(&eleven, &[4, 10, 7, 4, 7, 4, 10]);
    let quotients: [&[u64]; 7] = [&[4], &[4, 2], &[4, 10], &[2, 3], &[10, 9], &[4, 8], &[0, 1]];
    let quotients = quotients.map(|q| poly(&eleven, q));
    assert_eq!(a.half_gcd(&b, 0).unwrap().quotients(), quotients);
    let halt = a.half_gcd(&b, 6 - 2).unwrap();
    assert_eq!(halt.quotients(), &quotients[..3]);
    let row: [&[u64]; 3] = [&[7, 2, 2, 2], &[6, 4, 9], &[5, 7, 8]];
    assert_eq!(halt.rows()[1], row.map(|x| poly(&eleven, x)));

    assert_eq!(Poly::min_recurrence(&ring(13), &[6, 7, 7, 1]).unwrap().coefficients(), [6, 5, 1]);
    let large = ring(PRIME60);
    let residues =
        |x: &[i128]| x.iter().map(|x| x.rem_euclid(PRIME60 as i128) as u64).collect::<Vec<_>>();
    let terms = residues(&[12, 134, 222, 21, -3898, -40039, -347154, -2929918, -24657854]);
    let f = Poly::min_recurrence(&large, &terms).unwrap();
    assert_eq!(f.coefficients(), residues(&[-19, -22, 33, -12, 1]));
    assert_eq!([f.nth_term(&terms, 9).unwrap()][..], residues(&[-207605083]));
}

/// The remainders that end in `gcd` and have random quotients of these degrees, and the quotients.
fn planted(random: &mut Random, gcd: Poly, degrees: &[usize]) -> (Vec<Poly>, Vec<Poly>) {
    let ring = gcd.ring().clone();
    let quotients: Vec<_> = degrees.iter().map(|d| random.poly(&ring, d + 1)).collect();
    let mut remainders = vec![Poly::zero(&ring), gcd];
    for (i, q) in quotients.iter().rev().enumerate() {
        remainders.push(q * &remainders[i + 1] + &remainders[i]);
    }
    remainders.reverse();
    (remainders, quotients)
}

/// The resultant that the remainders imply.
fn chained_resultant(ring: &Zn, remainders: &[Poly]) -> u64 {
    let degrees: Vec<_> = remainders.iter().map(|r| r.degree().unwrap_or(0)).collect();
    let step = |value, (d, r): (&[usize], &Poly)| {
        let power = ring.pow(r.leading_coefficient().unwrap(), (d[0] - d[2]) as u64);
        ring.mul(&value, &if d[0] * d[1] % 2 == 1 { ring.neg(&power) } else { power })
    };
    degrees.windows(3).zip(&remainders[1..]).fold(u64::from(degrees[degrees.len() - 2] == 0), step)
}

#[test]
fn planted_remainder_sequences_are_found_at_every_halting_degree() {
    let mut random = Random::new(1);
    for n in PRIMES.into_iter().chain([1 << 20, 1 << 64]) {
        let ring = ring(n);
        let shapes = [
            (9, 1),
            (70, 1),
            (130, 3),
            (511, 1),
            (1024, 1),
            (1025, 1),
            (1100, 4),
            (1500, 70),
            (2100, 900),
        ];
        for (case, (total, largest)) in shapes.into_iter().enumerate() {
            let mut degrees = Vec::new();
            while degrees.iter().sum::<usize>() < total {
                degrees.push(if random.index(3) == 0 { 1 + random.index(largest) } else { 1 });
            }
            let gcd = random.poly(&ring, if case % 3 == 0 { total / 3 } else { 1 });
            let (remainders, quotients) = planted(&mut random, gcd.clone(), &degrees);
            let (a, b) = (&remainders[0], &remainders[1]);

            assert_eq!(b.gcd(a).unwrap(), gcd.monic().unwrap(), "{n} {total}");
            let (g, s, t) = a.xgcd(b).unwrap();
            assert_eq!((&s * a + &t * b, &g), (g.clone(), &gcd.monic().unwrap()), "{n} {total}");
            assert!((s * &g).degree() < b.degree() && (t * &g).degree() < a.degree());
            assert_eq!(a.resultant(b), Ok(chained_resultant(&ring, &remainders)), "{n} {total}");

            for degree in [total / 2, random.index(total + 2)] {
                let halt = a.half_gcd(b, degree).unwrap();
                let count = remainders[1..].iter().position(|r| r.degree() < Some(degree)).unwrap();
                assert_eq!(halt.quotients(), &quotients[..count], "{n} {total} {degree}");
                for ([r, s, t], expected) in halt.rows().iter().zip(&remainders[count..]) {
                    assert_eq!((r, &(s * a + t * b)), (expected, expected), "{n} {total} {degree}");
                    assert!(t.degree() <= a.degree());
                }
            }
        }
    }
}

#[test]
fn zeros_constants_and_multiples() {
    let ring = ring(7);
    let triple = |a: &[u64], b: &[u64]| {
        let (g, s, t) = poly(&ring, a).xgcd(&poly(&ring, b)).unwrap();
        assert_eq!(poly(&ring, a).gcd(&poly(&ring, b)).unwrap(), g);
        [g, s, t].map(|x| x.to_string())
    };
    assert_eq!(triple(&[], &[]), ["0", "0", "0"]);
    assert_eq!(triple(&[2, 2], &[]), ["x + 1", "4", "0"]);
    assert_eq!(triple(&[], &[2, 2]), ["x + 1", "0", "4"]);
    assert_eq!(triple(&[3, 3], &[2, 2]), ["x + 1", "0", "4"]);
    assert_eq!(triple(&[3], &[2, 2]), ["1", "5", "0"]);
    assert_eq!(poly(&ring, &[]).resultant(&poly(&ring, &[3])), Ok(0));
    assert_eq!(poly(&ring, &[2]).resultant(&poly(&ring, &[3])), Ok(1));
}

#[test]
fn resultants_and_discriminants_are_determinants() {
    let mut random = Random::new(2);
    for p in PRIMES {
        let ring = ring(p);
        for (a_len, b_len) in
            (1..9).flat_map(|i| (1..9).map(move |j| (i, j))).chain([(40, 6), (4, 40)])
        {
            let (a, b) = (random.poly(&ring, a_len), random.poly(&ring, b_len));
            assert_eq!(a.resultant(&b), Ok(sylvester(a.coefficients(), b.coefficients(), p)));

            let (roots, lead) = (random.residues(p, a_len), random.unit(&ring));
            let mut expected = ring.pow(&lead, 2 * a_len as u64 - 2);
            for (x, y) in (0..a_len).flat_map(|i| (0..i).map(move |j| (i, j))) {
                expected = ring.mul(&expected, &ring.pow(&ring.sub(&roots[x], &roots[y]), 2));
            }
            let f = Poly::from_roots(&ring, &roots).unwrap().scale(&lead).unwrap();
            assert_eq!(f.discriminant(), Ok(expected), "{p} {f}");
        }
    }
}

#[test]
fn a_zero_divisor_is_named_at_every_size() {
    let (ring, mut random) = (ring(3 * NTT30), Random::new(3));
    for (before, after) in [(1, 2), (30, 30), (100, 900), (900, 40)] {
        let last = random.poly(&ring, after) + Poly::monomial(&ring, &6, after).unwrap();
        let (mut a, mut b) = (random.poly(&ring, after + 2), last);
        for _ in 0..before {
            (a, b) = (random.poly(&ring, 2) * &a + b, a);
        }
        let error = Error::ZeroDivisor { element: 6, factor: 3 };
        assert_eq!(a.gcd(&b).unwrap_err(), error);
        assert_eq!(a.xgcd(&b).unwrap_err(), error);
        // The resultant exists all the same, and is that modulo the large prime.
        let image = |f: &Poly| Vec::from_iter(f.coefficients().iter().map(|c| c % NTT30 as u64));
        let [f, g] = [&a, &b].map(|f| poly(&crate::common::ring(NTT30), &image(f)));
        assert_eq!(a.resultant(&b).map(|r| r % NTT30 as u64), f.resultant(&g));
    }
}

#[test]
fn fractions_are_reconstructed() {
    let (ring, mut random) = (ring(NTT30), Random::new(4));
    for (m, n) in [(0, 0), (0, 3), (3, 0), (5, 7), (400, 300)] {
        let (p, q) = (random.poly(&ring, m + 1), random.poly(&ring, n + 1));
        let (found_p, found_q) = p.div_series(&q, m + n + 9).unwrap().pade(m + 2, n + 1).unwrap();
        assert_eq!((found_p * &q, found_q.coefficient(0)), (&p * &found_q, 1));
        assert_eq!(found_q.degree(), Some(n));

        let (q, modulus) = (q.monic().unwrap(), random.poly(&ring, m + n + 2));
        let residue = q.xgcd(&modulus).unwrap().1 * &p;
        assert_eq!(residue.rational_reconstruction(&modulus, m), Ok((p, q)));
    }
    let a = poly(&ring, &[1, 0, 1]);
    assert!(matches!(a.pade(1, 1), Err(Error::NoReconstruction { .. })));
    let cube = poly(&ring, &[0, 0, 0, 1]);
    assert!(matches!(a.rational_reconstruction(&cube, 1), Err(Error::NoReconstruction { .. })));
    assert!(matches!(a.rational_reconstruction(&cube, 3), Err(Error::InvalidArgument { .. })));
    assert!(matches!(a.pade(usize::MAX, 1), Err(Error::TooLarge { .. })));
}

fn check_recurrence(ring: &Zn, terms: &[u64]) {
    let f = Poly::min_recurrence(ring, terms).unwrap();
    assert_eq!(f.degree(), Some(linear_complexity(terms, ring.modulus())), "{terms:?}");
    assert_eq!(f.leading_coefficient(), Some(&1));
    assert_eq!(f.terms(terms, 0, terms.len()).unwrap(), terms);
}

#[test]
fn every_short_binary_sequence_has_its_shortest_recurrence() {
    let ring = ring(2);
    for len in 0..=10 {
        for bits in 0..1 << len {
            check_recurrence(&ring, &(0..len).map(|i| bits >> i & 1).collect::<Vec<_>>());
        }
    }
}

#[test]
fn long_sequences_have_their_shortest_recurrence() {
    let mut random = Random::new(5);
    for p in [2, 3, NTT30, PRIME60] {
        for len in [33, 128, 257, 600, 1024] {
            for (zeros, tail) in [(0, 0), (len / 3, 0), (len - 1, 0), (0, len / 2 + 3)] {
                let mut terms = random.residues(p, len);
                terms[..zeros].fill(0);
                terms[len - tail..len - tail.min(1)].fill(0);
                check_recurrence(&ring(p), &terms);
            }
        }
    }
}

#[test]
fn far_terms_match_the_unrolled_recurrence() {
    let mut random = Random::new(6);
    for n in [2, NTT30, PRIME60, 1 << 64] {
        let ring = ring(n);
        for degree in [0, 1, 2, 7, 64, 255, 256] {
            let f = random.poly(&ring, degree + 1).monic().unwrap();
            let backwards: Vec<_> = f.coefficients()[..degree].iter().rev().copied().collect();
            let mut terms = random.residues(n, degree);
            while terms.len() < 1100 {
                let sum = if degree > 0 {
                    coefficient(&backwards, &terms, terms.len() - 1, n)
                } else {
                    0
                };
                terms.push(sub_mod(0, sum, n));
            }
            for start in [0, 1, degree, degree + 1, 777] {
                assert_eq!(f.nth_term(&terms[..degree], start as u64), Ok(terms[start]));
                assert_eq!(
                    f.terms(&terms[..degree], start as u64, 300).unwrap(),
                    terms[start..][..300]
                );
            }
            assert_eq!(
                f.terms(&terms, u64::MAX - 1, 2).unwrap()[1],
                f.nth_term(&terms, u64::MAX).unwrap()
            );
        }
        assert!(matches!(Poly::x(&ring).nth_term(&[], 0), Err(Error::WrongLength { .. })));
    }
}
