//! Sparse matrices, held without their empty rows and columns.

mod circuit;
mod compressed;
mod costs;
mod peeling;
mod reduction;
mod shared;

use std::fmt;
use std::io::BufRead;

use polyntt_kernels::matrix::Panel;

pub(super) use self::circuit::Circuit;
pub(super) use self::compressed::{Compressed, Layout, add_scaled};
pub(super) use self::costs::Costs;
pub(super) use self::reduction::{MEMORY, Reduction};
pub use self::shared::{SharedMatrix, Team};
use super::{BlackBox, Matrix, Wiedemann, check_place, check_shape, check_vector, text};
use crate::error::check_length;
use crate::threads::Workers;
use crate::{Error, Result, Ring, Zn, memory};

/// A matrix over Z/n in compressed rows, with at most 2^32 - 1 rows and as many columns.
///
/// Its memory is linear in the number of entries: empty rows and columns take none. The product
/// with a vector, [`BlackBox::apply`], reduces once for each row and uses threads.
///
/// ```
/// use polyntt::Zn;
/// use polyntt::linalg::SparseMatrix;
///
/// let a = SparseMatrix::new(&Zn::new(7)?, 2, 2, [(0, 1, 2), (1, 0, 1), (1, 0, 2)])?;
/// assert_eq!(a.solve(&[4, 3], 0)?, [1, 2]);
/// assert_eq!(a.determinant(0)?, 1);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct SparseMatrix {
    ring: Zn,
    shape: (usize, usize),
    /// The rows and the columns that hold an entry, in rising order.
    pub(super) used: [Vec<u32>; 2],
    /// The matrix of just those.
    pub(super) core: Compressed,
}

impl SparseMatrix {
    /// The `rows` by `cols` matrix of the triplets `(row, column, value)`, counted from 0 and in
    /// any order. Values at the same place add up. Takes `O(e log e)` for `e` triplets.
    ///
    /// # Errors
    /// An index is out of range, a value is not reduced, or the shape is too large.
    pub fn new(
        ring: &Zn,
        rows: usize,
        cols: usize,
        triplets: impl IntoIterator<Item = (usize, usize, u64)>,
    ) -> Result<Self> {
        check_shape(rows, cols)?;
        let mut entries = Vec::new();
        for (index, (i, j, value)) in triplets.into_iter().enumerate() {
            check_place((rows, cols), i, j)?;
            if !ring.contains(&value) {
                return Err(Error::Unreduced {
                    operand: "values",
                    index,
                    value: value.to_string(),
                });
            }
            memory::push(&mut entries, (i as u32, j as u32, value))?;
        }
        Self::from_entries(ring, (rows, cols), entries)
    }

    /// Reads a Matrix Market file, or, without its `%%MatrixMarket` banner, an SMS file.
    ///
    /// Matrix Market files may have any of that format's kinds, if their values are whole numbers that
    /// show every digit. A `vector` is one column, and a file with a symmetry lists one triangle. An SMS file has the line
    /// `rows columns M`, then `row column value` lines, and ends with `0 0 0`. Both count from 1.
    /// Values of any size and sign are reduced, and add up at the same place. Blank lines and
    /// comments, from `%` or `#` to the end of the line, are skipped.
    ///
    /// # Errors
    /// [`Error::Parse`], with the line and the column of the fault. Nothing is allocated for the
    /// size that a file declares.
    ///
    /// ```
    /// use polyntt::Zn;
    /// use polyntt::linalg::SparseMatrix;
    ///
    /// let a = SparseMatrix::parse(&Zn::new(7)?, "2 2 M\n1 2 -1\n0 0 0\n")?;
    /// assert_eq!(Vec::from_iter(a.triplets()), [(0, 1, 6)]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn parse(ring: &Zn, text: &str) -> Result<Self> {
        Self::read(ring, text.as_bytes())
    }

    /// As [`parse`](Self::parse), a line at a time, so that only the entries take memory.
    ///
    /// # Errors
    /// As there; a failure to read is reported with its line too.
    pub fn read(ring: &Zn, mut source: impl BufRead) -> Result<Self> {
        let (shape, entries) = text::entries(&mut source, &|number| Ok(number.element(ring)))?;
        Self::from_entries(ring, shape, entries)
    }

    /// As `new`, unchecked.
    fn from_entries(
        ring: &Zn,
        shape: (usize, usize),
        mut entries: Vec<(u32, u32, u64)>,
    ) -> Result<Self> {
        merge(&mut entries, |sum, value| *sum = ring.add(sum, value));
        entries.retain(|entry| entry.2 != 0);

        let rows = distinct(entries.iter().map(|entry| entry.0))?;
        let cols = distinct(entries.iter().map(|entry| entry.1))?;
        let mut core = Compressed::new(ring, (rows.len(), cols.len()), entries.len())?;
        for row in entries.chunk_by(|a, b| a.0 == b.0) {
            core.push_row(row.iter().map(|&(_, j, value)| (position(&cols, j as usize), value)));
        }
        Ok(Self { ring: ring.clone(), shape, used: [rows, cols], core })
    }

    /// The nonzero entries as `(row, column, value)`, row by row and from left to right.
    pub fn triplets(&self) -> impl Iterator<Item = (usize, usize, u64)> {
        let [rows, cols] = &self.used;
        rows.iter().enumerate().flat_map(move |(k, &i)| {
            self.core.row(k).map(move |(l, value)| (i as usize, cols[l] as usize, value))
        })
    }

    /// The number of nonzero entries.
    pub fn entry_count(&self) -> usize {
        self.core.entry_count()
    }

    /// The same matrix with its zeros written out.
    ///
    /// # Errors
    /// That is too large.
    pub fn to_dense(&self) -> Result<Matrix> {
        let mut dense = Matrix::zero(&self.ring, self.shape.0, self.shape.1)?;
        self.triplets().for_each(|(i, j, value)| dense.row_mut(i)[j] = value);
        Ok(dense)
    }

    /// A solution of `A x = b`: [`Wiedemann::solve`] without progress reports.
    ///
    /// # Errors
    /// As there.
    pub fn solve(&self, b: &[u64], seed: u64) -> Result<Vec<u64>> {
        Wiedemann::new(self).solve(b, seed)
    }

    /// The determinant: [`Wiedemann::determinant`] without progress reports.
    ///
    /// # Errors
    /// As there.
    pub fn determinant(&self, seed: u64) -> Result<u64> {
        Wiedemann::new(self).determinant(seed)
    }

    /// The rank: [`Wiedemann::rank`] without progress reports.
    ///
    /// # Errors
    /// As there.
    pub fn rank(&self, seed: u64) -> Result<usize> {
        Wiedemann::new(self).rank(seed)
    }

    /// Up to `count` independent solutions of `A x = 0`: [`Wiedemann::kernel`] without progress
    /// reports.
    ///
    /// # Errors
    /// As there.
    pub fn kernel(&self, count: usize, seed: u64) -> Result<Matrix> {
        Wiedemann::new(self).kernel(count, seed)
    }

    /// The principal submatrix of this square one on every index in use and one other, if there is
    /// another. It has the same minimal polynomial.
    pub(super) fn principal_part(&self) -> Result<Compressed> {
        let [rows, cols] = &self.used;
        let indices = distinct(rows.iter().chain(cols).copied())?;
        let size = self.shape.0.min(indices.len() + 1);
        let mut part = Compressed::new(&self.ring, (size, size), self.entry_count())?;
        for k in 0..size {
            let row = indices.get(k).and_then(|i| rows.binary_search(i).ok());
            let entries = row.into_iter().flat_map(|row| self.core.row(row));
            part.push_row(entries.map(|(l, value)| (position(&indices, cols[l] as usize), value)));
        }
        Ok(part)
    }

    fn check_operands(&self, out: &[u64], x: &[u64], (rows, cols): (usize, usize)) -> Result<()> {
        check_length("out", out.len(), rows)?;
        check_vector(&self.ring, "x", x, cols)
    }
}

/// Sorts entries by row and column, and adds up those at the same place.
pub(super) fn merge<V>(entries: &mut Vec<(u32, u32, V)>, add: impl Fn(&mut V, &V)) {
    entries.sort_unstable_by_key(|entry| (entry.0, entry.1));
    entries.dedup_by(|next, kept| {
        let same = (next.0, next.1) == (kept.0, kept.1);
        if same {
            add(&mut kept.2, &next.2);
        }
        same
    });
}

/// The indices that occur, in rising order.
pub(super) fn distinct<T: Ord + Copy + TryInto<u32> + TryFrom<u32>>(
    indices: impl Iterator<Item = T> + Clone,
) -> Result<Vec<T>> {
    let number = |index: T| index.try_into().unwrap_or(u32::MAX) as usize;
    let (count, end) =
        indices.clone().fold((0, 0), |(count, end), index| (count + 1, end.max(number(index) + 1)));
    let mut all = memory::with_capacity(count.min(end))?;
    if end <= 4 * count {
        let mut occurs = memory::filled(false, end)?;
        indices.for_each(|index| occurs[number(index)] = true);
        all.extend(
            (0..end as u32).filter(|&i| occurs[i as usize]).filter_map(|i| T::try_from(i).ok()),
        );
        return Ok(all);
    }
    all.extend(indices);
    all.sort_unstable();
    all.dedup();
    memory::copied(&all)
}

/// Where `index` stands among the rising `indices`.
fn position(indices: &[u32], index: usize) -> usize {
    indices.partition_point(|&other| (other as usize) < index)
}

/// The entries of `x` at `indices`.
pub(super) fn gather(x: &[u64], indices: &[u32]) -> Result<Vec<u64>> {
    let mut part = memory::with_capacity(indices.len())?;
    part.extend(indices.iter().map(|&i| x[i as usize]));
    Ok(part)
}

/// Fills `out` with `part` at `indices`, and with zeros elsewhere.
pub(super) fn scatter(out: &mut [u64], part: &[u64], indices: &[u32]) {
    out.fill(0);
    indices.iter().zip(part).for_each(|(&i, &value)| out[i as usize] = value);
}

/// Both products refuse slices of the wrong length, and an `x` that is not reduced.
impl BlackBox for SparseMatrix {
    fn ring(&self) -> &Zn {
        &self.ring
    }

    fn shape(&self) -> (usize, usize) {
        self.shape
    }

    fn apply(&self, out: &mut [u64], x: &[u64]) -> Result<()> {
        self.check_operands(out, x, self.shape)?;
        let [rows, cols] = &self.used;
        let packed = (cols.len() < x.len()).then(|| gather(x, cols)).transpose()?;
        let x = packed.as_deref().unwrap_or(x);
        self.core.multiply(
            (&self.ring, Panel::SINGLE),
            out,
            x,
            false,
            Workers::for_words(self.entry_count()),
        );
        // The rows move down to their places, the last first.
        out[rows.len()..].fill(0);
        for (k, &i) in rows.iter().enumerate().rev().take_while(|&(k, &i)| k < i as usize) {
            out.swap(k, i as usize);
        }
        Ok(())
    }

    fn apply_transpose(&self, out: &mut [u64], x: &[u64]) -> Result<()> {
        self.check_operands(out, x, (self.shape.1, self.shape.0))?;
        let n = self.ring.arithmetic();
        out.fill(0);
        self.triplets().for_each(|(i, j, value)| out[j] = n.add(out[j], n.mul(value, x[i])));
        Ok(())
    }

    fn as_sparse(&self) -> Option<&Self> {
        Some(self)
    }
}

impl fmt::Debug for SparseMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("SparseMatrix");
        fields.field("ring", &self.ring).field("shape", &self.shape);
        fields.field("entry_count", &self.entry_count()).finish_non_exhaustive()
    }
}
