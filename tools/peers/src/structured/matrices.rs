//! Matrices modulo a prime and over the integers.

use num_bigint::BigInt;
use polyntt::Zn;
use polyntt::linalg::{IntegerMatrix, Matrix};

use super::{P, duel, grid};
use crate::int::rivals::signed;
use crate::int::work;
use crate::linalg::exact::FlintIntegers;
use crate::linalg::rivals::Flint;
use crate::race::Race;
use crate::{Filter, Random, Report, against};

pub fn race(filter: &Filter, report: &mut Report) {
    let mut race = Race::new("similarity", "Characteristic and minimal polynomials", "rows");
    for operation in ["characteristic polynomial", "minimal polynomial"] {
        for kind in ["30 bits", "60 bits"] {
            modular(&mut race, filter, operation, kind, &[20, 100, 400]);
        }
    }
    report.race(&race);

    let mut race = Race::new(
        "structured-matrices",
        "Matrices modulo a prime, the worse of 30 and 200 rows",
        "rows",
    );
    for operation in [
        "product",
        "rank",
        "determinant",
        "inverse",
        "characteristic polynomial",
        "minimal polynomial",
    ] {
        for kind in ["identity", "permutation", "triangle", "sparse", "rank 2", "mod 2", "mod 3"] {
            modular(&mut race, filter, operation, kind, &[30, 200]);
        }
    }
    grid(report, &race);

    let mut race = Race::new("integer-matrices", "Random integer matrices", "rows");
    for operation in ["determinant", "solve", "rank"] {
        integral(&mut race, filter, operation, "10 bits", &[50, 100, 300, 1000]);
        integral(&mut race, filter, operation, "200 bits", &[50, 100]);
    }
    report.race(&race);

    let title = "Integer matrices of 60 and 400 rows, or with long entries of 2 to 60";
    let mut race = Race::new("structured-integer-matrices", title, "rows");
    for operation in ["determinant", "solve", "rank"] {
        for kind in ["identity", "triangle", "sparse", "rank 2"] {
            integral(&mut race, filter, operation, kind, &[60, 400]);
        }
        integral(&mut race, filter, operation, "a long column", &[10, 60]);
        integral(&mut race, filter, operation, "100000 bits", &[2, 5]);
    }
    grid(report, &race);
}

/// The entries of a square matrix of this kind, as small numbers or as those that `draw` gives.
fn entries<T: From<u32>>(
    kind: &str,
    size: usize,
    mut draw: impl FnMut(&mut Random, usize) -> T,
) -> Vec<T> {
    let random = &mut Random::new(size as u64);
    let mut entry = |i: usize, j: usize| match kind {
        "identity" => u32::from(i == j).into(),
        "permutation" => u32::from(j == (7 * i + 1) % size).into(),
        "rank 2" => ((size * i + j) as u32).into(),
        "triangle" | "sparse" if i == j => 3.into(),
        "triangle" if i > j => 0.into(),
        "sparse" if random.index(size) > 2 => 0.into(),
        _ => draw(random, j),
    };
    (0..size * size).map(|k| entry(k / size, k % size)).collect()
}

fn modular(race: &mut Race, filter: &Filter, operation: &str, kind: &str, sizes: &[usize]) {
    if against::is_on() && operation.ends_with("polynomial") {
        return;
    }
    let label = format!("{operation}, {kind}");
    let p = if kind == "60 bits" {
        (1 << 60) - 93
    } else {
        kind.strip_prefix("mod ").map_or(P, |p| p.parse().unwrap())
    };
    for size in race.sizes(filter, &label, sizes) {
        let a = Matrix::new(
            &Zn::new(p).unwrap(),
            size,
            size,
            entries(kind, size, |random, _| random.below(p)),
        )
        .unwrap();
        let flint = Flint::new(&a);
        let ours = || match operation {
            "product" => vec![a.product(&a).unwrap().entries()[0]],
            "rank" => vec![a.rank().unwrap() as u64],
            "determinant" => vec![a.determinant().unwrap()],
            "inverse" => vec![a.inverse().is_ok().into()],
            #[cfg(not(feature = "earlier"))]
            "minimal polynomial" => a.minimal_polynomial(0).unwrap().into_coefficients(),
            #[cfg(not(feature = "earlier"))]
            "characteristic polynomial" => {
                a.characteristic_polynomial().unwrap().into_coefficients()
            }
            _ => unreachable!("no operation {operation}"),
        };
        let theirs = || match operation {
            "product" => {
                let mut out = Flint::zero(p, a.shape());
                out.set_product(&flint, &flint);
                vec![out.corner()]
            }
            "rank" => vec![flint.rank() as u64],
            "determinant" => vec![flint.determinant()],
            "inverse" => vec![Flint::zero(p, a.shape()).set_inverse(&flint).into()],
            "minimal polynomial" => flint.minimal_polynomial(),
            _ => flint.characteristic_polynomial(),
        };
        duel(race, &label, size, ours, theirs);
    }
}

fn integral(race: &mut Race, filter: &Filter, operation: &str, kind: &str, sizes: &[usize]) {
    let (label, bits) = (
        format!("{operation}, {kind}"),
        kind.strip_suffix(" bits").map_or(10, |bits| bits.parse().unwrap()),
    );
    let draw = |random: &mut Random, j: usize| {
        let bits: usize = if kind == "a long column" && j == 0 { 8000 } else { bits };
        signed(random.index(2) == 0, &random.words(bits.div_ceil(64))) >> (bits.wrapping_neg() % 64)
    };
    for size in race.sizes(filter, &label, sizes) {
        let (entries, random): (Vec<BigInt>, _) = (entries(kind, size, draw), &mut Random::new(1));
        let b = Vec::from_iter((0..size).map(|_| draw(random, 1)));
        let (flint, side) =
            (FlintIntegers::new(&entries, size, size), FlintIntegers::new(&b, size, 1));
        let a = IntegerMatrix::new(size, size, entries).unwrap();
        match operation {
            "determinant" => {
                duel(race, &label, size, || a.determinant().ok(), || flint.determinant())
            }
            "rank" => duel(race, &label, size, || a.rank().unwrap(), || flint.rank()),
            _ => {
                let Some([first, common]) = flint.solve(&side) else { continue };
                let (x, denominator) = a.solve(&b).unwrap();
                assert!(
                    &x[0] * common == first * BigInt::from(denominator),
                    "FLINT differs: {label}"
                );
                race.run(
                    &label,
                    size,
                    &mut work(|| a.solve(&b)),
                    &mut [("FLINT", &mut work(|| flint.solve(&side)))],
                );
            }
        }
    }
}
