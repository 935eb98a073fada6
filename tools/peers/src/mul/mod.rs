//! Products modulo a word, beside FLINT and NTL.

pub mod case;
mod compare;
mod from_c;
pub mod growth;
pub mod rivals;

use case::Case;

use crate::moduli::*;
use crate::race::Race;
use crate::shapes::Product;
use crate::{Area, Filter, Report, against, memory};

pub const AREA: Area = Area { name: "mul", race, compare: compare::compare, peak };

const MODULI: [Modulus; 9] =
    [NTT_30, OTHER_NTT_30, BABY_BEAR, KOALA_BEAR, PRIME_30, NTT_50, MERSENNE, PRIME_64, GOLDILOCKS];

/// The greatest size of each column.
const SHORT: [usize; 8] = [4, 8, 16, 32, 64, 256, 1 << 10, 4095];
const LONG: [usize; 5] = [1 << 14, 1 << 16, 1 << 18, 1 << 20, 1 << 22];

fn race(filter: &Filter, report: &mut Report) {
    let long = |name, moduli: &str| {
        let title = format!("Products from 4096 to 2^22 terms, {moduli}");
        Race::new(name, title, "terms").seeded(1 << 12, &LONG)
    };
    let short = Race::new("short-products", "Products below 4096 terms", "terms").seeded(1, &SHORT);
    let tables = [
        (short, &MODULI[..]),
        (long("long-30-bit", "30-bit transform primes"), &MODULI[..2]),
        (long("long-31-bit", "31-bit transform primes"), &MODULI[2..4]),
        (long("long-other", "other moduli"), &MODULI[4..]),
    ];
    for (mut race, moduli) in tables {
        let least = *race.ranges[0].start();
        // One shape of each kind, but where a shape takes seconds.
        let count = |top| if top > 1 << 20 { 3 } else { 1 + Product::KINDS.len() };
        for &(name, n) in moduli {
            for draw in race.draws(filter, name, count) {
                let case = Case::draw(n, draw, least);
                case.race(&mut race, name, case.ours(), case.flint(), true);
            }
        }
        report.race(&race);
    }
    if !against::is_on() {
        from_c::race(filter, report);
    }
    first_calls(filter, report);
    growth::race(filter, report);
    peak_memory(filter, report);
}

/// Each side prepares its modulus, multiplies once and frees what it made.
fn first_calls(filter: &Filter, report: &mut Report) {
    let mut race = Race::new("first-call", "The first product on a new ring", "terms");
    for (name, n) in [NTT_30, PRIME_30, NTT_50, PRIME_64] {
        for len in race.sizes(filter, name, &[4, 30, 200, 1500, 1 << 14, 1 << 18]) {
            let case = Case::plain(n, len);
            case.race(&mut race, name, |out| case.ours()(out), |out| case.flint()(out), false);
        }
    }
    report.race(&race);
}

fn peak_memory(filter: &Filter, report: &mut Report) {
    let moduli = [NTT_30, PRIME_64].into_iter().filter(|_| filter.admits_memory("memory", 1 << 24));
    let row = |(name, n): Modulus| {
        let peak = |who| format!("{} MiB", memory::peak("mul", &format!("{who} {n}")));
        vec![name.to_owned(), peak("polyntt"), peak("FLINT")]
    };
    let title = "Peak memory of a product of two 2^24-term polynomials, operands and result (512 MiB) included";
    report.table(title, &["modulus", "polyntt", "FLINT"], &moduli.map(row).collect::<Vec<_>>());
}

fn peak(job: &str) {
    let (who, n) = job.split_once(' ').unwrap();
    let case = Case::plain(n.parse().unwrap(), 1 << 24);
    let (n, mut out) = (u128::from(case.n), case.output());
    if who == "FLINT" {
        case.flint()(&mut out)
    } else {
        case.ours()(&mut out)
    }
    let at_one = |words: &[u64]| words.iter().map(|&c| u128::from(c)).sum::<u128>() % n;
    let [a, b] = case.operands().map(at_one);
    assert_eq!(at_one(&out), a * b % n);
}
