//! Linear algebra: dense beside FLINT, sparse beside LinBox, and the growth of structured solving.

use std::hint::black_box;
use std::mem::MaybeUninit;
use std::time::Instant;

use flint3_sys as flint;
use polyntt::Zn;
use polyntt::linalg::{
    BlackBox, Cauchy, Hankel, Matrix, QuasiToeplitz, SparseMatrix, Toeplitz, Vandermonde, Wiedemann,
};

use crate::race::{Entry, Race, seconds};
use crate::report::duration;
use crate::{Area, Filter, Random, Report, memory};

pub const AREA: Area = Area { name: "linalg", race, compare, peak };

const P: u64 = 998_244_353;
const LARGEST: usize = 100_000;

unsafe extern "C" {
    fn linbox_solve(p: u32, size: usize, entries: *const u64, count: usize, side: *mut u64);
    fn linbox_determinant(p: u32, size: usize, entries: *const u64, count: usize) -> u64;
}

/// FLINT's dense matrix.
struct Flint(flint::nmod_mat_struct);

// SAFETY, throughout: each matrix is initialized, and the shapes fit.
impl Flint {
    fn zero(n: u64, (rows, cols): (usize, usize)) -> Self {
        let mut matrix = MaybeUninit::uninit();
        unsafe {
            flint::nmod_mat_init(matrix.as_mut_ptr(), rows as _, cols as _, n);
            Self(matrix.assume_init())
        }
    }

    fn new(a: &Matrix) -> Self {
        let (mut matrix, cols) = (Self::zero(a.ring().modulus() as u64, a.shape()), a.shape().1);
        for (k, &x) in a.entries().iter().enumerate() {
            unsafe {
                flint::nmod_mat_set_entry(&mut matrix.0, (k / cols) as _, (k % cols) as _, x)
            };
        }
        matrix
    }

    fn entries(&self) -> Vec<u64> {
        let places = (0..self.0.r).flat_map(|i| (0..self.0.c).map(move |j| (i, j)));
        places
            .map(|(i, j)| unsafe { *self.0.entries.offset((i * self.0.stride + j) as isize) })
            .collect()
    }

    fn set_product(&mut self, a: &Self, b: &Self) {
        unsafe { flint::nmod_mat_mul(&mut self.0, &a.0, &b.0) }
    }

    /// Whether there is an inverse.
    fn set_inverse(&mut self, a: &Self) -> bool {
        unsafe { flint::nmod_mat_inv(&mut self.0, &a.0) != 0 }
    }

    fn determinant(&self) -> u64 {
        unsafe { flint::nmod_mat_det(&self.0) }
    }

    fn rank(&self) -> usize {
        unsafe { flint::nmod_mat_rank(&self.0) as usize }
    }

    fn can_solve(&self, b: &Self) -> bool {
        let mut x = Self::zero(self.0.mod_.n, (self.0.c as usize, 1));
        unsafe { flint::nmod_mat_can_solve(&mut x.0, &self.0, &b.0) != 0 }
    }

    fn minimal_polynomial(&self) -> Vec<u64> {
        let mut f = MaybeUninit::uninit();
        unsafe {
            flint::nmod_poly_init(f.as_mut_ptr(), self.0.mod_.n);
            let f = f.assume_init_mut();
            flint::nmod_mat_minpoly(f, &self.0);
            let coefficients = (0..f.length).map(|i| *f.coeffs.offset(i as isize)).collect();
            flint::nmod_poly_clear(f);
            coefficients
        }
    }
}

impl Drop for Flint {
    fn drop(&mut self) {
        unsafe { flint::nmod_mat_clear(&mut self.0) }
    }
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
            if !filter.admits(&format!("dense {kind} {name}"), size) {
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
        if !filter.admits(&format!("sparse {name}"), size) {
            continue;
        }
        let (a, b) = system(size);
        let entries = Vec::from_iter(a.triplets().flat_map(|(i, j, x)| [i as u64, j as u64, x]));
        let ours = || {
            if name == "solve" { a.solve(&b, 1) } else { a.determinant(1).map(|value| vec![value]) }
        };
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
        let seconds = seconds(&mut || drop(ours()));
        race.push(Entry {
            case: name.into(),
            size,
            seconds,
            ratios: vec![("LinBox".into(), theirs / seconds)],
        });
    }
    report.race(&race);

    let mut rows = Vec::new();
    for size in [5000, 20_000].into_iter().filter(|&size| filter.admits("threads", size)) {
        let ((a, b), mut race) = (system(size), Race::new("", ""));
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

    if filter.admits("largest", LARGEST) {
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
            assert!($matrix.unwrap().apply(&solve()).unwrap() == b);
            seconds(&mut || drop(solve()))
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

fn compare(random: &mut Random, cases: usize) -> usize {
    for case in 0..cases {
        let ((n, ring), bits) = (random.ring(), if case % 200 == 199 { 10 } else { 7 });
        let [rows, inner, cols] = [(); 3].map(|()| random.length(bits));
        let matrix = |random: &mut Random, ring: &Zn, rows, cols| {
            let entries = random.awkward_residues(ring.modulus() as u64, rows * cols);
            Matrix::new(ring, rows, cols, entries).unwrap()
        };
        let (a, b) = (matrix(random, &ring, rows, inner), matrix(random, &ring, inner, cols));
        let mut expected = Flint::zero(n, (rows, cols));
        expected.set_product(&Flint::new(&a), &Flint::new(&b));
        assert!(
            a.product(&b).unwrap().entries() == expected.entries(),
            "{rows} {inner} {cols} mod {n}"
        );

        let p = if case % 3 == 0 { 2 + random.below(2) } else { random.prime() };
        let (field, cols) = (Zn::new(p).unwrap(), if case % 2 == 0 { rows } else { cols });
        let (g, h) =
            (matrix(random, &field, rows, inner % 5), matrix(random, &field, cols, inner % 5));
        let generator = QuasiToeplitz::new(&g, &h).unwrap();
        compare_elimination(random, &generator.to_dense().unwrap(), Some(&generator));
        let a = match random.index(3) {
            0 => matrix(random, &field, rows, cols),
            1 => matrix(random, &field, rows, inner)
                .product(&matrix(random, &field, inner, cols))
                .unwrap(),
            _ => {
                let count = if cols == 0 { 0 } else { random.index(3 * rows + 1) };
                let triplets = (0..count).map(|k| (k % rows, random.index(cols), 1));
                SparseMatrix::new(&field, rows, cols, triplets).unwrap().to_dense().unwrap()
            }
        };
        compare_elimination(random, &a, None);
    }
    cases
}

/// Every method that can take `a`, against FLINT's elimination.
fn compare_elimination(random: &mut Random, a: &Matrix, generator: Option<&QuasiToeplitz>) {
    let ((rows, cols), field, seed) = (a.shape(), a.ring(), random.word());
    let (p, theirs) = (field.modulus() as u64, Flint::new(a));
    let triplets = a.entries().iter().enumerate().map(|(k, &x)| (k / cols, k % cols, x));
    let sparse = SparseMatrix::new(field, rows, cols, triplets).unwrap();
    let context = format!("{rows} by {cols} mod {p}");

    let rank = theirs.rank();
    for ours in [a.rank(), sparse.rank(seed)].into_iter().chain(generator.map(|a| a.rank(seed))) {
        assert_eq!(ours, Ok(rank), "rank, {context}");
    }
    let kernel = Wiedemann::new(&sparse).kernel_vector(seed).unwrap();
    assert_eq!(
        kernel.map(|x| a.apply(&x).unwrap()),
        (rank < cols).then(|| vec![0; rows]),
        "kernel, {context}"
    );
    for b in [a.apply(&random.residues(p, cols)).unwrap(), random.awkward_residues(p, rows)] {
        let solvable = theirs.can_solve(&Flint::new(&Matrix::new(field, rows, 1, &*b).unwrap()));
        let expected = if solvable { Ok(b.clone()) } else { Err(polyntt::Error::Inconsistent) };
        for x in [a.solve(&b), sparse.solve(&b, seed)]
            .into_iter()
            .chain(generator.map(|a| a.solve(&b, seed)))
        {
            assert_eq!(x.and_then(|x| a.apply(&x)), expected, "solve, {context}");
        }
    }
    if rows == cols {
        for ours in [a.determinant(), sparse.determinant(seed)]
            .into_iter()
            .chain(generator.map(|a| a.determinant(seed)))
        {
            assert_eq!(ours, Ok(theirs.determinant()), "determinant, {context}");
        }
        let mut inverse = Flint::zero(p, a.shape());
        let expected = inverse.set_inverse(&theirs).then(|| inverse.entries());
        for ours in [a.inverse()].into_iter().chain(generator.map(|a| a.inverse(seed)?.to_dense()))
        {
            assert!(ours.ok().map(Matrix::into_entries) == expected, "inverse, {context}");
        }
        let f = Wiedemann::new(&sparse).minimal_polynomial(seed).unwrap();
        assert_eq!(f.coefficients(), theirs.minimal_polynomial(), "minimal polynomial, {context}");
    }
}
