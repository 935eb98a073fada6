//! An integer matrix modulo primes.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use polyntt_kernels::Modulus;

use super::IntegerMatrix;
use super::modular::Image;
use crate::linalg::sparse::Compressed;
use crate::linalg::{Matrix, try_each};
use crate::poly::dense;
use crate::ring::is_prime;
use crate::threads::Workers;
use crate::thresholds::linalg::{ENTRY_WORDS, TREE_REDUCTION_BITS};
use crate::thresholds::sparse::{PLACES_PER_ENTRY, SPARSE_SIZE};
use crate::{Error, Result, Zn, int, memory};

/// The primes have more bits than this, and are as large as the fastest dense kernel takes.
pub(super) const PRIME_BITS: u64 = 29;

/// The primes below `2^(PRIME_BITS + 1)`, from the top.
#[derive(Clone)]
pub(super) struct Primes(u64);

impl Primes {
    pub fn new() -> Self {
        Self(2 << PRIME_BITS)
    }

    /// Those below 2^62 instead.
    pub fn wide() -> Self {
        Self(1 << 62)
    }

    pub fn next(&mut self) -> Result<u64> {
        let next = (1 << PRIME_BITS..self.0).rev().find(|&n| is_prime(n));
        self.0 = next.ok_or_else(|| Error::InvalidArgument {
            name: "the matrix",
            reason: "its minors are longer than the product of all 30-bit primes".into(),
        })?;
        Ok(self.0)
    }

    /// The next primes, until their product is past `2^bits`.
    pub fn past(&mut self, bits: u64) -> Result<Vec<u64>> {
        let (mut primes, mut missing) = (Vec::new(), bits as f64 + 0.01);
        while missing > 0.0 {
            memory::push(&mut primes, self.next()?)?;
            missing -= (self.0 as f64).log2();
        }
        Ok(primes)
    }
}

pub(super) fn residue(field: &Zn, value: &BigInt) -> Result<u64> {
    Ok(Reducer::new(field, value.bits())?.residue(value))
}

/// A prime, and the residues of the powers of 2^64.
pub(super) struct Reducer(Modulus, Vec<u64>);

impl Reducer {
    /// For numbers of up to so many bits.
    pub fn new(field: &Zn, bits: u64) -> Result<Self> {
        let p = field.arithmetic();
        Ok(Self(p, dense::powers(field, &p.reduce_wide(1 << 64), bits.div_ceil(64) as usize)?))
    }

    #[inline]
    pub fn residue(&self, value: &BigInt) -> u64 {
        let Self(p, powers) = self;
        let magnitude = match value.magnitude().to_u64() {
            Some(small) if small <= p.max() => small,
            _ => {
                let add = |(carries, sum): (u64, u128), (limb, &power): (u64, &u64)| {
                    let (sum, carry) = sum.overflowing_add(u128::from(limb) * u128::from(power));
                    (carries + u64::from(carry), sum)
                };
                let (carries, sum) = value.iter_u64_digits().zip(powers).fold((0, 0), add);
                p.reduce_sum(carries, sum)
            }
        };
        std::hint::select_unpredictable(value.is_negative(), p.neg(magnitude), magnitude)
    }
}

/// The integers of least magnitude that have a list of residues modulo each prime.
pub(super) fn recombine(primes: &[u64], images: &[Vec<u64>]) -> Result<Vec<BigInt>> {
    let crt = int::Crt::new(primes)?;
    let integer = |k: usize| {
        crt.signed_chinese_remainder(&memory::collect(images.iter().map(|image| image[k]))?)
    };
    memory::try_collect((0..images[0].len()).map(integer))
}

impl IntegerMatrix {
    pub(super) fn is_sparse(&self) -> bool {
        let (rows, cols) = self.shape;
        rows.min(cols) >= SPARSE_SIZE
            && PLACES_PER_ENTRY * self.entries.len() as u64 <= rows as u64 * cols as u64
    }

    /// The matrix modulo a prime.
    pub(super) fn image(&self, p: u64) -> Result<Image> {
        Ok(self.modulo(&[p], |a| Ok(Some(a)))?.remove(0).expect("each prime has its result"))
    }

    /// `f` of the matrix modulo each prime.
    pub(super) fn modulo<T: Clone + Default + Send>(
        &self,
        primes: &[u64],
        f: impl Fn(Image) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let is_long = |value: &BigInt| primes.len() > 64 && value.bits() >= TREE_REDUCTION_BITS;
        let mut long = Vec::new();
        for (_, _, value) in
            self.triplets().take_while(|_| primes.len() > 64).filter(|entry| is_long(entry.2))
        {
            let residues = int::remainders(value, primes)?;
            memory::push(
                &mut long,
                memory::collect(residues.iter().map(|r| r.to_u32().unwrap_or(0)))?,
            )?;
        }
        let mut results = memory::filled(T::default(), primes.len())?;
        let workers =
            Workers::for_words(primes.len().saturating_mul(ENTRY_WORDS * self.entries.len()));
        try_each(workers, &mut results, 1, &|k, result, _| {
            let (field, mut long) = (Zn::new(primes[k])?, long.iter());
            let reducer = Reducer::new(
                &field,
                if primes.len() > 64 {
                    self.bits[1].min(TREE_REDUCTION_BITS)
                } else {
                    self.bits[1]
                },
            )?;
            let entries = self.entries.iter().map(|(i, j, value)| {
                let residue = if is_long(value) {
                    long.next().map_or(0, |residues| residues[k].into())
                } else {
                    reducer.residue(value)
                };
                (*i as usize, *j as usize, residue)
            });
            let a = if self.is_sparse() {
                Image::Sparse(field.clone(), Compressed::from_sorted(&field, self.shape, entries)?)
            } else {
                let mut a = Matrix::zero(&field, self.shape.0, self.shape.1)?;
                entries.for_each(|(i, j, residue)| a.row_mut(i)[j] = residue);
                Image::Dense(a)
            };
            f(a).map(|value| result[0] = value)
        })?;
        Ok(results)
    }
}
