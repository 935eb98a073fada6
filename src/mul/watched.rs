//! Long products that check their operands as the first pass of the transform reads them.
//!
//! That saves a pass over memory, which shows only if the modulus is its own transform prime. The
//! transform works in scratch space, so a fault is known before any output is written.

use std::sync::atomic::{AtomicBool, Ordering};

use polyntt_kernels::Words;
use polyntt_kernels::transform::{Source, Watcher};

use super::method::{Method, Window};
use super::window::relevant;
use crate::engine::{Moduli, Transform};
use crate::thresholds::WATCHED_LEN;
use crate::{MAX_LEN, Word, Zn};

#[derive(Debug)]
struct Check<'a> {
    ring: &'a Zn,
    is_refused: AtomicBool,
}

impl Watcher for Check<'_> {
    fn see(&self, words: Words<'_>) {
        let is_reduced = match words {
            Words::U32(words) => self.ring.vectors().all_reduced(words),
            Words::U64(words) => self.ring.vectors().all_reduced(words),
        };
        if !is_reduced {
            self.is_refused.store(true, Ordering::Relaxed);
        }
    }
}

/// Fills `out` as [`window`](super::window::window) does, from a caller's operands, and returns
/// true. Otherwise `out` is untouched: the product is of another kind, or it has an error, which
/// the usual way will name.
#[inline(always)]
pub(super) fn try_window<W: Word>(
    ring: &Zn,
    out: &mut [W],
    a: &[W],
    b: &[W],
    start: usize,
) -> bool {
    a.len() + b.len() >= WATCHED_LEN && window(ring, out, a, b, start).is_some()
}

#[inline(never)]
fn window<W: Word>(ring: &Zn, out: &mut [W], a: &[W], b: &[W], start: usize) -> Option<()> {
    let (a, b) = (super::slices::trim(a), super::slices::trim(b));
    let (long, short, start) = relevant(a, b, start, out.len())?;
    // A coefficient that does not matter to the window would never be read.
    let terms = long.len() + short.len();
    if super::sparse::may_serve(long) || super::sparse::may_serve(short) {
        return None;
    }
    if terms < a.len() + b.len() || !(WATCHED_LEN..=MAX_LEN).contains(&terms) || !ring.fits::<W>() {
        return None;
    }
    let (engine, len) = (ring.engine(), out.len().min(terms - 1 - start));
    let window = Window { long: long.len(), short: short.len(), start, end: start + len };
    let Method::Whole(transform @ Transform { moduli: Moduli::Own, .. }) =
        engine.profile.choose(window).1
    else {
        return None;
    };
    let (basis, check) = (engine.build(transform).ok()?, Check { ring, is_refused: false.into() });
    let [a, b] = [long, short].map(|words| Source::Watched(W::erase(words), &check));
    let b = (!std::ptr::eq(long, short)).then_some(&b);
    let mut space =
        engine.pool.take::<u64>(basis.product_space(long.len(), b.map(Source::count))).ok()?;
    basis.product(space.words(), &a, b);
    (!check.is_refused.into_inner()).then(|| {
        let (out, padding) = out.split_at_mut(len);
        basis.store(W::erase_mut(out), space.words(), start);
        padding.fill(W::default());
    })
}
