//! The choice of method: a pure function from a profile and the lengths to plain data.

use polyntt_kernels::vectors::MAX_SCHOOLBOOK_LEN;

use crate::engine::cost::{self, Priced, Uses, cheaper};
use crate::engine::{MIN_CHUNK, Profile, Transform};
use crate::thresholds::{
    CALL_COST, KARATSUBA_OUTPUTS, MAX_PIECE_RATIO, SchoolbookCost, UNWRAPPING_PASSES,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Schoolbook,
    Karatsuba,
    /// One product in the transform domain, with no wanted coefficient wrapped.
    Whole(Transform),
    /// A cyclic product that is a little too short, and a small product to undo the wrapping.
    Wrapped(Transform),
    /// The long operand in pieces, against one transform of the short one.
    Pieces(Transform),
}

/// The coefficients `start..end` of a product whose operands have lengths `long >= short >= 1`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub long: usize,
    pub short: usize,
    pub start: usize,
    pub end: usize,
}

impl Window {
    /// About how many coefficient products contribute, for a `short` that the schoolbook takes.
    fn products(self) -> f32 {
        // The squares may wrap, but not what is left of them.
        let square = |side: usize| (side as i64).wrapping_mul(side as i64);
        let ramp = |k: usize| square(k).wrapping_sub(square(k.saturating_sub(self.short)));
        let below = |k: usize| ramp(k) - ramp(k.saturating_sub(self.long));
        (below(self.end) - below(self.start)) as f32 / 2.0
    }
}

impl Profile {
    /// Whether a transform that wraps by itself beats the whole product of the window.
    pub fn wrapping_pays(&self, transform: Transform, window: Window) -> bool {
        // Operands that fill more than half of it need a longer transform by any other method.
        let is_full = 2 * window.short > transform.len;
        let (other, _) = if is_full { self.quadratic(window) } else { self.choose(window) };
        self.priced(transform.len, window.short, true, Uses::PRODUCT).0 < other
    }

    /// Whether transforms of length `len` that are each used twice beat quadratic products.
    pub fn spectra_pay(&self, len: usize, terms: usize) -> bool {
        let window = Window { long: len / 2, short: len / 2, start: 0, end: len };
        // The finer lengths seldom decide, and the toolbox asks often.
        let mut lengths = cost::covering_lengths(len).take(2);
        len >= MIN_CHUNK && {
            let (quadratic, _) = self.quadratic(window);
            lengths.any(|len| self.priced(len, terms, true, Uses::SHARED).0 < quadratic)
        }
    }

    pub fn choose(&self, window: Window) -> Priced<Method> {
        let Window { long, short, start, end } = window;
        let mut best = self.quadratic(window);
        if short <= self.schoolbook.unrivalled_len {
            return best;
        }
        let full = long + short - 1;
        let whole = |(cycles, transform)| (cycles, Method::Whole(transform));
        let cyclic = |len: usize| {
            self.priced(len, if long > len { 2 * short } else { short }, false, Uses::PRODUCT)
        };

        // Wrapping is harmless if it lands below the window.
        let period = end.max(full - start).next_power_of_two().max(MIN_CHUNK);
        best = cheaper(best, whole(self.covering(full, short, false)));
        if period < full {
            best = cheaper(best, whole(cyclic(period)));
        }

        let len = period / 2;
        let excess = full - len.min(full);
        if len >= MIN_CHUNK && (1..=len / 2).contains(&excess) {
            let rows = excess.min(short);
            let top = Window { long: excess, short: rows, start: rows - 1, end: excess + rows - 1 };
            let (cycles, transform) = cyclic(len);
            let undoing = self.choose(top).0 + UNWRAPPING_PASSES * (CALL_COST + excess as f32);
            best = cheaper(best, (cycles + undoing, Method::Wrapped(transform)));
        }

        let mut len = (2 * short).next_power_of_two().max(MIN_CHUNK);
        while len < period && len <= MAX_PIECE_RATIO * short {
            let uses = Uses::pieces((end - start).div_ceil(len - short + 1));
            let (cycles, transform) = self.priced(len, short, false, uses);
            best = cheaper(best, (cycles, Method::Pieces(transform)));
            len *= 2;
        }
        best
    }

    #[inline(always)]
    fn quadratic(&self, window: Window) -> Priced<Method> {
        let SchoolbookCost { product, output, karatsuba_len, .. } = self.schoolbook;
        let cycles =
            |products: f32, outputs: f32| CALL_COST + products * product + outputs * output;
        let schoolbook = match window.short {
            ..=MAX_SCHOOLBOOK_LEN => cycles(window.products(), (window.end - window.start) as f32),
            _ => f32::INFINITY,
        };
        if window.short < karatsuba_len {
            return (schoolbook, Method::Schoolbook);
        }
        let bottom = |len: f32| cycles(len * len, KARATSUBA_OUTPUTS * len);
        let karatsuba =
            cost::karatsuba((window.long, window.short), karatsuba_len, |_| 0.0, bottom);
        cheaper((schoolbook, Method::Schoolbook), (karatsuba, Method::Karatsuba))
    }
}

#[cfg(test)]
mod tests;
