//! Big integers and Z[x], beside GMP, FLINT, num-bigint and malachite.

mod compare;
mod malachite;
mod products;
pub mod rivals;

use std::ffi::CString;
use std::hint::black_box;

use malachite::{Job, Operation};
use num_bigint::BigInt;
use polyntt::int::{self, limbs};
use rivals::{Fmpz, Mpz, flint_poly_product, flint_poly_product_into, flint_product, signed};

use crate::race::{Race, Rival};
use crate::{Area, Filter, Random, Report, memory};

pub const AREA: Area = Area { name: "int", race, compare: compare::compare, peak };

const OPERATIONS: [(&str, Operation); 5] = [
    ("2n by n division", Operation::Division),
    ("to decimal", Operation::Format),
    ("from decimal", Operation::Parse),
    ("gcd", Operation::Gcd),
    ("gcd with cofactors", Operation::Xgcd),
];

fn low_limb(x: &BigInt) -> u64 {
    x.iter_u64_digits().next().unwrap_or(0)
}

/// Work whose result is dropped unseen.
pub fn work<T>(mut f: impl FnMut() -> T) -> impl FnMut() {
    move || drop(black_box(f()))
}

fn race(filter: &Filter, report: &mut Report) {
    products::race(filter, report);

    let mut race = Race::new("int-operations", "Division, decimal conversion and gcd", "limbs");
    for (case, operation) in OPERATIONS {
        let sizes = [16, 100, 1 << 9, 1 << 12, 1 << 16, 1 << 18, 1 << 20];
        let limit = match operation {
            Operation::Division => 1 << 20,
            Operation::Format | Operation::Parse => 1 << 18,
            _ => 1 << 16,
        };
        for len in race.sizes(filter, case, &sizes).into_iter().filter(|&len| len <= limit) {
            race_operation(&mut race, case, operation, len);
        }
    }
    report.race(&race);

    let outputs = [("over-z-existing", "an existing"), ("over-z-new", "a new")];
    let mut races = outputs.map(|(name, output)| {
        Race::new(name, format!("Products over Z, into {output} polynomial"), "terms")
    });
    for bits in [64, 256, 4096] {
        let case = format!("{bits} bits");
        for len in [1 << 10, 3000, 1 << 12, 1 << 14, 40_000, 1 << 16, 1 << 18] {
            let is_admitted = races.iter().any(|race| race.admits(filter, &case, len));
            if is_admitted && len * bits <= 1 << 26 {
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

fn race_operation(race: &mut Race, case: &str, operation: Operation, len: usize) {
    let mut random = Random::new(len as u64);
    let lens = [if operation == Operation::Division { 2 * len } else { len }, len];
    let limbs = lens.map(|len| random.words(len));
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
    let mut coefficient = |_| signed(random.index(2) == 0, &random.words(bits / 64));
    let [a, b]: [Vec<_>; 2] = [(); 2].map(|()| (0..len).map(&mut coefficient).collect());
    let mut ours = int::poly_product(&a, &b).unwrap();
    let mut allocating = work(|| int::poly_product(&a, &b).unwrap());
    let mut polyntt = || int::poly_product_into(&mut ours, &a, &b).unwrap();
    if existing.run_against_commit(case, len, &mut polyntt) {
        new.run_against_commit(case, len, &mut allocating);
        return;
    }
    let (x, y) = (Fmpz::list(&a), Fmpz::list(&b));
    let mut theirs = flint_poly_product(&x, &y);
    assert!(ours.iter().zip(&theirs).all(|(c, d)| *c == d.get()), "FLINT differs: {case}, {len}");
    let mut polyntt = || int::poly_product_into(&mut ours, &a, &b).unwrap();
    let mut flint = || flint_poly_product_into(&mut theirs, &x, &y);
    existing.run(case, len, &mut polyntt, &mut [("FLINT", &mut flint)]);
    drop((ours, theirs));
    let mut flint = work(|| flint_poly_product(&x, &y));
    new.run(case, len, &mut allocating, &mut [("FLINT", &mut flint)]);
}

fn peak(who: &str) {
    let mut random = Random::new(1);
    let (a, b) = (random.words(1 << 24), random.words(1 << 24));
    let mut out = vec![0; 1 << 25];
    match who {
        "FLINT" => flint_product(&mut out, &a, &b),
        _ => limbs::product(&mut out, &a, &b).unwrap(),
    }
    black_box(out);
}
