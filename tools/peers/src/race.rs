//! A race: polyntt's times and its rivals', for one table.

use crate::against;
use crate::report::size_label;
use crate::timing::{median, rounds};

/// A contestant's name and one run of its work.
pub type Rival<'a> = (&'a str, &'a mut dyn FnMut());

/// One case at one size.
pub struct Entry {
    pub case: String,
    pub size: usize,
    /// polyntt's time.
    pub seconds: f64,
    /// Each rival's time over polyntt's.
    pub ratios: Vec<(String, f64)>,
}

/// One table: cases down, sizes across.
pub struct Race {
    pub title: String,
    /// What a size counts, such as "terms".
    pub unit: &'static str,
    pub entries: Vec<Entry>,
}

impl Race {
    pub fn new(title: impl Into<String>, unit: &'static str) -> Self {
        Self { title: title.into(), unit, entries: Vec::new() }
    }

    /// Times one case. Run everyone once and compare the results first: that also warms them up.
    pub fn run(
        &mut self,
        case: &str,
        size: usize,
        ours: &mut dyn FnMut(),
        rivals: &mut [Rival<'_>],
    ) -> &Entry {
        if self.run_against_commit(case, size, ours) {
            let ratios = rivals.iter().map(|(name, _)| (name.to_string(), f64::NAN)).collect();
            return self.push(Entry { case: case.into(), size, seconds: f64::NAN, ratios });
        }
        let mut works: Vec<&mut dyn FnMut()> = vec![ours];
        works.extend(rivals.iter_mut().map(|(_, work)| &mut **work as &mut dyn FnMut()));
        let rounds = rounds(&mut works);
        let ratio = |i: usize| median(rounds.iter().map(|round| round[i + 1] / round[0]));
        let ratios =
            rivals.iter().enumerate().map(|(i, (name, _))| (name.to_string(), ratio(i))).collect();
        self.push(Entry {
            case: case.into(),
            size,
            seconds: median(rounds.iter().map(|round| round[0])),
            ratios,
        })
    }

    /// Times one case against another commit, if this process races one. A case whose rivals are
    /// costly to prepare asks this first, and is done if it returns true.
    pub fn run_against_commit(&self, case: &str, size: usize, ours: &mut dyn FnMut()) -> bool {
        against::take_turns(&self.title, &format!("{case} at {}", size_label(size)), ours)
    }

    /// Records a case that was timed in some other way.
    pub fn push(&mut self, entry: Entry) -> &Entry {
        self.entries.push(entry);
        &self.entries[self.entries.len() - 1]
    }
}

/// The median seconds of one piece of work, for the table of that title.
pub fn seconds(title: &str, case: &str, size: usize, work: &mut dyn FnMut()) -> f64 {
    Race::new(title, "").run(case, size, work, &mut []).seconds
}
