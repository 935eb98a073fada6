//! Big integers and Z[x], beside GMP, FLINT, num-bigint and malachite.

mod compare;
mod malachite;
pub mod rivals;

use std::ffi::CString;
use std::hint::black_box;

use malachite::{Job, Operation};
use num_bigint::BigInt;
use polyntt::int::{self, limbs};
use rivals::{
    Fmpz, Mpz, flint_poly_product, flint_poly_product_into, flint_product, gmp_product, signed,
};

use crate::race::{Race, Rival};
use crate::{Area, Filter, Random, Report, against, memory};

pub const AREA: Area = Area { name: "int", race, compare: compare::compare, peak };

const SHORT: [usize; 16] = [1, 2, 3, 4, 6, 8, 16, 24, 40, 64, 100, 150, 256, 400, 900, 1500];
const LONG: [usize; 14] = [
    2000,
    3000,
    1 << 12,
    7000,
    1 << 14,
    25_000,
    45_000,
    1 << 16,
    100_000,
    1 << 18,
    600_000,
    1 << 20,
    2_500_000,
    1 << 22,
];

const OPERATIONS: [(&str, Operation); 5] = [
    ("2n by n division", Operation::Division),
    ("to decimal", Operation::Format),
    ("from decimal", Operation::Parse),
    ("gcd", Operation::Gcd),
    ("gcd with cofactors", Operation::Xgcd),
];

fn words(random: &mut Random, len: usize) -> Vec<u64> {
    (0..len).map(|_| random.word()).collect()
}

/// Work whose result is dropped unseen.
fn work<T>(mut f: impl FnMut() -> T) -> impl FnMut() {
    move || drop(black_box(f()))
}

fn race(filter: &Filter, report: &mut Report) {
    for (range, sizes) in [("below 2000 limbs", &SHORT[..]), ("from 2000 limbs", &LONG)] {
        let mut race = Race::new(format!("Integer products {range}"), "limbs");
        for case in ["product", "square", "20 to 1"] {
            for &len in sizes.iter().filter(|&&len| filter.admits(case, len)) {
                race_product(&mut race, case, len);
            }
        }
        report.race(&race);
    }

    let mut race = Race::new("Division, decimal conversion and gcd", "limbs");
    for (case, operation) in OPERATIONS {
        let sizes = [16, 100, 1 << 9, 1 << 12, 1 << 16, 1 << 18, 1 << 20];
        let limit = if case.contains("gcd") { 1 << 18 } else { 1 << 20 };
        let limit = limit.min(against::size_limit(limit / 4));
        for len in sizes.into_iter().filter(|&len| len <= limit && filter.admits(case, len)) {
            race_operation(&mut race, case, operation, len);
        }
    }
    report.race(&race);

    let mut races = ["an existing", "a new"]
        .map(|output| Race::new(format!("Products over Z, into {output} polynomial"), "terms"));
    for bits in [64, 256, 4096] {
        let case = format!("{bits} bits");
        for len in [1 << 10, 3000, 1 << 12, 1 << 14, 40_000, 1 << 16, 1 << 18] {
            if filter.admits(&case, len) && len <= against::size_limit((1 << 26) / bits) {
                race_polynomials(&mut races, &case, bits, len);
            }
        }
    }
    races.iter().for_each(|race| report.race(race));

    if filter.admits_memory("memory", 1 << 24) {
        let row = ["2^24", "polyntt", "FLINT"].map(|cell| match cell {
            "2^24" => cell.to_owned(),
            who => format!("{} MiB", memory::peak("int", who)),
        });
        let title = "Peak memory of an integer product, operands and result (512 MiB) included";
        report.table(title, &["limbs", "polyntt", "FLINT"], &[row.into()]);
    }
}

/// `len` is the length of the longer operand.
fn race_product(race: &mut Race, case: &str, len: usize) {
    let mut random = Random::new(len as u64);
    let short = if case == "20 to 1" { len.div_ceil(20) } else { len };
    let (a, b) = (words(&mut random, len), words(&mut random, short));
    let (a, b) = (&a[..], if case == "square" { &a[..] } else { &b });
    let [mut ours, mut by_flint, mut by_gmp] = [0, 1, 2].map(|fill| vec![fill; len + short]);
    let polyntt = |out: &mut [u64]| limbs::product(black_box(out), black_box(a), black_box(b));
    if race.run_against_commit(case, len, &mut || polyntt(&mut ours).unwrap()) {
        return;
    }
    polyntt(&mut ours).unwrap();
    flint_product(&mut by_flint, a, b);
    assert!(ours == by_flint, "FLINT differs: {case}, {len}");

    let mut flint = || flint_product(&mut by_flint, black_box(a), black_box(b));
    let mut gmp = || gmp_product(&mut by_gmp, black_box(a), black_box(b));
    let job = (case == "product").then(|| Job::new(Operation::Product, a, b, ours[0]));
    let mut malachite = work(|| job.as_ref().map(Job::run));
    let [x, y] = [a, b].map(|limbs| signed(false, limbs));
    let mut num_bigint = work(|| &x * &y);
    let mut rivals: Vec<Rival<'_>> = vec![("FLINT", &mut flint), ("GMP", &mut gmp)];
    if job.is_some() {
        rivals.push(("malachite", &mut malachite));
    }
    // num-bigint has no transforms, and takes too long to wait for.
    if job.is_some() && len <= 1 << 16 {
        assert!(&x * &y == signed(false, &ours), "num-bigint differs: {len}");
        rivals.push(("num-bigint", &mut num_bigint));
    }
    race.run(case, len, &mut || polyntt(&mut ours).unwrap(), &mut rivals);
}

fn race_operation(race: &mut Race, case: &str, operation: Operation, len: usize) {
    let mut random = Random::new(len as u64);
    let lens = [if operation == Operation::Division { 2 * len } else { len }, len];
    let limbs = lens.map(|len| words(&mut random, len));
    let [a, b] = limbs.each_ref().map(|limbs| signed(false, limbs));
    let [x, y] = [&a, &b].map(Mpz::new);
    let c_text = if operation == Operation::Parse { x.format(10) } else { CString::default() };
    let text = c_text.to_str().unwrap();
    let mut polyntt = || match operation {
        Operation::Division => drop(black_box(int::div_rem(&a, &b).unwrap())),
        Operation::Format => drop(black_box(int::format(&a, 10).unwrap())),
        Operation::Parse => drop(black_box(int::parse(text, 10).unwrap())),
        Operation::Gcd => drop(black_box(int::gcd(&a, &b).unwrap())),
        _ => drop(black_box(int::xgcd(&a, &b).unwrap())),
    };
    if race.run_against_commit(case, len, &mut polyntt) {
        return;
    }
    let low_limb = |x: &BigInt| x.iter_u64_digits().next().unwrap_or(0);
    let mut run = |digest, others: &mut [&mut dyn FnMut()]| {
        let job = Job::new(operation, &limbs[0], &limbs[1], digest);
        let mut malachite = work(|| job.run());
        let mut rivals: Vec<Rival<'_>> = Vec::new();
        let names = ["GMP", "num-bigint"].into_iter().take(if len <= 1 << 12 { 2 } else { 1 });
        names.zip(others).for_each(|(name, work)| rivals.push((name, &mut **work)));
        rivals.push(("malachite", &mut malachite));
        race.run(case, len, &mut polyntt, &mut rivals);
    };
    match operation {
        Operation::Division => {
            let ours = <[BigInt; 2]>::from(int::div_rem(&a, &b).unwrap());
            assert!(ours == x.div_rem(&y).map(|x| x.get()), "GMP differs: {case}, {len}");
            run(low_limb(&ours[0]), &mut [&mut work(|| x.div_rem(&y)), &mut work(|| &a / &b)]);
        }
        Operation::Format => {
            let ours = int::format(&a, 10).unwrap();
            assert!(ours.as_bytes() == x.format(10).as_bytes(), "GMP differs: {case}, {len}");
            run(ours.len() as u64, &mut [&mut work(|| x.format(10)), &mut work(|| a.to_string())]);
        }
        Operation::Parse => {
            assert!(int::parse(text, 10).unwrap() == a, "GMP differs: {case}, {len}");
            let (gmp, num_bigint) = (|| Mpz::parse(&c_text, 10), || text.parse::<BigInt>());
            run(low_limb(&a), &mut [&mut work(gmp), &mut work(num_bigint)]);
        }
        Operation::Gcd => {
            let ours = int::gcd(&a, &b).unwrap();
            assert!(ours == x.gcd(&y).get(), "GMP differs: {case}, {len}");
            run(low_limb(&ours), &mut [&mut work(|| x.gcd(&y))]);
        }
        _ => {
            let ours = <[BigInt; 3]>::from(int::xgcd(&a, &b).unwrap());
            assert!(ours == x.xgcd(&y).map(|x| x.get()), "GMP differs: {case}, {len}");
            run(low_limb(&ours[0]), &mut [&mut work(|| x.xgcd(&y))]);
        }
    }
}

fn race_polynomials([existing, new]: &mut [Race; 2], case: &str, bits: usize, len: usize) {
    let mut random = Random::new(len as u64);
    let mut coefficient = |_| signed(random.index(2) == 0, &words(&mut random, bits / 64));
    let [a, b]: [Vec<_>; 2] = [(); 2].map(|()| (0..len).map(&mut coefficient).collect());
    let (mut ours, has_new) = (int::poly_product(&a, &b).unwrap(), len * bits <= 1 << 28);
    let mut allocating = work(|| int::poly_product(&a, &b).unwrap());
    let mut polyntt = || int::poly_product_into(&mut ours, &a, &b).unwrap();
    if existing.run_against_commit(case, len, &mut polyntt) {
        if has_new {
            new.run_against_commit(case, len, &mut allocating);
        }
        return;
    }
    let (x, y) = (Fmpz::list(&a), Fmpz::list(&b));
    let mut theirs = flint_poly_product(&x, &y);
    assert!(ours.iter().zip(&theirs).all(|(c, d)| *c == d.get()), "FLINT differs: {case}, {len}");
    let mut polyntt = || int::poly_product_into(&mut ours, &a, &b).unwrap();
    let mut flint = || flint_poly_product_into(&mut theirs, &x, &y);
    existing.run(case, len, &mut polyntt, &mut [("FLINT", &mut flint)]);
    drop((ours, theirs));
    if has_new {
        let mut flint = work(|| flint_poly_product(&x, &y));
        new.run(case, len, &mut allocating, &mut [("FLINT", &mut flint)]);
    }
}

fn peak(who: &str) {
    let mut random = Random::new(1);
    let (a, b) = (words(&mut random, 1 << 24), words(&mut random, 1 << 24));
    let mut out = vec![0; 1 << 25];
    match who {
        "FLINT" => flint_product(&mut out, &a, &b),
        _ => limbs::product(&mut out, &a, &b).unwrap(),
    }
    black_box(out);
}
