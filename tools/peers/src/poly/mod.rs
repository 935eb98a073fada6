//! The polynomial toolbox, beside FLINT and NTL. With `--case no-ntl,...` NTL sits out.

mod compare;
mod operations;
mod rivals;

use std::collections::HashSet;
use std::hint::black_box;

use operations::{Case, Lists};
use polyntt::Zn;
use polyntt::poly::Poly;
use rivals::{Ntl, trim, words};

use crate::race::{Race, Rival, seconds};
use crate::report::{duration, size_label};
use crate::{Area, Filter, Random, Report, against, memory};

pub const AREA: Area = Area { name: "poly", race, compare: compare::compare, peak };

const MODULI: [(&str, u64); 2] = [("998244353", 998_244_353), ("2^60-93", (1 << 60) - 93)];

const CORE: [&str; 8] = [
    "inverse",
    "division",
    "gcd",
    "extended gcd",
    "resultant",
    "evaluation",
    "interpolation",
    "recurrence",
];

/// The operations with their largest sizes.
const ADVANCED: [(&str, usize); 5] = [
    ("exponential", 1 << 18),
    ("modular composition", 1 << 14),
    ("series composition", 1 << 16),
    ("roots", 1 << 14),
    ("factoring", 1 << 11),
];

const OTHERS: [&str; 6] =
    ["series quotient", "square root", "logarithm", "reversion", "Taylor shift", "modular power"];

const SHORT: [usize; 9] = [8, 16, 24, 32, 64, 100, 128, 256, 512];
const LONG: [usize; 8] = [1 << 10, 1 << 11, 3000, 1 << 12, 1 << 14, 40_000, 1 << 16, 1 << 18];

fn distinct_points(random: &mut Random, p: u64, count: usize) -> Vec<u64> {
    let mut seen = HashSet::new();
    std::iter::repeat_with(|| random.below(p)).filter(|&x| seen.insert(x)).take(count).collect()
}

/// Random operands with `len` terms. Division has a dividend of twice that, a recurrence has that
/// order, and a polynomial whose roots are sought has that many.
fn typical(operation: &str, p: u64, len: usize) -> Case {
    let mut random = Random::new(len as u64);
    let [mut a, mut b, mut c] = [(); 3].map(|()| random.residues(p, len));
    match operation {
        "division" | "recurrence" => a.append(&mut c),
        "square root" | "logarithm" => a[0] = 1,
        "exponential" | "series composition" | "reversion" => a[0] = 0,
        "evaluation" | "interpolation" => b = distinct_points(&mut random, p, len),
        "modular power" | "modular composition" => c.push(1),
        "factoring" => a.push(1),
        "roots" => {
            let roots = distinct_points(&mut random, p, len);
            a = Poly::from_roots(&Zn::new(p).unwrap(), &roots).unwrap().into_coefficients();
        }
        _ => {}
    }
    Case::new(p, len, [a, b, c])
}

/// The result, once both libraries have found it.
fn agree(operation: &str, case: &Case) -> Lists {
    let (ours, mut theirs) = (case.ours(operation)().unwrap(), case.flint_outputs());
    case.flint(operation)(&mut theirs);
    let same = ours.iter().zip(&theirs).all(|(ours, theirs)| trim(ours) == words(&theirs.0));
    let lens = case.lists.each_ref().map(Vec::len);
    assert!(same, "{operation} differs: {:?}, size {}, lengths {lens:?}", case.ring, case.len);
    ours
}

fn race(filter: &Filter, report: &mut Report) {
    let with_ntl = !filter.case.iter().any(|part| part == "no-ntl");
    let mut table = |title: String,
                     operations: &[(&str, usize)],
                     moduli: &[(&str, u64)],
                     sizes: &[usize]| {
        let mut race = Race::new(title, "terms");
        for (&(operation, largest), &(name, p)) in
            operations.iter().flat_map(|o| moduli.iter().map(move |m| (o, m)))
        {
            let label = format!("{operation} mod {name}");
            let largest =
                largest.min(against::size_limit(if p >> 32 == 0 { 1 << 18 } else { 1 << 16 }));
            for &len in sizes.iter().filter(|&&len| len <= largest && filter.admits(&label, len)) {
                race_one(&mut race, &label, operation, &typical(operation, p, len), with_ntl);
            }
        }
        report.race(&race);
        race
    };
    let core = CORE.map(|operation| (operation, usize::MAX));
    let long = MODULI.map(|modulus| {
        table(format!("The core operations modulo {}", modulus.0), &core, &[modulus], &LONG)
    });
    table("Exponentials, compositions, roots and factors".into(), &ADVANCED, &MODULI, &LONG);
    table("Short polynomials".into(), &[&core[..], &ADVANCED].concat(), &MODULI, &SHORT);
    table(
        "Other operations".into(),
        &OTHERS.map(|o| (o, usize::MAX)),
        &MODULI,
        &[16, 256, 1 << 12, 1 << 14],
    );
    report.plot("toolbox", &long[0], "FLINT");
    costs(filter, report);
    scaling(filter, report);
}

fn race_one(race: &mut Race, label: &str, operation: &str, case: &Case, with_ntl: bool) {
    let ours = case.ours(operation);
    if race.run_against_commit(label, case.len, &mut || drop(black_box(ours().unwrap()))) {
        return;
    }
    let [expected, ..] = agree(operation, case);
    // NTL evaluates and interpolates in quadratic time.
    let limit = if matches!(operation, "evaluation" | "interpolation") { 1 << 12 } else { 1 << 16 };
    let p = case.ring.modulus() as u64;
    let ntl = (with_ntl && case.len <= limit)
        .then(|| Ntl::new(operation, p, case.len, &case.lists))
        .flatten();
    if let Some(ntl) = &ntl {
        ntl.run();
        assert_eq!(ntl.result(expected.len()), expected, "NTL's {label}");
    }
    let (flint, mut out) = (case.flint(operation), case.flint_outputs());
    let (mut run_flint, mut run_ntl) = (|| flint(&mut out), || ntl.iter().for_each(Ntl::run));
    let mut rivals: [Rival<'_>; 2] = [("FLINT", &mut run_flint), ("NTL", &mut run_ntl)];
    let count = 1 + usize::from(ntl.is_some());
    race.run(label, case.len, &mut || drop(black_box(ours())), &mut rivals[..count]);
}

fn time(title: &str, operation: &str, case: &Case) -> f64 {
    let (run, label) = (case.ours(operation), format!("{operation} mod {}", case.ring.modulus()));
    if !against::is_on() {
        run().unwrap();
    }
    seconds(title, &label, case.len, &mut || drop(black_box(run().unwrap())))
}

fn costs(filter: &Filter, report: &mut Report) {
    let sizes = [1 << 10, 1 << 16];
    let columns: Vec<_> =
        MODULI.into_iter().flat_map(|modulus| sizes.map(|len| (modulus, len))).collect();
    let operations = CORE.iter().chain(&OTHERS[..5]).chain(&["exponential", "series composition"]);
    let row = |operation: &&str| {
        let cost = |&((_, p), len): &((&str, u64), usize)| {
            let case = typical(operation, p, len);
            let product = time("Costs", "product", &typical("product", p, len));
            format!("{:.1}", time("Costs", operation, &case) / product)
        };
        [operation.to_string()].into_iter().chain(columns.iter().map(cost)).collect()
    };
    let rows: Vec<_> = operations.filter(|_| filter.admits("costs", sizes[1])).map(row).collect();
    let labels: Vec<_> =
        columns.iter().map(|((name, _), len)| format!("{} mod {name}", size_label(*len))).collect();
    let header: Vec<_> =
        ["operation"].into_iter().chain(labels.iter().map(String::as_str)).collect();
    report.table("Each operation's time, in products of the same length", &header, &rows);
}

fn scaling(filter: &Filter, report: &mut Report) {
    let mut rows = Vec::new();
    for (operation, (name, p)) in
        ["gcd", "evaluation", "interpolation"].into_iter().flat_map(|o| MODULI.map(|m| (o, m)))
    {
        let is_skipped = against::is_on() && p >> 32 != 0;
        if !is_skipped && filter.admits(&format!("scaling {name} {operation}"), 1 << 20) {
            let case = typical(operation, p, 1 << 20);
            let [two, one] = [2, 1].map(|threads| {
                polyntt::set_threads(threads);
                time(&format!("At 2^20 terms, threads: {threads}"), operation, &case)
            });
            if against::is_on() {
                continue;
            }
            let peak = memory::peak("poly", &format!("{operation} {p}"));
            rows.push(vec![
                format!("{operation} mod {name}"),
                duration(one),
                format!("{:.2}", one / two),
                format!("{peak} MiB"),
            ]);
        }
    }
    report.table(
        "At 2^20 terms",
        &[
            "operation",
            "one thread",
            "speed-up on two",
            "peak memory, with three copies of the operands",
        ],
        &rows,
    );
}

fn peak(job: &str) {
    let (operation, p) = job.split_once(' ').unwrap();
    typical(operation, p.parse().unwrap(), 1 << 20).ours(operation)().unwrap();
}
