//! The sharing of work, with helpers that come, that come late, and that never do.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Barrier;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::thread;

use polyntt_kernels::{Team, Vacancy};

fn add_range(team: &Team, total: &AtomicU64, low: u64, high: u64, recruit: &(dyn Fn() + Sync)) {
    if high - low == 1 {
        total.fetch_add(low, Relaxed);
        return;
    }
    let middle = low.midpoint(high);
    let mut first = || add_range(team, total, low, middle, recruit);
    team.join((&mut first, &mut || add_range(team, total, middle, high, recruit)), 3, recruit);
}

/// As in a forked child, whose pool has no threads.
#[test]
fn helpers_that_never_come() {
    let (total, calls) = (AtomicU64::new(0), AtomicUsize::new(0));
    add_range(&Team::default(), &total, 0, 1000, &|| _ = calls.fetch_add(1, Relaxed));
    assert_eq!((total.into_inner(), calls.into_inner()), (499_500, 3));
}

#[test]
fn each_task_runs_once() {
    let (team, total) = (Team::default(), AtomicU64::new(0));
    thread::scope(|scope| add_range(&team, &total, 0, 20_000, &|| _ = scope.spawn(|| team.help())));
    assert_eq!(total.into_inner(), 199_990_000);
}

#[test]
fn a_helpers_panic_reaches_the_caller() {
    let (team, both_started) = (Team::default(), Barrier::new(2));
    let mut second = || {
        both_started.wait();
        panic!("in the helper");
    };
    let outcome = thread::scope(|scope| {
        let recruit = || _ = scope.spawn(|| team.help());
        catch_unwind(AssertUnwindSafe(|| {
            team.join((&mut || _ = both_started.wait(), &mut second), 1, &recruit)
        }))
    });
    assert_eq!(outcome.unwrap_err().downcast_ref(), Some(&"in the helper"));
}

#[test]
fn a_vector_grows_only_by_filled_places() {
    let mut items = Vec::with_capacity(9);
    let names = || (0..).map(|i: u32| i.to_string());
    Vacancy::append(&mut items, 5, |places| {
        let (low, high) = places.split_at(2);
        thread::scope(|scope| _ = scope.spawn(|| high.fill(names().skip(2))));
        low.fill(names());
    });
    let unfinished = || Vacancy::append(&mut items, 4, |places| places.fill(names().take(0)));
    assert!(catch_unwind(AssertUnwindSafe(unfinished)).is_err());
    assert_eq!(items, Vec::from_iter(names().take(5)));
}
