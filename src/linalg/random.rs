//! The seeded choices of the randomized algorithms.

use chacha20::ChaCha12Rng;
use chacha20::rand_core::{Rng, SeedableRng};

use crate::ring::FiniteField;
use crate::{Result, memory};

pub(crate) struct Random(ChaCha12Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha12Rng::seed_from_u64(seed))
    }

    pub fn element<F: FiniteField>(&mut self, field: &F) -> F::Elem {
        field.random(&mut || self.word())
    }

    pub fn nonzero<F: FiniteField>(&mut self, field: &F) -> F::Elem {
        loop {
            let x = self.element(field);
            if !field.is_zero(&x) {
                return x;
            }
        }
    }

    pub fn vector<F: FiniteField>(&mut self, field: &F, len: usize) -> Result<Vec<F::Elem>> {
        let mut vector = memory::with_capacity(len)?;
        vector.extend((0..len).map(|_| self.element(field)));
        Ok(vector)
    }

    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number below `bound`.
    pub fn index(&mut self, bound: usize) -> usize {
        ((u128::from(self.word()) * bound as u128) >> 64) as usize
    }

    pub fn permutation(&mut self, len: usize) -> Result<Vec<usize>> {
        let mut images = memory::with_capacity(len)?;
        for i in 0..len {
            images.push(i);
            images.swap(i, self.index(i + 1));
        }
        Ok(images)
    }
}
