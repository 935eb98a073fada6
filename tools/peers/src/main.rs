//! Races polyntt against its rivals, and checks it against them. Run it through `./run`.

mod big;
mod binary;
mod codes;
mod int;
mod linalg;
mod mul;
mod ntt;
mod poly;
#[cfg(not(feature = "earlier"))]
mod rest;
mod structured;
mod threads;

mod against;
mod capi;
mod library;
mod memory;
mod moduli;
mod race;
mod random;
mod report;
mod ring;
mod shapes;
mod timing;

use std::path::PathBuf;

use clap::{Args, Parser};
use random::Random;
use report::Report;

/// One part of the library, with its own cells in the data files.
struct Area {
    name: &'static str,
    /// Runs the races that the filter admits, on one thread unless it says otherwise.
    race: fn(&Filter, &mut Report),
    /// Compares about so many random cases with the rivals, panics on a difference, and returns
    /// how many it did compare.
    compare: fn(&mut Random, usize) -> usize,
    /// Runs one named job of `memory::peak`.
    peak: fn(&str),
}

const AREAS: &[Area] = &[
    mul::AREA,
    ntt::AREA,
    poly::AREA,
    int::AREA,
    big::AREA,
    binary::AREA,
    codes::AREA,
    linalg::AREA,
    structured::AREA,
    threads::AREA,
    #[cfg(not(feature = "earlier"))]
    rest::AREA,
];

/// Which races to run.
#[derive(Args)]
struct Filter {
    /// Only cases for which "TABLE ROW" contains one of these, such as "long-other 2^61"
    #[arg(long, value_delimiter = ',')]
    case: Vec<String>,
    /// Only sizes from this one up
    #[arg(long, default_value_t = 0)]
    min: usize,
    /// Only sizes up to this one
    #[arg(long, default_value_t = usize::MAX)]
    max: usize,
    /// What the shapes of the seeded tables are drawn from
    #[arg(long, default_value_t = 9041)]
    seed: u64,
}

impl Filter {
    fn admits(&self, case: &str, size: usize) -> bool {
        let named = self.case.is_empty() || self.case.iter().any(|part| case.contains(part));
        named && (self.min..=self.max).contains(&size)
    }

    fn is_whole(&self) -> bool {
        self.case.is_empty() && (self.min, self.max) == (0, usize::MAX)
    }

    /// Memory is not raced against a commit.
    fn admits_memory(&self, case: &str, size: usize) -> bool {
        self.admits(case, size) && !against::is_on()
    }
}

#[derive(Args)]
struct Against {
    /// A commit, which ./run replaces by these races as built around its library
    #[arg(value_name = "COMMIT")]
    program: PathBuf,
    /// mul, ntt, poly, int, big, binary, codes, linalg, structured or threads [default: all]
    areas: Vec<String>,
    #[command(flatten)]
    filter: Filter,
}

#[derive(Parser)]
enum Command {
    /// Time polyntt beside its rivals, and print the tables
    Race {
        /// mul, ntt, poly, int, big, binary, codes, linalg, structured or threads [default: all]
        areas: Vec<String>,
        #[command(flatten)]
        filter: Filter,
        /// Also record the cells for this CPU, in benchmarks/
        #[arg(long, conflicts_with = "seed")]
        write: bool,
        /// Also list every shape of the seeded tables
        #[arg(long)]
        shapes: bool,
    },
    /// Time the working tree beside an earlier commit, without the rivals
    Against(Against),
    #[command(hide = true)]
    Follow(Against),
    /// Compare results with the rivals' on random and degenerate input
    Compare {
        /// mul, ntt, poly, int, big, binary, codes, linalg or rest [default: all]
        areas: Vec<String>,
        /// Cases for each area
        #[arg(long, default_value_t = 2000)]
        cases: usize,
        #[arg(long, default_value_t = 1)]
        seed: u64,
        #[arg(long, default_value_t = 1)]
        threads: usize,
        /// Scale the greatest lengths by this power of two. Above 0, lengths stay near those, where threads work.
        /// Past 2, the operands of int and binary take many gigabytes
        #[arg(long, default_value_t = 0, allow_negative_numbers = true)]
        scale: isize,
    },
    /// Time products at closely spaced lengths, and list the cliffs and FLINT's best showings
    Sweep {
        #[command(flatten)]
        filter: Filter,
    },
    #[command(hide = true)]
    Peak { area: String, job: String },
}

fn select(names: &[String]) -> Vec<&'static Area> {
    let find = |name| {
        AREAS.iter().find(|area| area.name == name).unwrap_or_else(|| panic!("no area {name}"))
    };
    if names.is_empty() { AREAS.iter().collect() } else { names.iter().map(find).collect() }
}

fn main() {
    polyntt::set_threads(1);
    match Command::parse() {
        Command::Race { areas, filter, write, shapes } => {
            for area in select(&areas) {
                let mut report = Report::new(shapes);
                (area.race)(&filter, &mut report);
                let section = report.markdown();
                if !section.is_empty() {
                    println!("{section}");
                }
                if write && !section.is_empty() {
                    report.write(area.name, filter.is_whole());
                }
            }
        }
        Command::Against(args) => against::lead(&args.program, &select(&args.areas), &args.filter),
        Command::Follow(args) => against::follow(&select(&args.areas), &args.filter),
        Command::Compare { areas, cases, seed, threads, scale } => {
            polyntt::set_threads(threads);
            let backend = polyntt::Backend::detect().unwrap();
            for area in select(&areas) {
                let count = (area.compare)(&mut Random::new(seed).scaled(scale), cases);
                if count > 0 {
                    println!(
                        "{}: {count} cases agree on {backend} with {threads} threads",
                        area.name
                    );
                }
            }
        }
        Command::Sweep { filter } => mul::growth::sweep(&filter),
        Command::Peak { area, job } => {
            (select(&[area])[0].peak)(&job);
            println!("{}", memory::high_water_mark());
        }
    }
}
