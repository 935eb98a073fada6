//! Threads: one recursion serves serial and parallel runs.

#[cfg(feature = "parallel")]
mod pool;
mod split;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

pub(crate) use self::split::{Columns, Rows, Split};
use crate::thresholds::{
    COPY_STRIP, PARALLEL_PASS_LEN, PARALLEL_WORDS, TASK_WORDS, TASKS_PER_THREAD,
};

static LIMIT: AtomicUsize = AtomicUsize::new(0);

/// Limits every later call, from any thread, to `count` threads.
///
/// With 0, the default, a large call may use the whole of the caller's rayon pool; with 1, no
/// thread is ever started. Small calls never touch the pool. Results do not depend on the count.
/// Without the `parallel` feature this does nothing.
pub fn set_threads(count: usize) {
    LIMIT.store(count, Ordering::Relaxed);
}

/// How many tasks a computation may still split into.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Workers(usize);

impl Workers {
    pub const SERIAL: Self = Self(1);

    /// The workers for a job that costs about as much as transforming `words` words.
    #[inline]
    pub fn for_words(words: usize) -> Self {
        if words < PARALLEL_WORDS { Self::SERIAL } else { Self::available().limited_to(words) }
    }

    /// The workers for one linear pass over so many items.
    #[inline]
    pub fn for_pass(len: usize) -> Self {
        if len < PARALLEL_PASS_LEN { Self::SERIAL } else { Self::for_words(len) }
    }

    fn available() -> Self {
        let threads = match LIMIT.load(Ordering::Relaxed) {
            0 => pool::threads(),
            1 => 1,
            limit => limit.min(pool::threads()),
        };
        if threads == 1 { Self::SERIAL } else { Self(TASKS_PER_THREAD * threads) }
    }

    /// No more of these workers than a job of so many words can keep busy.
    pub fn limited_to(self, words: usize) -> Self {
        Self(self.0.min(words / TASK_WORDS).max(1))
    }

    /// These workers with so many times the tasks, unless they are serial.
    pub fn finer(self, factor: usize) -> Self {
        if self.0 == 1 { self } else { Self(self.0 * factor) }
    }

    pub fn count(self) -> usize {
        self.0
    }

    /// Runs both closures, at the same time if there are workers to share between them.
    pub fn join<A: Send, B: Send>(
        self,
        a: impl FnOnce(Self) -> A + Send,
        b: impl FnOnce(Self) -> B + Send,
    ) -> (A, B) {
        let (mut a, mut b, mut results) = (Some(a), Some(b), (None, None));
        self.fork(&mut |workers| results.0 = a.take().map(|a| a(workers)), &mut |workers| {
            results.1 = b.take().map(|b| b(workers));
        });
        results.0.zip(results.1).expect("both closures have run")
    }

    /// As `join`. Behind `dyn`, each closure is compiled once, and this function too.
    fn fork(self, a: &mut (dyn FnMut(Self) + Send), b: &mut (dyn FnMut(Self) + Send)) {
        if self.0 == 1 {
            a(self);
            b(self);
        } else {
            pool::join(&mut || a(Self(self.0.div_ceil(2))), &mut || b(Self(self.0 / 2)));
        }
    }

    /// Copies a slice to one of its length.
    pub fn copy<T: Copy + Send + Sync>(self, to: &mut [T], from: &[T]) {
        let strip = to.len().div_ceil(self.0).max(COPY_STRIP);
        self.strips((to, from), strip, &|_, (to, from), _| to.copy_from_slice(from));
    }

    /// Cuts `data` into strips of length `strip`, the last perhaps shorter, and calls `f` on each
    /// with its offset and its share of the workers.
    pub fn strips<S: Split>(self, data: S, strip: usize, f: &(dyn Fn(usize, S, Self) + Sync)) {
        self.strips_from(0, data, strip, f);
    }

    fn strips_from<S: Split>(
        self,
        mut offset: usize,
        mut data: S,
        strip: usize,
        f: &(dyn Fn(usize, S, Self) + Sync),
    ) {
        if self.0 > 1 && data.len() > strip {
            let count = data.len().div_ceil(strip);
            let mid = (count * self.0.div_ceil(2) / self.0).max(1) * strip;
            let half = |offset, data| {
                let mut data = Some(data);
                move |workers: Self| {
                    workers.strips_from(offset, data.take().expect("it runs once"), strip, f);
                }
            };
            let (low, high) = data.split(mid);
            return self.fork(&mut half(offset, low), &mut half(offset + mid, high));
        }
        while data.len() > strip {
            let head;
            (head, data) = data.split(strip);
            f(offset, head, self);
            offset += strip;
        }
        f(offset, data, self);
    }
}

/// The tasks that refused their input, among some that work on parts of one output.
#[derive(Default)]
pub(crate) struct Refusals(Mutex<Vec<usize>>);

impl Refusals {
    /// Notes the task unless it `is_done`, and returns that.
    #[inline]
    pub fn note(&self, task: usize, is_done: bool) -> bool {
        if !is_done {
            self.0.lock().unwrap_or_else(PoisonError::into_inner).push(task);
        }
        is_done
    }

    /// Whether all the tasks are done. If not, calls `undo`, and tells it which are.
    #[inline]
    pub fn or_undo(self, undo: impl FnOnce(&(dyn Fn(usize) -> bool + Sync))) -> bool {
        let mut refused = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        if !refused.is_empty() {
            refused.sort_unstable();
            undo(&|task| refused.binary_search(&task).is_err());
        }
        refused.is_empty()
    }
}

#[cfg(not(feature = "parallel"))]
mod pool {
    pub fn threads() -> usize {
        1
    }

    pub fn join(a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
        a();
        b();
    }
}
