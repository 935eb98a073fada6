//! Products by every method.

use num_bigint::BigUint;
use polyntt::big::Residue;
use polyntt::{BigZn, Error, PolyRing};

use crate::common::big::*;
use crate::common::*;

/// Checks some coefficients of a window of a random product.
fn check(
    ring: &BigZn,
    random: &mut Random,
    [a_len, b_len]: [usize; 2],
    (start, len): (usize, usize),
) {
    let n = ring.modulus();
    let (a, b) = (random.big_extremes(n, a_len), random.big_extremes(n, b_len));
    let mut out = vec![Residue::from(&near_power(300, 0)); len];
    ring.middle_product(&mut out, &to_residues(&a), &to_residues(&b), start).unwrap();
    let places = (0..len).filter(|&i| i < 2 || i + 2 >= len || i % (len / 12 + 1) == 0);
    for i in places {
        let expected = big_coefficient(&a, &b, start + i, n);
        assert_eq!(
            BigUint::from(&out[i]),
            expected,
            "{ring:?}: {a_len} by {b_len}, at {start} + {i}"
        );
    }
}

#[test]
fn windows_agree_at_every_width() {
    let mut random = Random::new(1);
    // The last two are past the engine's primes.
    for bits in [2, 30, 64, 65, 128, 191, 193, 256, 257, 521, 1024, 3136, 3200, 17_000] {
        let n = random.big_below(&near_power(bits - 1, 0)) + near_power(bits - 1, 0);
        let longest = if bits > 2000 { 40 } else { 700 };
        for ring in big_rings(&n) {
            for _ in 0..12 {
                let lens = [(); 2].map(|()| random.index(longest) >> random.index(4));
                let full = lens[0] + lens[1];
                let window = if random.index(2) == 0 {
                    (0, full)
                } else {
                    (random.index(full), random.index(full))
                };
                check(&ring, &mut random, lens, window);
            }
        }
    }
}

#[test]
fn long_products_wrap_go_in_pieces_and_use_threads() {
    let mut random = Random::new(2);
    for n in [near_power(128, -159), near_power(256, 0)] {
        let ring = BigZn::new(&n).unwrap();
        for lens @ [a, b] in [[513, 514], [2050, 2049], [30_000, 70], [9000, 7000]] {
            check(&ring, &mut random, lens, (0, a + b - 1));
        }
    }
}

#[test]
fn a_square_is_a_product() {
    let ring = BigZn::named("pallas").unwrap();
    let a =
        to_residues(&Vec::from_iter((0..300).map(|i| Random::new(i).big_below(ring.modulus()))));
    let [mut square, mut product] = [(); 2].map(|()| vec![Residue::default(); 599]);
    ring.middle_product(&mut square, &a, &a, 0).unwrap();
    ring.middle_product(&mut product, &a, &a.clone(), 0).unwrap();
    assert_eq!(square, product);
}

#[test]
fn an_unreduced_coefficient_is_refused() {
    let ring = BigZn::named("bn254").unwrap();
    for bad in [ring.modulus().clone(), near_power(256, 0)] {
        let (mut out, b) = ([Residue::from(7)], [1.into(), (&bad).into()]);
        let refusal = Error::Unreduced { operand: "b", index: 1, value: bad.to_string() };
        assert_eq!(ring.middle_product(&mut out, &b[..1], &b, 0), Err(refusal));
        assert_eq!(out, [7.into()]);
    }
}
