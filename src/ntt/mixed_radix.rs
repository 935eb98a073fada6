//! Transforms of smooth lengths `n = rows * width`, in four steps: transform the columns, multiply
//! by twiddles, transform the rows, and transpose.
//!
//! Columns are transformed together by Stockham's method, so that every operation is on a whole
//! row. The rows use the power-of-two kernels if the length has enough twos; otherwise the matrix
//! is nearly square, and is transposed first.

use polyntt_kernels::transform::Direction;

use super::permute::transpose;
use super::{Plan, Root, geometric};
use crate::ring::factor;
use crate::thresholds::{MAX_RADIX, MIN_FAST_ROW};
use crate::{Result, Zn, memory};

pub(super) struct MixedRadix {
    columns: Stockham,
    /// `w^(i j)` at row `i` and column `j`.
    twiddles: Vec<u64>,
    rows: RowMethod,
}

enum RowMethod {
    PowerOfTwo(Plan),
    Transposed(Stockham),
}

impl MixedRadix {
    /// `None` if the length is not smooth.
    pub fn new(ring: &Zn, len: usize, root: u64) -> Result<Option<Self>> {
        let (p, factors) = (ring.arithmetic(), factor(len as u64));
        if factors.iter().any(|&(q, _)| q > MAX_RADIX) {
            return Ok(None);
        }
        let twos = 1 << len.trailing_zeros();
        let primes = factors.iter().flat_map(|&(q, e)| std::iter::repeat_n(q as usize, e as usize));
        let width = match twos {
            MIN_FAST_ROW.. => twos,
            _ => primes
                .rev()
                .fold(1, |width, q| if width * q <= len / width / q { width * q } else { width }),
        };
        let (column_root, row_root) =
            (p.pow(root, width as u64), p.pow(root, (len / width) as u64));
        let mut twiddles = memory::with_capacity(len)?;
        for w in geometric(p, 1, root, len / width)? {
            twiddles.extend(geometric(p, 1, w, width)?);
        }
        let rows = match twos {
            MIN_FAST_ROW.. => RowMethod::PowerOfTwo(
                Plan::builder(ring, width).root(Root::Given(row_root)).build()?,
            ),
            _ => RowMethod::Transposed(Stockham::new(ring, width, row_root)?),
        };
        Ok(Some(Self { columns: Stockham::new(ring, len / width, column_root)?, twiddles, rows }))
    }

    pub fn forward(&self, ring: &Zn, data: &mut [u64], spare: &mut [u64]) -> Result<()> {
        let width = data.len() / self.columns.powers.len();
        self.columns.forward(ring, data, spare);
        ring.vectors().mul(data, &self.twiddles);
        if let RowMethod::PowerOfTwo(plan) = &self.rows {
            plan.run(Direction::Forward, data, 1)?;
        }
        transpose(spare, data, width);
        if let RowMethod::Transposed(rows) = &self.rows {
            rows.forward(ring, spare, data);
        }
        data.copy_from_slice(spare);
        Ok(())
    }
}

/// The transform of all the columns of a matrix, one prime factor of its height at a time.
struct Stockham {
    radices: Vec<(u64, u32)>,
    /// Of the root, whose order is the height.
    powers: Vec<u64>,
}

impl Stockham {
    fn new(ring: &Zn, height: usize, root: u64) -> Result<Self> {
        Ok(Self {
            radices: factor(height as u64),
            powers: geometric(ring.arithmetic(), 1, root, height)?,
        })
    }

    /// A step of radix `r` leaves `r` transforms of a height `r` times smaller, side by side.
    fn forward<'a>(&self, ring: &Zn, mut from: &'a mut [u64], mut to: &'a mut [u64]) {
        let (order, mut swapped) = (self.powers.len(), false);
        let mut height = order;
        for radix in
            self.radices.iter().flat_map(|&(q, e)| std::iter::repeat_n(q as usize, e as usize))
        {
            let (width, next_height) = (from.len() / height, height / radix);
            for (row, sum) in to.chunks_exact_mut(width).enumerate() {
                sum.fill(0);
                for source in (row / radix..height).step_by(next_height) {
                    let w = self.powers[row % radix * source % height * (order / height)];
                    match &from[source * width..][..width] {
                        term if w == 1 => ring.vectors().add(sum, term),
                        term => ring.vectors().add_scaled(sum, term, w),
                    }
                }
            }
            (from, to, height, swapped) = (to, from, next_height, !swapped);
        }
        if swapped {
            to.copy_from_slice(from);
        }
    }
}
