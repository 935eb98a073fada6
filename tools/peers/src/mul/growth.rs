//! How the time of a product grows with its length.

use super::MODULI;
use super::case::Case;
use crate::moduli::{NTT_30, NTT_50, PRIME_30, PRIME_64};
use crate::race::Race;
use crate::report::size_label;
use crate::{Filter, Report};

/// polyntt against itself: one term more, and ten times the terms.
pub fn race(filter: &Filter, report: &mut Report) {
    let title =
        "One term more than a power of two, and ten times the terms: the ratio of the times";
    let mut race = Race::new("growth", title, "terms");
    let powers = [6, 8, 10, 14, 20].map(|k| 1usize << k);
    let mut rows = Vec::new();
    for (name, n) in [NTT_30, PRIME_30, NTT_50, PRIME_64] {
        if race.admits(filter, name, 1 << 20) {
            let mut row = vec![name.to_owned()];
            row.extend(
                powers.map(|len| format!("{:.2}", growth(&mut race, name, n, len, len + 1))),
            );
            row.push(format!("{:.1}", growth(&mut race, name, n, 100_000, 1_000_000)));
            rows.push(row);
        }
    }
    let mut header = vec!["modulus".to_owned()];
    header.extend(powers.map(size_label).into_iter().chain(["10^6 terms / 10^5".into()]));
    report.table(title, &header, &rows);
}

/// The time for `len` terms over that for `base`. They take turns, so the host's noise meets both.
fn growth(race: &mut Race, name: &str, n: u64, base: usize, len: usize) -> f64 {
    let cases = [base, len].map(|len| Case::plain(n, len));
    let [mut first, mut second] = cases.each_ref().map(|case| {
        let (ours, mut out) = (case.ours(), case.output());
        ours(&mut out);
        move || ours(&mut out)
    });
    1.0 / race.run(name, len, &mut second, &mut [("", &mut first)]).ratios[0].1
}

/// For each modulus, the lengths where the time jumps or falls, and those closest to FLINT.
pub fn sweep(filter: &Filter) {
    let lengths = std::iter::successors(Some(8), |&len| Some(len + len / 16 + 1));
    let lengths = Vec::from_iter(lengths.take_while(|&len| len <= 1 << 18));
    for (name, n) in MODULI {
        let mut race = Race::new("sweep", name, "terms");
        let lengths = race.sizes(filter, name, &lengths);
        if lengths.is_empty() {
            continue;
        }
        println!("{name}");
        for pair in lengths.windows(2) {
            let growth = growth(&mut race, name, n, pair[0], pair[1]);
            if !(0.95..1.25).contains(&growth) {
                println!("  {} to {} terms: {growth:.2} times the time", pair[0], pair[1]);
            }
        }
        race.entries.clear();
        for len in lengths {
            let case = Case::plain(n, len);
            case.race(&mut race, name, case.ours(), case.flint(), false);
        }
        race.entries.sort_by(|a, b| a.ratios[0].1.total_cmp(&b.ratios[0].1));
        let worst = race.entries.iter().take(8);
        let worst = worst.map(|entry| format!("{:.2} at {}", entry.ratios[0].1, entry.shape.size));
        println!("  FLINT / polyntt is least: {}", worst.collect::<Vec<_>>().join(", "));
    }
}
