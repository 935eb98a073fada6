//! Integers, Z[x], curves and fields.

use std::mem::zeroed;

use flint3_sys as flint;
use num_bigint::BigInt;
use polyntt::field::ExtensionField;
use polyntt::linalg::Bivariate;
use polyntt::{Zn, int};

use super::{P, duel};
use crate::int::rivals::{Fmpz, Mpz, flint_poly_product, signed};
use crate::int::work;
use crate::linalg::exact::flint_resultant;
use crate::race::Race;
use crate::report::duration;
use crate::{Filter, Random, Report};

pub fn race(filter: &Filter, report: &mut Report) {
    let (mut race, random) =
        (Race::new("structured-others", "Integers, curves and fields", ""), &mut Random::new(1));
    if !race.admits(filter, "", 1000) {
        return;
    }
    let mut odd = |limbs| signed(false, &random.words(limbs)) | BigInt::from(1);
    let (long, power) = (odd(15_625), BigInt::from(1) << 1_000_000);
    for (label, a, b) in [
        ("gcd of 2^1000000 and an odd number", &power, &long),
        ("gcd of 15625 limbs and 2", &long, &odd(2)),
        ("gcd of a number and a small multiple", &(&long * 12_345), &long),
        ("gcd of neighbours", &(&long + 2), &long),
    ] {
        let (x, y) = (Mpz::new(a), Mpz::new(b));
        assert!(int::gcd(a, b).unwrap() == x.gcd(&y).get());
        race.run(label, 0, &mut work(|| int::gcd(a, b)), &mut [("FLINT", &mut work(|| x.gcd(&y)))]);
    }

    let mut spiked = Vec::from_iter((0..10_000).map(BigInt::from));
    spiked[5000] = odd(1563);
    let sparse =
        Vec::from_iter((0..10_000).map(|k| if k % 999 == 0 { odd(50) } else { BigInt::ZERO }));
    let rising = Vec::from_iter((1..=500).map(|k| odd(k / 4 + 1)));
    for (label, a, b) in [
        ("Z[x]: one term of 100000 bits, times 1 + 2x", &spiked[..], &spiked[1..3]),
        ("Z[x]: the same, times 300 small terms", &spiked, &spiked[..300]),
        ("Z[x]: 11 terms in 10000, squared", &sparse, &sparse),
        ("Z[x]: growing terms, times 5 small ones", &rising, &spiked[1..6]),
    ] {
        let (x, y) = (Fmpz::list(a), Fmpz::list(b));
        assert!(
            int::poly_product(a, b)
                .unwrap()
                .into_iter()
                .eq(flint_poly_product(&x, &y).iter().map(Fmpz::get))
        );
        race.run(
            label,
            0,
            &mut work(|| int::poly_product(a, b)),
            &mut [("FLINT", &mut work(|| flint_poly_product(&x, &y)))],
        );
    }

    let mut resultant = |label: &str, p: u64, terms: [Vec<(usize, usize, u64)>; 2]| {
        let [f, g] = terms.map(|terms| Bivariate::new(&Zn::new(p).unwrap(), terms).unwrap());
        let ours = || f.resultant(&g).unwrap().into_coefficients();
        let len = ours().len();
        duel(&mut race, label, 0, ours, || flint_resultant(p, [&f, &g], len));
    };
    resultant(
        "resultant of y + x^100000 and y + 1, mod 2",
        2,
        [vec![(0, 1, 1), (100_000, 0, 1)], vec![(0, 1, 1), (0, 0, 1)]],
    );
    for (p, x, y) in [(2, 5000, 2), (3, 100, 8), (3, 10, 30), (P, 5000, 2), (P, 1, 100)] {
        let curve = |_| {
            Vec::from_iter(
                (0..(x + 1) * (y + 1)).map(|k| (k % (x + 1), k / (x + 1), random.below(p))),
            )
        };
        resultant(
            &format!("resultant of degrees {x} in x and {y} in y, mod {p}"),
            p,
            [(); 2].map(curve),
        );
    }

    for (p, degree) in [(2, 2000), (3, 300), (P, 100)] {
        // SAFETY: the context is initialized first and cleared last.
        let mut theirs = || unsafe {
            let mut context = zeroed();
            flint::fq_nmod_ctx_init_ui(&mut context, p, degree as _, c"x".as_ptr());
            flint::fq_nmod_ctx_clear(&mut context);
        };
        let mut ours = work(|| ExtensionField::new(&Zn::new(p).unwrap(), degree).unwrap());
        race.run(&format!("making GF({p}^{degree})"), 0, &mut ours, &mut [("FLINT", &mut theirs)]);
    }
    let rows = race.entries.iter().map(|entry| {
        vec![entry.case.clone(), format!("{:.2}", entry.ratios[0].1), duration(entry.seconds)]
    });
    report.cells(&race);
    report.table(&race.title, &["work", "FLINT / polyntt", "polyntt"], &Vec::from_iter(rows));
}
