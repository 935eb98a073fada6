//! The commands of `poly`.
