//! The plans that were used last.

use std::sync::{Mutex, MutexGuard, PoisonError};

use polyntt::Zn;
use polyntt::ntt::{Plan, Root};

/// The cache holds at most so many plans, and so many bytes of tables.
const MAX_PLANS: usize = 128;
const MAX_BYTES: usize = 256 << 20;

/// The most words of tables that a plan has for each point.
const TABLE_WORDS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    Natural,
    BitReversed,
}

/// The `2^bits` points `shift root^j`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Key {
    pub bits: usize,
    pub root: u64,
    pub shift: u64,
    pub order: Order,
}

pub(crate) struct Plans {
    ring: Zn,
    /// The last used is last.
    cache: Mutex<Vec<(Key, Plan)>>,
}

impl Plans {
    pub fn new(p: u64) -> Self {
        Self { ring: Zn::new(p).unwrap_or_else(|error| panic!("{error}")), cache: Mutex::default() }
    }

    fn cache(&self) -> MutexGuard<'_, Vec<(Key, Plan)>> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The plan for residues of so many bytes.
    pub fn get(&self, key: Key, word_size: usize) -> Plan {
        let known = self.cache().iter().find(|entry| entry.0 == key).map(|entry| entry.1.clone());
        // Built outside the lock: that work may use the pool, whose tasks may come here.
        let plan = known.unwrap_or_else(|| {
            let builder = Plan::builder(&self.ring, 1 << key.bits).root(Root::Given(key.root));
            let builder = builder.coset(key.shift).bit_reversed(key.order == Order::BitReversed);
            builder.build().unwrap_or_else(|error| panic!("{error}"))
        });
        let most_points = MAX_BYTES / TABLE_WORDS / word_size;
        if plan.len() <= most_points {
            let mut cache = self.cache();
            cache.retain(|entry| entry.0 != key);
            cache.push((key, plan.clone()));
            while cache.len() > MAX_PLANS
                || cache.iter().map(|entry| entry.1.len()).sum::<usize>() > most_points
            {
                cache.remove(0);
            }
        }
        plan
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cache_keeps_the_latest_within_both_bounds() {
        let plans = Plans::new(998_244_353);
        let key = |shift| Key { bits: 1, root: 998_244_352, shift, order: Order::Natural };
        let shifts = || Vec::from_iter(plans.cache().iter().map(|entry| entry.0.shift));
        (1..=200).chain([100]).for_each(|shift| _ = plans.get(key(shift), 4));
        assert_eq!(shifts(), Vec::from_iter((73..100).chain(101..=200).chain([100])));
        // With words this large, six points fit, and then none.
        plans.get(key(7), MAX_BYTES / TABLE_WORDS / 6);
        plans.get(key(8), MAX_BYTES);
        assert_eq!(shifts(), [200, 100, 7]);
    }
}
