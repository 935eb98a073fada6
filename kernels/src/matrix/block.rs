//! Rectangular parts of row-major matrices.

use std::ops::Range;

/// A part of a matrix: `rows` runs of `cols` items, which start `stride` apart.
#[derive(Clone, Copy, Debug)]
pub struct Strided<S> {
    data: S,
    rows: usize,
    cols: usize,
    stride: usize,
}

/// A part of a matrix to read.
pub type Block<'a, T> = Strided<&'a [T]>;
/// A part of a matrix to write.
pub type BlockMut<'a, T> = Strided<&'a mut [T]>;

impl<S> Strided<S> {
    /// The whole of a `rows` by `cols` matrix.
    pub fn new(data: S, rows: usize, cols: usize) -> Self {
        Self { data, rows, cols, stride: cols }
    }

    /// The number of rows.
    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline(always)]
    pub fn cols(&self) -> usize {
        self.cols
    }
}

impl<'a, T> Block<'a, T> {
    /// Row `i`.
    #[inline(always)]
    pub fn row(self, i: usize) -> &'a [T] {
        &self.data[i * self.stride..][..self.cols]
    }

    /// The given rows and columns.
    #[inline(always)]
    pub fn part(self, rows: Range<usize>, cols: Range<usize>) -> Self {
        let start = (rows.start * self.stride + cols.start).min(self.data.len());
        Self { data: &self.data[start..], rows: rows.len(), cols: cols.len(), ..self }
    }
}

impl<T> BlockMut<'_, T> {
    /// Row `i`.
    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.data[i * self.stride..][..self.cols]
    }

    /// The given rows and columns.
    #[inline(always)]
    pub fn part_mut(&mut self, rows: Range<usize>, cols: Range<usize>) -> BlockMut<'_, T> {
        let start = (rows.start * self.stride + cols.start).min(self.data.len());
        let data = &mut self.data[start..];
        Strided { data, rows: rows.len(), cols: cols.len(), stride: self.stride }
    }

    /// The rows before `mid`, and the rest.
    pub fn split_rows(self, mid: usize) -> (Self, Self) {
        let Self { data, rows, cols, stride } = self;
        let (top, bottom) = data.split_at_mut((mid * stride).min(data.len()));
        (
            Self { data: top, rows: mid, cols, stride },
            Self { data: bottom, rows: rows - mid, cols, stride },
        )
    }
}
