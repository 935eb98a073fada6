//! Reed-Solomon codes, shards, secret sharing and checks of products.

mod evaluation;

mod bytes;

mod shards;

mod sharing;

mod checks;

use polyntt::Result;

use crate::boundary::{Output, Slot};
use crate::memory::copied;

/// Writes a corrected word, the positions that changed and their number, or none of them.
fn write_correction<T: Copy + Default>(
    (word, positions, count): (&mut [T], &mut [usize], Slot<usize>),
    received: &[T],
    correct: impl FnOnce(&mut [T]) -> Result<Vec<usize>>,
) -> Result<()> {
    word.fits(received.len())?;
    let mut symbols = copied(received)?;
    let changed = correct(&mut symbols)?;
    if !positions.is_empty() {
        positions.write(&changed)?;
    }
    word.write(&symbols)?;
    count.set(changed.len())
}
