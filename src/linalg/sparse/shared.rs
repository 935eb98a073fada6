//! A sparse matrix whose rows are spread over a team of processes.
//!
//! Every member runs the same solver on the same vectors. In a product each finds its own rows, and
//! all gather the rest. A member has one piece of each of a few *stripes* of the rows, which evens out
//! a matrix whose heavy rows stand together.

use std::io::BufRead;
use std::sync::OnceLock;

use polyntt_kernels::matrix::Panel;

use super::compressed::{Layout, add_scaled};
use super::{Circuit, Compressed, merge};
use crate::linalg::{BlackBox, check_vector, text};
use crate::threads::Workers;
use crate::{Result, Ring, Zn, memory};

const STRIPES: usize = 4;

/// Processes that make the same calls in the same order, each from the thread that called the library.
pub trait Team: Sync {
    /// This member's number from 0, and how many there are.
    fn place(&self) -> (usize, usize);
    /// Fills `all` with each member's `own` in turn.
    fn gather(&self, all: &mut [u64], own: &[u64]);
    /// Cuts `own` into a piece for each member, and fills `pieces` with each one's piece for this one.
    fn exchange(&self, pieces: &mut [u64], own: &[u64]);
    /// Gives every member the first one's bytes.
    fn broadcast(&self, bytes: &mut Vec<u8>);
}

/// One member's part of a matrix.
pub struct SharedMatrix {
    ring: Zn,
    shape: (usize, usize),
    pub(in crate::linalg) team: &'static dyn Team,
    /// The entries that the whole team has read.
    pub(in crate::linalg) entry_count: usize,
    pieces: Vec<Circuit>,
    transposes: OnceLock<Result<Vec<Circuit>>>,
}

impl SharedMatrix {
    /// Reads what [`SparseMatrix::parse`](super::SparseMatrix::parse) does, and keeps its own rows.
    pub fn read(ring: &Zn, source: &mut dyn BufRead, team: &'static dyn Team) -> Result<Self> {
        let ((member, size), mut entry_count) = (team.place(), 0);
        let (mut stripes, height) =
            (vec![Vec::new(); STRIPES], |rows: usize| rows.div_ceil(STRIPES * size).max(1));
        let shape = text::read(source, &mut |(rows, _), i, j, number| {
            let (piece, i) = (i as usize / height(rows), i as usize % height(rows));
            entry_count += 1;
            if piece % size != member {
                return Ok(());
            }
            memory::push(&mut stripes[piece / size], (i as u32, j, number.element(ring)))
        })?;
        let piece = |mut entries: Vec<(u32, u32, u64)>| {
            merge(&mut entries, |sum, value| *sum = ring.add(sum, value));
            let entries = entries.into_iter().map(|(i, j, value)| (i as usize, j as usize, value));
            Circuit::plain(
                ring,
                Compressed::from_sorted(ring, (height(shape.0), shape.1), entries)?,
            )
        };
        let pieces = memory::try_collect(stripes.into_iter().map(piece))?;
        Ok(Self {
            ring: ring.clone(),
            shape,
            team,
            entry_count,
            pieces,
            transposes: OnceLock::new(),
        })
    }

    /// The rows that a panel needs for [`multiply`](Self::multiply), on either side.
    pub(in crate::linalg) fn room(&self) -> usize {
        let (size, height) = (self.team.place().1, self.pieces[0].shape().0);
        ((STRIPES * size + 1) * height).max(self.shape.1.next_multiple_of(size))
    }

    /// Sets the first rows of `out` to the product with `x`, plus those of the product of another
    /// matrix and panel. The rest of both panels is scratch.
    pub(in crate::linalg) fn multiply(
        &self,
        layout: Layout,
        out: &mut [u64],
        x: &[u64],
        addend: Option<(&Compressed, &[u64])>,
    ) {
        let ((member, size), height, words) =
            (self.team.place(), self.pieces[0].shape().0, layout.1.words());
        let (out, rest) = out.split_at_mut(STRIPES * size * height * words);
        let own = &mut rest[..height * words];
        for (k, (piece, stripe)) in
            self.pieces.iter().zip(out.chunks_exact_mut(size * own.len())).enumerate()
        {
            piece.outputs(layout, own, x, Workers::for_words(piece.entry_count()));
            if let Some((matrix, panel)) = addend {
                let first = matrix.shape().0.min((k * size + member) * height);
                self.ring.kernels().matrices.multiply_panel(
                    layout.1,
                    &mut own[..height.min(matrix.shape().0 - first) * words],
                    matrix.rows_from(first),
                    panel,
                    true,
                );
            }
            self.team.gather(stripe, own);
        }
    }

    /// The product of the transpose with `x`. Each member sums one part of what all have found.
    pub(in crate::linalg) fn multiply_transpose(
        &self,
        layout: Layout,
        out: &mut [u64],
        x: &[u64],
    ) -> Result<()> {
        let transpose = |piece: &Circuit| piece.transpose(&self.ring);
        let transposes =
            self.transposes.get_or_init(|| self.pieces.iter().map(transpose).collect());
        let ((member, size), height, words) =
            (self.team.place(), self.pieces[0].shape().0, layout.1.words());
        let part = self.shape.1.div_ceil(size) * words;
        let (out, mut sum, mut term) = (
            &mut out[..size * part],
            memory::filled(0, size * part)?,
            memory::filled(0, size * part)?,
        );
        for (k, piece) in transposes.as_ref().map_err(Clone::clone)?.iter().enumerate() {
            piece.outputs(
                layout,
                &mut term,
                &x[(k * size + member) * height * words..],
                Workers::for_words(piece.entry_count()),
            );
            add_scaled(layout, &mut sum, &term, 1);
        }
        self.team.exchange(&mut term, &sum);
        let (own, others) = term.split_at_mut(part);
        others.chunks_exact(part.max(1)).for_each(|other| add_scaled(layout, own, other, 1));
        self.team.gather(out, own);
        Ok(())
    }

    fn product(&self, out: &mut [u64], x: &[u64], is_transposed: bool) -> Result<()> {
        let (layout, (rows, cols)) = ((&self.ring, Panel::SINGLE), self.shape);
        check_vector(&self.ring, "x", x, if is_transposed { rows } else { cols })?;
        let (mut image, x) = (
            memory::filled(0, self.room())?,
            crate::poly::dense::padded(&self.ring, x, self.room())?,
        );
        if is_transposed {
            self.multiply_transpose(layout, &mut image, &x)?;
        } else {
            self.multiply(layout, &mut image, &x, None);
        }
        out.iter_mut().zip(image).for_each(|(out, entry)| *out = entry);
        Ok(())
    }
}

impl BlackBox for SharedMatrix {
    fn ring(&self) -> &Zn {
        &self.ring
    }

    fn shape(&self) -> (usize, usize) {
        self.shape
    }

    fn apply(&self, out: &mut [u64], x: &[u64]) -> Result<()> {
        self.product(out, x, false)
    }

    fn apply_transpose(&self, out: &mut [u64], x: &[u64]) -> Result<()> {
        self.product(out, x, true)
    }

    fn as_shared(&self) -> Option<&Self> {
        Some(self)
    }
}
