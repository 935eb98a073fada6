//! Elimination on a displacement generator, by divide and conquer on Schur complements.
//!
//! With `E = (1 - Z)^-1`, the displacement equation reads `E A - A (1 - E^T) = (E G) (E H)^T`. Its
//! operators are lower and upper triangular, so a Schur complement and an inverse have generators
//! of the same length, given by formulas: nothing grows, and nothing needs compressing. This is
//! Morf, Bitmead and Anderson's recursion in Jeannerod and Mouilleron's form, in
//! `O(α^2 M(n) log n)`.
//!
//! The recursion steps over short runs of vanishing leading minors, which is all that a random
//! matrix has, even over GF(2). At a long run it stops, and starts again on the Schur complement
//! between random triangular Toeplitz matrices. It ends only at a complement that is exactly zero,
//! so every answer is certain, and no field is too small.

use super::quasi_toeplitz::{QuasiToeplitz, Side};
use crate::linalg::random::Random;
use crate::linalg::{Matrix, check_vector, square};
use crate::ring::FiniteField;
use crate::thresholds::linalg::{DENSE_SIZE, LOOK_AHEAD};
use crate::{Error, PolyRing, Result};

/// The most preconditioners in a row that bring no progress. In the worst case, rank 1 over GF(2),
/// each works with probability 1/4.
const ATTEMPTS: usize = 256;

const SIDES: [Side; 2] = [Side::Plain, Side::Transposed];

/// A nonsingular leading block `B` of a matrix.
struct Leading<R: PolyRing> {
    size: usize,
    determinant: R::Elem,
    /// `B^-1 E G` and `B^-T E H`.
    solved: [Matrix<R>; 2],
}

/// The inverse `X` of a block, held as `J X J` where `J` reverses.
struct Inverse<R: PolyRing>(QuasiToeplitz<R>);

impl<R: PolyRing> Inverse<R> {
    fn images(&self, side: Side, x: Matrix<R>) -> Result<Matrix<R>> {
        Ok(self.0.images(side, &x.reversed())?.reversed())
    }
}

/// `f` of either side.
fn both<T>(f: impl Fn(Side) -> Result<T>) -> Result<[T; 2]> {
    Ok([f(SIDES[0])?, f(SIDES[1])?])
}

impl<R: PolyRing> Leading<R> {
    /// A block of at most `size` rows: the largest, unless many minors in a row vanish before it.
    fn new(a: &QuasiToeplitz<R>, size: usize) -> Result<Self> {
        if size <= DENSE_SIZE {
            return Self::dense(a, size);
        }
        let first = Self::new(a, size / 2)?;
        if first.size + LOOK_AHEAD < size / 2 {
            return Ok(first);
        } else if first.size < size / 4 {
            // This size is below four times the look-ahead.
            return Self::dense(a, size);
        }
        let second = Self::new(&first.complement(a, [size; 2])?, size - first.size)?;
        let (inverse, size) = (first.inverse()?, first.size + second.size);
        let solved = both(|side| {
            let (top, bottom) = (&first.solved[side as usize], &second.solved[side as usize]);
            let images = a.block_images(side, 0..first.size, first.size..size, bottom)?;
            inverse.images(side, images)?.minus(top).negated().join(bottom)
        })?;
        Ok(Self {
            size,
            determinant: a.ring().mul(&first.determinant, &second.determinant),
            solved,
        })
    }

    fn dense(a: &QuasiToeplitz<R>, size: usize) -> Result<Self> {
        let block = a.corner((size, size))?;
        let solve = |block: &Matrix<R>, side: Side| {
            let sums = a.sides[side as usize].part(0..size)?.running_sums();
            let solved = block.divide(&sums.transpose()?)?;
            Ok::<_, Error>(solved.filter(|(_, determinant)| !a.ring().is_zero(determinant)))
        };
        if let Some((y, determinant)) = solve(&block, Side::Plain)?
            && let Some((w, _)) = solve(&block.transpose()?, Side::Transposed)?
        {
            return Ok(Self { size, determinant, solved: [y.transpose()?, w.transpose()?] });
        }
        // The first k rows and columns are nonsingular if those rows' pivots fill those columns.
        let (echelon, mut width, mut best) = (block.eliminate()?, 0, 0);
        for (k, (_, &j)) in
            echelon.rows.iter().zip(&echelon.pivots).enumerate().take_while(|(k, (i, _))| k == *i)
        {
            width = width.max(j + 1);
            best = if width == k + 1 { width } else { best };
        }
        Self::dense(a, best)
    }

    /// The block's Schur complement in the leading part of `a` that has so many rows and columns.
    fn complement(&self, a: &QuasiToeplitz<R>, ends: [usize; 2]) -> Result<QuasiToeplitz<R>> {
        let sides = both(|side| {
            let (k, rest) = (side as usize, self.size..ends[side as usize]);
            let images = a.block_images(side, rest.clone(), 0..self.size, &self.solved[k])?;
            a.sides[k].part(0..rest.end)?.running_sums().part(rest)?.minus(&images).differences()
        })?;
        Ok(QuasiToeplitz { sides })
    }

    /// From `X - Z^T X Z = (1 - Z^T) X E G ((1 - Z^T) X^T E H)^T`.
    fn inverse(&self) -> Result<Inverse<R>> {
        let sides =
            both(|side| self.solved[side as usize].part(0..self.size)?.reversed().differences())?;
        Ok(Inverse(QuasiToeplitz { sides }))
    }
}

/// The elimination of one leading block.
struct Step<R: PolyRing> {
    /// The unit triangular `U` and `L^T` that made `matrix` as `U S L` from the last complement `S`.
    preconditioners: Option<[QuasiToeplitz<R>; 2]>,
    matrix: QuasiToeplitz<R>,
    inverse: Inverse<R>,
}

/// Steps that leave a zero matrix.
struct Elimination<R: PolyRing> {
    steps: Vec<Step<R>>,
    rank: usize,
    /// The product of the blocks' determinants.
    minor: R::Elem,
}

impl<F: PolyRing + FiniteField> Elimination<F> {
    fn new(a: &QuasiToeplitz<F>, seed: u64) -> Result<Self> {
        let (field, mut random) = (a.ring(), Random::new(seed));
        field.check_field()?;
        let mut upper = |size: usize| {
            let mut row = random.vector(field, size)?;
            row[0] = field.one();
            let [g, h] = [&row[..1], &row].map(|vector| Matrix::single(field, vector, size));
            Ok::<_, Error>(QuasiToeplitz { sides: [g?, h?] })
        };
        let mut done = Self { steps: Vec::new(), rank: 0, minor: field.one() };
        let (mut rest, mut failures) = (a.compress()?, 0);
        while rest.generator_len() > 0 {
            let (rows, cols) = rest.shape();
            let (matrix, preconditioners) = if done.rank == 0 && failures == 0 {
                (rest.compress()?, None)
            } else {
                let (left, right) = (upper(rows)?, upper(cols)?.into_transpose());
                (
                    left.times(&rest)?.times(&right)?.compress()?,
                    Some([left, right.into_transpose()]),
                )
            };
            let block = Leading::new(&matrix, rows.min(cols))?;
            if block.size > 0 {
                (rest, failures) = (block.complement(&matrix, [rows, cols])?.compress()?, 0);
                done.steps.push(Step { preconditioners, matrix, inverse: block.inverse()? });
                done.rank += block.size;
                done.minor = field.mul(&done.minor, &block.determinant);
            } else if failures == ATTEMPTS {
                return Err(Error::Unlucky { what: "preconditioning", attempts: ATTEMPTS });
            } else {
                failures += 1;
            }
        }
        Ok(done)
    }
}

/// Solves for each vector of `b`, with `cols` unknowns, in the matrix that `steps` eliminate.
fn substitute<R: PolyRing>(
    steps: &[Step<R>],
    side: Side,
    mut b: Matrix<R>,
    cols: usize,
) -> Result<Matrix<R>> {
    let Some((Step { preconditioners, matrix, inverse }, steps)) = steps.split_first() else {
        return if b.is_zero() {
            Matrix::zero(b.ring(), b.shape().0, cols)
        } else {
            Err(Error::Inconsistent)
        };
    };
    if let Some(pair) = preconditioners {
        b = pair[side as usize].images(Side::Plain, &b)?;
    }
    let (size, rows) = (inverse.0.shape().0, b.shape().1);
    let top = inverse.images(side, b.part(0..size)?)?;
    let rest = b.part(size..rows)?.minus(&matrix.block_images(side, size..rows, 0..size, &top)?);
    let bottom = substitute(steps, side, rest, cols - size)?;
    let images = matrix.block_images(side, 0..size, size..cols, &bottom)?;
    let x = top.minus(&inverse.images(side, images)?).join(&bottom)?;
    match preconditioners {
        Some(pair) => pair[1 - side as usize].images(Side::Transposed, &x),
        None => Ok(x),
    }
}

/// Elimination, in `O(α^2 M(n) log n)` over any finite field, whatever leading minors vanish.
///
/// The answers are certain: the seed only picks preconditioners. Every method refuses a modulus
/// that is [not prime](Error::NotPrime), and may in theory end as [`Unlucky`](Error::Unlucky).
impl<F: PolyRing + FiniteField> QuasiToeplitz<F> {
    /// The rank.
    ///
    /// # Errors
    /// Those common to elimination.
    pub fn rank(&self, seed: u64) -> Result<usize> {
        Ok(Elimination::new(self, seed)?.rank)
    }

    /// The determinant.
    ///
    /// # Errors
    /// The matrix is not square.
    pub fn determinant(&self, seed: u64) -> Result<F::Elem> {
        let size = square(self.shape())?;
        let Elimination { rank, minor, .. } = Elimination::new(self, seed)?;
        Ok(if rank == size { minor } else { self.ring().zero() })
    }

    /// A solution of `A x = b`, for any shape and rank. If there are many, the seed picks one.
    ///
    /// # Errors
    /// The system is [`Inconsistent`](Error::Inconsistent), or `b` has the wrong length or is not
    /// reduced.
    pub fn solve(&self, b: &[F::Elem], seed: u64) -> Result<Vec<F::Elem>> {
        let (rows, cols) = self.shape();
        check_vector(self.ring(), "b", b, rows)?;
        let (steps, b) =
            (Elimination::new(self, seed)?.steps, Matrix::single(self.ring(), b, rows)?);
        Ok(substitute(&steps, Side::Plain, b, cols)?.into_entries())
    }

    /// The inverse, with a generator of the least length, which is at most `α + 2`.
    ///
    /// # Errors
    /// The matrix is not square, or is [`Singular`](Error::Singular).
    pub fn inverse(&self, seed: u64) -> Result<Self> {
        let (field, size, len) = (self.ring(), square(self.shape())?, self.generator_len());
        let Elimination { steps, rank, .. } = Elimination::new(self, seed)?;
        if rank < size {
            return Err(Error::Singular);
        }
        // If X - Z^T X Z = P Q^T, then X - Z X Z^T is X's first row and column, less Z P (Z Q)^T.
        let first = Matrix::single(field, &[field.one()], size)?;
        let [(p, column), (q, mut row)] = both(|side| {
            let sums = self.sides[side as usize].part(0..size)?.running_sums();
            let solved = substitute(&steps, side, sums.chain(&[&first])?, size)?;
            let factor = solved.pick(0..len)?.reversed().differences()?.reversed().lowered();
            Ok((factor, solved.pick(len..len + 1)?))
        })?;
        row.entries_mut().iter_mut().take(1).for_each(|corner| *corner = field.zero());
        Self { sides: [p.negated().chain(&[&column, &first])?, q.chain(&[&first, &row])?] }
            .compress()
    }
}
