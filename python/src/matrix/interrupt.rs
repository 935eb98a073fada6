//! Work that can take days, and so must answer Ctrl-C.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use polyntt::linalg::{SparseMatrix, Wiedemann};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::error::Result;

const PATIENCE: Duration = Duration::from_millis(50);

/// Runs `work` on a thread of its own if it `may_be_long`, while this one watches for signals. After one,
/// the flag is set, and the work is left to end by itself.
pub fn interruptible<T: Send + 'static>(
    py: Python<'_>,
    may_be_long: bool,
    work: impl FnOnce(&AtomicBool) -> polyntt::Result<T> + Send + 'static,
) -> Result<T> {
    let is_cancelled = Arc::new(AtomicBool::new(false));
    if !may_be_long {
        return Ok(py.detach(|| work(&is_cancelled))?);
    }
    let ((sender, mut receiver), flag) = (mpsc::channel(), is_cancelled.clone());
    let worker =
        thread::Builder::new().stack_size(8 << 20).spawn(move || sender.send(work(&flag)).is_ok());
    let worker = worker
        .map_err(|error| PyMemoryError::new_err(format!("cannot start a thread: {error}")))?;
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(PATIENCE)) {
            Ok(outcome) => return Ok(outcome?),
            Err(mpsc::RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| is_cancelled.store(true, Ordering::Relaxed))?;
            }
            Err(mpsc::RecvTimeoutError::Disconnected) => {
                std::panic::resume_unwind(worker.join().expect_err("only a panic sends nothing"))
            }
        }
    }
}

/// Asks a sparse solver, which stops at its next report after a signal.
pub fn ask<T: Send + 'static>(
    py: Python<'_>,
    a: &Arc<SparseMatrix>,
    question: impl FnOnce(&mut Wiedemann<'_>) -> polyntt::Result<T> + Send + 'static,
) -> Result<T> {
    let a = a.clone();
    interruptible(py, a.entry_count() > 1000, move |is_cancelled| {
        question(&mut Wiedemann::new(&*a).on_progress(
            |_| match is_cancelled.load(Ordering::Relaxed) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            },
        ))
    })
}
