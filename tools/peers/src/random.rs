//! Seeded inputs that favour the places where faults hide.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use polyntt::Zn;
use polyntt::ring::is_prime;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// The source, and the power of two that scales lengths.
pub struct Random(ChaCha8Rng, isize);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed), 0)
    }

    pub fn scaled(self, bits: isize) -> Self {
        Self(self.0, bits)
    }

    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    pub fn below(&mut self, n: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(n)) >> 64) as u64
    }

    pub fn index(&mut self, n: usize) -> usize {
        self.below(n as u64) as usize
    }

    pub fn residues(&mut self, n: u64, len: usize) -> Vec<u64> {
        (0..len).map(|_| self.below(n)).collect()
    }

    pub fn distinct(&mut self, n: u64, len: usize) -> Vec<u64> {
        let mut seen = HashSet::new();
        std::iter::repeat_with(|| self.below(n)).filter(|&x| seen.insert(x)).take(len).collect()
    }

    pub fn words(&mut self, len: usize) -> Vec<u64> {
        (0..len).map(|_| self.word()).collect()
    }

    /// A number of a positive range, uniform in its logarithm.
    pub fn log_uniform(&mut self, range: RangeInclusive<usize>) -> usize {
        let (start, end) = range.into_inner();
        let fraction = self.word() as f64 / 2f64.powi(64);
        let value = start as f64 * ((end + 1) as f64 / start as f64).powf(fraction);
        (value as usize).min(end)
    }

    /// A length below about `2^max_bits`, uniform in its logarithm, and often next to a power of two.
    pub fn length(&mut self, max_bits: usize) -> usize {
        // Small bounds are on counts and widths, whose cost would multiply that of the lengths.
        let bits = match self.1 {
            up @ 1.. if max_bits > 9 => max_bits + up as usize - self.index(2),
            down @ ..=-1 => {
                self.index(max_bits.saturating_add_signed(down).max(max_bits.min(3)) + 1)
            }
            _ => self.index(max_bits + 1),
        };
        let power = 1usize << bits;
        if self.index(3) == 0 {
            (power + self.index(5)).saturating_sub(2)
        } else {
            self.index(power + 1)
        }
    }

    /// Uniform, all-maximal, half-range, sparse or extreme residues.
    pub fn awkward_residues(&mut self, n: u64, len: usize) -> Vec<u64> {
        let kind = self.index(8);
        let mut residue = || match kind {
            0 => n - 1,
            1 => n / 2,
            2 if self.index(8) > 0 => 0,
            3 => [0, 1, n / 2, n - n / 2, n - 1][self.index(5)],
            _ => self.below(n),
        };
        (0..len).map(|_| residue()).collect()
    }

    /// A modulus of any width: arbitrary, next to a power of two, or prime.
    pub fn modulus(&mut self) -> u64 {
        let top = u64::MAX >> self.index(63);
        match self.index(4) {
            0 => self.below(top).max(2),
            1 => top.wrapping_add(self.below(5)).wrapping_sub(2).max(2),
            _ => self.prime(),
        }
    }

    /// A prime of any width, often the largest of it, with few or many roots of unity.
    pub fn prime(&mut self) -> u64 {
        let top = u64::MAX >> self.index(63);
        let bound = if self.index(2) == 0 { top } else { self.below(top) };
        let adicity = if self.index(2) == 0 { 0 } else { self.index(26) };
        let candidates = (1..=bound.saturating_sub(1) >> adicity).rev().map(|k| (k << adicity) + 1);
        candidates.into_iter().find(|&p| is_prime(p)).unwrap_or(2)
    }

    pub fn ring(&mut self) -> (u64, Zn) {
        let n = self.modulus();
        (n, Zn::new(n).unwrap())
    }
}
