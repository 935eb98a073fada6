//! Linear algebra: dense beside FLINT, sparse beside LinBox, and the growth of structured solving.

mod compare;
mod exact;
mod rivals;

use std::hint::black_box;
use std::time::Instant;

use polyntt::Zn;
use polyntt::linalg::{
    BlackBox, Cauchy, Hankel, Matrix, QuasiToeplitz, SparseMatrix, Toeplitz, Vandermonde,
};
use rivals::Flint;

use crate::race::{Entry, Race, seconds};
use crate::report::duration;
use crate::{Area, Filter, Random, Report, against, memory};

pub const AREA: Area = Area { name: "linalg", race, compare: compare::compare, peak };

const P: u64 = 998_244_353;
const LARGEST: usize = 100_000;

unsafe extern "C" {
    fn linbox_solve(p: u32, size: usize, entries: *const u64, count: usize, side: *mut u64);
    fn linbox_determinant(p: u32, size: usize, entries: *const u64, count: usize) -> u64;
}

fn race(filter: &Filter, report: &mut Report) {
    dense(filter, report);
    sparse(filter, report);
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
        ("Dense products", "product", &primes[..], &[256, 512, 1024, 2048][..]),
        ("Small dense products", "small", &primes, &[4, 8, 16, 32, 64, 128]),
        ("Dense products, other primes", "other", &others, &[16, 64, 256, 1024]),
        ("Dense determinants", "elimination", &primes, &[16, 64, 256, 1024]),
        ("Dense inverses", "inverse", &primes, &[16, 64, 256, 1024]),
    ];
    for (title, kind, primes, sizes) in tables {
        let mut race = Race::new(title, "rows");
        for (&(name, p), &size) in
            primes.iter().flat_map(|p| sizes.iter().map(move |size| (p, size)))
        {
            if size > against::size_limit(1024)
                || !filter.admits(&format!("dense {kind} {name}"), size)
            {
                continue;
            }
            let (ring, mut random) = (Zn::new(p).unwrap(), Random::new(size as u64));
            let [a, b] = [(); 2]
                .map(|()| Matrix::new(&ring, size, size, random.residues(p, size * size)).unwrap());
            let (left, right, mut out) =
                (Flint::new(&a), Flint::new(&b), Flint::zero(p, a.shape()));
            let ours = || match kind {
                "elimination" => vec![a.determinant().unwrap()],
                "inverse" => a.inverse().unwrap().into_entries(),
                _ => a.product(&b).unwrap().into_entries(),
            };
            if race.run_against_commit(name, size, &mut || drop(black_box(ours()))) {
                continue;
            }
            let theirs = |out: &mut Flint| match kind {
                "elimination" => Some(left.determinant()),
                "inverse" => (!out.set_inverse(&left)).then_some(0),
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

fn once<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

fn sparse(filter: &Filter, report: &mut Report) {
    let mut race = Race::new("Sparse systems with 10 entries a row, mod 998244353", "unknowns");
    for (size, name) in
        [1000, 5000, 20_000].into_iter().flat_map(|size| [(size, "solve"), (size, "determinant")])
    {
        if size > against::size_limit(5000) || !filter.admits(&format!("sparse {name}"), size) {
            continue;
        }
        let (a, b) = system(size);
        let entries = Vec::from_iter(a.triplets().flat_map(|(i, j, x)| [i as u64, j as u64, x]));
        let ours = || {
            if name == "solve" { a.solve(&b, 1) } else { a.determinant(1).map(|value| vec![value]) }
        };
        if race.run_against_commit(name, size, &mut || drop(ours().unwrap())) {
            continue;
        }
        // LinBox runs once: it takes long enough to be timed by that.
        let (expected, theirs) = once(|| {
            let (entries, count, mut x) = (entries.as_ptr(), a.entry_count(), b.clone());
            // SAFETY: there are `count` entries, and `size` words in `x`.
            unsafe {
                if name == "determinant" {
                    return vec![linbox_determinant(P as u32, size, entries, count)];
                }
                linbox_solve(P as u32, size, entries, count, x.as_mut_ptr());
            }
            x
        });
        assert!(ours() == Ok(expected), "LinBox differs: {name}, {size}");
        let seconds = seconds(&race.title, name, size, &mut || drop(ours()));
        race.push(Entry {
            case: name.into(),
            size,
            seconds,
            ratios: vec![("LinBox".into(), theirs / seconds)],
        });
    }
    report.race(&race);

    let mut rows = Vec::new();
    let sizes = [5000, 20_000].into_iter().filter(|&size| size <= against::size_limit(5000));
    for size in sizes.filter(|&size| filter.admits("threads", size)) {
        let ((a, b), mut race) =
            (system(size), Race::new("Sparse systems on two threads", "unknowns"));
        for name in ["solve", "determinant"] {
            let run = |threads| {
                polyntt::set_threads(threads);
                if name == "solve" {
                    drop(a.solve(&b, 1).unwrap())
                } else {
                    _ = a.determinant(1).unwrap()
                }
                polyntt::set_threads(1);
            };
            let entry = race.run(name, size, &mut || run(2), &mut [("", &mut || run(1))]);
            rows.push(vec![
                format!("{name}, {size}"),
                format!("{:.2}", entry.ratios[0].1),
                duration(entry.seconds),
            ]);
        }
    }
    report.table(
        "Sparse systems on two threads",
        &["unknowns", "one thread / two", "on two threads"],
        &rows,
    );

    if filter.admits_memory("largest", LARGEST) {
        let (peak, seconds) = once(|| memory::peak("linalg", "solve"));
        let row = vec![LARGEST.to_string(), duration(seconds), format!("{peak} MiB")];
        let title = "One large sparse solution on one thread, making the matrix included";
        report.table(title, &["unknowns", "time", "peak memory"], &[row]);
    }
}

fn peak(_: &str) {
    let ((a, b), mut image) = (system(LARGEST), vec![0; LARGEST]);
    a.apply(&mut image, &a.solve(&b, 1).unwrap()).unwrap();
    assert!(image == b);
}

/// The seconds to make and solve a random structured system, whose solution is checked first.
fn structured_seconds(name: &str, p: u64, size: usize) -> f64 {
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
            seconds("Structured solving", &format!("{name}, mod {p}"), size, &mut || drop(solve()))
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
    let row = |(name, p): (&str, u64)| {
        let [small, large] = [4096, 40_960].map(|size| structured_seconds(name, p, size));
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
