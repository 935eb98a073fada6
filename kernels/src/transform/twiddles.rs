//! Tables of twiddle factors.

use crate::arithmetic::{Butterflies, WordOf};
use crate::lanes::{Cpu, Factor, Vector, arrays, arrays_mut};
use crate::pages::HUGE_PAGE;
use crate::{Modulus, Word, prefer_huge_pages};

/// One constant for each node of the transform tree, in the form that one kernel multiplies by.
///
/// Values and companions are kept apart, so that a vector of either is one load.
#[derive(Debug)]
pub struct Twiddles<W> {
    storage: Vec<W>,
    /// Where the values start. The companions follow them.
    start: usize,
    len: usize,
}

impl<W: Word> Twiddles<W> {
    /// Room for `len` twiddles, if there is the memory.
    ///
    /// Faulting a large table in takes longer than computing it, so it starts on a huge page.
    pub fn new(len: usize) -> Option<Self> {
        let words = len.checked_mul(2)?;
        let alignment = if words >= HUGE_PAGE / size_of::<W>() { HUGE_PAGE } else { 64 };
        let mut storage: Vec<W> =
            bytemuck::try_zeroed_vec(words.checked_add(alignment / size_of::<W>())?).ok()?;
        let start = storage.as_ptr().addr().wrapping_neg() % alignment / size_of::<W>();
        prefer_huge_pages(&mut storage[start..][..words]);
        Some(Self { storage, start, len })
    }

    /// The values and the companions, for
    /// [`Kernel::write_twiddles`](super::Kernel::write_twiddles).
    pub fn parts_mut(&mut self) -> [&mut [W]; 2] {
        self.storage[self.start..][..2 * self.len].split_at_mut(self.len).into()
    }

    /// The twiddles of `count` nodes from `first` on.
    #[inline(always)]
    pub(super) fn run<F>(&self, f: F, first: usize, count: usize) -> Run<'_, F>
    where
        F: Butterflies<V: Vector<Word = W>>,
    {
        let from = &self.storage[self.start + first..];
        Run { f, values: &from[..count], companions: &from[self.len..][..count] }
    }
}

/// See [`super::Kernel::write_twiddles`].
pub(super) fn write<F: Butterflies>(
    f: &F,
    p: Modulus,
    [values, companions]: [&mut [WordOf<F>]; 2],
    roots: &[WordOf<F>],
    c: u64,
) {
    let (cpu, factor) = (f.cpu(), F::factor(p, c));
    let whole = values.len() - values.len() % F::V::LANES;
    for i in whole..values.len() {
        Factor { value: values[i], companion: companions[i] } =
            F::factor(p, p.mul(roots[i].into(), c));
    }
    let parts = arrays_mut::<F::V>(&mut values[..whole])
        .iter_mut()
        .zip(arrays_mut::<F::V>(&mut companions[..whole]));
    vectorized!(cpu, {
        let (f, factor) = (*f, factor.splat(cpu));
        for ((value, companion), &roots) in parts.zip(arrays::<F::V>(&roots[..whole])) {
            let w = f.factors(f.mul(f.encode(Vector::new(cpu, roots)), factor));
            (*value, *companion) = (w.value.to_array(), w.companion.to_array());
        }
    });
}

/// Consecutive twiddles, whose bounds have been checked once.
#[derive(Clone, Copy)]
pub(super) struct Run<'a, F: Butterflies> {
    f: F,
    values: &'a [WordOf<F>],
    companions: &'a [WordOf<F>],
}

impl<F: Butterflies> Run<'_, F> {
    /// Twiddle `i` in every lane.
    #[inline(always)]
    pub fn splat(&self, i: usize) -> Factor<F::V> {
        Factor { value: self.values[i], companion: self.companions[i] }.splat(self.f.cpu())
    }

    /// The twiddles from `i` on, each in so many consecutive `lanes`.
    #[inline(always)]
    pub fn repeat(&self, i: usize, lanes: usize) -> Factor<F::V> {
        let (cpu, count) = (self.f.cpu(), F::V::LANES / lanes);
        let (values, companions) = (&self.values[i..][..count], &self.companions[i..][..count]);
        Factor {
            value: Vector::from_fn(
                cpu,
                #[inline(always)]
                |lane| values[lane / lanes],
            ),
            companion: Vector::from_fn(
                cpu,
                #[inline(always)]
                |lane| companions[lane / lanes],
            ),
        }
    }

    /// The twiddles from `i` on, each in the lanes of its block after shuffle `step`.
    #[inline(always)]
    pub fn spread(&self, i: usize, step: u32) -> Factor<F::V> {
        let (cpu, count) = (self.f.cpu(), 2 << step);
        Factor {
            value: Vector::spread(cpu, &self.values[i..][..count], step),
            companion: Vector::spread(cpu, &self.companions[i..][..count], step),
        }
    }
}
