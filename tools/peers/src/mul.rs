//! Products modulo a word, beside FLINT and NTL.

use flint3_sys as flint;
use polyntt::{Zn, mul};

use crate::race::Race;
use crate::report::{duration, size_label};
use crate::{Area, Filter, Random, Report, memory};

pub const AREA: Area = Area { name: "mul", race, compare, peak };

const MODULI: [(&str, u64); 8] = [
    ("998244353", 998_244_353),
    ("BabyBear", 0x7800_0001),
    ("KoalaBear", 0x7f00_0001),
    ("10^9+7", 1_000_000_007),
    ("50-bit transform prime", 0x3_f000_0000_0001),
    ("2^61-1", (1 << 61) - 1),
    ("2^64-59", u64::MAX - 58),
    ("Goldilocks", 0xffff_ffff_0000_0001),
];

const SHORT: [usize; 11] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48];
const MEDIUM: [usize; 9] = [64, 90, 128, 200, 256, 330, 512, 700, 1024];
const LONG: [usize; 13] = [
    1500,
    1 << 12,
    7000,
    1 << 14,
    21_000,
    1 << 16,
    100_000,
    1 << 18,
    460_000,
    1 << 20,
    1_400_000,
    3_000_000,
    1 << 22,
];

unsafe extern "C" {
    fn ntl_product_new(
        p: u64,
        is_transform_prime: bool,
        a: *const u64,
        b: *const u64,
        len: usize,
    ) -> *mut u8;
    fn ntl_product_run(product: *mut u8);
    fn ntl_product_coefficient(product: *const u8, i: usize) -> u64;
    fn ntl_product_free(product: *mut u8);
}

pub fn flint_modulus(n: u64) -> flint::nmod_t {
    let mut modulus = flint::nmod_t { n, ninv: 0, norm: 0 };
    // SAFETY: fills a local.
    unsafe { flint::nmod_init(&mut modulus, n) };
    modulus
}

/// FLINT's product into the caller's buffer, which has exactly the product's length.
fn flint_product(modulus: &flint::nmod_t, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    assert!(!b.is_empty() && out.len() == a.len() + b.len() - 1);
    // SAFETY: the lengths are as FLINT asks.
    unsafe {
        flint::_nmod_poly_mul(
            out.as_mut_ptr(),
            a.as_ptr(),
            a.len() as _,
            b.as_ptr(),
            b.len() as _,
            flint::nmod_t { ..*modulus },
        )
    };
}

/// Two random operands of one length, and room for their product.
struct Case {
    ring: Zn,
    a: Vec<u64>,
    b: Vec<u64>,
    out: Vec<u64>,
}

impl Case {
    fn new(n: u64, len: usize) -> Self {
        let mut random = Random::new(len as u64);
        let (a, b) = (random.residues(n, len), random.residues(n, len));
        Self { ring: Zn::new(n).unwrap(), a, b, out: vec![0; 2 * len - 1] }
    }

    fn run(&mut self) {
        mul::product(&self.ring, &mut self.out, &self.a, &self.b).unwrap();
    }
}

fn race(filter: &Filter, report: &mut Report) {
    let ranges = [
        ("below 64 terms", &SHORT[..]),
        ("from 64 to 1024 terms", &MEDIUM),
        ("above 1024 terms", &LONG),
    ];
    let mut plotted = Race::new("Products", "terms");
    for (range, sizes) in ranges {
        let mut race = Race::new(format!("Products {range}"), "terms");
        for (name, n) in MODULI {
            sizes
                .iter()
                .filter(|&&len| filter.admits(name, len))
                .for_each(|&len| race_one(&mut race, name, n, len));
        }
        report.race(&race);
        plotted.entries.extend(race.entries);
    }
    report.plot("products", &plotted, "FLINT");
    scaling(filter, report);

    let moduli =
        [MODULI[0], MODULI[6]].into_iter().filter(|_| filter.admits_memory("memory", 1 << 24));
    let row = |(name, n): (&str, u64)| {
        let peak = |who| format!("{} MiB", memory::peak("mul", &format!("{who} {n}")));
        vec![name.to_owned(), peak("polyntt"), peak("FLINT")]
    };
    let title = "Peak memory of a product of two 2^24-term polynomials, operands and result (512 MiB) included";
    report.table(title, &["modulus", "polyntt", "FLINT"], &moduli.map(row).collect::<Vec<_>>());
}

fn race_one(race: &mut Race, name: &str, n: u64, len: usize) {
    let mut case = Case::new(n, len);
    if race.run_against_commit(name, len, &mut || case.run()) {
        return;
    }
    let (a, b, mut theirs, modulus) =
        (case.a.clone(), case.b.clone(), case.out.clone(), flint_modulus(n));
    case.run();
    flint_product(&modulus, &mut theirs, &a, &b);
    assert!(case.out == theirs, "FLINT differs: {name}, {len}");
    let mut flint = || flint_product(&modulus, &mut theirs, &a, &b);
    // NTL stops at 60 bits, and is far enough behind to be timed at a few sizes.
    if n >> 60 != 0 || !len.is_power_of_two() || len > 1 << 18 {
        race.run(name, len, &mut || case.run(), &mut [("FLINT", &mut flint)]);
        return;
    }
    // SAFETY: both operands have `len` words, and the handle is freed once, after its last use.
    unsafe {
        let ntl = ntl_product_new(n, (n - 1).trailing_zeros() > 20, a.as_ptr(), b.as_ptr(), len);
        ntl_product_run(ntl);
        assert!(
            case.out.iter().enumerate().all(|(i, &c)| c == ntl_product_coefficient(ntl, i)),
            "NTL differs"
        );
        race.run(
            name,
            len,
            &mut || case.run(),
            &mut [("FLINT", &mut flint), ("NTL", &mut || ntl_product_run(ntl))],
        );
        ntl_product_free(ntl);
    }
}

/// For each modulus, the lengths where the time jumps or falls, and those closest to FLINT.
pub fn sweep(filter: &Filter) {
    let lengths = std::iter::successors(Some(8), |&len| Some(len + len / 16 + 1))
        .take_while(|&len| len <= 1 << 18);
    for (name, n) in MODULI {
        let mut race = Race::new(name, "terms");
        lengths
            .clone()
            .filter(|&len| filter.admits(name, len))
            .for_each(|len| race_one(&mut race, name, n, len));
        if race.entries.is_empty() {
            continue;
        }
        println!("{name}");
        for pair in race.entries.windows(2) {
            let growth = relative(name, n, pair[0].size, pair[1].size);
            if !(0.95..1.25).contains(&growth) {
                println!(
                    "  {} to {} terms: {growth:.2} times the time",
                    pair[0].size, pair[1].size
                );
            }
        }
        race.entries.sort_by(|a, b| a.ratios[0].1.total_cmp(&b.ratios[0].1));
        let worst = race
            .entries
            .iter()
            .take(8)
            .map(|entry| format!("{:.2} at {}", entry.ratios[0].1, entry.size));
        println!("  FLINT / polyntt is least: {}", worst.collect::<Vec<_>>().join(", "));
    }
}

/// The time for `len` terms over that for `base`. They take turns, so the host's noise meets both.
fn relative(name: &str, n: u64, base: usize, len: usize) -> f64 {
    let (mut first, mut second) = (Case::new(n, base), Case::new(n, len));
    first.run();
    second.run();
    let mut race = Race::new("Growth of a product's time", "terms");
    1.0 / race.run(name, len, &mut || second.run(), &mut [("", &mut || first.run())]).ratios[0].1
}

/// polyntt against itself: one term more, ten times the terms, and a second thread.
fn scaling(filter: &Filter, report: &mut Report) {
    let moduli =
        [0, 3, 4, 6].map(|i| MODULI[i]).into_iter().filter(|_| filter.admits("scaling", 1 << 20));
    let powers = [6, 8, 10, 14, 20].map(|k| 1usize << k);
    let (mut steps, mut growth) = (Vec::new(), Vec::new());
    for (name, n) in moduli {
        let step = powers.map(|len| format!("{:.2}", relative(name, n, len, len + 1)));
        steps.push([name.to_owned()].into_iter().chain(step).collect());
        let (seconds, [speedup, ceiling]) = two_threads(name, n);
        let tenfold = format!("{:.1}", relative(name, n, 100_000, 1_000_000));
        let [speedup, ceiling] = [speedup, ceiling].map(|ratio| format!("{ratio:.2}"));
        growth.push(vec![name.to_owned(), tenfold, duration(seconds), speedup, ceiling]);
    }
    let labels = powers.map(size_label);
    let header: Vec<_> = ["modulus"].into_iter().chain(labels.iter().map(String::as_str)).collect();
    report.table(
        "One term more than a power of two: its time over that of the power",
        &header,
        &steps,
    );
    let header = [
        "modulus",
        "10^6 terms / 10^5",
        "2^20 terms on two threads",
        "speed-up",
        "speed-up of two unrelated products",
    ];
    report.table("Growth and threads", &header, &growth);
}

/// The time on two threads, its speed-up, and what the machine gives two threads that share nothing.
fn two_threads(name: &str, n: u64) -> (f64, [f64; 2]) {
    const RUNS: usize = 3;
    let [mut shared, mut alone, mut left, mut right] = [(); 4].map(|()| Case::new(n, 1 << 20));
    let repeat = |case: &mut Case| (0..RUNS).for_each(|_| case.run());
    let mut together = || {
        polyntt::set_threads(2);
        repeat(&mut shared);
        polyntt::set_threads(1);
    };
    let mut apart = || {
        std::thread::scope(|scope| {
            scope.spawn(|| repeat(&mut left));
            repeat(&mut right);
        });
    };
    together();
    apart();
    repeat(&mut alone);
    let mut race = Race::new("Products on two threads", "terms");
    let entry = race.run(
        name,
        1 << 20,
        &mut together,
        &mut [("", &mut || repeat(&mut alone)), ("", &mut apart)],
    );
    let [one, apart] = [0, 1].map(|i| entry.ratios[i].1);
    (entry.seconds / RUNS as f64, [one, 2.0 * one / apart])
}

fn peak(job: &str) {
    let (who, n) = job.split_once(' ').unwrap();
    let n = n.parse().unwrap();
    let mut case = Case::new(n, 1 << 24);
    if who == "FLINT" {
        flint_product(&flint_modulus(n), &mut case.out, &case.a, &case.b)
    } else {
        case.run()
    }
    let at_one = |words: &[u64]| words.iter().map(|&c| u128::from(c)).sum::<u128>() % u128::from(n);
    assert_eq!(at_one(&case.out), at_one(&case.a) * at_one(&case.b) % u128::from(n));
}

fn compare(random: &mut Random, cases: usize) -> usize {
    let mut count = 0;
    while count < cases {
        crate::ring::compare(random);
        count += 1;
        let (n, ring) = random.ring();
        for _ in 0..4 {
            let bits = if random.index(100) == 0 { 18 } else { 11 };
            let lengths = (random.length(bits).max(1), random.length(bits).max(1));
            let a = random.awkward_residues(n, lengths.0);
            let other_len = if random.index(2) == 0 { lengths.0 } else { lengths.1 };
            let other = random.awkward_residues(n, other_len);
            let b = if random.index(8) == 0 { &a } else { &other };
            let mut expected = vec![0; a.len() + b.len() - 1];
            flint_product(&flint_modulus(n), &mut expected, &a, b);

            let mut out = vec![1; expected.len()];
            mul::product(&ring, &mut out, &a, b).unwrap();
            assert!(out == expected, "product mod {n}, {} by {}", a.len(), b.len());
            let start = if random.index(2) == 0 { 0 } else { random.index(expected.len()) };
            let len = random.index(expected.len() - start + 1);
            out.fill(1);
            mul::middle_product(&ring, &mut out[..len], &a, b, start).unwrap();
            assert!(
                out[..len] == expected[start..][..len],
                "window mod {n}, {} by {}, {start}+{len}",
                a.len(),
                b.len()
            );
            count += 2;
        }
    }
    count
}
