//! For measurement: the work and the critical path of a computation, on one thread.
//!
//! While a thread is metered, it runs both sides of each fork in turn, and notes how much of that
//! would have overlapped.

use std::cell::Cell;
use std::time::{Duration, Instant};

thread_local! {
    static THREADS: Cell<Option<usize>> = const { Cell::new(None) };
    static OVERLAP: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// The times of a computation.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    /// Of all its tasks together.
    pub work: Duration,
    /// Of the longest chain of tasks that wait for each other.
    pub span: Duration,
}

/// Runs `job`, which splits its work as it would for so many threads.
pub fn measure(threads: usize, job: impl FnOnce()) -> Reading {
    let outer = THREADS.replace(Some(threads));
    let reading = read(job);
    THREADS.set(outer);
    reading
}

/// How many threads to split work for, if this one is metered.
pub fn threads() -> Option<usize> {
    THREADS.get()
}

/// Runs two sides of a fork on a metered thread.
pub fn join(a: &mut dyn FnMut(), b: &mut dyn FnMut()) {
    let shorter = read(a).span.min(read(b).span);
    OVERLAP.set(OVERLAP.get() + shorter);
}

fn read(job: impl FnOnce()) -> Reading {
    let (before, start) = (OVERLAP.get(), Instant::now());
    job();
    let work = start.elapsed();
    Reading { work, span: work - (OVERLAP.get() - before) }
}
