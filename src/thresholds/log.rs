//! Discrete logarithms.

/// Exponents below this are looked for before the group's order is factored.
pub const SMALL_EXPONENT: u64 = 1 << 20;

/// The most baby steps in a table.
pub const MAX_BABY_STEPS: u64 = 1 << 22;

/// Index calculus beats baby steps and giant steps once the subgroup's order times the number of
/// searches is past this.
pub const INDEX_CALCULUS_WORK: u64 = 1 << 38;

/// Index calculus modulo `p` works with the primes below this.
pub fn smoothness_bound(p: u64) -> u32 {
    1 << (p.ilog2() / 8 + 4)
}
