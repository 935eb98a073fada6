//! Products over a ring that offers only its element operations: the schoolbook, Karatsuba's
//! method, Toom-3 where 6 is a unit, and Schönhage and Strassen's where 2 is.

mod schonhage;
mod toom;

use super::karatsuba::{self, Basecase};
use super::products::read;
use super::window::relevant;
use crate::ring::slices::Slices;
use crate::thresholds::GENERIC_KARATSUBA_LEN;
use crate::thresholds::{SCHONHAGE_INNER_LEN, SCHONHAGE_LEN, TOOM_LEN};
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
    let inverses = Inverses::new(ring, short.len());
    if short.len() < SCHONHAGE_LEN || inverses.half.is_none() {
        read(ring, out, &inverses.product(long, short)?, start);
        return Ok(());
    }
    // Each piece of the window is what wrapping leaves of one negacyclic product.
    let step = 4 * short.len();
    for (first, out) in (start..).step_by(step).zip(out.chunks_mut(step)) {
        match (relevant(long, short, first, out.len()), &inverses.half) {
            (Some((a, b, start)), Some(half)) if b.len() >= SCHONHAGE_LEN => {
                let full = a.len() + b.len() - 1;
                let len = schonhage::covering((start + out.len()).min(full).max(full - start));
                read(ring, out, &schonhage::negacyclic(&inverses, a, b, len, half)?, start);
            }
            _ => window(ring, out, long, short, first)?,
        }
    }
    Ok(())
}

/// A ring with the inverses that its longer products need, where it has them.
struct Inverses<'a, R: Ring> {
    ring: &'a R,
    half: Option<R::Elem>,
    third: Option<R::Elem>,
}

impl<'a, R: Ring> Inverses<'a, R> {
    /// For products whose shorter operand has this length.
    fn new(ring: &'a R, len: usize) -> Self {
        let inverse = |k| (len >= TOOM_LEN).then(|| ring.inv(&ring.integer(k)).ok()).flatten();
        match inverse(6) {
            Some(sixth) => {
                let third = ring.add(&sixth, &sixth);
                Self { ring, half: Some(ring.add(&third, &sixth)), third: Some(third) }
            }
            None => Self { ring, half: inverse(2), third: None },
        }
    }

    /// `a b` by Toom-3 or Karatsuba's method. Neither operand is empty.
    fn product(&self, a: &[R::Elem], b: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        let zeros = |len| memory::filled(self.ring.zero(), len);
        let len = long.len() + short.len() - 1;
        let (Some(half), Some(third), TOOM_LEN..) = (&self.half, &self.third, short.len()) else {
            let (mut out, mut scratch) = (zeros(len)?, zeros(karatsuba::scratch_len(short.len()))?);
            karatsuba::product(&Elements(self.ring), &mut out, long, short, &mut scratch);
            return Ok(out);
        };
        if toom::fits(long.len(), short.len()) {
            return toom::product(self, long, short, [half, third]);
        }
        let mut out = zeros(len)?;
        for (i, piece) in long.chunks(short.len()).enumerate() {
            self.ring.slices().add(&mut out[i * short.len()..], &self.product(piece, short)?);
        }
        Ok(out)
    }
}
