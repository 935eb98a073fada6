//! The matrices of a byte code, and the linear maps that they stand for.
//!
//! Position `i` of a word has degree `n - 1 - i`, and the locator `X = beta^(n - 1 - i)`, where
//! `beta = alpha^step`.

use polyntt_kernels::binary::{BLOCK_BYTES, BinaryVectors};

use crate::codes::Parameters;
use crate::codes::generator::locators;
use crate::field::BinaryField;
use crate::{Result, Ring};

pub(super) struct Tables {
    pub field: BinaryField,
    /// `X` at each position.
    pub locators: Vec<u8>,
    /// `X^-first` at each position.
    pub twists: Vec<u8>,
    /// In sending order.
    generator: Vec<u8>,
    /// Row `i` is the parity of the message with a single 1 at position `i`.
    parities: Matrix,
    /// Row `i` holds the syndromes of a single 1 at position `k + i`.
    syndromes: Matrix,
    /// Row `j`, up to `n - k`, holds `X^-j` at each position.
    pub inverse_powers: Matrix,
}

pub(super) struct Matrix {
    /// The rows, and room for the kernels to read past the last.
    pub entries: Vec<u8>,
    pub width: usize,
}

impl Matrix {
    /// The matrix of `rows` rows from `first` on, each made from the one before.
    fn iterate(rows: usize, first: &[u8], mut next: impl FnMut(&mut [u8])) -> Self {
        let (mut row, mut entries) = (first.to_vec(), Vec::new());
        for _ in 0..rows {
            entries.extend_from_slice(&row);
            next(&mut row);
        }
        entries.resize(entries.len() + BLOCK_BYTES, 0);
        Self { entries, width: first.len() }
    }

    /// The same rows, last to first.
    fn upside_down(mut self) -> Self {
        let len = self.entries.len() - BLOCK_BYTES;
        self.entries[..len].reverse();
        self.entries[..len].chunks_mut(self.width.max(1)).for_each(<[u8]>::reverse);
        self
    }
}

impl Tables {
    pub fn new(field: &BinaryField, parameters: Parameters) -> Result<Self> {
        let Parameters { n, k, first_root, root_step, .. } = parameters;
        let vectors = field.bytes().expect("the degree is at most 8");
        let beta = field.pow(&field.primitive_element(), root_step);
        let powers = locators(field, &beta, n)?;
        let at_positions = |f: &dyn Fn(u64) -> u64| -> Vec<u8> {
            powers.iter().rev().map(|&x| f(x) as u8).collect()
        };

        let mut roots: Vec<u8> = powers[..n - k].iter().map(|&x| x as u8).collect();
        vectors.scale(&mut roots, field.pow(&beta, first_root) as u8);
        let mut generator = vec![1];
        for &root in &roots {
            let previous = generator.clone();
            generator.push(0);
            vectors.add_scaled(&mut generator[1..], &previous, root);
        }

        // From x^(n - k) mod g on, each row is x times the one before.
        let times_x = |row: &mut [u8]| {
            if let Some(top) = row.first_mut().map(std::mem::take) {
                row.rotate_left(1);
                vectors.add_scaled(row, &generator[1..], top);
            }
        };
        let parities = Matrix::iterate(k, &generator[1..], times_x).upside_down();
        let syndromes = Matrix::iterate(n - k, &vec![1; n - k], |row| vectors.mul(row, &roots));
        let inverses = at_positions(&|x| field.quotient(1, x));
        Ok(Self {
            field: field.clone(),
            locators: at_positions(&|x| x),
            twists: at_positions(&|x| field.pow(&field.quotient(1, x), first_root)),
            generator,
            parities,
            syndromes: syndromes.upside_down(),
            inverse_powers: Matrix::iterate(n - k + 1, &vec![1; n], |row| {
                vectors.mul(row, &inverses)
            }),
        })
    }

    pub fn vectors(&self) -> &dyn BinaryVectors<u8> {
        self.field.bytes().expect("the degree is at most 8")
    }

    /// `n - k`.
    pub fn redundancy(&self) -> usize {
        self.parities.width
    }

    /// `parity = message x^(n - k) mod g`.
    pub fn parity(&self, parity: &mut [u8], message: &[u8]) {
        self.vectors().combine(parity, message, &self.parities.entries, self.parities.width);
    }

    /// The values of a word at the generator's roots, from its remainder modulo the generator.
    pub fn syndromes(&self, syndromes: &mut [u8], remainder: &[u8]) {
        self.vectors().combine(syndromes, remainder, &self.syndromes.entries, self.syndromes.width);
    }

    /// `word = message g`.
    pub fn multiply(&self, word: &mut [u8], message: &[u8]) {
        let padded = &mut [0; super::ROOM + 2 * BLOCK_BYTES][..message.len() + 2 * BLOCK_BYTES];
        padded[BLOCK_BYTES..][..message.len()].copy_from_slice(message);
        self.vectors().schoolbook(word, &self.generator, padded, 0);
    }

    /// `message = word / g`, by long division, which spoils the word.
    pub fn divide(&self, message: &mut [u8], word: &mut [u8]) {
        for (i, symbol) in message.iter_mut().enumerate() {
            *symbol = word[i];
            self.vectors().add_scaled(&mut word[i..], &self.generator, *symbol);
        }
    }
}
