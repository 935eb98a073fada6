//! A call through the C interface beside its rivals, of which one is the same call from Rust.

use std::cell::RefCell;

use polyntt::Word;

use crate::race::{self, Cell};

/// The rival that is polyntt itself, without the C interface.
pub const RUST: &str = "from Rust";

/// A name, and a call that writes its argument.
pub type Rival<'a, W> = (&'a str, &'a dyn Fn(&mut [W]));

/// Compares and then times calls on an array that holds `start` at first.
pub fn meet<W: Word>(
    cell: Cell<'_>,
    start: &[W],
    ours: &dyn Fn(&mut [W]),
    rivals: &[Rival<'_, W>],
) {
    compare(cell.1, start, ours, rivals);
    time(cell, &mut start.to_vec(), ours, rivals);
}

pub fn compare<W: Word>(case: &str, start: &[W], ours: &dyn Fn(&mut [W]), rivals: &[Rival<'_, W>]) {
    let result = |call: &dyn Fn(&mut [W])| {
        let mut data = start.to_vec();
        call(&mut data);
        data
    };
    let expected = result(ours);
    for (name, call) in rivals {
        assert!(result(call) == expected, "{name} differs: {case}, {} words", start.len());
    }
}

/// All work on one array, so that its alignment favours none.
pub fn time<W>(
    (race, case, shape): Cell<'_>,
    data: &mut [W],
    ours: &dyn Fn(&mut [W]),
    rivals: &[Rival<'_, W>],
) {
    let data = &RefCell::new(data);
    let mut works = Vec::from_iter(
        rivals.iter().map(|&(name, call)| (name, move || call(&mut data.borrow_mut()))),
    );
    let mut rivals: Vec<race::Rival<'_>> =
        works.iter_mut().map(|(name, work)| (*name, work as _)).collect();
    race.run(case, shape, &mut || ours(&mut data.borrow_mut()), &mut rivals);
}
