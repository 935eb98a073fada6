//! Integer matrices: their entries, and the parts that the algorithms work on.

mod bareiss;
mod bounds;
mod images;
mod lifting;
mod modular;
mod solving;

use std::borrow::Cow;
use std::io::BufRead;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

use super::sparse::{distinct, merge};
use super::{check_place, check_shape, text};
use crate::error::check_length;
use crate::{Result, int, memory};

/// A matrix of integers of any size. Every answer is certain.
///
/// For `n` rows and entries of `b` bits, a solution takes one inverse modulo a prime, and about
/// `n (b + log n) / 15` products with a vector for each 30 bits of an entry; fewer, if it is short.
/// The determinant and the rank usually cost little more. A sparse matrix stays sparse, but for what
/// elimination without fill leaves of it.
///
/// ```
/// use polyntt::int::BigInt;
/// use polyntt::linalg::IntegerMatrix;
///
/// let a = IntegerMatrix::new(3, 3, [22, 44, 74, 15, 14, -10, -25, -28, 20])?;
/// assert_eq!(a.determinant()?, BigInt::from(-7380));
/// let (numerators, denominator) = a.solve(&[1, -2, 34].map(BigInt::from))?;
/// assert_eq!(numerators, [12, -11, 3].map(BigInt::from));
/// assert_eq!(denominator, 2u32.into());
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IntegerMatrix {
    shape: (usize, usize),
    /// The nonzero entries with their rows and columns, in that order.
    entries: Vec<(u32, u32, BigInt)>,
    /// The bits of all of them, and of the longest.
    bits: [u64; 2],
}

/// Fractions, row by row, over their least common denominator.
struct Solution {
    numerators: Vec<BigInt>,
    denominator: BigUint,
}

impl Solution {
    fn new(mut numerators: Vec<BigInt>, mut denominator: BigInt) -> Result<Self> {
        let mut common = denominator.abs();
        for numerator in &numerators {
            if !common.is_one() {
                common = int::gcd(&common, numerator)?;
            }
        }
        common *= denominator.signum();
        for x in numerators.iter_mut().chain([&mut denominator]).filter(|_| !common.is_one()) {
            *x = int::div_rem(x, &common)?.0;
        }
        Ok(Self { numerators, denominator: denominator.into_parts().1 })
    }
}

/// The rows and the columns of a submatrix.
#[derive(Clone, Default)]
struct Minor {
    rows: Vec<usize>,
    cols: Vec<usize>,
}

impl IntegerMatrix {
    /// The `rows` by `cols` matrix with these entries, row by row.
    ///
    /// # Errors
    /// There are not `rows cols` entries.
    pub fn new<T>(rows: usize, cols: usize, entries: T) -> Result<Self>
    where
        T: IntoIterator<Item: Into<BigInt>, IntoIter: ExactSizeIterator>,
    {
        check_shape(rows, cols)?;
        let expected = memory::check_len("the number of entries", rows as u128 * cols as u128)?;
        let entries = entries.into_iter();
        check_length("entries", entries.len(), expected)?;
        let place =
            |(k, entry): (usize, T::Item)| ((k / cols) as u32, (k % cols) as u32, entry.into());
        Ok(Self::from_entries((rows, cols), memory::collect(entries.enumerate().map(place))?))
    }

    /// The `rows` by `cols` matrix of the triplets `(row, column, value)`, counted from 0 and in any
    /// order. Values at the same place add up.
    ///
    /// # Errors
    /// An index is out of range, or the shape is too large.
    pub fn from_triplets<T: Into<BigInt>>(
        rows: usize,
        cols: usize,
        triplets: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self> {
        check_shape(rows, cols)?;
        let mut entries = Vec::new();
        for (i, j, value) in triplets {
            check_place((rows, cols), i, j)?;
            memory::push(&mut entries, (i as u32, j as u32, value.into()))?;
        }
        Ok(Self::from_entries((rows, cols), entries))
    }

    /// Reads a Matrix Market or an SMS file.
    ///
    /// # Errors
    /// As [`SparseMatrix::parse`](super::SparseMatrix::parse), which describes the formats.
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(text.as_bytes())
    }

    /// As [`parse`](Self::parse), a line at a time.
    ///
    /// # Errors
    /// As [`SparseMatrix::read`](super::SparseMatrix::read).
    pub fn read(mut source: impl BufRead) -> Result<Self> {
        let (shape, entries) = text::entries(&mut source, &|number| number.integer())?;
        Ok(Self::from_entries(shape, entries))
    }

    fn from_entries(shape: (usize, usize), mut entries: Vec<(u32, u32, BigInt)>) -> Self {
        merge(&mut entries, |sum, value| *sum += value);
        entries.retain(|entry| !entry.2.is_zero());
        Self::from_sorted(shape, entries)
    }

    fn from_sorted(shape: (usize, usize), entries: Vec<(u32, u32, BigInt)>) -> Self {
        let lengths = entries.iter().map(|entry| entry.2.bits());
        let bits = lengths.fold([0, 0], |[sum, most], bits| [sum + bits, bits.max(most)]);
        Self { shape, entries, bits }
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The nonzero entries as `(row, column, value)`, row by row and from left to right.
    pub fn triplets(&self) -> impl Iterator<Item = (usize, usize, &BigInt)> {
        self.entries.iter().map(|(i, j, value)| (*i as usize, *j as usize, value))
    }

    /// The rows and the columns that hold an entry.
    fn used(&self) -> Result<Minor> {
        let (height, width) = self.shape;
        if (self.entries.len() + height.min(width)) as u64 > height as u64 * width as u64 {
            return Ok(Minor {
                rows: memory::collect(0..height)?,
                cols: memory::collect(0..width)?,
            });
        }
        let mut rows = Vec::new();
        self.entries
            .chunk_by(|a, b| a.0 == b.0)
            .try_for_each(|row| memory::push(&mut rows, row[0].0 as usize))?;
        Ok(Minor { rows, cols: distinct(self.entries.iter().map(|entry| entry.1 as usize))? })
    }

    /// The matrix on just those.
    fn core(&self, used: &Minor) -> Result<Cow<'_, Self>> {
        if (used.rows.len(), used.cols.len()) == self.shape {
            Ok(Cow::Borrowed(self))
        } else {
            self.restrict(used).map(Cow::Owned)
        }
    }

    /// The submatrix on some rows, and on rising columns.
    fn restrict(&self, Minor { rows, cols }: &Minor) -> Result<Self> {
        let mut entries = Vec::new();
        for (k, &i) in rows.iter().enumerate() {
            let start = self.entries.partition_point(|entry| (entry.0 as usize) < i);
            for (_, j, value) in
                self.entries[start..].iter().take_while(|entry| entry.0 as usize == i)
            {
                if let Ok(l) = cols.binary_search(&(*j as usize)) {
                    memory::push(&mut entries, (k as u32, l as u32, value.clone()))?;
                }
            }
        }
        Ok(Self::from_sorted((rows.len(), cols.len()), entries))
    }

    /// The matrix with the columns of `b` after its own.
    fn joined(&self, b: &Self) -> Result<Self> {
        let (rows, cols) = self.shape;
        let sides = b.triplets().map(|(i, j, value)| (i, cols + j, value));
        Self::from_triplets(
            rows,
            cols + b.shape.1,
            self.triplets().chain(sides).map(|(i, j, value)| (i, j, value.clone())),
        )
    }

    fn transpose(&self) -> Result<Self> {
        let entries =
            memory::collect(self.entries.iter().map(|(i, j, value)| (*j, *i, value.clone())))?;
        Ok(Self::from_entries((self.shape.1, self.shape.0), entries))
    }
}
