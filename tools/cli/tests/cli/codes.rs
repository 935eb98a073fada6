//! The commands of `codes`.
