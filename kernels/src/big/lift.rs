//! From residues modulo many primes to residues modulo `n`, by the explicit Chinese remainder
//! theorem, with a number in each lane.
//!
//! Let `M` be the product of the primes, and `y = c / (M / p) mod p` for each. Then `c` is the sum of
//! all `y M / p`, less `M` times the sum of all `y / p` rounded to an integer `q`. With the weights
//! `M / p` and `-M` taken modulo `n`, that sum is only a limb wider than `n`.

use super::{BigModulus, MAX_LIFTED_PRIMES};
use crate::arithmetic::{Multiplier, digit};
use crate::lanes::{Cpu, Vector, arrays, arrays_mut};
use crate::{StackWords, Word};

/// Lifts to one modulus from one list of primes.
pub trait Lifter: Send + Sync {
    /// Takes the residues `y`, a row for each prime, of numbers `c` with `|c| < 0.499 M`. A row has a
    /// multiple of 16, and for each `out` has one limb more than `n`, which start with `c mod n`.
    fn lift(&self, out: &mut [u64], rows: &[u64]);
}

/// Half the bits of a prime.
const HALF: u32 = 25;

/// A pass over the terms adds up so many columns, for so many vectors of numbers.
const COLUMNS: usize = 3;
const VECTORS: usize = 2;

pub(super) struct Weights<M: Multiplier> {
    m: M,
    n: BigModulus,
    /// `2^(49 + BITS) / p`, which takes the high half of `y` to `2^(24 + BITS) y / p`.
    reciprocals: Vec<M::Digit>,
    /// For each few columns, the digits there of each term's weight. The last term is `q`.
    digits: Vec<[M::Digit; COLUMNS]>,
}

impl<M: Multiplier> Weights<M> {
    /// The terms for each prime: `y`, or if that is more than a digit, its halves.
    const PARTS: usize = if M::BITS >= 2 * HALF { 1 } else { 2 };

    pub fn new(m: M, n: &BigModulus, primes: &[u64]) -> Self {
        assert!(
            primes.len() <= MAX_LIFTED_PRIMES && primes.iter().all(|p| p >> (2 * HALF - 1) == 1)
        );
        let times = |x: &[u64], y: &[u64]| {
            let mut product = x.to_vec();
            n.mul(&mut product, y);
            product
        };
        let (mut weights, mut product) = (Vec::new(), vec![0; n.width()]);
        product[0] = 1;
        let mut later = product.clone();
        for &p in primes {
            weights.push(product.clone());
            n.mul(&mut product, &[p]);
        }
        for (weight, &p) in weights.iter_mut().zip(primes).rev() {
            n.mul(weight, &later);
            n.mul(&mut later, &[p]);
        }
        if Self::PARTS == 2 {
            weights =
                weights.into_iter().flat_map(|w| [w.clone(), times(&w, &[1 << HALF])]).collect();
        }
        let mut negative = vec![0; n.width()];
        n.sub(&mut negative, &product);
        weights.push(negative);

        let bits = 64 * n.width() - n.limbs()[n.width() - 1].leading_zeros() as usize;
        let columns = (0..bits.div_ceil(M::BITS as usize)).step_by(COLUMNS);
        let digits = columns.flat_map(|first| {
            weights
                .iter()
                .map(move |w| std::array::from_fn(|j| Word::truncate(digit::<M>(w, first + j))))
        });
        let reciprocal = |&p| Word::truncate(((1 << (49 + M::BITS)) / u128::from(p)) as u64);
        Self {
            m,
            n: n.clone(),
            reciprocals: primes.iter().map(reciprocal).collect(),
            digits: digits.collect(),
        }
    }

    /// Fills `terms` for the vectors of numbers from `first` on.
    #[inline(always)]
    fn terms(&self, terms: &mut [[<M::V as Vector>::Array; VECTORS]], rows: &[u64], first: usize) {
        let (m, mut sums) = (self.m, [self.m.zero(); VECTORS]);
        let rows = rows.chunks_exact(rows.len() / self.reciprocals.len());
        for ((terms, row), &reciprocal) in
            terms.chunks_exact_mut(Self::PARTS).zip(rows).zip(&self.reciprocals)
        {
            let row = arrays::<M::V>(&row[first..][..VECTORS * M::V::LANES]);
            for v in 0..VECTORS {
                let y = M::V::new(m.cpu(), row[v]);
                sums[v] = m.mul_add_shared(y.shr(HALF), reciprocal, sums[v]);
                if Self::PARTS == 2 {
                    terms[0][v] = (y & m.splat((1 << HALF) - 1)).to_array();
                    terms[1][v] = y.shr(HALF).to_array();
                } else {
                    terms[0][v] = row[v];
                }
            }
        }
        // Each quotient is short by less than `2^-22`, so their sum by less than 0.001.
        for (q, sum) in terms[terms.len() - 1].iter_mut().zip(sums) {
            *q = (m.split(sum).1 + m.splat(1 << 23)).shr(24).to_array();
        }
    }

    /// Fills `out` with the sums of the terms times their weights.
    #[inline(always)]
    fn sums(&self, out: &mut [u64], terms: &[[<M::V as Vector>::Array; VECTORS]]) {
        let (m, zeros) = (self.m, [self.m.splat(0); VECTORS]);
        let mut packer =
            Packer::<M::V> { out, width: self.n.width() + 1, limb: 0, bits: 0, pending: zeros };
        let mut carries = zeros;
        for weights in self.digits.chunks_exact(terms.len()) {
            let mut columns = [[m.zero(); VECTORS]; COLUMNS];
            for (term, weight) in terms.iter().zip(weights) {
                for (column, &digit) in columns.iter_mut().zip(weight) {
                    for v in 0..VECTORS {
                        column[v] =
                            m.mul_add_shared(Vector::new(m.cpu(), term[v]), digit, column[v]);
                    }
                }
            }
            for column in columns {
                let mut digits = zeros;
                for v in 0..VECTORS {
                    (digits[v], carries[v]) = m.split(m.add(carries[v], column[v]));
                }
                packer.push(digits, M::BITS);
            }
        }
        packer.push(carries, 63);
        while packer.limb < packer.width {
            packer.push(zeros, 63);
        }
    }
}

/// Joins digits to limbs, and hands each lane's to its number.
struct Packer<'a, V> {
    out: &'a mut [u64],
    /// The limbs of a number. Later ones are zero, and are dropped.
    width: usize,
    /// The limb that is being filled, and its bits so far.
    limb: usize,
    bits: u32,
    pending: [V; VECTORS],
}

impl<V: Vector<Word = u64>> Packer<'_, V> {
    #[inline(always)]
    fn push(&mut self, digits: [V; VECTORS], bits: u32) {
        for (pending, digit) in self.pending.iter_mut().zip(digits) {
            *pending = *pending | digit.shl(self.bits);
        }
        if self.bits + bits >= 64 {
            for (v, digit) in digits.into_iter().enumerate() {
                if self.limb < self.width {
                    for (lane, &limb) in self.pending[v].to_array().as_ref().iter().enumerate() {
                        self.out[(v * V::LANES + lane) * self.width + self.limb] = limb;
                    }
                }
                self.pending[v] = digit.shr(64 - self.bits);
            }
            self.limb += 1;
        }
        self.bits = (self.bits + bits) % 64;
    }
}

impl<M: Multiplier> Lifter for Weights<M> {
    fn lift(&self, out: &mut [u64], rows: &[u64]) {
        let (group, mut room) = (VECTORS * M::V::LANES, StackWords::<1024>::default());
        let terms = room.zeros((Self::PARTS * self.reciprocals.len() + 1) * group);
        vectorized!(self.m.cpu(), {
            let terms = arrays_mut::<M::V>(terms).as_chunks_mut().0;
            for (i, out) in out.chunks_exact_mut(group * (self.n.width() + 1)).enumerate() {
                self.terms(terms, rows, i * group);
                self.sums(out, terms);
            }
        });
        self.n.reduce_each(out);
    }
}
