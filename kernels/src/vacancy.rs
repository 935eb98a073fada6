//! Filling a vector's spare capacity in parts, which may go to different threads.

use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Consecutive places in a vector that hold nothing yet.
#[derive(Debug)]
pub struct Vacancy<'a, T> {
    places: &'a mut [MaybeUninit<T>],
    /// How many places all the parts have filled.
    filled: &'a AtomicUsize,
}

impl<T> Vacancy<'_, T> {
    /// Appends `len` items, for which `items` has the capacity. `fill` must fill all their places;
    /// if it does not, or panics, this panics and leaks those that it made.
    pub fn append(items: &mut Vec<T>, len: usize, fill: impl FnOnce(Vacancy<'_, T>)) {
        let filled = AtomicUsize::new(0);
        fill(Vacancy { places: &mut items.spare_capacity_mut()[..len], filled: &filled });
        assert_eq!(filled.into_inner(), len, "every place is filled");
        // SAFETY: the parts are disjoint, each is filled at most once, and they counted `len`.
        unsafe { items.set_len(items.len() + len) }
    }

    /// The number of places.
    pub fn count(&self) -> usize {
        self.places.len()
    }

    /// The first `mid` places, and the rest.
    pub fn split_at(self, mid: usize) -> (Self, Self) {
        let (filled, (low, high)) = (self.filled, self.places.split_at_mut(mid));
        (Self { places: low, filled }, Self { places: high, filled })
    }

    /// Gets the pages of places that are about to be filled.
    pub fn populated(self) -> Self {
        crate::pages::populate(self.places);
        self
    }

    /// Fills the places with the first of `items`.
    pub fn fill(self, items: impl Iterator<Item = T>) {
        let mut count = 0;
        for (place, item) in self.places.iter_mut().zip(items) {
            place.write(item);
            count += 1;
        }
        self.filled.fetch_add(count, Ordering::Relaxed);
    }
}
