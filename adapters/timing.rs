//! What the adapters' races share.

use std::time::Instant;

/// The seconds that `work` takes.
pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let result = work();
    let seconds = start.elapsed().as_secs_f64();
    drop(std::hint::black_box(result));
    seconds
}

/// The median figure of each contestant. They take turns, after one round that warms them up.
pub fn medians(contestants: &mut [&mut dyn FnMut() -> f64]) -> Vec<f64> {
    let mut round = || Vec::from_iter(contestants.iter_mut().map(|run| run()));
    let count = (0.3 / round().iter().sum::<f64>()).clamp(3.0, 51.0) as usize;
    let rounds = Vec::from_iter((0..count).map(|_| round()));
    let median = |i: usize| {
        let mut figures = Vec::from_iter(rounds.iter().map(|round| round[i]));
        figures.sort_by(f64::total_cmp);
        figures[count / 2]
    };
    (0..rounds[0].len()).map(median).collect()
}

/// Runs `work` in a pool of so many threads, which the host and polyntt both use.
pub fn on_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(work)
}

/// Prints a row of a table of ratios, with their geometric mean.
pub fn print_row(label: &str, ratios: &[f64]) {
    let mean = (ratios.iter().map(|x| x.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let cells = String::from_iter(ratios.iter().map(|ratio| format!(" {ratio:.2} |")));
    println!("| {label} |{cells} **{mean:.2}** |");
}

/// Prints the head of a table.
pub fn print_head(first: &str, others: impl IntoIterator<Item = String>) {
    let others = Vec::from_iter(others);
    println!("\n| {first} | {} |\n|---|{}", others.join(" | "), "--:|".repeat(others.len()));
}
