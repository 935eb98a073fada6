//! The commands of `int`.
