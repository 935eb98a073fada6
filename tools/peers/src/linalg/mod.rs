//! Linear algebra: dense beside FLINT, sparse beside LinBox, and the growth of structured solving.

mod compare;
pub mod exact;
pub mod rivals;
mod structures;

use std::hint::black_box;
use std::time::Instant;

use polyntt::Zn;
use polyntt::linalg::{
    BlackBox, Cauchy, Hankel, Matrix, QuasiToeplitz, SparseMatrix, Toeplitz, Vandermonde,
};
use rivals::{Flint, Linbox};

use crate::race::Race;
use crate::report::duration;
use crate::{Area, Filter, Random, Report, against, memory};

pub const AREA: Area = Area { name: "linalg", race, compare: compare::compare, peak };

const P: u64 = 998_244_353;
const LARGEST: usize = 100_000;

fn race(filter: &Filter, report: &mut Report) {
    dense(filter, report);
    sparse(filter, report);
    structures::race(filter, report);
    structured(filter, report);
}

fn dense(filter: &Filter, report: &mut Report) {
    let primes = [("30 bits", P), ("60 bits", (1 << 60) - 93)];
    let others = [
        ("GF(251)", 251),
        ("31 bits", (1 << 31) - 1),
        ("50 bits", (1 << 50) - 27),
        ("64 bits", u64::MAX - 58),
    ];
    let tables = [
        ("Dense products", "dense-products", &primes[..], &[256, 512, 1024, 2048][..]),
        ("Small dense products", "dense-small", &primes, &[4, 8, 16, 32, 64, 128]),
        ("Dense products, other primes", "dense-other", &others, &[16, 64, 256, 1024]),
        ("Dense determinants", "dense-determinants", &primes, &[16, 64, 256, 1024]),
        ("Dense inverses", "dense-inverses", &primes, &[16, 64, 256, 1024]),
    ];
    for (title, kind, primes, sizes) in tables {
        let mut race = Race::new(kind, title, "rows");
        for (&(name, p), &size) in
            primes.iter().flat_map(|p| sizes.iter().map(move |size| (p, size)))
        {
            if size > against::size_limit(1024) || !race.admits(filter, name, size) {
                continue;
            }
            let (ring, mut random) = (Zn::new(p).unwrap(), Random::new(size as u64));
            let [a, b] = [(); 2]
                .map(|()| Matrix::new(&ring, size, size, random.residues(p, size * size)).unwrap());
            let (left, right, mut out) =
                (Flint::new(&a), Flint::new(&b), Flint::zero(p, a.shape()));
            let ours = || match kind {
                "dense-determinants" => vec![a.determinant().unwrap()],
                "dense-inverses" => a.inverse().unwrap().into_entries(),
                _ => a.product(&b).unwrap().into_entries(),
            };
            if race.run_against_commit(name, size, &mut || drop(black_box(ours()))) {
                continue;
            }
            let theirs = |out: &mut Flint| match kind {
                "dense-determinants" => Some(left.determinant()),
                "dense-inverses" => (!out.set_inverse(&left)).then_some(0),
                _ => {
                    out.set_product(&left, &right);
                    None
                }
            };
            let expected = theirs(&mut out).map_or_else(|| out.entries(), |value| vec![value]);
            assert!(ours() == expected, "FLINT differs: {title}, {name}, {size}");
            race.run(
                name,
                size,
                &mut || drop(black_box(ours())),
                &mut [("FLINT", &mut || _ = theirs(&mut out))],
            );
        }
        report.race(&race);
    }
}

/// A diagonal and nine more entries in each row, and a right-hand side.
fn system(size: usize) -> (SparseMatrix, Vec<u64>) {
    let mut random = Random::new(size as u64);
    let triplets = (0..10 * size).map(|k| {
        (k % size, if k < size { k } else { random.index(size) }, 1 + random.below(P - 1))
    });
    (
        SparseMatrix::new(&Zn::new(P).unwrap(), size, size, triplets).unwrap(),
        random.residues(P, size),
    )
}

fn sparse(filter: &Filter, report: &mut Report) {
    let run = |name, a: &SparseMatrix, b: &[u64]| {
        if name == "solve" { a.solve(b, 1).unwrap() } else { vec![a.determinant(1).unwrap()] }
    };
    let within_limit = |&size: &usize| size <= against::size_limit(5000);
    let title = "Sparse systems with 10 entries a row, mod 998244353";
    let mut race = Race::new("sparse", title, "unknowns");
    for name in ["solve", "determinant"] {
        for size in race.sizes(filter, name, &[1000, 5000, 10_000]).into_iter().filter(within_limit)
        {
            let (a, b) = system(size);
            let mut ours = || drop(run(name, &a, &b));
            if race.run_against_commit(name, size, &mut ours) {
                continue;
            }
            let linbox = Linbox::new(P as u32, &a, &b);
            let theirs =
                || if name == "solve" { linbox.solve() } else { vec![linbox.determinant()] };
            assert!(run(name, &a, &b) == theirs(), "LinBox differs: {name}, {size}");
            race.run(name, size, &mut ours, &mut [("LinBox", &mut || drop(theirs()))]);
        }
    }
    report.race(&race);

    let mut race = Race::new("sparse-threads", "Sparse systems on two threads", "unknowns");
    let mut rows = Vec::new();
    for name in ["solve", "determinant"] {
        for size in race.sizes(filter, name, &[5000, 20_000]).into_iter().filter(within_limit) {
            let (a, b) = system(size);
            let on = |threads| {
                polyntt::set_threads(threads);
                run(name, &a, &b);
                polyntt::set_threads(1);
            };
            let entry = race.run(name, size, &mut || on(2), &mut [("", &mut || on(1))]);
            let speedup = format!("{:.2}", entry.ratios[0].1);
            rows.push(vec![format!("{name}, {size}"), speedup, duration(entry.seconds)]);
        }
    }
    report.table(&race.title, &["unknowns", "one thread / two", "on two threads"], &rows);

    if filter.admits_memory("largest", LARGEST) {
        let start = Instant::now();
        let (peak, seconds) = (memory::peak("linalg", "solve"), start.elapsed().as_secs_f64());
        let row = vec![LARGEST.to_string(), duration(seconds), format!("{peak} MiB")];
        let title = "One large sparse solution on one thread, making the matrix included";
        report.table(title, &["unknowns", "time", "peak memory"], &[row]);
    }
}

fn peak(job: &str) {
    if job == "packed" {
        return structures::peak();
    }
    let ((a, b), mut image) = (system(LARGEST), vec![0; LARGEST]);
    a.apply(&mut image, &a.solve(&b, 1).unwrap()).unwrap();
    assert!(image == b);
}

/// The seconds to make and solve a random structured system, whose solution is checked first.
fn structured_seconds(race: &mut Race, name: &str, p: u64, size: usize) -> f64 {
    let (ring, mut random) = (Zn::new(p).unwrap(), Random::new(size as u64));
    let (x, values) = (random.residues(p, size), random.residues(p, 2 * size - 1));
    let (column, row) = (&values[..size], &values[size - 1..]);
    let mut reversed = column.to_vec();
    reversed.reverse();
    let points = Vec::from_iter((0..2 * size as u64).map(|k| k * 48_271 % p));
    let (u, v) = points.split_at(size);
    let [g, h] =
        [(); 2].map(|()| Matrix::new(&ring, size, 4, random.residues(p, 4 * size)).unwrap());
    macro_rules! time {
        ($matrix:expr $(, $seed:expr)?) => {{
            let b = $matrix.unwrap().apply(&x).unwrap();
            let solve = || $matrix.unwrap().solve(&b $(, $seed)?).unwrap();
            assert!(against::is_on() || $matrix.unwrap().apply(&solve()).unwrap() == b);
            race.seconds(&format!("{name}, mod {p}"), size, &mut || drop(solve()))
        }};
    }
    match name {
        "Toeplitz" => time!(Toeplitz::new(&ring, &reversed, row)),
        "Hankel" => time!(Hankel::new(&ring, column, row)),
        "Vandermonde" => time!(Vandermonde::new(&ring, u, size)),
        "Cauchy" => time!(Cauchy::new(&ring, u, v)),
        _ => time!(QuasiToeplitz::new(&g, &h), 1),
    }
}

fn structured(filter: &Filter, report: &mut Report) {
    let quasi = "quasi-Toeplitz, length 4";
    let cases = [
        ("Toeplitz", P),
        ("Toeplitz", 2),
        ("Hankel", P),
        ("Vandermonde", P),
        ("Cauchy", P),
        (quasi, P),
        (quasi, 2),
    ];
    let mut race = Race::new("structured", "Structured solving", "unknowns");
    let row = |(name, p): (&str, u64)| {
        let [small, large] =
            [4096, 40_960].map(|size| structured_seconds(&mut race, name, p, size));
        vec![
            format!("{name}, mod {p}"),
            duration(small),
            duration(large),
            format!("{:.1}", large / small),
        ]
    };
    let cases =
        cases.into_iter().filter(|(name, _)| filter.admits(&format!("structured {name}"), 4096));
    let title = "Structured solving at ten times the size (a quadratic method would take 100 times as long)";
    report.table(
        title,
        &["matrix", "4096 unknowns", "40960 unknowns", "growth"],
        &Vec::from_iter(cases.map(row)),
    );
}
