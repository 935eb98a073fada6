//! Finding the errors in a word of bytes: Berlekamp and Massey's algorithm for the locator
//! `Lambda` and the evaluator `Omega`, then Chien's search and Forney's formula at all positions.

use std::mem::swap;

use super::ROOM;
use super::tables::Tables;
use crate::{Error, Result};

/// Corrects `word`, and returns the positions that changed. An error leaves it untouched.
pub(super) fn correct(tables: &Tables, word: &mut [u8], erased: &[usize]) -> Result<Vec<usize>> {
    let (n, redundancy, vectors) = (word.len(), tables.redundancy(), tables.vectors());
    let (message, parity) = word.split_at(n - redundancy);
    let remainder = &mut [0; ROOM][..redundancy];
    tables.parity(remainder, message);
    if remainder == parity {
        return Ok(Vec::new());
    }
    vectors.add(remainder, parity);
    let syndromes = &mut [0; ROOM][..redundancy];
    tables.syndromes(syndromes, remainder);

    let radius = (redundancy - erased.len()) / 2;
    let (pairs, count) = key_equation(tables, syndromes, erased);
    if count > erased.len() + radius {
        return Err(Error::Undecodable { radius });
    }

    // The values at each 1 / X of the terms `first, first + step, ...` of `Lambda` or `Omega`.
    let values = |part: usize, first: usize, step: usize| {
        let (mut weights, mut values) = ([0; ROOM], [0; ROOM]);
        let weights = &mut weights[..(count + 1 - first).div_ceil(step)];
        weights.iter_mut().enumerate().for_each(|(j, w)| *w = pairs[first + j * step][part]);
        let powers = &tables.inverse_powers;
        vectors.combine(
            &mut values[..n],
            weights,
            &powers.entries[first * n..],
            step * powers.width,
        );
        values
    };
    let (even, odd) = (values(LAMBDA, 0, 2), values(LAMBDA, 1, 2));
    let (mut roots, mut found) = ([0; ROOM], 0);
    for i in 0..n {
        roots[found % ROOM] = i as u8;
        found += usize::from(even[i] == odd[i]);
    }
    // With `count` distinct roots, Forney's errors have exactly the word's syndromes.
    if found != count {
        return Err(Error::Undecodable { radius });
    }

    // In characteristic 2, Lambda'(1 / X) is X times the odd part there.
    let omega = values(OMEGA, 0, 1);
    let mut changed = Vec::with_capacity(count);
    for i in roots[..count].iter().map(|&i| usize::from(i)).filter(|&i| omega[i] != 0) {
        let quotient = tables.field.quotient(omega[i].into(), odd[i].into());
        word[i] ^= vectors.product(quotient as u8, tables.twists[i]);
        changed.push(i);
    }
    Ok(changed)
}

/// The coefficients of one degree in `Lambda` and in `Lambda S`, so that one pass updates both.
type Pairs = [[u8; 2]; ROOM];
const LAMBDA: usize = 0;
const OMEGA: usize = 1;

/// The shortest `Lambda` that vanishes at the erasures and generates the syndromes `S`, beside
/// `Omega = Lambda S mod x^(n - k)`; and its length, which bounds the degrees of both.
fn key_equation(tables: &Tables, syndromes: &[u8], erased: &[usize]) -> (Pairs, usize) {
    let redundancy = syndromes.len();
    // `target += c x^shift source`, up to degree n - k.
    let add_shifted = |target: &mut Pairs, source: &Pairs, c: u8, shift: usize| {
        let (target, source) = (&mut target[shift..], &source[..redundancy + 1 - shift]);
        tables.vectors().add_scaled(target.as_flattened_mut(), source.as_flattened(), c);
    };

    let mut storage = [[[0; 2]; ROOM]; 3];
    let [current, mut previous, mut spare] = storage.each_mut();
    current[0][LAMBDA] = 1;
    current.iter_mut().zip(syndromes).for_each(|(pair, &s)| pair[OMEGA] = s);
    for &i in erased {
        spare[..=redundancy].copy_from_slice(&current[..=redundancy]);
        add_shifted(current, spare, tables.locators[i], 1);
    }

    previous[..=redundancy].copy_from_slice(&current[..=redundancy]);
    let (mut len, mut shift, mut pivot) = (erased.len(), 0, 1);
    for step in erased.len()..redundancy {
        let discrepancy = current[step][OMEGA];
        shift += 1;
        if discrepancy == 0 {
            continue;
        }
        let c = tables.field.quotient(discrepancy.into(), pivot) as u8;
        if 2 * len > step + erased.len() {
            add_shifted(current, previous, c, shift);
        } else {
            spare[..=redundancy].copy_from_slice(&current[..=redundancy]);
            add_shifted(current, previous, c, shift);
            swap(&mut previous, &mut spare);
            (len, shift, pivot) = (step + 1 + erased.len() - len, 0, discrepancy.into());
        }
    }
    current[redundancy][OMEGA] = 0;
    (*current, len)
}
