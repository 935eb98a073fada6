//! Signs of life on standard error, if that is a terminal: one bar or spinner at a time.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{fs, thread};

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle, WeakProgressBar};

/// A command that ends sooner shows no spinner.
const DELAY: Duration = Duration::from_millis(700);
const TICK: Duration = Duration::from_millis(150);

struct State {
    /// The bar of the work at hand, for as long as that work holds it.
    bar: Option<WeakProgressBar>,
    /// What shows when there is none.
    spinner: Option<ProgressBar>,
    /// Whether something else has the terminal.
    is_paused: bool,
}

static STATE: Mutex<State> = Mutex::new(State { bar: None, spinner: None, is_paused: false });

fn with_state<T>(f: impl FnOnce(&mut State) -> T) -> T {
    f(&mut STATE.lock().unwrap_or_else(PoisonError::into_inner))
}

impl State {
    fn bar(&self) -> Option<ProgressBar> {
        self.bar.as_ref().and_then(WeakProgressBar::upgrade)
    }
}

/// Shows that the command of this name is at work, whenever no bar does.
pub fn start(name: &str) -> Result<()> {
    if !io::stderr().is_terminal() {
        return Ok(());
    }
    let style = ProgressStyle::with_template("{spinner} {msg}, {elapsed}")?.tick_chars("|/-\\ ");
    let (name, began) = (name.to_owned(), std::time::Instant::now());
    let spinner = move || {
        let spinner =
            ProgressBar::new_spinner().with_style(style.clone()).with_elapsed(began.elapsed());
        spinner.with_finish(ProgressFinish::AndClear).with_message(name.clone())
    };
    // Without a thread, the command still does its work.
    let _ = thread::Builder::new().spawn(move || {
        thread::sleep(DELAY);
        loop {
            with_state(|state| match state.bar() {
                _ if state.is_paused => {}
                Some(bar) => bar.tick(),
                None => state.spinner.get_or_insert_with(&spinner).tick(),
            });
            thread::sleep(TICK);
        }
    });
    Ok(())
}

/// A bar for so many steps, if that is known. It stands in for the spinner until it is dropped.
pub fn bar(len: Option<u64>, template: &str) -> Result<ProgressBar> {
    let bar = len.map_or_else(ProgressBar::no_length, ProgressBar::new);
    let bar = bar
        .with_style(ProgressStyle::with_template(template)?)
        .with_finish(ProgressFinish::AndClear);
    with_state(|state| (state.bar, state.spinner) = (Some(bar.downgrade()), None));
    Ok(bar)
}

/// Takes the spinner away, or lets it come back.
pub fn pause(is_paused: bool) {
    with_state(|state| (state.is_paused, state.spinner) = (is_paused, None));
}

/// Ends the spinner before a result, unless that goes to a file: a pipe may lead to the terminal too.
pub fn make_way() {
    if !fs::metadata("/dev/stdout").is_ok_and(|output| output.is_file()) {
        pause(true);
    }
}

/// Lets `write` have a clean line of the terminal.
pub fn beside<T>(write: impl FnOnce() -> T) -> T {
    with_state(|state| match state.bar().or(state.spinner.clone()) {
        Some(bar) => bar.suspend(write),
        None => write(),
    })
}

/// Says something on standard error.
pub fn note(what: impl Display) {
    let _ = beside(|| writeln!(io::stderr(), "polyntt: {what}"));
}
