//! The rings, and the plans that were used last.

use std::any::TypeId;
use std::sync::{Mutex, PoisonError};

use ark_ff::PrimeField;
use ark_poly::{EvaluationDomain, Radix2EvaluationDomain};
use polyntt::big::{self, Residue};
use polyntt::{BigZn, Result, Zn, ntt};

/// The cache holds at most so many plans. Modulo one word their tables grow with their length, and
/// it holds at most so many points of those: 256 MiB.
const MAX_PLANS: usize = 64;
const MAX_WORD_POINTS: usize = 1 << 23;

/// A field, by the type that serves it fastest.
#[derive(Clone)]
pub(crate) enum Ring {
    Word(Zn),
    Big(BigZn),
}

#[derive(Clone)]
pub(crate) enum Plan {
    Word(ntt::Plan),
    Big(big::Plan),
}

/// A field, and a domain's size, generator and offset.
type Key = (TypeId, usize, Residue, Residue);

/// In each, the last used is last.
static RINGS: Mutex<Vec<(TypeId, Ring)>> = Mutex::new(Vec::new());
static PLANS: Mutex<Vec<(Key, Plan)>> = Mutex::new(Vec::new());

/// Frees the tables and the scratch space that this crate keeps. Later calls rebuild what they need.
pub fn release_memory() {
    *RINGS.lock().unwrap_or_else(PoisonError::into_inner) = Vec::new();
    *PLANS.lock().unwrap_or_else(PoisonError::into_inner) = Vec::new();
}

/// The value for `key`. The oldest entries go while the cache `is_too_full`.
fn cached<K: PartialEq, V: Clone>(
    cache: &Mutex<Vec<(K, V)>>,
    key: K,
    make: impl FnOnce(&K) -> Result<V>,
    is_too_full: impl Fn(&[(K, V)]) -> bool,
) -> Result<V> {
    let lock = || cache.lock().unwrap_or_else(PoisonError::into_inner);
    let known = lock().iter().find(|entry| entry.0 == key).map(|entry| entry.1.clone());
    // Made outside the lock: that work may use the pool, whose tasks may come here.
    let value = known.map_or_else(|| make(&key), Ok)?;
    let mut entries = lock();
    entries.retain(|entry| entry.0 != key);
    entries.push((key, value.clone()));
    // One that is too large by itself displaces nothing.
    if is_too_full(&entries[entries.len() - 1..]) {
        entries.pop();
    }
    while is_too_full(&entries) {
        entries.remove(0);
    }
    Ok(value)
}

pub(crate) fn residue<F: PrimeField>(x: &F) -> Residue {
    Residue::from_limbs(x.into_bigint().as_ref())
}

pub(crate) fn ring<F: PrimeField>() -> Result<Ring> {
    let make = |_: &_| {
        let p = Residue::from_limbs(F::MODULUS.as_ref());
        match *p.limbs() {
            [p] => Zn::new(p).map(Ring::Word),
            _ => BigZn::new(&(&p).into()).map(Ring::Big),
        }
    };
    cached(&RINGS, TypeId::of::<F>(), make, |_| false)
}

pub(crate) fn plan<F: PrimeField>(domain: &Radix2EvaluationDomain<F>) -> Result<Plan> {
    let key =
        (TypeId::of::<F>(), domain.size(), residue(&domain.group_gen), residue(&domain.offset));
    let make = |(_, len, root, shift): &Key| match ring::<F>()? {
        Ring::Word(ring) => {
            let [root, shift] = [root, shift].map(|x| x.limbs().first().copied().unwrap_or(0));
            ntt::Plan::builder(&ring, *len)
                .root(ntt::Root::Given(root))
                .coset(shift)
                .build()
                .map(Plan::Word)
        }
        Ring::Big(ring) => {
            let builder = big::Plan::builder(&ring, *len).root(big::Root::Given(root.clone()));
            builder.coset(shift.clone()).build().map(Plan::Big)
        }
    };
    cached(&PLANS, key, make, |plans| {
        let words = plans.iter().filter(|(_, plan)| matches!(plan, Plan::Word(_)));
        plans.len() > MAX_PLANS || words.map(|(key, _)| key.1).sum::<usize>() > MAX_WORD_POINTS
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cache_keeps_the_latest_within_its_bound() {
        for offset in 1..100 {
            plan(&Radix2EvaluationDomain::new_coset(4, ark_bn254::Fr::from(offset)).unwrap())
                .unwrap();
        }
        let offsets = Vec::from_iter(PLANS.lock().unwrap().iter().map(|(key, _)| key.3.limbs()[0]));
        assert_eq!(offsets, Vec::from_iter(36..100));
        release_memory();
        assert!(PLANS.lock().unwrap().is_empty() && RINGS.lock().unwrap().is_empty());
    }
}
