//! Input that is not random: sparse, of low rank, with repeated factors, very unequal, or over a tiny
//! field, beside FLINT.

mod integers;
mod matrices;
mod polynomials;

use crate::int::work;
use crate::race::Race;
use crate::report::distinct;
use crate::{Area, Filter, Report, against};

pub const AREA: Area = Area { name: "structured", race, compare: |_, _| 0, peak: |_| () };

const P: u64 = 998_244_353;

fn race(filter: &Filter, report: &mut Report) {
    if !against::is_on() {
        polynomials::race(filter, report);
        matrices::race(filter, report);
        integers::race(filter, report);
    }
}

/// Times two ways to one result, once they agree.
fn duel<T: PartialEq>(
    race: &mut Race,
    case: &str,
    size: usize,
    ours: impl Fn() -> T,
    theirs: impl Fn() -> T,
) {
    assert!(ours() == theirs(), "FLINT differs: {case}, {size}");
    race.run(case, size, &mut work(ours), &mut [("FLINT", &mut work(theirs))]);
}

/// Prints a race whose cases are "row, column", with the least ratio of each.
fn grid(report: &mut Report, race: &Race) {
    let places = race.entries.iter().filter_map(|entry| entry.case.split_once(", "));
    let (rows, columns) =
        (distinct(places.clone().map(|place| place.0)), distinct(places.map(|place| place.1)));
    let cell = |row, column| {
        let entries =
            race.entries.iter().filter(|entry| entry.case.split_once(", ") == Some((row, column)));
        let least = entries.map(|entry| entry.ratios[0].1).min_by(f64::total_cmp);
        least.map_or(String::new(), |ratio| format!("{ratio:.*}", if ratio < 10.0 { 2 } else { 0 }))
    };
    let lines = rows.iter().map(|&row| {
        [row.to_string()]
            .into_iter()
            .chain(columns.iter().map(|&column| cell(row, column)))
            .collect()
    });
    report.cells(race);
    report.table(
        &race.title,
        &[&["FLINT / polyntt"], &columns[..]].concat(),
        &Vec::from_iter(lines),
    );
}
