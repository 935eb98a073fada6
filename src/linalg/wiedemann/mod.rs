//! The solver for sparse matrices and black boxes.
//!
//! A sparse matrix is first reduced to a Schur complement. That, or a black box, goes to one of two
//! methods: `direct`, or `krylov`, whose many sequences fill the lanes and the threads, and make
//! small fields as good as large ones. `scalar` finds minimal polynomials by single sequences.

mod block;
mod blocking;
mod checkpoints;
mod direct;
mod guard;
mod krylov;
mod monitor;
mod operator;
mod progress;
mod scalar;
mod vectors;

use std::borrow::Cow;
use std::fmt;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Duration;

use self::checkpoints::{Folder, checksum};
use self::direct::Direct;
use self::krylov::Krylov;
use self::monitor::Monitor;
use self::operator::{Operator, Source};
pub use self::progress::{Progress, Stage};
use super::random::Random;
use super::sparse::{Circuit, MEMORY, Reduction, gather, scatter};
use super::{BlackBox, Matrix, check_shape, check_vector, square};
use crate::poly::Poly;
use crate::ring::FiniteField;
use crate::{Error, Result, Ring, Zn, memory};

/// The solver for a [`SparseMatrix`](super::SparseMatrix) or any other [`BlackBox`], of any shape
/// and rank, over any prime field.
///
/// A `SparseMatrix` is first eliminated as far as that causes no fill. This takes linear time, and
/// leaves little or nothing of a permutation, a triangle, a band, a grid or a boundary map, and half of
/// a random matrix. What is left is eliminated as a dense matrix if that is cheaper.
///
/// Otherwise, with `r` for its lesser dimension and `n` for the greater, a run takes about `2 r`
/// products with a vector, `O(M(r) log r)` further operations, and `O(n)` words of memory. A matrix
/// with many equal eigenvalues, or one far from square, also gets a preconditioner of `O(n log n)`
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
    memory: usize,
    checkpoints: Option<(PathBuf, Duration)>,
}

/// A way to the answers for a Schur complement or a black box.
trait Method {
    fn solve(&mut self, b: &[u64], monitor: &mut Monitor) -> Result<Vec<u64>>;
    fn determinant(&mut self, monitor: &mut Monitor) -> Result<u64>;
    fn rank(&mut self, monitor: &mut Monitor) -> Result<usize>;
    /// Independent vectors: `count`, which is at least 1, or else a basis.
    fn kernel(&mut self, count: usize, monitor: &mut Monitor) -> Result<Vec<Vec<u64>>>;
}

/// What a run is for. Checkpoints hold these numbers.
#[derive(Clone, Copy)]
enum Question {
    Solution = 1,
    Determinant = 2,
    Rank = 3,
    Kernel = 4,
    MinimalPolynomial = 5,
}

/// How many uniform elements of `field` are all zero with probability at most `2^-bits`.
fn trials(field: &Zn, bits: u32) -> usize {
    bits.div_ceil(field.modulus().ilog2()) as usize
}

fn is_nonzero(x: &[u64]) -> bool {
    x.iter().any(|&entry| entry != 0)
}

impl<'a> Wiedemann<'a> {
    /// A solver for `matrix`.
    pub fn new(matrix: &'a dyn BlackBox) -> Self {
        Self { matrix, monitor: Monitor::default(), memory: MEMORY, checkpoints: None }
    }

    /// Has `callback` called on the caller's thread, typically many times a second. By returning
    /// `Break` it ends the run with [`Error::Cancelled`].
    #[must_use]
    pub fn on_progress(mut self, callback: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        self.monitor.callback = Some(Box::new(callback));
        self
    }

    /// Lets elimination take about so many bytes beyond two copies of the matrix. The default is
    /// 1 GiB, and 0 turns it off.
    #[must_use]
    pub fn elimination_memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Saves each run in `folder` whenever `interval` has passed, and resumes it from there. The answer
    /// is the same as without. A folder serves one question about one matrix, and is never emptied.
    ///
    /// A file that is damaged or from another run is refused as [`Error::Checkpoint`]. The block
    /// method also checks its vectors as it goes, and ends as [`Error::Corrupted`] if one is wrong.
    #[must_use]
    pub fn checkpoints(self, folder: impl Into<PathBuf>, interval: Duration) -> Self {
        Self { checkpoints: Some((folder.into(), interval)), ..self }
    }

    /// The rows and columns in use, written out, if the matrix is sparse and its ring no field.
    fn composite(&self) -> Result<Option<Matrix>> {
        let ring = self.matrix.ring();
        let sparse = self.matrix.as_sparse().filter(|_| !ring.is_field());
        sparse.map(|sparse| sparse.core.to_dense(ring)).transpose()
    }

    /// Refuses a matrix that is too large, and a black box whose ring is no field.
    fn check(&self) -> Result<&'a Zn> {
        let ((rows, cols), ring) = (self.matrix.shape(), self.matrix.ring());
        check_shape(rows, cols)?;
        if self.matrix.as_sparse().is_some() { Ok(ring) } else { ring.check_field().map(|()| ring) }
    }

    /// Begins a run, and opens its checkpoints.
    fn begin(&mut self, question: Question, details: &[u64], seed: u64) -> Result<()> {
        let (matrix, field) = (self.matrix, self.matrix.ring());
        field.check_field()?;
        (self.monitor.folder, self.monitor.pieces) = (None, 0);
        let Some((path, interval)) = &self.checkpoints else { return Ok(()) };
        let ((rows, cols), team) = (matrix.shape(), matrix.as_shared().map(|shared| shared.team));
        let (method, entries) = match matrix.as_sparse() {
            Some(sparse) => (
                [0, self.memory as u64],
                checksum(sparse.triplets().flat_map(|(i, j, x)| [i as u64, j as u64, x])),
            ),
            None => {
                let (mut image, mut random, mut sums) =
                    (memory::filled(0, rows)?, Random::new(0), Vec::new());
                for _ in 0..trials(field, 40) {
                    matrix.apply(&mut image, &random.vector(field, cols)?)?;
                    sums.push(checksum(image.iter().copied()));
                }
                ([1, team.is_some().into()], checksum(sums))
            }
        };
        let question = checksum([question as u64].into_iter().chain(details.iter().copied()));
        let identity = [
            field.modulus() as u64,
            checksum(method),
            checksum([rows as u64, cols as u64, entries]),
            seed,
            question,
        ];
        self.monitor.folder = Some(Folder::open(path, *interval, identity, team)?);
        Ok(())
    }

    fn reduce(&self) -> Result<Option<Reduction>> {
        self.matrix
            .as_sparse()
            .map(|sparse| Reduction::new(sparse.ring(), &sparse.core, self.memory))
            .transpose()
    }

    /// The method for what is left, with its right-hand side if it has one.
    fn method<'r>(
        &mut self,
        reduction: Option<&'r Reduction>,
        side: Option<&[u64]>,
        seed: u64,
    ) -> Result<Box<dyn Method + 'r>>
    where
        'a: 'r,
    {
        let (field, random) = (self.matrix.ring(), Random::new(seed));
        let Some(reduction) = reduction else {
            return Ok(Box::new(Krylov { field, source: Source::new(self.matrix), random }));
        };
        Ok(match Direct::new(field, reduction, side, (self.memory, seed), &mut self.monitor)? {
            Some(direct) => Box::new(direct),
            None => Box::new(Krylov {
                field,
                source: Source::Sparse(Cow::Borrowed(reduction.complement())),
                random,
            }),
        })
    }

    /// Puts back the unknowns of the empty columns, as zeros.
    fn expand(&self, x: Vec<u64>) -> Result<Vec<u64>> {
        let Some(sparse) = self.matrix.as_sparse() else { return Ok(x) };
        let mut whole = memory::filled(0, sparse.shape().1)?;
        scatter(&mut whole, &x, &sparse.used[1]);
        Ok(whole)
    }

    /// A solution of `A x = b`, checked by multiplying out. If there are many, the seed may pick one.
    ///
    /// # Errors
    /// `b` has the wrong length or is not reduced. [`Error::Inconsistent`] is certain: it rests on
    /// a vector `u` with `u A = 0` and `u b != 0`.
    pub fn solve(&mut self, b: &[u64], seed: u64) -> Result<Vec<u64>> {
        check_vector(self.check()?, "b", b, self.matrix.shape().0)?;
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
        self.begin(Question::Solution, b, seed)?;
        let Some(reduction) = self.reduce()? else {
            return self.method(None, None, seed)?.solve(b, &mut self.monitor);
        };
        let side = reduction.side(b)?;
        let y = self
            .method(Some(&reduction), Some(&side.rest), seed)?
            .solve(&side.rest, &mut self.monitor)?;
        self.expand(reduction.unknowns(y, Some(&side), None)?)
    }

    /// A nonzero `x` with `A x = 0`, or `None` if there is none. Both answers are certain.
    ///
    /// # Errors
    /// Those common to all methods.
    pub fn kernel_vector(&mut self, seed: u64) -> Result<Option<Vec<u64>>> {
        Ok(self.kernel_vectors(1, seed)?.pop())
    }

    /// A matrix whose rows are `count` independent solutions of `A x = 0`, or, if there are fewer, a
    /// basis of them all. That is certain. Modulo a composite, they are generators.
    ///
    /// # Errors
    /// Those common to all methods.
    ///
    /// ```
    /// use polyntt::Zn;
    /// use polyntt::linalg::{SparseMatrix, Wiedemann};
    ///
    /// let a = SparseMatrix::new(&Zn::new(7)?, 1, 3, [(0, 0, 1), (0, 1, 2), (0, 2, 3)])?;
    /// assert_eq!(Wiedemann::new(&a).kernel(usize::MAX, 0)?.shape(), (2, 3));
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn kernel(&mut self, count: usize, seed: u64) -> Result<Matrix> {
        let (rows, cols) = self
            .matrix
            .as_sparse()
            .map_or(self.matrix.shape(), |sparse| (sparse.core.shape().0, sparse.shape().1));
        memory::check_len(
            "the number of entries",
            count.min(cols.saturating_sub(rows)) as u128 * cols as u128,
        )?;
        let vectors = self.kernel_vectors(count, seed)?;
        let mut basis = Matrix::zero(self.matrix.ring(), vectors.len(), cols)?;
        vectors.into_iter().enumerate().for_each(|(i, x)| basis.row_mut(i).copy_from_slice(&x));
        Ok(basis)
    }

    fn kernel_vectors(&mut self, count: usize, seed: u64) -> Result<Vec<Vec<u64>>> {
        let (cols, mut basis) = (self.check().map(|_| self.matrix.shape().1)?, Vec::new());
        if let Some(sparse) = self.matrix.as_sparse() {
            for j in (0..cols)
                .filter(|&j| sparse.used[1].binary_search(&(j as u32)).is_err())
                .take(count)
            {
                let mut x = memory::filled(0, cols)?;
                x[j] = 1;
                basis.push(x);
            }
        }
        let count @ 1.. = count - basis.len() else { return Ok(basis) };
        let mut rest = Vec::new();
        if let Some(dense) = self.composite()? {
            rest.extend(
                dense.kernel()?.rows().filter(|x| is_nonzero(x)).take(count).map(<[u64]>::to_vec),
            );
        } else {
            self.begin(Question::Kernel, &[count.min(cols) as u64], seed)?;
            let Some(reduction) = self.reduce()? else {
                return self.method(None, None, seed)?.kernel(count, &mut self.monitor);
            };
            let free = reduction.free_count();
            let first = if count < free { Random::new(seed).index(free) } else { 0 };
            for k in first..first + count.min(free) {
                rest.push(reduction.unknowns(Vec::new(), None, Some(k % free))?);
            }
            if count > free {
                for y in self
                    .method(Some(&reduction), None, seed)?
                    .kernel(count - free, &mut self.monitor)?
                {
                    rest.push(reduction.unknowns(y, None, None)?);
                }
            }
        }
        rest.into_iter().try_for_each(|x| self.expand(x).map(|x| basis.push(x))).map(|()| basis)
    }

    /// The determinant. It is certain: a nonzero one comes from elimination or from the whole
    /// characteristic polynomial, and zero from a kernel vector.
    ///
    /// # Errors
    /// The matrix is not square.
    pub fn determinant(&mut self, seed: u64) -> Result<u64> {
        let (field, size) = (self.check()?, square(self.matrix.shape())?);
        if self.matrix.as_sparse().is_some_and(|sparse| sparse.core.shape() != (size, size)) {
            return Ok(0);
        } else if let Some(dense) = self.composite()? {
            return dense.determinant();
        }
        self.begin(Question::Determinant, &[], seed)?;
        let reduction = self.reduce()?;
        let factor @ 1.. = reduction.as_ref().map_or(Ok(1), Reduction::determinant)? else {
            return Ok(0);
        };
        Ok(field.mul(
            &factor,
            &self.method(reduction.as_ref(), None, seed)?.determinant(&mut self.monitor)?,
        ))
    }

    /// The monic polynomial of least degree that vanishes at the matrix. With probability at most
    /// 2^-64 the answer is only a factor of it. Takes a few times `n` products with a vector, and
    /// over GF(2), to confirm a degree below `n`, some `75 n` more, which run across the lanes.
    ///
    /// # Errors
    /// The matrix is not square.
    pub fn minimal_polynomial(&mut self, seed: u64) -> Result<Poly> {
        let field = self.check()?;
        field.check_field().and(square(self.matrix.shape()))?;
        self.begin(Question::MinimalPolynomial, &[], seed)?;
        let source = match self.matrix.as_sparse() {
            Some(sparse) => {
                Source::Sparse(Cow::Owned(Circuit::plain(field, sparse.principal_part()?)?))
            }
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
        self.check()?;
        self.begin(Question::Rank, &[], seed)?;
        let reduction = self.reduce()?;
        let rest = self.method(reduction.as_ref(), None, seed)?.rank(&mut self.monitor)?;
        Ok(reduction.map_or(0, |reduction| reduction.pivot_count()) + rest)
    }
}

impl fmt::Debug for Wiedemann<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Wiedemann");
        fields.field("ring", self.matrix.ring()).field("shape", &self.matrix.shape());
        fields.finish_non_exhaustive()
    }
}
