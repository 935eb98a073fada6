//! Threads: one recursion serves serial and parallel runs.

use std::sync::atomic::{AtomicUsize, Ordering};

use polyntt_kernels::WordsMut;

use crate::thresholds::PARALLEL_WORDS;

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

    fn available() -> Self {
        match LIMIT.load(Ordering::Relaxed) {
            1 => Self::SERIAL,
            limit => {
                let threads = pool::threads();
                // Spare tasks even out the load, unless they would pass the limit.
                let tasks = if threads == 1 || (1..threads).contains(&limit) {
                    limit.clamp(1, threads)
                } else {
                    4 * threads
                };
                Self(tasks)
            }
        }
    }

    /// No more of these workers than a job of so many words can keep busy.
    pub fn limited_to(self, words: usize) -> Self {
        Self(self.0.min(2 * (words / PARALLEL_WORDS)).max(1))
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
        if self.0 == 1 {
            return (a(self), b(self));
        }
        let (mut a, mut b, mut results) = (Some(a), Some(b), (None, None));
        pool::join(&mut || results.0 = a.take().map(|a| a(Self(self.0.div_ceil(2)))), &mut || {
            results.1 = b.take().map(|b| b(Self(self.0 / 2)))
        });
        results.0.zip(results.1).expect("both closures have run")
    }

    /// Cuts `data` into strips of length `strip`, the last perhaps shorter, and calls `f` on each
    /// with its offset and its share of the workers.
    pub fn strips<S: Split>(self, data: S, strip: usize, f: &(impl Fn(usize, S, Self) + Sync)) {
        self.strips_from(0, data, strip, f);
    }

    fn strips_from<S: Split>(
        self,
        mut offset: usize,
        mut data: S,
        strip: usize,
        f: &(impl Fn(usize, S, Self) + Sync),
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
    use std::process;
    use std::sync::atomic::Ordering;
    use std::sync::{Arc, OnceLock};

    use polyntt_kernels::Team;

    thread_local! {
        /// The team that this thread leads, or for now helps.
        static TEAM: RefCell<Option<Arc<Team>>> = const { RefCell::new(None) };
    }

    /// The one way into the pool. A thread of the pool uses it as its owner would. Any other keeps
    /// working, and calls the pool's threads to its team.
    pub fn join(a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
        let team = TEAM.try_with(|team| match rayon::current_thread_index() {
            Some(_) => team.borrow().clone(),
            None => Some(team.borrow_mut().get_or_insert_default().clone()),
        });
        match team {
            Ok(Some(team)) => {
                let limit =
                    super::LIMIT.load(Ordering::Relaxed).checked_sub(1).unwrap_or(usize::MAX);
                team.join((a, b), limit.min(rayon::current_num_threads() - 1), &|| {
                    recruit(team.clone())
                });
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
        // A forked child inherits the pool but not its threads.
        if *PARENT.get_or_init(process::id) != process::id() {
            return 1;
        }
        // Left to start its global pool itself, rayon panics if the system refuses a thread. That
        // error has a source; the one for a pool that is already running has none.
        let start = || {
            let outcome = rayon::ThreadPoolBuilder::new().build_global();
            outcome.err().is_none_or(|error| error.source().is_none())
        };
        if rayon::current_thread_index().is_some() || *STARTED.get_or_init(start) {
            rayon::current_num_threads()
        } else {
            1
        }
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
