//! A race: polyntt's times and its rivals', for one table.

use std::ops::RangeInclusive;

use crate::shapes::{Draw, Shape};
use crate::timing::{median, rounds};
use crate::{Filter, against};

/// A contestant's name and one run of its work.
pub type Rival<'a> = (&'a str, &'a mut dyn FnMut());

/// Where some times go: the race, the row and the place in it.
pub type Cell<'a> = (&'a mut Race, &'a str, Shape);

/// One case at one shape.
pub struct Entry {
    pub case: String,
    pub shape: Shape,
    /// The shape's size, or in a seeded race the greatest size of its range.
    pub column: usize,
    /// polyntt's time.
    pub seconds: f64,
    /// Each rival's time over polyntt's.
    pub ratios: Vec<(String, f64)>,
}

/// One table: cases down, sizes across.
pub struct Race {
    /// What `--case` calls the table.
    pub name: &'static str,
    pub title: String,
    /// What a size counts, such as "terms".
    pub unit: &'static str,
    /// What the rivals are measured against.
    pub subject: &'static str,
    /// In a seeded race, the sizes from which each column draws its shapes.
    pub ranges: Vec<RangeInclusive<usize>>,
    pub entries: Vec<Entry>,
}

impl Race {
    pub fn new(name: &'static str, title: impl Into<String>, unit: &'static str) -> Self {
        let title = title.into();
        Self { name, title, unit, subject: "polyntt", ranges: Vec::new(), entries: Vec::new() }
    }

    /// Makes each column a range of sizes. They start at `least`, and end at `tops`.
    pub fn seeded(self, least: usize, tops: &[usize]) -> Self {
        let starts = [least].into_iter().chain(tops.iter().map(|top| top + 1));
        Self { ranges: starts.zip(tops).map(|(start, &top)| start..=top).collect(), ..self }
    }

    pub fn admits(&self, filter: &Filter, case: &str, size: usize) -> bool {
        filter.admits(&format!("{} {case}", self.name), size)
    }

    /// Those of `sizes` that the filter admits.
    pub fn sizes(&self, filter: &Filter, case: &str, sizes: &[usize]) -> Vec<usize> {
        sizes.iter().copied().filter(|&size| self.admits(filter, case, size)).collect()
    }

    /// Those of a row's draws that the filter admits, of `count(top)` for each range. A draw depends
    /// on the seed and on its place alone, so a part of a race meets the shapes of the whole.
    pub fn draws(&self, filter: &Filter, case: &str, count: impl Fn(usize) -> usize) -> Vec<Draw> {
        let mut draws = Vec::new();
        for range in &self.ranges {
            let seed = hash(&format!("{} {} {case} {range:?}", filter.seed, self.name));
            draws.extend((0..count(*range.end())).map(|i| Draw::new(seed, range.clone(), i)));
        }
        draws.retain(|draw| self.admits(filter, case, draw.size));
        draws
    }

    /// Times one case. Run everyone once and compare the results first: that also warms them up.
    pub fn run(
        &mut self,
        case: &str,
        shape: impl Into<Shape>,
        ours: &mut dyn FnMut(),
        rivals: &mut [Rival<'_>],
    ) -> &Entry {
        let shape = shape.into();
        let rounds = if self.run_against_commit(case, shape.clone(), ours) {
            vec![vec![f64::NAN; 1 + rivals.len()]]
        } else {
            let mut works: Vec<&mut dyn FnMut()> = vec![ours];
            works.extend(rivals.iter_mut().map(|(_, work)| &mut **work as &mut dyn FnMut()));
            rounds(&mut works)
        };
        let ratio = |i: usize| median(rounds.iter().map(|round| round[i + 1] / round[0]));
        let ratios = rivals.iter().enumerate().map(|(i, (name, _))| (name.to_string(), ratio(i)));
        let range = self.ranges.iter().find(|range| range.contains(&shape.size));
        self.entries.push(Entry {
            case: case.into(),
            column: range.map_or(shape.size, |range| *range.end()),
            shape,
            seconds: median(rounds.iter().map(|round| round[0])),
            ratios: ratios.collect(),
        });
        &self.entries[self.entries.len() - 1]
    }

    /// Gives the last entry a first ratio: that of its fastest rival, under this name.
    pub fn put_fastest_first(&mut self, name: &str) {
        let ratios = &mut self.entries.last_mut().unwrap().ratios;
        let least = ratios.iter().map(|&(_, ratio)| ratio).fold(f64::INFINITY, f64::min);
        ratios.insert(0, (name.into(), least));
    }

    /// Times one case against another commit, if this process races one. A case whose rivals are
    /// costly to prepare asks this first, and is done if it returns true.
    pub fn run_against_commit(
        &self,
        case: &str,
        shape: impl Into<Shape>,
        ours: &mut dyn FnMut(),
    ) -> bool {
        let table = format!("{} (`{}`)", self.title, self.name);
        against::take_turns(&table, &format!("{case}, {}", shape.into().text), ours)
    }

    /// The median seconds of work that has no rival.
    pub fn seconds(&mut self, case: &str, size: usize, work: &mut dyn FnMut()) -> f64 {
        self.run(case, size, work, &mut []).seconds
    }
}

/// FNV-1a, since the standard library's hashes may change between releases.
fn hash(text: &str) -> u64 {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    text.bytes().fold(0xcbf2_9ce4_8422_2325, step)
}
