//! Timing: the contestants take turns in one process, and the median of the rounds counts.

use std::time::Instant;

/// A contestant's name and one run of its work.
pub type Rival<'a> = (&'a str, &'a mut dyn FnMut());

/// A turn repeats its work until it lasts this long.
const TURN_SECONDS: f64 = 1e-3;
/// After the fewest rounds, more are run until this much time has passed.
const CASE_SECONDS: f64 = 0.25;
const ROUNDS: std::ops::RangeInclusive<usize> = 3..=15;
/// Work that takes longer than this runs once.
const LONG_SECONDS: f64 = 2.0;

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

    /// Records a case that was timed in some other way.
    pub fn push(&mut self, entry: Entry) -> &Entry {
        self.entries.push(entry);
        &self.entries[self.entries.len() - 1]
    }
}

/// The median seconds of one piece of work.
pub fn seconds(work: &mut dyn FnMut()) -> f64 {
    median(rounds(&mut [work]).iter().map(|round| round[0]))
}

/// For each round, the seconds that one run of each work takes.
fn rounds(works: &mut [&mut dyn FnMut()]) -> Vec<Vec<f64>> {
    let turn = |work: &mut dyn FnMut(), repeats: usize| {
        let start = Instant::now();
        (0..repeats).for_each(|_| work());
        start.elapsed().as_secs_f64() / repeats as f64
    };
    let start = Instant::now();
    let mut rounds: Vec<Vec<f64>> = vec![works.iter_mut().map(|work| turn(work, 1)).collect()];
    if rounds[0].iter().any(|&seconds| seconds > LONG_SECONDS) {
        return rounds;
    }
    while rounds.len() < *ROUNDS.start()
        || rounds.len() < *ROUNDS.end() && start.elapsed().as_secs_f64() < CASE_SECONDS
    {
        let turns = works.iter_mut().zip(&rounds[rounds.len() - 1]);
        let round = turns
            .map(|(work, last)| turn(work, (TURN_SECONDS / last.max(1e-9)).ceil() as usize))
            .collect();
        rounds.push(round);
    }
    rounds
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|x| x.ln()).sum::<f64>() / values.len() as f64).exp()
}
