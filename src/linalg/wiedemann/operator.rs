//! The square operator `B = A R` that is iterated: the matrix, padded with zeros, after a random
//! invertible preconditioner.
//!
//! Blocks of `b` vectors span the range of `B` as long as it has fewer than about `b` nontrivial
//! invariant factors there, over any field. Most matrices do as they are. For the others `R` is a
//! product of sparse layers, each a permutation and a triangular band: `k` of them make an entry
//! depend on `3^k` others, so a few approach a uniformly random `R`, which has very few factors.

use std::borrow::Cow;

use polyntt_kernels::matrix::Panel;

use crate::linalg::random::Random;
use crate::linalg::sparse::Compressed;
use crate::linalg::{BlackBox, is_odd};
use crate::threads::Workers;
use crate::thresholds::linalg::FOREIGN_WORK;
use crate::{Result, Ring, Zn, memory};

/// The entries in a row of one layer.
const BAND: usize = 3;

/// The matrix `A`.
pub(super) enum Source<'a> {
    Sparse(Cow<'a, Compressed>),
    Foreign { matrix: &'a dyn BlackBox, transposed: bool },
}

impl<'a> Source<'a> {
    /// A sparse matrix without its empty rows and columns, or any other as it is.
    pub fn new(matrix: &'a dyn BlackBox) -> Self {
        match matrix.as_sparse() {
            Some(sparse) => Self::Sparse(Cow::Borrowed(&sparse.core)),
            None => Self::Foreign { matrix, transposed: false },
        }
    }

    pub fn shape(&self) -> (usize, usize) {
        match self {
            Self::Sparse(matrix) => matrix.shape(),
            Self::Foreign { matrix, transposed: false } => matrix.shape(),
            Self::Foreign { matrix, transposed: true } => (matrix.shape().1, matrix.shape().0),
        }
    }

    pub fn transpose(&self) -> Result<Self> {
        Ok(match *self {
            Self::Sparse(ref matrix) => Self::Sparse(Cow::Owned(matrix.transpose()?)),
            Self::Foreign { matrix, transposed } => {
                Self::Foreign { matrix, transposed: !transposed }
            }
        })
    }

    /// Sets the first rows of the panel `out` to the product with the first rows of `x`.
    fn apply(
        &self,
        (field, panel): (&Zn, Panel),
        out: &mut [u64],
        x: &[u64],
        workers: Workers,
    ) -> Result<()> {
        let (matrix, transposed) = match *self {
            Self::Foreign { matrix, transposed } => (matrix, transposed),
            Self::Sparse(ref matrix) => {
                matrix.multiply((field, panel), out, x, false, workers);
                return Ok(());
            }
        };
        let (rows, cols) = self.shape();
        let (mut image, mut vector) = (memory::filled(0, rows)?, memory::filled(0, cols)?);
        for j in 0..panel.width() {
            vector.iter_mut().enumerate().for_each(|(i, entry)| *entry = panel.get(x, i, j));
            if vector.iter().all(|&entry| entry == 0) {
                image.fill(0);
            } else if transposed {
                matrix.apply_transpose(&mut image, &vector)?;
            } else {
                matrix.apply(&mut image, &vector)?;
            }
            matrix.ring().check("the black box's product", &image)?;
            image.iter().enumerate().for_each(|(i, &entry)| panel.set(out, i, j, entry));
        }
        Ok(())
    }
}

pub(super) struct Operator<'a> {
    pub field: &'a Zn,
    pub source: &'a Source<'a>,
    layers: Vec<Compressed>,
    /// The determinant of `R`.
    pub scale: u64,
}

impl<'a> Operator<'a> {
    /// `A` alone.
    pub fn new(field: &'a Zn, source: &'a Source<'a>) -> Self {
        Self { field, source, layers: Vec::new(), scale: 1 }
    }

    /// Adds a layer to `R`.
    pub fn mix(&mut self, random: &mut Random) -> Result<()> {
        let (field, size) = (self.field, self.size());
        let order = random.permutation(size)?;
        let mut layer = Compressed::with_capacity(size, size, BAND * size)?;
        for i in 0..size {
            let values: [u64; BAND] = std::array::from_fn(|_| random.nonzero(field));
            self.scale = field.mul(&self.scale, &values[0]);
            layer.push_row(order[..=i].iter().rev().copied().zip(values));
        }
        if is_odd(&order)? {
            self.scale = field.neg(&self.scale);
        }
        self.layers.push(layer);
        Ok(())
    }

    pub fn size(&self) -> usize {
        let (rows, cols) = self.source.shape();
        rows.max(cols)
    }

    /// About how many products of entries one application to one vector takes.
    pub fn work(&self) -> usize {
        let own = match self.source {
            Source::Sparse(matrix) => matrix.entry_count(),
            Source::Foreign { .. } => FOREIGN_WORK * self.size(),
        };
        own + (BAND * self.layers.len() + 1) * self.size()
    }

    /// Zero vectors: one alone if `count` is 1, and otherwise a panel of them.
    pub fn vectors(&self, count: usize) -> Result<Vectors> {
        let panel =
            if count == 1 { Panel::SINGLE } else { self.field.kernels().matrices.wide_panel() };
        let buffer = || memory::Buffer::new::<u64>(self.size() * panel.words());
        Ok(Vectors { panel, size: self.size(), data: buffer()?, spare: buffer()? })
    }

    /// `x = R x`.
    pub fn precondition(&self, x: &mut Vectors, workers: Workers) {
        for layer in &self.layers {
            layer.multiply(
                (self.field, x.panel),
                x.spare.words_mut(),
                x.data.words(),
                false,
                workers,
            );
            std::mem::swap(&mut x.data, &mut x.spare);
        }
    }

    /// `x = A x`.
    pub fn apply_source(&self, x: &mut Vectors, workers: Workers) -> Result<()> {
        let out = &mut x.spare.words_mut()[..x.size * x.panel.words()];
        self.source.apply((self.field, x.panel), out, x.data.words(), workers)?;
        out[self.source.shape().0 * x.panel.words()..].fill(0);
        std::mem::swap(&mut x.data, &mut x.spare);
        Ok(())
    }

    /// `x = B x`.
    pub fn apply(&self, x: &mut Vectors, workers: Workers) -> Result<()> {
        self.precondition(x, workers);
        self.apply_source(x, workers)
    }
}

/// A panel of vectors that an operator acts on, with room for their images.
pub(super) struct Vectors {
    pub panel: Panel,
    size: usize,
    data: memory::Buffer,
    spare: memory::Buffer,
}

impl Vectors {
    pub fn words(&self) -> &[u64] {
        &self.data.words()[..self.size * self.panel.words()]
    }

    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.data.words_mut()[..self.size * self.panel.words()]
    }

    /// The first `len` entries of vector `j`.
    pub fn get(&self, j: usize, len: usize) -> Result<Vec<u64>> {
        let (mut vector, words) = (memory::with_capacity(len)?, self.words());
        vector.extend((0..len).map(|i| self.panel.get(words, i, j)));
        Ok(vector)
    }

    /// Adds the product of `matrix` and a panel of the same layout.
    pub fn add_product(
        &mut self,
        field: &Zn,
        matrix: &Compressed,
        panel: &[u64],
        workers: Workers,
    ) {
        matrix.multiply((field, self.panel), self.data.words_mut(), panel, true, workers);
    }

    /// Adds `c` times the vectors of `other`.
    pub fn add_scaled(&mut self, field: &Zn, other: &Self, c: u64) {
        if self.panel.words() == self.panel.width() {
            field.vectors().add_scaled(self.words_mut(), other.words(), c);
        } else {
            let halves: &mut [u32] = bytemuck::cast_slice_mut(self.words_mut());
            field.vectors().add_scaled(halves, bytemuck::cast_slice(other.words()), c);
        }
    }

    /// Adds `vector` to the first entries of vector `j`.
    pub fn add(&mut self, field: &Zn, j: usize, vector: &[u64]) {
        let (panel, words) = (self.panel, self.words_mut());
        for (i, entry) in vector.iter().enumerate() {
            panel.set(words, i, j, field.add(&panel.get(words, i, j), entry));
        }
    }
}
