//! The commands of `ntt`.
