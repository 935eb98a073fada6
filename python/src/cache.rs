//! The few rings and plans that were used last.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::error::Result;

const CAPACITY: usize = 16;

/// The latest value stands first. Only a thread that has the interpreter takes the lock, and it runs no
/// Python meanwhile, so the lock is free at every `fork`.
pub struct Cache<K, V>(Mutex<Vec<(K, V)>>);

impl<K: PartialEq, V: Clone> Cache<K, V> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    fn lock(&self) -> MutexGuard<'_, Vec<(K, V)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn get(&self, key: K, make: impl FnOnce(&K) -> Result<V>) -> Result<V> {
        let mut entries = self.lock();
        if let Some(at) = entries.iter().position(|entry| entry.0 == key) {
            entries[..=at].rotate_right(1);
            return Ok(entries[0].1.clone());
        }
        drop(entries);
        let value = make(&key)?;
        let mut entries = self.lock();
        entries.truncate(CAPACITY - 1);
        entries.insert(0, (key, value.clone()));
        Ok(value)
    }

    pub fn clear(&self) {
        self.lock().clear();
    }
}
