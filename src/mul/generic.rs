//! Products over a ring that offers only its element operations.

use super::karatsuba::{self, Basecase};
use super::window::relevant;
use crate::ring::slices::Slices;
use crate::thresholds::GENERIC_KARATSUBA_LEN;
use crate::{Result, Ring, memory};

struct Elements<'a, R>(&'a R);

impl<R: Ring> Basecase<R::Elem> for Elements<'_, R> {
    fn karatsuba_len(&self) -> usize {
        GENERIC_KARATSUBA_LEN
    }

    fn add(&self, x: &mut [R::Elem], y: &[R::Elem]) {
        self.0.slices().add(x, y);
    }

    fn sub(&self, x: &mut [R::Elem], y: &[R::Elem]) {
        self.0.slices().sub(x, y);
    }

    fn schoolbook(&self, out: &mut [R::Elem], long: &[R::Elem], short: &[R::Elem], start: usize) {
        out.fill(self.0.zero());
        for (i, c) in short.iter().enumerate().take(start + out.len()) {
            let (out, long) = (
                &mut out[i.saturating_sub(start)..],
                &long[start.saturating_sub(i).min(long.len())..],
            );
            self.0.slices().add_scaled(out, &long[..long.len().min(out.len())], c);
        }
    }
}

/// See [`super::products::Products::window`].
pub(crate) fn window<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    a: &[R::Elem],
    b: &[R::Elem],
    start: usize,
) -> Result<()> {
    let Some((long, short, start)) = relevant(a, b, start, out.len()) else {
        out.fill(ring.zero());
        return Ok(());
    };
    if short.len().min(out.len()) < GENERIC_KARATSUBA_LEN {
        Elements(ring).schoolbook(out, long, short, start);
        return Ok(());
    }
    let len = long.len() + short.len() - 1;
    let mut scratch = memory::filled(ring.zero(), len + karatsuba::scratch_len(short.len()))?;
    let (full, scratch) = scratch.split_at_mut(len);
    karatsuba::product(&Elements(ring), full, long, short, scratch);
    super::products::read(ring, out, full, start);
    Ok(())
}
