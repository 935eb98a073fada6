//! The way into rayon's pool.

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
    fs::read_dir("/proc/self/task").is_ok_and(|tasks| tasks.count() < rayon::current_num_threads())
}
