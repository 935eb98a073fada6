//! The packed matrix.

use crate::error::check_length;
use crate::linalg::echelon::{Echelon, Storage};
use crate::linalg::{check_shape, square};
use crate::mul::bits::Bits;
use crate::mul::bits::shifts::extract;
use crate::{Error, Result, memory};

/// A dense matrix over GF(2). Each row has just enough whole words, and so has a vector.
///
/// The product and elimination cost `O(n^2.81)` and use threads. Where a method has the name of
/// one of [`linalg::Matrix`](crate::linalg::Matrix), it has its result.
///
/// ```
/// use polyntt::gf2::Matrix;
///
/// let a = Matrix::new(3, 3, [0b011, 0b110, 0b101])?;
/// assert_eq!(a.rank()?, 2);
/// assert_eq!(a.kernel()?.words(), [0b111]);
/// assert_eq!(a.solve(&[0b101])?, [0b001]);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    rows: usize,
    cols: usize,
    words: Vec<u64>,
}

/// The number of words, if it and both dimensions are within the limit.
fn area(rows: usize, cols: usize) -> Result<usize> {
    check_shape(rows, cols)?;
    memory::check_len("the number of words", rows as u128 * cols.div_ceil(64) as u128)
}

/// Refuses a caller's words unless they are so many rows, with no bit past the last column.
fn check(operand: &'static str, words: &[u64], rows: usize, cols: usize) -> Result<()> {
    let (len, expected, stride) = (words.len(), area(rows, cols)?, cols.div_ceil(64));
    check_length(operand, len, expected)?;
    let mut lasts = (0..rows).map(|i| (i + 1) * stride - 1).take(if cols.is_multiple_of(64) {
        0
    } else {
        rows
    });
    match lasts.find(|&i| words[i] >> (cols % 64) != 0) {
        Some(i) => Err(Error::InvalidArgument {
            name: operand,
            reason: format!("word {i} has a bit set past the end of its {cols} entries"),
        }),
        None => Ok(()),
    }
}

/// Six rounds exchange the corners of blocks of 64, 32 and so on down to 2 bits.
fn transpose_block(block: &mut [u64; 64]) {
    for side in [32, 16, 8, 4, 2, 1] {
        let mask = u64::MAX / ((1 << side) + 1);
        for rows in block.chunks_exact_mut(2 * side) {
            let (upper, lower) = rows.split_at_mut(side);
            for (x, y) in upper.iter_mut().zip(lower) {
                let difference = (*x >> side ^ *y) & mask;
                (*x, *y) = (*x ^ difference << side, *y ^ difference);
            }
        }
    }
}

impl Matrix {
    /// The `rows` by `cols` matrix with these words, row by row.
    ///
    /// # Errors
    /// There are not `rows ceil(cols / 64)` words, or a bit is set past the last column.
    pub fn new(rows: usize, cols: usize, words: impl Into<Vec<u64>>) -> Result<Self> {
        let words = words.into();
        check("words", &words, rows, cols).map(|()| Self { rows, cols, words })
    }

    /// The `rows` by `cols` matrix of zeros.
    pub fn zero(rows: usize, cols: usize) -> Result<Self> {
        Ok(Self { rows, cols, words: memory::filled(0, area(rows, cols)?)? })
    }

    /// The identity of this size.
    pub fn identity(size: usize) -> Result<Self> {
        let mut identity = Self::zero(size, size)?;
        (0..size).for_each(|i| identity.flip(i, i));
        Ok(identity)
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.cols)
    }

    /// The words, row by row.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// Gives up the [`words`](Self::words).
    pub fn into_words(self) -> Vec<u64> {
        self.words
    }

    /// The entry in row `i` and column `j`, counted from 0, if there is one.
    pub fn get(&self, i: usize, j: usize) -> Option<bool> {
        (i < self.rows && j < self.cols).then(|| self.row(i)[j / 64] >> (j % 64) & 1 == 1)
    }

    /// Sets that entry.
    ///
    /// # Errors
    /// There is none.
    pub fn set(&mut self, i: usize, j: usize, value: bool) -> Result<()> {
        crate::linalg::check_place(self.shape(), i, j)?;
        if self.get(i, j) != Some(value) {
            self.flip(i, j);
        }
        Ok(())
    }

    fn stride(&self) -> usize {
        self.cols.div_ceil(64)
    }

    fn row(&self, i: usize) -> &[u64] {
        &self.words[i * self.stride()..][..self.stride()]
    }

    fn row_mut(&mut self, i: usize) -> &mut [u64] {
        let stride = self.stride();
        &mut self.words[i * stride..][..stride]
    }

    fn flip(&mut self, i: usize, j: usize) {
        self.row_mut(i)[j / 64] ^= 1 << (j % 64);
    }

    /// The transpose.
    pub fn transpose(&self) -> Result<Self> {
        let mut out = Self::zero(self.cols, self.rows)?;
        for (i, j) in (0..out.stride()).flat_map(|i| (0..self.stride()).map(move |j| (i, j))) {
            let mut block = [0; 64];
            (64 * i..self.rows).zip(&mut block).for_each(|(i, word)| *word = self.row(i)[j]);
            transpose_block(&mut block);
            (64 * j..self.cols).zip(block).for_each(|(j, word)| out.row_mut(j)[i] = word);
        }
        Ok(out)
    }

    fn check_fit(&self, other: &Self, fits: bool) -> Result<()> {
        if fits {
            Ok(())
        } else {
            Err(Error::ShapeMismatch { left: self.shape(), right: other.shape() })
        }
    }

    /// The sum.
    ///
    /// # Errors
    /// The shapes differ.
    pub fn sum(&self, other: &Self) -> Result<Self> {
        self.check_fit(other, self.shape() == other.shape())?;
        let mut words = memory::copied(&self.words)?;
        Bits::detect()?.kernels.add(&mut words, &other.words);
        Ok(Self { words, ..*self })
    }

    /// The product, with `other` on the right.
    ///
    /// # Errors
    /// The shapes do not fit.
    pub fn product(&self, other: &Self) -> Result<Self> {
        self.check_fit(other, self.cols == other.rows)?;
        area(self.rows, other.cols)?;
        let shape = (self.rows, self.cols, other.cols);
        let words = Bits::detect()?.matrix_product(&self.words, &other.words, shape)?;
        Ok(Self { rows: self.rows, cols: other.cols, words })
    }

    /// The product with the column `x`.
    ///
    /// # Errors
    /// `x` is not one bit for each column.
    pub fn apply(&self, x: &[u64]) -> Result<Vec<u64>> {
        check("x", x, 1, self.cols)?;
        let mut out = Self::zero(1, self.rows)?;
        for i in 0..self.rows {
            let sum = self.row(i).iter().zip(x).fold(0, |sum, (a, x)| sum ^ a & x);
            out.words[i / 64] |= u64::from(sum.count_ones() & 1) << (i % 64);
        }
        Ok(out.words)
    }

    fn eliminate(&self) -> Result<Echelon<u64>> {
        Bits::detect()?.echelon(&self.words, self.rows, self.cols)
    }

    /// The rank.
    pub fn rank(&self) -> Result<usize> {
        if self.words.is_empty() { Ok(0) } else { Ok(self.eliminate()?.rank()) }
    }

    /// The transpose of the matrix that has this one's rows at `places`, and the identity's at the
    /// `others`.
    fn with_identity(&self, places: &[usize], others: &[usize]) -> Result<Self> {
        let mut out = Self::zero(places.len() + others.len(), self.cols)?;
        places
            .iter()
            .enumerate()
            .for_each(|(i, &place)| out.row_mut(place).copy_from_slice(self.row(i)));
        others.iter().enumerate().for_each(|(j, &place)| out.flip(place, j));
        out.transpose()
    }

    /// The reduced row echelon form without its rows of zeros, and the columns of its leading ones.
    pub fn echelon(&self) -> Result<(Self, Vec<usize>)> {
        let Echelon { pivots, free, entries, .. } = self.eliminate()?;
        let columns = Self { rows: pivots.len(), cols: free.len(), words: entries }.transpose()?;
        Ok((columns.with_identity(&free, &pivots)?, pivots))
    }

    /// A matrix whose rows are a basis of the solutions of `A x = 0`.
    pub fn kernel(&self) -> Result<Self> {
        area(self.cols.saturating_sub(self.rows), self.cols)?;
        let Echelon { pivots, free, entries, .. } = self.eliminate()?;
        Self { rows: pivots.len(), cols: free.len(), words: entries }.with_identity(&pivots, &free)
    }

    /// A solution of `A X = b`, if there is one.
    fn divide(&self, b: &Self) -> Result<Option<Self>> {
        // The columns of `b` start on a word, after some of zeros.
        let start = 64 * self.stride();
        let mut joined = Self { rows: self.rows, cols: start + b.cols, words: Vec::new() };
        joined.words = memory::with_capacity(self.words.len() + b.words.len())?;
        (0..self.rows).for_each(|i| joined.words.extend(self.row(i).iter().chain(b.row(i))));
        let Echelon { pivots, free, entries, .. } = joined.eliminate()?;
        if pivots.last().is_some_and(|&j| j >= start) {
            return Ok(None);
        }
        let reduced = Self { rows: pivots.len(), cols: free.len(), words: entries };
        let mut x = Self::zero(self.cols, b.cols)?;
        for (i, &j) in pivots.iter().enumerate() {
            let words = extract(reduced.row(i), start - pivots.len(), b.cols);
            x.row_mut(j).iter_mut().zip(words).for_each(|(x, word)| *x = word);
        }
        Ok(Some(x))
    }

    /// The inverse.
    ///
    /// # Errors
    /// The matrix is not square, or is [`Singular`](Error::Singular).
    pub fn inverse(&self) -> Result<Self> {
        self.divide(&Self::identity(square(self.shape())?)?)?.ok_or(Error::Singular)
    }

    /// The solution of `A x = b` whose free unknowns are zero, for any shape and rank.
    ///
    /// # Errors
    /// The system is [`Inconsistent`](Error::Inconsistent), or `b` is not one bit for each row.
    pub fn solve(&self, b: &[u64]) -> Result<Vec<u64>> {
        check("b", b, 1, self.rows)?;
        let b = Self { rows: 1, cols: self.rows, words: memory::copied(b)? }.transpose()?;
        Ok(self.divide(&b)?.ok_or(Error::Inconsistent)?.transpose()?.words)
    }
}
