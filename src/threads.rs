//! Threads: one recursion serves serial and parallel runs.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use polyntt_kernels::big::Lines;
use polyntt_kernels::{Vacancy, WordsMut};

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
            let (low, high) = data.split(mid);
            self.join(
                |workers| workers.strips_from(offset, low, strip, f),
                |workers| workers.strips_from(offset + mid, high, strip, f),
            );
            return;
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

/// Slices that are cut at the same places. The first sets the length; shorter ones just end early.
pub(crate) trait Split: Sized + Send {
    fn len(&self) -> usize;
    fn split(self, mid: usize) -> (Self, Self);
}

impl<T: Sync> Split for &[T] {
    fn len(&self) -> usize {
        <[T]>::len(self)
    }

    fn split(self, mid: usize) -> (Self, Self) {
        self.split_at(mid.min(self.len()))
    }
}

impl<T: Send> Split for &mut [T] {
    fn len(&self) -> usize {
        <[T]>::len(self)
    }

    fn split(self, mid: usize) -> (Self, Self) {
        self.split_at_mut(mid.min(<[T]>::len(self)))
    }
}

impl Split for WordsMut<'_> {
    fn len(&self) -> usize {
        WordsMut::len(self)
    }

    fn split(self, mid: usize) -> (Self, Self) {
        let mid = mid.min(self.len());
        self.split_at(mid)
    }
}

impl<T: Send> Split for Vacancy<'_, T> {
    fn len(&self) -> usize {
        self.count()
    }

    fn split(self, mid: usize) -> (Self, Self) {
        let mid = mid.min(self.count());
        self.split_at(mid)
    }
}

impl Split for Lines<'_> {
    fn len(&self) -> usize {
        self.count()
    }

    fn split(self, mid: usize) -> (Self, Self) {
        self.split_at(mid)
    }
}

/// A slice that is measured and cut in rows of `width` items, the last perhaps shorter.
pub(crate) struct Rows<S> {
    pub data: S,
    width: usize,
}

impl<S> Rows<S> {
    pub fn new(data: S, width: usize) -> Self {
        Self { data, width }
    }
}

impl<S: Split> Split for Rows<S> {
    fn len(&self) -> usize {
        self.data.len().div_ceil(self.width)
    }

    fn split(self, mid: usize) -> (Self, Self) {
        let (low, high) = self.data.split(mid * self.width);
        (Self::new(low, self.width), Self::new(high, self.width))
    }
}

impl<S: Split + Default, const N: usize> Split for [S; N] {
    fn len(&self) -> usize {
        self[0].len()
    }

    fn split(mut self, mid: usize) -> (Self, Self) {
        let low = self.each_mut().map(|rest| {
            let low;
            (low, *rest) = std::mem::take(rest).split(mid);
            low
        });
        (low, self)
    }
}

impl<A: Split, B: Split> Split for (A, B) {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn split(self, mid: usize) -> (Self, Self) {
        let (a, b) = (self.0.split(mid), self.1.split(mid));
        ((a.0, b.0), (a.1, b.1))
    }
}

#[cfg(feature = "parallel")]
mod pool {
    use std::cell::RefCell;
    use std::error::Error;
    use std::sync::atomic::Ordering;
    use std::sync::{Arc, OnceLock};
    use std::{fs, process};

    use polyntt_kernels::{Team, meter};

    thread_local! {
        /// The team that this thread leads, or for now helps.
        static TEAM: RefCell<Option<Arc<Team>>> = const { RefCell::new(None) };
    }

    /// The one way into the pool. The caller keeps working, and calls the pool's threads to its
    /// team, which holds them to the limit. Without a limit, a thread of the pool uses it as its
    /// owner would.
    pub fn join(a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
        if meter::threads().is_some() {
            return meter::join(a, b);
        }
        let limit = super::LIMIT.load(Ordering::Relaxed).checked_sub(1).unwrap_or(usize::MAX);
        let team = TEAM.try_with(|team| match rayon::current_thread_index() {
            Some(_) if limit == usize::MAX => team.borrow().clone(),
            _ => Some(team.borrow_mut().get_or_insert_default().clone()),
        });
        match team {
            Ok(Some(team)) => {
                let helpers = limit.min(rayon::current_num_threads() - 1);
                team.join((a, b), helpers, &|| recruit(team.clone()));
            }
            Ok(None) => _ = rayon::join(a, b),
            // This thread is ending.
            Err(_) => _ = (a(), b()),
        }
    }

    fn recruit(team: Arc<Team>) {
        rayon::spawn(move || {
            let outer = TEAM.replace(Some(team.clone()));
            team.help();
            TEAM.set(outer);
        });
    }

    /// The threads that will really run tasks for this caller.
    pub fn threads() -> usize {
        static PARENT: OnceLock<u32> = OnceLock::new();
        static STARTED: OnceLock<bool> = OnceLock::new();
        if let Some(threads) = meter::threads() {
            return threads;
        }
        // A forked child inherits the pool but not its threads. WebAssembly has neither a process to ask
        // nor a clock for the team.
        if cfg!(target_family = "wasm") || *PARENT.get_or_init(process::id) != process::id() {
            return 1;
        }
        // Left to start its global pool itself, rayon panics if the system refuses a thread. That
        // error has a source; the one for a pool that is already running has none.
        let start = || match rayon::ThreadPoolBuilder::new().build_global() {
            Ok(()) => true,
            Err(error) => error.source().is_none() && !is_orphaned(),
        };
        if rayon::current_thread_index().is_some() || *STARTED.get_or_init(start) {
            rayon::current_num_threads()
        } else {
            1
        }
    }

    /// Whether the host's pool was started before a fork, as far as the system tells. The team
    /// would do without its threads, but one of them may have held a lock of rayon's.
    fn is_orphaned() -> bool {
        fs::read_dir("/proc/self/task")
            .is_ok_and(|tasks| tasks.count() < rayon::current_num_threads())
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
