//! Sharing work with threads that may never come.
//!
//! The thread that wants a job done does it. It offers the second half to its team while it works
//! on the first, and takes the offer back if nobody has started on it. So it waits only for work
//! that is under way: never for a thread to wake, nor for a pool that a `fork` has left without
//! threads.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{hint, mem, ptr, thread};

/// An idle thread looks for work this long before it sleeps or leaves. Waking it again takes about
/// as long, and the parallel stretches of one call are seldom further apart.
const PATIENCE: Duration = Duration::from_micros(200);

/// One thread's offers, and those of the helpers that have taken some.
#[derive(Default)]
pub struct Team {
    board: Mutex<Board>,
    /// The offers on the board, for threads that look without locking it.
    open: AtomicUsize,
    changed: Condvar,
    /// The helpers that have been called and have not left.
    helpers: AtomicUsize,
}

#[derive(Default)]
struct Board {
    /// Oldest, and so largest, first.
    offers: VecDeque<Offer>,
    sleepers: usize,
}

/// Work on the stack of a thread that is inside [`Team::join`], and the flag that lets it return.
struct Offer {
    work: *mut (dyn FnMut() + Send),
    done: *const AtomicBool,
}

// SAFETY: the work is `Send`, the flag is `Sync`, and only the thread that takes an offer off the
// board follows its pointers.
unsafe impl Send for Offer {}

impl Team {
    /// Runs both closures, and lets a helper run the second. If the team has fewer than `wanted`
    /// helpers, calls `recruit`, which should get some thread to call [`help`](Self::help) once.
    /// A panic in either closure is passed on when both have ended.
    pub fn join(
        &self,
        (first, second): (&mut dyn FnMut(), &mut (dyn FnMut() + Send)),
        wanted: usize,
        recruit: &dyn Fn(),
    ) {
        let (done, mut outcome) = (AtomicBool::new(false), Ok(()));
        let mut work = || outcome = catch_unwind(AssertUnwindSafe(&mut *second));
        let work: *mut (dyn FnMut() + Send + '_) = &mut work;
        // SAFETY: only the lifetime changes. Nothing below unwinds, and it returns only once the
        // offer is off the board and its work has ended.
        let work = unsafe {
            mem::transmute::<*mut (dyn FnMut() + Send + '_), *mut (dyn FnMut() + Send)>(work)
        };
        self.change(|offers| offers.push_back(Offer { work, done: &done }));
        let own = catch_unwind(AssertUnwindSafe(|| {
            let one_more = |count| (count < wanted).then_some(count + 1);
            if self.helpers.fetch_update(Ordering::Relaxed, Ordering::Relaxed, one_more).is_ok() {
                recruit();
            }
            first();
        }));
        let is_own = |offer: &Offer| ptr::eq(offer.done, &done);
        match self.change(|offers| offers.iter().rposition(is_own).and_then(|i| offers.remove(i))) {
            // SAFETY: the closure is alive, and the offer that pointed to it is gone.
            Some(offer) => unsafe { (*offer.work)() },
            None => self.wait_for(&done),
        }
        own.and(outcome).unwrap_or_else(|panic| resume_unwind(panic));
    }

    /// Works on the team's offers until there have been none for a while.
    pub fn help(&self) {
        while self.poll(|| false) {
            self.take_one();
        }
        self.helpers.fetch_sub(1, Ordering::Relaxed);
    }

    /// Works on other offers until a helper has set `done`.
    fn wait_for(&self, done: &AtomicBool) {
        let is_done = || done.load(Ordering::Acquire);
        while !is_done() {
            if self.poll(is_done) {
                self.take_one();
                continue;
            }
            let mut board = self.lock();
            if board.offers.is_empty() && !is_done() {
                board.sleepers += 1;
                self.changed.wait(board).unwrap_or_else(PoisonError::into_inner).sleepers -= 1;
            }
        }
    }

    /// Whether an offer appears before `stop` holds and before patience runs out.
    fn poll(&self, stop: impl Fn() -> bool) -> bool {
        let start = Instant::now();
        while start.elapsed() < PATIENCE {
            for _ in 0..64 {
                match (stop(), self.open.load(Ordering::Relaxed)) {
                    (false, 0) => hint::spin_loop(),
                    (stopped, _) => return !stopped,
                }
            }
            // The thread that is waited for may need this very core.
            thread::yield_now();
        }
        false
    }

    fn take_one(&self) {
        if let Some(Offer { work, done }) = self.change(VecDeque::pop_front) {
            // SAFETY: this thread took the offer, and its owner stays in `join` until the flag is
            // set. That is the last use of either pointer.
            unsafe {
                (*work)();
                (*done).store(true, Ordering::Release);
            }
            self.change(|_| ());
        }
    }

    /// Changes the offers, and wakes whoever sleeps.
    fn change<T>(&self, change: impl FnOnce(&mut VecDeque<Offer>) -> T) -> T {
        let mut board = self.lock();
        let result = change(&mut board.offers);
        self.open.store(board.offers.len(), Ordering::Relaxed);
        if board.sleepers > 0 {
            self.changed.notify_all();
        }
        result
    }

    fn lock(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
