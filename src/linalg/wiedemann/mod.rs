//! Wiedemann's method: linear algebra from nothing but products with vectors.
//!
//! `scalar` finds minimal polynomials by the shortest recurrence of one sequence. Everything else
//! goes through `block`, whose many sequences fill the lanes and the threads, and make small fields
//! as good as large ones. Each attempt ends in a proof or is repeated with a stronger
//! preconditioner; see `operator`.

mod block;
mod blocking;
mod operator;
mod progress;
mod scalar;

use std::borrow::Cow;
use std::fmt;
use std::ops::ControlFlow;

use self::block::{Attempt, Targets};
use self::operator::{Operator, Source};
use self::progress::Monitor;
pub use self::progress::{Progress, Stage};
use super::check_shape;
use super::random::Random;
use super::sparse::{gather, scatter};
use super::{BlackBox, Matrix, check_vector, square};
use crate::poly::Poly;
use crate::ring::FiniteField;
use crate::ring::slices::Slices;
use crate::{Error, Result, Ring, Zn, memory};

/// The most attempts at one answer.
const ATTEMPTS: usize = 32;

/// The solver for a [`SparseMatrix`](super::SparseMatrix) or any other [`BlackBox`], of any shape
/// and rank, over any prime field.
///
/// With `r` for the lesser dimension and `n` for the greater, a run takes about `2 r` products
/// with a vector, `O(M(r) log r)` further operations, and `O(n)` words of memory. A matrix with
/// many equal eigenvalues, or one far from square, also gets a preconditioner of `O(n log n)`
/// entries at most. The same seed gives the same answer on every back end and thread count.
///
/// Modulo a composite, a `SparseMatrix` gets its solutions, its kernel and its determinant by way of
/// a dense one, and all else is refused as [not prime](Error::NotPrime). Every method may end as
/// [`Cancelled`](Error::Cancelled), or in theory as [`Unlucky`](Error::Unlucky).
///
/// ```
/// use std::ops::ControlFlow;
///
/// use polyntt::Zn;
/// use polyntt::linalg::{SparseMatrix, Wiedemann};
///
/// let cycle = (0..100).flat_map(|i| [(i, i, 1), (i, (i + 1) % 100, 1)]);
/// let a = SparseMatrix::new(&Zn::new(2)?, 100, 100, cycle)?;
/// let mut solver = Wiedemann::new(&a).on_progress(|progress| {
///     println!("{}: {} of {}", progress.stage(), progress.done(), progress.total());
///     ControlFlow::Continue(())
/// });
/// assert_eq!(solver.rank(0)?, 99);
/// assert_eq!(solver.kernel_vector(0)?, Some(vec![1; 100]));
/// # Ok::<(), polyntt::Error>(())
/// ```
pub struct Wiedemann<'a> {
    matrix: &'a dyn BlackBox,
    monitor: Monitor<'a>,
}

/// How many uniform elements of `field` are all zero with probability at most `2^-bits`.
fn trials(field: &Zn, bits: u32) -> usize {
    bits.div_ceil(field.modulus().ilog2()) as usize
}

/// How many random kernel vectors one attempt looks for.
fn kernel_targets(field: &Zn) -> Targets<'static> {
    Targets::Random(trials(field, 4))
}

/// The first answer that an attempt gives.
fn persist<T>(
    what: &'static str,
    seed: u64,
    mut attempt: impl FnMut(usize, &mut Random) -> Result<Option<T>>,
) -> Result<T> {
    let random = &mut Random::new(seed);
    let answer = (0..ATTEMPTS).find_map(|number| attempt(number, random).transpose());
    answer.unwrap_or(Err(Error::Unlucky { what, attempts: ATTEMPTS }))
}

fn is_nonzero(x: &[u64]) -> bool {
    x.iter().any(|&entry| entry != 0)
}

impl<'a> Wiedemann<'a> {
    /// A solver for `matrix`.
    pub fn new(matrix: &'a dyn BlackBox) -> Self {
        Self { matrix, monitor: Monitor(None) }
    }

    /// Has `callback` called on the caller's thread, typically many times a second. By returning
    /// `Break` it ends the run with [`Error::Cancelled`].
    #[must_use]
    pub fn on_progress(self, callback: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        Self { monitor: Monitor(Some(Box::new(callback))), ..self }
    }

    fn field(&self) -> Result<&'a Zn> {
        let ((rows, cols), field) = (self.matrix.shape(), self.matrix.ring());
        check_shape(rows, cols)?;
        if self.matrix.as_sparse().is_some() {
            Ok(field)
        } else {
            field.check_field().map(|()| field)
        }
    }

    /// The rows and columns in use, written out, if the matrix is sparse and its ring no field.
    fn composite(&self) -> Result<Option<Matrix>> {
        let ring = self.matrix.ring();
        let sparse = self.matrix.as_sparse().filter(|_| !ring.is_field());
        sparse.map(|sparse| sparse.core.to_dense(ring)).transpose()
    }

    /// Puts back the unknowns of the empty columns, as zeros.
    fn expand(&self, x: Vec<u64>) -> Result<Vec<u64>> {
        let Some(sparse) = self.matrix.as_sparse() else { return Ok(x) };
        let mut whole = memory::filled(0, sparse.shape().1)?;
        scatter(&mut whole, &x, &sparse.used[1]);
        Ok(whole)
    }

    /// A solution of `A x = b`, checked by multiplying out. If there are many, the seed picks one.
    ///
    /// # Errors
    /// `b` has the wrong length or is not reduced. [`Error::Inconsistent`] is certain: it rests on
    /// a vector `u` with `u A = 0` and `u b != 0`.
    pub fn solve(&mut self, b: &[u64], seed: u64) -> Result<Vec<u64>> {
        let (field, source) = (self.field()?, Source::new(self.matrix));
        check_vector(field, "b", b, self.matrix.shape().0)?;
        let part = self.matrix.as_sparse().map(|sparse| gather(b, &sparse.used[0])).transpose()?;
        let weight = |b: &[u64]| b.iter().filter(|&&entry| entry != 0).count();
        if weight(b) == 0 {
            return memory::filled(0, self.matrix.shape().1);
        } else if part.as_ref().is_some_and(|part| weight(part) < weight(b)) {
            return Err(Error::Inconsistent);
        }
        let b = part.as_deref().unwrap_or(b);
        if let Some(dense) = self.composite()? {
            return self.expand(dense.solve(b)?);
        }
        let monitor = &mut self.monitor;
        let x = persist("solving", seed, |number, random| {
            let attempt = Attempt::new(field, &source, Targets::Given(b), number, random, monitor)?;
            if let Some(x) = attempt.solution(b, monitor)? {
                return Ok(Some(x));
            }
            drop(attempt);
            let (transpose, targets) = (source.transpose()?, kernel_targets(field));
            let attempt = Attempt::new(field, &transpose, targets, number, random, monitor)?;
            if attempt.kernel_vectors(monitor)?.any(|u| field.slices().dot(&u, b) != 0) {
                return Err(Error::Inconsistent);
            }
            Ok(None)
        })?;
        self.expand(x)
    }

    /// A nonzero `x` with `A x = 0`, or `None` if there is none. Both answers are certain.
    ///
    /// # Errors
    /// Those common to all methods.
    pub fn kernel_vector(&mut self, seed: u64) -> Result<Option<Vec<u64>>> {
        let (field, source) = (self.field()?, Source::new(self.matrix));
        let cols = self.matrix.shape().1;
        if let Some(sparse) = self.matrix.as_sparse().filter(|_| source.shape().1 < cols) {
            let used = sparse.used[1].iter().enumerate();
            let mut x = memory::filled(0, cols)?;
            x[used.take_while(|&(k, &j)| k == j as usize).count()] = 1;
            return Ok(Some(x));
        } else if let Some(dense) = self.composite()? {
            return Ok(dense.kernel()?.rows().find(|x| is_nonzero(x)).map(<[u64]>::to_vec));
        }
        let (targets, monitor) = (kernel_targets(field), &mut self.monitor);
        persist("finding a kernel vector", seed, |number, random| {
            let attempt = Attempt::new(field, &source, targets, number, random, monitor)?;
            if attempt.dimension() == cols {
                return Ok(Some(None));
            }
            Ok(attempt.kernel_vectors(monitor)?.find(|x| is_nonzero(x)).map(Some))
        })
    }

    /// The determinant. It is certain: a nonzero one comes from the whole characteristic
    /// polynomial, and zero from a kernel vector.
    ///
    /// # Errors
    /// The matrix is not square.
    pub fn determinant(&mut self, seed: u64) -> Result<u64> {
        let (field, source) = (self.field()?, Source::new(self.matrix));
        let size = square(self.matrix.shape())?;
        if source.shape() != (size, size) {
            return Ok(0);
        } else if let Some(dense) = self.composite()? {
            return dense.determinant();
        }
        let (targets, monitor) = (kernel_targets(field), &mut self.monitor);
        persist("the determinant", seed, |number, random| {
            let attempt = Attempt::new(field, &source, targets, number, random, monitor)?;
            if let Some(determinant) = attempt.determinant()? {
                return Ok(Some(determinant));
            }
            Ok(attempt.kernel_vectors(monitor)?.any(|x| is_nonzero(&x)).then_some(0))
        })
    }

    /// The monic polynomial of least degree that vanishes at the matrix. With probability at most
    /// 2^-64 the answer is only a factor of it. Takes a few times `n` products with a vector, and
    /// over GF(2), to confirm a degree below `n`, some `75 n` more, which run across the lanes.
    ///
    /// # Errors
    /// The matrix is not square.
    pub fn minimal_polynomial(&mut self, seed: u64) -> Result<Poly> {
        let field = self.field()?;
        field.check_field().and(square(self.matrix.shape()))?;
        let source = match self.matrix.as_sparse() {
            Some(sparse) => Source::Sparse(Cow::Owned(sparse.principal_part()?)),
            None => Source::new(self.matrix),
        };
        let (operator, random) = (Operator::new(field, &source), &mut Random::new(seed));
        let f = scalar::minimal_polynomial(&operator, random, &mut self.monitor)?;
        Ok(Poly::from_reduced(field, f))
    }

    /// The rank. It is never too high, and is too low with probability at most 2^-64.
    ///
    /// # Errors
    /// Those common to all methods.
    pub fn rank(&mut self, seed: u64) -> Result<usize> {
        let (field, source) = (self.field()?, Source::new(self.matrix));
        field.check_field()?;
        let ((rows, cols), monitor) = (source.shape(), &mut self.monitor);
        let targets = Targets::Random(trials(field, 64 + ATTEMPTS.ilog2()));
        persist("the rank", seed, |number, random| {
            let attempt = Attempt::new(field, &source, targets, number, random, monitor)?;
            let rank = attempt.dimension();
            Ok((rank == rows.min(cols) || attempt.spans_targets(monitor)?).then_some(rank))
        })
    }
}

impl fmt::Debug for Wiedemann<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Wiedemann");
        fields.field("ring", self.matrix.ring()).field("shape", &self.matrix.shape());
        fields.finish_non_exhaustive()
    }
}
