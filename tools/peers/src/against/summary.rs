//! What a race against a commit prints: a line for each table and each area, and the worst cells.

use crate::report::{distinct, duration};
use crate::timing::geometric_mean;

const WORST_OF_AREA: usize = 8;
const WORST_OF_ALL: usize = 12;

/// One case at one size.
pub struct Cell {
    pub table: String,
    pub name: String,
    /// The commit's time over the working tree's.
    pub ratio: f64,
    /// The working tree's time.
    pub seconds: f64,
    pub rounds: usize,
}

pub fn print_area(area: &str, cells: &[Cell]) {
    if cells.is_empty() {
        return;
    }
    print_header(area);
    for table in distinct(cells.iter().map(|cell| &cell.table)) {
        print_row(table, cells.iter().filter(|cell| cell.table == *table));
    }
    print_row(&format!("**all of {area}**"), cells.iter());
    print_worst(cells.iter(), WORST_OF_AREA);
}

pub fn print_overall(areas: &[(&str, Vec<Cell>)]) {
    let raced: Vec<_> = areas.iter().filter(|(_, cells)| !cells.is_empty()).collect();
    if raced.len() > 1 {
        let cells = raced.iter().flat_map(|(_, cells)| cells);
        print_header("area");
        raced.iter().for_each(|(area, cells)| print_row(area, cells.iter()));
        print_row("**overall**", cells.clone());
        print_worst(cells, WORST_OF_ALL);
    }
}

fn print_header(corner: &str) {
    println!("| {corner} | cells | mean | least | most |\n|---|--:|--:|--:|--:|");
}

/// Each table counts once in the mean, or the many short cells would hide the few long ones.
fn print_row<'a>(name: &str, cells: impl Iterator<Item = &'a Cell> + Clone) {
    let mean_of = |table| {
        let cells = cells.clone().filter(|cell| cell.table == table);
        geometric_mean(&Vec::from_iter(cells.map(|cell| cell.ratio)))
    };
    let tables = distinct(cells.clone().map(|cell| cell.table.as_str()));
    let mean = geometric_mean(&Vec::from_iter(tables.into_iter().map(mean_of)));
    let mut ratios: Vec<_> = cells.map(|cell| cell.ratio).collect();
    ratios.sort_by(f64::total_cmp);
    let count = ratios.len();
    println!("| {name} | {count} | {mean:.3} | {:.2} | {:.2} |", ratios[0], ratios[count - 1]);
}

fn print_worst<'a>(cells: impl Iterator<Item = &'a Cell>, count: usize) {
    let mut cells: Vec<_> = cells.collect();
    cells.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));
    println!("\nThe worst cells:");
    for Cell { table, name, ratio, seconds, rounds } in cells.into_iter().take(count) {
        println!("- {ratio:.2}: {table}; {name} (now {}; rounds: {rounds})", duration(*seconds));
    }
    println!();
}
