//! Timing: the contestants take turns in one process, and the median of the rounds counts.

use std::time::Instant;

/// A turn repeats its work until it lasts this long.
const TURN_SECONDS: f64 = 5e-4;
/// After the fewest rounds, more are run until this much time has passed.
const CASE_SECONDS: f64 = 0.1;
const ROUNDS: std::ops::RangeInclusive<usize> = 3..=11;
/// Work that takes longer than this runs once.
const LONG_SECONDS: f64 = 1.0;

/// The seconds that one of so many runs takes.
pub fn turn(work: &mut dyn FnMut(), repeats: usize) -> f64 {
    let start = Instant::now();
    (0..repeats).for_each(|_| work());
    start.elapsed().as_secs_f64() / repeats as f64
}

/// How many runs of so many seconds fill a turn.
pub fn repeats(seconds: f64) -> usize {
    (TURN_SECONDS / seconds.max(1e-9)).ceil() as usize
}

/// For each round, the seconds that one run of each work takes.
pub fn rounds(works: &mut [&mut dyn FnMut()]) -> Vec<Vec<f64>> {
    let start = Instant::now();
    let mut rounds: Vec<Vec<f64>> = vec![works.iter_mut().map(|work| turn(work, 1)).collect()];
    if rounds[0].iter().any(|&seconds| seconds > LONG_SECONDS) {
        return rounds;
    }
    while rounds.len() < *ROUNDS.start()
        || rounds.len() < *ROUNDS.end() && start.elapsed().as_secs_f64() < CASE_SECONDS
    {
        let turns = works.iter_mut().zip(&rounds[rounds.len() - 1]);
        rounds.push(turns.map(|(work, &last)| turn(work, repeats(last))).collect());
    }
    rounds
}

pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|x| x.ln()).sum::<f64>() / values.len() as f64).exp()
}
