//! Seeded polynomials, and the textbook algorithms on plain integers.

use polyntt::poly::Poly;
use polyntt::{Ring, Zn};

pub use crate::common::*;

/// One prime for each kind of kernel and of transform, and fields where leading terms vanish.
pub const PRIMES: [u128; 9] = [2, 3, 17, NTT30, 1_000_000_007, BABY_BEAR, NTT50, PRIME60, PRIME64];

pub fn poly(ring: &Zn, coefficients: &[u64]) -> Poly {
    Poly::new(ring, coefficients).unwrap()
}

impl Random {
    pub fn unit(&mut self, ring: &Zn) -> u64 {
        std::iter::repeat_with(|| self.below(ring.modulus())).find(|c| ring.inv(c).is_ok()).unwrap()
    }

    /// Exactly `len` coefficients, with units at both ends.
    pub fn poly(&mut self, ring: &Zn, len: usize) -> Poly {
        let mut a = self.residues(ring.modulus(), len);
        if len > 0 {
            (a[0], a[len - 1]) = (self.unit(ring), self.unit(ring));
        }
        poly(ring, &a)
    }

    /// `count` different residues.
    pub fn points(&mut self, n: u128, count: usize) -> Vec<u64> {
        let mut seen = std::collections::HashSet::new();
        std::iter::repeat_with(|| self.below(n)).filter(|&x| seen.insert(x)).take(count).collect()
    }
}

pub fn trim(mut a: Vec<u64>) -> Vec<u64> {
    a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
    a
}

/// Long division modulo a prime.
pub fn div_rem(a: &[u64], b: &[u64], p: u128) -> (Vec<u64>, Vec<u64>) {
    let inverse = pow_mod(b[b.len() - 1], (p - 2) as u64, p);
    let (mut q, mut r) = (vec![0; (a.len() + 1).saturating_sub(b.len())], a.to_vec());
    for i in (0..q.len()).rev() {
        q[i] = mul_mod(r[i + b.len() - 1], inverse, p);
        for (r, &b) in r[i..].iter_mut().zip(b) {
            *r = sub_mod(*r, mul_mod(q[i], b, p), p);
        }
    }
    (q, trim(r))
}

/// The determinant of Sylvester's matrix modulo a prime, by elimination.
pub fn sylvester(a: &[u64], b: &[u64], p: u128) -> u64 {
    let size = a.len() + b.len() - 2;
    let row = |f: &[u64], shift: usize| {
        let mut row = vec![0; size];
        row[shift..].iter_mut().zip(f.iter().rev()).for_each(|(slot, &c)| *slot = c);
        row
    };
    let mut rows: Vec<_> =
        (0..b.len() - 1).map(|i| row(a, i)).chain((0..a.len() - 1).map(|i| row(b, i))).collect();
    let mut determinant = 1;
    for k in 0..size {
        let Some(found) = (k..size).find(|&i| rows[i][k] != 0) else { return 0 };
        if found != k {
            rows.swap(found, k);
            determinant = sub_mod(0, determinant, p);
        }
        let (pivot, inverse) = (rows[k].clone(), pow_mod(rows[k][k], (p - 2) as u64, p));
        determinant = mul_mod(determinant, pivot[k], p);
        for row in &mut rows[k + 1..] {
            let c = mul_mod(row[k], inverse, p);
            row.iter_mut().zip(&pivot).for_each(|(x, &y)| *x = sub_mod(*x, mul_mod(c, y, p), p));
        }
    }
    determinant
}

/// The order of the shortest recurrence modulo a prime, by Berlekamp and Massey's method.
pub fn linear_complexity(terms: &[u64], p: u128) -> usize {
    let (mut current, mut saved) = (vec![1], vec![1]);
    let (mut order, mut shift, mut inverse) = (0, 1, 1);
    for k in 0..terms.len() {
        let error = coefficient(&current, terms, k, p);
        if error != 0 {
            let (old, c) = (current.clone(), mul_mod(error, inverse, p));
            current.resize(current.len().max(saved.len() + shift), 0);
            for (x, &y) in current[shift..].iter_mut().zip(&saved) {
                *x = sub_mod(*x, mul_mod(c, y, p), p);
            }
            if 2 * order <= k {
                (order, saved, shift) = (k + 1 - order, old, 0);
                inverse = pow_mod(error, (p - 2) as u64, p);
            }
        }
        shift += 1;
    }
    order
}
