//! Transforms of lengths that are not powers of two, all made of one forward cyclic transform.
//!
//! A coset scales the coefficients first. The inverse is the forward transform with its outputs
//! `1..n` in reverse order, scaled.

use std::sync::OnceLock;

use polyntt_kernels::transform::Direction;

use super::Convention;
use super::bluestein::Bluestein;
use super::mixed_radix::MixedRadix;
use super::permute::transpose;
use super::{geometric, invert};
use crate::memory::Pool;
use crate::threads::{Rows, Workers};
use crate::{Result, Word, Zn};

enum Core {
    MixedRadix(MixedRadix),
    Bluestein(Bluestein),
}

pub(super) struct General {
    core: Core,
    /// The powers of the first point, or none if that is 1.
    before: Vec<u64>,
    /// Their inverses over the number of points.
    after: Vec<u64>,
}

impl General {
    pub fn new(ring: &Zn, Convention { points, first, ratio, .. }: Convention) -> Result<Self> {
        let p = ring.arithmetic();
        Ok(Self {
            core: match MixedRadix::new(ring, points, ratio)? {
                Some(method) => Core::MixedRadix(method),
                None => Core::Bluestein(Bluestein::new(p, points, ratio)?),
            },
            before: geometric(p, 1, first, if first == 1 { 0 } else { points })?,
            after: geometric(p, invert(p, points as u64), invert(p, first), points)?,
        })
    }

    /// Transforms matrices of `width` columns, on a copy whose rows are those columns.
    pub fn run<W: Word>(
        &self,
        ring: &Zn,
        pool: &Pool,
        way: Direction,
        data: &mut [W],
        width: usize,
    ) -> Result<()> {
        let points = self.after.len();
        let mut scratch = pool.take::<u64>(2 * data.len())?;
        let (copy, spare) = scratch.words::<u64>().split_at_mut(data.len());
        for (to, from) in
            copy.chunks_exact_mut(points * width).zip(data.chunks_exact(points * width))
        {
            transpose(to, from, width);
        }
        let failure = OnceLock::new();
        let columns = Rows::new([&mut *copy, spare], points);
        Workers::for_words(4 * data.len()).strips(
            columns,
            1,
            &|_, Rows { data: [column, spare], .. }, _| {
                if let Err(error) = self.transform(ring, way, column, spare) {
                    failure.get_or_init(|| error);
                }
            },
        );
        failure.into_inner().map_or(Ok(()), Err)?;
        for (to, from) in
            data.chunks_exact_mut(points * width).zip(copy.chunks_exact(points * width))
        {
            transpose(to, from, points);
        }
        Ok(())
    }

    fn transform(
        &self,
        ring: &Zn,
        way: Direction,
        data: &mut [u64],
        spare: &mut [u64],
    ) -> Result<()> {
        if way == Direction::Forward {
            ring.vectors().mul(data, &self.before);
        }
        match &self.core {
            Core::MixedRadix(method) => method.forward(ring, data, spare)?,
            Core::Bluestein(method) => method.forward(ring, data, spare)?,
        }
        if way == Direction::Inverse {
            data[1..].reverse();
            ring.vectors().mul(data, &self.after);
        }
        Ok(())
    }
}
