//! Limbs.
