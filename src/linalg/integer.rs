//! Integer matrices, by elimination modulo many primes and Chinese remaindering.
//!
//! Hadamard's inequality bounds every minor, and the primes' product passes twice that bound. A
//! minor that vanishes modulo them all is thus zero, and every answer is certain.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};

use super::check_shape;
use super::sparse::{distinct, merge};
use super::{Matrix, push, square, text, try_each};
use crate::int::{self, Crt};
use crate::poly::dense;
use crate::ring::is_prime;
use crate::ring::slices::Slices;
use crate::threads::Workers;
use crate::thresholds::linalg::{ENTRY_WORDS, TREE_REDUCTION_BITS};
use crate::{Error, Result, Ring, Zn, memory};

/// The primes have more bits than this, and are as large as the fastest dense kernel takes.
const PRIME_BITS: u64 = 29;

/// A matrix of integers of any size.
///
/// For `n` rows and entries of `b` bits, each answer takes about `n (b + log n) / 30` eliminations
/// modulo a prime, on several threads.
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
}

/// The primes below `2^(PRIME_BITS + 1)`, from the top.
struct Primes(u64);

impl Primes {
    fn new() -> Self {
        Self(2 << PRIME_BITS)
    }

    fn take(&mut self, count: usize) -> Result<Vec<u64>> {
        let mut primes = memory::with_capacity(count)?;
        primes.extend((1 << PRIME_BITS..self.0).rev().filter(|&n| is_prime(n)).take(count));
        if primes.len() < count {
            let (size, limit) = (count as u128, primes.len() as u128);
            return Err(Error::TooLarge { what: "the number of primes", size, limit });
        }
        self.0 = primes.last().map_or(self.0, |&last| last);
        Ok(primes)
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
        if entries.len() != expected {
            return Err(Error::WrongLength { operand: "entries", len: entries.len(), expected });
        }
        let place =
            |(k, entry): (usize, T::Item)| ((k / cols) as u32, (k % cols) as u32, entry.into());
        Ok(Self::from_entries((rows, cols), dense::collect(entries.enumerate().map(place))?))
    }

    /// Reads a Matrix Market or an SMS file.
    ///
    /// # Errors
    /// As [`SparseMatrix::parse`](super::SparseMatrix::parse), which describes the formats.
    pub fn parse(text: &str) -> Result<Self> {
        let (shape, entries) = text::read(text, &|number| {
            let digits =
                String::from_iter(['0'].into_iter().chain(number.digits().map(char::from)));
            int::parse(&digits, 10)
                .map(|magnitude| if number.negative { -magnitude } else { magnitude })
        })?;
        Ok(Self::from_entries(shape, entries))
    }

    fn from_entries(shape: (usize, usize), mut entries: Vec<(u32, u32, BigInt)>) -> Self {
        merge(&mut entries, |sum, value| *sum += value);
        entries.retain(|entry| !entry.2.is_zero());
        Self { shape, entries }
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The nonzero entries as `(row, column, value)`, row by row and from left to right.
    pub fn triplets(&self) -> impl Iterator<Item = (usize, usize, &BigInt)> {
        self.entries.iter().map(|(i, j, value)| (*i as usize, *j as usize, value))
    }

    /// The determinant.
    ///
    /// # Errors
    /// The matrix is not square.
    pub fn determinant(&self) -> Result<BigInt> {
        let (size, used) = (square(self.shape)?, self.used()?);
        if used.rows.len().min(used.cols.len()) < size {
            return Ok(BigInt::ZERO);
        }
        let primes = Primes::new().take(self.prime_count()?)?;
        Crt::new(&primes)?.signed_chinese_remainder(&self.modulo(&primes, |a| a.determinant())?)
    }

    /// The rank over the rationals.
    ///
    /// # Errors
    /// Only those of [the module](super).
    pub fn rank(&self) -> Result<usize> {
        Ok(self.largest_minor()?.rows.len())
    }

    /// A rational solution of `A x = b`, for any shape and rank, as numerators over their least
    /// common denominator.
    ///
    /// # Errors
    /// The system is [`Inconsistent`](Error::Inconsistent), or `b` has the wrong length.
    pub fn solve(&self, b: &[BigInt]) -> Result<(Vec<BigInt>, BigUint)> {
        let (rows, cols) = self.shape;
        if b.len() != rows {
            return Err(Error::WrongLength { operand: "b", len: b.len(), expected: rows });
        }
        // The unknowns outside a largest minor may as well be zero.
        let minor = self.largest_minor()?;
        let (mut system, size) = (self.restrict(&minor)?, minor.rows.len());
        for (k, &i) in minor.rows.iter().enumerate() {
            push(&mut system.entries, (k as u32, size as u32, b[i].clone()))?;
        }
        let (values, mut denominator) =
            Self::from_entries((size, size + 1), system.entries).cramer()?;

        let mut common = denominator.clone();
        for value in &values {
            common = int::gcd(&common, value)?;
        }
        common = common.abs() * denominator.signum();
        denominator = int::div_rem(&denominator, &common)?.0;
        let mut x = memory::filled(BigInt::ZERO, cols)?;
        for (&j, value) in minor.cols.iter().zip(&values) {
            x[j] = int::div_rem(value, &common)?.0;
        }
        if size < rows {
            let mut residual = dense::try_collect(b.iter().map(|b| int::product(b, &denominator)))?;
            for (i, j, value) in self.triplets() {
                residual[i] -= int::product(value, &x[j])?;
            }
            if !residual.iter().all(BigInt::is_zero) {
                return Err(Error::Inconsistent);
            }
        }
        Ok((x, denominator.into_parts().1))
    }

    /// For a nonsingular matrix with the right-hand side appended: the numerators of Cramer's rule,
    /// and the determinant.
    fn cramer(&self) -> Result<(Vec<BigInt>, BigInt)> {
        let (size, needed, mut supply) = (self.shape.0, self.prime_count()?, Primes::new());
        let image = |joined: Matrix| {
            let echelon = joined.echelon()?;
            if echelon.free != [size] {
                return Ok(None);
            }
            let (field, mut values) = (joined.ring(), memory::filled(1, size + 1)?);
            echelon.pivots.iter().zip(&echelon.entries).for_each(|(&j, &x)| values[j] = x);
            field.slices().scale(&mut values, &echelon.determinant(field, size)?);
            Ok(Some(values))
        };
        // The few primes that divide the determinant are replaced.
        let (mut primes, mut images) =
            (memory::with_capacity(needed)?, memory::with_capacity(needed)?);
        while primes.len() < needed {
            let batch = supply.take(needed - primes.len())?;
            for (p, image) in batch.iter().zip(self.modulo(&batch, image)?) {
                primes.extend(image.is_some().then_some(*p));
                images.extend(image);
            }
        }
        let crt = Crt::new(&primes)?;
        let lift = |j: usize| {
            crt.signed_chinese_remainder(&dense::collect(
                images.iter().map(|image: &Vec<u64>| image[j]),
            )?)
        };
        Ok((dense::try_collect((0..size).map(lift))?, lift(size)?))
    }

    fn largest_minor(&self) -> Result<Minor> {
        let used = self.used()?;
        let (core, mut supply) = (self.restrict(&used)?, Primes::new());
        let profile = |a: Matrix| {
            a.echelon().map(|echelon| Minor { rows: echelon.rows, cols: echelon.pivots })
        };
        let mut best = core.modulo(&supply.take(1)?, profile)?.remove(0);
        if best.rows.len() < core.shape.0.min(core.shape.1) {
            for minor in core.modulo(&supply.take(core.prime_count()? - 1)?, profile)? {
                best = if minor.rows.len() > best.rows.len() { minor } else { best };
            }
        }
        best.cols.sort_unstable();
        best.rows.iter_mut().for_each(|i| *i = used.rows[*i]);
        best.cols.iter_mut().for_each(|j| *j = used.cols[*j]);
        Ok(best)
    }

    /// The rows and the columns that hold an entry.
    fn used(&self) -> Result<Minor> {
        let rows = distinct(self.entries.iter().map(|entry| entry.0 as usize))?;
        Ok(Minor { rows, cols: distinct(self.entries.iter().map(|entry| entry.1 as usize))? })
    }

    /// The submatrix on rising rows and columns.
    fn restrict(&self, Minor { rows, cols }: &Minor) -> Result<Self> {
        let mut entries = memory::with_capacity(self.entries.len())?;
        entries.extend(self.triplets().filter_map(|(i, j, value)| {
            Some((
                rows.binary_search(&i).ok()? as u32,
                cols.binary_search(&j).ok()? as u32,
                value.clone(),
            ))
        }));
        Ok(Self { shape: (rows.len(), cols.len()), entries })
    }

    /// How many primes pass twice the product of the longest rows' lengths.
    fn prime_count(&self) -> Result<usize> {
        let mut squares = memory::with_capacity(self.shape.0.min(self.entries.len()))?;
        for row in self.entries.chunk_by(|a, b| a.0 == b.0) {
            let sum = row.iter().map(|entry| int::square(&entry.2)).sum::<Result<BigInt>>()?;
            squares.push((sum - 1u32).bits());
        }
        squares.sort_unstable();
        let bits = squares.iter().rev().take(self.shape.1).sum::<u64>().div_ceil(2);
        Ok((bits + 1).div_ceil(PRIME_BITS) as usize)
    }

    /// `f` of the matrix modulo each prime.
    fn modulo<T: Clone + Default + Send>(
        &self,
        primes: &[u64],
        f: impl Fn(Matrix) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let (rows, cols) = self.shape;
        let is_long = |value: &BigInt| value.bits() >= TREE_REDUCTION_BITS;
        let mut long = Vec::new();
        for (_, _, value) in self.triplets().filter(|entry| is_long(entry.2)) {
            let residues = int::remainders(value, primes)?;
            push(&mut long, dense::collect(residues.iter().map(|r| r.to_u32().unwrap_or(0)))?)?;
        }
        let mut results = memory::filled(T::default(), primes.len())?;
        let workers =
            Workers::for_words(primes.len().saturating_mul(ENTRY_WORDS * self.entries.len()));
        try_each(workers, &mut results, 1, &|k, result, _| {
            let field = Zn::new(primes[k])?;
            let (n, mut long) = (field.arithmetic(), long.iter());
            let mut a = Matrix::zero(&field, rows, cols)?;
            for (i, j, value) in self.triplets() {
                a.row_mut(i)[j] = if is_long(value) {
                    long.next().map_or(0, |residues| residues[k].into())
                } else {
                    let append =
                        |r: u64, limb: u64| n.reduce_wide(u128::from(r) << 64 | u128::from(limb));
                    let magnitude = value.iter_u64_digits().rev().fold(0, append);
                    if value.is_negative() { n.neg(magnitude) } else { magnitude }
                };
            }
            f(a).map(|value| result[0] = value)
        })?;
        Ok(results)
    }
}
