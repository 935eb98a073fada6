//! The polynomial toolbox, beside FLINT and NTL. With `--case no-ntl,...` NTL sits out.

mod compare;
mod from_c;
pub mod operations;
pub mod rivals;

use operations::{Case, Lists};
use polyntt::Zn;
use polyntt::poly::Poly;
use rivals::{Ntl, trim, words};

use crate::moduli::{Modulus, NTT_30, PRIME_60};
use crate::race::{Race, Rival};
use crate::report::{duration, size_label};
use crate::{Area, Filter, Random, Report, against, memory};

pub const AREA: Area = Area { name: "poly", race, compare: compare::compare, peak };

const MODULI: [Modulus; 2] = [NTT_30, PRIME_60];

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

/// An operation and its largest size.
type Operation = (&'static str, usize);

const ADVANCED: [Operation; 5] = [
    ("exponential", 1 << 18),
    ("modular composition", 1 << 14),
    ("series composition", 1 << 16),
    ("roots", 1 << 12),
    ("factoring", 1 << 11),
];

const OTHERS: [&str; 7] = [
    "series quotient",
    "square root",
    "logarithm",
    "reversion",
    "Taylor shift",
    "modular product",
    "modular power",
];

const SHORT: [usize; 9] = [8, 16, 24, 32, 64, 100, 128, 256, 512];
const LONG: [usize; 8] = [1 << 10, 1 << 11, 3000, 1 << 12, 1 << 14, 40_000, 1 << 16, 1 << 18];

/// Random operands with `len` terms. Division has a dividend of twice that, a recurrence has that
/// order, and a polynomial whose roots are sought has that many.
fn typical(operation: &str, p: u64, len: usize) -> Case {
    let mut random = Random::new(len as u64);
    let [mut a, mut b, mut c] = [(); 3].map(|()| random.residues(p, len));
    match operation {
        "division" | "recurrence" => a.append(&mut c),
        "square root" | "logarithm" => a[0] = 1,
        "exponential" | "series composition" | "reversion" => a[0] = 0,
        "evaluation" | "interpolation" => b = random.distinct(p, len),
        "modular product" | "modular power" | "modular composition" => c.push(1),
        "factoring" => a.push(1),
        "roots" => {
            let roots = random.distinct(p, len);
            a = Poly::from_roots(&Zn::new(p).unwrap(), &roots).unwrap().into_coefficients();
        }
        _ => {}
    }
    Case::new(p, len, [a, b, c])
}

/// The result, once both libraries have found it.
pub fn agree(operation: &str, case: &Case) -> Lists {
    let (ours, mut theirs) = (case.ours(operation)().unwrap(), case.flint_outputs());
    case.flint(operation)(&mut theirs);
    let same = ours.iter().zip(&theirs).all(|(ours, theirs)| trim(ours) == words(&theirs.0));
    let lens = case.lists.each_ref().map(Vec::len);
    assert!(same, "{operation} differs: {:?}, size {}, lengths {lens:?}", case.ring, case.len);
    ours
}

fn race(filter: &Filter, report: &mut Report) {
    from_c::race(filter, report);
    let with_ntl = !filter.case.iter().any(|part| part == "no-ntl");
    let mut table = |name, title: &str, operations: &[Operation], moduli: &[Modulus], sizes| {
        let mut race = Race::new(name, title, "terms");
        for &(operation, largest) in operations {
            for &(modulus, p) in moduli {
                let label = format!("{operation} mod {modulus}");
                let largest = largest.min(against::size_limit(1 << 16));
                for len in
                    race.sizes(filter, &label, sizes).into_iter().filter(|&len| len <= largest)
                {
                    race_one(&mut race, &label, operation, &typical(operation, p, len), with_ntl);
                }
            }
        }
        report.race(&race);
    };
    let [core, others] = [&CORE[..], &OTHERS]
        .map(|names| Vec::from_iter(names.iter().map(|&name| (name, usize::MAX))));
    for modulus in MODULI {
        let title = format!("The core operations modulo {}", modulus.0);
        table("core", &title, &core, &[modulus], &LONG[..]);
    }
    table("advanced", "Exponentials, compositions, roots and factors", &ADVANCED, &MODULI, &LONG);
    table(
        "short-polynomials",
        "Short polynomials",
        &[&core[..], &ADVANCED].concat(),
        &MODULI,
        &SHORT,
    );
    table("other-operations", "Other operations", &others, &MODULI, &[16, 256, 1 << 12, 1 << 14]);
    costs(filter, report);
    largest(filter, report);
}

fn race_one(race: &mut Race, label: &str, operation: &str, case: &Case, with_ntl: bool) {
    let mut ours = case.work(operation);
    if race.run_against_commit(label, case.len, &mut ours) {
        return;
    }
    let [expected, ..] = agree(operation, case);
    // NTL evaluates and interpolates in quadratic time.
    let limit = if matches!(operation, "evaluation" | "interpolation") { 1 << 12 } else { 1 << 14 };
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
    race.run(label, case.len, &mut ours, &mut rivals[..count]);
}

fn costs(filter: &Filter, report: &mut Report) {
    let title = "Each operation's time, in products of the same length";
    let (mut race, sizes) = (Race::new("costs", title, "terms"), [1 << 10, 1 << 16]);
    let columns: Vec<_> =
        MODULI.into_iter().flat_map(|modulus| sizes.map(|len| (modulus, len))).collect();
    let mut rows = Vec::new();
    for operation in CORE.iter().chain(&OTHERS[..5]).chain(&["exponential", "series composition"]) {
        if !race.admits(filter, operation, sizes[1]) {
            continue;
        }
        let cost = |&((name, p), len): &(Modulus, usize)| {
            let (case, factors) = (typical(operation, p, len), typical("product", p, len));
            let (mut run, mut product) = (case.work(operation), factors.work("product"));
            let label = format!("{operation} mod {name}");
            let entry = race.run(&label, len, &mut run, &mut [("", &mut product)]);
            format!("{:.1}", 1.0 / entry.ratios[0].1)
        };
        rows.push([operation.to_string()].into_iter().chain(columns.iter().map(cost)).collect());
    }
    let labels = columns.iter().map(|((name, _), len)| format!("{} mod {name}", size_label(*len)));
    report.table(title, &Vec::from_iter(["operation".into()].into_iter().chain(labels)), &rows);
}

fn largest(filter: &Filter, report: &mut Report) {
    let (mut race, mut rows) = (Race::new("largest", "At 2^20 terms", "terms"), Vec::new());
    for operation in ["gcd", "evaluation", "interpolation"] {
        for (name, p) in MODULI {
            let label = format!("{operation} mod {name}");
            // Modulo a wide prime, these take too long to race against a commit.
            if !race.admits(filter, &label, 1 << 20) || against::is_on() && p >> 32 != 0 {
                continue;
            }
            let case = typical(operation, p, 1 << 20);
            if !race.run_against_commit(&label, case.len, &mut case.work(operation)) {
                case.work(operation)();
                let time = duration(race.seconds(&label, case.len, &mut case.work(operation)));
                let peak = memory::peak("poly", &format!("{operation} {p}"));
                rows.push(vec![label, time, format!("{peak} MiB")]);
            }
        }
    }
    let header = ["operation", "time", "peak memory, with three copies of the operands"];
    report.table(&race.title, &header, &rows);
}

fn peak(job: &str) {
    let (operation, p) = job.split_once(' ').unwrap();
    typical(operation, p.parse().unwrap(), 1 << 20).ours(operation)().unwrap();
}
