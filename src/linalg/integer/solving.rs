//! The determinant, the rank and solutions. Every answer is certain.
//!
//! A prime shows a minor that is not zero, which is almost always a largest one. Lifting solves with
//! it, and proves that the other columns depend on it, or else the next prime is tried.

use std::ops::Range;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use super::bareiss::Bareiss;
use super::bounds::Hadamard;
use super::images::{PRIME_BITS, Primes, recombine, residue};
use super::lifting::{Lifter, Outcome};
use super::{IntegerMatrix, Minor, Solution};
use crate::error::check_length;
use crate::int::Crt;
use crate::linalg::sparse::distinct;
use crate::linalg::{Matrix, Random, square};
use crate::memory::collect;
use crate::thresholds::linalg::{
    LIFTING_ENTRIES, PROVING_PRIMES, bareiss_bits, cramer_pays, divisor_size,
};
use crate::{Error, Result, Ring, Zn, memory};

/// A matrix, and a largest minor of it modulo one prime.
struct Attempt<'a> {
    a: &'a IntegerMatrix,
    field: Zn,
    minor: Minor,
    /// The primes after that.
    primes: Primes,
}

impl Attempt<'_> {
    fn lifter(&self) -> Result<Lifter> {
        Lifter::new(self.a, &self.minor, &self.field, self.primes.clone())
    }

    fn free(&self) -> Result<Vec<usize>> {
        let mut free = memory::with_capacity(self.a.shape.1 - self.minor.cols.len())?;
        free.extend((0..self.a.shape.1).filter(|j| self.minor.cols.binary_search(j).is_err()));
        Ok(free)
    }

    /// Lifts some `columns` in batches, and returns whether none has failed.
    fn lift_columns(
        &self,
        columns: &[usize],
        enough: u64,
        mut found: impl FnMut(&[usize], Solution) -> Result<()>,
    ) -> Result<bool> {
        let (lifter, rows) = (self.lifter()?, collect(0..self.a.shape.0)?);
        let mut part = Minor { rows, cols: Vec::new() };
        for columns in columns.chunks((LIFTING_ENTRIES / self.a.shape.0.max(1)).max(1)) {
            part.cols = columns.to_vec();
            match lifter.lift(&self.a.restrict(&part)?, enough)? {
                Outcome::Solved(solution) => found(columns, solution)?,
                Outcome::HoldsSoFar => {}
                Outcome::Fails => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Whether the first so many other columns depend on the minor's. It is enough that the minors
    /// which border it vanish modulo a number past their bound.
    fn spans(&self, count: usize) -> Result<bool> {
        let (rank, free) = (self.minor.cols.len(), self.free()?);
        if rank == self.a.shape.0 || free.is_empty() {
            return Ok(true);
        }
        // For a low rank, the longest entry gives a bound that is not worth a pass to improve.
        let rough = (rank as u64 + 1) * (self.a.bits[1] + u64::from(rank.max(1).ilog2() / 2) + 1);
        let bits = if rough <= 3 * PRIME_BITS {
            rough
        } else {
            Hadamard::new(self.a)?.minor_bits(rank + 1)
        };
        if bits <= PROVING_PRIMES * PRIME_BITS {
            // A low rank costs little but the reading of the entries, so wide primes are better.
            let supply =
                if 16 * rank < self.a.shape.1 { Primes::wide() } else { self.primes.clone() };
            let primes = { supply }.past(bits.saturating_sub(PRIME_BITS))?;
            return Ok(self
                .a
                .modulo(&primes, |a| a.rank())?
                .into_iter()
                .all(|other| other <= rank));
        }
        self.lift_columns(&free[..count.min(free.len())], bits, |_, _| Ok(()))
    }
}

impl IntegerMatrix {
    /// The first answer that an attempt gives.
    fn persist<T>(&self, mut attempt: impl FnMut(&Attempt<'_>) -> Result<Option<T>>) -> Result<T> {
        let mut primes = Primes::new();
        loop {
            let image = self.image(primes.next()?)?;
            let (field, minor) = (image.ring().clone(), image.minor()?);
            if let Some(answer) =
                attempt(&Attempt { a: self, field, minor, primes: primes.clone() })?
            {
                return Ok(answer);
            }
        }
    }

    /// Whether there are so few rows or columns, for the entries' mean size, that no prime pays.
    fn suits_bareiss(&self) -> bool {
        let (rows, cols) = self.shape;
        let least = bareiss_bits(rows.min(cols)).saturating_mul(rows as u64 * cols as u64);
        rows.max(cols) <= 16 * rows.min(cols) + 16 && least == 0
            || self.bits[0] > least.max(128 * self.entries.len() as u64)
    }

    /// The determinant.
    ///
    /// # Errors
    /// The matrix is not square.
    pub fn determinant(&self) -> Result<BigInt> {
        let (size, used) = (square(self.shape)?, self.used()?);
        if used.rows.len().min(used.cols.len()) < size {
            return Ok(BigInt::ZERO);
        } else if self.suits_bareiss() {
            return Ok(Bareiss::new(self, false)?.determinant());
        }
        // The denominator of a solution divides the determinant, and is usually most of it.
        let (bounds, mut random) = (Hadamard::new(self)?, Random::new(0));
        let divisor = if size < divisor_size(bounds.row_sum_bits().div_ceil(PRIME_BITS)) {
            BigInt::one()
        } else {
            let b = Self::new(size, 1, (0..size).map(|_| random.word() as i8))?;
            self.persist(|attempt| {
                if attempt.minor.rows.len() < size {
                    return Ok(attempt.spans(1)?.then_some(BigInt::ZERO));
                }
                let Outcome::Solved(solution) = attempt.lifter()?.lift(&b, u64::MAX)? else {
                    return Ok(None);
                };
                Ok(Some(solution.denominator.into()))
            })?
        };
        if divisor.is_zero() {
            return Ok(divisor);
        }
        let (mut supply, mut primes, mut bits) = (Primes::new(), Vec::new(), 0.0);
        while bits < (bounds.minor_bits(size) + 3).saturating_sub(divisor.bits()) as f64 {
            let p = supply.next()?;
            if !(&divisor % p).is_zero() {
                memory::push(&mut primes, p)?;
                bits += (p as f64).log2();
            }
        }
        let residues = self.modulo(&primes, |a| {
            let field = a.ring().clone();
            Ok(field.mul(&a.determinant()?, &field.inv(&residue(&field, &divisor)?)?))
        })?;
        crate::int::product(&Crt::new(&primes)?.signed_chinese_remainder(&residues)?, &divisor)
    }

    /// The number of rows that hold an entry, if no two start in one column, or no two end in one.
    fn stairs(&self) -> Result<Option<usize>> {
        let mut ends = [Vec::new(), Vec::new()];
        let mut rest = &self.entries[..];
        while let [(i, first, _), ..] = rest {
            let row;
            (row, rest) = rest.split_at(rest.partition_point(|entry| entry.0 == *i));
            memory::push(&mut ends[0], *first as usize)?;
            memory::push(&mut ends[1], row[row.len() - 1].1 as usize)?;
        }
        for ends in ends {
            if distinct(ends.iter().copied())?.len() == ends.len() {
                return Ok(Some(ends.len()));
            }
        }
        Ok(None)
    }

    /// The rank over the rationals.
    ///
    /// # Errors
    /// Only those of [the module](crate::linalg).
    pub fn rank(&self) -> Result<usize> {
        if let Some(rank) = self.stairs()? {
            return Ok(rank);
        }
        let core = self.core(&self.used()?)?;
        let rank = |a: &Self| {
            a.persist(|attempt| Ok(attempt.spans(usize::MAX)?.then_some(attempt.minor.rows.len())))
        };
        // One prime proves a full rank sooner than any product of long entries.
        let is_full =
            |a: &Self| Ok(a.image(Primes::new().next()?)?.rank()? == a.shape.0.min(a.shape.1));
        match core.shape {
            (rows, cols) if core.suits_bareiss() => Ok(if is_full(&core)? {
                rows.min(cols)
            } else {
                Bareiss::new(&core, false)?.pivots.len()
            }),
            (rows, cols) if rows < cols && !is_full(&core)? => rank(&core.transpose()?),
            (rows, cols) if rows < cols => Ok(rows),
            _ => rank(&core),
        }
    }

    /// The solution for a square matrix, from its determinant and the numerators over that. `None` if
    /// some prime divides the determinant.
    fn by_cramer(&self, b: &Self) -> Result<Option<Solution>> {
        let ((size, sides), joined) = (b.shape, self.joined(b)?);
        let primes = Primes::new().past(Hadamard::new(&joined)?.minor_bits(size) + 1)?;
        let images = joined.modulo(&primes, |image| {
            let image = image.into_dense()?;
            let part = |columns: Range<usize>| {
                let entries = image.rows().flat_map(|row| &row[columns.clone()]).copied();
                Matrix::new(image.ring(), size, columns.len(), Vec::from_iter(entries))
            };
            match part(0..size)?.divide(&part(size..size + sides)?)? {
                Some((x, determinant @ 1..)) => {
                    Ok([x.scale(&determinant)?.entries(), &[determinant]].concat())
                }
                _ => Ok(Vec::new()),
            }
        })?;
        if images.iter().any(Vec::is_empty) {
            return Ok(None);
        }
        let mut numerators = recombine(&primes, &images)?;
        let denominator = numerators.swap_remove(size * sides);
        Solution::new(numerators, denominator).map(Some)
    }

    /// Some columns, and how they make up those of `b`, if they do.
    fn divide(&self, b: &Self) -> Result<Option<(Vec<usize>, Solution)>> {
        let cols = self.shape.1;
        if self.suits_bareiss() {
            let joined = self.joined(b)?;
            let reduced = Bareiss::new(&joined, true)?;
            let solution = (reduced.pivots.last() < Some(&cols))
                .then(|| reduced.solution(&collect(cols..joined.shape.1)?));
            return Ok(solution.transpose()?.map(|solution| (reduced.pivots, solution)));
        }
        if self.shape.0 == cols
            && !self.is_sparse()
            && cramer_pays(cols, self.bits[1] / PRIME_BITS)
            && let Some(solution) = self.by_cramer(b)?
        {
            return Ok(Some((collect(0..cols)?, solution)));
        }
        self.persist(|attempt| match attempt.lifter()?.lift(b, u64::MAX)? {
            Outcome::Solved(solution) => Ok(Some(Some((attempt.minor.cols.clone(), solution)))),
            _ => Ok(attempt.spans(usize::MAX)?.then_some(None)),
        })
    }

    /// A rational solution of `A x = b`, for any shape and rank, as numerators over their least
    /// common denominator.
    ///
    /// # Errors
    /// The system is [`Inconsistent`](Error::Inconsistent), or `b` has the wrong length.
    pub fn solve(&self, b: &[BigInt]) -> Result<(Vec<BigInt>, BigUint)> {
        let ((rows, cols), used) = (self.shape, self.used()?);
        check_length("b", b.len(), rows)?;
        let side = Self::new(used.rows.len(), 1, used.rows.iter().map(|&i| b[i].clone()))?;
        if side.entries.len() < b.iter().filter(|value| !value.is_zero()).count() {
            return Err(Error::Inconsistent);
        }
        let (pivots, solution) = self.core(&used)?.divide(&side)?.ok_or(Error::Inconsistent)?;
        let mut x = memory::filled(BigInt::ZERO, cols)?;
        pivots.into_iter().zip(solution.numerators).for_each(|(j, value)| x[used.cols[j]] = value);
        Ok((x, solution.denominator))
    }

    /// The inverse over the rationals, as numerators over their least common denominator.
    ///
    /// # Errors
    /// The matrix is not square, or is [`Singular`](Error::Singular).
    pub fn inverse(&self) -> Result<(Self, BigUint)> {
        let size = square(self.shape)?;
        if self.entries.len() < size {
            return Err(Error::Singular);
        }
        memory::check_len("the number of entries", size as u128 * size as u128)?;
        let identity = Self::from_triplets(size, size, (0..size).map(|i| (i, i, 1)))?;
        let (_, solution) = self.divide(&identity)?.ok_or(Error::Singular)?;
        Ok((Self::new(size, size, solution.numerators)?, solution.denominator))
    }

    /// A matrix whose rows are a basis over the rationals of the solutions of `A x = 0`. Each has no
    /// common factor, and is positive at its free unknown and zero at the others.
    ///
    /// # Errors
    /// Only those of [the module](crate::linalg).
    ///
    /// ```
    /// use polyntt::linalg::IntegerMatrix;
    ///
    /// let a = IntegerMatrix::new(2, 3, [2, 0, 1, 0, 3, 1])?;
    /// assert_eq!(a.kernel()?, IntegerMatrix::new(1, 3, [-3, -2, 6])?);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn kernel(&self) -> Result<Self> {
        let (cols, used) = (self.shape.1, self.used()?);
        let core = self.core(&used)?;
        // Each vector with its free unknown.
        type Vectors = Vec<(usize, Vec<(usize, BigInt)>)>;
        let gather = |vectors: &mut Vectors, pivots: &[usize], free: &[usize], all: Solution| {
            for (k, &j) in free.iter().enumerate() {
                let column =
                    collect(all.numerators.iter().skip(k).step_by(free.len()).map(|x| -x))?;
                let Solution { numerators, denominator } =
                    Solution::new(column, all.denominator.clone().into())?;
                let terms = pivots
                    .iter()
                    .zip(numerators)
                    .chain([(&j, denominator.into())])
                    .filter(|(_, x)| !x.is_zero());
                memory::push(
                    vectors,
                    (used.cols[j], terms.map(|(&j, x)| (used.cols[j], x)).collect()),
                )?;
            }
            Ok(())
        };
        let mut vectors = Vec::new();
        if core.suits_bareiss() {
            let reduced = Bareiss::new(&core, true)?;
            let free = Vec::from_iter((0..core.shape.1).filter(|j| !reduced.pivots.contains(j)));
            gather(&mut vectors, &reduced.pivots, &free, reduced.solution(&free)?)?;
        } else {
            core.persist(|attempt| {
                vectors.clear();
                let (free, pivots) = (attempt.free()?, &attempt.minor.cols);
                let found = |free: &[usize], all| gather(&mut vectors, pivots, free, all);
                Ok((free.is_empty() || attempt.lift_columns(&free, u64::MAX, found)?).then_some(()))
            })?;
        }
        // Each empty column gives a vector, whose small allocation could not fail softly.
        let empty = cols - used.cols.len();
        drop(memory::with_capacity::<[u64; 16]>(empty)?);
        for j in (0..cols).filter(|j| used.cols.binary_search(j).is_err()) {
            memory::push(&mut vectors, (j, vec![(j, BigInt::one())]))?;
        }
        vectors.sort_unstable_by_key(|vector| vector.0);
        let (shape, mut entries) = ((vectors.len(), cols), Vec::new());
        for (i, (_, terms)) in vectors.into_iter().enumerate() {
            terms
                .into_iter()
                .try_for_each(|(j, x)| memory::push(&mut entries, (i as u32, j as u32, x)))?;
        }
        Ok(Self::from_entries(shape, entries))
    }

    /// The coefficients of `det(x - A)`, lowest degree first.
    ///
    /// # Errors
    /// The matrix is not square.
    pub fn characteristic_polynomial(&self) -> Result<Vec<BigInt>> {
        // A coefficient is a sum of fewer than 2^size minors.
        let size = square(self.shape)?;
        memory::check_len("the number of entries", size as u128 * size as u128)?;
        let primes = Primes::new().past(Hadamard::new(self)?.minor_bits(size) + size as u64 + 1)?;
        let images = self.modulo(&primes, |a| {
            Ok(a.into_dense()?.characteristic_polynomial()?.into_coefficients())
        })?;
        recombine(&primes, &images)
    }
}
