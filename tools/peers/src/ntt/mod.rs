//! Transforms and their products, beside tfhe-ntt and Plonky3.

mod costs;
mod job;
mod operation;
pub mod rivals;
mod vectors;

use job::Job;
use operation::Operation;
use polyntt::ntt::primes;

use crate::moduli::{BABY_BEAR, GOLDILOCKS, KOALA_BEAR};
use crate::race::Race;
use crate::shapes::Shape;
use crate::{Area, Filter, Random, Report, against};

pub const AREA: Area = Area { name: "ntt", race, compare, peak: |_| {} };

const LENGTHS: [usize; 7] = [1 << 8, 1 << 10, 1 << 12, 1 << 14, 1 << 16, 1 << 18, 1 << 20];

/// Goldilocks, after the largest primes of these widths that serve every length and that tfhe-ntt
/// multiplies on its fast path.
fn tfhe_primes(widths: &[u32]) -> Vec<(String, u64)> {
    let largest = |&bits: &u32| {
        // At 31 bits, that path needs a Barrett reduction that is never off by two.
        let is_fast = |&p: &u64| bits != 31 || (1 << 62) % p <= p - (1 << 30);
        (format!("{bits}-bit"), primes(bits, 1 << 21).unwrap().find(is_fast).unwrap())
    };
    widths.iter().map(largest).chain([(GOLDILOCKS.0.into(), GOLDILOCKS.1)]).collect()
}

fn race(filter: &Filter, report: &mut Report) {
    let all = tfhe_primes(&[30, 31, 32, 50, 60]);
    let transforms = [(" forward", Operation::Forward), (" inverse", Operation::Inverse)];
    let race = Race::new("transforms", "Negacyclic transforms, bit-reversed", "length");
    let race = beside_tfhe(race, filter, &all, &transforms, &LENGTHS);
    report.race(&race);

    // tfhe-ntt has no fast path for 32-bit primes, and a mean with them would flatter polyntt.
    let fast = tfhe_primes(&[30, 31, 50, 60]);
    let products =
        [(" product", Operation::Pointwise), (" multiply-accumulate", Operation::Accumulate)];
    let race = Race::new("pointwise", "Pointwise products", "length");
    report.race(&beside_tfhe(race, filter, &fast, &products, &LENGTHS[..5]));
    let race = Race::new("negacyclic", "Whole negacyclic products", "length");
    report.race(&beside_tfhe(race, filter, &fast, &[("", Operation::Negacyclic)], &LENGTHS));

    one_column(filter, report);
    let race = Race::new("columns", "Cyclic transforms of 2 to 2000 columns", "columns");
    report.race(&columns(race.seeded(2, &[9, 32, 128, 2000]), filter, Operation::Forward, &[20]));
    let race = Race::new("extensions", "Twofold coset extensions of 10 to 2000 columns", "columns");
    let race = race.seeded(10, &[32, 128, 512, 2000]);
    report.race(&columns(race, filter, Operation::Extend, &[17, 20, 23]));
    if !against::is_on() {
        from_c(filter, report, &fast);
        vectors::race(filter, report);
    }
    costs::race(filter, report, &all);
}

/// The size of an extension is that of its input, whose rows have 10 to 500 columns.
fn from_c(filter: &Filter, report: &mut Report, primes: &[(String, u64)]) {
    let race = Race::new("transforms-from-c", "Transforms, through the C interface", "words");
    let mut race = race.seeded(1 << 8, &[1 << 10, 1 << 14, 1 << 18]);
    let operations = [
        ("forward", Operation::Forward),
        ("inverse", Operation::Inverse),
        ("product", Operation::Pointwise),
        ("multiply-accumulate", Operation::Accumulate),
    ];
    for (prime, p) in primes {
        for (name, operation) in operations {
            let case = format!("{prime} {name}");
            for mut draw in race.draws(filter, &case, |_| 2) {
                let len = draw.size.next_power_of_two();
                let job = Job::tfhe(*p, len, operation, &mut draw.random).unwrap();
                job.through_c().meet(Some((&mut race, &case, len.into())));
            }
        }
    }
    for (prime, p) in [BABY_BEAR, GOLDILOCKS] {
        let case = format!("{prime} extension");
        for mut draw in race.draws(filter, &case, |top| if top > 1 << 10 { 2 } else { 0 }) {
            let width = draw.random.log_uniform(10..=500);
            let len = 1 << (draw.size / width).ilog2();
            let text = format!("2^{} rows of {width}", usize::ilog2(len));
            let job = Job::plonky3(p, (len, width), Operation::Extend, &mut draw.random);
            job.through_c().meet(Some((&mut race, &case, Shape { text, ..draw.size.into() })));
        }
    }
    report.race(&race);
}

fn beside_tfhe(
    mut race: Race,
    filter: &Filter,
    primes: &[(String, u64)],
    operations: &[(&str, Operation)],
    lengths: &[usize],
) -> Race {
    for (name, p) in primes {
        for &(suffix, operation) in operations {
            let case = format!("{name}{suffix}");
            for len in race.sizes(filter, &case, lengths) {
                let job = Job::tfhe(*p, len, operation, &mut Random::new(len as u64)).unwrap();
                job.meet(Some((&mut race, &case, len.into())));
            }
        }
    }
    race
}

fn one_column(filter: &Filter, report: &mut Report) {
    let mut race = Race::new("one-column", "Cyclic transforms of one column", "length");
    let orders = [("bit-reversed", Operation::Forward), ("in order", Operation::ForwardNatural)];
    for (name, p) in [BABY_BEAR, GOLDILOCKS] {
        for (order, operation) in orders {
            let case = format!("{name}, {order}");
            for len in race.sizes(filter, &case, &LENGTHS) {
                let job = Job::plonky3(p, (len, 1), operation, &mut Random::new(len as u64));
                job.meet(Some((&mut race, &case, len.into())));
            }
        }
    }
    report.race(&race);
}

/// Each row of the table bounds the input at `2^bits` words, and takes the most rows that fit.
fn columns(mut race: Race, filter: &Filter, operation: Operation, bounds: &[u32]) -> Race {
    for (name, p) in [BABY_BEAR, GOLDILOCKS] {
        for &bits in bounds {
            let case = format!("{name}, up to 2^{bits} words");
            let is_slow = bits > 20;
            if is_slow && against::is_on() {
                continue;
            }
            // A slow cell has time for one shape, and a plain width would be the kindest.
            let draws = race.draws(filter, &case, |_| if is_slow { 2 } else { 4 }).into_iter();
            for mut draw in draws.filter(|draw| !(is_slow && draw.is_plain())) {
                let (width, len) = (draw.size, 1 << ((1usize << bits) / draw.size).ilog2());
                let kind = if width % 16 == 0 { "multiples of 16" } else { "other widths" };
                let text = format!("2^{} rows of {width}", usize::ilog2(len));
                let job = Job::plonky3(p, (len, width), operation, &mut draw.random);
                job.meet(Some((&mut race, &case, Shape { size: width, kind, text })));
            }
        }
    }
    race
}

fn compare(random: &mut Random, cases: usize) -> usize {
    use Operation::*;
    let mut count = 0;
    while count < cases {
        let bits = if random.index(200) == 0 { 17 } else { 11 };
        let len = random.length(bits).clamp(1, 1 << 19).next_power_of_two();
        let job = if random.index(2) == 0 {
            let p =
                primes(20 + random.index(45) as u32, 2 * len as u64).unwrap().nth(random.index(3));
            let operation = [Forward, Inverse, Pointwise, Accumulate, Negacyclic][random.index(5)];
            p.filter(|_| len >= 32).and_then(|p| Job::tfhe(p, len, operation, random))
        } else {
            let (_, p) = [BABY_BEAR, KOALA_BEAR, GOLDILOCKS][random.index(3)];
            let operation = [Forward, ForwardNatural, Inverse, Extend][random.index(4)];
            let width = random.length(5).max(1);
            Some(Job::plonky3(p, (len, width), operation, random))
        };
        if let Some(mut job) = job {
            job.input = random.awkward_residues(job.p, job.input.len());
            job.meet(None);
            count += 1;
        }
    }
    count
}
