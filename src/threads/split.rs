//! Data that can be dealt out to workers.

use polyntt_kernels::big::Lines;
use polyntt_kernels::{Vacancy, WordsMut};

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

impl<T: Send> Split for Vacancy<'_, T> {
    fn len(&self) -> usize {
        self.count()
    }

    fn split(self, mid: usize) -> (Self, Self) {
        let mid = mid.min(self.count());
        self.split_at(mid)
    }
}

impl Split for Lines<'_> {
    fn len(&self) -> usize {
        self.count()
    }

    fn split(self, mid: usize) -> (Self, Self) {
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

/// Any number of slices, of which the longest sets the length.
pub(crate) struct Columns<S>(pub Vec<S>);

impl<S: Split> Split for Columns<S> {
    fn len(&self) -> usize {
        self.0.iter().map(S::len).max().unwrap_or(0)
    }

    fn split(self, mid: usize) -> (Self, Self) {
        let (low, high) = self.0.into_iter().map(|part| part.split(mid)).unzip();
        (Self(low), Self(high))
    }
}
