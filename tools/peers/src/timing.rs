//! Timing: the contestants take turns in one process, and the median of the rounds counts.

use std::time::Instant;

/// A turn repeats its work until it lasts this long.
const TURN_SECONDS: f64 = 5e-4;
/// After the fewest rounds, more are run until this much time has passed.
const CASE_SECONDS: f64 = 0.1;
const ROUNDS: std::ops::RangeInclusive<usize> = 3..=11;
/// A noisy cell gets more rounds, for this long. A stall may use up that time, so there is a fewest.
const NOISY_ROUNDS: std::ops::RangeInclusive<usize> = 7..=41;
const NOISY_SECONDS: f64 = 0.3;
/// A cell is noisy if the middle half of its ratios spreads over more than this factor, unless it is a
/// clear win all the same.
const SPREAD: f64 = 1.08;
const CLEAR_WIN: f64 = 1.3;
/// Work that takes longer than this runs once, unless that decides a close race.
const LONG_SECONDS: f64 = 1.0;
const CLOSE: f64 = 1.05;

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
    let is_close = rounds[0][1..].iter().any(|&rival| rival < CLOSE * rounds[0][0]);
    if rounds[0].iter().any(|&seconds| seconds > LONG_SECONDS) && !is_close {
        return rounds;
    }
    while rounds.len() < *ROUNDS.start()
        || rounds.len() < *ROUNDS.end() && start.elapsed().as_secs_f64() < CASE_SECONDS
        || rounds.len() < *NOISY_ROUNDS.end()
            && (rounds.len() < *NOISY_ROUNDS.start()
                || start.elapsed().as_secs_f64() < NOISY_SECONDS)
            && is_noisy(&rounds)
    {
        let turns = works.iter_mut().zip(&rounds[rounds.len() - 1]);
        rounds.push(turns.map(|(work, &last)| turn(work, repeats(last))).collect());
    }
    rounds
}

fn is_noisy(rounds: &[Vec<f64>]) -> bool {
    (1..rounds[0].len()).any(|i| {
        let mut ratios = Vec::from_iter(rounds.iter().map(|round| round[i] / round[0]));
        ratios.sort_by(f64::total_cmp);
        let [low, high] = [1, 3].map(|quarter| ratios[quarter * ratios.len() / 4]);
        low < CLEAR_WIN && high > SPREAD * low
    })
}

pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|x| x.ln()).sum::<f64>() / values.len() as f64).exp()
}
